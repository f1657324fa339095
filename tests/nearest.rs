//! The point of a proved root is the double nearest to it.

use vroots::{Problem, Solution, Solver};

/// `text` has `;` between its lines.
fn solve(solver: &Solver, text: &str) -> Solution {
    let problem: Problem = text.replace(';', "\n").parse().unwrap_or_else(|error| panic!("{text}: {error}"));
    let solution = solver.solve(&problem).unwrap();
    assert!(solution.is_complete() && !solution.roots().is_empty(), "{text}");
    assert!(solution.roots().iter().all(|root| root.status().is_proved()), "{text}");
    solution
}

fn points(solver: &Solver, text: &str) -> Vec<Vec<f64>> {
    solve(solver, text).roots().iter().map(|root| root.point().to_vec()).collect()
}

#[track_caller]
fn assert_nearest(solver: &Solver, text: &str) {
    let (mut found, mut polished) = (points(solver, text), points(&Solver::new().digits(50), text));
    // The order is by the boxes, which polishing narrows.
    for points in [&mut found, &mut polished] {
        points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    }
    assert_eq!(found, polished, "{text}");
}

#[test]
fn every_function_gives_the_nearest_double_without_mpfr() {
    let functions = "sqrt cbrt exp log log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh atanh";
    let terms = functions.split(' ').map(|name| format!("{name}(x)"));
    for term in terms.chain(["acosh(1 + x)", "x^0.3", "3^x", "x^x"].map(String::from)) {
        let text = format!("x in [0.1, 0.9]; y in [-9, 9]; sin(40*y) = x; y = {term} + x/7");
        assert_nearest(&Solver::new().max_precision(53), &text);
    }
}

#[test]
fn cancellation_and_small_coordinates_keep_the_nearest_double() {
    for text in [
        "x in [0, 1]; cos(x) = 1 - 1e-9",
        "x in [-1, 1]; exp(x) = 1 + 1e-25",
        "x in [0, 1e51]; exp(x/1e50) = 1.5",
        "x in [0, 2]; y in [-1, 1]; sin(x + y) = sin(0.7 + 1e-12); exp(x - y) = exp(0.7 - 1e-12)",
        "x in [0, 2]; y in [-1, 1]; cos(x) = x; y = 1e-200*x",
        "x in [0, 2]; y in [0, 2]; (sin(x) - y)*(exp(x) - 3*y) = 0; x^2 + y^2 = 2",
        "x in [0, 1]; 4*(x - log(2)) + abs(exp(x) - 2)",
    ] {
        assert_nearest(&Solver::new(), text);
    }
}

#[test]
fn a_root_near_a_tie_goes_to_its_side() {
    for gap in [60, 70, 80, 90, 99] {
        for (sign, nearest) in [("-", 1.5), ("+", 1.5f64.next_up())] {
            let root = format!("1.5 + 2^-53 {sign} 2^-{gap}");
            for equation in [format!("sin(x/2) = sin(({root})/2)"), format!("(x + 1)*(log(x) - log({root}))")]
            {
                assert_eq!(
                    points(&Solver::new(), &format!("x in [1, 2]; {equation}")),
                    [[nearest]],
                    "{equation}"
                );
            }
        }
    }
}

#[test]
fn an_exact_tie_gets_a_neighbour_at_little_cost() {
    let text = "x in [1, 2]; exp(x) = exp(1.5 + 2^-53)";
    let solution = solve(&Solver::new(), text);
    assert!([1.5, 1.5f64.next_up()].contains(&solution.roots()[0].point()[0]));
    assert!(solution.statistics().precision <= 256);
    assert_eq!(solve(&Solver::new().max_precision(53), text).statistics().precision, 0);
}

#[test]
fn a_zero_coordinate_is_zero_and_needs_no_mpfr() {
    let text = "x in [0, 1]; y in [-1, 1]; sin(x + y) = sin(0.7); exp(x - y) = exp(0.7)";
    let solution = solve(&Solver::new(), text);
    assert_eq!((solution.roots()[0].point(), solution.statistics().precision), (&[0.7, 0.0][..], 0));
}
