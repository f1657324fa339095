//! Ranges of the elementary functions over an [`Iv`].

use std::f64::consts::FRAC_1_PI;

use super::kernels::{self, COSINE, EXP_ERROR, EXP_LIMIT, SINE, WAVE_LIMIT};
use super::number::select_or_hull;
use super::round::{down, exponent_of, up};
use super::{Constant, Enclosure, Function, Iv, Number};

/// FRAC_1_PI is above 1/pi.
const INVERSE_PI: Iv = Iv::known(FRAC_1_PI.next_down(), FRAC_1_PI);

impl Iv {
    /// Contains x/pi + shift.
    #[inline]
    pub(crate) fn half_turns(self, shift: f64) -> Self {
        self * INVERSE_PI + Self::known(shift, shift)
    }

    /// The range of sin(x + phase*pi), whose extrema (-1)^j lie at x/pi + phase - 1/2 = j.
    #[inline]
    fn wave(self, phase: f64) -> Self {
        let turns = self.half_turns(phase - 0.5);
        let (first, last) = (turns.lo().ceil(), turns.hi().floor());
        if first < last {
            return Self::UNIT;
        }
        let ends = if self.mag() <= WAVE_LIMIT {
            let [a, b] = [self.lo(), self.hi()].map(|x| kernels::wave(x, phase));
            let values = Self::known(a, a).hull(Self::known(b, b));
            let error = kernels::wave_error(self.mag(), values.mag());
            values + Self::known(-error, error)
        } else {
            let function = if phase == SINE { Function::Sin } else { Function::Cos };
            let (a, b) = (function.nearest(self.lo()), function.nearest(self.hi()));
            Self::from_rounded(a.min(b), a.max(b))
        };
        if first > last {
            return ends.clipped(Self::UNIT);
        }
        let extremum = if first as i64 & 1 == 0 { Self::ONE } else { -Self::ONE };
        ends.hull(extremum).clipped(Self::UNIT)
    }

    /// The tangent rises between its poles, which lie where x/pi - 1/2 is an integer.
    fn tan(self) -> Self {
        let turns = self.half_turns(-0.5);
        if turns.lo().ceil() <= turns.hi().floor() { Self::ENTIRE } else { self.rising(Function::Tan) }
    }

    #[inline]
    fn exp(self) -> Self {
        if self.mag() > EXP_LIMIT {
            return self.rising(Function::Exp).clipped(Self::NON_NEGATIVE);
        }
        let [a, b] = [self.lo(), self.hi()].map(kernels::exp);
        Self::known(down(a * (1.0 - EXP_ERROR)), up(b * (1.0 + EXP_ERROR)))
    }

    /// The range of an increasing function over the part of `self` in its domain.
    #[inline]
    fn rising(self, function: Function) -> Self {
        let (lo, hi) = function.domain();
        let Some(x) = self.meet(Self::known(lo, hi)) else { return Self::ENTIRE };
        let end = |x: f64, outward: fn(f64) -> f64| {
            let y = function.nearest(x);
            if function.is_exact_at(x) { y } else { outward(y) }
        };
        Self::new(end(x.lo(), down), end(x.hi(), up))
    }

    fn acos(self) -> Self {
        let Some(x) = self.meet(Self::UNIT) else { return Self::ENTIRE };
        Self::from_rounded(Function::Acos.nearest(x.hi()), Function::Acos.nearest(x.lo()))
            .clipped(Self::NON_NEGATIVE)
    }
}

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

    fn apply(&self, function: Function) -> Self {
        match function {
            Function::Sin => self.wave(SINE),
            Function::Cos => self.wave(COSINE),
            Function::Tan => self.tan(),
            Function::Exp => self.exp(),
            Function::Acos => self.acos(),
            Function::Cosh => self.abs().rising(function).clipped(Self::known(1.0, f64::INFINITY)),
            Function::Tanh => self.rising(function).clipped(Self::UNIT),
            Function::Abs => self.abs(),
            Function::Sign if self.contains_zero() => Self::UNIT,
            Function::Sign => Self::point(self.lo().signum()),
            _ => self.rising(function),
        }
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
