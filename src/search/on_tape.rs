//! A box without proxies: contract it on the tape, then prove, build proxies, or split.

use std::ops::ControlFlow;

use super::Context;
use super::diagnose::is_stuck_at_origin;
use super::floor::Floor;
use super::narrowing::bits_between;
use super::split::{axis_of_far_box, axis_to_split, cut, cut_within, is_outweighed, smear};
use super::work::{Lineage, Work};
use super::worker::{Done, Worker, unless_empty};
use crate::arith::Iv;
use crate::boxes::Bounds;
use crate::contract::{Contractor, FarField, Gap, NoRoot};
use crate::tape::System;

pub(super) const COST_OF_A_REVISED_STEP: usize = 8;
const COST_OF_A_GROWING_STEP: usize = 40;
const COST_OF_A_SERIES_STEP: usize = 200;
const FAR_FIELD_REST: u32 = 3;
/// Series cost as much as dozens of boxes, so they are tried only once in so many splits.
const GAP_INTERVAL: u32 = 8;

/// Above this overestimation, proxies save more boxes than they cost. A cell's cost grows about fourfold
/// with each variable, and it splits all blocks at once.
fn tolerated_overestimation(system: &System) -> f64 {
    let for_blocks = if system.layout().blocks.len() > 1 { 256.0 } else { 1.0 };
    16.0 * for_blocks * 4f64.powi(system.size().saturating_sub(3) as i32)
}

