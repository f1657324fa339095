(** Midpoint-radius sampling: the radius of a node, from those of its operands. *)

From Vroots Require Import Nodes Exp Wave.

(* models src/proxy/sample.rs
   | let rounded = gamma(1);
   | Op::Add(..) => (a + b, Iv::ONE, Iv::ONE, rounded),
     Op::Subtract(..) => (a - b, Iv::ONE, Iv::ONE, rounded),
     Op::Multiply(..) | Op::Square(_) => (a * b, b, a, rounded),
     Op::Divide(..) => (a / b, b.recip(), a / b / b, rounded),
   | return mul_add_up(slope.mag(), a_radius, kernels::wave_error(a.mag(), 2.0 * value.mag()));
   | (value, slope, Iv::ZERO, if has_kernel(function, a) { 2.0 * EXP_ERROR } else { rounded })
   | let own = mul_add_up(0.5 * relative_error, mul_up(2.0, value.mag()), TINY);
     mul_add_up(a_slope.mag(), a_radius, mul_add_up(b_slope.mag(), b_radius, own))
*)
(** The first three arguments are the magnitudes of the code's intervals. Halving the relative
    error is exact. *)
Definition node_radius value a_slope b_slope relative_error a_radius b_radius :=
  let own := mul_add_up (1 / 2 * relative_error) (mul_up 2 value) TINY in
  mul_add_up a_slope a_radius (mul_add_up b_slope b_radius own).

