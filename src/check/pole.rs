//! A pole, beside which the terms cannot cancel.
//!
//! At a root, a divisor d has the size D r, for its bound D and some r in (0, 1]. Each node is bounded by
//! c r^p: a dividend through its quotient, and the others through their operands. If d itself gets p >= 1
//! and c < D, then D r < D r, so there is no root.

use super::number::{Interval, Number, point};
use super::problem::{Function, Id, Node};
use super::system::System;

/// c and p. The upper end of c counts, and the lower end of p.
type Bound = (Interval, Interval);

/// `v` encloses each node at every root.
pub(super) fn excludes(system: &System, v: &[Interval]) -> bool {
    system.steps.iter().any(|&node| match system.model.problem.nodes[node] {
        Node::Divide(_, d) if v[d].contains(0.0) && v[d].is_common_interval() => shrinks(system, v, d),
        _ => false,
    })
}

fn shrinks(system: &System, v: &[Interval], d: Id) -> bool {
    let (nodes, size) = (&system.model.problem.nodes, |a: Id| point(v[a].mag()));
    let mut bounds: Vec<Bound> = (0..v.len()).map(|a| (size(a), point(0.0))).collect();
    let mut offer = |node: Id, bound: &dyn Fn(&[Bound]) -> Bound| {
        let (c, p) = bound(&bounds);
        if p.inf() > bounds[node].1.inf() && c.is_common_interval() {
            bounds[node] = (point(c.sup()), point(p.inf()));
        }
        bounds[node]
    };
    for &node in system.steps.iter().rev() {
        match nodes[node] {
            Node::Divide(a, own) if own == d => offer(a, &|_| (size(node) * size(d), point(1.0))),
            Node::Negate(a) => offer(a, &|of| of[node]),
            Node::Multiply(a, b) => {
                offer(a, &|of| (of[node].0 / point(v[b].mig()), of[node].1));
                offer(b, &|of| (of[node].0 / point(v[a].mig()), of[node].1))
            }
            _ => continue,
        };
    }
    let raised = |(c, p): Bound, e: Interval| (c.real_power(&e), p * e);
    system.steps.iter().any(|&node| {
        let (c, p) = offer(node, &|of| match nodes[node] {
            Node::Add(a, b) | Node::Subtract(a, b) => (of[a].0 + of[b].0, of[a].1.min(of[b].1)),
            Node::Multiply(a, b) => (of[a].0 * of[b].0, of[a].1 + of[b].1),
            Node::Power(a, k @ 1..) => raised(of[a], point(k.into())),
            Node::RealPower(a, b) if v[b].inf() > 0.0 => raised(of[a], v[b]),
            Node::Apply(Function::Sqrt, a) => raised(of[a], point(0.5)),
            Node::Negate(a) | Node::Apply(Function::Abs, a) => of[a],
            _ => of[node],
        });
        node == d && p.inf() >= 1.0 && c.sup() < v[d].mag()
    })
}
