//! Intervals of any precision, on MPFR's directed rounding.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Float;
use rug::float::Round;
use rug::float::Special::{Infinity, NegInfinity};
use rug::ops::{AssignRound, Pow};

use super::number::select_or_hull;
use super::{Constant, Enclosure, Function, Iv, Number, Special, angle};

/// A non-empty closed set of reals, possibly unbounded. Results have the left operand's precision.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Precise {
    lo: Float,
    hi: Float,
}

fn rounded<T>(bits: u32, value: T, round: Round) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(bits, value, round).0
}

impl Precise {
    /// Calls `end` with `Round::Down` for the lower end and `Round::Up` for the upper.
    /// An end that is NaN, or infinite on the wrong side, gives no information.
    pub(crate) fn from_ends(end: impl Fn(Round) -> Float) -> Self {
        let (mut lo, mut hi) = (end(Round::Down), end(Round::Up));
        if !lo.is_finite() {
            lo = Float::with_val(lo.prec(), NegInfinity);
        }
        if !hi.is_finite() {
            hi = Float::with_val(hi.prec(), Infinity);
        }
        Self { lo, hi }
    }

    pub(crate) fn from_iv(x: Iv, bits: u32) -> Self {
        Self::from_ends(|round| rounded(bits, if round == Round::Down { x.lo() } else { x.hi() }, round))
    }

    pub(crate) fn all_from(bounds: &[Iv], bits: u32) -> Vec<Self> {
        bounds.iter().map(|&side| Self::from_iv(side, bits)).collect()
    }

    pub(crate) fn from_float(x: &Float, bits: u32) -> Self {
        Self::from_ends(|round| rounded(bits, x, round))
    }

    pub(crate) fn zero(bits: u32) -> Self {
        Self::from_iv(Iv::ZERO, bits)
    }

    pub(crate) fn with_bits(&self, bits: u32) -> Self {
        Self::from_ends(|round| rounded(bits, self.end(round), round))
    }

    pub(crate) fn bits(&self) -> u32 {
        self.lo.prec()
    }

    pub(crate) fn lo(&self) -> &Float {
        &self.lo
    }

    pub(crate) fn hi(&self) -> &Float {
        &self.hi
    }

    fn end(&self, round: Round) -> &Float {
        if round == Round::Down { &self.lo } else { &self.hi }
    }

    fn other_end(&self, round: Round) -> &Float {
        if round == Round::Down { &self.hi } else { &self.lo }
    }

    pub(crate) fn is_bounded(&self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.lo.is_zero() && self.hi.is_zero()
    }

    /// A central member of a bounded interval.
    pub(crate) fn mid(&self) -> Float {
        (Float::with_val(self.bits(), &self.lo + &self.hi) >> 1u32).max(&self.lo).min(&self.hi)
    }

    /// An upper bound on the width.
    pub(crate) fn width(&self) -> Float {
        rounded(53, &self.hi - &self.lo, Round::Up)
    }

    /// The largest absolute value.
    pub(crate) fn mag(&self) -> Float {
        self.lo.clone().abs().max(&self.hi.as_abs())
    }

    /// `[-radius, radius]`.
    pub(crate) fn within(radius: &Float, bits: u32) -> Self {
        let end = Self::from_float(radius, bits);
        end.hull_with(&end.negated())
    }

    /// The product with 2^exponent.
    pub(crate) fn shifted(&self, exponent: i32) -> Self {
        // A power beyond MPFR's range has come out as zero or infinity.
        let power = Float::with_val(2, 1) << exponent;
        if power.is_normal() {
            self.times(&Self::from_float(&power, self.bits()))
        } else {
            self.lift(Iv::ENTIRE)
        }
    }

    pub(crate) fn is_interior_to(&self, other: &Self) -> bool {
        other.lo < self.lo && self.hi < other.hi
    }

    /// The intersection, if there is one.
    pub(crate) fn meet(&self, other: &Self) -> Option<Self> {
        let lo = if self.lo >= other.lo { &self.lo } else { &other.lo };
        let hi = if self.hi <= other.hi { &self.hi } else { &other.hi };
        (lo <= hi).then(|| {
            Self::from_ends(|round| rounded(self.bits(), if round == Round::Down { lo } else { hi }, round))
        })
    }

    pub(super) fn abs(&self) -> Self {
        if self.lo >= 0 {
            self.clone()
        } else if self.hi <= 0 {
            self.negated()
        } else {
            Self { lo: Float::new(self.bits()), hi: self.mag() }
        }
    }

    /// One of MPFR's functions at the lower end.
    pub(super) fn at_point(&self, apply: fn(&mut Float, Round) -> Ordering) -> Self {
        let mut lo = self.lo.clone();
        let order = apply(&mut lo, Round::Down);
        Self::from_floor(lo, order)
    }

