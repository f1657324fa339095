(** How rounding errors travel through the transformation recurrence. *)

From Vroots Require Export Series.

Record state := State { current : series; previous : series; once : R; twice : R }.

Section Columns.

Variables (summed : list R -> R) (b : kind) (y : affine) (growth : R).

(* models src/proxy/matrix.rs
   | current.add_constant(1.0); let growth = growth(basis, y); let (mut once, mut twice) = (0.0, 0.0);
   | if basis == Basis::Power { previous.clear(); }
     let factor = if basis == Basis::Chebyshev && k > 1 { 2.0 } else { 1.0 };
     once = mul_add_up(growth, once, previous.step(factor, y, current));
     twice = mul_add_up(growth, twice, once);
     std::mem::swap(current, previous);
   | self.errors.push(if basis == Basis::Power { once } else { twice }); self.norms.push(current.norm);
*)
Definition advance k s :=
  let stepped := step summed (match b with Power => zero | Chebyshev => previous s end) (factor b k) y (current s) in
  let once := mul_add_up growth (once s) (snd stepped) in
  State (fst stepped) (current s) once (mul_add_up growth (twice s) once).

Fixpoint state_at k :=
  match k with O => State (fst (add_constant zero 1)) zero 0 0 | S j => advance j (state_at j) end.

Definition column k := current (state_at k).
Definition column_error k := match b with Power => once (state_at k) | Chebyshev => twice (state_at k) end.

Hypotheses (Order : is_order summed) (Frame : is_frame y) (Growth : is_growth b y growth).

Lemma first_column t : value (column 0) t = 1.
Proof. unfold value, series_at. simpl. rewrite Rplus_0_l, Rplus_0_l, rnd_exact by auto with double. ring. Qed.

Definition subtracted k := match b with Power => zero | Chebyshev => previous (state_at k) end.

Lemma columns_are_series k : few (4 * S k) ->
  is_series (column k) /\ is_series (subtracted k) /\ (len (column k) <= S k /\ len (subtracted k) <= k)%nat.
Proof.
  induction k; intros F.
  - split; [apply add_constant_sound; auto using zero_is_series with double|].
    unfold subtracted. simpl. destruct b; auto using zero_is_series.
  - destruct IHk as (C & P & Lc & Lp); [apply few_le with (2 := F); lia|]. split; [|split; [|split]].
    + apply (step_sound summed (subtracted k) _ y (column k)); auto using factor_cases. apply few_le with (2 := F). lia.
    + unfold subtracted. cbn [state_at advance previous]. fold (column k). destruct b; auto using zero_is_series.
    + change (max (len (subtracted k)) (S (len (column k))) <= S (S k))%nat. lia.
    + unfold subtracted. cbn [state_at advance previous]. fold (column k). destruct b; simpl; lia.
Qed.

Section AtPoint.

Variable t : R.
Hypothesis Unit : Rabs t <= 1.

Let v := image y t.
Let error k := value (column k) t - basis b k v.
Let older_error k := value (subtracted k) t - before b k v.

