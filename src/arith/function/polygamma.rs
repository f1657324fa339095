//! The digamma function and its derivatives, and the poles that they share with gamma.

use std::sync::LazyLock;

use rug::{Float, Integer, Rational};

use super::definition::*;
use crate::arith::Constant;
use crate::arith::round::power_of_two;

/// The derivative of that order of the digamma function.
#[derive(Clone, Copy)]
pub(super) struct Polygamma(pub(super) u16);

impl Definition for Polygamma {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::Polygamma(self.0 + 1))
    }
    fn next_order(self) -> Option<Function> {
        Some(Function::Polygamma(self.0 + 1))
    }
    fn rounded(self) -> Rounded {
        None
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        poles(x)
    }
    fn precise(self, x: &Precise) -> Precise {
        if self.0 == 0 && poles(x) == Hazards::NONE {
            return monotone(self, x, true, Float::digamma_round);
        }
        over_gaps(x, |part, gap| self.in_gap(part, gap))
    }
    fn interval(self, x: Iv) -> Iv {
        over_gaps(&x, |part, gap| self.in_gap(part, gap))
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        gaps_that_meet(x, result, |part, gap| self.in_gap(part, gap))
    }
    /// Its slope is a sum of terms c / (z + j)^k, whose sizes are largest on the real axis.
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_real_slope(Function::Polygamma(self.0)).requiring(z.is_right_of_zero())
    }
}

/// The interval between two neighbouring poles, or right of the last.
#[derive(Clone, Copy)]
pub(super) struct Gap(Iv);

impl Gap {
    const LAST: Self = Self(Iv::NON_NEGATIVE);

    pub(super) fn is_last(self) -> bool {
        self.0.lo() == 0.0
    }

    pub(super) fn gamma_is_negative(self) -> bool {
        self.0.lo() % 2.0 != 0.0
    }

    /// Whether a point of its closure is one of its poles.
    pub(super) fn ends_at<R: Real>(self, point: &R) -> bool {
        point.at_most(self.0.lo()) || point.at_least(self.0.hi())
    }
}

/// Below this, doubles no longer tell the integers apart.
const LOWEST: f64 = -power_of_two(52);

/// The poles are the integers up to 0. The last one up to the end of `x` is one of the two tried.
pub(super) fn poles(x: &impl Enclosure) -> Hazards {
    let last = x.to_iv().hi().floor().min(0.0);
    let may_hold = |pole: f64| !x.above(pole) && !x.below(pole);
    Hazards::POLE.when(last < LOWEST || may_hold(last) || may_hold(last - 1.0))
        | Hazards::NOWHERE.when(x.at_least(last) && x.at_most(last))
}

/// The parts of `x` in the closure of each gap that it meets; `None` if they are more than a few.
fn parts<R: Real>(x: &R) -> Option<impl Iterator<Item = (R, Gap)>> {
    const MOST: f64 = 4.0;
    let (first, last) = (x.to_iv().lo().floor().min(0.0), x.to_iv().hi().floor().min(0.0));
    (first > LOWEST && last - first < MOST).then_some(())?;
    let gap = |lo: f64| if lo == 0.0 { Gap::LAST } else { Gap(Iv::known(lo, lo + 1.0)) };
    let gaps = (first as i64..=last as i64).map(move |lo| gap(lo as f64));
    let is_met = |gap: &Gap| !x.at_most(gap.0.lo()) && !x.at_least(gap.0.hi());
    Some(gaps.filter(is_met).filter_map(|gap| Some((x.within_bounds(gap.0)?, gap))))
}

pub(super) fn over_gaps<R: Real>(x: &R, range: impl Fn(&R, Gap) -> R) -> R {
    let hull =
        parts(x).and_then(|parts| parts.map(|(part, gap)| range(&part, gap)).reduce(|a, b| a.hull_with(&b)));
    hull.unwrap_or_else(|| x.lift(Iv::ENTIRE))
}

/// The hull of the parts of `x` whose range meets `result`. That clears a narrow box at a pole.
pub(super) fn gaps_that_meet(x: Iv, result: Iv, range: impl Fn(&Iv, Gap) -> Iv) -> Option<Iv> {
    let Some(parts) = parts(&x).filter(|_| poles(&x) != Hazards::NONE) else { return Some(x) };
    parts
        .filter(|(part, gap)| range(part, *gap).meet(result).is_some())
        .map(|(part, _)| part)
        .reduce(Iv::hull)
}

