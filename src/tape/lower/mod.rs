//! From expressions to the graph.

mod derivative;
mod pieces;
mod special;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Graph, NodeId, Op, Slots};
use crate::arith::{Constant, Enclosure, Family, Function, Hazards, Iv, Precise, Special};
use crate::expr::{Expr, Kind, Node, Operator};
use crate::limits;

/// Enough to see that a constant exponent is, or is not, an integer.
const EXPONENT_BITS: u32 = 256;

const NOT_COMPLEX: &str = "only an equation with a complex unknown can have an imaginary part: declare one, \
    as in `z in [-1, 1] + i*[-1, 1]`";

/// Adds expressions to one graph. An error is the cause, without the place.
pub(crate) struct Lowering<'a> {
    pub(crate) graph: Graph,
    names: FxHashMap<&'a str, NodeId>,
    /// The node for i, in a problem with a complex unknown.
    unit: Option<NodeId>,
    shared: FxHashMap<*const Node, NodeId>,
    /// The values of the constant nodes, as far as exponents have needed them.
    constant_values: Option<Slots<Precise>>,
    /// Their hazards with their ancestors', kept so that many exponents take linear time.
    constant_hazards: Vec<Hazards>,
    /// The special functions, by the nodes of their parameters.
    specials: FxHashMap<(Family, Vec<NodeId>), Arc<Special>>,
    /// For each node so far, whether it or an ancestor needs a guard inside a piece.
    needs_guard: Vec<bool>,
    /// The nodes visited for pieces and derivatives.
    visits: usize,
    seen: Vec<bool>,
}

impl<'a> Lowering<'a> {
    pub(crate) fn new(names: &'a [String]) -> Self {
        Self {
            graph: Graph::new(names.len()),
            names: names.iter().map(String::as_str).zip(0..).collect(),
            unit: None,
            shared: FxHashMap::default(),
            constant_values: None,
            constant_hazards: Vec::new(),
            specials: FxHashMap::default(),
            needs_guard: Vec::new(),
            visits: 0,
            seen: Vec::new(),
        }
    }

    /// Makes the graph's values complex, and returns the node for i.
    pub(crate) fn imaginary_unit(&mut self) -> NodeId {
        *self.unit.get_or_insert_with(|| self.graph.placeholder())
    }

    /// Uses a stack of its own, so depth is no concern.
    pub(crate) fn add(&mut self, expr: &'a Expr) -> Result<NodeId, String> {
        let mut pending = vec![(expr, false)];
        let mut results: Vec<NodeId> = Vec::new();
        while let Some((expr, operands_done)) = pending.pop() {
            let node = expr.node();
            if let Some(&known) = self.shared.get(&std::ptr::from_ref(node)) {
                results.push(known);
            } else if operands_done {
                let first = results.len() - node.operands.len();
                let lowered = self.lower(&node.kind, &results[first..])?;
                results.truncate(first);
                results.push(lowered);
                if expr.is_shared() {
                    self.shared.insert(node, lowered);
                }
            } else {
                pending.push((expr, true));
                pending.extend(node.operands.iter().rev().map(|operand| (operand, false)));
            }
        }
        Ok(results[0])
    }

    fn check_size(&self) -> Result<(), String> {
        /// A visit takes far less time than an operation does in a search.
        const VISITS_PER_OPERATION: usize = 32;
        if self.graph.len().max(self.visits / VISITS_PER_OPERATION) > limits::OPERATIONS {
            return Err(format!("the system has more than {} operations", limits::OPERATIONS));
        }
        Ok(())
    }

    fn literal(&mut self, value: f64) -> NodeId {
        self.graph.constant(&Constant::Double(value))
    }

    fn ancestors(&mut self, node: NodeId) -> Vec<NodeId> {
        let nodes = self.graph.ancestors([node], &mut self.seen);
        self.visits += nodes.len();
        nodes
    }

    /// A copy of `root` with `images` in place of their nodes. `edit` gets each node with its operation
    /// on the new operands, and may give another. What neither of them affects is shared.
    fn rewritten(
        &mut self,
        root: NodeId,
        mut images: FxHashMap<NodeId, NodeId>,
        edit: impl Fn(&mut Self, NodeId, Op) -> Option<Op>,
    ) -> NodeId {
        for node in self.ancestors(root) {
            let old = self.graph.op(node);
            let inherits = old.operands().any(|operand| images.contains_key(&operand));
            let op = old.with_operands(|operand| *images.get(&operand).unwrap_or(&operand));
            if let Some(op) = edit(self, node, op).or(inherits.then_some(op)) {
                images.insert(node, self.graph.node(op));
            }
        }
        *images.get(&root).unwrap_or(&root)
    }

