//! The passes of one search: merging what was set aside, and deciding when to give up on it.

use super::diagnose::{holds_singular_origin, is_narrow, reason};
use super::pass::Crew;
use super::work::{Aside, Bounds, Harvest, Item};
use super::{Context, cover, hull, touching_groups};
use crate::arith::Iv;
use crate::certify::Proof;
use crate::contract::has_shrunk;
use crate::{Reason, Statistics, Stop};

/// A hull gets its own pass if one side is below this share of the last pass's.
const WORTH_ANOTHER_PASS: f64 = 0.0625;
/// A curve of roots is covered by at most this many boxes.
const BOXES_FOR_A_CURVE: usize = 128;

/// Every root of the box searched is proved, or in an undecided or pending box.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) proofs: Vec<Proof>,
    pub(crate) undecided: Vec<(Bounds, Reason)>,
    pub(crate) pending: Vec<Bounds>,
    pub(crate) stop: Option<Stop>,
    pub(crate) statistics: Statistics,
}

pub(crate) fn search(context: &Context, bounds: &[Iv]) -> Findings {
    let crew = Crew::new(context);
    let (mut findings, mut harvest) = (Findings::default(), Harvest::default());
    let mut waiting: Vec<Bounds> = vec![bounds.into()];
    while let Some(bounds) = waiting.pop() {
        let ending = crew.pass(&bounds, &mut harvest);
        let aside = std::mem::take(&mut harvest.aside);
        if ending.stop.is_some() {
            let open = harvest
                .stack
                .drain(..)
                .map(Item::into_bounds)
                .chain(aside.into_iter().map(|aside| aside.bounds));
            (findings.pending, findings.stop) = (open.chain(waiting).collect(), ending.stop);
            break;
        }
        for group in touching_groups(aside.len(), |i| &aside[i].bounds) {
            let members: Vec<&Aside> = group.iter().map(|&i| &aside[i]).collect();
            let merged = hull(members.iter().map(|member| &member.bounds[..]));
            let is_narrower = bounds
                .iter()
                .zip(&merged)
                .any(|(&before, &after)| has_shrunk(before, after, WORTH_ANOTHER_PASS));
            if holds_singular_origin(context, &merged) {
                findings.undecided.push((merged, Reason::SingularJacobian));
            } else if is_narrower {
                waiting.push(merged);
            } else {
                give_up(&crew, &members, merged, ending.was_crowded, &mut harvest, &mut findings);
            }
        }
    }
    // An interruption makes MPFR give up, which can leave a box undecided that need not be.
    let stop =
        findings.stop.or_else(|| context.watch.interruption().filter(|_| !findings.undecided.is_empty()));
    Findings { proofs: harvest.proofs, statistics: harvest.statistics, stop, ..findings }
}

/// Makes a last attempt on a group that passes no longer narrow, and else reports it undecided.
fn give_up(
    crew: &Crew,
    members: &[&Aside],
    merged: Bounds,
    was_crowded: bool,
    harvest: &mut Harvest,
    findings: &mut Findings,
) {
    let context = crew.context;
    let (is_settled, part) = crew.with_worker(|worker| worker.certify_precisely(&merged));
    harvest.absorb(part);
    if is_settled {
        return;
    }
    let reason = reason(context, &merged, members.iter().any(|member| member.starved));
    if was_crowded && !is_narrow(context, &merged) {
        let pieces = cover(members.iter().map(|member| &member.bounds[..]).collect(), BOXES_FOR_A_CURVE);
        findings.undecided.extend(pieces.into_iter().map(|piece| (piece, reason)));
    } else {
        findings.undecided.push((merged, reason));
    }
}
