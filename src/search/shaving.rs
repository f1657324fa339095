//! Which sides of a box are shaved, and in what order.
//!
//! The sides that matter most come first, for as long as their place in that order has paid. Where a
//! shave gains, the sides that it has narrowed are next. So news runs along a chain of n equations in
//! about n shaves.

use std::collections::VecDeque;

use super::ledger::{BITS_OF_AN_EXCLUSION, Ledger, Tool};
use super::on_tape::COST_OF_A_REVISED_STEP;
use super::worker::Worker;
use crate::arith::Iv;
use crate::contract::{NoRoot, Shaver, bits_gained, has_shrunk};

const SLICES: usize = 8;
/// A side that is down to this share of its width is left to Newton's method.
const NARROW_ENOUGH: f64 = 0.02;
/// A shave that gains so many bits is followed up, on the sides that it has left below this share.
const WORTH_FOLLOWING: (f64, f64) = (0.25, 0.99);
/// The ledger's grade for the sides that follow up.
const FOLLOWING: usize = 0;

/// The grade for a place in the order.
fn grade_of(place: usize) -> usize {
    1 + (place + 1).ilog2() as usize
}

/// Whether the ledger affords the first side.
pub(super) fn is_due(ledger: &mut Ledger) -> bool {
    ledger.affords(Tool::Shaving, grade_of(0))
}

#[derive(Default)]
pub(super) struct Shaving {
    order: Vec<usize>,
    narrowed: Vec<usize>,
    queue: VecDeque<usize>,
    queued: Vec<bool>,
}

impl Shaving {
    fn follow_up(&mut self) {
        let is_new = |&j: &usize| !std::mem::replace(&mut self.queued[j], true);
        self.queue.extend(self.narrowed.iter().copied().filter(is_new));
    }

    /// The next side to follow up on, while that pays.
    fn next(&mut self, ledger: &mut Ledger) -> Option<usize> {
        while let Some(variable) = self.queue.pop_front() {
            self.queued[variable] = false;
            if ledger.affords(Tool::Shaving, FOLLOWING) {
                return Some(variable);
            }
        }
        None
    }
}

impl Worker<'_> {
    /// From the block of that rank on, once [`is_due`] has afforded the first side.
    pub(super) fn shave(&mut self, bounds: &mut [Iv], rank: usize) -> Result<(), NoRoot> {
        let (blocks, shaving, ledger) =
            (&self.context.system.layout().blocks, &mut self.shaving, &mut self.harvest.ledger);
        shaving.queue.clear();
        shaving.queued.splice(.., bounds.iter().map(|_| false));
        shaving.order.clone_from(&blocks[rank].variables);
        shaving.order.sort_by(|&i, &j| self.influence[j].total_cmp(&self.influence[i]));
        shaving.order.extend(blocks[rank + 1..].iter().flat_map(|block| &block.variables));
        let matters = |j: usize, side: Iv| side.width() > NARROW_ENOUGH * self.before[j].width();
        let (mut shaver, mut places) = (Shaver::new(&mut self.propagator, bounds), 0..shaving.order.len());
        loop {
            let (variable, grade) = match shaving.next(ledger) {
                Some(variable) => (variable, FOLLOWING),
                None => match places
                    .next()
                    .filter(|&place| place == 0 || ledger.affords(Tool::Shaving, grade_of(place)))
                {
                    Some(place) => (shaving.order[place], grade_of(place)),
                    None => return Ok(()),
                },
            };
            if !matters(variable, shaver.side(variable)) {
                continue;
            }
            let (work, mut bits) = (shaver.work(), 0.0);
            shaving.narrowed.clear();
            let outcome = shaver.shave(variable, SLICES, |j, before, after| {
                if matters(j, before) && has_shrunk(before, after, WORTH_FOLLOWING.1) {
                    bits += bits_gained(before, after);
                    shaving.narrowed.push(j);
                }
            });
            let cost = COST_OF_A_REVISED_STEP * (shaver.work() - work);
            ledger.enter(Tool::Shaving, grade, cost, outcome.map_or(BITS_OF_AN_EXCLUSION, |()| bits));
            outcome?;
            if bits > WORTH_FOLLOWING.0 {
                shaving.follow_up();
            }
        }
    }
}
