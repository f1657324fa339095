use vroots::{Reason, Solver, Status};

use crate::support::{count, is_near, problem, solve, width};

const SQUARE: &str = "x in [-2, 2]; y in [-2, 2]";

fn assert_simple_roots(text: &str, roots: usize) {
    let solution = solve(text);
    assert_eq!(
        (count(&solution, Status::Unique), solution.roots().len()),
        (roots, roots),
        "{text}: {solution}"
    );
    for root in solution.roots() {
        let size = root.point().iter().fold(1e-280, |size: f64, x| size.max(x.abs()));
        assert!(width(root) <= 1e-12 * size, "{text}: {root:?}");
    }
}

fn assert_one_undecided(text: &str, simple_roots: usize, reason: Reason, point: &[f64]) {
    let solution = solve(text);
    assert_eq!(
        (count(&solution, Status::Unique), solution.roots().len()),
        (simple_roots, simple_roots + 1),
        "{text}: {solution}"
    );
    let root = solution.roots().iter().find(|root| root.status() == Status::Undecided).unwrap();
    assert!(root.reason() == Some(reason) && is_near(root, point) && width(root) < 1e-11, "{text}: {root:?}");
}

fn assert_proved_at(text: &str, simple_roots: usize, multiplicity: Option<u32>, point: &[f64]) {
    assert_simple_roots(text, simple_roots + 1);
    let solution = solve(text);
    let root = solution.roots().iter().find(|root| root.point() == point).unwrap();
    assert_eq!(root.multiplicity(), multiplicity, "{text}");
}

#[test]
fn a_multiple_root_gives_one_narrow_box() {
    assert_proved_at("x in [0, 2]; x^5 - 5*x^4 + 10*x^3 - 10*x^2 + 5*x - 1", 0, Some(5), &[1.0]);
    assert_proved_at("x in [-1, 1]; (x - 0.3)^20", 0, Some(20), &[0.3]);
    assert_proved_at("x in [-1, 1]; exp(x) - 1 - x - x^2/2", 0, Some(3), &[0.0]);
    assert_proved_at("x in [-1, 1]; cbrt(x)", 0, None, &[0.0]);
    assert_proved_at("x in [0, 20]; tan(x) - x", 5, Some(3), &[0.0]);
    assert_proved_at(&format!("{SQUARE}; (x - 0.3)^2; y - 0.1"), 0, Some(2), &[0.3, 0.1]);
    assert_proved_at(&format!("{SQUARE}; x^2 - y^2 + x^3; 2*x*y"), 1, Some(4), &[0.0, 0.0]);
    assert_proved_at(&format!("{SQUARE}; x^2 + y^2 - 1; (x - 2)^2 + y^2 - 1"), 0, Some(2), &[1.0, 0.0]);
    assert_one_undecided("x in [1, 2]; cos(x^2 - 2) - 1", 0, Reason::SingularJacobian, &[2f64.sqrt()]);
}

#[test]
fn curves_that_touch_to_high_order_give_one_narrow_box() {
    for order in [3, 4, 6] {
        let text = format!("x in [-1, 1]; y in [-1, 1]; y - sin(x); (y - sin(x))*exp(y) - (x - 0.3)^{order}");
        assert_one_undecided(&text, 0, Reason::SingularJacobian, &[0.3, 0.3f64.sin()]);
    }
}

#[test]
fn curves_that_run_side_by_side_are_told_apart() {
    assert_simple_roots("x in [-1, 1]; y in [-1, 1]; y - sin(x); y - sin(x) - 1e-12*(x - 0.3)", 1);
    assert_simple_roots("x in [-1, 1]; y in [-1, 1]; y - sin(x); y - sin(x) - 1e-14", 0);
    assert_simple_roots("x in [-1, 1]; y in [-1, 1]; x + y - 0.3; x + (1 + 1e-25)*y - 0.3", 1);
    assert_simple_roots("x in [-1, 1]; y in [-1, 1]; x + y - 0.3; x + y - 0.3 - 1e-25", 0);
    assert_simple_roots(&format!("{SQUARE}; x^2 + y^2 - 1; (x^2 + y^2 - 1)*exp(x) + 1e-13*(x - 0.6)"), 2);
}

