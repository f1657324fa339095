//! A proof that a box has a root, which needs no derivative.

use super::reduction::BITS;
use crate::arith::{Enclosure, Hazards, Iv, Precise};
use crate::tape::System;
use crate::watch::Watch;

/// Miranda's test, which in one unknown is a change of sign: the system is continuous on the box, and
/// for each axis some equation has opposite signs on its two faces. No equation can serve two axes,
/// since their faces meet.
pub(super) fn changes_signs(system: &System, region: &[Iv], max_bits: u32, watch: &Watch) -> bool {
    let passes = |bits: u32| {
        let run = |face: Option<(usize, f64)>| {
            let mut slots = system.precise_slots(bits);
            let side = |axis: usize| {
                face.filter(|face| face.0 == axis).map_or(region[axis], |face| Iv::point(face.1))
            };
            system.run_values(&mut slots, (0..region.len()).map(|axis| Precise::from_iv(side(axis), bits)));
            slots
        };
        let changes_along = |axis: usize| {
            let [lower, upper] = [region[axis].lo(), region[axis].hi()].map(|end| run(Some((axis, end))));
            let ends = system.equations.iter().map(|row| (&lower[row.root], &upper[row.root]));
            ends.into_iter().any(|(a, b)| (a.below(0.0) && b.above(0.0)) || (a.above(0.0) && b.below(0.0)))
        };
        !system.hazards(&run(None)).has(Hazards::UNDEFINED | Hazards::JUMP)
            && (0..region.len()).all(|axis| !watch.is_interrupted() && changes_along(axis))
    };
    // A root of order k needs k times the bits of a double.
    [BITS, 8 * BITS].into_iter().any(|bits| passes(bits.min(max_bits)))
}
