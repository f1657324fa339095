//! Outward rounding without touching the rounding mode.
//!
//! With u = 2^-53, one operation rounded to nearest errs by at most u*|result| + 2^-1075.

/// The unit roundoff u = 2^-53.
pub(crate) const UNIT: f64 = f64::EPSILON / 2.0;

/// 2u. For a normal x, `|x| * STEP` is at least the gap to the next double.
pub(crate) const STEP: f64 = f64::EPSILON;

/// 2^-1022, which covers 2^52 underflows and, unlike 2^-1074, is fast to compute with.
pub(crate) const TINY: f64 = f64::MIN_POSITIVE;

/// An upper bound on every real that rounds to `x`. NaN stays NaN.
///
/// The result is at least the successor of `x`: by `STEP` if `x` is normal, by `TINY` if not.
#[inline]
pub(crate) fn up(x: f64) -> f64 {
    let x = if x < f64::MIN { f64::MIN } else { x };
    x.abs().mul_add(STEP, x) + TINY
}

/// A lower bound on every real that rounds to `x`. NaN stays NaN.
#[inline]
pub(crate) fn down(x: f64) -> f64 {
    -up(-x)
}

/// At least `a + b`.
#[inline]
pub(crate) fn add_up(a: f64, b: f64) -> f64 {
    up(a + b)
}

/// At least `a * b`.
#[inline]
pub(crate) fn mul_up(a: f64, b: f64) -> f64 {
    up(a * b)
}

/// At least `a * b + c`.
#[inline]
pub(crate) fn mul_add_up(a: f64, b: f64, c: f64) -> f64 {
    up(a.mul_add(b, c))
}

/// 2nu, which is exact and bounds (1 + u)^n - 1 and (1 - u)^-n - 1 for n <= 2^52.
///
/// A dot product of length n, in any order, fused or not, errs by at most
/// `gamma(n) * sum |a_i b_i| + TINY`.
#[inline]
pub(crate) fn gamma(roundings: usize) -> f64 {
    roundings as f64 * STEP
}

/// An upper bound on a sum of `terms` non-negative doubles, or products of two, that came out as
/// `computed` in any order of summation.
///
/// Each term met at most `terms` roundings, and `TINY` covers those that underflowed.
#[inline]
pub(crate) fn sum_bound(computed: f64, terms: usize) -> f64 {
    add_up(mul_add_up(computed, gamma(terms), computed), TINY)
}

/// Knuth's error-free sum: `a + b == sum + error` exactly, unless it overflows.
#[inline]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}

/// The greatest double that is at most `a + b`.
#[inline]
pub(crate) fn floor_of_sum(a: f64, b: f64) -> f64 {
    let (sum, error) = two_sum(a, b);
    if error >= 0.0 { sum } else { sum.next_down() }
}

/// The least double that is at least `a + b`.
#[inline]
pub(crate) fn ceiling_of_sum(a: f64, b: f64) -> f64 {
    -floor_of_sum(-a, -b)
}

/// The larger of two bounds, or NaN if either is: `f64::max` would hide the loss of information.
#[inline]
pub(crate) fn worse(a: f64, b: f64) -> f64 {
    if a >= b || a.is_nan() { a } else { b }
}

/// 2^exponent, clamped to the normal range.
#[inline]
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    let clamped = if exponent < -1022 {
        -1022
    } else if exponent > 1023 {
        1023
    } else {
        exponent
    };
    f64::from_bits(((clamped + 1023) as u64) << 52)
}

/// floor(log2 |x|) for a normal `x`, -1023 below that, and 1024 if `x` is not finite.
#[inline]
pub(crate) fn exponent_of(x: f64) -> i32 {
    ((x.to_bits() >> 52) & 0x7ff) as i32 - 1023
}
