//! Intervals of doubles, which are inari's.

use inari::Interval;
use rug::Rational;

use super::{Function, Long, Number, Range};

/// The whole line, if the ends make no interval.
pub(in crate::check) fn between(lo: f64, hi: f64) -> Interval {
    Interval::try_from((lo, hi)).unwrap_or(Interval::ENTIRE)
}

pub(in crate::check) fn point(x: f64) -> Interval {
    between(x, x)
}

pub(in crate::check) fn within(radius: f64) -> Interval {
    between(-radius, radius)
}

/// inari's result is empty where nothing is defined.
fn some(x: Interval) -> Interval {
    if x.is_empty() { Interval::ENTIRE } else { x }
}

impl Number for Interval {
    fn double(&self, x: f64) -> Self {
        point(x)
    }
    fn rational(&self, x: &Rational) -> Self {
        Long::zero(53).rational(x).scaled(0)
    }
    fn pi(&self) -> Self {
        Self::PI
    }
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }
    fn over(&self, other: &Self) -> Self {
        some(*self / *other)
    }
    fn negated(&self) -> Self {
        -*self
    }
    fn squared(&self) -> Self {
        self.sqr()
    }
    fn apply(&self, function: Function) -> Self {
        some(match function {
            Function::Sqrt => self.sqrt(),
            Function::Abs => self.abs(),
            Function::Exp => self.exp(),
            Function::Log => self.ln(),
            Function::Sin => self.sin(),
            Function::Cos => self.cos(),
            _ => Long::zero(53).lift(*self).apply(function).scaled(0),
        })
    }
    fn angle(&self, x: &Self) -> Self {
        super::angle(self, x)
    }
    fn select(&self, if_negative: &Self, otherwise: &Self) -> Self {
        super::select(self, if_negative, otherwise)
    }
}

impl Range for Interval {
    fn lift(&self, x: Self) -> Self {
        x
    }
    fn scaled(&self, exponent: i32) -> Self {
        if exponent == 0 { *self } else { Long::zero(53).lift(*self).scaled(exponent) }
    }
    fn unit(&self) -> i32 {
        0
    }
    fn hull(&self, other: &Self) -> Self {
        self.convex_hull(*other)
    }
    fn is_above(&self, bound: f64, or_equal: bool) -> bool {
        self.inf() > bound || (or_equal && self.inf() == bound)
    }
}