(** The errors obey the recurrence themselves, driven by each step's own rounding [d]. *)
Lemma error_recurrence k : few (4 * S (S k)) -> exists d size,
  Rabs d <= size /\ error (S k) = factor b k * v * error k - older_error k + d /\
  growth * once (state_at k) + size <= once (state_at (S k)).
Proof.
  intros F. destruct (columns_are_series k) as (C & P & Lc & Lp); [apply few_le with (2 := F); lia|].
  destruct (step_sound summed (subtracted k) (factor b k) y (column k)) as [_ E]; auto using factor_cases.
  { apply few_le with (2 := F). lia. }
  do 2 eexists. split; [apply (E t Unit)|]. split; [|apply mul_add_up_ge].
  unfold error, older_error. rewrite basis_next.
  change (column (S k)) with (fst (step summed (subtracted k) (factor b k) y (column k))). unfold v. ring.
Qed.

Lemma first_errors : error 0 = 0 /\ older_error 0 = 0.
Proof.
  unfold error, older_error, subtracted. rewrite first_column. cbn [state_at previous].
  destruct b; unfold value, series_at; simpl; lra.
Qed.

Lemma power_error k : b = Power -> few (4 * S k) -> Rabs (error k) <= once (state_at k).
Proof.
  intros B. destruct (growth_bounds b y growth t Frame Growth Unit) as (_ & Gv & _). induction k; intros F.
  - rewrite (proj1 first_errors), Rabs_R0. simpl. lra.
  - destruct (error_recurrence k F) as (d & size & D & -> & Once). apply Rle_trans with (2 := Once).
    replace (factor b k * v * error k - older_error k) with (v * error k)
      by (unfold older_error, subtracted; generalize (error k); rewrite B; unfold value, series_at; simpl; intros; ring).
    apply abs_add_le, D. apply abs_mul_le, IHk, few_le with (2 := F); [easy|lia].
Qed.

(** The left side is the error that column k + m would have if no later step rounded. *)
Lemma chebyshev_error k : b = Chebyshev -> few (4 * S k) -> forall m,
  Rabs (V (S m) v * error k - V m v * older_error k) <= growth ^ m * (twice (state_at k) + INR m * once (state_at k)).
Proof.
  intros B. destruct (growth_bounds b y growth t Frame Growth Unit) as (G & Gv & GT). rewrite B in GT.
  pose proof (V_growth _ _ Gv GT) as GV. fold v in GV. destruct first_errors as [E0 O0]. induction k; intros F m.
  - rewrite E0, O0. cbn [state_at once twice]. apply Rabs_le. lra.
  - destruct (error_recurrence k F) as (d & size & D & -> & Once).
    replace (older_error (S k)) with (error k).
    2: { unfold older_error, error, subtracted. cbn [state_at advance previous]. fold (column k).
         generalize (column k). now rewrite B. }
    replace (factor b k * v * error k) with (2 * v * error k) by (destruct k; rewrite ?E0, ?B; simpl; ring).
    replace (_ - V m v * error k) with (V (S (S m)) v * error k - V (S m) v * older_error k + V (S m) v * d)
      by (rewrite V_next; ring).
    eapply Rle_trans; [apply abs_add_le; [apply IHk, few_le with (2 := F); lia|apply abs_mul_le; eauto]|].
    assert (Twice : growth * twice (state_at k) + once (state_at (S k)) <= twice (state_at (S k))) by apply mul_add_up_ge.
    pose proof (pos_INR m). apply (Rmult_le_compat_l (INR m + 1)) in Once; [|lra].
    rewrite S_INR. cbn [pow].
    apply Rle_trans with (growth ^ m * (growth * twice (state_at k) + (INR m + 1) * (growth * once (state_at k) + size))); [lra|].
    apply Rmult_le_compat_l; [apply pow_le|]; lra.
Qed.

End AtPoint.

Theorem column_sound k t : few (4 * S k) -> Rabs t <= 1 ->
  Rabs (value (column k) t - basis b k (image y t)) <= column_error k /\
  is_series (column k) /\ (len (column k) <= S k)%nat.
Proof.
  intros F H. split; [|split; now apply columns_are_series]. unfold column_error.
  assert (b = Chebyshev \/ b = Power) as [B|B] by (destruct b; auto).
  - pose proof (chebyshev_error t H k B F 0) as E. cbn [V pow INR] in E.
    rewrite !Rmult_1_l, !Rmult_0_l, Rminus_0_r, Rplus_0_r in E. revert E. generalize (state_at k), (column k). now rewrite B.
  - generalize (power_error t H k B F). generalize (state_at k), (column k). now rewrite B.
Qed.

End Columns.

Example column_sound_example :
  Rabs (value (column fused_sum Chebyshev UPPER_HALF 1 5) (1 / 2) - T 5 (image UPPER_HALF (1 / 2)))
  <= column_error fused_sum Chebyshev UPPER_HALF 1 5.
Proof.
  apply (column_sound fused_sum Chebyshev); auto using upper_half_frame, upper_half_growth, half_in_unit;
    [exact sums_fused_sum|unfold few; simpl; lra].
Qed.
