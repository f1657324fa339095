//! Cancelling the terms that equations share.
//!
//! Any combination of the equations is zero at a root, so only the arithmetic here is trusted.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rug::Rational;
use rustc_hash::FxHashSet;

use super::Case;
use super::sum::{Algebra, Sum, TooCostly};
use crate::tape::NodeId;

impl Algebra {
    /// Replaces the equations by combinations with far fewer nonlinear terms, or else adds the
    /// short combinations to those implied.
    ///
    /// A sum that is used twice is most likely a unit of the problem, so it first stays whole.
    pub(super) fn cancel_shared_terms(&mut self, case: &mut Case) -> Result<(), TooCostly> {
        let shared = self.shared_sums(&case.equations)?;
        if !self.cancel(case, &shared)? && !shared.is_empty() {
            self.cancel(case, &FxHashSet::default())?;
        }
        Ok(())
    }

    fn shared_sums(&mut self, equations: &[NodeId]) -> Result<FxHashSet<NodeId>, TooCostly> {
        let nodes = self.ancestors(equations)?;
        let uses =
            nodes.iter().flat_map(|&node| self.graph.op(node).operands()).chain(equations.iter().copied());
        let mut seen = FxHashSet::default();
        Ok(uses.filter(|&node| self.is_sum(node) && !seen.insert(node)).collect())
    }

    /// Returns whether the equations were replaced.
    fn cancel(&mut self, case: &mut Case, whole: &FxHashSet<NodeId>) -> Result<bool, TooCostly> {
        let read = |&root: &NodeId| self.sum(root, |node| whole.contains(&node));
        let before: Vec<Sum> = case.equations.iter().map(read).collect::<Result<_, _>>()?;
        let mut rows = before.clone();
        self.eliminate(&mut rows)?;

        let changed: Vec<usize> = (0..rows.len()).filter(|&i| rows[i] != before[i]).collect();
        let total =
            |rows: &[Sum]| changed.iter().map(|&i| self.nonlinear_terms(&rows[i]).count()).sum::<usize>();
        let replaces = total(&rows) < total(&before)
            && changed.iter().all(|&i| rows[i].terms.len() <= 2 * before[i].terms.len());
        for i in changed {
            if replaces {
                case.equations[i] = self.write_sum(&rows[i]);
            } else if 2 * self.nonlinear_terms(&rows[i]).count() <= self.nonlinear_terms(&before[i]).count() {
                case.implied.push(self.write_sum(&rows[i]));
            }
        }
        Ok(replaces)
    }

    fn nonlinear_terms(&self, sum: &Sum) -> impl Iterator<Item = NodeId> {
        sum.terms
            .keys()
            .copied()
            .filter(|&node| node as usize >= self.graph.variables() && self.graph.varies(node))
    }

    /// Gauss-Jordan elimination of the nonlinear terms, the most shared first, each by the shortest
    /// row that has it.
    fn eliminate(&mut self, rows: &mut [Sum]) -> Result<(), TooCostly> {
        let mut counts: BTreeMap<NodeId, usize> = BTreeMap::new();
        rows.iter()
            .flat_map(|row| self.nonlinear_terms(row))
            .for_each(|term| *counts.entry(term).or_default() += 1);
        let mut terms: Vec<NodeId> = counts.keys().copied().filter(|term| counts[term] > 1).collect();
        terms.sort_by_key(|&term| Reverse((counts[&term], term)));

        let mut is_pivot = vec![false; rows.len()];
        for term in terms {
            self.spend(rows.len() / 8)?;
            let holders: Vec<usize> =
                (0..rows.len()).filter(|&i| rows[i].terms.contains_key(&term)).collect();
            let free = holders.iter().copied().filter(|&i| !is_pivot[i]);
            let Some(pivot) = free.min_by_key(|&i| rows[i].terms.len()) else { continue };
            is_pivot[pivot] = true;
            let pivot_row = rows[pivot].clone();
            for i in holders.into_iter().filter(|&i| i != pivot) {
                self.spend(4 * pivot_row.cost())?;
                let factor = -Rational::from(&rows[i].terms[&term] / &pivot_row.terms[&term]);
                rows[i].add_multiple(&pivot_row, &factor);
            }
        }
        Ok(())
    }
}
