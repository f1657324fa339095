//! Small problems that a plain search does not finish: far sides, curves, gaps and cancellation.

use vroots::{Format, Problem, Reason, Root, Solution, Solver, Status};

use crate::support::{count, is_near, problem, width};

const LINE: &str = "x in [-inf, inf]";
const PLANE: &str = "x in [-inf, inf]; y in [-inf, inf]";
const SQUARE: &str = "x in [-2, 2]; y in [-2, 2]";

/// A search that examines more boxes than this has failed to end, whatever the machine.
const MOST_BOXES: u64 = 200_000;

fn solve_with(solver: Solver, text: &str) -> Solution {
    let solution = solver.max_boxes(MOST_BOXES).solve(&problem(text)).unwrap();
    assert!(solution.is_complete(), "{text}: {solution}");
    solution
}

fn solve(text: &str) -> Solution {
    solve_with(Solver::new(), text)
}

fn undecided(solution: &Solution) -> Vec<&Root> {
    solution.roots().iter().filter(|root| root.status() == Status::Undecided).collect()
}

#[track_caller]
fn assert_only_roots(text: &str, roots: usize) {
    let solution = solve(text);
    assert_eq!(
        (count(&solution, Status::Unique), solution.roots().len()),
        (roots, roots),
        "{text}: {solution}"
    );
}

/// The root at `point` is proved, and no other box holds it.
#[track_caller]
fn assert_proved_alone(solution: &Solution, point: &[f64]) {
    let proved = solution.roots().iter().find(|root| root.status().is_proved() && is_near(root, point));
    let point = proved.unwrap_or_else(|| panic!("{point:?} is not proved: {solution}")).point();
    let holds = |root: &&Root| root.bounds().iter().zip(point).all(|(side, &x)| side.contains(x));
    assert_eq!(solution.roots().iter().filter(holds).count(), 1, "{solution}");
}

#[test]
fn terms_that_grow_at_different_rates_clear_an_infinite_side() {
    for (equation, roots) in [
        ("2^x = x^2", 3),
        ("2^x + 3^x = 5^x", 1),
        ("exp(2*x) - 3*exp(x) + 2", 2),
        ("exp(x)/(1 + exp(x)) = 0.3", 1),
        ("x - log(x) = 2", 2),
        ("x*log(x) = -0.2", 2),
        ("x^2.5 - 3*x^1.7 + 1", 2),
        ("(x/1e-25)^15 - (x/1e-25)^14 - 1", 1),
        ("x^3 + asinh(x) = 1e600", 1),
        ("cosh(x) = cosh(3e8)", 2),
        ("exp(-x^2) = 1e-400", 2),
        ("exp(-x^2) = 1e-5000", 2),
        ("(x/1e200)^3 - 2*(x/1e200)^2 + 0.5", 3),
    ] {
        assert_only_roots(&format!("{LINE}; {equation}"), roots);
    }
    assert_only_roots("w in [0, 3e-6]; let g = exp(2.5e-6/w); (5*w*(1 - g) + 2.5e-6*g)/(w^7*(1 - g)^2)", 1);
}

#[test]
fn polynomial_systems_end_on_infinite_and_huge_boxes() {
    for sides in [PLANE, "x in [-1e30, 1e30]; y in [-1e30, 1e30]"] {
        assert_only_roots(&format!("{sides}; x^2 = 8*y; 16*y - x^2 - 1.5*x - x*y"), 3);
        assert_only_roots(&format!("{sides}; 0.1 - x + x^2*y; 0.9 - x^2*y"), 1);
        assert_only_roots(&format!("{sides}; -2*(1 - x) - 400*x*(y - x^2); 200*(y - x^2)"), 1);
        assert_only_roots(&format!("{sides}; x*y - 2e9*x - 3e7*y + 6e16; x^2 + y - 1e15"), 3);
    }
    let tensors = r#"{"variables": {"x": ["-inf", "inf"], "y": [-3, "inf"]}, "equations":
        [{"power": [[5, 0, 0, -2], [0, 0, 0, 0], [-3, 0, 0, 0]]}, {"power": [[-3, 0, 0, 1], [0, 0, 0, 0], [2, 0, 0, 0]]}]}"#;
    let solution =
        Solver::new().max_boxes(MOST_BOXES).solve(&Problem::parse(tensors, Format::Json).unwrap()).unwrap();
    assert!(solution.is_complete() && solution.roots().len() == 2 && count(&solution, Status::Unique) == 2);
}

