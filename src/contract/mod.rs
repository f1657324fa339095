//! Contractors: ways to narrow a box on the tape, without a proxy and without losing a root.

mod curve;
mod far;
mod gap;
mod jumps;
mod newton;
mod propagate;
mod relax;
mod shave;
#[cfg(test)]
mod tests;
mod tube;
mod valley;

pub(crate) use far::{FarField, is_far};
pub(crate) use gap::Gap;
pub(crate) use newton::Newton;
pub(crate) use propagate::Propagator;
pub(crate) use relax::{Patch, Relaxation};
pub(crate) use shave::Shaver;
pub(crate) use valley::Valley;

use crate::arith::Iv;

/// Proof that a box holds no root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NoRoot;

pub(crate) trait Contractor {
    /// Narrows `region`, keeping every root in it. After `NoRoot` its value means nothing.
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot>;
}

/// Whether `after` has lost an infinite end, or is narrower than `share` of `before`.
#[inline]
pub(crate) fn has_shrunk(before: Iv, after: Iv, share: f64) -> bool {
    let infinite_ends = |x: Iv| u8::from(x.lo().is_infinite()) + u8::from(x.hi().is_infinite());
    after.width() < share * before.width()
        || (!before.is_bounded() && infinite_ends(after) < infinite_ends(before))
}

/// About log2 of how many times narrower a side has become, up to a limit: a side that collapses
/// saves only so many splits.
#[inline]
pub(crate) fn bits_gained(before: Iv, after: Iv) -> f64 {
    const MOST: f64 = 2.0;
    // A line that meets the logarithm at 1 and 1/4.
    let lost = 1.0 - after.width() / before.width();
    if lost > 0.0 { (lost / 0.75 * MOST).min(MOST) } else { 0.0 }
}
