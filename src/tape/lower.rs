//! From expressions to the graph.

use rustc_hash::FxHashMap;

use super::{Graph, NodeId, Op, Slots};
use crate::arith::{Enclosure, Hazards, Iv, Precise};
use crate::expr::{Expr, Kind, Node, Operator};
use crate::limits;

/// Enough to see that a constant exponent is, or is not, an integer.
const EXPONENT_BITS: u32 = 256;

/// Adds expressions to one graph. An error is the cause, without the place.
pub(crate) struct Lowering<'a> {
    pub(crate) graph: Graph,
    names: FxHashMap<&'a str, NodeId>,
    shared: FxHashMap<*const Node, NodeId>,
    /// The values of the constant nodes, as far as exponents have needed them.
    constant_values: Option<Slots<Precise>>,
    /// Their hazards with their ancestors', kept so that many exponents take linear time.
    constant_hazards: Vec<Hazards>,
}

impl<'a> Lowering<'a> {
    pub(crate) fn new(names: &'a [String]) -> Self {
        Self {
            graph: Graph::new(names.len()),
            names: names.iter().map(String::as_str).zip(0..).collect(),
            shared: FxHashMap::default(),
            constant_values: None,
            constant_hazards: Vec::new(),
        }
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
                let first = results.len() - node.operands.iter().flatten().count();
                let lowered = self.lower(&node.kind, &results[first..])?;
                results.truncate(first);
                results.push(lowered);
                if expr.is_shared() {
                    self.shared.insert(node, lowered);
                }
            } else {
                pending.push((expr, true));
                pending.extend(node.operands.iter().rev().flatten().map(|operand| (operand, false)));
            }
        }
        Ok(results[0])
    }

    fn lower(&mut self, kind: &Kind, operands: &[NodeId]) -> Result<NodeId, String> {
        if self.graph.len() > limits::OPERATIONS {
            return Err(format!("the system has more than {} operations", limits::OPERATIONS));
        }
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
            Kind::Unary(function) => Op::Unary(function, operands[0]),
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
            Operator::Max => {
                let [a, b] = [a, b].map(|operand| self.graph.node(Op::Negate(operand)));
                Op::Negate(self.graph.node(Op::Min(a, b)))
            }
            Operator::Power => self.integer_exponent(b)?.map_or(Op::Power(a, b), |k| Op::IntegerPower(a, k)),
        })
    }

    /// An integer constant exponent allows a negative base, so a wrong guess would lose roots.
    fn integer_exponent(&mut self, exponent: NodeId) -> Result<Option<i32>, String> {
        if self.graph.varies(exponent) {
            return Ok(None);
        }
        let too_large = || format!("a constant exponent may be at most {} in size", limits::EXPONENT);
        let limit = f64::from(limits::EXPONENT);
        if let Some(x) = self.graph.literal(exponent) {
            return if x.abs() > limit {
                Err(too_large())
            } else {
                Ok((x.fract() == 0.0).then_some(x as i32))
            };
        }
        if let Op::Constant(index) = self.graph.op(exponent) {
            // An integer within the limit would be a literal double.
            return if self.graph.constant_at(index).interval().mag() > limit {
                Err(too_large())
            } else {
                Ok(None)
            };
        }
        let (value, hazards) = self.constant_value(exponent);
        let nearest = value.to_iv().mid().round();
        if hazards.has(Hazards::UNDEFINED) {
            Err("a constant exponent is not certainly defined".to_owned())
        } else if !value.to_iv().is_subset_of(Iv::within(limit)) {
            Err(too_large())
        } else if value.at_least(nearest) && value.at_most(nearest) {
            Ok(Some(nearest as i32))
        } else if (value.above(nearest) && value.below(nearest + 1.0))
            || (value.below(nearest) && value.above(nearest - 1.0))
        {
            Ok(None)
        } else {
            Err(format!(
                "cannot tell whether a constant exponent is the integer {nearest}; write it as a number"
            ))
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
