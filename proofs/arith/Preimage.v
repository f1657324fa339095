(** The other interval operations of the reductions, up to solving [x * other = result] for x. *)

From Vroots Require Export Iv.

Definition ENTIRE := Iv Above Above.
Definition known lo hi := Iv (Finite (- lo)) (Finite hi).

(* models src/arith/interval.rs
   | Self::new(-radius, radius)
   | Self::point(centre) + Self::within(radius)
   | self + -other
   | let ordered = if factor < 0.0 { swapped(self.0) } else { self.0 };
     Self(lanes_up(ordered * f64x2::splat(factor.abs())))
   | let both = Self(self.0.fast_min(other.0)); (both.lo() <= both.hi()).then_some(both)
   | if !self.contains_zero() {
         Self(lanes_up(f64x2::splat(-1.0) / swapped(self.0)))
     } else if self.lo() == 0.0 && self.hi() > 0.0 {
         Self::known(down(1.0 / self.hi()), f64::INFINITY)
     } else if self.hi() == 0.0 && self.lo() < 0.0 {
         Self::known(f64::NEG_INFINITY, up(1.0 / self.lo()))
     } else { Self::ENTIRE }
   | self * other.recip()
*)
Definition iv_new lo hi := if Rle_dec lo hi then known lo hi else ENTIRE.
Definition point x := iv_new x x.
Definition within radius := iv_new (- radius) radius.
Definition around centre radius := iv_add (point centre) (within radius).
Definition iv_neg a := Iv (hi a) (negated_lo a).
Definition iv_sub a b := iv_add a (iv_neg b).

Definition scaled a factor :=
  let ordered := if Rlt_dec factor 0 then iv_neg a else a in
  let times v := lanes_up (rounded (exact_product v (Finite (Rabs factor)))) in
  Iv (times (negated_lo ordered)) (times (hi ordered)).

Definition lane_le v w :=
  match v, w with Finite x, Finite y => Rle_bool x y | Below, _ | _, Above => true | _, _ => false end.
Definition smaller v w := negated (larger (negated v) (negated w)).

Definition contains_zero a := (lane_le (Finite 0) (negated_lo a) && lane_le (Finite 0) (hi a))%bool.
Definition mag a := larger (negated_lo a) (hi a).
Definition hull a b := Iv (larger (negated_lo a) (negated_lo b)) (larger (hi a) (hi b)).

Definition meet a b :=
  let both := Iv (smaller (negated_lo a) (negated_lo b)) (smaller (hi a) (hi b)) in
  if lane_le (negated (negated_lo both)) (hi both) then Some both else None.

(** -1/v, rounded up. *)
Definition inverse_lane v := lanes_up (rounded (Finite match v with Finite x => -1 / x | _ => 0 end)).

(** With zero inside, a lane is zero if it is not positive. *)
Definition recip a :=
  let is_zero v := lane_le v (Finite 0) in
  if negb (contains_zero a) then Iv (inverse_lane (hi a)) (inverse_lane (negated_lo a))
  else if (is_zero (negated_lo a) && negb (is_zero (hi a)))%bool then Iv (inverse_lane (hi a)) Above
  else if (is_zero (hi a) && negb (is_zero (negated_lo a)))%bool then Iv Above (inverse_lane (negated_lo a))
  else ENTIRE.

Definition iv_div a b := iv_mul a (recip b).

(* models src/arith/preimage.rs
   | if !other.contains_zero() { return x.meet(result / other); }
     if result.contains_zero() { return Some(x); }
   | let side = |part: Iv| if part.mag() > 0.0 { x.meet(result / part) } else { None };
     union(side(Iv::known(other.lo(), 0.0)), side(Iv::known(0.0, other.hi())))
*)
Definition union a b := match a, b with Some a, Some b => Some (hull a b) | None, _ => b | _, None => a end.

Definition solve_factor x other result :=
  let side part := if lane_le (mag part) (Finite 0) then None else meet x (iv_div result part) in
  if negb (contains_zero other) then meet x (iv_div result other)
  else if contains_zero result then Some x
  else union (side (Iv (negated_lo other) (Finite 0))) (side (Iv (Finite 0) (hi other))).

Definition keeps (a : option iv) x := match a with Some a => contains a x | None => False end.

Lemma new_contains lo hi x : double lo -> double hi -> lo <= x <= hi -> contains (iv_new lo hi) x.
Proof. intros. unfold iv_new. destruct Rle_dec; repeat split; simpl; auto with double; lra. Qed.

Lemma point_contains x : double x -> contains (point x) x.
Proof. intros. apply new_contains; easy || lra. Qed.

Lemma within_contains r x : double r -> Rabs x <= r -> contains (within r) x.
Proof. intros. apply new_contains; auto using Rabs_le_inv with double. Qed.

