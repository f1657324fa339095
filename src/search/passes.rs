//! The passes over one system: merging what was set aside, and deciding when to give up on it.

use super::crowd::{clusters, is_chain};
use super::diagnose::{is_narrow, is_stuck_at_origin, is_tiny, reason};
use super::horizons::Ending;
use super::pass::{Break, COST_BEFORE_THREADS, Crew};
use super::work::{Aside, Harvest};
use super::{Context, valleys};
use crate::Reason;
use crate::arith::Iv;
use crate::boxes::{Bounds, cover, hull};
use crate::contract::has_shrunk;

/// A box gets its own pass if one side is below this share of the last pass's.
const WORTH_ANOTHER_PASS: f64 = 0.0625;
/// The curves of roots in one pass share about this many boxes.
const BOXES_FOR_CURVES: usize = 256;

/// Is asked after each round of a pass, and may break off the search.
pub(super) type Rewriter<'a> = dyn FnMut(&Harvest) -> Result<(), Break> + 'a;

/// A box that awaits a pass.
struct Job {
    bounds: Bounds,
    /// Whether it is the hull of a crowd that had a side as long as its own pass's.
    is_on_trial: bool,
}

pub(super) struct Search<'a> {
    pub(super) crew: Crew<'a>,
    pub(super) harvest: Harvest,
    pub(super) undecided: Vec<(Bounds, Reason)>,
    pub(super) pending: Vec<Bounds>,
    pub(super) crowded_passes: usize,
    waiting: Vec<Job>,
}

impl Job {
    /// The job for a part of this one's box, if that is much narrower.
    fn for_part(&self, part: &[Iv]) -> Option<Self> {
        self.shrunk_sides(part).next().map(|_| Self { bounds: part.into(), is_on_trial: false })
    }

    /// Likewise for the hull of a crowd. A curve along one axis is narrow along the others in every
    /// pass. So it gets one more only if they lie at zero, where a finer scale may hide.
    fn for_curve(&self, hull: &[Iv]) -> Option<Self> {
        let is_on_trial = self.shrunk_sides(hull).count() < hull.len();
        let may_hide_a_scale = !self.is_on_trial && self.shrunk_sides(hull).any(Iv::contains_zero);
        (!is_on_trial || may_hide_a_scale).then(|| Self { bounds: hull.into(), is_on_trial })
    }

    fn shrunk_sides(&self, part: &[Iv]) -> impl Iterator<Item = Iv> {
        let sides = self.bounds.iter().zip(part);
        sides.filter_map(|(&before, &after)| has_shrunk(before, after, WORTH_ANOTHER_PASS).then_some(after))
    }
}

impl<'a> Search<'a> {
    pub(super) fn new(context: &'a Context<'a>, harvest: Harvest) -> Self {
        let (undecided, pending, waiting) = (Vec::new(), Vec::new(), Vec::new());
        Self { crew: Crew::new(context), harvest, undecided, pending, crowded_passes: 0, waiting }
    }

    /// Searches the `open` parts of `bounds`. After a break, all that is still open is pending.
    pub(super) fn run(
        &mut self,
        bounds: &[Iv],
        open: Vec<Bounds>,
        rewriter: &mut Rewriter,
    ) -> Result<(), Break> {
        self.waiting.push(Job { bounds: bounds.into(), is_on_trial: false });
        let (mut outcome, mut open) = (Ok(()), Some(open));
        while outcome.is_ok()
            && let Some(job) = self.waiting.pop()
        {
            self.harvest.start(open.take().unwrap_or_else(|| vec![job.bounds.clone()]));
            outcome = self.pass(&job.bounds, rewriter).and_then(|ending| self.follow_up(&job, &ending));
        }
        self.pending.extend(self.harvest.stack.drain(..).map(|item| item.bounds()));
        self.pending.extend(self.harvest.aside.drain(..).map(|aside| aside.bounds));
        self.pending.extend(self.waiting.drain(..).map(|job| job.bounds));
        outcome
    }

    pub(super) fn probe(&mut self, boxes: &[&[Iv]]) {
        let ((), part) = self.crew.with_worker(|worker| worker.probe(boxes));
        self.harvest.absorb(part);
    }

