//! The kinds of number. A result holds the exact value wherever that is defined, and is arbitrary elsewhere.

mod exact;
mod long;
mod series;
mod short;

pub(super) use inari::Interval;
use rug::Rational;

pub(super) use self::exact::Exact;
pub(super) use self::long::Long;
pub(super) use self::series::Series;
pub(super) use self::short::{between, point, within};
use super::problem::Function::{self, *};

pub(super) trait Number: Clone {
    /// These have the precision of `self`.
    fn double(&self, x: f64) -> Self;
    fn rational(&self, x: &Rational) -> Self;
    fn pi(&self) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn apply(&self, function: Function) -> Self;
    fn angle(&self, x: &Self) -> Self;
    fn select(&self, if_negative: &Self, otherwise: &Self) -> Self;

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn squared(&self) -> Self {
        self.times(self)
    }

    fn power(&self, exponent: i32) -> Self {
        match exponent {
            ..0 => self.double(1.0).over(&self.power(-exponent)),
            0 => self.double(1.0),
            1 => self.clone(),
            _ if exponent % 2 == 0 => self.power(exponent / 2).squared(),
            _ => self.power(exponent - 1).times(self),
        }
    }

    fn real_power(&self, exponent: &Self) -> Self {
        exponent.times(&self.apply(Log)).apply(Exp)
    }

    /// The function's derivative, where it is analytic.
    fn slope_of(&self, function: Function) -> Self {
        let (x, one) = (self, self.double(1.0));
        match function {
            Sqrt => x.double(0.5).over(&x.apply(Sqrt)),
            Cbrt => one.over(&x.double(3.0).times(&x.apply(Cbrt).squared())),
            Exp => x.apply(Exp),
            Log => one.over(x),
            Sin => x.apply(Cos),
            Cos => x.apply(Sin).negated(),
            Asin => one.over(&one.minus(&x.squared()).apply(Sqrt)),
            Atan => one.over(&one.plus(&x.squared())),
            Sinh => x.apply(Cosh),
            Cosh => x.apply(Sinh),
            Tanh => one.over(&x.apply(Cosh).squared()),
            Asinh => one.over(&x.squared().plus(&one).apply(Sqrt)),
            Acosh => one.over(&x.squared().minus(&one).apply(Sqrt)),
            Atanh => one.over(&one.minus(&x.squared())),
            Erf => x.squared().negated().apply(Exp).times(&x.double(2.0)).over(&x.pi().apply(Sqrt)),
            // On a range across the kink, this holds both slopes and all between them.
            Abs => x.apply(Side),
            Floor | Sign | Side => x.double(0.0),
        }
    }
}

/// A closed interval that is never empty.
pub(super) trait Range: Number {
    fn lift(&self, x: Interval) -> Self;
    /// Times 2^exponent, in doubles.
    fn scaled(&self, exponent: i32) -> Interval;
    /// About log2 of its size, where that is beyond the doubles.
    fn unit(&self) -> i32;
    fn hull(&self, other: &Self) -> Self;
    /// Whether every member is above the bound, or also equal to it.
    fn is_above(&self, bound: f64, or_equal: bool) -> bool;

    fn is_below(&self, bound: f64, or_equal: bool) -> bool {
        self.negated().is_above(-bound, or_equal)
    }

    fn may_be_zero(&self) -> bool {
        !self.is_above(0.0, false) && !self.is_below(0.0, false)
    }

    fn is_zero(&self) -> bool {
        self.is_above(0.0, true) && self.is_below(0.0, true)
    }
}

/// By `atan` in a half-plane that holds the points.
fn angle<R: Range>(y: &R, x: &R) -> R {
    let from_axis = |side: f64| x.pi().times(&x.double(0.5 * side)).minus(&x.over(y).apply(Atan));
    match () {
        () if x.is_above(0.0, false) => y.over(x).apply(Atan),
        () if y.is_above(0.0, false) => from_axis(1.0),
        () if y.is_below(0.0, false) => from_axis(-1.0),
        () => x.pi().hull(&x.pi().negated()),
    }
}

fn select<R: Range>(switch: &R, if_negative: &R, otherwise: &R) -> R {
    match () {
        () if switch.is_below(0.0, false) => if_negative.clone(),
        () if switch.is_above(0.0, true) => otherwise.clone(),
        () => if_negative.hull(otherwise),
    }
}

impl Function {
    /// The ends of its domain, and whether they belong to it.
    pub(super) fn domain(self) -> (f64, f64, bool) {
        match self {
            Sqrt | Log => (0.0, f64::INFINITY, self == Sqrt),
            Asin | Atanh => (-1.0, 1.0, self == Asin),
            Acosh => (1.0, f64::INFINITY, true),
            _ => (f64::NEG_INFINITY, f64::INFINITY, true),
        }
    }
}
