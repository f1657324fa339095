//! MPFR intervals that heed the watch, so that a long tape or a tensor stops between two operations.

use std::sync::Arc;

use super::Pacer;
use crate::arith::{Constant, Enclosure, Function, Iv, Number, Precise, Special};
use crate::tape::{Graph, Slots};

/// A [`Precise`], or no information: before it is computed, and once the run is interrupted.
#[derive(Clone)]
pub(crate) struct Watched<'a> {
    value: Option<Precise>,
    bits: u32,
    pacer: &'a Pacer<'a>,
}

impl<'a> Watched<'a> {
    pub(crate) fn new(value: Precise, pacer: &'a Pacer<'a>) -> Self {
        Self { bits: value.bits(), value: Some(value), pacer }
    }

    /// Slots for `graph`, with its constants computed to `bits`.
    pub(crate) fn slots(graph: &Graph, bits: u32, pacer: &'a Pacer<'a>) -> Slots<Self> {
        Slots::new(graph, Self { value: None, bits, pacer }, Self::constant)
    }

    /// A copy of the value. Without one, or if the run is interrupted, the whole line.
    pub(crate) fn to_precise(&self) -> Precise {
        self.unary(Precise::clone).value.unwrap_or_else(|| Precise::from_iv(Iv::ENTIRE, 53))
    }

    /// The same slots as plain intervals, with zero for those not computed. `None` if the run is interrupted.
    pub(crate) fn finish(slots: &Slots<Self>) -> Option<Slots<Precise>> {
        let Self { bits, pacer, .. } = *slots.zero();
        let plain = |x: &Self| match &x.value {
            _ if !pacer.allows(1, bits) => Precise::zero(53),
            Some(value) => value.clone(),
            None => Precise::zero(bits),
        };
        // A value lost to an interruption has become zero too, but then the pacer refuses.
        Some(slots.map(plain)).filter(|_| pacer.allows(0, bits))
    }

    fn computed(&self, operation: impl FnOnce() -> Option<Precise>) -> Self {
        Self { value: self.pacer.allows(1, self.bits).then(operation).flatten(), ..*self }
    }

    fn unary(&self, operation: impl FnOnce(&Precise) -> Precise) -> Self {
        self.computed(|| self.value.as_ref().map(operation))
    }

    fn binary(&self, other: &Self, operation: impl FnOnce(&Precise, &Precise) -> Precise) -> Self {
        self.computed(|| Some(operation(self.value.as_ref()?, other.value.as_ref()?)))
    }
}

impl Number for Watched<'_> {
    fn like(&self, value: f64) -> Self {
        self.lift(Iv::point(value))
    }
    fn plus(&self, other: &Self) -> Self {
        self.binary(other, Precise::plus)
    }
    fn minus(&self, other: &Self) -> Self {
        self.binary(other, Precise::minus)
    }
    fn times(&self, other: &Self) -> Self {
        self.binary(other, Precise::times)
    }
    fn over(&self, other: &Self) -> Self {
        self.binary(other, Precise::over)
    }
    fn negated(&self) -> Self {
        self.unary(Precise::negated)
    }
    fn squared(&self) -> Self {
        self.unary(Precise::squared)
    }
    fn recip(&self) -> Self {
        self.unary(Precise::recip)
    }
    fn powu(&self, exponent: u32) -> Self {
        self.unary(|x| x.powu(exponent))
    }
    fn pow(&self, exponent: &Self) -> Self {
        self.binary(exponent, Number::pow)
    }
    fn least(&self, other: &Self) -> Self {
        self.binary(other, Precise::least)
    }
    fn select(&self, if_negative: &Self, if_positive: &Self) -> Self {
        self.computed(|| {
            Some(self.value.as_ref()?.select(if_negative.value.as_ref()?, if_positive.value.as_ref()?))
        })
    }
    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        self.unary(|x| x.special(function, order))
    }

    fn angle(&self, x: &Self) -> Self {
        self.binary(x, Precise::angle)
    }

    fn apply(&self, function: Function) -> Self {
        self.unary(|x| x.apply(function))
    }

    /// Gives up at once, since a tensor has millions of terms.
    fn dot(coefficients: &[f64], values: &[Self]) -> Self {
        let mut sum = values[0].like(0.0);
        for (&c, v) in coefficients.iter().zip(values).filter(|(c, _)| **c != 0.0) {
            if sum.value.is_none() {
                break;
            }
            sum = sum.plus(&v.times(&v.like(c)));
        }
        sum
    }
}

impl Enclosure for Watched<'_> {
    fn constant(&self, constant: &Constant) -> Self {
        self.computed(|| Some(constant.precise(self.bits)))
    }
    fn lift(&self, x: Iv) -> Self {
        self.computed(|| Some(Precise::from_iv(x, self.bits)))
    }
    fn to_iv(&self) -> Iv {
        self.value.as_ref().map_or(Iv::ENTIRE, Precise::to_iv)
    }
    fn hull_with(&self, other: &Self) -> Self {
        self.binary(other, Precise::hull_with)
    }
    fn above(&self, bound: f64) -> bool {
        self.value.as_ref().is_some_and(|x| x.above(bound))
    }
    fn at_least(&self, bound: f64) -> bool {
        self.value.as_ref().is_some_and(|x| x.at_least(bound))
    }
    fn below(&self, bound: f64) -> bool {
        self.value.as_ref().is_some_and(|x| x.below(bound))
    }
    fn at_most(&self, bound: f64) -> bool {
        self.value.as_ref().is_some_and(|x| x.at_most(bound))
    }
    fn log2_magnitude(&self) -> f64 {
        self.value.as_ref().map_or(f64::INFINITY, Precise::log2_magnitude)
    }
}
