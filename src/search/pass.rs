//! One pass over a box, in rounds of tasks that may run in parallel.
//!
//! Each task searches depth first until its budget is spent and hands back its stack. Budgets are
//! counted, not timed, and results are joined in order, so threads do not change the answer.

use std::sync::{Mutex, PoisonError};

use super::Context;
use super::floor::Floor;
use super::work::{Harvest, Item};
use super::worker::Worker;
use crate::tape::System;
use crate::{Stop, limits};

/// In the units of [`Harvest::cost`]. Starting threads costs a good part of this.
pub(super) const COST_BEFORE_THREADS: usize = 600_000;
/// A task's budget is this share of the cost so far, within the bounds below. Long rounds waste
/// less on waking threads, and short ones leave less for one thread to finish alone.
const BUDGET_SHARE: usize = 256;
pub(super) const LEAST_BUDGET: usize = 100_000;
const MOST_BUDGET: usize = 4_000_000;
const TASKS_PER_ROUND: usize = 256;
const MOST_ASIDE_PER_TASK: usize = 32;
/// Large cells make a round smaller, so that the search stays nearly depth first: 16 MB.
const COEFFICIENTS_PER_ROUND: usize = 1 << 21;
/// Cells that wait beyond this many coefficients, 128 MB, give up their proxies.
const COEFFICIENTS_WAITING: usize = 1 << 24;

/// Takes the next tasks off the stack, and keeps what waits within the memory limit.
fn next_round(stack: &mut Vec<Item>) -> Vec<Item> {
    let (mut held, mut count) = (0, 0);
    for item in stack.iter_mut().rev() {
        held += item.size();
        if count < 2 || (count < TASKS_PER_ROUND && held <= COEFFICIENTS_PER_ROUND) {
            count += 1;
        } else if held > COEFFICIENTS_WAITING {
            item.drop_proxies();
        }
    }
    stack.split_off(stack.len() - count)
}

/// Lends workers to tasks.
pub(super) struct Crew<'a> {
    pub(super) context: &'a Context<'a>,
    idle: Mutex<Vec<Worker<'a>>>,
}

/// Why a pass ended before its stack was empty.
pub(super) enum Break {
    Stopped(Stop),
    /// The exact stage has found these cases, which are searched instead.
    Rewritten(Vec<System>),
    /// Another method takes over.
    TooCostly,
}

impl<'a> Crew<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        Self { context, idle: Mutex::default() }
    }

    /// Runs `job` on a worker, and returns its result with the worker's harvest.
    pub(super) fn with_worker<R>(&self, job: impl FnOnce(&mut Worker<'a>) -> R) -> (R, Harvest) {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let worker = idle().pop();
        let mut worker = worker.unwrap_or_else(|| Worker::new(self.context));
        let result = (job(&mut worker), std::mem::take(&mut worker.harvest));
        self.context
            .watch
            .reserve_time_for(result.1.proofs.len() + result.1.branches.len(), self.context.domain.len());
        idle().push(worker);
        result
    }

    /// Searches the harvest's stack until it is empty. After each round, `review` may raise the
    /// floor or end the pass. So that it can do so in time, a round sets aside about one `crowd`.
    pub(super) fn pass<'b>(
        &self,
        harvest: &mut Harvest,
        floor: &mut Floor<'b>,
        crowd: usize,
        mut review: impl FnMut(&Harvest, &mut Floor<'b>) -> Result<(), Break>,
    ) -> Result<(), Break> {
        while !harvest.stack.is_empty() {
            let tasks = next_round(&mut harvest.stack);
            let budget = (harvest.cost / BUDGET_SHARE).clamp(LEAST_BUDGET, MOST_BUDGET);
            let is_long = harvest.cost >= COST_BEFORE_THREADS;
            let quota = crowd.div_ceil(tasks.len()).min(MOST_ASIDE_PER_TASK);
            // Before the first box, two rounds of the tape stand in for one.
            let box_cost = harvest.cost.saturating_add(2 * self.context.strategy.tape_cost)
                / (harvest.statistics.boxes as usize + 1);
            let ledger =
                harvest.ledger.divide(tasks.len(), harvest.cost, box_cost, self.context.domain.len());
            let task = |item| {
                self.with_worker(|worker| {
                    worker.harvest.ledger.clone_from(&ledger);
                    self.task(worker, item, floor, budget, quota)
                })
            };
            let mut outcome = Ok(());
            for (result, part) in self.context.map(tasks, is_long, task) {
                outcome = outcome.and(result);
                harvest.absorb(part);
            }
            if is_long {
                self.context.report(harvest);
            }
            outcome.map_err(Break::Stopped)?;
            let found = harvest.proofs.len()
                + harvest.branches.len()
                + harvest.aside.len()
                + harvest.unconfirmed.len();
            let sides = (found + harvest.stack.len()) * self.context.domain.len();
            if (found >= limits::ANSWER_BOXES || sides >= limits::SIDES) && !harvest.stack.is_empty() {
                return Err(Break::Stopped(Stop::TooManyRoots));
            }
            review(harvest, floor)?;
        }
        Ok(())
    }

    fn task(
        &self,
        worker: &mut Worker,
        item: Item,
        floor: &Floor,
        budget: usize,
        quota: usize,
    ) -> Result<(), Stop> {
        worker.harvest.stack.push(item);
        while !worker.harvest.stack.is_empty()
            && worker.harvest.cost < budget
            && worker.harvest.aside.len() < quota
        {
            self.context.watch.take_box()?;
            if let Some(item) = worker.harvest.stack.pop() {
                worker.examine(item, floor);
            }
        }
        Ok(())
    }
}
