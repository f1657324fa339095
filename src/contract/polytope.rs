//! The polytope of the Newton contractor's linearisation, bounded face by face.

use super::{Contractor, Newton, NoRoot};
use crate::arith::Iv;

/// Contracts any part of the box that the Newton contractor saw last.
pub(crate) struct Polytope<'a, 'b>(pub(crate) &'b mut Newton<'a>);

impl Contractor for Polytope<'_, '_> {
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        let newton = &mut *self.0;
        if !newton.linearised || !region.iter().all(|side| side.is_bounded()) {
            return Ok(());
        }
        newton.measure_from_centre(region);
        newton.linear.bound_polytope(&newton.residuals, &mut newton.offsets).ok_or(NoRoot)?;
        newton.narrow_to_offsets(region)
    }
}
