//! Putting into one equation the value that another gives to a sum.
//!
//! At a root both equations hold, so the node has that value there.

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Case;
use super::sum::{Algebra, Sum, TooCostly};
use crate::tape::NodeId;

impl Algebra {
    /// Replaces by a number each argument or factor that an equation fixes, as `x^2 + y^2 = 1`
    /// does the one of `sqrt(2*x^2 + 2*y^2 - 1)`.
    pub(super) fn substitute_fixed_nodes(&mut self, case: &mut Case) -> Result<(), TooCostly> {
        let mut laws = FxHashMap::default();
        for &equation in &case.equations {
            let Sum { constant, terms } = self.sum(equation, |_| false)?.normalised();
            laws.insert(terms, constant);
        }
        let nodes = self.ancestors(&case.equations)?;
        let nonlinear = nodes.iter().filter(|&&node| self.linear_parts(node).is_none());
        let arguments: FxHashSet<NodeId> =
            nonlinear.flat_map(|&node| self.graph.op(node).operands()).collect();

        // Each node as it stands in a sum, and as an argument.
        let (mut images, mut as_argument) = (FxHashMap::default(), FxHashMap::default());
        for node in nodes {
            let inner = if self.linear_parts(node).is_some() { &images } else { &as_argument };
            let op = self.graph.op(node).with_operands(|operand| *inner.get(&operand).unwrap_or(&operand));
            let image = if op == self.graph.op(node) { node } else { self.graph.node(op) };
            images.insert(node, image);
            as_argument.insert(node, image);
            if arguments.contains(&node) && self.is_sum(node) {
                let sum = self.sum(node, |_| false)?;
                if let Some((lead, constant)) =
                    sum.terms.values().next().zip(laws.get(&sum.normalised().terms))
                {
                    // The terms are `lead` times those of the equation, which add up to -constant.
                    as_argument.insert(node, self.constant(&sum.constant - Rational::from(lead * constant)));
                }
            }
        }
        case.equations.iter_mut().for_each(|equation| *equation = images[equation]);
        Ok(())
    }
}
