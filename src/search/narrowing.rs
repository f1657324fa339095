//! Narrowing a box on the tape. Each contractor runs only when the cheaper ones have stalled, and
//! the [ledger](super::ledger) affords it.

use std::ops::ControlFlow;

use super::floor::Floor;
use super::ledger::{BITS_OF_AN_EXCLUSION, Tool};
use super::pass::LEAST_BUDGET;
use super::shaving;
use super::work::Lineage;
use super::worker::{Done, Worker, unless_empty};
use crate::arith::Iv;
use crate::contract::{Contractor, NoRoot, bits_gained, has_shrunk};
use crate::limits::DENSE_VARIABLES;
use crate::linear::{FLAT, cost_of_inverse};

const MOST_REPEATS: usize = 8;
/// The contractors run again if a side has shrunk below this share.
const WORTH_REPEATING: f64 = 0.5;
/// From this grade on, Newton's method runs whatever it has earned, since it leads to the proofs.
const NEARLY_LINEAR: usize = 10;

/// About log2 of how many times smaller a box has become.
pub(super) fn bits_between(before: &[Iv], after: &[Iv]) -> f64 {
    before.iter().zip(after).map(|(&before, &after)| bits_gained(before, after)).sum()
}

/// From 0, it rises by two for each halving of the curvature.
fn grade_of(curvature: f64) -> usize {
    ((1.0 / (curvature * curvature)) as u64).max(1).ilog2() as usize
}

impl Worker<'_> {
    pub(super) fn narrow(&mut self, bounds: &mut [Iv], lineage: Lineage, floor: &Floor) -> ControlFlow<Done> {
        let mut is_newton_ahead = false;
        for _ in 0..MOST_REPEATS {
            self.harvest.cost += self.context.strategy.tape_cost;
            if !is_newton_ahead {
                unless_empty(self.propagator.contract(bounds))?;
            }
            self.before.splice(.., bounds.iter().copied());
            unless_empty(self.newton.linearise(bounds))?;
            let grade = grade_of(self.newton.curvature());
            if self.context.system.missing > 0 {
                self.certify_branch(bounds, floor)?;
            } else if grade >= NEARLY_LINEAR || self.harvest.ledger.affords(Tool::Newton, grade) {
                self.take_newton_step(bounds, grade)?;
            }
            // Propagation adds little to steps that converge.
            is_newton_ahead = !self.has_stalled(bounds);
            if is_newton_ahead {
                continue;
            }
            if self.is_long() {
                unless_empty(self.use_strong_tools(bounds, lineage, floor, grade))?;
            }
            if self.has_stalled(bounds) {
                break;
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether the search has outlasted its first round, or would if it had to halve each side.
    /// A shorter one would not repay setting up the strong tools.
    fn is_long(&self) -> bool {
        let halving = self.context.strategy.tape_cost << self.before.len().min(16);
        self.harvest.ledger.plan.spent + self.harvest.cost + halving >= LEAST_BUDGET
    }

    fn has_stalled(&self, bounds: &[Iv]) -> bool {
        !self.before.iter().zip(bounds).any(|(&before, &after)| has_shrunk(before, after, WORTH_REPEATING))
    }

    /// And a proof, once that is likely to pass.
    fn take_newton_step(&mut self, bounds: &mut [Iv], grade: usize) -> ControlFlow<Done> {
        let outcome = self.newton.narrow(bounds);
        let is_settled = outcome.is_err() || self.newton.is_converging();
        let bits = if is_settled { BITS_OF_AN_EXCLUSION } else { bits_between(&self.before, bounds) };
        let cost = std::mem::take(&mut self.newton.work);
        self.harvest.cost += cost;
        self.harvest.ledger.enter(Tool::Newton, grade, cost, bits);
        unless_empty(outcome)?;
        if is_settled {
            self.certify(bounds)?;
        }
        if self.context.strategy.is_sparse && self.has_stalled(bounds) && self.newton.curvature() < FLAT {
            self.try_inverse(bounds)?;
        }
        ControlFlow::Continue(())
    }

    /// For a box that is down to its floor. Propagation can take a sparse system there block by block,
    /// with no step that looks as if it converges.
    pub(super) fn try_last_proofs(&mut self, bounds: &mut [Iv]) -> ControlFlow<Done> {
        if !self.context.strategy.is_sparse {
            return ControlFlow::Continue(());
        }
        self.certify(bounds)?;
        self.try_inverse(bounds)
    }

    /// A dense inverse costs far more than an elimination, so it waits until the search has cost as much.
    fn try_inverse(&mut self, bounds: &mut [Iv]) -> ControlFlow<Done> {
        let (cost, ledger) = (2 * cost_of_inverse(bounds.len()), &mut self.harvest.ledger);
        if bounds.len() > DENSE_VARIABLES
            || ledger.plan.spent + self.harvest.cost < cost
            || !ledger.affords(Tool::Inverse, 0)
        {
            return ControlFlow::Continue(());
        }
        self.harvest.cost += cost;
        let outcome = self.certify_by_inverse(bounds);
        if outcome.is_continue() {
            self.harvest.ledger.enter(Tool::Inverse, 0, cost, bits_between(&self.before, bounds));
        }
        outcome
    }

    /// Shaving and the relaxation, on the block that the next split would be in.
    fn use_strong_tools(
        &mut self,
        bounds: &mut [Iv],
        lineage: Lineage,
        floor: &Floor,
        grade: usize,
    ) -> Result<(), NoRoot> {
        let ledger = &mut self.harvest.ledger;
        let (relaxes, shaves) = (ledger.affords(Tool::Relaxation, grade), shaving::is_due(ledger));
        let shaves_first = shaves && ledger.plan.shaves_first;
        let split = (relaxes || shaves).then(|| self.choose_split(bounds, lineage, floor)).flatten();
        let Some(rank) = split.map(|(axis, _)| self.context.system.layout().ranks[axis]) else {
            return Ok(());
        };
        if shaves_first {
            self.shave(bounds, rank)?;
        }
        if relaxes && self.has_stalled(bounds) {
            self.relax(bounds, rank, grade)?;
        }
        if shaves && !shaves_first && self.has_stalled(bounds) {
            self.shave(bounds, rank)?;
        }
        Ok(())
    }

    fn relax(&mut self, bounds: &mut [Iv], rank: usize, grade: usize) -> Result<(), NoRoot> {
        if self.propagator.values().is_none() {
            self.propagator.contract(bounds)?;
        }
        let Some(values) = self.propagator.values() else { return Ok(()) };
        let relaxation = self.relaxation.get_or_insert_default();
        for patch in self.context.patches.of(self.context.system, rank) {
            let outcome = relaxation.contract(patch, values, bounds, &self.propagator.pacer);
            let cost = std::mem::take(&mut relaxation.work);
            self.harvest.cost += cost;
            self.harvest.ledger.enter(Tool::Relaxation, grade, cost, outcome.unwrap_or(BITS_OF_AN_EXCLUSION));
            outcome?;
            if self.harvest.ledger.is_in_debt(Tool::Relaxation, grade) {
                break;
            }
        }
        Ok(())
    }
}
