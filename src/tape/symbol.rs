//! Arithmetic that writes formulas onto the graph.

use std::cell::RefCell;
use std::sync::Arc;

use super::{Graph, NodeId, Op};
use crate::arith::{Constant, Function, Number, Special};

/// A node, as a number whose arithmetic adds nodes.
///
/// It drops factors of one, which changes neither a value nor where it is defined.
#[derive(Clone, Copy)]
pub(super) struct Symbol<'a> {
    pub(super) graph: &'a RefCell<&'a mut Graph>,
    pub(super) node: NodeId,
}

impl Symbol<'_> {
    pub(super) fn at(&self, node: NodeId) -> Self {
        Self { graph: self.graph, node }
    }

    pub(super) fn build(&self, op: Op) -> Self {
        let node = self.graph.borrow_mut().node(op);
        self.at(node)
    }

    fn literal(&self) -> Option<f64> {
        self.graph.borrow().literal(self.node)
    }
}

impl Number for Symbol<'_> {
    fn like(&self, value: f64) -> Self {
        let node = self.graph.borrow_mut().constant(&Constant::Double(value));
        self.at(node)
    }
    fn plus(&self, other: &Self) -> Self {
        self.build(Op::Add(self.node, other.node))
    }
    fn minus(&self, other: &Self) -> Self {
        self.build(Op::Subtract(self.node, other.node))
    }
    fn times(&self, other: &Self) -> Self {
        match (self.literal(), other.literal()) {
            (Some(1.0), _) => *other,
            (_, Some(1.0)) => *self,
            _ => self.build(Op::Multiply(self.node, other.node)),
        }
    }
    fn over(&self, other: &Self) -> Self {
        self.build(Op::Divide(self.node, other.node))
    }
    fn negated(&self) -> Self {
        self.build(Op::Negate(self.node))
    }
    fn apply(&self, function: Function) -> Self {
        self.build(Op::Unary(function, self.node))
    }
    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        let node = self.graph.borrow_mut().special(function, order, self.node);
        self.at(node)
    }
    fn angle(&self, x: &Self) -> Self {
        self.build(Op::Angle(self.node, x.node))
    }
    fn powi(&self, exponent: i32) -> Self {
        self.build(Op::IntegerPower(self.node, exponent))
    }
    fn pow(&self, exponent: &Self) -> Self {
        self.build(Op::Power(self.node, exponent.node))
    }
    fn select(&self, if_negative: &Self, if_positive: &Self) -> Self {
        if if_negative.node == if_positive.node {
            return *if_negative;
        }
        self.build(Op::Select(self.node, if_negative.node, if_positive.node))
    }
}