(** [at_samples] is the exact operation on the operands' samples. *)
Lemma node_close computed at_samples exact value a_slope b_slope relative ra rb : 0 <= relative ->
  Rabs at_samples <= value ->
  Rabs (computed - at_samples) <= relative * Rabs at_samples + TINY ->
  Rabs (at_samples - exact) <= a_slope * ra + b_slope * rb ->
  Rabs (computed - exact) <= node_radius value a_slope b_slope relative ra rb.
Proof.
  intros P V Own%Rabs_le_inv Slope%Rabs_le_inv. eapply Rle_trans; [|apply mul_add_up_ge].
  pose proof (mul_up_ge 2 value). pose proof (mul_add_up_ge (1 / 2 * relative) (mul_up 2 value) TINY).
  set (own := mul_add_up (1 / 2 * relative) _ _) in *. pose proof (mul_add_up_ge b_slope rb own).
  assert (relative * (2 * Rabs at_samples) <= relative * mul_up 2 value) by (apply Rmult_le_compat_l; lra).
  apply Rabs_le. lra.
Qed.

(** Any correctly rounded operation whose change is bounded by its slopes: a sum, a difference, or
    a function of CORE-MATH. *)
Theorem rounded_node_sound at_samples exact value a_slope b_slope ra rb : Rabs at_samples <= value ->
  Rabs (at_samples - exact) <= a_slope * ra + b_slope * rb ->
  Rabs (rnd at_samples - exact) <= node_radius value a_slope b_slope (gamma 1) ra rb.
Proof.
  intros V. apply node_close; auto using gamma_nonneg. rewrite gamma_eq, TINY_eq. simpl INR.
  pose proof (rnd_error at_samples). pose proof (Rabs_pos at_samples). pose proof eta_range. lra.
Qed.

Example rounded_node_sound_example : Rabs (rnd (1 + 2) - (1.5 + 2.5)) <= node_radius 4 1 1 (gamma 1) 0.5 0.5.
Proof. apply rounded_node_sound; by_signs. Qed.

(** [a] and [b] are the samples, and [x] and [y] the exact values. *)
Theorem product_node_sound a b x y ra rb value a_size b_size :
  Rabs (a - x) <= ra -> Rabs (b - y) <= rb -> Rabs (a * b) <= value -> Rabs x <= a_size -> Rabs b <= b_size ->
  Rabs (rnd (a * b) - x * y) <= node_radius value b_size a_size (gamma 1) ra rb.
Proof.
  intros. apply rounded_node_sound; [easy|].
  replace (a * b - x * y) with (b * (a - x) + x * (b - y)) by ring. auto using abs_add_le, abs_mul_le.
Qed.

Example product_node_sound_example : Rabs (rnd (1 * 2) - 1.5 * 2.5) <= node_radius 4 2.5 1.5 (gamma 1) 0.5 0.5.
Proof. apply product_node_sound; by_signs. Qed.

Theorem quotient_node_sound a b x y ra rb value a_slope b_slope : b <> 0 -> y <> 0 ->
  Rabs (a - x) <= ra -> Rabs (b - y) <= rb ->
  Rabs (a / b) <= value -> Rabs (/ b) <= a_slope -> Rabs (x / b / y) <= b_slope ->
  Rabs (rnd (a / b) - x / y) <= node_radius value a_slope b_slope (gamma 1) ra rb.
Proof.
  intros. apply rounded_node_sound; [easy|].
  replace (a / b - x / y) with (/ b * (a - x) - x / b / y * (b - y)) by now field.
  auto using abs_sub_le, abs_mul_le.
Qed.

Example quotient_node_sound_example : Rabs (rnd (1 / 2) - 2 / 3) <= node_radius 1 1 1 (gamma 1) 1 1.
Proof. apply quotient_node_sound; by_signs. Qed.

Theorem exp_node_sound a x ra value slope rb : Rabs a <= EXP_LIMIT -> exp a <= value ->
  Rabs (exp a - exp x) <= slope * ra ->
  Rabs (exp_kernel a - exp x) <= node_radius value slope 0 (2 * EXP_ERROR) ra rb.
Proof.
  intros E%exp_kernel_error V S. pose proof (exp_pos a). pose proof eta_range. unfold EXP_ERROR in *. simpl bpow in *.
  apply (node_close _ (exp a)); rewrite ?TINY_eq; try lra; clear S; by_signs.
Qed.

Example exp_node_sound_example : Rabs (exp_kernel 1 - exp 1) <= node_radius (exp 1) 3 0 (2 * EXP_ERROR) 0 0.
Proof. apply exp_node_sound; unfold EXP_LIMIT; by_signs. Qed.

(** Near a zero the result need not be within twice the exact value, but the bound has room. *)
Theorem wave_node_sound a x phase ra argument value slope :
  Rabs a <= WAVE_LIMIT -> phase = SINE \/ phase = COSINE ->
  Rabs a <= argument -> Rabs (sin (a + phase * PI)) <= value ->
  Rabs (sin (a + phase * PI) - sin (x + phase * PI)) <= slope * ra ->
  Rabs (wave a phase - sin (x + phase * PI)) <= mul_add_up slope ra (wave_error argument (2 * value)).
Proof.
  intros L P A V S. pose proof (wave_close a phase L P) as E. pose proof (wave_error_ge argument (2 * value)) as B.
  eapply Rle_trans; [|apply mul_add_up_ge]. pose proof eta_range. pose proof (Rabs_pos a). rewrite TINY_eq in *.
  unfold WAVE_ERROR, WAVE_REDUCTION_ERROR in *. simpl bpow in *. clear L P. set (size := Rabs a) in *.
  clearbody size. by_signs.
Qed.

Example wave_node_sound_example : Rabs (wave 3 SINE - sin (3 + SINE * PI)) <= mul_add_up 1 0 (wave_error 3 (2 * 1)).
Proof. apply wave_node_sound; auto using Rabs_le, SIN_bound; unfold WAVE_LIMIT; simpl; by_signs. Qed.

(* models src/proxy/sample.rs
   | frame.alpha.mul_add(node(j), frame.beta)
   | mul_add_up(frame.alpha, NODE_ERROR, mul_add_up(gamma(1), range.mag(), TINY))
*)
Theorem variable_node_sound alpha beta size j degree : (j <= degree)%nat -> (0 < degree)%nat -> 0 <= alpha ->
  (forall t, Rabs t <= 1 -> Rabs (alpha * t + beta) <= size) ->
  Rabs (fma alpha (cosine_node j degree) beta - (alpha * cos (INR j / INR degree * PI) + beta))
  <= mul_add_up alpha NODE_ERROR (mul_add_up (gamma 1) size TINY).
Proof.
  intros J D A Range. pose proof (node_error j degree J D) as Node. pose proof eta_range.
  assert (Unit : Rabs (cosine_node j degree) <= 1).
  { apply abs_round_le_generic; [auto with typeclass_instances..|now apply double_integer|apply Rabs_le, COS_bound]. }
  apply Range in Unit. set (node := cosine_node j degree) in *. clearbody node.
  apply (abs_mul_le alpha _ alpha), Rabs_le_inv in Node; [|rewrite Rabs_pos_eq; lra].
  pose proof (Rabs_le_inv _ _ (rnd_error (alpha * node + beta))). pose proof (Rabs_pos (alpha * node + beta)).
  eapply Rle_trans; [|apply mul_add_up_ge]. pose proof (mul_add_up_ge (gamma 1) size TINY) as Own.
  set (own := mul_add_up (gamma 1) size TINY) in *. rewrite gamma_eq, TINY_eq in Own. simpl INR in Own.
  unfold fma. apply Rabs_le. lra.
Qed.

Example variable_node_sound_example :
  Rabs (fma 2 (cosine_node 1 3) 5 - (2 * cos (INR 1 / INR 3 * PI) + 5))
  <= mul_add_up 2 NODE_ERROR (mul_add_up (gamma 1) 7 TINY).
Proof. apply variable_node_sound; try lia; intros; by_signs. Qed.
