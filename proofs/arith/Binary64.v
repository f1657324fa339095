(** The model of f64: Flocq's binary64 with gradual underflow, rounded to nearest, ties to even.
    Exponents have no upper limit, so it describes the runs in which nothing overflows. *)

From Flocq Require Import Relative Plus_error Mult_error.
From Vroots Require Export Sums Constants.

Notation binary64 := (FLT_exp (-1074) 53).
Definition double := generic_format radix2 binary64.
Definition rnd := round radix2 binary64 ZnearestE.

(** The unit roundoff, as a literal so that [lra] can compute with it. *)
Notation u := (/ 9007199254740992).
(** The largest error of an underflow. *)
Definition eta := power_of_two (-1075).

Global Instance precision_positive : Prec_gt_0 53. Proof. easy. Qed.

Lemma UNIT_eq : UNIT = u. Proof. reflexivity. Qed.
Lemma STEP_eq : STEP = 2 * u. Proof. unfold STEP. simpl. lra. Qed.

Lemma TINY_eq : TINY = 9007199254740992 * eta.
Proof. exact (bpow_plus radix2 53 (-1075)). Qed.

Lemma eta_range : 0 < eta <= u * u * u.
Proof.
  split; [apply bpow_gt_0|]. change u with (power_of_two (-53)). rewrite <- !bpow_plus.
  now apply bpow_le.
Qed.

Lemma rnd_double x : double (rnd x).
Proof. apply generic_format_round; auto with typeclass_instances. Qed.

Lemma rnd_exact x : double x -> rnd x = x.
Proof. apply round_generic; auto with typeclass_instances. Qed.

Lemma rnd_le x y : x <= y -> rnd x <= rnd y.
Proof. apply round_le; auto with typeclass_instances. Qed.

Lemma rnd_ge x y : double x -> x <= y -> x <= rnd y.
Proof. intros D H. rewrite <- (rnd_exact x D). now apply rnd_le. Qed.

Lemma rnd_opp x : rnd (- x) = - rnd x.
Proof. apply round_NE_opp. Qed.

Lemma double_0 : double 0. Proof. apply generic_format_0. Qed.
Lemma double_opp x : double x -> double (- x). Proof. apply generic_format_opp. Qed.
Lemma double_abs x : double x -> double (Rabs x). Proof. apply generic_format_abs. Qed.
Lemma rnd_0 : rnd 0 = 0. Proof. apply rnd_exact, double_0. Qed.
Lemma rnd_nonneg x : 0 <= x -> 0 <= rnd x. Proof. apply rnd_ge, double_0. Qed.

Lemma double_scaled m e :
  (Z.abs m < 9007199254740992)%Z -> (-1074 <= e)%Z -> double (IZR m * power_of_two e).
Proof. intros. apply generic_format_FLT. now exists (Float radix2 m e). Qed.

Lemma double_integer m : (Z.abs m < 9007199254740992)%Z -> double (IZR m).
Proof. intros. rewrite <- (Rmult_1_r (IZR m)). now apply (double_scaled m 0). Qed.

Lemma double_power e : (-1074 <= e)%Z -> double (power_of_two e).
Proof. intros. rewrite <- Rmult_1_l. now apply double_scaled. Qed.

Lemma double_half : double (1 / 2).
Proof. now apply (double_scaled 1 (-1)). Qed.

Lemma double_twice x : double x -> double (2 * x).
Proof. intros. rewrite Rmult_comm. now apply (mult_bpow_pos_exact_FLT radix2 _ _ x 1). Qed.

(** Scaling is exact while the result is normal. *)
Lemma double_times_power x least e :
  double x -> power_of_two least <= Rabs x -> (-1022 <= least + e)%Z -> double (x * power_of_two e).
Proof.
  intros D H E. apply mult_bpow_exact_FLT; [easy|].
  assert (least + 1 <= mag radix2 x)%Z; [|lia].
  apply mag_ge_bpow. now replace (least + 1 - 1)%Z with least by lia.
Qed.

Create HintDb double.
Global Hint Resolve rnd_double double_0 double_opp double_abs double_half double_twice : double.
Global Hint Extern 1 (double (IZR _)) => apply double_integer; reflexivity : double.

