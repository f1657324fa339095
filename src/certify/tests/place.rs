use crate::Status::{Boundary, Unique};
use crate::arith::Iv;
use crate::certify::{Prover, place};
use crate::testing::problem;
use crate::watch::Watch;
use crate::{Expr, Problem, ProblemBuilder, Status};

/// Places the root near `guess`, with MPFR allowed up to `max_bits`.
fn placed(problem: &Problem, guess: f64, max_bits: u32) -> Option<Status> {
    let proof = Prover::new(problem.system()).prove(&mut [Iv::around(guess, 0.02)]).unwrap().unwrap();
    place(problem, &proof, max_bits, &Watch::default()).unwrap()
}

#[test]
fn a_root_is_placed_against_the_exact_bounds() {
    let cases = [
        ("x in [0, 1]; x = 0.5", 0.5, Some(Unique)),
        ("x in [0.5, 1]; x = 0.5", 0.5, Some(Unique)),
        ("x in [-inf, 0.5]; x = 0.5", 0.5, Some(Unique)),
        ("x in [0.51, 1]; x = 0.5", 0.5, None),
        ("x in [0, 0.49]; x = 0.5", 0.5, None),
        ("x in [0.1, 1]; x = 0.1", 0.1, Some(Boundary)),
        ("x in [0, 0.1]; x = 0.1 + 1e-20", 0.1, None),
        ("x in [0, 0.1]; x = 0.1 - 1e-20", 0.1, Some(Unique)),
        ("x in [0, 0.1]; x = 0.1 + 1e-50", 0.1, Some(Boundary)),
        ("x in [0, pi]; sin(x)", 3.15, Some(Boundary)),
        // These are too near for the proof in doubles.
        ("x in [0, log(2) + 1e-22]; exp(x) = 2", 0.7, Some(Unique)),
        ("x in [0, log(2) - 1e-22]; exp(x) = 2", 0.7, None),
        ("x in [log(2) - 1e-22, 1]; exp(x) = 2", 0.7, Some(Unique)),
        ("x in [log(2) + 1e-22, 1]; exp(x) = 2", 0.7, None),
        ("x in [log(2), 1]; exp(x) = 2", 0.7, Some(Boundary)),
    ];
    for (statements, guess, expected) in cases {
        assert_eq!(placed(&problem(statements), guess, 512), expected, "{statements}");
    }
    assert_eq!(placed(&problem("x in [0, log(2) - 1e-22]; exp(x) = 2"), 0.7, 53), Some(Boundary));
}

#[test]
fn a_root_is_placed_against_the_side_conditions() {
    let x = Expr::var("x");
    let at = |root: &str| {
        let root = Expr::decimal(root).unwrap();
        (Problem::builder().variable("x", 0, 1).equation(&x - &root), &x - root)
    };
    let ((half, from_half), (tenth, from_tenth)) = (at("0.5"), at("0.1"));
    let cases: [(ProblemBuilder, f64, _); 10] = [
        (half.clone().less(&x, 0.6), 0.5, Some(Unique)),
        (half.clone().less_or_equal(&x, 0.4), 0.5, None),
        (half.clone().less_or_equal(&from_half, 0), 0.5, Some(Unique)),
        (half.clone().less(&from_half, 0), 0.5, None),
        (half.less((&x - 2).sqrt().sin(), 9), 0.5, None),
        (tenth.clone().less(&from_tenth, 0), 0.1, Some(Boundary)),
        (tenth.clone().less(&from_tenth, 1e-20), 0.1, Some(Unique)),
        (tenth.clone().less_or_equal(&from_tenth, -1e-20), 0.1, None),
        (tenth.clone().less_or_equal(from_tenth.abs(), 0), 0.1, Some(Boundary)),
        (tenth.less(from_tenth.sqrt(), 9), 0.1, Some(Boundary)),
    ];
    for (i, (builder, guess, expected)) in cases.into_iter().enumerate() {
        assert_eq!(placed(&builder.build().unwrap(), guess, 512), expected, "case {i}");
    }
}
