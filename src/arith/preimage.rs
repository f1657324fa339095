//! Operations run backward: what an argument can be, given the result.
//!
//! Each function returns a part of `x` that keeps every member at which the operation is defined
//! and can give a member of `result`, or `None` if there is no such member.

use super::{Function, Iv, Number};

pub(super) fn union(a: Option<Iv>, b: Option<Iv>) -> Option<Iv> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.hull(b)),
        _ => a.or(b),
    }
}

/// The members of `x` whose absolute value is in `size`.
#[inline]
pub(super) fn either_sign(x: Iv, size: Iv) -> Option<Iv> {
    let size = size.meet(Iv::NON_NEGATIVE)?;
    union(x.meet(size), x.meet(-size))
}

/// For `x * other = result`.
#[inline]
pub(crate) fn factor(x: Iv, other: Iv, result: Iv) -> Option<Iv> {
    if !other.contains_zero() {
        return x.meet(result / other);
    }
    if result.contains_zero() {
        return Some(x);
    }
    // The other factor is not zero, so each of its signs gives a half-line.
    let side = |part: Iv| if part.mag() > 0.0 { x.meet(result / part) } else { None };
    union(side(Iv::known(other.lo(), 0.0)), side(Iv::known(0.0, other.hi())))
}

/// For `x^2 = result`.
#[inline]
pub(crate) fn square(x: Iv, result: Iv) -> Option<Iv> {
    let result = result.meet(Iv::NON_NEGATIVE)?;
    either_sign(x, Iv::from_rounded(result.lo().sqrt(), result.hi().sqrt()))
}

/// For `x^exponent = result`.
pub(crate) fn integer_power(x: Iv, exponent: i32, result: Iv) -> Option<Iv> {
    if exponent == 0 {
        return result.contains(1.0).then_some(x);
    }
    let degree = exponent.unsigned_abs();
    let power = if exponent < 0 { factor(x.powu(degree), result, Iv::ONE)? } else { result };
    let root = |y: Iv| {
        let y = y.meet(Iv::NON_NEGATIVE)?;
        Some(y.pow(&Iv::point(f64::from(degree)).recip()))
    };
    match degree {
        1 => x.meet(power),
        2 => square(x, power),
        3 => x.meet(power.apply(Function::Cbrt)),
        4 => square(x, square(Iv::NON_NEGATIVE, power)?),
        _ if degree.is_multiple_of(2) => either_sign(x, root(power)?),
        _ => union(root(power).and_then(|r| x.meet(r)), root(-power).and_then(|r| x.meet(-r))),
    }
}

/// For `x^exponent = result`, where the base must not be negative.
pub(crate) fn base(x: Iv, exponent: Iv, result: Iv) -> Option<Iv> {
    let (x, result) = (x.meet(Iv::NON_NEGATIVE)?, result.meet(Iv::NON_NEGATIVE)?);
    if exponent.contains_zero() { Some(x) } else { x.meet(result.pow(&exponent.recip())) }
}

/// For `base^x = result`.
pub(crate) fn exponent(x: Iv, base: Iv, result: Iv) -> Option<Iv> {
    if base.lo() <= 0.0 {
        return Some(x);
    }
    factor(x, base.apply(Function::Log), Function::Exp.preimage(Iv::ENTIRE, result)?)
}

/// For `min(x, other) = result`.
pub(crate) fn least(x: Iv, other: Iv, result: Iv) -> Option<Iv> {
    let other_can_be_least = other.lo() <= result.hi();
    x.meet(if other_can_be_least { Iv::known(result.lo(), f64::INFINITY) } else { result })
}
