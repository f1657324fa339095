//! The widths below which a pass does not split.

use crate::arith::Iv;
use crate::arith::round::{STEP, TINY, power_of_two};
use crate::boxes::Bounds;
use crate::contract::is_far;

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

/// A side is huge if it reaches this many times as far as it starts.
const HUGE: f64 = power_of_two(40);
/// No horizon affects a box nearer than this radius.
const NEAREST_REMOTE: f64 = 16.0;
/// A crowd of remote boxes brings the horizon this many octaves nearer.
const HORIZON_STEP: i32 = 6;

/// A branch is followed out to 2^this.
const HORIZON_OF_A_FAMILY: i32 = 40;

/// Whether the side is too long to be searched evenly, as an infinite one is.
pub(super) fn is_huge(side: Iv) -> bool {
    side.mag() / HUGE > side.mig().max(1.0)
}

/// Among the huge sides of `whole`, that along which the box lies farthest out, and how far in the
/// unit of that side's start. `None` for a near box.
pub(crate) fn farthest_axis(bounds: &[Iv], whole: &[Iv]) -> Option<(usize, f64)> {
    let axes = (0..bounds.len()).filter(|&axis| is_huge(whole[axis]));
    let radii = axes.map(|axis| (axis, bounds[axis].mig() / whole[axis].mig().max(1.0)));
    radii.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|&(_, radius)| radius >= NEAREST_REMOTE)
}

/// Along huge sides the floor grows with the square of the distance, as an even one in 1/x would.
/// So it ends the search at a horizon.
#[derive(Clone, Copy, Debug)]
pub(super) struct Floor<'a> {
    /// The whole search box.
    domain: &'a [Iv],
    /// The box of this pass.
    pub(super) pass: &'a [Iv],
    level: usize,
    first_level: usize,
    /// In a family, the share of the pass that stands in for the levels.
    of_extent: Option<f64>,
    /// Log2 of the radius from which no box is split; `None` if no side is huge.
    horizon: Option<i32>,
}

impl<'a> Floor<'a> {
    pub(super) fn finest(domain: &'a [Iv], pass: &'a [Iv]) -> Self {
        Self { domain, pass, level: 0, first_level: 0, of_extent: None, horizon: None }
    }

    pub(super) fn of_family(domain: &'a [Iv], extent: &'a [Iv], share: f64) -> Self {
        Self { of_extent: Some(share), ..Self::finest(domain, extent) }.up_to(HORIZON_OF_A_FAMILY)
    }

    /// Whether a side of so many floors is as narrow as it can be at a fold, where it moves with the
    /// square root of the others.
    pub(super) fn is_fold_wide(&self, floors: f64) -> bool {
        self.of_extent.is_some_and(|share| floors * floors * share <= 1.0)
    }

    /// With this horizon, if a side is huge.
    pub(super) fn up_to(self, horizon: i32) -> Self {
        Self { horizon: self.pass.iter().any(|&side| is_huge(side)).then_some(horizon), ..self }
    }

    pub(super) fn rise_to(&mut self, other: &Self) {
        self.level = self.level.max(other.level);
    }

    pub(super) fn has_horizon(&self) -> bool {
        self.horizon.is_some()
    }

    /// Whether the box spans many scales of a huge side.
    pub(super) fn has_far_side(&self, bounds: &[Iv]) -> bool {
        self.has_horizon() && bounds.iter().zip(self.pass).any(|(&side, &pass)| is_huge(pass) && is_far(side))
    }

    pub(super) fn draw_horizon_nearer(&mut self) {
        self.horizon = self.horizon.map(|horizon| (horizon - HORIZON_STEP).max(0));
    }

    /// Makes every box that can be remote lie beyond the horizon.
    pub(super) fn close_horizon(&mut self) {
        self.horizon = self.horizon.map(|_| 0);
    }

    /// The floor that the horizon sets, relative to the local scale.
    fn share_by_distance(&self, bounds: &[Iv]) -> f64 {
        let Some(horizon) = self.horizon else { return 0.0 };
        let Some((_, radius)) = farthest_axis(bounds, self.pass) else { return 0.0 };
        match radius * power_of_two(-horizon / 2) * power_of_two(horizon / 2 - horizon) {
            1.0.. => f64::INFINITY,
            share => share,
        }
    }

    /// Whether the horizon is what sets the box's floor.
    pub(super) fn is_remote(&self, bounds: &[Iv]) -> bool {
        self.share_by_distance(bounds) > SHARES[self.level].min(1.0)
    }

    pub(super) fn reaches_horizon(&self, bounds: &[Iv]) -> bool {
        let far_ends: Bounds = bounds.iter().map(|side| Iv::point(side.mag().min(f64::MAX))).collect();
        self.is_beyond_horizon(&far_ends)
    }

    pub(super) fn is_beyond_horizon(&self, bounds: &[Iv]) -> bool {
        self.share_by_distance(bounds) == f64::INFINITY
    }

    pub(super) fn start_higher(&mut self) {
        (self.level, self.first_level) = (1, 1);
    }

    pub(super) fn coarsen(&mut self) {
        self.level = (self.level + 1).min(SHARES.len() - 1);
    }

    pub(super) fn is_coarsened(&self) -> bool {
        self.level > self.first_level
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
        let share = self.of_extent.unwrap_or(SHARES[self.level]).max(self.share_by_distance(bounds));
        for (axis, (side, floor)) in bounds.iter().zip(floors).enumerate() {
            let resolution = (ULPS * STEP * side.mig().max(largest.min(1.0) * unit(axis))).max(1024.0 * TINY);
            let is_even = self.of_extent.is_some() && !is_huge(self.pass[axis]);
            let scale = if is_even { f64::MAX } else { side.mig().max(1.0) };
            *floor = resolution.max(share * self.pass[axis].width().min(scale));
        }
    }
}
