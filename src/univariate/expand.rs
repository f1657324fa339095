//! Multiplying out an equation in one unknown, exactly.

use std::collections::VecDeque;

use rug::{Integer, Rational};

use crate::arith::Constant;
use crate::polynomial::integer::{height, primitive, product, product_height, trimmed};
use crate::polynomial::{Basis, Polynomial};
use crate::tape::{NodeId, Op, System};
use crate::watch::{Pacer, Watch};

/// No polynomial on the way has more bits than this: 32 MB, and a second for one product.
const MOST_BITS: usize = 1 << 28;
/// A gcd of numbers this long takes a tenth of a second, and cannot be interrupted.
const LONGEST_GCD: u32 = 1 << 21;
/// A coefficient takes this many bits of memory, even if it is zero.
const BITS_OF_AN_INTEGER: usize = 128;

/// How much multiplying out may take.
#[derive(Clone, Copy)]
pub(crate) enum Allowance {
    /// A few new coefficients for each operation, which is enough for a sum of terms.
    WrittenOut,
    Any,
}

/// x^`low` times the polynomial of the `terms`, over a positive denominator.
#[derive(Clone)]
struct Fraction {
    low: usize,
    terms: VecDeque<Integer>,
    denominator: Integer,
}

struct Expander<'a> {
    coefficients_left: usize,
    pacer: Pacer<'a>,
}

/// A bound on the degree, if the system is one equation that is likely to [`expand`].
pub(crate) fn degree(system: &System) -> Option<u32> {
    let [row] = &system.equations[..] else { return None };
    let is_rational = |&node: &NodeId| match system.graph.op(node) {
        Op::Constant(index) => !matches!(system.graph.constant_at(index), Constant::Pi | Constant::E),
        Op::Power(..) | Op::Min(..) | Op::Unary(..) | Op::Special { .. } | Op::Angle(..) => false,
        _ => true,
    };
    row.steps.iter().all(is_rational).then_some(())?;
    system.graph.ancestors([row.root], &mut Vec::new()).iter().all(is_rational).then_some(())?;
    *row.degrees(&system.graph).first()?
}

/// A multiple of the system's one equation, if that is a polynomial with rational coefficients and
/// so is defined everywhere.
pub(crate) fn expand(system: &System, allowance: Allowance, watch: &Watch) -> Option<Vec<Integer>> {
    let ([row], graph) = (&system.equations[..], &system.graph) else { return None };
    let coefficients_left = match allowance {
        Allowance::WrittenOut => 8 * system.operations() + 64,
        Allowance::Any => MOST_BITS / 4,
    };
    let mut expander = Expander { coefficients_left, pacer: Pacer::new(watch) };
    let nodes = graph.ancestors([row.root], &mut Vec::new());
    let mut uses = vec![0u32; graph.len()];
    nodes.iter().flat_map(|&node| graph.op(node).operands()).for_each(|operand| uses[operand as usize] += 1);
    let mut values: Vec<Option<Fraction>> = vec![None; graph.len()];
    for node in nodes {
        // The last use takes the value itself, so that a long sum grows in place.
        let mut take = |expander: &mut Expander, operand: NodeId| {
            let (uses, value) = (&mut uses[operand as usize], &mut values[operand as usize]);
            *uses -= 1;
            if *uses == 0 { value.take() } else { expander.copy(value.as_ref()?) }
        };
        let op = graph.op(node);
        let mut operands = op.operands().map(|operand| take(&mut expander, operand));
        let (a, b) = (operands.next().flatten(), operands.next().flatten());
        values[node as usize] = Some(match op {
            Op::Variable => Fraction { low: 1, ..Fraction::of(1.into()) },
            Op::Constant(index) => Fraction::of(graph.constant_at(index).to_rational()?),
            Op::Tensor { index, along: None } => expander.tensor(graph.tensor_at(index))?,
            Op::Add(..) => expander.sum(a?, b?)?,
            Op::Subtract(..) => expander.sum(a?, b?.negated())?,
            Op::Negate(_) => a?.negated(),
            Op::Multiply(..) => expander.product(a?, b?)?,
            Op::Divide(..) => expander.product(a?, b?.recip()?)?,
            Op::Square(_) => expander.power(a?, 2)?,
            Op::IntegerPower(_, k @ 0..) => expander.power(a?, k.unsigned_abs())?,
            Op::IntegerPower(_, k) => expander.power(a?.recip()?, k.unsigned_abs())?,
            _ => return None,
        });
    }
    let Fraction { low, terms, .. } = values[row.root as usize].take()?;
    expander.make_room(low, 0)?;
    let p = trimmed(std::iter::repeat_n(Integer::new(), low).chain(terms).collect());
    Some(if height(&p) <= LONGEST_GCD { primitive(p, watch) } else { p })
}

/// Finite doubles as integers over one power of two.
pub(super) fn whole_multiple(doubles: &[f64]) -> Option<(Vec<Integer>, Integer)> {
    let exact: Vec<Rational> = doubles.iter().map(|&c| Rational::from_f64(c)).collect::<Option<_>>()?;
    let denominator = exact.iter().map(Rational::denom).max()?.clone();
    let scaled = |c: Rational| {
        let (numerator, own) = c.into_numer_denom();
        numerator << (denominator.significant_bits() - own.significant_bits())
    };
    Some((exact.into_iter().map(scaled).collect(), denominator))
}

impl Fraction {
    fn of(constant: Rational) -> Self {
        let (numerator, denominator) = constant.into_numer_denom();
        Self { low: 0, terms: [numerator].into(), denominator }
    }

    fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|c| *c = -std::mem::take(c));
        self
    }

    /// For a constant other than zero.
    fn recip(mut self) -> Option<Self> {
        let [constant] = &*self.terms.make_contiguous() else { return None };
        (self.low == 0 && !constant.is_zero()).then_some(())?;
        let numerator = self.denominator * constant.cmp0() as i8;
        Some(Self { low: 0, terms: [numerator].into(), denominator: constant.clone().abs() })
    }
}

impl Expander<'_> {
    /// Asks leave for so many new coefficients of so many bits.
    fn make_room(&mut self, count: usize, bits: u32) -> Option<()> {
        self.coefficients_left = self.coefficients_left.checked_sub(count)?;
        let size = count.checked_mul(BITS_OF_AN_INTEGER + bits as usize)?;
        (size <= MOST_BITS && self.pacer.allows(size, 1)).then_some(())
    }

    fn copy(&mut self, a: &Fraction) -> Option<Fraction> {
        self.make_room(a.terms.len(), 0).map(|()| a.clone())
    }

    fn scale(&mut self, a: &mut Fraction, factor: &Integer) -> Option<()> {
        if *factor != 1 {
            let bits = height(a.terms.make_contiguous()) + factor.significant_bits();
            (a.terms.len() * bits as usize <= MOST_BITS && self.pacer.allows(a.terms.len(), bits))
                .then_some(())?;
            a.terms.iter_mut().for_each(|c| *c *= factor);
        }
        Some(())
    }

    fn sum(&mut self, a: Fraction, b: Fraction) -> Option<Fraction> {
        let (mut long, mut short) = if a.terms.len() >= b.terms.len() { (a, b) } else { (b, a) };
        if long.denominator != short.denominator {
            let bits = long.denominator.significant_bits().min(short.denominator.significant_bits());
            (bits <= LONGEST_GCD && self.pacer.allows(1, bits)).then_some(())?;
            let common = Integer::from(long.denominator.lcm_ref(&short.denominator));
            for part in [&mut long, &mut short] {
                let factor = Integer::from(common.div_exact_ref(&part.denominator));
                self.scale(part, &factor)?;
            }
            long.denominator = common;
        }
        let low = long.low.min(short.low);
        let length = (long.low + long.terms.len()).max(short.low + short.terms.len()) - low;
        self.make_room(length - long.terms.len(), 0)?;
        (low..long.low).for_each(|_| long.terms.push_front(Integer::new()));
        long.terms.resize(length, Integer::new());
        long.terms.range_mut(short.low - low..).zip(short.terms).for_each(|(sum, c)| *sum = c + &*sum);
        Some(Fraction { low, ..long })
    }

    fn product(&mut self, a: Fraction, b: Fraction) -> Option<Fraction> {
        let (mut long, mut short) = if a.terms.len() >= b.terms.len() { (a, b) } else { (b, a) };
        if let [factor] = &*short.terms.make_contiguous() {
            self.scale(&mut long, factor)?;
        } else {
            let (a, b) = (&*long.terms.make_contiguous(), &*short.terms.make_contiguous());
            self.make_room(a.len() + b.len(), product_height(a, b))?;
            long.terms = product(a, b).into();
        }
        let low = long.low.checked_add(short.low).filter(|&low| low <= MOST_BITS)?;
        let denominator = long.denominator * short.denominator;
        (denominator.significant_bits() as usize <= MOST_BITS).then_some(())?;
        Some(Fraction { low, terms: long.terms, denominator })
    }

    fn power(&mut self, base: Fraction, exponent: u32) -> Option<Fraction> {
        if base.terms == [1] && base.denominator == 1 {
            let low = base.low.checked_mul(exponent as usize).filter(|&low| low <= MOST_BITS)?;
            return Some(Fraction { low, ..base });
        }
        let mut result = Fraction::of(1.into());
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            result = self.product(result.clone(), result)?;
            if exponent >> bit & 1 == 1 {
                result = self.product(result, base.clone())?;
            }
        }
        Some(result)
    }

    fn tensor(&mut self, tensor: &Polynomial) -> Option<Fraction> {
        let count = tensor.coefficients().len();
        // A conversion has n^2 / 2 steps, on numbers that grow by less than two bits in each.
        if tensor.basis() == Basis::Chebyshev {
            self.coefficients_left = self.coefficients_left.checked_sub(count * count / 2)?;
        }
        let (mut terms, denominator) = whole_multiple(tensor.coefficients())?;
        if tensor.basis() == Basis::Chebyshev {
            self.make_room(count, height(&terms) + 2 * count as u32)?;
            terms = self.powers_of_series(&terms)?;
        }
        Some(Fraction { low: 0, terms: terms.into(), denominator })
    }

    /// Clenshaw's recurrence: b_k = c_k + 2x b_(k+1) - b_(k+2), with x in place of 2x for k = 0.
    fn powers_of_series(&self, series: &[Integer]) -> Option<Vec<Integer>> {
        let (mut last, mut next): (Vec<Integer>, Vec<Integer>) = (Vec::new(), Vec::new());
        for (k, c) in series.iter().enumerate().rev() {
            self.pacer.allows(last.len(), last.len() as u32).then_some(())?;
            next.resize(last.len() + 1, Integer::new());
            next[0] = c - std::mem::take(&mut next[0]);
            for (b, lower) in next[1..].iter_mut().zip(&last) {
                *b = -std::mem::take(b);
                *b += lower * if k == 0 { 1u32 } else { 2 };
            }
            std::mem::swap(&mut last, &mut next);
        }
        Some(last)
    }
}
