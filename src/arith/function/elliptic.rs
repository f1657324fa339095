//! The complete elliptic integrals of the parameter m, and their derivatives.
//!
//! They are pi/2 F(a, 1/2; 1; m), with a = 1/2 for K and a = -1/2 for E. Each derivative is a multiple
//! of an integral of s^k (1 - m s)^(-a - k) over s = sin^2 in [0, 1]. So it is monotone in m, and its
//! size off the real axis is at most that on it.

use super::definition::*;

#[derive(Clone, Copy)]
pub(super) struct EllipK(pub(super) u16);

impl Definition for EllipK {
    fn domain(self) -> Domain {
        Domain::Open(f64::NEG_INFINITY, 1.0)
    }
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::EllipK(self.0 + 1))
    }
    fn next_order(self) -> Option<Function> {
        Some(Function::EllipK(self.0 + 1))
    }
    fn rounded(self) -> Rounded {
        None
    }
    fn zeros(self) -> Zeros {
        Zeros::Nowhere
    }
    fn precise(self, x: &Precise) -> Precise {
        range(x, 0.5, self.0)
    }
    fn interval(self, x: Iv) -> Iv {
        range(&x, 0.5, self.0)
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_real_slope(Function::EllipK(self.0))
    }
}

#[derive(Clone, Copy)]
pub(super) struct EllipE(pub(super) u16);

impl Definition for EllipE {
    fn domain(self) -> Domain {
        if self.0 == 0 {
            Domain::Closed(f64::NEG_INFINITY, 1.0)
        } else {
            Domain::Open(f64::NEG_INFINITY, 1.0)
        }
    }
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::EllipE(self.0 + 1))
    }
    fn next_order(self) -> Option<Function> {
        Some(Function::EllipE(self.0 + 1))
    }
    fn rounded(self) -> Rounded {
        None
    }
    fn zeros(self) -> Zeros {
        Zeros::Nowhere
    }
    fn precise(self, x: &Precise) -> Precise {
        range(x, -0.5, self.0)
    }
    fn interval(self, x: Iv) -> Iv {
        range(&x, -0.5, self.0)
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_real_slope(Function::EllipE(self.0))
    }
}

fn range<R: Real>(m: &R, a: f64, order: u16) -> R {
    let Some(m) = m.within_bounds(Iv::known(f64::NEG_INFINITY, 1.0)) else { return m.lift(Iv::ENTIRE) };
    let (far_left, at_one) = match (a > 0.0, order) {
        (true, _) => (Iv::ZERO, UNBOUNDED),
        (false, 0) => (UNBOUNDED, Iv::ONE),
        (false, _) => (Iv::ZERO, -UNBOUNDED),
    };
    between_ends(&m, far_left, |m| match order {
        _ if m.at_least(1.0) => m.lift(at_one),
        1.. if m.apply(Function::Abs).at_most(0.25) => by_series(m, a, order.into(), m.precision()),
        _ => by_mean(m, a, order, m.precision()),
    })
}

/// The k-th derivative is a sum whose term j + 1 is term j times m (a + k + j) (1/2 + k + j) /
/// ((1 + k + j) (1 + j)). From j = k on, that is at most 2 |m| <= 1/2 in size.
pub(super) fn by_series<R: Real>(m: &R, a: f64, k: u32, bits: u32) -> R {
    let factor = |i: u32| m.like(a + f64::from(i)).times(&m.like(0.5 + f64::from(i))).over(&m.whole(i + 1));
    let mut term = (0..k).fold(m.pi().times(&m.like(0.5)), |product, i| product.times(&factor(i)));
    let (mut sum, mut j, negligible) = (m.like(0.0), 0, term.log2_magnitude() - f64::from(bits));
    while j < k || (term.log2_magnitude() > negligible && j < k + bits) {
        sum = sum.plus(&term);
        term = term.times(&factor(k + j)).times(m).over(&m.whole(j + 1));
        j += 1;
    }
    sum.widened(&term.plus(&term))
}

/// K and E by the arithmetic-geometric mean (DLMF 19.8.5, 19.8.6), and their derivatives by the
/// hypergeometric equation.
pub(super) fn by_mean<R: Real>(m: &R, a: f64, order: u16, bits: u32) -> R {
    const MOST_ROUNDS: i32 = 64;
    let (one, half) = (m.like(1.0), m.like(0.5));
    let rest = one.minus(m);
    let (mut mean, mut geometric) = (one.clone(), rest.apply(Function::Sqrt));
    let (mut share, mut term) = (one.minus(&m.times(&half)), m.like(0.0));
    for round in 0..MOST_ROUNDS {
        let gap = mean.minus(&geometric).times(&half);
        (mean, geometric) =
            (mean.plus(&geometric).times(&half), mean.times(&geometric).apply(Function::Sqrt));
        term = gap.squared().times_two_to(round);
        share = share.minus(&term);
        if gap.log2_magnitude() < mean.log2_magnitude() - f64::from(bits / 2 + 8) {
            break;
        }
    }
    // The limit lies between the two means. Each gap is at most half the last, so the terms left
    // out add up to at most the last.
    let first = m.pi().times(&half).over(&mean.hull_with(&geometric));
    let second = first.times(&share.widened(&term));
    let (mut value, mut slope) = match a > 0.0 {
        true => (first.clone(), second.over(&rest).minus(&first).over(m).times(&half)),
        false => (second.clone(), second.minus(&first).over(m).times(&half)),
    };
    for k in (0..order).map(f64::from) {
        let damping = m.like(1.0 + k).minus(&m.times(&m.like(a + 1.5 + 2.0 * k)));
        let next = value.times(&m.like((a + k) * (0.5 + k))).minus(&damping.times(&slope));
        (value, slope) = (slope, next.over(m).over(&rest));
    }
    value
}
