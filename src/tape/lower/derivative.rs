//! `diff`: a derivative as a function of its own, in forward mode.
//!
//! Unlike the Jacobian's slopes, it has one value at a kink or a jump: that of the piece that is chosen
//! there, and 0 for `abs`. It is defined only where the function is.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use crate::arith::{Constant, Function, Number};
use crate::limits;
use crate::tape::derive::pulled_back;
use crate::tape::symbol::Symbol;
use crate::tape::{NodeId, Op};

impl Lowering<'_> {
    /// `order` counts this derivative and those inside it.
    pub(super) fn derivative(
        &mut self,
        function: NodeId,
        by: NodeId,
        order: usize,
    ) -> Result<NodeId, String> {
        if order > limits::DERIVATIVES {
            return Err(format!("derivatives may be nested at most {} deep", limits::DERIVATIVES));
        } else if self.graph.op(by) != Op::Variable && self.marks.binary_search(&by).is_err() {
            return Err("`diff` needs an unknown as its second argument".to_owned());
        }
        let nodes = self.ancestors(function);
        if nodes.iter().any(|&node| matches!(self.graph.op(node), Op::Tensor { .. })) {
            return Err("`diff` does not take a coefficient tensor".to_owned());
        }
        let slope = {
            let graph = RefCell::new(&mut self.graph);
            let root = Symbol { graph: &graph, node: function };
            let mut slopes = FxHashMap::from_iter([(by, root.like(1.0))]);
            for &node in nodes.iter().filter(|&&node| node > by) {
                slopes.extend(slope_of(root.at(node), &slopes).map(|slope| (node, slope)));
            }
            slopes.get(&function).map_or_else(|| root.like(0.0).node, |slope| slope.node)
        };
        let derivative = self.with_domain_of(&nodes, slope);
        self.check_size().map(|()| derivative)
    }

    /// `value` plus zero times each of `nodes` that can be undefined and that it does not use.
    fn with_domain_of(&mut self, nodes: &[NodeId], mut value: NodeId) -> NodeId {
        let mut used: FxHashSet<NodeId> = self.ancestors(value).into_iter().collect();
        for &node in nodes.iter().rev() {
            let is_total = matches!(self.graph.op(node), Op::Unary(f, _) if f.jumps() || f == Function::Abs);
            if !used.contains(&node) && !is_total && self.is_critical(node) {
                let zero = self.graph.constant(&Constant::Double(0.0));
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
fn slope_of<'a>(value: Symbol<'a>, slopes: &FxHashMap<NodeId, Symbol<'a>>) -> Option<Symbol<'a>> {
    let op = value.graph.borrow().op(value.node);
    op.operands().find(|operand| slopes.contains_key(operand))?;
    let of = |node: NodeId| slopes.get(&node).copied().unwrap_or_else(|| value.like(0.0));
    match op {
        Op::Unary(function, _) if function.jumps() => None,
        Op::Unary(Function::Abs, a) => Some(of(a).times(&value.at(a).apply(Function::Signum))),
        Op::Min(a, b) => Some(value.at(a).minus(&value.at(b)).apply(Function::Side).select(&of(a), &of(b))),
        Op::Select(switch, a, b) => Some(value.at(switch).select(&of(a), &of(b))),
        _ => {
            let term = |(position, operand)| Some(pulled_back(op, position, value, *slopes.get(&operand)?));
            op.operands().enumerate().filter_map(term).reduce(|sum, term| sum.plus(&term))
        }
    }
}
