//! Factors: wherever a node is defined, it is zero exactly where one of its factors is.
//!
//! Near a point where all its operations are analytic, the node is the product of its factors'
//! powers and of a function that is not zero there. A function that vanishes with its argument, or
//! with its argument less 1, either has a slope there that is not zero, or is not analytic.

use std::collections::BTreeMap;

use super::Case;
use super::sum::{Algebra, Powers, Sum, TooCostly};
use crate::arith::Function::{Log, Log2, Log10};
use crate::arith::Zeros;
use crate::arith::round::power_of_two;
use crate::tape::{NodeId, Op};

/// A factor's node, and its normalised sum, by which equal factors are known.
#[derive(Clone)]
pub(super) struct Factor {
    pub(super) node: NodeId,
    pub(super) exponent: u32,
    key: Sum,
}

/// Nodes with their exponents. The largest stands for any that is too large to count.
pub(crate) type Parts = Vec<(NodeId, u32)>;

impl Algebra {
    /// Normalised sums that are not zero wherever the equations are defined.
    pub(super) fn divisors(&mut self, equations: &[NodeId]) -> Result<Vec<Sum>, TooCostly> {
        let divisor = |op: Op| match op {
            Op::Divide(_, a) | Op::IntegerPower(a, ..0) | Op::Unary(Log | Log2 | Log10, a) => Some(a),
            _ => None,
        };
        let nodes = self.ancestors(equations)?;
        let divisors = nodes.into_iter().filter_map(|node| divisor(self.graph.op(node)));
        let varying = divisors.filter(|&node| self.graph.varies(node)).collect();
        Ok(self.factors(varying)?.into_iter().map(|factor| factor.key).collect())
    }

    /// At most `room` cases that have all the roots of `case`, with one factor for each equation
    /// while there is room.
    pub(super) fn split_by_factors(
        &mut self,
        case: &Case,
        never_zero: &[Sum],
        room: usize,
    ) -> Result<Vec<Case>, TooCostly> {
        // Each part, and the factors that it has taken so far.
        let mut parts: Vec<(Case, Vec<Factor>)> = vec![(case.clone(), Vec::new())];
        for (i, &equation) in case.equations.iter().enumerate() {
            let mut factors = self.factors(vec![equation])?;
            self.spend(factors.len() * (never_zero.len() + parts.len() * i) / 8)?;
            factors.retain(|factor| !never_zero.contains(&factor.key));
            if parts.len() * factors.len() > room {
                continue;
            }
            for (mut part, taken) in std::mem::take(&mut parts) {
                // An equation with a factor that is zero already asks for nothing more.
                if factors.iter().any(|factor| taken.iter().any(|other| other.key == factor.key)) {
                    part.equations[i] = self.constant(0);
                    parts.push((part, taken));
                    continue;
                }
                let mut choices = vec![(part, taken); factors.len()];
                for ((part, taken), factor) in choices.iter_mut().zip(&factors) {
                    part.equations[i] = factor.node;
                    taken.push(factor.clone());
                }
                parts.append(&mut choices);
            }
        }
        Ok(parts.into_iter().map(|(part, _)| part).collect())
    }

    /// The distinct factors of a product of nodes, less those with no zero in the box.
    pub(super) fn factors(&mut self, nodes: Vec<NodeId>) -> Result<Vec<Factor>, TooCostly> {
        let mut pending: BTreeMap<NodeId, u32> = nodes.into_iter().map(|node| (node, 1)).collect();
        let mut factors: Vec<Factor> = Vec::new();
        while let Some((node, exponent)) = pending.pop_last() {
            self.spend(1 + factors.len() / 8)?;
            if let Some(parts) = self.parts(node)? {
                for (part, k) in parts {
                    let total = pending.entry(part).or_default();
                    *total = total.saturating_add(exponent.saturating_mul(k));
                }
                continue;
            }
            let key = self.sum(node, |_| false)?.normalised();
            let is_never_zero =
                (key.terms.is_empty() && key.constant != 0) || !self.range(node)?.contains_zero();
            match factors.iter_mut().find(|factor| factor.key == key) {
                _ if is_never_zero => {}
                Some(equal) => equal.exponent = equal.exponent.saturating_add(exponent),
                None => factors.push(Factor { node, exponent, key }),
            }
        }
        Ok(factors)
    }

    /// Simpler nodes that together have the zeros of `node`, if there are such.
    fn parts(&mut self, node: NodeId) -> Result<Option<Parts>, TooCostly> {
        Ok(match self.graph.op(node) {
            Op::Multiply(a, b) => Some(vec![(a, 1), (b, 1)]),
            Op::Divide(a, _) | Op::Negate(a) => Some(vec![(a, 1)]),
            Op::Square(a) => Some(vec![(a, 2)]),
            Op::IntegerPower(a, k @ 1..) => Some(vec![(a, k.unsigned_abs())]),
            Op::IntegerPower(..) => Some(Vec::new()),
            // Such an exponent is no integer, so it is not the 0 of 0^0.
            Op::Power(a, exponent) if !self.graph.varies(exponent) => Some(vec![(a, 1)]),
            Op::Unary(function, a) => match function.zeros() {
                Zeros::Nowhere => Some(Vec::new()),
                Zeros::OnlyAt(0) => Some(vec![(a, 1)]),
                Zeros::OnlyAt(place) => {
                    let place = self.constant(place);
                    Some(vec![(self.graph.node(Op::Subtract(a, place)), 1)])
                }
                Zeros::Several => None,
            },
            Op::Special { index, .. } => self.graph.special_at(index).has_no_zero().then(Vec::new),
            Op::Add(..) | Op::Subtract(..) => match self.parts_of_sum(node)? {
                None => self.square_free_parts(node)?,
                parts => parts,
            },
            _ => None,
        })
    }

    /// A sum without a constant may be one term, or its terms may have factors in common.
    fn parts_of_sum(&mut self, node: NodeId) -> Result<Option<Parts>, TooCostly> {
        /// Weights within this factor of 1 leave room for the terms in a double.
        const MODERATE: f64 = power_of_two(256);
        let sum = self.sum(node, |_| false)?;
        if sum.terms.is_empty() {
            return Ok(Some(vec![(self.constant(sum.constant), 1)]));
        } else if sum.constant != 0 {
            return Ok(None);
        }
        let mut products = Vec::new();
        for (term, weight) in sum.terms {
            let (multiple, powers) = self.product(term)?;
            products.push((weight * multiple, powers));
        }
        let least = |base: &NodeId| products.iter().map(|(_, powers)| *powers.get(base).unwrap_or(&0)).min();
        let common: Powers =
            products[0].1.keys().filter_map(|base| Some((*base, least(base).filter(|&k| k > 0)?))).collect();
        let is_moderate = |weight: f64| (1.0 / MODERATE..MODERATE).contains(&weight.abs());
        if common.is_empty() || !products.iter().all(|(weight, _)| is_moderate(weight.to_f64())) {
            return Ok(None);
        }
        let mut rest = Sum::default();
        for (weight, mut powers) in products {
            common.iter().for_each(|(base, k)| *powers.entry(*base).or_default() -= k);
            powers.retain(|_, k| *k != 0);
            let term = self.write_product(&powers);
            let term = self.sum(term, |_| true)?;
            rest.add_multiple(&term, &weight);
        }
        let common = common.into_iter().map(|(base, k)| (base, k.unsigned_abs()));
        Ok(Some(common.chain([(self.write_sum(&rest), 1)]).collect()))
    }
}