Lemma half_eta : / 2 * power_of_two (-1074) = eta.
Proof. exact (eq_sym (bpow_plus radix2 (-1) (-1074))). Qed.

Lemma rnd_error x : Rabs (rnd x - x) <= u * Rabs x + eta.
Proof.
  destruct (error_N_FLT radix2 (-1074) 53 eq_refl (fun n => negb (Z.even n)) x)
    as (d & e & Hd & He & _ & E).
  fold (rnd x) in E. rewrite half_eta in He. simpl in Hd.
  replace (rnd x - x) with (d * x + e) by lra. apply abs_add_le; [apply abs_mul_le|]; lra.
Qed.

Lemma ulp_cases x :
  ulp radix2 binary64 x <= 2 * u * Rabs x \/ ulp radix2 binary64 x = 2 * eta.
Proof.
  destruct (Rle_or_lt TINY (Rabs x)) as [H|H]; [left|right].
  - apply (ulp_FLT_le radix2 (-1074) 53) in H. simpl in H. lra.
  - rewrite ulp_FLT_small, <- half_eta; [field|easy|].
    apply Rlt_trans with (1 := H). now apply bpow_lt.
Qed.

Lemma rnd_error_by_result x : Rabs (rnd x - x) <= u * Rabs (rnd x) + eta.
Proof.
  assert (Rabs (rnd x - x) <= / 2 * ulp radix2 binary64 (rnd x))
    by (apply error_le_half_ulp_round; auto with typeclass_instances).
  pose proof eta_range. pose proof (Rabs_pos (rnd x)). destruct (ulp_cases (rnd x)); lra.
Qed.

(** A sum of doubles never underflows. *)
Lemma add_error_by_result x y :
  double x -> double y -> Rabs (rnd (x + y) - (x + y)) <= u * Rabs (rnd (x + y)).
Proof.
  intros X Y.
  destruct (FLT_plus_error_N_round_ex radix2 (-1074) 53 (fun n => negb (Z.even n)) x y X Y)
    as (d & Hd & E).
  fold (rnd (x + y)) in E. unfold u_ro in Hd. simpl in Hd.
  rewrite Rabs_minus_sym. replace (x + y - rnd (x + y)) with (d * rnd (x + y)) by lra.
  apply abs_mul_le; lra.
Qed.

Lemma add_error x y : double x -> double y -> Rabs (rnd (x + y) - (x + y)) <= u * Rabs (x + y).
Proof.
  intros X Y.
  destruct (FLT_plus_error_N_ex radix2 (-1074) 53 (fun n => negb (Z.even n)) x y X Y)
    as (d & Hd & E).
  fold (rnd (x + y)) in E. pose proof (u_rod1pu_ro_le_u_ro radix2 53) as U.
  unfold u_ro at 3 in U. simpl (bpow _ _) in U.
  replace (rnd (x + y) - (x + y)) with (d * (x + y)) by lra. apply abs_mul_le; lra.
Qed.

Lemma add_error_double x y : double x -> double y -> double (rnd (x + y) - (x + y)).
Proof. apply plus_error; auto with typeclass_instances. Qed.

Lemma add_zero x y : double x -> double y -> rnd (x + y) = 0 -> x + y = 0.
Proof.
  intros X Y Z. pose proof (add_error_by_result x y X Y) as H. rewrite Z in H. by_signs.
Qed.

(** What rounding a non-negative number can lose. *)
Lemma rnd_loss x : 0 <= x -> 0 <= rnd x /\ x <= (1 + u) * rnd x + eta.
Proof.
  intros H. apply rnd_nonneg in H. pose proof (rnd_error_by_result x) as E.
  rewrite (Rabs_pos_eq _ H) in E. apply Rabs_le_inv in E. lra.
Qed.

Lemma add_loss x y : double x -> double y -> 0 <= x + y ->
  0 <= rnd (x + y) /\ x + y <= (1 + u) * rnd (x + y).
Proof.
  intros X Y H. apply rnd_nonneg in H. pose proof (add_error_by_result x y X Y) as E.
  rewrite (Rabs_pos_eq _ H) in E. apply Rabs_le_inv in E. lra.
Qed.

(** f64::mul_add. *)
Definition fma a b c := rnd (a * b + c).