impl Polygamma {
    /// Left of zero, by the reflection psi(x) = psi(1 - x) - pi cot(pi x).
    pub(super) fn in_gap<R: Real>(self, x: &R, gap: Gap) -> R {
        let is_odd = self.0 % 2 == 1;
        let falling = |x: &R| {
            let at_infinity = if self.0 == 0 { -UNBOUNDED } else { Iv::ZERO };
            between_ends(x, at_infinity, |x| {
                if x.above(0.0) { self.falling_at(x, x.precision()) } else { x.lift(UNBOUNDED) }
            })
        };
        let signed = if gap.is_last() {
            falling(x)
        } else {
            let mirrored = falling(&x.like(1.0).minus(x));
            self.of_cotangent(x, gap).plus(&if is_odd { mirrored.negated() } else { mirrored })
        };
        if is_odd { signed } else { signed.negated() }
    }

    /// (-1)^k times the k-th derivative of pi cot(pi x). That is pi^(k + 1) P_k(cot), where P_0(c) = c
    /// and P_(k + 1) = (1 + c^2) P_k'.
    fn of_cotangent<R: Real>(self, x: &R, gap: Gap) -> R {
        let cotangent = between_ends(x, Iv::ENTIRE, |x| {
            let nearest = x.to_iv().mid().round();
            if gap.ends_at(x) {
                return x.lift(if nearest == gap.0.lo() { UNBOUNDED } else { -UNBOUNDED });
            }
            let angle = x.minus(&x.like(nearest)).times(&x.pi());
            angle.apply(Function::Cos).over(&angle.apply(Function::Sin))
        });
        let mut weights = vec![x.like(0.0), x.like(1.0)];
        for _ in 0..self.0 {
            let slope = |j: usize| weights.get(j).map_or(x.like(0.0), |w| w.times(&x.like(j as f64)));
            weights = (0..=weights.len()).map(|j| slope(j + 1).plus(&slope(j.saturating_sub(1)))).collect();
        }
        let terms = (0..).zip(&weights).skip(usize::from(self.0.is_multiple_of(2))).step_by(2);
        let sum = terms.fold(x.like(0.0), |sum, (j, weight)| sum.plus(&weight.times(&cotangent.powu(j))));
        sum.times(&x.pi().powu(u32::from(self.0) + 1))
    }

    /// g(x) = (-1)^(k + 1) psi^(k)(x), which falls for x > 0, and is k! / x^(k + 1) + g(x + 1).
    ///
    /// At z = x + shift it has the series of DLMF 5.11.2 and 5.15.8. By Binet's integral, the remainder
    /// is at most the first term left out.
    pub(super) fn falling_at<R: Real>(self, x: &R, bits: u32) -> R {
        let k = u32::from(self.0);
        let factorial = |n: u32| (2..=n).fold(x.like(1.0), |product, j| product.times(&x.whole(j)));
        let shift = (f64::from(bits / 4 + k) - x.to_iv().lo()).max(0.0) as u32;
        let near = (0..shift).fold(x.like(0.0), |sum, j| sum.plus(&x.plus(&x.whole(j)).recip().powu(k + 1)));
        let z = x.plus(&x.whole(shift));
        let (inverse, power) = (z.recip(), z.recip().powu(k));
        let first = if k == 0 { z.apply(Function::Log).negated() } else { factorial(k - 1).times(&power) };
        let half = power.times(&inverse).times(&x.like(0.5));
        let mut sum = near.plus(&half).times(&factorial(k)).plus(&first);
        // (2j + k - 1)! / ((2j)! z^(2j + k)), from j = 1.
        let mut weight = factorial(k + 1).times(&half).times(&inverse);
        let count = bits as usize / 6 + 4;
        let longer;
        let numbers = match FIRST_BERNOULLI.get(..count) {
            Some(first) => first,
            None => {
                longer = bernoulli(count);
                &longer
            }
        };
        for (j, number) in (1u32..).zip(&numbers[..count - 1]) {
            sum = sum.plus(&weight.times(&x.constant(number)));
            let ratio = x
                .whole(2 * j + k)
                .times(&x.whole(2 * j + k + 1))
                .over(&x.whole(2 * j + 1))
                .over(&x.whole(2 * j + 2));
            weight = weight.times(&ratio).times(&inverse.squared());
        }
        sum.widened(&weight.times(&x.constant(&numbers[count - 1])))
    }
}

static FIRST_BERNOULLI: LazyLock<Vec<Constant>> = LazyLock::new(|| bernoulli(48));

/// B_2, B_4, ..., from the tangent numbers by the recurrence of Brent and Harvey.
fn bernoulli(count: usize) -> Vec<Constant> {
    let mut tangent: Vec<Integer> = (0..count as u32).map(|j| Integer::factorial(j).into()).collect();
    for k in 1..count {
        for j in k..count {
            tangent[j] = Integer::from(&tangent[j - 1] * (j - k)) + &tangent[j] * (j - k + 2);
        }
    }
    let number = |(j, tangent): (u32, Integer)| {
        let power = Integer::from(1) << (2 * j);
        let size = Rational::from((tangent * (2 * j), (power.clone() - 1) * power));
        Constant::from_rational(if j % 2 == 1 { size } else { -size })
    };
    (1..).zip(tangent).map(number).collect()
}
