(** Chebyshev tensors of any dimension, bounded by the mass of their coefficients. *)

From Vroots Require Export Chebyshev Dot.

(** A tensor maps a degree for each axis to a coefficient. [extents] lists the axes' lengths. *)
Definition tensor := list nat -> R.
Definition slice (a : tensor) k : tensor := fun degrees => a (k :: degrees).
Definition in_cube (t : nat -> R) := forall j, Rabs (t j) <= 1.

Fixpoint tensor_at extents (a : tensor) (t : nat -> R) :=
  match extents with
  | [] => a []
  | n :: rest => sum n (fun k => tensor_at rest (slice a k) (fun j => t (S j)) * T k (t O))
  end.

Fixpoint tensor_mass extents (a : tensor) :=
  match extents with [] => Rabs (a []) | n :: rest => sum n (fun k => tensor_mass rest (slice a k)) end.

Theorem tensor_bounded extents a t : in_cube t -> Rabs (tensor_at extents a t) <= tensor_mass extents a.
Proof.
  revert a t. induction extents as [|n rest IH]; intros a t C; simpl; [lra|].
  apply sum_abs_le. intros k _. eapply Rle_trans; [apply abs_mul_unit, chebyshev_bounded, C|].
  apply IH. intros j. apply C.
Qed.

Example tensor_bounded_example a :
  Rabs (tensor_at [3; 4; 5]%nat a (fun _ => 1 / 2)) <= tensor_mass [3; 4; 5]%nat a.
Proof. apply tensor_bounded. intros j. apply half_in_unit. Qed.

Fixpoint magnitudes extents (a : tensor) :=
  match extents with
  | [] => [Rabs (a [])]
  | n :: rest => flat_map (fun k => magnitudes rest (slice a k)) (seq 0 n)
  end.

(* models src/proxy/chebyshev.rs
   | self.total = sum_bound(total.reduce_add(), self.terms);
   | self.error = add_up(self.error, sum_bound(dropped, terms));
*)
Theorem measured_total extents a computed size : few size -> (length (magnitudes extents a) <= size)%nat ->
  sums (magnitudes extents a) computed -> tensor_mass extents a <= sum_bound computed size.
Proof.
  intros F L S. replace (tensor_mass extents a) with (total (magnitudes extents a)).
  - apply sum_bound_sound; auto. clear. revert a. induction extents; intros; simpl.
    + auto using Rabs_pos.
    + apply Forall_flat_map, Forall_forall. auto.
  - clear. revert a. induction extents as [|n rest IH]; intros; simpl; [ring|].
    rewrite <- total_terms. unfold terms. induction (seq 0 n); simpl; [easy|]. now rewrite total_app, IH, IHl.
Qed.

Example measured_total_example a : tensor_mass [2; 2]%nat a <= sum_bound (fused_sum (magnitudes [2; 2]%nat a)) 8.
Proof. apply measured_total; [unfold few; simpl; lra|simpl; lia|apply sums_fused_sum]. Qed.

(** Trimming drops the terms [c i * w i], where [w i] is a product of Chebyshev polynomials, or
    zero for a term that is counted again after an earlier axis was cut. *)
Theorem trim_sound n c w dropped size f p error : few size -> (n <= size)%nat ->
  (forall i, Rabs (w i) <= 1) -> sums (terms n (fun i => Rabs (c i))) dropped ->
  Rabs (f - p) <= error ->
  Rabs (f - (p - sum n (fun i => c i * w i))) <= add_up error (sum_bound dropped size).
Proof.
  intros F L W S E. eapply Rle_trans; [|apply add_up_ge].
  replace (f - _) with (f - p + sum n (fun i => c i * w i)) by ring. apply abs_add_le; [easy|].
  eapply Rle_trans; [apply sum_abs_le; intros; apply abs_mul_unit, W|]. rewrite <- total_terms.
  apply sum_bound_sound; auto using Forall_terms, Rabs_pos. now rewrite length_terms.
Qed.

Example trim_sound_example c :
  Rabs (1 - (1 - sum 2 (fun i => c i * T (5 + i) (1 / 2))))
  <= add_up 0 (sum_bound (fused_sum (terms 2 (fun i => Rabs (c i)))) 8).
Proof.
  apply (trim_sound 2 c (fun i => T (5 + i) (1 / 2))); auto using sums_fused_sum, chebyshev_bounded, half_in_unit;
    [unfold few; simpl; lra|lia|by_signs].
Qed.

Fixpoint constant_of (extents : list nat) (a : tensor) :=
  match extents with [] => a [] | _ :: rest => constant_of rest (slice a 0) end.

(** The coefficient of T_degree along [axis] alone. *)
Fixpoint low_term degree extents (a : tensor) axis :=
  match extents, axis with
  | [], _ => 0
  | n :: rest, O => if (degree <? n)%nat then constant_of rest (slice a degree) else 0
  | _ :: rest, S j => low_term degree rest (slice a 0) j
  end.

Lemma without_constant extents a t : Forall (le 1) extents -> in_cube t ->
  Rabs (tensor_at extents a t - constant_of extents a) <= tensor_mass extents a - Rabs (constant_of extents a).
Proof.
  intros E. revert a t. induction E as [|n rest N _ IH]; intros a t C; [simpl; by_signs|].
  destruct n; [lia|]. cbn [tensor_at tensor_mass constant_of]. rewrite !sum_first. change (T 0 _) with 1.
  specialize (IH (slice a 0) (fun j => t (S j)) (fun j => C (S j))).
  set (others := sum n _). set (size := sum n _).
  assert (Rabs others <= size); [|by_signs].
  apply sum_abs_le. intros k _. eapply Rle_trans; [apply abs_mul_unit, chebyshev_bounded, C|].
  apply tensor_bounded. intros j. apply C.
Qed.

(** What is left after the terms in one variable up to degree two is bounded by its own mass. *)
Lemma without_low_terms extents a t : Forall (le 1) extents -> in_cube t ->
  Rabs (tensor_at extents a t - constant_of extents a
        - sum (length extents) (fun j => low_term 1 extents a j * t j)
        - sum (length extents) (fun j => low_term 2 extents a j * T 2 (t j)))
  <= tensor_mass extents a - Rabs (constant_of extents a)
     - mass (length extents) (low_term 1 extents a) - mass (length extents) (low_term 2 extents a).
Proof.
  unfold mass. intros E. revert a t. induction E as [|n rest N E IH]; intros a t C; [simpl; by_signs|].
  assert (C' : in_cube (fun j => t (S j))) by (intros j; apply C).
  specialize (IH (slice a 0) _ C'). cbn beta in IH. apply Rabs_le_inv in IH.
  assert (Low : forall k, Rabs ((tensor_at rest (slice a k) (fun j => t (S j)) - constant_of rest (slice a k)) * T k (t O))
                          <= tensor_mass rest (slice a k) - Rabs (constant_of rest (slice a k))).
  { intros k. eapply Rle_trans; [apply abs_mul_unit, chebyshev_bounded, C|now apply without_constant]. }
  pose proof (Rabs_le_inv _ _ (Low 1%nat)) as First. pose proof (Rabs_le_inv _ _ (Low 2%nat)) as Second.
  change (T 1 (t O)) with (t O) in First. clear Low.
  cbn [length tensor_at tensor_mass constant_of]. rewrite !(sum_first (length rest)). cbn [low_term].
  apply Rabs_le. destruct n as [|[|[|n]]]; [lia|..]; rewrite !sum_first; cbn [Nat.ltb Nat.leb sum];
    change (T 0 (t O)) with 1; change (T 1 (t O)) with (t O); rewrite ?Rabs_R0; [lra..|].
  set (size := sum n _). set (others := sum n _).
  assert (Rabs others <= size) as ?%Rabs_le_inv; [|lra].
  apply sum_abs_le. intros k _. eapply Rle_trans; [apply abs_mul_unit, chebyshev_bounded, C|].
  now apply tensor_bounded.
Qed.
