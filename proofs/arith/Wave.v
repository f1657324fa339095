(** The whole error of the sine and cosine kernel: reduction, truncation and rounding. *)

From Coq Require Import Reals.
Set Warnings "-ambiguous-paths".
From Coquelicot Require Import Coquelicot.
From Interval Require Import Tactic.
From Vroots Require Import Horner.

(* models src/arith/kernels.rs
   | let shifted = x.mul_add(FRAC_1_PI, phase) + TO_INTEGER;
     let turns = (shifted - TO_INTEGER) - phase;
     let r = turns.mul_add(-PI_TAIL, turns.mul_add(-PI, x));
     let sine = r * horner(&SINE_SERIES, r * r);
     f64::from_bits(sine.to_bits() ^ (shifted.to_bits() << 63))
   | mul_add_up(result, WAVE_ERROR, mul_add_up(argument, WAVE_REDUCTION_ERROR, TINY))
*)
Definition reduced x turns := fma turns (- PI_TAIL) (fma turns (- Std.PI) x).
Definition sine r := rnd (r * horner SINE_SERIES (rnd (r * r))).

Definition wave x phase :=
  let shifted := rnd (fma x Std.FRAC_1_PI phase + TO_INTEGER) in
  let turns := rnd (rnd (shifted - TO_INTEGER) - phase) in
  if Z.even (Zfloor shifted) then sine (reduced x turns) else - sine (reduced x turns).

Definition wave_error argument result :=
  mul_add_up result WAVE_ERROR (mul_add_up argument WAVE_REDUCTION_ERROR TINY).

Lemma sin_lipschitz a b : Rabs (sin a - sin b) <= Rabs (a - b).
Proof.
  rewrite <- (Rmult_1_l (Rabs (a - b))). apply (bounded_variation sin cos). intros t _.
  split; [auto_derive; [easy|ring]|apply Rabs_le, COS_bound].
Qed.

Lemma sin_half_turns r m : sin (r + IZR m * PI) = if Z.even m then sin r else - sin r.
Proof.
  induction m using Z.peano_ind.
  - simpl. f_equal. ring.
  - rewrite Z.even_succ, <- Z.negb_even, succ_IZR.
    replace (r + _) with (r + IZR m * PI + PI) by ring. rewrite neg_sin. destruct (Z.even m); simpl; lra.
  - rewrite Z.even_pred, <- Z.negb_even.
    replace (r + IZR m * PI) with (r + IZR (Z.pred m) * PI + PI) in IHm
      by (unfold Z.pred; rewrite plus_IZR; ring).
    rewrite neg_sin in IHm. destruct (Z.even m); simpl; lra.
Qed.

(** The bound is relative, so it comes from one on the derivative. *)
Lemma sine_truncation r : Rabs r <= 1.571 ->
  Rabs (r * polynomial SINE_SERIES (r * r) - sin r) <= 0.25 * u * Rabs r.
Proof.
  intros R. pose (gap t := t * polynomial SINE_SERIES (t * t) - sin t).
  replace (r * _ - _) with (gap r - gap 0) by (unfold gap; rewrite sin_0; ring).
  rewrite <- (Rminus_0_r r) at 2.
  apply (bounded_variation gap (fun t => polynomial
    [21 / 51090942171709440000; -19 / 121645100408832000; 17 / 355687428096000; -15 / 1307674368000;
     13 / 6227020800; -11 / 39916800; 9 / 362880; -7 / 5040; 5 / 120; -3 / 6; 1] (t * t) - cos t)).
  intros t T. rewrite !Rminus_0_r in T. assert (Small : Rabs t <= 1.571) by lra. clear T R.
  unfold gap. cbv [polynomial SINE_SERIES hd tl fold_left]. split.
  - auto_derive; [easy|field].
  - interval with (i_taylor t, i_degree 25, i_prec 80).
Qed.

Lemma sine_error r : Rabs r <= 1.571 ->
  Rabs (sine r - sin r) <= 4.5 * u * Rabs r + u * Rabs (sine r) + eta /\ 0.62 * Rabs r <= Rabs (sine r) + eta.
