(** The rounded operations on a vector of Chebyshev coefficients, each with its error bound. *)

From Vroots Require Export Transformation Frame Dot.

Record series := Series { coefficient : nat -> R; len : nat; norm : R }.

Definition value s t := series_at (len s) (coefficient s) t.

Definition is_series s :=
  (forall i, double (coefficient s i)) /\ zero_from (len s) (coefficient s) /\
  mass (len s) (coefficient s) <= norm s.

(** Any order of summation will do for the norms. *)
Definition is_order (summed : list R -> R) := forall l, sums l (summed l).

Definition zero := Series (fun _ => 0) 0 0.
Definition padded n := (4 * ((n + 3) / 4))%nat.

(* models src/proxy/recurrence.rs
   | self.data[1] += value;
     self.length = self.length.max(1);
     self.norm = add_up(add_up(self.norm, value.abs()), gamma(1) * self.data[1].abs());
     mul_add_up(gamma(1), self.data[1].abs(), TINY)
   | while self.length > 1 && self.data[self.length].abs() <= negligible {
   | mul_add_up((full - self.length) as f64, negligible, 0.0)
   | let (across, along) = (0.5 * factor * y.alpha, factor * y.beta);
     self.length = self.length.max(current.length + 1);
   | let mut weights = f64x4::new([1.0, 2.0, 1.0, 1.0]);
   | let neighbours = f64x4::new( *lower).mul_add(weights, f64x4::new( *higher));
     let own = f64x4::new( *same).mul_sub(f64x4::splat(along), f64x4::new( *result));
     let value = neighbours.mul_add(f64x4::splat(across), own);
   | let terms = mul_add_up(factor * y.reach(), current.norm, self.norm);
     self.norm = sum_bound((norm + other_norm).reduce_add(), width);
     mul_add_up(gamma(2), terms, TINY)
*)
Definition add_constant s v :=
  let first := rnd (coefficient s 0 + v) in
  (Series (fun i => match i with O => first | _ => coefficient s i end) (max (len s) 1)
          (add_up (add_up (norm s) (Rabs v)) (rnd (gamma 1 * Rabs first))),
   mul_add_up (gamma 1) (Rabs first) TINY).

Fixpoint kept_length (c : nat -> R) negligible n :=
  match n with
  | S (S _ as m) => if Rle_dec (Rabs (c m)) negligible then kept_length c negligible m else n
  | _ => n
  end.

Definition drop_tail s negligible :=
  let n := kept_length (coefficient s) negligible (len s) in
  (Series (fun i => if (i <? n)%nat then coefficient s i else 0) n (norm s),
   mul_add_up (INR (len s - n)) negligible 0).

Definition rounded_step factor y current (previous : nat -> R) i :=
  let across := rnd (rnd (1 / 2 * factor) * alpha y) in
  let along := rnd (factor * beta y) in
  fma (fma (lower current i) (weight i) (current (S i))) across (fma (current i) along (- previous i)).

Definition step summed s factor y current :=
  let n := max (len s) (S (len current)) in
  let c := rounded_step factor y (coefficient current) (coefficient s) in
  (Series c n (sum_bound (summed (terms (padded n) (fun i => Rabs (c i)))) (padded n)),
   mul_add_up (gamma 2) (mul_add_up (rnd (factor * reach y)) (norm current) (norm s)) TINY).

Lemma zero_is_series : is_series zero.
Proof. repeat split; simpl; auto with double. unfold mass. simpl. lra. Qed.

Lemma value_pad s n t : is_series s -> (len s <= n)%nat -> series_at n (coefficient s) t = value s t.
Proof. intros (_ & Z & _) L. now apply series_pad. Qed.

Lemma mass_le_norm s n : is_series s -> (len s <= n)%nat -> mass n (coefficient s) <= norm s.
Proof. intros (_ & Z & M) L. now rewrite (mass_pad (len s)). Qed.

Lemma norm_nonneg s : is_series s -> 0 <= norm s.
Proof. intros (_ & _ & M). apply Rle_trans with (2 := M), mass_nonneg. Qed.

Lemma add_constant_sound s v : is_series s -> double v ->
  is_series (fst (add_constant s v)) /\
  forall t, Rabs (value (fst (add_constant s v)) t - (value s t + v)) <= snd (add_constant s v).
Proof.
  intros H Dv. pose proof H as (D & Z & _). pose proof eta_range.
  pose proof (add_error_by_result _ _ (D O) Dv) as E. pose proof (add_error_double _ _ (D O) Dv) as De.
  unfold add_constant, value, is_series. cbn [fst snd len coefficient norm].
  set (first := rnd (coefficient s 0 + v)) in *. pose proof (Rabs_pos first).
  destruct (max (len s) 1) as [|n] eqn:N; [lia|]. repeat split.
  - intros [|i]; [apply rnd_double|apply D].
  - intros [|i] L; [lia|apply Z; lia].
  - assert (Rabs (first - (coefficient s 0 + v)) <= rnd (gamma 1 * Rabs first)) as Small
      by (apply rnd_ge; [auto with double|rewrite gamma_eq; simpl; lra]).
    pose proof (mass_le_norm s (S n) H ltac:(lia)) as M. unfold mass in *. rewrite sum_first in *.
    eapply Rle_trans; [|apply add_up_ge]. pose proof (add_up_ge (norm s) (Rabs v)).
    assert (Rabs first <= Rabs (coefficient s 0) + Rabs v + Rabs (first - (coefficient s 0 + v))) by (clear; by_signs).
    lra.
  - intros t. rewrite <- (series_pad (len s) (S n) (coefficient s)) by (easy || lia).
    unfold series_at. rewrite !sum_first. change (T 0 t) with 1. eapply Rle_trans; [|apply mul_add_up_ge].
    rewrite gamma_eq, TINY_eq. simpl INR. apply Rabs_le_inv in E. apply Rabs_le. lra.
Qed.

Lemma kept_length_spec c negligible n : (kept_length c negligible n <= n)%nat /\
  forall i, (kept_length c negligible n <= i < n)%nat -> Rabs (c i) <= negligible.
Proof.
  induction n as [|[|n] [L H]]; [simpl; split; intros; lia..|].
  change (kept_length c negligible (S (S n)))
    with (if Rle_dec (Rabs (c (S n))) negligible then kept_length c negligible (S n) else S (S n)).
  destruct Rle_dec; (split; [lia|]); intros i I; [|lia].
  destruct (Nat.eq_dec i (S n)) as [->|]; [easy|apply H; lia].
Qed.

Lemma drop_tail_sound s negligible : is_series s ->
  let (s', error) := drop_tail s negligible in
  is_series s' /\ (len s' <= len s)%nat /\ forall t, Rabs t <= 1 -> Rabs (value s' t - value s t) <= error.
Proof.
  intros (D & Z & M). unfold drop_tail, is_series, value. cbn [len coefficient norm].
  destruct (kept_length_spec (coefficient s) negligible (len s)) as [L Small]. set (n := kept_length _ _ _) in *.
  assert (Same : forall i, (i < n)%nat -> (if (i <? n)%nat then coefficient s i else 0) = coefficient s i)
    by now intros i ->%Nat.ltb_lt.
  assert (Split : forall f, sum (len s) f = sum n f + sum (len s - n) (fun i => f (n + i)%nat))
    by (intros; rewrite <- sum_split; f_equal; lia).
  repeat split; auto.
  - intros i. destruct (i <? n)%nat; auto with double.
  - now intros i ->%Nat.ltb_ge.
  - unfold mass in *. rewrite (sum_ext n _ (fun i => Rabs (coefficient s i))) by (intros; now rewrite Same).
    rewrite Split in M. pose proof (mass_nonneg (len s - n) (fun i => coefficient s (n + i))). unfold mass in *. lra.
  - intros t H. unfold series_at. rewrite (sum_ext n _ (fun i => coefficient s i * T i t)) by (intros; now rewrite Same).
    rewrite Split, Rabs_minus_sym. replace (_ + _ - _) with (sum (len s - n) (fun i => coefficient s (n + i) * T (n + i) t)) by ring.
    eapply Rle_trans; [|apply mul_add_up_ge]. rewrite Rplus_0_r, <- sum_const. apply sum_abs_le. intros i I.
    eapply Rle_trans; [now apply abs_mul_unit, chebyshev_bounded|apply Small; lia].
Qed.

Lemma factor_exact factor x : factor = 1 \/ factor = 2 -> double x -> rnd (factor * x) = factor * x.
Proof. intros [-> | ->] D; apply rnd_exact; rewrite ?Rmult_1_l; auto with double. Qed.

Lemma across_exact factor y : factor = 1 \/ factor = 2 -> is_frame y ->
  rnd (rnd (1 / 2 * factor) * alpha y) = factor / 2 * alpha y.
Proof.
  intros F (A & _ & L). rewrite (Rmult_comm (1 / 2) factor), (factor_exact factor (1 / 2)) by auto with double.
  rewrite (Rmult_assoc factor), factor_exact; [lra|easy|].
  replace (1 / 2 * alpha y) with (alpha y * power_of_two (-1)) by (simpl; lra).
  apply (double_times_power _ (-1020)); [easy| |lia]. apply Rle_trans with (1 := L), Rle_abs.
Qed.

(** The sum of the neighbours cannot underflow, which matters because [across] may be huge. *)
Lemma rounded_step_error factor y c p i : factor = 1 \/ factor = 2 -> is_frame y -> (forall i, double (c i)) ->
  Rabs (rounded_step factor y c p i - exact_step factor (alpha y) (beta y) c p i)
  <= 3 * u * (neighbours (fun i => Rabs (c i)) i * (factor / 2 * alpha y)
              + Rabs (c i) * (factor * Rabs (beta y)) + Rabs (p i)) + 4 * eta.
Proof.
  intros F Y D. pose proof eta_range as Eta. pose proof (alpha_positive y Y) as A.
  unfold rounded_step, exact_step, fma. rewrite across_exact, (factor_exact factor) by (easy || apply Y).
  assert (Near : Rabs (rnd (neighbours c i) - neighbours c i) <= u * Rabs (neighbours c i)).
  { apply add_error; [|easy]. destruct i as [|[|i]]; simpl; rewrite ?Rmult_1_r, 1?(Rmult_comm _ 2); auto with double. }
  assert (Size : Rabs (neighbours c i) <= neighbours (fun i => Rabs (c i)) i)
    by (clear; unfold neighbours; destruct i as [|[|i]]; simpl; by_signs).
  fold (neighbours c i). set (N := neighbours (fun i => Rabs (c i)) i) in *. set (nb := neighbours c i) in *.
  set (across := factor / 2 * alpha y). assert (Ac : Rabs across <= across) by (rewrite Rabs_pos_eq; unfold across; nra).
  assert (First : Rabs ((rnd nb - nb) * across) <= u * N * across) by (apply abs_mul_le; lra).
  pose proof (abs_mul_le _ _ _ _ Size Ac) as Across.
  assert (Own : Rabs (c i * (factor * beta y) + - p i) <= Rabs (c i) * (factor * Rabs (beta y)) + Rabs (p i)).
  { apply abs_sub_le; [|lra]. rewrite !Rabs_mult, (Rabs_pos_eq factor); lra. }
  change (c i * (factor * beta y) - p i) with (c i * (factor * beta y) + - p i). set (own := _ + - p i) in *.
  pose proof (rnd_error own) as Second. pose proof (rnd_error (rnd nb * across + rnd own)) as Third.
  pose proof (Rabs_pos own). pose proof (Rabs_pos (nb * across)).
  apply Rabs_le_inv in First, Across, Second, Third. pose proof (abs_bounds own).
  assert (Rabs (rnd nb * across + rnd own) <= (1 + u) * (N * across + Rabs own) + eta) by (apply Rabs_le; lra).
  apply Rabs_le. lra.
Qed.

Lemma padded_range n : (1 <= n -> n <= padded n <= 4 * n)%nat.
Proof.
  unfold padded. pose proof (Nat.div_mod (n + 3) 4). pose proof (Nat.mod_upper_bound (n + 3) 4). lia.
Qed.

Lemma step_sound summed s factor y current : is_order summed -> factor = 1 \/ factor = 2 -> is_frame y ->
  is_series s -> is_series current -> few (4 * max (len s) (S (len current))) ->
  is_series (fst (step summed s factor y current)) /\
  forall t, Rabs t <= 1 ->
    Rabs (value (fst (step summed s factor y current)) t - (factor * image y t * value current t - value s t))
    <= snd (step summed s factor y current).
Proof.
  intros Order F Y Hs Hc Few. pose proof Hs as (_ & Zs & _). pose proof Hc as (Dc & Zc & _).
  unfold step. cbn [fst snd]. set (n := max _ _) in *. set (c := rounded_step _ _ _ _).
  assert (Z : zero_from n c).
  { intros [|i] L; [lia|]. unfold c, rounded_step, fma, lower. rewrite !Zc, Zs by lia.
    repeat rewrite ?Rmult_0_l, ?Ropp_0, ?Rplus_0_l, ?rnd_0. easy. }
  split.
  - repeat split; [intros; apply rnd_double|easy|]. cbn [len coefficient norm].
    destruct (padded_range n); [lia|]. rewrite <- (mass_pad n (padded n)) by easy.
    apply sum_bound_terms; eauto using few_le, Rabs_pos.
  - intros t H. rewrite <- (value_pad current n), <- (value_pad s n) by (easy || lia).
    unfold image. rewrite <- (exact_step_series _ _ _ _ _ (len current)) by (easy || lia).
    eapply Rle_trans; [now apply series_close|]. cbn [len coefficient].
    eapply Rle_trans; [apply sum_le; intros; now apply rounded_step_error|].
    rewrite sum_add, sum_scale, !sum_add, !sum_scale_r, sum_const.
    assert (Twice : sum n (neighbours (fun i => Rabs (coefficient current i))) = 2 * mass n (coefficient current)).
    { assert (One : forall f, series_at n f 1 = sum n f) by (intros; apply sum_ext; intros; rewrite T_one; ring).
      unfold mass. rewrite <- !One, (neighbours_series (len current)); [ring| |lia].
      intros i L. rewrite Zc by easy. apply Rabs_R0. }
    change (sum n (fun i => neighbours ?f i)) with (sum n (neighbours f)). rewrite Twice.
    fold (mass n (coefficient current)) (mass n (coefficient s)).
    pose proof (mass_le_norm s n Hs ltac:(lia)). pose proof (mass_nonneg n (coefficient s)).
    pose proof (mass_le_norm current n Hc ltac:(lia)). pose proof (mass_nonneg n (coefficient current)).
    pose proof (reach_ge y Y). pose proof (alpha_positive y Y). pose proof (Rabs_pos (beta y)).
    assert ((alpha y + Rabs (beta y)) * mass n (coefficient current) <= reach y * norm current)
      by (apply Rmult_le_compat; lra).
    assert (0 <= reach y * norm current) by (apply Rmult_le_pos; lra).
    eapply Rle_trans; [|apply mul_add_up_ge]. rewrite factor_exact, gamma_eq by (easy || apply ceiling_of_sum_double).
    pose proof (mul_add_up_ge (factor * reach y) (norm current) (norm s)).
    apply underflows_few in Few. rewrite mult_INR in Few. pose proof (underflows_nonneg n). simpl INR in *.
    destruct F; subst factor; lra.
Qed.
