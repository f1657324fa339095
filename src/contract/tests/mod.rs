//! No contractor loses a root, and each one narrows the boxes that it is made for.

mod gap;
mod valley;

use proptest::collection::vec;
use proptest::sample::select;

use super::{Contractor, FarField, Newton, NoRoot, Patch, Propagator, Relaxation, Shaver, has_shrunk};
use crate::arith::Iv;
use crate::tape::System;
use crate::testing::{Planted, for_applicable, planted_system, problem, problem_of};
use crate::{Expr, Problem};

type Contraction = fn(&System, &mut [Iv]) -> Result<(), NoRoot>;

const PROPAGATION: Contraction = |system, region| Propagator::new(system).contract(region);
const NEWTON: Contraction = |system, region| {
    let mut newton = Newton::new(system);
    (0..3).try_for_each(|_| newton.contract(region))
};
const SHAVING: Contraction = |system, region| {
    let mut propagator = Propagator::new(system);
    let mut shaver = Shaver::new(&mut propagator, region);
    (0..system.size()).try_for_each(|variable| shaver.shave(variable, 5, |_, _, _| {}))
};
const RELAXATION: Contraction = |system, region| {
    let equations: Vec<_> = system.equations.iter().map(|row| row.root).collect();
    let (patch, mut propagator) = (Patch::new(system, &equations, &mut Vec::new()), Propagator::new(system));
    (0..3).try_for_each(|_| {
        propagator.contract(region)?;
        Relaxation::default()
            .contract(&patch, propagator.values().unwrap(), region, &propagator.pacer)
            .map(drop)
    })
};
const FAR_FIELD: Contraction = |system, region| FarField::new(system).contract(region);

fn keeps_root(contraction: Contraction, planted: &Planted) -> Option<()> {
    let mut region = planted.region.clone();
    assert_eq!(contraction(planted.problem()?.system(), &mut region), Ok(()));
    assert!(region.iter().zip(&planted.region).all(|(after, &before)| after.is_subset_of(before)));
    planted.assert_root_in(region);
    Some(())
}

fn contracted(contraction: Contraction, statements: &str) -> Option<Vec<Iv>> {
    let problem = problem(statements);
    let mut region = problem.outer_box();
    contraction(problem.system(), &mut region).ok().map(|()| region)
}

#[test]
fn propagation_keeps_every_root() {
    for_applicable(4000, planted_system(), |planted| keeps_root(PROPAGATION, &planted));
}

#[test]
fn newton_keeps_every_root() {
    for_applicable(4000, planted_system(), |planted| keeps_root(NEWTON, &planted));
}

#[test]
fn the_relaxation_keeps_every_root() {
    for_applicable(3000, planted_system(), |planted| keeps_root(RELAXATION, &planted));
}

#[test]
fn shaving_keeps_every_root() {
    for_applicable(2000, planted_system(), |planted| keeps_root(SHAVING, &planted));
}

#[test]
fn every_contractor_keeps_far_roots_of_unbounded_boxes() {
    let scales = vec(select(&[1.0f64, 8.0, 1e21, 1e60][..]), 3);
    for_applicable(1500, (planted_system(), scales), |(mut planted, scales)| {
        for ((x, side), scale) in planted.root.iter_mut().zip(&mut planted.region).zip(scales) {
            *x *= scale;
            if scale > 1.0 {
                let end = if side.lo() == side.hi() { *x } else { *x / 4.0 };
                *side = Iv::point(*x).hull(Iv::known(end.abs(), f64::INFINITY).scaled(x.signum()));
            }
        }
        [FAR_FIELD, PROPAGATION, NEWTON, RELAXATION, SHAVING]
            .into_iter()
            .try_for_each(|each| keeps_root(each, &planted))
    });
}

#[test]
fn propagation_narrows_and_excludes() {
    let region = contracted(PROPAGATION, "x in [0, inf]; y in [-inf, inf]; x^2 = 4; exp(y) = x - 1").unwrap();
    assert!(region[0].is_subset_of(Iv::around(2.0, 1e-14)) && region[1].mag() < 1e-14);
    assert_eq!(contracted(PROPAGATION, "x in [-9, 9]; x^2 + 1"), None);
    assert_eq!(contracted(PROPAGATION, "x in [-9, 9]; x + 0*log(-1)"), None);
}

#[test]
fn propagation_uses_side_conditions_up_to_their_edge() {
    let x = Expr::var("x");
    let problem =
        Problem::builder().variable("x", -9, 9).equation(x.sin()).less_or_equal(&x, 0).build().unwrap();
    let mut region = problem.outer_box();
    PROPAGATION(problem.system(), &mut region).unwrap();
    assert!(region[0].contains(0.0) && region[0].contains(-std::f64::consts::TAU) && region[0].hi() < 1e-9);
}

