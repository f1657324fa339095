//! Intervals of doubles with an exponent of their own, for products that leave the doubles' range.

use rug::Float;

use super::round::{exponent_of, power_of_two};
use super::{Enclosure, Iv, Precise};

/// The members of `mantissa` times 2^`exponent`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaled {
    mantissa: Iv,
    exponent: i64,
}

impl Scaled {
    pub(crate) const ZERO: Self = Self { mantissa: Iv::ZERO, exponent: 0 };

    pub(crate) fn new(x: Iv, exponent: i64) -> Self {
        let own = exponent_of(x.mag()).clamp(-1022, 1022);
        if x == Iv::ZERO {
            return Self::ZERO;
        }
        Self { mantissa: x.scaled(power_of_two(-own)), exponent: exponent + i64::from(own) }
    }

    pub(crate) fn of_float(x: &Float) -> Self {
        let (mantissa, exponent) = x.to_f64_exp();
        if x.is_zero() {
            Self::ZERO
        } else {
            Self::new(Iv::from_rounded(mantissa, mantissa), exponent.into())
        }
    }

    pub(crate) fn of_precise(x: &Precise) -> Self {
        let exponent = x.log2_magnitude().clamp(-1e9, 1e9) as i32;
        if x.is_zero() { Self::ZERO } else { Self::new(x.shifted(-exponent).to_iv(), exponent.into()) }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        if self.mantissa == Iv::ZERO || other.mantissa == Iv::ZERO {
            return Self::ZERO;
        }
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }

    pub(crate) fn over(self, other: Self) -> Self {
        if self.mantissa == Iv::ZERO {
            return Self::ZERO;
        }
        Self::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }

    /// About log2 of the largest size; `None` for zero.
    pub(crate) fn log2(self) -> Option<i64> {
        (self.mantissa != Iv::ZERO).then_some(self.exponent)
    }

    /// The members over 2^`unit`.
    pub(crate) fn in_unit(self, unit: i64) -> Iv {
        match self.exponent - unit {
            _ if self.mantissa == Iv::ZERO => Iv::ZERO,
            ..-1022 => self.mantissa.scaled(power_of_two(-1022)).hull(Iv::ZERO),
            1024.. => Iv::ENTIRE,
            shift => self.mantissa.scaled(power_of_two(shift as i32)),
        }
    }
}
