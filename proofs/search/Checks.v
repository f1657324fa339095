(** The exclusion checks and the first reduction never discard a root. *)

From Vroots Require Export Tensor Preimage.

Record proxy := Proxy { extents : list nat; coefficients : tensor; total_mass : R; proxy_error : R }.

Definition axes p := length (extents p).
Definition constant_term p := constant_of (extents p) (coefficients p).
Definition slope p := low_term 1 (extents p) (coefficients p).
Definition bend p := low_term 2 (extents p) (coefficients p).

Definition is_proxy p := Forall (le 1) (extents p) /\ (forall degrees, double (coefficients p degrees)) /\
  tensor_mass (extents p) (coefficients p) <= total_mass p.

(** What [f t = 0] and [|f - p| <= error] leave known of t. *)
Definition is_root p t := in_cube t /\ Rabs (tensor_at (extents p) (coefficients p) t) <= proxy_error p.

(* models src/subdivide/checks.rs
   | up(proxy.total() - known)
   | let constant = proxy.constant().abs(); constant > add_up(mass_without(proxy, constant), proxy.error)
   | let (slope, bend) = (a.abs(), q.abs());
     let depth = if slope >= 4.0 * bend { up(slope - bend) } else {
         up(up(0.125 * slope).mul_add(up(slope / bend), bend))
     };
     let range = Iv::new(-depth, up(slope + bend));
     if q < 0.0 { -range } else { range }
   | let (mut range, mut linear, mut bends) = (Iv::point(constant), Iv::ZERO, Iv::ZERO);
     for (_, a, q) in proxy.low_terms() {
         range = range + parabola_range(a, q);
         linear = linear + Iv::point(a.abs());
         bends = bends + Iv::point(q.abs());
     }
     let nonlinear = mass_without(proxy, down(constant.abs() + linear.lo()));
     let rest = add_up(up(nonlinear - bends.lo()), proxy.error);
   | offset: Iv::around(constant, add_up(nonlinear, proxy.error)), linear: linear.hi(),
   | (range + Iv::within(rest)).contains_zero().then_some(summary)
   | let product = Iv::within(up(summary.linear - a.abs())) - summary.offset;
   | t[axis] = preimage::factor(t[axis], Iv::point(a), product)?;
*)
Definition mass_without p known := up (rnd (total_mass p - known)).

Definition constant_excludes p :=
  Rabs (constant_term p) > add_up (mass_without p (Rabs (constant_term p))) (proxy_error p).

Definition parabola_range a q :=
  let slope := Rabs a in
  let bend := Rabs q in
  let depth := if Rle_dec (rnd (4 * bend)) slope then up (rnd (slope - bend))
               else up (fma (up (rnd (1 / 8 * slope))) (up (rnd (slope / bend))) bend) in
  let range := iv_new (- depth) (up (rnd (slope + bend))) in
  if Rlt_dec q 0 then iv_neg range else range.

(** [low_terms] yields the axes of positive degree, last first. *)
Fixpoint over_axes p n (term : nat -> iv) start :=
  match n with
  | O => start
  | S j => over_axes p j term (if (1 <? nth j (extents p) 1)%nat then iv_add start (term j) else start)
  end.

(** A mass is never below zero, which stands in for a bound that has overflowed. *)
Definition least_mass a := match negated_lo a with Finite x => - x | _ => 0 end.

Definition linear p := over_axes p (axes p) (fun j => point (Rabs (slope p j))) (point 0).
Definition bends p := over_axes p (axes p) (fun j => point (Rabs (bend p j))) (point 0).
Definition nonlinear p := mass_without p (down (rnd (Rabs (constant_term p) + least_mass (linear p)))).
Definition offset p := around (constant_term p) (add_up (nonlinear p) (proxy_error p)).

Definition quadratic_excludes p :=
  let range := over_axes p (axes p) (fun j => parabola_range (slope p j) (bend p j)) (point (constant_term p)) in
  let rest := add_up (up (rnd (nonlinear p - least_mass (bends p)))) (proxy_error p) in
  contains_zero (iv_add range (within rest)) = false.

Definition reduce_by_row p axis side :=
  let others := match hi (linear p) with Finite size => within (up (rnd (size - Rabs (slope p axis)))) | _ => ENTIRE end in
  solve_factor side (point (slope p axis)) (iv_sub others (offset p)).

Theorem constant_check_sound p t : is_proxy p -> is_root p t -> ~ constant_excludes p.
Proof.
  intros (E & _ & M) [C R]. pose proof (without_constant _ (coefficients p) t E C) as B. fold (constant_term p) in B.
  unfold constant_excludes. pose proof (up_ge (total_mass p - Rabs (constant_term p))) as U.
  fold (mass_without p (Rabs (constant_term p))) in U. set (rest := mass_without _ _) in *.
  pose proof (add_up_ge rest (proxy_error p)). set (bound := add_up _ _) in *. clearbody bound rest. by_signs.
Qed.

