//! Taylor coefficients agree with high differences in MPFR.

use rug::Float;
use rug::ops::Pow;

use crate::arith::{Hazards, Iv, Number, Taylor};
use crate::testing::{assert_holds, for_applicable, function, function_value, moderate, real};

const LENGTH: usize = 5;

/// The j-th difference with step h, over h^j j!, is the coefficient at a point within j h. With
/// h = 2^-60 it has 80 good bits, and the series is run on an interval that holds that point.
fn assert_expands(series: impl Fn(&Taylor<Iv>) -> Taylor<Iv>, f: impl Fn(Float) -> Float, x: f64) {
    let series = series(&Taylor::variable(Iv::around(x, 1e-17), LENGTH));
    let mut differences: Vec<Float> = (0..LENGTH).map(|k| f(real(x) + (real(k as f64) >> 60u32))).collect();
    let noise = 1e-20 * (1.0 + differences[0].to_f64().abs());
    assert_eq!(series.coefficients().len(), LENGTH);
    for (j, &coefficient) in (1u32..).zip(series.coefficients()) {
        assert_holds(coefficient + Iv::within(noise), &differences[0]);
        assert!(coefficient.width() < 1e-5 * (1.0 + series.value().mag() + coefficient.mag()));
        differences =
            differences.windows(2).map(|pair| ((pair[1].clone() - &pair[0]) << 60u32) / j).collect();
    }
}

#[test]
fn taylor_coefficients_are_enclosed() {
    for_applicable(1500, (function(), moderate(), -4..=5), |(function, x, k)| {
        let inner = |x: &Taylor<Iv>| x.squared().plus(x).over(&x.like(5.0).minus(x));
        let exact = |x: Float| (x.clone().square() + &x) / (5u32 - x);
        let argument = *inner(&Taylor::variable(Iv::around(x, 0.02), 1)).value();
        let hazards = function.hazards(&argument, &argument.apply(function)) | Hazards::of_divisor(&argument);
        (hazards == Hazards::NONE).then_some(())?;
        assert_expands(|x| inner(x).apply(function), |x| function_value(function, &exact(x)).unwrap(), x);
        assert_expands(|x| inner(x).powi(k), |x| exact(x).pow(k), x);
        assert_expands(|x| inner(x).squared().pow(x), |x| exact(x.clone()).square().pow(x), x);
        Some(())
    });
}
