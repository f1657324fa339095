//! Complex numbers over any kind of real number, with principal values.
//!
//! Each formula is defined exactly where its complex function is, and jumps only on that function's
//! cuts. On a cut it has the value of `atan2(0, x) = pi` for x < 0, which is mpmath's choice too.

use std::sync::Arc;

use super::number::by_squaring;
use super::{Domain, Enclosure, Function, Number, Special};

/// A part that is missing is zero by the form of the expression. One is always there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cartesian<N> {
    re: Option<N>,
    im: Option<N>,
}

fn sum<N: Number>(a: Option<N>, b: Option<N>) -> Option<N> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.plus(&b)),
        (a, b) => a.or(b),
    }
}

fn difference<N: Number>(a: Option<N>, b: Option<N>) -> Option<N> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.minus(&b)),
        (a, b) => a.or(b.map(|b| b.negated())),
    }
}

fn product<N: Number>(a: &Option<N>, b: &Option<N>) -> Option<N> {
    Some(a.as_ref()?.times(b.as_ref()?))
}

impl Function {
    /// Whether it takes a complex argument.
    pub(crate) fn has_complex_form(self) -> bool {
        Cartesian::new(1.0, 1.0).principal(self).is_some()
    }
}

impl<N> Cartesian<N> {
    pub(crate) fn new(re: N, im: N) -> Self {
        Self { re: Some(re), im: Some(im) }
    }

    pub(crate) fn real(re: N) -> Self {
        Self { re: Some(re), im: None }
    }

    pub(crate) fn imaginary(im: N) -> Self {
        Self { re: None, im: Some(im) }
    }

    pub(crate) fn as_real(&self) -> Option<&N> {
        self.re.as_ref().filter(|_| self.im.is_none())
    }

    /// The one or two parts that are there.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &N> {
        self.re.iter().chain(&self.im)
    }

    pub(crate) fn map<M>(&self, convert: impl Fn(&N) -> M) -> Cartesian<M> {
        Cartesian { re: self.re.as_ref().map(&convert), im: self.im.as_ref().map(&convert) }
    }

    pub(crate) fn first(&self) -> &N {
        self.parts().next().expect("one part is always there")
    }
}

impl<N: Number> Cartesian<N> {
    /// The real and the imaginary part.
    pub(crate) fn pair(&self) -> [N; 2] {
        [&self.re, &self.im].map(|part| part.clone().unwrap_or_else(|| self.first().like(0.0)))
    }

    /// The square of the modulus.
    pub(crate) fn norm(&self) -> N {
        self.parts().skip(1).fold(self.first().squared(), |norm, part| norm.plus(&part.squared()))
    }

    pub(crate) fn modulus(&self) -> N {
        match self.parts().count() {
            1 => self.first().apply(Function::Abs),
            _ => self.norm().apply(Function::Sqrt),
        }
    }

    /// `base` to this power, for a positive base.
    pub(crate) fn as_exponent_of(&self, base: &N) -> Self {
        let size = self.re.as_ref().map_or_else(|| base.like(1.0), |re| base.pow(re));
        Self::polar(&size, product(&self.im, &Some(base.apply(Function::Log))))
    }

    fn polar(size: &N, angle: Option<N>) -> Self {
        let Some(angle) = angle else { return Self::real(size.clone()) };
        Self::new(size.times(&angle.apply(Function::Cos)), size.times(&angle.apply(Function::Sin)))
    }

    fn scaled(&self, factor: f64) -> Self {
        self.map(|part| part.times(&part.like(factor)))
    }

    fn times_i(&self) -> Self {
        Self { re: self.im.as_ref().map(N::negated), im: self.re.clone() }
    }

    fn over_i(&self) -> Self {
        Self { re: self.im.clone(), im: self.re.as_ref().map(N::negated) }
    }

    fn quarter_turns(&self, count: f64) -> N {
        self.first().like(1.0).apply(Function::Atan).times(&self.first().like(2.0 * count))
    }

    /// `value`, but 1 where this is zero.
    fn unless_zero(&self, value: &N) -> N {
        self.norm().negated().apply(Function::Side).select(value, &value.like(1.0))
    }