#[test]
fn the_near_multiple_example_is_separated() {
    for n in 2..=6 {
        let counts: Vec<usize> =
            (2..=8).map(|digits| near_multiple_roots(n, &format!("1e-{digits}"))).collect();
        // x = eps u turns the system into the one for eps = 1, so each eps has as many roots.
        assert_eq!(counts, [near_multiple_roots(n, "1/4"); 7], "{n} variables");
    }
}

/// x_i^2 + eps (Q x)_i, where Q is the reflection along (1, 2, ..., n). All roots have |x_i| < 3 eps.
fn near_multiple_roots(n: usize, eps: &str) -> usize {
    let norm: usize = (1..=n).map(|j| j * j).sum();
    let dot = (1..=n).map(|j| format!("{j}*x{j}")).collect::<Vec<_>>().join(" + ");
    let line = |i| format!("x{i} in [-1, 1]; x{i}^2 + {eps}*(x{i} - 2*{i}*({dot})/{norm});");
    let solution = solve(&(1..=n).map(line).collect::<String>());
    assert!(
        solution.roots().len() >= 2 && count(&solution, Status::Unique) == solution.roots().len(),
        "{solution}"
    );
    solution.roots().len()
}

#[test]
fn cancellation_is_met_with_more_precision() {
    assert_simple_roots("x in [0, 2]; x^2 - 2*x + 1 - 1e-24", 2);
    assert_simple_roots("x in [0, 2]; x^2 - 2*x + 1 + 1e-24", 0);
    assert_simple_roots("x in [0, 2]; x^2 - 2*x + 1 + 1e-40", 0);
    assert_simple_roots("x in [-1, 1]; (x + 1e40) - 1e40 - 0.3", 1);
    assert_simple_roots("x in [-1, 1]; x^3 - 1e-60*x", 3);
    assert_simple_roots("x in [-1, 1]; (x + 1) - 1 - 1e-30", 1);
}

#[test]
fn an_expanded_wilkinson_polynomial_has_all_its_roots_proved() {
    let mut coefficients = vec![vroots::rug::Integer::from(1)];
    for root in 1..=25 {
        coefficients.insert(0, 0.into());
        (0..root)
            .for_each(|k| coefficients[k] = coefficients[k].clone() - coefficients[k + 1].clone() * root);
    }
    let terms: Vec<String> = coefficients.iter().enumerate().map(|(k, c)| format!("({c})*x^{k}")).collect();
    assert_simple_roots(&format!("x in [0, 26]; {}", terms.join(" + ")), 25);
}

#[test]
fn a_deeply_nested_polynomial_has_all_its_roots_proved() {
    // The tent map's 2^7 points of period 7 carry over to the logistic map, whose nested ranges overflow.
    let iterates: String = (1..=7).map(|k| format!("let p{k} = 4*p{0}*(1 - p{0});", k - 1)).collect();
    let text = format!("x in [0, 1]; let p0 = x; {iterates} p7 = x");
    assert_simple_roots(&text, 128);
}

#[test]
fn a_low_precision_limit_costs_sharpness_but_no_root() {
    let solution =
        Solver::new().max_precision(53).solve(&problem("x in [0, 2]; x^2 - 2*x + 1 - 1e-24")).unwrap();
    assert_eq!(solution.statistics().precision, 0);
    for x in [1.0 - 1e-12, 1.0 + 1e-12] {
        assert!(solution.roots().iter().any(|root| is_near(root, &[x])), "{solution}");
    }
}

