//! Every root stays a root of some case, and each rewrite finds what it is made for.

use proptest::collection::vec;
use proptest::prelude::*;
use rug::Float;

use super::cases;
use crate::arith::{Enclosure, Function, Hazards, Iv, Precise};
use crate::tape::{Graph, Op, System};
use crate::testing::{for_applicable, formula, moderate, problem, problem_of};
use crate::watch::Watch;
use crate::{Expr, Problem};

/// Whether every equation and implied row is defined and all but zero at `point`.
fn is_met(system: &System, point: &[Float]) -> bool {
    let mut slots = system.precise_slots(400);
    slots.set(point.iter().map(|x| Precise::from_float(x, 400)));
    system.equations.iter().chain(&system.implied).all(|row| {
        !row.enclose(&system.graph, &mut slots).has(Hazards::NOWHERE)
            && (slots[row.root].possibly_zero() || slots[row.root].log2_magnitude() < -300.0)
    })
}

fn exactly(point: &[f64]) -> Vec<Float> {
    point.iter().map(|&x| Float::with_val(53, x)).collect()
}

fn cases_of(problem: &Problem) -> Option<Vec<System>> {
    cases(problem.system(), &problem.outer_box(), true, 0, &Watch::default())
}

/// The cases, after a check that they have the `roots` and none of the `others`.
#[track_caller]
fn check(statements: &str, roots: &[&[f64]], others: &[&[f64]]) -> Vec<System> {
    let cases = cases_of(&problem(statements)).expect(statements);
    let count = |point: &[f64]| cases.iter().filter(|case| is_met(case, &exactly(point))).count();
    roots.iter().for_each(|root| assert!(count(root) > 0, "{statements} lost {root:?}"));
    others.iter().for_each(|point| assert!(count(point) == 0, "{statements} gained {point:?}"));
    cases
}

fn is_linear(system: &System) -> bool {
    system.jacobian().all(|(.., node)| !system.graph.varies(node))
}

/// Hides the zeros of `g` in one of the ways that the stage sees through.
fn disguised(g: Expr, other: &Expr, way: usize) -> Expr {
    use Function::{Abs, Asinh, Atan, Cbrt, Sin, Sinh, Tanh};
    match way {
        0 => g * other,
        1 => -g / other,
        2 => g.powi(3) * other.powi(-2),
        3 => g.abs().sqrt() * other.exp(),
        4 => (g + 1).ln(),
        5 => &g * other + g.powi(2) * 3,
        6 => g.powi(3) - g.powi(2) * 4 + &g * 4,
        7 => (&g + 1).powi(3) - (&g + 1) * 3 + 2,
        8 => g.abs().pow(1.5) * (other - 1).powi(0),
        9 => &g * other / other,
        10 => (g + 1).acos() * other.cosh(),
        _ => g.apply([Abs, Asinh, Atan, Cbrt, Sin, Sinh, Tanh][way % 7]),
    }
}

#[test]
fn every_root_is_a_root_of_some_case() {
    let row = (formula(2), formula(2), 0..18usize, vec(-2..=2i32, 2), any::<bool>());
    for_applicable(3000, (vec(row, 2), vec(moderate(), 2)), |(rows, root)| {
        let at_root: Vec<Expr> = root.iter().map(|&x| x.into()).collect();
        for (f, other, ..) in &rows {
            f.at(&root)?;
            other.at(&root).filter(|value| value.clone().abs() > 1e-30)?;
        }
        let problem = problem_of(2, |x| {
            let zero = |i: usize| rows[i].0.expr(x) - rows[i].0.expr(&at_root);
            let hidden = |i: usize| disguised(zero(i), &rows[i].1.expr(x), rows[i].2);
            let mixed = |i: usize| match &rows[i] {
                (.., weights, true) => hidden(0) * weights[0] + hidden(1) * weights[1],
                (.., false) => hidden(i),
            };
            vec![mixed(0), mixed(1)]
        })?;
        let cases = cases_of(&problem)?;
        assert!(cases.iter().any(|case| is_met(case, &exactly(&root))));
        Some(())
    });
}

