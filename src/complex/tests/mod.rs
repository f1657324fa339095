//! Complex functions have their principal values, and no root beside a cut or a pole is lost.

mod planted;
mod values;

use crate::testing::{problem, summary};
use crate::{Solver, solve};

const PLANE: &str = "z in [-3, 3] + i*[-3, 3]";

#[track_caller]
fn assert_finds(equations: &str, expected: &str) {
    let solution = solve(&problem(&format!("{PLANE}; {equations}"))).unwrap();
    let summary = summary(&solution);
    let mut words: Vec<&str> = summary.split(' ').collect();
    words.sort_unstable();
    assert_eq!(words.join(" "), expected, "{equations}\n{solution}");
}

#[test]
fn poles_leave_no_box_and_hide_no_root() {
    assert_finds("tan(z) = 1 + 2*i", "unique unique");
    assert_finds("tanh(z) = 2", "unique unique");
    assert_finds("1/z + 1/z^2 = 2", "unique unique");
    assert_finds("-(1/z) - 1/(z - 1)^2 + 1/(z - 1)^2 + 2", "unique");
    assert_finds("coth(z)", "unique unique");
    assert_finds("tan(z)*cos(z) = 1", "");
    assert_finds("(z^2 - 1)/(z - 1)", "unique");
    assert_finds("sin(z)/z", "");
    assert_finds("exp(z)*(z - i)/(z + i)^3", "unique");
    assert_finds("z + 0*atan(z) = i", "0..");
    assert_finds("diff(z^2/2 + 0*atan(z), z) = i", "0..");
    assert_finds("z + 0*re(1/(z - 1)) = 1", "0..");
}

#[test]
fn a_power_of_zero_keeps_its_base_undefined() {
    let solution = solve(&problem(&format!("{PLANE}; z + (1/(z - 1))^0 = 2"))).unwrap();
    assert!(solution.roots().iter().all(|root| !root.status().is_proved()));
}

#[test]
fn a_constant_factor_may_be_zero() {
    let solution = solve(&problem(&format!("{PLANE}; (i*i + 1)*(z - 1)"))).unwrap();
    assert!(
        solution.roots().iter().any(|root| root.bounds()[0].contains(-2.0) && root.bounds()[1].contains(2.0))
    );
}

#[test]
fn multiple_roots_have_their_orders() {
    assert_finds("(z^2 + 1)^2*(z - 2)", "unique unique^2 unique^2");
    assert_finds("z^4 - 4*z^2 + 4", "unique^2 unique^2");
    assert_finds("z^3 - 3*i*z^2 - 3*z + i", "unique^3");
    assert_finds("(z^2 - 1)*(z - 1)^2", "unique unique^3");
    assert_finds("(z^2 - 2*z + 1)^2", "unique^4");
    assert_finds("sin(z) = z", "unique^3");
    assert_finds("sqrt(z)^3*(z - 1)", "unique unique");
    assert_finds("z^1.5", "unique");
    assert_finds("z^50 + i*z^49", "unique unique^49");
    assert_finds("(z - 1 - 2*i)^2*(z - conj(1 + 2*i))", "unique unique^2");
    assert_finds("x in [0, 2]; (z - 1)^2; x = 1", "unique");
    assert_finds("w in [-3, 3] + i*[-3, 3]; w = z^2; w = 2*z - 1", "unique^2");
    assert_finds("exp(2*z) - 4*exp(z) + 4", "1..2");
    assert_finds("w in [-3, 3] + i*[-3, 3]; z^2 + w^2 = 1; w = 1 + z^2", "unique unique unique^2");
    assert_finds("w in [-3, 3] + i*[-3, 3]; w = sin(z); w = z", "unique^3");
}

#[test]
fn close_roots_are_counted_and_parted_by_digits() {
    let close = problem(&format!("{PLANE}; exp(2*z) - 4*exp(z) + 4 = 1e-60"));
    let solution = Solver::new().digits(10).solve(&close).unwrap();
    assert_eq!(summary(&solution), "2..2");
    assert_eq!(solution.roots()[0].members().len(), 2);
}

#[test]
fn a_limit_on_a_cut_is_no_root() {
    assert_finds("sqrt(z) = 1 + 2*i", "");
    assert_finds("sqrt(z)*sqrt(z/3) = 1", "unique");
    assert_finds("sqrt(z) = i", "0..");
}

#[test]
fn real_values_may_be_compared_and_mixed() {
    assert_finds("z^4 = 1; re(z) > 0.5", "unique");
    assert_finds("z*(z - 2); abs(z) < 1", "unique");
    assert_finds("conj(z) = 1 + 2*i", "unique");
    assert_finds("x in [-3, 3]; z^2 = 2*i; abs(z) = besselj(0, 0)*x", "unique unique");
}

#[test]
fn what_has_no_complex_form_is_refused_by_name() {
    for (equation, name) in [
        ("gamma(z) = 1", "`gamma`"),
        ("besselj(0, z)", "`besselj`"),
        ("ellipk(z) = 2", "`ellipk`"),
        ("max(z, 1) = 2", "`min` or `max`"),
        ("z*(z < 1)", "a comparison"),
        ("if(re(z) < 1, abs(atan(z)), 1) = z", "`if`"),
        ("z = 1; z < 2", "an inequality"),
        ("diff(abs(z), z) = z", "`abs`"),
    ] {
        let error = format!("{PLANE}; {equation}").parse::<crate::Problem>().unwrap_err().to_string();
        assert!(error.contains(name), "{error}");
    }
}

#[test]
fn a_pole_that_moves_with_a_parameter_leaves_no_box() {
    let solution = solve(&problem(&format!("{PLANE}; parameter p in [0, 1]; 1/(z - p) = 1 + i"))).unwrap();
    assert!(solution.roots().iter().all(|root| root.status() == crate::Status::Branch));
    assert_eq!(solution.branches().len(), 1);
}

#[test]
fn a_written_out_polynomial_keeps_its_value_and_its_roots_in_any_form() {
    let horner =
        (0..150).fold("2".to_owned(), |inner, k| format!("({inner})*z {} ({k} + i)/7", ["+", "-"][k % 2]));
    let terms = "-(3 - z^2*sum(k = 0:40, (k - i)*z^k/(k + 1))) - 2*z*z^7";
    for (formula, degree) in [(&horner[..], 150), (terms, 42)] {
        // The sine hides the polynomial.
        let [own, plain] = ["", " + 0*sin(z)"]
            .map(|rest| problem(&format!("z in [-99, 99] + i*[-99, 99]; {formula}{rest}")));
        let [a, b] = [&own, &plain].map(|problem| problem.residuals(&[0.75, 0.125]).unwrap());
        assert!(a.iter().zip(&b).all(|(a, b)| (a - b).abs() < 1e-14 * b.abs()), "{a:?} {b:?}");
        assert_eq!(summary(&solve(&own).unwrap()), vec!["unique"; degree].join(" "));
    }
}