    /// The angle. With `of_zero`, zero has one too, as it must where a power of zero is defined.
    fn phase(&self, of_zero: bool) -> N {
        let [x, y] = self.pair();
        match self.im {
            None => x.apply(Function::Side).select(&self.quarter_turns(2.0), &x.like(0.0)),
            Some(_) if of_zero => y.angle(&self.unless_zero(&x)),
            Some(_) => y.angle(&x),
        }
    }

    fn log(&self) -> Self {
        let size = self.norm().apply(Function::Log);
        Self::new(size.times(&size.like(0.5)), self.phase(false))
    }

    fn sqrt(&self) -> Self {
        let phase = self.phase(true);
        Self::polar(&self.modulus().apply(Function::Sqrt), Some(phase.times(&phase.like(0.5))))
    }

    /// f(x + iy) = a(x) b(y) + i c(x) d(y).
    fn separated(&self, [a, b, c, d]: [Function; 4]) -> Self {
        let [x, y] = self.pair();
        Self::new(x.apply(a).times(&y.apply(b)), x.apply(c).times(&y.apply(d)))
    }

    /// (sin x cos x + i sinh y cosh y) / (cos^2 x + sinh^2 y), with both sides over cosh^2 y.
    fn tan(&self) -> Self {
        let [x, y] = self.pair();
        let (cos, tanh) = (x.apply(Function::Cos), y.apply(Function::Tanh));
        let sech_squared = y.apply(Function::Cosh).squared().recip();
        let divisor = cos.squared().times(&sech_squared).plus(&tanh.squared());
        let re = x.apply(Function::Sin).times(&cos).times(&sech_squared);
        Self::new(re.over(&divisor), tanh.over(&divisor))
    }

    /// Kahan's formula, in which nothing cancels (Branch cuts for complex elementary functions, 1987).
    fn asin(&self) -> Self {
        let ([a, b], [c, d]) =
            (self.like(1.0).minus(self).sqrt().pair(), self.like(1.0).plus(self).sqrt().pair());
        let cosine = a.times(&c).minus(&b.times(&d));
        Self::new(self.pair()[0].angle(&cosine), a.times(&d).minus(&b.times(&c)).apply(Function::Asinh))
    }

    /// Likewise.
    fn acosh(&self) -> Self {
        let ([a, b], [c, d]) =
            (self.minus(&self.like(1.0)).sqrt().pair(), self.plus(&self.like(1.0)).sqrt().pair());
        Self::new(a.times(&c).plus(&b.times(&d)).apply(Function::Asinh), b.angle(&c).times(&a.like(2.0)))
    }

    fn atanh(&self) -> Self {
        self.like(1.0).plus(self).log().minus(&self.like(1.0).minus(self).log()).scaled(0.5)
    }

    fn principal(&self, function: Function) -> Option<Self> {
        use Function::{Cos, Cosh, Exp, Sin, Sinh};
        let one = || self.like(1.0);
        let log_to = |base: f64| self.log().over(&Self::real(self.first().like(base).apply(Function::Log)));
        Some(match function {
            Function::Sqrt => self.sqrt(),
            Function::Cbrt => self.pow(&one().over(&self.like(3.0))),
            Exp => Self::polar(&self.pair()[0].apply(Exp), self.im.clone()),
            Function::Expm1 => self.apply(Exp).minus(&one()),
            Function::Log => self.log(),
            Function::Log1p => one().plus(self).log(),
            Function::Log2 => log_to(2.0),
            Function::Log10 => log_to(10.0),
            Sin => self.separated([Sin, Cosh, Cos, Sinh]),
            Cos => {
                let Self { re, im } = self.separated([Cos, Cosh, Sin, Sinh]);
                Self { re, im: difference(None, im) }
            }
            Sinh => self.separated([Sinh, Cos, Cosh, Sin]),
            Cosh => self.separated([Cosh, Cos, Sinh, Sin]),
            Function::Tan => self.tan(),
            Function::Tanh => self.times_i().tan().over_i(),
            Function::Asin => self.asin(),
            Function::Acos => Self::real(self.quarter_turns(1.0)).minus(&self.asin()),
            Function::Atan => self.times_i().atanh().over_i(),
            Function::Asinh => self.over_i().asin().times_i(),
            Function::Acosh => self.acosh(),
            Function::Atanh => self.atanh(),
            Function::Abs => Self::real(self.modulus()),
            // The imaginary part stays in the formula, since it may be undefined.
            Function::Re => {
                let nothing = product(&self.im, &Some(self.first().like(0.0)));
                Self { re: sum(self.re.clone(), nothing), im: None }
            }
            _ => return None,
        })
    }

