//! The hyperbolic functions and their inverses.

use rug::Float;

use super::definition::*;
use crate::arith::ball::series::exp;
use crate::arith::preimage::either_sign;

#[derive(Clone, Copy)]
pub(super) struct Sinh;

impl Definition for Sinh {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::Cosh)
    }
    fn rounded(self) -> Rounded {
        Some(core_math::sinh)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::sinh_round)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.apply(Function::Asinh))
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        exp(x).map(|e| e.minus(&e.recip()).times(&x.like(0.5)))?.if_sharp()
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.separated([Function::Sinh, Function::Cos, Function::Cosh, Function::Sin])
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cosh;

impl Definition for Cosh {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::Sinh)
    }
    fn rounded(self) -> Rounded {
        Some(core_math::cosh)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::Nowhere
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, &x.abs(), true, Float::cosh_round)
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        rising(self, x.abs()).clipped(Iv::known(1.0, f64::INFINITY))
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        if result.hi() < 1.0 { None } else { either_sign(x, result.apply(Function::Acosh)) }
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        exp(x).map(|e| e.plus(&e.recip()).times(&x.like(0.5)))?.if_sharp()
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.separated([Function::Cosh, Function::Cos, Function::Sinh, Function::Sin])
    }
}

#[derive(Clone, Copy)]
pub(super) struct Tanh;

impl Definition for Tanh {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::Cosh).recip().squared()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::tanh)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::tanh_round)
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        rising(self, x).clipped(Iv::UNIT)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        if result.mig() >= 1.0 { None } else { x.meet(result.apply(Function::Atanh)) }
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        if x.head < 0.0 {
            return self.ball(x.negated()).map(|y| y.negated());
        }
        let (one, e) = (x.like(1.0), x.plus(&x).negated().apply(Function::Exp));
        one.minus(&e).over(&one.plus(&e)).if_sharp()
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Tanh)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Asinh;

impl Definition for Asinh {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.like(1.0).plus(&x.squared()).apply(Function::Sqrt).recip()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::asinh)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::asinh_round)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.apply(Function::Sinh))
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        x.inverting(Function::Asinh, |y| y.apply(Function::Sinh))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Asinh)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Acosh;

impl Definition for Acosh {
    fn domain(self) -> Domain {
        Domain::Closed(1.0, f64::INFINITY)
    }
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        // One root of x^2 - 1 would have the wrong sign in the left half of the complex plane.
        let [below, above] = [-1.0, 1.0].map(|shift| x.plus(&x.like(shift)).apply(Function::Sqrt));
        below.times(&above).recip()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::acosh)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 1.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(1)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::acosh_round)
    }
    fn ordinary_point(self) -> f64 {
        2.0
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.meet(Iv::NON_NEGATIVE)?.apply(Function::Cosh))
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        x.inverting(Function::Acosh, |y| y.apply(Function::Cosh))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Acosh)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Atanh;

impl Definition for Atanh {
    fn domain(self) -> Domain {
        Domain::Open(-1.0, 1.0)
    }
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.like(1.0).minus(&x.squared()).recip()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::atanh)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::atanh_round)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.apply(Function::Tanh))
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        x.inverting(Function::Atanh, |y| y.apply(Function::Tanh))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Atanh)
    }
}
