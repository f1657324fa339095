//! From a graph in complex numbers to one in their real and imaginary parts.

use std::cell::RefCell;

use super::symbol::Symbol;
use super::{Graph, NodeId, Op, Slots, Transplant};
use crate::arith::{Cartesian, Constant, Function, Iv, Number};
use crate::limits;

/// The real nodes that a complex one has become.
pub(crate) type Parts = Cartesian<NodeId>;

/// A graph whose nodes have complex values. Its variables are the declared unknowns and parameters.
#[derive(Clone, Debug)]
pub(crate) struct ComplexGraph {
    pub(crate) graph: Graph,
    /// A placeholder that stands for i.
    pub(crate) unit: NodeId,
    /// The coordinates of each variable.
    pub(crate) variables: Vec<Parts>,
}

/// Writes the nodes that are asked for onto a real graph. An error is the cause, without the place.
pub(crate) struct Splitter<'a> {
    from: &'a ComplexGraph,
    pub(crate) graph: Graph,
    /// Each with whether it is computed from anything that is not real.
    images: Vec<Option<(Parts, bool)>>,
    /// The real nodes' ranges on the search box, as far as `ranged`.
    ranges: Slots<Iv>,
    ranged: NodeId,
    seen: Vec<bool>,
}

/// Slots for a graph of complex values, over the real numbers of `zero`. `convert` makes one of a value.
pub(crate) fn complex_slots<N: Number, M: Number>(
    graph: &Graph,
    unit: NodeId,
    zero: N,
    constant: impl Fn(&N, &Constant) -> N,
    convert: impl Fn(Cartesian<N>) -> M,
) -> Slots<M> {
    let of = |_: &M, own: &Constant| convert(Cartesian::real(constant(&zero, own)));
    let mut slots = Slots::new(graph, convert(Cartesian::real(zero.clone())), of);
    slots[unit] = convert(Cartesian::imaginary(zero.like(1.0)));
    slots
}

impl ComplexGraph {
    /// Some nodes on a graph of their own.
    pub(crate) fn extract(&self, roots: &[NodeId]) -> (Self, Vec<NodeId>) {
        let mut graph = Graph::new(self.graph.variables());
        let unit = graph.placeholder();
        let mut copy = Transplant::new(&self.graph).taking(self.unit, unit);
        let roots = roots.iter().map(|&root| copy.of(root, &mut graph)).collect();
        (Self { graph, unit, variables: self.variables.clone() }, roots)
    }
}

impl<'a> Splitter<'a> {
    /// `graph` has the coordinates as its variables, and `domain` is their box.
    pub(crate) fn new(from: &'a ComplexGraph, mut graph: Graph, domain: &[Iv]) -> Self {
        let mut images: Vec<_> =
            from.variables.iter().map(|&own| Some((own, own.as_real().is_none()))).collect();
        images.resize(from.graph.len(), None);
        images[from.unit as usize] = Some((Parts::imaginary(graph.constant(&Constant::Double(1.0))), true));
        let mut ranges = Slots::new(&graph, Iv::ZERO, |_, constant| constant.interval());
        ranges.set(domain.iter().copied());
        Self { from, graph, images, ranges, ranged: 0, seen: Vec::new() }
    }

    pub(crate) fn of(&mut self, root: NodeId) -> Result<Parts, String> {
        for node in self.from.graph.ancestors([root], &mut self.seen) {
            if self.images[node as usize].is_none() {
                let op = self.from.graph.op(node);
                let is_inherited =
                    matches!(op, Op::Tensor { .. }) || op.operands().any(|operand| self.image(operand).1);
                let parts = self.split(op, is_inherited)?;
                self.images[node as usize] = Some((parts, is_inherited || parts.as_real().is_none()));
            }
        }
        Ok(self.image(root).0)
    }

    /// The real and the imaginary part of each node, unless they are too many operations.
    pub(crate) fn pairs(&mut self, roots: &[NodeId]) -> Option<Vec<NodeId>> {
        let parts: Vec<Parts> = roots.iter().map(|&root| self.of(root).ok()).collect::<Option<_>>()?;
        let graph = RefCell::new(&mut self.graph);
        let pair =
            |parts: &Parts| parts.map(|&node| Symbol { graph: &graph, node }).pair().map(|part| part.node);
        Some(parts.iter().flat_map(pair).collect())
    }

    /// Like [`Self::pairs`], but without the parts that are zero by their form.
    pub(crate) fn parts(&mut self, roots: &[NodeId]) -> Option<Vec<NodeId>> {
        let parts: Vec<Parts> = roots.iter().map(|&root| self.of(root).ok()).collect::<Option<_>>()?;
        Some(parts.iter().flat_map(Parts::parts).copied().collect())
    }

