//! Propagation: from a row's value at a root back to those of its operands.

use super::number::{Interval, Long, Range, between, point};
use super::problem::{Function, Node};
use super::system::{Model, Row, Smoothness};

/// `None` if they do not meet.
pub(super) fn meet(a: Interval, b: Interval) -> Option<Interval> {
    Some(a.intersection(b)).filter(|both| !both.is_empty())
}

/// The members of `x` that some member of `factor` takes into `product`.
pub(super) fn quotient(x: Interval, factor: Interval, product: Interval) -> Option<Interval> {
    let [lower, upper] = factor.mul_rev_to_pair(product);
    meet(x, x.intersection(lower).convex_hull(x.intersection(upper)))
}

fn either_sign(x: Interval, size: Interval) -> Option<Interval> {
    let size = size.intersection(between(0.0, f64::INFINITY));
    meet(x, x.intersection(size).convex_hull(x.intersection(-size)))
}

fn root(x: Interval, degree: u32) -> Interval {
    let x = Long::zero(53).lift(x);
    let end = |round| {
        let mut end = if round == rug::float::Round::Down { &x.lo } else { &x.hi }.clone();
        end.root_round(degree, round);
        end
    };
    Long::of(end).scaled(0)
}

/// Narrows the nodes in `v`, keeping their values at each point at which the row is defined and in `allowed`.
/// `None` if there is none.
pub(super) fn revise(model: &Model, row: &Row, allowed: Interval, v: &mut [Interval]) -> Option<()> {
    let forward: Vec<Interval> = row
        .steps
        .iter()
        .map(|&node| {
            let value = model.value(node, v);
            meet(v[node], value).map(|both| v[node] = both).map(|()| value)
        })
        .collect::<Option<_>>()?;
    (row.smoothness(model, v) != Smoothness::Undefined).then_some(())?;
    // A constant's slot is left as it is.
    let set = |v: &mut [Interval], node: usize, part: Option<Interval>| {
        let part = meet(v[node], part?)?;
        v[node] = if model.varies[node] { part } else { v[node] };
        Some(())
    };
    set(v, row.root, Some(allowed))?;
    for (&node, &before) in row.steps.iter().zip(&forward).rev() {
        let r = v[node];
        match model.problem.nodes[node] {
            Node::Apply(function, a) => {
                let (lo, hi, _) = function.domain();
                let part = match function {
                    Function::Sqrt => Some(r.sqr()),
                    Function::Abs => either_sign(v[a], r),
                    Function::Exp if r != before => Some(r.ln()),
                    Function::Log if r != before => Some(r.exp()),
                    _ => Some(between(lo, hi)),
                };
                set(v, a, part)?;
            }
            _ if r == before => {}
            Node::Add(a, b) => set(v, a, Some(r - v[b])).and_then(|()| set(v, b, Some(r - v[a])))?,
            Node::Subtract(a, b) => set(v, a, Some(r + v[b])).and_then(|()| set(v, b, Some(v[a] - r)))?,
            Node::Multiply(a, b) => {
                set(v, a, quotient(v[a], v[b], r)).and_then(|()| set(v, b, quotient(v[b], v[a], r)))?
            }
            Node::Divide(a, b) => {
                set(v, a, Some(r * v[b])).and_then(|()| set(v, b, quotient(v[b], r, v[a])))?
            }
            Node::Negate(a) => set(v, a, Some(-r))?,
            Node::Power(a, 2) => set(v, a, either_sign(v[a], r.sqrt()))?,
            Node::Power(a, k @ 3..) if k % 2 == 0 => {
                set(v, a, either_sign(v[a], root(r.abs(), k.unsigned_abs())))?
            }
            Node::Power(a, k @ 3..) => set(v, a, Some(root(r, k.unsigned_abs())))?,
            _ => {}
        }
    }
    Some(())
}

/// One revision of each row. Returns an enclosure of each node at the roots. The box means nothing after `None`.
pub(super) fn propagate(
    model: &Model,
    [zeros, negatives]: [&[Row]; 2],
    bounds: &mut [Interval],
) -> Option<Vec<Interval>> {
    let mut values = model.short.clone();
    values[..bounds.len()].copy_from_slice(bounds);
    zeros.iter().try_for_each(|row| revise(model, row, point(0.0), &mut values))?;
    negatives.iter().try_for_each(|row| revise(model, row, between(f64::NEG_INFINITY, 0.0), &mut values))?;
    bounds.copy_from_slice(&values[..bounds.len()]);
    Some(values)
}
