//! The widths below which a pass does not split.

use crate::arith::Iv;
use crate::arith::round::{STEP, TINY, power_of_two};

/// Floors relative to the local scale, finest first. Simple roots part long before the first.
/// A pass moves to the next whenever too many boxes reach the floor, as they do along a curve.
const SHARES: [f64; 10] = [
    power_of_two(-24),
    power_of_two(-18),
    power_of_two(-14),
    power_of_two(-11),
    power_of_two(-8),
    power_of_two(-6),
    power_of_two(-4),
    power_of_two(-2),
    1.0,
    f64::INFINITY,
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Floor<'a> {
    /// The whole search box.
    domain: &'a [Iv],
    /// The box of this pass.
    pub(super) pass: &'a [Iv],
    level: usize,
}

impl<'a> Floor<'a> {
    pub(super) fn finest(domain: &'a [Iv], pass: &'a [Iv]) -> Self {
        Self { domain, pass, level: 0 }
    }

    pub(super) fn coarsen(&mut self) {
        self.level = (self.level + 1).min(SHARES.len() - 1);
    }

    pub(super) fn is_coarsened(&self) -> bool {
        self.level > 0
    }

    /// The floor of each side of `bounds`.
    ///
    /// It is never below a few ulps. Near zero, where doubles are denser, the ulps are those of
    /// the box's largest coordinate.
    pub(super) fn widths(&self, bounds: &[Iv], floors: &mut [f64]) {
        const ULPS: f64 = 4.0;
        let unit = |axis: usize| self.domain[axis].mag().clamp(TINY, 1.0);
        let largest = bounds
            .iter()
            .enumerate()
            .fold(0.0, |largest: f64, (axis, side)| largest.max(side.mig() / unit(axis)));
        for (axis, (side, floor)) in bounds.iter().zip(floors).enumerate() {
            let resolution = (ULPS * STEP * side.mig().max(largest.min(1.0) * unit(axis))).max(1024.0 * TINY);
            *floor = resolution.max(SHARES[self.level] * self.pass[axis].width().min(side.mig().max(1.0)));
        }
    }
}