Lemma parabola_bounds a q t : 0 <= q -> Rabs t <= 1 ->
  a * t + q * T 2 t <= Rabs a + q /\
  (4 * q <= Rabs a -> - (Rabs a - q) <= a * t + q * T 2 t) /\
  (0 < q -> - (1 / 8 * Rabs a * (Rabs a / q) + q) <= a * t + q * T 2 t).
Proof.
  intros Q U. pose proof (abs_bounds (a * t)) as B. rewrite Rabs_mult in B.
  replace (T 2 t) with (2 * (Rabs t * Rabs t) - 1) by (simpl; unfold Rabs; destruct Rcase_abs; ring).
  pose proof (Rabs_pos a) as A. pose proof (Rabs_pos t) as S. revert B U A S. generalize (a * t), (Rabs a), (Rabs t).
  clear a t. intros p a s B U A S. assert (s * s <= 1) by nra. repeat split; [nra|intros Far|intros P].
  - assert (0 <= (1 - s) * (a - 2 * q * (1 + s))) by (apply Rmult_le_pos; nra). lra.
  - assert (0 <= 2 * q * (s - a / q / 4) ^ 2) as Square by (apply Rmult_le_pos, pow2_ge_0; lra).
    replace (2 * q * _) with (2 * q * (s * s) - a * s + 1 / 8 * a * (a / q)) in Square by (field; lra). lra.
Qed.

Lemma parabola_contains a q t : double q -> Rabs t <= 1 -> contains (parabola_range a q) (a * t + q * T 2 t).
Proof.
  intros D U. unfold parabola_range.
  rewrite (rnd_exact (4 * _)) by (replace (4 * Rabs q) with (2 * (2 * Rabs q)) by ring; auto with double).
  set (range := iv_new _ _).
  assert (Upright : forall b, Rabs b = Rabs a -> contains range (b * t + Rabs q * T 2 t)).
  { intros b Same. destruct (parabola_bounds b (Rabs q) t (Rabs_pos q) U) as (Top & Far & Vertex). rewrite Same in *.
    pose proof (up_ge (Rabs a + Rabs q)). pose proof (up_ge (Rabs a - Rabs q)). unfold range.
    destruct Rle_dec as [L|L]; apply new_contains; auto with double; [specialize (Far L); lra|].
    pose proof (Rabs_pos a). assert (P : 0 < Rabs q) by lra. specialize (Vertex P). split; [|lra].
    apply Rle_trans with (2 := Vertex), Ropp_le_contravar. eapply Rle_trans; [|apply up_ge].
    apply Rplus_le_compat_r, Rmult_le_compat; try apply up_ge; [lra|]. apply Rle_mult_inv_pos; lra. }
  destruct Rlt_dec.
  - replace (a * t + _) with (- (- a * t + Rabs q * T 2 t)) by (rewrite Rabs_left; lra).
    apply neg_contains, Upright, Rabs_Ropp.
  - rewrite <- (Rabs_pos_eq q) at 1 by lra. now apply Upright.
Qed.

Lemma over_axes_contains p term f : (forall j, contains (term j) (f j)) ->
  (forall j, slope p j = 0 -> bend p j = 0 -> f j = 0) ->
  forall n start x, contains start x -> contains (over_axes p n term start) (x + sum n f).
Proof.
  intros Term Flat. induction n; intros start x X; cbn [over_axes sum]; [now rewrite Rplus_0_r|].
  replace (x + _) with (x + f n + sum n f) by ring. apply IHn.
  destruct (Nat.ltb_spec 1 (nth n (extents p) 1%nat)) as [|L]; [now apply iv_add_contains|].
  assert (Z : forall d, (1 <= d)%nat -> low_term d (extents p) (coefficients p) n = 0).
  { intros d D. generalize (coefficients p). revert L. clear - D. revert n.
    induction (extents p) as [|e rest IH]; intros [|n] L a; simpl in *; auto. destruct (Nat.ltb_spec d e); [lia|easy]. }
  rewrite Flat, Rplus_0_r; [easy|apply Z; lia..].
Qed.

Lemma constant_double e a : (forall degrees, double (a degrees)) -> double (constant_of e a).
Proof. revert a. induction e; simpl; intros b D; [easy|]. apply IHe. intros. apply D. Qed.

Lemma low_term_double d e a j : (forall degrees, double (a degrees)) -> double (low_term d e a j).
Proof.
  revert a j. induction e as [|n rest IH]; intros a [|j] D; simpl; auto with double.
  - destruct (d <? n)%nat; [apply constant_double; intros; apply D|apply double_0].
  - apply IH. intros. apply D.
Qed.

Lemma least_mass_le a n f : contains a (mass n f) -> least_mass a <= mass n f.
Proof. intros [[_ L] _]. pose proof (mass_nonneg n f). unfold least_mass. destruct negated_lo; simpl in L; lra. Qed.

Section AtRoot.

Variables (p : proxy) (t : nat -> R).
Hypotheses (Proxy : is_proxy p) (Root : is_root p t).

Let linear_part := sum (axes p) (fun j => slope p j * t j).
Let bent_part := sum (axes p) (fun j => bend p j * T 2 (t j)).

