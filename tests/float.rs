//! The floating-point solver, on expressions, tensors and closures.

use std::cell::Cell;
use std::f64::consts::PI;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vroots::ndarray::{Array1, array};
use vroots::{
    Cancel, Expr, FloatSolution, FloatSolver, Functions, Problem, RootList, Stop, Validation, Validator,
    Verdict, Warning,
};

fn solve(text: &str) -> FloatSolution {
    FloatSolver::new().solve(&text.parse().unwrap()).unwrap()
}

fn solve_functions(functions: &Functions) -> FloatSolution {
    FloatSolver::new().solve_functions(functions).unwrap()
}

fn judged(problem: &Problem) -> Validation {
    let answer = FloatSolver::new().solve(problem).unwrap();
    Validator::new().validate(problem, &RootList::from(&answer)).unwrap()
}

fn warnings(answer: &FloatSolution) -> Vec<Option<Warning>> {
    answer.roots().iter().map(|root| root.warning()).collect()
}

fn holds(sides: &[[f64; 2]], point: &[f64]) -> bool {
    sides.iter().zip(point).all(|(&[lo, hi], x)| (lo..=hi).contains(x))
}

#[track_caller]
fn assert_points<const N: usize>(answer: &FloatSolution, expected: &[[f64; N]], tolerance: f64) {
    assert_eq!(answer.roots().len(), expected.len(), "{answer}");
    for (root, expected) in answer.roots().iter().zip(expected) {
        assert!(root.point().iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance), "{answer}");
    }
}

#[test]
fn the_chebfun_suite_has_no_fault() {
    let mut matched = 0;
    for entry in std::fs::read_dir("tests/data/chebfun").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "eqs") {
            let report = judged(&Problem::from_file(&path).unwrap());
            assert!(!report.has_faults(), "{}:\n{report}", path.display());
            matched += report.count(Verdict::Matched);
        }
    }
    assert_eq!(matched, 449);
}

#[test]
fn a_narrow_spike_is_missed_without_a_warning() {
    let problem = Problem::from_file("examples/problems/spike.eqs").unwrap();
    assert!(FloatSolver::new().solve(&problem).unwrap().warnings().is_empty());
    assert_eq!(judged(&problem).count(Verdict::Missed), 2);
}

#[test]
fn most_roots_of_a_chebyshev_polynomial_are_the_nearest_doubles() {
    let monomial = Expr::chebyshev_tensor(&Array1::from_shape_fn(201, |k| f64::from(k == 200))).unwrap();
    let report = judged(&Problem::builder().variable("x", -1, 1).equation(monomial).build().unwrap());
    assert_eq!(report.count(Verdict::Matched), 200);
    assert!(report.nearest_doubles() >= 160 && report.max_error() < 2e-16, "{report}");
}

#[test]
fn tensors_mix_with_expressions_and_may_have_any_scale() {
    for scale in [1.0, 1e-300, 1e300] {
        let circle =
            Expr::power_tensor(&(array![[-1.0, 0.0, 1.0], [0.0; 3], [1.0, 0.0, 0.0]] * scale)).unwrap();
        let line = Expr::chebyshev_tensor(&array![[0.0, -1.0], [1.0, 0.0]]).unwrap();
        let builder = Problem::builder().variable("x", -2, 3).variable("y", -2, 2);
        let problem = builder.equation(circle).equation(line.sinh()).build().unwrap();
        let root = 0.5_f64.sqrt();
        assert_points(&FloatSolver::new().solve(&problem).unwrap(), &[[-root; 2], [root; 2]], 1e-13);
    }
}

#[test]
fn large_boxes_are_solved_again() {
    let problem: Problem = "x in [0, 500] \n exp(x)*sin(x)".parse().unwrap();
    let multiples: Vec<[f64; 1]> = (0..160).map(|k| [f64::from(k) * PI]).collect();
    assert_points(&FloatSolver::new().solve(&problem).unwrap(), &multiples, 1e-5);
    assert_points(&FloatSolver::new().max_interval_size(1e-10).solve(&problem).unwrap(), &multiples, 1e-8);
}

#[test]
fn roots_on_edges_corners_and_cuts_appear_once() {
    let grid: Vec<[f64; 2]> = (0..9).map(|k| [f64::from(k / 3 - 1), f64::from(k % 3 - 1)]).collect();
    let answer = solve("x in [-1, 1] \n y in [-1, 1] \n sin(pi*x)*cos(x*y) \n sin(pi*y)*cos(sin(x*y))");
    assert_eq!(answer.roots().len(), 9);
    for corner in grid {
        let is_near = |point: &[f64]| point.iter().zip(corner).all(|(a, b)| (a - b).abs() < 1e-13);
        assert!(answer.roots().iter().any(|root| is_near(root.point())), "{answer}");
    }
    // Both a region and a proxy are first cut here.
    let cut = 0.0439453125;
    assert_points(
        &solve(&format!("x in [-1, 1] \n (x - {cut})*(x^2 - 0.25)")),
        &[[-0.5], [cut], [0.5]],
        1e-15,
    );
    assert_eq!(solve(&format!("x in [-1, 1] \n sin(400*(x - {cut}))")).roots().len(), 254);
}

