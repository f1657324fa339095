//! The passes of one search: merging what was set aside, and deciding when to give up on it.

use super::diagnose::{is_narrow, is_stuck_at_origin, is_tiny, reason};
use super::pass::Crew;
use super::work::{Aside, Bounds, Harvest, Item};
use super::{Context, cover, hull, touching_groups, valleys};
use crate::arith::Iv;
use crate::certify::Proof;
use crate::contract::has_shrunk;
use crate::{Reason, Statistics, Stop};

/// A box gets its own pass if one side is below this share of the last pass's.
const WORTH_ANOTHER_PASS: f64 = 0.0625;
/// A slope that underflows looks singular in doubles, so MPFR has a say even if it has not run yet.
const LEAST_BITS_AT_ORIGIN: u32 = 128;
/// The curves of roots in one pass share about this many boxes.
const BOXES_FOR_CURVES: usize = 256;

/// Every root of the box searched is proved, or in an undecided or pending box.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) proofs: Vec<Proof>,
    pub(crate) undecided: Vec<(Bounds, Reason)>,
    pub(crate) pending: Vec<Bounds>,
    pub(crate) stop: Option<Stop>,
    pub(crate) statistics: Statistics,
}

struct Search<'a> {
    crew: Crew<'a>,
    harvest: Harvest,
    /// Boxes that await a pass.
    waiting: Vec<Bounds>,
    undecided: Vec<(Bounds, Reason)>,
}

pub(crate) fn search(context: &Context, bounds: &[Iv]) -> Findings {
    let mut search = Search {
        crew: Crew::new(context),
        harvest: Harvest::default(),
        waiting: vec![bounds.into()],
        undecided: Vec::new(),
    };
    let mut stop = None;
    while stop.is_none()
        && let Some(bounds) = search.waiting.pop()
    {
        let ending = search.crew.pass(&bounds, &mut search.harvest);
        let aside = std::mem::take(&mut search.harvest.aside);
        stop = ending.stop;
        if stop.is_some() {
            search.waiting.extend(search.harvest.stack.drain(..).map(Item::into_bounds));
            search.waiting.extend(aside.into_iter().map(|aside| aside.bounds));
            break;
        }
        search.follow_up(aside, &bounds, ending.was_crowded);
    }
    let Search { harvest, waiting, undecided, .. } = search;
    // An interruption makes MPFR give up, which can leave a box undecided that need not be.
    let stop = stop.or_else(|| context.watch.interruption().filter(|_| !undecided.is_empty()));
    Findings { proofs: harvest.proofs, undecided, pending: waiting, stop, statistics: harvest.statistics }
}

fn is_narrower(before: &[Iv], after: &[Iv]) -> bool {
    before.iter().zip(after).any(|(&before, &after)| has_shrunk(before, after, WORTH_ANOTHER_PASS))
}

impl Search<'_> {
    /// Deals with the boxes that the pass over `pass` set aside.
    fn follow_up(&mut self, mut aside: Vec<Aside>, pass: &[Iv], was_crowded: bool) {
        let context = self.crew.context;
        let narrowed = valleys::drain(context, &mut aside, was_crowded);
        for group in touching_groups(aside.len(), |i| &aside[i].bounds) {
            let members: Vec<&Aside> = group.iter().map(|&i| &aside[i]).collect();
            let pieces = was_crowded.then(|| BOXES_FOR_CURVES * members.len() / aside.len());
            self.merge(&members, pass, pieces);
        }
        for part in narrowed {
            // A pass over the narrow end of a valley would only crowd again.
            if !is_narrow(context, &part) && is_narrower(pass, &part) {
                self.waiting.push(part);
            } else if !self.is_settled(&part) {
                let reason = reason(context, &part, false);
                self.undecided.push((part, reason));
            }
        }
    }

    /// Gives a group of touching boxes a pass of its own, or gives up on it. After a crowded pass,
    /// `pieces` is how many boxes may cover the group if it is a curve.
    fn merge(&mut self, members: &[&Aside], pass: &[Iv], pieces: Option<usize>) {
        let context = self.crew.context;
        let boxes = || members.iter().map(|member| &member.bounds[..]);
        let merged = hull(boxes());
        let bits = self.harvest.statistics.precision.max(LEAST_BITS_AT_ORIGIN);
        if is_stuck_at_origin(context, &merged, bits) {
            let reason = reason(context, &merged, false);
            return self.undecided.push((merged, reason));
        }
        if is_narrower(pass, &merged) && !(pieces.is_some() && is_tiny(context, &merged)) {
            return self.waiting.push(merged);
        }
        let starved = members.iter().any(|member| member.starved);
        if self.is_settled(&merged) {
            return;
        }
        let reason = reason(context, &merged, starved);
        if let Some(pieces) = pieces.filter(|_| merged.len() > 1 && !is_narrow(context, &merged)) {
            self.undecided.extend(cover(boxes().collect(), pieces).into_iter().map(|piece| (piece, reason)));
        } else {
            self.undecided.push((merged, reason));
        }
    }

    /// The last attempts on a box: to prove its one root, or that it has none, in MPFR.
    fn is_settled(&mut self, bounds: &[Iv]) -> bool {
        let is_narrow = is_narrow(self.crew.context, bounds);
        let (is_settled, part) = self.crew.with_worker(|worker| {
            worker.certify_precisely(bounds) || (is_narrow && worker.excludes_precisely(bounds))
        });
        self.harvest.absorb(part);
        is_settled
    }
}