Lemma slope_double j : double (slope p j). Proof. apply low_term_double, Proxy. Qed.
Lemma bend_double j : double (bend p j). Proof. apply low_term_double, Proxy. Qed.

Lemma masses_contained : contains (linear p) (mass (axes p) (slope p)) /\ contains (bends p) (mass (axes p) (bend p)).
Proof.
  split; rewrite <- Rplus_0_l; apply over_axes_contains;
    auto using point_contains, slope_double, bend_double with double; intros j A B; rewrite ?A, ?B; apply Rabs_R0.
Qed.

Lemma low_terms_small :
  Rabs (constant_term p + linear_part + bent_part) <= nonlinear p - mass (axes p) (bend p) + proxy_error p.
Proof.
  destruct Proxy as (E & _ & M), Root as [C R%Rabs_le_inv].
  pose proof (Rabs_le_inv _ _ (without_low_terms _ (coefficients p) t E C)) as B.
  fold (constant_term p) (slope p) (bend p) (axes p) in B. fold linear_part bent_part in B.
  pose proof (least_mass_le _ _ _ (proj1 masses_contained)). unfold nonlinear, mass_without.
  pose proof (up_down_enclose _ (Rabs (constant_term p) + least_mass (linear p)) eq_refl).
  set (least := down _) in *. pose proof (up_ge (total_mass p - least)). apply Rabs_le. lra.
Qed.

Theorem quadratic_check_sound : ~ quadratic_excludes p.
Proof.
  unfold quadratic_excludes. rewrite zero_contained; [easy|].
  rewrite <- (Rplus_opp_r (constant_term p + (linear_part + bent_part))). apply iv_add_contains.
  - unfold linear_part, bent_part. rewrite <- sum_add. apply over_axes_contains.
    + intros j. apply parabola_contains; [apply bend_double|apply Root].
    + intros j -> ->. ring.
    + apply point_contains, constant_double, Proxy.
  - apply within_contains; [apply up_double|]. rewrite Rabs_Ropp, <- Rplus_assoc.
    apply Rle_trans with (1 := low_terms_small). eapply Rle_trans; [|apply add_up_ge].
    pose proof (least_mass_le _ _ _ (proj2 masses_contained)). pose proof (up_ge (nonlinear p - least_mass (bends p))). lra.
Qed.

(** The row of the linear system that both reductions solve. *)
Lemma offset_contains : contains (offset p) (- linear_part).
Proof.
  unfold offset. apply around_contains; [apply constant_double, Proxy|exact (up_double _)|].
  eapply Rle_trans; [|apply add_up_ge]. pose proof (Rabs_le_inv _ _ low_terms_small).
  assert (Rabs bent_part <= mass (axes p) (bend p)) as ?%Rabs_le_inv; [|apply Rabs_le; lra].
  apply sum_abs_le. intros. apply abs_mul_unit, chebyshev_bounded, Root.
Qed.

Theorem first_reduction_sound axis side : (axis < axes p)%nat ->
  contains side (t axis) -> keeps (reduce_by_row p axis side) (t axis).
Proof.
  intros A S. apply (factor_keeps _ _ _ _ (slope p axis)); auto using point_contains, slope_double.
  replace (t axis * _) with (- sum (axes p) (except axis (fun j => slope p j * t j)) - - linear_part)
    by (unfold linear_part; rewrite (sum_except _ axis (fun j => slope p j * t j)) by easy; ring).
  apply sub_contains, offset_contains. destruct masses_contained as [[_ [_ H]] _].
  destruct (hi (linear p)) as [|size|]; try easy. apply within_contains; [apply up_double|].
  eapply Rle_trans; [|apply up_ge]. unfold mass in H. rewrite (sum_except _ axis) in H by easy. simpl in H.
  rewrite Rabs_Ropp. apply Rle_trans with (sum (axes p) (except axis (fun j => Rabs (slope p j)))); [|lra].
  apply sum_abs_le. intros j _. unfold except. destruct Nat.eq_dec; [by_signs|apply abs_mul_unit, Root].
Qed.

End AtRoot.

(** 1 + T_1 + T_2, which is zero at -1/2. *)
Definition parabola := Proxy [3%nat] (fun _ => 1) 3 0.

Lemma parabola_is_proxy : is_proxy parabola.
Proof. repeat split; simpl; auto with double. unfold slice. by_signs. Qed.

Lemma parabola_root : is_root parabola (fun _ => -1 / 2).
Proof. split; [intros j|simpl; unfold slice]; by_signs. Qed.

Example constant_check_sound_example : ~ constant_excludes parabola.
Proof. exact (constant_check_sound _ _ parabola_is_proxy parabola_root). Qed.

Example quadratic_check_sound_example : ~ quadratic_excludes parabola.
Proof. exact (quadratic_check_sound _ _ parabola_is_proxy parabola_root). Qed.

Example first_reduction_sound_example : keeps (reduce_by_row parabola 0 (within 1)) (-1 / 2).
Proof.
  apply (first_reduction_sound _ _ parabola_is_proxy parabola_root); [auto|].
  apply within_contains; [auto with double|by_signs].
Qed.