#[test]
fn near_multiple_roots_get_the_papers_warnings() {
    assert_eq!(warnings(&solve("x in [-1, 1] \n x^2 + 3e-16")), [Some(Warning::PossiblySpurious)]);
    assert_eq!(warnings(&solve("x in [-1, 1] \n x^2 - 3e-16")), [Some(Warning::PossiblyDuplicate); 2]);
    assert_eq!(warnings(&solve("x in [-1, 1] \n x^2 - 1e-10")), [None; 2]);
    assert_eq!(warnings(&solve("x in [-1, 1] \n x^2 + 1e-10")), []);
}

#[test]
fn curves_and_regions_of_roots_end_with_a_warning() {
    for (equations, sample) in [
        ("x - y \n 2*x - 2*y", [0.3, 0.3]),
        ("x^2 + y^2 - 0.25 \n (x^2 + y^2 - 0.25)*exp(x)", [0.3, 0.4]),
        ("x - 0.1 \n sin(x - 0.1)", [0.1, 0.7]),
        ("0*x \n 0*y", [0.9, -0.9]),
    ] {
        let answer = solve(&format!("x in [-1, 1] \n y in [-1, 1] \n {equations}"));
        let spread = answer.roots().iter().filter(|root| root.warning() == Some(Warning::NotIsolated));
        let mut boxes = spread
            .map(|root| root.estimated_bounds())
            .chain(answer.unresolved().iter().map(|sides| &sides[..]));
        assert!(answer.is_complete() && answer.roots().len() < 10, "{answer}");
        assert!(boxes.any(|sides| holds(sides, &sample)), "{answer}");
    }
}

#[test]
fn poles_and_undefined_parts_are_unresolved_and_the_rest_is_solved() {
    let answer = solve("x in [0, 3] \n tan(x) = 1");
    assert_points(&answer, &[[PI / 4.0]], 1e-13);
    let [pole] = answer.unresolved() else { panic!("{answer}") };
    assert!(holds(pole, &[PI / 2.0]) && pole[0][1] - pole[0][0] < 1e-4);
    assert!(answer.to_string().contains("Warning: roots may be missing from x in [1.5707"));

    let answer = solve("x in [-1, 4] \n y in [0, 1] \n log(x) = y \n y = 0.5");
    assert_points(&answer, &[[0.5_f64.exp(), 0.5]], 1e-13);
    assert!(answer.unresolved().iter().any(|sides| holds(sides, &[-0.5, 0.5])));

    let answer = solve_functions(&Functions::on([[0.0, 1.0]]).function(|_| f64::NAN));
    assert_eq!((answer.roots().len(), answer.unresolved()), (0, &[vec![[0.0, 1.0]]][..]));
}

#[test]
fn a_noisy_function_is_solved_to_its_own_accuracy() {
    let answer = solve_functions(&Functions::on([[0.0, 2.0]]).function(|p| f64::from((p[0] as f32).cos())));
    assert_points(&answer, &[[PI / 2.0]], 1e-6);
    assert!(answer.unresolved().is_empty());
}

#[test]
fn closures_may_have_many_variables_and_stay_inside_the_box() {
    const N: usize = 12;
    let chained = |system: Functions<'static>, i: usize| {
        system.function(move |p| {
            assert!(p.iter().all(|x| (0.1..=1.0).contains(x)));
            p[i] - p[(i + 1) % N].cos()
        })
    };
    let answer = solve_functions(&(0..N).fold(Functions::on([[0.1, 1.0]; N]), chained));
    assert_points(&answer, &[[0.739_085_133_215_160_7; N]], 1e-13);
    assert_eq!(answer.variables()[N - 1], "x12");
}

#[test]
fn grid_closures_get_row_major_grids() {
    let line = |axes: &[Vec<f64>], values: &mut [f64]| {
        let points = axes[0].iter().flat_map(|x| axes[1].iter().map(move |y| x.exp() - 4.0 * y));
        values.iter_mut().zip(points).for_each(|(value, computed)| *value = computed);
    };
    let answer =
        solve_functions(&Functions::on([[-1.0, 1.0]; 2]).grid_function(line).function(|p| p[1] - 0.5));
    assert_points(&answer, &[[2.0_f64.ln(), 0.5]], 1e-14);
}

#[test]
fn extreme_boxes_are_solved() {
    assert_points(&solve("x in [2, 2] \n y in [0, 3] \n x = 2 \n y^2 = x"), &[[2.0, 2.0_f64.sqrt()]], 1e-14);
    assert_points(&solve("x in [-1.7e308, 1.7e308] \n x/4 = 1"), &[[4.0]], 1e-9);
    assert_points(
        &solve("x in [0, 1e-200] \n sin(4e200*x) = 0.5"),
        &[[PI / 24e200], [5.0 * PI / 24e200]],
        1e-213,
    );
}

#[test]
fn side_conditions_drop_roots() {
    assert_points(&solve("x in [-2, 2] \n x^2 = 1 \n x > 0"), &[[1.0]], 1e-15);
}

