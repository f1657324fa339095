(** The error of applying a matrix along one axis of a tensor. *)

From Vroots Require Export Chebyshev Dot.

(* models src/proxy/matrix.rs
   | inherited = mass.mul_add( *error, inherited); rounded = mass.mul_add( *norm, rounded);
   | let [inherited, rounded] = [inherited, rounded].map(|sum| sum_bound(sum, terms + masses.len()));
     add_up(mul_add_up(gamma(masses.len()), rounded, inherited), TINY)
*)
Definition matrix_error n masses errors norms terms :=
  let inherited := sum_bound (accumulated n masses errors) (terms + n) in
  let rounded := sum_bound (accumulated n masses norms) (terms + n) in
  add_up (mul_add_up (gamma n) rounded inherited) TINY.

(** The masses were rounded too, and one [sum_bound] covers both sums. *)
Lemma accumulated_bound n count exact masses weights : few (count + n) ->
  (forall k, (k < n)%nat -> 0 <= masses k /\ exact k <= (1 + u) ^ count * masses k) ->
  (forall k, (k < n)%nat -> 0 <= weights k) ->
  sum n (fun k => exact k * weights k) <= sum_bound (accumulated n masses weights) (count + n).
Proof.
  intros F M W. destruct (products_loss _ _ (accumulated_sums n masses weights)) as [P L].
  { apply Forall_terms. intros k K. apply Rmult_le_pos; [now apply M|auto]. }
  rewrite total_terms, length_terms in L.
  eapply Rle_trans; [|apply (sum_bound_covers _ _ n); auto; apply few_le with (2 := F); lia].
  rewrite pow_add, Rmult_assoc. eapply Rle_trans; [|apply Rmult_le_compat_l, L; apply pow_le; lra].
  rewrite <- sum_scale. apply sum_le. intros k K. rewrite <- Rmult_assoc. apply Rmult_le_compat_r; [auto|now apply M].
Qed.

(** Column k of [entry] has mass at most [norms k], and its series is within [errors k] of
    [target k] at t. *)
Definition is_matrix n (entry : nat -> nat -> R) target errors norms t := forall k, (k < n)%nat ->
  Rabs (series_at n (entry k) t - target k) <= errors k /\ mass n (entry k) <= norms k.

(** Each output of each fibre is one dot product, in any order. *)
Definition is_product fibres n (a entry out : nat -> nat -> R) := forall f i, (f < fibres)%nat -> (i < n)%nat ->
  sums (terms n (fun k => a f k * entry k i)) (out f i).

Section Product.

