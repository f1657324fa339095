use proptest::collection::vec;
use proptest::prelude::*;

use super::passes::Search;
use super::work::{Aside, Harvest};
use super::{Findings, cut};
use crate::arith::Iv;
use crate::boxes::{cover, hull, outside, touching_groups};
use crate::testing::{for_all, for_applicable, holds, planted_system, problem, real, with_member};
use crate::{Solver, Status};

/// Boxes on a coarse grid, so that many touch only in a face or a corner.
fn boxes() -> impl Strategy<Value = Vec<Vec<Iv>>> {
    let side = (0..24, 0..4).prop_map(|(lo, width): (i32, i32)| Iv::known(lo.into(), (lo + width).into()));
    vec(vec(prop_oneof![60 => side, 1 => Just(Iv::NON_POSITIVE)], 2), 0..70)
}

fn is_inside(inner: &[Iv], outer: &[Iv]) -> bool {
    inner.iter().zip(outer).all(|(inner, &outer)| inner.is_subset_of(outer))
}

#[test]
fn groups_are_the_connected_components() {
    for_all(200, boxes(), |boxes| {
        let mut labels: Vec<usize> = (0..boxes.len()).collect();
        for (i, j) in (0..boxes.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            if boxes[i].iter().zip(&boxes[j]).all(|(a, b)| a.lo() <= b.hi() && b.lo() <= a.hi()) {
                let (from, to) = (labels[i], labels[j]);
                labels.iter_mut().filter(|label| **label == from).for_each(|label| *label = to);
            }
        }
        let groups = touching_groups(boxes.len(), |i| &boxes[i]);
        assert_eq!(groups.iter().map(Vec::len).sum::<usize>(), boxes.len());
        for mut group in groups {
            group.sort_unstable();
            assert_eq!(
                group,
                (0..boxes.len()).filter(|&i| labels[i] == labels[group[0]]).collect::<Vec<_>>()
            );
        }
    });
}

#[test]
fn hulls_and_covers_contain_every_box() {
    for_all(200, (boxes(), 1..20usize), |(boxes, count)| {
        let slices = || boxes.iter().map(Vec::as_slice);
        let (all, pieces) = (hull(slices()), cover(slices().collect(), count));
        assert!(pieces.len() <= count && pieces.iter().all(|piece| is_inside(piece, &all)));
        assert!(slices().all(|bounds| pieces.iter().any(|piece| is_inside(bounds, piece))));
    });
}

#[test]
fn a_cut_is_strictly_inside_its_side() {
    for_all(3000, with_member(), |(side, _)| match cut(side) {
        Some(cut) => assert!(side.lo() < cut && cut < side.hi()),
        None => assert!(side.width() <= 1e-15 * side.mig() + 1e-300 || side.mig() > 1e308, "{side:?}"),
    });
}

#[test]
fn a_search_covers_a_planted_root_wherever_it_is_stopped() {
    for_applicable(600, (planted_system(), 0..40u64), |(planted, budget)| {
        let problem = planted.problem()?;
        let solver = Solver::new().threads(1).max_precision(53).max_boxes(budget);
        let solution = solver.run(&problem, |context| super::search(context, &planted.region));
        let holds_root =
            |root: &&crate::Root| root.bounds().iter().zip(&planted.root).all(|(side, &x)| side.contains(x));
        let statuses: Vec<Status> =
            solution.roots().iter().filter(holds_root).map(crate::Root::status).collect();
        assert!(!statuses.is_empty() && statuses.iter().filter(|status| status.is_proved()).count() <= 1);
        Some(())
    });
}

/// Multiple roots are set aside and searched again, so the stop comes in every phase in turn.
#[test]
fn a_search_covers_multiple_roots_wherever_it_is_stopped() {
    let problem = problem("x in [0, 1]; (x^2 - x/2 + 1/16) * (x^2 - 3*x/2 + 9/16)");
    for budget in (0..400).step_by(3) {
        let solution = Solver::new().threads(1).max_precision(128).max_boxes(budget).solve(&problem).unwrap();
        for x in [0.25, 0.75] {
            assert!(
                solution.roots().iter().any(|root| root.bounds()[0].contains(x)),
                "{x} after {budget} boxes"
            );
        }
    }
}

