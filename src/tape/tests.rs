use proptest::collection::vec;
use rug::Float;

use crate::Expr;
use crate::arith::{Ball, Enclosure, Hazards, Iv, Number, Precise};
use crate::testing::{
    Gap, Tensor, around, assert_holds, for_applicable, formula, moderate, problem, problem_of, real,
};

/// Covers the oracle's own rounding.
const FUZZ: Iv = Iv::known(-1e-70, 1e-70);

#[test]
fn values_are_enclosed_and_undefined_points_are_hazards() {
    for_applicable(5000, (formula(2), vec((moderate(), around()), 2)), |(f, sides)| {
        let problem = problem_of(2, |x| vec![f.expr(x)])?;
        let (system, point) = (problem.system(), [sides[0].0, sides[1].0]);
        let region = || sides.iter().map(|(x, offsets)| offsets.shifted_tightly(*x));
        let (mut intervals, mut balls, mut precise) =
            (system.interval_slots(), system.ball_slots(), system.precise_slots(80));
        system.run_values(&mut intervals, region());
        system.run_values(&mut balls, point.map(Ball::exact));
        system.run_values(&mut precise, region().map(|side| Precise::from_iv(side, 80)));
        let (hazards, root) =
            ([system.hazards(&intervals), system.hazards(&precise)], system.equations[0].root);
        let exact = f.evaluate(&point.map(real));
        assert!(exact != Err(Gap::Undefined) || hazards.iter().all(|found| found.has(Hazards::UNDEFINED)));
        let exact = exact.ok()?;
        assert!(hazards.iter().all(|found| !found.has(Hazards::NOWHERE)));
        for enclosure in [intervals[root], balls[root].to_iv(), precise[root].to_iv()] {
            assert_holds(enclosure + FUZZ, &exact);
        }
        Some(())
    });
}

/// This is all that Newton's method and Krawczyk's test ask of derivatives, and it holds at kinks.
#[test]
fn derivatives_enclose_the_slopes_between_two_points() {
    for_applicable(6000, (formula(2), vec((moderate(), around()), 2)), |(f, sides)| {
        let problem = problem_of(2, |x| vec![f.expr(x)])?;
        let region: Vec<Iv> = sides.iter().map(|(x, offsets)| offsets.shifted_tightly(*x)).collect();
        let (system, mut slots) = (problem.system(), problem.system().interval_slots());
        system.enclose_slopes(&mut slots, region.iter().copied()).is_lipschitz().then_some(())?;
        let (from, to) = ([region[0].lo(), region[1].hi()], [region[0].hi(), region[1].lo()]);
        let terms = system.jacobian().filter(|&(i, ..)| i == 0);
        let change =
            terms.fold(FUZZ, |sum, (_, j, node)| sum + slots[node] * (Iv::point(to[j]) - Iv::point(from[j])));
        assert_holds(change, &(f.at(&to)? - f.at(&from)?));
        Some(())
    });
}

#[test]
fn derivatives_at_a_point_are_narrow_and_reach_through_tensors() {
    // x y^2 (2 + 3y) + sin x, with the second factor as a tensor.
    let factor = Expr::power_tensor(&Tensor::new(&[1, 2], &[2.0, 3.0]).array()).unwrap();
    let problem =
        problem_of(2, |x| vec![&x[0] * x[1].powi(2) * &factor + x[0].sin(), factor.clone()]).unwrap();
    let (system, mut slots) = (problem.system(), problem.system().interval_slots());
    system.enclose_slopes(&mut slots, [Iv::point(0.5), Iv::point(2.0)]);
    let expected = [(0, 0, real(0.5).cos() + 32), (0, 1, real(22.0)), (1, 1, real(3.0))];
    assert_eq!(system.jacobian().count(), expected.len());
    for ((i, j, node), (row, column, value)) in system.jacobian().zip(expected) {
        assert_holds(slots[node], &value);
        assert!((i, j) == (row, column) && slots[node].width() < 1e-12);
    }
}