    /// For an operation that has only a real form, whose caller knows the operands to be real.
    fn as_if_real(&self) -> N {
        let [re, _] = self.pair();
        re
    }
}

impl<E: Enclosure> Cartesian<E> {
    pub(crate) fn possibly_zero(&self) -> bool {
        self.parts().all(E::possibly_zero)
    }
}

impl<N: Number> Number for Cartesian<N> {
    fn like(&self, value: f64) -> Self {
        Self::real(self.first().like(value))
    }

    fn plus(&self, other: &Self) -> Self {
        Self { re: sum(self.re.clone(), other.re.clone()), im: sum(self.im.clone(), other.im.clone()) }
    }

    fn minus(&self, other: &Self) -> Self {
        let (a, b) = (self.clone(), other.clone());
        Self { re: difference(a.re, b.re), im: difference(a.im, b.im) }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            re: difference(product(&self.re, &other.re), product(&self.im, &other.im)),
            im: sum(product(&self.re, &other.im), product(&self.im, &other.re)),
        }
    }

    fn squared(&self) -> Self {
        let Self { re, im } = self.map(N::squared);
        Self {
            re: difference(re, im),
            im: product(&self.re, &self.im).map(|half| half.times(&half.like(2.0))),
        }
    }

    fn over(&self, other: &Self) -> Self {
        let (dividend, divisor) = match (&other.re, &other.im) {
            (Some(re), Some(im)) => (self.times(&Self::new(re.clone(), im.negated())), other.norm()),
            (None, _) => (self.over_i(), other.first().clone()),
            (_, None) => (self.clone(), other.first().clone()),
        };
        dividend.map(|part| part.over(&divisor))
    }

    fn negated(&self) -> Self {
        self.map(N::negated)
    }

    fn powi(&self, exponent: i32) -> Self {
        match (self.as_real(), exponent) {
            (Some(x), _) => Self::real(x.powi(exponent)),
            (_, 0) => Self::real(self.norm().powi(0)),
            (_, 1..) => by_squaring(self, exponent.unsigned_abs()),
            _ => by_squaring(&self.recip(), exponent.unsigned_abs()),
        }
    }

    /// z^(a + ib) = |z|^a exp(-b arg z) exp(i (a arg z + b log |z|)). At z = 0 the real power decides.
    fn pow(&self, exponent: &Self) -> Self {
        let (norm, phase, [a, _]) = (self.norm(), Some(self.phase(true)), exponent.pair());
        let (half, b) = (a.like(0.5), &exponent.im);
        let damping = product(b, &phase).map(|rate| rate.negated().apply(Function::Exp));
        let size = damping.iter().fold(norm.pow(&a.times(&half)), |size, damping| size.times(damping));
        let twist = b.as_ref().map(|b| b.times(&self.unless_zero(&norm).apply(Function::Log).times(&half)));
        Self::polar(&size, sum(product(&exponent.re, &phase), twist))
    }

    fn apply(&self, function: Function) -> Self {
        let stays_real =
            self.im.is_none() && matches!(function.domain(), Domain::Line) && function != Function::Cbrt;
        let principal = if stays_real { None } else { self.principal(function) };
        principal.unwrap_or_else(|| Self::real(self.as_if_real().apply(function)))
    }

    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        Self::real(self.as_if_real().special(function, order))
    }

    fn angle(&self, x: &Self) -> Self {
        Self::real(self.as_if_real().angle(&x.as_if_real()))
    }

    fn least(&self, other: &Self) -> Self {
        Self::real(self.as_if_real().least(&other.as_if_real()))
    }

    fn select(&self, if_negative: &Self, if_positive: &Self) -> Self {
        Self::real(self.as_if_real().select(&if_negative.as_if_real(), &if_positive.as_if_real()))
    }
}
