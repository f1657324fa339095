//! Intervals with exact ends of any length.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use crate::arith::{Iv, Precise};

/// The reals from `lo` to `hi`, both finite.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(crate) lo: Float,
    pub(crate) hi: Float,
}

fn exact_sum(a: &Float, b: &Float) -> Float {
    let mut bits = a.prec().max(b.prec()).next_multiple_of(64);
    loop {
        match Float::with_val_round(bits, a + b, Round::Nearest) {
            (sum, Ordering::Equal) => return sum,
            _ => bits += 64.max(bits / 8),
        }
    }
}

/// The same number in no more precision than it needs, so that the parts of parts stay short.
fn shortest(mut x: Float) -> Float {
    let needed = x.get_significand().and_then(|digits| Some(digits.significant_bits() - digits.find_one(0)?));
    x.set_prec(needed.unwrap_or(1));
    x
}

/// The size is below 2^this, and for a number other than zero at least half of that.
fn log2_of(x: &Float) -> i64 {
    x.get_exp().unwrap_or(i32::MIN).into()
}

impl Cell {
    /// For a bounded interval.
    pub(crate) fn of(side: Iv) -> Self {
        Self { lo: Float::with_val(64, side.lo()), hi: Float::with_val(64, side.hi()) }
    }

    /// From 2^exponent to twice that.
    pub(crate) fn octave(exponent: i32) -> Self {
        Self { lo: Float::with_val(64, 1) << exponent, hi: Float::with_val(64, 2) << exponent }
    }

    pub(crate) fn centre(&self) -> Float {
        exact_sum(&self.lo, &self.hi) >> 1u32
    }

    pub(crate) fn radius(&self) -> Float {
        exact_sum(&self.hi, &self.lo.as_neg()) >> 1u32
    }

    /// Within 1 of log2 of the radius.
    pub(crate) fn log2_radius(&self) -> i64 {
        log2_of(&Float::with_val(32, &self.hi - &self.lo)) - 1
    }

    pub(crate) fn log2_magnitude(&self) -> i64 {
        log2_of(&self.lo).max(log2_of(&self.hi))
    }

    pub(crate) fn halves(self) -> [Self; 2] {
        let centre = self.centre();
        [Self { lo: self.lo, hi: centre.clone() }, Self { lo: centre, hi: self.hi }]
    }

    /// The points centre + radius t, for t in a part of [-1, 1].
    pub(crate) fn part(&self, part: Iv) -> Self {
        let (centre, radius) = (self.centre(), self.radius());
        let at = |t: f64| shortest(exact_sum(&centre, &Float::with_val(radius.prec() + 53, &radius * t)));
        Self { lo: at(part.lo()), hi: at(part.hi()) }
    }

    /// The hull with a later cell.
    pub(super) fn through(&self, later: &Self) -> Self {
        Self { lo: self.lo.clone(), hi: later.hi.clone() }
    }

    pub(crate) fn holds(&self, x: &Precise) -> bool {
        self.lo <= *x.lo() && *x.hi() <= self.hi
    }

    /// The same interval, in at least so many bits.
    pub(crate) fn to_precise(&self, bits: u32) -> Precise {
        let bits = bits.max(self.lo.prec()).max(self.hi.prec());
        Precise::from_ends(|round| {
            Float::with_val(bits, if round == Round::Down { &self.lo } else { &self.hi })
        })
    }

    pub(crate) fn to_iv(&self) -> Iv {
        Iv::new(self.lo.to_f64_round(Round::Down), self.hi.to_f64_round(Round::Up))
    }

    /// A member with nearly as few bits as any, in no more precision than it needs.
    pub(super) fn roundest(&self) -> Float {
        if self.lo <= 0 && self.hi >= 0 {
            return Float::new(1);
        }
        // If a member has so many bits, the lower end rounds up to one.
        let rounded = |bits: u32| Float::with_val_round(bits, &self.lo, Round::Up).0;
        let (mut too_few, mut enough) = (0, self.lo.prec());
        while enough - too_few > 1 {
            let bits = too_few.midpoint(enough);
            *if rounded(bits) <= self.hi { &mut enough } else { &mut too_few } = bits;
        }
        rounded(enough)
    }
}
