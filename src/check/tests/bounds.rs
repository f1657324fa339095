//! Bounds and tests of the checker that whole answers do not strain.

use crate::check::claims::Judge;
use crate::check::interpolate::interpolate;
use crate::check::number::{Long, Number, between};
use crate::check::order;
use crate::check::proxy::{Frame, Proxy};
use crate::check::root::{Zero, lifted};
use crate::check::system::{Model, System};
use crate::testing::problem;

/// Gives `ask` the problem's equations, and its box.
fn on<T>(text: &str, ask: impl FnOnce(&System, &[Long]) -> T) -> T {
    let problem = problem(text);
    let parsed = problem.parsed().unwrap();
    ask(&Model::new(&parsed).system(&parsed.equations), &lifted(&problem.domain()))
}

#[test]
fn regular_slopes_alone_prove_no_zero() {
    let has_zero = |text| on(text, |system, bounds| Zero::near(system, bounds).is_some());
    assert!(has_zero("x in [0, 0.01]; exp(x) = 1.005") && !has_zero("x in [0, 0.01]; exp(x)"));
}

#[test]
fn zeros_are_counted_over_all_factors_and_along_a_curve() {
    for (text, count) in [
        ("x in [-0.1, 0.1]; x^3 - 1e-6*x", 3),
        ("x in [-0.1, 0.1]; (x^2 - 1e-6)*(x - 0.01)", 3),
        ("x in [-0.01, 0.01]; y in [-0.01, 0.01]; y = x^2; y/2 = x^2/2 + x^3 - 1e-6*x", 3),
    ] {
        assert_eq!(on(text, order::count), Some(count), "{text}");
    }
}

#[test]
fn a_point_takes_up_a_count_only_if_it_has_that_order() {
    let is_only = |text| {
        on(text, |equations, bounds| Judge { equations, conditions: equations }.only_root(bounds).is_some())
    };
    assert!(is_only("x in [-0.01, 0.01]; x^2 + x^3") && !is_only("x in [-0.01, 0.01]; x^2 + 0.001*x"));
}

#[test]
fn a_proxy_has_the_slopes_that_markovs_inequality_allows() {
    // T_3 has the slope 9 at 1, as a term and as the error.
    let long = |x: f64| Long::zero(128).double(x);
    for (top, error) in [(1.0, 0.0), (0.0, 1.0)] {
        let proxy = Proxy::of_long(vec![4], &[1.0, 0.0, 0.0, top].map(long), &long(error), Some(vec![3]));
        let scale = proxy.coefficients[0];
        assert!(proxy.slopes().unwrap()[0].contains(9.0 * scale));
    }
}

#[test]
fn an_interpolants_error_grows_along_each_earlier_axis() {
    let frames = [0, 1].map(|_| Frame::around(between(-1.0, 1.0)).unwrap());
    // The proxy is scaled, and so is the coefficient of the linear term.
    let error = |row: &str, linear: usize| {
        on(&format!("x in [-1, 1]; y in [-1, 1]; {row}; x"), |system, _| {
            let proxy = interpolate(&system.model.system(&[system.rows[0].root]), &frames, 128).unwrap();
            proxy.error / proxy.coefficients[linear]
        })
    };
    // The derivation's bound for twelve points, and then twice the two points of x.
    let first = 2.0 * 0.5f64.powi(12) * 1f64.exp() / (1..=12).map(f64::from).product::<f64>();
    assert!(error("exp(x) + y", 1) >= first && error("x + exp(y)", 12) >= 4.0 * first);
}
