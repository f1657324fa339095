(** Sums and products of double-double balls. *)

From Flocq Require Import Mult_error.
From Vroots Require Export Tally.

Record ball := Ball { head : R; tail : R; radius : R }.

Definition holds b x :=
  double (head b) /\ double (tail b) /\ double (radius b) /\ Rabs (x - (head b + tail b)) <= radius b.

(* models src/arith/ball.rs
   | let (head, tail) = two_sum(a, b); Self { head, tail, radius }
   | let (sum, error) = two_sum(self.head, other.head);
     let tails = self.tail + other.tail;
     let rest = error + tails;
     let radius = if tails == 0.0 && self.radius + other.radius == 0.0 { 0.0 } else {
         sum_bound(self.radius + other.radius + UNIT * tails.abs() + UNIT * rest.abs(), 4)
     };
     Self::normalised(sum, rest, radius)
   | let product = self.head * other.head;
     let error = self.head.mul_add(other.head, -product);
     if product.abs() < EXACT_PRODUCTS {
         if (self.is_zero() && other.is_known()) || (other.is_zero() && self.is_known()) {
             return Self::exact(0.0);
         }
     } else if self.is_exact() && other.is_exact() {
         return Self::new(product, error, 0.0);
     }
     let first = self.head * other.tail;
     let cross = self.tail.mul_add(other.head, first);
     let rest = error + cross;
     let rounding = UNIT * (first.abs() + cross.abs() + rest.abs()) + (self.tail * other.tail).abs();
     let spread = (self.head.abs() + self.tail.abs() + self.radius) * other.radius
         + (other.head.abs() + other.tail.abs()) * self.radius;
     Self::normalised(product, rest, sum_bound(rounding + spread, 9))
*)
Definition normalised a b radius := Ball (fst (two_sum a b)) (snd (two_sum a b)) radius.
Definition is_exact b := (Req_bool (tail b) 0 && Req_bool (radius b) 0)%bool.
Definition is_zero b := (Req_bool (head b) 0 && is_exact b)%bool.

Definition plus a b :=
  let sum := fst (two_sum (head a) (head b)) in
  let error := snd (two_sum (head a) (head b)) in
  let tails := rnd (tail a + tail b) in
  let rest := rnd (error + tails) in
  let radii := rnd (radius a + radius b) in
  normalised sum rest
    (if (Req_bool tails 0 && Req_bool radii 0)%bool then 0
     else sum_bound (rnd (rnd (radii + rnd (UNIT * Rabs tails)) + rnd (UNIT * Rabs rest))) 4).

Definition product_error a b := fma a b (- rnd (a * b)).

Definition times_in_general a b :=
  let first := rnd (head a * tail b) in
  let cross := fma (tail a) (head b) first in
  let rest := rnd (product_error (head a) (head b) + cross) in
  let rounding :=
    rnd (rnd (UNIT * rnd (rnd (Rabs first + Rabs cross) + Rabs rest)) + Rabs (rnd (tail a * tail b))) in
  let spread :=
    rnd (rnd (rnd (rnd (Rabs (head a) + Rabs (tail a)) + radius a) * radius b)
         + rnd (rnd (Rabs (head b) + Rabs (tail b)) * radius a)) in
  normalised (rnd (head a * head b)) rest (sum_bound (rnd (rounding + spread)) 9).

Definition times a b :=
  let product := rnd (head a * head b) in
  if Rlt_dec (Rabs product) EXACT_PRODUCTS then
    if (is_zero a || is_zero b)%bool then Ball 0 0 0 else times_in_general a b
  else if (is_exact a && is_exact b)%bool then Ball product (product_error (head a) (head b)) 0
  else times_in_general a b.

Lemma normalised_holds a b r x :
  double a -> double b -> double r -> Rabs (x - (a + b)) <= r -> holds (normalised a b r) x.
Proof.
  intros. unfold holds, normalised. cbn [head tail radius]. rewrite two_sum_exact by easy.
  repeat split; auto; apply rnd_double.
Qed.

Lemma radius_nonneg b x : holds b x -> 0 <= radius b.
Proof. intros (_ & _ & _ & H). apply Rle_trans with (2 := H), Rabs_pos. Qed.

Theorem ball_plus_holds a b x y : holds a x -> holds b y -> holds (plus a b) (x + y).
Proof.
  intros A B. pose proof (radius_nonneg _ _ A). pose proof (radius_nonneg _ _ B).
  destruct A as (Ha & Ta & Ra & X), B as (Hb & Tb & Rb & Y). unfold plus.
  pose proof (two_sum_exact _ _ Ha Hb) as Heads. pose proof (add_error_by_result _ _ Ta Tb) as Tails.
  set (error := snd _) in *. assert (De : double error) by apply rnd_double.
  set (tails := rnd (tail a + tail b)) in *. assert (Dt : double tails) by apply rnd_double.
  pose proof (add_error_by_result _ _ De Dt) as Rest.
  set (rest := rnd (error + tails)) in *. assert (Dr : double rest) by apply rnd_double.
  apply Rabs_le_inv in X, Y, Tails, Rest.
  destruct (_ && _)%bool eqn:Exact; apply normalised_holds; try apply rnd_double; auto with double.
  - destruct (Req_bool_spec tails 0) as [T|], (Req_bool_spec (rnd (radius a + radius b)) 0) as [R|]; try easy.
    apply add_zero in R; auto. unfold rest. rewrite T, Rabs_R0 in *.
    rewrite Rplus_0_r, rnd_exact by easy. apply Rabs_le. lra.
  - clearbody tails rest. eapply Rle_trans; [|eapply (tally_bound _ _ _ _ 4 0); [count_roundings|..]].
    + apply Rabs_le. simpl INR. lra.
    + simpl. lia.
    + few_by_value.
    + few_by_value.
