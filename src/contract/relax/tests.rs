//! Every strip holds its term, and every rounding is counted.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rug::ops::Pow;
use rug::{Float, Rational};

use super::curve::Curve;
use super::strips::Strips;
use super::terms::{Term, Terms};
use crate::arith::{Function, Iv};
use crate::testing::{
    around, assert_holds, for_all, for_applicable, function, function_value, holds, moderate, power_value,
    problem, rational, real,
};

/// A side, and a member that is often an end, the middle, or halfway between them.
fn side() -> BoxedStrategy<(Iv, f64)> {
    let share = prop_oneof![0.0..1.0, select(&[0.0, 0.25, 0.5, 0.75, 1.0][..])];
    let with_member = |(x, offsets, share): (f64, Iv, f64)| {
        let side = offsets.shifted_tightly(x);
        (side, (side.lo() + share * side.width()).min(side.hi()))
    };
    (moderate(), around(), share).prop_map(with_member).boxed()
}

/// The strips of some terms, which follow the variables.
fn fitted(sides: &[(Iv, f64)], terms: Vec<Term>) -> Strips {
    let list = (0..sides.len()).map(Term::Variable).chain(terms).map(|term| (term, None)).collect();
    let (mut strips, region) = (Strips::default(), sides.iter().map(|side| side.0).collect::<Vec<_>>());
    strips.fit(
        &Terms { list, equations: Vec::new() },
        problem("x in [0, 1]; x").system().constants(),
        &region,
    );
    strips
}

/// The offsets and errors of terms with these values, checked against their strips.
#[track_caller]
fn offsets_and_errors(strips: &Strips, values: &[Float]) -> [Vec<Rational>; 2] {
    let offset = |(value, strip): (&Float, &super::strips::Strip)| {
        value.to_rational().unwrap() - rational(strip.centre)
    };
    let offsets: Vec<Rational> = values.iter().zip(&strips.strips).map(offset).collect();
    let error = |(k, strip): (usize, &super::strips::Strip)| {
        let linked: Rational = strips.links(k).iter().map(|&(a, slope)| rational(slope) * &offsets[a]).sum();
        let error = offsets[k].clone() - linked;
        assert_holds(Iv::within(strip.radius), &offsets[k]);
        assert_holds(Iv::within(strip.error_radius), &(error.clone() - rational(strip.error_centre)));
        error
    };
    let errors = strips.strips.iter().enumerate().map(error).collect();
    [offsets, errors]
}

#[test]
fn strips_hold_products_and_powers() {
    for_all(4000, (side(), side(), 3..9u32), |(x, y, k)| {
        let strips = fitted(&[x, y], vec![Term::Product(0, 1), Term::Square(0), Term::Power(0, 3, k)]);
        let (x, y) = (real(x.1), real(y.1));
        offsets_and_errors(&strips, &[x.clone(), y.clone(), x.clone() * y, x.clone().square(), x.pow(k)]);
    });
}

#[test]
fn strips_hold_sums_with_uncertain_factors() {
    for_all(2000, (side(), side(), side(), side()), |(x, y, constant, factor)| {
        let strips = fitted(&[x, y], vec![Term::Sum(constant.0, vec![(0, factor.0), (1, Iv::ONE)])]);
        offsets_and_errors(&strips, &[real(x.1), real(y.1), real(x.1) * factor.1 + y.1 + constant.1]);
    });
}

#[test]
fn strips_hold_curves() {
    let curve = prop_oneof![
        4 => function().prop_map(Curve::Function),
        1 => select(&[-3, -2, -1, 70][..]).prop_map(Curve::IntegerPower),
        1 => moderate().prop_map(|k| Curve::Power(Iv::point(k))),
    ];
    for_applicable(12_000, (side(), curve), |(x, curve)| {
        let value = match curve {
            Curve::Function(function) => function_value(function, &real(x.1))?,
            Curve::IntegerPower(k) => Some(real(x.1).pow(k)).filter(Float::is_finite)?,
            Curve::Power(k) => power_value(&real(x.1), &real(k.lo()))?,
        };
        offsets_and_errors(&fitted(&[x], vec![Term::Curve(curve, 0)]), &[real(x.1), value]);
        Some(())
    });
}

#[test]
fn no_line_is_drawn_across_a_pole_or_the_end_of_a_domain() {
    let curves = [
        Curve::Function(Function::Tan),
        Curve::Function(Function::Sqrt),
        Curve::IntegerPower(-1),
        Curve::Power(Iv::point(1.5)),
    ];
    assert!(curves.iter().all(|curve| curve.sampled(Iv::known(-1.0, 2.0), 0.5).is_none()));
}

#[test]
fn strips_are_of_second_order() {
    let x = (Iv::known(1.0, 1.001), 1.0);
    let exp = Term::Curve(Curve::Function(Function::Exp), 0);
    let strips = fitted(&[x, x], vec![Term::Product(0, 1), Term::Square(0), Term::Power(0, 3, 5), exp]);
    assert!(strips.strips[2..].iter().all(|strip| strip.error_radius < 1e-3 * strip.radius));
}

#[test]
fn carrying_down_counts_its_rounding() {
    for_all(3000, (side(), side(), moderate(), vec(moderate(), 2)), |(x, y, c, weights)| {
        let sum = Term::Sum(Iv::ZERO, vec![(0, Iv::point(c)), (2, Iv::ONE)]);
        let strips = fitted(&[x, y], vec![Term::Product(0, 1), sum]);
        let product = real(x.1) * y.1;
        let [offsets, errors] =
            offsets_and_errors(&strips, &[real(x.1), real(y.1), product.clone(), product + real(c) * x.1]);
        let mut carried = Vec::new();
        let rounding = strips.carry_down([(2, weights[0]), (3, weights[1])].into_iter(), &mut carried);
        let combine = |weights: &[f64], parts: &[Rational]| -> Rational {
            weights.iter().zip(parts).map(|(&weight, part)| rational(weight) * part).sum()
        };
        assert_holds(rounding, &(combine(&weights, &offsets[2..]) - combine(&carried, &errors)));
    });
}

#[test]
fn a_combination_of_errors_counts_its_rounding() {
    for_all(2000, vec((moderate(), moderate(), select(&[0.0, 0.0, 0.3][..])), 1..6), |terms| {
        let mut strips = fitted(&vec![(Iv::UNIT, 0.0); terms.len()], Vec::new());
        for (strip, &(_, centre, radius)) in strips.strips.iter_mut().zip(&terms) {
            (strip.error_centre, strip.error_radius) = (centre, radius);
        }
        let total = strips.errors(&terms.iter().map(|term| term.0).collect::<Vec<_>>(), 0..terms.len());
        let end = |sign: f64| -> Rational {
            terms
                .iter()
                .map(|&(w, centre, radius)| {
                    rational(w) * rational(centre) + rational(sign * w.abs()) * rational(radius)
                })
                .sum()
        };
        assert!(holds(total, &end(-1.0)) && holds(total, &end(1.0)));
    });
}
