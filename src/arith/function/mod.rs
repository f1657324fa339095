//! The functions of one real variable. Each is one [`Definition`], and a name in the two lists here.

mod circular;
mod definition;
mod elliptic;
mod erf;
mod exponential;
mod gamma;
mod hyperbolic;
mod lambert;
mod polygamma;
mod roots;
mod steps;
#[cfg(test)]
mod tests;

use rug::Rational;

use self::definition::Definition;
pub(crate) use self::definition::Zeros;
use self::{
    circular::*, elliptic::*, erf::*, exponential::*, gamma::*, hyperbolic::*, lambert::*, polygamma::*,
    roots::*, steps::*,
};
use super::{Ball, Complex, Domain, Enclosure, Hazards, Iv, Number, Precise};

/// A function of one real variable. A number is the order of a derivative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[rustfmt::skip]
pub(crate) enum Function {
    Sqrt, Cbrt, Exp, Expm1, Log, Log1p, Log2, Log10,
    Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
    Re, Abs, Sign, Signum, Side, Floor, Ceil,
    Erf, Erfc, Gamma, Lgamma, LambertUpper, LambertLower,
    Polygamma(u16), EllipK(u16), EllipE(u16),
}

/// `$body`, with `$f` as the function's definition.
macro_rules! defined {
    ($function:expr, $f:ident => $body:expr) => {
        defined!($function, $f => $body;
            Sqrt Cbrt Exp Expm1 Log Log1p Log2 Log10
            Sin Cos Tan Asin Acos Atan Sinh Cosh Tanh Asinh Acosh Atanh
            Re Abs Sign Signum Side Floor Ceil
            Erf Erfc Gamma Lgamma LambertUpper LambertLower;
            Polygamma EllipK EllipE)
    };
    ($function:expr, $f:ident => $body:expr; $($plain:ident)*; $($with_order:ident)*) => {
        match $function {
            $(Function::$plain => { let $f = $plain; $body })*
            $(Function::$with_order(order) => { let $f = $with_order(order); $body })*
        }
    };
}

/// Each method is that of [`Definition`].
impl Function {
    #[inline]
    pub(crate) fn domain(self) -> Domain {
        defined!(self, f => f.domain())
    }

    pub(crate) fn is_harmless(self) -> bool {
        defined!(self, f => f.is_harmless())
    }

    pub(crate) fn hazards<E: Enclosure>(self, x: &E, value: &E) -> Hazards {
        defined!(self, f => f.hazards(x, value))
    }

    pub(crate) fn jumps(self) -> bool {
        defined!(self, f => f.jumps())
    }

    pub(crate) fn ordinary_point(self) -> f64 {
        defined!(self, f => f.ordinary_point())
    }

    pub(crate) fn derivative<N: Number>(self, x: &N, value: &N) -> N {
        defined!(self, f => f.derivative(x, value))
    }

    pub(super) fn next_order(self) -> Option<Self> {
        defined!(self, f => f.next_order())
    }

    /// Whether [`Self::nearest`] is correctly rounded.
    pub(crate) fn is_rounded(self) -> bool {
        defined!(self, f => f.rounded().is_some())
    }

    /// The function's value, to a few ulps unless it [`Self::is_rounded`]; NaN outside the domain.
    #[inline]
    pub(crate) fn nearest(self, x: f64) -> f64 {
        let by_enclosure = || {
            let (x, value) = (Iv::point(x), self.interval(Iv::point(x)));
            if self.hazards(&x, &value).has(Hazards::UNDEFINED) { f64::NAN } else { value.estimate() }
        };
        defined!(self, f => f.rounded().map(|rounded| rounded(x))).unwrap_or_else(by_enclosure)
    }

    #[inline]
    pub(crate) fn is_exact_at(self, x: f64) -> bool {
        defined!(self, f => f.is_exact_at(x))
    }

    pub(crate) fn rational(self, x: &Rational) -> Option<Rational> {
        defined!(self, f => f.rational(x))
    }

    pub(crate) fn zeros(self) -> Zeros {
        defined!(self, f => f.zeros())
    }

    #[inline]
    pub(super) fn interval(self, x: Iv) -> Iv {
        defined!(self, f => f.interval(x))
    }

    pub(super) fn precise(self, x: &Precise) -> Precise {
        defined!(self, f => f.precise(x))
    }

    pub(super) fn ball(self, x: Ball) -> Option<Ball> {
        defined!(self, f => f.ball(x))
    }

    pub(super) fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        defined!(self, f => f.complex(z))
    }

    pub(crate) fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        defined!(self, f => f.preimage(x, result))
    }
}
