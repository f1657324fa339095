//! A long polynomial that is written out, as a sum of terms or in Horner's form, put into blocks.
//!
//! Each product turns a rectangle and so widens it. Horner's form has as many in a row as its degree.
//! The sum over q of (z^m)^q times a polynomial of degree below m has only a few, and half the work.

use std::collections::BTreeMap;

use crate::arith::Constant;
use crate::tape::{Graph, NodeId, Op};

/// Below this degree, neither the widening nor the work matters.
const LEAST_DEGREE: i32 = 24;

/// For each power of z, the node of its coefficient.
pub(super) type Terms = BTreeMap<i32, NodeId>;

/// An equal node, which has all the same constants, and shows any power of z that is a factor.
/// The graph must have one variable.
pub(crate) fn in_blocks(graph: &mut Graph, root: NodeId) -> Option<NodeId> {
    let terms = terms_of(graph, root)?;
    let (low, high) = (*terms.keys().next()?, *terms.keys().next_back()?);
    let is_long = high - low >= LEAST_DEGREE && terms.len() as i32 > 2 * (high - low).isqrt();
    (is_long || low > 0).then_some(())?;
    let rest = polynomial(graph, &terms.into_iter().map(|(k, coefficient)| (k - low, coefficient)).collect());
    Some(times_power(graph, rest, 0, low))
}

fn times_power(graph: &mut Graph, weight: NodeId, base: NodeId, k: i32) -> NodeId {
    let power = graph.node(Op::IntegerPower(base, k));
    if k == 0 { weight } else { graph.node(Op::Multiply(weight, power)) }
}

pub(super) fn polynomial(graph: &mut Graph, terms: &Terms) -> NodeId {
    let m = terms.keys().next_back().map_or(0, |degree| degree.isqrt()) + 1;
    let mut blocks = Terms::new();
    for (&k, &coefficient) in terms {
        let term = times_power(graph, coefficient, 0, k % m);
        add(graph, &mut blocks, k / m, term);
    }
    let (stride, mut sum) = (graph.node(Op::IntegerPower(0, m)), Terms::new());
    for (q, block) in blocks {
        let term = times_power(graph, block, stride, q);
        add(graph, &mut sum, 0, term);
    }
    sum.remove(&0).unwrap_or_else(|| graph.constant(&Constant::Double(0.0)))
}

fn add(graph: &mut Graph, terms: &mut Terms, place: i32, node: NodeId) {
    terms.entry(place).and_modify(|sum| *sum = graph.node(Op::Add(*sum, node))).or_insert(node);
}

/// `None` unless each product has a constant or a power of z as a factor.
fn terms_of(graph: &mut Graph, root: NodeId) -> Option<Terms> {
    let moves = graph.dependence();
    let (one, mut terms) = (graph.constant(&Constant::Double(1.0)), Terms::new());
    // Each node with the constant and the power of z that multiply it.
    let mut pending = vec![(root, one, 0i32)];
    // Shared sums would be visited once for each path.
    for _ in 0..4 * moves.len() {
        let Some((node, weight, k)) = pending.pop() else { return Some(terms) };
        let is_constant = |node: NodeId| !moves[node as usize];
        let times = |graph: &mut Graph, a: NodeId| {
            if weight == one { a } else { graph.node(Op::Multiply(weight, a)) }
        };
        match graph.op(node) {
            _ if is_constant(node) => {
                let coefficient = times(graph, node);
                add(graph, &mut terms, k, coefficient);
            }
            Op::Add(a, b) => pending.extend([(a, weight, k), (b, weight, k)]),
            Op::Subtract(a, b) => pending.extend([(a, weight, k), (b, graph.node(Op::Negate(weight)), k)]),
            Op::Negate(a) => pending.push((a, graph.node(Op::Negate(weight)), k)),
            Op::Divide(a, b) if is_constant(b) => pending.push((a, graph.node(Op::Divide(weight, b)), k)),
            Op::Multiply(a, b) | Op::Multiply(b, a) if is_constant(b) => {
                pending.push((a, times(graph, b), k))
            }
            Op::Multiply(a, b) | Op::Multiply(b, a) if exponent(graph, b).is_some() => {
                pending.push((a, weight, k.checked_add(exponent(graph, b)?)?));
            }
            _ => {
                let power = k.checked_add(exponent(graph, node)?)?;
                add(graph, &mut terms, power, weight);
            }
        }
    }
    None
}

fn exponent(graph: &Graph, node: NodeId) -> Option<i32> {
    match graph.op(node) {
        Op::Variable if node == 0 => Some(1),
        Op::Square(0) => Some(2),
        Op::IntegerPower(0, k @ 0..) => Some(k),
        _ => None,
    }
}