(** Fibre f holds the coefficients [a f k], and is multiplied by [w f], the product of the other
    axes' basis functions. *)
Variables (fibres n : nat) (a entry out : nat -> nat -> R) (target errors norms w masses : nat -> R) (t : R).

Hypotheses (Unit : Rabs t <= 1) (Few : few (fibres * n * n)).
Hypotheses (Matrix : is_matrix n entry target errors norms t) (Out : is_product fibres n a entry out).

Definition product_gap :=
  Rabs (sum fibres (fun f => w f * series_at n (out f) t)
        - sum fibres (fun f => w f * sum n (fun k => a f k * target k))).

Lemma fibre_error f : few n -> (f < fibres)%nat ->
  Rabs (series_at n (out f) t - sum n (fun k => a f k * target k))
  <= sum n (fun k => Rabs (a f k) * (errors k + gamma n * norms k)) + INR n * (2 * (INR n * eta)).
Proof.
  intros F I. set (exact i := sum n (fun k => a f k * entry k i)).
  assert (Columns : Rabs (series_at n exact t - sum n (fun k => a f k * target k))
                    <= sum n (fun k => Rabs (a f k) * errors k)).
  { replace (series_at n exact t) with (sum n (fun k => a f k * series_at n (entry k) t)).
    - rewrite <- sum_sub. apply sum_abs_le. intros k K. rewrite <- Rmult_minus_distr_l.
      apply abs_mul_le; [lra|now apply Matrix].
    - unfold series_at, exact. erewrite sum_ext by (intros; symmetry; apply sum_scale). rewrite sum_swap.
      apply sum_ext. intros. rewrite <- sum_scale_r. apply sum_ext. intros. ring. }
  assert (Rounding : Rabs (series_at n (out f) t - series_at n exact t)
                     <= gamma n * sum n (fun k => Rabs (a f k) * norms k) + INR n * (2 * (INR n * eta))).
  { eapply Rle_trans; [now apply series_close|].
    eapply Rle_trans; [apply sum_le; intros i K; apply dot_error_counted, Out; easy|].
    rewrite sum_add, sum_scale, sum_const. apply Rplus_le_compat_r, Rmult_le_compat_l; [apply gamma_nonneg|].
    unfold mass. rewrite sum_swap. apply sum_le. intros k K.
    erewrite sum_ext by (intros; apply Rabs_mult). rewrite sum_scale.
    apply Rmult_le_compat_l; [apply Rabs_pos|now apply Matrix]. }
  rewrite (sum_ext n (fun k => _ * (errors k + _)) (fun k => Rabs (a f k) * errors k + gamma n * (Rabs (a f k) * norms k)))
    by (intros; ring).
  rewrite sum_add, sum_scale. apply Rabs_le_inv in Columns, Rounding. apply Rabs_le. lra.
Qed.

(** An underflow does not shrink with the coefficients, so the weights magnify it. *)
Lemma product_close weights heaviest count : few (count + n) -> 0 <= heaviest ->
  (forall f, (f < fibres)%nat -> Rabs (w f) <= weights f <= heaviest) ->
  (forall k, (k < n)%nat ->
     0 <= masses k /\ sum fibres (fun f => Rabs (a f k) * weights f) <= (1 + u) ^ count * masses k) ->
  product_gap <= matrix_error n masses errors norms count - TINY + heaviest * TINY.
Proof.
  intros F H W M. assert (Fn : few n) by (apply few_le with (2 := F); lia).
  set (exact k := sum fibres (fun f => Rabs (a f k) * weights f)).
  assert (Inherited : sum n (fun k => exact k * errors k) <= sum_bound (accumulated n masses errors) (count + n)).
  { apply accumulated_bound; auto. intros k K. eapply Rle_trans; [apply Rabs_pos|now apply Matrix]. }
  assert (Rounded : sum n (fun k => exact k * norms k) <= sum_bound (accumulated n masses norms) (count + n)).
  { apply accumulated_bound; auto. intros k K. eapply Rle_trans; [apply mass_nonneg|now apply Matrix]. }
  apply (Rmult_le_compat_l _ _ _ (gamma_nonneg n)) in Rounded.
  unfold product_gap. rewrite <- sum_sub. eapply Rle_trans.
  { apply (sum_abs_le _ _ (fun f => sum n (fun k => weights f * (Rabs (a f k) * (errors k + gamma n * norms k)))
                                    + heaviest * (INR n * (2 * (INR n * eta))))).
    intros f I. rewrite <- Rmult_minus_distr_l, sum_scale. destruct (W f I) as [Wf Wh].
    eapply Rle_trans; [apply abs_mul_le; [apply Wf|now apply fibre_error]|].
    rewrite Rmult_plus_distr_l. apply Rplus_le_compat_l, Rmult_le_compat_r; [|easy].
    pose proof (underflows_nonneg n). apply Rmult_le_pos; [apply pos_INR|lra]. }
  rewrite sum_add, sum_const, sum_swap.
  rewrite (sum_ext n _ (fun k => exact k * errors k + gamma n * (exact k * norms k))).
  2: { intros k _. transitivity (exact k * (errors k + gamma n * norms k)); [|ring].
       unfold exact. rewrite <- sum_scale_r. apply sum_ext. intros. ring. }
  rewrite sum_add, sum_scale. pose proof (underflows_few _ Few) as Underflows. rewrite !mult_INR in Underflows.
  apply (Rmult_le_compat_l _ _ _ H) in Underflows. unfold matrix_error.
  set (inherited := sum_bound (accumulated n masses errors) _) in *.
  set (rounded := sum_bound (accumulated n masses norms) _) in *.
  pose proof (mul_add_up_ge (gamma n) rounded inherited).
  pose proof (add_up_ge (mul_add_up (gamma n) rounded inherited) TINY). lra.
Qed.

(** Where the other axes are in the Chebyshev basis, and the masses are rounded sums. *)
Theorem product_sound size : few (size + n) -> (fibres <= size)%nat ->
  (forall f, Rabs (w f) <= 1) -> (forall f k, double (a f k)) ->
  (forall k, (k < n)%nat -> sums (terms fibres (fun f => Rabs (a f k))) (masses k)) ->
  product_gap <= matrix_error n masses errors norms size.
Proof.
  intros F L W D M. eapply Rle_trans; [apply (product_close (fun _ => 1) 1 size); auto with real|lra].
  intros k K. destruct (doubles_loss _ _ (M k K)) as [P B].
  { apply Forall_terms. auto using Rabs_pos with double. }
  rewrite total_terms, length_terms in B. split; [easy|]. rewrite sum_scale_r, Rmult_1_r.
  apply Rle_trans with (1 := B), Rmult_le_compat_r, Rle_pow; lra || easy.
Qed.

(* models src/proxy/substitute.rs
   | let heaviest = weights.iter().copied().fold(1.0, worse);
   | mul_add_up(heaviest, TINY, matrix.product_error(&weighted_masses(&tensor, axis, &weights), 0))
   | masses.into_iter().map(|mass| sum_bound(mass, tensor.size())).collect()
*)
(** Where the later axes are still in another basis, whose functions are at most [weights f]. *)
Theorem weighted_product_sound weights heaviest : few n -> 0 <= heaviest ->
  (forall f, (f < fibres)%nat -> Rabs (w f) <= weights f <= heaviest) ->
  (forall k, (k < n)%nat -> sum fibres (fun f => Rabs (a f k) * weights f) <= masses k) ->
  product_gap <= mul_add_up heaviest TINY (matrix_error n masses errors norms 0).
Proof.
  intros F H W M. eapply Rle_trans; [apply (product_close weights heaviest 0); auto|].
  - intros k K. split; [|simpl; rewrite Rmult_1_l; auto]. apply Rle_trans with (2 := M k K), sum_nonneg.
    intros f I. apply Rmult_le_pos; [apply Rabs_pos|]. eapply Rle_trans; [apply Rabs_pos|now apply W].
  - eapply Rle_trans; [|apply mul_add_up_ge]. rewrite TINY_eq. pose proof eta_range. lra.
Qed.

End Product.

(** The examples apply the matrix of (t + 1)/2 to two fibres of threes. *)
Section Examples.

Let entry k i := match k, i with O, O => 1 | O, _ => 0 | _, _ => 1 / 2 end.
Let target k := T k (3 / 4).
Let out (f i : nat) := fused_sum (terms 2 (fun k => 3 * entry k i)).

Lemma matrix_example : is_matrix 2 entry target (fun _ => 0) (fun _ => 1) (1 / 2).
Proof. intros [|[|k]] K; [| |lia]; unfold series_at, mass, target; simpl; split; by_signs. Qed.

Lemma product_example : is_product 2 2 (fun _ _ => 3) entry out.
Proof. intros f i _ _. apply sums_fused_sum. Qed.

Example product_sound_example :
  product_gap 2 2 (fun _ _ => 3) out target (fun f => T f (1 / 2)) (1 / 2)
  <= matrix_error 2 (fun _ => fused_sum (terms 2 (fun _ => Rabs 3))) (fun _ => 0) (fun _ => 1) 8.
Proof.
  apply (product_sound 2 2 _ entry);
    auto using matrix_example, product_example, half_in_unit, chebyshev_bounded, sums_fused_sum with double;
    lia || (unfold few; simpl; lra).
Qed.

Example weighted_product_sound_example :
  product_gap 2 2 (fun _ _ => 3) out target (fun _ => 10) (1 / 2)
  <= mul_add_up 10 TINY (matrix_error 2 (fun _ => 60) (fun _ => 0) (fun _ => 1) 0).
Proof.
  apply (weighted_product_sound 2 2 _ entry) with (weights := fun _ => 10);
    auto using matrix_example, product_example, half_in_unit; intros; unfold few; simpl; by_signs.
Qed.

End Examples.
