//! Square and cube roots.

use rug::Float;

use super::definition::*;

#[derive(Clone, Copy)]
pub(super) struct Sqrt;

impl Definition for Sqrt {
    fn domain(self) -> Domain {
        Domain::Closed(0.0, f64::INFINITY)
    }
    fn derivative<N: Number>(self, x: &N, value: &N) -> N {
        x.like(0.5).over(value)
    }
    fn rounded(self) -> Rounded {
        Some(f64::sqrt)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0 || x == 1.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::sqrt_round)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.meet(Iv::NON_NEGATIVE)?.sqr())
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        Some(x.sqrt())
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.root(2.0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cbrt;

impl Definition for Cbrt {
    fn derivative<N: Number>(self, x: &N, value: &N) -> N {
        x.like(3.0).times(&value.squared()).recip()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::cbrt)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0 || x == 1.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::cbrt_round)
    }
    fn hazards<E: Enclosure>(self, x: &E, _: &E) -> Hazards {
        Hazards::STEEP.when(x.possibly_zero())
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.powu(3))
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        x.inverting(Function::Cbrt, |y| y.powu(3))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.times(&z.sign()).root(3.0).times(&z.sign())
    }
}
