//! Bessel functions at a point: by their series at zero, or by Hankel's expansions far out.

use rug::Float;
use rug::float::Constant;

use crate::arith::Family::{self, BesselI, BesselJ, BesselK, BesselY};
use crate::arith::{Function, Iv, Precise, Real};

/// J, Y, I or K of a real order at x > 0. `whole` is the order, if that is a whole number.
pub(in crate::arith::special) fn cylinder<R: Real>(
    family: Family,
    order: &R,
    whole: Option<u32>,
    x: &R,
) -> R {
    /// The sine of a double-double has no more.
    const BITS_OF_A_BALL: u32 = 72;
    let (place, size) = (x.to_iv(), order.to_iv().mag());
    if !place.is_bounded() || !size.is_finite() {
        return x.lift(Iv::ENTIRE);
    }
    let bits = if x.in_doubles().is_some() { BITS_OF_A_BALL } else { x.precision() };
    // About how many bits the expansion can give: a proposal.
    if place.lo() > 1.0 && 2.88 * place.lo() - 3.0 * size * size / place.lo() >= f64::from(bits) {
        return far_out(family, order, x, bits);
    }
    let sign = if matches!(family, BesselJ | BesselY) { -1.0 } else { 1.0 };
    let regular = |order: &R| series(order, x, sign, false, x.precision()).0;
    let angle = || order.times(&x.pi());
    match (family, whole) {
        (BesselJ | BesselI, _) => regular(order),
        (_, Some(n)) => with_logarithm(n, x, sign),
        // DLMF 10.2.3 and 10.27.4.
        (BesselY, None) => {
            let cosine = angle().apply(Function::Cos);
            regular(order)
                .times(&cosine)
                .minus(&regular(&order.negated()))
                .over(&angle().apply(Function::Sin))
        }
        _ => {
            let difference = regular(&order.negated()).minus(&regular(order));
            difference.times(&x.pi()).times(&x.like(0.5)).over(&angle().apply(Function::Sin))
        }
    }
}

/// The sum of the terms (x/2)^nu (sign x^2/4)^k / (k! gamma(nu + k + 1)), and if asked for, that of the
/// terms times h_k = psi(k + 1) + psi(nu + k + 1), for a whole nu.
///
/// Once nu + k + 1 is positive, the ratio of two terms falls. From where it is at most 1/2, the rest is
/// at most twice a term. And h rises by at most 2 a step, so its rest is at most 2 |h| + 4 times the term.
pub(in crate::arith::special) fn series<R: Real>(
    order: &R,
    x: &R,
    sign: f64,
    is_weighted: bool,
    bits: u32,
) -> (R, R) {
    let (half, one) = (x.times(&x.like(0.5)), x.like(1.0));
    let square = half.squared().times(&x.like(sign));
    let mut weight = if is_weighted { first_weight(order) } else { x.like(0.0) };
    let (mut term, mut sum, mut weighted, mut largest) = (one.clone(), x.like(0.0), x.like(0.0), 0.0);
    for k in 1u32.. {
        let (count, shifted) = (x.whole(k), order.plus(&x.whole(k)));
        let ratio = square.over(&count.times(&shifted));
        largest = term.log2_magnitude().max(largest);
        let is_negligible = term.log2_magnitude() <= largest - f64::from(bits);
        if is_negligible && shifted.above(0.0) && ratio.to_iv().mag() <= 0.5 {
            break;
        }
        sum = sum.plus(&term);
        if is_weighted {
            weighted = weighted.plus(&term.times(&weight));
            weight = weight.plus(&count.recip()).plus(&shifted.recip());
        }
        term = term.times(&ratio);
    }
    let rest = term.plus(&term);
    let weighted_rest = rest.times(&weight.apply(Function::Abs).plus(&x.like(2.0)));
    let factor = half.pow(order).over(&order.plus(&one).apply(Function::Gamma));
    (sum.widened(&rest).times(&factor), weighted.widened(&weighted_rest).times(&factor))
}

/// psi(1) + psi(n + 1), which is 1 + 1/2 + ... + 1/n less twice Euler's constant.
fn first_weight<R: Real>(n: &R) -> R {
    let euler = Precise::from_ends(|round| Float::with_val_round(n.precision(), Constant::Euler, round).0);
    let start = n.converted(&euler).times(&n.like(-2.0));
    (1..=n.to_iv().mid().round() as u32).fold(start, |sum, k| sum.plus(&n.whole(k).recip()))
}

