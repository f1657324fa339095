//! Each term as a linear function of its operands, and an error.
//!
//! A term's offset d is its value less a centre. At every root in the box, |d| is at most its radius and
//!
//! ```text
//! d = (sum of slope * d over its operands) + e,    for some e in its error.
//! ```
//!
//! So any combination of offsets can be carried down to the variables, from the last term to the
//! first. An error then counts once, with the sum of its weights, however often its term occurs.

use std::ops::Range;

use super::curve::Curve;
use super::terms::{Term, TermId, Terms};
use crate::arith::Iv;
use crate::arith::round::{TINY, UNIT, gamma, mul_up, sum_bound};
use crate::tape::Slots;

/// A power keeps Taylor's form, whose error others share, only if its own strip is at least so many times as wide.
const WORTH_OF_SHARING: f64 = 2.0;

#[derive(Clone, Debug, Default)]
pub(super) struct Strip {
    pub(super) centre: f64,
    /// Infinite for a term that is unbounded, which then is no operand.
    pub(super) radius: f64,
    pub(super) error_centre: f64,
    pub(super) error_radius: f64,
    links: Range<usize>,
}

#[derive(Default)]
pub(super) struct Strips {
    pub(super) strips: Vec<Strip>,
    ranges: Vec<Iv>,
    /// Operands with their slopes.
    links: Vec<(TermId, f64)>,
}

/// A term less some multiples of its operands' offsets lies in `rest`.
struct Line {
    links: [(TermId, f64); 2],
    rest: Iv,
}

impl Strips {
    /// `values` must hold each node's value at every root in `region`.
    pub(super) fn fit(&mut self, terms: &Terms, values: &Slots<Iv>, region: &[Iv]) {
        self.strips.clear();
        self.ranges.clear();
        self.links.clear();
        for (term, node) in &terms.list {
            let range = self.range_of(term, node.map(|node| values[node]), region);
            let (centre, first) = (range.mid(), self.links.len());
            let rest = self.link(term, range).filter(|rest| rest.is_bounded());
            if rest.is_none() {
                self.links.truncate(first);
            }
            let error = rest.unwrap_or(range) - Iv::point(centre);
            let (error_centre, links) = (error.mid(), first..self.links.len());
            let (radius, error_radius) = (range.reach_from(centre), error.reach_from(error_centre));
            self.strips.push(Strip { centre, radius, error_centre, error_radius, links });
            self.ranges.push(range);
        }
    }

    fn range_of(&self, term: &Term, known: Option<Iv>, region: &[Iv]) -> Iv {
        let own = match *term {
            Term::Variable(j) => return region[j],
            Term::Sum(constant, ref parts) => {
                parts.iter().fold(constant, |sum, &(a, c)| sum + c * self.ranges[a])
            }
            Term::Product(a, b) => self.ranges[a] * self.ranges[b],
            Term::Square(a) => self.ranges[a].sqr(),
            Term::Power(a, _, k) => self.ranges[a].powu(k),
            Term::Curve(curve, a) if known.is_none() => curve.values(self.ranges[a]),
            Term::Curve(..) | Term::Opaque => Iv::ENTIRE,
        };
        known.map_or(own, |known| own.clipped(known))
    }

    /// The offsets of a bounded term.
    fn offsets(&self, term: TermId) -> Option<Iv> {
        Some(self.strips[term].radius).filter(|radius| radius.is_finite()).map(Iv::within)
    }

    /// Links an operand by a double in `slopes`, and returns what that leaves out.
    fn link_by(&mut self, operand: TermId, slopes: Iv) -> Option<Iv> {
        self.links.push((operand, slopes.mid()));
        Some((slopes - Iv::point(slopes.mid())) * self.offsets(operand)?)
    }

    /// Adds the term's links, and encloses the term less their sum.
    fn link(&mut self, term: &Term, range: Iv) -> Option<Iv> {
        range.is_bounded().then_some(())?;
        let line = match *term {
            Term::Variable(_) | Term::Opaque => return None,
            Term::Sum(constant, ref parts) => {
                let add = |sum: Iv, &(a, c): &(TermId, Iv)| {
                    Some(sum + c * Iv::point(self.strips[a].centre) + self.link_by(a, c)?)
                };
                return parts.iter().try_fold(constant, add);
            }
            Term::Product(a, b) => self.product(a, b)?,
            Term::Square(a) => self.square(a)?,
            Term::Power(a, square, k) => {
                let (first, rest) = (self.links.len(), self.link_power(a, square, k)?);
                match (k > 3).then(|| self.curve(Curve::IntegerPower(k as i32), a)).flatten() {
                    Some(line) if line.rest.width() < WORTH_OF_SHARING * rest.width() => {
                        self.links.truncate(first);
                        line
                    }
                    _ => return Some(rest),
                }
            }
            Term::Curve(curve, a) => self.curve(curve, a).filter(|line| line.rest.width() < range.width())?,
        };
        self.links.extend(line.links.into_iter().filter(|link| link.1 != 0.0));
        Some(line.rest)
    }

