//! A system laid out for solving: what to run for each equation, and for its derivatives.

use std::sync::OnceLock;

use super::degree::degree;
use super::derive::gradient;
use super::{Graph, Layout, NodeId, Op, Order, Slots};
use crate::arith::{Ball, Enclosure, Exact, Hazards, Iv, Number, Precise};
use crate::polynomial::Polynomial;
use crate::watch::{Pacer, Watch};

/// One node, and what it takes to compute it.
#[derive(Debug)]
pub(crate) struct Row {
    pub(crate) root: NodeId,
    /// The variables it uses, in order.
    pub(crate) variables: Vec<usize>,
    /// The varying operations, in order.
    pub(crate) steps: Vec<NodeId>,
    /// The sum of their costs.
    pub(crate) cost: usize,
    /// The operations, varying or not, that can have hazards.
    pub(crate) hazardous: Vec<NodeId>,
    /// For an equation, the derivative by each of `variables`.
    pub(crate) partials: Vec<NodeId>,
    degrees: OnceLock<Vec<Option<u32>>>,
}

/// A side condition: the node must be negative, or also zero if not `strict`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition {
    pub(crate) root: NodeId,
    pub(crate) strict: bool,
}

#[derive(Debug)]
pub(crate) struct System {
    pub(crate) graph: Graph,
    pub(crate) equations: Vec<Row>,
    pub(crate) conditions: Vec<(Row, Condition)>,
    /// Further nodes that are zero at every root that is sought.
    pub(crate) implied: Vec<Row>,
    /// How many of the last equations are 0 = 0, and only make up the number.
    pub(crate) missing: usize,
    /// The variables that are free on every branch.
    pub(crate) parameters: Vec<usize>,
    layout: OnceLock<Layout>,
    order: OnceLock<Order>,
    /// The steps of all equations, each once.
    value_steps: Vec<NodeId>,
    /// The further steps of all their derivatives.
    slope_steps: Vec<NodeId>,
    hazardous: Vec<NodeId>,
    balls: Slots<Ball>,
    intervals: Slots<Iv>,
}

impl Row {
    fn new(graph: &Graph, root: NodeId, nodes: &[NodeId]) -> Self {
        let (variables, operations) =
            nodes.split_at(nodes.partition_point(|&node| (node as usize) < graph.variables()));
        let select =
            |keep: &dyn Fn(NodeId) -> bool| operations.iter().copied().filter(|&node| keep(node)).collect();
        let steps: Vec<NodeId> = select(&|node| graph.varies(node));
        Self {
            root,
            variables: variables.iter().map(|&node| node as usize).collect(),
            cost: steps.iter().map(|&node| graph.op(node).cost()).sum(),
            steps,
            hazardous: select(&|node| graph.op(node).is_hazardous()),
            partials: Vec::new(),
            degrees: OnceLock::new(),
        }
    }

    pub(crate) fn of(graph: &Graph, root: NodeId, seen: &mut Vec<bool>) -> Self {
        Self::new(graph, root, &graph.ancestors([root], seen))
    }

    /// The degree in each of `variables`; `None` where the row is no polynomial.
    pub(crate) fn degrees(&self, graph: &Graph) -> &[Option<u32>] {
        self.degrees
            .get_or_init(|| self.variables.iter().map(|&variable| degree(graph, self, variable)).collect())
    }

    /// The coefficient tensor, if the row is nothing else.
    pub(crate) fn tensor<'a>(&self, graph: &'a Graph) -> Option<&'a Polynomial> {
        let Op::Tensor { index, along: None } = graph.op(self.root) else { return None };
        Some(graph.tensor_at(index))
    }

    /// Runs the row on the variables already in `slots`, and returns its hazards.
    pub(crate) fn enclose<E: Enclosure>(&self, graph: &Graph, slots: &mut Slots<E>) -> Hazards {
        slots.run(graph, &self.steps);
        slots.hazards(graph, &self.hazardous)
    }

    /// Like [`Self::enclose`], but `None` if an interruption ends a long row.
    pub(crate) fn try_enclose<E: Enclosure>(
        &self,
        graph: &Graph,
        slots: &mut Slots<E>,
        watch: &Watch,
    ) -> Option<Hazards> {
        slots.try_run(graph, &self.steps, watch)?;
        Some(slots.hazards(graph, &self.hazardous))
    }
}

