(** Outward rounding without a rounding mode, and the error-free sum. *)

From Flocq Require Import Pff2Flocq.
From Vroots Require Export Binary64.

(* models src/arith/round.rs
   | x.abs().mul_add(STEP, x) + TINY
   | -up(-x)
   | up(a + b)
   | up(a * b)
   | up(a.mul_add(b, c))
   | roundings as f64 * STEP
   | add_up(mul_add_up(computed, gamma(terms), computed), TINY)
   | let sum = a + b; let b_part = sum - a; (sum, (a - (sum - b_part)) + (b - b_part))
   | if error >= 0.0 { sum } else { sum.next_down() }
   | -floor_of_sum(-a, -b)
*)
Definition up x := rnd (fma (Rabs x) STEP x + TINY).
Definition down x := - up (- x).
Definition add_up a b := up (rnd (a + b)).
Definition mul_up a b := up (rnd (a * b)).
Definition mul_add_up a b c := up (fma a b c).
Definition gamma (roundings : nat) := INR roundings * STEP.
Definition sum_bound computed terms := add_up (mul_add_up computed (gamma terms) computed) TINY.

Definition two_sum a b :=
  let sum := rnd (a + b) in
  let b_part := rnd (sum - a) in
  (sum, rnd (rnd (a - rnd (sum - b_part)) + rnd (b - b_part))).

Definition floor_of_sum a b :=
  let (sum, error) := two_sum a b in
  if Rle_dec 0 error then sum else pred radix2 binary64 sum.
Definition ceiling_of_sum a b := - floor_of_sum (- a) (- b).

Lemma up_double x : double (up x). Proof. apply rnd_double. Qed.
Global Hint Resolve up_double : double.

Lemma up_succ x : double x -> succ radix2 binary64 x <= up x.
Proof.
  intros D. assert (S : double (succ radix2 binary64 x))
    by (apply generic_format_succ; auto with typeclass_instances).
  assert (G : succ radix2 binary64 x <= x + ulp radix2 binary64 x)
    by (apply succ_le_plus_ulp; auto with typeclass_instances).
  apply rnd_ge; [easy|]. unfold fma. rewrite STEP_eq, TINY_eq.
  pose proof eta_range. pose proof (Rabs_pos x). destruct (ulp_cases x).
  - assert (succ radix2 binary64 x <= rnd (Rabs x * (2 * u) + x)) by (apply rnd_ge; [easy|lra]). lra.
  - assert (x <= rnd (Rabs x * (2 * u) + x)) by (apply rnd_ge; [easy|lra]). lra.
Qed.

Lemma le_succ_rnd y : y <= succ radix2 binary64 (rnd y).
Proof. apply succ_round_ge_id; auto with typeclass_instances. Qed.

Lemma up_ge y : y <= up (rnd y).
Proof. eapply Rle_trans; [apply le_succ_rnd|apply up_succ, rnd_double]. Qed.

(** [down x] and [up x] enclose every real that rounds to x. *)
Theorem up_down_enclose x y : rnd y = x -> down x <= y <= up x.
Proof.
  intros <-. split; [|apply up_ge]. unfold down. rewrite <- rnd_opp. pose proof (up_ge (- y)). lra.
Qed.

Example up_down_enclose_example : down (rnd (1 / 10)) <= 1 / 10 <= up (rnd (1 / 10)).
Proof. now apply up_down_enclose. Qed.

Lemma add_up_ge a b : a + b <= add_up a b. Proof. apply up_ge. Qed.
Lemma mul_up_ge a b : a * b <= mul_up a b. Proof. apply up_ge. Qed.
Lemma mul_add_up_ge a b c : a * b + c <= mul_add_up a b c. Proof. apply up_ge. Qed.

Lemma sum_bound_ge c n : c * (1 + gamma n) + TINY <= sum_bound c n.
Proof.
  eapply Rle_trans; [|apply add_up_ge]. pose proof (mul_add_up_ge c (gamma n) c). lra.
Qed.

(** A count of at most 2^52, which the length of anything in memory is. *)
Definition few (n : nat) := INR n <= 4503599627370496.

Lemma few_le m n : (m <= n)%nat -> few n -> few m.
Proof. unfold few. intros H. apply le_INR in H. lra. Qed.

Lemma gamma_eq n : gamma n = 2 * u * INR n.
Proof. unfold gamma. rewrite STEP_eq. ring. Qed.

Lemma gamma_nonneg n : 0 <= gamma n.
Proof. rewrite gamma_eq. pose proof (pos_INR n). lra. Qed.

(** So the model need not round it. *)
Lemma gamma_double n : few n -> double (gamma n).
Proof.
  unfold few, gamma. rewrite INR_IZR_INZ. intros H. apply le_IZR in H. apply double_scaled; lia.
Qed.

Theorem gamma_bounds n : few n -> (1 + u) ^ n <= 1 + gamma n /\ / (1 - u) ^ n <= 1 + gamma n.
Proof.
  intros F. unfold few in F. rewrite gamma_eq. pose proof (pos_INR n).
  assert (B : 1 - INR n * u <= (1 - u) ^ n).
  { clear. induction n; [simpl; lra|]. rewrite S_INR. simpl. pose proof (pos_INR n). lra. }
  assert (I : / (1 - u) ^ n <= 1 + 2 * u * INR n).
  { apply Rmult_le_reg_r with ((1 - u) ^ n); [lra|]. rewrite Rinv_l by lra. nra. }
  split; [|easy]. apply Rle_trans with (2 := I). rewrite <- pow_inv. apply pow_incr. lra.
Qed.

Example gamma_bounds_example : (1 + u) ^ 3 <= 1 + gamma 3.
Proof. apply gamma_bounds. unfold few. simpl. lra. Qed.

Theorem two_sum_exact a b : double a -> double b -> fst (two_sum a b) + snd (two_sum a b) = a + b.
Proof.
  apply (TwoSum_correct (-1074) 53 (fun n => negb (Z.even n))); try easy.
  intros x. rewrite Z.even_opp, Z.even_add. now destruct (Z.even x).
Qed.

Example two_sum_exact_example : fst (two_sum 1 UNIT) + snd (two_sum 1 UNIT) = 1 + UNIT.
Proof. apply two_sum_exact; [auto with double|now apply double_power]. Qed.

Lemma ceiling_of_sum_double a b : double (ceiling_of_sum a b).
Proof.
  apply double_opp. unfold floor_of_sum, two_sum. destruct Rle_dec; [apply rnd_double|].
  apply generic_format_pred, rnd_double. auto with typeclass_instances.
Qed.

Lemma floor_of_sum_le a b : double a -> double b -> floor_of_sum a b <= a + b.
Proof.
  intros A B. pose proof (two_sum_exact a b A B) as E. unfold floor_of_sum, two_sum in *.
  cbn [fst snd] in E. destruct Rle_dec; [lra|]. apply pred_round_le_id; auto with typeclass_instances.
Qed.

Theorem floor_ceiling_enclose a b :
  double a -> double b -> floor_of_sum a b <= a + b <= ceiling_of_sum a b.
Proof.
  intros A B. split; [now apply floor_of_sum_le|]. unfold ceiling_of_sum.
  pose proof (floor_of_sum_le _ _ (double_opp a A) (double_opp b B)). lra.
Qed.

Example floor_ceiling_enclose_example : floor_of_sum 1 UNIT <= 1 + UNIT <= ceiling_of_sum 1 UNIT.
Proof. apply floor_ceiling_enclose; [auto with double|now apply double_power]. Qed.
