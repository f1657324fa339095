//! Branch-free sine, cosine and exponential, which the compiler vectorises over slices.
//!
//! Their error bounds are proved in `proofs/`, with these constants and this order of operations.

use std::f64::consts::{FRAC_1_PI, LN_2, LOG2_E, PI};

use super::round::{TINY, mul_add_up, power_of_two};

/// Adding 1.5 * 2^52 rounds to an integer and leaves it in the low bits.
const TO_INTEGER: f64 = 6755399441055744.0;
/// pi - PI, to nearest.
const PI_TAIL: f64 = 1.2246467991473532e-16;
/// ln 2 - LN_2, to nearest.
const LN_2_TAIL: f64 = 2.3190468138462996e-17;

/// The largest |x| that [`wave`] takes.
pub(crate) const WAVE_LIMIT: f64 = power_of_two(30);
/// The error of [`wave`] relative to its result.
pub(crate) const WAVE_ERROR: f64 = power_of_two(-49);
/// The error of its argument reduction relative to x.
pub(crate) const WAVE_REDUCTION_ERROR: f64 = power_of_two(-100);
/// The largest |x| that [`exp`] takes.
pub(crate) const EXP_LIMIT: f64 = 700.0;
/// The error of [`exp`] relative to its result.
pub(crate) const EXP_ERROR: f64 = power_of_two(-50);

/// The phase that makes [`wave`] the sine.
pub(crate) const SINE: f64 = 0.0;
/// The phase that makes [`wave`] the cosine.
pub(crate) const COSINE: f64 = 0.5;

/// Taylor coefficients of sin(r)/r in r^2, highest first. Every factorial here is a double.
const SINE_SERIES: [f64; 11] = [
    1.0 / 51090942171709440000.0,
    -1.0 / 121645100408832000.0,
    1.0 / 355687428096000.0,
    -1.0 / 1307674368000.0,
    1.0 / 6227020800.0,
    -1.0 / 39916800.0,
    1.0 / 362880.0,
    -1.0 / 5040.0,
    1.0 / 120.0,
    -1.0 / 6.0,
    1.0,
];

/// Taylor coefficients of exp(r), highest first.
const EXP_SERIES: [f64; 14] = [
    1.0 / 6227020800.0,
    1.0 / 479001600.0,
    1.0 / 39916800.0,
    1.0 / 3628800.0,
    1.0 / 362880.0,
    1.0 / 40320.0,
    1.0 / 5040.0,
    1.0 / 720.0,
    1.0 / 120.0,
    1.0 / 24.0,
    1.0 / 6.0,
    1.0 / 2.0,
    1.0,
    1.0,
];

#[inline(always)]
fn horner<const N: usize>(series: &[f64; N], x: f64) -> f64 {
    series[1..].iter().fold(series[0], |sum, &c| sum.mul_add(x, c))
}

/// sin(x + phase*pi) for |x| <= [`WAVE_LIMIT`], within [`wave_error`].
///
/// With m the integer nearest x/pi + phase, this is (-1)^m sin(x - (m - phase) pi).
#[inline(always)]
pub(crate) fn wave(x: f64, phase: f64) -> f64 {
    let shifted = x.mul_add(FRAC_1_PI, phase) + TO_INTEGER;
    let turns = (shifted - TO_INTEGER) - phase;
    let r = turns.mul_add(-PI_TAIL, turns.mul_add(-PI, x));
    let sine = r * horner(&SINE_SERIES, r * r);
    f64::from_bits(sine.to_bits() ^ (shifted.to_bits() << 63))
}

/// A bound on the error of [`wave`], from bounds on its argument and its result.
#[inline(always)]
pub(crate) fn wave_error(argument: f64, result: f64) -> f64 {
    mul_add_up(result, WAVE_ERROR, mul_add_up(argument, WAVE_REDUCTION_ERROR, TINY))
}

/// exp(x) for |x| <= [`EXP_LIMIT`], within [`EXP_ERROR`] times the result.
///
/// With k the integer nearest x/ln 2, this is 2^k exp(x - k ln 2).
#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    let shifted = x.mul_add(LOG2_E, TO_INTEGER);
    let k = shifted - TO_INTEGER;
    let r = k.mul_add(-LN_2_TAIL, k.mul_add(-LN_2, x));
    let scale = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
    horner(&EXP_SERIES, r) * scale
}
