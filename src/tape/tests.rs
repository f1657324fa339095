use proptest::collection::vec;
use rug::Float;

use super::Row;
use crate::Expr;
use crate::arith::{Ball, Complex, Enclosure, Hazards, Iv, Number, Precise};
use crate::proxy::{Affine, Builder, Request};
use crate::testing::{
    Gap, Tensor, around, assert_holds, for_applicable, formula, moderate, problem, problem_of, real,
};
use crate::watch::Watch;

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

/// The first equation's slopes on the problem's box.
fn first_slopes(problem: &crate::Problem) -> Vec<Iv> {
    let (system, mut slots) = (problem.system(), problem.system().interval_slots());
    system.enclose_slopes(&mut slots, problem.outer_box());
    system.equations[0].partials.iter().map(|&node| slots[node]).collect()
}

#[track_caller]
fn assert_is_about(found: Iv, [lo, hi]: [f64; 2]) {
    let expected = Iv::new(lo, hi);
    assert!(expected.is_subset_of(found) && found.is_subset_of(expected + Iv::within(1e-12)), "{found:?}");
}

#[test]
fn the_slopes_of_a_minimum_are_the_hull_of_its_operands_slopes() {
    for (equation, expected) in [
        ("max(x, 2*x) + y", [[1.0, 2.0], [1.0, 1.0]]),
        ("3*min(x + y + x, 4*x - y)", [[6.0, 12.0], [-3.0, 3.0]]),
        ("max(min(x, 2*x), min(3*x + y, 4*x))", [[1.0, 4.0], [0.0, 1.0]]),
        ("min(x - 9, 2*x + y)", [[1.0, 1.0], [0.0, 0.0]]),
        ("min(x + 9, 2*x + y)", [[2.0, 2.0], [1.0, 1.0]]),
    ] {
        let slopes = first_slopes(&problem(&format!("x in [-1, 1]; y in [-1, 1]; {equation}; y")));
        slopes.into_iter().zip(expected).for_each(|(found, expected)| assert_is_about(found, expected));
    }
}

#[test]
fn every_kind_of_number_selects_the_slopes_of_a_minimum() {
    let problem = problem("x in [-1, 1]; min(x, 2*x)");
    let (system, slope) = (problem.system(), problem.system().equations[0].partials[0]);
    fn run<N: Number>(system: &super::System, mut slots: super::Slots<N>, x: f64) -> super::Slots<N> {
        let x = slots.zero().like(x);
        system.run_values(&mut slots, [x]);
        system.run_slopes(&mut slots);
        slots
    }
    for (x, expected) in [(-1.0, [2.0, 2.0]), (0.0, [1.0, 2.0]), (1.0, [1.0, 1.0])] {
        assert_is_about(run(system, system.interval_slots(), x)[slope], expected);
        assert_is_about(run(system, system.ball_slots(), x)[slope].to_iv(), expected);
        assert_is_about(run(system, system.precise_slots(80), x)[slope].to_iv(), expected);
        assert!(expected.contains(&run(system, system.float_slots(), x)[slope]));
        if x != 0.0 {
            let slots = system.interval_slots().map(|&constant| Complex::real(constant));
            assert_is_about(run(system, slots, x)[slope].modulus().unwrap(), expected);
        }
    }
}

#[test]
fn nested_minima_cost_linear_work_and_keep_their_slopes() {
    let nested = problem_of(1, |x| vec![(2..200).fold(x[0].clone(), |m, k| m.max(&x[0] * k))]).unwrap();
    assert!(nested.system().graph.len() < 3000);
    assert_is_about(first_slopes(&nested)[0], [1.0, 199.0]);

    // So many variables are past forward mode.
    let wide = problem_of(100, |x| vec![x.iter().fold(Expr::from(0.5), |m, x| m.min(x * 2))]).unwrap();
    let (system, mut slots) = (wide.system(), wide.system().interval_slots());
    assert!(system.graph.len() < 2000);
    for least in [3, 70] {
        system.enclose_slopes(&mut slots, (0..100).map(|i| Iv::point(if i == least { 0.0 } else { 1.0 })));
        for (i, &slope) in system.equations[0].partials.iter().enumerate() {
            assert_is_about(slots[slope], [if i == least { 2.0 } else { 0.0 }; 2]);
        }
    }
}

