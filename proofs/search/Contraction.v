(** A bound on every solution of |d| <= step + G |d|, from one vector that G contracts. *)

From Vroots Require Export Dot.

Lemma largest_ratio n (d bound : nat -> R) : (forall i, (i < n)%nat -> 0 < bound i) -> exists ratio,
  (forall j, (j < n)%nat -> Rabs (d j) <= ratio * bound j) /\
  (ratio = 1 \/ 1 < ratio /\ exists i, (i < n)%nat /\ Rabs (d i) = ratio * bound i).
Proof.
  induction n; intros P; [exists 1; split; [lia|now left]|].
  destruct IHn as (ratio & All & Reached); [auto|]. pose proof (P n (Nat.lt_succ_diag_r n)) as Pn.
  destruct (Rle_or_lt (Rabs (d n)) (ratio * bound n)) as [Within|Beyond].
  - exists ratio. split.
    + intros j J. destruct (Nat.eq_dec j n) as [->|]; [easy|apply All; lia].
    + destruct Reached as [|(? & i & ? & ?)]; [now left|right]. split; [easy|]. exists i. auto.
  - exists (Rabs (d n) / bound n). assert (E : Rabs (d n) = Rabs (d n) / bound n * bound n) by (field; lra).
    assert (Larger : ratio < Rabs (d n) / bound n) by (apply Rmult_lt_reg_r with (1 := Pn); lra). split.
    + intros j J. destruct (Nat.eq_dec j n) as [->|]; [lra|]. eapply Rle_trans; [apply All; lia|].
      apply Rmult_le_compat_r; apply Rlt_le; auto.
    + right. split; [destruct Reached as [|[]]; lra|]. exists n. auto.
Qed.

(* models src/contract/tube.rs
   | sum_bound(row.iter().zip(&bound).map(|(g, r)| g * r).sum::<f64>() + step, n + 1)
   | if image.iter().zip(&bound).all(|(image, bound)| image < bound) { return Some(bound); }
*)
Theorem solution_bound_sound n (g : nat -> nat -> R) step bound computed d : few (S n) ->
  (forall i j, 0 <= g i j) -> (forall i, 0 <= step i) -> (forall i, 0 <= bound i) ->
  (forall i, (i < n)%nat ->
     sums (step i :: terms n (fun j => g i j * bound j)) (computed i) /\ sum_bound (computed i) (S n) < bound i) ->
  (forall i, (i < n)%nat -> Rabs (d i) <= step i + sum n (fun j => g i j * Rabs (d j))) ->
  forall i, (i < n)%nat -> Rabs (d i) <= bound i.
Proof.
  intros F G Step Bound Test D.
  assert (Contracts : forall i, (i < n)%nat -> 0 <= sum n (fun j => g i j * bound j) < bound i - step i).
  { intros i I. split; [apply sum_nonneg; auto using Rmult_le_pos|]. destruct (Test i I) as [Sums Less].
    apply (sum_bound_sound _ _ (S n) F) in Sums.
    - cbn [total] in Sums. rewrite total_terms in Sums. lra.
    - simpl. now rewrite length_terms.
    - constructor; auto using Forall_terms, Rmult_le_pos. }
  destruct (largest_ratio n d bound) as (ratio & All & [->|(Large & i & I & Reached)]).
  - intros i I. specialize (Contracts i I). specialize (Step i). lra.
  - intros i I. specialize (All i I). lra.
  - exfalso. specialize (Contracts i I). specialize (Step i). specialize (D i I).
    assert (sum n (fun j => g i j * Rabs (d j)) <= ratio * sum n (fun j => g i j * bound j)); [|nra].
    rewrite <- sum_scale. apply sum_le. intros j J. pose proof (Rmult_le_compat_l _ _ _ (G i j) (All j J)). lra.
Qed.

Lemma up_roughly x : 0 <= x -> 0 <= up (rnd x) <= 1.01 * x + 0.01.
Proof.
  intros X. pose proof eta_range. split; [pose proof (up_ge x); lra|]. unfold up, fma. rewrite STEP_eq, TINY_eq.
  assert (Near : forall y, 0 <= y -> 0 <= rnd y <= (1 + u) * y + eta).
  { intros y Y. pose proof (Rabs_le_inv _ _ (rnd_error y)) as E. rewrite (Rabs_pos_eq y Y) in E.
    pose proof (rnd_nonneg y Y). lra. }
  pose proof (Near x X). rewrite Rabs_pos_eq by lra. pose proof (Near (rnd x * (2 * u) + rnd x) ltac:(lra)).
  pose proof (Near (rnd (rnd x * (2 * u) + rnd x) + 9007199254740992 * eta) ltac:(lra)). lra.
Qed.

Example solution_bound_sound_example d : Rabs d <= 1 + 1 / 2 * Rabs d -> Rabs d <= 4.
Proof.
  intros D. pose proof eta_range.
  apply (solution_bound_sound 1 (fun _ _ => 1 / 2) (fun _ => 1) (fun _ => 4) (fun _ => 3) (fun _ => d)) with (i := O);
    intros; try solve [lia|unfold few; simpl; lra].
  split.
  - replace 3 with (fused_sum [1; 1 / 2 * 4]); [apply sums_fused_sum|]. simpl.
    replace (1 / 2 * 4 + 0) with 2 by lra. rewrite (rnd_exact 2), <- plus_IZR by auto with double.
    apply rnd_exact. auto with double.
  - unfold sum_bound, add_up, mul_add_up, fma. rewrite gamma_eq, TINY_eq. simpl INR.
    pose proof (up_roughly (3 * (2 * u * (1 + 1)) + 3) ltac:(lra)). set (first := up (rnd (3 * _ + 3))) in *.
    pose proof (up_roughly (first + 9007199254740992 * eta) ltac:(lra)). lra.
Qed.
