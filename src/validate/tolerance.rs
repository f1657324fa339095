//! Which points may stand for a root in a box of the answer, and which certainly can.

use rug::Float;

use super::target::Target;
use crate::Reason;
use crate::arith::Iv;

/// The paper's `maxIntervalSize`: the accuracy that its solver settles for. A point within it has
/// found its root, and the report says how well.
pub(super) const RELATIVE_TOLERANCE: f64 = 1e-5;
/// Doubles place a root of multiplicity m to 1e-16^(1/m), so this allows for m up to 5.
const AT_MULTIPLE_ROOTS: f64 = 100.0 * RELATIVE_TOLERANCE;
/// Rounding the coefficients of (x - 1)^m moves its roots by up to twice 1e-16^(1/m), and a solver
/// adds errors of its own.
const SCATTER: f64 = 4.0;
/// The whole scale, which high multiplicities reach.
const WIDEST: f64 = 1.0;
/// However narrow an interval is, the default allows for rounding a coordinate to 15 digits.
const LEAST_RELATIVE_TOLERANCE: f64 = 1e-14;

pub(super) struct Tolerance {
    pub(super) given: Option<f64>,
    pub(super) domain: Vec<Iv>,
    /// If not, any open box might have ended as a root of any multiplicity.
    pub(super) is_search_complete: bool,
}

/// The default tolerance in that box, as a share of the scale. To doubles, m close roots are one
/// of multiplicity m.
fn share(Target { root, is_rough, .. }: &Target) -> f64 {
    let is_cluster = *is_rough || matches!(root.reason, Some(Reason::SingularJacobian | Reason::CloseRoots));
    let cluster = is_cluster.then(|| root.at_most().or(root.at_least()).unwrap_or(1));
    root.multiplicity.or(cluster).map_or(RELATIVE_TOLERANCE, |order| {
        (SCATTER * 1e-16_f64.powf(1.0 / f64::from(order))).clamp(AT_MULTIPLE_ROOTS, WIDEST)
    })
}

impl Tolerance {
    /// For a root whose coordinate is `x`. It changes no faster than `x` does, so x less or plus
    /// the tolerance is extreme at the ends of a side.
    fn at(&self, share: f64, axis: usize, x: f64) -> f64 {
        let scale = x.abs().max(1.0).min(0.5 * self.domain[axis].width());
        self.given.unwrap_or((share * scale).max(LEAST_RELATIVE_TOLERANCE * x.abs()))
    }

    /// Contains every double that is within the tolerance of a point of the target's enclosure, since
    /// rounding is monotone. Rounding to nearest makes a tolerance of zero ask for the nearest double.
    pub(super) fn reach(&self, target: &Target) -> Vec<Iv> {
        let is_settled =
            self.is_search_complete || target.root.status.is_proved() || target.precise.is_some();
        let share = if is_settled { share(target) } else { WIDEST };
        let side = |axis: usize| {
            let (lo, hi) = (target.bounds[axis].lo(), target.bounds[axis].hi());
            let (below, above) = (self.at(share, axis, lo), self.at(share, axis, hi));
            let Some(precise) = target.precise else { return Iv::new(lo - below, hi + above) };
            let moved = |end: &Float, by: f64| Float::with_val(end.prec().max(128), end + by).to_f64();
            Iv::new(moved(&precise.bounds[axis][0], -below), moved(&precise.bounds[axis][1], above))
        };
        (0..self.domain.len()).map(side).collect()
    }

    /// Whether a point in reach of a target is so wherever in its box the root is.
    pub(super) fn is_surely_met(&self, target: &Target, point: &[f64]) -> bool {
        let share = share(target);
        target.precise.is_some()
            || point.iter().zip(&target.bounds).enumerate().all(|(axis, (&x, side))| {
                let (lo, hi) = (side.lo(), side.hi());
                hi - self.at(share, axis, hi) <= x && x <= lo + self.at(share, axis, lo)
            })
    }
}