#[test]
fn newton_converges_and_stays_out_of_boxes_with_poles() {
    let region = contracted(NEWTON, "x in [0.6, 0.8]; y in [0.6, 0.8]; x^2 + y^2 = 1; x = y").unwrap();
    assert!(region.iter().all(|side| side.width() < 1e-8));
    assert_eq!(contracted(NEWTON, "x in [0.9, 1]; x^2 - x + 0.2"), None);
    // The slope is positive throughout, yet there is a root on either side of the pole.
    assert!(contracted(NEWTON, "x in [0.5, 4.5]; tan(x) = 1").unwrap()[0].width() > 3.1);
}

#[test]
fn shaving_keeps_roots_between_the_outer_slices() {
    // The root in the middle slice has a y that the outer two lack.
    let region = contracted(SHAVING, "x in [-1, 1]; y in [-9, 9]; x^3 - x; y = 1 - x^2").unwrap();
    assert!(region[0] == Iv::UNIT && region[1].contains(0.0) && region[1].contains(1.0));
    assert_eq!(contracted(SHAVING, "x in [0, 1]; x*(1 - x) = 0.4"), None);
}

#[test]
fn shaving_takes_back_what_a_slice_has_narrowed() {
    // The first slice of x survives with y near 1, and the last with y near -1.
    let region = contracted(SHAVING, "x in [-1, 1]; y in [-1, 1]; x^2 = 1; y = -x").unwrap();
    assert_eq!(region, [Iv::UNIT; 2]);
}

#[test]
fn the_relaxation_reads_each_way_of_writing_a_term() {
    for formula in [
        "(x + 2*y - 1)*(x - y + 3) - (3*x)^2*y",
        "(x*y)^3 - x^70/9 + x*x*x*y*y",
        "x/y - (y + x)/(3*y) + 2/y + y^-2 + x/7",
        "-(x - y)^4 - -(2*x)^3 + (x + y)*(x + y) + x^1.5",
        "(x + y + 1)*(x - y + 2)*(x + 2*y + 3)*(y - 4*x + 1)*(x + 5) - min(x, y)",
    ] {
        let at_root = formula.replace('x', "0.75").replace('y', "1.25");
        let statements =
            format!("x in [0.7499, 0.7502]; y in [1.24, 1.2501]; {formula} = {at_root}; x + y = 2");
        let region = contracted(RELAXATION, &statements).expect(formula);
        assert!(
            region[0].contains(0.75) && region[1].contains(1.25) && region[0].width() < 1e-4,
            "{formula}"
        );
    }
}

#[test]
fn the_relaxation_cancels_a_term_that_equations_share() {
    let statements =
        "x in [-9, 9]; y in [-9, 9]; 3*sin(x*y) + x + y = 20*x - 19*x + y; x*y*2 + x - 2*y*x + sin(x*y) = 4";
    assert!(contracted(PROPAGATION, statements).unwrap()[0].width() > 1.0);
    assert!(contracted(RELAXATION, statements).unwrap()[0].is_subset_of(Iv::around(4.0, 1e-9)));
    assert_eq!(
        contracted(RELAXATION, "x in [-9, 9]; y in [-9, 9]; x*y + x - y = 1; y*x - y + x = 1.001"),
        None
    );
}

#[test]
fn the_far_field_excludes_by_growth_and_keeps_every_direction() {
    assert_eq!(contracted(FAR_FIELD, "x in [1e30, inf]; x^3 - x^2 + 1"), None);
    assert_eq!(contracted(FAR_FIELD, "x in [1e30, inf]; y in [-inf, inf]; x^2 - y^2; x*y - y^2 + x^2"), None);
    for line in ["y = 0.3*x", "y = -0.3*x", "y = 3*x", "y = -3*x", "y = 1"] {
        let statements = format!("x in [1e30, inf]; y in [-inf, inf]; {line}; {line}");
        assert!(contracted(FAR_FIELD, &statements).is_some(), "{line}");
    }
    assert!(contracted(FAR_FIELD, "x in [1e30, inf]; x = 1e30").is_some());
    assert!(contracted(FAR_FIELD, "x in [0.25, inf]; x = 0.5").is_some());
}

#[test]
fn losing_an_infinite_end_counts_as_shrinking() {
    assert!(has_shrunk(Iv::ENTIRE, Iv::NON_NEGATIVE, 0.5) && has_shrunk(Iv::UNIT, Iv::known(0.0, 0.9), 0.5));
    assert!(!has_shrunk(Iv::ENTIRE, Iv::ENTIRE, 0.5) && !has_shrunk(Iv::ZERO, Iv::ZERO, 0.5));
}

#[test]
fn propagation_knows_that_an_exponential_is_never_zero() {
    let region = contracted(PROPAGATION, "x in [-9e9, 9]; exp(x) * (x + 1)").unwrap();
    assert!(region[0].contains(-1.0) && region[0].width() < 1e-14);
    assert!(
        contracted(PROPAGATION, "x in [-9, 9]; exp(x) * x = 1").unwrap()[0].contains(0.567_143_290_409_783_8)
    );
}

