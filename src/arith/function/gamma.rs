//! The gamma function and the logarithm of its size.
//!
//! Between two poles, log |gamma| is convex, since the trigamma function is positive.

use rug::{Integer, Rational};

use super::definition::*;
use super::polygamma::{Gap, Polygamma, gaps_that_meet, over_gaps, poles};

#[derive(Clone, Copy)]
pub(super) struct Gamma;

impl Definition for Gamma {
    fn derivative<N: Number>(self, x: &N, value: &N) -> N {
        value.times(&x.apply(Function::Polygamma(0)))
    }
    fn rounded(self) -> Rounded {
        Some(core_math::tgamma)
    }
    fn rational(self, x: &Rational) -> Option<Rational> {
        const LARGEST: u32 = 1000;
        let n = x.numer().to_u32().filter(|n| x.is_integer() && (1..=LARGEST).contains(n))?;
        Some(Integer::from(Integer::factorial(n - 1)).into())
    }
    fn zeros(self) -> Zeros {
        Zeros::Nowhere
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        poles(x)
    }
    fn precise(self, x: &Precise) -> Precise {
        let at = |x: &Precise| x.at_point(rug::Float::gamma_round);
        over_gaps(x, |part, gap| gamma(part, gap, at, precise_log))
    }
    fn interval(self, x: Iv) -> Iv {
        over_gaps(&x, gamma_in_doubles)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        gaps_that_meet(x, result, gamma_in_doubles).filter(|_| result != Iv::ZERO)
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.apply(Function::Lgamma).apply(Function::Exp)
    }
}

/// log |gamma|.
#[derive(Clone, Copy)]
pub(super) struct Lgamma;

impl Definition for Lgamma {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::Polygamma(0))
    }
    fn next_order(self) -> Option<Function> {
        Some(Function::Polygamma(0))
    }
    /// It also writes C's `signgam`, which nothing here reads.
    fn rounded(self) -> Rounded {
        Some(core_math::lgamma)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 1.0 || x == 2.0
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        poles(x)
    }
    fn precise(self, x: &Precise) -> Precise {
        over_gaps(x, |part, gap| log_gamma(part, gap, precise_log))
    }
    fn interval(self, x: Iv) -> Iv {
        over_gaps(&x, |part, gap| log_gamma(part, gap, log_in_doubles))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Lgamma)
    }
}

fn precise_log(x: &Precise) -> Precise {
    x.at_point(|y, round| y.ln_abs_gamma_round(round).1)
}

fn log_in_doubles(x: &Iv) -> Iv {
    let value = core_math::lgamma(x.lo());
    Iv::from_rounded(value, value)
}

fn gamma_in_doubles(x: &Iv, gap: Gap) -> Iv {
    let at = |x: &Iv| {
        let value = core_math::tgamma(x.lo());
        Iv::from_rounded(value, value)
    };
    gamma(x, gap, at, log_in_doubles)
}

/// Reaches down to the least of log |gamma| on `x`, unless an end has that: a tangent lies below it.
fn dip<R: Real>(x: &R, gap: Gap, log_at: fn(&R) -> R) -> Option<R> {
    // The last gap has its least value at 1.46.
    let x = if gap.is_last() { x.within_bounds(Iv::known(1.4, 1.5))? } else { x.clone() };
    if !Polygamma(0).in_gap(&x.to_iv(), gap).contains_zero() {
        return None;
    }
    let point = x.centred().0;
    let tangent = || log_at(&point).plus(&Polygamma(0).in_gap(&point, gap).times(&x.minus(&point)));
    Some(if gap.ends_at(&point) { x.lift(Iv::ENTIRE) } else { tangent() })
}

fn log_gamma<R: Real>(x: &R, gap: Gap, at: fn(&R) -> R) -> R {
    let ends = between_ends(x, UNBOUNDED, |x| if gap.ends_at(x) { x.lift(UNBOUNDED) } else { at(x) });
    dip(x, gap, at).map_or_else(|| ends.clone(), |least| ends.hull_with(&least))
}

fn gamma<R: Real>(x: &R, gap: Gap, at: impl Fn(&R) -> R, log_at: fn(&R) -> R) -> R {
    let size = |x: &R| if gap.ends_at(x) { x.lift(UNBOUNDED) } else { at(x).apply(Function::Abs) };
    let ends = between_ends(x, UNBOUNDED, size);
    let sizes =
        dip(x, gap, log_at).map_or_else(|| ends.clone(), |least| ends.hull_with(&least.apply(Function::Exp)));
    if gap.gamma_is_negative() { sizes.negated() } else { sizes }
}
