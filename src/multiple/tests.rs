//! Multiple roots that no algebra sees, the same moved a little, and each rule of counting.

use rug::ops::Pow;
use rug::{Float, Rational};

use super::Counter;
use super::elimination::Elimination;
use super::reduction::{BITS, Reduction};
use super::witness::changes_signs;
use crate::arith::{Exact, Iv, Precise};
use crate::certify::exact_root;
use crate::isolate::tests::assert_stands_for;
use crate::isolate::{Cell, Source};
use crate::spot::{Count, Scrutiny};
use crate::tape::{Graph, System, Transplant};
use crate::testing::{assert_claims_hold, for_all, long, problem, summary};
use crate::watch::Watch;
use crate::{Solver, solve};

/// A function of `t` that is monotone on each side of 0 out to 1.2, with the order of its zero there.
type Shape = (&'static str, fn(Float) -> Float, u32);

const SHAPES: [Shape; 8] = [
    ("tan(t) - t", |t| t.clone().tan() - t, 3),
    ("cosh(t) - 1", |t| t.cosh() - 1, 2),
    ("exp(t) - 1 - t", |t| t.clone().exp() - 1 - t, 2),
    ("t - sin(t)", |t| t.clone() - t.sin(), 3),
    ("cos(t) - 1 + t^2/2", |t| t.clone().cos() - 1 + t.square() / 2, 4),
    ("sin(t)^2", |t| t.sin().square(), 2),
    ("t*atan(t)^2", |t| t.clone().atan().square() * t, 3),
    ("t^2*(1 - cos(t))", |t| (1 - t.clone().cos()) * t.square(), 4),
];

/// Where the shape is `moved`, by bisection, and with which order.
fn zeros((_, shape, order): Shape, moved: &Rational) -> Vec<(Float, u32)> {
    let is_past = |t: &Float| (shape(Float::with_val(900, t)) / moved) > 1;
    let bisected = |mut far: Float| {
        let mut near = long(0);
        for _ in 0..600 {
            let middle = long(&near + &far) / 2u8;
            if is_past(&middle) { far = middle } else { near = middle }
        }
        (near, 1)
    };
    if *moved == 0 {
        vec![(long(0), order)]
    } else {
        [-1e-3, 1e-3].map(long).into_iter().filter(is_past).map(bisected).collect()
    }
}

fn moves() -> [Rational; 3] {
    [0, 1, -1].map(|sign| Rational::from(10).pow(-40) * sign)
}

fn solver(way: usize) -> Solver {
    [Solver::new(), Solver::new().digits(30), Solver::new().max_precision(100)][way].clone().threads(1)
}

#[test]
fn planted_multiple_roots_and_the_same_moved_in_one_unknown() {
    for_all(40, (0..SHAPES.len(), -5..=5, 0..3u32, 1..3u32, 0..3usize), |(shape, r, power, outer, way)| {
        for moved in moves() {
            let (r, formula) = (Rational::from((r, 30)), SHAPES[shape].0);
            let text = format!("x in [-1, 1]; let t = x - ({r}); ({formula} - ({moved}))^{outer}*t^{power}");
            let mut roots = zeros(SHAPES[shape], &moved);
            roots.iter_mut().for_each(|root| root.1 *= outer);
            if moved == 0 {
                roots[0].1 += power
            } else {
                roots.extend((power > 0).then(|| (long(0), power)))
            }
            let roots: Vec<_> = roots.into_iter().map(|(t, order)| (vec![t + &r], order)).collect();
            let solution = solver(way).solve(&problem(&text)).unwrap();
            assert_claims_hold(&solution, &roots, &text);
            let counted = solution
                .roots()
                .iter()
                .map(|root| root.at_least().unwrap_or(root.status().is_proved().into()));
            assert!(way == 2 || counted.sum::<u32>() as usize == roots.len(), "{text}\n{solution}");
            assert!(
                way == 2 || moved != 0 || summary(&solution) == format!("unique^{}", roots[0].1),
                "{text}"
            );
        }
    });
}

#[test]
fn planted_multiple_roots_and_the_same_moved_in_two_unknowns() {
    for_all(
        24,
        (0..SHAPES.len(), -3..=3, -1..=1, -1..=1, 1..3u32, 0..3usize),
        |(shape, r, shear, bend, power, way)| {
            for moved in moves() {
                // With a power of 2, the Jacobian loses two ranks.
                let (r, formula) = (Rational::from((r, 30)), SHAPES[shape].0);
                let text = format!(
                    "x in [-0.7, 0.7]; y in [-0.7, 0.7]; let t = x + ({shear})*y/4 - ({r}); let v = y + ({bend})*t^2 - 0.2; \
                 {formula} - ({moved}) + v^{power}/3; v^{power}*exp(x)"
                );
                let root = |(t, order): (Float, u32)| {
                    let y: Float = long(Rational::from((1, 5))) - t.clone().square() * bend;
                    (vec![t + &r - y.clone() * shear / 4u8, y], order * power)
                };
                let roots: Vec<_> = zeros(SHAPES[shape], &moved).into_iter().map(root).collect();
                let solution = solver(way).solve(&problem(&text)).unwrap();
                assert_claims_hold(&solution, &roots, &text);
                assert!(
                    way == 2 || moved != 0 || summary(&solution) == format!("unique^{}", roots[0].1),
                    "{text}\n{solution}"
                );
            }
        },
    );
}

#[test]
fn each_rule_gives_its_count() {
    const SQUARE: &str = "x in [-1, 1]; y in [-1, 1]";
    for (statements, expected) in [
        // Powers and products, whose roots need not be exact.
        ("x in [0, 1]; (cos(x) - x)^3", "unique^3"),
        ("x in [0, 1]; (cos(x) - x)*(2*x - 2*cos(x))", "unique^2"),
        ("x in [0, 1]; (2*x^2 - 1)^2*(2*sin(x)^2 - 1)^3", "unique^2 unique^3"),
        ("x in [0, 2]; (x^2 - 2)*(x^4 - 4)*exp(x)", "unique^2"),
        ("x in [0, 2]; (x^4 - 4*x^2 + 4)^2*exp(x)", "unique^4"),
        ("x in [0, 2]; x^2*(x - 1)^3 + (x - 1)^2*exp(x)", "unique^2"),
        ("x in [0, 2]; (x^2 - 2)*sin(x^2 - 2)", "1..2"),
        (&format!("{SQUARE}; (cos(x) - y)^2; (y - x)^3"), "unique^6"),
        (&format!("{SQUARE}; x*y; x^2 - y^3"), "unique^5"),
        // Exact points.
        ("x in [3, 4]; cos(x) + 1", "unique^2"),
        (&format!("{SQUARE}; x^2 + y^2 - 1/4; 3*x + 4*y - 5/2"), "unique^2"),
        // No order where the equation is not analytic, and no root where it is not defined.
        ("x in [-1, 1]; sqrt(x)*x", "unique"),
        ("x in [-1, 1]; x^2*(2 + abs(x))", "unique"),
        ("x in [-1, 1]; x^2*log(abs(x)/2)", ""),
        ("x in [1, 2]; (x^2 - 2)^2*(2 + sqrt(x - sqrt(2) - 1e-100))", "0..1"),
        // Rolle's theorem and a change of sign.
        ("x in [1, 2]; sin(x^2 - 2) - x^2 + 2", "1..3"),
        ("x in [1, 2]; cos(x^2 - 2) - 1", "0..2"),
        // Miranda's test, and an exact point with no reduction.
        (&format!("{SQUARE}; abs(x^2 + 2*x - 1)/2 + (x^2 + 2*x - 1)^3 + cbrt(x^2 + 2*x - 1); y"), "1.."),
        (&format!("{SQUARE}; x^2 + y^4; sin(x)^4 + y^2"), "1.."),
    ] {
        assert_eq!(summary(&solve(&problem(statements)).unwrap()), expected, "{statements}");
    }
}

fn system(statements: &str) -> System {
    let problem = problem(statements);
    let own = problem.system();
    let (mut graph, mut copy) = (Graph::new(own.size()), Transplant::new(&own.graph));
    let equations: Vec<_> = own.equations.iter().map(|row| copy.of(row.root, &mut graph)).collect();
    System::new(graph, &equations, &[])
}

fn counts(statements: &str, depth: u32) -> Vec<Count> {
    let (problem, watch) = (problem(statements), Watch::default());
    let counter = Counter::new(problem.system(), Scrutiny { goal: 64, depth, precision: 1000 }, &watch);
    counter.spots(&problem.outer_box()).iter().map(|spot| spot.count).collect()
}

#[test]
fn an_exact_root_is_not_alone_if_a_lower_derivative_is_not_zero() {
    // The roots are 0 and about 2e-60.
    let counts = counts("x in [-1e-3, 1e-3]; cosh(x) - 1 - 1e-60*x", 40);
    assert_eq!(
        counts,
        [Count::Between { least: 1, most: Some(0) }, Count::Between { least: 0, most: Some(2) }]
    );
}

#[test]
fn a_near_miss_with_no_reduction_has_no_count() {
    let equations = "x^2 - 2*x*y + y^2 + 1e-99*exp(x); sin(x)^4 + y^2";
    assert_eq!(counts(&format!("x in [-1e-3, 1e-3]; y in [-1e-3, 1e-3]; {equations}"), 40), [Count::UNKNOWN]);
}

#[test]
fn a_zero_that_cannot_be_told_from_the_end_of_its_box_is_doubted() {
    let equation = "sin(x) + cos(x)^2 + sin(x)^2 - 1 - sin(1)";
    assert_eq!(
        counts(&format!("x in [0.999, 1]; {equation}"), 40),
        [Count::Between { least: 0, most: Some(1) }]
    );
}

#[test]
fn a_reduction_follows_its_curve() {
    // The curve is y = exp(x^2) and z = x^2 y, and leaves the region that is given.
    let equations = "x in [0, 1]; y in [0, 1]; z in [0, 1]; log(y) - x^2; z/y - x^2; x*(z + y - 1)";
    let (region, watch) =
        ([Iv::around(0.0, 0.01), Iv::around(1.0, 1e-9), Iv::around(0.0, 1e-9)], Watch::default());
    let reduction = Reduction::new(system(equations), &region, 1000, &watch).ok().unwrap();
    let side = reduction.side();
    let at_end = reduction.locate(&Precise::from_float(&side.hi, BITS), BITS);
    let square = long(&side.hi).square();
    for (found, exact) in at_end[1..].iter().zip([square.clone().exp(), square.clone().exp() * square]) {
        assert!(*found.lo() <= exact && exact <= *found.hi() && found.width() < 1e-30);
    }
    assert_eq!([&side.lo, &side.hi].map(|s| reduction.is_positive_at(s)), [Some(false), Some(true)]);
    assert_eq!((reduction.is_positive_at(&Float::new(1)), reduction.order), (None, 3));
}

#[test]
fn a_model_stands_for_the_last_equation_on_the_curve() {
    let watch = Watch::default();
    let g = |x: &Float| {
        let y = long(x).square().exp();
        [y.clone() * x - x, y * (long(x).square() * 2u8 + 1u8) - 1u8]
    };
    for (equations, region) in [
        ("x in [0, 1]; x*exp(x^2) - x", &[Iv::around(0.0, 0.1)][..]),
        ("x in [0, 1]; y in [0, 1]; log(y) - x^2; x*y - x", &[Iv::around(0.0, 0.1), Iv::around(1.0, 0.02)]),
    ] {
        let reduction = Reduction::new(system(equations), region, 1000, &watch).ok().unwrap();
        for cell in [Iv::around(0.0, 0.1), Iv::known(0.01, 0.02), Iv::around(1e-30, 1e-31)].map(Cell::of) {
            assert_stands_for(&reduction.model(&cell, &mut 0).ok().unwrap(), &cell, g);
        }
    }
}

#[test]
fn there_is_no_reduction_where_the_curve_folds_or_has_a_kink() {
    let watch = Watch::default();
    let reduces = |equations: &str| {
        let system = system(&format!("x in [0, 1]; y in [0, 1]; {equations}"));
        Reduction::new(system, &[Iv::around(0.0, 1e-3); 2], 1000, &watch).is_ok()
    };
    assert!(reduces("y - x^2; y"));
    assert!(!reduces("y - x^2; x - abs(x)/2 + y"));
    assert!(!reduces("y^2 - x^2; x*y"));
    // Far from the box the curve has no point at all.
    assert!(!reduces("exp(y) + x^2 + 1; x^2 + y^2"));
}

#[test]
fn an_exact_root_must_be_in_the_cell_and_on_the_curve() {
    let watch = Watch::default();
    let system = system("x in [0, 1]; y in [0, 1]; y*(y - 1) - x^2; x^2");
    let reduction = Reduction::new(system, &[Iv::around(0.0, 1e-3); 2], 1000, &watch).ok().unwrap();
    let vanishes =
        |order, y: i32, cell: Iv| reduction.vanishes_to(order, &[0, y].map(Exact::rational), &Cell::of(cell));
    assert_eq!([2, 3].map(|order| vanishes(order, 0, Iv::around(0.0, 1e-4))), [Some(true), Some(false)]);
    assert_eq!([vanishes(2, 1, Iv::around(0.0, 1e-4)), vanishes(2, 0, Iv::known(1e-5, 1e-4))], [None, None]);
}

#[test]
fn a_witness_needs_every_equation_and_continuity() {
    let (region, watch) = ([Iv::around(0.0, 1e-3); 2], Watch::default());
    let pair = |equations: &str| system(&format!("x in [0, 1]; y in [0, 1]; {equations}"));
    let passes = |equations: &str| changes_signs(&pair(equations), &region, 1000, &watch);
    assert!(passes("-y^3; x^3 + y^4"));
    for equations in
        ["x^3; y^2 + 1e-9", "x^3; 1/y", "x^3; if(y < 0, -1, 1)", "x + 2*y; x + 2*y + 1e-5", "x^3; y - 1"]
    {
        assert!(!passes(equations), "{equations}");
    }
    let is_exact =
        |equations: &str| exact_root(&pair(equations), &Precise::all_from(&region, BITS)).is_some();
    assert!(is_exact("x^2; sin(y)") && !is_exact("x^2; sin(y) - 1e-99"));
}

#[test]
fn elimination_solves_a_system_or_finds_it_singular() {
    let matrix = [[2, 1, 1], [4, 3, 3], [8, 7, 9]].map(|row| row.map(Exact::rational).to_vec());
    let solution = Elimination::new(matrix.to_vec()).solve([7, 19, 49].map(Exact::rational).to_vec());
    assert_eq!(solution, [1, 2, 3].map(Exact::rational));
    let is_regular = |last: Iv| {
        let rows = [[Iv::ONE, Iv::point(2.0)], [Iv::point(3.0), last]];
        Elimination::new(rows.map(|row| Precise::all_from(&row, BITS)).to_vec()).is_regular()
    };
    assert!(is_regular(Iv::known(6.1, 7.0)) && !is_regular(Iv::known(5.9, 7.0)));
}
