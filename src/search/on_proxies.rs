//! A box with proxies: building them, stepping the cell, and handing what is left back to the tape.

use std::ops::ControlFlow;

use super::Context;
use super::diagnose::is_narrow;
use super::floor::Floor;
use super::pass::LEAST_BUDGET;
use super::work::{Lineage, Work};
use super::worker::{Done, Worker};
use crate::arith::Iv;
use crate::boxes::Bounds;
use crate::limits::DENSE_VARIABLES;
use crate::proxy::{Affine, Builder, Refusal, Request, Rounding};
use crate::subdivide::{Cell, Step, Subdivider, split_lazily};

/// For each operation of a row: planning a proxy runs it some hundred times.
const COST_OF_A_PRECISE_BIT: usize = 400;

impl Worker<'_> {
    /// Builds proxies on the box and pushes their cell, if they can be had within the limits.
    pub(super) fn start_cell(
        &mut self,
        bounds: &[Iv],
        lineage: &mut Lineage,
        floor: &Floor,
    ) -> ControlFlow<Done> {
        let Context { system, watch, strategy, .. } = *self.context;
        floor.widths(bounds, &mut self.floors);
        let is_too_long = floor.has_far_side(bounds) || bounds.iter().any(|side| !side.width().is_finite());
        if is_too_long
            || system.missing > 0
            || bounds.len() > DENSE_VARIABLES
            || bounds.iter().zip(&self.floors).all(|(side, &floor)| side.width() <= floor)
        {
            return ControlFlow::Continue(());
        }
        // On a side far below its floor, an equation would be all rounding error.
        let widened = |(&side, &floor): (&Iv, &f64)| {
            if side.width() < 0.25 * floor { side + Iv::within(0.125 * floor) } else { side }
        };
        let frames: Vec<Affine> = bounds.iter().zip(&self.floors).map(widened).map(Affine::onto).collect();
        // In a wide crowd, what MPFR can settle is left to the passes that follow.
        let uses_mpfr = !lineage.starved && (!floor.is_coarsened() || is_narrow(self.context, floor.pass));
        let request =
            Request { max_bits: if uses_mpfr { strategy.request.max_bits } else { 53 }, ..strategy.request };
        let mut proxies = Vec::with_capacity(bounds.len());
        lineage.is_precise = false;
        for row in &system.equations {
            self.harvest.cost += strategy.tape_cost;
            let builder = self.builder.get_or_insert_with(|| Builder::new(system, watch));
            let outcome = builder.build(row, &frames, request);
            self.harvest.cost += COST_OF_A_PRECISE_BIT * std::mem::take(&mut builder.precise_work);
            match outcome {
                Ok(built) => {
                    self.note_precision(built.bits);
                    lineage.is_precise |= built.bits > 0;
                    self.harvest.cost +=
                        built.proxy.size() * (8 + row.steps.len()) * (1 + 4 * built.bits as usize);
                    proxies.push(built.proxy);
                }
                Err(Refusal::NoRoot) => return ControlFlow::Break(Done::Empty),
                Err(refusal) => {
                    lineage.starved |=
                        refusal == Refusal::Imprecise && request.max_bits == strategy.request.max_bits;
                    lineage.proxy_depth = lineage.depth + row.variables.len().max(1) as u32;
                    return ControlFlow::Continue(());
                }
            }
        }
        self.harvest.statistics.proxies += 1;
        let cell = self.subdivider.start(&frames, proxies);
        self.push(Work::Cell(cell), *lineage);
        ControlFlow::Break(Done::OnProxies)
    }

    /// Whether proxies show that `bounds` has no root. They can see inside an ulp.
    pub(super) fn excludes_precisely(&mut self, bounds: &[Iv]) -> bool {
        /// Enough for a fourfold cancellation on a box of a few ulps.
        const BITS: u32 = 320;
        let Context { system, watch, max_bits, .. } = *self.context;
        let frames: Vec<Affine> = bounds.iter().map(|&side| Affine::onto(side)).collect();
        let builder = self.builder.get_or_insert_with(|| Builder::new(system, watch));
        let build = |row| Some(builder.build_in(row, &frames, BITS.min(max_bits)).ok()?.proxy);
        max_bits > 53
            && bounds.len() <= DENSE_VARIABLES
            && system.equations.iter().map(build).collect::<Option<_>>().is_some_and(|proxies| {
                let mut subdivider = Subdivider::new(bounds.len(), Rounding::Counted, 0.0, watch);
                let cell = subdivider.start(&frames, proxies);
                subdivider.survivors(cell).is_empty()
            })
    }

    pub(super) fn examine_cell(&mut self, mut cell: Cell, lineage: Lineage, floor: &Floor) {
        self.harvest.cost += 200 + cell.cost();
        self.before.clear();
        self.before.extend(cell.bounds());
        floor.widths(&self.before, &mut self.floors);
        let step = self.subdivider.step(&mut cell, &self.floors);
        if let Step::Split(axis) = step {
            self.harvest.flat_splits[usize::from(floor.is_remote(&self.before))] +=
                usize::from(self.subdivider.was_flat());
            // The first split of an axis is off centre, so its parts have no work in common.
            let is_for_two = cell.zoom(axis) == 1.0 && cell.cost() >= LEAST_BUDGET;
            let parts = if is_for_two { split_lazily(cell, axis) } else { self.subdivider.split(cell, axis) };
            for part in parts.into_iter().rev().flatten() {
                self.push(Work::Cell(part), lineage.halved());
            }
            return;
        }
        let inside =
            || cell.bounds().zip(floor.pass).map(|(side, &pass)| side.meet(pass)).collect::<Option<Bounds>>();
        if let Some(bounds) = Some(step).filter(|&step| step != Step::Excluded).and_then(|_| inside()) {
            // New proxies follow at once only on a much smaller box, so the search cannot cycle.
            let has_zoomed = (0..bounds.len())
                .any(|axis| 4.0 * bounds[axis].width().max(self.floors[axis]) < cell.first_width(axis));
            self.leave_cell(
                bounds,
                step,
                Lineage { proxy_depth: lineage.depth + u32::from(!has_zoomed), ..lineage },
            );
        }
        self.subdivider.recycle(cell);
    }

    fn leave_cell(&mut self, mut bounds: Bounds, step: Step, lineage: Lineage) {
        match step {
            Step::Fine => self.set_aside(bounds, lineage),
            Step::Exhausted { isolated: true } if self.certify(&mut bounds).is_break() => {}
            Step::Exhausted { isolated: true } if lineage.is_precise && self.certify_precisely(&bounds) => {}
            _ => self.push(Work::Region(bounds), lineage),
        }
    }
}
