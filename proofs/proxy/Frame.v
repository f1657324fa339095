(** Affine maps from [-1, 1]: they cover what they must, and bound the basis functions. *)

From Flocq Require Import Mult_error.
From Vroots Require Export Chebyshev Round.

Record affine := Affine { alpha : R; beta : R }.

Definition image y t := alpha y * t + beta y.
Definition is_frame y := double (alpha y) /\ double (beta y) /\ LEAST_SCALE <= alpha y.

(* models src/proxy/frame.rs
   | ceiling_of_sum(self.alpha, self.beta.abs())
   | let alpha = ceiling_of_sum(x.hi(), -beta).max(ceiling_of_sum(beta, -x.lo()));
     Self { alpha: alpha.max(LEAST_SCALE), beta }
   | let (cells, cell) = (power_of_two(52), power_of_two(-52));
     let lo = (x.lo() * cells).floor().min(cells - 1.0) * cell;
     let hi = ((x.hi() * cells).ceil() * cell).max(lo + cell);
     Self { alpha: 0.5 * (hi - lo), beta: 0.5 * (hi + lo) }
*)
Definition reach y := ceiling_of_sum (alpha y) (Rabs (beta y)).

Definition onto lo hi mid :=
  Affine (Rmax (Rmax (ceiling_of_sum hi (- mid)) (ceiling_of_sum mid (- lo))) LEAST_SCALE) mid.

Definition within_unit x_lo x_hi :=
  let cells := power_of_two 52 in
  let cell := power_of_two (-52) in
  let lo := rnd (Rmin (IZR (Zfloor (rnd (x_lo * cells)))) (rnd (cells - 1)) * cell) in
  let hi := Rmax (rnd (IZR (Zceil (rnd (x_hi * cells))) * cell)) (rnd (lo + cell)) in
  Affine (rnd (1 / 2 * rnd (hi - lo))) (rnd (1 / 2 * rnd (hi + lo))).

Definition covers y lo hi := forall x, lo <= x <= hi -> exists t, Rabs t <= 1 /\ image y t = x.

Lemma alpha_positive y : is_frame y -> 0 < alpha y.
Proof. intros (_ & _ & H). apply Rlt_le_trans with (2 := H), bpow_gt_0. Qed.

Lemma covers_ends y lo hi : is_frame y -> beta y - alpha y <= lo -> hi <= beta y + alpha y -> covers y lo hi.
Proof.
  intros A%alpha_positive L H x X. exists ((x - beta y) / alpha y).
  assert (E : image y ((x - beta y) / alpha y) = x) by (unfold image; field; lra).
  split; [|easy]. unfold image in E. apply Rabs_le. nra.
Qed.

Theorem onto_covers lo hi mid : double lo -> double hi -> double mid ->
  is_frame (onto lo hi mid) /\ covers (onto lo hi mid) lo hi.
Proof.
  intros L H M. assert (F : is_frame (onto lo hi mid)).
  { repeat split; [|easy|apply Rmax_r]. simpl.
    repeat apply Rmax_case; auto using ceiling_of_sum_double. now apply double_power. }
  pose proof (floor_ceiling_enclose hi (- mid) H (double_opp _ M)).
  pose proof (floor_ceiling_enclose mid (- lo) M (double_opp _ L)).
  split; [easy|]. apply covers_ends; [easy|..]; simpl; unfold Rmax; repeat destruct Rle_dec; lra.
Qed.

Example onto_covers_example : covers (onto 0 3 1) 0 3.
Proof. apply onto_covers; auto with double. Qed.

Lemma grid_exact m e x : (Z.abs m <= 9007199254740992)%Z -> (-1074 <= e)%Z ->
  x = IZR m * power_of_two e -> rnd x = x.
