//! What a family of functions must tell of itself.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::equation::Equation;
use super::piece::Place;
use crate::arith::{Domain, Enclosure, Growth, Iv, Precise, Real};

pub(super) trait Solution {
    fn equation<R: Real>(&self, like: &R) -> Equation<R>;

    /// At a point of the domain. In too low a precision it may be wide.
    fn seed<R: Real>(&self, x: &R) -> Seed<R>;

    fn domain(&self) -> Domain {
        Domain::Line
    }

    /// The zeros of the equation's leading coefficient. If the domain is the line, the function is
    /// analytic at them, and they are called hubs.
    fn singular_points(&self) -> &'static [f64];

    /// The least power in the Taylor series at a hub.
    fn power_at_hub(&self) -> u32 {
        0
    }

    fn vanishes_at_zero(&self, _order: u32) -> bool {
        false
    }

    /// An interval around 0 inside which the derivative of that order has no zero, unless it
    /// [vanishes at 0](Self::vanishes_at_zero). There its values may underflow.
    fn rootless(&self, _order: u32) -> Iv {
        Iv::ZERO
    }

    /// For an interval on which the derivative of that order is known to be monotone.
    fn trend(&self, _x: Iv, _order: u32) -> Option<Trend> {
        None
    }

    /// For an `x` that is far from zero: the derivative of that order, by how it grows.
    fn growth(&self, _x: &Growth, _order: u32) -> Option<Growth> {
        None
    }

    /// Holds every value of the derivative of that order.
    fn bounds(&self, _order: u32) -> Iv {
        Iv::ENTIRE
    }
}

#[derive(Clone, Copy)]
pub(super) struct Trend {
    pub(super) rises: bool,
    pub(super) bounds: Iv,
}

impl Trend {
    /// Of a function that keeps one sign, and grows in size to the right or to the left.
    pub(super) fn growing(is_positive: bool, to_the_right: bool) -> Self {
        let bounds = if is_positive { Iv::NON_NEGATIVE } else { Iv::NON_POSITIVE };
        Self { rises: is_positive == to_the_right, bounds }
    }
}

/// A value and a slope, over 2^`exponent`. At a hub the value is the coefficient of the least power,
/// and the slope means nothing.
pub(super) struct Seed<R> {
    pub(super) value: R,
    pub(super) slope: R,
    pub(super) exponent: i32,
}

impl<R: Real> Seed<R> {
    pub(super) fn new(value: R, slope: R) -> Self {
        Self { value, slope, exponent: 0 }
    }

    /// About log2 of the function's size around the place.
    pub(super) fn log2_size(&self, place: Place) -> f64 {
        let change = self.slope.log2_magnitude() + f64::from(place.log2_radius);
        if place.is_hub { self.value.log2_magnitude() } else { self.value.log2_magnitude().max(change) }
    }

    /// About how many bits of that size are known; NaN if it is not bounded.
    pub(super) fn known_bits(&self, place: Place) -> f64 {
        let doubt = |x: &R| x.minus(&x.centred().0);
        self.log2_size(place) - Self::new(doubt(&self.value), doubt(&self.slope)).log2_size(place)
    }
}

/// A real constant, known to any precision.
#[derive(Clone)]
pub(crate) enum Parameter {
    Double(f64),
    /// One that is no integer.
    Other(Arc<dyn Fn(u32) -> Precise + Send + Sync + UnwindSafe + RefUnwindSafe>),
}

impl Parameter {
    pub(super) fn value<R: Real>(&self, like: &R) -> R {
        match self {
            Self::Double(x) => like.like(*x),
            Self::Other(to_bits) => like.converted(&to_bits(like.precision() + 64)),
        }
    }

    pub(super) fn interval(&self) -> Iv {
        self.value(&Iv::ZERO).to_iv()
    }

    pub(super) fn whole(&self) -> Option<u32> {
        let Self::Double(x) = *self else { return None };
        (x.fract() == 0.0).then_some(x as u32)
    }
}
