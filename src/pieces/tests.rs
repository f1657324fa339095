use proptest::collection::vec;

use super::piece;
use crate::arith::Iv;
use crate::testing::{for_all, problem, summary, with_member};
use crate::{Cancel, Solution, Solver, Status, Stop};

#[test]
fn the_pieces_cover_the_box() {
    for_all(1000, (vec(with_member(), 1..4), 1..20usize), |(sides, count)| {
        let (domain, point): (Vec<Iv>, Vec<f64>) = sides.into_iter().unzip();
        // No real number is lost between two doubles at a cut.
        let strip = |index: usize| piece(&domain[..1], index, count)[0];
        assert!((1..count).all(|index| strip(index - 1).hi() == strip(index).lo()));
        let pieces: Vec<_> = (0..count).map(|index| piece(&domain, index, count)).collect();
        assert!(pieces.iter().any(|piece| piece.iter().zip(&point).all(|(side, &x)| side.contains(x))));
        assert!(
            pieces
                .iter()
                .all(|piece| piece.iter().zip(&domain).all(|(side, &whole)| side.is_subset_of(whole)))
        );
    });
}

/// Merges two pieces with one root each, 0 and 1, after widening their boxes to `sides`.
fn merged(first_root: usize, sides: [(f64, f64); 2]) -> Vec<Status> {
    merged_by(&Solver::new(), first_root, sides).roots().iter().map(crate::Root::status).collect()
}

fn merged_by(merger: &Solver, first_root: usize, sides: [(f64, f64); 2]) -> Solution {
    let (problem, solver) = (problem("x in [-1, 2]; x*(x - 1)"), Solver::new());
    let widened = |(index, (lo, hi))| {
        let mut answer = solver.solve_piece(&problem, index, 2).unwrap();
        answer.roots[0].bounds[0] = Iv::known(lo, hi).into();
        Some(answer)
    };
    let pieces = [(first_root, sides[0]), (1, sides[1])].map(widened);
    merger.merge(&problem, &pieces).unwrap()
}

#[test]
fn touching_boxes_merge_into_a_proved_one_only_if_they_hold_one_root() {
    assert_eq!(merged(0, [(-0.1, 0.1), (0.9, 1.1)]), [Status::Unique; 2]);
    let in_doubles = merged_by(&Solver::new().max_precision(53), 0, [(-0.1, 0.6), (0.6, 1.1)]);
    assert_eq!(summary(&in_doubles), "0..");
    assert_eq!(merged(0, [(-0.1, 0.6), (0.6, 1.1)]), [Status::Unique; 2]);
    assert_eq!(merged(1, [(0.95, 1.01), (0.99, 1.05)]), [Status::Unique]);
}

#[test]
fn a_stopped_merge_says_so_and_leaves_pending_what_it_could_not_join() {
    let cancel = Cancel::new();
    cancel.cancel();
    let merger = Solver::new().cancel_on(&cancel);
    let answer = merged_by(&merger, 1, [(0.95, 1.01), (0.99, 1.05)]);
    let [root] = answer.roots() else { panic!("expected one box") };
    assert_eq!((answer.stop(), root.status()), (Some(Stop::Cancelled), Status::Pending));
    assert!(root.bounds()[0].contains(1.0));
    assert!(merged_by(&merger, 0, [(-0.1, 0.1), (0.9, 1.1)]).is_complete());
}

#[test]
fn a_missing_piece_comes_back_pending() {
    let (problem, solver) = (problem("x in [-1, 2]; x*(x - 1)"), Solver::new());
    let answer = solver.merge(&problem, &[solver.solve_piece(&problem, 0, 2).ok(), None]).unwrap();
    assert_eq!(answer.stop(), Some(Stop::MissingPiece));
    assert!(
        answer.roots().iter().any(|root| root.status() == Status::Pending && root.bounds()[0].contains(1.0))
    );
}
