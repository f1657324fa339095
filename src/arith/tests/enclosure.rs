//! One suite for both kinds of interval, `Iv` and `Precise`.

use proptest::prelude::*;
use rug::Float;
use rug::ops::Pow;

use crate::arith::{Enclosure, Function, Iv, Number, Precise};
use crate::testing::{
    around, assert_holds, double, for_all, for_applicable, function, function_value, moderate, power_value,
    real, to_odd, with_member,
};

/// So that tests can compare ends exactly.
trait Ends: Enclosure + std::fmt::Debug {
    fn holds(&self, value: &Float) -> bool;
}

impl Ends for Iv {
    fn holds(&self, value: &Float) -> bool {
        crate::testing::holds(*self, value)
    }
}

impl Ends for Precise {
    fn holds(&self, value: &Float) -> bool {
        self.lo() <= value && value <= self.hi()
    }
}

#[track_caller]
fn check(enclosure: &impl Ends, value: &Float) {
    assert!(enclosure.holds(value), "{enclosure:?} misses {value}");
}

/// Few enough bits that nearly every operation rounds.
fn precise() -> Precise {
    Precise::zero(60)
}

fn operations_enclose(zero: &impl Ends) {
    for_all(6000, (with_member(), with_member(), -9..12i32), |((a, x), (b, y), k)| {
        let (a, b, x, y) = (zero.lift(a), zero.lift(b), real(x), real(y));
        check(&a.plus(&b), &to_odd(&x + &y));
        check(&a.minus(&b), &to_odd(&x - &y));
        check(&a.times(&b), &to_odd(&x * &y));
        check(&a.negated(), &to_odd(-&x));
        check(&a.squared(), &to_odd(&x * &x));
        check(&a.least(&b), &x.clone().min(&y));
        check(&a.hull_with(&b), &x);
        check(&a.hull_with(&b), &y);
        if y != 0 {
            check(&a.over(&b), &to_odd(&x / &y));
            check(&b.recip(), &to_odd(y.recip_ref()));
        }
        if x != 0 || k >= 0 {
            check(&a.powi(k), &to_odd((&x).pow(k)));
        }
        if let Some(power) = power_value(&x, &y) {
            check(&a.pow(&b), &power);
        }
    });
}

fn functions_enclose(zero: &impl Ends) {
    let nearby = (moderate(), around()).prop_map(|(x, offsets)| (offsets.shifted_tightly(x), x));
    for_applicable(12_000, (function(), prop_oneof![with_member(), nearby]), |(function, (a, x))| {
        let a = zero.lift(a);
        let sign = a.apply(Function::Sign);
        assert!((x > 0.0 || sign.holds(&real(-1.0))) && (x < 0.0 || sign.holds(&real(1.0))));
        check(&a.apply(function), &function_value(function, &real(x))?);
        Some(())
    });
}

fn comparisons_are_certain(zero: &impl Ends) {
    for_all(3000, (with_member(), double()), |((a, member), other)| {
        let x = zero.lift(a);
        for bound in [member, other] {
            assert_eq!((x.above(bound), x.at_least(bound)), (a.lo() > bound, a.lo() >= bound));
            assert_eq!((x.below(bound), x.at_most(bound)), (a.hi() < bound, a.hi() <= bound));
        }
        assert_eq!((x.possibly_zero(), x.to_iv()), (a.contains(0.0), a));
    });
}

#[test]
fn interval_operations_enclose() {
    operations_enclose(&Iv::ZERO);
}

#[test]
fn interval_functions_enclose() {
    functions_enclose(&Iv::ZERO);
}

#[test]
fn interval_comparisons_are_certain() {
    comparisons_are_certain(&Iv::ZERO);
}

#[test]
fn precise_operations_enclose() {
    operations_enclose(&precise());
}

#[test]
fn precise_functions_enclose() {
    functions_enclose(&precise());
}

#[test]
fn precise_comparisons_are_certain() {
    comparisons_are_certain(&precise());
}

#[test]
fn precise_results_keep_nearly_all_their_bits() {
    for_applicable(1000, (function(), moderate(), 0.5..3.0), |(function, x, y)| {
        let (a, b) = (Precise::from_iv(Iv::point(x), 200), Precise::from_iv(Iv::point(y), 200));
        function_value(function, &real(x))?;
        for result in [a.apply(function), a.over(&b), a.times(&b).plus(&b), a.powi(7), b.pow(&a)] {
            assert!(result.width() <= result.mag() >> 190u32, "{result:?}");
        }
        Some(())
    });
}

#[test]
fn precise_conversions_round_outward() {
    for_all(2000, (double(), -2000..2000i32), |(x, exponent)| {
        let third = to_odd(&real(x) / 3u32);
        let a = Precise::from_float(&third, 100);
        check(&a, &third);
        check(&a, &a.mid());
        check(&a.with_bits(55), &third);
        check(&precise().hull_with(&a), &third);
        check(&precise().lift(Iv::ENTIRE).meet(&a).unwrap(), &third);
        check(&Precise::within(&third.clone().abs(), 60), &third);
        check(&a.shifted(exponent), &(third.clone() << exponent));
        assert_holds(a.to_iv(), &third);
        assert!(a.width() >= to_odd(a.hi() - a.lo()) && a.mag() >= third.abs());
    });
}

#[test]
fn precise_set_operations_agree_with_intervals() {
    for_all(2000, (with_member(), with_member()), |((a, _), (b, _))| {
        let (x, y) = (precise().lift(a), precise().lift(b));
        assert_eq!(x.meet(&y).map(|both| both.to_iv()), a.meet(b));
        assert_eq!((x.is_interior_to(&y), x.is_bounded()), (a.is_interior_to(b), a.is_bounded()));
    });
}

#[test]
fn a_shift_beyond_the_range_of_mpfr_claims_nothing_false() {
    let one = Precise::from_iv(Iv::ONE, 53);
    assert!(!one.shifted(i32::MIN).at_most(0.0) && !one.shifted(i32::MAX).is_bounded());
    assert_eq!(one.shifted(-3).to_iv(), Iv::point(0.125));
}
