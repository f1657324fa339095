//! The record of a proved root.

use smallvec::SmallVec;

use crate::arith::round::{UNIT, power_of_two};
use crate::arith::{Enclosure, Iv, Number, Precise};

/// One coordinate of a proved root.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coordinate {
    /// The root's coordinate lies in `centre + offset`, which may be narrower than an ulp.
    pub(crate) centre: f64,
    pub(crate) offset: Iv,
    /// A side of the region of uniqueness.
    pub(crate) region: Iv,
}

/// The system has exactly one root in the region, and the enclosure holds it.
#[derive(Clone, Debug)]
pub(crate) struct Proof(pub(crate) SmallVec<[Coordinate; 2]>);

impl Coordinate {
    /// Lies in the region, so it holds no other root.
    pub(crate) fn enclosure(&self) -> Iv {
        self.offset.shifted_tightly(self.centre).clipped(self.region)
    }

    /// The best double: zero if the coordinate cannot be told from it.
    pub(crate) fn point(&self) -> f64 {
        let enclosure = self.enclosure();
        if enclosure.contains_zero() {
            0.0
        } else {
            (self.centre + self.offset.mid()).clamp(enclosure.lo(), enclosure.hi())
        }
    }

    /// Whether the whole enclosure rounds to one double. Rounding is monotone, so its ends tell.
    fn is_settled(&self) -> bool {
        self.centre + self.offset.lo() == self.centre + self.offset.hi()
    }

    /// Whether the coordinate is not zero, and either of two doubles may be the nearest.
    pub(super) fn is_near_tie(&self) -> bool {
        !self.is_settled() && !self.enclosure().contains_zero()
    }

    pub(super) fn from_precise(root: &Precise, region: Iv) -> Self {
        let centre = root.mid().to_f64();
        Self { centre, offset: root.minus(&root.like(centre)).to_iv(), region }
    }

    pub(super) fn to_precise(self, bits: u32) -> Precise {
        Precise::from_iv(self.offset, bits).plus(&Precise::from_iv(Iv::point(self.centre), bits))
    }
}

impl Proof {
    /// For a `region` with at most one root, which contains an enclosure of a root.
    pub(crate) fn from_precise(root: &[Precise], region: &[Iv]) -> Self {
        Self(root.iter().zip(region).map(|(x, &side)| Coordinate::from_precise(x, side)).collect())
    }

    pub(crate) fn enclosure(&self) -> impl Iterator<Item = Iv> {
        self.0.iter().map(Coordinate::enclosure)
    }

    pub(crate) fn region(&self) -> impl Iterator<Item = Iv> {
        self.0.iter().map(|coordinate| coordinate.region)
    }

    /// Whether the root is known to be exactly the centre.
    pub(crate) fn is_exact(&self) -> bool {
        self.0.iter().all(|coordinate| coordinate.offset == Iv::ZERO)
    }

    /// The enclosure, if it has 64 bits of each coordinate and settles the nearest double.
    pub(crate) fn if_sharp(&self) -> Option<Vec<Precise>> {
        const SHARP: f64 = power_of_two(-64);
        let sharp = |x: &Coordinate| {
            (x.is_settled() && x.offset.width() <= SHARP * x.point().abs()).then(|| x.to_precise(128))
        };
        self.0.iter().map(sharp).collect()
    }

    /// Whether any root in `other` must be this one.
    pub(crate) fn rules(&self, other: impl IntoIterator<Item = Iv>) -> bool {
        self.0.iter().zip(other).all(|(coordinate, side)| side.is_subset_of(coordinate.region))
    }

    /// Whether the root may lie in `other`.
    pub(crate) fn touches(&self, other: &[Iv]) -> bool {
        self.enclosure().zip(other).all(|(side, &other)| side.meet(other).is_some())
    }

    /// Each side with the size that it is measured against near zero: that of the largest
    /// coordinate, or 1 or its side of `domain` if those are smaller.
    fn with_scales(&self, domain: &[Iv]) -> impl Iterator<Item = (Iv, f64)> {
        let largest = self.enclosure().map(Iv::mig).fold(0.0, f64::max).min(1.0);
        self.enclosure().zip(domain).map(move |(side, whole)| (side, largest.min(whole.mag())))
    }

    /// Whether the enclosure has about 13 digits.
    pub(crate) fn is_tight(&self, domain: &[Iv]) -> bool {
        const TIGHT: f64 = power_of_two(-44);
        self.with_scales(domain).all(|(side, scale)| side.width() <= TIGHT * side.mig().max(scale))
    }

    /// Whether each coordinate's point is the nearest double, or a zero that is off by less than
    /// the rounding of its scale. No precision tells a true zero from a tiny number.
    pub(crate) fn has_nearest_point(&self, domain: &[Iv]) -> bool {
        let is_negligible = |(side, scale): (Iv, f64)| side.contains_zero() && side.mag() <= UNIT * scale;
        self.0.iter().all(Coordinate::is_settled)
            || self
                .0
                .iter()
                .zip(self.with_scales(domain))
                .all(|(x, side)| x.is_settled() || is_negligible(side))
    }
}