#[test]
fn a_root_at_a_kink_with_slopes_of_one_sign_is_proved() {
    for statements in [
        "x in [-1, 2]; max(x, 2*x)",
        "x in [-1, 2]; min(max(x - 0.1, 2*x - 0.2), 1.5*sin(x - 0.1))",
        "x in [-1, 2]; y in [-1, 2]; max(3*x + y, 4*x + y); min(3*y - x, 4*y - x)",
    ] {
        let answer = crate::solve(&problem(statements)).unwrap();
        let statuses: Vec<_> = answer.roots().iter().map(|root| root.status).collect();
        assert_eq!(statuses, [crate::Status::Unique], "{statements}");
    }
}

#[test]
fn the_slope_of_a_minimum_has_a_proxy_only_away_from_the_kink() {
    let (problem, watch) = (problem("x in [-1, 1]; min(x^2, x)"), Watch::default());
    let system = problem.system();
    let row = Row::of(&system.graph, system.equations[0].partials[0], &mut Vec::new());
    let request =
        Request { log2_tolerance: -30.0, max_degree: 32, max_size: 1024, max_bits: 53, seeks_roots: false };
    let range = |lo, hi| Builder::new(system, &watch).range(&row, &[Affine::onto(Iv::new(lo, hi))], request);
    let smooth = range(0.5, 0.5001).unwrap().to_iv();
    assert!(Iv::new(1.0, 1.0002).is_subset_of(smooth) && smooth.width() < 1e-3);
    assert!(range(-0.1, 0.1).is_none());
    assert_eq!(row.enclose(&system.graph, &mut system.interval_slots()), Hazards::KINK);
}

#[test]
fn blocks_come_in_the_order_in_which_they_can_be_solved() {
    let sides = "z in [-9, 9]; w in [-9, 9]; x in [-9, 9]; y in [-9, 9]";
    let cascade = problem(&format!("{sides}; sin(x) = y; sin(z) = w*x; y*x = 1; cos(w) = z"));
    let layout = cascade.system().layout();
    assert_eq!((&layout.ranks[..], &layout.blocks[0].rows[..]), (&[1, 1, 0, 0][..], &[0, 2][..]));
    let unmatched = problem(&format!("{sides}; x = y; x = 2*y; x = 3*y; z = w"));
    assert_eq!(unmatched.system().layout().blocks.len(), 1);
}

#[test]
fn pieces_and_derivatives_are_defined_exactly_where_they_should_be() {
    for (formula, x, expected) in [
        ("if(x > 0, 2*(1/x), 7)", 0.0, Some(7.0)),
        ("if(x > 0, 2*x^0.5, 7)", -1.0, Some(7.0)),
        ("if(x >= 0, 1/x, 7)", 0.0, None),
        ("diff(log(x), x)", -1.0, None),
        ("diff(log(x), x)", 4.0, Some(0.25)),
        ("diff(abs(x), x)", 0.0, Some(0.0)),
        ("diff(sqrt(max(x, 0)), x)", -1.0, Some(0.0)),
        ("atan2(x, 0)", 0.0, None),
    ] {
        let problem: crate::Problem = format!("x in [-9, 9]; {formula}").parse().unwrap();
        let (system, mut slots) = (problem.system(), problem.system().precise_slots(64));
        system.run_values(&mut slots, [Precise::from_iv(Iv::point(x), 64)]);
        let value =
            (!system.hazards(&slots).has(Hazards::NOWHERE)).then(|| slots[system.equations[0].root].to_iv());
        assert_eq!(value, expected.map(Iv::point), "{formula} at {x}");
    }
    assert!(!crate::arith::angle::hazards(&Iv::UNIT, &-Iv::ONE).is_lipschitz());
}
