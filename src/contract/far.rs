//! Excluding boxes on which intervals overflow or meet inf - inf, by the terms that grow fastest.
//!
//! Each test writes what is huge or tiny in terms of sizes from 1 up, and looks for an equation
//! that is not zero for any of them.

use rustc_hash::FxHashSet;

use super::{Contractor, NoRoot};
use crate::arith::round::power_of_two;
use crate::arith::{Function, Growth, Hazards, Iv, Number};
use crate::tape::{NodeId, Op, Row, Slots, System};

/// Sides that reach past this size can be far. Smaller ones are better served by splitting.
const FAR: f64 = power_of_two(8);
/// Trying directions is dear, so it is kept for sides that reach past this.
const VERY_FAR: f64 = power_of_two(64);
/// Over a range whose ends differ by less than this factor, plain intervals do as well.
const WIDE_RATIO: f64 = 16.0;
/// A smaller constant has lost digits to underflow.
const LEAST: f64 = power_of_two(-1000);
/// The most directions tried in one call.
const BUDGET: usize = 256;
/// The most pivots tried for one equation.
const PIVOTS: usize = 6;

pub(crate) struct FarField<'a> {
    system: &'a System,
    /// Each equation with its variables and the nodes that it uses more than once, innermost first.
    rows: Vec<(&'a Row, Vec<NodeId>)>,
    ranges: Slots<Iv>,
    slots: Slots<Growth>,
    /// Operations run since this was last reset.
    pub(crate) work: usize,
}

fn is_wide(range: Iv) -> bool {
    range.mag() / WIDE_RATIO > range.mig()
}

pub(crate) fn is_far(side: Iv) -> bool {
    side.mag() > FAR && is_wide(side)
}

