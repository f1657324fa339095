//! Excluding boxes at a 0/0 or inf - inf, where plain intervals are the whole line.
//!
//! Suppose the box has a root. Take one node of a row as the pivot, and let s be the pivot less an
//! exact centre. Any other node may be frozen: it stands for its value at the root, a constant of
//! which an interval is known. That is done to nodes that do not depend on the pivot, and to those
//! that may not be analytic in s. Each node is then a function s^k w(s), a [`Laurent`], and has
//! that value at the root's s:
//!
//! - If that s is not 0, because the arithmetic is exact for every such s.
//! - If it is 0, by induction over the nodes. Only a divisor with k > 0 makes an order negative,
//!   and the first such divisor would be zero at the root, which is impossible.
//!
//! So if the row's w has no zero, the root has s = 0, the row has k > 0, and no divisor has k > 0.
//! If one of these fails, there is no root. Pivots and centres are only proposals.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Contractor, NoRoot};
use crate::arith::{Exact, Function, Iv, Laurent, Number};
use crate::tape::{Graph, NodeId, Op, Row, Slots, System};

/// The numbers of coefficients to try. Each zero that is divided out uses one up.
const LENGTHS: [usize; 3] = [3, 5, 8];
/// For each row: the variables to try as pivots, the centres for each, and the inner nodes.
const MOST_PIVOTS: usize = 4;
/// The work of one call, in steps of a row times the squared number of coefficients.
const BUDGET: usize = 1 << 16;

pub(crate) struct Gap<'a> {
    system: &'a System,
    /// The equations that divide by something that varies.
    rows: Vec<&'a Row>,
    /// Made on first use, since most systems have no gap.
    expander: Option<Expander<'a>>,
}

struct Expander<'a> {
    graph: &'a Graph,
    /// For the nodes of the current row, intervals that hold their values at every root in the box.
    ranges: Slots<Iv>,
    /// The nodes that do not vary. The others are scratch space.
    exact: Slots<Exact>,
    work_left: usize,
}

/// One row as functions of s.
struct Expansion {
    pivot: Laurent,
    /// The nodes that are not frozen.
    series: FxHashMap<NodeId, Laurent>,
    has_vanishing_divisor: bool,
}

/// The varying operand that decides whether `node` has a pole.
fn divisor(graph: &Graph, node: NodeId) -> Option<NodeId> {
    match graph.op(node) {
        Op::Divide(_, a) | Op::IntegerPower(a, ..0) | Op::Unary(Function::Tan, a) => {
            graph.varies(a).then_some(a)
        }
        _ => None,
    }
}

impl<'a> Gap<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        let divides = |row: &&Row| row.hazardous.iter().any(|&node| divisor(&system.graph, node).is_some());
        Self { system, rows: system.equations.iter().filter(divides).collect(), expander: None }
    }

    /// The work of the last call, in the unit of [`BUDGET`].
    pub(crate) fn last_work(&self) -> usize {
        self.expander.as_ref().map_or(0, |expander| BUDGET - expander.work_left)
    }
}

impl Contractor for Gap<'_> {
    /// Excludes the whole box, or leaves it as it is.
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        if self.rows.is_empty() {
            return Ok(());
        }
        let graph = &self.system.graph;
        let expander = self.expander.get_or_insert_with(|| Expander {
            graph,
            ranges: self.system.interval_slots(),
            exact: Slots::new(graph, Exact::Unknown, |_, constant| Exact::of(constant)),
            work_left: 0,
        });
        expander.work_left = BUDGET;
        expander.ranges.set(region.iter().copied());
        self.rows.iter().try_for_each(|row| expander.examine(row))
    }
}

