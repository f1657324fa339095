use vroots::rug::Float;
use vroots::rug::float::Constant;
use vroots::rug::ops::Pow;
use vroots::{Error, PreciseRoot, Solver, polish};

use crate::support::problem;

fn reference(digits: u32, value: impl Fn(Float) -> Float) -> Float {
    value(Float::with_val(4 * digits + 5000, 1))
}

fn pi(one: Float) -> Float {
    Float::with_val(one.prec(), Constant::Pi)
}

fn assert_encloses(root: &PreciseRoot, axis: usize, exact: &Float) {
    let [lo, hi] = &root.bounds()[axis];
    assert!(lo <= exact && exact <= hi);
    let relative_width = Float::with_val(64, hi - lo) / exact.clone().abs();
    assert!(relative_width < Float::with_val(64, 10).pow(-(root.digits() as i32)));
}

fn precise_roots(text: &str, digits: u32) -> Vec<PreciseRoot> {
    let solution = Solver::new().digits(digits).solve(&problem(text)).unwrap();
    solution.roots().iter().map(|root| root.precise().unwrap().clone()).collect()
}

#[test]
fn digits_agree_with_closed_forms() {
    for digits in [1, 17, 50, 1000] {
        let check = |text: &str, exact: &dyn Fn(Float) -> Float| {
            assert_encloses(&precise_roots(text, digits)[0], 0, &reference(digits, exact))
        };
        check("x in [3, 4]; sin(x)", &pi);
        check("x in [0, 1]; x^2 = 0.1", &|one| (one / 10u32).sqrt());
        check("x in [0, 9]; log(x) = 1", &Float::exp);
        check("x in [0, 1]; x*pi = e - 2", &|one| (one.clone().exp() - 2u32) / pi(one));
        check("x in [0, 1]; exp(x) = 1 + 1e-200", &|one| {
            (one / Float::with_val(1000, 10).pow(200u32)).ln_1p()
        });
        check("x in [1, 2]; x^2 - 2*x + 1 = 1e-24", &|one| one.clone() / 1_000_000_000_000u64 + one);
    }
}

#[test]
fn one_root_to_100000_digits() {
    let root = &precise_roots("x in [0, 2]; x^3 = 2", 100_000)[0];
    assert_encloses(root, 0, &reference(100_000, |one| (one * 2u32).cbrt()));
}

#[test]
fn each_coordinate_has_its_own_significant_digits() {
    let root = &precise_roots(
        "x in [0, 2]; y in [-1, 1]; z in [-1, 1]; x^2 = 2; x + y = sqrt(2) + 1e-40/3; x^2 + z = 2",
        30,
    )[0];
    assert_encloses(root, 1, &reference(100, |one| one / 3u32 / Float::with_val(200, 10).pow(40u32)));
    assert!(root.point()[2].is_zero() && root.bounds()[2].iter().all(|end| end.clone().abs() < 1e-320));
}

#[test]
fn the_polisher_takes_a_bare_starting_point() {
    let system = problem("x in [0, 1]; y in [0, 1]; x^2 + y^2 = 4; y = x*sqrt(3)");
    let root = polish(&system, &[3.0, 0.5], 200).unwrap();
    assert_encloses(&root, 0, &reference(200, |one| one));
    assert_encloses(&root, 1, &reference(200, |one| (one * 3u32).sqrt()));
}

#[test]
fn the_polisher_proves_nothing_where_there_is_no_simple_root() {
    for equation in ["x^2 + 1", "(x - 0.3)^2", "x + 0/x", "sqrt(-x^2 - 1)", "exp(x)"] {
        let outcome = polish(&problem(&format!("x in [-1, 1]; {equation}")), &[0.5], 30);
        assert!(matches!(outcome, Err(Error::NotProved { .. })), "{equation}: {outcome:?}");
    }
    for start in [&[f64::NAN][..], &[], &[1.0, 2.0]] {
        assert!(matches!(polish(&problem("x in [0, 1]; x"), start, 30), Err(Error::Invalid { .. })));
    }
}