Lemma around_contains c r x : double c -> double r -> Rabs (x - c) <= r -> contains (around c r) x.
Proof.
  intros. replace x with (c + (x - c)) by ring.
  apply iv_add_contains; [now apply point_contains|now apply within_contains].
Qed.

Lemma neg_contains a x : contains a x -> contains (iv_neg a) (- x).
Proof. intros []. split; [now rewrite Ropp_involutive|easy]. Qed.

Lemma sub_contains a b x y : contains a x -> contains b y -> contains (iv_sub a b) (x - y).
Proof. intros. now apply iv_add_contains, neg_contains. Qed.

Lemma rounded_up_bounds v y : at_most y v -> bounds (lanes_up (rounded v)) y.
Proof. auto using lanes_up_bounds, rounded_double, nearly_rounded. Qed.

Lemma scaled_contains a x factor : contains a x -> contains (scaled a factor) (factor * x).
Proof.
  assert (Lane : forall v y, bounds v y -> at_most (Rabs factor * y) (exact_product v (Finite (Rabs factor)))).
  { intros v y [_ B]. pose proof (Rabs_pos factor). destruct v; simpl in *; [easy|nra|].
    unfold signed. repeat destruct Rlt_dec; simpl; [easy|lra|]. replace (Rabs factor) with 0; lra. }
  intros [L H]. apply Lane in L, H. unfold scaled. destruct Rlt_dec; split; apply rounded_up_bounds; cbn [iv_neg negated_lo hi].
  - now replace (- (factor * x)) with (Rabs factor * x) by (rewrite Rabs_left; lra).
  - now replace (factor * x) with (Rabs factor * - x) by (rewrite Rabs_left; lra).
  - now replace (- (factor * x)) with (Rabs factor * - x) by (rewrite Rabs_pos_eq; lra).
  - now replace (factor * x) with (Rabs factor * x) by (rewrite Rabs_pos_eq; lra).
Qed.

(** Cases on every comparison of lanes. *)
Ltac by_lanes := simpl in *; repeat (match goal with
  | |- context [Rle_bool ?x ?y] => destruct (Rle_bool_spec x y)
  | _ : context [Rle_bool ?x ?y] |- _ => destruct (Rle_bool_spec x y)
  end; simpl in * ); try easy; try lra.

Lemma zero_contained a : contains a 0 -> contains_zero a = true.
Proof. destruct a as [[] []]; intros [[_ L] [_ H]]; unfold contains_zero; by_lanes. Qed.

Lemma larger_bounds v w y : is_double v -> is_double w -> at_most y v \/ at_most y w -> bounds (larger v w) y.
Proof.
  split; [now apply larger_double|]. destruct v, w; simpl in *; unfold Rmax; try destruct Rle_dec; tauto || lra.
Qed.

Definition is_iv a := is_double (negated_lo a) /\ is_double (hi a).

Lemma hull_contains a b x : is_iv a -> is_iv b -> contains a x \/ contains b x -> contains (hull a b) x.
Proof. intros [] [] In. split; apply larger_bounds; auto; destruct In as [[[] []]|[[] []]]; auto. Qed.

Lemma contains_is_iv a x : contains a x -> is_iv a.
Proof. now intros [[] []]. Qed.

Lemma mag_bounds a x size : contains a x -> mag a = Finite size -> Rabs x <= size.
Proof.
  destruct a as [[] []]; intros [[_ L] [_ H]] [=<-]; try easy. simpl in *. unfold Rmax. destruct Rle_dec; by_signs.
Qed.

Lemma smaller_double v w : is_double v -> is_double w -> is_double (smaller v w).
Proof. unfold smaller. auto using negated_double, larger_double. Qed.

Lemma smaller_bounds v w y : bounds v y -> bounds w y -> bounds (smaller v w) y.
Proof.
  intros [] []. split; [now apply smaller_double|]. destruct v, w; simpl in *; unfold Rmax; try destruct Rle_dec; tauto || lra.
Qed.

Lemma meet_keeps a b x : contains a x -> contains b x -> keeps (meet a b) x.
Proof.
  intros [La Ha] [Lb Hb]. pose proof (smaller_bounds _ _ _ La Lb) as L. pose proof (smaller_bounds _ _ _ Ha Hb) as H.
  unfold meet. cbn [negated_lo hi]. destruct lane_le eqn:E; [now split|].
  destruct L as [_ L], H as [_ H]. clear - L H E.
  destruct (smaller (hi a) _), (smaller (negated_lo a) _); by_lanes.
Qed.

Lemma meet_is_iv a b both : is_iv a -> is_iv b -> meet a b = Some both -> is_iv both.
Proof. intros [] []. unfold meet. destruct lane_le; intros [=<-]. split; now apply smaller_double. Qed.

