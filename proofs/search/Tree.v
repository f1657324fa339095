(** The checker's tree: whatever the hints, a stack of cells that ends empty confirms the answer.

    The model is over the reals. Where the checker computes an interval, a rule here takes any set
    that holds the exact result, so it allows every outward rounding. *)

From Vroots Require Export Uniqueness.

(** A closed interval. [None] is an infinite end. *)
Record side := Side { least : option R; most : option R }.

Definition has s t :=
  match least s with Some a => a <= t | None => True end /\ match most s with Some b => t <= b | None => True end.

Definition cell := nat -> side.
Definition replaced (c : cell) axis s : cell := fun j => if Nat.eq_dec j axis then s else c j.

(** An operation may be undefined. A function of one argument ignores the other. *)
Inductive formula := Unknown (j : nat) | Number (a : R) | Apply (op : R -> R -> option R) (a b : formula).

Fixpoint evaluated e (x : vector) :=
  match e with
  | Unknown j => Some (x j)
  | Number a => Some a
  | Apply op a b => match evaluated a x, evaluated b x with Some s, Some t => op s t | _, _ => None end
  end.

(** 1 where it is undefined, so that no equation or inequality holds there. *)
Definition value_of e x := match evaluated e x with Some v => v | None => 1 end.

(** [Below e true] is e < 0, and [Below e false] is e <= 0. *)
Inductive inequality := Below (e : formula) (is_strict : bool).

Definition meets x '(Below e is_strict) := if is_strict then value_of e x < 0 else value_of e x <= 0.

(** The hints. Nothing is assumed of them. *)
Inductive step := Split (axis : nat) (cut : R) | Narrow | Join | Claimed | Root | Outside.

Inductive status := Unique | Boundary | Unproved.

Section Checker.

Variables (n : nat) (equation : nat -> formula) (inequalities : list inequality) (domain : cell).

Let f k := value_of (equation k).

Definition holds (c : cell) (x : vector) := forall j, (j < n)%nat -> has (c j) (x j).
Definition is_part (a b : cell) := forall j t, (j < n)%nat -> has (a j) t -> has (b j) t.
Definition are_apart (a b : cell) := exists j, (j < n)%nat /\ forall t, has (a j) t -> ~ has (b j) t.

Definition solves x := is_zero n f x.
Definition is_wanted x := solves x /\ holds domain x /\ Forall (meets x) inequalities.

Lemma part_holds a b x : is_part a b -> holds a x -> holds b x.
Proof. intros P X j J. auto. Qed.

Lemma apart_excludes a b x : are_apart a b -> holds a x -> ~ holds b x.
Proof. intros (j & J & Apart) A B. apply (Apart (x j)); auto. Qed.

Lemma replaced_holds c axis s x : holds c x -> has s (x axis) -> holds (replaced c axis s) x.
Proof. intros X S j J. unfold replaced. destruct Nat.eq_dec as [->|]; auto. Qed.

(** * Narrowing *)

Section Cell.

Variable c : cell.

(** What [op s t = v] allows, for s, t and v in three sets. *)
Definition allows op (A B V : R -> Prop) (P : R -> R -> R -> Prop) :=
  forall s t v, A s -> B t -> V v -> op s t = Some v -> P s t v.

(** Propagation, in any order: a set for each node, from the sets of its neighbours. *)
Inductive ranges : formula -> (R -> Prop) -> Prop :=
| of_unknown j : (j < n)%nat -> ranges (Unknown j) (has (c j))
| of_number a : ranges (Number a) (eq a)
| of_equation k : (k < n)%nat -> ranges (equation k) (eq 0)
| of_inequality e is_strict : In (Below e is_strict) inequalities -> ranges e (fun v => v <= 0)
| left_defined op a b V : ranges (Apply op a b) V -> ranges a (fun _ => True)
| right_defined op a b V : ranges (Apply op a b) V -> ranges b (fun _ => True)
| forward op a b A B V (S : R -> Prop) : ranges a A -> ranges b B -> ranges (Apply op a b) V ->
    allows op A B V (fun _ _ v => S v) -> ranges (Apply op a b) S
| back_left op a b A B V (S : R -> Prop) : ranges a A -> ranges b B -> ranges (Apply op a b) V ->
    allows op A B V (fun s _ _ => S s) -> ranges a S
| back_right op a b A B V (S : R -> Prop) : ranges a A -> ranges b B -> ranges (Apply op a b) V ->
    allows op A B V (fun _ t _ => S t) -> ranges b S.

