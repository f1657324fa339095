//! Shaving: cut a side into slices, propagate each, and keep the hull of what is left.

use super::{Contractor, NoRoot, Propagator};
use crate::arith::Iv;

pub(crate) struct Shaver<'a, 'b> {
    pub(crate) propagator: &'b mut Propagator<'a>,
    /// The sides to shave, in order.
    pub(crate) variables: &'b [usize],
    pub(crate) slices: usize,
    /// Scratch space for two boxes.
    pub(crate) scratch: &'b mut Vec<Iv>,
}

impl Shaver<'_, '_> {
    /// Slices are removed from each end until one survives; all between those two go as one.
    fn shave(&mut self, variable: usize, region: &mut [Iv]) -> Result<(), NoRoot> {
        let side = region[variable];
        if !side.width().is_finite() || self.propagator.pacer.is_cut_short() {
            return Ok(());
        }
        // The cuts rise with i and end at the side's ends, so the slices cover it.
        let slices = self.slices;
        let cut = |i: usize| match i == slices {
            true => side.hi(),
            false => (side.lo() + side.width() * (i as f64 / slices as f64)).min(side.hi()),
        };
        self.scratch.resize(2 * region.len(), Iv::ZERO);
        let (kept, part) = self.scratch.split_at_mut(region.len());
        let mut any_kept = false;
        let mut survives = |from: usize, to: usize| {
            part.copy_from_slice(region);
            part[variable] = Iv::new(cut(from), cut(to));
            let survives = self.propagator.contract_from(variable, part).is_ok();
            if survives {
                kept.iter_mut()
                    .zip(&*part)
                    .for_each(|(kept, &part)| *kept = if any_kept { kept.hull(part) } else { part });
                any_kept = true;
            }
            survives
        };
        let first = (0..slices).find(|&i| survives(i, i + 1)).ok_or(NoRoot)?;
        if let Some(last) = (first + 1..slices).rev().find(|&i| survives(i, i + 1))
            && first + 1 < last
        {
            survives(first + 1, last);
        }
        region.copy_from_slice(kept);
        Ok(())
    }
}

impl Contractor for Shaver<'_, '_> {
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        self.variables.iter().try_for_each(|&variable| self.shave(variable, region))
    }
}
