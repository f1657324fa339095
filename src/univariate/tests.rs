//! Polynomials that are built from their roots.

use ndarray::arr1;
use proptest::collection::vec;
use proptest::prelude::*;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::descartes::{has_no_root_from, without_root_free_end};
use super::terms::Terms;
use super::{Allowance, expand, sums, zeros_outside};
use crate::arith::Iv;
use crate::isolate::{Cell, Source};
use crate::spot::Count;
use crate::testing::{
    Known, assert_claims_hold, assert_holds, for_all, integers, long, long_integer, multiplied, problem,
    summary, value_and_slope,
};
use crate::watch::{Pacer, Watch};
use crate::{Expr, Problem, Solver};

fn text(p: &[Integer]) -> String {
    p.iter().enumerate().map(|(k, c)| format!("({c})*x^{k}")).collect::<Vec<_>>().join(" + ")
}

fn with_roots(roots: &[Rational]) -> Vec<Integer> {
    roots
        .iter()
        .fold(integers(&[1]), |p, root| multiplied(&p, &[-root.numer().clone(), root.denom().clone()]))
}

#[test]
fn sums_of_integers_are_exact_but_for_their_last_digits() {
    let equal = (long_integer(130), 1..150usize).prop_map(|(c, n)| vec![c; n]);
    for_all(150, (prop_oneof![vec(long_integer(130), 1..150), equal], 1..80usize), |(terms, length)| {
        let bits = terms.iter().map(Integer::significant_bits).max().unwrap();
        for (j, sum) in sums::of_integers(&terms, bits, length, &Pacer::new(None)).unwrap().iter().enumerate()
        {
            let exact: Integer =
                terms.iter().enumerate().map(|(i, b)| Integer::from(i).binomial(j as u32) * b).sum();
            assert_holds(sum.in_unit(0), &exact);
            assert!(sum.in_unit(0).width() <= 1e-14 * sum.in_unit(0).mag() || exact == 0);
        }
    });
}

#[test]
fn a_value_is_enclosed_as_narrowly_as_is_asked() {
    for_all(500, (vec(1..200i32, 1..40), 0.01..30.0, -200..0i64), |(roots, x, log2_error)| {
        let p = with_roots(&roots.into_iter().map(|k| Rational::from((k, 7))).collect::<Vec<_>>());
        let (watch, x) = (Watch::default(), Float::with_val(53, x));
        let found = Terms::new(&p, false, false, &watch).unwrap().value(&x, log2_error).unwrap();
        let [exact, _] = value_and_slope(&p, &x);
        assert!(
            *found.lo() <= exact && exact <= *found.hi() && found.width() <= long(4) << log2_error as i32
        );
    });
}

#[test]
fn no_octave_with_a_root_is_left_out() {
    // One term against all the others has exactly one positive root, which is as far out as any.
    let sizes = prop_oneof![vec(long_integer(6), 2..9), vec(long_integer(60), 2..9)];
    for_all(3000, (sizes, any::<bool>()), |(sizes, is_first)| {
        let mut p: Vec<Integer> = sizes.into_iter().map(Integer::abs).collect();
        let (watch, at) = (Watch::default(), if is_first { 0 } else { p.len() - 1 });
        p[at] *= -1;
        let cells = Terms::new(&p, false, false, &watch).unwrap().octaves(Iv::NON_NEGATIVE);
        let value = |x: &Float| value_and_slope(&p, x)[0].clone();
        assert!(cells.iter().any(|cell| value(&cell.lo) * value(&cell.hi) <= 0));
    });
}

#[test]
fn a_term_dominates_only_if_it_outweighs_all_others_together() {
    let watch = Watch::default();
    let is_dominated =
        |p: &[i64]| Terms::new(&integers(p), false, false, &watch).unwrap().is_dominated(Iv::point(-0.01));
    assert!(is_dominated(&[64, -31, -15]));
    assert!(!is_dominated(&[64, -63, -31, -15]) && !is_dominated(&[64, -31, -31, -31]));
}

