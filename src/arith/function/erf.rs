//! The error function and its complement.

use rug::Float;

use super::definition::*;

#[derive(Clone, Copy)]
pub(super) struct Erf;

impl Definition for Erf {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        bell(x)
    }
    fn rounded(self) -> Rounded {
        Some(core_math::erf)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::erf_round)
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        rising(self, x).clipped(Iv::UNIT)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        (result.mig() < 1.0).then_some(x)
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Erf)
    }
}

/// 1 - erf(x).
#[derive(Clone, Copy)]
pub(super) struct Erfc;

impl Definition for Erfc {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        bell(x).negated()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::erfc)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::Nowhere
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, false, Float::erfc_round)
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        falling(self, x).clipped(Iv::known(0.0, 2.0))
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        (result.hi() > 0.0 && result.lo() < 2.0).then_some(x)
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Erfc)
    }
}

/// 2 exp(-x^2) / sqrt(pi), which is exp(-x^2) / sqrt(atan 1).
fn bell<N: Number>(x: &N) -> N {
    x.squared().negated().apply(Function::Exp).over(&x.like(1.0).apply(Function::Atan).apply(Function::Sqrt))
}
