//! Polynomials in one node, as products of powers.

use rug::{Integer, Rational};

use super::factor::Parts;
use super::sum::{Algebra, BITS_PER_STEP, Powers, Sum, TooCostly};
use crate::polynomial::integer::height;
use crate::polynomial::square_free;
use crate::tape::{NodeId, Op};

/// Past this degree a sum of a few powers would take long to write with all its coefficients.
const HIGHEST_DEGREE: usize = 1000;

/// Coefficients from the constant up, the last of which is not zero.
type Coefficients = Vec<Rational>;

impl Algebra {
    /// The powers whose product the node is a multiple of, if it is a polynomial with a repeated factor.
    pub(super) fn square_free_parts(&mut self, node: NodeId) -> Result<Option<Parts>, TooCostly> {
        let Some((base, polynomial)) = self.as_polynomial(node)? else { return Ok(None) };
        let denominator = polynomial.iter().fold(Integer::from(1), |common, c| common.lcm(c.denom()));
        self.spend(polynomial.len() * (1 + denominator.significant_bits() as usize / BITS_PER_STEP))?;
        let integers: Vec<Integer> =
            polynomial.into_iter().map(|c| (c * &denominator).into_numer_denom().0).collect();
        self.spend(integers.len() * (1 + height(&integers) as usize / BITS_PER_STEP))?;
        let powers =
            square_free(&integers, &self.watch).filter(|powers| powers.iter().any(|power| power.1 > 1));
        let write = |(factor, exponent): (Vec<Integer>, u32)| {
            let factor: Coefficients = factor.into_iter().map(Rational::from).collect();
            (self.write_polynomial(base, &factor), exponent)
        };
        Ok(powers.map(|powers| powers.into_iter().map(write).collect()))
    }

    /// The node as a polynomial in the base of its last power, if it is one of a degree above 1.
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
        Ok(matches!(&coefficients[..], [_, .., last] if *last != 0).then_some((base, coefficients)))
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
