(** Preconditioned linear systems with an inexact inverse: the second reduction, interval Newton and
    Krawczyk's operator keep every solution. *)

From Vroots Require Export MidpointDot Checks.

Definition matrix := nat -> nat -> R.

Section System.

(** [inverse] is any matrix at all. *)
Variables (n : nat) (middle radius inverse : matrix).

(* models src/linear/mod.rs
   | self.spread[row * self.n + column] = mul_add_up(gamma(self.n), middle.abs(), radius);
   | products[j] = r.mul_add(middle[j], products[j]); bounds[j] = r.abs().mul_add(spread[j], bounds[j]);
   | products[i] = up((1.0 - products[i]).abs());
   | bounds[j] = sum_bound(bounds[j] + products[j].abs(), n + 1);
   | terms.fold(Iv::ZERO, |sum, (&r, b)| sum - b.scaled(r))
   | sum_bound(
         terms.fold(0.0, |sum, (j, (g, d))| if j == skipped { sum } else { g.mul_add(d.mag(), sum) }),
         self.n,
     )
   | let diagonal = Iv::around(1.0, self.residue[i * self.n + i]);
     d[i] = preimage::factor(d[i], diagonal, step[i] + Iv::within(self.coupling(i, d, i)))?;
*)
Definition spread k j := mul_add_up (gamma n) (Rabs (middle k j)) (radius k j).

Definition residue i j :=
  let product := accumulated n (inverse i) (fun k => middle k j) in
  let bound := accumulated n (fun k => Rabs (inverse i k)) (fun k => spread k j) in
  let gap := if Nat.eq_dec j i then up (Rabs (rnd (1 - product))) else product in
  sum_bound (rnd (bound + Rabs gap)) (n + 1).

Fixpoint newton_step (b : nat -> iv) i k :=
  match k with
  | O => point 0
  | S k => if Req_EM_T (inverse i k) 0 then newton_step b i k else iv_sub (newton_step b i k) (scaled (b k) (inverse i k))
  end.

Definition is_bounded a := match mag a with Finite _ => true | _ => false end.
Definition size a := match mag a with Finite s => s | _ => 0 end.

(** An unbounded side makes the sum infinite or NaN, and so the interval the whole line. *)
Definition coupling i (d : nat -> iv) skipped :=
  if forallb (fun j => (j =? skipped)%nat || is_bounded (d j))%bool (seq 0 n)
  then within (sum_bound (accumulated n (residue i) (except skipped (fun j => size (d j)))) n)
  else ENTIRE.

(** The first [rows] rows of one Gauss-Seidel sweep. *)
Fixpoint sweep b d rows :=
  match rows with
  | O => Some d
  | S i =>
    match sweep b d i with
    | None => None
    | Some d =>
      option_map (fun side j => if Nat.eq_dec j i then side else d j)
        (solve_factor (d i) (around 1 (residue i i)) (iv_add (newton_step b i n) (coupling i d i)))
    end
  end.

(* models src/certify/krawczyk.rs
   | self.step[i] + linear.remainder(i, &self.reach)
*)
Definition krawczyk b d i := iv_add (newton_step b i n) (coupling i d n).

(* models src/linear/polytope.rs
   | middle = w.mul_add(self.middle[i * n + j], middle);
     spread = w.abs().mul_add(self.spread[i * n + j], spread);
   | Iv::around(middle, sum_bound(spread, n))
   | let constant = w.iter().zip(b).fold(Iv::ZERO, |sum, (&w, &b)| sum + Iv::point(w) * b);
     let rest = (0..n).filter(|&j| j != axis).fold(constant, |sum, j| sum + coefficient(j) * d[j]);
     preimage::factor(d[axis], coefficient(axis), -rest)
*)
Definition combined w j :=
  around (accumulated n w (fun k => middle k j)) (sum_bound (accumulated n (fun k => Rabs (w k)) (fun k => spread k j)) n).

Fixpoint add_terms start (term : nat -> iv) skipped k :=
  match k with
  | O => start
  | S j => if Nat.eq_dec j skipped then add_terms start term skipped j else iv_add (add_terms start term skipped j) (term j)
  end.

Definition narrowed_by w (b d : nat -> iv) axis :=
  let constant := add_terms (point 0) (fun k => iv_mul (point (w k)) (b k)) n n in
  let rest := add_terms constant (fun j => iv_mul (combined w j) (d j)) axis n in
  solve_factor (d axis) (combined w axis) (iv_neg rest).

Variable A : matrix.
Hypothesis Few : few (3 * n + 1).
Hypothesis Enclosed : forall k j, (k < n)%nat -> (j < n)%nat -> Rabs (A k j - middle k j) <= radius k j.

(** I - R A. *)
Definition defect i j := (if Nat.eq_dec j i then 1 else 0) - sum n (fun k => inverse i k * A k j).

Theorem residue_sound i j : (j < n)%nat -> Rabs (defect i j) <= residue i j.
Proof.
  intros J. unfold residue, defect.
  destruct (midpoint_dot_close n (inverse i) (fun k => A k j) (fun k => middle k j) (fun k => radius k j) _ _ Few
              (fun k K => Enclosed k j K J) (accumulated_sums _ _ _) (accumulated_sums _ _ _)) as (exact & Tally & Close).
  pose proof (sums_double _ _ (accumulated_sums n (inverse i) (fun k => middle k j))) as Dp.
  set (product := accumulated n (inverse i) _) in *. set (gap := if Nat.eq_dec j i then up _ else _).
  assert (double gap /\ Rabs ((if Nat.eq_dec j i then 1 else 0) - product) <= Rabs gap) as [Dg Gap].
  { unfold gap. destruct Nat.eq_dec; (split; [auto with double|]); [|clear; by_signs].
    eapply Rle_trans; [|apply Rle_abs]. unfold rnd. rewrite <- round_NE_abs by auto with typeclass_instances. apply up_ge. }
  eapply Rle_trans; [|eapply (tally_bound _ _ _ _ (n + 1) (n + n));
    [apply tally_add; [exact Tally|now apply tally_abs]|lia|apply few_le with (2 := Few); lia..]].
  apply Rabs_le_inv in Close, Gap. apply Rabs_le. lra.
Qed.

Variables (b : nat -> iv) (exact_b x : nat -> R).
Hypothesis Residuals : forall k, (k < n)%nat -> contains (b k) (exact_b k).
Hypothesis Solves : forall k, (k < n)%nat -> exact_b k + sum n (fun j => A k j * x j) = 0.

Definition all_contain (d : nat -> iv) := forall j, (j < n)%nat -> contains (d j) (x j).

Lemma fixed_point i : (i < n)%nat ->
  x i = - sum n (fun k => inverse i k * exact_b k) + sum n (fun j => defect i j * x j).
Proof.
  intros I. unfold defect. rewrite (sum_ext n (fun j => (_ - _) * x j) (fun j =>
    (if Nat.eq_dec j i then x j else 0) - sum n (fun k => inverse i k * (A k j * x j)))).
  2: { intros j _. rewrite Rmult_minus_distr_r, <- sum_scale_r. f_equal; [destruct Nat.eq_dec|apply sum_ext; intros]; ring. }
  rewrite sum_sub, (sum_swap n n (fun j k => _)), (sum_except n i (fun j => if Nat.eq_dec j i then _ else _) I).
  rewrite (sum_ext n (except _ _) (fun _ => 0)), sum_const by (intros; unfold except; now destruct Nat.eq_dec).
  rewrite (sum_ext n (fun k => sum n _) (fun k => -1 * (inverse i k * exact_b k))), sum_scale.
  - destruct Nat.eq_dec; [ring|easy].
  - intros k K. rewrite sum_scale. apply Solves, Rplus_opp_r_uniq in K. rewrite K. ring.
Qed.

Lemma newton_step_contains i k : (k <= n)%nat -> contains (newton_step b i k) (- sum k (fun k => inverse i k * exact_b k)).
Proof.
  induction k; intros K; cbn [newton_step sum]; [rewrite Ropp_0; apply point_contains, double_0|].
  specialize (IHk ltac:(lia)). destruct Req_EM_T as [->|]; [now rewrite Rmult_0_l, Rplus_0_r|].
  rewrite Ropp_plus_distr. now apply sub_contains, scaled_contains, Residuals.
Qed.

Lemma coupling_contains i d skipped : all_contain d ->
  contains (coupling i d skipped) (sum n (except skipped (fun j => defect i j * x j))).
Proof.
  intros D. unfold coupling. destruct forallb eqn:Bounded; [|easy]. apply within_contains; [apply up_double|].
  assert (Term : forall j, (j < n)%nat ->
            Rabs (except skipped (fun j => defect i j * x j) j) <= residue i j * except skipped (fun j => size (d j)) j).
  { intros j J. unfold except. destruct Nat.eq_dec as [|N]; [rewrite Rabs_R0; lra|].
    apply abs_mul_le; [now apply residue_sound|]. apply (mag_bounds (d j)); [now apply D|].
    rewrite forallb_forall in Bounded. specialize (Bounded j ltac:(apply in_seq; lia)).
    apply Nat.eqb_neq in N. rewrite N in Bounded. unfold is_bounded, size in *. now destruct (mag (d j)). }
  apply Rle_trans with (1 := sum_abs_le _ _ _ Term), sum_bound_terms, accumulated_sums.
  - apply few_le with (2 := Few). lia.
  - intros j J. apply Rle_trans with (2 := Term j J), Rabs_pos.
Qed.

Theorem sweep_keeps d : all_contain d -> exists narrowed, sweep b d n = Some narrowed /\ all_contain narrowed.
Proof.
  intros D. enough (forall i, (i <= n)%nat -> exists e, sweep b d i = Some e /\ all_contain e) by auto.
  induction i; intros I; [now exists d|]. destruct IHi as (e & E & C); [lia|]. cbn [sweep]. rewrite E.
  assert (Kept : keeps (solve_factor (e i) (around 1 (residue i i)) (iv_add (newton_step b i n) (coupling i e i))) (x i)).
  { apply (factor_keeps _ _ _ _ (1 - defect i i)); [now apply C| |].
    - apply around_contains; [auto with double|exact (up_double _)|].
      replace (_ - 1) with (- defect i i) by ring. rewrite Rabs_Ropp. now apply residue_sound.
    - pose proof (fixed_point i I) as F. rewrite (sum_except n i (fun j => defect i j * x j) I) in F.
      replace (x i * _) with (- sum n (fun k => inverse i k * exact_b k) + sum n (except i (fun j => defect i j * x j))) by lra.
      auto using iv_add_contains, newton_step_contains, coupling_contains. }
  destruct solve_factor as [side|]; [|easy]. eexists. split; [reflexivity|].
  intros j J. destruct Nat.eq_dec as [->|]; auto.
Qed.

(** Every root in the trial box lies in Krawczyk's image of it. *)
Theorem krawczyk_keeps d : all_contain d -> all_contain (krawczyk b d).
Proof.
  intros D i I. rewrite (fixed_point i I). apply iv_add_contains; [now apply newton_step_contains|].
  rewrite (sum_ext n _ (except n (fun j => defect i j * x j))); [now apply coupling_contains|].
  intros j J. unfold except. destruct Nat.eq_dec; [lia|easy].
Qed.

Lemma add_terms_contains start s term f skipped k : contains start s -> (forall j, (j < k)%nat -> contains (term j) (f j)) ->
  contains (add_terms start term skipped k) (s + sum k (except skipped f)).
Proof.
  intros Start. induction k; intros Term; cbn [add_terms sum]; [now rewrite Rplus_0_r|].
  specialize (IHk (fun j J => Term j (Nat.lt_lt_succ_r _ _ J))). specialize (Term k (Nat.lt_succ_diag_r k)).
  change (except skipped f k) with (if Nat.eq_dec k skipped then 0 else f k).
  destruct (Nat.eq_dec k skipped); [now rewrite Rplus_0_r|rewrite <- Rplus_assoc; now apply iv_add_contains].
Qed.

(** Any combination of the rows, of either sign, is a true equation. *)
Theorem combination_keeps w d axis : (forall k, double (w k)) -> (axis < n)%nat -> all_contain d ->
  keeps (narrowed_by w b d axis) (x axis).
Proof.
  intros W Axis D. set (c j := sum n (fun k => w k * A k j)).
  assert (Combined : forall j, (j < n)%nat -> contains (combined w j) (c j)).
  { intros j J. apply around_contains; [exact (sums_double _ _ (accumulated_sums _ _ _))|exact (up_double _)|].
    exact (midpoint_dot_sound n w (fun k => A k j) (fun k => middle k j) (fun k => radius k j) _ _ Few
             (fun k K => Enclosed k j K J) (accumulated_sums _ _ _) (accumulated_sums _ _ _)). }
  apply (factor_keeps _ _ _ _ (c axis)); auto.
  replace (x axis * _) with (- (0 + sum n (except n (fun k => w k * exact_b k)) + sum n (except axis (fun j => c j * x j)))).
  - apply neg_contains. repeat apply add_terms_contains; auto using iv_mul_contains, point_contains with double.
  - assert (Equation : sum n (fun j => c j * x j) = -1 * sum n (except n (fun k => w k * exact_b k))).
    { unfold c. erewrite sum_ext by (intros; symmetry; apply sum_scale_r). rewrite sum_swap, <- sum_scale.
      apply sum_ext. intros k K. erewrite sum_ext by (intros; apply Rmult_assoc). rewrite sum_scale.
      unfold except. destruct Nat.eq_dec; [lia|]. apply Solves, Rplus_opp_r_uniq in K. rewrite K. ring. }
    rewrite (sum_except n axis _ Axis) in Equation. lra.
Qed.

End System.

(* models src/subdivide/step.rs
   | self.linear.set_around(i, axis, a, 0.0)
   | self.offsets[i] = summary.offset;
   | self.linear.newton_step(&self.offsets, &mut self.newton_step);
     self.linear.sweep(&self.newton_step, &mut self.kept)?;
*)
Theorem second_reduction_sound n (p : nat -> proxy) inverse t kept : few (3 * n + 1) ->
  (forall i, (i < n)%nat -> is_proxy (p i) /\ is_root (p i) t /\ (axes (p i) <= n)%nat) ->
  all_contain n t kept ->
  exists narrowed, sweep n (fun i => slope (p i)) (fun _ _ => 0) inverse (fun i => offset (p i)) kept n = Some narrowed /\
                   all_contain n t narrowed.
Proof.
  intros F P. apply sweep_keeps with (A := fun i => slope (p i))
                                     (exact_b := fun i => - sum (axes (p i)) (fun j => slope (p i) j * t j)); [easy|..].
  - intros. by_signs.
  - intros i I. apply offset_contains; now apply P.
  - intros i I. rewrite (sum_pad (axes (p i)) n); [ring|now apply P|].
    unfold axes, slope. generalize (coefficients (p i)). clear. intros a j J. apply Rmult_eq_0_compat_r. revert a j J.
    induction (extents (p i)); intros c [|j] J; simpl in *; auto with arith. lia.
Qed.

(** The examples solve 2x - 1 = 0, and [parabola], with the poor inverse 1/3. *)
Lemma few_example : few (3 * 1 + 1). Proof. few_by_value. Qed.

Example residue_sound_example :
  Rabs (defect 1 (fun _ _ => 1 / 3) (fun _ _ => 2) 0 0) <= residue 1 (fun _ _ => 3) (fun _ _ => 1) (fun _ _ => 1 / 3) 0 0.
Proof. apply residue_sound; auto using few_example. intros. by_signs. Qed.

Lemma unit_contains_example x : Rabs x <= 1 -> all_contain 1 (fun _ => x) (fun _ => within 1).
Proof. intros H j _. auto using within_contains with double. Qed.

Example sweep_keeps_example : exists narrowed,
  sweep 1 (fun _ _ => 3) (fun _ _ => 1) (fun _ _ => 1 / 3) (fun _ => point (-1)) (fun _ => within 1) 1 = Some narrowed /\
  all_contain 1 (fun _ => 1 / 2) narrowed.
Proof.
  apply sweep_keeps with (A := fun _ _ => 2) (exact_b := fun _ => -1);
    auto using few_example, unit_contains_example, half_in_unit, point_contains with double; intros; simpl; by_signs.
Qed.

Example krawczyk_keeps_example : all_contain 1 (fun _ => 1 / 2)
  (krawczyk 1 (fun _ _ => 3) (fun _ _ => 1) (fun _ _ => 1 / 3) (fun _ => point (-1)) (fun _ => within 1)).
Proof.
  apply krawczyk_keeps with (A := fun _ _ => 2) (exact_b := fun _ => -1);
    auto using few_example, unit_contains_example, half_in_unit, point_contains with double; intros; simpl; by_signs.
Qed.

Example combination_keeps_example :
  keeps (narrowed_by 1 (fun _ _ => 3) (fun _ _ => 1) (fun _ => -5) (fun _ => point (-1)) (fun _ => within 1) 0) (1 / 2).
Proof.
  apply combination_keeps with (A := fun _ _ => 2) (exact_b := fun _ => -1) (x := fun _ => 1 / 2);
    auto using few_example, unit_contains_example, half_in_unit, point_contains with double; intros; simpl; by_signs.
Qed.

Example second_reduction_sound_example : exists narrowed,
  sweep 1 (fun _ => slope parabola) (fun _ _ => 0) (fun _ _ => 1 / 3) (fun _ => offset parabola) (fun _ => within 1) 1
  = Some narrowed /\ all_contain 1 (fun _ => -1 / 2) narrowed.
Proof.
  apply (second_reduction_sound 1 (fun _ => parabola)); auto using few_example, parabola_is_proxy, parabola_root.
  apply unit_contains_example. by_signs.
Qed.
