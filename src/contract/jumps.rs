//! Contracting a box across a jump, one side of it at a time.
//!
//! At a root, each node that jumps has one integer value. So the root is in the part of the box that
//! propagation leaves when the node is pinned to that value.

use super::{Contractor, NoRoot, Propagator};
use crate::arith::Iv;
use crate::arith::round::power_of_two;
use crate::tape::NodeId;

/// A node that can have more values than this is left to splitting.
const MOST_VALUES: f64 = 3.0;
/// The cases multiply with each node that is pinned.
const MOST_PINS: usize = 3;

impl Propagator<'_> {
    /// Like [`Contractor::contract`], with a case for each value of the first few `jumps` that are open.
    pub(crate) fn contract_by_cases(&mut self, jumps: &[NodeId], region: &mut [Iv]) -> Result<(), NoRoot> {
        self.contract(region)?;
        let Some(values) = self.values().filter(|_| self.pins.len() < MOST_PINS) else { return Ok(()) };
        let integers = |&node: &NodeId| (node, values[node].lo().ceil(), values[node].hi().floor());
        let is_open = |&(_, first, last): &(NodeId, f64, f64)| {
            first < last && last - first < MOST_VALUES && first.abs() < power_of_two(52)
        };
        let Some((node, first, last)) = jumps.iter().map(integers).find(is_open) else { return Ok(()) };
        let mut hull: Option<Vec<Iv>> = None;
        for value in first as i64..=last as i64 {
            let mut part = region.to_vec();
            self.pins.push((node, Iv::point(value as f64)));
            if self.contract_by_cases(jumps, &mut part).is_ok() {
                part.iter_mut()
                    .zip(hull.iter().flatten())
                    .for_each(|(side, &other)| *side = side.hull(other));
                hull = Some(part);
            }
            self.pins.pop();
        }
        region.copy_from_slice(&hull.ok_or(NoRoot)?);
        // The slots hold the last case only.
        self.load(region);
        Ok(())
    }
}
