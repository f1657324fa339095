use proptest::sample::select;

use super::{TRAPS, assert_encloses, proof_in_doubles};
use crate::arith::Iv;
use crate::certify::Prover;
use crate::contract::NoRoot;
use crate::testing::{for_applicable, moderate, planted_system, problem, problem_of, real};

#[test]
fn krawczyk_keeps_and_encloses_a_planted_root() {
    for_applicable(5000, planted_system(), |planted| {
        let (problem, mut candidate) = (planted.problem()?, planted.region.clone());
        let proof = Prover::new(problem.system()).prove(&mut candidate).expect("the root was lost");
        planted.assert_root_in(candidate);
        assert_encloses(&proof?, &planted.root.iter().map(|&x| real(x)).collect::<Vec<_>>());
        Some(())
    });
}

#[test]
fn krawczyk_encloses_irrational_roots_to_a_fraction_of_an_ulp() {
    for_applicable(300, (0.5..9.0, 0.5..9.0), |(a, b): (f64, f64)| {
        let problem = problem_of(2, |x| vec![x[0].powi(2) - a, &x[0] * &x[1] - b])?;
        let root = [real(a).sqrt(), b / real(a).sqrt()];
        let mut candidate = root.each_ref().map(|x| Iv::known(0.98 * x.to_f64(), 1.03 * x.to_f64()));
        let proof = Prover::new(problem.system()).prove(&mut candidate).unwrap().unwrap();
        assert_encloses(&proof, &root);
        assert!(proof.0.iter().zip(&root).all(|(found, x)| found.offset.width() < 1e-17 * x.to_f64()));
        Some(())
    });
}

#[test]
fn a_region_of_uniqueness_never_holds_two_roots() {
    let gaps = select(&[1.0, 1e-3, 1e-8, 1e-15][..]);
    for_applicable(
        3000,
        (moderate(), gaps, -1.5..1.5, 0.0..1.5),
        |(a, gap, from, width): (f64, f64, f64, f64)| {
            let roots = [a, a + gap];
            let problem = problem_of(1, |x| vec![(&x[0] - roots[0]) * (&x[0] - roots[1])])?;
            let candidate = Iv::known(a + from * gap, a + (from + width) * gap);
            let Ok(proof) = Prover::new(problem.system()).prove(&mut [candidate]) else {
                assert!(!roots.iter().any(|&x| candidate.contains(x)));
                return None;
            };
            let proof = proof?;
            let ruled: Vec<f64> = roots.into_iter().filter(|&x| proof.rules([Iv::point(x)])).collect();
            assert_eq!(ruled.len(), 1);
            assert_encloses(&proof, &[real(ruled[0])]);
            assert!(
                roots
                    .iter()
                    .all(|&x| !candidate.contains(x) || (x == ruled[0] && proof.touches(&[candidate])))
            );
            Some(())
        },
    );
}

#[test]
fn krawczyk_proves_no_trap() {
    for statements in TRAPS {
        assert!(proof_in_doubles(&problem(statements)).is_none(), "{statements}");
    }
}

#[test]
fn krawczyk_excludes_a_box_beside_a_root_and_proves_one_on_a_kink() {
    let beside = problem("x in [1.5, 1.6]; x^2 = 2");
    assert_eq!(Prover::new(beside.system()).prove(&mut beside.outer_box()).err(), Some(NoRoot));
    let proof = proof_in_doubles(&problem("x in [0.4, 0.7]; 4*(x - 0.5) + abs(x - 0.5)")).unwrap();
    assert_encloses(&proof, &[real(0.5)]);
}

#[test]
fn only_an_exact_root_is_called_exact() {
    assert!(proof_in_doubles(&problem("x in [1.4, 1.7]; x^2 = 2.25")).unwrap().is_exact());
    let near = proof_in_doubles(&problem("x in [1, 2]; y in [1, 2]; x = 1.5; y - 1.5 = 2^-200")).unwrap();
    assert!(!near.is_exact());
    assert_encloses(&near, &[real(1.5), real(1.5) + 2f64.powi(-200)]);
}

#[test]
fn a_proof_claims_nothing_beyond_the_box_that_was_tested() {
    // A second root lies just past the inflated box, behind a kink.
    let mut proof = proof_in_doubles(&problem("x in [0.4, 0.6]; min(x - 0.5, 1e6*(0.63 - x))")).unwrap();
    assert!(!proof.rules([Iv::point(0.63)]));
    proof.0[0].offset = Iv::UNIT;
    assert!(!proof.touches(&[Iv::point(0.63)]));
}