(** A root has b + A (x - centre) = 0, for some b and A in these sets. For Newton's method, b is the
    value at the centre. For proxies, A holds the linear terms, and b all the others and the error. *)
Inductive linearises (centre : vector) (offsets : nat -> R -> Prop) (slopes : matrix -> Prop) : Prop :=
| by_slopes : (forall k, (k < n)%nat -> offsets k (f k centre)) ->
    (forall x, holds c x -> exists A, slopes A /\ are_slopes n f A x centre) -> linearises centre offsets slopes
| by_proxies (A : matrix) (rest : nat -> vector -> R) (error : vector) : slopes A ->
    (forall k x, (k < n)%nat -> holds c x ->
       Rabs (f k x - (sum n (fun j => A k j * (x j - centre j)) + rest k x)) <= error k) ->
    (forall k x e, (k < n)%nat -> holds c x -> Rabs e <= error k -> offsets k (rest k x + e)) ->
    linearises centre offsets slopes.

(** What the problem asks to be at most zero. *)
Inductive is_constraint : (vector -> R) -> Prop :=
| from_above k : (k < n)%nat -> is_constraint (f k)
| from_below k : (k < n)%nat -> is_constraint (fun x => - f k x)
| from_inequality e is_strict : In (Below e is_strict) inequalities -> is_constraint (value_of e).

Definition is_relaxation offset (slope : vector) :=
  exists q, is_constraint q /\ forall x, holds c x -> offset + sum n (fun j => slope j * x j) <= q x.

(** The set to which a rule confines one coordinate. [solved] is one row of d = -R b + (I - R A) d,
    for any R. In [combined_planes], [low j] bounds term j of the weighted sum from below. *)
Inductive confines (axis : nat) : (R -> Prop) -> Prop :=
| propagated S : ranges (Unknown axis) S -> confines axis S
| solved centre offsets slopes inverse : linearises centre offsets slopes ->
    confines axis (fun t => exists b A y, (forall k, (k < n)%nat -> offsets k (b k)) /\ slopes A /\ holds c y /\ y axis = t /\
      t - centre axis = - sum n (fun k => inverse axis k * b k) + sum n (fun j => defect n inverse A axis j * (y j - centre j)))
| combined_planes m (w offset low : vector) (slope : matrix) :
    (forall k, (k < m)%nat -> 0 <= w k /\ is_relaxation (offset k) (slope k)) ->
    (forall j t, (j < n)%nat -> j <> axis -> has (c j) t -> low j <= sum m (fun k => w k * slope k j) * t) ->
    confines axis
      (fun t => sum m (fun k => w k * offset k) + sum m (fun k => w k * slope k axis) * t + sum n (except axis low) <= 0).

Variable x : vector.
Hypotheses (Wanted : is_wanted x) (Inside : holds c x).

Lemma inequality_met e is_strict : In (Below e is_strict) inequalities -> value_of e x <= 0.
Proof.
  intros I. destruct Wanted as (_ & _ & All). rewrite Forall_forall in All. apply All in I. destruct is_strict; simpl in I; lra.
Qed.

Lemma ranges_sound e S : ranges e S -> exists v, evaluated e x = Some v /\ S v.
Proof.
  induction 1 as [j J|a|k K|e is_strict I|op a b V _ (v & E & _)|op a b V _ (v & E & _)
                 |op a b A B V S _ (s & Ea & Hs) _ (t & Eb & Ht) _ (v & E & Hv) Allows
                 |op a b A B V S _ (s & Ea & Hs) _ (t & Eb & Ht) _ (v & E & Hv) Allows
                 |op a b A B V S _ (s & Ea & Hs) _ (t & Eb & Ht) _ (v & E & Hv) Allows]; simpl in *.
  7-9: rewrite Ea, Eb in *; specialize (Allows s t v Hs Ht Hv E); eauto.
  5-6: destruct (evaluated a x), (evaluated b x); eauto; easy.
  1-2: eauto.
  - apply (proj1 Wanted) in K. unfold f, value_of in K. destruct evaluated; [eauto|lra].
  - apply inequality_met in I. unfold value_of in I. destruct evaluated; [eauto|lra].
Qed.

Lemma linearises_sound centre offsets slopes : linearises centre offsets slopes -> exists b A, slopes A /\
  forall k, (k < n)%nat -> offsets k (b k) /\ b k + sum n (fun j => A k j * (x j - centre j)) = 0.
