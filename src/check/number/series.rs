//! The first Taylor coefficients of a function, at a point where it is analytic.

use rug::Rational;

use super::{Function, Number};

/// Never empty. A result is as long as its shortest operand.
#[derive(Clone)]
pub(in crate::check) struct Series<N>(pub(in crate::check) Vec<N>);

impl<N: Number> Series<N> {
    /// `value + slope t`.
    pub(in crate::check) fn line(value: N, slope: f64, length: usize) -> Self {
        let rest = (1..length).map(|k| value.double(if k == 1 { slope } else { 0.0 }));
        Self([value.clone()].into_iter().chain(rest).collect())
    }

    fn constant(&self, value: N) -> Self {
        Self::line(value, 0.0, self.0.len())
    }

    /// The derivative, of a series with two coefficients or more.
    fn derivative(&self) -> Self {
        Self((1..self.0.len()).map(|k| self.0[k].times(&self.0[0].double(k as f64))).collect())
    }

    /// The function with that value whose derivative is `slope`, given this series less its last coefficient.
    fn integral(&self, value: N, slope: impl FnOnce(&Self) -> Self) -> Self {
        let length = self.0.len();
        let slope = if length > 1 { slope(&Self(self.0[..length - 1].to_vec())).0 } else { Vec::new() };
        let rest = slope.iter().zip(1..).map(|(term, k)| term.over(&term.double(f64::from(k))));
        Self([value].into_iter().chain(rest).collect())
    }
}

impl<N: Number> Number for Series<N> {
    fn double(&self, x: f64) -> Self {
        self.constant(self.0[0].double(x))
    }
    fn rational(&self, x: &Rational) -> Self {
        self.constant(self.0[0].rational(x))
    }
    fn pi(&self) -> Self {
        self.constant(self.0[0].pi())
    }
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a.plus(b)).collect())
    }
    fn times(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        let term = |k: usize| (1..=k).fold(a[0].times(&b[k]), |sum, j| sum.plus(&a[j].times(&b[k - j])));
        Self((0..a.len().min(b.len())).map(term).collect())
    }
    fn over(&self, other: &Self) -> Self {
        let (a, b, mut quotient) = (&self.0, &other.0, Vec::<N>::new());
        for k in 0..a.len().min(b.len()) {
            let rest = (0..k).fold(a[k].clone(), |rest, j| rest.minus(&quotient[j].times(&b[k - j])));
            quotient.push(rest.over(&b[0]));
        }
        Self(quotient)
    }
    fn negated(&self) -> Self {
        Self(self.0.iter().map(N::negated).collect())
    }
    fn apply(&self, function: Function) -> Self {
        self.integral(self.0[0].apply(function), |x| x.slope_of(function).times(&self.derivative()))
    }
    fn angle(&self, x: &Self) -> Self {
        let turning = || x.times(&self.derivative()).minus(&self.times(&x.derivative()));
        let shortest = if x.0.len() < self.0.len() { x } else { self };
        shortest.integral(self.0[0].angle(&x.0[0]), |_| turning().over(&x.squared().plus(&self.squared())))
    }
    fn select(&self, if_negative: &Self, otherwise: &Self) -> Self {
        Self(if_negative.0.iter().zip(&otherwise.0).map(|(a, b)| self.0[0].select(a, b)).collect())
    }
}
