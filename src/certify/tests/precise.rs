use rug::Float;

use super::{TRAPS, assert_encloses, proof_in_doubles};
use crate::Problem;
use crate::arith::Iv;
use crate::certify::{Goal, Polisher, Proof, prove_precisely};
use crate::testing::{for_applicable, planted_system, problem, real};
use crate::watch::Watch;

fn proof_in_mpfr(problem: &Problem, candidate: &[Iv]) -> Option<Proof> {
    prove_precisely(problem.system(), candidate, 512, &Watch::default()).map(|(proof, _)| proof)
}

#[test]
fn krawczyk_in_mpfr_encloses_a_planted_root() {
    for_applicable(300, planted_system(), |planted| {
        let proof = proof_in_mpfr(&planted.problem()?, &planted.region)?;
        assert!(proof.rules(planted.region.iter().copied()));
        assert_encloses(&proof, &planted.root.iter().map(|&x| real(x)).collect::<Vec<_>>());
        Some(())
    });
}

#[test]
fn krawczyk_in_mpfr_proves_no_trap() {
    for statements in TRAPS {
        let problem = problem(statements);
        assert!(proof_in_mpfr(&problem, &problem.outer_box()).is_none(), "{statements}");
    }
}

#[test]
fn mpfr_proves_roots_under_cancellation_underflow_and_bad_conditioning() {
    let third = || real(1.0) / 3u32;
    let cases = [
        ("x in [0.3, 0.4]; exp(92 + 1e-50*(3*x - 1)) = exp(92)", vec![third()]),
        ("x in [0.3, 0.4]; 1e-500 * (3*x - 1)", vec![third()]),
        ("x in [0.3, 0.4]; y in [0.3, 0.4]; x - y; x - y + 1e-30*(3*x - 1)", vec![third(), third()]),
        // The derivative's plain enclosure holds zero, and only a proxy for it does not.
        ("x in [1000.3, 1000.4]; x^3 - 3000*x^2 + 3e6*x - 1e9 = 1/27", vec![third() + 1000]),
    ];
    for (statements, root) in cases {
        let problem = problem(statements);
        assert_encloses(&proof_in_mpfr(&problem, &problem.outer_box()).expect(statements), &root);
    }
}

fn polisher<'a>(problem: &'a Problem, watch: &'a Watch) -> Polisher<'a> {
    Polisher { system: problem.system(), watch, goal: Goal::for_digits(60, 512) }
}

#[test]
fn polishing_encloses_roots_to_the_digits_asked() {
    let problem = problem("x in [1, 2]; y in [3, 4]; x^2 = 2; sin(y)*x = 0");
    let root = polisher(&problem, &Watch::default()).polish(vec![real(1.5), real(3.0)]).unwrap();
    for (found, exact) in root.iter().zip([real(2.0).sqrt(), real(-1.0).acos()]) {
        let slack: Float = real(1.0) >> 315;
        assert!(
            *found.lo() <= exact.clone() + &slack && exact - slack <= *found.hi() && found.width() < 1e-60
        );
    }
}

#[test]
fn polishing_proves_no_root_that_is_not_there() {
    // Newton's method lands exactly on the point where the first is undefined. The others look
    // like a root to hundreds of bits.
    for equation in
        ["x - 0.5 + 0/(x - 0.5)", "x - 0.3 + 0/(x - 0.3)", "abs(x - 0.3) + 1e-900", "(x - 0.3)^2 + 1e-900"]
    {
        let problem = problem(&format!("x in [0, 1]; {equation}"));
        assert!(polisher(&problem, &Watch::default()).polish(vec![real(0.4)]).is_err(), "{equation}");
    }
}

#[test]
fn sharpening_stays_with_the_root_of_its_proof() {
    let (problem, watch) = (problem("x in [1.3, 1.5]; x^2 = 2"), Watch::default());
    let mut proof = proof_in_doubles(&problem).unwrap();
    assert!(proof.tighten_precisely(problem.system(), 512, &watch) > 0);
    assert_encloses(&proof, &[real(2.0).sqrt()]);
    // This loose enclosure still holds the root, but its middle leads to the other one.
    proof.0[0].offset = Iv::known(-6.0, 0.1);
    assert!(polisher(&problem, &watch).sharpen(&proof).is_err());
}

#[test]
fn the_region_in_mpfr_takes_in_the_root_and_has_no_gap() {
    let beside = problem("x in [1.5, 1.6]; x^2 = 2");
    assert_encloses(&proof_in_mpfr(&beside, &beside.outer_box()).unwrap(), &[real(2.0).sqrt()]);
    let gapped = problem("x in [0.2, 0.6]; x - 0.5 + 0*sqrt(x - 0.3)");
    assert!(proof_in_mpfr(&gapped, &gapped.outer_box()).is_none());
}

/// One-sided noise stops Newton's method beside the hole, with a residual that may be zero.
#[test]
fn polishing_takes_no_small_residual_for_a_root() {
    for noise in ["1e8", "1e12", "1e16"] {
        let problem = problem(&format!("x in [0, 1]; x - 0.5 + {noise}*abs(pi - pi) + 0/(x - 0.5)"));
        let watch = Watch::default();
        let polisher = Polisher { goal: Goal::for_doubles(512).unwrap(), ..polisher(&problem, &watch) };
        assert!(polisher.polish(vec![real(0.4)]).is_err());
    }
}
