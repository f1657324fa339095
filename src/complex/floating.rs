//! Complex floats with an exponent of their own, for the values of polynomials. They only propose.

use std::sync::Arc;

use rustfft::num_complex::Complex64;

use super::reduced::{Rectangle, rounded};
use crate::arith::round::{exponent_of, power_of_two};
use crate::arith::{Enclosure, Function, Number, Special};

/// A mantissa within this many octaves of 1 is left alone, so that most sums need no shift.
const OCTAVES: i32 = 250;

/// The mantissa times 2^exponent.
#[derive(Clone, Copy)]
pub(super) struct Floating(Complex64, i64);

impl Floating {
    const NAN: Self = Self(Complex64::new(f64::NAN, f64::NAN), 0);
    /// Its exponent is below every other, so it vanishes in a sum.
    const ZERO: Self = Self(Complex64::ZERO, i64::MIN / 4);

    #[inline]
    fn new(mantissa: Complex64, exponent: i64) -> Self {
        match exponent_of(mantissa.l1_norm()) {
            octave if octave.abs() <= OCTAVES => Self(mantissa, exponent),
            _ if mantissa == Complex64::ZERO => Self::ZERO,
            octave => Self(mantissa * power_of_two(-octave), exponent.saturating_add(octave.into())),
        }
    }

    pub(super) fn of(z: &Rectangle) -> Self {
        let octave = z.parts().map(Enclosure::log2_magnitude).fold(f64::NEG_INFINITY, f64::max);
        let octave = if octave.is_finite() && octave.abs() > f64::from(OCTAVES) { octave as i32 } else { 0 };
        Self::new(rounded(&z.map(|part| part.shifted(-octave))), octave.into())
    }

    pub(super) fn from_complex(z: Complex64) -> Self {
        Self::new(z, 0)
    }

    /// The mantissa for another exponent.
    #[inline]
    pub(super) fn in_unit(self, exponent: i64) -> Complex64 {
        match self.1.saturating_sub(exponent) {
            0 => self.0,
            ..-700 => Complex64::ZERO,
            shift => self.0 * power_of_two(shift.min(1023) as i32),
        }
    }
}

impl Number for Floating {
    #[inline]
    fn like(&self, value: f64) -> Self {
        Self::from_complex(value.into())
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let exponent = self.1.max(other.1);
        Self::new(self.in_unit(exponent) + other.in_unit(exponent), exponent)
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self::new(self.0 * other.0, self.1.saturating_add(other.1))
    }
    fn over(&self, other: &Self) -> Self {
        Self::new(self.0 / other.0, self.1.saturating_sub(other.1))
    }
    fn negated(&self) -> Self {
        Self(-self.0, self.1)
    }
    fn powu(&self, exponent: u32) -> Self {
        let octaves = i64::from(exponent) * i64::from(exponent_of(self.0.l1_norm()).abs() + 1);
        match exponent {
            0 => self.like(1.0),
            _ if self.1 == 0 && octaves <= 1000 => Self::from_complex(self.0.powu(exponent)),
            _ => self.powu(exponent / 2).squared().times(&if exponent % 2 == 1 {
                *self
            } else {
                self.like(1.0)
            }),
        }
    }
    fn dots<'a>(rows: impl Iterator<Item = &'a [f64]>, values: &[Self]) -> Vec<Self> {
        let is_plain = values.iter().all(|value| value.1 == 0 || value.0 == Complex64::ZERO);
        let plain = |row: &[f64]| row.iter().zip(values).map(|(c, value)| c * value.0).sum::<Complex64>();
        let dot = |row| is_plain.then(|| plain(row)).filter(|sum| sum.l1_norm().is_normal());
        rows.map(|row| dot(row).map_or_else(|| Self::dot(row, values), Self::from_complex)).collect()
    }
    // A polynomial applies functions only to constants, which are computed in MPFR.
    fn apply(&self, _: Function) -> Self {
        Self::NAN
    }
    fn special(&self, _: &Arc<Special>, _: u16) -> Self {
        Self::NAN
    }
    fn angle(&self, _: &Self) -> Self {
        Self::NAN
    }
}
