//! Equations as sums of monomials, so that a term is known wherever it occurs and with whatever factor.
//!
//! Each rewrite is an identity of real numbers wherever the equations are defined.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::curve::Curve;
use crate::arith::Iv;
use crate::tape::{Graph, NodeId, Op, Slots};

/// A term's index. Operands come before their users.
pub(super) type TermId = usize;

/// A product of sums is multiplied out up to so many monomials.
const MOST_EXPANDED: usize = 32;
/// A higher power stays a function of its base.
const HIGHEST_POWER: u32 = 64;

#[derive(Debug)]
pub(super) enum Term {
    Variable(usize),
    /// A constant, and multiples of other terms.
    Sum(Iv, Vec<(TermId, Iv)>),
    Product(TermId, TermId),
    Square(TermId),
    /// A base, its square, and an exponent above 2.
    Power(TermId, TermId, u32),
    Curve(Curve, TermId),
    /// Only its range is used.
    Opaque,
}

/// Distinct terms with their exponents, in order.
type Monomial = SmallVec<[(TermId, u32); 3]>;
type Polynomial = Vec<(Monomial, Iv)>;

#[derive(Debug, Default)]
pub(super) struct Terms {
    /// Each with the node that has the same value, if there is one.
    pub(super) list: Vec<(Term, Option<NodeId>)>,
    /// The terms that are zero at a root.
    pub(super) equations: Vec<TermId>,
}

struct Reader<'a> {
    graph: &'a Graph,
    constants: &'a Slots<Iv>,
    terms: Terms,
    uses: FxHashMap<NodeId, usize>,
    /// The nodes that are read, and still have a use.
    read: FxHashMap<NodeId, Polynomial>,
    monomials: FxHashMap<Monomial, TermId>,
}

fn of_term(term: TermId) -> Polynomial {
    vec![(smallvec![(term, 1)], Iv::ONE)]
}

/// Factors of 1 are common, and rounding would blur them.
fn times(a: Iv, b: Iv) -> Iv {
    match (a == Iv::ONE, b == Iv::ONE) {
        (true, _) => b,
        (_, true) => a,
        _ => a * b,
    }
}

fn product(a: &Monomial, b: &Monomial) -> Monomial {
    let mut both: Monomial = a.iter().chain(b).copied().collect();
    both.sort_unstable();
    both.dedup_by(|later, earlier| {
        earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
        later.0 == earlier.0
    });
    both
}

fn degree(p: &Polynomial) -> u32 {
    p.iter().map(|(monomial, _)| monomial.iter().map(|factor| factor.1).sum()).max().unwrap_or(0)
}

impl Terms {
    /// `constants` holds the nodes that do not vary.
    pub(super) fn new(
        graph: &Graph,
        constants: &Slots<Iv>,
        equations: &[NodeId],
        seen: &mut Vec<bool>,
    ) -> Self {
        let mut nodes = graph.ancestors(equations.iter().copied(), seen);
        nodes.retain(|&node| graph.varies(node));
        let (terms, mut uses, read, monomials): (_, FxHashMap<_, _>, _, _) = Default::default();
        let operands = nodes.iter().flat_map(|&node| graph.op(node).operands());
        operands.chain(equations.iter().copied()).for_each(|node| *uses.entry(node).or_default() += 1);
        let mut reader = Reader { graph, constants, terms, uses, read, monomials };
        for node in nodes {
            let mut polynomial = reader.polynomial(node);
            // Copies of a shared sum could double at each level.
            if polynomial.len() > 1 && reader.uses.get(&node).is_some_and(|&uses| uses > 1) {
                polynomial = of_term(reader.term(polynomial, node));
            }
            reader.read.insert(node, polynomial);
        }
        for &root in equations {
            let polynomial = reader.take(root);
            let sum = reader.sum(polynomial);
            let term = reader.push(sum, None);
            reader.terms.equations.push(term);
        }
        reader.terms
    }
}

