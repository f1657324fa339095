//! The verdict on each listed point, and on each box of the verified answer that no point claims.

use rug::Float;

use super::matching::{Candidates, pair};
use super::{Finding, RootList, Verdict};
use crate::arith::Iv;
use crate::arith::round::worse;
use crate::search::{Bounds, touching_pairs};
use crate::{Problem, Reason, Root, Status};

/// The paper's `maxIntervalSize`: the accuracy that its solver settles for. A point within it has
/// found its root, and the report says how well.
pub(super) const RELATIVE_TOLERANCE: f64 = 1e-5;
/// Doubles place a root of multiplicity m to 1e-16^(1/m), so this allows for m up to 5.
const AT_MULTIPLE_ROOTS: f64 = 100.0;
/// However narrow an interval is, the default allows for rounding a coordinate to 15 digits.
const LEAST_RELATIVE_TOLERANCE: f64 = 1e-14;
/// The distances worked out to tell how near each fault came: about a tenth of a second.
const MOST_DISTANCES: usize = 50_000_000;

pub(super) struct Judge<'a> {
    pub(super) problem: &'a Problem,
    /// The verified answer.
    pub(super) roots: &'a [Root],
    pub(super) list: &'a RootList,
    pub(super) tolerance: Option<f64>,
}

impl Judge<'_> {
    pub(super) fn findings(&self) -> Vec<Finding> {
        let (points, domain) = (self.list.points(), self.problem.outer_box());
        let finite: Vec<usize> =
            (0..points.len()).filter(|&i| points[i].iter().all(|x| x.is_finite())).collect();
        let probes: Vec<Bounds> =
            finite.iter().map(|&i| points[i].iter().map(|&x| Iv::point(x)).collect()).collect();
        let reaches: Vec<Bounds> = self.roots.iter().map(|root| self.reach(root, &domain)).collect();
        let mut candidates = vec![Candidates::default(); points.len()];
        let (mut is_at_open_box, mut is_claimed) = (vec![false; points.len()], vec![false; self.roots.len()]);
        touching_pairs(&probes, &reaches, |probe, j| {
            let (i, root) = (finite[probe], &self.roots[j]);
            if root.status.is_proved() {
                candidates[i].offer(distance(&points[i], &root.point), j);
            } else {
                (is_at_open_box[i], is_claimed[j]) = (true, true);
            }
        });
        let mut findings = Vec::with_capacity(points.len());
        for (i, partner) in pair(&candidates, self.roots.len()).into_iter().enumerate() {
            partner.into_iter().for_each(|j| is_claimed[j] = true);
            findings.push(match (partner, candidates[i].nearest()) {
                (Some(j), _) => self.compared(Verdict::Matched, i, &self.roots[j]),
                _ if is_at_open_box[i] => self.listed(Verdict::Unjudged, i),
                (_, Some(j)) => self.compared(Verdict::Duplicate, i, &self.roots[j]),
                _ => self.listed(Verdict::Spurious, i),
            });
        }
        let unclaimed: Vec<&Root> =
            self.roots.iter().zip(is_claimed).filter(|pair| !pair.1).map(|pair| pair.0).collect();
        findings.extend(self.unclaimed(&unclaimed));
        self.add_nearest(&mut findings);
        findings
    }

    /// The points that are within the tolerance of a box of the answer.
    fn reach(&self, root: &Root, domain: &[Iv]) -> Bounds {
        let factor = if root.reason == Some(Reason::SingularJacobian) { AT_MULTIPLE_ROOTS } else { 1.0 };
        let side = |axis: usize| {
            let size = root.point[axis].abs();
            let scale = size.max(1.0).min(0.5 * domain[axis].width());
            let default = (factor * RELATIVE_TOLERANCE * scale).max(LEAST_RELATIVE_TOLERANCE * size);
            let (tolerance, x) = (self.tolerance.unwrap_or(default), root.point[axis]);
            // Rounding to nearest makes a tolerance of zero ask for the nearest double.
            let [lo, hi] = if root.status.is_proved() {
                [x, x]
            } else {
                [root.bounds[axis].inf(), root.bounds[axis].sup()]
            };
            Iv::known(lo - tolerance, hi + tolerance)
        };
        (0..domain.len()).map(side).collect()
    }

    fn listed(&self, verdict: Verdict, index: usize) -> Finding {
        let point = &self.list.points()[index];
        let residuals =
            point.iter().all(|x| x.is_finite()).then(|| self.problem.residuals(point).ok()).flatten();
        Finding {
            index: Some(index),
            point: Some(point.clone()),
            residual: Some(residuals.map_or(f64::NAN, |all| all.into_iter().map(f64::abs).fold(0.0, worse))),
            ..Finding::new(verdict)
        }
    }

    fn compared(&self, verdict: Verdict, index: usize, root: &Root) -> Finding {
        let point = &self.list.points()[index];
        let error = match &root.precise {
            Some(precise) => {
                let gap = |(exact, x): (&Float, &f64)| Float::with_val(53, exact - x).to_f64().abs();
                precise.point.iter().zip(point).map(gap).fold(0.0, f64::max)
            }
            None => distance(point, &root.point),
        };
        let size = root.point.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
        Finding {
            root: Some(root.point.clone()),
            error: Some(error),
            ulps: (size > 0.0 || error == 0.0).then(|| error / (size.next_up() - size)),
            box_holds_root: self.list.boxes().map(|boxes| may_hold(&boxes[index], root)),
            ..self.listed(verdict, index)
        }
    }

    /// A root that may lie outside the search box, or a box that may hold none, is not missed.
    fn unclaimed(&self, roots: &[&Root]) -> Vec<Finding> {
        let mut is_boxed = vec![false; roots.len()];
        if let Some(boxes) = self.list.boxes() {
            let listed: Vec<Bounds> =
                boxes.iter().map(|sides| sides.iter().map(|&[lo, hi]| Iv::new(lo, hi)).collect()).collect();
            let proved: Vec<Bounds> =
                roots.iter().map(|root| root.bounds.iter().map(|&side| side.into()).collect()).collect();
            touching_pairs(&proved, &listed, |j, i| {
                is_boxed[j] = is_boxed[j] || may_hold(&boxes[i], roots[j])
            });
        }
        let finding = |(root, is_boxed): (&&Root, bool)| {
            let is_missed = root.status == Status::Unique;
            Finding {
                root: Some(root.point.clone()),
                box_holds_root: (is_missed && self.list.boxes().is_some()).then_some(is_boxed),
                ..Finding::new(if is_missed { Verdict::Missed } else { Verdict::Unlisted })
            }
        };
        roots.iter().zip(is_boxed).map(finding).collect()
    }

    /// A missed root beside a spurious point is most likely one inaccurate answer.
    fn add_nearest(&self, findings: &mut [Finding]) {
        let points = self.list.points();
        let proved = || self.roots.iter().filter(|root| root.status.is_proved()).map(|root| &root.point);
        let cost = points.len().max(self.roots.len()).max(1) * self.problem.variables().len();
        let faults = findings
            .iter_mut()
            .filter(|finding| matches!(finding.verdict, Verdict::Missed | Verdict::Spurious));
        for finding in faults.take(MOST_DISTANCES / cost) {
            let least = |from: &[f64], others: &mut dyn Iterator<Item = &Vec<f64>>| {
                others.map(|other| distance(from, other)).filter(|d| d.is_finite()).reduce(f64::min)
            };
            finding.error = match (&finding.point, &finding.root) {
                (Some(point), _) => least(point, &mut proved()),
                (_, root) => root.as_ref().and_then(|root| least(root, &mut points.iter())),
            };
        }
    }
}

/// In the maximum norm.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, worse)
}

/// False only if the root is proved to lie outside the box.
fn may_hold(sides: &[[f64; 2]], root: &Root) -> bool {
    sides.iter().enumerate().all(|(axis, &[lo, hi])| match &root.precise {
        Some(precise) => precise.bounds[axis][1] >= lo && precise.bounds[axis][0] <= hi,
        None => root.bounds[axis].sup() >= lo && root.bounds[axis].inf() <= hi,
    })
}
