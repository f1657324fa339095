//! From what a search found to the answer: each root once, with its status, in order.

mod recount;
mod spots;
mod surplus;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::Float;

use crate::arith::{Enclosure, Iv, Precise};
use crate::boxes::{Bounds, cover, for_each_touching_group, hull, outside, touching_pairs};
use crate::certify::{Goal, Polisher, Proof, Prover, place, prove_precisely};
use crate::search::{Context, Findings, Piece, farthest_axis};
use crate::tape::System;
use crate::watch::Watch;
use crate::{PreciseRoot, Problem, Reason, Root, Solver, Statistics, Status, Stop};

/// Curves of roots are covered by at most this many boxes, and so is what a stopped search leaves.
const COVER_BOXES: usize = 256;

/// Boxes in any order that hold every root, and how the run went.
#[derive(Default)]
pub(crate) struct Answer {
    pub(crate) roots: Vec<Root>,
    pub(crate) stop: Option<Stop>,
    pub(crate) statistics: Statistics,
}

pub(crate) struct Assembler<'a> {
    pub(crate) solver: &'a Solver,
    pub(crate) problem: &'a Problem,
    pub(crate) context: &'a Context<'a>,
    pub(crate) domain: &'a [Iv],
    pub(crate) watch: &'a Watch,
}

impl Assembler<'_> {
    pub(crate) fn of_findings(&self, findings: Findings) -> Answer {
        let Findings { proofs, branches, mut undecided, mut pending, stop, statistics } = findings;
        let proofs = self.distinct(&proofs, &mut undecided);
        let undecided = without_regions(merged(undecided, self.domain), &proofs);

        let mut roots = Vec::with_capacity(proofs.len() + undecided.len());
        let keep = |outcome| match outcome {
            Ok(root) => roots.extend(root),
            Err(unplaced) => pending.push(unplaced),
        };
        let finish = |proof| self.proved(proof);
        if self.is_slow(proofs.len()) && self.watch.cut_short().is_none() {
            self.context.map(proofs, true, finish).into_iter().for_each(keep);
        } else {
            proofs.into_iter().map(finish).for_each(keep);
        }
        roots.extend(branches.into_iter().map(branch_root));
        roots.extend(open_roots(undecided, &pending, self.domain));
        self.recount(&mut roots);
        Answer { roots, stop, statistics }
    }

    /// Whether so many roots, or their digits, are worth starting threads for.
    fn is_slow(&self, roots: usize) -> bool {
        self.solver.digits.unwrap_or(1) as usize * roots > 1000
    }

    /// One proof for each root. Two enclosures of one root touch, but touching proves nothing:
    /// a group that no region of uniqueness covers becomes undecided.
    fn distinct<'p>(&self, proofs: &'p [Proof], undecided: &mut Vec<(Bounds, Reason)>) -> Vec<&'p Proof> {
        let n = self.domain.len();
        let sides: Vec<Iv> = proofs.iter().flat_map(Proof::enclosure).collect();
        let enclosure = |i: usize| &sides[i * n..][..n];
        let mut kept = Vec::with_capacity(proofs.len());
        for_each_touching_group(proofs.len(), enclosure, |group| {
            if let [only] = *group {
                return kept.push(only);
            }
            let all = hull(group.iter().map(|&i| enclosure(i)));
            let members: Vec<&Proof> = group.iter().map(|&i| &proofs[i]).collect();
            if members.iter().any(|proof| proof.rules(all.iter().copied()))
                || holds_one_root(self.problem.system(), &all, self.solver.max_precision, self.watch)
            {
                let width = |i: usize| proofs[i].0.iter().map(|x| x.offset.width()).sum::<f64>();
                kept.extend(group.iter().min_by(|&&i, &&j| width(i).total_cmp(&width(j))));
            } else {
                undecided.push((all, Reason::PrecisionLimit));
            }
        });
        kept.into_iter().map(|i| &proofs[i]).collect()
    }

    /// A second proof starts from a box of a few ulps, so it is sharper than the search's.
    fn sharp_in_doubles(&self, proof: &Proof) -> Option<Vec<Precise>> {
        proof.if_sharp().or_else(|| {
            let mut enclosure: Bounds = proof.enclosure().collect();
            let again =
                Prover::new(self.problem.system()).watching(self.watch).prove(&mut enclosure).ok()??;
            again.if_sharp().filter(|_| proof.rules(again.enclosure()))
        })
    }

    /// The root, if it is one of the problem's; or its enclosure, if the run was stopped before
    /// that could be told.
    fn proved(&self, proof: &Proof) -> Result<Option<Root>, Bounds> {
        let placed = place(self.problem, proof, self.solver.max_precision, self.watch);
        let Some(status) = placed.map_err(|_| proof.enclosure().collect::<Bounds>())? else {
            return Ok(None);
        };
        let precise = self.solver.digits.and_then(|digits| {
            if self.watch.cut_short().is_some() {
                return None;
            }
            if let Some(root) =
                self.solver.accepts_sharp_proofs.then(|| self.sharp_in_doubles(proof)).flatten()
            {
                return Some(precise_root(&root, digits));
            }
            let goal = Goal::for_digits(digits, self.solver.max_precision);
            let root =
                Polisher { system: self.problem.system(), watch: self.watch, goal }.sharpen(proof).ok()?;
            Some(precise_root(&root, digits))
        });
        let point = proof.0.iter().map(|x| x.point()).collect();
        let mut root = Root::new(status, None, point, proof.enclosure().map(Into::into).collect());
        if let Some(precise) = precise {
            root.narrow_to(precise);
        }
        Ok(Some(root))
    }
}