#[test]
fn descartes_rule_ends_no_search_before_the_last_root() {
    for_all(
        500,
        (vec(-40..40i32, 1..7), 1..44i32, prop::sample::select(&[-64, 64][..])),
        |(roots, start, scale)| {
            let roots: Vec<i32> = roots.into_iter().map(|k| k - i32::from(k == 0)).collect();
            let last = Rational::from((*roots.iter().max().unwrap(), 4));
            let p = with_roots(&roots.into_iter().map(|k| Rational::from((k, 4))).collect::<Vec<_>>());
            let (p, watch, start) =
                (multiplied(&p, &integers(&[scale])), Watch::default(), f64::from(start) / 4.0);
            // With all roots real, the rule is exact.
            assert_eq!(has_no_root_from(&p, &Cell::of(Iv::known(start, 99.0)), &watch), Some(last < start));
            let cells = without_root_free_end(&p, (-2..6).map(Cell::octave).collect(), &watch);
            assert!(last <= 0 || cells.iter().any(|cell| cell.lo <= last && last <= cell.hi));
        },
    );
}

#[test]
fn an_equation_is_multiplied_out_only_if_it_is_a_polynomial() {
    let expanded = |equation: &str| {
        expand(problem(&format!("x in [-1, 1]; {equation}")).system(), Allowance::Any, &Watch::default())
    };
    assert_eq!(expanded("(x/2 - 1/3)^2*x - -x^4/(-0.1) + 2^-2"), Some(integers(&[9, 4, -12, 9, -360])));
    assert_eq!(expanded("x^3 + x^7*(x - x + 2)"), Some(integers(&[0, 0, 0, 1, 0, 0, 0, 2])));
    for equation in ["x^2/x - 1", "x^-1 - 2", "x/(x + 1) - 2", "x - pi", "x + 1/(x - x)", "x^2 - sqrt(x)"] {
        assert_eq!(expanded(equation), None, "{equation}");
    }
}

/// (x - r)^k - moved, and its real roots.
fn power(r: &Rational, k: u32, moved: &Rational) -> (Vec<Integer>, Vec<Known>) {
    let mut p = multiplied(&with_roots(&vec![r.clone(); k as usize]), &[moved.denom().clone()]);
    p[0] -= r.denom().clone().pow(k) * moved.numer();
    let distance = long(moved).root(k);
    let roots = match (moved.cmp0() as i8, k % 2) {
        (0, _) => vec![(vec![long(r)], k)],
        (_, 1) => vec![(vec![distance + r], 1)],
        (1, _) => vec![(vec![long(r) - &distance], 1), (vec![distance + r], 1)],
        _ => Vec::new(),
    };
    (p, roots)
}

#[test]
fn planted_multiple_roots_and_the_same_moved_are_all_counted() {
    let seeds = prop::collection::btree_map(-30..30i32, 1..6u32, 1..4);
    let inputs = (seeds, prop_oneof![Just(0), -400..400i32], any::<bool>(), any::<bool>(), 0..60u64);
    for_all(100, inputs, |(seeds, scale, is_even, has_digits, most_boxes)| {
        for moved in [0, 1, -1].map(|sign| Rational::from((sign, Integer::from(10).pow(40u32)))) {
            let (mut p, mut roots) = (integers(&[3, 0, 1]), Vec::new());
            for (&place, &k) in seeds.iter().filter(|seed| !is_even || *seed.0 >= 0) {
                let signs = if is_even && place > 0 { &[1i32, -1][..] } else { &[1] };
                for &sign in signs {
                    let (factor, own) =
                        power(&Rational::from((sign * place, 6)), k, &(moved.clone() * sign.pow(k)));
                    p = multiplied(&p, &factor);
                    roots.extend(own.into_iter().map(|(x, k)| (vec![x[0].clone() << scale], k)));
                }
            }
            let shift = |k: usize| if scale < 0 { k } else { p.len() - k } * scale.unsigned_abs() as usize;
            let scaled: Vec<Integer> = p.iter().enumerate().map(|(k, c)| c.clone() << shift(k)).collect();
            let text = format!("x in [-inf, inf]; {}", text(&scaled));
            let solver = if has_digits { Solver::new().digits(30) } else { Solver::new() };
            let solution = solver.solve(&problem(&text)).unwrap();
            assert_claims_hold(&solution, &roots, &text);
            let counted = |root: &crate::Root| root.at_least().unwrap_or(root.multiplicity().unwrap_or(1));
            assert_eq!(
                solution.roots().iter().map(counted).sum::<u32>(),
                roots.iter().map(|root| root.1).sum::<u32>()
            );
            for root in solution.roots().iter().filter(|_| has_digits) {
                assert_eq!(
                    root.precise().map_or(root.members().len(), |_| 1) as u32,
                    root.at_most().unwrap_or(1)
                );
            }
            assert_claims_hold(&solver.max_boxes(most_boxes).solve(&problem(&text)).unwrap(), &roots, &text);
        }
    });
}

