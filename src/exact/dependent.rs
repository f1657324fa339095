//! Whether equations follow from others by rational combinations, as redundant balances do.

use rug::Rational;

use super::LEAST_STEPS;
use super::sum::{Algebra, Sum, TooCostly};
use crate::arith::Iv;
use crate::tape::{NodeId, System};
use crate::watch::Watch;

/// Whether each implied row is zero wherever the equations are, and all are defined.
pub(crate) fn implied_rows_follow(system: &System, watch: &Watch) -> bool {
    let steps = LEAST_STEPS + 64 * system.operations();
    let mut algebra = Algebra::new(system.graph.clone(), &vec![Iv::ENTIRE; system.size()], steps, watch);
    let mut follow = || -> Result<bool, TooCostly> {
        let mut pivots = Vec::new();
        for row in &system.equations {
            let rest = algebra.reduced(row.root, &pivots)?;
            pivots.extend(rest.terms.keys().next_back().copied().map(|term| (term, rest)));
        }
        for row in &system.implied {
            if algebra.reduced(row.root, &pivots)? != Sum::default() {
                return Ok(false);
            }
        }
        Ok(true)
    };
    follow().unwrap_or(false)
}

impl Algebra {
    /// The node less multiples of the sums, each of which cancels its own term.
    fn reduced(&mut self, node: NodeId, pivots: &[(NodeId, Sum)]) -> Result<Sum, TooCostly> {
        let mut rest = self.sum(node, |_| false)?;
        for (term, pivot) in pivots {
            if let Some(weight) = rest.terms.get(term) {
                self.spend(pivot.cost())?;
                rest.add_multiple(pivot, &-Rational::from(weight / &pivot.terms[term]));
            }
        }
        Ok(rest)
    }
}
