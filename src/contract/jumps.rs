//! Contracting a box across a jump, one side of it at a time.
//!
//! At a root, each node that jumps has one integer value. So the root is in the part of the box that
//! propagation leaves when the node is pinned to that value. Likewise an angle's y has one sign.

use std::cmp::Ordering;

use super::{Contractor, NoRoot, Propagator};
use crate::arith::round::power_of_two;
use crate::arith::{Iv, Number};
use crate::tape::{NodeId, Op, Slots};

/// A node that can have more values than this is left to splitting.
const MOST_VALUES: f64 = 3.0;
/// The cases multiply with each node that is pinned.
const MOST_PINS: usize = 3;

/// What is supposed of the roots in one case.
#[derive(Clone, Copy)]
pub(super) enum Pin {
    Value(NodeId, f64),
    /// A node's sign, for all the angles whose y is a multiple of it.
    Sign(NodeId, Ordering),
}

impl Propagator<'_> {
    /// Like [`Contractor::contract`], with a case for each value of the first few `jumps` that are open.
    pub(crate) fn contract_by_cases(&mut self, jumps: &[NodeId], region: &mut [Iv]) -> Result<(), NoRoot> {
        self.contract(region)?;
        let Some(values) = self.values().filter(|_| self.pins.len() < MOST_PINS) else { return Ok(()) };
        let Some(cases) = jumps.iter().find_map(|&node| self.cases_of(node, values)) else { return Ok(()) };
        let mut hull: Option<Vec<Iv>> = None;
        for pin in cases {
            let mut part = region.to_vec();
            self.pins.push(pin);
            if self.contract_by_cases(jumps, &mut part).is_ok() {
                part.iter_mut()
                    .zip(hull.iter().flatten())
                    .for_each(|(side, &other)| *side = side.hull(other));
                hull = Some(part);
            }
            self.pins.pop();
        }
        region.copy_from_slice(&hull.ok_or(NoRoot)?);
        // The slots hold the last case only.
        self.load(region);
        Ok(())
    }

    /// `None` unless the node may jump between a few values.
    fn cases_of(&self, node: NodeId, values: &Slots<Iv>) -> Option<Vec<Pin>> {
        if let Op::Angle(y, x) = self.graph.op(node) {
            let is_open =
                values[y].contains_zero() && values[x].lo() < 0.0 && self.sign_of(y, values).is_none();
            let (source, _) = self.multiples(y, values).last().filter(|_| is_open)?;
            return Some(
                [Ordering::Less, Ordering::Equal, Ordering::Greater]
                    .map(|sign| Pin::Sign(source, sign))
                    .into(),
            );
        }
        let (first, last) = (values[node].lo().ceil(), values[node].hi().floor());
        let is_open = first < last && last - first < MOST_VALUES && first.abs() < power_of_two(52);
        is_open.then(|| (first as i64..=last as i64).map(|value| Pin::Value(node, value as f64)).collect())
    }

    /// The node, and those of which it is in turn a multiple other than zero; each with whether that
    /// has the opposite sign.
    fn multiples(&self, node: NodeId, values: &Slots<Iv>) -> impl Iterator<Item = (NodeId, bool)> {
        std::iter::successors(Some((node, false)), |&(node, is_opposite)| {
            let times = |next: NodeId, factor: NodeId| {
                (!values[factor].contains_zero()).then(|| (next, is_opposite != (values[factor].hi() < 0.0)))
            };
            match self.graph.op(node) {
                Op::Negate(a) => Some((a, !is_opposite)),
                Op::Multiply(a, b) => times(a, b).or_else(|| times(b, a)),
                Op::Divide(a, b) => times(a, b),
                _ => None,
            }
        })
    }

    fn sign_of(&self, node: NodeId, values: &Slots<Iv>) -> Option<Ordering> {
        self.multiples(node, values).find_map(|(source, is_opposite)| {
            self.pins.iter().find_map(|&pin| match pin {
                Pin::Sign(own, sign) if own == source => {
                    Some(if is_opposite { sign.reverse() } else { sign })
                }
                _ => None,
            })
        })
    }

    /// The node's values at the roots of this case, if it can have any.
    pub(super) fn pinned(&self, node: NodeId, slots: &Slots<Iv>) -> Option<Iv> {
        if let Op::Angle(y, x) = self.graph.op(node)
            && let Some(sign) = self.sign_of(y, slots)
        {
            let upper = |ys: Iv, half: Iv| Some(ys.meet(half)?.angle(&slots[x]));
            return match sign {
                Ordering::Greater => upper(slots[y], Iv::NON_NEGATIVE),
                Ordering::Equal => upper(slots[y], Iv::ZERO),
                // Below the axis, the angle is minus that of the mirror image.
                Ordering::Less => upper(-slots[y], Iv::NON_NEGATIVE).map(|angle| -angle),
            };
        }
        let value = |&pin: &Pin| match pin {
            Pin::Value(own, value) if own == node => Some(Iv::point(value)),
            _ => None,
        };
        slots.compute(self.graph, node).meet(self.pins.iter().find_map(value).unwrap_or(Iv::ENTIRE))
    }
}