#[test]
fn no_linearisation_is_used_across_a_gap_in_the_domain() {
    let problem = problem("x in [-2, 3]; x^2 - 1 + 0*sqrt(x^2 - 0.25)");
    let (mut newton, mut region) = (Newton::new(problem.system()), problem.outer_box());
    newton.contract(&mut [Iv::known(0.9, 1.1)]).unwrap();
    newton.contract(&mut region).unwrap();
    assert!(!newton.linearised);
    assert_eq!(region, problem.outer_box());
}

#[test]
fn the_far_field_keeps_a_box_that_starts_below_one_or_outlasts_its_budget() {
    assert!(contracted(FAR_FIELD, "x in [0.01, inf]; exp(640000*x^2) = exp(64)").is_some());
    let everywhere = problem_of(40, |x| vec![&x[0] - &x[0]]).unwrap();
    assert_eq!(FAR_FIELD(everywhere.system(), &mut [Iv::known(1e30, f64::INFINITY); 40]), Ok(()));
}

#[test]
fn the_far_field_takes_any_shared_node_as_its_variable() {
    for statements in [
        "x in [0, 1e-9]; let g = exp(1/x); g*(1 - x) - g*x + 1",
        "x in [-1.001, -0.999]; 1/(1 + x)^3 - 1/(1 + x)^2 + 1",
        "x in [0, 0.001]; x*log(x) + 0.2",
        "x in [-1, 1]; y in [-1, 1]; let t = (x + y)/8; 1/t^2 + 1/t; x",
        "x in [9, inf]; y in [-inf, -9]; x*y - 2*x - 3*y; x*y - 2*x - 3*y",
        "x in [1e250, 1e308]; x^2 - x - 1e400",
    ] {
        assert_eq!(contracted(FAR_FIELD, statements), None, "{statements}");
    }
}

#[test]
fn the_far_field_keeps_roots_at_each_end_and_sign_of_a_pivot() {
    for statements in [
        "x in [1024, inf]; x^2 = 1024*x",
        "x in [1024, 1e9]; x^2 = 1e9*x",
        "x in [-1e9, -1024]; x^2 = -1e9*x",
        "x in [-inf, -1024]; x^2 = -1024*x",
        "x in [-1, 0.5]; 1/x^2 + 1/x",
        "x in [-0.5, 1]; 1/x^2 - 1/x",
        "x in [-0.001, 0.001]; y in [-1, 1]; x*1e300*1e300 + x^2 + 0/y; y - 0.5",
        "x in [0, 0.001]; y in [-1, 1]; x*1e300*1e300 + x^2.5 + 0/y; y - 0.5",
        "x in [2, inf]; y in [2, inf]; x*y = x + y; x = y",
        "x in [-inf, -2]; y in [2, inf]; x*y = x - y; x = -y",
        "x in [1e30, inf]; y in [1e30, inf]; x^2 = 1e30*y; y^2 = 1e30*x",
    ] {
        assert!(contracted(FAR_FIELD, statements).is_some(), "{statements}");
    }
}

#[test]
fn jumps_keep_the_roots_on_each_side_and_clear_a_change_of_sign() {
    let contracted = |formula: &str| {
        let problem: crate::Problem = format!("x in [-1, 1]; {formula}").parse().unwrap();
        let (system, mut region) = (problem.system(), [Iv::UNIT]);
        Propagator::new(system).contract_by_cases(&system.jumps(), &mut region).map(|()| region[0])
    };
    let kept = contracted("if(x < 0, x + 0.5, x - 0.25)").unwrap();
    assert!(Iv::known(-0.5, 0.25).is_subset_of(kept) && kept.width() < 0.76);
    assert_eq!(contracted("x + sign(x - 0.5)"), Err(NoRoot));
}

#[test]
fn angles_keep_the_roots_on_each_side_of_their_cut_and_on_it() {
    let contracted = |formula: &str| {
        let problem = problem(&format!("y in [-0.1, 0.1]; {formula}"));
        let (system, mut region) = (problem.system(), [Iv::within(0.1)]);
        Propagator::new(system).contract_by_cases(&system.jumps(), &mut region).map(|()| region[0])
    };
    for multiple in ["y", "-y", "-2*y", "y*(y - 3)", "y/(y - 3)", "y/3", "y*(y + 0.08)", "(y - 0.08)*y"] {
        for root in [-0.0625, 0.0, 0.0625] {
            let (own, at_root) =
                (format!("atan2({multiple}, -1)"), multiple.replace('y', &format!("({root})")));
            let formula = format!("{own} + 3*atan2(y, -2) = atan2({at_root}, -1) + 3*atan2({root}, -2)");
            assert!(contracted(&formula).unwrap().contains(root), "{formula}");
        }
    }
    assert_eq!(contracted("atan2(y, -1) + atan2(2*y, -1)"), Err(NoRoot));
}
