//! Forward-backward propagation (HC4): evaluate a row, demand its value, and work back to the
//! variables.

use std::collections::VecDeque;

use super::jumps::Pin;
use super::{Contractor, NoRoot, has_shrunk};
use crate::arith::{Function, Hazards, Iv, angle, preimage};
use crate::tape::{Graph, NodeId, Op, Row, Slots, System};
use crate::watch::{Pacer, Watch};

/// A variable must shrink below this share of its width to have its rows revised again.
const WORTH_REVISING: f64 = 0.85;
/// Bounds the revisions in one call, for each row, since a box can shrink a thousand times. A small
/// system gets only as many as it takes for news to reach every variable.
const REVISIONS_PER_ROW: usize = 12;

pub(crate) struct Propagator<'a> {
    pub(super) graph: &'a Graph,
    /// Each row with the values that it must take.
    rows: Vec<(&'a Row, Iv)>,
    /// For each variable, the rows that use it.
    users: Vec<Vec<usize>>,
    slots: Slots<Iv>,
    /// Whether a node's slot is narrower than its operands give.
    narrowed: Vec<bool>,
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    /// The sides that have narrowed under a supposition, each with a value that it had.
    trail: Vec<(usize, Iv)>,
    pub(super) pins: Vec<Pin>,
    /// Whether the slots hold every node's value at each root of the last box.
    has_values: bool,
    pub(crate) pacer: Pacer<'a>,
    /// The cost of the operations run since this was last reset.
    pub(crate) work: usize,
}