#[test]
fn combinations_of_a_reaction_network_hold_at_its_root() {
    let weight = prop_oneof![2 => Just(0), 1 => -3..=3i32];
    for_applicable(600, (vec(vec(weight, 12), 4), vec(1..9i32, 4)), |(weights, root)| {
        let network = |x: &[Expr], row: &[i32]| {
            let pairs = [(0, 0), (0, 1), (1, 2), (2, 3), (0, 3), (1, 1), (1, 3), (0, 2)];
            let terms = pairs.iter().map(|&(i, j)| &x[i] * &x[j]).chain(x.iter().cloned());
            terms
                .zip(row)
                .filter(|pair| *pair.1 != 0)
                .fold(Expr::from(0), |sum, (term, &weight)| sum + term * weight)
        };
        let at_root: Vec<Expr> = root.iter().map(|&x| x.into()).collect();
        let problem =
            problem_of(4, |x| weights.iter().map(|row| network(x, row) - network(&at_root, row)).collect())?;
        let root: Vec<f64> = root.into_iter().map(f64::from).collect();
        assert!(cases_of(&problem)?.iter().any(|case| is_met(case, &exactly(&root))));
        Some(())
    });
}

const PLANE: &str = "x in [-9, 9]; y in [-9, 9]";

#[test]
fn shared_terms_cancel() {
    let statements = format!("{PLANE}; 2*x*y/4 - (x - 1) + 1; y + (-3*y)*x*(-1) - (x/2)^2*8 + x^2*2 - 7");
    let cases = check(&statements, &[], &[]);
    let has_linear_row = |case: &System| {
        case.equations.iter().any(|row| row.partials.iter().all(|&slope| !case.graph.varies(slope)))
    };
    assert!(cases.iter().all(has_linear_row));
    check(&format!("{PLANE}; 6*x/y + x = 8; x/(2*y) - y = -1.5"), &[&[2.0, 2.0]], &[]);
    check(&format!("{PLANE}; (-x)^2*y + x = 6; (-x)*x*y*3 + y = -11"), &[&[2.0, 1.0]], &[]);
    check(&format!("{PLANE}; (2*x)^3 + y = 9; x^3*y/y - 2*y + 3*y/y = 2"), &[&[1.0, 1.0]], &[]);
}

#[test]
fn a_conservation_law_is_found() {
    let statements = "a in [0, 9]; b in [0, 9]; c in [0, 9]; 1 - a - 2*a*b + c^2; 3 - b - 2*a*b + c^2; -c + 4*a*b - 2*c^2 - 1";
    let [case] = &check(statements, &[], &[])[..] else { panic!() };
    let linear =
        case.equations.iter().filter(|row| row.partials.iter().all(|&slope| !case.graph.varies(slope)));
    assert_eq!(linear.count(), 2);
}

#[test]
fn a_product_is_split_by_its_factors() {
    let roots: [&[f64]; 4] = [&[1.0, 2.0], &[1.0, -3.0], &[-4.0, 2.0], &[-4.0, -3.0]];
    let statements =
        format!("{PLANE}; abs(x - 1)*(x + 4)^3*exp(y)/(1 + x^2); sqrt(2 - y)*log(y + 4)*(y - 20)");
    let cases = check(&statements, &roots, &[]);
    assert!(cases.len() == 4 && cases.iter().all(is_linear));
    check("x in [-9, 9]; x*sin(x - 2)*cos(x)", &[&[0.0], &[2.0]], &[]);
    check("x in [-9, 9]; (x - 1)*0", &[&[5.0]], &[]);
    check("x in [-9, 9]; (x - 1)*(x - x)", &[&[5.0]], &[]);
}

#[test]
fn a_function_with_several_zeros_stays_whole() {
    let cases = cases_of(&problem("x in [1, 9]; sin(x)^2")).unwrap();
    assert!(is_met(&cases[0], &[Float::with_val(400, rug::float::Constant::Pi)]));
}

#[test]
fn a_factor_that_is_a_divisor_has_no_case() {
    let cases = check("x in [-9, 9]; (x - 1)*(x - 2)*log(abs(2 - 2*x))", &[&[2.0], &[1.5], &[0.5]], &[]);
    assert_eq!(cases.len(), 2);
    assert!(check("x in [-9, 9]; x^2/x", &[], &[&[0.0]]).is_empty());
    // Neither a positive power nor a numerator is a divisor, and 0^0 is not excluded.
    check("x in [-9, 9]; (x - 1)^3*(x - 2)/(x - 3)", &[&[1.0], &[2.0]], &[]);
    assert!(!cases_of(&problem("x in [0, 9]; x^2/x^x")).unwrap().is_empty());
}

