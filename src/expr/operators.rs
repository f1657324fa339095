//! Arithmetic on expressions. Rational constants are folded exactly.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Rational;
use rug::ops::Pow;

use super::{Expr, Kind, Operator};
use crate::arith::Constant;
use crate::mode::BadMode;

/// Larger results stay as operations on the tape, so that `10^10^10` takes no memory.
const FOLDED_BITS: u64 = 1 << 14;

fn bits(x: &Rational) -> u64 {
    u64::from(x.numer().significant_bits()) + u64::from(x.denom().significant_bits())
}

fn fold(operator: Operator, a: &Expr, b: &Expr) -> Option<Rational> {
    let (a, b) = (a.as_constant()?, b.as_constant()?);
    let (a, b) = (a.to_rational()?, b.to_rational()?);
    if bits(&a) + bits(&b) > FOLDED_BITS {
        return None;
    }
    match operator {
        Operator::Add => Some(a + b),
        Operator::Subtract => Some(a - b),
        Operator::Multiply => Some(a * b),
        Operator::Divide => (b != 0).then(|| a / b),
        Operator::Min => Some(a.min(b)),
        Operator::Max => Some(a.max(b)),
        Operator::Angle => None,
        Operator::Power => {
            let exponent = b.numer().to_i32().filter(|_| b.is_integer())?;
            let affordable = bits(&a) * u64::from(exponent.unsigned_abs()) <= FOLDED_BITS;
            (affordable && (a != 0 || exponent >= 0)).then(|| a.pow(exponent))
        }
    }
}

impl Expr {
    pub(crate) fn binary(operator: Operator, a: Self, b: Self) -> Self {
        match fold(operator, &a, &b) {
            Some(value) => Self::folded(value, a.bad_mode().or(b.bad_mode())),
            None => Self::operation(Kind::Binary(operator), [a, b]),
        }
    }

    pub(super) fn folded(value: Rational, inherited: Option<BadMode>) -> Self {
        Self::leaf_from(Kind::Constant(Constant::from_rational(value)), inherited)
    }
}

impl Neg for Expr {
    type Output = Self;
    fn neg(self) -> Self {
        if let Kind::NotFinite(x) = self.node().kind {
            return Self::from(-x);
        }
        match fold(Operator::Subtract, &Self::from(0), &self) {
            Some(value) => Self::folded(value, self.bad_mode()),
            None => Self::operation(Kind::Negate, [self]),
        }
    }
}

impl Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        -self.clone()
    }
}

/// Exactly this double. An infinity can only be a variable's bound.
impl From<f64> for Expr {
    fn from(x: f64) -> Self {
        // Adding zero turns -0 into 0.
        Self::leaf(if x.is_finite() { Kind::Constant(Constant::Double(x + 0.0)) } else { Kind::NotFinite(x) })
    }
}

impl From<i32> for Expr {
    fn from(x: i32) -> Self {
        f64::from(x).into()
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

macro_rules! operator {
    ($trait:ident $method:ident $operator:ident) => {
        impl<T: Into<Expr>> $trait<T> for Expr {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                Expr::binary(Operator::$operator, self, other.into())
            }
        }
        impl<T: Into<Expr>> $trait<T> for &Expr {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                Expr::binary(Operator::$operator, self.clone(), other.into())
            }
        }
        operator!($trait $method $operator, f64, Expr);
        operator!($trait $method $operator, f64, &Expr);
    };
    ($trait:ident $method:ident $operator:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Expr;
            fn $method(self, other: $right) -> Expr {
                Expr::binary(Operator::$operator, self.into(), other.into())
            }
        }
    };
}

operator!(Add add Add);
operator!(Sub sub Subtract);
operator!(Mul mul Multiply);
operator!(Div div Divide);
