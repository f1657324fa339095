use std::f64::consts::{FRAC_PI_2, LN_2};

use proptest::prelude::*;

use crate::arith::kernels::*;
use crate::testing::{double, for_all, real};

/// Multiples of `step` and their neighbours, anything in range, and small numbers.
fn arguments(step: f64, limit: f64) -> impl Strategy<Value = f64> {
    let near = move |(x, offset): (f64, f64)| (x / step).trunc() * step + offset;
    let offsets = || prop_oneof![Just(0.0), -1e-9..1e-9, -0.05..0.05];
    prop_oneof![
        (-limit..limit, offsets()).prop_map(near),
        (-20.0..20.0, offsets()).prop_map(near),
        -limit..limit,
        double()
    ]
    .prop_map(move |x| x.clamp(-limit, limit))
}

fn check_wave(x: f64) {
    for (phase, exact) in [(SINE, real(x).sin()), (COSINE, real(x).cos())] {
        let value = wave(x, phase);
        assert!((exact - value).abs() <= wave_error(x.abs(), value.abs()), "at {x:e} with phase {phase}");
    }
}

/// The series is worst at the extrema, and the reduction at the zeros.
#[test]
fn wave_is_within_its_error_bound() {
    for_all(10_000, arguments(FRAC_PI_2, WAVE_LIMIT), check_wave);
}

/// The convergents p/q of pi/2 give the multiples that lie nearest to doubles.
#[test]
fn wave_is_within_its_error_bound_where_the_reduction_cancels_most() {
    for scale in 22..53u32 {
        let mut rest = real(0.0).acos() << scale;
        let (mut q, mut previous) = (0.0, 1.0);
        while q * FRAC_PI_2 <= WAVE_LIMIT {
            check_wave((real(0.0).acos() * q).to_f64());
            let whole = rest.clone().floor();
            (q, previous) = (whole.to_f64() * q + previous, q);
            rest = (rest - whole).recip();
        }
    }
}

#[test]
fn wave_error_has_the_proved_terms() {
    assert!(wave_error(0.0, 1.0) >= 2f64.powi(-49) && wave_error(1.0, 0.0) >= 2f64.powi(-100));
}

/// The series is worst halfway between multiples of ln 2.
#[test]
fn exp_is_within_its_error_bound() {
    for_all(10_000, arguments(LN_2 / 2.0, EXP_LIMIT), |x| {
        assert!((real(x).exp() - exp(x)).abs() <= real(exp(x)) * EXP_ERROR);
    });
}
