use proptest::prelude::*;
use rug::Float;
use rug::ops::Pow;

use crate::arith::{Enclosure, Function, Iv, Precise, preimage};
use crate::testing::{
    FUNCTIONS, around, for_all, for_applicable, function, function_value, moderate, power_value, real,
    to_odd, with_member,
};

fn tightest(value: &Float) -> Iv {
    Precise::from_float(value, 53).to_iv()
}

/// Mostly the tightest interval around `value`, which leaves the least room for a slip.
fn result(value: &Float, widening: Option<Iv>) -> Iv {
    widening.map_or(tightest(value), |other| other.hull(tightest(value)))
}

fn widening() -> impl Strategy<Value = Option<Iv>> {
    proptest::option::weighted(0.3, with_member().prop_map(|(x, _)| x))
}

fn argument() -> impl Strategy<Value = (Iv, f64)> {
    let nearby = (moderate(), -9..9i32, around()).prop_map(|(x, turns, offsets)| {
        let x = x + f64::from(turns.max(0) * turns);
        (offsets.shifted_tightly(x), x)
    });
    prop_oneof![with_member(), nearby]
}

#[track_caller]
fn assert_keeps(kept: Option<Iv>, (before, member): (Iv, f64)) {
    assert!(
        kept.is_some_and(|kept| kept.contains(member) && kept.is_subset_of(before)),
        "{kept:?} from {before:?}"
    );
}

#[test]
fn preimages_of_operations_keep_every_solution() {
    for_all(8000, (argument(), argument(), -8..9i32, widening()), |(a, b, k, widening)| {
        let (x, y) = (real(a.1), real(b.1));
        let result = |value: &Float| result(value, widening);
        assert_keeps(preimage::factor(a.0, b.0, result(&to_odd(&x * &y))), a);
        assert_keeps(preimage::square(a.0, result(&to_odd(&x * &x))), a);
        assert_keeps(preimage::least(a.0, b.0, result(&x.clone().min(&y))), a);
        if x != 0 || k >= 0 {
            assert_keeps(preimage::integer_power(a.0, k, result(&to_odd((&x).pow(k)))), a);
        }
        if let Some(power) = power_value(&x, &y) {
            assert_keeps(preimage::base(a.0, b.0, result(&power)), a);
            assert_keeps(preimage::exponent(b.0, a.0, result(&power)), b);
        }
    });
}

#[test]
fn preimages_of_functions_keep_every_solution() {
    for_applicable(16_000, (function(), argument(), widening()), |(function, a, widening)| {
        let value = function_value(function, &real(a.1))?;
        assert_keeps(preimage::unary(function, a.0, result(&value, widening)), a);
        Some(())
    });
}

#[test]
fn preimages_of_points_are_narrow() {
    let is_narrow = |kept: Option<Iv>| kept.unwrap().width() < 1e-13;
    for function in FUNCTIONS {
        let x = if function == Function::Acosh { 1.2 } else { 0.7 };
        let value = tightest(&function_value(function, &real(x)).unwrap());
        assert!(is_narrow(preimage::unary(function, Iv::known(-0.5, 1.5), value)), "{function:?}");
    }
    let (wide, two, eight) = (Iv::known(0.5, 99.0), Iv::point(2.0), Iv::point(8.0));
    (-7..8).filter(|&k| k != 0).for_each(|k| assert!(is_narrow(preimage::integer_power(wide, k, two))));
    for narrow in [preimage::factor, preimage::base, preimage::exponent] {
        assert!(is_narrow(narrow(wide, two, eight)));
    }
    assert_eq!(preimage::least(wide, eight, two), Some(two));
    assert_eq!(preimage::factor(Iv::within(0.5), Iv::UNIT, two), None);
}
