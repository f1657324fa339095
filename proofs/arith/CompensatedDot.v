(** The compensated dot product of doubles with balls, in four lanes. *)

From Vroots Require Export Ball.

(* models src/arith/dots.rs
   | const LANES: usize = 4;
   | gamma(values.len() + LANES)
   | mul_add_up(rounding, mul_add_up(rounding, x.head.abs(), x.tail.abs()), x.radius)
   | let product = c * heads[i];
     let total = sum + product;
     let part = total - sum;
     let sum_error = (sum - (total - part)) + (product - part);
     rest += c.mul_add(tails[i], c.mul_sub(heads[i], product)) + sum_error;
     (sum, spread) = (total, c.abs().mul_add(spreads[i], spread));
   | let ((left, left_error), (right, right_error)) = (two_sum(a, b), two_sum(c, d));
     let (total, error) = two_sum(left, right);
     let (head, tail) = two_sum(total, rest.reduce_add() + (left_error + right_error + error));
     Ball::new(head, tail, add_up(sum_bound(spread.reduce_add(), n), super::round::TINY))
*)
Definition sum_error a b := snd (two_sum a b).

(** The sum and the rest of one lane after [steps] vectors. A short row counts as padded with zeros,
    which change neither. *)
Fixpoint lane_sums (c : nat -> R) (v : nat -> ball) lane steps : R * R :=
  match steps with
  | O => (0, 0)
  | S j =>
    let (sum, rest) := lane_sums c v lane j in
    let i := (4 * j + lane)%nat in
    let product := rnd (c i * head (v i)) in
    (rnd (sum + product),
     rnd (rest + rnd (fma (c i) (tail (v i)) (product_error (c i) (head (v i))) + sum_error sum product)))
  end.

Definition spread_of n b :=
  mul_add_up (gamma (n + 4)) (mul_add_up (gamma (n + 4)) (Rabs (head b)) (Rabs (tail b))) (radius b).

Definition joined a b c d rests :=
  let left := rnd (a + b) in
  let right := rnd (c + d) in
  (rnd (left + right), rnd (rests + rnd (rnd (sum_error a b + sum_error c d) + sum_error left right))).

