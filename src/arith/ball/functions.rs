//! The elementary functions of a ball, from the sine and the exponential.
//!
//! Where that gives no more than a double's digits, as near overflow, CORE-MATH gives those.

use super::series::{exp, wave};
use super::tables::{LN_2, LN_10};
use crate::arith::round::{TINY, UNIT, up};
use crate::arith::{Ball, Function, Iv, Number};

impl Ball {
    pub(super) fn elementary(self, function: Function) -> Self {
        if self.is_exact() && function.is_exact_at(self.head) {
            return Self::exact(function.nearest(self.head));
        }
        let sharp = match function {
            // Beside a zero these have few digits of their value, but all that the argument has.
            Function::Sin => wave(self, 0),
            Function::Cos => wave(self, 1),
            _ => self.by_identity(function).filter(|y| y.is_known() && y.radius <= UNIT * y.head.abs()),
        };
        sharp.unwrap_or_else(|| self.by_nearest_value(function))
    }

    fn by_identity(self, function: Function) -> Option<Self> {
        let (one, half) = (Self::exact(1.0), Self::exact(0.5));
        // A correctly rounded value stays on the principal branch, as pi/2 and pi round inward.
        let inverse_of = |forward: &dyn Fn(Self) -> Self| {
            let value = Self::exact(function.nearest(self.head));
            Some(self.by_mean_value(function, forward(value), value))
        };
        match function {
            Function::Exp => exp(self),
            Function::Tan => Some(wave(self, 0)?.over(&wave(self, 1)?)),
            Function::Sinh => exp(self).map(|e| e.minus(&e.recip()).times(&half)),
            Function::Cosh => exp(self).map(|e| e.plus(&e.recip()).times(&half)),
            Function::Tanh if self.head < 0.0 => self.negated().by_identity(function).map(|y| y.negated()),
            Function::Tanh => {
                let e = self.plus(&self).negated().apply(Function::Exp);
                Some(one.minus(&e).over(&one.plus(&e)))
            }
            Function::Log2 => Some(self.apply(Function::Log).over(&LN_2)),
            Function::Log10 => Some(self.apply(Function::Log).over(&LN_10)),
            Function::Cbrt => inverse_of(&|y| y.powu(3)),
            Function::Log => inverse_of(&|y| y.apply(Function::Exp)),
            Function::Asin => inverse_of(&|y| y.apply(Function::Sin)),
            Function::Acos => inverse_of(&|y| y.apply(Function::Cos)),
            Function::Atan => inverse_of(&|y| y.apply(Function::Tan)),
            Function::Asinh => inverse_of(&|y| y.apply(Function::Sinh)),
            Function::Acosh => inverse_of(&|y| y.apply(Function::Cosh)),
            Function::Atanh => inverse_of(&|y| y.apply(Function::Tanh)),
            _ => None,
        }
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
