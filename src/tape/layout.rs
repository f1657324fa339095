//! The structure of a Jacobian: its blocks, and an order for eliminating it. Both are only proposals.

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::Row;

/// As many equations as variables.
#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) rows: Vec<usize>,
    pub(crate) variables: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Layout {
    /// Dulmage and Mendelsohn's form: a block's equations use no variable of a later block.
    pub(crate) blocks: Vec<Block>,
    /// For each variable, the place of its block.
    pub(crate) ranks: Vec<usize>,
    /// For each variable an equation of its own that uses it, if there is such a choice.
    solvers: Option<Vec<usize>>,
}

/// An order of elimination that makes few new entries.
#[derive(Debug)]
pub(crate) struct Order {
    pub(crate) variables: Vec<usize>,
    /// For each variable, its place among those.
    pub(crate) places: Vec<usize>,
    /// About how many products the elimination takes.
    pub(crate) products: usize,
}

/// Each equation takes a variable, if need be from a chain of others that each take another.
/// The chains are searched breadth first, since a recursion could be as deep as the system is large.
fn matched(equations: &[Row]) -> Option<Vec<usize>> {
    let n = equations.len();
    let diagonal = |i: usize| equations[i].variables.binary_search(&i).ok().map(|_| i);
    let mut solvers: Vec<Option<usize>> = (0..n).map(diagonal).collect();
    let mut taken = solvers.clone();
    // For each variable, the latest search that reached it, and from which equation.
    let mut reached = vec![(n, n); n];
    for start in (0..n).filter(|&i| diagonal(i).is_none()) {
        let (mut queue, mut free) = (VecDeque::from([start]), None);
        while free.is_none() {
            let i = queue.pop_front()?;
            for &j in &equations[i].variables {
                if reached[j].0 != start {
                    reached[j] = (start, i);
                    queue.extend(solvers[j]);
                    free = free.or(solvers[j].is_none().then_some(j));
                }
            }
        }
        while let Some(j) = free {
            solvers[j] = Some(reached[j].1);
            free = taken[reached[j].1].replace(j);
        }
    }
    solvers.into_iter().collect()
}

/// Each component comes after all that it leads to.
fn blocks(equations: &[Row], solvers: &[usize]) -> Vec<Block> {
    let needs = solvers
        .iter()
        .zip(0u32..)
        .flat_map(|(&i, j)| equations[i].variables.iter().map(move |&k| (j, k as u32)));
    let block = |component: Vec<NodeIndex>| {
        let mut variables: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        variables.sort_unstable();
        let mut rows: Vec<usize> = variables.iter().map(|&j| solvers[j]).collect();
        rows.sort_unstable();
        Block { rows, variables }
    };
    kosaraju_scc(&DiGraph::<(), ()>::from_edges(needs)).into_iter().map(block).collect()
}

/// The approximate minimum degree order, and its products.
fn by_least_degree(equations: &[Row], solvers: &[usize]) -> Option<(Vec<usize>, usize)> {
    let (mut starts, mut entries) = (vec![0], Vec::new());
    for &i in solvers {
        entries.extend(&equations[i].variables);
        starts.push(entries.len());
    }
    let (order, _, info) = amd::order(solvers.len(), &starts, &entries, &amd::Control::default()).ok()?;
    Some((order, info.n_mult_subs_lu + info.n_div))
}

/// The variables of a block by their distance from one end of it.
fn layers(
    equations: &[Row],
    solvers: &[usize],
    ranks: &[usize],
    end: usize,
    seen: &mut [bool],
) -> Vec<Vec<usize>> {
    seen[end] = true;
    let next = |layer: &Vec<usize>| {
        let neighbours = layer.iter().flat_map(|&j| &equations[solvers[j]].variables).copied();
        let next: Vec<usize> = neighbours
            .filter(|&k| ranks[k] == ranks[end] && !std::mem::replace(&mut seen[k], true))
            .collect();
        Some(next).filter(|next| !next.is_empty())
    };
    std::iter::successors(Some(vec![end]), next).collect()
}

/// For each variable, how long it waits: the cuts that halve a long chain again and again come last.
///
/// Taken from end to end, a chain whose solutions oscillate has pivots that cross zero, where no
/// interval can follow. Short pieces do not oscillate.
fn delays(equations: &[Row], solvers: &[usize], ranks: &[usize], order: &[usize]) -> Vec<u32> {
    const PIECES: usize = 256;
    const SHORTEST_PIECE: usize = 8;
    const WIDEST_CUT: usize = 8;
    let (mut delays, mut seen) = (vec![0; order.len()], vec![false; order.len()]);
    for &end in order {
        let layers = if seen[end] { continue } else { layers(equations, solvers, ranks, end, &mut seen) };
        let cuts =
            layers.iter().step_by(layers.len().div_ceil(PIECES).max(SHORTEST_PIECE)).zip(0u32..).skip(1);
        for (cut, index) in cuts.filter(|(cut, _)| cut.len() <= WIDEST_CUT) {
            cut.iter().for_each(|&j| delays[j] = 1 + index.trailing_zeros());
        }
    }
    delays
}

impl Layout {
    pub(super) fn new(equations: &[Row]) -> Self {
        let (n, solvers) = (equations.len(), matched(equations));
        let is_full = equations.iter().all(|row| row.variables.len() == n);
        let blocks = match solvers.as_ref().filter(|_| !is_full) {
            Some(solvers) => blocks(equations, solvers),
            None => vec![Block { rows: (0..n).collect(), variables: (0..n).collect() }],
        };
        let mut ranks = vec![0; n];
        for (rank, block) in blocks.iter().enumerate() {
            block.variables.iter().for_each(|&j| ranks[j] = rank);
        }
        Self { blocks, ranks, solvers }
    }

    pub(crate) fn solver_of(&self, variable: usize) -> Option<usize> {
        self.solvers.as_ref().map(|solvers| solvers[variable])
    }
}

impl Order {
    pub(super) fn new(equations: &[Row], layout: &Layout) -> Self {
        let (n, ranks) = (equations.len(), &layout.ranks);
        let propose = |solvers: &Vec<usize>| {
            let (mut order, products) = by_least_degree(equations, solvers)?;
            let delays = delays(equations, solvers, ranks, &order);
            // A later block's variables are in no earlier equation, so blocks then never mix.
            order.sort_by_key(|&j| (std::cmp::Reverse(ranks[j]), delays[j]));
            Some((order, products))
        };
        let (variables, products) =
            layout.solvers.as_ref().and_then(propose).unwrap_or_else(|| ((0..n).collect(), n * n * n / 3));
        let mut places = vec![0; n];
        variables.iter().enumerate().for_each(|(place, &j)| places[j] = place);
        Self { variables, places, products }
    }
}