impl System {
    pub(crate) fn new(graph: Graph, equations: &[NodeId], conditions: &[Condition]) -> Self {
        Self::try_new(graph, equations, conditions, &Pacer::default())
            .unwrap_or_else(|| unreachable!("a pacer without a watch allows everything"))
    }

    /// `None` if the run is interrupted.
    pub(crate) fn try_new(
        mut graph: Graph,
        equations: &[NodeId],
        conditions: &[Condition],
        pacer: &Pacer,
    ) -> Option<Self> {
        let (seen, leave) = (&mut Vec::new(), |steps| pacer.allows_steps(steps).then_some(()));
        let row = |&root| Some(Row::of(&graph, root, seen)).filter(|row| pacer.allows_steps(row.steps.len()));
        let mut rows: Vec<Row> = equations.iter().map(row).collect::<Option<_>>()?;
        let conditions =
            conditions.iter().map(|&condition| (Row::of(&graph, condition.root, seen), condition)).collect();
        let all = Row::new(&graph, 0, &graph.ancestors(equations.iter().copied(), seen));

        let mut weights = vec![None; graph.len()];
        for row in &mut rows {
            row.partials = gradient(&mut graph, row.root, &row.steps, &row.variables, &mut weights, pacer)?;
        }
        let mut slope_steps = graph.ancestors(rows.iter().flat_map(|row| row.partials.iter().copied()), seen);
        leave(graph.len())?;
        let is_step = |node: NodeId| node as usize >= graph.variables() && graph.varies(node);
        slope_steps.retain(|&node| is_step(node) && all.steps.binary_search(&node).is_err());

        leave(graph.len())?;
        let balls = Slots::new(&graph, Ball::exact(0.0), |_, constant| constant.ball());
        let mut intervals = Slots::new(&graph, Iv::ZERO, |_, constant| constant.interval());
        for node in (0..graph.len() as NodeId).filter(|&node| !graph.varies(node)) {
            intervals[node] = intervals[node].clipped(balls[node].to_iv());
        }
        Some(Self {
            graph,
            equations: rows,
            conditions,
            implied: Vec::new(),
            missing: 0,
            parameters: Vec::new(),
            layout: OnceLock::new(),
            order: OnceLock::new(),
            value_steps: all.steps,
            slope_steps,
            hazardous: all.hazardous,
            balls,
            intervals,
        })
    }

    pub(crate) fn implying(mut self, implied: &[NodeId]) -> Self {
        let seen = &mut Vec::new();
        self.implied = implied.iter().map(|&root| Row::of(&self.graph, root, seen)).collect();
        self
    }

    /// For a system whose last equations are `missing`. Parameters are free if there is room for all.
    pub(crate) fn into_family(self, missing: usize, parameters: &[usize]) -> Self {
        let parameters = if parameters.len() <= missing { parameters.to_vec() } else { Vec::new() };
        Self { missing, parameters, ..self }
    }

    /// The number of variables, and of equations.
    pub(crate) fn size(&self) -> usize {
        self.equations.len()
    }

    /// The nodes of its equations and conditions that have only integer values, or are angles.
    pub(crate) fn jumps(&self) -> Vec<NodeId> {
        let in_conditions = self.conditions.iter().map(|(row, _)| row).chain(&self.implied);
        let jumps = |&node: &NodeId| match self.graph.op(node) {
            Op::Unary(function, _) => function.jumps(),
            op => matches!(op, Op::Angle(..)),
        };
        let nodes = self.hazardous.iter().chain(in_conditions.flat_map(|row| &row.hazardous)).copied();
        nodes.filter(jumps).filter(|&node| self.graph.varies(node)).collect()
    }

