//! Complex rectangles, which bound a function's analytic continuation.

use std::sync::Arc;

use super::{Enclosure, Function, Hazards, Iv, Number, Special, angle};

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

    pub(super) fn requiring(mut self, condition: bool) -> Self {
        self.analytic &= condition;
        self
    }

    fn norm(&self) -> E {
        self.re.squared().plus(&self.im.squared())
    }

    /// The principal branch, on the right half-plane.
    pub(super) fn log(&self) -> Self {
        let re = self.norm().apply(Function::Log).times(&self.re.like(0.5));
        self.with(re, self.im.over(&self.re).apply(Function::Atan)).requiring(self.re.above(0.0))
    }

    pub(super) fn root(&self, degree: f64) -> Self {
        self.log().over(&self.like(degree)).apply(Function::Exp)
    }

    pub(super) fn sign(&self) -> Self {
        self.with(self.re.apply(Function::Sign), self.re.like(0.0)).requiring(!self.re.possibly_zero())
    }

    /// For a function that is constant between its jumps.
    pub(super) fn constant_on_axis(&self, function: Function) -> Self {
        let value = self.re.apply(function);
        let is_constant = function.hazards(&self.re, &value) == Hazards::NONE;
        self.with(value, self.re.like(0.0)).requiring(is_constant)
    }

    pub(super) fn is_right_of_zero(&self) -> bool {
        self.re.above(0.0)
    }

    /// For a function with |f'(x + iy)| <= |f'(x)| wherever x has no hazard.
    pub(super) fn by_real_slope(&self, function: Function) -> Self {
        let on_axis = self.re.apply(function);
        let is_analytic = function.hazards(&self.re, &on_axis) == Hazards::NONE;
        let change = self.im.times(&function.derivative(&self.re, &on_axis));
        self.with(on_axis.plus(&change), change).requiring(is_analytic)
    }

    /// f(x + iy) = a(x) b(y) + i c(x) d(y).
    pub(super) fn separated(&self, [a, b, c, d]: [Function; 4]) -> Self {
        self.with(self.re.apply(a).times(&self.im.apply(b)), self.re.apply(c).times(&self.im.apply(d)))
    }

    /// f(x + iy) = f(x) + iy times a mean of f' over the rectangle. A rectangle is simply
    /// connected, so f is analytic on it if the formula for f' is.
    pub(super) fn by_mean_value(&self, function: Function) -> Self {
        let on_axis = self.re.apply(function);
        let defined = function.hazards(&self.re, &on_axis) == Hazards::NONE;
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
        function.complex(self)
    }

    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        let slope = function.complex_bound(self.re.to_iv(), self.im.to_iv().mag(), order + 1);
        let change = self.im.times(&self.im.lift(Iv::within(slope)));
        self.with(self.re.special(function, order).plus(&change), change).requiring(slope.is_finite())
    }

    /// The formula of the real points' half-plane continues it.
    fn angle(&self, x: &Self) -> Self {
        angle::in_half_plane((self, &self.re), (x, &x.re)).unwrap_or_else(|| self.clone().requiring(false))
    }
}
