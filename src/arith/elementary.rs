//! An [`Iv`] as a kind of number.

use std::sync::Arc;

use super::number::select_or_hull;
use super::round::exponent_of;
use super::{Constant, Enclosure, Function, Iv, Number, Special, angle};

impl Number for Iv {
    #[inline]
    fn like(&self, value: f64) -> Self {
        Self::point(value)
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }
    #[inline]
    fn over(&self, other: &Self) -> Self {
        *self / *other
    }
    #[inline]
    fn negated(&self) -> Self {
        -*self
    }
    #[inline]
    fn squared(&self) -> Self {
        self.sqr()
    }
    #[inline]
    fn recip(&self) -> Self {
        Iv::recip(*self)
    }
    #[inline]
    fn powu(&self, exponent: u32) -> Self {
        Iv::powu(*self, exponent)
    }

    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        function.interval(*self, order)
    }

    fn angle(&self, x: &Self) -> Self {
        angle::range(self, x)
    }

    fn apply(&self, function: Function) -> Self {
        function.interval(*self)
    }

    /// x^y is monotone in each argument, so its extremes lie at the corners.
    fn pow(&self, exponent: &Self) -> Self {
        let Some(base) = self.meet(Self::NON_NEGATIVE) else { return Self::ENTIRE };
        let corner = |x: f64, y: f64| {
            // `abs` clears the sign of a zero.
            let value = core_math::pow(x.abs(), y);
            Self::from_rounded(value, value)
        };
        let edge = |y: f64| corner(base.lo(), y).hull(corner(base.hi(), y));
        let first = edge(exponent.lo());
        let range = if exponent.lo() == exponent.hi() { first } else { first.hull(edge(exponent.hi())) };
        range.clipped(Self::NON_NEGATIVE)
    }

    fn dots<'a>(rows: impl Iterator<Item = &'a [f64]>, values: &[Self]) -> Vec<Self> {
        rows.map(super::dots::with_intervals(values)).collect()
    }

    fn in_doubles(&self) -> Option<Iv> {
        Some(*self)
    }

    fn plus_interval(&self, other: Iv) -> Option<Self> {
        Some(*self + other)
    }

    fn least(&self, other: &Self) -> Self {
        Self::known(self.lo().min(other.lo()), self.hi().min(other.hi()))
    }

    fn select(&self, if_negative: &Self, if_positive: &Self) -> Self {
        select_or_hull(self, if_negative, if_positive)
    }
}

impl Enclosure for Iv {
    fn constant(&self, constant: &Constant) -> Self {
        constant.interval()
    }
    fn lift(&self, x: Iv) -> Self {
        x
    }
    fn to_iv(&self) -> Iv {
        *self
    }
    fn hull_with(&self, other: &Self) -> Self {
        self.hull(*other)
    }
    fn above(&self, bound: f64) -> bool {
        self.lo() > bound
    }
    fn at_least(&self, bound: f64) -> bool {
        self.lo() >= bound
    }
    fn below(&self, bound: f64) -> bool {
        self.hi() < bound
    }
    fn at_most(&self, bound: f64) -> bool {
        self.hi() <= bound
    }
    fn log2_magnitude(&self) -> f64 {
        if self.is_bounded() { f64::from(exponent_of(self.mag()) + 1) } else { f64::INFINITY }
    }
}
