//! Operations run backward: what an argument can be, given the result.
//!
//! Each function returns a part of `x` that keeps every member at which the operation is defined
//! and can give a member of `result`, or `None` if there is no such member.

use super::{Function, Iv, Number};

fn union(a: Option<Iv>, b: Option<Iv>) -> Option<Iv> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.hull(b)),
        _ => a.or(b),
    }
}

/// The members of `x` whose absolute value is in `size`.
#[inline]
fn either_sign(x: Iv, size: Iv) -> Option<Iv> {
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
    factor(x, base.apply(Function::Log), unary(Function::Exp, Iv::ENTIRE, result)?)
}

/// For `min(x, other) = result`.
pub(crate) fn least(x: Iv, other: Iv, result: Iv) -> Option<Iv> {
    let other_can_be_least = other.lo() <= result.hi();
    x.meet(if other_can_be_least { Iv::known(result.lo(), f64::INFINITY) } else { result })
}

/// For `function(x) = result`.
pub(crate) fn unary(function: Function, x: Iv, result: Iv) -> Option<Iv> {
    let half_pi = Iv::within(Iv::PI.hi() / 2.0);
    let inverse = match function {
        Function::Sqrt => result.meet(Iv::NON_NEGATIVE)?.sqr(),
        Function::Cbrt => result.powu(3),
        Function::Exp if result.hi() <= 0.0 => return None,
        Function::Exp => result.apply(Function::Log),
        Function::Log => result.apply(Function::Exp),
        Function::Log2 => Iv::point(2.0).pow(&result),
        Function::Log10 => Iv::point(10.0).pow(&result),
        Function::Sin => return periodic(x, result.meet(Iv::UNIT)?.apply(Function::Asin), 0.0, true),
        Function::Cos => return periodic(x, result.meet(Iv::UNIT)?.apply(Function::Asin), 0.5, true),
        Function::Tan => return periodic(x, result.apply(Function::Atan), 0.0, false),
        Function::Asin => result.meet(half_pi)?.apply(Function::Sin),
        Function::Acos => result.meet(Iv::known(0.0, Iv::PI.hi()))?.apply(Function::Cos),
        Function::Atan => arctangent(result.meet(half_pi)?),
        Function::Sinh => result.apply(Function::Asinh),
        Function::Cosh if result.hi() < 1.0 => return None,
        Function::Cosh => return either_sign(x, result.apply(Function::Acosh)),
        Function::Tanh if result.mig() >= 1.0 => return None,
        Function::Tanh => result.apply(Function::Atanh),
        Function::Asinh => result.apply(Function::Sinh),
        Function::Acosh => result.meet(Iv::NON_NEGATIVE)?.apply(Function::Cosh),
        Function::Atanh => result.apply(Function::Tanh),
        Function::Abs => return either_sign(x, result),
        Function::Sign => Iv::ENTIRE,
    };
    x.meet(inverse)
}

/// The tangents of the angles strictly between -pi/2 and pi/2.
fn arctangent(angles: Iv) -> Iv {
    let below_half_pi = Iv::PI.lo() / 2.0;
    let tangent = |angle: f64| Function::Tan.nearest(angle.clamp(-below_half_pi, below_half_pi));
    let lo = if angles.lo() < -below_half_pi { f64::NEG_INFINITY } else { tangent(angles.lo()) };
    let hi = if angles.hi() > below_half_pi { f64::INFINITY } else { tangent(angles.hi()) };
    Iv::from_rounded(lo, hi)
}

/// The members of `x` in some branch (m - phase) pi ± angles, for an integer m.
///
/// Branch m holds the x with |x/pi + phase - m| <= 1/2. The sign is minus for odd m if
/// `alternating`.
fn periodic(x: Iv, angles: Iv, phase: f64, alternating: bool) -> Option<Iv> {
    // Beyond this the branch numbers, less the phase, are no longer exact.
    const FARTHEST: f64 = 1e15;
    if x.mag() > FARTHEST {
        return Some(x);
    }
    let branch = |m: i64| {
        let offset = if alternating && m & 1 == 1 { -angles } else { angles };
        x.meet(Iv::PI * Iv::point(m as f64 - phase) + offset)
    };
    let first = x.half_turns(phase - 0.5).lo().ceil() as i64;
    let last = x.half_turns(phase + 0.5).hi().floor() as i64;
    if first == last {
        return branch(first);
    }
    // Every branch has a solution, so each search ends within a few steps.
    union((first..=last).find_map(branch), (first..=last).rev().find_map(branch))
}
