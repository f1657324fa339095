use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use vroots::rug::Rational;
use vroots::{Cancel, Solver, Status, Stop};

use crate::support::{check_guarantee, count, problem};

const WAVES: &str = "x in [0.5, 3000.5]; sin(pi*x)";

fn assert_stops(solver: Solver, stop: Stop) -> vroots::Solution {
    let solution = solver.solve(&problem(WAVES)).unwrap();
    assert_eq!(solution.stop(), Some(stop));
    assert!((1..=256).contains(&count(&solution, Status::Pending)));
    let roots: Vec<_> = (1..=3000).map(|k| vec![Rational::from(k)]).collect();
    assert_eq!(check_guarantee(&solution, &roots), Ok(()));
    solution
}

#[test]
fn every_limit_leaves_an_answer_that_covers_all_roots() {
    assert_stops(Solver::new().timeout(Duration::ZERO), Stop::Timeout);
    for boxes in [0, 1, 7, 300] {
        assert!(assert_stops(Solver::new().max_boxes(boxes), Stop::MaxBoxes).statistics().boxes <= boxes);
    }
}

#[test]
fn a_run_can_be_cancelled_from_its_progress_report() {
    let (cancel, reports) = (Cancel::new(), Arc::new(AtomicU64::new(0)));
    let (handle, seen) = (cancel.clone(), Arc::clone(&reports));
    let solver = Solver::new().cancel_on(&cancel).on_progress(move |progress| {
        assert!((0.0..=1.0).contains(&progress.fraction));
        seen.fetch_add(1, Ordering::Relaxed);
        handle.cancel();
    });
    let solution = solver.solve(&problem("x in [0.5, 1e6]; sin(pi*x)")).unwrap();
    assert_eq!(solution.stop(), Some(Stop::Cancelled));
    assert!(count(&solution, Status::Unique) > 0 && reports.load(Ordering::Relaxed) > 0);
    let roots = (1..1_000_000).step_by(9973).map(f64::from);
    assert!(roots.into_iter().all(|x| solution.roots().iter().any(|root| root.bounds()[0].contains(x))));
}

#[test]
fn a_timeout_too_long_to_represent_is_none() {
    assert!(Solver::new().timeout(Duration::MAX).solve(&problem("x in [0, 1]; x")).unwrap().is_complete());
}

#[test]
fn a_root_that_a_stop_keeps_from_being_placed_is_pending() {
    // Only MPFR can tell that the inequality never holds.
    let problem = problem("x in [1, 1e5]; sin(x); (x + 1e-20) - x < 0");
    let cancel = Cancel::new();
    let handle = cancel.clone();
    let solution =
        Solver::new().cancel_on(&cancel).on_progress(move |_| handle.cancel()).solve(&problem).unwrap();
    assert_eq!(solution.stop(), Some(Stop::Cancelled));
    assert_eq!(count(&solution, Status::Pending), solution.roots().len());
}

#[test]
fn a_stop_in_any_case_of_a_product_leaves_every_root_covered() {
    let problem = problem("x in [0.5, 400.5]; abs(sin(pi*x))*cos(pi*x)*(x - 0.75)^2");
    let roots: Vec<_> =
        (1..=801).map(|k| vec![Rational::from((k, 2))]).chain([vec![Rational::from((3, 4))]]).collect();
    let solver = Solver::new().max_precision(53);
    let all = solver.solve(&problem).unwrap().statistics().boxes;
    for boxes in (0..=all).step_by(all as usize / 60) {
        assert_eq!(
            check_guarantee(&solver.clone().max_boxes(boxes).solve(&problem).unwrap(), &roots),
            Ok(())
        );
    }
}