impl Reader<'_> {
    fn push(&mut self, term: Term, node: Option<NodeId>) -> TermId {
        self.terms.list.push((term, node));
        self.terms.list.len() - 1
    }

    fn take(&mut self, node: NodeId) -> Polynomial {
        if !self.graph.varies(node) {
            return vec![(Monomial::new(), self.constants[node])];
        }
        let known =
            if self.uses[&node] > 1 { self.read.get(&node).cloned() } else { self.read.remove(&node) };
        known.unwrap_or_else(|| unreachable!("an operand is read before its users"))
    }

    fn operand(&mut self, node: NodeId) -> TermId {
        let polynomial = self.take(node);
        self.term(polynomial, node)
    }

    fn polynomial(&mut self, node: NodeId) -> Polynomial {
        let negated = |p: Polynomial| p.into_iter().map(|(monomial, c)| (monomial, -c));
        let term = match self.graph.op(node) {
            Op::Add(a, b) => {
                let (a, b) = (self.take(a), self.take(b));
                let (mut longer, shorter) = if a.len() < b.len() { (b, a) } else { (a, b) };
                longer.extend(shorter);
                return longer;
            }
            Op::Subtract(a, b) => {
                let mut sum = self.take(a);
                sum.extend(negated(self.take_short(b)));
                return sum;
            }
            Op::Negate(a) => return negated(self.take_short(a)).collect(),
            Op::Multiply(a, b) => {
                let factors = [a, b].map(|node| (self.take(node), Some(node)));
                return self.multiplied(factors);
            }
            Op::Divide(a, b) => {
                let reciprocal = if self.graph.varies(b) {
                    of_term(self.reciprocal(b))
                } else {
                    vec![(Monomial::new(), self.constants[b].recip())]
                };
                let factors = [(self.take(a), Some(a)), (reciprocal, None)];
                return self.multiplied(factors);
            }
            Op::Square(a) => return self.power(a, 2, node),
            Op::IntegerPower(a, k @ 2..) => return self.power(a, k.unsigned_abs(), node),
            Op::IntegerPower(a, k @ ..0) => Term::Curve(Curve::IntegerPower(k), self.operand(a)),
            Op::Power(a, b) if !self.graph.varies(b) => {
                Term::Curve(Curve::Power(self.constants[b]), self.operand(a))
            }
            Op::Unary(function, a) => Term::Curve(Curve::Function(function), self.operand(a)),
            Op::Variable => Term::Variable(node as usize),
            _ => Term::Opaque,
        };
        of_term(self.push(term, Some(node)))
    }

    /// A long sum becomes one term, so that no monomial is handled once for each level above it.
    fn take_short(&mut self, node: NodeId) -> Polynomial {
        let polynomial = self.take(node);
        if polynomial.len() > MOST_EXPANDED { of_term(self.term(polynomial, node)) } else { polynomial }
    }

    fn reciprocal(&mut self, node: NodeId) -> TermId {
        let divisor = self.operand(node);
        let key: Monomial = smallvec![(divisor, 0)];
        if let Some(&known) = self.monomials.get(&key) {
            return known;
        }
        let term = self.push(Term::Curve(Curve::IntegerPower(-1), divisor), None);
        *self.monomials.entry(key).or_insert(term)
    }

    fn multiplied(&mut self, factors: [(Polynomial, Option<NodeId>); 2]) -> Polynomial {
        let [(a, _), (b, _)] = &factors;
        let is_short = a.len() * b.len() <= MOST_EXPANDED && degree(a) + degree(b) <= HIGHEST_POWER;
        let [a, b] = factors.map(|(p, node)| match node {
            Some(node) if !is_short && self.graph.varies(node) => of_term(self.term(p, node)),
            _ => p,
        });
        a.iter().flat_map(|(m, c)| b.iter().map(move |(n, d)| (product(m, n), times(*c, *d)))).collect()
    }

    fn power(&mut self, base: NodeId, k: u32, node: NodeId) -> Polynomial {
        let p = self.take(base);
        match &p[..] {
            _ if k > HIGHEST_POWER => {
                let base = self.term(p, base);
                of_term(self.push(Term::Curve(Curve::IntegerPower(k as i32), base), Some(node)))
            }
            [(monomial, c)] if degree(&p) * k <= HIGHEST_POWER && monomial.len() == 1 => {
                let c = if *c == Iv::ONE { *c } else { c.powu(k) };
                vec![(monomial.iter().map(|&(term, own)| (term, own * k)).collect(), c)]
            }
            _ => vec![(smallvec![(self.term(p, base), k)], Iv::ONE)],
        }
    }

    /// One term for the polynomial, which is the value of `node`.
    fn term(&mut self, polynomial: Polynomial, node: NodeId) -> TermId {
        if let [(monomial, c)] = &polynomial[..]
            && *c == Iv::ONE
            && !monomial.is_empty()
        {
            return self.monomial(monomial);
        }
        let sum = self.sum(polynomial);
        self.push(sum, Some(node))
    }

    fn sum(&mut self, polynomial: Polynomial) -> Term {
        let (mut constant, mut parts) = (Iv::ZERO, Vec::with_capacity(polynomial.len()));
        for (monomial, c) in polynomial {
            if monomial.is_empty() {
                constant = constant + c
            } else {
                parts.push((self.monomial(&monomial), c))
            }
        }
        parts.sort_by_key(|part| part.0);
        parts.dedup_by(|later, earlier| {
            if later.0 == earlier.0 {
                earlier.1 = earlier.1 + later.1;
            }
            later.0 == earlier.0
        });
        Term::Sum(constant, parts)
    }

    /// For one that is not empty. Its degree is limited, and so is the depth of these calls.
    fn monomial(&mut self, monomial: &[(TermId, u32)]) -> TermId {
        if let Some(&known) = self.monomials.get(monomial) {
            return known;
        }
        let term = match *monomial {
            [(base, 1)] => return base,
            [(base, 2)] => Term::Square(base),
            [(base, k)] => Term::Power(base, self.monomial(&[(base, 2)]), k),
            _ => {
                let (first, last) = monomial.split_at(monomial.len() - 1);
                Term::Product(self.monomial(first), self.monomial(last))
            }
        };
        let term = self.push(term, None);
        *self.monomials.entry(monomial.into()).or_insert(term)
    }
}
