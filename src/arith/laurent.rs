//! Functions of s with their zero or pole at s = 0 divided out, so that 0/0 has an enclosure.

use std::sync::Arc;

use super::{Exact, Function, Hazards, Iv, Number, Special, Taylor};

/// Orders are kept far from overflow.
const HIGHEST_ORDER: i64 = 1 << 24;

/// The function s^`order` w(s), where w is analytic on an interval T that contains 0.
///
/// All operands must have the same T. An operation gives `None` unless its w is certainly analytic.
#[derive(Clone, Debug)]
pub(crate) struct Laurent {
    order: i64,
    /// The coefficients of w at 0.
    at_zero: Taylor<Exact>,
    /// As many intervals, which hold its coefficients at every point of T.
    throughout: Taylor<Iv>,
    /// Contains T.
    span: Iv,
}

impl Laurent {
    /// `centre` + s, with `length` coefficients. T is the least interval that has 0 and every s
    /// for which that lies in `range`.
    pub(crate) fn variable(centre: &Exact, range: Iv, length: usize) -> Self {
        let (point, one) = (centre.to_iv(), Exact::rational(1));
        let range = range.hull(point);
        let (at_zero, throughout) =
            (Taylor::variable(centre.clone(), length), Taylor::variable(range, length));
        let series = Self { order: 0, at_zero, throughout, span: range - point };
        if centre.is_zero() { Self { order: 1, ..series.constant(one, Iv::ONE) } } else { series }
    }

    /// A number in `range` that does not depend on s, with the T and the length of `self`.
    pub(crate) fn constant(&self, value: Exact, range: Iv) -> Self {
        let length = self.length();
        let (at_zero, throughout) = (Taylor::constant(value, length), Taylor::constant(range, length));
        Self { order: 0, at_zero, throughout, span: self.span }
    }

    pub(crate) fn order(&self) -> i64 {
        self.order
    }

    /// Contains w on T.
    pub(crate) fn factor(&self) -> Iv {
        *self.throughout.value()
    }

    /// Contains the function on T.
    pub(crate) fn range(&self) -> Iv {
        match u32::try_from(self.order) {
            Ok(order) => self.span.powu(order) * self.factor(),
            Err(_) => Iv::ENTIRE,
        }
    }

    /// Whether w is zero at 0, with no coefficient left to divide that out.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.length() == 1 && self.at_zero.value().is_zero()
    }

    fn length(&self) -> usize {
        self.throughout.coefficients().len()
    }

    /// s^`order` w, with the zeros of w at 0 divided out.
    ///
    /// If w(0) = 0, then v(s) = w(s)/s is the integral of w'(t s) over t in [0, 1]. So v's
    /// coefficient j at s is the integral of (j + 1) t^j times w's coefficient j + 1 at t s. That is
    /// a weighted mean over points of T, and at s = 0 it is the coefficient itself.
    fn reduced(
        &self,
        mut order: i64,
        mut at_zero: Taylor<Exact>,
        mut throughout: Taylor<Iv>,
    ) -> Option<Self> {
        while at_zero.value().is_zero() && at_zero.coefficients().len() > 1 {
            at_zero.drop_first();
            throughout.drop_first();
            order += 1;
        }
        (order.abs() <= HIGHEST_ORDER).then_some(Self { order, at_zero, throughout, span: self.span })
    }

    /// The w that goes with another order; `None` for a higher one.
    fn at_order(&self, order: i64) -> Option<(Taylor<Exact>, Taylor<Iv>)> {
        let excess = u32::try_from(self.order - order).ok()?;
        if excess == 0 {
            return Some((self.at_zero.clone(), self.throughout.clone()));
        }
        let at_zero = Taylor::variable(Exact::rational(0), self.length()).powu(excess);
        let throughout = Taylor::variable(self.span, self.length()).powu(excess);
        Some((at_zero.times(&self.at_zero), throughout.times(&self.throughout)))
    }

    pub(crate) fn negated(&self) -> Self {
        Self { at_zero: self.at_zero.negated(), throughout: self.throughout.negated(), ..*self }
    }

    pub(crate) fn plus(&self, other: &Self) -> Option<Self> {
        let order = self.order.min(other.order);
        let (a, b) = (self.at_order(order)?, other.at_order(order)?);
        self.reduced(order, a.0.plus(&b.0), a.1.plus(&b.1))
    }

    pub(crate) fn times(&self, other: &Self) -> Option<Self> {
        let throughout = self.throughout.times(&other.throughout);
        self.reduced(self.order + other.order, self.at_zero.times(&other.at_zero), throughout)
    }

    pub(crate) fn over(&self, other: &Self) -> Option<Self> {
        if other.factor().contains_zero() {
            return None;
        }
        let throughout = self.throughout.over(&other.throughout);
        self.reduced(self.order - other.order, self.at_zero.over(&other.at_zero), throughout)
    }

    pub(crate) fn powi(&self, exponent: i32) -> Option<Self> {
        if exponent < 0 && self.factor().contains_zero() {
            return None;
        }
        let order = self.order * i64::from(exponent);
        self.reduced(order, self.at_zero.powi(exponent), self.throughout.powi(exponent))
    }

    pub(crate) fn pow(&self, exponent: &Self) -> Option<Self> {
        let (a, b) = (self.at_order(0)?, exponent.at_order(0)?);
        if Hazards::of_power(a.1.value(), b.1.value()) != Hazards::NONE {
            return None;
        }
        self.reduced(0, a.0.pow(&b.0), a.1.pow(&b.1))
    }

    pub(crate) fn apply(&self, function: Function) -> Option<Self> {
        let (at_zero, throughout) = self.at_order(0)?;
        let values = throughout.apply(function);
        if function.hazards(throughout.value(), values.value()) != Hazards::NONE {
            return None;
        }
        self.reduced(0, at_zero.apply(function), values)
    }

    pub(crate) fn special(&self, function: &Arc<Special>, order: u16) -> Option<Self> {
        let (at_zero, throughout) = self.at_order(0)?;
        if function.hazards(throughout.value(), order) != Hazards::NONE {
            return None;
        }
        self.reduced(0, at_zero.special(function, order), throughout.special(function, order))
    }

    pub(crate) fn least(&self, other: &Self) -> Option<Self> {
        let difference = self.range() - other.range();
        (!difference.contains_zero()).then(|| if difference.hi() < 0.0 { self } else { other }.clone())
    }
}
