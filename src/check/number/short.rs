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

/// sin(x + `quarters` pi/2) by Taylor's series, which is quicker than MPFR. `None` far from zero.
fn wave(x: Interval, quarters: i64) -> Option<Interval> {
    (x.mag() < 1e6).then_some(())?;
    let at = |end: f64| {
        let turns = (end / std::f64::consts::FRAC_PI_2).round();
        let (r, phase) =
            (point(end) - point(turns) * Interval::FRAC_PI_2, (turns as i64 + quarters).rem_euclid(4));
        // As r^2 < 1, the terms alternate and shrink, so each tail is between 0 and 1 times its first term.
        let (square, odd, terms) = (r.sqr(), 1 - phase % 2, if x.sup() - x.inf() > 1e-5 { 5 } else { 9 });
        let divisor = |k: i64| point(((2 * k + odd) * (2 * k + odd - 1)) as f64);
        let sum =
            (1..=terms).rev().fold(between(0.0, 1.0), |tail, k| point(1.0) - square * tail / divisor(k));
        [r * sum, sum, -(r * sum), -sum][phase as usize]
    };
    // Between its ends, the extremes are where x/(pi/2) + quarters is 1 or 3, modulo 4.
    let phase = x / Interval::FRAC_PI_2 + point(quarters as f64);
    let reaches =
        |k: i64| (phase.inf().ceil() as i64 - k + 3).div_euclid(4) * 4 + k <= phase.sup().floor() as i64;
    let (low, high) = (reaches(3), reaches(1));
    let ends = match () {
        () if low && high => within(1.0),
        () if x.is_singleton() => at(x.inf()),
        () => at(x.inf()).convex_hull(at(x.sup())),
    };
    Some(between(if low { -1.0 } else { ends.inf() }, if high { 1.0 } else { ends.sup() }))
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
    fn minus(&self, other: &Self) -> Self {
        *self - *other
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
            Function::Sin => wave(*self, 0).unwrap_or_else(|| self.sin()),
            Function::Cos => wave(*self, 1).unwrap_or_else(|| self.cos()),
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
