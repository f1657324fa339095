//! Nodes as sums of terms with rational weights, and terms as products of powers.
//!
//! Each form equals its node wherever that is defined.

use std::collections::BTreeMap;

use rug::Rational;
use rug::ops::Pow;
use rustc_hash::FxHashMap;

use crate::arith::{Constant, Iv};
use crate::limits;
use crate::tape::{Graph, NodeId, Op, Slots};
use crate::watch::Watch;

/// The watch is asked once in so many steps.
const STEPS_BETWEEN_CHECKS: usize = 4096;
/// Arithmetic on a rational counts as one more step for each so many of its bits.
pub(super) const BITS_PER_STEP: usize = 64;

/// The algebra has used up its steps, or the run is interrupted.
#[derive(Debug)]
pub(super) struct TooCostly;

/// The constant plus each node times its weight. No weight is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Sum {
    pub(super) constant: Rational,
    pub(super) terms: BTreeMap<NodeId, Rational>,
}

/// Nodes with their integer exponents, none of which is zero.
pub(super) type Powers = BTreeMap<NodeId, i32>;

/// A graph to read sums from and to write them onto.
pub(super) struct Algebra {
    pub(super) graph: Graph,
    /// The nodes' ranges on the box.
    ranges: Slots<Iv>,
    /// For each product of powers, the first term that was a multiple of it, and that multiple.
    /// Sums keep such terms as they were written, since their scale may be what avoids overflow.
    first_terms: FxHashMap<Powers, (NodeId, Rational)>,
    steps_left: usize,
    pub(super) watch: Watch,
}

pub(super) fn bits(x: &Rational) -> usize {
    x.numer().significant_bits() as usize + x.denom().significant_bits() as usize
}

impl Sum {
    pub(super) fn add_term(&mut self, node: NodeId, weight: Rational) {
        let total = self.terms.remove(&node).unwrap_or_default() + weight;
        if total != 0 {
            self.terms.insert(node, total);
        }
    }

    pub(super) fn add_multiple(&mut self, other: &Self, factor: &Rational) {
        self.constant += Rational::from(&other.constant * factor);
        other.terms.iter().for_each(|(&node, weight)| self.add_term(node, Rational::from(weight * factor)));
    }

    /// The multiple whose first weight is 1. Sums with the same zeros often share it.
    pub(super) fn normalised(&self) -> Self {
        let mut multiple = Self::default();
        let first = self.terms.values().next().cloned().unwrap_or_else(|| 1.into());
        multiple.add_multiple(self, &first.recip());
        multiple
    }

    /// The steps that adding a multiple of it takes.
    pub(super) fn cost(&self) -> usize {
        self.terms.values().chain([&self.constant]).map(|weight| 1 + bits(weight) / BITS_PER_STEP).sum()
    }
}

impl Algebra {
    pub(super) fn new(graph: Graph, bounds: &[Iv], steps_left: usize, watch: &Watch) -> Self {
        let mut ranges = Slots::new(&graph, Iv::ZERO, |_, constant| constant.interval());
        ranges.set(bounds.iter().copied());
        Self { graph, ranges, first_terms: FxHashMap::default(), steps_left, watch: watch.clone() }
    }

    /// Forgets the first terms from the node `mark` on. One that was written for a case may be
    /// undefined at the roots of another, as g/g can be.
    pub(super) fn forget_terms_from(&mut self, mark: usize) -> Result<(), TooCostly> {
        self.first_terms.retain(|_, (node, _)| (*node as usize) < mark);
        self.spend(self.first_terms.len() / 16)
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), TooCostly> {
        let is_due = steps > self.steps_left % STEPS_BETWEEN_CHECKS;
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(TooCostly)?;
        if is_due && self.watch.is_interrupted() { Err(TooCostly) } else { Ok(()) }
    }

    /// The nodes that `roots` are computed from, themselves included, in order.
    pub(super) fn ancestors(&mut self, roots: &[NodeId]) -> Result<Vec<NodeId>, TooCostly> {
        let nodes = self.graph.ancestors(roots.iter().copied(), &mut Vec::new());
        self.spend((nodes.len() + self.graph.len() / 64) / 4).map(|()| nodes)
    }

    /// Contains the node's values on the box.
    pub(super) fn range(&mut self, node: NodeId) -> Result<Iv, TooCostly> {
        let steps = self.ancestors(&[node])?;
        self.ranges.extend_to(&self.graph, |_, constant| constant.interval());
        self.ranges.run(&self.graph, &steps);
        Ok(self.ranges[node])
    }

    fn rational(&self, node: NodeId) -> Option<Rational> {
        let Op::Constant(index) = self.graph.op(node) else { return None };
        self.graph.constant_at(index).to_rational()
    }

