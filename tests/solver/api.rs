use std::f64::consts::{PI, SQRT_2};

use vroots::ndarray::array;
use vroots::{Error, Expr, Place, Problem, Solver, Status};

use crate::support::{count, is_near, problem, solve};

#[test]
fn a_root_gets_the_two_doubles_around_it() {
    let solution = solve("x in [0, 2]; x^2 = 2");
    let [root] = solution.roots() else { panic!("{solution:?}") };
    assert_eq!((root.status(), root.point()), (Status::Unique, &[SQRT_2][..]));
    assert_eq!((root.bounds()[0].inf(), root.bounds()[0].sup()), (SQRT_2.next_down(), SQRT_2));
    assert_eq!(solution.statistics().precision, 0, "an easy solve needs no MPFR");
}

#[test]
fn operators_text_and_tensors_mix_in_one_system() {
    let (x, y) = (Expr::var("x"), Expr::var("y"));
    let circle =
        Expr::power_tensor(&array![[[-1.0], [0.0], [1.0]], [[0.0], [0.0], [0.0]], [[1.0], [0.0], [0.0]]])
            .unwrap();
    let problem = Problem::builder()
        .variable("x", -2, 2)
        .variable("y", -2.0, 2.0)
        .variable("z", -Expr::pi(), Expr::pi())
        .equation(circle)
        .equation(x.sin() * &y - y.sin() * &x)
        .equation("z = x*y".parse::<Expr>().unwrap())
        .build()
        .unwrap();
    // sin(x)/x = sin(y)/y on the diagonals, and both terms vanish on the axes.
    let solution = vroots::solve(&problem).unwrap();
    assert_eq!((count(&solution, Status::Unique), solution.roots().len()), (8, 8));
    assert!(solution.roots().iter().any(|root| is_near(root, &[0.5f64.sqrt(), -(0.5f64.sqrt()), -0.5])));
}

#[test]
fn a_decimal_is_exact_and_a_double_is_itself() {
    let build = |value: Expr| {
        Problem::builder().variable("x", 0.1, 1).equation(Expr::var("x") - value).build().unwrap()
    };
    // The double 0.1 is a little above one tenth.
    assert!(vroots::solve(&build(Expr::decimal("0.1").unwrap())).unwrap().roots().is_empty());
    assert_eq!(count(&vroots::solve(&build(0.1.into())).unwrap(), Status::Unique), 1);
}

#[test]
fn a_root_on_the_edge_is_unique_only_when_that_is_certain() {
    let solution = solve("x in [0, pi]; sin(x)");
    let statuses: Vec<_> = solution.roots().iter().map(|root| root.status()).collect();
    assert_eq!(statuses, [Status::Unique, Status::Boundary]);
    assert!(is_near(&solution.roots()[1], &[PI]));
    assert_eq!(count(&solve("x in [0, 1]; exp(x) = exp(1 - 1e-20)"), Status::Unique), 1);
    assert!(solve("x in [0, 1]; exp(x) = exp(1 + 1e-20)").roots().is_empty());
}

#[test]
fn every_function_is_inverted() {
    let functions = "sqrt cbrt exp log log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh atanh abs";
    for function in functions.split(' ') {
        let solution = solve(&format!("x in [0, 1]; {function}(x) = {function}(0.3)"));
        assert!(
            matches!(solution.roots(), [root] if root.status() == Status::Unique && is_near(root, &[0.3])),
            "{function}"
        );
    }
    assert!(is_near(&solve("x in [0, 2]; acosh(x) = acosh(1.3)").roots()[0], &[1.3]));
}

#[test]
fn only_an_integer_constant_exponent_allows_a_negative_base() {
    for (exponent, roots) in [("2", 2), ("(4/2)", 2), ("sqrt(4)", 2), ("-2", 2), ("2.5", 1), ("(2 + 0*x)", 1)]
    {
        let solution = solve(&format!("x in [-3, 3]; x^{exponent} = 2"));
        assert_eq!((count(&solution, Status::Unique), solution.roots().len()), (roots, roots), "{exponent}");
    }
}

#[test]
fn a_spike_between_all_samples_keeps_its_roots() {
    assert_eq!(count(&solve("x in [-1, 1]; 1 - 2*exp(-1e20*(x - 0.3)^2)"), Status::Unique), 2);
    let bump = "x in [-1, 1]; y in [-1, 1]; 1 - 2*exp(-1e14*((x - 0.3)^2 + (y + 0.1)^2)); x + 3*y";
    assert_eq!(count(&solve(bump), Status::Unique), 2);
    // A long tape goes to proxies at once, and their bound must see the spike too.
    let padding: String = (1..80).map(|k| format!(" + sin(x/{k})/1000")).collect();
    assert_eq!(
        count(&solve(&format!("x in [-1, 1]; 1 - 2*exp(-1e20*(x - 0.3)^2){padding}")), Status::Unique),
        2
    );
}

#[test]
fn threads_do_not_change_the_answer() {
    for text in [
        "x in [-5, 5]; y in [-5, 5]; sin(20*x + y); cos(x^2 + x*y) = 0.25",
        "x in [-1, 1]; y in [-1, 1]; x + y; (x + y)*(y - 2)",
    ] {
        let answers = [1, 2, 5].map(|threads| Solver::new().threads(threads).solve(&problem(text)).unwrap());
        for answer in &answers[1..] {
            assert_eq!((answer.roots(), answer.statistics()), (answers[0].roots(), answers[0].statistics()));
        }
    }
}

#[test]
fn faults_name_their_place() {
    let x = Expr::var("x");
    let place = |builder: vroots::ProblemBuilder| match builder.build() {
        Err(Error::Invalid { place, .. }) => place,
        other => panic!("{other:?}"),
    };
    let start = || Problem::builder().variable("x", 0, 1);
    assert_eq!(place(start().equation(&x - f64::NAN)), Place::Equation(0));
    assert_eq!(place(start().equation(Expr::var("y"))), Place::Equation(0));
    assert_eq!(place(start().variable("y", 2, 1).equation(&x).equation(&x)), Place::Variable(1));
    assert_eq!(place(start().variable("y", 0, &x).equation(&x).equation(&x)), Place::Variable(1));
    assert_eq!(place(start()), Place::Whole);
    let problem = start().equation(x).build().unwrap();
    for solver in [Solver::new().threads(0), Solver::new().digits(0), Solver::new().max_precision(52)] {
        assert!(solver.solve(&problem).is_err());
    }
}

#[test]
fn a_sum_of_100000_terms_needs_no_deep_stack() {
    let x = Expr::var("x");
    let sum = (1..=100_000).fold(Expr::from(0), |sum, k| sum + (&x - k));
    let problem = Problem::builder().variable("x", 0, 1e6).equation(sum).build().unwrap();
    assert_eq!(vroots::solve(&problem).unwrap().roots()[0].point(), [50000.5]);
}
