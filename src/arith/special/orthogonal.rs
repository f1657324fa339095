//! The classical orthogonal polynomials, by their recurrences (DLMF 18.8 and 18.9).

use std::sync::OnceLock;

use super::Family::{self, ChebyT, ChebyU, Hermite, Jacobi, Laguerre};
use super::equation::Equation;
use super::solution::{Parameter, Seed, Solution, Trend};
use super::three_term;
use crate::arith::{Ball, Growth, Iv, Number, Precise, Real};

/// The precision of the table that is kept. Past it, the coefficients are computed at each use.
const TABLE_BITS: u32 = 384;

pub(super) struct Orthogonal {
    family: Family,
    degree: u32,
    /// Jacobi's a and b, which Legendre and Chebyshev have too, or Laguerre's a.
    exponents: [Parameter; 2],
    /// Holds all its zeros, and so those of its derivatives.
    zeros: Iv,
    leading: OnceLock<Precise>,
    in_balls: OnceLock<Vec<[Ball; 3]>>,
    in_mpfr: OnceLock<Vec<[Precise; 3]>>,
}

impl Orthogonal {
    pub(super) fn new(family: Family, parameters: &[Parameter]) -> Self {
        let degree = parameters[0].whole().unwrap_or(0);
        let usual = Parameter::Double(match family {
            ChebyT => -0.5,
            ChebyU => 0.5,
            _ => 0.0,
        });
        let exponents = [1, 2].map(|i| parameters.get(i).unwrap_or(&usual).clone());
        // By Gershgorin's theorem on the recurrence's matrix.
        let twice = Iv::point(2.0 * f64::from(degree));
        let zeros = match family {
            Hermite => Iv::within(twice.hi().sqrt().next_up()),
            Laguerre => (twice + exponents[0].interval()).scaled(2.0).hull(Iv::ZERO),
            _ => Iv::UNIT,
        };
        Self {
            family,
            degree,
            exponents,
            zeros,
            leading: OnceLock::new(),
            in_balls: OnceLock::new(),
            in_mpfr: OnceLock::new(),
        }
    }

    /// The slope, the offset and the c of each step p_(k + 1) = (slope x + offset) p_k - c p_(k - 1).
    fn steps<R: Real>(&self, like: &R) -> impl Iterator<Item = [R; 3]> {
        let [a, b] = self.exponents.each_ref().map(|exponent| exponent.value(like));
        (0..self.degree).map(move |k| {
            let (whole, plus) = (|n: u32| like.whole(n), |x: &R, n: u32| x.plus(&like.whole(n)));
            let (numerators, divisor) = match self.family {
                ChebyT if k == 0 => return [1, 0, 0].map(whole),
                ChebyT | ChebyU => return [2, 0, 1].map(whole),
                Hermite => return [2, 0, 2 * k].map(whole),
                Laguerre => ([like.like(-1.0), plus(&a, 2 * k + 1), plus(&a, k)], whole(k + 1)),
                _ if k == 0 => ([plus(&a.plus(&b), 2), a.minus(&b), whole(0)], whole(2)),
                _ => {
                    let s = |n: u32| plus(&a.plus(&b), n);
                    let slope = s(2 * k).times(&s(2 * k + 1)).times(&s(2 * k + 2));
                    let offset = s(2 * k + 1).times(&s(0)).times(&a.minus(&b));
                    let c = whole(2).times(&plus(&a, k)).times(&plus(&b, k)).times(&s(2 * k + 2));
                    ([slope, offset, c], whole(2 * k + 2).times(&s(k + 1)).times(&s(2 * k)))
                }
            };
            numerators.map(|numerator| numerator.over(&divisor))
        })
    }

    fn last_two<R: Real>(&self, x: &R) -> ([R; 2], i32) {
        let at_x = |[slope, offset, c]: [R; 3]| (x.times(&slope).plus(&offset), c);
        let first = [x.like(0.0), x.like(1.0)];
        if x.in_doubles().is_some() {
            let table = self.in_balls.get_or_init(|| self.steps(&Ball::exact(0.0)).collect());
            three_term::run(first, table.iter().map(|step| at_x(step.map(|c| x.of_ball(c)))))
        } else if x.precision() <= TABLE_BITS {
            let table = self.in_mpfr.get_or_init(|| self.steps(&Precise::zero(TABLE_BITS)).collect());
            three_term::run(first, table.iter().map(|step| at_x(step.each_ref().map(|c| x.converted(c)))))
        } else {
            three_term::run(first, self.steps(x).map(at_x))
        }
    }
}

