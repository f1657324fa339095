(** How rounding errors travel through Clenshaw's recurrence, or Horner's, on coefficient vectors. *)

From Vroots Require Export Series.

Record progress := Progress { newer : series; older : series; error : R }.

Section Fibre.

Variables (summed : list R -> R) (b : kind) (y : affine) (growth : R) (a : nat -> R).

(* models src/proxy/clenshaw.rs
   | if basis == Basis::Power { older.clear(); }
     let factor = if basis == Basis::Chebyshev && k > 0 { 2.0 } else { 1.0 };
     let rounding = add_up(older.step(factor, y, &newer), older.add_constant(data[start + k * inner]));
     let dropped = older.drop_tail(NEGLIGIBLE * older.norm);
     error = mul_add_up(growth, error, add_up(rounding, dropped));
     std::mem::swap(&mut newer, &mut older);
   | total = add_up(total, error);
*)
Definition descend k s :=
  let stepped := step summed (match b with Power => zero | Chebyshev => older s end) (factor b k) y (newer s) in
  let added := add_constant (fst stepped) (a k) in
  let dropped := drop_tail (fst added) (rnd (NEGLIGIBLE * norm (fst added))) in
  Progress (fst dropped) (newer s)
           (mul_add_up growth (error s) (add_up (add_up (snd stepped) (snd added)) (snd dropped))).

(** The steps k - 1 down to 0. *)
Fixpoint descend_from k s := match k with O => s | S j => descend_from j (descend j s) end.

Definition clenshaw extent := descend_from extent (Progress zero zero 0).

Hypotheses (Order : is_order summed) (Frame : is_frame y) (Growth : is_growth b y growth).
Hypothesis Doubles : forall k, double (a k).

(** What the terms from k on sum to, going by the state before step k - 1. *)
Let tail_sum k s t := value (newer s) t * basis b k (image y t) - value (older s) t * before b k (image y t).

Let fits n s := is_series (newer s) /\ is_series (older s) /\ (len (newer s) <= n /\ len (older s) <= n)%nat.

Lemma descend_sound n k s t : fits n s -> few (4 * S n) -> Rabs t <= 1 ->
  fits (S n) (descend k s) /\
  Rabs (tail_sum k (descend k s) t - (tail_sum (S k) s t + a k * basis b k (image y t)))
  <= error (descend k s) * growth ^ k - error s * growth ^ S k.
Proof.
  intros (N & O & Ln & Lo) F H. destruct (growth_bounds b y growth t Frame Growth H) as (G & _ & Basis).
  unfold descend. set (old := match b with Power => zero | _ => _ end).
  assert (is_series old /\ (len old <= n)%nat /\
          value (older s) t * before b (S k) (image y t) = value old t * basis b k (image y t)) as (Old & L & Same).
  { unfold old. destruct b; (split; [auto using zero_is_series|split; [simpl; lia|]]); [easy|].
    unfold value at 2. unfold series_at. simpl. ring. }
  destruct (step_sound summed old (factor b k) y (newer s)) as [S1 E1]; auto using factor_cases.
  { apply few_le with (2 := F). lia. }
  assert (L1 : (len (fst (step summed old (factor b k) y (newer s))) <= S n)%nat) by (cbn [step fst len]; lia).
  set (stepped := step _ _ _ _ _) in *. destruct (add_constant_sound _ (a k) S1 (Doubles k)) as [S2 E2].
  assert (L2 : (len (fst (add_constant (fst stepped) (a k))) <= S n)%nat) by (cbn [add_constant fst len]; lia).
  set (added := add_constant _ _) in *.
  pose proof (drop_tail_sound _ (rnd (NEGLIGIBLE * norm (fst added))) S2) as Dropped.
  destruct drop_tail as [new dropped], Dropped as (S3 & L3 & E3). unfold fits, tail_sum. cbn [newer older error fst snd].
  split; [split; [easy|split; [easy|lia]]|]. rewrite Same, basis_next.
  replace (_ - _) with ((value new t - (factor b k * image y t * value (newer s) t - value old t + a k))
                        * basis b k (image y t)) by ring.
  cbn [pow]. rewrite <- Rmult_assoc, <- Rmult_minus_distr_r. apply abs_mul_le, Basis.
  pose proof (Rabs_le_inv _ _ (E1 t H)). pose proof (Rabs_le_inv _ _ (E2 t)). pose proof (Rabs_le_inv _ _ (E3 t H)).
  pose proof (add_up_ge (snd stepped) (snd added)). set (rounding := add_up (snd stepped) _) in *.
  pose proof (add_up_ge rounding dropped). pose proof (mul_add_up_ge growth (error s) (add_up rounding dropped)).
  apply Rabs_le. lra.