#[test]
fn a_search_keeps_the_roots_at_the_bottom_of_a_valley() {
    let problem =
        problem("x in [0, 1]; y in [0, 1]; y = sin(x); asin(y) = x + 1e-30*(x - 0.25)*(x - 0.75)^2");
    let solution = Solver::new().threads(1).solve(&problem).unwrap();
    for x in [0.25, 0.75] {
        let holds_root =
            |bounds: &[inari::Interval]| bounds[0].contains(x) && holds(bounds[1].into(), &real(x).sin());
        assert!(solution.roots().iter().any(|root| holds_root(root.bounds())));
    }
}

#[test]
fn what_is_outside_a_hole_stays_covered() {
    for_applicable(300, (boxes(), 0..56, 0..56), |(boxes, x, y): (_, i32, i32)| {
        let ([bounds, hole, ..], point) =
            (&boxes.get(..2)?[..2], [x, y].map(|x| Iv::point(0.5 * f64::from(x))))
        else {
            return None;
        };
        let bounds: Vec<Iv> = bounds.iter().map(|&side| side + Iv::within(12.0)).collect();
        (is_inside(&point, &bounds) && !is_inside(&point, hole)).then_some(())?;
        assert!(
            outside(&bounds, hole).iter().any(|part| is_inside(&point, part) && is_inside(part, &bounds))
        );
        Some(())
    });
}

#[track_caller]
fn assert_covered_at_every_stop(statements: &str, roots: &[&[f64]]) {
    let (problem, solver) = (problem(statements), Solver::new().threads(1).max_precision(53));
    let all = solver.solve(&problem).unwrap().statistics().boxes;
    for budget in (0..=6).map(|k| all * k / 6) {
        let solution = solver.clone().max_boxes(budget).solve(&problem).unwrap();
        for root in roots {
            let holds_root =
                |found: &crate::Root| found.bounds().iter().zip(*root).all(|(side, &x)| side.contains(x));
            assert!(solution.roots().iter().any(holds_root), "{statements}: {root:?} after {budget} boxes");
        }
    }
}

#[test]
fn a_search_covers_the_roots_of_all_cases_wherever_it_is_stopped() {
    let roots: [&[f64]; 4] = [&[1.0], &[250.0], &[0.75], &[3999.5]];
    assert_covered_at_every_stop("x in [0.6, 4000]; abs(sin(pi*x))*cos(pi*x)*sqrt(x - 0.75)", &roots);
    assert_covered_at_every_stop("x in [0.5, 2000]; sin(pi*x)^3", &[&[1.0], &[777.0], &[2000.0]]);
    assert_covered_at_every_stop("x in [-2, 2]; y in [-2, 2]; x*y; x*(x - 1)", &[&[1.0, 0.0], &[0.0, 1.25]]);
    assert_covered_at_every_stop("x in [-2, 3]; sqrt(x - 1)*(x - 2)", &[&[1.0], &[2.0]]);
}

#[test]
fn a_search_covers_far_roots_wherever_it_is_stopped() {
    let line: [&[f64]; 5] = [&[0.0; 2], &[20.0; 2], &[3e5; 2], &[1e12; 2], &[1e200; 2]];
    assert_covered_at_every_stop("x in [0, inf]; y in [0, inf]; x = y; sin(x) = sin(y)", &line);
    let far = [2f64.powi(35), 2f64.powi(100), 2f64.powi(700)];
    let statements = "x in [0, inf]; sin(log2(x/2^35)*log2(x/2^100)*log2(x/2^700)/1e10) + 0*x";
    assert_covered_at_every_stop(statements, &far.each_ref().map(std::slice::from_ref));
}

#[test]
fn a_box_that_is_stopped_in_its_last_attempt_is_pending() {
    let (problem, cancel) = (problem("x in [0, 1]; x^2 - x/2 + 1/16"), crate::Cancel::new());
    cancel.cancel();
    let solution = Solver::new().cancel_on(&cancel).run(&problem, |context| {
        let mut search = Search::new(context, Harvest::default());
        assert!(search.settle(vec![Aside::new([Iv::around(0.25, 1e-9)][..].into())]).is_err());
        Findings { pending: search.pending, ..Findings::default() }
    });
    assert!(matches!(solution.roots(), [root] if root.status() == Status::Pending));
}
