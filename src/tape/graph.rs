//! The graph of operations, with equal subexpressions shared.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::arith::{Constant, Function, Special};
use crate::polynomial::Polynomial;

/// A node's index. Operands come before their users, and variable i is node i.
pub(crate) type NodeId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Variable,
    Constant(u32),
    /// A polynomial in all the variables, or its derivative along one.
    Tensor {
        index: u32,
        along: Option<u16>,
    },
    Add(NodeId, NodeId),
    Subtract(NodeId, NodeId),
    Multiply(NodeId, NodeId),
    Divide(NodeId, NodeId),
    Negate(NodeId),
    Square(NodeId),
    IntegerPower(NodeId, i32),
    Power(NodeId, NodeId),
    Min(NodeId, NodeId),
    Unary(Function, NodeId),
    /// The derivative of that order of one of the graph's special functions.
    Special {
        index: u32,
        order: u16,
        argument: NodeId,
    },
    /// `atan2` of its operands.
    Angle(NodeId, NodeId),
    /// [`Number::select`](crate::arith::Number::select) of its operands. Outside a Jacobian the
    /// switch is a [`Function::Side`], which is never zero.
    Select(NodeId, NodeId, NodeId),
}

impl Op {
    pub(crate) fn operands(self) -> impl Iterator<Item = NodeId> {
        use Op::{Add, Divide, IntegerPower, Min, Multiply, Negate, Power, Square, Subtract, Unary};
        let (operands, count) = match self {
            Self::Variable | Self::Constant(_) | Self::Tensor { .. } => ([0; 3], 0),
            Negate(a) | Square(a) | IntegerPower(a, _) | Unary(_, a) => ([a, 0, 0], 1),
            Add(a, b) | Subtract(a, b) | Multiply(a, b) | Divide(a, b) | Power(a, b) | Min(a, b) => {
                ([a, b, 0], 2)
            }
            Self::Special { argument, .. } => ([argument, 0, 0], 1),
            Self::Angle(y, x) => ([y, x, 0], 2),
            Self::Select(switch, a, b) => ([switch, a, b], 3),
        };
        operands.into_iter().take(count)
    }

    /// About its time on intervals, forward or backward, in sums.
    pub(crate) fn cost(self) -> usize {
        match self {
            Self::Unary(..) => 10,
            Self::Power(..) | Self::Angle(..) => 20,
            Self::Special { .. } => 40,
            _ => 1,
        }
    }