(** [rests] is the sum of the lanes' rests and [spread] that of the spreads, each in any order. *)
Definition compensated_dot n c v steps rests spread :=
  let lane l := fst (lane_sums c v l steps) in
  let (total, rest) := joined (lane 0%nat) (lane 1%nat) (lane 2%nat) (lane 3%nat) rests in
  normalised total rest (add_up (sum_bound spread n) TINY).

Lemma sum_error_spec a b : double a -> double b ->
  double (sum_error a b) /\ rnd (a + b) + sum_error a b = a + b /\ Rabs (sum_error a b) <= u * (Rabs a + Rabs b).
Proof.
  intros A B. assert (E : rnd (a + b) + sum_error a b = a + b) by now apply two_sum_exact.
  repeat split; [apply rnd_double|easy|]. pose proof (Rabs_le_inv _ _ (add_error a b A B)).
  pose proof (Rabs_triang a b). apply Rabs_le. lra.
Qed.

(** After roundings that add up to [e], these bound the sizes of the sum, of the rest and of their
    error. [heads] and [tails] are the masses of the products with those, and [lost] the underflows. *)
Definition tracks e heads tails lost sum rest error :=
  0 <= heads /\ 0 <= tails /\ sum <= (1 + 2 * e) * heads /\ rest <= (1 + 2 * e) * tails + 1.1 * e * heads /\
  error <= 1.1 * e * tails + e * e * heads + lost.

Lemma tracks_add e h t l s r x h' t' l' s' r' x' : tracks e h t l s r x -> tracks e h' t' l' s' r' x' ->
  tracks e (h + h') (t + t') (l + l') (s + s') (r + r') (x + x').
Proof. unfold tracks. lra. Qed.

Lemma tracks_more d e h t l s r x s' r' x' : tracks e h t l s r x -> 0 <= e <= / 64 -> 0 <= d <= / 64 ->
  s' <= (1 + d) * s -> r' <= (1 + d) * (r + d * s) -> x' <= x + d * (r + d * s) -> tracks (e + d) h t l s' r' x'.
Proof.
  intros (H & T & S & R & X) E D S' R' X'.
  assert (Eh : 0 <= e * h <= h / 64) by nra. assert (Et : 0 <= e * t <= t / 64) by nra.
  assert (Sh : d * s <= d * (1.04 * h)) by (apply Rmult_le_compat_l; lra).
  assert (Dh : 0 <= d * h <= h / 64) by (clear - D H; nra).
  assert (Small : d * (r + d * s) <= d * (1.04 * t + 0.04 * h)) by (apply Rmult_le_compat_l; lra).
  assert (Sharp : d * (r + d * s) <= d * (1.04 * t + 1.1 * (e * h) + d * ((1 + 2 * e) * h))).
  { apply Rmult_le_compat_l; [lra|]. apply (Rmult_le_compat_l d) in S; lra. }
  assert (Dt : 0 <= d * t) by (apply Rmult_le_pos; lra).
  assert (Deh : 0 <= d * (e * h)) by (apply Rmult_le_pos; lra).
  assert (d * (d * (e * h)) <= / 64 * (d * (e * h))) by (apply Rmult_le_compat_r; lra).
  repeat split; lra.
Qed.

Lemma tracks_term e a h t : double a -> double h -> 1.01 * u <= e ->
  let rest := fma a t (product_error a h) in
  tracks e (Rabs (a * h) + eta) (Rabs (a * t) + 8 * eta) (8 * eta)
         (Rabs (rnd (a * h))) (Rabs rest) (Rabs (rnd (a * h) + rest - a * (h + t))).
Proof.
  intros A H E. pose proof eta_range. unfold fma. cbv zeta.
  pose proof (Rabs_le_inv _ _ (product_error_close a h A H)). pose proof (Rabs_le_inv _ _ (rnd_error (a * h))).
  pose proof (Rabs_le_inv _ _ (rnd_error (a * t + product_error a h))).
  pose proof (abs_bounds (a * h)). pose proof (abs_bounds (a * t)).
  assert (Rabs (a * t + product_error a h) <= Rabs (a * t) + u * Rabs (a * h) + 5 * eta) by (apply Rabs_le; lra).
  assert (1.01 * u * (Rabs (a * h) + eta) <= e * (Rabs (a * h) + eta)) by (apply Rmult_le_compat_r; lra).
  assert (1.01 * u * (Rabs (a * t) + 8 * eta) <= e * (Rabs (a * t) + 8 * eta)) by (apply Rmult_le_compat_r; lra).
  assert (1.01 * u * (1.01 * u * (Rabs (a * h) + eta)) <= e * (e * (Rabs (a * h) + eta))) by (apply Rmult_le_compat; lra).
  repeat split; try apply Rabs_le; lra.
Qed.

Lemma joined_close a b c d rests exact size : double a -> double b -> double c -> double d -> double rests ->
  Rabs exact <= size -> Rabs (rests - exact) <= 4.01 * u * size + 5 * eta ->
  Rabs (fst (joined a b c d rests) + snd (joined a b c d rests) - (a + b + c + d + exact))
  <= 5.1 * u * (size + 5.1 * u * (Rabs a + Rabs b + Rabs c + Rabs d)) + 6 * eta.
Proof.
  intros A B C D R Size%Rabs_le_inv Close%Rabs_le_inv. cbn [joined fst snd]. pose proof eta_range.
  destruct (sum_error_spec a b A B) as (Dl & Left & Sl%Rabs_le_inv), (sum_error_spec c d C D) as (Dr & Right & Sr%Rabs_le_inv).
  destruct (sum_error_spec _ _ (rnd_double (a + b)) (rnd_double (c + d))) as (Dt & Total & St%Rabs_le_inv).
  set (l := sum_error a b) in *. set (r := sum_error c d) in *. set (t := sum_error (rnd _) _) in *.
  pose proof (abs_bounds a). pose proof (abs_bounds b). pose proof (abs_bounds c). pose proof (abs_bounds d).
  assert (Rabs (rnd (a + b)) <= (1 + u) * (Rabs a + Rabs b)) by (apply Rabs_le; lra).
  assert (Rabs (rnd (c + d)) <= (1 + u) * (Rabs c + Rabs d)) by (apply Rabs_le; lra).
  pose proof (Rabs_le_inv _ _ (add_error l r Dl Dr)).
  assert (Rabs (l + r) <= u * (Rabs a + Rabs b + Rabs c + Rabs d)) by (apply Rabs_le; lra).
  pose proof (Rabs_le_inv _ _ (add_error _ t (rnd_double (l + r)) Dt)).
  assert (Rabs (rnd (l + r) + t) <= 2.1 * u * (Rabs a + Rabs b + Rabs c + Rabs d)) by (apply Rabs_le; lra).
  pose proof (Rabs_le_inv _ _ (add_error rests _ R (rnd_double (rnd (l + r) + t)))).
  assert (Rabs (rests + rnd (rnd (l + r) + t)) <= 1.01 * size + 5 * eta + 3 * u * (Rabs a + Rabs b + Rabs c + Rabs d))
    by (apply Rabs_le; lra).
  apply Rabs_le. lra.
Qed.

Lemma sum_lanes steps f : sum (4 * steps) f =
  sum steps (fun j => f (4 * j + 0)%nat) + sum steps (fun j => f (4 * j + 1)%nat)
  + sum steps (fun j => f (4 * j + 2)%nat) + sum steps (fun j => f (4 * j + 3)%nat).
Proof.
  induction steps; [simpl; ring|]. replace (4 * S steps)%nat with (4 * steps + 4)%nat by lia.
  rewrite sum_split, IHsteps. cbn [sum]. ring.
Qed.

Section Lanes.

Variables (c x : nat -> R) (v : nat -> ball).
Hypotheses (Doubles : forall i, double (c i)) (Holds : forall i, holds (v i) (x i)).

Let heads i := Rabs (c i * head (v i)) + eta.
Let tails i := Rabs (c i * tail (v i)) + 8 * eta.
Let centres i := c i * (head (v i) + tail (v i)).

Lemma lane_tracks lane steps : INR steps <= 10000000000000 ->
  let (s, r) := lane_sums c v lane steps in
  let over f := sum steps (fun j => f (4 * j + lane)%nat) in
  double s /\ double r /\
  tracks (1.01 * u + 2.1 * u * INR steps) (over heads) (over tails) (INR steps * (8 * eta))
         (Rabs s) (Rabs r) (Rabs (s + r - over centres)).
Proof.
  induction steps as [|j IH]; cbv zeta in *.
  - intros _. cbn [lane_sums sum INR]. rewrite Rplus_0_r, Rminus_0_r, Rabs_R0. repeat split; auto with double; lra.
  - rewrite S_INR. intros Few. pose proof (pos_INR j). cbn [lane_sums sum]. destruct (lane_sums c v lane j) as [s r].
    destruct IH as (Ds & Dr & Before); [lra|]. set (i := (4 * j + lane)%nat).
    pose proof (tracks_term (1.01 * u + 2.1 * u * INR j) (c i) (head (v i)) (tail (v i)) (Doubles i) (proj1 (Holds i)) ltac:(lra)) as Term.
    cbv zeta in Term. fold (heads i) (tails i) (centres i) in Term.
    set (p := rnd (c i * _)) in *. set (w := fma _ _ _) in *.
    destruct (sum_error_spec s p Ds (rnd_double _)) as (De & Exact & Small%Rabs_le_inv). set (e := sum_error s p) in *.
    split; [apply rnd_double|split; [apply rnd_double|]].
    replace (1.01 * u + _) with (1.01 * u + 2.1 * u * INR j + 2.1 * u) by ring. rewrite (Rmult_plus_distr_r (INR j)), Rmult_1_l.
    pose proof (Rabs_le_inv _ _ (add_error w e (rnd_double _) De)).
    pose proof (Rabs_le_inv _ _ (add_error r (rnd (w + e)) Dr (rnd_double _))).
    set (old := sum j (fun j => centres _)) in *.
    pose proof (abs_bounds s). pose proof (abs_bounds p). pose proof (abs_bounds r). pose proof (abs_bounds w).
    pose proof (abs_bounds (s + r - old)). pose proof (abs_bounds (p + w - centres i)).
    assert (Rabs (w + e) <= Rabs w + u * (Rabs s + Rabs p)) by (apply Rabs_le; lra).
    assert (Rabs (r + rnd (w + e)) <= Rabs r + (1 + u) * (Rabs w + u * (Rabs s + Rabs p))) by (apply Rabs_le; lra).
    apply (tracks_more _ _ _ _ _ _ _ _ _ _ _ (tracks_add _ _ _ _ _ _ _ _ _ _ _ _ _ Before Term)); try apply Rabs_le; lra.
Qed.

Variables (n steps : nat) (rests spread : R).
Hypotheses (Steps : (1 <= n <= 4 * steps)%nat /\ (4 * steps <= n + 3)%nat) (Few : INR n <= 10000000000000).
Hypothesis Padded : forall i, (n <= i)%nat -> c i = 0.
Hypothesis Rests : sums (terms 4 (fun l => snd (lane_sums c v l steps))) rests.
Hypothesis Spread : sums (terms n (fun i => Rabs (c i) * spread_of n (v i))) spread.

Lemma centre_close : let b := compensated_dot n c v steps rests spread in exists e, 0 <= 1.1 * e <= gamma (n + 4) /\
  Rabs (head b + tail b - sum (4 * steps) centres)
  <= 1.1 * e * sum (4 * steps) tails + e * e * sum (4 * steps) heads + INR steps * (32 * eta) + 6 * eta.
Proof.
  destruct Steps as [[One _] Most]. apply le_INR in One, Most. rewrite mult_INR, plus_INR in Most. simpl INR in One, Most.
  pose proof (pos_INR steps). pose proof eta_range. assert (F : INR steps <= 10000000000000) by lra.
  exists (1.01 * u + 2.1 * u * INR steps + 5.1 * u). split; [rewrite gamma_eq, plus_INR; simpl INR; lra|].
  pose proof (sums_error _ _ Rests) as Close. cbn [terms seq map total length] in Close.
  pose proof (lane_tracks 0 steps F) as L0. pose proof (lane_tracks 1 steps F) as L1.
  pose proof (lane_tracks 2 steps F) as L2. pose proof (lane_tracks 3 steps F) as L3.
  unfold compensated_dot. pose proof (sums_double _ _ Rests) as Dr. clear Rests Spread.
  destruct (lane_sums c v 0 steps) as [s0 r0], (lane_sums c v 1 steps) as [s1 r1],
           (lane_sums c v 2 steps) as [s2 r2], (lane_sums c v 3 steps) as [s3 r3].
  cbv zeta in *. cbn [fst snd] in *. destruct L0 as (D0 & _ & L0), L1 as (D1 & _ & L1), L2 as (D2 & _ & L2), L3 as (D3 & _ & L3).
  pose proof (abs_bounds r0). pose proof (abs_bounds r1). pose proof (abs_bounds r2). pose proof (abs_bounds r3).
  pose proof (joined_close s0 s1 s2 s3 rests (r0 + (r1 + (r2 + (r3 + 0)))) (Rabs r0 + Rabs r1 + Rabs r2 + Rabs r3)
                D0 D1 D2 D3 Dr ltac:(apply Rabs_le; lra) ltac:(simpl pow in Close; simpl INR in Close; lra)) as Joined.
  cbn [joined fst snd normalised head tail] in *. rewrite two_sum_exact by apply rnd_double.
  set (centre := rnd _ + rnd _) in *. clearbody centre. clear Close.
  assert (All := L0). eapply tracks_add in All; [|exact L1]. eapply tracks_add in All; [|exact L2]. eapply tracks_add in All; [|exact L3].
  clear L0 L1 L2 L3.
  eapply (tracks_more (5.1 * u)) in All as (_ & _ & _ & _ & All); [|lra|lra|apply Rle_refl..].
  rewrite !sum_lanes. apply Rabs_le_inv in Joined.
  repeat match type of All with context [Rabs (?a - ?b)] =>
    pose proof (abs_bounds (a - b)); generalize dependent (Rabs (a - b)); intros ? All ? end.
  apply Rabs_le. lra.
Qed.

Theorem compensated_dot_holds : holds (compensated_dot n c v steps rests spread) (sum n (fun i => c i * x i)).
Proof.
  destruct centre_close as (e & E & Close). split; [apply rnd_double|]. split; [apply rnd_double|]. split; [apply rnd_double|].
  change (radius _) with (add_up (sum_bound spread n) TINY). set (centre := head _ + tail _) in *. clearbody centre.
  destruct Steps as [[_ Least] Most]. apply le_INR in Most. rewrite mult_INR, plus_INR in Most. simpl INR in Most.
  pose proof eta_range. pose proof (pos_INR steps).
  assert (G : gamma (n + 4) <= 1) by (rewrite gamma_eq, plus_INR; simpl INR; lra).
  assert (Term : forall i, Rabs (c i * x i - centres i) + 1.1 * e * tails i + e * e * heads i
                           <= Rabs (c i) * spread_of n (v i) + 9 * eta).
  { intros i. unfold centres, tails, heads, spread_of. set (g := gamma _) in *. clearbody g.
    rewrite <- Rmult_minus_distr_l, !Rabs_mult. destruct (Holds i) as (_ & _ & _ & X).
    pose proof (Rabs_pos (head (v i))) as Ph. pose proof (Rabs_pos (tail (v i))) as Pt.
    pose proof (mul_add_up_ge g (Rabs (head (v i))) (Rabs (tail (v i)))). set (inner := mul_add_up g (Rabs _) _) in *.
    pose proof (mul_add_up_ge g inner (radius (v i))).
    assert (e * Rabs (head (v i)) <= g * Rabs (head (v i))) by (apply Rmult_le_compat_r; lra).
    assert (0 <= e * (e * Rabs (head (v i)))) by (repeat apply Rmult_le_pos; lra).
    assert (1.1 * e * (e * Rabs (head (v i)) + Rabs (tail (v i))) <= g * inner).
    { apply Rmult_le_compat; try lra. apply Rplus_le_le_0_compat; [apply Rmult_le_pos|]; lra. }
    assert (Rabs (c i) * (Rabs (x i - (head (v i) + tail (v i))) + 1.1 * e * Rabs (tail (v i)) + e * e * Rabs (head (v i)))
            <= Rabs (c i) * mul_add_up g inner (radius (v i))) by (apply Rmult_le_compat_l; [apply Rabs_pos|lra]).
    assert ((1.1 * e * 8 + e * e) * eta <= 9 * eta) by (apply Rmult_le_compat_r; [lra|clear - E G; nra]). lra. }
  pose proof (sum_le (4 * steps) _ _ (fun i _ => Term i)) as Sum. rewrite !sum_add, (sum_const _ (9 * eta)), !sum_scale in Sum.
  rewrite (sum_pad n _ (fun i => Rabs (c i) * _) Least), mult_INR in Sum by (intros; rewrite Padded, Rabs_R0 by easy; ring).
  assert (Bound : sum n (fun i => Rabs (c i) * spread_of n (v i)) <= sum_bound spread n).
  { apply sum_bound_terms; [unfold few; lra| |easy]. intros i _. apply Rmult_le_pos; [apply Rabs_pos|].
    unfold spread_of. eapply Rle_trans; [|apply mul_add_up_ge]. apply Rplus_le_le_0_compat, (radius_nonneg _ _ (Holds i)).
    apply Rmult_le_pos; [apply gamma_nonneg|]. eapply Rle_trans; [|apply mul_add_up_ge].
    apply Rplus_le_le_0_compat, Rabs_pos. apply Rmult_le_pos, Rabs_pos. apply gamma_nonneg. }
  pose proof (sum_abs_le (4 * steps) (fun i => c i * x i - centres i) _ (fun i _ => Rle_refl _)) as Radii.
  rewrite sum_sub, (sum_pad n _ (fun i => c i * x i) Least) in Radii by (intros; rewrite Padded by easy; ring).
  assert (INR steps * eta <= 10000000000000 * eta) by (apply Rmult_le_compat_r; lra).
  eapply Rle_trans; [|apply add_up_ge]. rewrite TINY_eq. apply Rabs_le_inv in Close, Radii. simpl INR in Sum.
  change (fun i => centres i) with centres in *. change (fun i => tails i) with tails in *.
  change (fun i => heads i) with heads in *. apply Rabs_le. lra.
Qed.

End Lanes.

Example compensated_dot_holds_example :
  let c i := if (i <? 5)%nat then 7 else 0 in
  let v _ := Ball 3 (1 / 2) 1 in
  holds (compensated_dot 5 c v 2 (fused_sum (terms 4 (fun l => snd (lane_sums c v l 2))))
                         (fused_sum (terms 5 (fun i => Rabs (c i) * spread_of 5 (v i)))))
        (sum 5 (fun i => c i * 4)).
Proof.
  intros c v. apply (compensated_dot_holds c (fun _ => 4)); try apply sums_fused_sum; unfold c.
  - intros i. destruct (i <? 5)%nat; auto with double.
  - intros i. apply holds_example.
  - lia.
  - simpl. lra.
  - now intros i ->%Nat.ltb_ge.
Qed.
