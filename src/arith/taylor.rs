//! Truncated Taylor series, over any kind of number.

use std::sync::Arc;

use super::number::by_squaring;
use super::{Function, Number, Special};

/// The first coefficients of a function w at a point: the j-th is its j-th derivative over j!.
///
/// The recurrences are identities at each point where the operation is analytic, which the caller
/// must check. So intervals that hold the operands' coefficients at every point of a range give
/// intervals that hold the result's. A result is as long as its shortest operand, and never empty.
#[derive(Clone, Debug)]
pub(crate) struct Taylor<N>(Vec<N>);

impl<N: Number> Taylor<N> {
    pub(crate) fn constant(value: N, length: usize) -> Self {
        let zero = value.like(0.0);
        let mut coefficients = vec![value];
        coefficients.resize(length.max(1), zero);
        Self(coefficients)
    }

    /// From at least one coefficient.
    pub(crate) fn new(coefficients: Vec<N>) -> Self {
        Self(coefficients)
    }

    /// The independent variable, where it has that value.
    pub(crate) fn variable(value: N, length: usize) -> Self {
        let mut series = Self::constant(value, length);
        if let Some(slope) = series.0.get_mut(1) {
            *slope = slope.like(1.0);
        }
        series
    }

    pub(crate) fn coefficients(&self) -> &[N] {
        &self.0
    }

    pub(crate) fn value(&self) -> &N {
        &self.0[0]
    }

    /// Moves each coefficient one place down, unless there is only one.
    pub(crate) fn drop_first(&mut self) {
        if self.0.len() > 1 {
            self.0.remove(0);
        }
    }

    /// The coefficient k >= 1 of a function y with y' = `factor` w', from the factor's below k:
    /// k y_k is the sum of j w_j factor_(k - j).
    fn integrated(&self, factor: &[N], k: usize) -> N {
        let whole = |j: usize| self.value().like(j as f64);
        let share = |j: usize| self.0[j].times(&factor[k - j]).times(&whole(j)).over(&whole(k));
        (1..k).fold(self.0[k].times(&factor[0]), |sum, j| sum.plus(&share(j)))
    }

    /// The y with that value and y' = `factor`(y) w', where `factor` is as long as its argument.
    fn solution(&self, value: N, factor: impl Fn(&Self) -> Self) -> Self {
        let mut y = Self(vec![value]);
        for k in 1..self.0.len() {
            let next = self.integrated(&factor(&y).0, k);
            y.0.push(next);
        }
        y
    }

    /// The y with that value and y' = `slope`(w) w'.
    fn chained(&self, value: N, slope: impl FnOnce(&Self) -> Self) -> Self {
        let length = self.0.len();
        let slopes = if length > 1 { slope(&Self(self.0[..length - 1].to_vec())).0 } else { Vec::new() };
        Self([value].into_iter().chain((1..length).map(|k| self.integrated(&slopes, k))).collect())
    }

    /// A function that is its own second derivative up to a sign. It grows together with its
    /// derivative, since each one's series from the other's would take exponential time.
    fn wave(&self, function: Function, is_circular: bool) -> Self {
        let value = self.value().apply(function);
        let (mut slopes, mut values) = (vec![function.derivative(self.value(), &value)], vec![value]);
        for k in 1..self.0.len() {
            let (value, slope) = (self.integrated(&slopes, k), self.integrated(&values, k));
            values.push(value);
            slopes.push(if is_circular { slope.negated() } else { slope });
        }
        Self(values)
    }
}

impl<N: Number> Number for Taylor<N> {
    fn like(&self, value: f64) -> Self {
        Self::constant(self.value().like(value), self.0.len())
    }

    fn plus(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a.plus(b)).collect())
    }

    fn times(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        let coefficient =
            |k: usize| (1..=k).fold(a[0].times(&b[k]), |sum, j| sum.plus(&a[j].times(&b[k - j])));
        Self((0..a.len().min(b.len())).map(coefficient).collect())
    }

    /// Solves q b = a for one coefficient of q after the other.
    fn over(&self, other: &Self) -> Self {
        let (a, b) = (&self.0, &other.0);
        let mut quotient: Vec<N> = Vec::with_capacity(a.len());
        for k in 0..a.len().min(b.len()) {
            let rest = (0..k).fold(a[k].clone(), |rest, j| rest.minus(&quotient[j].times(&b[k - j])));
            quotient.push(rest.over(&b[0]));
        }
        Self(quotient)
    }

    fn negated(&self) -> Self {
        Self(self.0.iter().map(N::negated).collect())
    }

    fn squared(&self) -> Self {
        let mut square = self.times(self);
        square.0[0] = self.value().squared();
        square
    }

    /// The reciprocal comes first, since a quotient of two large powers is wide in intervals.
    fn powi(&self, exponent: i32) -> Self {
        match exponent {
            0 => self.like(1.0),
            1.. => by_squaring(self, exponent.unsigned_abs()),
            _ => by_squaring(&self.recip(), exponent.unsigned_abs()),
        }
    }

    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        self.chained(self.value().special(function, order), |w| w.special(function, order + 1))
    }

    fn angle(&self, x: &Self) -> Self {
        let (x0, y0) = (
            Self::constant(x.value().clone(), x.0.len()),
            Self::constant(self.value().clone(), self.0.len()),
        );
        // Turned back by its own angle, the point lies on the positive axis.
        let mut ratio = x0.times(self).minus(&y0.times(x)).over(&x0.times(x).plus(&y0.times(self)));
        ratio.0[0] = self.value().like(0.0);
        let mut angle = ratio.apply(Function::Atan);
        angle.0[0] = self.value().angle(x.value());
        angle
    }

    fn apply(&self, function: Function) -> Self {
        if let Some(slope) = function.next_order() {
            return self.chained(self.value().apply(function), |w| w.apply(slope));
        }
        match function {
            Function::Sin | Function::Cos => self.wave(function, true),
            Function::Sinh | Function::Cosh => self.wave(function, false),
            _ => self.solution(self.value().apply(function), |y| {
                function.derivative(&Self(self.0[..y.0.len()].to_vec()), y)
            }),
        }
    }

    /// y = a^b has y' = y (b log a)'.
    fn pow(&self, exponent: &Self) -> Self {
        exponent.times(&self.apply(Function::Log)).solution(self.value().pow(exponent.value()), Self::clone)
    }
}
