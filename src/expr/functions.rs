//! The functions of an expression, its pieces and its derivatives.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Expr, Kind, Operator};
use crate::arith::{Constant, Family, Function};

macro_rules! functions {
    ($($name:ident $function:ident $(($order:literal))? $doc:literal,)*) => {$(
        #[doc = $doc]
        #[must_use]
        pub fn $name(&self) -> Self {
            self.apply(Function::$function $(($order))?)
        }
    )*};
}

macro_rules! families {
    ($($name:ident($($parameter:ident),*) $family:ident $doc:literal,)*) => {$(
        #[doc = $doc]
        #[must_use]
        pub fn $name(&self $(, $parameter: impl Into<Self>)*) -> Self {
            Self::special(Family::$family, [$($parameter.into(),)* self.clone()])
        }
    )*};
}

macro_rules! formulas {
    ($($name:ident($x:ident) $formula:expr, $doc:literal,)*) => {$(
        #[doc = $doc]
        #[must_use]
        pub fn $name(&self) -> Self {
            let $x = self;
            $formula
        }
    )*};
}

impl Expr {
    functions! {
        sqrt Sqrt "The square root.",
        cbrt Cbrt "The real cube root.",
        exp Exp "The exponential.",
        ln Log "The natural logarithm.",
        log2 Log2 "The logarithm to base 2.",
        log10 Log10 "The logarithm to base 10.",
        sin Sin "The sine.",
        cos Cos "The cosine.",
        tan Tan "The tangent.",
        asin Asin "The inverse sine.",
        acos Acos "The inverse cosine.",
        atan Atan "The inverse tangent.",
        sinh Sinh "The hyperbolic sine.",
        cosh Cosh "The hyperbolic cosine.",
        tanh Tanh "The hyperbolic tangent.",
        asinh Asinh "The inverse hyperbolic sine.",
        acosh Acosh "The inverse hyperbolic cosine.",
        atanh Atanh "The inverse hyperbolic tangent.",
        abs Abs "The absolute value, or modulus.",
        re Re "The real part.",
        expm1 Expm1 "exp(x) - 1, with all its digits for a small x.",
        log1p Log1p "ln(1 + x), with all its digits for a small x.",
        sign Signum "-1, 0 or 1.",
        floor Floor "The greatest integer that is not above it.",
        ceil Ceil "The least integer that is not below it.",
        erf Erf "The error function.",
        erfc Erfc "1 - erf(x).",
        gamma Gamma "The gamma function.",
        lgamma Lgamma "ln |gamma(x)|.",
        digamma Polygamma(0) "The derivative of `lgamma`.",
        lambertw LambertUpper "The w >= -1 with w exp(w) = x.",
        lambertw_lower LambertLower "The w <= -1 with w exp(w) = x: the branch -1.",
        ellipk EllipK(0) "The complete elliptic integral of the first kind, of the parameter m = k^2.",
        ellipe EllipE(0) "The complete elliptic integral of the second kind, of the parameter m = k^2.",
    }

    families! {
        sinc() Sinc "sin(x)/x, and 1 at 0.",
        airyai() AiryAi "Airy's function Ai.",
        airybi() AiryBi "Airy's function Bi.",
        besselj(order) BesselJ "Bessel's J, of a constant real order.",
        bessely(order) BesselY "Bessel's Y, of a constant real order.",
        besseli(order) BesselI "The modified Bessel function I, of a constant real order.",
        besselk(order) BesselK "The modified Bessel function K, of a constant real order.",
        legendre(degree) Legendre "The Legendre polynomial.",
        chebyt(degree) ChebyT "The Chebyshev polynomial T.",
        chebyu(degree) ChebyU "The Chebyshev polynomial U.",
        hermite(degree) Hermite "The physicists' Hermite polynomial H.",
        laguerre(degree, a) Laguerre "The generalised Laguerre polynomial, for a constant a > -1.",
        jacobi(degree, a, b) Jacobi "The Jacobi polynomial, for constants a, b > -1.",
    }

    formulas! {
        cot(x) x.cos() / x.sin(), "The cotangent.",
        sec(x) 1.0 / x.cos(), "The secant.",
        csc(x) 1.0 / x.sin(), "The cosecant.",
        sech(x) 1.0 / x.cosh(), "The hyperbolic secant.",
        csch(x) 1.0 / x.sinh(), "The hyperbolic cosecant.",
        im(x) (-(Self::i() * x)).re(), "The imaginary part.",
        conj(x) x.re() - Self::i() * x.im(), "The complex conjugate.",
        arg(x) x.im().atan2(x.re()), "The angle of a complex value, in (-pi, pi]. It is undefined at 0.",
        sind(x) x.in_radians().sin(), "The sine of an angle in degrees.",
        cosd(x) x.in_radians().cos(), "The cosine of an angle in degrees.",
        tand(x) x.in_radians().tan(), "The tangent of an angle in degrees.",
    }

    /// The hyperbolic cotangent.
    #[must_use]
    pub fn coth(&self) -> Self {
        // The first cannot overflow, but off the real line it is undefined at its own zeros.
        Self::operation(Kind::RealOrComplex, [1.0 / self.tanh(), self.cosh() / self.sinh()])
    }

