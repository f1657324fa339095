(** Sums and dot products in any order, fused or not, with underflow. *)

From Coq Require Import Permutation.
From Vroots Require Export Round.

(** [sums l s]: some order of evaluation gives [s] for the exact terms [l], each a double or a
    product. [sums_fused] is a fused multiply-add; with [sums_none] it is a rounded product. *)
Inductive sums : list R -> R -> Prop :=
| sums_none : sums [] 0
| sums_fused p l s : sums l s -> sums (p :: l) (rnd (p + s))
| sums_added l m s t : sums l s -> sums m t -> sums (l ++ m) (rnd (s + t))
| sums_reordered l m s : Permutation l m -> sums l s -> sums m s.

Lemma sums_double l s : sums l s -> double s.
Proof. induction 1; auto with double. Qed.

(** A loop may skip the terms that are zero. *)
Lemma sums_skip l s : sums l s -> sums (0 :: l) s.
Proof.
  intros H. rewrite <- (rnd_exact s), <- (Rplus_0_l s) by eauto using sums_double. now constructor.
Qed.

(** One such order, for the examples. *)
Definition fused_sum := fold_right (fun p s => rnd (p + s)) 0.

Lemma sums_fused_sum l : sums l (fused_sum l).
Proof. induction l; now constructor. Qed.

(** A loop of fused multiply-adds. *)
Fixpoint accumulated n (a b : nat -> R) :=
  match n with O => 0 | S k => fma (a k) (b k) (accumulated k a b) end.

Lemma accumulated_sums n a b :
  sums (terms n (fun k => a k * b k)) (accumulated n a b).
Proof.
  induction n; [constructor|]. unfold terms. rewrite seq_S, map_app.
  eapply sums_reordered; [apply Permutation_cons_append|]. now constructor.
Qed.

Lemma total_permuted l m : Permutation l m -> total l = total m.
Proof. induction 1; simpl; lra. Qed.

Lemma sums_empty l s : sums l s -> l = [] -> s = 0.
Proof.
  induction 1; intros E; try easy.
  - apply app_eq_nil in E as [-> ->]. rewrite IHsums1, IHsums2, Rplus_0_l by easy. apply rnd_0.
  - subst. auto using Permutation_nil, Permutation_sym.
Qed.

(** Adding an empty sum is exact, which is why n terms meet at most n roundings each. *)
Lemma sums_induction (P : list R -> R -> Prop) :
  P [] 0 ->
  (forall p l s, double s -> P l s -> P (p :: l) (rnd (p + s))) ->
  (forall l m s t, (1 <= length l)%nat -> (1 <= length m)%nat -> double s -> double t ->
     P l s -> P m t -> P (l ++ m) (rnd (s + t))) ->
  (forall l m s, Permutation l m -> P l s -> P m s) ->
  forall l s, sums l s -> P l s.
Proof.
  intros None Fused Added Reordered. induction 1 as [| |l m s t S ? T ?|]; eauto using sums_double.
  destruct l; [rewrite (sums_empty _ _ S), Rplus_0_l, rnd_exact; eauto using sums_double|].
  destruct m; [rewrite (sums_empty _ _ T), Rplus_0_r, rnd_exact, app_nil_r; eauto using sums_double|].
  apply Added; eauto using sums_double; simpl; lia.
Qed.

Lemma compound_ge_1 n : 1 <= (1 + u) ^ n.
Proof. apply pow_R1_Rle. lra. Qed.

Lemma compound_parts a b : (1 <= a)%nat -> (1 <= b)%nat -> exists G,
  (1 + u) ^ (a + b) = (1 + u) * G /\ (1 + u) ^ a <= G /\ (1 + u) ^ b <= G.
Proof.
  intros. exists ((1 + u) ^ (a + b - 1)). split; [|split; apply Rle_pow; lra || lia].
  now replace (a + b)%nat with (S (a + b - 1)) at 1 by lia.
Qed.

Lemma compound_few n : few n -> (1 + u) ^ n <= 2.
Proof.
  intros F. destruct (gamma_bounds n F) as [H _]. rewrite gamma_eq in H. unfold few in F. lra.
Qed.

Lemma underflows_nonneg n : 0 <= INR n * eta.
Proof. pose proof eta_range. pose proof (pos_INR n). nra. Qed.

Lemma underflows_few n : few n -> 2 * (INR n * eta) <= TINY.
Proof. unfold few. rewrite TINY_eq. pose proof eta_range. nra. Qed.