Proof.
  destruct Wanted as [Zero _]. intros [Offsets Slopes|A rest error Slopes Close Offsets].
  - destruct (Slopes x Inside) as (A & ? & S). exists (fun k => f k centre), A. split; [easy|]. intros k K.
    split; [auto|]. rewrite <- S, (Zero k) by easy. ring.
  - exists (fun k => rest k x + (f k x - (sum n (fun j => A k j * (x j - centre j)) + rest k x))), A.
    split; [easy|]. intros k K. split; [auto|]. rewrite (Zero k K). ring.
Qed.

Lemma relaxation_sound offset slope : is_relaxation offset slope -> offset + sum n (fun j => slope j * x j) <= 0.
Proof.
  intros (q & Q & Lower). apply Rle_trans with (1 := Lower x Inside). destruct Wanted as [Zero _].
  destruct Q as [k K|k K|e is_strict I]; [rewrite (Zero k K); lra..|now apply inequality_met in I].
Qed.

Lemma combination_sound m (w offset : vector) (slope : matrix) :
  (forall k, (k < m)%nat -> 0 <= w k /\ is_relaxation (offset k) (slope k)) ->
  sum m (fun k => w k * offset k) + sum n (fun j => sum m (fun k => w k * slope k j) * x j) <= 0.
Proof.
  intros Planes. rewrite (sum_ext n _ (fun j => sum m (fun k => w k * (slope k j * x j)))).
  2: { intros j _. rewrite <- sum_scale_r. apply sum_ext. intros. ring. }
  rewrite (sum_swap n m (fun j k => _)), <- sum_add, <- (Rmult_0_r (INR m)), <- sum_const. apply sum_le. intros k K.
  rewrite sum_scale. destruct (Planes k K) as [W P%relaxation_sound]. nra.
Qed.

