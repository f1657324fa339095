//! Reverse-mode derivatives, written onto the graph so that every kind of number gets them.

use std::cell::RefCell;

use super::{Graph, NodeId, Op};
use crate::arith::{Constant, Function, Number};

/// A node, as a number whose arithmetic adds nodes.
///
/// It drops factors of one, which is safe since derivatives never decide what is defined.
#[derive(Clone, Copy)]
struct Symbol<'a> {
    graph: &'a RefCell<&'a mut Graph>,
    node: NodeId,
}

impl Symbol<'_> {
    fn at(&self, node: NodeId) -> Self {
        Self { graph: self.graph, node }
    }

    fn build(&self, op: Op) -> Self {
        let node = self.graph.borrow_mut().node(op);
        self.at(node)
    }

    fn literal(&self) -> Option<f64> {
        self.graph.borrow().literal(self.node)
    }
}

impl Number for Symbol<'_> {
    fn like(&self, value: f64) -> Self {
        let node = self.graph.borrow_mut().constant(&Constant::Double(value));
        self.at(node)
    }
    fn plus(&self, other: &Self) -> Self {
        self.build(Op::Add(self.node, other.node))
    }
    fn minus(&self, other: &Self) -> Self {
        self.build(Op::Subtract(self.node, other.node))
    }
    fn times(&self, other: &Self) -> Self {
        match (self.literal(), other.literal()) {
            (Some(1.0), _) => *other,
            (_, Some(1.0)) => *self,
            _ => self.build(Op::Multiply(self.node, other.node)),
        }
    }
    fn over(&self, other: &Self) -> Self {
        self.build(Op::Divide(self.node, other.node))
    }
    fn negated(&self) -> Self {
        self.build(Op::Negate(self.node))
    }
    fn apply(&self, function: Function) -> Self {
        self.build(Op::Unary(function, self.node))
    }
    fn powi(&self, exponent: i32) -> Self {
        self.build(Op::IntegerPower(self.node, exponent))
    }
    fn pow(&self, exponent: &Self) -> Self {
        self.build(Op::Power(self.node, exponent.node))
    }
}

/// `weight` times the derivative of `value` with respect to its first or second operand.
fn pulled_back<'a>(op: Op, second: bool, value: Symbol<'a>, weight: Symbol<'a>) -> Symbol<'a> {
    let at = |node| value.at(node);
    match op {
        Op::Subtract(..) if second => weight.negated(),
        Op::Negate(_) => weight.negated(),
        Op::Multiply(a, b) => weight.times(&at(if second { a } else { b })),
        Op::Divide(_, b) if second => weight.times(&value).over(&at(b)).negated(),
        Op::Divide(_, b) => weight.over(&at(b)),
        Op::Square(a) => weight.times(&value.like(2.0)).times(&at(a)),
        Op::IntegerPower(_, 0) => value.like(0.0),
        Op::IntegerPower(a, k) => weight.times(&value.like(k.into())).times(&at(a).powi(k - 1)),
        Op::Power(a, _) if second => weight.times(&value).times(&at(a).apply(Function::Log)),
        Op::Power(a, b) => weight.times(&at(b)).times(&at(a).pow(&at(b).minus(&value.like(1.0)))),
        // min(a, b) = (a + b - |a - b|) / 2.
        Op::Min(a, b) => {
            let (one, sign) = (value.like(1.0), at(a).minus(&at(b)).apply(Function::Sign));
            weight.times(&value.like(0.5)).times(&if second { one.plus(&sign) } else { one.minus(&sign) })
        }
        Op::Unary(function, a) => weight.times(&function.derivative(&at(a), &value)),
        Op::Add(..) | Op::Subtract(..) | Op::Variable | Op::Constant(_) | Op::Tensor { .. } => weight,
    }
}

/// The derivative of `root` by each of `variables`; `steps` are the varying nodes between them.
///
/// `weights` is scratch space, all `None` before and after.
pub(super) fn gradient(
    graph: &mut Graph,
    root: NodeId,
    steps: &[NodeId],
    variables: &[usize],
    weights: &mut [Option<NodeId>],
) -> Vec<NodeId> {
    let graph = RefCell::new(graph);
    let output = Symbol { graph: &graph, node: root };
    let add = |weights: &mut [Option<NodeId>], node: NodeId, term: NodeId| {
        let weight = &mut weights[node as usize];
        *weight = Some(weight.map_or(term, |sum| output.at(sum).plus(&output.at(term)).node));
    };
    if graph.borrow().varies(root) {
        add(weights, root, output.like(1.0).node);
    }
    for &node in steps.iter().rev() {
        let Some(weight) = weights[node as usize].take().map(|weight| output.at(weight)) else { continue };
        let op = graph.borrow().op(node);
        if let Op::Tensor { index, .. } = op {
            for &variable in variables {
                let slope = output.build(Op::Tensor { index, along: Some(variable as u16) });
                add(weights, variable as NodeId, weight.times(&slope).node);
            }
        }
        for (position, operand) in op.operands().enumerate() {
            if graph.borrow().varies(operand) {
                add(weights, operand, pulled_back(op, position == 1, output.at(node), weight).node);
            }
        }
    }
    variables
        .iter()
        .map(|&variable| weights[variable].take().unwrap_or_else(|| output.like(0.0).node))
        .collect()
}