    /// Deals with the boxes that the job's pass set aside.
    fn follow_up(&mut self, job: &Job, ending: &Ending) -> Result<(), Break> {
        if self.harvest.aside.is_empty() {
            return Ok(());
        }
        let (context, was_crowded) = (self.crew.context, ending.was_crowded);
        let mut aside = std::mem::take(&mut self.harvest.aside);
        let mut last = Vec::new();
        // In real and imaginary parts, a singular Jacobian loses two ranks and so has no valley.
        let drained =
            if context.can_count() { Vec::new() } else { valleys::drain(context, &mut aside, was_crowded) };
        for part in drained {
            // A pass over the narrow end of a valley would only crowd again.
            match job.for_part(&part).filter(|_| !is_narrow(context, &part)) {
                Some(job) => self.waiting.push(job),
                None => last.push(Aside::new(part)),
            }
        }
        for group in clusters(&aside, &ending.floor) {
            if context.watch.is_interrupted() {
                last.extend(group.iter().map(|&i| aside[i].clone()));
                continue;
            }
            let members: Vec<&Aside> = group.iter().map(|&i| &aside[i]).collect();
            if let Some(parts) =
                context.narrowed_by_counting(&hull(members.iter().map(|member| &member.bounds[..])))
            {
                last.extend(parts.into_iter().map(Aside::new));
                continue;
            }
            let pieces = was_crowded.then(|| BOXES_FOR_CURVES * members.len() / aside.len());
            last.extend(self.merge(&members, job, pieces));
        }
        self.settle(last)
    }

    /// Gives a group of touching boxes a pass of its own, or a cover, or returns its hull for the
    /// last attempts. After a crowded pass, `pieces` is how many boxes may cover it.
    fn merge(&mut self, members: &[&Aside], job: &Job, pieces: Option<usize>) -> Option<Aside> {
        let context = self.crew.context;
        let boxes: Vec<&[Iv]> = members.iter().map(|member| &member.bounds[..]).collect();
        let (bounds, starved) = (hull(boxes.iter().copied()), members.iter().any(|member| member.starved));
        if is_stuck_at_origin(context, &bounds, self.harvest.statistics.precision) {
            return Some(Aside { is_stuck: true, ..Aside::new(bounds) });
        }
        let is_point = is_narrow(context, &bounds);
        let is_curve = pieces.is_some() && is_chain(members.len(), bounds.len()) && !is_point;
        let verdict = if is_curve { job.for_curve(&bounds) } else { job.for_part(&bounds) };
        if let Some(job) = verdict.filter(|_| pieces.is_none() || !is_tiny(context, &bounds)) {
            self.waiting.push(job);
            return None;
        }
        if !is_point {
            self.probe(&boxes);
        }
        let Some(pieces) = pieces.filter(|_| bounds.len() > 1 && !is_point) else {
            return Some(Aside { starved, ..Aside::new(bounds) });
        };
        let with_reason = |piece: Bounds| {
            let reason = reason(context, &piece, &bounds, starved);
            (piece, reason)
        };
        self.undecided.extend(cover(boxes, pieces).into_iter().map(with_reason));
        None
    }

    /// The last attempts on some boxes. What they leave is undecided, or in a case of the exact
    /// stage goes on to the original equations.
    pub(super) fn settle(&mut self, boxes: Vec<Aside>) -> Result<(), Break> {
        let (crew, context) = (&self.crew, self.crew.context);
        let is_long = self.harvest.cost >= COST_BEFORE_THREADS;
        let attempt = |open: Aside| {
            let is_settled =
                crew.with_worker(|worker| !context.watch.is_interrupted() && worker.settles(&open));
            // An interruption makes MPFR give up, which can leave a box open that need not be.
            (open, is_settled, context.watch.interruption())
        };
        let mut outcome = Ok(());
        for (open, (is_settled, part), stop) in context.map(boxes, is_long, attempt) {
            self.harvest.absorb(part);
            match stop {
                _ if is_settled => {}
                Some(stop) => {
                    self.pending.push(open.bounds);
                    outcome = Err(Break::Stopped(stop));
                }
                None if context.original.is_some() && is_narrow(context, &open.bounds) => {
                    self.harvest.unconfirmed.push(open)
                }
                None => {
                    let reason = reason(context, &open.bounds, &open.bounds, open.starved);
                    self.undecided.push((open.bounds, reason));
                }
            }
        }
        outcome
    }
}
