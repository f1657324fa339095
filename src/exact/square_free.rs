//! Polynomials in one node, as products of powers.

use rug::{Integer, Rational};

use super::factor::Parts;
use super::sum::{Algebra, BITS_PER_STEP, Powers, Sum, TooCostly};
use crate::polynomial::integer::height;
use crate::polynomial::{common_factor, square_free};
use crate::tape::{NodeId, Op};

/// Past this degree a sum of a few powers would take long to write with all its coefficients.
const HIGHEST_DEGREE: usize = 1000;

/// Coefficients from the constant up, the last of which is not zero.
type Coefficients = Vec<Rational>;

impl Algebra {
    /// The powers whose product the node is a multiple of, if it is a polynomial with a repeated factor.
    pub(super) fn square_free_parts(&mut self, node: NodeId) -> Result<Option<Parts>, TooCostly> {
        let Some((base, polynomial)) = self.as_integers(node)? else { return Ok(None) };
        let powers =
            square_free(&polynomial, &self.watch).filter(|powers| powers.iter().any(|power| power.1 > 1));
        let write =
            |(factor, exponent): (Vec<Integer>, u32)| (self.write_polynomial(base, &factor), exponent);
        Ok(powers.map(|powers| powers.into_iter().map(write).collect()))
    }

    /// The same product, in which no two polynomials in one node have a common root.
    pub(super) fn without_common_factors(&mut self, parts: Parts) -> Result<Parts, TooCostly> {
        let (mut result, mut open, mut coprime) = (Parts::new(), Vec::new(), Vec::new());
        for &(node, exponent) in &parts {
            match self.as_integers(node)? {
                Some((base, p)) => open.push((base, p, exponent)),
                None => result.push((node, exponent)),
            }
        }
        let mut has_changed = false;
        while let Some((base, p, exponent)) = open.pop() {
            self.spend(coprime.len() * p.len() * (1 + height(&p) as usize / BITS_PER_STEP))?;
            let shared =
                coprime.iter().enumerate().find_map(|(i, (other_base, other, _)): (_, &(_, Vec<_>, u32))| {
                    let factors = (*other_base == base).then(|| common_factor(&p, other, &self.watch))??;
                    (factors[0].len() > 1).then_some((i, factors))
                });
            let Some((i, [common, own, other])) = shared else {
                coprime.push((base, p, exponent));
                continue;
            };
            let other_exponent = coprime.swap_remove(i).2;
            let factors =
                [(common, exponent.saturating_add(other_exponent)), (own, exponent), (other, other_exponent)];
            open.extend(factors.into_iter().filter(|(p, _)| p.len() > 1).map(|(p, k)| (base, p, k)));
            has_changed = true;
        }
        if !has_changed {
            return Ok(parts);
        }
        result.extend(coprime.into_iter().map(|(base, p, k)| (self.write_polynomial(base, &p), k)));
        Ok(result)
    }

    /// A multiple of [`Self::as_polynomial`].
    fn as_integers(&mut self, node: NodeId) -> Result<Option<(NodeId, Vec<Integer>)>, TooCostly> {
        let Some((base, polynomial)) = self.as_polynomial(node)? else { return Ok(None) };
        let denominator = polynomial.iter().fold(Integer::from(1), |common, c| common.lcm(c.denom()));
        self.spend(polynomial.len() * (1 + denominator.significant_bits() as usize / BITS_PER_STEP))?;
        let integers: Vec<Integer> =
            polynomial.into_iter().map(|c| (c * &denominator).into_numer_denom().0).collect();
        self.spend(integers.len() * (1 + height(&integers) as usize / BITS_PER_STEP))?;
        Ok(Some((base, integers)))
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
    fn write_polynomial(&mut self, base: NodeId, coefficients: &[Integer]) -> NodeId {
        let octaves = |c: &Integer| c.significant_bits() as i32;
        let (lowest, degree) =
            (coefficients.iter().position(|c| *c != 0).unwrap_or(0), coefficients.len() - 1);
        let shift = (octaves(&coefficients[lowest]) - octaves(&coefficients[degree]))
            / (degree - lowest).max(1) as i32;
        let unit = self.constant(Rational::from(1) >> shift);
        let scaled = if shift == 0 { base } else { self.graph.node(Op::Multiply(unit, base)) };
        let weight = |k: usize| {
            Rational::from((&coefficients[k], &coefficients[degree])) >> (shift * (degree - k) as i32)
        };
        let mut sum = Sum { constant: weight(0), ..Sum::default() };
        for k in 1..=degree {
            sum.add_term(self.write_product(&Powers::from([(scaled, k as i32)])), weight(k));
        }
        self.write_sum(&sum)
    }
}
