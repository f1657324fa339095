(** Chebyshev polynomials and their size, on [-1, 1] and beyond. *)

From Vroots Require Export Sums.

Fixpoint T (k : nat) (x : R) : R :=
  match k with O => 1 | S j => match j with O => x | S i => 2 * x * T j x - T i x end end.

(** The second kind, shifted: [V (k + 1)] is U_k. *)
Fixpoint V (k : nat) (x : R) : R :=
  match k with O => 0 | S j => match j with O => 1 | S i => 2 * x * V j x - V i x end end.

Lemma T_next k x : T (S (S k)) x = 2 * x * T (S k) x - T k x. Proof. easy. Qed.
Lemma V_next k x : V (S (S k)) x = 2 * x * V (S k) x - V k x. Proof. easy. Qed.

Lemma two_step_induction (P : nat -> Prop) :
  P 0%nat -> P 1%nat -> (forall k, P k -> P (S k) -> P (S (S k))) -> forall k, P k.
Proof. intros ? ? ? k. enough (P k /\ P (S k)) by easy. induction k; intuition. Qed.

Lemma T_cos k a : T k (cos a) = cos (INR k * a).
Proof.
  induction k as [| |k A B] using two_step_induction.
  - simpl. now rewrite Rmult_0_l, cos_0.
  - simpl. now rewrite Rmult_1_l.
  - rewrite T_next, A, B. replace (INR k * a) with (INR (S k) * a - a) by (rewrite S_INR; ring).
    replace (INR (S (S k)) * a) with (INR (S k) * a + a) by (rewrite (S_INR (S k)); ring).
    rewrite cos_plus, cos_minus. ring.
Qed.

Theorem chebyshev_bounded k x : Rabs x <= 1 -> Rabs (T k x) <= 1.
Proof. intros H%Rabs_le_inv. rewrite <- (cos_acos x), T_cos by lra. apply Rabs_le, COS_bound. Qed.

Lemma half_in_unit : Rabs (1 / 2) <= 1. Proof. by_signs. Qed.

Example chebyshev_bounded_example : Rabs (T 100 (1 / 2)) <= 1.
Proof. apply chebyshev_bounded, half_in_unit. Qed.

Lemma T_one k : T k 1 = 1.
Proof. rewrite <- cos_0 at 1. now rewrite T_cos, Rmult_0_r, cos_0. Qed.

Lemma T_opp k x : T k (- x) = (-1) ^ k * T k x.
Proof.
  induction k as [| |k A B] using two_step_induction; [simpl; ring..|].
  rewrite !T_next, A, B. simpl pow. ring.
Qed.

Lemma T_outside k x s : s * s = x * x - 1 -> T k x = ((x + s) ^ k + (x - s) ^ k) / 2.
Proof.
  intros E. induction k as [| |k A B] using two_step_induction; [simpl; lra..|].
  rewrite T_next, A, B. simpl. generalize ((x + s) ^ k), ((x - s) ^ k). intros p q.
  apply (f_equal (Rmult (p + q))) in E. lra.
Qed.

Lemma T_growth k x g : 1 <= g -> (1 < Rabs x -> Rabs x + sqrt (x * x - 1) <= g) -> Rabs (T k x) <= g ^ k.
Proof.
  intros G H. destruct (Rle_or_lt (Rabs x) 1) as [In|Out].
  - apply Rle_trans with 1; [now apply chebyshev_bounded|now apply pow_R1_Rle].
  - specialize (H Out). pose proof (sqrt_pos (x * x - 1)).
    rewrite (T_outside k x (sqrt (x * x - 1))) by (apply sqrt_sqrt; revert Out; unfold Rabs; destruct Rcase_abs; nra).
    set (s := sqrt _) in *.
    assert (Rabs ((x + s) ^ k) <= g ^ k /\ Rabs ((x - s) ^ k) <= g ^ k) as [A B].
    { rewrite <- !RPow_abs. split; apply pow_incr; by_signs. }
    clear - A B. by_signs.
Qed.

Lemma V_by_T k x : V (S k) x = x * V k x + T k x.
Proof.
  induction k as [| |k A B] using two_step_induction; [simpl; ring..|].
  rewrite (V_next (S k)), T_next. rewrite V_next at 2. rewrite A at 1. rewrite B at 1. ring.
Qed.

Lemma V_growth x g : Rabs x <= g -> (forall k, Rabs (T k x) <= g ^ k) ->
  forall k, Rabs (V (S k) x) <= (INR k + 1) * g ^ k.
Proof.
  intros X H. induction k; [simpl; by_signs|]. rewrite V_by_T, S_INR.
  eapply Rle_trans; [apply abs_add_le; [apply abs_mul_le; eassumption|apply H]|]. simpl. lra.
Qed.

(** Both bases obey [basis (k + 1) = factor k * y * basis k - before k]. *)
Inductive kind := Chebyshev | Power.

Definition basis b k y := match b with Chebyshev => T k y | Power => y ^ k end.
Definition factor b k := match b, k with Chebyshev, S _ => 2 | _, _ => 1 end.
Definition before b k y := match b, k with Chebyshev, S j => T j y | _, _ => 0 end.

Lemma basis_next b k y : basis b (S k) y = factor b k * y * basis b k y - before b k y.
Proof. destruct b, k; simpl; ring. Qed.

Lemma factor_cases b k : factor b k = 1 \/ factor b k = 2.
Proof. destruct b, k; auto. Qed.

(** The series with the first [n] coefficients of [c]. *)
Definition series_at n c t := sum n (fun i => c i * T i t).

Lemma series_bound n c t : Rabs t <= 1 -> Rabs (series_at n c t) <= mass n c.
Proof. intros. apply sum_abs_le. intros. now apply abs_mul_unit, chebyshev_bounded. Qed.

Lemma series_close n c d t : Rabs t <= 1 ->
  Rabs (series_at n c t - series_at n d t) <= mass n (fun i => c i - d i).
Proof.
  intros. unfold series_at. rewrite <- sum_sub. apply sum_abs_le. intros.
  rewrite <- Rmult_minus_distr_r. now apply abs_mul_unit, chebyshev_bounded.
Qed.

Definition zero_from n (c : nat -> R) := forall i, (n <= i)%nat -> c i = 0.

Lemma series_pad n m c t : (n <= m)%nat -> zero_from n c -> series_at m c t = series_at n c t.
Proof. intros L Z. apply sum_pad; [easy|]. intros. rewrite Z by easy. ring. Qed.
