//! At a zero of a sum, no term's modulus exceeds those of the others together.
//!
//! The two parts of a high power or an exponential change sign wherever its phase turns, so alone they
//! exclude only boxes in which it hardly does. The modulus knows no phase.

use crate::arith::{Constant, Function};
use crate::tape::{ComplexGraph, NodeId, Op};

/// A sum of more terms is seldom outweighed by one.
const MOST_TERMS: usize = 8;
/// Deeper products are taken whole.
const MOST_DEPTH: u32 = 4;
/// A lower power turns slowly enough.
const LEAST_EXPONENT: u32 = 5;

/// Real nodes that are defined and zero at each zero of `sum`.
pub(super) fn balances(form: &mut ComplexGraph, sum: NodeId) -> Vec<NodeId> {
    let (mut pending, mut terms) = (vec![sum], Vec::new());
    while let Some(node) = pending.pop() {
        match form.graph.op(node) {
            _ if pending.len() + terms.len() >= MOST_TERMS => return Vec::new(),
            Op::Add(a, b) | Op::Subtract(a, b) => pending.extend([a, b]),
            _ => terms.push(modulus(form, node, MOST_DEPTH)),
        }
    }
    let (graph, mut balances) = (&mut form.graph, Vec::new());
    for (i, &(own, _)) in terms.iter().enumerate().filter(|(_, term)| term.1) {
        let others = terms.iter().enumerate().filter(|&(j, _)| j != i).map(|(_, term)| term.0);
        if let Some(others) = others.reduce(|a, b| graph.node(Op::Add(a, b))) {
            let (margin, zero) =
                (graph.node(Op::Subtract(others, own)), graph.constant(&Constant::Double(0.0)));
            balances.push(graph.node(Op::Min(margin, zero)));
        }
    }
    balances
}

/// The node's modulus, and whether its phase may turn quickly.
fn modulus(form: &mut ComplexGraph, node: NodeId, depth: u32) -> (NodeId, bool) {
    use Function::{Abs, Cos, Cosh, Exp, Re, Sin, Sinh};
    let op = form.graph.op(node);
    let (op, turns) = match op {
        Op::Negate(a) if depth > 0 => return modulus(form, a, depth - 1),
        Op::Multiply(a, b) | Op::Divide(a, b) if depth > 0 => {
            let [(first, a_turns), (second, b_turns)] = [a, b].map(|own| modulus(form, own, depth - 1));
            (op.with_operands(|own| if own == a { first } else { second }), a_turns || b_turns)
        }
        Op::Square(a) | Op::IntegerPower(a, _) if depth > 0 => {
            let (base, turns) = modulus(form, a, depth - 1);
            let is_high = matches!(op, Op::IntegerPower(_, k) if k.unsigned_abs() >= LEAST_EXPONENT);
            (op.with_operands(|_| base), turns || is_high)
        }
        Op::Unary(Exp, a) => (Op::Unary(Exp, form.graph.node(Op::Unary(Re, a))), true),
        // |sin z|^2 = sin^2 x + sinh^2 y and |cos z|^2 = cos^2 x + sinh^2 y; for sinh and cosh, x and y swap.
        Op::Unary(function @ (Sin | Cos | Sinh | Cosh), a) => {
            let turned = form.graph.node(Op::Multiply(form.unit, a));
            let (along, across) = if matches!(function, Sin | Cos) { (a, turned) } else { (turned, a) };
            let wave = if matches!(function, Sin | Sinh) { Sin } else { Cos };
            let [wave, growth] = [(wave, along), (Sinh, across)].map(|(function, own)| {
                let part = form.graph.node(Op::Unary(Re, own));
                let value = form.graph.node(Op::Unary(function, part));
                form.graph.node(Op::Square(value))
            });
            (Op::Unary(Function::Sqrt, form.graph.node(Op::Add(wave, growth))), true)
        }
        _ => (Op::Unary(Abs, node), false),
    };
    (form.graph.node(op), turns)
}
