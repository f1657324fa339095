//! Complex rectangles, which bound a function's analytic continuation.

use super::{Enclosure, Function, Number};

/// A rectangle that is symmetric about the real axis, as the image of one is under every
/// function here.
///
/// While `analytic` holds, the function computed so far continues analytically from the real
/// points of its arguments' rectangles to all their points, with values in this one.
#[derive(Clone, Debug)]
pub(crate) struct Complex<E> {
    re: E,
    im: E,
    analytic: bool,
}

impl<E: Enclosure> Complex<E> {
    /// `im` must be symmetric about zero.
    pub(crate) fn new(re: E, im: E) -> Self {
        Self { re, im, analytic: true }
    }

    pub(crate) fn real(re: E) -> Self {
        let im = re.like(0.0);
        Self::new(re, im)
    }

    /// An interval whose magnitude bounds the modulus, if the continuation exists.
    pub(crate) fn modulus(&self) -> Option<E> {
        self.analytic.then(|| self.re.apply(Function::Abs).plus(&self.im.apply(Function::Abs)))
    }

    fn with(&self, re: E, im: E) -> Self {
        Self { re, im, analytic: self.analytic }
    }

    fn requiring(mut self, condition: bool) -> Self {
        self.analytic &= condition;
        self
    }

    fn norm(&self) -> E {
        self.re.squared().plus(&self.im.squared())
    }

    /// The principal branch, on the right half-plane.
    fn log(&self) -> Self {
        let re = self.norm().apply(Function::Log).times(&self.re.like(0.5));
        self.with(re, self.im.over(&self.re).apply(Function::Atan)).requiring(self.re.above(0.0))
    }

    fn root(&self, degree: f64) -> Self {
        self.log().over(&self.like(degree)).apply(Function::Exp)
    }

    /// f(x + iy) = a(x) b(y) + i c(x) d(y).
    fn separated(&self, [a, b, c, d]: [Function; 4]) -> Self {
        self.with(self.re.apply(a).times(&self.im.apply(b)), self.re.apply(c).times(&self.im.apply(d)))
    }

    /// f(x + iy) = f(x) + iy times a mean of f' over the rectangle. A rectangle is simply
    /// connected, so f is analytic on it if the formula for f' is.
    fn by_mean_value(&self, function: Function) -> Self {
        let on_axis = self.re.apply(function);
        let defined = function.hazards(&self.re, &on_axis) == super::Hazards::NONE;
        // These derivatives do not use the function's value.
        let slope = function.derivative(self, self);
        self.with(on_axis.minus(&self.im.times(&slope.im)), self.im.times(&slope.re))
            .requiring(defined && slope.analytic)
    }
}

impl<E: Enclosure> Number for Complex<E> {
    fn like(&self, value: f64) -> Self {
        Self::real(self.re.like(value))
    }

    fn plus(&self, other: &Self) -> Self {
        self.with(self.re.plus(&other.re), self.im.plus(&other.im)).requiring(other.analytic)
    }

    fn times(&self, other: &Self) -> Self {
        let re = self.re.times(&other.re).minus(&self.im.times(&other.im));
        let im = self.re.times(&other.im).plus(&self.im.times(&other.re));
        self.with(re, im).requiring(other.analytic)
    }

    fn squared(&self) -> Self {
        let half = self.re.times(&self.im);
        self.with(self.re.squared().minus(&self.im.squared()), half.plus(&half))
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.recip())
    }

    /// 1/z = 1 / (x + y^2/x) - iy/|z|^2. The sign of a symmetric interval does not matter.
    fn recip(&self) -> Self {
        let re = self.re.plus(&self.im.squared().over(&self.re)).recip();
        self.with(re, self.im.over(&self.norm())).requiring(!self.re.possibly_zero())
    }

    fn negated(&self) -> Self {
        self.with(self.re.negated(), self.im.clone())
    }

    fn powu(&self, exponent: u32) -> Self {
        let power = if exponent == 0 { self.like(1.0) } else { super::number::by_squaring(self, exponent) };
        power.requiring(self.analytic)
    }

    /// The reciprocal comes first, since a power's rectangle may wrap around zero.
    fn powi(&self, exponent: i32) -> Self {
        let base = if exponent < 0 { self.recip() } else { self.clone() };
        base.powu(exponent.unsigned_abs())
    }

    fn apply(&self, function: Function) -> Self {
        use Function::{Cos, Cosh, Exp, Log, Sin, Sinh};
        let sign = || {
            self.with(self.re.apply(Function::Sign), self.re.like(0.0)).requiring(!self.re.possibly_zero())
        };
        match function {
            Exp => self.separated([Exp, Cos, Exp, Sin]),
            Sin => self.separated([Sin, Cosh, Cos, Sinh]),
            Cos => self.separated([Cos, Cosh, Sin, Sinh]),
            Sinh => self.separated([Sinh, Cos, Cosh, Sin]),
            Cosh => self.separated([Cosh, Cos, Sinh, Sin]),
            Function::Tan => self.apply(Sin).over(&self.apply(Cos)),
            Log => self.log(),
            Function::Log2 => self.log().over(&self.like(2.0).apply(Log)),
            Function::Log10 => self.log().over(&self.like(10.0).apply(Log)),
            Function::Sqrt => self.root(2.0),
            Function::Cbrt => self.times(&sign()).root(3.0).times(&sign()),
            Function::Abs => self.times(&sign()),
            Function::Sign => sign(),
            Function::Asin
            | Function::Acos
            | Function::Atan
            | Function::Tanh
            | Function::Asinh
            | Function::Acosh
            | Function::Atanh => self.by_mean_value(function),
        }
    }
}
