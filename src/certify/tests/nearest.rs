use smallvec::smallvec;

use super::{assert_encloses, proof_in_doubles};
use crate::arith::Iv;
use crate::arith::round::{UNIT, power_of_two};
use crate::certify::Proof;
use crate::certify::proof::Coordinate;
use crate::testing::{problem, real};
use crate::watch::Watch;

#[test]
fn a_point_is_nearest_only_if_its_whole_enclosure_says_so() {
    let has_nearest_point = |centre: f64, lo: f64, hi: f64, side: f64| {
        let coordinate = |centre, offset| Coordinate { centre, offset, region: Iv::ENTIRE };
        Proof(smallvec![coordinate(8.0, Iv::ZERO), coordinate(centre, Iv::known(lo, hi))])
            .has_nearest_point(&[Iv::ENTIRE, Iv::within(side)])
    };
    assert!(has_nearest_point(1.5, -0.99 * UNIT, 0.99 * UNIT, 2.0));
    assert!(
        !has_nearest_point(1.5, 0.0, 1.01 * UNIT, 2.0) && !has_nearest_point(1.5, -1.01 * UNIT, 0.0, 2.0)
    );
    assert!(has_nearest_point(0.0, -UNIT, UNIT, 2.0));
    assert!(!has_nearest_point(0.0, 0.0, 1.5 * UNIT, 2.0) && !has_nearest_point(0.0, -UNIT, UNIT, 0.5));
    assert!(!has_nearest_point(0.0, 1e-30, 2e-30, 2.0));
}

#[test]
fn doubles_settle_a_root_near_a_tie() {
    for (sign, nearest) in [("-", 1.5), ("+", 1.5f64.next_up())] {
        for width in ["1e-2", "1e-5", "1e-8", "1e-11"] {
            let problem = problem(&format!(
                "x in [1.5 - {width}, 1.5 + 2*{width}]; exp(x) = exp(1.5 + 2^-53 {sign} 2^-69)"
            ));
            let proof = proof_in_doubles(&problem).unwrap();
            assert!(proof.has_nearest_point(&problem.outer_box()), "{width}: {proof:?}");
            assert_eq!(proof.0[0].point(), nearest);
        }
    }
}

/// The noise takes most of the polisher's guard bits.
#[test]
fn mpfr_settles_a_root_very_near_a_tie() {
    for noise in [40, 50, 55, 60] {
        let problem = problem(&format!("x in [1, 2]; x + 2^{noise}*(sqrt(2)^2 - 2) = 1.5 + 2^-53 + 2^-99"));
        let mut proof = proof_in_doubles(&problem).unwrap();
        proof.tighten_precisely(problem.system(), 512, &Watch::default());
        assert_encloses(&proof, &[real(1.5) + UNIT + power_of_two(-99)]);
        assert!(proof.has_nearest_point(&problem.outer_box()), "{noise}: {proof:?}");
    }
}
