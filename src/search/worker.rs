//! One thread's tools, and the proofs that end a box's search.

use std::cell::LazyCell;
use std::ops::ControlFlow;

use super::Context;
use super::diagnose::is_narrow;
use super::floor::{Floor, farthest_axis};
use super::shaving::Shaving;
use super::work::{Aside, Harvest, Item, Lineage, Work};
use crate::arith::Iv;
use crate::boxes::Bounds;
use crate::certify::{Proof, Prover, prove_precisely};
use crate::contract::{FarField, Gap, Newton, NoRoot, Propagator, Relaxation};
use crate::proxy::{Builder, Rounding};
use crate::subdivide::Subdivider;
use crate::tape::{NodeId, System};

/// Why a box needs nothing more. A step breaks with this, or continues with the box still open.
pub(super) enum Done {
    /// It holds no root.
    Empty,
    /// It holds no root but that of a proof or a branch, which has been recorded.
    Recorded,
    /// It is back on the stack, as a cell.
    OnProxies,
}

/// Goes on with a contractor's result, unless that has shown the box to hold no root.
pub(super) fn unless_empty<T>(outcome: Result<T, NoRoot>) -> ControlFlow<Done, T> {
    match outcome {
        Ok(value) => ControlFlow::Continue(value),
        Err(NoRoot) => ControlFlow::Break(Done::Empty),
    }
}

/// A tool that most small problems never use, and whose buffers would be a tenth of their time.
type OnDemand<'a, T> = LazyCell<T, Box<dyn FnOnce() -> T + Send + 'a>>;

/// One thread's tools and buffers. Nothing in them carries over into a later box's result.
pub(super) struct Worker<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) propagator: Propagator<'a>,
    pub(super) jumps: Vec<NodeId>,
    pub(super) newton: Newton<'a>,
    pub(super) far_field: Option<FarField<'a>>,
    pub(super) gap: Option<Gap<'a>>,
    pub(super) prover: Prover<'a>,
    /// In a case of the exact stage, the prover for the original equations.
    confirmer: Option<Prover<'a>>,
    pub(super) builder: Option<Builder<'a>>,
    pub(super) subdivider: OnDemand<'a, Subdivider<'a>>,
    pub(super) floors: Vec<f64>,
    pub(super) influence: Vec<f64>,
    /// The box as it was taken, and at the start of the latest step.
    pub(super) start: Vec<Iv>,
    pub(super) before: Vec<Iv>,
    pub(super) shaving: Shaving,
    pub(super) relaxation: Option<Box<Relaxation>>,
    pub(super) harvest: Harvest,
}

