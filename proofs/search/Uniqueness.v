(** A region on which I - R A contracts, for all slopes A, holds at most one root. *)

From Vroots Require Export Linear Contraction.

(** Only the first [n] coordinates count. *)
Definition vector := nat -> R.
Definition same n (x y : vector) := forall j, (j < n)%nat -> x j = y j.

(** G v < v for a positive v. *)
Definition contracts n (g : matrix) :=
  exists v : vector, forall i, (i < n)%nat -> 0 < v i /\ sum n (fun j => g i j * v j) < v i.

(* models src/linear/mod.rs
   | *image = up(sum_bound(row.iter().zip(&*v).map(|(g, v)| g * v).sum(), n) / rate);
   | if image.iter().zip(&*v).all(|(image, v)| image < v) { return true; }
*)
Theorem contracts_sound n (g : matrix) v computed rate : few n -> 0 < rate <= 1 ->
  (forall i j, 0 <= g i j) -> (forall j, 0 <= v j) ->
  (forall i, (i < n)%nat ->
     sums (terms n (fun j => g i j * v j)) (computed i) /\ up (rnd (sum_bound (computed i) n / rate)) < v i) ->
  contracts n g.
Proof.
  intros F Rate G V Test. exists v. intros i I. destruct (Test i I) as [Sums Less].
  apply sum_bound_terms in Sums; auto using Rmult_le_pos.
  assert (0 <= sum n (fun j => g i j * v j)) by (apply sum_nonneg; auto using Rmult_le_pos).
  set (bound := sum_bound _ _) in *. pose proof (up_ge (bound / rate)).
  assert (bound / rate * rate = bound) by (field; lra). assert (0 <= bound / rate) by nra. nra.
Qed.

(** Entry (i, j) of a matrix when variable j is measured in units of 2^(units j). *)
Definition in_units (units : nat -> Z) (m : matrix) i j := m i j * bpow radix2 (units j - units i).

Lemma contracts_in_any_units n units (m g : matrix) : contracts n g ->
  (forall i j, (i < n)%nat -> (j < n)%nat -> Rabs (in_units units m i j) <= g i j) ->
  contracts n (fun i j => Rabs (m i j)).
Proof.
  intros [v V] G. exists (fun j => bpow radix2 (units j) * v j). intros i I.
  destruct (V i I) as [Positive Less]. pose proof (bpow_gt_0 radix2 (units i)) as Unit. split; [nra|].
  apply Rle_lt_trans with (2 := Rmult_lt_compat_l _ _ _ Unit Less). rewrite <- sum_scale. apply sum_le. intros j J.
  specialize (G i j I J). unfold in_units in G. rewrite Rabs_mult, (Rabs_pos_eq (bpow _ _)) in G by apply bpow_ge_0.
  replace (units j) with (units i + (units j - units i))%Z by ring. rewrite bpow_plus.
  destruct (V j J) as [Pj _]. pose proof (Rmult_lt_0_compat _ _ Unit Pj). nra.
Qed.

(** Scale v until it just bounds d. Where the two meet, |d| <= |M| |d| <= |M| v < v = |d|. *)
Lemma no_fixed_point n (m : matrix) (d : vector) : contracts n (fun i j => Rabs (m i j)) ->
  (forall i, (i < n)%nat -> d i = sum n (fun j => m i j * d j)) -> forall i, (i < n)%nat -> d i = 0.
Proof.
  intros [v V] Fixed k K. destruct (Req_dec (d k) 0) as [|Nonzero]; [easy|exfalso].
  apply Rabs_pos_lt in Nonzero. destruct (V k K) as [Pk _]. set (small := Rabs (d k) / (2 * v k)).
  assert (Half : 2 * (small * v k) = Rabs (d k)) by (unfold small; field; lra). assert (Small : 0 < small) by nra.
  destruct (largest_ratio n d (fun j => small * v j)) as (ratio & All & [->|(Large & i & I & Reached)]).
  - intros i I. now apply Rmult_lt_0_compat, V.
  - specialize (All k K). lra.
  - assert (Rabs (d i) <= ratio * small * sum n (fun j => Rabs (m i j) * v j)).
    { rewrite (Fixed i I), <- sum_scale. apply sum_abs_le. intros j J.
      eapply Rle_trans; [apply abs_mul_le; [apply Rle_refl|now apply All]|lra]. }
    destruct (V i I) as [_ Less]. assert (0 < ratio * small) by nra. nra.
Qed.

Section Equations.

Variables (n : nat) (f : nat -> vector -> R).

Definition is_zero x := forall k, (k < n)%nat -> f k x = 0.

(** f(x) - f(y) = A (x - y). On a box where f is Lipschitz, the mean value theorem gives such an A
    in the enclosure of the Jacobian, row by row. *)
Definition are_slopes (A : matrix) (x y : vector) :=
  forall k, (k < n)%nat -> f k x - f k y = sum n (fun j => A k j * (x j - y j)).

(* models src/certify/precise.rs
   | entry.shifted(units[at % n] - units[at / n]).to_iv().mag();
   | contracts(&residue.iter().enumerate().map(size).collect::<Vec<_>>(), &mut vec![0.0; 2 * n], 1.0)
*)
Definition is_regular (region : vector -> Prop) := exists inverse units g, contracts n g /\
  forall x y, region x -> region y -> exists A, are_slopes A x y /\
    forall i j, (i < n)%nat -> (j < n)%nat -> Rabs (in_units units (defect n inverse A) i j) <= g i j.

