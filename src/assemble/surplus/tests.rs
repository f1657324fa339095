//! A further equation is never taken to hold because it nearly does.

use crate::testing::{problem, summary};
use crate::{Reason, Solver, solve};

const PLANE: &str = "x in [-3, 3]; y in [-3, 3]";

#[track_caller]
fn assert_finds(equations: &str, expected: &str) {
    let (problem, solver) = (problem(&format!("{PLANE}; {equations}")), Solver::new());
    let solution = solver.solve(&problem).unwrap();
    assert_eq!(summary(&solution), expected, "{equations}\n{solution}");
    let pieces: Vec<_> = (0..3).map(|i| solver.solve_piece(&problem, i, 3).ok()).collect();
    assert_eq!(summary(&solver.merge(&problem, &pieces).unwrap()), expected, "{equations} in pieces");
}

#[test]
fn an_exact_point_or_a_rational_combination_proves_a_root() {
    assert_finds("3*x = 1; 7*y = 2; x*y = 2/21", "unique");
    assert_finds("x + y = 1; 2*x + 2*y = 2; x = y", "unique");
    assert_finds("x^2 = 2; exp(y) = x; x^2 + 3*exp(y) = 2 + 3*x", "unique");
    assert_finds("x^2 + y^2 = 2; x + y = 2; x*y^2 = 1", "unique");
    assert_finds("x^2 + y^2; x^2 + 2*y^2; x*y", "unique");
    assert_finds("x^2 + 1 - cos(x*y) = y^3; y^2 + sin(x)^3 = x*y; sin(x)*y + x^3", "1..");
}

#[test]
fn what_only_nearly_holds_is_no_root() {
    assert_finds("3*x = 1; 7*y = 2; x*y = 2/21 + 1e-60", "");
    assert_finds("x^2 = 2; exp(y) = x; x^2 + 3*exp(y) = 2 + 3*x + 1e-60", "");
    assert_finds("x^2 = 2; exp(y) = x; x^2 + 3*exp(y) = 2 + 3*x + 1e-900", "0..1");
    assert_finds("3*x = 1; 7*y = 2; x*y = 2/21 + 1e-900", "0..1");
}

#[test]
fn a_root_needs_every_equation_defined() {
    for surplus in ["0/(3*x - 1)", "x + y - 13/21 + 0*log(3*x - 1)"] {
        let solution = solve(&problem(&format!("{PLANE}; 3*x = 1; 7*y = 2; {surplus}"))).unwrap();
        assert!(solution.roots().iter().all(|root| !root.status().is_proved() && root.at_least().is_none()));
    }
}

#[test]
fn an_exact_point_where_a_further_equation_is_undefined_is_no_root() {
    for surplus in ["y*log(3*x - 1)", "y*sqrt(x - 1/3 - 1e-900)", "y*tan(3*pi*x/2)", "y*(3*x - 1)^-2"] {
        let square = "x in [0, 1]; y in [-1, 1]; x^3 + x + sin(y) = 10/27; y + sin(y)*x";
        let solution = solve(&problem(&format!("{square}; {surplus}"))).unwrap();
        assert!(solution.roots().iter().all(|root| !root.status().is_proved() && root.at_least().is_none()));
    }
}

#[test]
fn an_irrational_common_root_is_narrow_and_undecided() {
    let problem = problem("x in [0, 2]; x^2 = 2; x^4 = 4");
    let solution = Solver::new().digits(40).solve(&problem).unwrap();
    let [root] = solution.roots() else { panic!("{solution}") };
    assert_eq!(
        (root.reason(), root.at_least(), root.at_most()),
        (Some(Reason::Overdetermined), None, Some(1))
    );
    assert!(root.bounds()[0].wid() < 1e-15 && root.bounds()[0].contains(2f64.sqrt()));
    assert_eq!(problem.residuals(&[1.0]).unwrap(), [-1.0, -3.0]);
}

#[test]
fn a_multiple_root_of_a_part_has_no_order() {
    let solution = solve(&problem("x in [0, 2]; (x^2 - 2)^2*(x - 1)^2; 2*(x^2 - 2)^2*(x - 1)^2")).unwrap();
    assert_eq!(summary(&solution), "unique unique");
}