Theorem narrowing_keeps axis S : (axis < n)%nat -> confines axis S -> S (x axis).
Proof.
  intros Axis [S' Ranges|centre offsets slopes inverse Linear|m w offset low slope Planes Low].
  - now destruct (ranges_sound _ _ Ranges) as (v & [= <-] & ?).
  - destruct (linearises_sound _ _ _ Linear) as (b & A & Slopes & Rows). exists b, A, x.
    split; [apply Rows|]. do 3 (split; [easy|]). apply (fixed_point n inverse A b (fun j => x j - centre j)); [apply Rows|easy].
  - apply combination_sound in Planes. rewrite (sum_except n axis _ Axis) in Planes.
    apply Rle_trans with (2 := Planes). rewrite Rplus_assoc. do 2 apply Rplus_le_compat_l.
    apply sum_le. intros j J. unfold except. destruct Nat.eq_dec; [lra|auto].
Qed.

End Cell.

(** * One root *)

(** The boxes in which a count, which is not modelled, finds at most one root. *)
Variable counted : cell -> Prop.
Hypothesis Counted : forall c x y, counted c -> holds c x -> holds c y -> solves x -> solves y -> same n x y.

(** [enclosure] has a root, and lies with [c] in a region that has no room for two. That the root
    exists is the conclusion of Krawczyk's test or of an exact evaluation. *)
Definition isolates (c enclosure : cell) := (exists z, solves z /\ holds enclosure z) /\
  exists region, is_part c region /\ is_part enclosure region /\ (is_regular n f (holds region) \/ counted region).

Lemma isolated_root c enclosure : isolates c enclosure ->
  exists z, solves z /\ holds enclosure z /\ forall x, solves x -> holds c x -> same n x z.
Proof.
  intros ((z & Z & E) & region & Cell & Enclosure & Alone). exists z. do 2 (split; [easy|]). intros x X C.
  apply (part_holds _ _ _ Cell) in C. apply (part_holds _ _ _ Enclosure) in E.
  destruct Alone as [Regular|Count]; [now apply (at_most_one_root n f (holds region))|now apply (Counted region)].
Qed.

Lemma isolated_holds c enclosure x : isolates c enclosure -> solves x -> holds c x -> holds enclosure x.
Proof. intros (z & _ & E & Only)%isolated_root X C j J. rewrite (Only x X C j J). auto. Qed.

(** * The claims *)

Variables (boxes : nat) (bounds : nat -> cell) (status_of : nat -> status).

Definition is_proved i := (i < boxes)%nat /\ status_of i <> Unproved.

Definition claim_passes i := exists enclosure, isolates (bounds i) enclosure /\ is_part enclosure (bounds i) /\
  (forall other, is_proved other -> other <> i -> are_apart enclosure (bounds other)) /\
  (status_of i = Unique -> is_part enclosure domain /\ forall x, holds enclosure x -> Forall (meets x) inequalities).

(** * The cover *)

(** What a step leaves of a cell. Any step may do nothing, as when rounding hides that it applies. *)
Inductive leaves : step -> cell -> list cell -> Prop :=
| ignored s c : leaves s c [c]
| parted c axis cut : has (c axis) cut ->
    leaves (Split axis cut) c
      [replaced c axis (Side (least (c axis)) (Some cut)); replaced c axis (Side (Some cut) (most (c axis)))]
| narrowed c axis S s rest : (axis < n)%nat -> confines c axis S -> (forall t, has (c axis) t -> S t -> has s t) ->
    leaves Narrow (replaced c axis s) rest -> leaves Narrow c rest
| emptied c axis S : (axis < n)%nat -> confines c axis S -> (forall t, has (c axis) t -> ~ S t) -> leaves Narrow c []
| claimed c i : (i < boxes)%nat -> is_part c (bounds i) -> leaves Claimed c []
| beside_claim c i region : is_proved i -> is_part c region -> is_part (bounds i) region ->
    is_regular n f (holds region) \/ counted region -> leaves Root c []
| located c i enclosure : (i < boxes)%nat -> isolates c enclosure -> is_part enclosure (bounds i) -> leaves Root c []
| missed c enclosure : isolates c enclosure -> are_apart enclosure c \/ are_apart enclosure domain -> leaves Outside c []
| unwanted c enclosure q : isolates c enclosure -> In q inequalities -> (forall x, holds enclosure x -> ~ meets x q) ->
    leaves Outside c [].

(** The steps take the first stack to the second. [Join] takes a hull, as of the slices of a shaving. *)
Inductive runs : list step -> list cell -> list cell -> Prop :=
| finished stack : runs [] stack stack
| exhausted steps : runs steps [] []
| applied s steps c parts stack last : leaves s c parts -> runs steps (parts ++ stack) last -> runs (s :: steps) (c :: stack) last
| joined steps a b c stack last : is_part a c -> is_part b c -> runs steps (c :: stack) last ->
    runs (Join :: steps) (a :: b :: stack) last.

Definition is_answered x := exists i, (i < boxes)%nat /\ holds (bounds i) x.

Hypothesis Claims : forall i, is_proved i -> claim_passes i.

Lemma leaves_cover s c parts x : leaves s c parts -> is_wanted x -> holds c x ->
  is_answered x \/ Exists (fun part => holds part x) parts.
Proof.
  intros L W. pose proof W as (Zero & Domain & Meets).
  induction L as [|c axis cut _|c axis S s rest Axis Confines Side _ IH|c axis S Axis Confines Empty|c i I Part
                 |c i region Proved Cell Box Alone|c i enclosure I Isolates Part|c enclosure Isolates Apart
                 |c enclosure q Isolates I Fails]; intros X.
  - auto.
  - right. destruct (Rle_or_lt (x axis) cut); [left|right; left]; intros j J; specialize (X j J); unfold replaced;
      (destruct Nat.eq_dec as [->|]; [|easy]); destruct X; split; simpl; auto with real.
  - apply IH, replaced_holds, Side; auto. now apply (narrowing_keeps c).
  - destruct (Empty (x axis)); auto. now apply (narrowing_keeps c).
  - left. exists i. eauto using part_holds.
  - destruct (Claims i Proved) as (enclosure & [(z & Z & E) _] & Part & _). left. exists i. split; [apply Proved|].
    apply (isolated_holds c); auto. split; eauto using part_holds.
  - left. exists i. eauto using part_holds, isolated_holds.
  - exfalso. destruct Apart as [Apart|Apart]; apply (apart_excludes _ _ x Apart); eauto using isolated_holds.
  - rewrite Forall_forall in Meets. destruct (Fails x); eauto using isolated_holds.
Qed.

Lemma runs_cover steps stack last x : runs steps stack last -> is_wanted x -> Exists (fun c => holds c x) stack ->
  is_answered x \/ Exists (fun c => holds c x) last.
Proof.
  intros Run W. induction Run as [| |s steps c parts stack last L _ IH|steps a b c stack last A B _ IH]; auto.
  - pose proof (leaves_cover _ _ _ x L W). rewrite Exists_app in IH. rewrite Exists_cons. tauto.
  - pose proof (part_holds _ _ x A). pose proof (part_holds _ _ x B). rewrite !Exists_cons in *. tauto.
Qed.

Theorem tree_covers steps x : runs steps [domain] [] -> is_wanted x -> is_answered x.
Proof. intros Run W. destruct (runs_cover _ _ _ x Run W) as [|E]; [left; apply W|easy|inversion E]. Qed.

(** The boxes cover every wanted root. A proved box holds exactly one root, which is in no other
    proved box, and is wanted if the box is [Unique]. *)
Definition guarantee :=
  (forall x, is_wanted x -> is_answered x) /\
  (forall i, is_proved i -> exists r, solves r /\ holds (bounds i) r /\ forall x, solves x -> holds (bounds i) x -> same n x r) /\
  (forall i j x, is_proved i -> is_proved j -> solves x -> holds (bounds i) x -> holds (bounds j) x -> j = i) /\
  (forall i x, (i < boxes)%nat -> status_of i = Unique -> solves x -> holds (bounds i) x -> is_wanted x).

Theorem check_confirms steps : runs steps [domain] [] -> guarantee.
Proof.
  intros Run. split; [|split; [|split]].
  - intros x. now apply (tree_covers steps).
  - intros i (enclosure & (r & ? & ? & ?)%isolated_root & Part & _)%Claims. eauto using part_holds.
  - intros i j x (enclosure & Isolates & _ & Apart & _)%Claims J Zero Xi Xj. destruct (Nat.eq_dec j i) as [|Other]; [easy|].
    destruct (apart_excludes _ _ x (Apart j J Other)); eauto using isolated_holds.
  - intros i x I Status Zero X. destruct (Claims i) as (enclosure & Isolates & _ & _ & Wanted); [split; congruence|].
    destruct (Wanted Status). pose proof (isolated_holds _ _ x Isolates Zero X). split; eauto using part_holds.
Qed.

End Checker.

(** The examples solve x x - 1 = 0 with 0 - x < 0 on [-2, 2]. The answer is one box, [3/4, 5/4]. *)
Module Square.

Definition difference := Apply (fun s t => Some (s - t)).
Definition equation (_ : nat) := difference (Apply (fun s t => Some (s * t)) (Unknown 0) (Unknown 0)) (Number 1).
Definition positive := Below (difference (Number 0) (Unknown 0)) true.
Definition between a b : cell := fun _ => Side (Some a) (Some b).
Definition answer (_ : nat) := between (3 / 4) (5 / 4).
Definition uncounted (_ : cell) := False.

Ltac compute_sides :=
  unfold is_part, holds, solves, is_zero, are_slopes, has, replaced, defect, except, value_of in *; simpl in *.
Ltac by_sides :=
  compute_sides; intros; repeat match goal with J : (?j < 1)%nat |- _ => apply Nat.lt_1_r in J; subst j end; simpl in *; lra.

(** The slope between x and y is x + y, and R is 2/5 or -2/5. *)
Lemma regular sign a b : (forall t, a <= t <= b -> 1 / 2 <= sign * t <= 2) ->
  is_regular 1 (fun k => value_of (equation k)) (holds 1 (between a b)).
Proof.
  intros Sign. exists (fun _ _ => sign * 2 / 5), (fun _ => 0%Z), (fun _ _ => 3 / 5).
  split; [exists (fun _ => 1); simpl; intros; lra|]. intros x y X Y. exists (fun _ _ => x O + y O). split; [by_sides|].
  pose proof (Sign _ (X O Nat.lt_0_1)). pose proof (Sign _ (Y O Nat.lt_0_1)).
  intros i j ? ?. apply Rabs_le. revert i j H1 H2. unfold in_units. by_sides.
Qed.

Lemma claims i : is_proved 1 (fun _ => Unique) i ->
  claim_passes 1 equation [positive] (between (-2) 2) uncounted 1 answer (fun _ => Unique) i.
Proof.
  intros [I _]. exists (between 1 1). split; [split|split; [|split; [|split]]]; try solve [by_sides].
  - exists (fun _ => 1). split; by_sides.
  - exists (between (1 / 2) 2). do 2 (split; [by_sides|]). left. apply (regular 1). intros. lra.
  - intros other [? _]. lia.
  - intros x X. specialize (X O Nat.lt_0_1). repeat constructor. simpl. by_sides.
Qed.

(** -1 is not wanted, a plane excludes the middle, a useless hint is ignored, and 1 is the answer's root. *)
Lemma run : runs 1 equation [positive] (between (-2) 2) uncounted 1 answer (fun _ => Unique)
  [Split 0 (-1 / 2); Outside; Split 0 (1 / 2); Narrow; Claimed; Root] [between (-2) 2] [].
Proof.
  eapply applied; [apply parted; by_sides|]. eapply applied.
  { apply unwanted with (enclosure := between (-1) (-1)) (q := positive); [split|now left|].
    - exists (fun _ => -1). split; by_sides.
    - exists (between (-2) (-1 / 2)). do 2 (split; [by_sides|]). left. apply (regular (-1)). intros. lra.
    - intros x X. specialize (X O Nat.lt_0_1). simpl. by_sides. }
  eapply applied; [apply parted; by_sides|]. eapply applied.
  { eapply emptied; [apply Nat.lt_0_1|apply combined_planes with (m := 1%nat) (w := fun _ => 2) (offset := fun _ => 3 / 4)
      (low := fun _ => 0) (slope := fun _ _ => 0); [|lia]|by_sides].
    intros k K. split; [lra|]. eexists. split; [apply from_below, K|]. intros x X.
    specialize (X O Nat.lt_0_1). compute_sides. nra. }
  eapply applied; [apply ignored|]. eapply applied.
  { apply beside_claim with (i := O) (region := between (1 / 2) 2); [now split; auto|by_sides..|].
    left. apply (regular 1). intros. lra. }
  apply finished.
Qed.

End Square.

Import Square.

(** On [1/2, 2]: propagation through the inequality, a Newton step from 2, and a proxy's reduction. *)
Example narrowing_keeps_example x : is_wanted 1 equation [positive] (between (-2) 2) x -> holds 1 (between (1 / 2) 2) x ->
  0 <= x O /\ x O <= 5 / 4 /\ 1 / 2 <= x O <= 1.
Proof.
  intros W X. pose proof (fun S => narrowing_keeps _ _ _ _ _ x W X O S Nat.lt_0_1) as Keeps. split; [|split].
  - apply (Keeps (Rle 0)), propagated.
    eapply back_right; [apply of_number|apply of_unknown, Nat.lt_0_1|eapply of_inequality; now left|].
    intros s t v <- _ V [= <-]. lra.
  - eassert (Confines : confines 1 equation [positive] (between (1 / 2) 2) 0 _).
    { apply solved with (centre := fun _ => 2) (offsets := fun _ => eq 3)
        (slopes := fun A => A O O <= 4) (inverse := fun _ _ => 1 / 4).
      apply by_slopes; [by_sides|]. intros y Y. specialize (Y O Nat.lt_0_1). exists (fun _ _ => y O + 2). split; by_sides. }
    destruct (Keeps _ Confines) as (b & A & y & B & Slope & Y & <- & Row).
    specialize (B O Nat.lt_0_1). specialize (Y O Nat.lt_0_1). compute_sides. nra.
  - eassert (Confines : confines 1 equation [positive] (between (1 / 2) 2) 0 _).
    { apply solved with (centre := fun _ => 1) (offsets := fun _ b => 0 <= b <= 1)
        (slopes := fun A => A O O = 2) (inverse := fun _ _ => 1 / 2).
      apply by_proxies with (A := fun _ _ => 2) (rest := fun _ y => (y O - 1) * (y O - 1)) (error := fun _ => 0); [easy|..].
      - intros. apply Rabs_le. by_sides.
      - intros k y e _ Y E%Rabs_le_inv. specialize (Y O Nat.lt_0_1). compute_sides.
        split; [pose proof (Rle_0_sqr (y O - 1)); unfold Rsqr in *|]; nra. }
    destruct (Keeps _ Confines) as (b & A & y & B & Slope & _ & <- & Row).
    specialize (B O Nat.lt_0_1). compute_sides. nra.
Qed.

Example tree_covers_example x : is_wanted 1 equation [positive] (between (-2) 2) x -> is_answered 1 1 answer x.
Proof. eapply tree_covers; [|exact claims|exact run]. easy. Qed.

Example check_confirms_example : guarantee 1 equation [positive] (between (-2) 2) 1 answer (fun _ => Unique).
Proof. eapply check_confirms; [|exact claims|exact run]. easy. Qed.