#[test]
fn what_cannot_be_excluded_far_out_is_a_few_unbounded_boxes() {
    for (text, roots, nearest) in [
        ("x in [0, inf]; sin(x) + cos(x) = 1.5", 0, 1e3),
        ("x in [0, 1e30]; sin(x) + cos(x) = 1.5", 0, 1e3),
        ("x in [0, 1e33]; sin(3*x) + cos(3*x) = 1.7", 0, 1e3),
        (&format!("{LINE}; tanh(x) = 1"), 0, 100.0),
        (&format!("{LINE}; sqrt(x^2 + 1) - x = 0.001"), 1, 1e12),
        (&format!("{PLANE}; x^2 - 2*x*y + y^2 + x = 1; x^2 + x*y - 2*y^2 + y = 3"), 1, 1e3),
        (&format!("{PLANE}; z in [-inf, inf]; x*y + z^2; y - 3*x*z + z^2 + 2; x^3 + y^2 + z - 1"), 2, 1e12),
    ] {
        let solution = solve(text);
        let is_far = |root: &&Root| {
            root.reason() == Some(Reason::Unbounded) && root.bounds().iter().any(|side| side.mig() >= nearest)
        };
        let open = undecided(&solution);
        assert!(open.len() <= 6 && open.iter().all(is_far), "{text}: {solution}");
        assert_eq!(count(&solution, Status::Unique), roots, "{text}: {solution}");
    }
}

#[test]
fn a_far_field_that_is_given_up_still_covers_its_roots() {
    let solution = solve(&format!("{PLANE}; sin(x - y)/(2 + cos(x)) + (x - y); x - y"));
    for x in [0.0, 3.0, -17.0, 1e3, 1e5, -1e9, 1e15, 1e200, f64::MAX] {
        assert!(solution.roots().iter().any(|root| is_near(root, &[x, x])), "{x}: {solution}");
    }
}

#[test]
fn a_curve_hides_no_simple_root() {
    assert_proved_alone(&solve(&format!("{SQUARE}; x*y; x*(x - 1)")), &[1.0, 0.0]);
    // Multiplied out, so that no factor shows; the root is 1e-6 from the unit circle.
    let expanded = "x^3 + x*y^2 - x - 0.6*x^2 - 0.6*y^2 + 0.6; \
        x^2*y + y^3 - y - 0.800001*x^2 - 0.800001*y^2 + 0.800001";
    let solution = solve(&format!("{SQUARE}; {expanded}"));
    assert_proved_alone(&solution, &[0.6, 0.800001]);
    assert!(undecided(&solution).iter().all(|root| root.reason() == Some(Reason::NotIsolated)), "{solution}");
    assert!(solution.roots().len() < 300);

    let solution = solve(&format!("{SQUARE}; (x^2 - y^2)/(x - y) = 1; (x^3 - y^3)/(x - y) = 0.76"));
    assert_proved_alone(&solution, &[0.4, 0.6]);
    assert_proved_alone(
        &solve(&format!("{SQUARE}; let r = sqrt(1 - x^2 - y^2); r*(x - 0.5); r*y + r^2*(x - 0.5)")),
        &[0.5, 0.0],
    );
    let plane = "x in [-4, 3]; y in [-4, 4]; z in [-4, 4]; let t = x + y + z; let g = t*(t - 0.2)/t";
    assert_only_roots(&format!("{plane}; x - 1 + g; y - x + g; g"), 1);
}