impl<'a> Worker<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        let (system, n) = (context.system, context.system.size());
        Self {
            context,
            propagator: Propagator::new(system).watching(context.watch),
            jumps: system.jumps(),
            newton: Newton::new(system).watching(context.watch),
            far_field: None,
            gap: None,
            prover: Prover::new(system).watching_edges(context.domain).watching(context.watch),
            confirmer: context
                .original
                .map(|original| Prover::new(original).watching_edges(context.domain).watching(context.watch)),
            builder: None,
            subdivider: LazyCell::new(Box::new(move || {
                Subdivider::new(n, Rounding::Counted, context.strategy.trimming, context.watch)
            })),
            floors: vec![0.0; n],
            influence: vec![0.0; n],
            start: Vec::new(),
            before: Vec::new(),
            shaving: Shaving::default(),
            relaxation: None,
            harvest: Harvest::default(),
        }
    }

    /// Moves every root of the item into the harvest.
    pub(super) fn examine(&mut self, item: Item, floor: &Floor) {
        self.harvest.statistics.boxes += 1;
        let (is_outer, cost) =
            (floor.has_horizon() && farthest_axis(&item.bounds(), floor.pass).is_some(), self.harvest.cost);
        match item.work {
            Work::Region(bounds) => self.examine_region(bounds, item.lineage, floor),
            Work::Cell(cell) => self.examine_cell(cell, item.lineage, floor),
        }
        self.harvest.outer_cost += if is_outer { self.harvest.cost - cost } else { 0 };
    }

    pub(super) fn push(&mut self, work: Work, lineage: Lineage) {
        self.harvest.stack.push(Item { work, lineage });
    }

    pub(super) fn set_aside(&mut self, bounds: Bounds, lineage: Lineage) {
        self.harvest.aside.push(Aside { starved: lineage.starved, ..Aside::new(bounds) });
    }

    pub(super) fn certify(&mut self, bounds: &mut [Iv]) -> ControlFlow<Done> {
        self.harvest.cost += self.context.strategy.proof_cost;
        let proof = unless_empty(self.prover.prove(bounds))?;
        self.finish_if_proved(proof, bounds)
    }

    pub(super) fn certify_by_inverse(&mut self, bounds: &mut [Iv]) -> ControlFlow<Done> {
        let proof = unless_empty(self.prover.prove_by_inverse(bounds))?;
        self.finish_if_proved(proof, bounds)
    }

    fn finish_if_proved(&mut self, proof: Option<Proof>, bounds: &[Iv]) -> ControlFlow<Done> {
        let Some(proof) = proof else { return ControlFlow::Continue(()) };
        self.record(proof, bounds);
        ControlFlow::Break(Done::Recorded)
    }

    /// Tries MPFR on a box where doubles have failed.
    pub(super) fn certify_precisely(&mut self, bounds: &[Iv]) -> bool {
        let Context { system, watch, max_bits, .. } = *self.context;
        let Some((proof, bits)) = prove_precisely(system, bounds, max_bits, watch) else { return false };
        self.note_precision(bits);
        self.record(proof, bounds);
        true
    }

    /// The last attempts on a box: to prove its one root, or that it has none.
    pub(super) fn settles(&mut self, open: &Aside) -> bool {
        let bounds = &open.bounds;
        let is_excluded = self.propagator.contract_by_cases(&self.jumps, &mut bounds.clone()).is_err();
        self.count_propagation();
        is_excluded
            || self.clear_gap(&mut bounds.clone()).is_err()
            || (!open.is_stuck && self.certify_precisely(bounds))
            || (!open.is_stuck
                && !self.context.can_count()
                && is_narrow(self.context, bounds)
                && self.excludes_precisely(bounds))
    }

    /// Keeps the proof of the only root that `bounds` can hold, unless that root is another box's.
    ///
    /// A case's proof only tells where a root of the original equations can be.
    fn record(&mut self, proof: Proof, bounds: &[Iv]) {
        let goal = if self.confirmer.is_some() { Proof::is_tight } else { Proof::has_nearest_point };
        let Some(proof) = self.tightened(proof, self.context.system, bounds, goal) else { return };
        let Some(confirmer) = &mut self.confirmer else {
            self.harvest.proofs.push(proof);
            return;
        };
        let mut bounds: Bounds =
            proof.enclosure().zip(bounds).map(|(side, &bounds)| side.clipped(bounds)).collect();
        match confirmer.prove(&mut bounds) {
            Ok(Some(proof)) => {
                let proof =
                    self.tightened(proof, self.context.original_system(), &bounds, Proof::has_nearest_point);
                self.harvest.proofs.extend(proof);
            }
            Ok(None) => self.harvest.unconfirmed.push(Aside::new(bounds)),
            Err(NoRoot) => {}
        }
    }

    /// The proof, narrowed to meet `goal` on the domain, if its root may lie in `bounds`.
    fn tightened(
        &mut self,
        mut proof: Proof,
        system: &System,
        bounds: &[Iv],
        goal: fn(&Proof, &[Iv]) -> bool,
    ) -> Option<Proof> {
        let Context { watch, max_bits, domain, .. } = *self.context;
        proof.touches(bounds).then_some(())?;
        if !goal(&proof, domain) {
            self.note_precision(proof.tighten_precisely(system, max_bits, watch));
        }
        Some(proof)
    }

    pub(super) fn note_precision(&mut self, bits: u32) {
        self.harvest.statistics.precision = self.harvest.statistics.precision.max(bits);
        self.harvest.cost += self.context.strategy.proof_cost * bits as usize / 4;
    }
}
