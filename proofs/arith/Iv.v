(** Sums and products of intervals. Unlike the other models, this one has overflow and infinite
    bounds, because [Iv] computes with them. *)

From Flocq Require Import Plus_error.
From Vroots Require Export Round.

Inductive lane := Below | Finite (x : R) | Above.

(** f64::MAX. *)
Definition MAX := 9007199254740991 * power_of_two 971.

Definition rounded v :=
  match v with
  | Finite x => if Rlt_dec MAX (rnd x) then Above else if Rlt_dec (rnd x) (- MAX) then Below else Finite (rnd x)
  | _ => v
  end.

Definition negated v := match v with Below => Above | Finite x => Finite (- x) | Above => Below end.

Definition larger v w :=
  match v, w with
  | Finite x, Finite y => Finite (Rmax x y)
  | Above, _ | _, Below => v
  | _, _ => w
  end.

(** No operand is [Below], so there is no NaN. *)
Definition exact_sum v w := match v, w with Finite x, Finite y => Finite (x + y) | _, _ => Above end.

Definition signed x v := if Rlt_dec 0 x then v else if Rlt_dec x 0 then negated v else Finite 0.

(** With [zero_for_nan]: zero times infinity is zero. *)
Definition exact_product v w :=
  match v, w with
  | Finite x, Finite y => Finite (x * y)
  | Finite x, infinite | infinite, Finite x => signed x infinite
  | Above, _ => w
  | Below, _ => negated w
  end.

(* models src/arith/interval.rs
   | let v = v.fast_max(f64x2::splat(f64::MIN)); v.abs().mul_add(f64x2::splat(STEP), v)
   | sums_up(v) + f64x2::splat(TINY)
   | Self(sums_up(self.0 + other.0))
   | let like_ends = zero_for_nan(self.0 * other.0);
     let unlike_ends_negated = zero_for_nan(self.0 * swapped(other.0));
     let [h0, h1] = like_ends.fast_max(-unlike_ends_negated).to_array();
     let [l0, l1] = (-like_ends).fast_max(unlike_ends_negated).to_array();
     Self(lanes_up(f64x2::new([l0, h0]).fast_max(f64x2::new([l1, h1]))))
*)
Definition sums_up v :=
  match larger v (Finite (- MAX)) with Finite x => rounded (Finite (Rabs x * STEP + x)) | w => w end.
Definition lanes_up v := rounded (exact_sum (sums_up v) (Finite TINY)).

Record iv := Iv { negated_lo : lane; hi : lane }.

Definition iv_add a b :=
  Iv (sums_up (rounded (exact_sum (negated_lo a) (negated_lo b)))) (sums_up (rounded (exact_sum (hi a) (hi b)))).

Definition iv_mul a b :=
  let like0 := rounded (exact_product (negated_lo a) (negated_lo b)) in
  let like1 := rounded (exact_product (hi a) (hi b)) in
  let unlike0 := rounded (exact_product (negated_lo a) (hi b)) in
  let unlike1 := rounded (exact_product (hi a) (negated_lo b)) in
  Iv (lanes_up (larger (larger (negated like0) unlike0) (larger (negated like1) unlike1)))
     (lanes_up (larger (larger like0 (negated unlike0)) (larger like1 (negated unlike1)))).

Definition at_most y v := match v with Below => False | Finite x => y <= x | Above => True end.
Definition is_double v := match v with Finite x => double x | _ => True end.
Definition bounds v y := is_double v /\ at_most y v.
Definition contains a x := bounds (negated_lo a) (- x) /\ bounds (hi a) x.

Lemma MAX_double : double MAX. Proof. now apply double_scaled. Qed.

Lemma MAX_positive : 0 < MAX.
Proof. unfold MAX. pose proof (bpow_gt_0 radix2 971). lra. Qed.

Lemma rounded_double v : is_double (rounded v).
Proof. destruct v; simpl; repeat destruct Rlt_dec; simpl; auto with double. Qed.

Lemma negated_double v : is_double v -> is_double (negated v).
Proof. destruct v; simpl; auto with double. Qed.

Lemma larger_double v w : is_double v -> is_double w -> is_double (larger v w).
Proof. destruct v, w; simpl; auto. intros. now apply Rmax_case. Qed.

