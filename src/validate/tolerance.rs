//! Which points may stand for a root in a box of the answer, and which certainly can.

use rug::Float;

use crate::arith::Iv;
use crate::{Reason, Root};

/// The paper's `maxIntervalSize`: the accuracy that its solver settles for. A point within it has
/// found its root, and the report says how well.
pub(super) const RELATIVE_TOLERANCE: f64 = 1e-5;
/// Doubles place a root of multiplicity m to 1e-16^(1/m), so this allows for m up to 5.
const AT_MULTIPLE_ROOTS: f64 = 100.0;
/// However narrow an interval is, the default allows for rounding a coordinate to 15 digits.
const LEAST_RELATIVE_TOLERANCE: f64 = 1e-14;

pub(super) struct Tolerance {
    pub(super) given: Option<f64>,
    pub(super) domain: Vec<Iv>,
    /// If not, any open box might have ended as a multiple root.
    pub(super) is_search_complete: bool,
}

impl Tolerance {
    /// For a root in that box whose coordinate is `x`. It changes more slowly than `x` does, so
    /// x less or plus the tolerance is extreme at the ends of a side.
    fn at(&self, root: &Root, axis: usize, x: f64) -> f64 {
        let may_be_multiple = root.reason == Some(Reason::SingularJacobian)
            || !(root.status.is_proved() || self.is_search_complete);
        let factor = if may_be_multiple { AT_MULTIPLE_ROOTS } else { 1.0 };
        let scale = x.abs().max(1.0).min(0.5 * self.domain[axis].width());
        self.given.unwrap_or((factor * RELATIVE_TOLERANCE * scale).max(LEAST_RELATIVE_TOLERANCE * x.abs()))
    }

    /// Contains every double that is within the tolerance of a point of the root's enclosure, since
    /// rounding is monotone. Rounding to nearest makes a tolerance of zero ask for the nearest double.
    pub(super) fn reach(&self, root: &Root) -> Vec<Iv> {
        let side = |axis: usize| {
            let (lo, hi) = (root.bounds[axis].inf(), root.bounds[axis].sup());
            let (below, above) = (self.at(root, axis, lo), self.at(root, axis, hi));
            let Some(precise) = &root.precise else { return Iv::new(lo - below, hi + above) };
            let moved = |end: &Float, by: f64| Float::with_val(end.prec().max(128), end + by).to_f64();
            Iv::new(moved(&precise.bounds[axis][0], -below), moved(&precise.bounds[axis][1], above))
        };
        (0..self.domain.len()).map(side).collect()
    }

    /// Whether a point in reach of a proved root is so wherever in its box the root is.
    pub(super) fn is_surely_met(&self, root: &Root, point: &[f64]) -> bool {
        root.precise.is_some()
            || point.iter().zip(&root.bounds).enumerate().all(|(axis, (&x, side))| {
                let (lo, hi) = (side.inf(), side.sup());
                hi - self.at(root, axis, hi) <= x && x <= lo + self.at(root, axis, lo)
            })
    }
}