Theorem at_most_one_root region x y : is_regular region -> region x -> region y -> is_zero x -> is_zero y -> same n x y.
Proof.
  intros (inverse & units & g & Contracts & Slopes) X Y Zx Zy j J. destruct (Slopes x y X Y) as (A & S & G).
  apply Rminus_diag_uniq, (no_fixed_point n (defect n inverse A) (fun j => x j - y j)), J.
  - now apply (contracts_in_any_units n units _ g).
  - intros i I. rewrite (fixed_point n inverse A (fun _ => 0) (fun j => x j - y j)) with (i := i); [| |easy].
    + rewrite sum_scale_r. ring.
    + intros k K. rewrite <- S, Zx, Zy by easy. ring.
Qed.

(* models src/certify/proof.rs
   | self.0.iter().zip(other).all(|(coordinate, side)| side.is_subset_of(coordinate.region))
*)
Definition rules (region other : nat -> iv) := forall j t, (j < n)%nat -> contains (other j) t -> contains (region j) t.

(** Of two enclosures in one regular region, the second may go if the first has a root. *)
Theorem duplicates_share_their_root region kept dropped x y : is_regular (fun z => all_contain n z region) ->
  rules region kept -> rules region dropped ->
  is_zero x -> all_contain n x kept -> is_zero y -> all_contain n y dropped ->
  same n y x /\ all_contain n y kept.
Proof.
  intros Regular Kept Dropped Zx X Zy Y.
  assert (Same : same n y x) by (apply (at_most_one_root _ _ _ Regular); auto; intros j J; auto).
  split; [easy|]. intros j J. rewrite Same; auto.
Qed.

End Equations.

Example contracts_sound_example : contracts 1 (fun _ _ => 1 / 2).
Proof.
  apply (contracts_sound 1 _ (fun _ => 4) (fun _ => 2) 1); intros; try solve [unfold few; simpl; lra]. split.
  - pose proof (sums_fused (1 / 2 * 4) _ _ sums_none) as Sums. replace (1 / 2 * 4 + 0) with 2 in Sums by lra.
    now rewrite rnd_exact in Sums by auto with double.
  - pose proof eta_range. unfold sum_bound, add_up, mul_add_up, fma. rewrite gamma_eq, TINY_eq. simpl INR.
    pose proof (up_roughly (2 * (2 * u * 1) + 2) ltac:(lra)). set (first := up (rnd (2 * _ + 2))) in *.
    pose proof (up_roughly (first + 9007199254740992 * eta) ltac:(lra)). set (second := up (rnd (first + _))) in *.
    pose proof (up_roughly (second / 1) ltac:(lra)). lra.
Qed.

(** x + 8 y^2 = 0 and y = 0, for |y| <= 1, with R = I. The entry 16 of |I - R A| becomes 1/2 in
    units of 32 for x. *)
Definition bend k (x : vector) := match k with O => x 0%nat + 8 * x 1%nat * x 1%nat | _ => x 1%nat end.

Lemma bend_is_regular (region : vector -> Prop) : (forall x, region x -> -1 <= x 1%nat <= 1) -> is_regular 2 bend region.
Proof.
  intros Bounded.
  exists (fun i j => if Nat.eq_dec j i then 1 else 0), (fun j => match j with O => 5%Z | _ => 0%Z end),
    (fun i j => if Nat.eq_dec j i then 0 else 1 / 2).
  split; [exists (fun _ => 1); intros [|[|]] ?; simpl; lia || lra|]. intros x y X%Bounded Y%Bounded.
  exists (fun k j => match k, j with O, S _ => 8 * (x 1%nat + y 1%nat) | S _, O => 0 | _, _ => 1 end). split.
  - intros [|k] _; simpl; ring.
  - intros [|[|]] [|[|]] ? ?; try lia; unfold in_units, defect; simpl; unfold Z.pow_pos; simpl; apply Rabs_le; lra.
Qed.

Lemma bend_is_zero : is_zero 2 bend (fun _ => 0).
Proof. intros [|k] _; simpl; ring. Qed.

Example at_most_one_root_example x : -1 <= x 1%nat <= 1 -> is_zero 2 bend x -> same 2 x (fun _ => 0).
Proof.
  intros X Z. apply (at_most_one_root 2 bend (fun x => -1 <= x 1%nat <= 1)); auto using bend_is_regular, bend_is_zero. lra.
Qed.

Example duplicates_share_their_root_example y : is_zero 2 bend y -> all_contain 2 y (fun _ => within 1) ->
  same 2 y (fun _ => 0) /\ all_contain 2 y (fun _ => point 0).
Proof.
  assert (Ends : forall a b t, contains (iv_new a b) t -> a <= b -> a <= t <= b).
  { intros a b t. unfold iv_new. destruct Rle_dec; [|easy]. intros [[_ L] [_ H]]. simpl in *. lra. }
  intros Z Y. apply (duplicates_share_their_root 2 bend (fun _ => within 1) _ (fun _ => within 1)); auto using bend_is_zero.
  - apply bend_is_regular. intros x X. apply Ends; [apply X; lia|lra].
  - intros j t _ T%Ends; [|lra]. apply within_contains; [auto with double|by_signs].
  - easy.
  - intros j _. apply point_contains, double_0.
Qed.
