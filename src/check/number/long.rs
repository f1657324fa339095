//! Intervals of any precision, on MPFR's directed rounding.

use std::cmp::Ordering;

use inari::Interval;
use rug::float::Round::{self, Down, Up};
use rug::float::{Constant, Special};
use rug::ops::AssignRound;
use rug::{Float, Rational};

use super::Function::{self, *};
use super::{Number, Range, between};

/// A result has the higher precision of its operands.
#[derive(Clone, Debug)]
pub(in crate::check) struct Long {
    pub(in crate::check) lo: Float,
    pub(in crate::check) hi: Float,
}

fn rounded<T>(bits: u32, value: T, round: Round) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(bits, value, round).0
}

impl Long {
    /// From a way to compute each end. One that is not finite tells nothing.
    pub(in crate::check) fn of(end: impl Fn(Round) -> Float) -> Self {
        let checked =
            |x: Float, infinity| if x.is_finite() { x } else { Float::with_val(x.prec(), infinity) };
        Self { lo: checked(end(Down), Special::NegInfinity), hi: checked(end(Up), Special::Infinity) }
    }

    pub(in crate::check) fn zero(bits: u32) -> Self {
        Self::of(|_| Float::new(bits))
    }

    /// With at least so many bits.
    pub(in crate::check) fn widened(&self, bits: u32) -> Self {
        self.plus(&Self::zero(bits))
    }

    pub(in crate::check) fn bits(&self) -> u32 {
        self.lo.prec().max(self.hi.prec())
    }

    fn end(&self, round: Round) -> &Float {
        if round == Down { &self.lo } else { &self.hi }
    }

    /// A member, which is central if the interval is bounded.
    pub(in crate::check) fn middle(&self) -> Self {
        let middle = Float::with_val(self.bits(), &self.lo + &self.hi) / 2u32;
        let middle = if middle.is_finite() { middle } else { Float::new(self.bits()) };
        Self::of(|_| middle.clone().max(&self.lo).min(&self.hi))
    }

    /// About log2 of the width.
    pub(in crate::check) fn fineness(&self) -> i32 {
        let width = Float::with_val(8, &self.hi - &self.lo);
        width.get_exp().unwrap_or(if width.is_zero() { i32::MIN } else { i32::MAX })
    }

    pub(in crate::check) fn is_inside(&self, other: &Self, may_touch: bool) -> bool {
        if may_touch {
            other.lo <= self.lo && self.hi <= other.hi
        } else {
            other.lo < self.lo && self.hi < other.hi
        }
    }

    pub(in crate::check) fn meet(&self, other: &Self) -> Option<Self> {
        let lo = if self.lo >= other.lo { &self.lo } else { &other.lo };
        let hi = if self.hi <= other.hi { &self.hi } else { &other.hi };
        (lo <= hi).then(|| Self { lo: lo.clone(), hi: hi.clone() }.widened(2))
    }

    fn rising(&self, apply: fn(&mut Float, Round) -> Ordering) -> Self {
        Self::of(|round| {
            let mut end = self.end(round).clone();
            apply(&mut end, round);
            end
        })
    }

    /// The sine and the cosine move no more than their argument.
    fn wave(&self, apply: fn(&mut Float, Round) -> Ordering) -> Self {
        let (middle, unit) = (self.middle(), self.lift(between(-1.0, 1.0)));
        let is_huge = middle.lo.get_exp().is_some_and(|size| size > 1 << 20);
        let value = if is_huge { unit.clone() } else { middle.rising(apply) };
        value.plus(&self.minus(&middle).times(&unit)).meet(&unit).unwrap_or(unit)
    }
}

