//! Putting into one equation the value that another gives to a sum.
//!
//! At a root both equations hold, so the sum has that value there.

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Case;
use super::sum::{Algebra, Sum, TooCostly};
use crate::tape::NodeId;

impl Algebra {
    /// Replaces by a number each argument or factor that an equation fixes, as `x^2 + y^2 = 1`
    /// does the one of `sqrt(2*x^2 + 2*y^2 - 1)`. That equation itself stays as it is. A sum whose
    /// terms cancel needs no equation.
    pub(super) fn substitute_fixed_sums(&mut self, case: &mut Case) -> Result<(), TooCostly> {
        let mut laws = FxHashMap::default();
        for (i, &equation) in case.equations.iter().enumerate() {
            let Sum { constant, terms } = self.sum(equation, |_| false)?.normalised();
            laws.insert(terms, (i, constant));
        }
        let nodes = self.ancestors(&case.equations)?;
        let nonlinear = nodes.iter().filter(|&&node| self.linear_parts(node).is_none());
        let arguments: FxHashSet<NodeId> =
            nonlinear.flat_map(|&node| self.graph.op(node).operands()).collect();

        // What each node becomes as a part of a sum, and as an argument.
        let (mut as_part, mut as_argument) = (FxHashMap::default(), FxHashMap::default());
        let mut is_used = vec![false; case.equations.len()];
        for node in nodes {
            let images = if self.linear_parts(node).is_some() { &as_part } else { &as_argument };
            let op = self.graph.op(node).with_operands(|operand| images[&operand]);
            let mut image = if op == self.graph.op(node) { node } else { self.graph.node(op) };
            as_part.insert(node, image);
            if arguments.contains(&node) && self.is_sum(node) {
                let sum = self.sum(node, |_| false)?;
                let law = laws.get(&sum.normalised().terms);
                if let Some((lead, (i, constant))) = sum.terms.values().next().zip(law) {
                    // The terms are `lead` times those of the equation, which add up to -constant.
                    image = self.constant(&sum.constant - Rational::from(lead * constant));
                    is_used[*i] = true;
                } else if sum.terms.is_empty() {
                    image = self.constant(sum.constant);
                }
            }
            as_argument.insert(node, image);
        }
        for (equation, _) in case.equations.iter_mut().zip(is_used).filter(|pair| !pair.1) {
            *equation = as_part[equation];
        }
        Ok(())
    }
}
