(** Counts the roundings in a fixed formula of non-negative terms, for [sum_bound] to cover. *)

From Vroots Require Export Dot.

(** [exact] came out as [c], after at most [n] roundings of each term and [k] underflows in all. *)
Definition tally (n k : nat) (exact c : R) :=
  double c /\ 0 <= c /\ exact <= (1 + u) ^ n * (c + INR k * eta).

Lemma tally_exact c : double c -> 0 <= c -> tally 0 0 c c.
Proof. repeat split; auto. simpl. lra. Qed.

Lemma tally_abs c : double c -> tally 0 0 (Rabs c) (Rabs c).
Proof. auto using tally_exact, Rabs_pos with double. Qed.

Lemma tally_more n m k x c : (n <= m)%nat -> tally n k x c -> tally m k x c.
Proof.
  intros L (D & C & B). repeat split; auto. apply Rle_trans with (1 := B).
  pose proof (underflows_nonneg k). apply Rmult_le_compat_r; [lra|]. apply Rle_pow; lra || easy.
Qed.

Lemma tally_add n k x c m l y d :
  tally n k x c -> tally m l y d -> tally (S (max n m)) (k + l) (x + y) (rnd (c + d)).
Proof.
  intros X Y. apply (tally_more _ (max n m)) in X as (Dc & C & X), Y as (Dd & D & Y); try lia.
  destruct (add_loss c d Dc Dd) as [R L]; [lra|]. repeat split; auto with double.
  rewrite plus_INR. simpl pow. pose proof (compound_ge_1 (max n m)). set (g := (1 + u) ^ _) in *.
  pose proof (underflows_nonneg k). pose proof (underflows_nonneg l).
  assert (g * (c + d + (INR k + INR l) * eta) <= g * ((1 + u) * (rnd (c + d) + (INR k + INR l) * eta)))
    by (apply Rmult_le_compat_l; lra).
  lra.
Qed.

(** The factor must be free of underflow, which [r] would magnify. *)
Lemma tally_mul n k x c r : tally n k x c -> k = O -> 0 <= r -> tally (S n) 1 (x * r) (rnd (c * r)).
Proof.
  intros (D & C & B) -> R. destruct (rnd_loss (c * r)) as [P L]; [nra|]. repeat split; auto with double.
  simpl in *. pose proof (compound_ge_1 n). pose proof eta_range. set (g := (1 + u) ^ _) in *.
  apply (Rmult_le_compat_r r) in B; [|easy].
  assert (g * (c * r) <= g * ((1 + u) * (rnd (c * r) + eta))) by (apply Rmult_le_compat_l; lra). lra.
Qed.

Lemma tally_unit n k x c : tally n k x c -> k = O -> tally (S n) 1 (x * u) (rnd (UNIT * c)).
Proof. intros. rewrite UNIT_eq, (Rmult_comm u). apply (tally_mul n k); easy || lra. Qed.

Lemma tally_product p : tally 1 1 (Rabs p) (Rabs (rnd p)).
Proof.
  repeat split; auto using Rabs_pos with double.
  pose proof (rnd_error_by_result p). pose proof eta_range. simpl. by_signs.
Qed.

(** Whatever [TINY] has to spare covers [spare] underflows elsewhere. *)
Lemma tally_bound n k x c terms spare : tally n k x c -> (n <= terms)%nat -> few terms -> few (k + spare) ->
  x + INR spare * eta <= sum_bound c terms.
Proof.
  intros T L F K. apply (tally_more _ terms) in T as (_ & C & B); [|easy].
  eapply Rle_trans; [|apply (sum_bound_covers c terms (k + spare)); easy].
  rewrite plus_INR. pose proof (compound_ge_1 terms). pose proof (underflows_nonneg spare). nra.
Qed.

(** Finds the tally of a formula whose leaves are known to be non-negative doubles. *)
Ltac count_roundings :=
  lazymatch goal with
  | |- tally _ _ _ (rnd (_ + _)) => eapply tally_add; count_roundings
  | |- tally _ _ _ (rnd (UNIT * _)) => eapply tally_unit; [count_roundings|reflexivity]
  | |- tally _ _ _ (rnd (_ * _)) => eapply tally_mul; [count_roundings|reflexivity|assumption]
  | |- tally _ _ _ (Rabs (rnd (_ * _))) => eapply tally_product
  | |- tally _ _ _ (Rabs _) => eapply tally_abs; assumption
  | |- tally _ _ _ _ => eapply tally_exact; assumption
  end.

Ltac few_by_value := unfold few; simpl; lra.