    /// The operands and their weights, if the node is a sum or a rational multiple.
    pub(super) fn linear_parts(&self, node: NodeId) -> Option<Vec<(NodeId, Rational)>> {
        let multiple = |a, factor| self.rational(factor).map(|factor| vec![(a, factor)]);
        match self.graph.op(node) {
            Op::Add(a, b) => Some(vec![(a, 1.into()), (b, 1.into())]),
            Op::Subtract(a, b) => Some(vec![(a, 1.into()), (b, (-1).into())]),
            Op::Negate(a) => Some(vec![(a, (-1).into())]),
            Op::Multiply(a, b) => multiple(a, b).or_else(|| multiple(b, a)),
            Op::Divide(a, b) => self.rational(b).filter(|b| *b != 0).map(|b| vec![(a, b.recip())]),
            _ => None,
        }
    }

    pub(super) fn is_sum(&self, node: NodeId) -> bool {
        matches!(self.graph.op(node), Op::Add(..) | Op::Subtract(..))
    }

    /// The node as a sum, in which the sums that `stay_whole` are terms.
    pub(super) fn sum(
        &mut self,
        root: NodeId,
        stay_whole: impl Fn(NodeId) -> bool,
    ) -> Result<Sum, TooCostly> {
        let (mut sum, mut pending) = (Sum::default(), Sum::default());
        pending.add_term(root, 1.into());
        // Users come after their operands, so each node is met once, with its whole weight.
        while let Some((node, weight)) = pending.terms.pop_last() {
            self.spend(1 + bits(&weight) / BITS_PER_STEP)?;
            if let Some(value) = self.rational(node) {
                sum.constant += weight * value;
            } else if self.is_sum(node) && stay_whole(node) {
                sum.add_term(node, weight);
            } else if let Some(parts) = self.linear_parts(node) {
                parts.into_iter().for_each(|(part, share)| pending.add_term(part, share * &weight));
            } else {
                let (multiple, powers) = self.product(node)?;
                match powers.first_key_value() {
                    _ if multiple == 0 => {}
                    None => sum.constant += weight * multiple,
                    Some((&base, 1)) if powers.len() == 1 && base != node => {
                        pending.add_term(base, weight * multiple)
                    }
                    _ => {
                        let (first, unit) =
                            self.first_terms.entry(powers).or_insert((node, multiple.clone()));
                        sum.add_term(*first, weight * multiple / &*unit);
                    }
                }
            }
        }
        Ok(sum)
    }

    /// The node as a rational times a product of powers.
    pub(super) fn product(&mut self, root: NodeId) -> Result<(Rational, Powers), TooCostly> {
        let (mut multiple, mut powers, mut pending) =
            (Rational::from(1), Powers::new(), Powers::from([(root, 1)]));
        while let Some((node, exponent)) = pending.pop_last() {
            self.spend(1 + bits(&multiple) / BITS_PER_STEP)?;
            let parts: &[(NodeId, i32)] = match (self.graph.op(node), self.rational(node)) {
                _ if exponent == 0 => &[],
                (_, Some(value)) if value != 0 || exponent > 0 => {
                    self.spend(
                        bits(&value).saturating_mul(exponent.unsigned_abs() as usize) / BITS_PER_STEP,
                    )?;
                    multiple *= value.pow(exponent);
                    &[]
                }
                (Op::Negate(a), _) => {
                    multiple *= if exponent % 2 == 0 { 1 } else { -1 };
                    &[(a, 1)]
                }
                (Op::Multiply(a, b), _) => &[(a, 1), (b, 1)],
                (Op::Divide(a, b), _) => &[(a, 1), (b, -1)],
                (Op::Square(a), _) => &[(a, 2)],
                (Op::IntegerPower(a, k), _) => &[(a, k)],
                _ => {
                    powers.insert(node, exponent);
                    &[]
                }
            };
            for &(part, k) in parts {
                let total = pending.entry(part).or_default();
                *total = k
                    .checked_mul(exponent)
                    .and_then(|k| k.checked_add(*total))
                    .filter(|k| k.unsigned_abs() <= limits::EXPONENT)
                    .ok_or(TooCostly)?;
            }
        }
        Ok((multiple, powers))
    }

    pub(super) fn constant(&mut self, value: impl Into<Rational>) -> NodeId {
        self.graph.constant(&Constant::from_rational(value.into()))
    }

    pub(super) fn write_product(&mut self, powers: &Powers) -> NodeId {
        let factors: Vec<NodeId> =
            powers.iter().map(|(&a, &k)| self.graph.node(Op::IntegerPower(a, k))).collect();
        let product = factors.into_iter().reduce(|a, b| self.graph.node(Op::Multiply(a, b)));
        product.unwrap_or_else(|| self.constant(1))
    }

    pub(super) fn write_sum(&mut self, sum: &Sum) -> NodeId {
        let mut total = (sum.constant != 0).then(|| self.constant(sum.constant.clone()));
        for (&node, weight) in &sum.terms {
            let mut term = node;
            if *weight.as_abs() != 1 {
                let size = self.constant(weight.clone().abs());
                term = self.graph.node(Op::Multiply(size, node));
            }
            total = Some(match (total, *weight < 0) {
                (None, false) => term,
                (None, true) => self.graph.node(Op::Negate(term)),
                (Some(total), false) => self.graph.node(Op::Add(total, term)),
                (Some(total), true) => self.graph.node(Op::Subtract(total, term)),
            });
        }
        total.unwrap_or_else(|| self.constant(0))
    }
}
