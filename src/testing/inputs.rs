//! Random numbers and intervals that favour the places where bounds break.

use std::f64::consts::{FRAC_PI_2, PI};

use proptest::prelude::*;
use proptest::sample::select;

use crate::arith::{Function, Iv};

/// The elementary functions, which MPFR is an oracle for.
pub(crate) const FUNCTIONS: [Function; 19] = {
    use Function::*;
    [
        Sqrt, Cbrt, Exp, Log, Log2, Log10, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh,
        Atanh, Abs,
    ]
};

const SPECIAL: [f64; 14] =
    [0.0, 0.0, 1.0, 1.0, 0.5, 2.0, FRAC_PI_2, PI, 700.0, 710.0, 5e-324, f64::MIN_POSITIVE, 1e154, f64::MAX];

pub(crate) fn function() -> BoxedStrategy<Function> {
    select(&FUNCTIONS[..]).boxed()
}

/// A double from [-4, 4], often one with few bits.
pub(crate) fn moderate() -> BoxedStrategy<f64> {
    prop_oneof![2 => -4.0..4.0, 2 => -1.0..1.0, 1 => (-8..=8).prop_map(|k| f64::from(k) / 4.0)].boxed()
}

/// A number from [-1, 1], often an end, where Chebyshev polynomials are largest.
pub(crate) fn unit_point() -> BoxedStrategy<f64> {
    prop_oneof![2 => -1.0..1.0, 1 => Just(1.0), 1 => Just(-1.0)].boxed()
}

/// Any finite double: zeros of both signs, subnormals, and neighbours of overflow included.
pub(crate) fn double() -> BoxedStrategy<f64> {
    let special = (select(&SPECIAL[..]), -2..=2i64).prop_map(|(x, ulps)| {
        f64::from_bits(x.to_bits().saturating_add_signed(ulps * (ulps & 1)).min(f64::MAX.to_bits()))
    });
    let size = prop_oneof![
        3 => special,
        4 => moderate(),
        2 => (1.0..2.0, -60..60).prop_map(|(x, exponent): (f64, i32)| x * 2f64.powi(exponent)),
        2 => (0..f64::MAX.to_bits()).prop_map(f64::from_bits),
        1 => (0..1u64 << 54).prop_map(f64::from_bits),
    ];
    (size, any::<bool>()).prop_map(|(x, negative)| if negative { -x } else { x }).boxed()
}

/// An interval, possibly a point or unbounded, and a member that is often one of its ends.
pub(crate) fn with_member() -> BoxedStrategy<(Iv, f64)> {
    let end = || (0..8u8, double());
    let widened = |(x, below, above): (f64, (u8, f64), (u8, f64))| {
        let upper = |x: f64, (kind, other): (u8, f64)| match kind {
            0..=2 => x,
            3 => x.next_up(),
            4 => x + other.abs(),
            5 => x.max(other),
            6 => x.max(0.0),
            _ => f64::INFINITY,
        };
        (Iv::known(-upper(-x, below), upper(x, above)), x)
    };
    (double(), end(), end()).prop_map(widened).boxed()
}

/// Offsets that make a bounded interval around a moderate number, from a point up to wide.
pub(crate) fn around() -> BoxedStrategy<Iv> {
    let share = || prop_oneof![1 => Just(0.0), 3 => 0.0..1.0];
    (share(), share(), select(&[1e-14, 1e-8, 1e-4, 1e-2, 0.1, 1.0, 8.0][..]))
        .prop_map(|(below, above, scale): (f64, f64, f64)| Iv::known(-below * scale, above * scale))
        .boxed()
}