    fn image(&self, node: NodeId) -> (Parts, bool) {
        self.images[node as usize].expect("operands are split before their users")
    }

    /// The range of a node that is real.
    fn range(&mut self, node: NodeId) -> Option<Iv> {
        let node = *self.image(node).0.as_real()?;
        self.ranges.extend_to(&self.graph, |_, constant| constant.interval());
        self.ranges.run(&self.graph, &(self.ranged..=node).collect::<Vec<_>>());
        self.ranged = self.ranged.max(node + 1);
        Some(self.ranges[node])
    }

    /// Whether the real operation has the principal value all over the search box.
    fn stays_real(&mut self, op: Op) -> bool {
        let (operand, domain) = match op {
            _ if op.operands().any(|operand| self.image(operand).0.as_real().is_none()) => return false,
            Op::Power(base, _) | Op::Unary(Function::Cbrt, base) => (base, Iv::NON_NEGATIVE),
            Op::Unary(function, a) if function.has_complex_form() => (a, function.domain().closure()),
            _ => return !matches!(op, Op::Tensor { .. }),
        };
        self.range(operand).is_some_and(|range| range.is_subset_of(domain))
    }

    fn split(&mut self, op: Op, uses_complex: bool) -> Result<Parts, String> {
        self.check_size(op)?;
        let from = &self.from.graph;
        match op {
            Op::Constant(index) => return Ok(Parts::real(self.graph.constant(from.constant_at(index)))),
            // A piece is guarded only against the hazards of real functions.
            Op::Select(_, a, b) if self.image(a).1 || self.image(b).1 => {
                return Err("the pieces of `if` cannot use complex values yet".to_owned());
            }
            _ => {}
        }
        let stays_real = self.stays_real(op);
        if takes_only_reals(op) && uses_complex && !stays_real {
            return Err(format!("{} has no complex form yet: its argument must be real", from.name_of(op)));
        }
        let is_exponential =
            matches!(op, Op::Power(a, _) if self.range(a).is_some_and(|base| base.lo() > 0.0));
        let (images, graph) = (&self.images, RefCell::new(&mut self.graph));
        let at = |node: NodeId| {
            let (parts, _) = images[node as usize].expect("operands are split before their users");
            parts.map(|&node| Symbol { graph: &graph, node })
        };
        let real = |node: NodeId| *at(node).first();
        let value = match op {
            Op::Special { index, order, argument } => at(argument).special(from.special_at(index), order),
            Op::Unary(Function::Re, a) if stays_real => at(a),
            _ if stays_real => {
                let op = op.with_operands(|node| real(node).node);
                return Ok(Parts::real(graph.borrow_mut().node(op)));
            }
            Op::Tensor { index, along } => {
                let point: Vec<_> = (0..from.variables()).map(|axis| at(axis as NodeId)).collect();
                from.tensor_at(index).evaluate(&point, along.map(usize::from))
            }
            Op::Power(base, exponent) if is_exponential => at(exponent).as_exponent_of(&real(base)),
            Op::Power(base, exponent) => at(base).pow(&at(exponent)),
            Op::Add(a, b) => at(a).plus(&at(b)),
            Op::Subtract(a, b) => at(a).minus(&at(b)),
            Op::Multiply(a, b) => at(a).times(&at(b)),
            Op::Divide(a, b) => at(a).over(&at(b)),
            Op::Negate(a) => at(a).negated(),
            Op::Square(a) => at(a).squared(),
            Op::IntegerPower(a, exponent) => at(a).powi(exponent),
            Op::Unary(function, a) => at(a).apply(function),
            Op::Variable | Op::Constant(_) | Op::Min(..) | Op::Angle(..) | Op::Select(..) => {
                return Err("this operation has no complex form yet".to_owned());
            }
        };
        Ok(value.map(|symbol| symbol.node))
    }

    fn check_size(&self, op: Op) -> Result<(), String> {
        /// A product and a sum for each coefficient, and as much for the powers.
        const OPERATIONS_PER_COEFFICIENT: usize = 12;
        let coefficients = match op {
            Op::Tensor { index, .. } => self.from.graph.tensor_at(index).coefficients().len(),
            _ => 0,
        };
        if self.graph.len() + OPERATIONS_PER_COEFFICIENT * coefficients > limits::OPERATIONS {
            return Err(format!("the system has more than {} real operations", limits::OPERATIONS));
        }
        Ok(())
    }
}

fn takes_only_reals(op: Op) -> bool {
    match op {
        Op::Unary(function, _) => !function.has_complex_form(),
        _ => matches!(op, Op::Min(..) | Op::Angle(..) | Op::Special { .. }),
    }
}
