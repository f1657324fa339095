use vroots::ndarray::{Array1, Array2, array};
use vroots::rug::Float;
use vroots::{Expr, Format, Problem, Reason, Solution, Status};

use crate::support::{count, is_near, width};

fn solve_in_x(equation: Expr, lower: f64, upper: f64) -> Solution {
    vroots::solve(&Problem::builder().variable("x", lower, upper).equation(equation).build().unwrap())
        .unwrap()
}

fn chebyshev(degree: usize) -> Expr {
    Expr::chebyshev_tensor(&Array1::from_shape_fn(degree + 1, |k| f64::from(k == degree))).unwrap()
}

#[test]
fn every_point_of_t1000_is_the_nearest_double() {
    let solution = solve_in_x(chebyshev(1000), -1.0, 1.0);
    assert_eq!((count(&solution, Status::Unique), solution.roots().len()), (1000, 1000));
    for (root, k) in solution.roots().iter().zip((0..1000).rev()) {
        let exact = (Float::with_val(200, 2 * k + 1) / 2000u32).cos_pi();
        assert_eq!(root.point(), [exact.to_f64()]);
        assert!(root.bounds()[0].inf() < exact && exact < root.bounds()[0].sup());
    }
    assert!(solution.statistics().proxies > 0);
}

#[test]
fn a_tensor_is_not_rescaled_to_the_box() {
    assert_eq!(count(&solve_in_x(chebyshev(200), 0.0, 1.0), Status::Unique), 100);
    assert_eq!(count(&solve_in_x(chebyshev(30), -3.0, 50.0), Status::Unique), 30);
    assert_eq!(count(&solve_in_x(chebyshev(7), f64::NEG_INFINITY, f64::INFINITY), Status::Unique), 7);
    let cubic = Expr::power_tensor(&array![-6000.0, 1100.0, -60.0, 1.0]).unwrap();
    let points: Vec<f64> =
        solve_in_x(cubic, -100.0, 100.0).roots().iter().map(|root| root.point()[0]).collect();
    assert_eq!(points, [10.0, 20.0, 30.0]);
}

#[test]
fn axis_i_belongs_to_variable_i() {
    let only = |i, j| {
        Expr::chebyshev_tensor(&Array2::from_shape_fn((9, 9), |index| f64::from(index == (i, j)))).unwrap()
    };
    let builder = Problem::builder().variable("x", -1, 1).variable("y", 0, 1);
    let solution =
        vroots::solve(&builder.equation(only(7, 0)).equation(only(0, 4)).build().unwrap()).unwrap();
    assert_eq!((count(&solution, Status::Unique), solution.roots().len()), (14, 14));
}

#[test]
fn extreme_and_degenerate_tensors_are_handled() {
    for scale in [1e-310, 1e-300, 1e300, 8e307] {
        let solution = solve_in_x(Expr::power_tensor(&array![-scale, 0.0, 2.0 * scale]).unwrap(), -1.0, 1.0);
        assert_eq!((count(&solution, Status::Unique), solution.roots().len()), (2, 2), "{scale}");
    }
    let triple = solve_in_x(Expr::power_tensor(&array![-1.0, 3.0, -3.0, 1.0]).unwrap(), 0.0, 3.0);
    assert!(
        matches!(triple.roots(), [root] if root.bounds()[0].contains(1.0) && width(root) < 1e-12),
        "{triple:?}"
    );
    let zero = solve_in_x(Expr::chebyshev_tensor(&array![0.0, 0.0]).unwrap(), -1.0, 1.0);
    assert!(
        matches!(zero.roots(), [root] if root.reason() == Some(Reason::NotIsolated) && width(root) == 2.0),
        "{zero:?}"
    );
}

#[test]
fn a_tensor_can_be_part_of_an_expression() {
    assert_eq!(count(&solve_in_x(chebyshev(12).sin() - 0.5, -1.0, 1.0), Status::Unique), 12);
}

#[test]
fn underflow_on_one_axis_is_weighted_by_the_others() {
    // 1e-300 x y z = 1e-130, where x's side times the coefficient underflows.
    let text = r#"{"variables": {"x": [0, 1e-30], "y": [1e100, 2e100], "z": [1e100, 2e100]},
        "equations": [{"power": [[[-1e-130, 0], [0, 0]], [[0, 0], [0, 1e-300]]]},
                      {"power": [[[-1.5e100], [1]]]}, {"power": [[[-1.5e100, 1]]]}]}"#;
    let solution = vroots::solve(&Problem::parse(text, Format::Json).unwrap()).unwrap();
    assert!(
        matches!(solution.roots(), [root] if root.status() == Status::Unique && is_near(root, &[1e-30 / 2.25, 1.5e100, 1.5e100]))
    );
}
