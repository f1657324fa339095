//! Special functions, pieces, derivatives and sums, from the text of a problem to its proved roots.

use std::f64::consts::{E, FRAC_PI_2, PI};

use vroots::{Expr, Format, Problem, Reason, Solution, Solver, Status};

fn solved(text: &str) -> Solution {
    let problem = Problem::parse(text, Format::Detect).unwrap_or_else(|error| panic!("{text}: {error}"));
    Solver::new().threads(1).solve(&problem).unwrap()
}

/// The answer has nothing but proved roots, with these first coordinates.
#[track_caller]
fn assert_roots(text: &str, expected: &[f64]) {
    let solution = solved(text);
    let is_right = |(root, x): (&vroots::Root, &f64)| {
        root.status() == Status::Unique && (root.point()[0] - x).abs() <= 1e-14 * x.abs()
    };
    let roots = solution.roots();
    assert!(roots.len() == expected.len() && roots.iter().zip(expected).all(is_right), "{text}\n{solution}");
}

#[track_caller]
fn assert_refused(text: &str, part: &str) {
    let message = text.parse::<Problem>().unwrap_err().to_string();
    assert!(message.contains(part), "{text}: {message}");
}

#[test]
fn tabulated_zeros_are_proved() {
    assert_roots("x in [0, 6]; besselj(0, x)", &[2.404825557695773, 5.520078110286311]);
    assert_roots("x in [-4, 4]; besselj(1, x)", &[-3.8317059702075125, 0.0, 3.8317059702075125]);
    assert_roots("x in [0, 2]; bessely(0, x)", &[0.8935769662791675]);
    assert_roots("x in [1, 7]; besselj(-1/2, x)", &[FRAC_PI_2, 3.0 * FRAC_PI_2]);
    assert_roots("x in [0, 2]; diff(besselj(1, x), x)", &[1.8411837813406593]);
    assert_roots("x in [-3, inf]; airyai(x) = 0; x < 50", &[-2.338107410459767]);
    assert_roots("x in [-1, inf]; digamma(x)", &[-0.5040830082644554, 1.4616321449683622]);
    assert_roots("x in [-1, 9]; lambertw(x) = 1", &[E]);
    assert_roots("x in [-1, 9]; lambertw(x, -1) = -2", &[-2.0 / (E * E)]);
    assert_roots("m in [-inf, 1]; ellipk(m) = ellipk(1 - m)", &[0.5]);
    assert_roots("x in [-4, 4]; sinc(x)", &[-PI, PI]);
    assert_roots("x in [0, 90]; cosd(x) = 1/2", &[60.0]);
}

#[test]
fn infinite_sides_are_cleared() {
    assert_roots("x in [0, inf]; besselk(0, x)", &[]);
    assert_roots("x in [1e-9, 110]; besselj(100, x)", &[108.83616589840977]);
    assert_roots("x in [2, inf]; besselj(0, x) = 0.31", &[]);
    assert_roots("x in [0, inf]; besseli(1, x)/besseli(0, x) = 2", &[]);
    assert_roots("x in [-inf, inf]; hermite(2, x) = 2*legendre(2, x)", &[-1.0, 1.0]);
}

#[test]
fn gauss_nodes_are_all_found_past_the_range_of_doubles() {
    for (formula, sum_of_squares) in [
        ("hermite(300, x)", 300.0 * 299.0 / 2.0),
        ("chebyt(300, x)", 150.0),
        ("laguerre(300, 0, x)", 300.0 * 300.0 * 599.0),
    ] {
        let solution = solved(&format!("x in [-inf, inf]; {formula}"));
        assert!(
            solution.roots().len() == 300
                && solution.roots().iter().all(|root| root.status() == Status::Unique)
        );
        let found: f64 = solution.roots().iter().map(|root| root.point()[0].powi(2)).sum();
        assert!((found / sum_of_squares - 1.0).abs() < 1e-13, "{formula}");
    }
}

#[test]
fn a_thousand_digits_come_from_each_kind_of_function() {
    for (formula, root) in [
        ("besselj(1/2, x + 3)", "pi - 3"),
        ("gamma(x) - sqrt(pi)", "1/2"),
        ("lambertw(10*x) - 1", "e/10"),
        ("chebyu(4, x)", "(sqrt(5) - 1)/4"),
    ] {
        let problem: Problem =
            format!("x in [0.1, 0.6]; y in [-1, 1]; {formula}; y = {root}").parse().unwrap();
        let solution = Solver::new().digits(1000).solve(&problem).unwrap();
        let point = solution.roots()[0].precise().unwrap().point();
        assert!((point[0].clone() - &point[1]).abs() << 3320u32 < 1, "{formula}");
    }
}