impl Worker<'_> {
    pub(super) fn examine_region(&mut self, mut bounds: Bounds, mut lineage: Lineage, floor: &Floor) {
        let strategy = self.context.strategy;
        let is_proxy_due = lineage.depth >= lineage.proxy_depth;
        if strategy.is_dense && is_proxy_due && self.start_cell(&bounds, &mut lineage, floor).is_break() {
            return;
        }
        self.start.splice(.., bounds.iter().copied());
        let outcome = self.contract(&mut bounds, &mut lineage, floor);
        if let Some(axis) = lineage.axis.take() {
            let bits = if outcome.is_continue() { bits_between(&self.start, &bounds) } else { f64::INFINITY };
            self.harvest.ledger.enter_split(axis as usize, bounds.len(), bits);
        }
        self.count_propagation();
        if outcome.is_break() {
            return;
        }
        if is_stuck_at_origin(self.context, &bounds, 0) {
            return self.set_aside(bounds, lineage);
        }
        let split = self.choose_split(&bounds, lineage, floor);
        if !strategy.is_dense
            && is_proxy_due
            && self.proxies_pay(&bounds, lineage, floor)
            && self.start_cell(&bounds, &mut lineage, floor).is_break()
        {
            return;
        }

        let is_hopeless = lineage.starved && self.newton.is_all_noise(&bounds);
        let Some((axis, cut)) = split.filter(|_| !is_hopeless) else {
            if self.try_last_proofs(&mut bounds).is_continue() {
                self.set_aside(bounds, lineage);
            }
            return;
        };
        self.harvest.flat_splits[usize::from(floor.is_remote(&bounds))] +=
            usize::from(lineage.starved || self.newton.is_flat(&bounds));
        let (mut upper, side) = (bounds.clone(), bounds[axis]);
        (bounds[axis], upper[axis]) = (Iv::known(side.lo(), cut), Iv::known(cut, side.hi()));
        let lineage = Lineage { depth: lineage.depth + 1, axis: Some(axis as u32), ..lineage.halved() };
        // The part nearer zero goes first, so a search that is stopped has found the smaller roots.
        for part in if cut > 0.0 { [upper, bounds] } else { [bounds, upper] } {
            self.push(Work::Region(part), lineage);
        }
    }

    /// An axis and a point inside its side, unless all sides that matter are down to the floor.
    pub(super) fn choose_split(
        &mut self,
        bounds: &[Iv],
        lineage: Lineage,
        floor: &Floor,
    ) -> Option<(usize, f64)> {
        let Context { system, domain, .. } = *self.context;
        floor.widths(bounds, &mut self.floors);
        smear(system, self.newton.on_box(), bounds, domain, &mut self.influence);
        let weights = self.influence.iter_mut().zip(&self.harvest.ledger.plan.weights);
        weights.for_each(|(influence, &weight)| *influence *= f64::from(weight));
        let height = |axis: usize| bounds[axis].width() / self.floors[axis];
        let can_split = |axis: usize| bounds[axis].width() > self.floors[axis] && cut(bounds[axis]).is_some();
        let axis =
            floor.has_far_side(bounds).then(|| axis_of_far_box(bounds, lineage.depth, can_split)).flatten();
        let axis = axis.or_else(|| axis_to_split(system, &self.influence, can_split, height));
        // A flat branch has no slope along the side on which it jumps, ends or runs to infinity.
        let highest =
            || (0..bounds.len()).filter(|&j| can_split(j)).max_by(|&i, &j| height(i).total_cmp(&height(j)));
        let axis = axis.or_else(|| (system.missing > 0).then(highest).flatten())?;
        // Cutting finer would only multiply the boxes that a later floor proves one by one.
        let is_blurred =
            || is_outweighed(system, self.newton.on_box(), bounds, axis, |other| !can_split(other));
        (!(floor.is_fold_wide(height(axis)) && is_blurred())).then_some(())?;
        Some((axis, cut_within(bounds[axis], floor.pass[axis])?))
    }

    /// Proxies pay where a step on the tape costs more than one on them, and where the tape
    /// overestimates or drowns in rounding, as it does around what an earlier pass left open.
    /// `floors` must be those of the box.
    fn proxies_pay(&mut self, bounds: &[Iv], lineage: Lineage, floor: &Floor) -> bool {
        let strategy = self.context.strategy;
        let is_review_due = lineage.depth > 0 && lineage.depth.is_multiple_of(strategy.review_interval);
        strategy.has_long_tape
            || floor.pass != self.context.domain
            || self.newton.is_drowned(bounds, &self.floors)
            || (is_review_due && self.newton.is_blind(bounds))
            || (is_review_due
                && self.newton.overestimation(bounds) > tolerated_overestimation(self.context.system))
    }

    fn contract(&mut self, bounds: &mut [Iv], lineage: &mut Lineage, floor: &Floor) -> ControlFlow<Done> {
        if !self.jumps.is_empty() {
            unless_empty(self.propagator.contract_by_cases(&self.jumps, bounds))?;
        }
        self.narrow(bounds, *lineage, floor)?;
        unless_empty(self.clear_far_field(bounds, lineage, floor))?;
        if !self.newton.is_linearised() && lineage.depth % GAP_INTERVAL == GAP_INTERVAL - 1 {
            unless_empty(self.clear_gap(bounds))?;
        }
        ControlFlow::Continue(())
    }

    /// Where all is finite, splitting gets there too, so orders of growth rest after a failure.
    fn clear_far_field(
        &mut self,
        bounds: &mut [Iv],
        lineage: &mut Lineage,
        floor: &Floor,
    ) -> Result<(), NoRoot> {
        let system = self.context.system;
        let has_overflowed = system.equations.iter().any(|row| !self.newton.on_box()[row.root].is_bounded());
        if !(has_overflowed || (lineage.depth >= lineage.far_field_depth && floor.has_far_side(bounds))) {
            return Ok(());
        }
        lineage.far_field_depth = lineage.depth + FAR_FIELD_REST;
        let far_field = self.far_field.get_or_insert_with(|| FarField::new(system));
        let outcome = far_field.contract(bounds);
        self.harvest.cost += COST_OF_A_GROWING_STEP * std::mem::take(&mut far_field.work);
        outcome
    }

    /// Work left with the propagator would be counted for whichever box this worker takes next.
    pub(super) fn count_propagation(&mut self) {
        self.harvest.cost += COST_OF_A_REVISED_STEP * std::mem::take(&mut self.propagator.work);
    }

    pub(super) fn clear_gap(&mut self, bounds: &mut [Iv]) -> Result<(), NoRoot> {
        let gap = self.gap.get_or_insert_with(|| Gap::new(self.context.system));
        let outcome = gap.contract(bounds);
        self.harvest.cost += COST_OF_A_SERIES_STEP * gap.last_work();
        outcome
    }
}
