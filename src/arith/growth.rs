//! Orders of growth, which tell the sign of inf - inf on an unbounded box.

use super::{Function, Iv, Number};

/// An exponential outgrows every power; this one stands in for it.
const EXPONENTIAL_ORDER: i32 = 64;
/// Orders are kept far from overflow.
const HIGHEST_ORDER: i32 = 1 << 20;

/// For every t >= `start` >= 1, the value lies in t^order * `factor`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Growth {
    order: i32,
    factor: Iv,
    start: f64,
}

impl Growth {
    pub(crate) fn new(order: i32, factor: Iv, start: f64) -> Self {
        Self { order, factor, start }
    }

    pub(crate) fn possibly_zero(&self) -> bool {
        self.factor.contains_zero()
    }

    fn with(&self, order: i64, factor: Iv) -> Self {
        match i32::try_from(order) {
            Ok(order) if order.abs() <= HIGHEST_ORDER => Self { order, factor, start: self.start },
            _ => Self { order: 0, factor: Iv::ENTIRE, start: self.start },
        }
    }

    /// The factor that goes with another order.
    fn factor_at(&self, order: i32) -> Iv {
        if order == self.order {
            return self.factor;
        }
        self.factor * Iv::known(self.start, f64::INFINITY).powi(self.order - order)
    }

    /// For y >= 0, exp(y) >= (y/k)^k; and here |x| >= t * mig(factor).
    fn exp(&self) -> Self {
        let least = Iv::point(self.factor.mig()) / Iv::point(f64::from(EXPONENTIAL_ORDER));
        let rising = Iv::new(least.powi(EXPONENTIAL_ORDER).lo(), f64::INFINITY);
        let rising = self.with(EXPONENTIAL_ORDER.into(), rising);
        if self.factor.lo() > 0.0 { rising } else { rising.recip() }
    }
}

impl Number for Growth {
    fn like(&self, value: f64) -> Self {
        self.with(0, Iv::point(value))
    }

    fn plus(&self, other: &Self) -> Self {
        let order = self.order.max(other.order);
        self.with(order.into(), self.factor_at(order) + other.factor_at(order))
    }

    fn times(&self, other: &Self) -> Self {
        self.with(i64::from(self.order + other.order), self.factor * other.factor)
    }

    fn over(&self, other: &Self) -> Self {
        self.with(i64::from(self.order - other.order), self.factor / other.factor)
    }

    fn negated(&self) -> Self {
        self.with(self.order.into(), -self.factor)
    }

    fn squared(&self) -> Self {
        self.powu(2)
    }

    fn powu(&self, exponent: u32) -> Self {
        self.with(i64::from(self.order) * i64::from(exponent), self.factor.powu(exponent))
    }

    fn apply(&self, function: Function) -> Self {
        let diverges = self.order > 0 && !self.factor.contains_zero();
        let (order, plain) = (i64::from(self.order), self.factor_at(0).apply(function));
        match function {
            Function::Abs => self.with(order, self.factor.abs()),
            Function::Sqrt if order % 2 == 0 => self.with(order / 2, self.factor.apply(function)),
            Function::Exp if diverges => self.exp(),
            Function::Sinh | Function::Cosh if diverges => {
                let falling = self.negated().exp();
                let second = if function == Function::Sinh { falling.negated() } else { falling };
                self.exp().plus(&second).times(&self.like(0.5))
            }
            _ => self.with(0, plain),
        }
    }

    fn pow(&self, exponent: &Self) -> Self {
        self.with(0, self.factor_at(0).pow(&exponent.factor_at(0)))
    }
}
