//! All that the solver knows of a function.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Float, Rational};

use crate::arith::round::{down, up};
pub(super) use crate::arith::{
    Ball, Complex, Domain, Enclosure, Function, Hazards, Iv, Number, Precise, Real,
};

/// A function that rounds correctly to nearest, by IEEE 754 or CORE-MATH.
pub(super) type Rounded = Option<fn(f64) -> f64>;

/// Where a function is zero.
pub(crate) enum Zeros {
    Nowhere,
    /// There it has a slope that is not zero, or is not analytic.
    OnlyAt(i32),
    Several,
}

/// A range holds the function's values at the members of its argument that are in the domain.
pub(super) trait Definition: Copy {
    /// The derivative at `x`, where the function has the given `value`.
    fn derivative<N: Number>(self, x: &N, value: &N) -> N;

    fn precise(self, x: &Precise) -> Precise;

    /// The default is right for a function that rises and is [`Self::rounded`].
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        rising(self, x)
    }

    fn rounded(self) -> Rounded;

    /// Whether [`Self::rounded`] is known to be exact at `x`.
    fn is_exact_at(self, _x: f64) -> bool {
        false
    }

    /// The value, if it is rational and cheap to find.
    fn rational(self, _x: &Rational) -> Option<Rational> {
        None
    }

    fn domain(self) -> Domain {
        Domain::Line
    }

    /// The hazards on `x`, where the function's values lie in `value`.
    fn hazards<E: Enclosure>(self, x: &E, _value: &E) -> Hazards {
        self.domain().hazards(x)
    }

    /// Whether the function is analytic on the whole line.
    fn is_harmless(self) -> bool {
        self.hazards(&Iv::ENTIRE, &Iv::ENTIRE) == Hazards::NONE
    }

    /// Whether it has only integer values.
    fn jumps(self) -> bool {
        false
    }

    /// A point at which it has no hazard.
    fn ordinary_point(self) -> f64 {
        0.5
    }

    fn zeros(self) -> Zeros {
        Zeros::Several
    }

    /// The derivative, if that is a function of its own.
    fn next_order(self) -> Option<Function> {
        None
    }

    /// A part of `x` that keeps every member whose value is in `result`, or `None` if none is.
    fn preimage(self, x: Iv, _result: Iv) -> Option<Iv> {
        x.meet(self.domain().closure())
    }

    /// With more than a double's digits, if they can be had.
    fn ball(self, x: Ball) -> Option<Ball> {
        Some(Ball::from_precise(&self.precise(&x.to_precise())))
    }

    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.clone().requiring(false)
    }
}

/// The range of an increasing function that is correctly rounded.
#[inline]
pub(super) fn rising(function: impl Definition, x: Iv) -> Iv {
    let (Some(x), Some(nearest)) = (x.meet(function.domain().closure()), function.rounded()) else {
        return Iv::ENTIRE;
    };
    let end = |x: f64, outward: fn(f64) -> f64| {
        let y = nearest(x);
        if function.is_exact_at(x) { y } else { outward(y) }
    };
    Iv::new(end(x.lo(), down), end(x.hi(), up))
}

/// The range of a decreasing function that is correctly rounded.
pub(super) fn falling(function: impl Definition, x: Iv) -> Iv {
    let (Some(x), Some(nearest)) = (x.meet(function.domain().closure()), function.rounded()) else {
        return Iv::ENTIRE;
    };
    Iv::from_rounded(nearest(x.hi()), nearest(x.lo()))
}

/// The range of one of MPFR's functions that is monotone in its domain.
pub(super) fn monotone(
    function: impl Definition,
    x: &Precise,
    rises: bool,
    apply: fn(&mut Float, Round) -> Ordering,
) -> Precise {
    let Some(x) = x.meet(&x.lift(function.domain().closure())) else { return x.lift(Iv::ENTIRE) };
    Precise::from_ends(|round| {
        let mut y = if (round == Round::Down) == rises { x.lo() } else { x.hi() }.clone();
        apply(&mut y, round);
        y
    })
}

/// The range of a monotone function from its values `at` the ends of `x`. An infinite end stands
/// for `at_infinity`.
pub(super) fn between_ends<R: Real>(x: &R, at_infinity: Iv, at: impl Fn(&R) -> R) -> R {
    let value = |end: Option<R>| end.map_or_else(|| x.lift(at_infinity), |end| at(&end));
    match x.ends() {
        [Some(lo), Some(hi)] if hi.minus(&lo).at_most(0.0) => at(&lo),
        [lo, hi] => value(lo).hull_with(&value(hi)),
    }
}

/// Stands for the limit of something that grows without bound, in a hull with a value that it has.
pub(super) const UNBOUNDED: Iv = Iv::known(f64::MAX, f64::INFINITY);
