//! Series that are cut short still hold the value, and the functions that jump are exact.

use super::*;
use crate::arith::Real;
use crate::testing::{assert_holds, for_all, real, with_member};

fn at(x: f64) -> Precise {
    Precise::from_iv(Iv::point(x), 200)
}

#[track_caller]
fn assert_holds_when_cut(value: impl Fn(u32) -> Precise) {
    let sharp = value(200);
    assert!(sharp.width() < sharp.mag() >> 150u32);
    for bits in [0, 3, 10, 30] {
        assert!(value(bits).meet(&sharp).is_some(), "{bits} bits");
    }
}

#[test]
fn the_rest_of_each_series_is_counted() {
    for order in 0..4 {
        for x in [0.3, 1.0, 9.5, 300.0] {
            assert_holds_when_cut(|bits| Polygamma(order).falling_at(&at(x), bits));
        }
        for a in [0.5, -0.5] {
            for m in [0.25, -0.25, 0.01] {
                assert_holds_when_cut(|bits| by_series(&at(m), a, order.into(), bits));
            }
            for m in [0.3, 0.999, -50.0] {
                assert_holds_when_cut(|bits| by_mean(&at(m), a, order, bits));
            }
        }
    }
}

#[test]
fn a_step_holds_its_values_and_tells_of_its_jumps() {
    for_all(2000, with_member(), |(range, x)| {
        for function in [Function::Signum, Function::Side, Function::Floor, Function::Ceil] {
            let exact = function.rational(&Rational::from_f64(x).unwrap()).unwrap().to_f64();
            let (values, precise) = (range.apply(function), at(0.0).lift(range));
            assert_holds(values, &real(exact));
            assert_eq!(precise.apply(function).to_iv(), values);
            assert!(function.preimage(range, Iv::point(exact)).is_some_and(|kept| kept.contains(x)));
            for hazards in [function.hazards(&range, &values), function.hazards(&precise, &precise)] {
                assert!(values.width() == 0.0 || !hazards.is_lipschitz());
            }
        }
    });
}

#[test]
fn poles_and_ends_of_domains_are_hazards() {
    let hazards = |function: Function, x: &Precise| function.hazards(x, x);
    let just_below = |x: f64| at(x).minus(&at(1e-40));
    for function in [Function::Gamma, Function::Lgamma, Function::Polygamma(1)] {
        assert!(hazards(function, &at(-3.0)).has(Hazards::NOWHERE));
        assert_eq!(hazards(function, &just_below(-3.0)), Hazards::NONE);
        assert_eq!(hazards(function, &just_below(-3.0).hull_with(&at(-4.5))), Hazards::POLE);
        assert_eq!(hazards(function, &at(0.0).hull_with(&at(7.0))), Hazards::POLE);
    }
    let branch_point = at(-1.0).apply(Function::Exp).negated();
    assert!(branch_point.above(Function::LambertUpper.domain().closure().lo()));
    for function in [Function::LambertUpper, Function::LambertLower] {
        assert!(hazards(function, &branch_point).has(Hazards::RIM));
        assert!(hazards(function, &branch_point.minus(&at(1e-40))).has(Hazards::NOWHERE));
        assert!(branch_point.apply(function).to_iv().contains(-1.0));
    }
    assert!(hazards(Function::LambertLower, &at(0.0)).has(Hazards::NOWHERE));
    assert!(hazards(Function::EllipK(0), &at(1.0)).has(Hazards::NOWHERE));
    assert_eq!(
        (hazards(Function::EllipE(0), &at(1.0)), at(1.0).apply(Function::EllipE(0))),
        (Hazards::RIM, at(1.0))
    );
}

#[test]
fn gamma_reaches_its_least_size_between_the_ends() {
    for (range, x) in
        [(Iv::known(1.0, 2.0), 1.4616), (Iv::known(-0.9, -0.1), -0.5041), (Iv::known(-3.0, -2.0), -2.6107)]
    {
        for function in [Function::Gamma, Function::Lgamma] {
            assert!(range.apply(function).contains(function.nearest(x)), "{function:?} at {x}");
        }
    }
}

#[test]
fn a_power_of_two_may_leave_the_doubles() {
    for exponent in [-5000, -2070, -1010, 0, 1010, 2070, 5000] {
        for x in [5e-324, 1.5, -f64::MAX] {
            assert_holds(Iv::point(x).times_two_to(exponent), &(real(x) << exponent));
        }
    }
}
