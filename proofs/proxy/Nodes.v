(** The rounding errors of the Chebyshev points and of the cosine matrix. *)

From Vroots Require Export Chebyshev Round.

(* models src/proxy/matrix.rs
   | core_math::cospi(j as f64 / degree as f64)
   | let at_ends = |i: usize| if i == 0 || i == degree { 0.5 } else { 1.0 };
   | let (scale, mut angle) = (at_ends(k) * (2.0 / degree as f64), 0);
   | *entry = scale * cosines[angle];
   | column[0] *= 0.5; column[degree] *= 0.5;
   | self.errors.resize(degree + 1, COSINE_COLUMN_ERROR);
*)
(** This is where CORE-MATH's correct rounding is assumed. *)
Definition cosine_node j degree := rnd (cos (rnd (INR j / INR degree) * PI)).

Definition at_ends degree i := if ((i =? 0) || (i =? degree))%nat%bool then 1 / 2 else 1.

(** [j] is the product of [i] and [k], folded into 0..degree. *)
Definition cosine_entry degree k i j :=
  rnd (rnd (rnd (at_ends degree k * rnd (2 / INR degree)) * cosine_node j degree) * at_ends degree i).

Definition exact_entry degree k i j :=
  at_ends degree k * (2 / INR degree) * cos (INR j / INR degree * PI) * at_ends degree i.

Lemma rnd_error_in_unit x : Rabs x <= 1 -> Rabs (rnd x - x) <= u / 2.
Proof.
  intros [Less|One].
  - eapply Rle_trans; [apply error_le_half_ulp; auto with typeclass_instances|].
    enough (ulp radix2 binary64 x <= u) by lra. destruct (Req_dec x 0) as [->|N].
    + rewrite ulp_FLT_0 by easy. now apply (bpow_le radix2 _ (-53)).
    + rewrite ulp_neq_0 by easy. apply (bpow_le radix2 _ (-53)). apply (mag_le_bpow radix2 x 0 N) in Less.
      unfold cexp, FLT_exp. lia.
  - assert (x = 1 \/ x = -1) as [-> | ->] by by_signs; rewrite rnd_exact by auto with double; by_signs.
Qed.

Lemma cos_lipschitz a b : Rabs (cos a - cos b) <= Rabs (a - b).
Proof.
  destruct (MVT_abs cos (fun x => - sin x) b a) as (c & -> & _); [intros; apply derivable_pt_lim_cos|].
  rewrite Rabs_Ropp, Rmult_comm, <- Rabs_mult. apply abs_mul_unit, Rabs_le, SIN_bound.
Qed.

Lemma node_close j degree : (j <= degree)%nat -> (0 < degree)%nat ->
  Rabs (cosine_node j degree - cos (INR j / INR degree * PI)) <= 2.5 * u.
Proof.
  intros J%le_INR D%lt_0_INR. pose proof (pos_INR j). unfold cosine_node. set (q := INR j / INR degree).
  assert (Q : Rabs q <= 1) by (assert (q * INR degree = INR j) by (unfold q; field; lra); apply Rabs_le; nra).
  assert (Angle : Rabs (rnd q * PI - q * PI) <= u / 2 * 4).
  { rewrite <- Rmult_minus_distr_r. apply abs_mul_le; [now apply rnd_error_in_unit|].
    pose proof PI_4. pose proof PI_RGT_0. apply Rabs_le. lra. }
  pose proof (Rabs_le_inv _ _ (cos_lipschitz (rnd q * PI) (q * PI))).
  pose proof (Rabs_le_inv _ _ (rnd_error_in_unit _ (Rabs_le _ _ (COS_bound (rnd q * PI))))). apply Rabs_le. lra.
Qed.

Theorem node_error j degree : (j <= degree)%nat -> (0 < degree)%nat ->
  Rabs (cosine_node j degree - cos (INR j / INR degree * PI)) <= NODE_ERROR.
Proof. intros. eapply Rle_trans; [now apply node_close|]. unfold NODE_ERROR. simpl. lra. Qed.

Example node_error_example : Rabs (cosine_node 1 3 - cos (INR 1 / INR 3 * PI)) <= NODE_ERROR.
Proof. apply node_error; lia. Qed.

Lemma entry_close degree k i j : (j <= degree)%nat -> (0 < degree)%nat -> few degree ->
  Rabs (exact_entry degree k i j) <= at_ends degree i * (2 / INR degree) /\
  Rabs (cosine_entry degree k i j - exact_entry degree k i j) <= 8 * u * (at_ends degree i * (2 / INR degree)).
Proof.
  intros J D F. pose proof (node_close j degree J D) as Node. apply lt_0_INR in D. pose proof eta_range.
  unfold cosine_entry, exact_entry. set (q := 2 / INR degree). set (c := cos _) in *. set (node := cosine_node _ _) in *.
  assert (Q : u <= q) by (assert (q * INR degree = 2) by (unfold q; field; lra); unfold few in F; nra).
  assert (C : Rabs c <= 1) by apply Rabs_le, COS_bound.
  assert (Ends : forall i, at_ends degree i = 1 / 2 \/ at_ends degree i = 1)
    by (intros; unfold at_ends; destruct (_ || _)%bool; auto).
  generalize (Ends k), (Ends i). generalize (at_ends degree k), (at_ends degree i). intros e f E G.
  clearbody q c node. clear Ends F D J.
  assert (Scale : Rabs (rnd (e * rnd q) - e * q) <= 2.1 * u * q).
  { pose proof (rnd_error q). pose proof (rnd_error (e * rnd q)). clear C Node G. destruct E; subst e; by_signs. }
  set (scale := rnd (e * rnd q)) in *.
  assert (Size : Rabs (e * q * c) <= q * 1) by (apply abs_mul_le; [apply Rabs_le; destruct E; subst e; lra|easy]).
  assert (Product : Rabs (scale * node - e * q * c) <= 2.1 * u * q * (1 + 2.5 * u) + q * (2.5 * u)).
  { replace (_ - _) with ((scale - e * q) * (c + (node - c)) + e * q * (node - c)) by ring.
    apply abs_add_le; apply abs_mul_le; auto using abs_add_le. apply Rabs_le. destruct E; subst e; lra. }
  pose proof (rnd_error (scale * node)). pose proof (rnd_error (rnd (scale * node) * f)).
  clear Scale C Node E. set (exact := e * q * c) in *. set (p := scale * node) in *. clearbody exact p.
  apply Rabs_le_inv in Size, Product. destruct G; subst f; split; apply Rabs_le; by_signs.
Qed.

Lemma sum_at_ends degree : (0 < degree)%nat -> sum (S degree) (at_ends degree) = INR degree.
Proof.
  destruct degree as [|d]; [lia|]. intros _. rewrite sum_first. cbn [sum].
  rewrite (sum_ext d _ (fun _ => 1)), sum_const, S_INR.
  - unfold at_ends. rewrite (Nat.eqb_refl (S d)). simpl. lra.
  - intros i I. unfold at_ends. destruct (Nat.eqb_spec (S i) (S d)); [lia|easy].
Qed.

Theorem cosine_column_sound degree k angle : (forall i, angle i <= degree)%nat -> (0 < degree)%nat -> few degree ->
  mass (S degree) (fun i => exact_entry degree k i (angle i)) <= LAGRANGE_MASS /\
  mass (S degree) (fun i => cosine_entry degree k i (angle i) - exact_entry degree k i (angle i))
  <= COSINE_COLUMN_ERROR.
Proof.
  intros A D F. pose proof (lt_0_INR _ D). unfold LAGRANGE_MASS, COSINE_COLUMN_ERROR. split.
  - eapply Rle_trans; [apply sum_le; intros; now apply entry_close|].
    rewrite sum_scale_r, sum_at_ends by easy. right. field. lra.
  - eapply Rle_trans; [apply sum_le; intros; now apply entry_close|].
    rewrite sum_scale, sum_scale_r, sum_at_ends by easy. right. change (power_of_two (-49)) with (/ 562949953421312). field. lra.
Qed.

Example cosine_column_sound_example :
  mass 5 (fun i => cosine_entry 4 1 i (min i 4) - exact_entry 4 1 i (min i 4)) <= COSINE_COLUMN_ERROR.
Proof. apply (cosine_column_sound 4 1 (fun i => min i 4)); [lia..|unfold few; simpl; lra]. Qed.
