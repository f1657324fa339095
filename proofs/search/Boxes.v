(** Splitting and merging boxes, and the enclosure of a cell, lose no point. *)

From Vroots Require Export Preimage Frame.

(** Axes past the last variable are the whole line. *)
Definition box := nat -> iv.
Definition is_box (b : box) := forall j, is_iv (b j).
Definition inside (b : box) (x : nat -> R) := forall j, contains (b j) (x j).

Definition with_side (b : box) axis side : box := fun j => if Nat.eq_dec j axis then side else b j.

(* models src/search/on_tape.rs
   | (bounds[axis], upper[axis]) = (Iv::known(side.lo(), cut), Iv::known(cut, side.hi()));
*)
Definition lower_part b axis cut := with_side b axis (Iv (negated_lo (b axis)) (Finite cut)).
Definition upper_part b axis cut := with_side b axis (Iv (Finite (- cut)) (hi (b axis))).

Theorem split_covers b axis cut x : double cut -> inside b x ->
  inside (lower_part b axis cut) x \/ inside (upper_part b axis cut) x.
Proof.
  intros D X. destruct (X axis), (Rle_or_lt (x axis) cut); [left|right]; intros j;
    unfold lower_part, upper_part, with_side; (destruct Nat.eq_dec as [->|]; [|apply X]);
    split; try easy; split; simpl; auto with double; lra.
Qed.

Definition everywhere : box := fun _ => ENTIRE.

Example split_covers_example x : inside (lower_part everywhere 1 3) x \/ inside (upper_part everywhere 1 3) x.
Proof. apply split_covers; [auto with double|easy]. Qed.

(* models src/boxes.rs
   | hull.iter_mut().zip(bounds).for_each(|(hull, &side)| *hull = hull.hull(side));
*)
Definition box_hull (first : box) others : box := fold_left (fun a (b : box) j => hull (a j) (b j)) others first.

Theorem hull_covers first others x : Forall is_box (first :: others) ->
  Exists (fun b => inside b x) (first :: others) -> inside (box_hull first others) x.
Proof.
  revert first. induction others as [|b others IH]; intros a F E.
  - apply Exists_cons in E as [|E]; [easy|inversion E].
  - rewrite !Forall_cons_iff in F. destruct F as (A & B & F). rewrite !Exists_cons in E. apply IH.
    + constructor; [|easy]. intros j. destruct (A j), (B j). split; now apply larger_double.
    + destruct E as [E|[E|E]]; [left; intros j; apply hull_contains; auto..|now right].
Qed.

Example hull_covers_example x : inside (box_hull everywhere [everywhere]) x.
Proof. apply hull_covers; now repeat constructor. Qed.

(** One axis of a cell is [c + r t] for two reals that the code knows only by enclosures. *)
Record axis := Axis { centre : iv; scale : iv }.

Definition encloses a c r := contains (centre a) c /\ contains (scale a) r.

(* models src/subdivide/cell.rs
   | self.centre + self.radius * t
   | centre: self.at(Iv::point(map.beta)), radius: self.radius.scaled(map.alpha)
*)
Definition axis_at a t := iv_add (centre a) (iv_mul (scale a) t).
Definition restricted a map := Axis (axis_at a (point (beta map))) (scaled (scale a) (alpha map)).

Lemma axis_at_contains a c r range t : encloses a c r -> contains range t -> contains (axis_at a range) (c + r * t).
Proof. intros [] ?. now apply iv_add_contains, iv_mul_contains. Qed.

(** The child for a part [lo, hi] of [-1, 1] has every point of that part, and its side holds them. *)
Theorem child_covers a c r lo hi t : encloses a c r -> double lo -> double hi -> -1 <= lo -> hi <= 1 -> lo <= t <= hi ->
  let child := restricted a (within_unit lo hi) in
  exists c' r' t', encloses child c' r' /\ Rabs t' <= 1 /\ c' + r' * t' = c + r * t /\
                   contains (axis_at child (within 1)) (c + r * t).
Proof.
  intros E L H Lo Hi In. destruct (within_unit_covers lo hi L H) as (F & Covers & _); [lra..|].
  destruct (Covers t In) as (t' & U & <-). set (map := within_unit lo hi) in *. clearbody map.
  assert (Child : encloses (restricted a map) (c + r * beta map) (alpha map * r)).
  { split; [apply axis_at_contains, point_contains, F; easy|apply scaled_contains, E]. }
  replace (c + r * image map t') with (c + r * beta map + alpha map * r * t') by (unfold image; ring).
  exists (c + r * beta map), (alpha map * r), t'. auto 6 using axis_at_contains, within_contains with double.
Qed.

Example child_covers_example :
  contains (axis_at (restricted (Axis (point 5) (point 2)) (within_unit 0 1)) (within 1)) (5 + 2 * (1 / 3)).
Proof.
  destruct (child_covers (Axis (point 5) (point 2)) 5 2 0 1 (1 / 3)) as (? & ? & ? & _ & _ & _ & ?);
    auto with double; try lra.
  split; apply point_contains; auto with double.
Qed.