#[test]
fn a_jump_across_zero_is_no_root() {
    assert_roots("x in [-1, 1]; if(x < 0.3, -1, 1)", &[]);
    assert_roots("x in [-1, 1]; sign(x - 0.1) + x + 0.5", &[]);
    assert_roots("x in [-3, 3]; floor(x) + x = 1.5", &[]);
    assert_roots("x in [-3, 3]; ceil(x) + x = 1.5", &[0.5]);
    assert_roots("x in [-1, 1]; if(x > 0, 1/x, -1)", &[]);
    assert_roots("x in [0, 1]; if(x < 0.5, x - 0.5, 1)", &[]);
    assert_roots("x in [0, 5]; if(floor(x) <= 2, x - 2.5, 1)", &[2.5]);
    assert_roots("x in [0, 5]; if(floor(x) == 2, x - 2.25, x - 4.5)", &[2.25, 4.5]);
    assert_roots("y in [-1, 1]; atan2(y, -1) = 0.5", &[]);
    assert_roots("x in [-2, 2]; y in [-2, 2]; hypot(x, y) = 1; atan2(y, x) = pi/3", &[0.5]);
}

#[test]
fn a_root_or_a_limit_on_a_jump_is_never_proved() {
    for formula in ["if(x <= 0.5, x - 0.5, 1)", "atan2(x - 0.5, -1) + pi"] {
        let solution = solved(&format!("x in [0, 1]; {formula}"));
        let [root] = solution.roots() else { panic!("{solution}") };
        assert_eq!((root.status(), root.reason()), (Status::Undecided, Some(Reason::Jump)));
        assert!(
            root.bounds()[0].contains(0.5) && (formula.contains("<=") || root.at_least().is_none()),
            "{solution}"
        );
    }
}

#[test]
fn only_the_chosen_piece_need_be_defined() {
    assert_roots("x in [-5, 5]; if(x > 0, log(x), sqrt(-x) - 2)", &[-4.0, 1.0]);
    assert_roots("x in [-1, 1]; if(x < 0.5, x, 1/x + log(-1))", &[0.0]);
    assert_roots("x in [-2, 2]; if(x < 0, x + 1, floor(x) + 1)", &[-1.0]);
    assert_roots(
        "x in [-5, 5]; if(x < 0, if(x < -2, sqrt(-2 - x) - 1, 1), bessely(0, x) + 9*x^0.5 - 1e3)",
        &[-3.0],
    );
    assert_roots("x in [-5, 5]; if(x < 1, sqrt(x) - 0.5, 1) + 0*x", &[0.25]);
    assert_roots("x in [-5, 5]; if(-1 < x <= 1, x - 0.5, x - 2)", &[0.5, 2.0]);
    assert!(!solved("x in [-5, 5]; if(x > 0, log(x), x + 1)").is_partly_undefined());
}

#[test]
fn a_derivative_is_defined_only_where_its_function_is() {
    assert_roots("x in [-5, 5]; diff(log(x) - x^2/8, x)", &[2.0]);
    assert_roots("x in [-5, 5]; diff(diff(x^4 - 6*x^2, x), x)", &[-1.0, 1.0]);
    assert_roots("x in [-5, 5]; diff(abs(x) + min(x, 0) + x^2, x) = 3", &[1.0]);
    assert_roots("x in [-5, 5]; diff(if(x < 0, (x + 1)^2, sqrt(x) - x), x)", &[-1.0, 0.25]);
    // By the argument, and not by the unknown that it happens to be.
    assert_roots("x in [-5, 5]; let g(t) = diff(t*x, t); g(x) = 3", &[3.0]);
    assert_roots("x in [1, 5]; let g(t) = diff(x^t, t); g(1) = e", &[E]);
    let pieces = "x in [-4, 4]; let f(t) = diff(if(t < 1, t^2, sqrt(t)), t)";
    assert_roots(&format!("{pieces}; if(x < 0, x + 1, f(sqrt(x)) - 1)"), &[-1.0, 0.25]);
    assert_roots(&format!("{pieces}; x = f(-1)"), &[-2.0]);
    assert_roots("x in [-4, 4]; let d(t) = diff(diff(t^3, t), t) + 0*x^t; d(x^2 + 1)*(x > 0) = 12", &[1.0]);
    assert_roots("x in [-4, 4]; let d(t) = diff(t^2, t); x^d(1) = 4", &[-2.0, 2.0]);
    assert_roots("x in [-4, 4]; let f(n, diff) = x^n - n*diff; f(2, 2)", &[-2.0, 2.0]);
    let flat = solved("x in [-4, 4]; diff(x^2/2 + sqrt(max(x, 0)), x) = -1");
    assert!(flat.roots().iter().any(|root| root.bounds()[0].contains(-1.0)), "{flat}");
}

#[test]
fn sums_products_and_functions_are_written_out() {
    assert_roots("x in [0, 9]; sum(k=1:4,k) + sum(k = 2:1, x) = 2*x*prod(k = 1:0, 5)", &[5.0]);
    assert_roots("x in [0, 9]; p(n, t) = prod(k = 1:n, t - sum(j = 1:k, j)); p(3, x)", &[1.0, 3.0, 6.0]);
    assert_roots("x in [0, 9]; x = sum(k = 0:2, if(k == 0, 1, 1/k))", &[2.5]);
    assert_roots("x in [0, 9]; let erf(x) = 2*x; erf(x - 1) = 4", &[3.0]);
}