/// Y_n for the sign -1 and K_n for +1, by DLMF 10.8.1 and 10.31.1.
fn with_logarithm<R: Real>(n: u32, x: &R, sign: f64) -> R {
    let half = x.times(&x.like(0.5));
    let (regular, weighted) = series(&x.whole(n), x, sign, true, x.precision());
    let logarithmic = weighted.minus(&half.apply(Function::Log).times(&regular.plus(&regular)));
    // (x/2)^-n times the sum of (n - k - 1)! (-sign x^2/4)^k / k! for k < n.
    let square = half.squared().times(&x.like(-sign));
    let nested = (1..n)
        .rev()
        .fold(x.like(1.0), |sum, k| sum.times(&square).over(&x.whole(k * (n - k))).plus(&x.like(1.0)));
    let pole = if n == 0 {
        x.like(0.0)
    } else {
        nested.times(&x.whole(n).apply(Function::Gamma)).over(&half.powu(n))
    };
    if sign < 0.0 {
        pole.plus(&logarithmic).negated().over(&x.pi())
    } else {
        pole.plus(&if n.is_multiple_of(2) { logarithmic } else { logarithmic.negated() }).times(&x.like(0.5))
    }
}

/// By the terms t_k = a_k(nu) / x^k of DLMF 10.17.5 and 10.40.2, with I from K at x exp(-pi i) by 10.34.3.
///
/// On all those rays, Olver's bounds (10.17.14, 10.40.11) put the rest after l terms below
/// 2 chi(l) |t_l| exp(chi(1) |nu^2 - 1/4| / x), where chi(1) = pi/2 and chi(l) <= l + 1.
pub(in crate::arith::special) fn far_out<R: Real>(family: Family, order: &R, x: &R, bits: u32) -> R {
    let (half, square, inverse) = (x.like(0.5), order.squared(), x.recip());
    let exponent = (square.to_iv() - Iv::point(0.25)).abs() * Iv::PI.scaled(0.5) * inverse.to_iv();
    let growth = x.lift(Iv::point(exponent.hi())).apply(Function::Exp);
    let (negligible, most) = (-f64::from(bits) - growth.log2_magnitude(), 2.0 * x.to_iv().lo());
    // The sums of the terms with each remainder of k by 4.
    let (mut sums, mut term, mut count) = ([0.0; 4].map(|zero| x.like(zero)), x.like(1.0), 0u32);
    while count == 0
        || (term.log2_magnitude() > negligible
            && f64::from(count) < most.min(f64::from(bits) + exponent.hi() + order.to_iv().mag()))
    {
        let sum = &mut sums[count as usize % 4];
        *sum = sum.plus(&term);
        let odd = x.like(f64::from(count) + 0.5);
        count += 1;
        term = term.times(&square.minus(&odd.squared())).times(&inverse).over(&x.whole(2 * count));
    }
    let rest = term.times(&growth).times(&x.whole(2 * (count + 1)));
    let [s0, s1, s2, s3] = sums;
    let scale = inverse.over(&x.pi()).times(&x.like(2.0)).apply(Function::Sqrt);
    if matches!(family, BesselJ | BesselY) {
        let phase = x.minus(&order.plus(&half).times(&half).times(&x.pi()));
        let (p, q, cos, sin) =
            (s0.minus(&s2), s1.minus(&s3), phase.apply(Function::Cos), phase.apply(Function::Sin));
        let wave = if family == BesselJ {
            p.times(&cos).minus(&q.times(&sin))
        } else {
            p.times(&sin).plus(&q.times(&cos))
        };
        return wave.widened(&rest).times(&scale);
    }
    let (even, odd, scale) = (s0.plus(&s2), s1.plus(&s3), scale.times(&half));
    let k_over_pi = even.plus(&odd).widened(&rest).times(&x.negated().apply(Function::Exp)).times(&scale);
    match family {
        BesselK => k_over_pi.times(&x.pi()),
        _ => even.minus(&odd).widened(&rest).times(&x.apply(Function::Exp)).times(&scale).widened(&k_over_pi),
    }
}