impl<'a> FarField<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        let with_shared_nodes = |row: &'a Row| {
            let (graph, mut seen) = (&system.graph, FxHashSet::default());
            let uses = row.steps.iter().flat_map(|&node| graph.op(node).operands());
            let mut shared: Vec<NodeId> =
                uses.filter(|&node| graph.varies(node) && !seen.insert(node)).collect();
            shared.extend(row.variables.iter().map(|&variable| variable as NodeId));
            shared.sort_unstable();
            shared.dedup();
            (row, shared)
        };
        let rows = system.equations.iter().chain(&system.implied).map(with_shared_nodes).collect();
        let ranges = system.interval_slots();
        let is_extreme = |node: NodeId| {
            !ranges[node].is_bounded() || (ranges[node].mag() < LEAST && ranges[node] != Iv::ZERO)
        };
        let slots = match (0..system.graph.len() as NodeId).any(is_extreme) {
            true => system.precise_slots(64).map(Growth::from_precise),
            false => ranges.map(|&value| Growth::new(0, value)),
        };
        Self { system, rows, ranges, slots, work: 0 }
    }

    /// Whether the row is undefined or not zero, with the variables as they are and with `pivot`
    /// in place of its node.
    fn is_broken(&mut self, row: &Row, pivot: Option<(NodeId, Growth)>) -> bool {
        let (graph, slots) = (&self.system.graph, &mut self.slots);
        self.work += row.steps.len();
        for &node in &row.steps {
            slots[node] = pivot
                .filter(|pivot| pivot.0 == node)
                .map_or_else(|| slots.compute(graph, node), |pivot| pivot.1);
        }
        let is_undefined = |&node: &NodeId| match graph.op(node) {
            Op::Divide(_, a) | Op::IntegerPower(a, ..0) => slots[a].is_zero(),
            Op::Unary(Function::Log | Function::Log2 | Function::Log10, a) => slots[a].is_zero(),
            Op::Power(a, exponent) => slots[a].is_zero() && slots[exponent].range().hi() < 0.0,
            _ => false,
        };
        !slots[row.root].possibly_zero() || row.hazardous.iter().any(is_undefined)
    }

    /// Whether no value of `pivot` in its range gives a root. Its sizes from a to b are among the
    /// a t, and also, but for zero, among the b / t.
    fn excludes_by_pivot(&mut self, row: &Row, pivot: NodeId, region: &[Iv]) -> bool {
        let range = self.ranges[pivot];
        let mut is_broken_at = |order: i32, factor: f64| {
            let value = Growth::new(order, Iv::point(factor));
            self.slots.set(region.iter().map(|&side| Growth::new(0, side)));
            self.slots[pivot] = value;
            self.is_broken(row, Some((pivot, value)))
        };
        let signs = [(range.hi() > 0.0, 1.0, range), (range.lo() < 0.0, -1.0, -range)];
        (!range.contains_zero() || is_broken_at(0, 0.0))
            && signs.into_iter().filter(|sign| sign.0).all(|(_, sign, sizes)| {
                (sizes.lo() > 0.0 && is_broken_at(1, sign * sizes.lo()))
                    || (sizes.hi() < f64::INFINITY && is_broken_at(-1, sign * sizes.hi()))
            })
    }

    /// Tries an equation's variables, and the nodes that it uses more than once as if they were such.
    fn excludes_by_pivots(&mut self, region: &[Iv]) -> bool {
        self.ranges.set(region.iter().copied());
        (0..self.rows.len()).any(|i| {
            let (row, shared) = (self.rows[i].0, &self.rows[i].1);
            let has_pole = row.enclose(&self.system.graph, &mut self.ranges).has(Hazards::UNDEFINED);
            let has_overflowed = !self.ranges[row.root].is_bounded();
            let is_promising = |&node: &NodeId| match self.ranges[node] {
                range if range.contains_zero() => has_overflowed && has_pole && range.is_bounded(),
                range => {
                    is_far(range) || (has_overflowed && (is_wide(range) || range.mig() > FAR || !has_pole))
                }
            };
            let pivots: Vec<NodeId> = shared.iter().copied().filter(is_promising).take(PIVOTS).collect();
            pivots.into_iter().any(|pivot| self.excludes_by_pivot(row, pivot, region))
        })
    }

    /// Each coordinate that is large and of one sign is its least size times an s_j of its own.
    fn excludes_by_products(&mut self, region: &[Iv]) -> bool {
        let large = (0..region.len()).filter(|&axis| region[axis].mig() >= 1.0 && is_wide(region[axis]));
        let large: Vec<usize> = large.take(Growth::SIZES).collect();
        self.slots.set(region.iter().map(|&side| Growth::new(0, side)));
        for (j, &axis) in large.iter().enumerate() {
            self.slots[axis as NodeId] =
                Growth::size(j, Iv::point(region[axis].mig().copysign(region[axis].hi())));
        }
        large.len() > 1 && (0..self.rows.len()).any(|i| self.is_broken(self.rows[i].0, None))
    }

    /// At a point of the box, the largest size of a far coordinate is `start` t. Those coordinates
    /// are then `start` t u, with u in [-1, 1] and one of them at ±1. The directions u are halved
    /// until in each part some equation is broken.
    fn excludes_by_direction(&mut self, region: &[Iv]) -> bool {
        let far: Vec<usize> = (0..region.len())
            .filter(|&axis| region[axis].mag() > VERY_FAR && is_wide(region[axis]))
            .collect();
        let start = far.iter().map(|&axis| region[axis].mig()).fold(0.0, f64::max);
        if start == 0.0 || far.len() < 2 {
            return false;
        }
        let signs = |side: Iv| {
            Iv::known(if side.lo() < 0.0 { -1.0 } else { 0.0 }, if side.hi() > 0.0 { 1.0 } else { 0.0 })
        };
        let all: Vec<Iv> = far.iter().map(|&axis| signs(region[axis])).collect();
        let mut pending = Vec::new();
        for (largest, sign) in
            (0..far.len()).flat_map(|i| [(i, -1.0), (i, 1.0)]).filter(|&(i, sign)| all[i].contains(sign))
        {
            let mut directions = all.clone();
            directions[largest] = Iv::point(sign);
            pending.push(directions);
        }

        let size = Growth::new(1, Iv::point(start));
        self.slots.set(region.iter().map(|&side| Growth::new(0, side)));
        for _ in 0..BUDGET {
            let Some(mut directions) = pending.pop() else { return true };
            for (&axis, &u) in far.iter().zip(&directions) {
                self.slots[axis as NodeId] = size.times(&Growth::new(0, u));
            }
            if !(0..self.rows.len()).any(|i| self.is_broken(self.rows[i].0, None)) {
                let widest =
                    (0..far.len()).max_by(|&i, &j| directions[i].width().total_cmp(&directions[j].width()));
                let Some(i) = widest.filter(|&i| directions[i].width() > 1e-3) else { return false };
                let u = directions[i];
                directions[i] = Iv::new(u.lo(), u.mid());
                pending.push(directions.clone());
                directions[i] = Iv::new(u.mid(), u.hi());
                pending.push(directions);
            }
        }
        false
    }
}

impl Contractor for FarField<'_> {
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        if self.excludes_by_products(region)
            || self.excludes_by_pivots(region)
            || self.excludes_by_direction(region)
        {
            Err(NoRoot)
        } else {
            Ok(())
        }
    }
}