#[test]
fn common_and_repeated_factors_of_a_sum_are_found() {
    let cases =
        check(&format!("{PLANE}; x*y^2 - 2*x^2*y; x + y = 3"), &[&[0.0, 3.0], &[3.0, 0.0], &[1.0, 2.0]], &[]);
    assert!(cases.len() == 3 && cases.iter().all(is_linear));
    check(&format!("{PLANE}; x^2*y - 5*x*y + 4; (y - 1)^2"), &[&[1.0, 1.0], &[4.0, 1.0]], &[]);
    let cubed = check("x in [-9, 9]; x^3 - 6*x^2 + 12*x - 8", &[&[2.0]], &[]);
    assert!(cubed.iter().all(is_linear));
    let scaled = "x in [-1e200, 1e200]; let t = x/2^600 + 1; t^4 - 8*t^3 + 22*t^2 - 24*t + 9";
    check(scaled, &[&[0.0], &[2f64.powi(601)]], &[]);
    check("x in [-1e4, 1e4]; x^3 - 2560*x^2 + 2097152*x - 536870912", &[&[512.0], &[1024.0]], &[]);
}

#[test]
fn what_only_looks_like_a_polynomial_keeps_its_roots() {
    check(&format!("{PLANE}; x^2 - 2*x*y + 1; (y - 1.25)^2"), &[&[2.0, 1.25], &[0.5, 1.25]], &[]);
    check(&format!("{PLANE}; (3*x)*(x/4) - 2*x + 1; y^2"), &[&[2.0, 0.0]], &[]);
    check(&format!("{PLANE}; x^2/3 - 2*x/3 + 1/4; y^2"), &[&[0.5, 0.0], &[1.5, 0.0]], &[]);
    check(&format!("{PLANE}; x^2 - 2/x + 1; y^2"), &[&[1.0, 0.0]], &[]);
}

#[test]
fn a_sum_that_an_equation_fixes_becomes_its_value() {
    let statements = format!("{PLANE}; 2*x + 2*y = 6; cbrt(3*x + 3*y - 1) + x = 3");
    assert!(check(&statements, &[&[1.0, 2.0]], &[]).iter().all(is_linear));
    assert!(check("x in [-9, 9]; sqrt(x - (x - 4)) = x", &[&[2.0]], &[]).iter().all(is_linear));
    // The equation that fixes a sum still says so.
    let cases = check(&format!("{PLANE}; x*(x + y - 2)/x; x - y"), &[&[1.0, 1.0]], &[]);
    assert!(cases.iter().all(|case| case.equations.iter().all(|row| case.graph.varies(row.root))));
}

#[test]
fn a_term_of_one_case_does_not_stand_in_another() {
    // For x = 1 the first term is z^2 g/g with a g that is undefined at the root.
    let rest = "z^2*(x + 1)*g/g + (x + 1)*exp(y) = 6; (x + 3)*exp(y) = 5";
    for product in ["(x - 2)*(x - 1)", "(x - 1)*(x - 2)"] {
        let statements =
            format!("{PLANE}; z in [0.5, 4]; let g = sqrt(z + (x + 1)^2 - 6); {product}; {rest}");
        check(&statements, &[&[2.0, 0.0, 1.0]], &[]);
    }
}

#[test]
fn no_exponent_passes_the_limit() {
    let problem = problem(&format!("{PLANE}; y*(x^-65536)^32768 + y*x - 2*y; y^2 = 1"));
    let cases = cases_of(&problem).unwrap_or_default();
    let is_within_limit =
        |graph: &Graph, node| !matches!(graph.op(node), Op::IntegerPower(_, k) if k.unsigned_abs() > 1 << 21);
    assert!(
        cases.iter().all(|case| (0..case.graph.len() as u32).all(|node| is_within_limit(&case.graph, node)))
    );
}

#[test]
fn a_small_tensor_becomes_its_formula() {
    let tensor = Expr::chebyshev_tensor(&ndarray::arr1(&[-7.0, 0.0, 1.0])).unwrap();
    let problem = problem_of(1, |_| vec![tensor.clone()]).unwrap();
    let [case] = &cases_of(&problem).unwrap()[..] else { panic!() };
    assert!(!case.graph.has_tensors() && is_met(case, &exactly(&[-2.0])) && !is_met(case, &exactly(&[1.0])));
    assert!(cases(problem.system(), &[Iv::UNIT.scaled(9.0)], false, 0, &Watch::default()).is_none());
}

#[test]
fn a_system_with_nothing_to_find_or_too_much_to_do_is_left_alone() {
    assert!(cases_of(&problem(&format!("{PLANE}; sin(x) = y^2; exp(y) + x*y = 3"))).is_none());
    assert!(cases_of(&problem("x in [-9, 9]; ((1e999*x)^999999)^999999 = x^2")).is_none());
    let factors: Vec<String> = (1..=12).map(|k| format!("(@ - {k}/2)")).collect();
    let [x, y] = ["x", "y"].map(|name| factors.join("*").replace('@', name));
    let cases = check(&format!("{PLANE}; {x}; {y}"), &[&[0.5, 6.0], &[6.0, 3.0]], &[]);
    assert!(cases.len() <= super::MOST_CASES);
}
