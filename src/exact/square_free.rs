//! Polynomials in one node, without their repeated factors.
//!
//! A zero of p of order k is one of p' of order k - 1. So p / gcd(p, p') has the zeros of p, all simple.

use rug::Rational;

use super::sum::{Algebra, BITS_PER_STEP, Powers, Sum, TooCostly, bits};
use crate::tape::{NodeId, Op};

/// Euclid's algorithm on rationals is too slow beyond this.
const HIGHEST_DEGREE: usize = 24;

/// Coefficients from the constant up, the last of which is not zero.
type Coefficients = Vec<Rational>;

impl Algebra {
    /// A polynomial of lower degree with the same zeros, if the node is one with a repeated factor.
    pub(super) fn square_free_part(&mut self, node: NodeId) -> Result<Option<NodeId>, TooCostly> {
        let Some((base, polynomial)) = self.as_polynomial(node)? else { return Ok(None) };
        let derivative = polynomial.iter().zip(0..).skip(1).map(|(c, k)| Rational::from(c * k)).collect();
        let (mut divisor, mut remainder): (_, Coefficients) = (polynomial.clone(), derivative);
        while !remainder.is_empty() {
            let next = self.divide(divisor, &remainder)?.1;
            (divisor, remainder) = (remainder, next);
        }
        if divisor.len() == 1 {
            return Ok(None);
        }
        let quotient = self.divide(polynomial, &divisor)?.0;
        Ok(Some(self.write_polynomial(base, &quotient)))
    }

    /// The node as a polynomial in the base of its last power, if it is one of a low degree above 1.
    fn as_polynomial(&mut self, node: NodeId) -> Result<Option<(NodeId, Coefficients)>, TooCostly> {
        let mut base = None;
        for term in self.sum(node, |_| false)?.terms.into_keys() {
            base = self.product(term)?.1.into_iter().find(|&(_, k)| k > 1).map(|(base, _)| base).or(base);
        }
        let Some(base) = base else { return Ok(None) };
        let sum = self.sum(node, |node| node == base)?;
        let mut coefficients = vec![sum.constant];
        for (term, weight) in sum.terms {
            let (multiple, powers) = self.product(term)?;
            let degree = powers.get(&base).and_then(|&k| usize::try_from(k).ok());
            let Some(degree) = degree.filter(|&k| k <= HIGHEST_DEGREE && powers.len() == 1) else {
                return Ok(None);
            };
            coefficients.resize(coefficients.len().max(degree + 1), Rational::new());
            coefficients[degree] += weight * multiple;
        }
        Ok(coefficients.last().is_some_and(|c| *c != 0).then_some((base, coefficients)))
    }

    /// The quotient and the remainder.
    fn divide(
        &mut self,
        mut rest: Coefficients,
        divisor: &[Rational],
    ) -> Result<(Coefficients, Coefficients), TooCostly> {
        let mut quotient = vec![Rational::new(); (rest.len() + 1).saturating_sub(divisor.len())];
        for shift in (0..quotient.len()).rev() {
            let factor = Rational::from(&rest[shift + divisor.len() - 1] / &divisor[divisor.len() - 1]);
            self.spend(divisor.len() * (1 + bits(&factor) / BITS_PER_STEP))?;
            rest[shift..].iter_mut().zip(divisor).for_each(|(r, d)| *r -= Rational::from(d * &factor));
            quotient[shift] = factor;
        }
        rest.truncate(rest.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1));
        Ok((quotient, rest))
    }

    /// A multiple of the polynomial, written in a multiple of `base` whose zeros are of size about 1.
    fn write_polynomial(&mut self, base: NodeId, coefficients: &[Rational]) -> NodeId {
        let octaves =
            |c: &Rational| c.numer().significant_bits() as i32 - c.denom().significant_bits() as i32;
        let (lowest, degree) =
            (coefficients.iter().position(|c| *c != 0).unwrap_or(0), coefficients.len() - 1);
        let shift = (octaves(&coefficients[lowest]) - octaves(&coefficients[degree]))
            / (degree - lowest).max(1) as i32;
        let unit = self.constant(Rational::from(1) >> shift);
        let scaled = if shift == 0 { base } else { self.graph.node(Op::Multiply(unit, base)) };
        let weight = |k: usize| {
            Rational::from(&coefficients[k] / &coefficients[degree]) >> (shift * (degree - k) as i32)
        };
        let mut sum = Sum { constant: weight(0), ..Sum::default() };
        for k in 1..=degree {
            sum.add_term(self.write_product(&Powers::from([(scaled, k as i32)])), weight(k));
        }
        self.write_sum(&sum)
    }
}