    fn lower(&mut self, kind: &Kind, operands: &[NodeId]) -> Result<NodeId, String> {
        self.check_size()?;
        let op = match *kind {
            Kind::Variable(ref name) => {
                return self
                    .names
                    .get(&**name)
                    .copied()
                    .ok_or_else(|| format!("`{name}` is not a declared variable"));
            }
            Kind::Constant(ref constant) => return Ok(self.graph.constant(constant)),
            Kind::NotFinite(x) => return Err(format!("{x} is not a real number")),
            Kind::ImaginaryUnit => return self.unit.ok_or_else(|| NOT_COMPLEX.to_owned()),
            Kind::Tensor(ref polynomial) => {
                let (axes, variables) = (polynomial.extents().len(), self.graph.variables());
                if axes != variables {
                    return Err(format!(
                        "the tensor needs one axis for each variable: it has {axes}, for {variables}"
                    ));
                }
                return Ok(self.graph.tensor(polynomial, None));
            }
            Kind::Negate => Op::Negate(operands[0]),
            Kind::Unary(Function::Re) if self.unit.is_none() => return Ok(operands[0]),
            Kind::Unary(function) => Op::Unary(function, operands[0]),
            Kind::Special(family) => return self.special(family, operands),
            Kind::Choice => return self.choice(operands[0], operands[1], operands[2]),
            Kind::Derivative(order) => return self.derivative(operands, order),
            Kind::RealOrComplex => return Ok(operands[usize::from(self.unit.is_some())]),
            Kind::Mark => return Ok(operands[0]),
            Kind::Placeholder => return Ok(self.graph.placeholder()),
            Kind::Binary(operator) => self.binary(operator, operands[0], operands[1])?,
        };
        Ok(self.graph.node(op))
    }

    fn binary(&mut self, operator: Operator, a: NodeId, b: NodeId) -> Result<Op, String> {
        Ok(match operator {
            Operator::Add => Op::Add(a, b),
            Operator::Subtract => Op::Subtract(a, b),
            Operator::Multiply => Op::Multiply(a, b),
            Operator::Divide => Op::Divide(a, b),
            Operator::Min => Op::Min(a, b),
            Operator::Angle => Op::Angle(a, b),
            Operator::Max => {
                let [a, b] = [a, b].map(|operand| self.graph.node(Op::Negate(operand)));
                Op::Negate(self.graph.node(Op::Min(a, b)))
            }
            Operator::Power if self.graph.varies(b) => Op::Power(a, b),
            Operator::Power => self
                .integer(b, "a constant exponent", limits::EXPONENT)?
                .map_or(Op::Power(a, b), |k| Op::IntegerPower(a, k)),
        })
    }

    /// The constant's value, if it is an integer. An integer exponent or order allows a negative
    /// argument, so a wrong guess would lose roots.
    fn integer(&mut self, constant: NodeId, name: &str, limit: u32) -> Result<Option<i32>, String> {
        let too_large = || format!("{name} may be at most {limit} in size");
        let limit = f64::from(limit);
        if let Some(x) = self.graph.literal(constant) {
            return if x.abs() > limit {
                Err(too_large())
            } else {
                Ok((x.fract() == 0.0).then_some(x as i32))
            };
        }
        if let Op::Constant(index) = self.graph.op(constant) {
            // An integer within the limit would be a literal double.
            return if self.graph.constant_at(index).interval().mag() > limit {
                Err(too_large())
            } else {
                Ok(None)
            };
        }
        let (value, hazards) = self.constant_value(constant);
        let nearest = value.to_iv().mid().round();
        if hazards.has(Hazards::UNDEFINED) {
            Err(format!("{name} is not certainly defined"))
        } else if !value.to_iv().is_subset_of(Iv::within(limit)) {
            Err(too_large())
        } else if value.at_least(nearest) && value.at_most(nearest) {
            Ok(Some(nearest as i32))
        } else if (value.above(nearest) && value.below(nearest + 1.0))
            || (value.below(nearest) && value.above(nearest - 1.0))
        {
            Ok(None)
        } else {
            Err(format!("cannot tell whether {name} is the integer {nearest}; write it as a number"))
        }
    }

    /// An enclosure of a node that does not vary, and whether it is defined.
    pub(crate) fn constant_value(&mut self, node: NodeId) -> (Precise, Hazards) {
        let slots = self.constant_values.get_or_insert_with(|| Slots::empty(Precise::zero(EXPONENT_BITS)));
        slots.extend_to(&self.graph, |zero, constant| zero.constant(constant));
        let (graph, known) = (&self.graph, &mut self.constant_hazards);
        for next in known.len() as NodeId..=node {
            let own = if graph.varies(next) { Hazards::NONE } else { slots.hazards(graph, &[next]) };
            known.push(graph.op(next).operands().fold(own, |all, operand| all | known[operand as usize]));
        }
        (slots[node].clone(), known[node as usize])
    }
}