    /// The tangent plane at the centres p and q, by ab = (a - p)(b - q) + q (a - p) + p (b - q) + pq.
    fn product(&self, a: TermId, b: TermId) -> Option<Line> {
        let (p, q) = (self.strips[a].centre, self.strips[b].centre);
        let rest = self.offsets(a)? * self.offsets(b)? + Iv::point(p) * Iv::point(q);
        Some(Line { links: [(a, q), (b, p)], rest })
    }

    /// The tangent at the centre p, by a^2 = (a - p)^2 + 2p (a - p) + p^2.
    fn square(&self, a: TermId) -> Option<Line> {
        let p = Some(self.strips[a].centre).filter(|p| (2.0 * p).is_finite())?;
        Some(Line { links: [(a, 2.0 * p), (a, 0.0)], rest: self.offsets(a)?.sqr() + Iv::point(p).sqr() })
    }

    /// Along the secant.
    fn curve(&self, curve: Curve, a: TermId) -> Option<Line> {
        self.offsets(a)?;
        let samples = curve.sampled(self.ranges[a], self.strips[a].centre)?;
        let slope = Some(samples.secant()).filter(|slope| slope.is_finite())?;
        Some(Line { links: [(a, slope), (a, 0.0)], rest: samples.less_line(slope) })
    }

    /// Taylor's formula for a^k at the centre c, so that all powers of a share the error of its square:
    ///
    /// ```text
    /// a^k = c^k + k c^(k-1) d + Q d^2 + T d^3,    Q = C(k, 2) c^(k-2),  T in C(k, 3) range^(k-3).
    /// ```
    ///
    /// Here d^2 = a^2 - c^2 - 2 c d. And for |d| <= r, d^3 is within r^3 / 4 of 3 r^2 d / 4.
    fn link_power(&mut self, a: TermId, square: TermId, k: u32) -> Option<Iv> {
        let (c, d, n) = (Iv::point(self.strips[a].centre), self.offsets(a)?, f64::from(k));
        let (r, power) = (Iv::point(d.hi()), c.powu(k - 2));
        let quadratic = power.scaled(n * (n - 1.0) / 2.0);
        let cubic = self.ranges[a].powu(k - 3).scaled(n * (n - 1.0) * (n - 2.0) / 6.0);
        let (typical, quarter) = (Iv::point(cubic.mid()), r.sqr().scaled(0.25));
        let slopes = (power.scaled(n) - quadratic.scaled(2.0)) * c + (typical * quarter).scaled(3.0);
        let constant = power * c.sqr() + quadratic * (Iv::point(self.strips[square].centre) - c.sqr());
        let third_order = typical * quarter * d + (cubic - typical) * d.powu(3);
        Some(constant + third_order + self.link_by(a, slopes)? + self.link_by(square, quadratic)?)
    }

    pub(super) fn links(&self, term: TermId) -> &[(TermId, f64)] {
        &self.links[self.strips[term].links.clone()]
    }

    pub(super) fn size(&self) -> usize {
        self.links.len() + self.strips.len()
    }

    /// Adds a b to a term's weight. The rounding is at most u of the result or an underflow, and
    /// multiplies an offset: so it costs at most u times what is returned, as u `TINY` = 2^-1075.
    #[inline]
    fn add_weight(&self, weights: &mut [f64], term: TermId, [a, b]: [f64; 2]) -> f64 {
        weights[term] = a.mul_add(b, weights[term]);
        (weights[term].abs() + TINY) * self.strips[term].radius
    }

    /// Carries down a combination of offsets, and returns what rounding has left out: it is the
    /// combination of the errors with `weights`, plus a member of the result.
    pub(super) fn carry_down(
        &self,
        parts: impl Iterator<Item = (TermId, f64)>,
        weights: &mut Vec<f64>,
    ) -> Iv {
        weights.clear();
        weights.resize(self.strips.len(), 0.0);
        let (mut exposure, mut count, mut end) = (0.0, self.links.len(), 0);
        for (term, weight) in parts.filter(|part| part.1 != 0.0) {
            exposure += self.add_weight(weights, term, [weight, 1.0]);
            (count, end) = (count + 1, end.max(term + 1));
        }
        for term in (0..end).rev() {
            let weight = weights[term];
            if weight != 0.0 {
                for &(operand, slope) in self.links(term) {
                    exposure += self.add_weight(weights, operand, [weight, slope]);
                }
            }
        }
        Iv::within(mul_up(UNIT, sum_bound(exposure, count + 2)))
    }

    /// Encloses the combination of the errors of `terms`.
    pub(super) fn errors(&self, weights: &[f64], terms: Range<TermId>) -> Iv {
        let (count, mut sum, mut size, mut spread) = (terms.len(), 0.0, 0.0, 0.0);
        for (&weight, strip) in
            weights[terms.clone()].iter().zip(&self.strips[terms]).filter(|pair| *pair.0 != 0.0)
        {
            sum = weight.mul_add(strip.error_centre, sum);
            size = weight.abs().mul_add(strip.error_centre.abs(), size);
            spread = weight.abs().mul_add(strip.error_radius, spread);
        }
        Iv::around(sum, sum_bound(spread, count)) + Iv::within(mul_up(gamma(count), sum_bound(size, count)))
    }
}