Lemma rounded_negated v : negated (rounded v) = rounded (negated v).
Proof.
  pose proof MAX_positive. destruct v; simpl; auto. rewrite rnd_opp. repeat destruct Rlt_dec; simpl; auto; lra.
Qed.

(** The lane as [sums_up] sees it, raised to -MAX. *)
Definition raised v := larger v (Finite (- MAX)).

Lemma raised_rounded z : rounded (Finite z) = Above \/ raised (rounded (Finite z)) = Finite (Rmax (rnd z) (- MAX)).
Proof.
  simpl. repeat destruct Rlt_dec; auto. right. simpl. now rewrite Rmax_right by lra.
Qed.

Lemma step_ge x : x <= Rabs x * STEP + x.
Proof. rewrite STEP_eq. pose proof (Rabs_pos x). lra. Qed.

Lemma sums_up_cases v x : raised v = Finite x ->
  - MAX <= fma (Rabs x) STEP x /\ (sums_up v = Above \/ sums_up v = Finite (fma (Rabs x) STEP x)).
Proof.
  intros E. assert (L : - MAX <= x) by (destruct v; inversion E; [lra|apply Rmax_r]).
  unfold sums_up. fold (raised v). rewrite E. pose proof (step_ge x).
  assert (- MAX <= fma (Rabs x) STEP x) by (apply rnd_ge; [apply double_opp, MAX_double|lra]).
  split; [easy|]. unfold fma in *. simpl. repeat destruct Rlt_dec; auto. lra.
Qed.

(** A small sum is exact, so a sum needs no [TINY]. *)
Lemma sum_stepped a b : double a -> double b -> a + b <= fma (Rabs (rnd (a + b))) STEP (rnd (a + b)).
Proof.
  intros A B. destruct (Rle_or_lt TINY (Rabs (a + b))) as [Large|Small].
  - apply (abs_round_ge_generic radix2 binary64 ZnearestE) in Large; [|now apply double_power].
    apply (ulp_FLT_le radix2 (-1074) 53) in Large. apply Rle_trans with (1 := le_succ_rnd _).
    apply rnd_ge; [apply generic_format_succ, rnd_double; auto with typeclass_instances|].
    eapply Rle_trans; [apply succ_le_plus_ulp; auto with typeclass_instances|].
    rewrite Rplus_comm. now apply Rplus_le_compat_r.
  - assert (D : double (a + b)).
    { apply FLT_format_plus_small; try easy. apply Rlt_le, Rlt_trans with (1 := Small). now apply bpow_lt. }
    rewrite (rnd_exact _ D). apply rnd_ge, step_ge. easy.
Qed.

Lemma sum_lane v w x y : bounds v x -> bounds w y -> bounds (sums_up (rounded (exact_sum v w))) (x + y).
Proof.
  intros [A X] [B Y]. destruct v as [|a|], w as [|b|]; try easy. cbn [exact_sum]. simpl in A, B, X, Y.
  destruct (raised_rounded (a + b)) as [->|E]; [easy|].
  apply sums_up_cases in E as [L [-> | ->]]; [easy|]. split; [apply rnd_double|]. simpl.
  destruct (Rle_or_lt (- MAX) (rnd (a + b))) as [In|Out].
  - rewrite Rmax_left by easy. pose proof (sum_stepped a b A B). lra.
  - apply Rle_trans with (2 := L), Rnot_lt_le. intros C.
    assert (- MAX <= rnd (a + b)) by (apply rnd_ge; [apply double_opp, MAX_double|lra]). lra.
Qed.

Theorem iv_add_contains a b x y : contains a x -> contains b y -> contains (iv_add a b) (x + y).
Proof. intros [] []. split; [rewrite Ropp_plus_distr|]; now apply sum_lane. Qed.

Lemma contains_example : contains (Iv (Finite 1) Above) 3.
Proof. repeat split; simpl; auto with double. lra. Qed.

Example iv_add_contains_example : contains (iv_add (Iv (Finite 1) Above) (Iv (Finite 1) Above)) (3 + 3).
Proof. apply iv_add_contains; apply contains_example. Qed.

(** [v] is at least [y] rounded, once raised. *)
Definition nearly v y := at_most (rnd y) (raised v).

