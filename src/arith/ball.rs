//! Double-double balls: about 32 digits for the residual at a point, with no MPFR call.

mod functions;
pub(super) mod series;
pub(super) mod tables;

use std::sync::Arc;

use super::round::{UNIT, power_of_two, sum_bound, two_sum};
use super::{Function, Iv, Number, Special, angle};

/// From here up, the rounding error of a product is itself a double.
const EXACT_PRODUCTS: f64 = power_of_two(-968);

/// The reals within `radius` of `head + tail`. A field that is not finite means no information.
///
/// A computation that never rounds keeps the radius at zero, which proves exact roots.
/// Elementary functions other than the square root are good to about 21 digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ball {
    pub(crate) head: f64,
    pub(crate) tail: f64,
    pub(crate) radius: f64,
}

impl Ball {
    pub(crate) const UNKNOWN: Self = Self::new(f64::NAN, f64::NAN, f64::NAN);

    pub(crate) const fn new(head: f64, tail: f64, radius: f64) -> Self {
        Self { head, tail, radius }
    }

    pub(crate) const fn exact(x: f64) -> Self {
        Self::new(x, 0.0, 0.0)
    }

    /// `centre + offset`.
    pub(crate) fn offset(centre: f64, offset: Iv) -> Self {
        let middle = offset.mid();
        Self::normalised(centre, middle, offset.reach_from(middle))
    }

    #[inline]
    fn normalised(a: f64, b: f64, radius: f64) -> Self {
        let (head, tail) = two_sum(a, b);
        Self { head, tail, radius }
    }

    /// Whether this is exactly the double `head`.
    #[inline]
    pub(crate) fn is_exact(self) -> bool {
        self.tail == 0.0 && self.radius == 0.0 && self.head.is_finite()
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.head == 0.0 && self.is_exact()
    }

    pub(crate) fn is_known(self) -> bool {
        (self.head.abs() + self.tail.abs() + self.radius).is_finite()
    }

    /// Contains the members less `head`.
    #[inline]
    fn deviation(self) -> Iv {
        Iv::point(self.tail) + Iv::within(self.radius)
    }

    pub(crate) fn to_iv(self) -> Iv {
        self.deviation().shifted_tightly(self.head)
    }

    /// sqrt(x) = s + (x - s^2) / (sqrt(x) + s) for any s > 0.
    pub(super) fn sqrt(self) -> Self {
        let guess = Self::exact(self.head.sqrt());
        let residual = self.minus(&guess.squared());
        if residual.is_zero() {
            return guess;
        }
        let sum = self.to_iv().apply(Function::Sqrt) + guess.to_iv();
        Self::offset(guess.head, residual.to_iv() / sum)
    }
}

impl Number for Ball {
    #[inline]
    fn like(&self, value: f64) -> Self {
        Self::exact(value)
    }

    /// Only `tails` and `rest` are rounded, each by at most u times itself.
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let (sum, error) = two_sum(self.head, other.head);
        let tails = self.tail + other.tail;
        let rest = error + tails;
        let radius = if tails == 0.0 && self.radius + other.radius == 0.0 {
            0.0
        } else {
            sum_bound(self.radius + other.radius + UNIT * tails.abs() + UNIT * rest.abs(), 4)
        };
        Self::normalised(sum, rest, radius)
    }

    /// The radius counts three roundings, the dropped product of the tails, and the operands'
    /// radii. The `TINY` in `sum_bound` covers every underflow.
    #[inline]
    fn times(&self, other: &Self) -> Self {
        let product = self.head * other.head;
        let error = self.head.mul_add(other.head, -product);
        if product.abs() < EXACT_PRODUCTS {
            if (self.is_zero() && other.is_known()) || (other.is_zero() && self.is_known()) {
                return Self::exact(0.0);
            }
        } else if self.is_exact() && other.is_exact() {
            return Self::new(product, error, 0.0);
        }
        let first = self.head * other.tail;
        let cross = self.tail.mul_add(other.head, first);
        let rest = error + cross;
        let rounding = UNIT * (first.abs() + cross.abs() + rest.abs()) + (self.tail * other.tail).abs();
        let spread = (self.head.abs() + self.tail.abs() + self.radius) * other.radius
            + (other.head.abs() + other.tail.abs()) * self.radius;
        Self::normalised(product, rest, sum_bound(rounding + spread, 9))
    }

    /// a/b = q + (a - q b)/b for any q.
    fn over(&self, other: &Self) -> Self {
        let divisor = other.to_iv();
        if divisor.contains_zero() {
            return Self::UNKNOWN;
        }
        let guess = Self::exact(self.head / other.head);
        let residual = self.minus(&guess.times(other));
        if residual.is_zero() { guess } else { Self::offset(guess.head, residual.to_iv() / divisor) }
    }

    #[inline]
    fn negated(&self) -> Self {
        Self::new(-self.head, -self.tail, self.radius)
    }

    fn apply(&self, function: Function) -> Self {
        if self.is_known() { self.elementary(function) } else { Self::UNKNOWN }
    }

    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        function.ball(*self, order)
    }

    fn angle(&self, x: &Self) -> Self {
        angle::range(self, x)
    }

    fn select(&self, if_negative: &Self, if_positive: &Self) -> Self {
        match self.to_iv() {
            switch if switch.hi() < 0.0 => *if_negative,
            switch if switch.lo() > 0.0 => *if_positive,
            _ => Self::offset(0.0, if_negative.to_iv().hull(if_positive.to_iv())),
        }
    }

    fn dots<'a>(rows: impl Iterator<Item = &'a [f64]>, values: &[Self]) -> Vec<Self> {
        // Only the plain sum keeps an exact result exact.
        if values.iter().all(|value| value.is_exact()) {
            return rows.map(|row| Self::dot(row, values)).collect();
        }
        rows.map(super::dots::with_balls(values)).collect()
    }

    fn in_doubles(&self) -> Option<Iv> {
        Some(self.to_iv())
    }

    fn plus_interval(&self, other: Iv) -> Option<Self> {
        Some(self.plus(&Self::offset(0.0, other)))
    }
}
