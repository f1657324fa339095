//! Counting the roots in a narrow box where Krawczyk's test fails.
//!
//! A root is a zero of one factor of each equation, at which the equations are defined. Each choice
//! of factors is [reduced](reduction) to one variable if it can be, and its zeros are isolated in
//! rising precision. A zero that stays multiple is proved if it is an exact point, and otherwise gets
//! bounds on its count. A choice with no reduction can only have a [`witness`]. In complex unknowns,
//! the factors and their zeros come from [`complex`].
//!
//! A multiplicity is a sum over the choices that vanish there: each one's own, times its exponents.

mod elimination;
mod reduction;
#[cfg(test)]
mod tests;
mod witness;

use std::sync::Arc;

use self::reduction::{BITS, Reduction};
use self::witness::changes_signs;
use crate::arith::{Enclosure, Exact, Hazards, Iv, Precise};
use crate::certify::exact_root;
use crate::complex::{self, Analytic};
use crate::exact::{Factored, factored};
use crate::isolate::{Cell, Isolator, Leaf};
use crate::spot::{Count, Scrutiny, Spot};
use crate::tape::{Graph, NodeId, Slots, System, Transplant};
use crate::watch::Watch;

/// With more choices of factors than this, the equations are taken whole.
const MOST_CHOICES: usize = 32;

/// One factor of each equation, and the product of their exponents unless that is huge.
#[derive(Clone)]
struct Choice {
    nodes: Vec<NodeId>,
    exponent: Option<u32>,
}

pub(crate) struct Counter<'a> {
    factored: Factored,
    /// For analytic equations, each choice of their own factors, and its real and imaginary parts.
    complex: Option<Vec<(complex::Choice<'a>, Vec<NodeId>)>>,
    /// The nodes of the equations, and those of the equations and their factors.
    own_nodes: Vec<NodeId>,
    all_nodes: Vec<NodeId>,
    gives_orders: bool,
    scrutiny: Scrutiny,
    watch: &'a Watch,
}

impl<'a> Counter<'a> {
    pub(crate) fn new(system: &System, scrutiny: Scrutiny, watch: &'a Watch) -> Self {
        Self::of(factored(system, watch), None, scrutiny, watch)
    }

    /// `None` if the run is interrupted, or the factors are too large.
    pub(crate) fn analytic(analytic: &'a Analytic, scrutiny: Scrutiny, watch: &'a Watch) -> Option<Self> {
        let choices = analytic.choices(watch)?;
        let (factored, parts) = analytic.in_parts(&choices)?;
        Some(Self::of(factored, Some(choices.into_iter().zip(parts).collect()), scrutiny, watch))
    }

