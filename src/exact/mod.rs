//! The exact stage: algebra on the equations, in rationals, that spares the search work.
//!
//! It turns a system into cases, such that every root in the box is a root of some case. A case may
//! have other roots too, so the search proves each root again on the original equations. Only the
//! proofs of multiple roots rest on algebra, and only on the equations' factors.

mod dependent;
mod eliminate;
mod factor;
mod square_free;
mod substitute;
mod sum;
#[cfg(test)]
mod tests;

pub(crate) use self::dependent::implied_rows_follow;
use self::factor::Parts;
use self::sum::{Algebra, TooCostly};
use crate::arith::Iv;
use crate::tape::{Condition, Graph, NodeId, System, Transplant};
use crate::watch::{Pacer, Watch};

/// Each case is a search of its own, and their number multiplies from one equation to the next.
const MOST_CASES: usize = 64;
/// Each case has a graph of its own, and together they stay near this size.
const MOST_NODES: usize = 1 << 18;
/// The algebra counts its steps, so that it gives up at the same point in every run.
const LEAST_STEPS: usize = 100_000;
const NANOSECONDS_PER_STEP: usize = 300;
/// A factor can share terms with other equations, and what those leave can have factors again.
const MOST_ROUNDS: usize = 4;

/// A square system, and further nodes. All are defined and zero at each of the roots that it stands for.
#[derive(Clone, Debug)]
struct Case {
    equations: Vec<NodeId>,
    implied: Vec<NodeId>,
}

/// Systems whose roots include all those of `system` in `bounds`, or `None` if algebra finds
/// nothing of use. It may take about as long as the `nanoseconds` that the search has taken. With
/// `opens_tensors`, small tensors become formulas.
pub(crate) fn cases(
    system: &System,
    bounds: &[Iv],
    opens_tensors: bool,
    nanoseconds: usize,
    watch: &Watch,
) -> Option<Vec<System>> {
    if system.graph.len() > MOST_NODES || watch.is_interrupted() {
        return None;
    }
    let mut graph = Graph::new(system.size());
    let mut copy = Transplant::new(&system.graph).opening_tensors(opens_tensors);
    let originals: Vec<NodeId> = system.equations.iter().map(|row| copy.of(row.root, &mut graph)).collect();
    let implied: Vec<NodeId> = system.implied.iter().map(|row| copy.of(row.root, &mut graph)).collect();
    let conditions: Vec<Condition> = (system.conditions.iter())
        .map(|(row, condition)| Condition { root: copy.of(row.root, &mut graph), ..*condition })
        .collect();
    let has_opened = graph.has_tensors() != system.graph.has_tensors();

    let mut algebra = Algebra::new(graph, bounds, LEAST_STEPS + nanoseconds / NANOSECONDS_PER_STEP, watch);
    let whole = Case { equations: originals.clone(), implied: implied.clone() };
    let cases = rewritten(&mut algebra, &whole).unwrap_or_else(|TooCostly| vec![whole]);
    let is_unchanged = matches!(&cases[..], [case] if case.equations == originals && case.implied == implied);
    if is_unchanged && !has_opened {
        return None;
    }
    let pacer = Pacer::new(watch);
    cases.iter().map(|case| case.laid_out(&algebra.graph, &originals, &conditions, &pacer)).collect()
}

/// A system's equations and their factors, on one graph.
pub(crate) struct Factored {
    pub(crate) graph: Graph,
    pub(crate) equations: Vec<NodeId>,
    /// Each equation's factors with their exponents, in the sense of [`factor`].
    pub(crate) factors: Vec<Parts>,
}

/// An equation that algebra gives up on is its own factor.
pub(crate) fn factored(system: &System, watch: &Watch) -> Factored {
    let (mut graph, mut copy) = (Graph::new(system.size()), Transplant::new(&system.graph));
    let equations: Vec<NodeId> = system.equations.iter().map(|row| copy.of(row.root, &mut graph)).collect();
    let mut algebra = Algebra::new(graph, &vec![Iv::ENTIRE; system.size()], LEAST_STEPS, watch);
    let parts = |&equation: &NodeId| {
        let Ok(factors) = algebra.factors(vec![equation]) else { return vec![(equation, 1)] };
        let parts: Parts = factors.into_iter().map(|factor| (factor.node, factor.exponent)).collect();
        algebra.without_common_factors(parts.clone()).unwrap_or(parts)
    };
    let factors = equations.iter().map(parts).collect();
    Factored { graph: algebra.graph, equations, factors }
}

fn rewritten(algebra: &mut Algebra, whole: &Case) -> Result<Vec<Case>, TooCostly> {
    let never_zero = algebra.divisors(&whole.equations)?;
    // The nodes so far are defined at every root.
    let mark = algebra.graph.len();
    let (mut open, mut settled) = (vec![whole.clone()], Vec::new());
    let most_cases = (MOST_NODES / algebra.graph.len()).clamp(1, MOST_CASES);
    for _ in 0..MOST_ROUNDS {
        let mut room = most_cases.saturating_sub(open.len() + settled.len());
        for mut case in std::mem::take(&mut open) {
            let before = case.equations.clone();
            algebra.forget_terms_from(mark)?;
            algebra.substitute_fixed_sums(&mut case)?;
            algebra.cancel_shared_terms(&mut case)?;
            let parts = algebra.split_by_factors(&case, &never_zero, room + 1)?;
            room = room + 1 - parts.len();
            for part in parts {
                if part.equations == before { settled.push(part) } else { open.push(part) }
            }
        }
    }
    settled.append(&mut open);
    Ok(settled)
}

impl Case {
    /// The original equations stay as implied ones, since they know where the problem is defined.
    fn laid_out(
        &self,
        from: &Graph,
        originals: &[NodeId],
        conditions: &[Condition],
        pacer: &Pacer,
    ) -> Option<System> {
        let mut implied: Vec<NodeId> = self.implied.iter().chain(originals).copied().collect();
        implied.sort_unstable();
        implied.dedup();
        implied.retain(|node| !self.equations.contains(node));

        let (mut graph, mut copy) = (Graph::new(from.variables()), Transplant::new(from));
        let mut copied = |node: &NodeId| copy.of(*node, &mut graph);
        let equations: Vec<NodeId> = self.equations.iter().map(&mut copied).collect();
        let implied: Vec<NodeId> = implied.iter().map(&mut copied).collect();
        let conditions: Vec<Condition> = conditions
            .iter()
            .map(|condition| Condition { root: copied(&condition.root), ..*condition })
            .collect();
        Some(System::try_new(graph, &equations, &conditions, pacer)?.implying(&implied))
    }
}
