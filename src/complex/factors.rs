//! The factors of an equation's numerator, which have its zeros and none of its poles.
//!
//! Each node is written as a product of powers of others, which equals it wherever it is defined. A base
//! with a negative exponent is not zero there, since it was a factor of a divisor.

use std::collections::BTreeMap;

use rug::Integer;

use super::written_out;
use crate::arith::{Cartesian, Constant, Function, Iv};
use crate::polynomial::square_free;
use crate::tape::{ComplexGraph, NodeId, Op, System, complex_slots};
use crate::univariate::{Allowance, degree, expand};
use crate::watch::{Pacer, Watch};

/// Repeated factors are looked for up to this degree, past which that takes longer than the roots.
const MOST_DEGREE: u32 = 1000;
/// A node with more bases than this stays whole, so that the work is linear.
const MOST_BASES: usize = 256;

type Powers = BTreeMap<NodeId, i32>;

/// Nodes with their exponents.
pub(super) type Factors = Vec<(NodeId, u32)>;

pub(super) struct Factoriser<'a> {
    pub(super) form: ComplexGraph,
    /// For each node so far that depends on an unknown.
    powers: Vec<Option<Powers>>,
    /// Whether its arithmetic divides by an unknown, even if that has cancelled.
    divides: Vec<bool>,
    watch: &'a Watch,
}

/// `a` times a power of `b`, unless an exponent grows too large.
fn times(mut a: Powers, b: &Powers, exponent: i32) -> Option<Powers> {
    for (&base, own) in b {
        let total = own.checked_mul(exponent)?.checked_add(a.remove(&base).unwrap_or(0))?;
        a.extend((total != 0).then_some((base, total)));
    }
    (a.len() <= MOST_BASES).then_some(a)
}

impl<'a> Factoriser<'a> {
    /// `None` if the run is interrupted.
    pub(super) fn new(form: ComplexGraph, watch: &'a Watch) -> Option<Self> {
        let (dependence, pacer) = (form.graph.dependence(), Pacer::new(watch));
        let mut this = Self { form, powers: Vec::new(), divides: Vec::new(), watch };
        for (node, depends) in (0..).zip(dependence) {
            let op = this.form.graph.op(node);
            let powers = depends.then(|| this.product_for(op)).flatten();
            let has_pole = |powers: &Powers| powers.iter().any(|(&base, &k)| k < 0 && this.depends(base));
            let inherits = op.operands().any(|operand| this.divides[operand as usize]);
            let cancels = matches!(op, Op::Divide(_, divisor) if this.depends(divisor));
            this.divides.push(powers.as_ref().is_some_and(|powers| inherits || cancels || has_pole(powers)));
            let powers = depends.then(|| powers.unwrap_or_else(|| [(node, 1)].into()));
            pacer.allows_steps(powers.as_ref().map_or(1, Powers::len)).then_some(())?;
            this.powers.push(powers);
        }
        Some(this)
    }

    /// Every node that is added here depends on an unknown, or is taken to.
    fn depends(&self, node: NodeId) -> bool {
        self.powers.get(node as usize).is_none_or(Option::is_some)
    }

    fn of(&self, node: NodeId) -> Powers {
        self.powers.get(node as usize).cloned().flatten().unwrap_or_else(|| [(node, 1)].into())
    }

    fn product_for(&mut self, op: Op) -> Option<Powers> {
        match op {
            Op::Multiply(a, b) => times(self.of(a), &self.of(b), 1),
            Op::Divide(a, b) => times(self.of(a), &self.of(b), -1),
            Op::Square(a) => times(Powers::new(), &self.of(a), 2),
            Op::IntegerPower(a, exponent) => times(Powers::new(), &self.of(a), exponent),
            Op::Negate(a) => {
                let minus_one = self.form.graph.constant(&Constant::Double(-1.0));
                times(self.of(a), &[(minus_one, 1)].into(), 1)
            }
            Op::Unary(Function::Tan, a) => Some(self.quotient([Function::Sin, Function::Cos], a)),
            Op::Unary(Function::Tanh, a) => Some(self.quotient([Function::Sinh, Function::Cosh], a)),
            Op::Add(a, b) => self.over_one_denominator([a, b], Op::Add),
            Op::Subtract(a, b) => self.over_one_denominator([a, b], Op::Subtract),
            _ => None,
        }
    }

    fn quotient(&mut self, functions: [Function; 2], a: NodeId) -> Powers {
        functions
            .map(|function| self.form.graph.node(Op::Unary(function, a)))
            .into_iter()
            .zip([1, -1])
            .collect()
    }

