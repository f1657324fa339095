//! The proofs by elimination, on small problems with a long chain of equations behind them.

use rug::Float;

use super::{TRAPS, assert_encloses, proof_in_doubles};
use crate::Problem;
use crate::certify::{Prover, prove_precisely};
use crate::linear::is_sparse;
use crate::testing::{for_all, problem, real};
use crate::watch::Watch;

const LINKS: usize = 40;

/// Every further variable equals x.
fn with_chain(statements: &str) -> Problem {
    let link = |i: usize| {
        format!("; u{i} in [-9, 9]; u{i} = {}", if i == 0 { "x".into() } else { format!("u{}", i - 1) })
    };
    let problem = problem(&(statements.to_owned() + &(0..LINKS).map(link).collect::<String>()));
    assert!(is_sparse(problem.system()));
    problem
}

#[test]
fn elimination_proves_no_trap() {
    for statements in TRAPS {
        let problem = with_chain(statements);
        let (system, mut region) = (problem.system(), problem.outer_box());
        assert!(proof_in_doubles(&problem).is_none(), "{statements}");
        assert!(prove_precisely(system, &region, 128, &Watch::default()).is_none(), "{statements}");
        assert!(!matches!(Prover::new(system).prove_by_inverse(&mut region), Ok(Some(_))), "{statements}");
    }
}

#[test]
fn elimination_encloses_irrational_roots_in_doubles_and_in_mpfr() {
    for_all(20, 2.1..3.9, |a: f64| {
        let problem = with_chain(&format!("x in [1.4, 2]; x^2 = {}", rug::Rational::from_f64(a).unwrap()));
        let root: Vec<Float> = vec![real(a).sqrt(); LINKS + 1];
        let proof = proof_in_doubles(&problem).unwrap();
        assert_encloses(&proof, &root);
        assert!(proof.0.iter().all(|x| x.offset.width() < 1e-17));
        assert_encloses(
            &prove_precisely(problem.system(), &problem.outer_box(), 128, &Watch::default()).unwrap().0,
            &root,
        );
    });
}