fn branch_root(Piece { branching, centre, .. }: Piece) -> Root {
    let inside = |(centre, side): (&Iv, &Iv)| {
        if centre.contains_zero() { 0.0 } else { centre.mid() }.clamp(side.lo(), side.hi())
    };
    let point = centre.iter().zip(&branching.bounds).map(inside).collect();
    let bounds = branching.bounds.into_iter().map(Into::into).collect();
    Root { free: branching.free.into_vec(), ..Root::new(Status::Branch, None, point, bounds) }
}

/// Whether a box with at least one root certainly has no other.
pub(crate) fn holds_one_root(system: &System, bounds: &[Iv], max_bits: u32, watch: &Watch) -> bool {
    matches!(Prover::new(system).watching(watch).prove(&mut bounds.to_vec()), Ok(Some(_)))
        || prove_precisely(system, bounds, max_bits, watch).is_some()
}

/// Takes the regions of uniqueness out of the undecided boxes, as they have no other root to offer.
///
/// A box goes if it lies in one. A cover is cut around the roots in it, while its boxes are few.
fn without_regions(undecided: Vec<(Bounds, Reason)>, proofs: &[&Proof]) -> Vec<(Bounds, Reason)> {
    if undecided.is_empty() {
        return undecided;
    }
    let region = |proof: &Proof| proof.region().collect::<Bounds>();
    let (boxes, reasons): (Vec<Bounds>, Vec<Reason>) = undecided.into_iter().unzip();
    let mut parts: Vec<Vec<Bounds>> = boxes.iter().map(|bounds| vec![bounds.clone()]).collect();
    let mut room = COVER_BOXES;
    touching_pairs(proofs.iter().copied().map(region), &boxes, |j, i| {
        if proofs[j].rules(boxes[i].iter().copied()) {
            parts[i].clear();
        } else if reasons[i] != Reason::Unbounded
            && room >= 2 * boxes[i].len()
            && proofs[j].touches(&boxes[i])
        {
            room -= 2 * boxes[i].len();
            parts[i] = parts[i].iter().flat_map(|part| outside(part, &region(proofs[j]))).collect();
        }
    });
    let with_reason =
        |(parts, reason): (Vec<Bounds>, Reason)| parts.into_iter().map(move |part| (part, reason));
    parts.into_iter().zip(reasons).flat_map(with_reason).collect()
}

/// The boxes that claim nothing, cut to the search box.
pub(crate) fn open_roots(undecided: Vec<(Bounds, Reason)>, pending: &[Bounds], domain: &[Iv]) -> Vec<Root> {
    if undecided.is_empty() && pending.is_empty() {
        return Vec::new();
    }
    let undecided = undecided.into_iter().map(|(bounds, reason)| (bounds, Status::Undecided, Some(reason)));
    let pending = cover(pending.iter().map(|bounds| &bounds[..]).collect(), COVER_BOXES);
    undecided
        .chain(pending.into_iter().map(|bounds| (bounds, Status::Pending, None)))
        .filter_map(|(bounds, status, reason)| open_root(&bounds, status, reason, domain))
        .collect()
}

