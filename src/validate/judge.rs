//! The verdict on each listed point, and on each box of the verified answer that no point claims.
//!
//! A fault is certain. A point may stand for any root that could be within its tolerance, an open
//! box may hold as many roots as there are points at it, and of all pairings the kindest counts.

use rug::Float;

use super::index::{Index, Site};
use super::matching::{Side, distance, pair};
use super::pace::Pace;
use super::tolerance::Tolerance;
use super::{Finding, RootList, Verdict};
use crate::arith::Iv;
use crate::arith::round::worse;
use crate::tape::Op;
use crate::{Problem, Root, Status, Stop};

/// The distances worked out to tell how near each fault came: about a tenth of a second.
const MOST_DISTANCES: usize = 50_000_000;
/// What a coordinate in MPFR, or an operation of a residual, counts for in [`Pace`].
const COST_OF_A_PRECISE_STEP: usize = 16;

pub(super) struct Judge<'a> {
    pub(super) problem: &'a Problem,
    /// The verified answer.
    pub(super) roots: &'a [Root],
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
        let (proved, open): (Vec<&Root>, Vec<&Root>) =
            self.roots.iter().partition(|root| root.status.is_proved());
        let site = |root: &&Root| Ok(Site { point: root.point.to_vec(), reach: self.tolerance.reach(root) });
        let (proved_sites, open_sites) = (self.each(&proved, site)?, self.each(&open, site)?);

        let is_clear_of_open = self.touches_none(&points, &open_sites)?;
        let is_inside: Vec<bool> = proved.iter().map(|root| root.status == Status::Unique).collect();
        let sides = [
            Side { sites: &points, needs_partner: &is_clear_of_open },
            Side { sites: &proved_sites, needs_partner: &is_inside },
        ];
        let pairing = pair(sides, &self.pace)?;

        let mut findings: Vec<Finding> = Vec::with_capacity(listed.len());
        let (mut is_single, mut k) = (vec![true; proved.len()], 0);
        for (i, point) in listed.iter().enumerate() {
            self.pace.spend(COST_OF_A_PRECISE_STEP * point.len())?;
            if finite.get(k) != Some(&i) {
                findings.push(self.listed(Verdict::Spurious, i));
                continue;
            }
            pairing.partners[k].into_iter().for_each(|j| is_single[j] = false);
            findings.push(match (pairing.partners[k], pairing.nearest[k]) {
                (Some(j), _) if self.tolerance.is_surely_met(proved[j], point) => {
                    self.compared(Verdict::Matched, i, proved[j])
                }
                (Some(_), _) => self.listed(Verdict::Unjudged, i),
                _ if !is_clear_of_open[k] => self.listed(Verdict::Unjudged, i),
                (_, Some(j)) => self.compared(Verdict::Duplicate, i, proved[j]),
                _ => self.listed(Verdict::Spurious, i),
            });
            k += 1;
        }
        self.acquit_boxes(&mut findings)?;

        let (mut is_single, mut is_bare) =
            (is_single.into_iter(), self.touches_none(&open_sites, &points)?.into_iter());
        let is_unclaimed =
            |root: &&Root| if root.status.is_proved() { is_single.next() } else { is_bare.next() } == Some(true);
        findings.extend(self.unclaimed(&self.roots.iter().filter(is_unclaimed).collect::<Vec<_>>())?);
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

    fn compared(&self, verdict: Verdict, index: usize, root: &Root) -> Finding {
        let error = error(&self.list.points()[index], root);
        let size = root.point.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
        Finding {
            root: Some(root.point.to_vec()),
            error: Some(error),
            ulps: (size > 0.0 || error == 0.0).then(|| error / (size.next_up() - size)),
            box_holds_root: self.list.boxes().map(|boxes| may_hold(&boxes[index], root)),
            ..self.listed(verdict, index)
        }
    }

    /// A box that misses its point's partner is not judged if it may hold another root in reach.
    fn acquit_boxes(&self, findings: &mut [Finding]) -> Result<(), Stop> {
        let is_accused = |finding: &Finding| finding.box_holds_root == Some(false);
        let Some(boxes) = self.list.boxes().filter(|_| findings.iter().any(is_accused)) else {
            return Ok(());
        };
        let enclosures =
            self.each(self.roots, |root| Ok(Site { point: root.point.to_vec(), reach: bounds_of(root) }))?;
        let reaches = self.each(self.roots, |root| Ok(self.tolerance.reach(root)))?;
        let index = Index::new(&enclosures, &self.pace)?;
        for (i, finding) in findings.iter_mut().enumerate().filter(|(_, finding)| is_accused(finding)) {
            let point = Site::at(&self.list.points()[i]);
            let may_be_meant = |j: usize| point.touches(&reaches[j]) && may_hold(&boxes[i], &self.roots[j]);
            if index.any(&sides_of(&boxes[i]), may_be_meant)?.is_some() {
                finding.box_holds_root = None;
            }
        }
        Ok(())
    }

    /// A root that may lie outside the search box, or a box that may hold none, is not missed.
    fn unclaimed(&self, roots: &[&Root]) -> Result<Vec<Finding>, Stop> {
        let boxes = self.list.boxes().filter(|_| !roots.is_empty());
        let listed = self.each(boxes.unwrap_or_default(), |sides| {
            let reach = sides_of(sides);
            Ok(Site { point: reach.iter().map(|side| side.mid()).collect(), reach })
        })?;
        let index = Index::new(&listed, &self.pace)?;
        self.each(roots, |root| {
            let is_missed = root.status == Status::Unique;
            let holder = |boxes: &[Vec<[f64; 2]>]| index.any(&bounds_of(root), |i| may_hold(&boxes[i], root));
            Ok(Finding {
                root: Some(root.point.to_vec()),
                box_holds_root: boxes
                    .filter(|_| is_missed)
                    .map(holder)
                    .transpose()?
                    .map(|found| found.is_some()),
                ..Finding::new(if is_missed { Verdict::Missed } else { Verdict::Unlisted })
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
        let proved = || self.roots.iter().filter(|root| root.status.is_proved()).map(Root::point);
        let cost = points.len().max(self.roots.len()).max(1) * self.problem.variables().len();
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
fn error(point: &[f64], root: &Root) -> f64 {
    let gap = |(axis, &x): (usize, &f64)| match &root.precise {
        Some(precise) => Float::with_val(53, &precise.point[axis] - x).to_f64().abs(),
        None => (root.bounds[axis].inf() - x).max(x - root.bounds[axis].sup()),
    };
    point.iter().enumerate().map(gap).fold(0.0, f64::max)
}

fn sides_of(listed: &[[f64; 2]]) -> Vec<Iv> {
    listed.iter().map(|&[lo, hi]| Iv::new(lo, hi)).collect()
}

fn bounds_of(root: &Root) -> Vec<Iv> {
    root.bounds.iter().map(|&side| side.into()).collect()
}

/// False only if the root is proved to lie outside the box.
fn may_hold(sides: &[[f64; 2]], root: &Root) -> bool {
    sides.iter().enumerate().all(|(axis, &[lo, hi])| match &root.precise {
        Some(precise) => precise.bounds[axis][1] >= lo && precise.bounds[axis][0] <= hi,
        None => root.bounds[axis].sup() >= lo && root.bounds[axis].inf() <= hi,
    })
}
