//! Proofs that a box has a root, which need no derivative.

use super::reduction::BITS;
use crate::arith::{Enclosure, Exact, Hazards, Iv, Precise};
use crate::tape::System;
use crate::watch::Watch;

/// The likeliest point in or next to the box, if every equation is exactly zero or undefined there.
pub(crate) fn exact_root(system: &System, bounds: &[Precise]) -> Option<Vec<Exact>> {
    let point: Vec<Exact> = bounds.iter().map(Exact::likeliest_in).collect();
    point.iter().all(|x| matches!(x, Exact::Known(..))).then_some(())?;
    let mut slots = system.exact_slots();
    system.run_values(&mut slots, point.iter().cloned());
    system.equations.iter().all(|row| slots[row.root].is_zero()).then_some(point)
}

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
