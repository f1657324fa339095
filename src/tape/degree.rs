//! In which variables an expression is a polynomial, and of what degree.

use super::{Graph, NodeId, Op, Row};

/// An upper bound on the row's degree in `variable`, or `None` if it is no polynomial in it.
pub(super) fn degree(graph: &Graph, row: &Row, variable: usize) -> Option<u32> {
    let mut degrees: Vec<Option<u32>> = Vec::with_capacity(row.steps.len());
    let of = |degrees: &[Option<u32>], node: NodeId| match row.steps.binary_search(&node) {
        Ok(step) => degrees[step],
        Err(_) => Some(u32::from(node as usize == variable)),
    };
    for &node in &row.steps {
        let of = |node| of(&degrees, node);
        let both = |a, b| of(a).zip(of(b));
        let op = graph.op(node);
        let degree = match op {
            Op::Tensor { index, .. } => Some(graph.tensor_at(index).extents()[variable] as u32 - 1),
            _ if op.operands().all(|operand| of(operand) == Some(0)) => Some(0),
            Op::Add(a, b) | Op::Subtract(a, b) => both(a, b).map(|(a, b)| a.max(b)),
            Op::Multiply(a, b) => both(a, b).and_then(|(a, b)| a.checked_add(b)),
            Op::Divide(a, b) if of(b) == Some(0) => of(a),
            Op::Negate(a) => of(a),
            Op::Square(a) => of(a).and_then(|a| a.checked_mul(2)),
            Op::IntegerPower(a, k) => of(a).zip(u32::try_from(k).ok()).and_then(|(a, k)| a.checked_mul(k)),
            _ => None,
        };
        degrees.push(degree);
    }
    of(&degrees, row.root)
}
