(** The transformation recurrence in exact arithmetic. *)

From Vroots Require Export Chebyshev.

Definition lower (c : nat -> R) i := match i with O => 0 | S j => c j end.
Definition weight i := match i with 1%nat => 2 | _ => 1 end.

(** The coefficients of 2t times the series [c]. *)
Definition neighbours c i := lower c i * weight i + c (S i).

(** The coefficients of [factor * (alpha t + beta) * current - previous]. *)
Definition exact_step factor alpha beta current (previous : nat -> R) i :=
  neighbours current i * (factor / 2 * alpha) + (current i * (factor * beta) - previous i).

Lemma neighbours_partial n c t :
  series_at (S n) (neighbours c) t = 2 * t * series_at n c t + c n * before Chebyshev n t + c (S n) * T n t.
Proof.
  unfold series_at. induction n; [unfold neighbours; simpl; ring|].
  cbn [sum] in *. rewrite IHn. unfold neighbours. destruct n; [simpl; ring|].
  rewrite T_next. cbn [lower weight before]. ring.
Qed.

Lemma neighbours_series n m c t : zero_from n c -> (n < m)%nat ->
  series_at m (neighbours c) t = 2 * t * series_at m c t.
Proof.
  intros Z L. destruct m; [lia|]. rewrite neighbours_partial. unfold series_at. cbn [sum].
  rewrite (Z m), (Z (S m)) by lia. ring.
Qed.

Lemma exact_step_series factor alpha beta c p n m t : zero_from n c -> (n < m)%nat ->
  series_at m (exact_step factor alpha beta c p) t
  = factor * (alpha * t + beta) * series_at m c t - series_at m p t.
Proof.
  intros Z L. transitivity (series_at m (neighbours c) t * (factor / 2 * alpha)
                            + series_at m c t * (factor * beta) - series_at m p t).
  - unfold series_at, exact_step. clear. induction m; simpl; lra.
  - rewrite (neighbours_series n) by easy. field.
Qed.

(** Column k of the matrix, and the column that the next step subtracts. *)
Fixpoint exact_columns b alpha beta k : (nat -> R) * (nat -> R) :=
  match k with
  | O => (fun i => match i with O => 1 | _ => 0 end, fun _ => 0)
  | S j =>
    let (current, previous) := exact_columns b alpha beta j in
    (exact_step (factor b j) alpha beta current previous,
     match b with Chebyshev => current | Power => fun _ => 0 end)
  end.

Theorem recurrence_exact b alpha beta k t :
  series_at (S k) (fst (exact_columns b alpha beta k)) t = basis b k (alpha * t + beta).
Proof.
  enough (let (c, p) := exact_columns b alpha beta k in
          zero_from (S k) c /\ zero_from (S k) p /\
          series_at (S k) c t = basis b k (alpha * t + beta) /\
          series_at (S k) p t = before b k (alpha * t + beta)) by now destruct exact_columns.
  induction k; cbn [exact_columns].
  - repeat split; [now intros [|i] L|destruct b; unfold series_at; simpl; ring..].
  - destruct exact_columns as [c p], IHk as (Zc & Zp & C & P). repeat split.
    + intros [|i] L; [lia|]. unfold exact_step, neighbours, lower. rewrite !Zc, Zp by lia. ring.
    + intros i L. destruct b; [apply Zc; lia|easy].
    + rewrite (exact_step_series _ _ _ _ _ (S k)), !(series_pad (S k) (S (S k))), C, P, basis_next; auto.
    + destruct b; [rewrite (series_pad (S k)); auto|now rewrite (series_pad 0) by (easy || lia)].
Qed.

Example recurrence_exact_example t :
  series_at 6 (fst (exact_columns Chebyshev (1 / 2) (1 / 2) 5)) t = T 5 (1 / 2 * t + 1 / 2).
Proof. apply (recurrence_exact Chebyshev). Qed.

(** A column for the upper half, with the signs (-1)^(i + k), serves the lower half as well. *)
Theorem halves_symmetric n c k error :
  (forall t, Rabs t <= 1 -> Rabs (series_at n c t - T k (1 / 2 * t + 1 / 2)) <= error) ->
  forall t, Rabs t <= 1 ->
  Rabs (series_at n (fun i => (-1) ^ (i + k) * c i) t - T k (1 / 2 * t - 1 / 2)) <= error.
Proof.
  intros Upper t H. replace (1 / 2 * t - 1 / 2) with (- (1 / 2 * - t + 1 / 2)) by lra.
  replace (series_at n _ t) with ((-1) ^ k * series_at n c (- t)).
  - rewrite T_opp, <- Rmult_minus_distr_l, Rabs_mult, pow_1_abs, Rmult_1_l.
    apply Upper. now rewrite Rabs_Ropp.
  - unfold series_at. rewrite <- sum_scale. apply sum_ext. intros. rewrite T_opp, pow_add. ring.
Qed.

Example halves_symmetric_example :
  Rabs (series_at 2 (fun i => (-1) ^ (i + 1) * (1 / 2)) (1 / 2) - T 1 (1 / 2 * (1 / 2) - 1 / 2)) <= 0.
Proof.
  apply (halves_symmetric 2 (fun _ => 1 / 2)), half_in_unit. intros t _. unfold series_at. simpl. by_signs.
Qed.
