//! Running the tape.

use std::ops::{Index, IndexMut};

use super::{Graph, NodeId, Op};
use crate::arith::{Constant, Enclosure, Hazards, Number, angle};
use crate::polynomial::Shared;
use crate::watch::Watch;

/// One value for each node of a graph. Those that do not vary are computed once, at the start.
#[derive(Clone, Debug)]
pub(crate) struct Slots<N> {
    values: Vec<N>,
    zero: N,
}

impl<N: Number> Slots<N> {
    pub(super) fn empty(zero: N) -> Self {
        Self { values: Vec::new(), zero }
    }

    /// `constant` converts a constant to the kind and precision of `zero`.
    pub(crate) fn new(graph: &Graph, zero: N, constant: impl Fn(&N, &Constant) -> N) -> Self {
        let mut slots = Self::empty(zero);
        slots.extend_to(graph, constant);
        slots
    }

    /// Takes in the nodes that the graph has gained.
    pub(crate) fn extend_to(&mut self, graph: &Graph, constant: impl Fn(&N, &Constant) -> N) {
        self.values.reserve(graph.len() - self.values.len());
        for node in self.values.len() as NodeId..graph.len() as NodeId {
            let value = match graph.op(node) {
                Op::Constant(index) => constant(&self.zero, graph.constant_at(index)),
                _ if graph.varies(node) => self.zero.clone(),
                _ => self.compute(graph, node),
            };
            self.values.push(value);
        }
    }

    /// The same values in another kind of number.
    pub(crate) fn map<M>(&self, convert: impl Fn(&N) -> M) -> Slots<M> {
        Slots { values: self.values.iter().map(&convert).collect(), zero: convert(&self.zero) }
    }

    pub(crate) fn zero(&self) -> &N {
        &self.zero
    }

    /// Sets the variables, in order.
    #[inline]
    pub(crate) fn set(&mut self, variables: impl IntoIterator<Item = N>) {
        self.values.iter_mut().zip(variables).for_each(|(slot, value)| *slot = value);
    }

    /// Computes `steps`, whose operands must be ready or come earlier among them.
    #[inline]
    pub(crate) fn run(&mut self, graph: &Graph, steps: &[NodeId]) {
        if graph.has_tensors() {
            return self.run_with_tensors(graph, steps);
        }
        for &node in steps {
            self[node] = self.compute(graph, node);
        }
    }

    /// No step sets a variable, so all tensors are at one point.
    #[inline(never)]
    fn run_with_tensors(&mut self, graph: &Graph, steps: &[NodeId]) {
        let shared = &mut Shared::default();
        for &node in steps {
            let point = &self.values[..graph.variables()];
            self[node] = match graph.op(node) {
                Op::Tensor { index, along } => {
                    graph.tensor_at(index).evaluate_sharing(point, along.map(usize::from), shared)
                }
                _ => self.compute(graph, node),
            };
        }
    }

    /// Like [`Self::run`], but an interruption ends a long run. The slots then mean nothing.
    #[inline]
    #[must_use]
    pub(crate) fn try_run(&mut self, graph: &Graph, steps: &[NodeId], watch: &Watch) -> Option<()> {
        const STEPS_BETWEEN_CHECKS: usize = 256;
        for (i, part) in steps.chunks(STEPS_BETWEEN_CHECKS).enumerate() {
            (i == 0 || !watch.is_interrupted()).then_some(())?;
            self.run(graph, part);
        }
        Some(())
    }

    #[inline(always)]
    pub(crate) fn compute(&self, graph: &Graph, node: NodeId) -> N {
        match graph.op(node) {
            Op::Variable | Op::Constant(_) => self[node].clone(),
            Op::Tensor { index, along } => {
                graph.tensor_at(index).evaluate(&self.values[..graph.variables()], along.map(usize::from))
            }
            Op::Add(a, b) => self[a].plus(&self[b]),
            Op::Subtract(a, b) => self[a].minus(&self[b]),
            Op::Multiply(a, b) => self[a].times(&self[b]),
            Op::Divide(a, b) => self[a].over(&self[b]),
            Op::Negate(a) => self[a].negated(),
            Op::Square(a) => self[a].squared(),
            Op::IntegerPower(a, exponent) => self[a].powi(exponent),
            Op::Power(a, b) => self[a].pow(&self[b]),
            Op::Min(a, b) => self[a].least(&self[b]),
            Op::Unary(function, a) => self[a].apply(function),
            Op::Special { index, order, argument } => self[argument].special(graph.special_at(index), order),
            Op::Angle(y, x) => self[y].angle(&self[x]),
            Op::Select(switch, a, b) => self[switch].select(&self[a], &self[b]),
        }
    }
}

impl<E: Enclosure> Slots<E> {
    /// What may be wrong at `nodes`, which must have been run.
    pub(crate) fn hazards(&self, graph: &Graph, nodes: &[NodeId]) -> Hazards {
        let of_node = |&node: &NodeId| {
            let hazards = match graph.op(node) {
                Op::Divide(_, divisor) => Hazards::of_divisor(&self[divisor]),
                Op::IntegerPower(base, exponent) if exponent < 0 => Hazards::of_divisor(&self[base]),
                Op::Power(base, exponent) => Hazards::of_power(&self[base], &self[exponent]),
                Op::Min(a, b) => Hazards::KINK.when(self[a].minus(&self[b]).possibly_zero()),
                Op::Select(switch, ..) => Hazards::KINK.when(self[switch].possibly_zero()),
                Op::Unary(function, a) => function.hazards(&self[a], &self[node]),
                Op::Special { index, order, argument } => {
                    graph.special_at(index).hazards(&self[argument], order)
                }
                Op::Angle(y, x) => angle::hazards(&self[y], &self[x]),
                _ => Hazards::NONE,
            };
            // A constant is analytic as soon as it is defined.
            if graph.varies(node) { hazards } else { hazards.only(Hazards::UNDEFINED) }
        };
        nodes.iter().map(of_node).fold(Hazards::NONE, |all, one| all | one)
    }
}

impl Op {
    /// Whether [`Slots::hazards`] can find anything at this operation.
    pub(super) fn is_hazardous(self) -> bool {
        match self {
            Self::Divide(..) | Self::Power(..) | Self::Min(..) | Self::Select(..) => true,
            Self::Special { .. } | Self::Angle(..) => true,
            Self::IntegerPower(_, exponent) => exponent < 0,
            Self::Unary(function, _) => !function.is_harmless(),
            _ => false,
        }
    }
}

impl<N> Index<NodeId> for Slots<N> {
    type Output = N;
    #[inline(always)]
    fn index(&self, node: NodeId) -> &N {
        &self.values[node as usize]
    }
}

impl<N> IndexMut<NodeId> for Slots<N> {
    #[inline(always)]
    fn index_mut(&mut self, node: NodeId) -> &mut N {
        &mut self.values[node as usize]
    }
}
