//! What analyticity adds to the search in real and imaginary parts.

use crate::arith::Function;
use crate::tape::{ComplexGraph, Condition, NodeId, Op};

/// As many equations as complex unknowns, all analytic but for poles and cuts.
#[derive(Debug)]
pub(crate) struct Analytic {
    form: ComplexGraph,
    equations: Vec<NodeId>,
    conditions: Vec<Condition>,
}

impl Analytic {
    /// `None` if the problem is not of that kind.
    pub(crate) fn new(
        form: ComplexGraph,
        equations: Vec<NodeId>,
        conditions: Vec<Condition>,
    ) -> Option<Self> {
        let graph = &form.graph;
        let breaks_analyticity =
            |&node: &NodeId| matches!(graph.op(node), Op::Unary(Function::Abs | Function::Re, _));
        let is_analytic = form.variables.iter().all(|parts| parts.as_real().is_none())
            && equations.len() == form.variables.len()
            && !graph.ancestors(equations.iter().copied(), &mut Vec::new()).iter().any(breaks_analyticity);
        is_analytic.then_some(Self { form, equations, conditions })
    }
}