Proof.
  intros M E ->. apply rnd_exact.
  assert (Z.abs m < 9007199254740992 \/ m = 9007199254740992 \/ m = -9007199254740992)%Z as [?|[-> | ->]] by lia.
  - now apply double_scaled.
  - rewrite Rmult_comm. now apply (mult_bpow_pos_exact_FLT radix2 _ _ _ 53), Z.lt_le_incl; [apply double_power|].
  - change (-9007199254740992) with (- power_of_two 53). rewrite <- Ropp_mult_distr_l, <- bpow_plus.
    apply double_opp, double_power. lia.
Qed.

Theorem within_unit_covers lo hi : double lo -> double hi -> -1 <= lo <= hi -> hi <= 1 ->
  let y := within_unit lo hi in
  is_frame y /\ covers y lo hi /\ alpha y + Rabs (beta y) <= 1.
Proof.
  intros L H Lo Hi. unfold within_unit. cbv zeta.
  rewrite !(rnd_exact (_ * power_of_two 52)) by now apply mult_bpow_pos_exact_FLT.
  replace (rnd (power_of_two 52 - 1)) with 4503599627370495
    by (rewrite <- (rnd_exact 4503599627370495) by auto with double; f_equal; simpl; lra).
  pose proof (Zfloor_lb (lo * power_of_two 52)) as Floor. pose proof (Zceil_ub (hi * power_of_two 52)) as Ceil.
  assert (Least : (-4503599627370496 <= Zfloor (lo * power_of_two 52))%Z) by (apply Zfloor_lub; simpl; lra).
  assert (Most : (Zceil (hi * power_of_two 52) <= 4503599627370496)%Z) by (apply Zceil_glb; simpl; lra).
  set (f := Zfloor _) in *. set (c := Zceil _) in *. clearbody f c. simpl bpow in Floor, Ceil.
  assert (Order : (f <= c)%Z) by (apply le_IZR; lra).
  assert (exists l, Rmin (IZR f) 4503599627370495 = IZR l /\ -4503599627370496 <= l <= 4503599627370495 /\ l <= f)%Z
    as (l & -> & Bl & Lf).
  { unfold Rmin. destruct Rle_dec as [E%le_IZR|E%Rnot_le_lt%lt_IZR]; eexists; (split; [reflexivity|lia]). }
  rewrite (grid_exact l (-52) (IZR l * _)), (grid_exact c (-52) (IZR c * _)), (grid_exact (l + 1) (-52) (_ * _ + _))
    by (lia || rewrite ?plus_IZR; lra).
  assert (exists h, Rmax (IZR c * power_of_two (-52)) (IZR l * power_of_two (-52) + power_of_two (-52))
                    = IZR h * power_of_two (-52) /\ (l + 1 <= h <= 4503599627370496 /\ c <= h)%Z) as (h & -> & Bh & Ch).
  { destruct (Z_le_gt_dec c (l + 1)) as [E|E%Z.gt_lt%Z.lt_le_incl]; [exists (l + 1)%Z|exists c];
      (split; [|lia]); apply IZR_le in E; rewrite plus_IZR in *; simpl; unfold Rmax; destruct Rle_dec; lra. }
  rewrite (grid_exact (h - l) (-52) (_ - _)), (grid_exact (h + l) (-52) (_ + _))
    by (lia || rewrite ?plus_IZR, ?minus_IZR; lra).
  set (y := Affine _ _).
  assert (A : alpha y = (IZR h - IZR l) * u)
    by (cbn [y alpha]; rewrite (grid_exact (h - l) (-53)); lia || rewrite ?minus_IZR; simpl; lra).
  assert (B : beta y = (IZR h + IZR l) * u)
    by (cbn [y beta]; rewrite (grid_exact (h + l) (-53)); lia || rewrite ?plus_IZR; simpl; lra).
  destruct Bl as [Bl%IZR_le _], Bh as [Gap%IZR_le Bh%IZR_le]. apply IZR_le in Lf, Ch. rewrite plus_IZR in Gap.
  assert (F : is_frame y).
  { repeat split; try apply rnd_double. apply Rle_trans with u; [now apply (bpow_le radix2 _ (-53))|lra]. }
  split; [easy|split]; [apply covers_ends; easy || lra|clearbody y; by_signs].
