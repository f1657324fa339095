//! Narrowing a box in which all equations but one trace a curve, as they do where two curves touch.
//!
//! Along such a valley the last equation is so flat that boxes must be tiny to exclude anything.
//! Instead, the roots are confined to a [tube](super::tube) around a polynomial curve. This file only
//! chooses the equation, the variable and the curve, and any choice is sound.

use super::curve::{Curve, is_made_of_roots};
use super::tube::{SLOPE_BITS, Traced, Tube};
use crate::arith::round::power_of_two;
use crate::arith::{Enclosure, Iv};
use crate::limits::DENSE_VARIABLES;
use crate::linear::Linear;
use crate::tape::System;
use crate::watch::Watch;

/// A contact of order k needs a curve of degree above k.
const DEGREES: [usize; 3] = [6, 12, 24];

/// How well a curve follows the valley.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    /// A better one would gain nothing.
    Sharp,
    /// Far closer than doubles can tell, and still the flat equation hardly shows.
    Close,
    Loose,
}

impl Fit {
    fn of(tube: &Tube, region: &[Iv]) -> Self {
        let size = region.iter().map(Enclosure::log2_magnitude).fold(f64::MIN, f64::max);
        if tube.proxy().error <= power_of_two(-30) * tube.proxy().total() {
            Self::Sharp
        } else if tube.distances().iter().all(|d| d.log2_magnitude() < size - 80.0) {
            Self::Close
        } else {
            Self::Loose
        }
    }
}

pub(crate) struct Valley<'a> {
    pub(crate) system: &'a System,
    pub(crate) watch: &'a Watch,
    pub(crate) max_bits: u32,
}

impl Valley<'_> {
    /// Parts of `region` that hold all its roots, or `None` if it is no valley or bends too much.
    pub(crate) fn narrow(&self, region: &[Iv]) -> Option<Vec<Vec<Iv>>> {
        // The curve can take the variables' place only in a formula.
        if !(2..=DENSE_VARIABLES).contains(&region.len())
            || !self.system.graph.can_open_tensors()
            || self.max_bits < SLOPE_BITS
        {
            return None;
        }
        let (flat, free) = self.flat_equation_and_free_variable(region)?;
        let traced = Traced::new(self.system, flat, free, self.watch);
        traced.is_regular_on(region).then_some(())?;
        let regular = traced.regular();
        if is_made_of_roots(self.system, regular, flat, free, region, self.max_bits, self.watch) {
            return Some(vec![region.to_vec()]);
        }
        for degree in DEGREES {
            let curve = Curve::through(regular, flat, free, region, degree, self.max_bits, self.watch)?;
            let tube = traced.tube_around(&curve, region)?;
            let fit = Fit::of(&tube, region);
            if fit == Fit::Sharp || (fit == Fit::Close && Some(&degree) == DEGREES.last()) {
                return Some(tube.parts(self.watch));
            }
        }
        None
    }

    /// A nearly singular matrix has an inverse near the product of its two null vectors.
    fn flat_equation_and_free_variable(&self, region: &[Iv]) -> Option<(usize, usize)> {
        let (n, mut slots) = (region.len(), self.system.interval_slots());
        let centre = region.iter().map(|side| Iv::point(side.mid()));
        (region.iter().all(|side| side.width().is_finite())
            && self.system.enclose_slopes(&mut slots, centre).is_lipschitz())
        .then_some(())?;
        let (mut linear, mut sizes) = (Linear::new(n).watching(self.watch), vec![0.0f64; n]);
        for (i, j, node) in self.system.jacobian() {
            linear.set(i, j, slots[node]);
            sizes[i] = sizes[i].max(slots[node].mag());
        }
        linear.precondition();
        let weight = |&(i, j): &(usize, usize)| (linear.inverse_row(j)[i] * sizes[i]).abs();
        (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).max_by(|a, b| weight(a).total_cmp(&weight(b)))
    }
}