#[test]
fn extreme_scales_need_no_options() {
    assert_simple_roots("x in [-1, 1]; 1e300*1e300*(x - 0.3)*(x + 0.2)", 2);
    assert_simple_roots("x in [-1, 1]; 1e-300*1e-300*sin(5*x)", 3);
    assert_simple_roots("x in [-1, 1]; 1e-200*(1e-200*x)", 1);
    assert_simple_roots("x in [700, 800]; exp(x)*sin(x) - 1", 32);
    assert_simple_roots("x in [0, 1e-290]; sin(1e291*x)", 4);
    assert_simple_roots("x in [-1e308, 1e308]; x^2 - x - 1e400", 2);
    assert_simple_roots("x in [-1, 1]; y in [-1, 1]; 1e-300*(x*x - y); 1e300*(x + y*y - 0.5)", 1);
}

#[test]
fn infinite_bounds_are_searched_to_the_end() {
    for (equation, roots) in [
        ("x^3 - x^2 - x + 0.5", 3),
        ("exp(x) - x^2", 1),
        ("exp(-x^2)*(x - 1)", 1),
        ("x/(1 + x^2) - 0.1", 2),
        ("1/x", 0),
    ] {
        assert_simple_roots(&format!("x in [-inf, inf]; {equation}"), roots);
    }
    for (equations, roots) in [("x + y - 1; x - y", 1), ("x^2 - y; y^2 - x", 2), ("x*y - 1; x - y", 2)] {
        assert_simple_roots(&format!("x in [-inf, inf]; y in [-inf, inf]; {equations}"), roots);
    }
    let beyond_doubles = solve("x in [0, inf]; x = 1e400");
    assert!(
        matches!(beyond_doubles.roots(), [root] if root.reason() == Some(Reason::Unbounded)),
        "{beyond_doubles}"
    );
}

#[test]
fn poles_domains_and_kinks_lose_no_root_and_prove_none_falsely() {
    assert_simple_roots("x in [1, 10]; tan(x)", 3);
    assert_simple_roots("x in [-1, 1]; 1/(x - 0.3) - 1e12", 1);
    assert_simple_roots("x in [-1, 1]; log(x) + 200", 1);
    assert_simple_roots("x in [-1, 1]; x + abs(x)/2", 1);
    assert_simple_roots(&format!("{SQUARE}; 1/(x - y) - 1; x^2 + y^2 - 1"), 2);
    assert_simple_roots("x in [-1, 1]; x + 0/x", 0);
    assert_simple_roots("x in [-1, 2]; (x^2 - 1)/(x - 1) - 2", 0);
    assert_one_undecided("x in [0, 2]; (x^2 - 2)/(x - sqrt(2)) - sqrt(8)", 0, Reason::Pole, &[2f64.sqrt()]);
    assert_one_undecided("x in [-1, 2]; sqrt(x) - x", 1, Reason::DomainEdge, &[0.0]);
    assert_one_undecided("x in [-1, 1]; abs(x - 0.3) + (x - 0.3)/2", 0, Reason::Kink, &[0.3]);
    assert_proved_at("x in [-1, 1]; abs(x - 0.3)", 0, None, &[0.3]);
}

#[test]
fn a_curve_of_roots_ends_in_a_small_cover() {
    let solution = solve(&format!("{SQUARE}; (x^2 + y^2 - 1)*(x - 1.5); (x^2 + y^2 - 1)*(y + 1.5)"));
    assert!(solution.roots().len() < 300 && count(&solution, Status::Unique) == 1, "{solution}");
    let area: f64 = solution.roots().iter().map(|root| root.bounds()[0].wid() * root.bounds()[1].wid()).sum();
    assert!(area < 2.0, "{area}");
    for angle in (0..100).map(f64::from) {
        let covers = |root: &vroots::Root| {
            root.reason() == Some(Reason::NotIsolated) && is_near(root, &[angle.cos(), angle.sin()])
        };
        assert!(solution.roots().iter().any(covers), "{angle}");
    }
    for (equation, length) in [("sin(x)^2 + cos(x)^2 - 1", 2.0), ("max(x, 0)", 1.0), ("0", 2.0)] {
        let solution = solve(&format!("x in [-1, 1]; {equation}"));
        assert!(
            matches!(solution.roots(), [root] if root.reason() == Some(Reason::NotIsolated) && (width(root) - length).abs() < 0.1)
        );
    }
}
