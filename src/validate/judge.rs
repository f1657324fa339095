//! The verdict on each listed point, and on each box of the verified answer that no point claims.
//!
//! A fault is certain. A point may stand for any root that could be within its tolerance, a target
//! with no limit takes every point at it, and of all pairings the kindest counts.

use rug::Float;

use super::index::{Index, Site};
use super::matching::{Side, distance, pair};
use super::pace::Pace;
use super::target::Target;
use super::tolerance::Tolerance;
use super::{Finding, RootList, Verdict};
use crate::arith::Iv;
use crate::arith::round::worse;
use crate::tape::Op;
use crate::{Problem, Stop};

/// The distances worked out to tell how near each fault came: about a tenth of a second.
const MOST_DISTANCES: usize = 50_000_000;
/// What a coordinate in MPFR, or an operation of a residual, counts for in [`Pace`].
const COST_OF_A_PRECISE_STEP: usize = 16;

pub(super) struct Judge<'a> {
    pub(super) problem: &'a Problem,
    pub(super) targets: &'a [Target<'a>],
    pub(super) list: &'a RootList,
    pub(super) tolerance: Tolerance,
    pub(super) pace: Pace<'a>,
}

impl Judge<'_> {
    /// The findings, and what cut them short. Without a whole pairing, every point is unjudged.
    pub(super) fn findings(&self) -> (Vec<Finding>, Option<Stop>) {
        match self.verdicts() {
            Ok(mut findings) => {
                let stop =
                    self.add_residuals(&mut findings).and_then(|()| self.add_nearest(&mut findings)).err();
                (findings, stop)
            }
            Err(stop) => (
                (0..self.list.points().len()).map(|i| self.listed(Verdict::Unjudged, i)).collect(),
                Some(stop),
            ),
        }
    }

    fn verdicts(&self) -> Result<Vec<Finding>, Stop> {
        let listed = self.list.points();
        let finite: Vec<usize> =
            (0..listed.len()).filter(|&i| listed[i].iter().all(|x| x.is_finite())).collect();
        let points = self.each(&finite, |&i| Ok(Site::at(&listed[i])))?;
        let sites = self.each(self.targets, |target| {
            Ok(Site { point: target.point.clone(), reach: self.tolerance.reach(target) })
        })?;
        let open: Vec<usize> = (0..sites.len()).filter(|&t| self.targets[t].most.is_none()).collect();
        let open_sites = self.each(&open, |&t| Ok(sites[t].clone()))?;
        // A target, and a rank among the points that it takes.
        let places: Vec<(usize, usize)> = (self.targets.iter().enumerate())
            .flat_map(|(t, target)| (0..target.places()).map(move |rank| (t, rank)))
            .collect();
        let place_sites = self.each(&places, |&(t, _)| Ok(sites[t].clone()))?;
        drop(sites);

        let is_clear_of_open = self.touches_none(&points, &open_sites)?;
        let is_needed: Vec<bool> = places.iter().map(|&(t, rank)| rank < self.targets[t].needed).collect();
        let sides = [
            Side { sites: &points, needs_partner: &is_clear_of_open },
            Side { sites: &place_sites, needs_partner: &is_needed },
        ];
        let pairing = pair(sides, &self.pace)?;

        let mut findings: Vec<Finding> = Vec::with_capacity(listed.len());
        let (mut taken, mut k) = (vec![0; self.targets.len()], 0);
        for (i, point) in listed.iter().enumerate() {
            self.pace.spend(COST_OF_A_PRECISE_STEP * point.len())?;
            if finite.get(k) != Some(&i) {
                findings.push(self.listed(Verdict::Spurious, i));
                continue;
            }
            let [partner, nearest] = [pairing.partners[k], pairing.nearest[k]].map(|j| Some(places[j?].0));
            partner.into_iter().for_each(|t| taken[t] += 1);
            let is_match = |t: usize| {
                taken[t] <= self.targets[t].proved && self.tolerance.is_surely_met(&self.targets[t], point)
            };
            findings.push(match (partner, nearest) {
                (Some(t), _) if is_match(t) => self.compared(Verdict::Matched, i, &self.targets[t]),
                (Some(_), _) => self.listed(Verdict::Unjudged, i),
                _ if !is_clear_of_open[k] => self.listed(Verdict::Unjudged, i),
                (_, Some(t)) => self.compared(Verdict::Duplicate, i, &self.targets[t]),
                _ => self.listed(Verdict::Spurious, i),
            });
            k += 1;
        }
        self.acquit_boxes(&mut findings)?;

        let mut is_bare: Vec<bool> = taken.iter().map(|&count| count == 0).collect();
        open.into_iter()
            .zip(self.touches_none(&open_sites, &points)?)
            .for_each(|(t, bare)| is_bare[t] = bare);
        findings.extend(self.unclaimed(&taken, &is_bare)?);
        Ok(findings)
    }

    /// Maps `items`, for as long as the limits allow.
    fn each<T, U>(&self, items: &[T], map: impl Fn(&T) -> Result<U, Stop>) -> Result<Vec<U>, Stop> {
        let cost = COST_OF_A_PRECISE_STEP * self.problem.variables().len();
        items.iter().map(|item| self.pace.spend(cost).and_then(|()| map(item))).collect()
    }

    fn touches_none(&self, sites: &[Site], others: &[Site]) -> Result<Vec<bool>, Stop> {
        if sites.is_empty() {
            return Ok(Vec::new());
        }
        let others = Index::new(others, &self.pace)?;
        sites.iter().map(|site| Ok(others.any(&site.reach, |_| true)?.is_none())).collect()
    }

    fn listed(&self, verdict: Verdict, index: usize) -> Finding {
        Finding {
            index: Some(index),
            point: Some(self.list.points()[index].clone()),
            ..Finding::new(verdict)
        }
    }

    fn compared(&self, verdict: Verdict, index: usize, target: &Target) -> Finding {
        let error = error(&self.list.points()[index], target);
        let size = target.point.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
        Finding {
            root: Some(target.point.clone()),
            error: Some(error),
            ulps: (size > 0.0 || error == 0.0).then(|| error / (size.next_up() - size)),
            box_holds_root: self.list.boxes().map(|boxes| target.may_be_in(&boxes[index])),
            ..self.listed(verdict, index)
        }
    }

    /// A box that misses its point's partner is not judged if it may hold another root in reach.
    fn acquit_boxes(&self, findings: &mut [Finding]) -> Result<(), Stop> {
        let is_accused = |finding: &Finding| finding.box_holds_root == Some(false);
        let Some(boxes) = self.list.boxes().filter(|_| findings.iter().any(is_accused)) else {
            return Ok(());
        };
        let enclosures = self.each(self.targets, |target| {
            Ok(Site { point: target.point.clone(), reach: target.bounds.clone() })
        })?;
        let reaches = self.each(self.targets, |target| Ok(self.tolerance.reach(target)))?;
        let index = Index::new(&enclosures, &self.pace)?;
        for (i, finding) in findings.iter_mut().enumerate().filter(|(_, finding)| is_accused(finding)) {
            let point = Site::at(&self.list.points()[i]);
            let may_be_meant = |t: usize| point.touches(&reaches[t]) && self.targets[t].may_be_in(&boxes[i]);
            if index.any(&sides_of(&boxes[i]), may_be_meant)?.is_some() {
                finding.box_holds_root = None;
            }
        }
        Ok(())
    }

    /// A root that may lie outside the search box, or a box that may hold none, is not missed.
    fn unclaimed(&self, taken: &[usize], is_bare: &[bool]) -> Result<Vec<Finding>, Stop> {
        let mut unclaimed = Vec::new();
        for (t, target) in self.targets.iter().enumerate() {
            unclaimed.extend((taken[t]..target.needed).map(|_| (Verdict::Missed, target)));
            if is_bare[t] && target.needed == 0 && target.root.at_least().is_none() {
                unclaimed.push((Verdict::Unlisted, target));
            }
        }
        let boxes = self.list.boxes().filter(|_| !unclaimed.is_empty());
        let listed = self.each(boxes.unwrap_or_default(), |sides| {
            let reach = sides_of(sides);
            Ok(Site { point: reach.iter().map(|side| side.mid()).collect(), reach })
        })?;
        let index = Index::new(&listed, &self.pace)?;
        self.each(&unclaimed, |&(verdict, target)| {
            let holder = |boxes: &[Vec<[f64; 2]>]| index.any(&target.bounds, |i| target.may_be_in(&boxes[i]));
            Ok(Finding {
                root: Some(target.point.clone()),
                box_holds_root: boxes
                    .filter(|_| verdict == Verdict::Missed)
                    .map(holder)
                    .transpose()?
                    .map(|found| found.is_some()),
                ..Finding::new(verdict)
            })
        })
    }

    fn add_residuals(&self, findings: &mut [Finding]) -> Result<(), Stop> {
        let graph = &self.problem.system().graph;
        let operations = (0..).take(graph.len()).map(|node| match graph.op(node) {
            Op::Tensor { index, along: None } => graph.tensor_at(index).coefficients().len(),
            _ => 1,
        });
        let cost = COST_OF_A_PRECISE_STEP * operations.sum::<usize>();
        for (finding, point) in findings.iter_mut().zip(self.list.points()) {
            self.pace.spend(cost)?;
            let residuals =
                point.iter().all(|x| x.is_finite()).then(|| self.problem.residuals(point).ok()).flatten();
            finding.residual =
                Some(residuals.map_or(f64::NAN, |all| all.into_iter().map(f64::abs).fold(0.0, worse)));
        }
        Ok(())
    }

    /// A missed root beside a spurious point is most likely one inaccurate answer.
    fn add_nearest(&self, findings: &mut [Finding]) -> Result<(), Stop> {
        let points = self.list.points();
        let proved =
            || self.targets.iter().filter(|target| target.proved > 0).map(|target| &target.point[..]);
        let cost = points.len().max(self.targets.len()).max(1) * self.problem.variables().len();
        let faults = findings
            .iter_mut()
            .filter(|finding| matches!(finding.verdict, Verdict::Missed | Verdict::Spurious));
        for finding in faults.take(MOST_DISTANCES / cost) {
            self.pace.spend(cost)?;
            let least = |from: &[f64], others: &mut dyn Iterator<Item = &[f64]>| {
                others.map(|other| distance(from, other)).filter(|d| d.is_finite()).reduce(f64::min)
            };
            finding.error = match (&finding.point, &finding.root) {
                (Some(point), _) => least(point, &mut proved()),
                (_, root) => {
                    root.as_ref().and_then(|root| least(root, &mut points.iter().map(Vec::as_slice)))
                }
            };
        }
        Ok(())
    }
}

/// The distance to a polished root, or else the least that the root's box allows.
fn error(point: &[f64], target: &Target) -> f64 {
    let gap = |(axis, &x): (usize, &f64)| match target.precise {
        Some(precise) => Float::with_val(53, &precise.point[axis] - x).to_f64().abs(),
        None => (target.bounds[axis].lo() - x).max(x - target.bounds[axis].hi()),
    };
    point.iter().enumerate().map(gap).fold(0.0, f64::max)
}

fn sides_of(listed: &[[f64; 2]]) -> Vec<Iv> {
    listed.iter().map(|&[lo, hi]| Iv::new(lo, hi)).collect()
}
