//! The real part, the absolute value, and the functions that are constant between jumps.

use rug::float::Round;
use rug::{Float, Rational};

use super::definition::*;
use crate::arith::preimage::either_sign;

/// The real part, which does something only to a [`Cartesian`](crate::arith::Cartesian).
#[derive(Clone, Copy)]
pub(super) struct Re;

impl Definition for Re {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.like(1.0)
    }
    fn rounded(self) -> Rounded {
        Some(std::convert::identity)
    }
    fn precise(self, x: &Precise) -> Precise {
        x.clone()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Abs;

impl Definition for Abs {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::Sign)
    }
    fn rounded(self) -> Rounded {
        Some(f64::abs)
    }
    fn is_exact_at(self, _: f64) -> bool {
        true
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        x.abs()
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        Hazards::KINK.when(x.possibly_zero())
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        x.abs()
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        either_sign(x, result)
    }
    /// ||x| - |m|| <= |x - m|, so the radius carries over.
    fn ball(self, x: Ball) -> Option<Ball> {
        Some(if x.head + x.tail < 0.0 { x.negated() } else { x })
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.times(&z.sign())
    }
}

/// The slopes of [`Abs`]: all of [-1, 1] at zero. Only Jacobians use it.
#[derive(Clone, Copy)]
pub(super) struct Sign;

impl Definition for Sign {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.like(0.0)
    }
    fn rounded(self) -> Rounded {
        Some(f64::signum)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x != 0.0
    }
    fn precise(self, x: &Precise) -> Precise {
        slopes_of_abs(x)
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        Hazards::KINK.when(x.possibly_zero())
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        slopes_of_abs(&x)
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        Some(Ball::offset(0.0, self.interval(x.to_iv())))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.sign()
    }
}

/// The sign, which is 0 at 0.
#[derive(Clone, Copy)]
pub(super) struct Signum;

impl Definition for Signum {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.like(0.0)
    }
    fn rounded(self) -> Rounded {
        Some(|x| if x == 0.0 { 0.0 } else { x.signum() })
    }
    fn is_exact_at(self, _: f64) -> bool {
        true
    }
    fn precise(self, x: &Precise) -> Precise {
        signs(x, 0.0)
    }
    fn jumps(self) -> bool {
        true
    }
    fn rational(self, x: &Rational) -> Option<Rational> {
        Some(Rational::from(x.signum_ref()))
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        with_signs(x, result, 0.0)
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        Hazards::JUMP.when(x.possibly_zero())
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        Some(Ball::offset(0.0, self.interval(x.to_iv())))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.constant_on_axis(Function::Signum)
    }
}

/// The sign, but 1 at 0. It chooses between pieces.
#[derive(Clone, Copy)]
pub(super) struct Side;

impl Definition for Side {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.like(0.0)
    }
    fn rounded(self) -> Rounded {
        Some(|x| if x == 0.0 { 1.0 } else { x.signum() })
    }
    fn is_exact_at(self, _: f64) -> bool {
        true
    }
    fn precise(self, x: &Precise) -> Precise {
        signs(x, 1.0)
    }
    fn jumps(self) -> bool {
        true
    }
    fn rational(self, x: &Rational) -> Option<Rational> {
        Some(if *x < 0 { -1 } else { 1 }.into())
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        with_signs(x, result, 1.0)
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        Hazards::JUMP.when(x.possibly_zero())
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        Some(Ball::offset(0.0, self.interval(x.to_iv())))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.constant_on_axis(Function::Side)
    }
}

/// Rounding to an integer. A number less its image lies in `$offsets`.
macro_rules! rounding {
    ($name:ident, $towards:path, $rounded:path, $rational:ident, $offsets:expr) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name;

        impl Definition for $name {
            fn derivative<N: Number>(self, x: &N, _: &N) -> N {
                x.like(0.0)
            }
            fn rounded(self) -> Rounded {
                Some($rounded)
            }
            fn is_exact_at(self, _: f64) -> bool {
                true
            }
            fn precise(self, x: &Precise) -> Precise {
                to_integers(x, $towards)
            }
            fn jumps(self) -> bool {
                true
            }
            fn rational(self, x: &Rational) -> Option<Rational> {
                Some(Rational::from(x.$rational()))
            }
            fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
                let values = integers_in(result)?;
                x.meet(values + $offsets)
            }
            fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
                Hazards::JUMP.when(has_integer(x))
            }
            fn ball(self, x: Ball) -> Option<Ball> {
                Some(Ball::offset(0.0, self.interval(x.to_iv())))
            }
            fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
                z.constant_on_axis(Function::$name)
            }
        }
    };
}

rounding!(Floor, Round::Down, f64::floor, floor_ref, Iv::known(0.0, 1.0));
rounding!(Ceil, Round::Up, f64::ceil, ceil_ref, -Iv::known(0.0, 1.0));

fn slopes_of_abs<E: Enclosure>(x: &E) -> E {
    if x.possibly_zero() { x.lift(Iv::UNIT) } else { x.like(if x.above(0.0) { 1.0 } else { -1.0 }) }
}

fn signs(x: &Precise, at_zero: f64) -> Precise {
    let sign = |end: &Float| {
        if end.is_zero() {
            at_zero
        } else if *end < 0 {
            -1.0
        } else {
            1.0
        }
    };
    x.lift(Iv::known(sign(x.lo()), sign(x.hi())))
}

fn with_signs(x: Iv, result: Iv, at_zero: f64) -> Option<Iv> {
    let parts = [
        (x.lo() < 0.0, -1.0, Iv::NON_POSITIVE),
        (true, at_zero, Iv::ZERO),
        (x.hi() > 0.0, 1.0, Iv::NON_NEGATIVE),
    ];
    let possible = parts.into_iter().filter(|&(is_met, sign, _)| is_met && result.contains(sign));
    possible.filter_map(|(.., part)| x.meet(part)).reduce(Iv::hull)
}

/// The integers beside a number have no more bits than it has.
fn to_integers(x: &Precise, towards: Round) -> Precise {
    Precise::from_ends(|round| {
        let end = if round == Round::Down { x.lo() } else { x.hi() }.clone();
        if towards == Round::Down { end.floor() } else { end.ceil() }
    })
}

fn integers_in(range: Iv) -> Option<Iv> {
    let (first, last) = (range.lo().ceil(), range.hi().floor());
    (first <= last).then(|| Iv::known(first, last))
}

/// With no integer in `x`, its floor is one number and lies below all of it.
fn has_integer<E: Enclosure>(x: &E) -> bool {
    !x.minus(&x.apply(Function::Floor)).above(0.0)
}
