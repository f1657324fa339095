//! How far a function's argument is past an end of the domain.

use crate::arith::{Hazards, Iv};
use crate::tape::{Graph, NodeId, Op, Row, Slots, System};

/// One finite end of the domain of an operation.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct End {
    pub(super) argument: NodeId,
    pub(super) at: f64,
    pub(super) is_upper: bool,
}

impl End {
    pub(super) fn all_of(graph: &Graph, node: NodeId) -> impl Iterator<Item = Self> {
        let (argument, domain) = match graph.op(node) {
            Op::Unary(function, argument) => (argument, function.domain().closure()),
            Op::Special { index, argument, .. } => (argument, graph.special_at(index).domain().closure()),
            Op::Power(base, _) => (base, Iv::NON_NEGATIVE),
            _ => (0, Iv::ENTIRE),
        };
        let ends = [(domain.lo(), false), (domain.hi(), true)].into_iter().filter(|(at, _)| at.is_finite());
        ends.map(move |(at, is_upper)| Self { argument, at, is_upper })
    }

    /// Positive outside the domain.
    pub(super) fn excess(self, slots: &Slots<Iv>) -> Iv {
        let above = slots[self.argument] - Iv::point(self.at);
        if self.is_upper { above } else { -above }
    }
}

/// The operations that `steps` take.
pub(super) fn cost_of(graph: &Graph, steps: &[NodeId]) -> usize {
    let cost = |&node: &NodeId| match graph.op(node) {
        Op::Tensor { index, .. } => graph.tensor_at(index).coefficients().len(),
        _ => 1,
    };
    steps.iter().map(cost).sum()
}

/// Evaluates one argument together with the inequalities.
pub(super) struct Argument<'a> {
    system: &'a System,
    end: End,
    row: Row,
    slots: &'a mut Slots<Iv>,
    /// Those that it or an inequality uses. Its boxes have a side for each of these only.
    pub(super) variables: Vec<usize>,
    cost: usize,
    pub(super) evaluations: usize,
}

impl<'a> Argument<'a> {
    pub(super) fn new(system: &'a System, end: End, row: Row, slots: &'a mut Slots<Iv>) -> Self {
        let rows = || system.conditions.iter().map(|(row, _)| row).chain([&row]);
        let mut variables: Vec<usize> = rows().flat_map(|row| row.variables.iter().copied()).collect();
        variables.sort_unstable();
        variables.dedup();
        let cost = variables.len() + rows().map(|row| 1 + cost_of(&system.graph, &row.steps)).sum::<usize>();
        Self { system, end, row, slots, variables, cost, evaluations: 0 }
    }

    /// The operations in one evaluation.
    pub(super) fn cost(&self) -> usize {
        self.cost
    }

    /// Enough evaluations to examine one box.
    pub(super) fn first_look(&self) -> usize {
        2 + 3 * self.variables.len()
    }

    /// An upper bound on the excess in a box; `None` if the inequalities exclude all of it.
    pub(super) fn ceiling(&mut self, bounds: &[Iv]) -> Option<f64> {
        let may_hold = |value: Iv, hazards: Hazards, _| value.lo() <= 0.0 && !hazards.has(Hazards::NOWHERE);
        self.evaluate(bounds, may_hold).map(|(excess, _)| excess.hi())
    }

    /// The excess, if the argument is certainly defined and the inequalities certainly hold.
    pub(super) fn probe(&mut self, point: &[Iv]) -> Option<Iv> {
        let holds = |value: Iv, hazards: Hazards, strict: bool| {
            (value.hi() < 0.0 || (value.hi() == 0.0 && !strict)) && !hazards.has(Hazards::UNDEFINED)
        };
        let (excess, hazards) = self.evaluate(point, holds)?;
        (!hazards.has(Hazards::UNDEFINED)).then_some(excess)
    }

    /// `passes` judges an inequality by its value, its hazards and whether it is strict.
    fn evaluate(
        &mut self,
        bounds: &[Iv],
        passes: impl Fn(Iv, Hazards, bool) -> bool,
    ) -> Option<(Iv, Hazards)> {
        self.evaluations += 1;
        for (&variable, &side) in self.variables.iter().zip(bounds) {
            self.slots[variable as NodeId] = side;
        }
        for (row, condition) in &self.system.conditions {
            let hazards = row.enclose(&self.system.graph, self.slots);
            passes(self.slots[row.root], hazards, condition.strict).then_some(())?;
        }
        let hazards = self.row.enclose(&self.system.graph, self.slots);
        Some((self.end.excess(self.slots), hazards))
    }
}