Lemma sums_error l s : sums l s ->
  Rabs (s - total l) + total (map Rabs l)
  <= (1 + u) ^ length l * (total (map Rabs l) + INR (length l) * eta).
Proof.
  pose proof eta_range as Eta. revert l s. apply sums_induction.
  - simpl. by_signs.
  - intros p l s _ IH. cbn [length total map pow]. rewrite S_INR.
    pose proof (compound_ge_1 (length l)) as G. set (g := (1 + u) ^ _) in *.
    pose proof (rnd_error (p + s)). pose proof (total_abs l). pose proof (Rabs_pos p).
    assert (Rabs (p + s) <= Rabs p + Rabs (total l) + Rabs (s - total l)) by (clear; by_signs).
    assert (Rabs (rnd (p + s) - (p + total l)) <= Rabs (rnd (p + s) - (p + s)) + Rabs (s - total l))
      by (clear; by_signs).
    assert (Rabs p + eta <= g * (Rabs p + eta)) by (clear - G Eta H1; nra). lra.
  - intros l m s t L M S T IHl IHm. rewrite app_length, map_app, !total_app, plus_INR.
    destruct (compound_parts _ _ L M) as (G & -> & Gl & Gm).
    pose proof (add_error s t S T). pose proof (total_abs l). pose proof (total_abs m).
    pose proof (Rabs_pos (total l)). pose proof (Rabs_pos (total m)).
    pose proof (underflows_nonneg (length l)). pose proof (underflows_nonneg (length m)).
    apply (Rmult_le_compat_r (total (map Rabs l) + INR (length l) * eta)) in Gl; [|lra].
    apply (Rmult_le_compat_r (total (map Rabs m) + INR (length m) * eta)) in Gm; [|lra].
    assert (Rabs (s + t) <= Rabs (total l) + Rabs (total m) + Rabs (s - total l) + Rabs (t - total m))
      by (clear; by_signs).
    assert (Rabs (rnd (s + t) - (total l + total m))
            <= Rabs (rnd (s + t) - (s + t)) + Rabs (s - total l) + Rabs (t - total m)) by (clear; by_signs).
    lra.
  - intros l m s P. now rewrite (Permutation_length P), (total_permuted _ _ P),
      (total_permuted _ _ (Permutation_map Rabs P)).
Qed.

(** The underflows are counted, so that one [TINY] can cover those of many dot products. *)
Lemma dot_error_counted n p s : few n -> sums (terms n p) s ->
  Rabs (s - sum n p) <= gamma n * mass n p + 2 * (INR n * eta).
Proof.
  intros F H. apply sums_error in H. rewrite length_terms, total_terms, total_abs_terms in H.
  destruct (gamma_bounds n F) as [G _]. pose proof (compound_few n F) as G2.
  apply (Rmult_le_compat_r _ _ _ (mass_nonneg n p)) in G.
  apply (Rmult_le_compat_r _ _ _ (underflows_nonneg n)) in G2. lra.
Qed.

Theorem dot_error n a b s : few n -> sums (terms n (fun i => a i * b i)) s ->
  Rabs (s - sum n (fun i => a i * b i)) <= gamma n * mass n (fun i => a i * b i) + TINY.
Proof.
  intros F H. pose proof (dot_error_counted _ _ _ F H). pose proof (underflows_few n F). lra.
Qed.

Example dot_error_example a b : let p i := a i * b i in
  Rabs (fused_sum (terms 3 p) - sum 3 p) <= gamma 3 * mass 3 p + TINY.
Proof. apply dot_error; [unfold few; simpl; lra|apply sums_fused_sum]. Qed.

(** What a sum of non-negative terms can lose, if one step loses at most [e] to underflow. *)
Lemma sums_loss (Q : R -> Prop) e : 0 <= e ->
  (forall p s, Q p -> double s -> 0 <= s -> 0 <= rnd (p + s) /\ p + s <= (1 + u) * rnd (p + s) + e) ->
  (forall p, Q p -> 0 <= p) ->
  forall l s, sums l s -> Forall Q l ->
  0 <= s /\ total l <= (1 + u) ^ length l * (s + INR (length l) * e).