#[test]
fn curves_beside_a_singular_point_get_a_bounded_share() {
    let harmonic = |k: u32| format!("cos({k}*a) - cos({k}*b) + cos({k}*c)");
    let sides = "a in [0, pi/2]; b in [0, pi/2]; c in [0, pi/2]; 0 < a < b < c < pi/2";
    let solution = solve(&format!("{sides}; {}", [3, 5, 7].map(harmonic).join(";")));
    assert!(count(&solution, Status::Unique) == 1 && solution.roots().len() < 300, "{solution}");
}

#[test]
fn thousands_of_singular_roots_are_no_curve() {
    // The second has no factor to split off.
    for (equation, simple) in [("abs(sin(x))*cos(x)", 3183), ("abs(sin(x)) + sin(x)^2*cos(x)/2", 0)] {
        let solver = Solver::new().max_precision(53).max_boxes(10 * MOST_BOXES);
        let solution = solver.solve(&problem(&format!("x in [1, 1e4]; {equation}"))).unwrap();
        assert_eq!((count(&solution, Status::Unique), undecided(&solution).len()), (simple, 3183));
        assert!(solution.is_complete() && solution.roots().iter().all(|root| width(root) < 1e-9));
    }
}

#[test]
fn a_multiple_root_at_low_precision_is_one_box() {
    let solution = solve_with(Solver::new().max_precision(53), "x in [-9, 8]; let t = x + 1; t - sin(t)");
    assert!(matches!(solution.roots(), [root] if is_near(root, &[-1.0]) && width(root) < 1e-6), "{solution}");
}

#[test]
fn a_zone_of_rounding_noise_is_not_searched_through() {
    let solution = solve_with(Solver::new().max_precision(53), "x in [-inf, 1]; cosh(x) = 1");
    assert!(matches!(solution.roots(), [root] if is_near(root, &[0.0]) && width(root) < 1e-6), "{solution}");
}

#[test]
fn a_logarithm_at_zero_splits_its_own_variable() {
    let text = "x in [0, 21]; y in [-11, 4]; let t = log(x) - y; t^4 - 3*t^3 - t^2 + 3*t + 0.1; \
        (2*y - log(x) + t^2/2)^2 - 3*(2*y - log(x) + t^2/2) = 1";
    let solution = solve(text);
    assert!(undecided(&solution).is_empty() && solution.statistics().boxes < 20_000, "{solution}");
}

#[test]
fn variables_may_differ_in_size_by_more_than_doubles_span() {
    let sides = "x in [1e200, 3e200]; y in [1e-170, 3e-170]; let u = x/1e200; let v = y/1e-170";
    assert_only_roots(&format!("{sides}; u^2 + v = 6; exp(u - 2) - v = -1"), 1);
}

#[test]
fn a_removable_gap_leaves_no_box() {
    for (equation, roots) in [
        ("sin(x)/x = 0.5", 2),
        ("(1 - cos(x))/x^2 = 0.3", 2),
        ("x/(exp(x) - 1) = 2", 1),
        ("1/tanh(x) - 1/x = 0.5", 1),
        ("(exp(x) - e)/(x - 1) = 2", 1),
        ("(atan(x) - atan(2))/(x - 2) = 0.3", 2),
        ("(x^2 - 0.01)/(x - 0.1) = 3", 1),
    ] {
        assert_only_roots(&format!("x in [-10, 10]; {equation}"), roots);
    }
    assert_only_roots("r in [-0.5, 1]; (1 - (1 + r)^-360)/r = 150", 1);
}

#[test]
fn a_rate_of_return_takes_few_boxes() {
    for term in ["@c/(1 + r)^@k", "@c*(1 + r)^-@k", "@c*(1/(1 + r))^@k", "@c/(1 + r)^(@k*31/365)"] {
        let flow = |k: u32| term.replace("@c", &(30 + k % 7).to_string()).replace("@k", &k.to_string());
        let flows: Vec<String> = (1..=100).map(flow).collect();
        let solution = solve(&format!("r in [-1, inf]; {} = 1000", flows.join(" + ")));
        assert_eq!((solution.roots().len(), count(&solution, Status::Unique)), (1, 1), "{term}");
        assert!(solution.statistics().boxes < 200, "{term}: {:?}", solution.statistics());
    }
}