    /// The same operation on other nodes.
    pub(crate) fn with_operands(self, image: impl Fn(NodeId) -> NodeId) -> Self {
        match self {
            Self::Variable | Self::Constant(_) | Self::Tensor { .. } => self,
            Self::Add(a, b) => Self::Add(image(a), image(b)),
            Self::Subtract(a, b) => Self::Subtract(image(a), image(b)),
            Self::Multiply(a, b) => Self::Multiply(image(a), image(b)),
            Self::Divide(a, b) => Self::Divide(image(a), image(b)),
            Self::Power(a, b) => Self::Power(image(a), image(b)),
            Self::Min(a, b) => Self::Min(image(a), image(b)),
            Self::Negate(a) => Self::Negate(image(a)),
            Self::Square(a) => Self::Square(image(a)),
            Self::IntegerPower(a, exponent) => Self::IntegerPower(image(a), exponent),
            Self::Unary(function, a) => Self::Unary(function, image(a)),
            Self::Special { index, order, argument } => {
                Self::Special { index, order, argument: image(argument) }
            }
            Self::Angle(y, x) => Self::Angle(image(y), image(x)),
            Self::Select(switch, a, b) => Self::Select(image(switch), image(a), image(b)),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    variables: usize,
    ops: Vec<Op>,
    varies: Vec<bool>,
    constants: Vec<Constant>,
    tensors: Vec<Arc<Polynomial>>,
    specials: Vec<Arc<Special>>,
    known_ops: FxHashMap<Op, NodeId>,
    /// Constants by their leading digits, which different ones may share.
    known_constants: FxHashMap<[u64; 2], SmallVec<[NodeId; 1]>>,
}

impl Graph {
    pub(crate) fn new(variables: usize) -> Self {
        Self {
            variables,
            ops: vec![Op::Variable; variables],
            varies: vec![true; variables],
            constants: Vec::new(),
            tensors: Vec::new(),
            specials: Vec::new(),
            known_ops: FxHashMap::default(),
            known_constants: FxHashMap::default(),
        }
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn len(&self) -> usize {
        self.ops.len()
    }

    #[inline]
    pub(crate) fn op(&self, node: NodeId) -> Op {
        self.ops[node as usize]
    }

    /// Whether a variable is among the node's ancestors.
    #[inline]
    pub(crate) fn varies(&self, node: NodeId) -> bool {
        self.varies[node as usize]
    }

    /// For each node, whether it is computed from a variable proper: a placeholder, such as i, is none.
    pub(crate) fn dependence(&self) -> Vec<bool> {
        let mut depends: Vec<bool> = Vec::with_capacity(self.len());
        for (node, op) in self.ops.iter().enumerate() {
            let is_source = node < self.variables || matches!(op, Op::Tensor { .. });
            depends.push(is_source || op.operands().any(|operand| depends[operand as usize]));
        }
        depends
    }

    pub(crate) fn constant_at(&self, index: u32) -> &Constant {
        &self.constants[index as usize]
    }

    pub(crate) fn tensor_at(&self, index: u32) -> &Polynomial {
        &self.tensors[index as usize]
    }

    pub(crate) fn special_at(&self, index: u32) -> &Arc<Special> {
        &self.specials[index as usize]
    }

    pub(super) fn tensors(&self) -> &[Arc<Polynomial>] {
        &self.tensors
    }

    pub(crate) fn has_tensors(&self) -> bool {
        !self.tensors.is_empty()
    }

    /// What a message calls an operation.
    pub(crate) fn name_of(&self, op: Op) -> String {
        let name = match op {
            Op::Unary(Function::Side, _) => return "a comparison".to_owned(),
            Op::Min(..) => return "`min` or `max`".to_owned(),
            Op::Angle(..) => "atan2".to_owned(),
            Op::Unary(Function::Signum, _) => "sign".to_owned(),
            Op::Unary(Function::Polygamma(_), _) => "digamma".to_owned(),
            Op::Unary(Function::LambertUpper | Function::LambertLower, _) => "lambertw".to_owned(),
            Op::Unary(function, _) => format!("{function:?}"),
            Op::Special { index, .. } => format!("{:?}", self.special_at(index).family()),
            _ => format!("{op:?}"),
        };
        format!("`{}`", name.split('(').next().unwrap_or_default().to_lowercase())
    }

    /// The node's value, if it is a literal double.
    pub(crate) fn literal(&self, node: NodeId) -> Option<f64> {
        let Op::Constant(index) = self.op(node) else { return None };
        let Constant::Double(x) = self.constant_at(index) else { return None };
        Some(*x)
    }

    /// The node for `op`, new or shared.
    pub(crate) fn node(&mut self, op: Op) -> NodeId {
        let op = match op {
            Op::Multiply(a, b) if a == b => Op::Square(a),
            Op::IntegerPower(a, 1) => return a,
            Op::IntegerPower(a, 2) => Op::Square(a),
            Op::Multiply(a, b) => Op::Multiply(a.min(b), a.max(b)),
            Op::Add(a, b) => Op::Add(a.min(b), a.max(b)),
            _ => op,
        };
        let next = self.ops.len() as NodeId;
        let node = *self.known_ops.entry(op).or_insert(next);
        if node == next {
            self.push(op);
        }
        node
    }

    pub(crate) fn constant(&mut self, constant: &Constant) -> NodeId {
        /// Bounds the search among constants that agree to 32 digits; a miss only costs sharing.
        const MOST_COMPARED: usize = 8;
        let ball = constant.ball();
        let key = [ball.head.to_bits(), ball.tail.to_bits()];
        let is_equal =
            |node: &&NodeId| matches!(self.op(**node), Op::Constant(i) if self.constant_at(i) == constant);
        if let Some(&node) =
            self.known_constants.get(&key).and_then(|nodes| nodes.iter().take(MOST_COMPARED).find(is_equal))
        {
            return node;
        }
        self.constants.push(constant.clone());
        let node = self.push(Op::Constant(self.constants.len() as u32 - 1));
        self.known_constants.entry(key).or_default().push(node);
        node
    }

    pub(crate) fn tensor(&mut self, polynomial: &Arc<Polynomial>, along: Option<u16>) -> NodeId {
        self.tensors.push(Arc::clone(polynomial));
        self.node(Op::Tensor { index: self.tensors.len() as u32 - 1, along })
    }

    pub(crate) fn special(&mut self, function: &Arc<Special>, order: u16, argument: NodeId) -> NodeId {
        let known = self.specials.iter().rposition(|other| Arc::ptr_eq(other, function));
        let index = known.unwrap_or_else(|| {
            self.specials.push(Arc::clone(function));
            self.specials.len() - 1
        });
        self.node(Op::Special { index: index as u32, order, argument })
    }

    /// A further unknown, which must be replaced before a system uses what is computed from it.
    pub(super) fn placeholder(&mut self) -> NodeId {
        self.push(Op::Variable)
    }

    fn push(&mut self, op: Op) -> NodeId {
        let varies = matches!(op, Op::Variable | Op::Tensor { .. })
            || op.operands().any(|operand| self.varies(operand));
        self.ops.push(op);
        self.varies.push(varies);
        self.ops.len() as NodeId - 1
    }

    /// The nodes that `roots` are computed from, themselves included, in order.
    ///
    /// `seen` is scratch space with an entry for each node, all false before and after.
    pub(crate) fn ancestors(
        &self,
        roots: impl IntoIterator<Item = NodeId>,
        seen: &mut Vec<bool>,
    ) -> Vec<NodeId> {
        seen.resize(self.len(), false);
        let mut found = Vec::with_capacity(32);
        let mut visit = |found: &mut Vec<NodeId>, node: NodeId| {
            if !std::mem::replace(&mut seen[node as usize], true) {
                found.push(node);
            }
        };
        roots.into_iter().for_each(|root| visit(&mut found, root));
        let mut next = 0;
        while let Some(&node) = found.get(next) {
            next += 1;
            let op = self.op(node);
            op.operands().for_each(|operand| visit(&mut found, operand));
            if let Op::Tensor { index, .. } = op {
                let used = (0..).zip(self.tensor_at(index).extents()).filter(|(_, extent)| **extent > 1);
                used.for_each(|(variable, _)| visit(&mut found, variable));
            }
        }
        found.iter().for_each(|&node| seen[node as usize] = false);
        found.sort_unstable();
        found
    }
}