Qed.

Example within_unit_covers_example : covers (within_unit 0 (1 / 2)) 0 (1 / 2).
Proof. apply within_unit_covers; auto with double; lra. Qed.

Lemma reach_ge y : is_frame y -> alpha y + Rabs (beta y) <= reach y.
Proof. intros (A & B & _). apply floor_ceiling_enclose; auto with double. Qed.

(* models src/proxy/recurrence.rs
   | let reach = y.reach(); if reach <= 1.0 { return 1.0; }
   | Basis::Power => reach,
     Basis::Chebyshev => (y + (y.sqr() - Iv::ONE).apply(Function::Sqrt)).hi(),
*)
(** The last case is an interval's upper end, so any upper bound stands for it. *)
Definition is_growth b y g :=
  if Rle_dec (reach y) 1 then g = 1
  else match b with Power => g = reach y | Chebyshev => reach y + sqrt (reach y * reach y - 1) <= g end.

Lemma growth_bounds b y g t : is_frame y -> is_growth b y g -> Rabs t <= 1 ->
  1 <= g /\ Rabs (image y t) <= g /\ forall k, Rabs (basis b k (image y t)) <= g ^ k.
Proof.
  intros F G H. pose proof (alpha_positive y F). pose proof (sqrt_pos (reach y * reach y - 1)).
  assert (R : Rabs (image y t) <= reach y).
  { eapply Rle_trans; [|now apply reach_ge]. apply abs_add_le; [|lra].
    eapply Rle_trans; [now apply abs_mul_unit|rewrite Rabs_pos_eq; lra]. }
  set (v := image y t) in *. unfold is_growth in G.
  assert (1 <= g /\ Rabs v <= g) as [G1 Gv] by (destruct Rle_dec, b; lra).
  repeat split; auto. intros k. destruct b; simpl.
  - apply T_growth; [easy|]. intros Out. destruct Rle_dec; [lra|].
    assert (sqrt (v * v - 1) <= sqrt (reach y * reach y - 1)); [|lra].
    apply sqrt_le_1_alt. apply Rabs_le_inv in R. nra.
  - rewrite <- RPow_abs. apply pow_incr. auto using Rabs_pos.
Qed.

Theorem growth_sound b y g t k : is_frame y -> is_growth b y g -> Rabs t <= 1 ->
  Rabs (basis b k (image y t)) <= g ^ k.
Proof. intros. now apply growth_bounds. Qed.

Definition UPPER_HALF := Affine (1 / 2) (1 / 2).

Lemma upper_half_frame : is_frame UPPER_HALF.
Proof.
  repeat split; simpl; auto with double. apply Rle_trans with (power_of_two (-1)); [now apply bpow_le|simpl; lra].
Qed.

Lemma upper_half_growth b : is_growth b UPPER_HALF 1.
Proof.
  unfold is_growth. destruct Rle_dec as [|[]]; [easy|]. unfold reach, ceiling_of_sum, floor_of_sum. simpl alpha. simpl beta.
  rewrite Rabs_pos_eq by lra. pose proof (two_sum_exact _ _ (double_opp _ double_half) (double_opp _ double_half)) as E.
  assert (S : fst (two_sum (- (1 / 2)) (- (1 / 2))) = -1).
  { simpl. rewrite <- (rnd_exact (-1)) by auto with double. f_equal. lra. }
  destruct two_sum. simpl in *. destruct Rle_dec; lra.
Qed.

Example growth_sound_example k : Rabs (T k (image UPPER_HALF (1 / 2))) <= 1 ^ k.
Proof. apply (growth_sound Chebyshev); auto using upper_half_frame, upper_half_growth, half_in_unit. Qed.
