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
        assert_keeps(function.preimage(a.0, result(&value, widening)), a);
        Some(())
    });
}

#[test]
fn preimages_of_points_are_narrow() {
    let is_narrow = |kept: Option<Iv>| kept.unwrap().width() < 1e-13;
    for function in FUNCTIONS {
        let x = if function == Function::Acosh { 1.2 } else { 0.7 };
        let value = tightest(&function_value(function, &real(x)).unwrap());
        assert!(is_narrow(function.preimage(Iv::known(-0.5, 1.5), value)), "{function:?}");
    }
    let (wide, two, eight) = (Iv::known(0.5, 99.0), Iv::point(2.0), Iv::point(8.0));
    (-7..8).filter(|&k| k != 0).for_each(|k| assert!(is_narrow(preimage::integer_power(wide, k, two))));
    for narrow in [preimage::factor, preimage::base, preimage::exponent] {
        assert!(is_narrow(narrow(wide, two, eight)));
    }
    assert_eq!(preimage::least(wide, eight, two), Some(two));
    assert_eq!(preimage::factor(Iv::within(0.5), Iv::UNIT, two), None);
}

/// Here the result is a double and the solution is not: it lies where the excess changes sign.
#[test]
fn preimages_keep_solutions_between_doubles() {
    let brackets = |kept: Option<Iv>, result: f64, value: &dyn Fn(&Float) -> Float| {
        let [a, b] = [Iv::lo, Iv::hi].map(|end| value(&real(end(kept.unwrap()))) - result);
        assert!(a * b <= 0, "{kept:?}");
    };
    for_all(2000, (function(), 0.2..0.9, -7..8i32), |(function, x, k): (_, f64, _)| {
        let x = if function == Function::Acosh { x + 1.0 } else { x };
        let (side, result) = (Iv::around(x, 0.01), function.nearest(x));
        let kept = function.preimage(side, Iv::point(result));
        brackets(kept, result, &|x| function_value(function, x).unwrap());
        let result = x.powi(k);
        brackets(preimage::integer_power(side, k, Iv::point(result)), result, &|x| to_odd(x.pow(k)));
    });
}

#[test]
fn periodic_preimages_keep_everything_where_branches_cannot_be_counted() {
    let far = Iv::known(2e15, 2e15 + 100.0);
    for result in [-1.0, 0.0, 1.0] {
        assert_eq!(Function::Cos.preimage(far, Iv::point(result)), Some(far));
    }
}
