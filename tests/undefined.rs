//! The notice that part of the search box is outside a function's domain.

use vroots::{Problem, RootList, Solution, Solver, Validator};

fn problem(text: &str) -> Problem {
    text.replace("; ", "\n").parse().unwrap()
}

/// The notice does not depend on the search, so none is run.
fn is_noticed(text: &str) -> bool {
    Solver::new().max_boxes(0).solve(&problem(text)).unwrap().is_partly_undefined()
}

#[test]
fn a_part_outside_a_domain_is_noticed() {
    for text in [
        "x in [-1, 4]; sqrt(x) = 1",
        "x in [-1, 4]; log(x) + x",
        "x in [-1, 4]; log2(x) = 1",
        "x in [-1, 4]; log10(x) = 1",
        "x in [0, 2]; asin(x) = 1",
        "x in [-2, 0]; acos(x) = 2",
        "x in [0, 2]; acosh(x) = 1",
        "x in [0, 2]; atanh(x) = 1",
        "x in [-1, 4]; x^1.5 = 1",
        "x in [-1, 4]; x^x = 2",
        "x in [0, 1]; x = sqrt(-1)",
        "x in [0, 1]; sqrt(sqrt(x) - 0.5) = 0.1",
        "x in [0.1, 0.1]; sqrt(x - 0.2)",
        "x in [0, 10]; tan(x) = sqrt(64 - x^2)/x",
        "x in [-1, 1]; y in [-1, 1]; sqrt(1 - x^2 - y^2) = x; y",
        "x in [-1, 1]; y in [-1, 1]; sqrt(x) = y; x = y; y > 0.5; x + y < 0.2",
        "x in [-inf, inf]; sqrt(1e300 - x) = 1",
        "x in [0, inf]; log(2 + 3*sin(x)) = x",
    ] {
        assert!(is_noticed(text), "{text}");
    }
}

#[test]
fn thin_parts_are_noticed() {
    for text in [
        "x in [-1e-300, 1]; sqrt(x) = 0.5",
        "x in [0, 1]; sqrt(x - 1e-300) = 0.5",
        "x in [-1, 2]; sqrt(x^2 - 1e-300) = 0.5",
        "x in [0, 1.00000000000001]; asin(x) = 1",
        "x in [0, 1]; sqrt((x - 0.3)^2 - 1e-24) = 0.5",
        "x in [0, 1]; sqrt(x^2 - 0.6*x + 0.09 - 1e-12) = 0.5",
        "x in [0, 1000]; log(sin(x) + 0.999999999) = 0.5",
        "x in [-inf, inf]; sqrt((x - 12345.678)^2 - 1e-10) = 1",
        "x in [0, 1]; sqrt(1/(x - 0.7)^2 * ((x - 0.2)^2 - 1e-16)) = 1",
        "x in [0, 1]; y in [0, 1]; sqrt((x - 0.3)^2 + (y - 0.7)^2 - 1e-20) = x; y",
        "x in [0, 1]; y in [0, 1]; z in [0, 1]; log((x - 0.3)^2 + (y - 0.7)^2 + (z - 0.1)^2 - 1e-16); y; z",
    ] {
        assert!(is_noticed(text), "{text}");
    }
}

#[test]
fn poles_touched_ends_and_excluded_parts_are_not() {
    for text in [
        "x in [-1, 1]; cbrt(x) + x^3 + abs(x)",
        "x in [-2, 2]; 1/x + tan(x) + x^-2",
        "x in [0, 1]; log(x) + sqrt(x) + x^-0.5",
        "x in [-1, 1]; sqrt(1 - x^2) + asin(x) + atanh(x) + log(x^2)",
        "x in [0.1, 0.3]; sqrt(x - 0.1) + log(0.3 - x) + acosh(10*x)",
        "x in [0.1, 0.1]; sqrt(x - 0.1) + sqrt(0.1 - x)",
        "x in [1e-400, 2e-400]; sqrt(x - 1e-400) + sqrt(2e-400 - x)",
        "x in [0, pi]; sqrt(sin(x)) = 0.5",
        "x in [-1, 1]; sqrt(x/x - 0.5) = 1",
        "x in [-inf, inf]; sqrt(x^2 - 2*x + 1) + sqrt(x - x) + acos(tanh(x))",
        "x in [-1, 1]; sqrt(x) = 0.5; x >= 0",
        "x in [-1, 1]; sqrt(x - 0.1) = 0.5; 10*x >= 1",
        "x in [-1, 1]; y in [-1, 1]; log(x - y) = x; y; x > y",
        "x in [-1, 1]; x = 0.5; sqrt(x) < 2",
    ] {
        assert!(!is_noticed(text), "{text}");
    }
}

#[test]
fn one_argument_among_hundreds_is_noticed() {
    let equation =
        |i| format!("x{i} in [0, 1]; sqrt(x{i}^2 - x{i} + {}) = 1", if i == 150 { 0.24 } else { 0.25 });
    assert!(is_noticed(&(0..200).map(equation).collect::<Vec<_>>().join("; ")));
}

#[test]
fn the_notice_is_written_read_back_and_merged() {
    let solver = Solver::new();
    let [inside, outside] = ["x in [0, 4]; sqrt(x) = 1", "x in [-1, 4]; sqrt(x) = 1"].map(problem);
    for (problem, expected) in [(&inside, false), (&outside, true)] {
        let answer = solver.solve(problem).unwrap();
        let json = answer.to_json();
        assert_eq!((json.contains("undefined"), json.contains(r#""undefined":true"#)), (expected, expected));
        assert_eq!(Solution::from_json(json).unwrap().is_partly_undefined(), expected);
        assert_eq!(answer.to_string().contains("outside a function's domain"), expected);
        let pieces = [None, solver.solve_piece(problem, 1, 3).ok(), None];
        assert_eq!(solver.merge(problem, &pieces).unwrap().is_partly_undefined(), expected);
    }
}

#[test]
fn a_validation_carries_the_notice() {
    for (text, is_undefined) in [("x in [-1, 4]; sqrt(x) = 1", true), ("x in [0, 4]; sqrt(x) = 1", false)] {
        let report = Validator::new().validate(&problem(text), &RootList::from_points([[1.0]])).unwrap();
        assert_eq!(report.is_partly_undefined(), is_undefined);
        assert_eq!(report.to_string().contains("outside a function's domain"), is_undefined);
        let json: serde_json::Value = serde_json::from_str(&report.to_json()).unwrap();
        assert_eq!(json.get("undefined"), is_undefined.then_some(&true.into()));
        assert!(!report.has_faults());
    }
}

#[test]
fn no_step_gives_an_undefined_residual_a_value() {
    let residual =
        |formula: &str| problem(&format!("x in [-3, 3]; {formula}")).residuals(&[-1.0]).unwrap()[0];
    for formula in [
        "if(sqrt(x) < 1, x, 5)",
        "if(x < 0, if(log(x) >= 1, 2, 3), 4)",
        "(sqrt(x) < 1)*x",
        "sign(sqrt(x))",
        "floor(sqrt(x))",
        "max(1, sqrt(x))",
        "(x + 2)^sqrt(x)",
        "sqrt(x)^(x + 1)",
    ] {
        assert!(residual(formula).is_nan(), "{formula}");
    }
    assert_eq!(residual("if(x > 0, if(log(x) >= 1, 2, 3), 4)"), 4.0);
}
