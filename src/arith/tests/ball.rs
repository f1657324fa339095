use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rug::{Float, Rational};

use crate::arith::round::{UNIT, gamma};
use crate::arith::{Ball, Function, Iv, Number};
use crate::testing::{
    assert_bounds_closely, assert_holds, double, for_all, moderate, rational, real, with_member,
};

/// Enough for any sum of doubles.
const EXACT_BITS: u32 = 2200;

pub(super) fn edge(ball: Ball, side: f64) -> Float {
    Float::with_val(EXACT_BITS, ball.head) + ball.tail + side * ball.radius
}

/// A ball and a member on its edge. Most have no radius, which would hide the rounding errors.
pub(super) fn ball(heads: BoxedStrategy<f64>) -> BoxedStrategy<(Ball, Float)> {
    let tails = prop_oneof![1 => Just(0.0), 4 => -1.0..1.0];
    let radii = select(&[0.0, 0.0, 0.0, 0.0, 1e-31, 1e-17, 1e-3, 0.7, 3.0][..]);
    let make = |(head, tail, radius, side): (f64, f64, f64, f64)| {
        // The division fills the tail's low bits.
        let ball = Ball::new(head, head * tail * UNIT / 1.1, (head.abs() * radius).min(f64::MAX));
        (ball, edge(ball, side))
    };
    (heads, tails, radii, select(&[-1.0, 1.0][..])).prop_map(make).boxed()
}

#[track_caller]
pub(super) fn check<T: PartialOrd<Float> + PartialOrd<f64> + std::fmt::Debug>(ball: Ball, value: &T) {
    let is_inside = *value >= edge(ball, -1.0) && *value <= edge(ball, 1.0);
    assert!(is_inside || !ball.is_known(), "{ball:?} misses {value:?}");
    assert_holds(ball.to_iv(), value);
}

#[test]
fn ball_operations_enclose() {
    for heads in [double(), moderate()] {
        for_all(6000, (ball(heads.clone()), ball(heads)), |((a, x), (b, y))| {
            let (x, y) = (x.to_rational().unwrap(), y.to_rational().unwrap());
            check(a.plus(&b), &Rational::from(&x + &y));
            check(a.minus(&b), &Rational::from(&x - &y));
            check(a.times(&b), &Rational::from(&x * &y));
            check(a.least(&b), (&x).min(&y));
            if y != 0 {
                check(a.over(&b), &(x / y));
            }
        });
    }
}

#[test]
fn ball_offsets_enclose() {
    for_all(2000, (double(), with_member()), |(centre, (offsets, offset))| {
        check(Ball::offset(centre, offsets), &(rational(centre) + rational(offset)));
    });
}

/// The row may be shorter than the values.
fn dot<N: Number>(row: &[f64], values: &[N]) -> N {
    N::dots([row].into_iter(), values).remove(0)
}

#[test]
fn dot_products_enclose() {
    for numbers in [double(), moderate()] {
        for_all(600, (vec((numbers.clone(), ball(numbers)), 1..24), 0..3usize), |(terms, unused)| {
            let (row, values): (Vec<f64>, Vec<Ball>) = terms.iter().map(|(c, v)| (*c, v.0)).unzip();
            let row = &row[..row.len().saturating_sub(unused)];
            let sum = |value: &dyn Fn(usize) -> Rational| -> Rational {
                row.iter().enumerate().map(|(k, &c)| rational(c) * value(k)).sum()
            };
            let exact = sum(&|k| terms[k].1.1.to_rational().unwrap());
            check(dot(row, &values), &exact);
            check(Ball::dot(row, &values), &exact);
            assert_holds(dot(row, &values.iter().map(|value| value.to_iv()).collect::<Vec<_>>()), &exact);
            let heads: Vec<Iv> = values.iter().map(|value| Iv::point(value.head)).collect();
            assert_holds(dot(row, &heads), &sum(&|k| rational(values[k].head)));
        });
    }
}

#[test]
fn a_dot_product_whose_partial_sums_overflow_claims_nothing() {
    // The first and the fifth term share a lane.
    let row = [1e308, -0.7e308, -0.7e308, -0.7e308, 1e308];
    let exact: Rational = row.iter().map(|&c| rational(c)).sum();
    assert_holds(dot(&row, &[Iv::ONE; 5]), &exact);
    check(dot(&row, &[Ball::new(1.0, 0.0, 1e-30); 5]), &exact);
}

#[test]
fn dot_product_radii_follow_their_derivations() {
    let (row, rounding) = ([3.0; 40], real(gamma(44)));
    let radius = dot(&row, &[Ball::new(1.0, 1e-16, 0.0); 40]).radius;
    assert_bounds_closely(radius, &((rounding.clone() + 1e-16) * rounding * 120));
    let cancelling: Vec<Iv> = (0..40).map(|k| Iv::point(if k < 20 { 1.0 } else { -1.0 })).collect();
    assert_bounds_closely(dot(&row, &cancelling).mag(), &(real(gamma(40)) * 120));
}

#[test]
fn ball_product_radius_follows_its_derivation() {
    // The heads' product is exact, and the tails are large enough for theirs to show.
    let (s, t) = (3e-17, 5e-17);
    let radius = Ball::new(1.0, s, 0.0).times(&Ball::new(1.0, t, 0.0)).radius;
    assert_bounds_closely(radius, &(real(UNIT) * (t + 2.0 * (s + t)) + s * t));
}

#[test]
fn balls_keep_thirty_digits() {
    for_all(1000, (0.5..4.0, 0.5..4.0, -1.0..1.0), |(x, y, tail): (f64, f64, f64)| {
        let (a, b) = (Ball::new(x, tail * UNIT / 2.0, 0.0), Ball::exact(y));
        assert!(dot(&[x, y, x, y, x], &[a, b, b, a, a]).radius <= 1e-29 * (x + y) * (x + y));
        for result in [a.plus(&b), a.times(&a), a.over(&b), b.over(&a), a.apply(Function::Sqrt)] {
            assert!(result.radius <= 1e-30 * result.head, "{result:?}");
        }
    });
}

#[test]
fn only_computations_that_never_round_are_exact() {
    let [zero, two, three] = [0.0, 2.0, 3.0].map(Ball::exact);
    assert!(three.squared().apply(Function::Sqrt).over(&two).minus(&Ball::exact(1.5)).is_zero());
    assert!(zero.apply(Function::Sin).is_zero() && zero.times(&two.over(&three)).is_zero());
    assert!(!two.over(&three).is_exact() && !two.apply(Function::Sqrt).is_exact());
    assert!(!Ball::exact(1e-200).squared().is_exact() && !Ball::exact(1e200).squared().is_exact());
    assert!(!zero.times(&Ball::new(1.0, 0.0, f64::INFINITY)).is_known() && !zero.over(&zero).is_known());
}
