//! What a type needs in order to run a tape.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Constant, Function, Hazards, Iv, Special};

/// A kind of number. Outside an operation's domain the result is arbitrary, never a panic.
pub(crate) trait Number: Clone {
    /// The finite double `value`, in the precision of `self`.
    fn like(&self, value: f64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn apply(&self, function: Function) -> Self;
    /// The derivative of that order.
    fn special(&self, function: &Arc<Special>, order: u16) -> Self;
    /// The angle in (-pi, pi] of the point (x, `self`), which is not the origin.
    fn angle(&self, x: &Self) -> Self;

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn squared(&self) -> Self {
        self.times(self)
    }

    fn recip(&self) -> Self {
        self.like(1.0).over(self)
    }

    fn powu(&self, exponent: u32) -> Self {
        if exponent == 0 { self.like(1.0) } else { by_squaring(self, exponent) }
    }

    fn powi(&self, exponent: i32) -> Self {
        let power = self.powu(exponent.unsigned_abs());
        if exponent < 0 { power.recip() } else { power }
    }

    /// The power of a base that is not negative.
    fn pow(&self, exponent: &Self) -> Self {
        exponent.times(&self.apply(Function::Log)).apply(Function::Exp)
    }

    fn least(&self, other: &Self) -> Self {
        let gap = self.minus(other).apply(Function::Abs);
        self.plus(other).minus(&gap).times(&self.like(0.5))
    }

    /// One of two values by the sign of `self`, and at zero everything between them.
    ///
    /// That is t `if_negative` + (1 - t) `if_positive` for t = (1 - sign) / 2, with all of [-1, 1]
    /// as the sign of zero.
    fn select(&self, if_negative: &Self, if_positive: &Self) -> Self {
        let (one, sign) = (self.like(1.0), self.apply(Function::Sign));
        one.minus(&sign).times(if_negative).plus(&one.plus(&sign).times(if_positive)).times(&self.like(0.5))
    }

    /// The sum of `coefficients[k] * values[k]`, for at least as many values as coefficients.
    fn dot(coefficients: &[f64], values: &[Self]) -> Self {
        let terms = coefficients.iter().zip(values).filter(|(c, _)| **c != 0.0);
        terms.fold(values[0].like(0.0), |sum, (&c, v)| sum.plus(&v.times(&v.like(c))))
    }

    /// [`Self::dot`] for each row.
    fn dots<'a>(rows: impl Iterator<Item = &'a [f64]>, values: &[Self]) -> Vec<Self> {
        rows.map(|row| Self::dot(row, values)).collect()
    }

    /// For an enclosure in doubles, its interval. Only those can be served by an approximation.
    fn in_doubles(&self) -> Option<Iv> {
        None
    }

    /// For an enclosure in doubles, its sum with an interval.
    fn plus_interval(&self, _: Iv) -> Option<Self> {
        None
    }
}

/// `base^exponent` for a positive exponent.
pub(super) fn by_squaring<N: Number>(base: &N, exponent: u32) -> N {
    let mut result = base.clone();
    for bit in (0..exponent.ilog2()).rev() {
        result = result.squared();
        if exponent >> bit & 1 == 1 {
            result = result.times(base);
        }
    }
    result
}

/// [`Number::select`] for intervals: their hull holds everything between two members.
pub(super) fn select_or_hull<E: Enclosure>(switch: &E, if_negative: &E, if_positive: &E) -> E {
    if switch.below(0.0) {
        if_negative.clone()
    } else if switch.above(0.0) {
        if_positive.clone()
    } else {
        if_negative.hull_with(if_positive)
    }
}

/// An interval of reals. A comparison is true only if it holds for every member.
pub(crate) trait Enclosure: Number {
    /// `constant` in the precision of `self`.
    fn constant(&self, constant: &Constant) -> Self;
    /// `x` in the precision of `self`.
    fn lift(&self, x: Iv) -> Self;
    fn to_iv(&self) -> Iv;
    fn hull_with(&self, other: &Self) -> Self;
    fn above(&self, bound: f64) -> bool;
    fn at_least(&self, bound: f64) -> bool;
    fn below(&self, bound: f64) -> bool;
    fn at_most(&self, bound: f64) -> bool;
    /// About log2 of the largest absolute value; infinite if that is.
    fn log2_magnitude(&self) -> f64;

    fn possibly_zero(&self) -> bool {
        !self.above(0.0) && !self.below(0.0)
    }
}

/// Plain floats, for proposals and for the float solver.
impl Number for f64 {
    fn like(&self, value: f64) -> Self {
        value
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
    fn negated(&self) -> Self {
        -self
    }
    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        let x = Iv::point(*self);
        if function.hazards(&x, order).has(Hazards::UNDEFINED) || !self.is_finite() {
            f64::NAN
        } else {
            function.interval(x, order).estimate()
        }
    }

    fn angle(&self, x: &Self) -> Self {
        if *self == 0.0 && *x == 0.0 { f64::NAN } else { core_math::atan2(self + 0.0, *x) }
    }

    fn apply(&self, function: Function) -> Self {
        function.nearest(*self)
    }
    fn pow(&self, exponent: &Self) -> Self {
        if *self >= 0.0 && !exponent.is_nan() { core_math::pow(*self, *exponent) } else { f64::NAN }
    }
    fn least(&self, other: &Self) -> Self {
        if self <= other || self.is_nan() { *self } else { *other }
    }
    fn select(&self, if_negative: &Self, if_positive: &Self) -> Self {
        match self.partial_cmp(&0.0) {
            Some(Ordering::Less) => *if_negative,
            Some(_) => *if_positive,
            None => f64::NAN,
        }
    }
}