#[test]
fn a_stopped_run_says_what_it_left() {
    let problem: Problem = "x in [0, 100] \n sin(x)".parse().unwrap();
    let cancel = Cancel::new();
    cancel.cancel();
    for (solver, stop) in [
        (FloatSolver::new().max_boxes(20), Stop::MaxBoxes),
        (FloatSolver::new().timeout(Duration::ZERO), Stop::Timeout),
        (FloatSolver::new().cancel_on(&cancel), Stop::Cancelled),
    ] {
        let answer = solver.solve(&problem).unwrap();
        assert_eq!(answer.stop(), Some(stop));
        assert!(answer.roots().len() < 32 && holds(&answer.unresolved()[0], &[31.0 * PI]), "{answer}");
    }
}

#[test]
fn a_closure_can_cancel_in_the_middle_of_a_grid() {
    let (cancel, calls) = (Cancel::new(), Cell::new(0));
    let function = |p: &[f64]| {
        calls.set(calls.get() + 1);
        cancel.cancel();
        p[0]
    };
    let system = Functions::on([[0.0, 1.0]; 3]).function(function).function(function).function(function);
    let answer = FloatSolver::new().cancel_on(&cancel).solve_functions(&system).unwrap();
    assert!(answer.stop() == Some(Stop::Cancelled) && calls.get() == 1);
}

#[test]
fn bad_input_is_refused_by_name() {
    let refusal = |sides: &[[f64; 2]]| {
        let system = Functions::on(sides.iter().copied()).function(|p| p[0]);
        FloatSolver::new().solve_functions(&system).unwrap_err().to_string()
    };
    assert!(refusal(&[[0.0, 1.0]; 2]).contains("functions is 1 and of intervals 2"));
    assert_eq!(refusal(&[[1.0, 0.0]]), "variable 1: the interval is [1, 0]; write the lower bound first");
    assert!(refusal(&[[f64::NAN, 0.0]]).contains("finite bounds"));
    let unbounded = FloatSolver::new().solve(&"x in [0, inf] \n x = 1".parse().unwrap());
    assert!(unbounded.unwrap_err().to_string().contains("`x` has an infinite bound"));
    let sized = FloatSolver::new().max_interval_size(0.0).solve(&"x in [0, 2] \n x = 1".parse().unwrap());
    assert!(sized.unwrap_err().to_string().contains("must be positive"));
}

#[test]
fn its_json_is_not_read_back_as_a_proved_answer() {
    let json = solve("x in [0, 2] \n x^2 = 2").to_json();
    assert!(json.contains(r#""status":"unverified""#));
    assert!(vroots::Solution::from_json(json).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    /// The roots of p(x + shear y) and q(y), for polynomials with well separated roots.
    #[test]
    fn planted_roots_are_found_inside_their_boxes(
        us in prop::collection::btree_set(-8..=8_i32, 1..5),
        ys in prop::collection::btree_set(-8..=8_i32, 1..5),
        shear in -4..=4_i32,
        log10_scale in -250..250_i32,
    ) {
        let shear = f64::from(shear) / 8.0;
        let [us, ys] = [us, ys].map(|set| set.into_iter().map(|k| f64::from(k) / 8.0).collect::<Vec<_>>());
        let product = |roots: &[f64], x: f64| roots.iter().map(|root| x - root).product::<f64>();
        let system = Functions::on([[-1.6, 1.7], [-1.0, 1.0]])
            .function(|p| product(&us, p[0] + shear * p[1]) * p[1].exp() * 10_f64.powi(log10_scale))
            .function(|p| product(&ys, p[1]));
        let answer = solve_functions(&system);
        prop_assert_eq!(answer.roots().len(), us.len() * ys.len());
        for planted in us.iter().flat_map(|u| ys.iter().map(move |&y| [u - shear * y, y])) {
            prop_assert!(answer.roots().iter().any(|root| holds(root.estimated_bounds(), &planted)), "{}", answer);
        }
    }
}

#[test]
fn complex_roots_are_found_and_a_cut_is_owned_up_to() {
    let report = judged(&"z in [-2, 2] + i*[-2, 2]; z^5 = i".parse().unwrap());
    assert!(!report.has_faults() && report.count(Verdict::Matched) == 5, "{report}");
    let answer = solve("z in [-6, 6] + i*[-6, 6]; log(z) = 1 + 2*i");
    let [root] = answer.roots() else { panic!("{answer}") };
    assert!((root.point()[1].atan2(root.point()[0]) - 2.0).abs() < 1e-12);
    assert!(answer.warnings()[0].starts_with("roots may be missing from re(z) in"), "{answer}");
}

#[test]
fn a_system_that_is_not_square_is_refused() {
    for text in
        ["x in [0, 1]; x; 2*x", "x in [0, 1]; y in [0, 1]; x", "x in [0, 1]; parameter p in [0, 1]; x = p"]
    {
        let error = FloatSolver::new().solve(&text.parse().unwrap()).unwrap_err();
        assert!(error.to_string().starts_with("the float solver does not take a system with"), "{error}");
    }
}
