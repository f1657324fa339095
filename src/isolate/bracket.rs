//! Narrowing the one zero that a monotone cell can hold.
//!
//! With the cell's slopes in D, a zero lies in N = x - f(x) / D for any x of the cell. If N is
//! inside the cell, there is a zero: f changes its sign between x and the far end of N. The secant
//! method proposes each x, so a D of a few digits serves for any number of them.

use rug::Float;
use rug::float::Round;

use super::{Cell, Source};
use crate::arith::{Enclosure, Number, Precise};

/// A number that is this many bits shorter than its enclosure is narrow may well be the zero.
const SUSPICIOUSLY_ROUND: i64 = 12;
/// A zero that cannot be told from a point, such as 0 or an end of the cell, is given this many more bits.
const BITS_PAST_A_TIE: i64 = 1100;

/// A cell on which the function is strictly monotone.
#[derive(Clone)]
pub(crate) struct Bracket {
    cell: Cell,
    /// Contains the derivative on the cell, and not zero.
    slopes: Precise,
    /// The part of the cell that can hold the zero.
    enclosure: Cell,
    has_zero: bool,
    /// The last two points with their values, the latest first.
    samples: [Option<(Float, Float)>; 2],
}

/// What a bracket holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    NoZero,
    OneZero,
    AtMostOne,
}

impl Bracket {
    pub(super) fn new(cell: Cell, slopes: Precise) -> Self {
        Self { enclosure: cell.clone(), cell, slopes, has_zero: false, samples: [None, None] }
    }

    /// With a later bracket that touches it. Their slopes meet there, so they have one sign.
    pub(super) fn joined(&self, later: &Self) -> Self {
        Self::new(self.cell.through(&later.cell), self.slopes.hull_with(&later.slopes))
    }

    pub(super) fn cell(&self) -> &Cell {
        &self.cell
    }

    pub(crate) fn enclosure(&self) -> &Cell {
        &self.enclosure
    }

    /// Narrows the enclosure to so many significant bits, and on until the zero is certain and
    /// its nearest double is plain. It does less if the source can do no more.
    pub(crate) fn narrow(&mut self, source: &dyn Source, bits: u32) -> Outcome {
        let scale = self.cell.log2_magnitude();
        let floor = self.cell.log2_radius() - i64::from(bits) - BITS_PAST_A_TIE;
        let mut has_stalled = false;
        loop {
            let radius = self.enclosure.log2_radius();
            let goal = self.enclosure.log2_magnitude() - i64::from(bits) - 3;
            if radius < floor || (self.has_zero && radius <= goal && self.has_one_rounding()) {
                break;
            }
            // The secant's next guess can have up to 2.7 times the bits of this enclosure.
            let known = (scale - radius).max(32);
            let target = if radius > goal { goal.max(scale - 3 * known) } else { scale - 2 * known };
            // The centre halves the enclosure at least, unless the source is too coarse.
            let x = if has_stalled { self.enclosure.centre() } else { self.proposal() };
            if self.step(source, x, target - 8).is_none() {
                break;
            }
            if self.enclosure.lo > self.enclosure.hi {
                return Outcome::NoZero;
            }
            let had_stalled = std::mem::replace(&mut has_stalled, self.enclosure.log2_radius() >= radius);
            if had_stalled && has_stalled {
                break;
            }
        }
        if self.has_zero { Outcome::OneZero } else { Outcome::AtMostOne }
    }

    /// Whether the enclosure holds no double, and no tie between two.
    fn has_one_rounding(&self) -> bool {
        Float::with_val_round(54, &self.enclosure.hi, Round::Down).0 < self.enclosure.lo
    }

    /// One step of interval Newton from `x`, that aims at a radius of 2^`target`.
    fn step(&mut self, source: &dyn Source, x: Float, target: i64) -> Option<()> {
        let value = source.value(&x, target + self.slopes.log2_magnitude() as i64)?;
        let bits = u32::try_from(self.enclosure.log2_magnitude() - target + 16).ok()?.max(x.prec());
        let image = Precise::from_float(&x, bits).minus(&value.over(&self.slopes));
        self.has_zero |= self.cell.holds(&image);
        if *image.lo() > self.enclosure.lo {
            self.enclosure.lo = image.lo().clone();
        }
        if *image.hi() < self.enclosure.hi {
            self.enclosure.hi = image.hi().clone();
        }
        self.samples = [Some((Float::with_val(bits, x), value.mid())), self.samples[0].take()];
        Some(())
    }

    /// A point of the enclosure: a round one at first or if it is suspicious, and then the secant's.
    fn proposal(&self) -> Float {
        let (enclosure, roundest) = (&self.enclosure, self.enclosure.roundest());
        let Some((x, value)) = &self.samples[0] else { return roundest };
        let known = enclosure.log2_magnitude() - enclosure.log2_radius();
        if i64::from(roundest.prec()) + SUSPICIOUSLY_ROUND < known && roundest != *x {
            return roundest;
        }
        let secant = |(earlier, earlier_value): &(Float, Float)| {
            let run =
                Float::with_val(x.prec(), x - earlier) / Float::with_val(x.prec(), value - earlier_value);
            x - run * value
        };
        let guess = self.samples[1].as_ref().map(secant);
        guess.filter(|x| enclosure.lo <= *x && *x <= enclosure.hi).unwrap_or_else(|| enclosure.centre())
    }
}
