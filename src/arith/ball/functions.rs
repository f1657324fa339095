//! The functions of a ball, from their own rules or from a correctly rounded value.
//!
//! Where a rule gives no more than a double's digits, as near overflow, CORE-MATH gives those.

use crate::arith::round::{TINY, UNIT, up};
use crate::arith::{Ball, Function, Iv, Number};

impl Ball {
    pub(super) fn elementary(self, function: Function) -> Self {
        if self.is_exact() && function.is_exact_at(self.head) {
            return Self::exact(function.nearest(self.head));
        }
        function.ball(self).unwrap_or_else(|| self.by_nearest_value(function))
    }

    pub(in crate::arith) fn if_sharp(self) -> Option<Self> {
        (self.is_known() && self.radius <= UNIT * self.head.abs()).then_some(self)
    }

    /// For the inverse of `forward`. A correctly rounded value stays on the principal branch, as
    /// pi/2 and pi round inward.
    pub(in crate::arith) fn inverting(self, function: Function, forward: fn(Self) -> Self) -> Option<Self> {
        let value = Self::exact(function.nearest(self.head));
        self.by_mean_value(function, forward(value), value).if_sharp()
    }

    fn by_nearest_value(self, function: Function) -> Self {
        let value = function.nearest(self.head);
        let rounding =
            if function.is_exact_at(self.head) { 0.0 } else { up(value.abs().mul_add(UNIT, TINY)) };
        self.by_mean_value(function, Self::exact(self.head), Self::new(value, 0.0, rounding))
    }

    /// For some a in `anchor` with f(a) in `value`, f(x) lies in f(a) + f'(between them) (x - a).
    fn by_mean_value(self, function: Function, anchor: Self, value: Self) -> Self {
        let distance = self.minus(&anchor);
        if distance.is_zero() {
            return value;
        }
        let between = self.to_iv().hull(anchor.to_iv());
        let range = match function {
            Function::Sin | Function::Cos => Iv::UNIT,
            _ => between.apply(function),
        };
        if !function.hazards(&between, &range).is_lipschitz() {
            return Self::offset(0.0, range);
        }
        value.plus(&Self::offset(0.0, function.derivative(&between, &range) * distance.to_iv()))
    }
}