Qed.

Lemma descend_from_sound t : Rabs t <= 1 -> forall k n s, fits n s -> few (4 * (n + k)) ->
  Rabs (value (newer (descend_from k s)) t - (tail_sum k s t + sum k (fun j => a j * basis b j (image y t))))
  <= error (descend_from k s) - error s * growth ^ k.
Proof.
  intros H. induction k; intros n s Fits F.
  - unfold tail_sum. simpl. apply Rabs_le. destruct b; simpl; lra.
  - destruct (descend_sound n k s t Fits) as [Next E%Rabs_le_inv]; [apply few_le with (2 := F); lia|easy|].
    apply IHk, Rabs_le_inv in Next; [|apply few_le with (2 := F); lia]. cbn [descend_from sum]. apply Rabs_le. lra.
Qed.

Theorem clenshaw_sound extent t : few (4 * extent) -> Rabs t <= 1 ->
  Rabs (value (newer (clenshaw extent)) t - sum extent (fun k => a k * basis b k (image y t)))
  <= error (clenshaw extent).
Proof.
  intros F H. assert (Fits : fits 0 (Progress zero zero 0)) by (unfold fits; auto using zero_is_series).
  apply (descend_from_sound t H extent), Rabs_le_inv in Fits; [|easy]. fold (clenshaw extent) in Fits.
  unfold tail_sum in Fits. cbn [newer older error] in Fits. change (value zero t) with 0 in Fits. apply Rabs_le. lra.
Qed.

End Fibre.

Example clenshaw_sound_example : let result := clenshaw fused_sum Chebyshev UPPER_HALF 1 (fun _ => 3) 5 in
  Rabs (value (newer result) (1 / 2) - sum 5 (fun k => 3 * T k (image UPPER_HALF (1 / 2)))) <= error result.
Proof.
  apply (clenshaw_sound fused_sum Chebyshev); auto using upper_half_frame, upper_half_growth, half_in_unit with double;
    [exact sums_fused_sum|unfold few; simpl; lra].
Qed.

Fixpoint total_error fibres (errors : nat -> R) :=
  match fibres with O => 0 | S f => add_up (total_error f errors) (errors f) end.

(** Fibre f is multiplied by [w f], the product of the other axes' basis functions. *)
Theorem fibres_sound fibres computed exact errors w heaviest :
  (forall f, Rabs (w f) <= heaviest) -> (forall f, Rabs (computed f - exact f) <= errors f) ->
  Rabs (sum fibres (fun f => w f * computed f) - sum fibres (fun f => w f * exact f))
  <= heaviest * total_error fibres errors.
Proof.
  intros W E. rewrite <- sum_sub. induction fibres as [|f IH]; simpl; [by_signs|]. rewrite <- Rmult_minus_distr_l.
  eapply Rle_trans; [apply abs_add_le; [apply IH|now apply abs_mul_le]|]. rewrite <- Rmult_plus_distr_l.
  apply Rmult_le_compat_l, add_up_ge. apply Rle_trans with (2 := W O), Rabs_pos.
Qed.

Example fibres_sound_example :
  Rabs (sum 3 (fun f => T f (1 / 2) * 5) - sum 3 (fun f => T f (1 / 2) * 4)) <= 1 * total_error 3 (fun _ => 1).
Proof.
  apply (fibres_sound 3 (fun _ => 5) (fun _ => 4)); intros; [apply chebyshev_bounded, half_in_unit|by_signs].
Qed.
