//! Boxes at a removable 0/0 are cleared, and no root beside or at such a point is lost.

use proptest::prelude::*;
use proptest::sample::select;

use super::{Contraction, contracted, keeps_root};
use crate::arith::{Enclosure, Hazards, Iv};
use crate::contract::{Contractor, Gap};
use crate::testing::{around, for_applicable, formula, planted_system, problem, problem_of, real};
use crate::{Expr, Problem};

const GAP: Contraction = |system, region| Gap::new(system).contract(region);

/// A quotient, the point where it is undefined, and a value that it does not take within a reach.
const GAPS: [(&str, f64, &str, f64); 32] = [
    ("sin(x)/x", 0.0, "0.5", 1.0),
    ("(1 - cos(x))/x^2", 0.0, "0.3", 0.9),
    ("x/(exp(x) - 1)", 0.0, "2", 0.6),
    ("x^3/(exp(x) - 1)", 0.0, "0", 100.0),
    ("x^3/(exp(x) - 1)", 0.0, "1", 0.7),
    ("(1 - (1 + x)^-360)/x", 0.0, "150", 0.002),
    ("log(x)/(x - 1)", 1.0, "0.5", 0.9),
    ("(x^2 - 0.01)/(x - 0.1)", 0.1, "1", 0.3),
    ("(sqrt(x) - 2)/(x - 4)", 4.0, "0.2", 2.0),
    ("sin(pi*x)/(x - 1)", 1.0, "0", 0.4),
    ("(2^x - 1)/x", 0.0, "1", 0.5),
    ("1/x - 1/tan(x)", 0.0, "0.5", 0.3),
    ("1/tanh(x) - 1/x", 0.0, "0.5", 0.3),
    ("1/tanh(x) - 1/x", 0.0, "0", 0.1),
    ("(x^2 - 1)/(x - 1)", 1.0, "2", 100.0),
    ("x + 0/x", 0.0, "0", 100.0),
    ("sin(x)/x", 0.0, "1", 1.0),
    ("sin(x)*x^-1", 0.0, "1", 1.0),
    ("(x - sin(x))/x^3", 0.0, "1/6", 1.0),
    ("sin(x)/(x - pi)", std::f64::consts::PI, "0.5", 1.0),
    ("(x - pi/2)*tan(x)", std::f64::consts::FRAC_PI_2, "0.5", 0.5),
    ("(x - 1)/log(x)", 1.0, "2", 0.4),
    ("(x^1.5 - 8)/(x - 4)", 4.0, "1", 1.0),
    ("(cbrt(x) + 2)/(x + 8)", -8.0, "1", 1.0),
    ("(x^2 - 1/9)/(3*x - 1)", 1.0 / 3.0, "1", 0.3),
    ("asin(x)/atanh(x)", 0.0, "2", 0.5),
    ("sin(x)/x + abs(x)", 0.0, "0.5", 1.0),
    ("max(sin(x)/x, 0.9)", 0.0, "0.5", 1.0),
    ("(min(exp(x), 5) - 1)/x", 0.0, "2", 0.5),
    ("(abs(x - 1) - 1)/x", 0.0, "1", 0.5),
    ("sin(abs(x))/abs(x)", 0.0, "0.5", 1.0),
    ("exp(sin(x)/x)", 0.0, "1", 1.0),
];

#[test]
fn a_box_at_a_gap_is_cleared_from_wide_to_narrow() {
    for (quotient, gap, value, reach) in GAPS {
        let problem = problem(&format!("x in [-inf, inf]; {quotient} = {value}"));
        for reach in [reach, 1e-3 * reach, 1e-9, 1e-300] {
            for offsets in [Iv::within(reach), Iv::new(0.0, reach), Iv::new(-reach, 0.0)] {
                let side = Iv::point(gap) + offsets;
                assert!(GAP(problem.system(), &mut [side]).is_err(), "{quotient} = {value} on {side:?}");
            }
        }
    }
}

#[test]
fn a_box_at_a_gap_in_several_unknowns_is_cleared() {
    for (sides, equation) in [
        ("x in [-1, 1]; y in [-9, 0.5]", "sin(x)/x = y"),
        ("x in [-1, 1]; y in [1, 2]", "y*sin(x)/x = 0.5"),
        ("x in [-1, 1]; y in [2, 3]", "(y^x - 1)/x = 0.1"),
        ("x in [-1, 1]; y in [-1, 1]", "sin(x*y)/(x*y) = 0.5"),
        ("x in [2, 3]; y in [2, 3]", "sin(x - y)/(x - y) = 0.5"),
        ("x in [-0.7, 0.7]; y in [-0.7, 0.7]", "sin(sqrt(x^2 + y^2))/sqrt(x^2 + y^2) = 0.5"),
        ("x in [-0.7, 0.7]; y in [-0.7, 0.7]", "(sin(x)/x) * (sin(y)/y) = 0.5"),
        ("x in [0, 0.2]; y in [1, 2]", "(x^2 - 0.0144)/(y*(x - 0.12)) = 1"),
    ] {
        assert_eq!(contracted(GAP, &format!("{sides}; x = x; {equation}")), None, "{equation}");
    }
}

