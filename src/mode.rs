//! The processor's floating-point mode, which a host program or a library that it loads can change.
//!
//! Every bound assumes rounding to nearest, with subnormals. Each thread has its own mode, and
//! reading the register needs `unsafe`, so a few sums show it instead.

use std::hint::black_box;

use crate::{Error, Result};

/// How a thread's arithmetic differs from the default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BadMode {
    FlushToZero,
    DenormalsAreZero,
    Upward,
    Downward,
    TowardZero,
}

/// Where a bad mode was met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    Caller,
    Callback,
    Pool,
    Expression,
}

/// The compiler assumes the default mode, so it must neither fold the sum nor move it.
#[inline]
fn sum_bits(a: f64, b: f64) -> u64 {
    black_box(black_box(a) + black_box(b)).to_bits()
}

impl BadMode {
    /// What is wrong on the current thread, if anything. Bits are compared, since a comparison of
    /// floats obeys the mode too.
    pub(crate) fn detect() -> Option<Self> {
        const LEAST_NORMAL: f64 = f64::MIN_POSITIVE;
        const MOST_OF_AN_ULP: f64 = 0.75 * f64::EPSILON;
        if sum_bits(1.5 * LEAST_NORMAL, -LEAST_NORMAL) == 0 {
            return Some(Self::FlushToZero);
        }
        if sum_bits(LEAST_NORMAL, f64::from_bits(1)) == LEAST_NORMAL.to_bits() {
            return Some(Self::DenormalsAreZero);
        }
        let leaves = |one: f64| sum_bits(one, MOST_OF_AN_ULP.copysign(one)) != one.to_bits();
        match (leaves(1.0), leaves(-1.0)) {
            (true, true) => None,
            (true, false) => Some(Self::Upward),
            (false, true) => Some(Self::Downward),
            (false, false) => Some(Self::TowardZero),
        }
    }

    pub(crate) fn error(self, site: Site) -> Error {
        let cause = match self {
            Self::FlushToZero => "flush-to-zero",
            Self::DenormalsAreZero => "denormals-are-zero",
            Self::Upward => "rounding upward",
            Self::Downward => "rounding downward",
            Self::TowardZero => "rounding toward zero",
        };
        let (place, also) = match site {
            Site::Caller => ("is set on this thread", ""),
            Site::Callback => ("was set during the run", " before a callback returns"),
            Site::Pool => {
                ("is set on a thread of rayon's pool", " there, or give the solver its own `threads`")
            }
            Site::Expression => ("was set when a constant was made", ", and make the expression again"),
        };
        let mend = match self {
            Self::FlushToZero | Self::DenormalsAreZero => {
                "Loading a library built with -ffast-math can set it. Restore the default with \
                 fesetenv(FE_DFL_ENV)"
            }
            _ => "Restore the default with fesetround(FE_TONEAREST)",
        };
        let message = format!(
            "{cause} {place}, but vroots needs rounding to nearest, with subnormal numbers. {mend}{also}"
        );
        Error::FloatingPointMode { message }
    }
}

/// Refuses to work on a thread whose mode is not the default.
pub(crate) fn check() -> Result<()> {
    BadMode::detect().map_or(Ok(()), |mode| Err(mode.error(Site::Caller)))
}
