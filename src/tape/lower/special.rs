//! Special functions: their parameters are checked, and a negative order is turned into a positive one.

use std::cell::RefCell;
use std::sync::Arc;

use super::Lowering;
use crate::arith::Family::{self, BesselI, BesselJ, BesselK, BesselY};
use crate::arith::{Constant, Enclosure, Function, Number, Parameter, Precise, Special};
use crate::limits;
use crate::tape::symbol::Symbol;
use crate::tape::{Graph, NodeId, Op, Slots, Transplant};

impl Lowering<'_> {
    /// The operands are the parameters, and last the argument.
    pub(super) fn special(&mut self, family: Family, operands: &[NodeId]) -> Result<NodeId, String> {
        let (&x, parameters) = operands.split_last().expect("a function has an argument");
        let name = format!("`{family:?}`").to_lowercase();
        if parameters.iter().any(|&parameter| self.graph.varies(parameter)) {
            return Err(format!("only the last argument of {name} may vary; the others must be constants"));
        }
        if self.specials.len() > limits::SPECIAL_FUNCTIONS {
            return Err(format!(
                "a system may use at most {} different orders and degrees",
                limits::SPECIAL_FUNCTIONS
            ));
        }
        match *parameters {
            [] => Ok(self.member(family, &[], x)),
            [order] if matches!(family, BesselJ | BesselY | BesselI | BesselK) => {
                let whole = self.integer(order, &format!("the order of {name}"), limits::ORDER)?;
                Ok(self.bessel(family, order, whole, x))
            }
            _ => self.orthogonal(family, parameters, &name, x),
        }
    }

    fn orthogonal(
        &mut self,
        family: Family,
        parameters: &[NodeId],
        name: &str,
        x: NodeId,
    ) -> Result<NodeId, String> {
        let degree = self.integer(parameters[0], &format!("the degree of {name}"), limits::DEGREE)?;
        let degree = degree
            .filter(|&n| n >= 0)
            .ok_or_else(|| format!("the degree of {name} must be a whole number"))?;
        let mut checked = vec![self.literal(degree.into())];
        for &parameter in &parameters[1..] {
            let whole = self.integer(parameter, &format!("a parameter of {name}"), limits::ORDER)?;
            if !self.constant_value(parameter).0.above(-1.0) {
                return Err(format!("the parameters of {name} after its degree must be above -1"));
            }
            checked.push(whole.map_or(parameter, |k| self.literal(k.into())));
        }
        Ok(if degree == 0 {
            self.graph.node(Op::IntegerPower(x, 0))
        } else {
            self.member(family, &checked, x)
        })
    }

    /// By DLMF 10.4.1, 10.4.7, 10.4.8, 10.27.1, 10.27.2 and 10.27.3.
    fn bessel(&mut self, family: Family, order: NodeId, whole: Option<i32>, x: NodeId) -> NodeId {
        if let Some(n) = whole {
            let size = self.literal(n.abs().into());
            let value = self.member(family, &[size], x);
            let flips = n < 0 && n % 2 != 0 && matches!(family, BesselJ | BesselY);
            return if flips { self.graph.node(Op::Negate(value)) } else { value };
        } else if self.constant_value(order).0.above(0.0) {
            return self.member(family, &[order], x);
        }
        let size = self.graph.node(Op::Negate(order));
        let partner = match family {
            BesselJ => BesselY,
            BesselY => BesselJ,
            BesselI => BesselK,
            _ => return self.member(family, &[size], x),
        };
        let (pi, is_half) = (
            self.graph.constant(&Constant::Pi),
            self.graph.literal(order).is_some_and(|nu| nu.fract() == -0.5),
        );
        let pair = [family, partner].map(|family| self.member(family, &[size], x));
        let graph = RefCell::new(&mut self.graph);
        let [own, other, size, pi] = [pair[0], pair[1], size, pi].map(|node| Symbol { graph: &graph, node });
        let [cos, sin] = [Function::Cos, Function::Sin].map(|function| size.times(&pi).apply(function));
        // An enclosure of a cosine that is zero would be blown up by Y's pole.
        let cos = if is_half { pi.like(0.0) } else { cos };
        match family {
            BesselJ => cos.times(&own).minus(&sin.times(&other)).node,
            BesselY => cos.times(&own).plus(&sin.times(&other)).node,
            _ => own.plus(&sin.plus(&sin).over(&pi).times(&other)).node,
        }
    }

    /// A parameter that is an integer must be a literal.
    fn member(&mut self, family: Family, parameters: &[NodeId], x: NodeId) -> NodeId {
        let graph = &self.graph;
        let new = || {
            Arc::new(Special::new(family, parameters.iter().map(|&node| parameter(graph, node)).collect()))
        };
        let function = self.specials.entry((family, parameters.to_vec())).or_insert_with(new);
        self.graph.special(function, 0, x)
    }
}

/// The constant, on a graph of its own.
fn parameter(graph: &Graph, node: NodeId) -> Parameter {
    if let Some(x) = graph.literal(node) {
        return Parameter::Double(x);
    }
    let mut own = Graph::new(0);
    let root = Transplant::new(graph).of(node, &mut own);
    Parameter::Other(Arc::new(move |bits| {
        Slots::new(&own, Precise::zero(bits), Precise::constant)[root].clone()
    }))
}
