//! Exact constants.

use std::cmp::Ordering;

use rug::float::{Constant as Named, Round};
use rug::{Float, Rational};

use super::round::up;
use super::{Ball, Iv, Precise};

/// A real number that is known exactly.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constant {
    Double(f64),
    /// A fraction that is not a double, with its enclosures ready so that a solve needs no GMP.
    Fraction(Box<Fraction>),
    Pi,
    E,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fraction {
    exact: Rational,
    interval: Iv,
    ball: Ball,
}

impl Constant {
    pub(crate) fn from_rational(exact: Rational) -> Self {
        let (lo, ordering) = Float::with_val_round(53, &exact, Round::Down);
        let hi = Float::with_val_round(53, &exact, Round::Up).0;
        let interval = Iv::new(lo.to_f64_round(Round::Down), hi.to_f64_round(Round::Up));
        if ordering == Ordering::Equal && interval.width() == 0.0 {
            return Self::Double(interval.hi());
        }
        let ball = split(&exact).unwrap_or(Ball::UNKNOWN);
        Self::Fraction(Box::new(Fraction { exact, interval, ball }))
    }

    pub(crate) fn to_rational(&self) -> Option<Rational> {
        match self {
            Self::Double(x) => Rational::from_f64(*x),
            Self::Fraction(fraction) => Some(fraction.exact.clone()),
            Self::Pi | Self::E => None,
        }
    }

    pub(crate) fn interval(&self) -> Iv {
        match self {
            Self::Fraction(fraction) => fraction.interval,
            _ => self.ball().to_iv(),
        }
    }

    pub(crate) fn ball(&self) -> Ball {
        match self {
            Self::Double(x) => Ball::exact(*x),
            Self::Fraction(fraction) => fraction.ball,
            Self::Pi => Ball::new(std::f64::consts::PI, 1.2246467991473532e-16, 3e-33),
            Self::E => Ball::new(std::f64::consts::E, 1.4456468917292502e-16, 3e-33),
        }
    }

    pub(crate) fn precise(&self, bits: u32) -> Precise {
        Precise::from_ends(|round| match self {
            Self::Double(x) => Float::with_val_round(bits, *x, round).0,
            Self::Fraction(fraction) => Float::with_val_round(bits, &fraction.exact, round).0,
            Self::Pi => Float::with_val_round(bits, Named::Pi, round).0,
            Self::E => Float::with_val_round(bits, Float::with_val(2, 1).exp_ref(), round).0,
        })
    }
}

/// Two doubles and a bound on what they leave over; `None` on overflow.
fn split(exact: &Rational) -> Option<Ball> {
    let nearest = |x: &Rational| Float::with_val(53, x).to_f64();
    let head = nearest(exact);
    let rest = exact - Rational::from_f64(head)?;
    let tail = nearest(&rest);
    let left_over = (rest - Rational::from_f64(tail)?).abs();
    Some(Ball::new(head, tail, up(nearest(&left_over))))
}