    /// The distance of the point (`self`, `other`) from the origin.
    #[must_use]
    pub fn hypot(&self, other: impl Into<Self>) -> Self {
        (self.powi(2) + other.into().powi(2)).sqrt()
    }

    /// The angle in (-pi, pi] of the point (`x`, `self`). It is undefined at the origin.
    #[must_use]
    pub fn atan2(&self, x: impl Into<Self>) -> Self {
        Self::binary(Operator::Angle, self.clone(), x.into())
    }

    /// 1 where `self < other`, and 0 elsewhere.
    #[must_use]
    pub fn is_less(&self, other: impl Into<Self>) -> Self {
        Self::choice(self - other, 1.into(), 0.into())
    }

    /// 1 where `self <= other`, and 0 elsewhere.
    #[must_use]
    pub fn is_less_or_equal(&self, other: impl Into<Self>) -> Self {
        Self::choice(other.into() - self, 0.into(), 1.into())
    }

    /// `then` where `self` is not zero, and `otherwise` where it is. Only the chosen one need be defined.
    ///
    /// ```
    /// let re = vroots::Expr::var("re");
    /// let friction = re.is_less(2300).choose(64.0 / &re, 0.316 / re.pow(0.25));
    /// ```
    #[must_use]
    pub fn choose(&self, then: impl Into<Self>, otherwise: impl Into<Self>) -> Self {
        let (then, otherwise) = (then.into(), otherwise.into());
        match self.as_comparison() {
            Some((test, true)) => Self::choice(test.clone(), then, otherwise),
            Some((test, false)) => Self::choice(test.clone(), otherwise, then),
            None if self.as_constant().is_some() => Self::choice(-self.sign().powi(2), then, otherwise),
            None if self.0.is_integer => Self::choice(-(self * self), then, otherwise),
            None => Self::choice(-self.abs(), then, otherwise),
        }
    }

    /// The derivative by a variable, where `self` is defined. At a kink or a jump it is that of the
    /// piece that is chosen there, and `abs` has the derivative `sign`.
    #[must_use]
    pub fn diff(&self, variable: &Self) -> Self {
        let kind = Kind::Derivative(usize::from(self.0.derivatives) + 1);
        if !matches!(variable.0.kind, Kind::Mark) {
            return Self::operation(kind, [self.clone(), variable.clone()]);
        }
        let placeholder = Self::leaf(Kind::Placeholder);
        Self::operation(kind, [self.replacing(variable, &placeholder), placeholder, variable.clone()])
    }

    fn replacing(&self, mark: &Self, by: &Self) -> Self {
        let key = |expr: &Self| Arc::as_ptr(&expr.0);
        let (mut images, mut pending) = (FxHashMap::from_iter([(key(mark), by.clone())]), vec![self]);
        while let Some(&expr) = pending.last() {
            let is_open = |expr: &&Self| expr.0.has_mark && !images.contains_key(&key(expr));
            if !is_open(&expr) {
                pending.pop();
            } else if let Some(operand) = expr.0.operands.iter().find(is_open) {
                pending.push(operand);
            } else {
                let operands =
                    expr.0.operands.iter().map(|operand| images.get(&key(operand)).unwrap_or(operand));
                // Another mark must stay the very one that a later derivative is taken by.
                let is_same = operands.clone().map(key).eq(expr.0.operands.iter().map(key));
                let image = if is_same {
                    expr.clone()
                } else {
                    Self::operation(expr.0.kind.clone(), operands.cloned())
                };
                images.insert(key(expr), image);
            }
        }
        images.get(&key(self)).unwrap_or(self).clone()
    }

    /// The same value, as something that [`Self::diff`] takes in the place of a variable.
    pub(crate) fn marked(&self) -> Self {
        Self::operation(Kind::Mark, [self.clone()])
    }

    pub(crate) fn special(family: Family, operands: impl IntoIterator<Item = Self>) -> Self {
        Self::operation(Kind::Special(family), operands)
    }

    /// For a value that is 1 or 0 by the sign of a test: that, and whether it is 1 where that is negative.
    pub(crate) fn as_comparison(&self) -> Option<(&Self, bool)> {
        let (Kind::Choice, [test, a, b]) = (&self.0.kind, &self.0.operands[..]) else { return None };
        match (a.as_constant()?, b.as_constant()?) {
            (Constant::Double(1.0), Constant::Double(0.0)) => Some((test, true)),
            (Constant::Double(0.0), Constant::Double(1.0)) => Some((test, false)),
            _ => None,
        }
    }

    fn choice(test: Self, if_negative: Self, otherwise: Self) -> Self {
        match test.as_constant().and_then(Constant::to_rational).filter(|_| test.bad_mode().is_none()) {
            Some(value) if value < 0 => if_negative,
            Some(_) => otherwise,
            // Otherwise a whole stretch on which the test is 0 would lie on the seam.
            None if test.0.is_integer => Self::operation(Kind::Choice, [test + 0.5, if_negative, otherwise]),
            None => Self::operation(Kind::Choice, [test, if_negative, otherwise]),
        }
    }

    fn in_radians(&self) -> Self {
        self * (Self::pi() / 180)
    }
}
