use crate::search::search;
use crate::testing::problem;
use crate::{Cancel, Solution, Solver, Status, Stop};

/// Cancels once the search has finished, so that only assembly is stopped.
fn cancelled_after_the_search(solver: Solver, text: &str) -> Solution {
    let (problem, cancel) = (problem(text), Cancel::new());
    solver.cancel_on(&cancel).run(&problem, |context| {
        let findings = search(context, &problem.outer_box());
        cancel.cancel();
        findings
    })
}

#[test]
fn a_root_left_on_the_boundary_by_a_stop_makes_the_answer_incomplete() {
    let answer = cancelled_after_the_search(Solver::new(), "x in [1, 10]; sin(x) = 0; (x + 1e-20) - x < 0");
    assert_eq!(answer.stop(), Some(Stop::Cancelled));
    assert!(answer.roots().iter().all(|root| root.status() != Status::Unique));
}

#[test]
fn a_root_left_without_its_digits_makes_the_answer_incomplete() {
    let answer = cancelled_after_the_search(Solver::new().digits(50), "x in [1, 2]; x^2 = 2");
    assert_eq!(answer.stop(), Some(Stop::Cancelled));
    assert!(answer.roots()[0].precise().is_none());
}
