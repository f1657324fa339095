//! Reverse-mode derivatives, written onto the graph so that every kind of number gets them.

use std::cell::RefCell;

use super::symbol::Symbol;
use super::{Graph, NodeId, Op};
use crate::arith::{Function, Number};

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
