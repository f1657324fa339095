//! One thread's tools, and the proofs that end a box's search.

use super::Context;
use super::floor::Floor;
use super::work::{Aside, Bounds, Harvest, Item, Lineage, Work};
use crate::arith::Iv;
use crate::certify::{Proof, Prover, prove_precisely};
use crate::contract::{Newton, NoRoot, Propagator};
use crate::proxy::{Builder, Rounding};
use crate::subdivide::Subdivider;

/// The box needs nothing more: its roots are proved, set aside or back on the stack.
pub(super) struct Done;

impl From<NoRoot> for Done {
    fn from(_: NoRoot) -> Self {
        Self
    }
}

/// One thread's tools and buffers. Nothing in them carries over into a later box's result.
pub(super) struct Worker<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) propagator: Propagator<'a>,
    pub(super) newton: Newton<'a>,
    prover: Prover<'a>,
    pub(super) builder: Option<Builder<'a>>,
    pub(super) subdivider: Subdivider<'a>,
    pub(super) floors: Vec<f64>,
    pub(super) influence: Vec<f64>,
    pub(super) order: Vec<usize>,
    pub(super) before: Vec<Iv>,
    pub(super) scratch: Vec<Iv>,
    pub(super) harvest: Harvest,
}

impl<'a> Worker<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        let (system, n) = (context.system, context.system.size());
        Self {
            context,
            propagator: Propagator::new(system),
            newton: Newton::new(system),
            prover: Prover::new(system).watching_edges(context.domain),
            builder: None,
            subdivider: Subdivider::new(n, Rounding::Counted, context.strategy.trimming, context.watch),
            floors: vec![0.0; n],
            influence: vec![0.0; n],
            order: Vec::new(),
            before: Vec::new(),
            scratch: Vec::new(),
            harvest: Harvest::default(),
        }
    }

    /// Moves every root of the item into the harvest.
    pub(super) fn examine(&mut self, item: Item, floor: &Floor) {
        self.harvest.statistics.boxes += 1;
        match item.work {
            Work::Region(bounds) => self.examine_region(bounds, item.lineage, floor),
            Work::Cell(cell) => self.examine_cell(cell, item.lineage, floor),
        }
    }

    pub(super) fn push(&mut self, work: Work, lineage: Lineage) {
        self.harvest.stack.push(Item { work, lineage });
    }

    pub(super) fn set_aside(&mut self, bounds: Bounds, lineage: Lineage) {
        self.harvest.aside.push(Aside { bounds, starved: lineage.starved });
    }

    pub(super) fn certify(&mut self, bounds: &mut [Iv]) -> Result<(), Done> {
        self.harvest.cost += self.context.strategy.proof_cost;
        match self.prover.prove(bounds)? {
            Some(proof) => Err(self.record(proof, bounds)),
            None => Ok(()),
        }
    }

    /// Tries MPFR on a box where doubles have failed.
    pub(super) fn certify_precisely(&mut self, bounds: &[Iv]) -> bool {
        let Context { system, watch, max_bits, .. } = *self.context;
        let Some((proof, bits)) = prove_precisely(system, bounds, max_bits, watch) else { return false };
        self.note_precision(bits);
        self.record(proof, bounds);
        true
    }

    /// Keeps the proof of the only root that `bounds` can hold, unless that root is another box's.
    fn record(&mut self, mut proof: Proof, bounds: &[Iv]) -> Done {
        let Context { system, watch, max_bits, domain, .. } = *self.context;
        if proof.touches(bounds) {
            if !proof.is_tight(domain) {
                self.note_precision(proof.tighten_precisely(system, max_bits, watch));
            }
            self.harvest.proofs.push(proof);
        }
        Done
    }

    pub(super) fn note_precision(&mut self, bits: u32) {
        self.harvest.statistics.precision = self.harvest.statistics.precision.max(bits);
        self.harvest.cost += self.context.strategy.proof_cost * bits as usize / 4;
    }
}