/// Whether the box stays for `f`(x) = `f`(root), if MPFR shows `f` to be defined at the root.
fn keeps(f: impl Fn(&[Expr]) -> Expr, root: &[f64], region: &[Iv]) -> Option<()> {
    let at_root: Vec<Expr> = root.iter().map(|&x| x.into()).collect();
    // A narrow enclosure of the right side needs more than doubles this near a gap.
    let value = value_at(&problem_of(root.len(), |x| vec![f(x)])?, root)?;
    let exactly = problem_of(root.len(), |x| vec![f(x) - f(&at_root)])?;
    assert_eq!(GAP(exactly.system(), &mut region.to_vec()), Ok(()));
    let by_unknown = problem_of(root.len() + 1, |x| vec![f(x) - &x[root.len()]])?;
    assert_eq!(GAP(by_unknown.system(), &mut [region, &[value]].concat()), Ok(()));
    Some(())
}

/// The first equation at `point`, if it is certainly defined there.
fn value_at(problem: &Problem, point: &[f64]) -> Option<Iv> {
    let (system, mut slots) = (problem.system(), problem.system().precise_slots(400));
    let zero = slots.zero().clone();
    system.run_values(&mut slots, point.iter().map(|&x| zero.lift(Iv::point(x))));
    (!system.hazards(&slots).has(Hazards::UNDEFINED)).then(|| slots[system.equations[0].root].to_iv())
}

/// A distance from a gap, and offsets that widen the box between the gap and the root.
fn beside() -> BoxedStrategy<(f64, Iv)> {
    let scale = select(&[1e-12, 1e-6, 1e-3, 0.1, 0.1, 1.0, 1.0, 4.0][..]);
    ((-1.0..1.0, scale).prop_map(|(share, scale): (f64, f64)| share * scale), around()).boxed()
}

#[test]
fn a_root_beside_a_known_gap_is_kept() {
    for_applicable(2000, (select(&GAPS[..]), beside()), |((quotient, gap, ..), (distance, offsets))| {
        let problem = problem(&format!("x in [-inf, inf]; y in [-inf, inf]; {quotient} - y; y"));
        let root = gap + distance;
        let mut region =
            [offsets.shifted_tightly(gap).hull(Iv::point(root)), value_at(&problem, &[root, 0.0])?];
        assert_eq!(GAP(problem.system(), &mut region), Ok(()));
        Some(())
    });
}

#[test]
fn a_root_beside_a_random_gap_is_kept() {
    let gap = select(&[0.0, 0.0, 1.0, -1.0, 0.5, 4.0][..]);
    let inputs = (formula(2), formula(2), gap, beside(), (-2.0..2.0, around()), 0..5);
    for_applicable(3000, inputs, |(f, g, gap, (distance, offsets), (y, y_offsets), shape)| {
        f.value(&[real(gap), real(y)]).and(g.value(&[real(gap), real(y)]))?;
        let quotient = |x: &[Expr]| {
            let at_gap = [gap.into(), x[1].clone()];
            let (rise, run, s) = (f.expr(x) - f.expr(&at_gap), g.expr(x) - g.expr(&at_gap), &x[0] - gap);
            match shape {
                0 => rise / s,
                1 => rise / run,
                2 => rise.powi(-1) - g.expr(x) / s,
                3 => f.expr(&[s.sin() / &s, x[1].clone()]) * g.expr(x),
                _ => f.expr(&[&s * &x[1], x[0].clone()]) / (&s * &x[1]),
            }
        };
        let root = [gap + distance, y];
        keeps(
            quotient,
            &root,
            &[offsets.shifted_tightly(gap).hull(Iv::point(root[0])), y_offsets.shifted_tightly(y)],
        )
    });
}

#[test]
fn the_gap_contractor_keeps_every_root() {
    for_applicable(3000, planted_system(), |planted| keeps_root(GAP, &planted));
}

/// On these boxes a divisor seems to vanish, by overestimation or elsewhere, but not at the root.
#[test]
fn a_root_at_the_centre_is_kept() {
    for_applicable(1500, (formula(1), select(&[0.0, 1.0, -2.0][..]), 0..4), |(f, root, power)| {
        let row = |x: &[Expr]| (&x[0] - root).powi(power) * f.expr(x) / (&x[0] - &x[0] + 0.125);
        keeps(row, &[root], &[Iv::around(root, 0.25)])
    });
}

#[test]
fn roots_past_poles_kinks_and_overflow_are_kept() {
    for statements in [
        "x in [-1, 1]; x/(x - 0.75)",
        "x in [-1, 1]; x*(x - 0.75)^-1",
        "x in [-1, 2]; tan(x)",
        "x in [0, 1]; abs(x - 0.5)/x = 0.25",
        "x in [-1, 1]; abs(x)/x = -1",
        "x in [-1, 1]; min(x, 0)/x = 1",
        "x in [-1, 1]; min(x, 0)/x = 0",
        "x in [0, 1]; sqrt(x)/x = 1e10",
        "x in [0, 1]; x^1.5/x = 1e-10",
        "x in [-1, 1]; x*sin(1/x)",
        "x in [0, 1]; (1/(x - 0.75) + 4/3)/x = 32/3",
        "x in [0, 1]; ((x - 0.75)^-1 + 4/3)/x = 32/3",
        "x in [-1, 1]; (sin(x) + 1e-200)/x = 0.5",
        "x in [-1, 1]; (sin(x) + 1e-400)/x = 0.5",
        "x in [-inf, inf]; (exp(x) - 1)/x = 1e400",
        "x in [-1, 1]; ((x^1000000)^1000000)^1000000/x = 1",
    ] {
        assert!(contracted(GAP, statements).is_some(), "{statements}");
    }
}
