//! An exact value that is known is the true one.

use proptest::prelude::*;
use proptest::sample::select;
use rug::float::Constant as Named;
use rug::{Float, Rational};

use crate::arith::{Constant, Exact, Function, Iv, Number};
use crate::testing::{FUNCTIONS, assert_holds, for_all, function_value, power_value, real};

/// Small fractions, multiples of pi, and sums of the two.
fn exact() -> BoxedStrategy<Exact> {
    let part = || {
        let fraction = (-27..=27, select(&[1, 1, 2, 3, 4, 6, 8, 9][..])).prop_map(Rational::from);
        prop_oneof![2 => Just(Rational::new()), 1 => Just(Rational::from(1)), 3 => fraction]
    };
    (part(), part()).prop_map(|(plain, of_pi)| Exact::Known(plain, of_pi)).boxed()
}

fn value(x: &Exact) -> Option<Float> {
    let Exact::Known(plain, of_pi) = x else { return None };
    Some(Float::with_val(320, Named::Pi) * of_pi + plain)
}

#[track_caller]
fn assert_agrees(found: &Exact, expected: Option<Float>) {
    if let Some((found, expected)) = value(found).zip(expected) {
        assert!((found.clone() - &expected).abs() <= 1e-80 * (found.abs() + 1u32), "{expected}");
    }
}

#[test]
fn exact_operations_are_right_or_unknown() {
    for_all(4000, (exact(), exact()), |(a, b)| {
        let (x, y) = (value(&a).unwrap(), value(&b).unwrap());
        assert_holds(a.to_iv(), &x);
        assert_agrees(&a.minus(&b), Some(x.clone() - &y));
        assert_agrees(&a.times(&b), Some(x.clone() * &y));
        assert_agrees(&a.over(&b), (y != 0).then(|| x.clone() / &y));
        assert_agrees(&a.pow(&b), power_value(&x, &y));
        FUNCTIONS
            .into_iter()
            .for_each(|function| assert_agrees(&a.apply(function), function_value(function, &x)));
    });
}

#[test]
fn exact_values_are_known_where_they_are_simple() {
    let (pi, number) = (Exact::of(&Constant::Pi), |n: i32, d: i32| Exact::rational((n, d)));
    assert_eq!(pi.times(&number(-7, 6)).apply(Function::Sin), number(1, 2));
    assert_eq!(pi.times(&number(3, 4)).apply(Function::Tan), number(-1, 1));
    assert_eq!(pi.over(&pi.plus(&pi)), number(1, 2));
    assert_eq!(number(8, 27).pow(&number(-2, 3)), number(9, 4));
    assert!(Exact::Unknown.times(&number(0, 1)).is_zero());
    // The double nearest this is 1, where the logarithm is exact.
    assert_eq!(value(&number(1, 1).plus(&number(1, 3).powi(60)).apply(Function::Log)), None);
    assert_eq!(number(3, 2).powi(1_000_000), Exact::Unknown);
    assert_eq!([Iv::ONE, Iv::UNIT].map(Exact::member_of), [number(1, 1), Exact::Unknown]);
}

#[test]
fn only_equal_formulas_cancel() {
    let [one, two] = [1, 2].map(Exact::rational);
    let (sine, cosine) = (one.apply(Function::Sin), one.apply(Function::Cos));
    assert!(sine.times(&one).minus(&sine).is_zero() && sine.negated().plus(&sine.over(&one)).is_zero());
    assert!(Exact::of(&Constant::E).minus(&one.apply(Function::Exp)).is_zero());
    let unknown = Exact::Unknown.apply(Function::Sin);
    let different = [
        sine.clone(),
        sine.negated(),
        cosine.clone(),
        two.apply(Function::Sin),
        sine.plus(&cosine),
        sine.times(&cosine),
        sine.over(&cosine),
        sine.pow(&cosine),
        sine.times(&two),
        sine.over(&two),
        sine.plus(&two),
    ];
    for (i, a) in different.iter().enumerate() {
        assert!(different[..i].iter().all(|b| !a.minus(b).is_zero()), "{a:?}");
    }
    assert!(!unknown.minus(&unknown).is_zero() && !sine.plus(&sine).is_zero());
}

#[test]
fn the_simplest_fraction_of_a_range_is_found() {
    for (lo, hi, fraction) in
        [(-1.0, 2.0, (0, 1)), (0.3, 0.4, (1, 3)), (-3.15, -3.13, (-22, 7)), (2.5, f64::INFINITY, (3, 1))]
    {
        assert_eq!(Exact::simplest_in(Iv::new(lo, hi)), Exact::rational(fraction));
    }
    assert_eq!(value(&Exact::simplest_in(Iv::point(0.1))), Some(real(0.1)));
    assert_eq!(Exact::simplest_in(Iv::new(5e-324, 1e-320)), Exact::Unknown);
}
