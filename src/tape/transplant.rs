//! Copying nodes from one graph onto another.

use std::cell::RefCell;

use super::symbol::Symbol;
use super::{Graph, NodeId, Op};

/// The formula of a larger tensor would be slower than its proxies by far.
const MOST_OPENED_COEFFICIENTS: usize = 512;

/// Copies the nodes that are asked for, and what they are computed from, each once.
pub(crate) struct Transplant<'a> {
    from: &'a Graph,
    images: Vec<Option<NodeId>>,
    opens_tensors: bool,
}

impl Graph {
    /// Whether every tensor is small enough to be written as a formula.
    pub(crate) fn can_open_tensors(&self) -> bool {
        self.tensors().iter().all(|tensor| tensor.coefficients().len() <= MOST_OPENED_COEFFICIENTS)
    }
}

impl<'a> Transplant<'a> {
    /// For a graph with the same variables.
    pub(crate) fn new(from: &'a Graph) -> Self {
        Self { opens_tensors: false, ..Self::substituting(from, 0..from.variables() as NodeId) }
    }

    /// Puts other nodes in the place of the variables. Tensors become formulas in them.
    pub(crate) fn substituting(from: &'a Graph, variables: impl IntoIterator<Item = NodeId>) -> Self {
        let mut images: Vec<Option<NodeId>> = variables.into_iter().map(Some).collect();
        images.resize(from.len(), None);
        Self { from, images, opens_tensors: true }
    }

    /// Puts `image` in the place of a placeholder.
    pub(super) fn taking(mut self, placeholder: NodeId, image: NodeId) -> Self {
        self.images[placeholder as usize] = Some(image);
        self
    }

    /// Writes tensors as formulas, if that is `wanted` and all are small.
    pub(crate) fn opening_tensors(self, wanted: bool) -> Self {
        Self { opens_tensors: self.opens_tensors || (wanted && self.from.can_open_tensors()), ..self }
    }

    /// The copy of `root` on `graph`, which must be the same in every call.
    pub(crate) fn of(&mut self, root: NodeId, graph: &mut Graph) -> NodeId {
        let mut pending = vec![root];
        while let Some(&node) = pending.last() {
            let op = self.from.op(node);
            if self.images[node as usize].is_some() {
                pending.pop();
            } else if let Some(operand) =
                op.operands().find(|&operand| self.images[operand as usize].is_none())
            {
                pending.push(operand);
            } else {
                self.images[node as usize] = Some(self.copy(op, graph));
            }
        }
        self.image(root)
    }

    fn image(&self, node: NodeId) -> NodeId {
        self.images[node as usize].expect("operands are copied before their users")
    }

    fn copy(&self, op: Op, graph: &mut Graph) -> NodeId {
        match op {
            Op::Constant(index) => graph.constant(self.from.constant_at(index)),
            Op::Tensor { index, along } if self.opens_tensors => {
                let graph = RefCell::new(graph);
                let symbol = |variable| Symbol { graph: &graph, node: self.image(variable) };
                let point: Vec<Symbol> = (0..self.from.variables() as NodeId).map(symbol).collect();
                self.from.tensor_at(index).evaluate(&point, along.map(usize::from)).node
            }
            Op::Tensor { index, along } => graph.tensor(&self.from.tensors()[index as usize], along),
            Op::Special { index, order, argument } => {
                graph.special(self.from.special_at(index), order, self.image(argument))
            }
            op => graph.node(op.with_operands(|operand| self.image(operand))),
        }
    }
}
