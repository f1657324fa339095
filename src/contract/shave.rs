//! Shaving: cut a side into slices, propagate each, and keep the hull of what is left.
//!
//! Only the sides that a slice narrows are touched, so the cost does not grow with the system.

use super::{NoRoot, Propagator};
use crate::arith::Iv;

pub(crate) struct Shaver<'a, 'b> {
    propagator: &'b mut Propagator<'a>,
    region: &'b mut [Iv],
    /// The sides that every surviving slice so far may have narrowed, with their hulls.
    kept: Vec<(usize, Iv)>,
}

impl<'a, 'b> Shaver<'a, 'b> {
    pub(crate) fn new(propagator: &'b mut Propagator<'a>, region: &'b mut [Iv]) -> Self {
        propagator.load(region);
        Self { propagator, region, kept: Vec::new() }
    }

    pub(crate) fn side(&self, variable: usize) -> Iv {
        self.region[variable]
    }

    pub(crate) fn work(&self) -> usize {
        self.propagator.work
    }

    /// Slices are removed from each end until one survives; all between those two go as one.
    /// `note` is told of the sides that may have narrowed: each one's variable, and its old and new value.
    pub(crate) fn shave(
        &mut self,
        variable: usize,
        slices: usize,
        mut note: impl FnMut(usize, Iv, Iv),
    ) -> Result<(), NoRoot> {
        let side = self.region[variable];
        if !side.width().is_finite() || self.propagator.pacer.is_cut_short() {
            return Ok(());
        }
        // The cuts rise with i and end at the side's ends, so the slices cover it.
        let cut = |i: usize| match i == slices {
            true => side.hi(),
            false => (side.lo() + side.width() * (i as f64 / slices as f64)).min(side.hi()),
        };
        let mut any_kept = false;
        let mut survives = |from: usize, to: usize| {
            let survives =
                self.propagator.suppose(variable, Iv::new(cut(from), cut(to)), self.region).is_ok();
            if survives && std::mem::replace(&mut any_kept, true) {
                self.kept.iter_mut().for_each(|(j, kept)| *kept = kept.hull(self.region[*j]));
            } else if survives {
                self.kept.splice(.., self.propagator.narrowed_sides().map(|j| (j, self.region[j])));
            }
            self.propagator.retract(self.region);
            survives
        };
        let first = (0..slices).find(|&i| survives(i, i + 1)).ok_or(NoRoot)?;
        if let Some(last) = (first + 1..slices).rev().find(|&i| survives(i, i + 1))
            && first + 1 < last
        {
            survives(first + 1, last);
        }
        for &(j, side) in &self.kept {
            note(j, self.region[j], side);
            self.propagator.assign(j, side, self.region);
        }
        Ok(())
    }
}