/// A difference of order d + 1 vanishes on a polynomial of degree d.
#[test]
fn a_degree_is_never_too_low() {
    for_applicable(3000, (formula(2), moderate(), moderate()), |(f, x, y)| {
        let problem = problem_of(2, |x| vec![f.expr(x)])?;
        let (system, row) = (problem.system(), &problem.system().equations[0]);
        let degree = row.degrees(&system.graph)[row.variables.iter().position(|&variable| variable == 0)?]?;
        let value = |k: u32| f.value(&[real(x) + f64::from(k) / 8.0, real(y)]);
        let mut values: Vec<Float> = (0..degree + 2).map(value).collect::<Option<_>>()?;
        let size = values.iter().fold(real(1.0), |size, value| size + value.clone().abs());
        while values.len() > 1 {
            values = values.windows(2).map(|pair| (pair[1].clone() - &pair[0]) / 2u32).collect();
        }
        assert!(values[0].clone().abs() <= size >> 280u32);
        Some(())
    });
}

#[test]
fn degrees_are_found_for_each_variable() {
    let degrees = |equation: &str| {
        let problem = problem(&format!("x in [0, 1]; y in [0, 1]; {equation}; y"));
        problem.system().equations[0].degrees(&problem.system().graph).to_vec()
    };
    assert_eq!(degrees("(x^2 + y)^3 * x - y"), [Some(7), Some(3)]);
    assert_eq!(degrees("x^2 * sin(y) / (1 + y)"), [Some(2), None]);
    assert_eq!(degrees("x^-2 + y^0.5"), [None, None]);
    assert_eq!(degrees("((x^1000000)^1000000) + 2^y"), [None, None]);
}

#[test]
fn an_integer_exponent_is_recognised_or_the_problem_refused() {
    let allows_negative_base = |exponent: &str| {
        let problem: crate::Problem = format!("x in [-2, -1]\nx^({exponent})").parse().ok()?;
        let (system, mut slots) = (problem.system(), problem.system().interval_slots());
        system.run_values(&mut slots, [Iv::ONE.negated()]);
        Some(system.hazards(&slots) == Hazards::NONE)
    };
    for exponent in ["3", "-2.0", "0.1*30", "sqrt(4)"] {
        assert_eq!(allows_negative_base(exponent), Some(true), "{exponent}");
    }
    for exponent in ["0.5", "2 + 1e-40", "pi", "sqrt(2)"] {
        assert_eq!(allows_negative_base(exponent), Some(false), "{exponent}");
    }
    for exponent in ["sqrt(2)^2", "log(-1)", "1e7"] {
        assert_eq!(allows_negative_base(exponent), None, "{exponent}");
    }
}

#[test]
fn nothing_undefined_is_simplified_away() {
    for equation in ["x + 0/x", "x + 0*log(x)", "(1/x)^0", "x/x", "x^-2", "x + 0/(pi - pi)", "x + 0*sqrt(-1)"]
    {
        let problem = problem(&format!("x in [-1, 1]; {equation}"));
        let (system, mut slots) = (problem.system(), problem.system().interval_slots());
        system.run_values(&mut slots, [Iv::ZERO]);
        assert!(system.hazards(&slots).has(Hazards::UNDEFINED), "{equation}");
    }
}

#[test]
fn constants_that_agree_to_forty_digits_stay_apart() {
    let problem = problem("x in [0, 1]; (x + 0.1) - (x + (0.1 + 1e-45))");
    let (system, mut slots) = (problem.system(), problem.system().precise_slots(256));
    system.run_values(&mut slots, [Precise::zero(256)]);
    assert!(slots[system.equations[0].root].below(0.0));
}

#[test]
fn a_switch_of_branches_is_a_kink() {
    for equation in ["min(x, 0.5)", "max(x, 0.5)", "abs(x - 0.5)"] {
        let problem = problem(&format!("x in [0, 1]; {equation}"));
        let (system, mut slots) = (problem.system(), problem.system().interval_slots());
        assert_eq!(system.enclose_slopes(&mut slots, problem.outer_box()), Hazards::KINK);
        assert_eq!(system.enclose_slopes(&mut slots, [Iv::ONE]), Hazards::NONE);
    }
}