impl Expander<'_> {
    fn examine(&mut self, row: &Row) -> Result<(), NoRoot> {
        self.ranges.run(self.graph, &row.steps);
        for (pivot, centre) in self.pivots(row) {
            for length in LENGTHS {
                if !self.affords(row.steps.len() * length * length) {
                    break;
                }
                let expansion = self.expand(row, pivot, &centre, length);
                let excludes = |value: &Laurent| {
                    !value.factor().contains_zero() && (value.order() <= 0 || expansion.has_vanishing_divisor)
                };
                if expansion.series.get(&row.root).is_some_and(excludes)
                    || !self.ranges[row.root].contains_zero()
                {
                    return Err(NoRoot);
                }
                if !expansion.series.values().any(Laurent::is_exhausted) {
                    break;
                }
            }
        }
        Ok(())
    }

    fn affords(&mut self, work: usize) -> bool {
        self.work_left.checked_sub(work).map(|left| self.work_left = left).is_some()
    }

    /// The divisors that may be zero, and the nodes that they are computed from.
    fn suspects(&self, row: &Row) -> FxHashSet<NodeId> {
        let may_vanish = |node: NodeId, divisor: NodeId| match self.graph.op(node) {
            Op::Unary(..) => !self.ranges[node].is_bounded(),
            _ => self.ranges[divisor].contains_zero(),
        };
        let vanishing =
            |&node: &NodeId| divisor(self.graph, node).filter(|&divisor| may_vanish(node, divisor));
        let mut suspects: FxHashSet<NodeId> = row.hazardous.iter().filter_map(vanishing).collect();
        if !suspects.is_empty() {
            for node in row.steps.iter().rev() {
                if suspects.contains(node) {
                    suspects.extend(self.graph.op(*node).operands());
                }
            }
        }
        suspects
    }

    /// Nodes with a centre for each: first variables, then inner nodes from the outermost.
    fn pivots(&mut self, row: &Row) -> Vec<(NodeId, Exact)> {
        let (suspects, mut pivots) = (self.suspects(row), Vec::new());
        if suspects.is_empty() {
            return pivots;
        }
        let mut vanishing: Vec<NodeId> =
            row.steps.iter().rev().copied().filter(|&node| self.ranges[node].contains_zero()).collect();
        vanishing.sort_by_key(|node| !suspects.contains(node));
        let variables = row.variables.iter().map(|&variable| variable as NodeId);
        for variable in variables.filter(|variable| suspects.contains(variable)).take(MOST_PIVOTS) {
            pivots
                .extend(self.centres(row, variable, &vanishing).into_iter().map(|centre| (variable, centre)));
        }
        let inner = vanishing.into_iter().filter(|node| suspects.contains(node));
        pivots.extend(inner.take(MOST_PIVOTS).map(|node| (node, Exact::rational(0))));
        pivots
    }

    /// The simplest number in the variable's side, and the zeros there of the `nodes` that seem
    /// to be linear in it.
    fn centres(&mut self, row: &Row, variable: NodeId, nodes: &[NodeId]) -> Vec<Exact> {
        let side = self.ranges[variable];
        let mut candidates = vec![Exact::simplest_in(side)];
        if self.affords(3 * row.steps.len()) {
            let [before, at, after] = [-1, 0, 1].map(|x| self.exact_values(row, variable, x, nodes));
            for ((before, at), after) in before.iter().zip(&at).zip(&after) {
                let slope = after.minus(at);
                if slope == at.minus(before) {
                    candidates.push(at.over(&slope).negated());
                }
            }
        }
        let mut centres = Vec::new();
        for centre in candidates.into_iter().filter(|centre| matches!(centre, Exact::Known(..))) {
            if centres.len() < MOST_PIVOTS
                && !centres.contains(&centre)
                && centre.to_iv().meet(side).is_some()
            {
                centres.push(centre);
            }
        }
        centres
    }

    /// The values of `nodes` where `variable` is `x` and the others are unknown.
    fn exact_values(&mut self, row: &Row, variable: NodeId, x: i32, nodes: &[NodeId]) -> Vec<Exact> {
        self.exact[variable] = Exact::rational(x);
        for &node in row.steps.iter().filter(|&&node| !matches!(self.graph.op(node), Op::Tensor { .. })) {
            self.exact[node] = self.exact.compute(self.graph, node);
        }
        self.exact[variable] = Exact::Unknown;
        nodes.iter().map(|&node| self.exact[node].clone()).collect()
    }

    /// Also narrows the ranges, so that a later pivot can freeze a quotient that this one resolves.
    fn expand(&mut self, row: &Row, pivot: NodeId, centre: &Exact, length: usize) -> Expansion {
        let variable = Laurent::variable(centre, self.ranges[pivot], length);
        let series = [(pivot, variable.clone())].into_iter().collect();
        let mut expansion = Expansion { pivot: variable, series, has_vanishing_divisor: false };
        for &node in row.steps.iter().filter(|&&node| node > pivot) {
            let op = self.graph.op(node);
            if op.operands().next().is_some() {
                self.ranges[node] = self.ranges[node].clipped(self.ranges.compute(self.graph, node));
            }
            if op.operands().any(|operand| expansion.series.contains_key(&operand))
                && let Some(value) = self.step(op, &mut expansion)
            {
                self.ranges[node] = self.ranges[node].clipped(value.range());
                expansion.series.insert(node, value);
            }
        }
        expansion
    }

    /// `None` freezes the node.
    fn step(&self, op: Op, expansion: &mut Expansion) -> Option<Laurent> {
        let of = |node: NodeId| {
            expansion.series.get(&node).cloned().unwrap_or_else(|| {
                let range = self.ranges[node];
                let value =
                    if self.graph.varies(node) { Exact::member_of(range) } else { self.exact[node].clone() };
                expansion.pivot.constant(value, range)
            })
        };
        let mut as_divisor = |value: Laurent| {
            expansion.has_vanishing_divisor |= value.order() > 0;
            value
        };
        match op {
            Op::Add(a, b) => of(a).plus(&of(b)),
            Op::Subtract(a, b) => of(a).plus(&of(b).negated()),
            Op::Multiply(a, b) => of(a).times(&of(b)),
            Op::Divide(a, b) => of(a).over(&as_divisor(of(b))),
            Op::Negate(a) => Some(of(a).negated()),
            Op::Square(a) => of(a).powi(2),
            Op::IntegerPower(a, exponent) if exponent < 0 => as_divisor(of(a)).powi(exponent),
            Op::IntegerPower(a, exponent) => of(a).powi(exponent),
            Op::Power(a, b) => of(a).pow(&of(b)),
            Op::Min(a, b) => of(a).least(&of(b)),
            Op::Unary(Function::Tan, a) => of(a)
                .apply(Function::Tan)
                .or_else(|| of(a).apply(Function::Sin)?.over(&as_divisor(of(a).apply(Function::Cos)?))),
            Op::Unary(function, a) => of(a).apply(function),
            Op::Special { index, order, argument } => {
                of(argument).special(self.graph.special_at(index), order)
            }
            Op::Select(switch, a, b) if !self.ranges[switch].contains_zero() => {
                Some(of(if self.ranges[switch].hi() < 0.0 { a } else { b }))
            }
            Op::Variable | Op::Constant(_) | Op::Tensor { .. } | Op::Angle(..) | Op::Select(..) => None,
        }
    }
}