#[test]
fn other_systems_notation_is_read() {
    for formula in [
        "np.exp(x) = math.e^2",
        "x.^2.*2.5./10 = 1",
        "Sqrt[x + 2] = Floor[Pi] - 1",
        "scipy.special.jv(0, x - 2) + x = 3",
    ] {
        assert_roots(&format!("x in [0, np.pi]; {formula}"), &[2.0]);
    }
    assert_refused("x in [0, 1]; np.sinc(x)", "`sinc(pi*x)`");
    assert_refused("x in [0, 1]; LOG(x)", "`ln` or `log10`");
}

#[test]
fn declared_names_stay_the_users() {
    assert_roots(
        "gamma in [0, 9]; let sum = 2; let if = 3; let sin = 1; gamma = sum*if*sin + sin(0)",
        &[6.0],
    );
    assert_eq!("gamma*sign + erf".parse::<Expr>().unwrap().variables(), ["erf", "gamma", "sign"]);
    assert_refused("gamma in [0, 9]; gamma(gamma + 1) = 2", "for a product");
}

#[test]
fn no_hint_leads_to_another_equation() {
    for name in ["acot", "erfi", "exp2", "sinn", "besselh"] {
        assert_refused(&format!("x in [0, 1]; {name}(2*x)"), "; there are ");
    }
    assert_refused("x in [0, 1]; x = phi", "declare it");
    assert_refused("x in [0, 1]; let g = 38..42", "only an unknown or a parameter has an interval");
    assert_refused("x in [0, 1]; zeta(x) = 2", "unknown function `zeta`");
    assert_refused("x in [0, 1]; x = 0.5; (x > 0)", "leave the brackets out");
}

#[test]
fn bad_arguments_are_named() {
    for (formula, part) in [
        ("besselj(x, 1)", "only the last argument of `besselj` may vary"),
        ("besselj(x)", "`besselj(nu, x)`"),
        ("besselk(1e9, x)", "the order of `besselk` may be at most"),
        ("legendre(2.5, x)", "whole number"),
        ("jacobi(2, -1, 0, x)", "above -1"),
        ("lambertw(x, 1)", "real branches"),
        ("diff(x, 2*x)", "needs an unknown"),
        ("sum(k = 1:x, k)", "two integer constants"),
        ("sum(k = 1, k)", "`sum(i = first:last, term)`"),
        ("sum(k = 1:2000000000, 1)", "written out in full"),
        ("sum(k = 2:9000, besselj(1/k, x))", "different orders"),
        ("let f(t) = f(t); f(x)", "before its `let` is complete"),
        ("let sin(t) = sin(t)", "fixed meaning"),
        ("let f(t, t) = t", "declared twice"),
        ("let f(t) = t; f(x, 1)", "takes 1 argument, not 2"),
    ] {
        assert_refused(&format!("x in [0, 1]; {formula}"), part);
    }
}

#[test]
fn minibex_has_its_own_functions() {
    let file =
        |constraints: &str| format!("Variables x in [-3, 3]; y in [-3, 3]; Constraints {constraints} end");
    assert_roots(&file("chi(x, x + 1, sqrt(x) - 1) = 0; y = sign(x) + floor(x/2);"), &[-1.0, 1.0]);
    assert_roots(&file("diff((x - 1)^2 + x*y + y^2, x, y) = (0, 0);"), &[4.0 / 3.0]);
    for body in ["return diff(a^n, a) + 1;", "diff = a; return 3*diff^(n - 1) + 1;"] {
        assert_roots(
            &format!("Variables x in [-3, 3]; function f(a, n) {body} end Constraints f(x, 3) = 4; end"),
            &[-1.0, 1.0],
        );
    }
    assert_roots(&file("atan2(y, x) = pi/4; besselj(0, x) = 0;"), &[2.404825557695773]);
}

#[test]
fn rust_has_the_same_functions() {
    let x = Expr::var("x");
    let f = x.is_less(0).choose(x.legendre(2), x.besselj(0).diff(&x) + x.besselj(1) + x.erf());
    let problem = Problem::builder().variable("x", -1, 1).equation(f).build().unwrap();
    assert_eq!(problem.residuals(&[-0.5]).unwrap(), [-0.125]);
    assert!((problem.residuals(&[1.0]).unwrap()[0] - 0.8427007929497149).abs() < 1e-14);
}

#[test]
fn problems_still_cross_threads_and_panics() {
    fn is_plain<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(value: T) -> T {
        value
    }
    let problem = Problem::builder()
        .variable("x", 0, 40)
        .equation(is_plain(Expr::var("x").airyai() + Expr::var("x").besselj(0.5)));
    let problem = is_plain(problem.build().unwrap());
    let [one, two] = [1, 2].map(|threads| Solver::new().threads(threads).solve(&problem).unwrap());
    assert_eq!((one.roots().len(), one.roots()), (12, two.roots()));
}
