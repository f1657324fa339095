//! One pass, out to a horizon that recedes along huge sides until nothing is left beyond it.
//!
//! The far field is given up when it does not thin out: at its second crowd, since one may be a
//! feature on the way, or when it has had its share of the work and brought no root.

use super::crowd::{Crowding, is_chain, neighbourhoods};
use super::diagnose::is_narrow;
use super::floor::{Floor, farthest_axis};
use super::pass::Break;
use super::passes::{Rewriter, Search};
use super::work::{Aside, Harvest};
use crate::Reason;
use crate::arith::Iv;
use crate::boxes::Bounds;

/// Log2 of each horizon, up to the end of the doubles, and the barren work allowed on the way to it,
/// in the units of [`Harvest::cost`]. Hardly a root lies beyond the second.
const HORIZONS: [(i32, usize); 7] = [
    (30, 200_000_000),
    (45, 200_000_000),
    (90, 20_000_000),
    (180, 20_000_000),
    (360, 20_000_000),
    (720, 20_000_000),
    (1023, 20_000_000),
];
/// The far field of a hard problem may also take this many times the work of the near field.
const SHARE_OF_FAR_FIELD: usize = 4;

/// The work on the far field since the last root.
struct Drought {
    allowance: usize,
    proofs: usize,
    outer_cost: usize,
    has_closed_horizon: bool,
}

fn is_far_field_overdrawn(harvest: &Harvest) -> bool {
    harvest.outer_cost / SHARE_OF_FAR_FIELD > harvest.cost - harvest.outer_cost
}

impl Drought {
    /// Work that ends short of the horizon is only that of a problem with large numbers.
    fn review(&mut self, harvest: &Harvest, floor: &mut Floor) {
        if harvest.proofs.len() > self.proofs {
            (self.proofs, self.outer_cost) = (harvest.proofs.len(), harvest.outer_cost);
        } else if harvest.outer_cost - self.outer_cost > self.allowance && !self.has_closed_horizon {
            self.outer_cost = harvest.outer_cost;
            let waiting = harvest.stack.iter().map(|item| item.bounds());
            let mut open = waiting.chain(harvest.aside.iter().map(|aside| aside.bounds.clone()));
            if open.any(|bounds| floor.reaches_horizon(&bounds)) {
                self.has_closed_horizon = true;
                floor.close_horizon();
            }
        }
    }
}

/// How a pass ended.
pub(super) struct Ending<'a> {
    /// The floor at its highest, without the horizon.
    pub(super) floor: Floor<'a>,
    pub(super) was_crowded: bool,
}

impl<'a> Search<'a> {
    /// Searches the stack, which holds parts of `bounds`, down to the floor.
    pub(super) fn pass<'b>(&mut self, bounds: &'b [Iv], rewriter: &mut Rewriter) -> Result<Ending<'b>, Break>
    where
        'a: 'b,
    {
        let (context, mut crowds) = (self.crew.context, 0);
        let mut highest = Floor::finest(context.domain, bounds);
        // For each box set aside, whether it goes with the far field if that is given up.
        let mut is_outlying: Vec<bool> = Vec::new();
        for (horizon, allowance) in HORIZONS {
            let mut floor = Floor::finest(context.domain, bounds).up_to(horizon);
            if context.can_count() && bounds == context.domain {
                // Counting takes over from there, before rounding would call for MPFR.
                floor.start_higher();
            }
            let mut crowding = Crowding::new(bounds.len(), self.crowded_passes, &self.harvest);
            crowding.counts_cost = bounds != context.domain && is_narrow(context, bounds);
            let (proofs, outer_cost) = (self.harvest.proofs.len(), self.harvest.outer_cost);
            let mut drought = Drought { allowance, proofs, outer_cost, has_closed_horizon: false };
            self.crew.pass(&mut self.harvest, &mut floor, crowding.size, |harvest, floor| {
                crowding.review(harvest, floor);
                drought.review(harvest, floor);
                rewriter(harvest)
            })?;
            highest.rise_to(&floor);
            crowds += usize::from(crowding.has_seen_crowd);
            self.crowded_passes += usize::from(crowding.has_seen_crowd);
            if !floor.has_horizon() {
                break;
            }
            let gives_up = crowds == 2
                || (drought.has_closed_horizon && is_far_field_overdrawn(&self.harvest))
                || horizon == HORIZONS[HORIZONS.len() - 1].0;
            // Boxes from a crowd would only crowd again.
            let is_due = |aside: &mut Aside| {
                !gives_up
                    && (floor.is_beyond_horizon(&aside.bounds)
                        || (!crowding.has_seen_crowd && floor.is_remote(&aside.bounds)))
            };
            let mut due: Vec<Bounds> = self
                .harvest
                .aside
                .extract_if(is_outlying.len().., is_due)
                .map(|aside| aside.bounds)
                .collect();
            is_outlying.extend(outlying(&self.harvest.aside[is_outlying.len()..], &floor));
            if gives_up && self.harvest.aside.iter().any(|aside| is_endless(&aside.bounds, &floor)) {
                self.give_up(&is_outlying);
            }
            if due.is_empty() {
                break;
            }
            // After a crowd the farthest go first, since they show soonest whether there is another.
            if crowding.has_seen_crowd {
                let radius = |open: &Bounds| farthest_axis(open, bounds).map_or(0.0, |(_, radius)| radius);
                due.sort_by(|a, b| radius(a).total_cmp(&radius(b)));
            }
            self.harvest.start(due);
        }
        Ok(Ending { floor: highest, was_crowded: crowds > 0 })
    }

    fn give_up(&mut self, is_outlying: &[bool]) {
        let mut is_outlying = is_outlying.iter();
        let far: Vec<Aside> =
            self.harvest.aside.extract_if(.., |_| is_outlying.next() == Some(&true)).collect();
        self.probe(&far.iter().map(|aside| &aside.bounds[..]).collect::<Vec<_>>());
        self.undecided.extend(far.into_iter().map(|aside| (aside.bounds, Reason::Unbounded)));
    }
}

fn is_endless(bounds: &[Iv], floor: &Floor) -> bool {
    floor.is_beyond_horizon(bounds) || bounds.iter().any(|side| !side.is_bounded())
}

/// Which boxes are far out, and no separate points.
fn outlying(boxes: &[Aside], floor: &Floor) -> Vec<bool> {
    let mut is_outlying = vec![false; boxes.len()];
    for group in neighbourhoods(boxes, floor) {
        let is_long = is_chain(group.len(), floor.pass.len());
        for (i, bounds) in group.into_iter().map(|i| (i, &boxes[i].bounds)) {
            let is_wide = bounds.iter().any(|side| side.width() > side.mig().max(1.0) / 1024.0);
            is_outlying[i] = farthest_axis(bounds, floor.pass).is_some()
                && (is_long || is_wide || is_endless(bounds, floor));
        }
    }
    is_outlying
}
