//! The block-triangular form of a system (Dulmage and Mendelsohn). It only orders the splits.

use petgraph::algo::{kosaraju_scc, maximum_matching};
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};

use crate::tape::System;

/// For each variable the place of its block, in an order in which a block's equations use no later
/// variable. `None` if that order would tell nothing.
pub(super) fn ranks(system: &System) -> Option<Vec<usize>> {
    let n = system.size();
    // Variable j is node j, and equation i is node n + i.
    let mut incidence =
        UnGraph::<(), ()>::from_edges(system.jacobian().map(|(i, j, _)| ((n + i) as u32, j as u32)));
    (incidence.node_count()..2 * n).for_each(|_| _ = incidence.add_node(()));
    let matching = maximum_matching(&incidence);
    let solved_by = |i: usize| matching.mate(NodeIndex::new(n + i));
    let needs = system.jacobian().map(|(i, j, _)| Some((solved_by(i)?, NodeIndex::new(j))));
    let needs: Vec<_> = needs.collect::<Option<_>>().filter(|_| matching.is_perfect())?;
    // Each component comes after all that it leads to.
    let blocks = kosaraju_scc(&DiGraph::<(), ()>::from_edges(needs));
    let mut ranks = vec![0; n];
    for (rank, block) in blocks.iter().enumerate() {
        block.iter().for_each(|variable| ranks[variable.index()] = rank);
    }
    // A lone variable in one linear equation needs no split, so it is no block to speak of.
    let is_linear = |j: usize| {
        let row = matching.mate(NodeIndex::new(j)).map(|node| &system.equations[node.index() - n]);
        row.is_some_and(|row| {
            row.variables.iter().zip(&row.partials).any(|(&k, &slope)| k == j && !system.graph.varies(slope))
        })
    };
    let needs_splits = |block: &&Vec<NodeIndex>| !matches!(block[..], [only] if is_linear(only.index()));
    (blocks.iter().filter(needs_splits).count() > 1).then_some(ranks)
}
