(** What the kernels share: Horner's rule with its rounding error, and rounding to an integer. *)

From Vroots Require Export Round.

(* models src/arith/kernels.rs
   | series[1..].iter().fold(series[0], |sum, &c| sum.mul_add(x, c))
*)
Definition horner series x :=
  fold_left (fun sum c => fma sum x (rnd c)) (tl series) (rnd (hd 0 series)).

Definition polynomial series x := fold_left (fun sum c => sum * x + c) (tl series) (hd 0 series).

(** A running bound, for an argument of at most [X] that is itself off by at most [D].
    [u * u * u] stands in for [eta], to keep the numbers short. *)
Fixpoint running_error X D series size error :=
  match series with
  | [] => error
  | c :: rest =>
    running_error X D rest (size * X + Rabs c)
      ((1 + u) * (error * (X + D) + size * D + (u * Rabs c + u * u * u))
       + u * (size * X + Rabs c) + u * u * u)
  end.

Definition horner_error X D series :=
  running_error X D (tl series) (Rabs (hd 0 series)) (u * Rabs (hd 0 series) + u * u * u).

Lemma horner_close X D series x near : Rabs x <= X -> Rabs (near - x) <= D ->
  Rabs (horner series near - polynomial series x) <= horner_error X D series.
Proof.
  intros Hx Hd. pose proof eta_range as Eta. unfold horner, polynomial, horner_error.
  generalize (hd 0 series) as first. intros first.
  assert (E : Rabs (rnd first - first) <= u * Rabs first + u * u * u) by (pose proof (rnd_error first); lra).
  revert E. generalize (Rle_refl (Rabs first)).
  generalize (rnd first) as s, (u * Rabs first + u * u * u) as error. generalize (Rabs first) at 2 3 as size.
  revert first. induction (tl series) as [|c rest IH]; intros p size s error B E; [easy|].
  assert (B' : Rabs (p * x + c) <= size * X + Rabs c) by (apply abs_add_le; [apply abs_mul_le|]; lra).
  apply IH; [easy|]. unfold fma. pose proof (rnd_error (s * near + rnd c)) as R.
  assert (E' : Rabs (s * near + rnd c - (p * x + c)) <= error * (X + D) + size * D + (u * Rabs c + eta)).
  { replace (s * near + rnd c - _) with ((s - p) * (x + (near - x)) + p * (near - x) + (rnd c - c)) by ring.
    auto 6 using abs_add_le, abs_mul_le, rnd_error. }
  revert R E' B'. generalize (s * near + rnd c), (p * x + c), (Rabs c). clear - Eta. intros. by_signs.
Qed.

(** Doubles near [TO_INTEGER] are the integers. *)
Lemma to_integer v : Rabs v <= 1000000000000 ->
  exists m, rnd (v + TO_INTEGER) = IZR m + TO_INTEGER /\ Rabs (v - IZR m) <= / 2.
Proof.
  intros H. apply Rabs_le_inv in H. exists (ZnearestE (v + TO_INTEGER) - 6755399441055744)%Z.
  rewrite minus_IZR. fold TO_INTEGER. split.
  - unfold rnd, round, scaled_mantissa, cexp. rewrite (mag_unique_pos radix2 _ 53).
    + unfold F2R. simpl. rewrite !Rmult_1_r. ring.
    + unfold TO_INTEGER. simpl. lra.
  - eapply Rle_trans; [right|apply (Znearest_half (fun n => negb (Z.even n)) (v + TO_INTEGER))].
    f_equal. ring.
Qed.

Lemma from_integer m : Rabs (IZR m) <= 2000000000000 -> rnd (IZR m + TO_INTEGER - TO_INTEGER) = IZR m.
Proof.
  intros H. replace (IZR m + _ - _) with (IZR m) by ring. apply rnd_exact, double_integer.
  rewrite <- abs_IZR in H. apply le_IZR in H. lia.
Qed.
