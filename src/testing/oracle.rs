//! Reference values, from GMP and MPFR.

use std::cmp::Ordering;
use std::fmt::Debug;

use rug::float::Round;
use rug::ops::{AssignRound, Pow};
use rug::{Float, Rational};

use crate::arith::{Function, Iv};

const BITS: u32 = 320;

pub(crate) fn rational(x: f64) -> Rational {
    Rational::from_f64(x).unwrap()
}

pub(crate) fn real(x: f64) -> Float {
    Float::with_val(BITS, x)
}

/// Rounds to odd, so that the result compares with any shorter number as the exact value does.
pub(crate) fn to_odd<T>(value: T) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    let (mut result, order) = Float::with_val_round(BITS - 1, value, Round::Down);
    result.set_prec(BITS);
    if order != Ordering::Equal {
        result.next_up();
    }
    result
}

/// `None` where the function is undefined.
pub(crate) fn function_value(function: Function, x: &Float) -> Option<Float> {
    let value = match function {
        Function::Sqrt => to_odd(x.sqrt_ref()),
        Function::Cbrt => to_odd(x.cbrt_ref()),
        Function::Exp => to_odd(x.exp_ref()),
        Function::Log => to_odd(x.ln_ref()),
        Function::Log2 => to_odd(x.log2_ref()),
        Function::Log10 => to_odd(x.log10_ref()),
        Function::Sin => to_odd(x.sin_ref()),
        Function::Cos => to_odd(x.cos_ref()),
        Function::Tan => to_odd(x.tan_ref()),
        Function::Asin => to_odd(x.asin_ref()),
        Function::Acos => to_odd(x.acos_ref()),
        Function::Atan => to_odd(x.atan_ref()),
        Function::Sinh => to_odd(x.sinh_ref()),
        Function::Cosh => to_odd(x.cosh_ref()),
        Function::Tanh => to_odd(x.tanh_ref()),
        Function::Asinh => to_odd(x.asinh_ref()),
        Function::Acosh => to_odd(x.acosh_ref()),
        Function::Atanh => to_odd(x.atanh_ref()),
        Function::Abs => to_odd(x.abs_ref()),
        Function::Sign => to_odd(x.signum_ref()),
        _ => unreachable!("the others have stored values"),
    };
    value.is_finite().then_some(value)
}

/// A power with a real exponent; `None` where it is undefined, and for 0^0.
pub(crate) fn power_value(base: &Float, exponent: &Float) -> Option<Float> {
    (*base > 0 || (*base == 0 && *exponent > 0)).then(|| to_odd((&*base.as_abs()).pow(exponent)))
}

pub(crate) fn holds(x: Iv, value: &impl PartialOrd<f64>) -> bool {
    *value >= x.lo() && *value <= x.hi()
}

#[track_caller]
pub(crate) fn assert_holds(x: Iv, value: &(impl PartialOrd<f64> + Debug)) {
    assert!(holds(x, value), "{x:?} misses {value:?}");
}

/// For a bound that no input attains: it must be the formula of its derivation, to six digits.
#[track_caller]
pub(crate) fn assert_bounds_closely(bound: f64, formula: &Float) {
    let formula = formula.to_f64();
    assert!((bound - formula).abs() <= 1e-6 * formula + 1e-290, "the bound is {bound:e}, not {formula:e}");
}
