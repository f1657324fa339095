(** The whole error of the exponential kernel: reduction, truncation and rounding. *)

From Interval Require Import Tactic.
From Vroots Require Import Horner.

(* models src/arith/kernels.rs
   | let shifted = x.mul_add(LOG2_E, TO_INTEGER);
     let k = shifted - TO_INTEGER;
     let r = k.mul_add(-LN_2_TAIL, k.mul_add(-LN_2, x));
     let scale = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
     horner(&EXP_SERIES, r) * scale
*)
Definition exp_kernel x :=
  let shifted := fma x Std.LOG2_E TO_INTEGER in
  let k := rnd (shifted - TO_INTEGER) in
  let r := fma k (- LN_2_TAIL) (fma k (- Std.LN_2) x) in
  let scale := power_of_two (Zfloor k) in
  rnd (horner EXP_SERIES r * scale).

Lemma exp_reduction x k : Rabs k <= 1011 -> Rabs (x * Std.LOG2_E - k) <= / 2 ->
  Rabs (x - k * ln 2) <= 0.3467 /\
  Rabs (fma k (- LN_2_TAIL) (fma k (- Std.LN_2) x) - (x - k * ln 2)) <= 0.7 * u.
Proof.
  intros K Near. pose proof eta_range as Eta.
  assert (Rest : Rabs (k * (ln 2 - Std.LN_2 - LN_2_TAIL)) <= 1011 * 1e-32).
  { apply abs_mul_le; [easy|]. unfold Std.LN_2, LN_2_TAIL. simpl. interval with (i_prec 130). }
  unfold fma. pose proof (rnd_error (k * - Std.LN_2 + x)) as First.
  set (r1 := rnd (k * - Std.LN_2 + x)) in *. pose proof (rnd_error (k * - LN_2_TAIL + r1)) as Second.
  unfold Std.LOG2_E, Std.LN_2, LN_2_TAIL in *. simpl bpow in *.
  apply Rabs_le_inv in K, Near, Rest, First, Second. split; apply Rabs_le; by_signs.
Qed.

Lemma exp_series r near : Rabs r <= 0.3467 -> Rabs (near - r) <= 0.7 * u ->
  Rabs (horner EXP_SERIES near - exp r) <= 4.5 * u /\ 0.7 <= exp r.
Proof.
  intros R Near. pose proof (horner_close _ _ EXP_SERIES _ _ R Near) as Rounding.
  assert (Bound : horner_error 0.3467 (0.7 * u) EXP_SERIES <= 4.4 * u)
    by (cbv [horner_error running_error EXP_SERIES hd tl]; interval).
  assert (Truncation : Rabs (polynomial EXP_SERIES r - exp r) <= 0.1 * u).
  { cbv [polynomial EXP_SERIES hd tl fold_left]. interval with (i_taylor r, i_degree 16, i_prec 80). }
  split; [|interval]. clear R Near. by_signs.
Qed.

Theorem exp_kernel_error x : Rabs x <= EXP_LIMIT ->
  Rabs (exp_kernel x - exp x) <= EXP_ERROR * exp_kernel x.
Proof.
  unfold EXP_LIMIT. intros X.
  assert (V : Rabs (x * Std.LOG2_E) <= 1010) by (unfold Std.LOG2_E; simpl; by_signs).
  destruct (to_integer (x * Std.LOG2_E)) as (k & Shifted & Near); [lra|].
  assert (K : Rabs (IZR k) <= 1011) by (clear X; by_signs).
  unfold exp_kernel. change (fma x Std.LOG2_E TO_INTEGER) with (rnd (x * Std.LOG2_E + TO_INTEGER)).
  rewrite Shifted, from_integer, Zfloor_IZR by lra.
  destruct (exp_reduction x _ K Near) as [R Close], (exp_series _ _ R Close) as [E Least].
  set (h := horner _ _) in *. apply Rabs_le_inv in E.
  rewrite rnd_exact.
  - replace (exp x) with (exp (x - IZR k * ln 2) * power_of_two k)
      by (rewrite bpow_exp, <- exp_plus; f_equal; simpl; ring).
    rewrite <- Rmult_minus_distr_r, <- Rmult_assoc. apply abs_mul_le.
    + unfold EXP_ERROR. simpl. apply Rabs_le. lra.
    + rewrite Rabs_pos_eq by apply bpow_ge_0. lra.
  - apply (double_times_power h (-1)); [apply rnd_double|simpl; pose proof (Rle_abs h); lra|].
    rewrite <- abs_IZR in K. apply le_IZR in K. lia.
Qed.

Example exp_kernel_error_example : Rabs (exp_kernel (-700) - exp (-700)) <= EXP_ERROR * exp_kernel (-700).
Proof. apply exp_kernel_error. unfold EXP_LIMIT. by_signs. Qed.