impl<'a> Propagator<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        let equations = system.equations.iter().chain(&system.implied).map(|row| (row, Iv::ZERO));
        let conditions = system.conditions.iter().map(|(row, _)| (row, Iv::NON_POSITIVE));
        let rows: Vec<_> = equations.chain(conditions).collect();
        let mut users = vec![Vec::new(); system.size()];
        for (i, (row, _)) in rows.iter().enumerate() {
            row.variables.iter().for_each(|&variable| users[variable].push(i));
        }
        Self {
            graph: &system.graph,
            users,
            slots: system.interval_slots(),
            narrowed: vec![false; system.graph.len()],
            queue: VecDeque::with_capacity(rows.len()),
            queued: vec![false; rows.len()],
            rows,
            trail: Vec::new(),
            pins: Vec::new(),
            has_values: false,
            pacer: Pacer::default(),
            work: 0,
        }
    }

    /// An interruption then ends a propagation between two rows.
    pub(crate) fn watching(self, watch: &'a Watch) -> Self {
        Self { pacer: Pacer::new(watch), ..self }
    }

    /// Each node's value at every root of the box last contracted, unless that was interrupted or shaved.
    pub(crate) fn values(&self) -> Option<&Slots<Iv>> {
        self.has_values.then_some(&self.slots)
    }

    /// Makes `region` the box that sides are assigned in, supposed and retracted.
    pub(super) fn load(&mut self, region: &[Iv]) {
        self.slots.set(region.iter().copied());
        self.has_values = false;
    }

    pub(super) fn assign(&mut self, variable: usize, side: Iv, region: &mut [Iv]) {
        (region[variable], self.slots[variable as NodeId]) = (side, side);
    }

    /// Contracts the part of the box in which a variable lies in `slice`, until [`Self::retract`].
    pub(super) fn suppose(&mut self, variable: usize, slice: Iv, region: &mut [Iv]) -> Result<(), NoRoot> {
        self.trail.clear();
        self.trail.push((variable, region[variable]));
        self.assign(variable, slice, region);
        self.enqueue_users(variable);
        self.propagate::<true>(region)
    }

    pub(super) fn narrowed_sides(&self) -> impl Iterator<Item = usize> {
        self.trail.iter().map(|entry| entry.0)
    }

    pub(super) fn retract(&mut self, region: &mut [Iv]) {
        while let Some((variable, side)) = self.trail.pop() {
            self.assign(variable, side, region);
        }
    }

    fn enqueue_users(&mut self, variable: usize) {
        for &row in &self.users[variable] {
            if !std::mem::replace(&mut self.queued[row], true) {
                self.queue.push_back(row);
            }
        }
    }

    fn propagate<const IS_SUPPOSED: bool>(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        let mut outcome = Ok(());
        for _ in 0..REVISIONS_PER_ROW.min(region.len() + 1) * self.rows.len() {
            let Some(&index) = self.queue.front() else { break };
            let (row, allowed) = self.rows[index];
            if !self.pacer.allows_steps(row.steps.len()) {
                self.has_values = false;
                break;
            }
            outcome = self.revise(row, allowed).ok_or(NoRoot);
            for &variable in &row.variables {
                let side = self.slots[variable as NodeId];
                let before = std::mem::replace(&mut region[variable], side);
                if IS_SUPPOSED && side != before {
                    self.trail.push((variable, before));
                }
                if has_shrunk(before, side, WORTH_REVISING) {
                    self.enqueue_users(variable);
                }
            }
            if outcome.is_err() {
                break;
            }
            self.queue.pop_front();
            self.queued[index] = false;
        }
        self.queue.drain(..).for_each(|index| self.queued[index] = false);
        outcome
    }

    /// At a root every node has a value, which stays in its slot throughout.
    fn revise(&mut self, row: &Row, allowed: Iv) -> Option<()> {
        self.work += row.cost;
        if self.pins.is_empty() {
            self.slots.run(self.graph, &row.steps);
        } else {
            self.run_pinned(row)?;
        }
        if self.slots.hazards(self.graph, &row.hazardous).has(Hazards::NOWHERE) {
            return None;
        }
        // An operation with a limited domain narrows its operand whatever its result.
        row.hazardous.iter().for_each(|&node| self.narrowed[node as usize] = true);
        self.narrow(row.root, self.slots[row.root].meet(allowed));
        let mut outcome = self.slots[row.root].meet(allowed).map(|_| ());
        for &node in row.steps.iter().rev() {
            if std::mem::take(&mut self.narrowed[node as usize]) && outcome.is_some() {
                outcome = self.backward(node);
            }
        }
        outcome
    }

    fn run_pinned(&mut self, row: &Row) -> Option<()> {
        for &node in &row.steps {
            self.slots[node] = self.pinned(node, &self.slots)?;
        }
        Some(())
    }

    #[inline(always)]
    fn narrow(&mut self, node: NodeId, value: Option<Iv>) -> Option<()> {
        let value = value?;
        if self.graph.varies(node) {
            self.narrowed[node as usize] |= value != self.slots[node];
            self.slots[node] = value;
        }
        Some(())
    }

    /// Narrows a varying operand by `preimage(itself, other operand)`.
    #[inline(always)]
    fn narrow_by(
        &mut self,
        node: NodeId,
        other: NodeId,
        preimage: impl Fn(Iv, Iv) -> Option<Iv>,
    ) -> Option<()> {
        if self.graph.varies(node) {
            self.narrow(node, preimage(self.slots[node], self.slots[other]))
        } else {
            Some(())
        }
    }

    fn is_exponential(&self, node: NodeId) -> bool {
        matches!(self.graph.op(node), Op::Unary(Function::Exp, _))
    }

    #[inline(always)]
    fn backward(&mut self, node: NodeId) -> Option<()> {
        let result = self.slots[node];
        match self.graph.op(node) {
            Op::Add(a, b) => {
                self.narrow_by(a, b, |a, b| a.meet(result - b))?;
                self.narrow_by(b, a, |b, a| b.meet(result - a))
            }
            Op::Subtract(a, b) => {
                self.narrow_by(a, b, |a, b| a.meet(result + b))?;
                self.narrow_by(b, a, |b, a| b.meet(a - result))
            }
            // An exponential's enclosure reaches zero when it underflows, but its value never does.
            Op::Multiply(a, b)
                if result == Iv::ZERO && (self.is_exponential(a) || self.is_exponential(b)) =>
            {
                let other = if self.is_exponential(a) { b } else { a };
                self.narrow(other, self.slots[other].meet(result))
            }
            Op::Multiply(a, b) => {
                self.narrow_by(a, b, |a, b| preimage::factor(a, b, result))?;
                self.narrow_by(b, a, |b, a| preimage::factor(b, a, result))
            }
            Op::Divide(a, b) => {
                self.narrow_by(a, b, |a, b| a.meet(result * b))?;
                self.narrow_by(b, a, |b, a| preimage::factor(b, result, a))
            }
            Op::Power(a, b) => {
                self.narrow_by(a, b, |a, b| preimage::base(a, b, result))?;
                self.narrow_by(b, a, |b, a| preimage::exponent(b, a, result))
            }
            Op::Min(a, b) => {
                self.narrow_by(a, b, |a, b| preimage::least(a, b, result))?;
                self.narrow_by(b, a, |b, a| preimage::least(b, a, result))
            }
            Op::Negate(a) => self.narrow(a, self.slots[a].meet(-result)),
            Op::Square(a) => self.narrow(a, preimage::square(self.slots[a], result)),
            Op::IntegerPower(a, k) => self.narrow(a, preimage::integer_power(self.slots[a], k, result)),
            Op::Unary(function, a) => self.narrow(a, function.preimage(self.slots[a], result)),
            Op::Special { index, order, argument: a } => {
                self.narrow(a, self.graph.special_at(index).preimage(self.slots[a], result, order))
            }
            Op::Angle(y, x) => {
                let [ys, xs] = angle::preimage(self.slots[y], self.slots[x], result)?;
                self.narrow(y, Some(ys))?;
                self.narrow(x, self.slots[x].meet(xs))
            }
            Op::Select(switch, a, b) if !self.slots[switch].contains_zero() => {
                let chosen = if self.slots[switch].hi() < 0.0 { a } else { b };
                self.narrow(chosen, self.slots[chosen].meet(result))
            }
            Op::Variable | Op::Constant(_) | Op::Tensor { .. } | Op::Select(..) => Some(()),
        }
    }
}

impl Contractor for Propagator<'_> {
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        self.queue.extend(0..self.rows.len());
        self.queued.fill(true);
        self.load(region);
        self.has_values = true;
        self.propagate::<false>(region)
    }
}
