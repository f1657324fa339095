use std::f64::consts::{FRAC_PI_2, PI};

use proptest::prelude::*;
use proptest::sample::select;
use rug::Float;

use super::ball::{ball, check, edge};
use crate::arith::ball::series::Expansion;
use crate::arith::ball::tables::{EXP_STEP, EXPONENTIALS, LN_2, LN_10, SINE_STEP, SINES};
use crate::arith::round::{UNIT, power_of_two};
use crate::arith::{Ball, Function, Number};
use crate::testing::{
    FUNCTIONS, assert_bounds_closely, double, for_all, for_applicable, function, function_value, moderate,
    power_value, real,
};

/// A ball such as that of tanh(400) is narrower than the oracle's last bit.
#[track_caller]
fn check_rounded(ball: Ball, value: &Float) {
    let last_bit = value.to_f64().abs() * power_of_two(-318);
    check(Ball { radius: ball.radius + last_bit, ..ball }, value);
}

#[test]
fn ball_functions_enclose() {
    for_applicable(5000, (function(), ball(double()), ball(moderate())), |(function, (a, x), (b, y))| {
        if let Some(power) = power_value(&y, &x).filter(|_| function == Function::Exp) {
            check_rounded(b.pow(&a), &power);
        }
        check_rounded(a.apply(function), &function_value(function, &x)?);
        Some(())
    });
}

#[test]
fn ball_functions_enclose_where_the_series_serve() {
    let sizes = select(&[1e-9, 0.01, 1.0, 1.0, 1.0, 10.0, 200.0, 1e6, 1e12, 1e18][..]);
    let heads = (moderate(), sizes).prop_map(|(x, size)| x * size).boxed();
    for_applicable(20000, (function(), ball(heads)), |(function, (a, x))| {
        check_rounded(a.apply(function), &function_value(function, &x)?);
        Some(())
    });
}

#[test]
fn ball_functions_enclose_at_the_ends_of_their_branches() {
    for x in [1.0, 1f64.next_down(), 1f64.next_up(), FRAC_PI_2, PI, 700.0, 708.0, 745.0, 1e16, 1e17, 1e300] {
        for (x, tail) in [(x, 0.0), (x, -1e-20), (-x, 0.0), (-x, 1e-20)] {
            let a = Ball::new(x, tail, 0.0);
            for function in FUNCTIONS {
                function_value(function, &edge(a, 0.0))
                    .inspect(|value| check_rounded(a.apply(function), value));
            }
        }
    }
}

/// The head is a whole number of steps, and more of them than an integer holds.
#[test]
fn a_huge_argument_keeps_its_phase() {
    for exponent in [50, 64, 70] {
        let steps = power_of_two(exponent);
        let a = Ball::new(steps * SINE_STEP.head, steps * SINE_STEP.tail, 0.0);
        check_rounded(a.apply(Function::Sin), &function_value(Function::Sin, &edge(a, 0.0)).unwrap());
    }
}

#[test]
fn ball_functions_keep_twenty_digits() {
    for_applicable(5000, (function(), -4.0..4.0, -1.0..1.0), |(function, x, tail): (_, f64, f64)| {
        let a = Ball::new(x, x * tail * UNIT / 2.0, 0.0);
        let value = function_value(function, &edge(a, 0.0))?.to_f64();
        let slope = function.derivative(&x, &value);
        assert!(a.apply(function).radius <= power_of_two(-68) * (value.abs() + slope.abs() + 1.0));
        Some(())
    });
    assert!(Ball::exact(-1e4).apply(Function::Tanh).radius <= 1e-30);
}

#[test]
fn ball_functions_keep_fifteen_digits_of_tiny_and_huge_values() {
    use Function::{Asinh, Atan, Atanh, Cbrt, Exp, Log, Sin, Sinh, Tanh};
    let cases = [(Sinh, 1e-40), (Tanh, 1e-40), (Asinh, 1e-40), (Atanh, 1e-40), (Sin, 1e-200), (Sin, 1e200)];
    for (function, x) in cases.into_iter().chain([(Atan, 1e30), (Exp, 709.0), (Log, 1e308), (Cbrt, f64::MAX)])
    {
        let y = Ball::exact(x).apply(function);
        assert!(y.radius <= 2.0 * UNIT * y.head.abs(), "{function:?}({x}) is {y:?}");
    }
}

#[test]
fn the_tables_hold_their_constants() {
    let assert_is = |entry: Ball, exact: Float| {
        check(entry, &exact);
        assert!(entry.head == exact.to_f64() && entry.radius <= UNIT * UNIT * entry.head.abs(), "{entry:?}");
    };
    assert_is(LN_2, real(2.0).ln());
    assert_is(LN_10, real(10.0).ln());
    assert_is(SINE_STEP, real(-1.0).acos() / 128);
    assert_is(EXP_STEP, real(2.0).ln() / -32);
    SINES.iter().zip(0..).for_each(|(&entry, j)| assert_is(entry, real(f64::from(j) / 128.0).sin_pi()));
    EXPONENTIALS.iter().zip(0..).for_each(|(&entry, j)| assert_is(entry, real(f64::from(j) / -32.0).exp2()));
}

/// Other errors hide this bound in a whole function.
#[test]
fn the_higher_terms_are_within_their_bound() {
    let heads = prop_oneof![-0.016..0.016, -0.5..0.5, Just(power_of_two(-6).next_down())].boxed();
    for_applicable(8000, (0..SINES.len(), any::<bool>(), ball(heads)), |(j, is_sine, (a, r))| {
        let r = Float::with_val(320, r);
        let (expansion, value, slope, at_r) = if is_sine {
            let (sine, cosine) = (real(j as f64 / 128.0).sin_pi(), real(j as f64 / 128.0).cos_pi());
            let at_r = r.clone().cos() * &sine + r.clone().sin() * &cosine;
            (Expansion { value: SINES[j], slope: SINES[64 - j], sign: -1.0 }, sine, cosine, at_r)
        } else {
            let (entry, power) = (EXPONENTIALS[j % 32], real((j % 32) as f64 / -32.0).exp2());
            let at_r = r.clone().exp() * &power;
            (Expansion { value: entry, slope: entry, sign: 1.0 }, power.clone(), power, at_r)
        };
        let terms = ((at_r - &value) / &r - slope) / &r - value * expansion.sign / 2;
        check(expansion.higher_terms(a)?, &terms);
        Some(())
    });
}

#[test]
fn the_radius_of_the_higher_terms_follows_its_derivation() {
    for_all(20, (-0.01..0.01, -1e-18..1e-18, 0.0..1e-18), |(head, tail, radius): (f64, f64, f64)| {
        let expansion = Expansion { value: SINES[7], slope: SINES[57], sign: -1.0 };
        let bound = expansion.higher_terms(Ball::new(head, tail, radius)).unwrap().radius;
        assert_bounds_closely(bound, &(real(UNIT) * head.abs() + (tail.abs() + radius) / 4.0));
        assert!(expansion.higher_terms(Ball::new(head, tail, 0.02)).is_none());
    });
}