#[test]
fn roots_that_share_a_box_count_only_where_they_are_wanted() {
    // The roots are 1/3 - 1e-30 and 1/3 + 1e-30.
    let pair = "9*x^2 - 6*x + 1 = 9e-60";
    for (statements, expected) in [
        (format!("x in [0, 1]; {pair}"), "2..2"),
        (format!("x in [1/3, 1]; {pair}"), "1..2"),
        (format!("x in [0, 1/3]; {pair}"), "1..2"),
        (format!("x in [0, 1]; 3*x < 1; {pair}"), "1..2"),
        (format!("x in [1/3 + 2e-30, 1]; {pair}"), ""),
        (format!("x in [1/3 + 1e-30, 1]; {pair}"), "0..2"),
        ("x in [1, 2]; x^2 - 2*x + 1".to_owned(), "unique^2"),
        ("x in [1, 2]; x > 1; x^2 - 2*x + 1".to_owned(), ""),
        ("x in [-2, 2]; x^3 = 2".to_owned(), "unique"),
        ("x in [0.5, 2]; x^4 - x^3".to_owned(), "unique"),
        ("x in [-inf, inf]; x^2 = 1e700".to_owned(), "1..1 1..1"),
        ("x in [-1, 1]; x^3 = 1e-700*x".to_owned(), "3..3"),
    ] {
        assert_eq!(summary(&crate::solve(&problem(&statements)).unwrap()), expected, "{statements}");
    }
}

#[test]
fn a_chebyshev_series_has_its_roots_on_the_whole_line() {
    // 8 (x + 3) (x - 1/2) (x - 5/2)^2
    let series = arr1(&[-103.0, 170.0, -27.0, -5.0, 1.0]);
    let equation = Expr::chebyshev_tensor(&series).unwrap();
    let problem = Problem::builder()
        .variable("x", f64::NEG_INFINITY, f64::INFINITY)
        .equation(equation)
        .build()
        .unwrap();
    let expected = with_roots(&[(-3, 1), (1, 2), (5, 2), (5, 2)].map(Rational::from));
    assert_eq!(expand(problem.system(), Allowance::Any, &Watch::default()), Some(expected));
    let solution = Solver::new().digits(40).solve(&problem).unwrap();
    assert_claims_hold(
        &solution,
        &[(-3.0, 1), (0.5, 1), (2.5, 2)].map(|(x, k)| (vec![long(x)], k)),
        "series",
    );
    assert_eq!(summary(&solution), "unique unique unique^2");

    let (system, watch) = (problem.system(), Watch::default());
    let series = system.equations[0].tensor(&system.graph).unwrap();
    for (range, root, order) in [(Iv::known(-9.0, -1.1), -3.0, 1), (Iv::known(1.1, 9.0), 2.5, 2)] {
        let [spot] = &zeros_outside(series, range, 64, &watch).unwrap().spots[..] else { panic!() };
        assert!(spot.meets(&[Iv::point(root)]) && spot.count == Count::One(Some(order)));
    }
}

#[test]
fn a_root_just_past_the_seam_of_a_series_is_given_once() {
    let problem = Problem::from_file("tests/data/past-the-seam.json").unwrap();
    assert_eq!(summary(&Solver::new().digits(30).solve(&problem).unwrap()), "unique unique unique");
}

#[test]
fn a_root_just_before_the_root_free_end_is_proved() {
    let p = with_roots(&[1.into(), 1.into(), 2 - Rational::from(10).pow(-500)]);
    assert_eq!(
        summary(&crate::solve(&problem(&format!("x in [0, 3]; {}", text(&p)))).unwrap()),
        "unique^2 unique"
    );
}
