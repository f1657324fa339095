//! `diff`: a derivative as a function of its own, in forward mode.
//!
//! Unlike the Jacobian's slopes, it has one value at a kink or a jump: that of the piece that is chosen
//! there, and 0 for `abs`. It is defined only where the function is.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use crate::arith::{Domain, Function, Iv, Number};
use crate::limits;
use crate::tape::derive::pulled_back;
use crate::tape::symbol::Symbol;
use crate::tape::{NodeId, Op};

impl Lowering<'_> {
    /// The operands are those of a `Kind::Derivative`. `order` counts it and the derivatives inside it.
    pub(super) fn derivative(&mut self, operands: &[NodeId], order: usize) -> Result<NodeId, String> {
        let (function, by) = (operands[0], operands[1]);
        if order > limits::DERIVATIVES {
            return Err(format!("derivatives may be nested at most {} deep", limits::DERIVATIVES));
        } else if self.graph.op(by) != Op::Variable || self.unit == Some(by) {
            return Err("`diff` needs an unknown as its second argument".to_owned());
        }
        let nodes = self.ancestors(function);
        let (zero, one) = (self.literal(0.0), self.literal(1.0));
        let (mut slopes, mut may_be_flat) = (FxHashMap::from_iter([(by, one)]), FxHashSet::default());
        for &node in &nodes {
            let op = self.graph.op(node);
            if matches!(op, Op::Tensor { .. }) {
                return Err("`diff` does not take a coefficient tensor".to_owned());
            }
            let graph = RefCell::new(&mut self.graph);
            let Some(mut slope) = slope_of(Symbol { graph: &graph, node }, &slopes).map(|slope| slope.node)
            else {
                continue;
            };
            if self.unit.is_some() && matches!(op, Op::Unary(Function::Abs | Function::Re, _)) {
                return Err("`abs`, `re`, `im`, `conj` and `arg` have no complex derivative".to_owned());
            }
            let flat_operand = op.operands().find(|operand| may_be_flat.contains(operand));
            if flat_operand.is_some()
                || matches!(op, Op::Min(..) | Op::Select(..) | Op::Unary(Function::Abs, _))
            {
                may_be_flat.insert(node);
            }
            if let Some(test) = flat_operand.and_then(|flat| self.rests_at_rim(op, flat, slopes[&flat])) {
                slope = self.choice(test, slope, zero)?;
            }
            slopes.insert(node, slope);
        }
        let derivative = self.with_domain_of(&nodes, slopes.get(&function).copied().unwrap_or(zero));
        let derivative = operands.get(2).map_or(derivative, |&value| self.substituted(derivative, by, value));
        self.check_size().map(|()| derivative)
    }

    /// A node that is negative unless the `argument` of `op` rests where that is infinitely steep, as a
    /// piece does in sqrt(max(x, 0)). The chain rule would then be undefined, although the slope is 0.
    fn rests_at_rim(&mut self, op: Op, argument: NodeId, slope: NodeId) -> Option<NodeId> {
        let domain = match op {
            Op::Power(base, _) if base == argument => Iv::NON_NEGATIVE,
            Op::Unary(Function::Cbrt, _) => Iv::NON_NEGATIVE,
            Op::Unary(function, _) if matches!(function.domain(), Domain::Closed(..)) => {
                function.domain().closure()
            }
            _ => return None,
        };
        let graph = RefCell::new(&mut self.graph);
        let argument = Symbol { graph: &graph, node: argument };
        let ends = [domain.lo(), domain.hi()].into_iter().filter(|end| end.is_finite());
        let distance = ends.map(|end| argument.minus(&argument.like(end))).reduce(|a, b| a.times(&b))?;
        Some(distance.squared().plus(&argument.at(slope).squared()).negated().node)
    }

    fn substituted(&mut self, root: NodeId, placeholder: NodeId, value: NodeId) -> NodeId {
        self.rewritten(root, FxHashMap::from_iter([(placeholder, value)]), |_, _, _| None)
    }

    /// `value` plus zero times each of `nodes` that can be undefined and that it does not use.
    fn with_domain_of(&mut self, nodes: &[NodeId], mut value: NodeId) -> NodeId {
        let mut used: FxHashSet<NodeId> = self.ancestors(value).into_iter().collect();
        for &node in nodes.iter().rev() {
            let is_total = matches!(self.graph.op(node), Op::Unary(f, _) if f.jumps() || f == Function::Abs);
            // Some functions have poles only off the real line.
            let may_have_poles = self.unit.is_some() && matches!(self.graph.op(node), Op::Unary(..));
            if !used.contains(&node) && !is_total && (may_have_poles || self.is_critical(node)) {
                let zero = self.literal(0.0);
                let nothing = self.graph.node(Op::Multiply(zero, node));
                value = self.graph.node(Op::Add(value, nothing));
                used.insert(node);
            }
            if used.contains(&node) {
                used.extend(self.graph.op(node).operands());
            }
        }
        value
    }
}

/// From the `slopes` of its operands. `None` stands for zero.
fn slope_of<'a>(value: Symbol<'a>, slopes: &FxHashMap<NodeId, NodeId>) -> Option<Symbol<'a>> {
    let op = value.graph.borrow().op(value.node);
    op.operands().find(|operand| slopes.contains_key(operand))?;
    let of = |node: NodeId| slopes.get(&node).map_or_else(|| value.like(0.0), |&slope| value.at(slope));
    match op {
        Op::Unary(function, _) if function.jumps() => None,
        Op::Unary(Function::Abs, a) => Some(of(a).times(&value.at(a).apply(Function::Signum))),
        Op::Min(a, b) => Some(value.at(a).minus(&value.at(b)).apply(Function::Side).select(&of(a), &of(b))),
        Op::Select(switch, a, b) => Some(value.at(switch).select(&of(a), &of(b))),
        _ => {
            let term = |(position, operand)| {
                Some(pulled_back(op, position, value, value.at(*slopes.get(&operand)?)))
            };
            op.operands().enumerate().filter_map(term).reduce(|sum, term| sum.plus(&term))
        }
    }
}
