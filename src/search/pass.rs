//! One pass over a box, in rounds of tasks that may run in parallel.
//!
//! Each task searches depth first until its budget is spent and hands back its stack. Budgets are
//! counted, not timed, and results are joined in order, so threads do not change the answer.

use std::sync::{Mutex, PoisonError};

use super::floor::Floor;
use super::strategy::Strategy;
use super::threads::Threads;
use super::work::{Harvest, Item, Lineage, Work};
use super::worker::Worker;
use crate::arith::Iv;
use crate::tape::System;
use crate::watch::Watch;
use crate::{Progress, Solver, Stop, limits};

/// In the units of [`Harvest::cost`]. Starting threads costs a good part of this.
const COST_BEFORE_THREADS: usize = 600_000;
/// A task's budget is this share of the cost so far, within the bounds below. Long rounds waste
/// less on waking threads, and short ones leave less for one thread to finish alone.
const BUDGET_SHARE: usize = 256;
const LEAST_BUDGET: usize = 100_000;
const MOST_BUDGET: usize = 4_000_000;
const TASKS_PER_ROUND: usize = 256;
/// Large cells make a round smaller, so that the search stays nearly depth first: 16 MB.
const COEFFICIENTS_PER_ROUND: usize = 1 << 21;
/// Cells that wait beyond this many coefficients, 128 MB, give up their proxies.
const COEFFICIENTS_WAITING: usize = 1 << 24;
/// A task that sets this many boxes aside ends, so that the floor can rise in time.
const ASIDE_PER_TASK: usize = 32;

/// What every thread of one solve shares.
pub(crate) struct Context<'a> {
    pub(super) solver: &'a Solver,
    pub(super) system: &'a System,
    /// The problem's box, which sets the scale.
    pub(super) domain: &'a [Iv],
    pub(super) watch: &'a Watch,
    pub(super) max_bits: u32,
    pub(super) strategy: Strategy,
    threads: Threads,
}

impl<'a> Context<'a> {
    pub(crate) fn new(solver: &'a Solver, system: &'a System, domain: &'a [Iv], watch: &'a Watch) -> Self {
        let max_bits = solver.max_precision;
        Self {
            solver,
            system,
            domain,
            watch,
            max_bits,
            strategy: Strategy::new(system, max_bits),
            threads: Threads::new(solver.threads, watch),
        }
    }

    /// `items.map(job)`, on the solver's threads if that is `worthwhile`.
    pub(crate) fn map<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        worthwhile: bool,
        job: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        if worthwhile { self.threads.map(items, job) } else { items.into_iter().map(job).collect() }
    }
}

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

/// How a pass ended.
pub(super) struct Ending {
    pub(super) stop: Option<Stop>,
    /// Whether so many boxes reached the floor that it was raised.
    pub(super) was_crowded: bool,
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
        idle().push(worker);
        result
    }

    /// Searches `bounds` into `harvest`, whose stack must be empty and stays so unless stopped.
    pub(super) fn pass(&self, bounds: &[Iv], harvest: &mut Harvest) -> Ending {
        // An isolated singular root keeps a few boxes along each axis open at every scale.
        let crowd = 512 << bounds.len().min(6);
        let mut floor = Floor::finest(self.context.domain, bounds);
        let (mut stop, mut strain_before) = (None, harvest.strain());
        harvest.stack.push(Item { work: Work::Region(bounds.into()), lineage: Lineage::ROOT });
        while !harvest.stack.is_empty() && stop.is_none() {
            let tasks = next_round(&mut harvest.stack);
            let budget = (harvest.cost / BUDGET_SHARE).clamp(LEAST_BUDGET, MOST_BUDGET);
            let is_long = harvest.cost >= COST_BEFORE_THREADS;
            for (result, part) in self.context.map(tasks, is_long, |item| {
                self.with_worker(|worker| self.task(worker, item, &floor, budget))
            }) {
                stop = stop.or(result.err());
                harvest.absorb(part);
            }
            if harvest.strain() > strain_before + crowd {
                floor.coarsen();
                strain_before = harvest.strain();
            }
            if harvest.proofs.len() + harvest.aside.len() >= limits::ANSWER_BOXES && !harvest.stack.is_empty()
            {
                stop = stop.or(Some(Stop::TooManyRoots));
            }
            if let Some(observer) = self.context.solver.observer.as_ref().filter(|_| is_long) {
                let open: f64 = harvest.stack.iter().map(|item| item.lineage.share).sum();
                observer(Progress {
                    fraction: (1.0 - open).clamp(0.0, 1.0),
                    boxes: harvest.statistics.boxes,
                    roots: harvest.proofs.len(),
                });
            }
        }
        Ending { stop, was_crowded: floor.is_coarsened() }
    }

    fn task(&self, worker: &mut Worker, item: Item, floor: &Floor, budget: usize) -> Result<(), Stop> {
        worker.harvest.stack.push(item);
        while !worker.harvest.stack.is_empty()
            && worker.harvest.cost < budget
            && worker.harvest.aside.len() < ASIDE_PER_TASK
        {
            self.context.watch.take_box()?;
            if let Some(item) = worker.harvest.stack.pop() {
                worker.examine(item, floor);
            }
        }
        Ok(())
    }
}