    /// `None` if neither term has a pole.
    fn over_one_denominator(&mut self, terms: [NodeId; 2], sum: fn(NodeId, NodeId) -> Op) -> Option<Powers> {
        terms.iter().any(|&term| self.divides[term as usize]).then_some(())?;
        let terms = terms.map(|term| self.of(term));
        let mut common = Powers::new();
        for (&base, &exponent) in terms.iter().flatten().filter(|&(&base, &k)| k < 0 && self.depends(base)) {
            common.entry(base).and_modify(|least| *least = exponent.min(*least)).or_insert(exponent);
        }
        let [a, b] = terms.map(|term| Some(self.written(&times(term, &common, -1)?)));
        times(common, &[(self.form.graph.node(sum(a?, b?)), 1)].into(), 1)
    }

    /// As a balanced tree, since each product in a chain would widen a rectangle.
    fn written(&mut self, powers: &Powers) -> NodeId {
        let graph = &mut self.form.graph;
        let mut factors: Vec<NodeId> =
            powers.iter().map(|(&base, &k)| graph.node(Op::IntegerPower(base, k))).collect();
        while factors.len() > 1 {
            let join = |pair: &[NodeId]| pair.iter().copied().reduce(|a, b| graph.node(Op::Multiply(a, b)));
            factors = factors.chunks(2).filter_map(join).collect();
        }
        factors.pop().unwrap_or_else(|| graph.constant(&Constant::Double(1.0)))
    }

    /// Wherever the equation is defined, it is zero exactly where a factor is. Where it is analytic
    /// too, it is the product of their powers and of a function that is not zero.
    pub(super) fn factors(&mut self, equation: NodeId) -> Factors {
        let (mut pending, mut factors) = (self.of(equation), Factors::new());
        while let Some((base, exponent)) = pending.pop_last() {
            match self.form.graph.op(base) {
                _ if exponent < 0 => {}
                Op::Unary(Function::Exp, _) => {}
                // None is analytic at a zero, so the exponents there do not matter.
                Op::Unary(Function::Sqrt | Function::Cbrt, a) | Op::Power(a, _) => {
                    for (base, _) in self.of(a).into_iter().filter(|&(_, k)| k > 0) {
                        pending.entry(base).and_modify(|k| *k = (*k).max(1)).or_insert(1);
                    }
                }
                _ if !self.may_vanish(base) => {}
                _ => factors.extend(self.square_free_parts(base, exponent.unsigned_abs())),
            }
        }
        factors
    }

    /// It is zero at each root, and at no pole of one term alone. `None` if there is no denominator.
    pub(super) fn numerator(&mut self, equation: NodeId) -> Option<NodeId> {
        let above = self.of(equation).into_iter().filter(|&(_, k)| k > 0).collect();
        self.divides[equation as usize].then(|| self.written(&above))
    }

    fn may_vanish(&self, node: NodeId) -> bool {
        if self.depends(node) && self.form.graph.varies(node) {
            return true;
        }
        let (own, roots) = self.form.extract(&[node]);
        let mut slots =
            complex_slots(&own.graph, own.unit, Iv::ZERO, |_, constant| constant.interval(), |value| value);
        slots.run(&own.graph, &own.graph.ancestors(roots.clone(), &mut Vec::new()));
        Cartesian::possibly_zero(&slots[roots[0]])
    }

    /// For a polynomial in one unknown with rational coefficients. Anything else is its own part.
    fn square_free_parts(&mut self, node: NodeId, exponent: u32) -> Factors {
        let parts = || {
            (self.form.graph.variables() == 1).then_some(())?;
            let (own, roots) = self.form.extract(&[node]);
            (!own.graph.ancestors(roots.clone(), &mut Vec::new()).contains(&own.unit)).then_some(())?;
            let system = System::new(own.graph, &roots, &[]);
            degree(&system).filter(|degree| (2..=MOST_DEGREE).contains(degree))?;
            let p = expand(&system, Allowance::Any, self.watch).filter(|p| p.len() > 1)?;
            let parts = square_free(&p, self.watch).filter(|parts| parts.iter().any(|part| part.1 > 1))?;
            parts
                .into_iter()
                .map(|(part, k)| Some((part, k.checked_mul(exponent)?)))
                .collect::<Option<Vec<_>>>()
        };
        let Some(parts) = parts() else { return vec![(node, exponent)] };
        parts.into_iter().map(|(part, k)| (self.polynomial(part), k)).collect()
    }

    fn polynomial(&mut self, coefficients: Vec<Integer>) -> NodeId {
        let graph = &mut self.form.graph;
        let terms = (0..).zip(coefficients).filter(|(_, coefficient)| !coefficient.is_zero());
        let terms = terms.map(|(k, own)| (k, graph.constant(&Constant::from_rational(own.into())))).collect();
        written_out::polynomial(graph, &terms)
    }
}
