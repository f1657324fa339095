//! The two real branches of Lambert's W, which solves w exp(w) = x: a guess, and a bracket that is checked.

use rug::Rational;

use super::definition::*;
use crate::arith::Constant;

/// Just below -1/e, where the branches meet at -1.
const BELOW_BRANCH_POINT: f64 = -0.367_879_441_171_442_33;

/// The branch from -1 up.
#[derive(Clone, Copy)]
pub(super) struct LambertUpper;

impl Definition for LambertUpper {
    fn domain(self) -> Domain {
        Domain::Closed(BELOW_BRANCH_POINT, f64::INFINITY)
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        at_branch_point(x)
    }
    fn derivative<N: Number>(self, _: &N, value: &N) -> N {
        slope(value)
    }
    fn rounded(self) -> Rounded {
        None
    }
    fn rational(self, x: &Rational) -> Option<Rational> {
        x.is_zero().then(Rational::new)
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        range(x, self.domain(), true)
    }
    fn interval(self, x: Iv) -> Iv {
        range(&x, self.domain(), true)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result * result.apply(Function::Exp))?.meet(self.domain().closure())
    }
    /// W' is a Stieltjes function (Kalugin, Jeffrey, Corless and Borwein, 2012).
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_real_slope(Function::LambertUpper)
    }
}

/// The branch from -1 down.
#[derive(Clone, Copy)]
pub(super) struct LambertLower;

impl Definition for LambertLower {
    fn domain(self) -> Domain {
        Domain::Closed(BELOW_BRANCH_POINT, 0.0)
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        at_branch_point(x) | Domain::POSITIVE.hazards(&x.negated())
    }
    fn ordinary_point(self) -> f64 {
        -0.25
    }
    fn derivative<N: Number>(self, _: &N, value: &N) -> N {
        slope(value)
    }
    fn rounded(self) -> Rounded {
        None
    }
    fn zeros(self) -> Zeros {
        Zeros::Nowhere
    }
    fn precise(self, x: &Precise) -> Precise {
        range(x, self.domain(), false)
    }
    fn interval(self, x: Iv) -> Iv {
        range(&x, self.domain(), false)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result * result.apply(Function::Exp))?.meet(self.domain().closure())
    }
}

fn slope<N: Number>(w: &N) -> N {
    w.negated().apply(Function::Exp).over(&w.like(1.0).plus(w))
}

/// 1 + e x.
fn past_branch_point<E: Enclosure>(x: &E) -> E {
    x.times(&x.constant(&Constant::E)).plus(&x.like(1.0))
}

fn at_branch_point<E: Enclosure>(x: &E) -> Hazards {
    Domain::Closed(0.0, f64::INFINITY).hazards(&past_branch_point(x))
}

fn range<R: Real>(x: &R, domain: Domain, is_upper: bool) -> R {
    let Some(x) = x.within_bounds(domain.closure()) else { return x.lift(Iv::ENTIRE) };
    between_ends(&x, UNBOUNDED, |x| match is_upper {
        // x - 2 x^2 <= W(x) <= x for |x| <= 1/4.
        true if x.log2_magnitude() < -f64::from(x.precision()) => {
            x.minus(&x.squared().times(&x.lift(Iv::known(0.0, 2.0))))
        }
        false if x.at_least(0.0) => x.lift(-UNBOUNDED),
        _ => {
            let w = guess(x, is_upper);
            bound(x, &w, is_upper, -1.0).hull_with(&bound(x, &w, is_upper, 1.0))
        }
    })
}

/// From the series at the branch point or a logarithmic estimate, by Newton's method on w = log(x/w).
fn guess<R: Real>(x: &R, is_upper: bool) -> R {
    let (one, past) = (x.like(1.0), past_branch_point(x).apply(Function::Abs));
    let mut w = if past.below(0.5) {
        let root = past.plus(&past).apply(Function::Sqrt);
        let p = if is_upper { root } else { root.negated() };
        p.minus(&p.squared().over(&x.like(3.0))).minus(&one)
    } else if is_upper {
        let l = x.apply(Function::Log1p);
        l.times(&one.minus(&l.apply(Function::Log1p).over(&l.plus(&x.like(2.0)))))
    } else {
        let l = x.negated().apply(Function::Log);
        l.minus(&l.negated().apply(Function::Log))
    };
    // So near the branch point, the series is as good as the argument allows.
    if past.log2_magnitude() > -2.0 / 3.0 * f64::from(x.precision()) {
        for _ in 0..x.precision().ilog2() {
            let point = w.centred().0;
            w = point.times(&one.plus(&x.over(&point).apply(Function::Log))).over(&one.plus(&point));
        }
    }
    w.centred().0
}

/// A number that W(x) does not pass in that direction, or -1 for an x outside the domain.
///
/// For c with the sign of x, c exp(c) - x has the sign of x (c - log(x/c)). It rises with c on the
/// upper branch, and falls on the lower.
fn bound<R: Real>(x: &R, guess: &R, is_upper: bool, direction: f64) -> R {
    let rise = if is_upper { 1.0 } else { -1.0 };
    let bits = x.precision() as i32;
    for exponent in (0..).map(|step| 2 - bits + step * step).take_while(|&exponent| exponent < 0) {
        let step = guess.apply(Function::Abs).times_two_to(exponent).times(&x.like(direction));
        let c = guess.plus(&step).centred().0;
        let (ratio, is_on_branch) = (x.over(&c), if is_upper { c.at_least(-1.0) } else { c.at_most(-1.0) });
        let excess = c.minus(&ratio.apply(Function::Log)).times(&x.apply(Function::Sign));
        if !is_on_branch && direction != rise {
            break;
        } else if is_on_branch && ratio.above(0.0) && excess.times(&x.like(rise * direction)).above(0.0) {
            return c;
        }
    }
    if direction == rise {
        x.lift(UNBOUNDED.scaled(rise)).hull_with(&x.lift(Iv::point(-1.0)))
    } else {
        x.like(-1.0)
    }
}