    /// About the work of one run of the tape, where a tensor's coefficient counts as an operation.
    pub(crate) fn operations(&self) -> usize {
        self.graph.len()
            + self.graph.tensors().iter().map(|tensor| tensor.coefficients().len()).sum::<usize>()
    }

    pub(crate) fn layout(&self) -> &Layout {
        self.layout.get_or_init(|| Layout::new(&self.equations))
    }

    pub(crate) fn elimination_order(&self) -> &Order {
        self.order.get_or_init(|| Order::new(&self.equations, self.layout()))
    }

    /// Encloses the nodes that do not vary.
    pub(crate) fn constants(&self) -> &Slots<Iv> {
        &self.intervals
    }

    pub(crate) fn interval_slots(&self) -> Slots<Iv> {
        self.intervals.clone()
    }

    pub(crate) fn ball_slots(&self) -> Slots<Ball> {
        self.balls.clone()
    }

    pub(crate) fn float_slots(&self) -> Slots<f64> {
        self.intervals.map(|constant| constant.mid())
    }

    /// In floating point, so only for pictures.
    pub(crate) fn seems_to_break_a_condition(&self, floats: &mut Slots<f64>, point: &[f64]) -> bool {
        floats.set(point.iter().copied());
        self.conditions.iter().any(|(row, _)| {
            floats.run(&self.graph, &row.steps);
            floats[row.root] > 0.0 || floats[row.root].is_nan()
        })
    }

    pub(crate) fn precise_slots(&self, bits: u32) -> Slots<Precise> {
        Slots::new(&self.graph, Precise::zero(bits), |zero, constant| zero.constant(constant))
    }

    pub(crate) fn exact_slots(&self) -> Slots<Exact> {
        Slots::new(&self.graph, Exact::rational(0), |_, constant| Exact::of(constant))
    }

    /// Computes every equation at `point`.
    pub(crate) fn run_values<N: Number>(&self, slots: &mut Slots<N>, point: impl IntoIterator<Item = N>) {
        slots.set(point);
        slots.run(&self.graph, &self.value_steps);
    }

    /// Computes every partial derivative, after [`Self::run_values`].
    pub(crate) fn run_slopes<N: Number>(&self, slots: &mut Slots<N>) {
        slots.run(&self.graph, &self.slope_steps);
    }

    /// The hazards of all equations, after [`Self::run_values`].
    pub(crate) fn hazards<E: Enclosure>(&self, slots: &Slots<E>) -> Hazards {
        slots.hazards(&self.graph, &self.hazardous)
    }

    /// Encloses the derivatives on `region`, and returns the hazards there.
    /// The derivatives mean nothing unless the hazards are Lipschitz.
    pub(crate) fn enclose_slopes<E: Enclosure>(
        &self,
        slots: &mut Slots<E>,
        region: impl IntoIterator<Item = E>,
    ) -> Hazards {
        slots.set(region);
        // A whole tensor has no hazards, and its derivatives do not need its costly value.
        let is_tensor = |row: &Row| row.tensor(&self.graph).is_some();
        if !(self.graph.has_tensors() && self.equations.iter().all(is_tensor)) {
            slots.run(&self.graph, &self.value_steps);
        }
        self.run_slopes(slots);
        self.hazards(slots)
    }

    /// The structural entries of the Jacobian: row, column and node.
    pub(crate) fn jacobian(&self) -> impl Iterator<Item = (usize, usize, NodeId)> {
        let rows = self.equations.iter().enumerate();
        rows.flat_map(|(i, row)| row.variables.iter().zip(&row.partials).map(move |(&j, &node)| (i, j, node)))
    }
}