    fn of(
        factored: Factored,
        complex: Option<Vec<(complex::Choice<'a>, Vec<NodeId>)>>,
        scrutiny: Scrutiny,
        watch: &'a Watch,
    ) -> Self {
        let Factored { graph, equations, factors } = &factored;
        let own_nodes = graph.ancestors(equations.iter().copied(), &mut Vec::new());
        let roots = factors.iter().flatten().map(|factor| factor.0).chain(equations.iter().copied());
        let all_nodes = graph.ancestors(roots, &mut Vec::new());
        Self { factored, complex, own_nodes, all_nodes, gives_orders: true, scrutiny, watch }
    }

    /// The order of a complex root's real and imaginary parts is the square of its own.
    pub(crate) fn giving_orders(self, gives_orders: bool) -> Self {
        Self { gives_orders, ..self }
    }

    /// Spots that stand for every root in a bounded `region`, and perhaps for some outside it.
    pub(crate) fn spots(&self, region: &[Iv]) -> Vec<Spot<'a>> {
        let mut slots = self.slots_on(&Precise::all_from(region, BITS));
        slots.run(&self.factored.graph, &self.all_nodes);
        let mut spots = Vec::new();
        let mut keep = |found: Vec<Spot<'a>>, choice: &Choice| {
            spots.extend(found.into_iter().filter_map(|spot| self.as_root(spot, choice)));
        };
        let Some(choices) = &self.complex else {
            self.choices(&slots).iter().for_each(|choice| keep(self.zeros(choice, region), choice));
            return spots;
        };
        for (choice, parts) in
            choices.iter().filter(|(_, parts)| parts.iter().all(|&part| slots[part].possibly_zero()))
        {
            let found = choice.spots(region, self.scrutiny, self.watch);
            keep(found, &Choice { nodes: parts.clone(), exponent: choice.exponent });
        }
        spots
    }

    fn slots_on(&self, bounds: &[Precise]) -> Slots<Precise> {
        let zero = Precise::zero(bounds.iter().map(Precise::bits).fold(BITS, u32::max));
        let mut slots =
            Slots::new(&self.factored.graph, zero.clone(), |zero, constant| zero.constant(constant));
        slots.set(bounds.iter().map(|side| side.with_bits(zero.bits())));
        slots
    }

    fn choices(&self, slots: &Slots<Precise>) -> Vec<Choice> {
        let mut choices = vec![Choice { nodes: Vec::new(), exponent: Some(1) }];
        for factors in &self.factored.factors {
            let vanishing = factors.iter().filter(|(node, _)| slots[*node].possibly_zero());
            let with = |choice: &Choice, &(node, k): &(NodeId, u32)| Choice {
                nodes: [&choice.nodes[..], &[node]].concat(),
                exponent: choice.exponent.and_then(|own| own.checked_mul(k)).filter(|_| k < u32::MAX),
            };
            choices =
                vanishing.flat_map(|factor| choices.iter().map(move |choice| with(choice, factor))).collect();
            if choices.len() > MOST_CHOICES {
                return vec![Choice { nodes: self.factored.equations.clone(), exponent: Some(1) }];
            }
        }
        choices
    }

    /// Spots for the common zeros of the chosen factors.
    fn zeros(&self, choice: &Choice, region: &[Iv]) -> Vec<Spot<'a>> {
        let (mut graph, mut copy) = (Graph::new(region.len()), Transplant::new(&self.factored.graph));
        let equations: Vec<NodeId> = choice.nodes.iter().map(|&node| copy.of(node, &mut graph)).collect();
        let Scrutiny { goal, precision, .. } = self.scrutiny;
        match Reduction::new(System::new(graph, &equations, &[]), region, precision, self.watch) {
            Ok(reduction) => self.zeros_along(&Arc::new(reduction)),
            Err(system) => {
                let bounds = Precise::all_from(region, BITS);
                let witness = exact_root(&system, &bounds).map(|point| Spot::exact(point, Count::SOME, goal));
                let has_root = witness.is_none() && changes_signs(&system, region, precision, self.watch);
                let whole = Spot::new(bounds, if has_root { Count::SOME } else { Count::UNKNOWN });
                witness.into_iter().chain([whole]).collect()
            }
        }
    }

    fn zeros_along(&self, reduction: &Arc<Reduction<'a>>) -> Vec<Spot<'a>> {
        let (Scrutiny { goal, depth, .. }, side) = (self.scrutiny, reduction.side());
        if reduction.order == 0 {
            return Vec::new();
        } else if let Some(spot) = self.exact_zero(reduction, &side, reduction.order).filter(Spot::is_single)
        {
            return vec![spot];
        }
        let (watch, models) = (self.watch.without_box_limit(), 4 * u64::from(depth));
        let mut isolator =
            Isolator::new(&**reduction, vec![side.clone()], Iv::ENTIRE, &watch).limited(depth, models);
        let mut spots = Vec::new();
        while let Some(leaf) = isolator.next_leaf().transpose() {
            match leaf {
                Ok(Leaf::Monotone(bracket)) => {
                    let curve = Arc::clone(reduction);
                    let locate = move |s: Precise, bits: u32| curve.locate(&s, bits + BITS);
                    let exact = self.exact_zero(reduction, bracket.enclosure(), 1).filter(Spot::is_single);
                    spots.extend(
                        exact.or_else(|| Spot::bracketed(bracket, reduction.clone(), Some(1), goal, locate)),
                    );
                }
                Ok(Leaf::Open(cell)) => {
                    spots.extend(self.cluster(reduction, &cell, isolator.statistics.precision))
                }
                Err(_) => {
                    return vec![Spot::new(reduction.locate(&side.to_precise(BITS), BITS), Count::UNKNOWN)];
                }
            }
        }
        spots
    }

    /// An exact zero in a cell where the derivative of that `order` has none. It is the only one if
    /// all lower derivatives vanish at it, since it then takes up the whole count.
    fn exact_zero(&self, reduction: &Reduction, cell: &Cell, order: usize) -> Option<Spot<'a>> {
        let point = exact_root(&reduction.system, &reduction.locate(&cell.to_precise(BITS), BITS))?;
        let is_alone = reduction.vanishes_to(order, &point, cell)?;
        let count = if is_alone {
            Count::One(Some(order as u32))
        } else {
            Count::Between { least: 1, most: Some(0) }
        };
        Some(Spot::exact(point, count, self.scrutiny.goal))
    }

    /// What can be said of a cell that the precision or the depth allowed has not resolved.
    fn cluster(&self, reduction: &Reduction, cell: &Cell, bits: u32) -> Vec<Spot<'a>> {
        let bits = bits.max(BITS);
        let order = reduction.order_on(cell, bits).map_or(reduction.order, |own| own.min(reduction.order));
        if order == 0 {
            return Vec::new();
        }
        let exact = self.exact_zero(reduction, cell, order);
        if exact.as_ref().is_some_and(Spot::is_single) {
            return exact.into_iter().collect();
        }
        let signs = reduction.is_positive_at(&cell.lo).zip(reduction.is_positive_at(&cell.hi));
        let least = signs.is_some_and(|(lower, upper)| lower != upper).into();
        let count = Count::Between { least, most: Some(order as u32) };
        exact.into_iter().chain([Spot::new(reduction.locate(&cell.to_precise(bits), bits), count)]).collect()
    }

    /// A zero of the factors is a root where the equations are defined, and has its multiplicity
    /// where they are analytic. The nodes whose values are known there are given those.
    fn as_root(&self, mut spot: Spot<'a>, choice: &Choice) -> Option<Spot<'a>> {
        let (graph, mut slots) = (&self.factored.graph, self.slots_on(&spot.bounds));
        let exact = spot.point.as_ref().map(|point| {
            let mut exact = Slots::new(graph, Exact::rational(0), |_, constant| Exact::of(constant));
            exact.set(point.iter().cloned());
            exact.run(graph, &self.own_nodes);
            exact
        });
        for &node in &self.own_nodes {
            slots[node] = match exact.as_ref().map(|exact| &exact[node]) {
                _ if choice.nodes.contains(&node) => slots.zero().clone(),
                Some(value @ Exact::Known(..)) => value.to_precise(slots.zero().bits()),
                _ => slots.compute(graph, node),
            };
        }
        let hazards = slots.hazards(graph, &self.own_nodes);
        spot.count = match spot.count {
            _ if hazards.has(Hazards::NOWHERE) => return None,
            count if hazards.has(Hazards::UNDEFINED) => count.doubted(),
            Count::One(order) => {
                let multiplicity = order.zip(choice.exponent).and_then(|(order, k)| order.checked_mul(k));
                Count::One(multiplicity.filter(|_| hazards == Hazards::NONE && self.gives_orders))
            }
            count => count,
        };
        Some(spot)
    }
}