fn open_root(bounds: &[Iv], status: Status, reason: Option<Reason>, domain: &[Iv]) -> Option<Root> {
    let inside: Bounds =
        bounds.iter().zip(domain).map(|(side, &domain)| side.meet(domain)).collect::<Option<_>>()?;
    // A tiny side around zero most likely stands for zero.
    let point = inside
        .iter()
        .map(|side| if side.contains_zero() && side.width() < 1e-12 { 0.0 } else { side.mid() })
        .collect();
    Some(Root::new(status, reason, point, inside.into_iter().map(Into::into).collect()))
}

pub(crate) fn bounds_of(root: &Root) -> Bounds {
    root.bounds.iter().map(|&side| side.into()).collect()
}

impl Root {
    /// Takes on a precise enclosure of the same root, and the doubles that it gives.
    fn narrow_to(&mut self, precise: PreciseRoot) {
        for (i, [lo, hi]) in precise.bounds.iter().enumerate() {
            let enclosure = Precise::from_float(lo, 53).hull_with(&Precise::from_float(hi, 53)).to_iv();
            let side = enclosure.clipped(self.bounds[i].into());
            (self.bounds[i], self.point[i]) =
                (side.into(), precise.point[i].to_f64().clamp(side.lo(), side.hi()));
        }
        self.precise = Some(precise);
    }
}

pub(crate) fn precise_root(root: &[Precise], digits: u32) -> PreciseRoot {
    PreciseRoot {
        inward: None,
        digits,
        point: root.iter().map(|x| if x.possibly_zero() { Float::new(x.bits()) } else { x.mid() }).collect(),
        bounds: root.iter().map(|x| [x.lo().clone(), x.hi().clone()]).collect(),
    }
}

/// Merges undecided boxes that touch, unless they are so many that they trace a curve. Far boxes
/// become one for each end of a side.
pub(crate) fn merged(undecided: Vec<(Bounds, Reason)>, domain: &[Iv]) -> Vec<(Bounds, Reason)> {
    const LONGEST_CHAIN: usize = 16;
    if undecided.is_empty() {
        return undecided;
    }
    let (far, near): (Vec<_>, Vec<_>) = undecided.into_iter().partition(|open| open.1 == Reason::Unbounded);
    let mut ends: BTreeMap<_, Vec<&[Iv]>> = BTreeMap::new();
    for (bounds, _) in &far {
        let end = farthest_axis(bounds, domain).map(|(axis, _)| (axis, bounds[axis].lo() > 0.0));
        ends.entry(end).or_default().push(bounds);
    }
    let mut result: Vec<_> =
        ends.into_values().map(|boxes| (hull(boxes.into_iter()), Reason::Unbounded)).collect();

    let mut chains = BTreeMap::new();
    for_each_touching_group(
        near.len(),
        |i| &near[i].0,
        |group| {
            if group.len() > LONGEST_CHAIN {
                for (bounds, reason) in group.iter().map(|&i| &near[i]) {
                    // A singular point in a chain is part of the curve, and its cover is no point.
                    let is_point = matches!(reason, Reason::SingularJacobian | Reason::Kink);
                    let reason = if is_point { Reason::NotIsolated } else { *reason };
                    chains.entry(reason as u8).or_insert((Vec::new(), reason)).0.push(&bounds[..]);
                }
            } else {
                // The widest box tells best what the group is.
                let length = |&i: &usize| near[i].0.iter().map(|side| side.width()).fold(0.0, f64::max);
                let widest = group.iter().max_by(|i, j| length(i).total_cmp(&length(j))).unwrap_or(&group[0]);
                result.push((hull(group.iter().map(|&i| &near[i].0[..])), near[*widest].1));
            }
        },
    );
    let links: usize = chains.values().map(|chain| chain.0.len()).sum();
    for (boxes, reason) in chains.into_values() {
        let count = COVER_BOXES * boxes.len() / links;
        result.extend(cover(boxes, count).into_iter().map(|bounds| (bounds, reason)));
    }
    result
}

/// By lower corner.
pub(crate) fn sort(roots: &mut [Root]) {
    roots.sort_by(|a, b| {
        let mut orders = a.bounds.iter().zip(&b.bounds).filter_map(|(a, b)| a.inf().partial_cmp(&b.inf()));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
}