Proof.
  intros R. pose proof eta_range as Eta.
  assert (Z : Rabs (r * r) <= 1.571 * 1.571) by now apply abs_mul_le.
  assert (Near : Rabs (rnd (r * r) - r * r) <= 2.47 * u) by (pose proof (rnd_error (r * r)); lra).
  pose proof (horner_close _ _ SINE_SERIES _ _ Z Near) as Rounding.
  assert (Bound : horner_error (1.571 * 1.571) (2.47 * u) SINE_SERIES <= 4.25 * u)
    by (cbv [horner_error running_error SINE_SERIES hd tl]; interval).
  assert (Least : 0.63 <= polynomial SINE_SERIES (r * r)).
  { clear - R. cbv [polynomial SINE_SERIES hd tl fold_left]. interval with (i_bisect r). }
  pose proof (sine_truncation r R) as Truncation. unfold sine.
  set (h := horner _ _) in *. set (p := polynomial _ _) in *.
  assert (Product : Rabs (r * (h - p)) <= Rabs r * (4.25 * u)) by (apply abs_mul_le; lra).
  assert (Size : Rabs r * 0.625 <= Rabs (r * h)).
  { rewrite Rabs_mult. apply Rmult_le_compat_l; [apply Rabs_pos|]. clear - Rounding Bound Least. by_signs. }
  pose proof (rnd_error_by_result (r * h)) as Last. pose proof (rnd_error (r * h)) as Last'.
  pose proof (Rabs_pos r) as Sign. revert Truncation Product Size Sign. generalize (Rabs r). intros size ? ? ? ?.
  split; [clear - Truncation Product Last|clear - Size Last' Sign]; by_signs.
Qed.

Lemma wave_reduction x turns : Rabs x <= WAVE_LIMIT -> Rabs (x * Std.FRAC_1_PI - turns) <= 0.500001 ->
  let r := reduced x turns in
  Rabs r <= 1.571 /\
  Rabs (r - (x - turns * PI)) <= 2.1 * u * Rabs r + WAVE_REDUCTION_ERROR / 2 * Rabs x + 3 * eta.
Proof.
  intros X Near. pose proof eta_range as Eta.
  assert (Rest : Rabs (turns * (PI - Std.PI - PI_TAIL)) <= Rabs turns * 1e-32).
  { apply abs_mul_le; [lra|]. unfold Std.PI, PI_TAIL. simpl. interval with (i_prec 130). }
  unfold reduced, fma. pose proof (rnd_error_by_result (turns * - Std.PI + x)) as First.
  set (r1 := rnd (turns * - Std.PI + x)) in *.
  pose proof (rnd_error_by_result (turns * - PI_TAIL + r1)) as Second.
  set (r := rnd (turns * - PI_TAIL + r1)) in *. clearbody r r1.
  unfold Std.FRAC_1_PI, Std.PI, PI_TAIL, WAVE_LIMIT, WAVE_REDUCTION_ERROR in *. simpl bpow in *.
  apply Rabs_le_inv in X, Near, Rest, First, Second. split; [|apply Rabs_le]; by_signs.
Qed.

Lemma wave_close x phase : Rabs x <= WAVE_LIMIT -> phase = SINE \/ phase = COSINE ->
  Rabs (wave x phase - sin (x + phase * PI))
  <= Rabs (wave x phase) * WAVE_ERROR + (Rabs x * WAVE_REDUCTION_ERROR + TINY) / 2.
Proof.
  unfold SINE, COSINE. intros X Phase. pose proof eta_range as Eta.
  assert (V : Rabs (x * Std.FRAC_1_PI + phase) <= 400000000)
    by (unfold Std.FRAC_1_PI, WAVE_LIMIT in *; simpl in *; by_signs).
  pose proof (rnd_error (x * Std.FRAC_1_PI + phase)) as Quotient. fold (fma x Std.FRAC_1_PI phase) in Quotient.
  destruct (to_integer (fma x Std.FRAC_1_PI phase)) as (m & Shifted & Near); [clear X; by_signs|].
  assert (M : Rabs (IZR m) <= 400000001) by (clear X; by_signs).
  assert (Turns : double (IZR m - phase)).
  { rewrite <- abs_IZR in M. apply le_IZR in M. destruct Phase as [-> | ->].
    - rewrite Rminus_0_r. apply double_integer. lia.
    - replace (IZR m - 1 / 2) with (IZR (2 * m - 1) * power_of_two (-1))
        by (rewrite minus_IZR, mult_IZR; simpl; lra).
      apply double_scaled; lia. }
  unfold wave. rewrite Shifted, from_integer, (rnd_exact _ Turns) by lra.
  unfold TO_INTEGER. rewrite <- plus_IZR, Zfloor_IZR, Z.even_add.
  replace (x + phase * PI) with (x - (IZR m - phase) * PI + IZR m * PI) by ring. rewrite sin_half_turns.
  destruct (wave_reduction x (IZR m - phase) X) as [R Reduction]; [clear X M; by_signs|].
  set (r := reduced _ _) in *. set (exact := x - _ * PI) in *.
  destruct (sine_error r R) as [Series Size]. pose proof (sin_lipschitz r exact) as Slope.
  assert (Rabs (sine r - sin exact) <= Rabs (sine r) * WAVE_ERROR + (Rabs x * WAVE_REDUCTION_ERROR + TINY) / 2).
  { replace (sine r - sin exact) with (sine r - sin r + (sin r - sin exact)) by ring.
    eapply Rle_trans; [apply Rabs_triang|]. rewrite TINY_eq. unfold WAVE_ERROR. simpl bpow.
    pose proof (Rabs_pos (sine r)). lra. }
  destruct (Z.even m); simpl; [easy|].
  replace (- sine r - - sin exact) with (- (sine r - sin exact)) by ring. now rewrite !Rabs_Ropp.
Qed.

Lemma wave_error_ge argument result :
  result * WAVE_ERROR + argument * WAVE_REDUCTION_ERROR + TINY <= wave_error argument result.
Proof.
  eapply Rle_trans; [|apply mul_add_up_ge]. pose proof (mul_add_up_ge argument WAVE_REDUCTION_ERROR TINY). lra.
Qed.

Theorem wave_kernel_error x phase argument result :
  Rabs x <= WAVE_LIMIT -> phase = SINE \/ phase = COSINE ->
  Rabs x <= argument -> Rabs (wave x phase) <= result ->
  Rabs (wave x phase - sin (x + phase * PI)) <= wave_error argument result.
Proof.
  intros X Phase A R. eapply Rle_trans; [now apply wave_close|].
  eapply Rle_trans; [|apply wave_error_ge]. pose proof eta_range. pose proof (Rabs_pos x). rewrite TINY_eq.
  unfold WAVE_ERROR, WAVE_REDUCTION_ERROR in *. simpl bpow in *. lra.
Qed.

Example wave_kernel_error_example :
  Rabs (wave 355 COSINE - sin (355 + COSINE * PI)) <= wave_error 355 (Rabs (wave 355 COSINE)).
Proof. apply wave_kernel_error; auto with real; unfold WAVE_LIMIT; simpl; by_signs. Qed.