Qed.

Lemma holds_example : holds (Ball 3 (1 / 2) 1) 4.
Proof. repeat split; simpl; auto with double. by_signs. Qed.

Example ball_plus_holds_example : holds (plus (Ball 3 (1 / 2) 1) (Ball 3 (1 / 2) 1)) (4 + 4).
Proof. apply ball_plus_holds; apply holds_example. Qed.

Lemma product_error_exact a b : double a -> double b -> EXACT_PRODUCTS <= Rabs (rnd (a * b)) ->
  product_error a b = a * b - rnd (a * b).
Proof.
  intros A B Large. apply (rnd_exact (a * b - rnd (a * b))). rewrite <- Ropp_minus_distr.
  apply double_opp, mult_error_FLT; auto with typeclass_instances. intros _.
  apply Rnot_lt_le. intros Small. apply Rlt_le in Small.
  apply (abs_round_le_generic radix2 binary64 ZnearestE) in Small; [|now apply double_power].
  apply (Rle_trans _ _ _ Large), (le_bpow radix2 (-968)) in Small. lia.
Qed.

Lemma product_error_close a b : double a -> double b ->
  Rabs (product_error a b - (a * b - rnd (a * b))) <= 4 * eta.
Proof.
  intros A B. pose proof eta_range. destruct (Rle_or_lt EXACT_PRODUCTS (Rabs (rnd (a * b)))) as [Large|Small].
  - rewrite product_error_exact by easy. clear Large. by_signs.
  - replace EXACT_PRODUCTS with (power_of_two 107 * eta) in Small by exact (eq_sym (bpow_plus radix2 107 (-1075))).
    simpl bpow in Small. pose proof (rnd_error_by_result (a * b)) as First. rewrite Rabs_minus_sym in First.
    eapply Rle_trans; [apply (rnd_error (a * b - rnd (a * b)))|]. lra.
Qed.

Lemma times_in_general_holds a b x y : holds a x -> holds b y -> holds (times_in_general a b) (x * y).
Proof.
  intros A B. pose proof (radius_nonneg _ _ A). pose proof (radius_nonneg _ _ B).
  destruct a as [ha ta ra], b as [hb tb rb], A as (Ha & Ta & Ra & X), B as (Hb & Tb & Rb & Y).
  unfold times_in_general, fma. cbn [head tail radius] in *.
  pose proof (product_error_close _ _ Ha Hb) as Heads.
  set (error := product_error _ _) in *. assert (De : double error) by apply rnd_double.
  pose proof (rnd_error_by_result (ha * tb)) as First.
  set (first := rnd (ha * tb)) in *. assert (Df : double first) by apply rnd_double.
  pose proof (rnd_error_by_result (ta * hb + first)) as Cross.
  set (cross := rnd (ta * hb + first)) in *. assert (Dc : double cross) by apply rnd_double.
  pose proof (add_error_by_result _ _ De Dc) as Rest.
  set (rest := rnd (error + cross)) in *. assert (Dr : double rest) by apply rnd_double.
  assert (Spread : Rabs (x * y - (ha + ta) * (hb + tb)) <= (Rabs ha + Rabs ta + ra) * rb + (Rabs hb + Rabs tb) * ra).
  { replace (x * y - _) with ((ha + ta + (x - (ha + ta))) * (y - (hb + tb)) + (hb + tb) * (x - (ha + ta))) by ring.
    auto 6 using abs_add_le, abs_mul_le, Rabs_triang. }
  apply normalised_holds; try apply rnd_double. clearbody error first cross rest.
  eapply Rle_trans; [|eapply (tally_bound _ _ _ _ 9 6); [count_roundings|..]].
  - apply Rabs_le_inv in Heads, First, Cross, Rest, Spread. pose proof (abs_bounds (ta * tb)).
    apply Rabs_le. simpl INR. lra.
  - simpl. lia.
  - few_by_value.
  - few_by_value.
Qed.

Lemma exact_value b x : holds b x -> is_exact b = true -> x = head b.
Proof.
  intros (_ & _ & _ & H). unfold is_exact.
  destruct (Req_bool_spec (tail b) 0), (Req_bool_spec (radius b) 0); try easy. intros _. by_signs.
Qed.

Lemma zero_value b x : holds b x -> is_zero b = true -> x = 0.
Proof.
  intros H [Z E]%andb_prop. rewrite (exact_value _ _ H E). now destruct (Req_bool_spec (head b) 0).
Qed.

Theorem ball_times_holds a b x y : holds a x -> holds b y -> holds (times a b) (x * y).
Proof.
  intros A B. unfold times. destruct Rlt_dec.
  - destruct (_ || _)%bool eqn:Z; [|now apply times_in_general_holds].
    assert (x * y = 0) as ->.
    { apply Bool.orb_prop in Z as [Z|Z]; [rewrite (zero_value _ _ A Z)|rewrite (zero_value _ _ B Z)]; ring. }
    repeat split; simpl; auto with double. by_signs.
  - destruct (_ && _)%bool eqn:E; [|now apply times_in_general_holds].
    apply andb_prop in E as [Ea Eb]. rewrite (exact_value _ _ A Ea), (exact_value _ _ B Eb).
    repeat split; simpl; try apply rnd_double; auto with double.
    rewrite product_error_exact; [apply Rabs_le; lra|apply A|apply B|lra].
Qed.

Example ball_times_holds_example : holds (times (Ball 3 (1 / 2) 1) (Ball 3 (1 / 2) 1)) (4 * 4).
Proof. apply ball_times_holds; apply holds_example. Qed.