    /// Encloses a value from its result rounded down.
    pub(super) fn from_floor(lo: Float, order: Ordering) -> Self {
        Self::from_ends(|round| {
            let mut end = lo.clone();
            if round == Round::Up && order != Ordering::Equal {
                end.next_up();
            }
            end
        })
    }

    /// The hull of an operation's results at the four corners, where NaN stands for zero.
    fn corners(&self, other: &Self, operation: impl Fn(&Float, &Float, Round) -> Float) -> Self {
        Self::from_ends(|round| {
            let corner = |a: &Float, b: &Float| {
                let result = operation(a, b, round);
                if result.is_nan() { Float::new(self.bits()) } else { result }
            };
            let outer = |a: Float, b: Float| if round == Round::Down { a.min(&b) } else { a.max(&b) };
            let side = |a: &Float| outer(corner(a, &other.lo), corner(a, &other.hi));
            outer(side(&self.lo), side(&self.hi))
        })
    }
}

impl Number for Precise {
    fn like(&self, value: f64) -> Self {
        self.lift(Iv::point(value))
    }

    fn plus(&self, other: &Self) -> Self {
        Self::from_ends(|round| rounded(self.bits(), self.end(round) + other.end(round), round))
    }

    fn minus(&self, other: &Self) -> Self {
        Self::from_ends(|round| rounded(self.bits(), self.end(round) - other.other_end(round), round))
    }

    fn times(&self, other: &Self) -> Self {
        let product = |a: &Float, b: &Float, round| rounded(self.bits(), a * b, round);
        if self.possibly_zero() || other.possibly_zero() {
            return self.corners(other, product);
        }
        // With both signs known, each end of the product comes from one corner.
        Self::from_ends(|round| {
            let a = if other.lo > 0 { self.end(round) } else { self.other_end(round) };
            let b = if self.lo > 0 { other.end(round) } else { other.other_end(round) };
            product(a, b, round)
        })
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.recip())
    }

    fn recip(&self) -> Self {
        if self.possibly_zero() {
            return self.lift(Iv::ENTIRE);
        }
        Self::from_ends(|round| rounded(self.bits(), self.other_end(round).recip_ref(), round))
    }

    fn negated(&self) -> Self {
        Self { lo: -self.hi.clone(), hi: -self.lo.clone() }
    }

    fn squared(&self) -> Self {
        self.powu(2)
    }

    fn powu(&self, exponent: u32) -> Self {
        let base = if exponent.is_multiple_of(2) { self.abs() } else { self.clone() };
        Self::from_ends(|round| rounded(self.bits(), base.end(round).pow(exponent), round))
    }

    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        function.precise(self, order)
    }

    fn angle(&self, x: &Self) -> Self {
        angle::range(self, x)
    }

    fn apply(&self, function: Function) -> Self {
        function.precise(self)
    }

    fn pow(&self, exponent: &Self) -> Self {
        let Some(base) = self.meet(&self.lift(Iv::NON_NEGATIVE)) else { return self.lift(Iv::ENTIRE) };
        if base.lo > 0 {
            return exponent.times(&base.apply(Function::Log)).apply(Function::Exp);
        }
        base.corners(exponent, |x, y, round| rounded(self.bits(), (&*x.as_abs()).pow(y), round))
    }

    fn least(&self, other: &Self) -> Self {
        Self::from_ends(|round| rounded(self.bits(), self.end(round).min_ref(other.end(round)), round))
    }

    fn select(&self, if_negative: &Self, if_positive: &Self) -> Self {
        select_or_hull(self, if_negative, if_positive)
    }
}

impl Enclosure for Precise {
    fn constant(&self, constant: &Constant) -> Self {
        constant.precise(self.bits())
    }
    fn lift(&self, x: Iv) -> Self {
        Self::from_iv(x, self.bits())
    }
    fn to_iv(&self) -> Iv {
        Iv::new(self.lo.to_f64_round(Round::Down), self.hi.to_f64_round(Round::Up))
    }
    fn hull_with(&self, other: &Self) -> Self {
        Self {
            lo: rounded(self.bits(), self.lo.min_ref(&other.lo), Round::Down),
            hi: rounded(self.bits(), self.hi.max_ref(&other.hi), Round::Up),
        }
    }
    fn above(&self, bound: f64) -> bool {
        self.lo > bound
    }
    fn at_least(&self, bound: f64) -> bool {
        self.lo >= bound
    }
    fn below(&self, bound: f64) -> bool {
        self.hi < bound
    }
    fn at_most(&self, bound: f64) -> bool {
        self.hi <= bound
    }
    fn log2_magnitude(&self) -> f64 {
        let of = |end: &Float| match end.get_exp() {
            Some(exponent) => f64::from(exponent),
            None if end.is_zero() => f64::NEG_INFINITY,
            None => f64::INFINITY,
        };
        of(&self.lo).max(of(&self.hi))
    }
}