impl Number for Long {
    fn double(&self, x: f64) -> Self {
        Self::of(|round| rounded(self.bits(), x, round))
    }
    fn rational(&self, x: &Rational) -> Self {
        Self::of(|round| rounded(self.bits(), x, round))
    }
    fn pi(&self) -> Self {
        Self::of(|round| rounded(self.bits(), Constant::Pi, round))
    }
    fn plus(&self, other: &Self) -> Self {
        Self::of(|round| rounded(self.bits().max(other.bits()), self.end(round) + other.end(round), round))
    }
    fn minus(&self, other: &Self) -> Self {
        Self::of(|round| {
            rounded(self.bits().max(other.bits()), self.end(round) - other.end(round.reverse()), round)
        })
    }
    fn times(&self, other: &Self) -> Self {
        Self::of(|round| {
            // An infinite end is no member, so its product with zero is zero.
            let product = |a: &Float, b: &Float| {
                let product = rounded(self.bits().max(other.bits()), a * b, round);
                if product.is_nan() { Float::new(product.prec()) } else { product }
            };
            // For each member a of `self`, the extreme product is with this end of `other`.
            let with = |a: &Float| product(a, other.end(if *a >= 0 { round } else { round.reverse() }));
            match () {
                () if other.lo >= 0 => with(self.end(round)),
                () if other.hi <= 0 => with(self.end(round.reverse())),
                () if round == Down => with(&self.lo).min(&with(&self.hi)),
                () => with(&self.lo).max(&with(&self.hi)),
            }
        })
    }
    fn over(&self, other: &Self) -> Self {
        if other.may_be_zero() {
            return self.lift(Interval::ENTIRE);
        }
        let bits = self.bits().max(other.bits());
        self.times(&Self::of(|round| rounded(bits, other.end(round.reverse()).recip_ref(), round)))
    }
    fn negated(&self) -> Self {
        Self { lo: -self.hi.clone(), hi: -self.lo.clone() }
    }
    fn squared(&self) -> Self {
        self.apply(Abs).rising(Float::square_round)
    }
    fn apply(&self, function: Function) -> Self {
        let (lo, hi, _) = function.domain();
        let Some(x) = self.meet(&self.lift(between(lo, hi))) else { return self.lift(Interval::ENTIRE) };
        let step = |at_zero: f64| {
            let of = |end: &Float| {
                if end.is_zero() {
                    at_zero
                } else if *end < 0 {
                    -1.0
                } else {
                    1.0
                }
            };
            x.lift(between(of(&x.lo), of(&x.hi)))
        };
        match function {
            Sqrt => x.rising(Float::sqrt_round),
            Cbrt => x.rising(Float::cbrt_round),
            Exp => x.rising(Float::exp_round),
            Log => x.rising(Float::ln_round),
            Sin => x.wave(Float::sin_round),
            Cos => x.wave(Float::cos_round),
            Asin => x.rising(Float::asin_round),
            Atan => x.rising(Float::atan_round),
            Sinh => x.rising(Float::sinh_round),
            Cosh => x.apply(Abs).rising(Float::cosh_round),
            Tanh => x.rising(Float::tanh_round),
            Asinh => x.rising(Float::asinh_round),
            Acosh => x.rising(Float::acosh_round),
            Atanh => x.rising(Float::atanh_round),
            Erf => x.rising(Float::erf_round),
            Abs if x.lo >= 0 => x,
            Abs if x.hi <= 0 => x.negated(),
            Abs => Self { lo: Float::new(x.bits()), ..x.hull(&x.negated()) },
            Floor => Self::of(|round| x.end(round).clone().floor()),
            Sign => step(0.0),
            Side => step(1.0),
        }
    }
    fn angle(&self, x: &Self) -> Self {
        super::angle(self, x)
    }
    fn select(&self, if_negative: &Self, otherwise: &Self) -> Self {
        super::select(self, if_negative, otherwise)
    }
}

impl Range for Long {
    fn lift(&self, x: Interval) -> Self {
        Self::of(|round| rounded(self.bits(), if round == Down { x.inf() } else { x.sup() }, round))
    }
    fn scaled(&self, exponent: i32) -> Interval {
        let power = Self::of(|_| Float::with_val(2, 1) << exponent.clamp(-1 << 28, 1 << 28));
        let x = if exponent == 0 { self } else { &self.times(&power) };
        if exponent.unsigned_abs() > 1 << 28 {
            return Interval::ENTIRE;
        }
        between(x.lo.to_f64_round(Down), x.hi.to_f64_round(Up))
    }
    fn unit(&self) -> i32 {
        self.lo.get_exp().max(self.hi.get_exp()).unwrap_or(i32::MIN / 4)
    }
    fn hull(&self, other: &Self) -> Self {
        let lo = if self.lo <= other.lo { &self.lo } else { &other.lo };
        let hi = if self.hi >= other.hi { &self.hi } else { &other.hi };
        Self { lo: lo.clone(), hi: hi.clone() }.widened(2)
    }
    fn is_above(&self, bound: f64, or_equal: bool) -> bool {
        self.lo > bound || (or_equal && self.lo == bound)
    }
}