#[test]
fn a_kink_with_slopes_of_one_sign_is_proved_sharply() {
    for equation in ["max(x - 0.3, 2*(x - 0.3))", "max(x - 0.3, (x - 0.3)/5)", "2*(x - 0.3) + abs(x - 0.3)"] {
        let solution = solve_with(Solver::new().digits(30), &format!("x in [-1, 3]; {equation}"));
        let [root] = solution.roots() else { panic!("{equation}: {solution}") };
        assert!(
            root.status() == Status::Unique && root.point() == [0.3] && root.precise().is_some(),
            "{solution}"
        );
        let solution = solve(&format!("x in [-1, 3]; {equation}"));
        assert!(width(&solution.roots()[0]) < 1e-14, "{solution}");
    }
    assert_only_roots("x in [-1, 1]; max(x, 2*x)", 1);
}

#[test]
fn terms_that_equations_share_are_cancelled() {
    let shared = "x in [-2, 1]; y in [0.1, 2]; let g = atan(x + log(y) + 2)";
    assert_only_roots(&format!("{shared}; g - (log(y) + 12/7)^2 + 1e-20; g"), 2);
    assert_only_roots(&format!("{SQUARE}; x^2 + y^2 = 1; x^2 + y^2 = 1 + 1e-30"), 0);
    for (equations, reason) in [
        ("sqrt(x + y); sqrt(x + y) + y = 1", Reason::DomainEdge),
        ("cbrt(x + y) - x = 1; cbrt(x + y) + y = 1 + x + y + (x + y)", Reason::SingularJacobian),
    ] {
        let solution = solve(&format!("{SQUARE}; {equations}"));
        let [root] = solution.roots() else { panic!("{equations}: {solution}") };
        assert!(
            root.reason() == Some(reason) && is_near(root, &[-1.0, 1.0]) && width(root) < 1e-12,
            "{solution}"
        );
    }
}

#[test]
fn independent_blocks_do_not_multiply_their_work() {
    let block = |x: &str, y: &str| {
        format!(
            "{x} in [-3, 3]; {y} in [-3, 3]; sin(9*{x}*{y}) = {x}^2 - {y}; cos(7*{x}) + sin(8*{y}) = 1.97"
        )
    };
    let one = solve(&block("a", "b"));
    let three = solve(&[block("a", "b"), block("c", "d"), block("u", "v")].join(";"));
    let roots = one.roots().len();
    assert_eq!(count(&three, Status::Unique), roots.pow(3));
    assert!(three.statistics().boxes < 8 * one.statistics().boxes * (1 + roots + roots * roots) as u64);
}

#[test]
fn an_argument_that_underflows_is_no_end_of_a_domain() {
    assert_only_roots("x in [0, 2]; sqrt(x*1e-310) = 1e-155", 1);
}

#[test]
fn a_wide_box_is_no_singular_root() {
    let solution = solve("x in [1e6, 1e6 + 1]; sin(x)^2 + cos(x)^2 = 1");
    assert!(matches!(solution.roots(), [root] if root.reason() == Some(Reason::NotIsolated)), "{solution}");
}

#[test]
fn cases_and_horizons_give_the_same_boxes_on_any_number_of_threads() {
    for text in [
        format!("{PLANE}; x^2 - y^2 = 1; (x - y)*(x + 2*y) = 3"),
        format!("{SQUARE}; sin(9*x)*(x^2 + y^2 - 1); sin(9*y)*(x^2 + y^2 - 1)"),
    ] {
        let [one, three] = [1, 3].map(|threads| solve_with(Solver::new().threads(threads), &text));
        assert_eq!(one.roots(), three.roots());
    }
}
