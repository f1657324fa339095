//! Fractions, which can show that something is zero.

use rug::Rational;
use rug::ops::Pow;

use super::{Function, Long, Number};

const MOST_BITS: u32 = 1 << 14;

/// `None` is a number that is not known. Zero times that is zero, so the caller must show it to be defined.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::check) struct Exact(pub(in crate::check) Option<Rational>);

impl Exact {
    fn of(value: Option<Rational>) -> Self {
        Self(value.filter(|x| x.numer().significant_bits().max(x.denom().significant_bits()) <= MOST_BITS))
    }

    fn with(&self, other: &Self, operation: impl Fn(&Rational, &Rational) -> Option<Rational>) -> Self {
        Self::of(self.0.as_ref().zip(other.0.as_ref()).and_then(|(a, b)| operation(a, b)))
    }

    pub(in crate::check) fn is_zero(&self) -> bool {
        self.0.as_ref().is_some_and(Rational::is_zero)
    }
}

impl Number for Exact {
    fn double(&self, x: f64) -> Self {
        Self(Rational::from_f64(x))
    }
    fn rational(&self, x: &Rational) -> Self {
        Self::of(Some(x.clone()))
    }
    fn pi(&self) -> Self {
        Self(None)
    }
    fn plus(&self, other: &Self) -> Self {
        self.with(other, |a, b| Some((a + b).into()))
    }
    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            self.double(0.0)
        } else {
            self.with(other, |a, b| Some((a * b).into()))
        }
    }
    fn over(&self, other: &Self) -> Self {
        self.times(&self.double(1.0).with(other, |a, b| (!b.is_zero()).then(|| (a / b).into())))
    }
    fn negated(&self) -> Self {
        Self(self.0.clone().map(|x| -x))
    }
    /// The value is known if MPFR's enclosure of it is a point.
    fn apply(&self, function: Function) -> Self {
        Self::of(self.0.as_ref().and_then(|x| {
            let value = Long::zero(256).rational(x).apply(function);
            let is_known =
                value.lo == value.hi && value.lo.get_exp().is_none_or(|size| size.unsigned_abs() < MOST_BITS);
            if function == Function::Abs {
                Some(x.clone().abs())
            } else {
                value.lo.to_rational().filter(|_| is_known)
            }
        }))
    }
    fn real_power(&self, exponent: &Self) -> Self {
        // 0 and 1 are their own powers.
        self.with(exponent, |x, y| (x.clone().pow(2u32) == *x && *y > 0).then(|| x.clone()))
    }
    fn angle(&self, x: &Self) -> Self {
        self.with(x, |y, x| (y.is_zero() && *x > 0).then(Rational::new))
    }
    fn select(&self, if_negative: &Self, otherwise: &Self) -> Self {
        self.0.as_ref().map_or(Self(None), |switch| if *switch < 0 { if_negative } else { otherwise }.clone())
    }
}
