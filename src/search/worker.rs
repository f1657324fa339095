//! What one thread does with one box.

use super::Context;
use super::floor::Floor;
use super::split::{cut, smear};
use super::work::{Aside, Bounds, Harvest, Item, Lineage, Work};
use crate::arith::Iv;
use crate::certify::{Proof, Prover, prove_precisely};
use crate::contract::{Contractor, FarField, Newton, NoRoot, Propagator, Shaver, has_shrunk};
use crate::proxy::{Affine, Builder, Refusal, Request, Rounding};
use crate::subdivide::{Cell, Step, Subdivider, most_influential};

/// The contractors are run again while one side shrinks below this share of its width.
const WORTH_REPEATING: f64 = 0.5;
const MOST_REPEATS: usize = 8;

/// The box needs nothing more: its roots are proved, set aside or back on the stack.
struct Done;

impl From<NoRoot> for Done {
    fn from(_: NoRoot) -> Self {
        Self
    }
}

/// One thread's tools and buffers. Nothing in them carries over into a later box's result.
pub(super) struct Worker<'a> {
    context: &'a Context<'a>,
    propagator: Propagator<'a>,
    newton: Newton<'a>,
    prover: Prover<'a>,
    builder: Option<Builder<'a>>,
    subdivider: Subdivider<'a>,
    floors: Vec<f64>,
    influence: Vec<f64>,
    order: Vec<usize>,
    before: Vec<Iv>,
    scratch: Vec<Iv>,
    pub(super) harvest: Harvest,
}

