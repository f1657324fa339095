//! Exponentials and logarithms.

use rug::Float;

use super::definition::*;
use crate::arith::ball::series::exp;
use crate::arith::ball::tables::{LN_2, LN_10};
use crate::arith::kernels::{self, EXP_ERROR, EXP_LIMIT};
use crate::arith::round::{down, up};

#[derive(Clone, Copy)]
pub(super) struct Exp;

impl Definition for Exp {
    fn derivative<N: Number>(self, _: &N, value: &N) -> N {
        value.clone()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::exp)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::Nowhere
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::exp_round)
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        if x.mag() > EXP_LIMIT {
            return rising(self, x).clipped(Iv::NON_NEGATIVE);
        }
        let [a, b] = [x.lo(), x.hi()].map(kernels::exp);
        Iv::known(down(a * (1.0 - EXP_ERROR)), up(b * (1.0 + EXP_ERROR)))
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        if result.hi() <= 0.0 { None } else { x.meet(result.apply(Function::Log)) }
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        exp(x)?.if_sharp()
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.separated([Function::Exp, Function::Cos, Function::Exp, Function::Sin])
    }
}

/// exp(x) - 1.
#[derive(Clone, Copy)]
pub(super) struct Expm1;

impl Definition for Expm1 {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::Exp)
    }
    fn rounded(self) -> Rounded {
        Some(core_math::expm1)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::exp_m1_round)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        if result.hi() <= -1.0 { None } else { x.meet(result.apply(Function::Log1p)) }
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Expm1)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Log;

impl Definition for Log {
    fn domain(self) -> Domain {
        Domain::POSITIVE
    }
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.recip()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::log)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 1.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(1)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::ln_round)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.apply(Function::Exp))
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        x.inverting(Function::Log, |y| y.apply(Function::Exp))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.log()
    }
}

/// log(1 + x).
#[derive(Clone, Copy)]
pub(super) struct Log1p;

impl Definition for Log1p {
    fn domain(self) -> Domain {
        Domain::Open(-1.0, f64::INFINITY)
    }
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.like(1.0).plus(x).recip()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::log1p)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::ln_1p_round)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.apply(Function::Expm1))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Log1p)
    }
}

/// The logarithm to a base other than e.
macro_rules! logarithm {
    ($name:ident, $base:literal, $ln_base:ident, $rounded:path, $precise:path) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name;

        impl Definition for $name {
            fn domain(self) -> Domain {
                Domain::POSITIVE
            }
            fn derivative<N: Number>(self, x: &N, _: &N) -> N {
                log_slope(x, $base)
            }
            fn rounded(self) -> Rounded {
                Some($rounded)
            }
            fn is_exact_at(self, x: f64) -> bool {
                x == 1.0
            }
            fn zeros(self) -> Zeros {
                Zeros::OnlyAt(1)
            }
            fn precise(self, x: &Precise) -> Precise {
                monotone(self, x, true, $precise)
            }
            fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
                x.meet(Iv::point($base).pow(&result))
            }
            fn ball(self, x: Ball) -> Option<Ball> {
                x.apply(Function::Log).over(&$ln_base).if_sharp()
            }
            fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
                z.log().over(&z.like($base).log())
            }
        }
    };
}

logarithm!(Log2, 2.0, LN_2, core_math::log2, Float::log2_round);
logarithm!(Log10, 10.0, LN_10, core_math::log10, Float::log10_round);

fn log_slope<N: Number>(x: &N, base: f64) -> N {
    x.times(&x.like(base).apply(Function::Log)).recip()
}
