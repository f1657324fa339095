//! Derivatives, written onto the graph so that every kind of number gets them.
//!
//! They are in reverse mode, but for minima. Along a segment, min(a, b) has almost everywhere the
//! slope of a or that of b, so its slopes lie in the hull of theirs. Reverse mode would weigh a and
//! b by [0, 1] each, and forget that the weights add up to one. So a minimum gets its partial
//! derivatives in forward mode, and the reverse sweep goes from it straight to the variables.

use std::cell::RefCell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::symbol::Symbol;
use super::{Graph, NodeId, Op};
use crate::arith::{Function, Number};
use crate::watch::Pacer;

/// Forward mode costs a node's work once for each of its variables, so it ends at this many.
const MOST_FORWARD_VARIABLES: usize = 32;

/// A node's derivative by each variable that it depends on.
type Tangent<'a> = BTreeMap<NodeId, Symbol<'a>>;

/// `weight` times the derivative of `value` with respect to its operand at that position.
pub(super) fn pulled_back<'a>(op: Op, position: usize, value: Symbol<'a>, weight: Symbol<'a>) -> Symbol<'a> {
    let (at, second) = (|node| value.at(node), position == 1);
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
        Op::Min(a, b) if second => at(a).minus(&at(b)).select(&value.like(0.0), &weight),
        Op::Min(a, b) => at(a).minus(&at(b)).select(&weight, &value.like(0.0)),
        Op::Unary(function, a) => weight.times(&function.derivative(&at(a), &value)),
        Op::Add(..) | Op::Subtract(..) | Op::Variable | Op::Constant(_) | Op::Tensor { .. } => weight,
        Op::Special { index, order, argument } => {
            weight.times(&value.build(Op::Special { index, order: order + 1, argument }))
        }
        Op::Angle(y, x) => {
            let other = if second { at(y).negated() } else { at(x) };
            weight.times(&other).over(&at(x).squared().plus(&at(y).squared()))
        }
        Op::Select(..) if position == 0 => value.like(0.0),
        Op::Select(switch, ..) if second => at(switch).select(&weight, &value.like(0.0)),
        Op::Select(switch, ..) => at(switch).select(&value.like(0.0), &weight),
    }
}

/// The tangent of `value`, from those of its operands; `None` if it has too many variables.
fn tangent<'a>(
    value: Symbol<'a>,
    variables: &[usize],
    known: &FxHashMap<NodeId, Tangent<'a>>,
) -> Option<Tangent<'a>> {
    let (op, none) = (value.graph.borrow().op(value.node), Tangent::new());
    let of = |node| if value.graph.borrow().varies(node) { known.get(&node) } else { Some(&none) };
    let mut tangent = Tangent::new();
    match op {
        Op::Tensor { index, .. } => {
            let slope = |variable: usize| value.build(Op::Tensor { index, along: Some(variable as u16) });
            tangent.extend(variables.iter().map(|&variable| (variable as NodeId, slope(variable))));
        }
        Op::Min(a, b) => {
            let (sides, switch) = ([of(a)?, of(b)?], value.at(a).minus(&value.at(b)));
            for &variable in sides.iter().flat_map(|side| side.keys()) {
                let [a, b] = sides.map(|side| side.get(&variable).copied().unwrap_or(value.like(0.0)));
                tangent.insert(variable, switch.select(&a, &b));
            }
        }
        _ => {
            for (position, operand) in op.operands().enumerate() {
                for (&variable, &slope) in of(operand)? {
                    let term = pulled_back(op, position, value, slope);
                    tangent.entry(variable).and_modify(|sum| *sum = sum.plus(&term)).or_insert(term);
                }
            }
        }
    }
    (tangent.len() <= MOST_FORWARD_VARIABLES).then_some(tangent)
}

/// The tangents of the minima among `steps`, and of the nodes under them.
/// `None` if the run is interrupted.
fn tangents<'a>(
    output: Symbol<'a>,
    steps: &[NodeId],
    variables: &[usize],
    pacer: &Pacer,
) -> Option<FxHashMap<NodeId, Tangent<'a>>> {
    let (mut needed, mut known) = (FxHashSet::default(), FxHashMap::default());
    for &node in steps.iter().rev() {
        let op = output.graph.borrow().op(node);
        if matches!(op, Op::Min(..)) || needed.contains(&node) {
            needed.extend(op.operands().chain([node]));
        }
    }
    for variable in variables.iter().map(|&variable| variable as NodeId).filter(|node| needed.contains(node))
    {
        known.insert(variable, Tangent::from([(variable, output.like(1.0))]));
    }
    for &node in steps.iter().filter(|node| needed.contains(node)) {
        pacer.allows_steps(1).then_some(())?;
        if let Some(tangent) = tangent(output.at(node), variables, &known) {
            known.insert(node, tangent);
        }
    }
    Some(known)
}

/// The derivative of `root` by each of `variables`; `steps` are the varying nodes between them.
///
/// `weights` is scratch space, all `None` before and after, unless an interruption leaves no result.
pub(super) fn gradient(
    graph: &mut Graph,
    root: NodeId,
    steps: &[NodeId],
    variables: &[usize],
    weights: &mut [Option<NodeId>],
    pacer: &Pacer,
) -> Option<Vec<NodeId>> {
    let graph = RefCell::new(graph);
    let output = Symbol { graph: &graph, node: root };
    let add = |weights: &mut [Option<NodeId>], node: NodeId, term: NodeId| {
        let weight = &mut weights[node as usize];
        *weight = Some(weight.map_or(term, |sum| output.at(sum).plus(&output.at(term)).node));
    };
    if graph.borrow().varies(root) {
        add(weights, root, output.like(1.0).node);
    }
    let tangents = tangents(output, steps, variables, pacer)?;
    for &node in steps.iter().rev() {
        pacer.allows_steps(1).then_some(())?;
        let Some(weight) = weights[node as usize].take().map(|weight| output.at(weight)) else { continue };
        let op = graph.borrow().op(node);
        if let (Op::Min(..), Some(tangent)) = (op, tangents.get(&node)) {
            tangent.iter().for_each(|(&variable, slope)| add(weights, variable, weight.times(slope).node));
            continue;
        }
        if let Op::Tensor { index, .. } = op {
            for &variable in variables {
                let slope = output.build(Op::Tensor { index, along: Some(variable as u16) });
                add(weights, variable as NodeId, weight.times(&slope).node);
            }
        }
        // A switch is constant between its jumps.
        for (position, operand) in op.operands().enumerate().skip(usize::from(matches!(op, Op::Select(..)))) {
            if graph.borrow().varies(operand) {
                add(weights, operand, pulled_back(op, position, output.at(node), weight).node);
            }
        }
    }
    let partial = |&variable: &usize| weights[variable].take().unwrap_or_else(|| output.like(0.0).node);
    Some(variables.iter().map(partial).collect())
}
