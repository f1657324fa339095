(** Exact finite sums, and inequalities between absolute values. *)

From Coq Require Export Reals List Lia Lra Psatz.
From Flocq Require Export Core.
Export ListNotations.
Open Scope R_scope.

(** Proves a linear goal by cases on the signs under [Rabs]. *)
Ltac by_signs := unfold Rabs in *; repeat destruct Rcase_abs; lra.

Lemma abs_mul_le a b A B : Rabs a <= A -> Rabs b <= B -> Rabs (a * b) <= A * B.
Proof. intros. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos. Qed.

Lemma abs_add_le a b A B : Rabs a <= A -> Rabs b <= B -> Rabs (a + b) <= A + B.
Proof. pose proof (Rabs_triang a b). lra. Qed.

Lemma abs_sub_le a b A B : Rabs a <= A -> Rabs b <= B -> Rabs (a - b) <= A + B.
Proof. intros. apply abs_add_le; [|rewrite Rabs_Ropp]; assumption. Qed.

Lemma abs_mul_unit a b : Rabs b <= 1 -> Rabs (a * b) <= Rabs a.
Proof. intros. rewrite <- (Rmult_1_r (Rabs a)). apply abs_mul_le; lra. Qed.

Lemma abs_bounds a : - Rabs a <= a <= Rabs a.
Proof. by_signs. Qed.

(** f 0 + ... + f (n - 1). *)
Fixpoint sum (n : nat) (f : nat -> R) : R :=
  match n with O => 0 | S m => sum m f + f m end.

(** The sum of the magnitudes. *)
Definition mass n f := sum n (fun i => Rabs (f i)).

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum n f <= sum n g.
Proof. induction n; simpl; intros H; [lra|]. apply Rplus_le_compat; auto. Qed.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. induction n; simpl; intros H; [lra|]. rewrite IHn, H; auto. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n; [simpl; ring|]. rewrite S_INR. simpl. lra. Qed.

Lemma sum_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum n f.
Proof. intros H. apply sum_le in H. rewrite sum_const in H. lra. Qed.

Lemma sum_add n f g : sum n (fun i => f i + g i) = sum n f + sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_sub n f g : sum n (fun i => f i - g i) = sum n f - sum n g.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c f : sum n (fun i => c * f i) = c * sum n f.
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale_r n c f : sum n (fun i => f i * c) = sum n f * c.
Proof. induction n; simpl; lra. Qed.

Lemma sum_swap n m f : sum n (fun i => sum m (f i)) = sum m (fun j => sum n (fun i => f i j)).
Proof. induction n; simpl; [rewrite sum_const; ring|]. now rewrite sum_add, IHn. Qed.

Lemma sum_abs_le n f g : (forall i, (i < n)%nat -> Rabs (f i) <= g i) -> Rabs (sum n f) <= sum n g.
Proof. induction n; simpl; intros H; [by_signs|]. apply abs_add_le; auto. Qed.

Lemma sum_pad n m f : (n <= m)%nat -> (forall i, (n <= i)%nat -> f i = 0) -> sum m f = sum n f.
Proof. intros H Z. induction H; simpl; [easy|]. rewrite Z by easy. lra. Qed.

Lemma sum_first n f : sum (S n) f = f O + sum n (fun i => f (S i)).
Proof. induction n; simpl in *; lra. Qed.

Lemma sum_split n m f : sum (n + m) f = sum n f + sum m (fun i => f (n + i)%nat).
Proof. induction m; [rewrite Nat.add_0_r|rewrite Nat.add_succ_r]; simpl; lra. Qed.

(** [f] without its term [i]. *)
Definition except (i : nat) (f : nat -> R) j := if Nat.eq_dec j i then 0 else f j.

Lemma sum_except n i f : (i < n)%nat -> sum n f = f i + sum n (except i f).
Proof.
  induction n; intros H; [lia|]. simpl. unfold except at 2. destruct (Nat.eq_dec n i) as [->|].
  - rewrite (sum_ext i (except i f) f); [lra|].
    intros j Hj. unfold except. destruct Nat.eq_dec; [lia|easy].
  - rewrite IHn by lia. lra.
Qed.

Lemma mass_nonneg n f : 0 <= mass n f.
Proof. apply sum_nonneg. intros. apply Rabs_pos. Qed.

Lemma mass_pad n m f : (n <= m)%nat -> (forall i, (n <= i)%nat -> f i = 0) -> mass m f = mass n f.
Proof. intros H Z. apply sum_pad; [easy|]. intros. rewrite Z by easy. apply Rabs_R0. Qed.

(** The same over a list. *)
Fixpoint total (l : list R) : R := match l with [] => 0 | x :: rest => x + total rest end.

Definition terms n (f : nat -> R) := map f (seq 0 n).

Lemma total_app l m : total (l ++ m) = total l + total m.
Proof. induction l; simpl; lra. Qed.

Lemma total_terms n f : total (terms n f) = sum n f.
Proof.
  unfold terms. induction n; [easy|]. rewrite seq_S, map_app, total_app, IHn. simpl. ring.
Qed.

Lemma total_abs_terms n f : total (map Rabs (terms n f)) = mass n f.
Proof. unfold terms. rewrite map_map. apply total_terms. Qed.

Lemma length_terms n f : length (terms n f) = n.
Proof. unfold terms. now rewrite map_length, seq_length. Qed.

Lemma Forall_terms (P : R -> Prop) n f : (forall i, (i < n)%nat -> P (f i)) -> Forall P (terms n f).
Proof.
  intros H. apply Forall_map, Forall_forall. intros i Hi. apply in_seq in Hi. apply H. lia.
Qed.

Lemma total_abs l : Rabs (total l) <= total (map Rabs l).
Proof. induction l; simpl; [by_signs|]. apply abs_add_le; lra. Qed.
