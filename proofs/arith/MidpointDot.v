(** The dot product of doubles with enclosures in midpoint-radius form. *)

From Vroots Require Export Tally.

(* models src/arith/dots.rs
   | mul_add_up(gamma(n), x.mid().abs(), x.reach_from(x.mid()))
   | (c.mul_add(middles[i], sum), c.abs().mul_add(spreads[i], spread))
   | sum_bound(spread.reduce_add(), n)
*)
Section Midpoints.

Variables (n : nat) (c x middle radius : nat -> R) (centre spread : R).

Hypothesis Few : few (3 * n + 1).
Hypothesis Enclosed : forall k, (k < n)%nat -> Rabs (x k - middle k) <= radius k.
Hypothesis Centre : sums (terms n (fun k => c k * middle k)) centre.
Hypothesis Spread : sums (terms n (fun k => Rabs (c k) * mul_add_up (gamma n) (Rabs (middle k)) (radius k))) spread.

Lemma midpoint_dot_close : exists exact,
  tally n n exact spread /\ Rabs (sum n (fun k => c k * x k) - centre) <= exact + INR (n + n) * eta.
Proof.
  set (wide k := mul_add_up (gamma n) (Rabs (middle k)) (radius k)). exists (sum n (fun k => Rabs (c k) * wide k)).
  assert (Wide : forall k, (k < n)%nat -> gamma n * Rabs (middle k) + Rabs (x k - middle k) <= wide k).
  { intros k K. unfold wide. eapply Rle_trans; [|apply mul_add_up_ge]. now apply Rplus_le_compat_l, Enclosed. }
  split.
  - destruct (products_loss _ _ Spread) as [P L].
    { apply Forall_terms. intros k K. apply Rmult_le_pos; [apply Rabs_pos|]. apply Rle_trans with (2 := Wide k K).
      apply Rplus_le_le_0_compat; auto using Rmult_le_pos, gamma_nonneg, Rabs_pos. }
    rewrite total_terms, length_terms in L. exact (conj (sums_double _ _ Spread) (conj P L)).
  - pose proof (dot_error_counted n _ _ ltac:(apply few_le with (2 := Few); lia) Centre) as Rounding.
    assert (Rows : Rabs (sum n (fun k => c k * x k) - sum n (fun k => c k * middle k))
                   <= sum n (fun k => Rabs (c k) * wide k) - gamma n * mass n (fun k => c k * middle k)).
    { unfold mass. rewrite <- sum_scale, <- !sum_sub. apply sum_abs_le. intros k K.
      rewrite <- Rmult_minus_distr_l, !Rabs_mult.
      pose proof (Rmult_le_compat_l _ _ _ (Rabs_pos (c k)) (Wide k K)). lra. }
    apply Rabs_le_inv in Rounding, Rows. rewrite plus_INR. apply Rabs_le. lra.
Qed.

Theorem midpoint_dot_sound : Rabs (sum n (fun k => c k * x k) - centre) <= sum_bound spread n.
Proof.
  destruct midpoint_dot_close as (exact & Tally & Close).
  apply Rle_trans with (1 := Close), tally_bound with (1 := Tally); [|apply few_le with (2 := Few)..]; lia.
Qed.

End Midpoints.

Example midpoint_dot_sound_example c :
  Rabs (sum 2 (fun k => c k * 3) - fused_sum (terms 2 (fun k => c k * 2)))
  <= sum_bound (fused_sum (terms 2 (fun k => Rabs (c k) * mul_add_up (gamma 2) (Rabs 2) 1))) 2.
Proof.
  apply (midpoint_dot_sound 2 c (fun _ => 3) (fun _ => 2) (fun _ => 1));
    [few_by_value|intros; by_signs|apply sums_fused_sum..].
Qed.