Proof.
  intros E Step Sign. assert (N : forall n, 0 <= INR n * e) by (intros n; pose proof (pos_INR n); nra).
  apply (sums_induction (fun l s => Forall Q l -> _ /\ total l <= _ ^ length l * (s + INR (length l) * e))).
  - simpl. lra.
  - intros p l s D IH F. inversion_clear F as [|? ? Qp Ql]. destruct (IH Ql) as [S B].
    destruct (Step p s Qp D S) as [R L]. split; [easy|]. cbn [length total pow]. rewrite S_INR.
    pose proof (compound_ge_1 (length l)) as G. set (g := (1 + u) ^ _) in *.
    specialize (N (length l)). specialize (Sign p Qp).
    assert (g * (p + s + INR (length l) * e) <= g * ((1 + u) * (rnd (p + s) + (INR (length l) + 1) * e)))
      by (apply Rmult_le_compat_l; lra).
    assert (p <= g * p) by (clear - G Sign; nra). lra.
  - intros l m s t L M S T IHl IHm F. apply Forall_app in F as [Fl Fm].
    destruct (IHl Fl) as [S0 Bl], (IHm Fm) as [T0 Bm], (add_loss s t S T) as [R Loss]; [lra|].
    split; [easy|]. rewrite app_length, total_app, plus_INR.
    destruct (compound_parts _ _ L M) as (G & -> & Gl & Gm).
    pose proof (N (length l)). pose proof (N (length m)). pose proof (compound_ge_1 (length l)).
    assert (G * (s + t + (INR (length l) + INR (length m)) * e)
            <= G * ((1 + u) * (rnd (s + t) + (INR (length l) + INR (length m)) * e)))
      by (apply Rmult_le_compat_l; lra).
    apply (Rmult_le_compat_r (s + INR (length l) * e)) in Gl; [|lra].
    apply (Rmult_le_compat_r (t + INR (length m) * e)) in Gm; lra.
  - intros l m s P IH F. rewrite <- (Permutation_length P), <- (total_permuted _ _ P).
    apply IH. now apply (Permutation_Forall (Permutation_sym P)).
Qed.

Lemma products_loss l s : sums l s -> Forall (Rle 0) l ->
  0 <= s /\ total l <= (1 + u) ^ length l * (s + INR (length l) * eta).
Proof. apply sums_loss; [pose proof eta_range; lra| |easy]. intros. apply rnd_loss. lra. Qed.

Lemma doubles_loss l s : sums l s -> Forall (fun p => double p /\ 0 <= p) l ->
  0 <= s /\ total l <= (1 + u) ^ length l * s.
Proof.
  intros H F. rewrite <- (Rplus_0_r s) at 2. rewrite <- (Rmult_0_r (INR (length l))) at 2.
  revert H F. apply sums_loss; [lra| |easy]. intros p t [D P] T T0. rewrite Rplus_0_r.
  apply add_loss; auto; lra.
Qed.

Lemma sum_bound_covers c n k : few n -> few k -> 0 <= c -> (1 + u) ^ n * (c + INR k * eta) <= sum_bound c n.
Proof.
  intros F K C. destruct (gamma_bounds n F) as [G _]. pose proof (compound_few n F) as G2.
  apply (Rmult_le_compat_r _ _ _ C) in G.
  apply (Rmult_le_compat_r _ _ _ (underflows_nonneg k)) in G2.
  pose proof (sum_bound_ge c n). pose proof (underflows_few k K). lra.
Qed.

Theorem sum_bound_sound l computed n : few n -> (length l <= n)%nat ->
  Forall (Rle 0) l -> sums l computed -> total l <= sum_bound computed n.
Proof.
  intros F L P H. destruct (products_loss _ _ H P) as [C B]. apply Rle_trans with (1 := B).
  eapply Rle_trans; [|apply (sum_bound_covers _ n (length l)); eauto using few_le].
  pose proof (underflows_nonneg (length l)). apply Rmult_le_compat_r; [lra|]. apply Rle_pow; lra || easy.
Qed.

Example sum_bound_sound_example : total [1; 1 / 2 * 3] <= sum_bound (fused_sum [1; 1 / 2 * 3]) 2.
Proof.
  apply sum_bound_sound; [unfold few; simpl; lra|easy|repeat (apply Forall_cons; [lra|])|apply sums_fused_sum].
  constructor.
Qed.

Lemma sum_bound_terms n p computed : few n ->
  (forall i, (i < n)%nat -> 0 <= p i) -> sums (terms n p) computed -> sum n p <= sum_bound computed n.
Proof.
  intros F P H. rewrite <- total_terms.
  apply sum_bound_sound; auto using Forall_terms. now rewrite length_terms.
Qed.
