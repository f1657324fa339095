(** The twins of the Rust constants. tests/proof_constants.rs compares each with the constant of
    the same name in the file that its heading names. *)

From Coq Require Import Reals List.
From Flocq Require Import Core.
Import ListNotations.
Open Scope R_scope.

Notation power_of_two := (bpow radix2).

(* constants of std::f64::consts *)
Module Std.
Definition PI := 7074237752028440 * power_of_two (-51).
Definition FRAC_1_PI := 5734161139222659 * power_of_two (-54).
Definition LN_2 := 6243314768165359 * power_of_two (-53).
Definition LOG2_E := 6497320848556798 * power_of_two (-52).
End Std.

(* constants of src/arith/round.rs *)
Definition UNIT := power_of_two (-53).
Definition STEP := power_of_two (-52).
Definition TINY := power_of_two (-1022).

(* constants of src/arith/ball.rs *)
Definition EXACT_PRODUCTS := power_of_two (-968).

(* constants of src/arith/kernels.rs *)
Definition TO_INTEGER := 6755399441055744.
Definition PI_TAIL := 4967757600021511 * power_of_two (-105).
Definition LN_2_TAIL := 7525737178955839 * power_of_two (-108).
Definition WAVE_LIMIT := power_of_two (30).
Definition WAVE_ERROR := power_of_two (-49).
Definition WAVE_REDUCTION_ERROR := power_of_two (-100).
Definition EXP_LIMIT := 700.
Definition EXP_ERROR := power_of_two (-50).
Definition SINE := 0.
Definition COSINE := 1 / 2.

(** The quotients are exact here. The model rounds each, as the compiler does. *)
Definition SINE_SERIES :=
  [1 / 51090942171709440000; -1 / 121645100408832000; 1 / 355687428096000; -1 / 1307674368000;
   1 / 6227020800; -1 / 39916800; 1 / 362880; -1 / 5040; 1 / 120; -1 / 6; 1].
Definition EXP_SERIES :=
  [1 / 6227020800; 1 / 479001600; 1 / 39916800; 1 / 3628800; 1 / 362880; 1 / 40320; 1 / 5040;
   1 / 720; 1 / 120; 1 / 24; 1 / 6; 1 / 2; 1; 1].

(* constants of src/proxy/frame.rs *)
Definition LEAST_SCALE := power_of_two (-1020).

(* constants of src/proxy/matrix.rs *)
Definition NODE_ERROR := power_of_two (-51).
Definition LAGRANGE_MASS := 2.
Definition COSINE_COLUMN_ERROR := power_of_two (-49).

(* constants of src/proxy/clenshaw.rs *)
Definition NEGLIGIBLE := power_of_two (-70).