impl<'a> Worker<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        let (system, n) = (context.system, context.system.size());
        Self {
            context,
            propagator: Propagator::new(system),
            newton: Newton::new(system),
            prover: Prover::new(system),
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

    fn push(&mut self, work: Work, lineage: Lineage) {
        self.harvest.stack.push(Item { work, lineage });
    }

    fn set_aside(&mut self, bounds: Bounds, lineage: Lineage) {
        self.harvest.aside.push(Aside { bounds, starved: lineage.starved });
    }

    fn examine_region(&mut self, mut bounds: Bounds, mut lineage: Lineage, floor: &Floor) {
        let strategy = self.context.strategy;
        let is_proxy_due = lineage.depth >= lineage.proxy_depth;
        if strategy.is_dense && is_proxy_due && self.start_cell(&bounds, &mut lineage, floor).is_err() {
            return;
        }
        if self.contract(&mut bounds).is_err() {
            return;
        }
        let pays = || {
            lineage.depth >= strategy.first_proxy_depth
                || self.newton.is_drowned(&bounds)
                || floor.pass != self.context.domain
        };
        if !strategy.is_dense
            && is_proxy_due
            && pays()
            && self.start_cell(&bounds, &mut lineage, floor).is_err()
        {
            return;
        }

        floor.widths(&bounds, &mut self.floors);
        smear(self.context.system, self.newton.on_box(), &bounds, &mut self.influence);
        let can_split = |axis: usize| bounds[axis].width() > self.floors[axis] && cut(bounds[axis]).is_some();
        let Some((axis, cut)) =
            most_influential(&self.influence, can_split).and_then(|axis| Some((axis, cut(bounds[axis])?)))
        else {
            return self.set_aside(bounds, lineage);
        };
        let (mut upper, side) = (bounds.clone(), bounds[axis]);
        (bounds[axis], upper[axis]) = (Iv::known(side.lo(), cut), Iv::known(cut, side.hi()));
        let lineage = Lineage { depth: lineage.depth + 1, ..lineage.halved() };
        // The part nearer zero goes first, so a search that is stopped has found the smaller roots.
        for part in if cut > 0.0 { [upper, bounds] } else { [bounds, upper] } {
            self.push(Work::Region(part), lineage);
        }
    }

    /// Runs the tape's contractors, cheapest first, and Krawczyk's test once it is likely to pass.
    fn contract(&mut self, bounds: &mut [Iv]) -> Result<(), Done> {
        let strategy = self.context.strategy;
        let mut is_shaved = strategy.shaved_sides == 0;
        FarField(self.context.system).contract(bounds)?;
        for _ in 0..MOST_REPEATS {
            self.harvest.cost += strategy.tape_cost;
            self.propagator.contract(bounds)?;
            self.before.clear();
            self.before.extend_from_slice(bounds);
            self.newton.contract(bounds)?;
            if self.newton.is_converging() {
                self.certify(bounds)?;
            }
            let has_shrunk = |before: &[Iv], after: &[Iv]| {
                before.iter().zip(after).any(|(&a, &b)| has_shrunk(a, b, WORTH_REPEATING))
            };
            if !has_shrunk(&self.before, bounds) && !std::mem::replace(&mut is_shaved, true) {
                self.shave(bounds)?;
            }
            if !has_shrunk(&self.before, bounds) {
                break;
            }
        }
        Ok(())
    }

    /// Shaves the sides that matter most.
    fn shave(&mut self, bounds: &mut [Iv]) -> Result<(), NoRoot> {
        let strategy = self.context.strategy;
        smear(self.context.system, self.newton.on_box(), bounds, &mut self.influence);
        self.order.clear();
        self.order.extend(0..bounds.len());
        self.order.sort_by(|&i, &j| self.influence[j].total_cmp(&self.influence[i]));
        self.order.truncate(strategy.shaved_sides);
        self.harvest.cost += strategy.tape_cost * self.order.len();
        Shaver {
            propagator: &mut self.propagator,
            variables: &self.order,
            slices: strategy.slices,
            scratch: &mut self.scratch,
        }
        .contract(bounds)
    }

    fn certify(&mut self, bounds: &mut [Iv]) -> Result<(), Done> {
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

    fn note_precision(&mut self, bits: u32) {
        self.harvest.statistics.precision = self.harvest.statistics.precision.max(bits);
        self.harvest.cost += self.context.strategy.proof_cost * bits as usize / 4;
    }

    /// Builds proxies on the box and pushes their cell, if they can be had within the limits.
    fn start_cell(&mut self, bounds: &[Iv], lineage: &mut Lineage, floor: &Floor) -> Result<(), Done> {
        let Context { system, watch, strategy, .. } = *self.context;
        floor.widths(bounds, &mut self.floors);
        let is_finite = bounds.iter().all(|side| side.width().is_finite());
        if !is_finite || bounds.iter().zip(&self.floors).all(|(side, &floor)| side.width() <= floor) {
            return Ok(());
        }
        // On a side far below its floor, an equation would be all rounding error.
        let widened = |(&side, &floor): (&Iv, &f64)| {
            if side.width() < 0.25 * floor { side + Iv::within(0.125 * floor) } else { side }
        };
        let frames: Vec<Affine> = bounds.iter().zip(&self.floors).map(widened).map(Affine::onto).collect();
        let request = Request {
            max_bits: if lineage.starved { 53 } else { strategy.request.max_bits },
            ..strategy.request
        };
        let mut proxies = Vec::with_capacity(bounds.len());
        lineage.is_precise = false;
        for row in &system.equations {
            self.harvest.cost += strategy.tape_cost;
            match self.builder.get_or_insert_with(|| Builder::new(system, watch)).build(row, &frames, request)
            {
                Ok(built) => {
                    self.note_precision(built.bits);
                    lineage.is_precise |= built.bits > 0;
                    self.harvest.cost += built.proxy.size() * (8 + row.steps.len());
                    proxies.push(built.proxy);
                }
                Err(Refusal::NoRoot) => return Err(Done),
                Err(refusal) => {
                    lineage.starved |= refusal == Refusal::Imprecise;
                    lineage.proxy_depth = lineage.depth + row.variables.len().max(1) as u32;
                    return Ok(());
                }
            }
        }
        self.harvest.statistics.proxies += 1;
        let cell = self.subdivider.start(&frames, proxies);
        self.push(Work::Cell(cell), *lineage);
        Err(Done)
    }

    fn examine_cell(&mut self, mut cell: Cell, lineage: Lineage, floor: &Floor) {
        self.harvest.cost += 200 + cell.cost();
        self.before.clear();
        self.before.extend(cell.bounds());
        floor.widths(&self.before, &mut self.floors);
        let step = self.subdivider.step(&mut cell, &self.floors);
        if let Step::Split(axis) = step {
            for part in self.subdivider.split(cell, axis).into_iter().rev().flatten() {
                self.push(Work::Cell(part), lineage.halved());
            }
            return;
        }
        let inside =
            || cell.bounds().zip(floor.pass).map(|(side, &pass)| side.meet(pass)).collect::<Option<Bounds>>();
        if let Some(bounds) = Some(step).filter(|&step| step != Step::Excluded).and_then(|_| inside()) {
            // New proxies follow at once only on a much smaller box, so the search cannot cycle.
            let has_zoomed = (0..bounds.len()).any(|axis| {
                cell.zoom(axis) < 0.25 && bounds[axis].width() > 4.0 * cell.zoom(axis) * self.floors[axis]
            });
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
            Step::Exhausted { isolated: true } if self.certify(&mut bounds).is_err() => {}
            Step::Exhausted { isolated: true } if lineage.is_precise && self.certify_precisely(&bounds) => {}
            _ => self.push(Work::Region(bounds), lineage),
        }
    }
}