impl Solution for Orthogonal {
    fn equation<R: Real>(&self, like: &R) -> Equation<R> {
        let [a, b] = self.exponents.each_ref().map(|exponent| exponent.value(like));
        let (n, of) = (like.whole(self.degree), |c: f64| like.like(c));
        let (p, q, r) = match self.family {
            Hermite => ([1.0, 0.0, 0.0], [of(0.0), of(-2.0)], n.plus(&n)),
            Laguerre => ([0.0, 1.0, 0.0], [a.plus(&of(1.0)), of(-1.0)], n),
            _ => {
                let sum = a.plus(&b).plus(&of(1.0));
                ([1.0, 0.0, -1.0], [b.minus(&a), sum.plus(&of(1.0)).negated()], n.plus(&sum).times(&n))
            }
        };
        let [q0, q1] = q;
        Equation { p: p.map(of), q: [q0, q1, of(0.0)], r: [r, of(0.0), of(0.0)] }
    }

    /// The slope comes from the last two polynomials.
    fn seed<R: Real>(&self, x: &R) -> Seed<R> {
        let [a, b] = self.exponents.each_ref().map(|exponent| exponent.value(x));
        let (([before, value], exponent), n, one) = (self.last_two(x), x.whole(self.degree), x.like(1.0));
        let on_interval = |weight: R, offset: R| {
            let sum = weight.times(&before).plus(&offset.minus(x).times(&n).times(&value));
            sum.over(&one.minus(x)).over(&one.plus(x))
        };
        let slope = match self.family {
            Hermite => n.plus(&n).times(&before),
            Laguerre => n.times(&value).minus(&n.plus(&a).times(&before)).over(x),
            ChebyT => on_interval(n.clone(), x.like(0.0)),
            ChebyU => on_interval(n.plus(&one), x.like(0.0)),
            _ => {
                let s = n.plus(&n).plus(&a).plus(&b);
                on_interval(x.like(2.0).times(&n.plus(&a)).times(&n.plus(&b)).over(&s), a.minus(&b).over(&s))
            }
        };
        Seed { value, slope, exponent }
    }

    fn singular_points(&self) -> &'static [f64] {
        match self.family {
            Hermite => &[],
            Laguerre => &[0.0],
            _ => &[-1.0, 1.0],
        }
    }

    fn vanishes_at_zero(&self, order: u32) -> bool {
        !matches!(self.family, Laguerre | Jacobi) && (self.degree + order) % 2 == 1
    }

    /// Outside its zeros, a derivative has the sign of its leading term and grows outward.
    fn trend(&self, x: Iv, order: u32) -> Option<Trend> {
        let (is_right, is_left) = (x.lo() >= self.zeros.hi(), x.hi() <= self.zeros.lo());
        let flips =
            u32::from(self.family == Laguerre) * self.degree + u32::from(is_left) * (self.degree + order);
        (is_right || is_left).then(|| Trend::growing(flips.is_multiple_of(2), is_right))
    }

    /// A derivative of degree m is its leading coefficient times x^m and m factors 1 - zero/x.
    fn growth(&self, x: &Growth, order: u32) -> Option<Growth> {
        let (degree, range) = (self.degree.checked_sub(order)?, x.range());
        range.meet(self.zeros).is_none().then_some(())?;
        let like = Precise::zero(64);
        let leading = self.leading.get_or_init(|| {
            self.steps(&like).fold(like.like(1.0), |product, [slope, ..]| product.times(&slope))
        });
        let leading =
            (0..order).fold(leading.clone(), |product, i| product.times(&like.whole(self.degree - i)));
        let factor = Growth::new(0, Iv::ONE - self.zeros / range);
        Some(Growth::from_precise(&leading).times(&x.times(&factor).powu(degree)))
    }

    fn bounds(&self, order: u32) -> Iv {
        if order > self.degree { Iv::ZERO } else { Iv::ENTIRE }
    }
}