Lemma inverse_lane_bounds v x : at_most x v -> 0 < x \/ lane_le (Finite 0) v = false -> bounds (inverse_lane v) (- / x).
Proof.
  intros H S. apply rounded_up_bounds. destruct v as [|v|]; [easy| |]; simpl in *.
  - assert (0 < x \/ v < 0) as [P|N] by (destruct S; [auto|right; by_lanes]).
    + pose proof (Rinv_le_contravar x v P H). lra.
    + pose proof (Rinv_le_contravar (- v) (- x) ltac:(lra) ltac:(lra)) as I. rewrite !Rinv_opp in I. lra.
  - destruct S as [P%Rinv_0_lt_compat|]; [lra|easy].
Qed.

Theorem recip_contains a x : contains a x -> x <> 0 -> contains (recip a) (/ x).
Proof.
  intros [[_ L] [_ H]] N. pose proof (inverse_lane_bounds _ _ H) as Lower. pose proof (inverse_lane_bounds _ _ L) as Upper.
  rewrite Rinv_opp, Ropp_involutive in Upper. unfold recip, contains_zero. destruct a as [l h]. cbn [negated_lo hi] in *.
  assert (Negative : forall v y, at_most y v -> lane_le (Finite 0) v = false -> y < 0) by (clear; intros [] y ? ?; by_lanes).
  assert (Zero : forall v y, at_most y v -> lane_le v (Finite 0) = true -> y <= 0) by (clear; intros [] y ? ?; by_lanes).
  pose proof (Negative _ _ L). pose proof (Negative _ _ H). pose proof (Zero _ _ L). pose proof (Zero _ _ H). clear Negative Zero.
  destruct (lane_le (Finite 0) l), (lane_le (Finite 0) h), (lane_le l (Finite 0)), (lane_le h (Finite 0));
    repeat match goal with E : ?b = ?b -> _ |- _ => specialize (E eq_refl) end;
    split; first [apply Lower|apply Upper|now split]; auto; left; lra.
Qed.

Example recip_contains_example : contains (recip (Iv (Finite 1) Above)) (/ 3).
Proof. apply recip_contains; [apply contains_example|lra]. Qed.

Lemma quotient_keeps x other result a b : contains x a -> contains other b -> contains result (a * b) -> b <> 0 ->
  keeps (meet x (iv_div result other)) a.
Proof.
  intros X O R N. apply meet_keeps; [easy|]. replace a with (a * b * / b) by now field.
  now apply iv_mul_contains, recip_contains.
Qed.

Theorem factor_keeps x other result a b :
  contains x a -> contains other b -> contains result (a * b) -> keeps (solve_factor x other result) a.
Proof.
  intros X O R. unfold solve_factor. destruct (contains_zero other) eqn:Zo; cbn [negb].
  2: { apply (quotient_keeps _ _ _ a b); auto. intros ->. now rewrite zero_contained in Zo. }
  destruct (contains_zero result) eqn:Zr; [easy|].
  assert (N : b <> 0) by (intros ->; rewrite Rmult_0_r in R; now rewrite zero_contained in Zr).
  set (side part := if lane_le (mag part) (Finite 0) then None else meet x (iv_div result part)).
  change (keeps (union (side (Iv (negated_lo other) (Finite 0))) (side (Iv (Finite 0) (hi other)))) a).
  assert (Kept : forall part, contains part b -> keeps (side part) a).
  { intros part P. unfold side. destruct lane_le eqn:E; [|now apply (quotient_keeps _ _ _ a b)].
    destruct (mag part) as [|size|] eqn:M; [destruct part as [[] []], P as [[] []]; easy| |easy].
    pose proof (mag_bounds _ _ _ P M). clear - N E H. by_lanes. by_signs. }
  assert (Formed : forall part y, side part = Some y -> is_iv y).
  { intros part y. unfold side. destruct (lane_le (mag part) (Finite 0)); [discriminate|].
    apply meet_is_iv; [exact (contains_is_iv _ _ X)|split; apply rounded_double]. }
  assert (keeps (side (Iv (negated_lo other) (Finite 0))) a \/ keeps (side (Iv (Finite 0) (hi other))) a) as Either.
  { destruct O, (Rle_or_lt b 0); [left|right]; apply Kept; split; try easy; split; simpl; auto with double; lra. }
  clear Kept. clearbody side.
  destruct (side (Iv (negated_lo other) _)) eqn:A, (side (Iv (Finite 0) _)) eqn:B; cbn [keeps union] in *; try tauto.
  apply hull_contains; eauto.
Qed.

Example factor_keeps_example : keeps (solve_factor ENTIRE (Iv (Finite 1) Above) (point 6)) 2.
Proof.
  apply (factor_keeps _ _ _ 2 3); [easy|apply contains_example|].
  replace (2 * 3) with 6 by lra. auto using point_contains with double.
Qed.
