(** The search invariant: whatever the order of the work, and wherever it stops, the boxes cover
    every root. *)

From Coq Require Import Permutation.
From Vroots Require Export Boxes.

(** An item of the work list, as the set of its points: a box or a cell. *)
Definition region := (nat -> R) -> Prop.

Record state := State {
  pass : box;
  stack : list region;
  aside : list box;
  waiting : list box;
  proved : list box;
  undecided : list box;
  pending : list box }.

Definition in_some (boxes : list box) x := Exists (fun b => inside b x) boxes.

Section Search.

Variable root : region.

(** A step need not keep the roots outside the pass's box, since they belong to other boxes. *)
Definition keeps_roots pass (before after : region) := forall x, root x -> inside pass x -> before x -> after x.

(** What a worker does with the top item. Each premise is the conclusion of a theorem about that
    step, or the contract of a contractor on the tape. *)
Inductive examines (pass : box) (item : region) : list region -> list box -> list box -> Prop :=
| excluded : keeps_roots pass item (fun _ => False) -> examines pass item [] [] []
| reduced smaller : keeps_roots pass item smaller -> examines pass item [smaller] [] []
| split_box b axis cut : keeps_roots pass item (inside b) -> double cut ->
    examines pass item [inside (lower_part b axis cut); inside (upper_part b axis cut)] [] []
| split_cell (lower upper : region) : keeps_roots pass item (fun x => lower x \/ upper x) ->
    examines pass item [lower; upper] [] []
| set_aside b : keeps_roots pass item (inside b) -> examines pass item [] [b] []
| certified enclosure : keeps_roots pass item (inside enclosure) -> examines pass item [] [] [enclosure].

(** What becomes of the hull of a group: another pass, narrowing along a valley into any number of
    parts, a proof in MPFR, or giving up. A curve is given up as several groups. *)
Inductive settles (merged : box) : list box -> list box -> list box -> Prop :=
| searched_again : settles merged [merged] [] []
| narrowed again proofs open : keeps_roots merged (inside merged) (in_some (again ++ proofs ++ open)) ->
    settles merged again proofs open
| proved_precisely enclosure : keeps_roots merged (inside merged) (inside enclosure) -> settles merged [] [enclosure] []
| given_up : settles merged [] [] [merged].

Inductive step : state -> state -> Prop :=
| begin_pass p b w r d e : step (State p [] [] (b :: w) r d e) (State b [inside b] [] w r d e)
| examine p item s a w r d e parts set proofs : examines p item parts set proofs ->
    step (State p (item :: s) a w r d e) (State p (parts ++ s) (set ++ a) w (proofs ++ r) d e)
| reorder p s s' a a' w r d e : Permutation s s' -> Permutation a a' ->
    step (State p s a w r d e) (State p s' a' w r d e)
| merge p first others a w r d e again proofs open : Forall is_box (first :: others) ->
    settles (box_hull first others) again proofs open ->
    step (State p [] ((first :: others) ++ a) w r d e) (State p [] a (again ++ w) (proofs ++ r) (open ++ d) e)
| stop p s bounds a w r d e : Forall2 (fun item b => keeps_roots p item (inside b)) s bounds ->
    step (State p s a w r d e) (State p [] [] [] r d (bounds ++ a ++ w ++ e)).

Inductive reachable (domain : box) : state -> Prop :=
| start : reachable domain (State domain [] [] [domain] [] [] [])
| next s s' : reachable domain s -> step s s' -> reachable domain s'.

Definition is_covered s x :=
  (inside (pass s) x /\ Exists (fun item => item x) (stack s)) \/
  in_some (aside s) x \/ in_some (waiting s) x \/ in_some (proved s) x \/ in_some (undecided s) x \/ in_some (pending s) x.

Lemma examines_covers p item parts set proofs x : examines p item parts set proofs -> root x -> inside p x -> item x ->
  Exists (fun part => part x) parts \/ in_some set x \/ in_some proofs x.
Proof.
  unfold in_some. intros [K|? K|b axis cut K D|? ? K|? K|? K] R P I; specialize (K x R P I); auto; [easy| |destruct K; auto].
  destruct (split_covers b axis cut x D K); auto.
Qed.

Lemma settles_covers merged again proofs open x : settles merged again proofs open -> root x -> inside merged x ->
  in_some again x \/ in_some proofs x \/ in_some open x.
Proof.
  intros [|? ? ? K|? K|] R I; try specialize (K x R I I); unfold in_some in *; auto. now rewrite <- !Exists_app.
Qed.

Lemma step_covers s s' x : step s s' -> root x -> is_covered s x -> is_covered s' x.
Proof.
  intros S R. unfold is_covered.
  destruct S as [|p item s a w r d e parts set proofs E|p s s' a a' w r d e Ps Pa
                |p first others a w r d e again proofs open F E|p s bounds a w r d e F];
    cbn [pass stack aside waiting proved undecided pending].
  - unfold in_some. rewrite !Exists_cons, !Exists_nil. tauto.
  - pose proof (examines_covers _ _ _ _ _ x E R). unfold in_some in *. rewrite !Exists_app, Exists_cons. tauto.
  - pose proof (@Permutation_Exists _ (fun item : region => item x) _ _ Ps).
    pose proof (@Permutation_Exists _ (fun b => inside b x) _ _ Pa). unfold in_some, Basics.impl in *. tauto.
  - pose proof (hull_covers first others x F). pose proof (settles_covers _ _ _ _ x E R).
    unfold in_some in *. rewrite !Exists_app. tauto.
  - assert (inside p x -> Exists (fun item : region => item x) s -> in_some bounds x).
    { intros P. induction F; intros E; inversion_clear E; [left|right; apply IHF]; auto. }
    unfold in_some in *. rewrite !Exists_app. tauto.
Qed.

Lemma reachable_covers domain s x : reachable domain s -> root x -> inside domain x -> is_covered s x.
Proof. intros Run R D. induction Run; [right; right; left; now left|eauto using step_covers]. Qed.

Definition has_ended s := stack s = [] /\ aside s = [] /\ waiting s = [].

Theorem search_covers domain s x : reachable domain s -> has_ended s -> root x -> inside domain x ->
  in_some (proved s) x \/ in_some (undecided s) x \/ in_some (pending s) x.
Proof.
  intros Run (S & A & W) R D. pose proof (reachable_covers _ _ x Run R D) as C.
  unfold is_covered, in_some in *. rewrite S, A, W, !Exists_nil in C. tauto.
Qed.

End Search.

(** A run that splits, sets one part aside, and is stopped. Every point is a root. *)
Example search_covers_example x :
  in_some [upper_part everywhere 0 3; lower_part everywhere 0 3] x.
Proof.
  set (lower := lower_part _ _ _). set (upper := upper_part _ _ _).
  destruct (search_covers (fun _ => True) everywhere (State everywhere [] [] [] [] [] [upper; lower]) x)
    as [E|[E|E]]; try easy.
  eapply next; [|apply (stop _ everywhere [inside upper] [upper] [lower] [] [] [] []); now apply Forall2_cons].
  eapply next; [|apply (examine _ _ (inside lower) _ [] _ [] _ _ [] [lower] []); now apply set_aside].
  eapply next; [|apply (examine _ _ (inside everywhere) [] [] _ [] _ _ [_; _] [] []), split_box; now auto with double].
  eapply next; [apply start|apply begin_pass].
Qed.