Lemma nearly_rounded v y : at_most y v -> nearly (rounded v) y.
Proof.
  destruct v as [|z|]; try easy. intros H. unfold nearly.
  destruct (raised_rounded z) as [-> | ->]; [easy|]. eapply Rle_trans; [apply rnd_le, H|apply Rmax_l].
Qed.

Lemma nearly_larger v w y : nearly v y \/ nearly w y -> nearly (larger v w) y.
Proof. unfold nearly. destruct v, w; simpl; unfold Rmax; repeat destruct Rle_dec; try tauto; lra. Qed.

Lemma lanes_up_bounds v y : is_double v -> nearly v y -> bounds (lanes_up v) y.
Proof.
  intros D N. split; [apply rounded_double|]. unfold nearly in N.
  assert (Dx : is_double (raised v)) by (apply larger_double, double_opp, MAX_double; easy).
  unfold lanes_up. destruct (raised v) as [|x|] eqn:E; [easy| |now destruct v].
  apply sums_up_cases in E as [L [-> | ->]]; [easy|]. simpl in N, Dx |- *. fold (up x).
  assert (- MAX <= up x).
  { apply rnd_ge; [apply double_opp, MAX_double|]. rewrite TINY_eq. pose proof eta_range. lra. }
  repeat destruct Rlt_dec; simpl; [easy|lra|].
  apply Rle_trans with (1 := le_succ_rnd y), Rle_trans with (2 := up_succ x Dx).
  apply succ_le; auto with typeclass_instances. apply rnd_double.
Qed.

(** A product is greatest at an end of either factor's interval. *)
Lemma product_at_ends l h x w z : at_most (- x) l -> at_most x h -> at_most z (exact_product (Finite x) w) ->
  at_most z (exact_product h w) \/ at_most z (negated (exact_product l w)).
Proof.
  destruct l as [|l|], h as [|h|], w as [|w|]; try easy; simpl; unfold signed;
    repeat destruct Rlt_dec; simpl; try tauto; try lra; intros;
    try (destruct (Rtotal_order 0 w) as [|[<-|]]); solve [left; nra|right; nra].
Qed.

Lemma product_commutes v w : exact_product v w = exact_product w v.
Proof. destruct v, w; simpl; auto. f_equal. ring. Qed.

Lemma product_negated v w : exact_product v (negated w) = negated (exact_product v w).
Proof. destruct v, w; simpl; unfold signed; repeat destruct Rlt_dec; simpl; auto; try lra; f_equal; ring. Qed.

Lemma negated_twice v : negated (negated v) = v.
Proof. destruct v; simpl; auto. f_equal. ring. Qed.

Lemma product_at_corners l h m k x y : at_most (- x) l -> at_most x h -> at_most (- y) m -> at_most y k ->
  (at_most (x * y) (exact_product l m) \/ at_most (x * y) (negated (exact_product l k))) \/
  (at_most (x * y) (exact_product h k) \/ at_most (x * y) (negated (exact_product h m))).
Proof.
  intros L H M K. destruct (product_at_ends m k y (Finite x) (x * y) M K) as [E|E]; [simpl; lra|..];
    rewrite product_commutes, <- ?product_negated in E; apply (product_at_ends l h x _ _ L H) in E;
    rewrite ?product_negated, ?negated_twice in E; tauto.
Qed.

Theorem iv_mul_contains a b x y : contains a x -> contains b y -> contains (iv_mul a b) (x * y).
Proof.
  intros [[_ L] [_ H]] [[_ M] [_ K]].
  assert (K' : at_most (- - y) (hi b)) by now rewrite Ropp_involutive.
  pose proof (product_at_corners _ _ _ _ _ _ L H M K) as Upper.
  pose proof (product_at_corners _ _ _ _ _ _ L H K' M) as Lower. rewrite <- Ropp_mult_distr_r in Lower.
  unfold iv_mul. rewrite !rounded_negated.
  split; (apply lanes_up_bounds; [auto using larger_double, rounded_double|]).
  - destruct Lower as [[]|[]]; auto 7 using nearly_larger, nearly_rounded.
  - destruct Upper as [[]|[]]; auto 7 using nearly_larger, nearly_rounded.
Qed.

Example iv_mul_contains_example : contains (iv_mul (Iv (Finite 1) Above) (Iv (Finite 1) Above)) (3 * 3).
Proof. apply iv_mul_contains; apply contains_example. Qed.
