//! Random expressions with an evaluator of their own, and systems with a planted root.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rug::Float;
use rug::ops::Pow;

use super::{around, function, function_value, moderate, power_value, real};
use crate::arith::{Function, Iv};
use crate::expr::Operator;
use crate::{Expr, Problem};

#[derive(Clone, Debug)]
pub(crate) enum Formula {
    Variable(usize),
    Number(f64),
    Negated(Box<Self>),
    Unary(Function, Box<Self>),
    IntegerPower(Box<Self>, i32),
    Binary(Operator, Box<[Self; 2]>),
}

/// Why a formula has no value at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gap {
    Undefined,
    /// A part is too large or small to be worth the time.
    Extreme,
}

impl Formula {
    pub(crate) fn evaluate(&self, point: &[Float]) -> Result<Float, Gap> {
        let value = match self {
            Self::Variable(i) => point[*i].clone(),
            Self::Number(x) => real(*x),
            Self::Negated(a) => -a.evaluate(point)?,
            Self::Unary(function, a) => {
                function_value(*function, &a.evaluate(point)?).ok_or(Gap::Undefined)?
            }
            Self::IntegerPower(a, k) => a.evaluate(point)?.pow(*k),
            Self::Binary(operator, operands) => {
                let (a, b) = (operands[0].evaluate(point)?, operands[1].evaluate(point)?);
                match operator {
                    Operator::Add => a + b,
                    Operator::Subtract => a - b,
                    Operator::Multiply => a * b,
                    Operator::Divide => a / b,
                    Operator::Power if b.is_integer() && !operands[1].varies() => a.pow(b),
                    Operator::Power => power_value(&a, &b).ok_or(Gap::Undefined)?,
                    Operator::Min => a.min(&b),
                    Operator::Max => a.max(&b),
                    Operator::Angle => a.atan2(&b),
                }
            }
        };
        match value.get_exp() {
            _ if !value.is_finite() => Err(Gap::Undefined),
            Some(exponent) if exponent.abs() > 4000 => Err(Gap::Extreme),
            _ => Ok(value),
        }
    }

    fn varies(&self) -> bool {
        match self {
            Self::Variable(_) => true,
            Self::Number(_) => false,
            Self::Negated(a) | Self::Unary(_, a) | Self::IntegerPower(a, _) => a.varies(),
            Self::Binary(_, operands) => operands.iter().any(Self::varies),
        }
    }

    pub(crate) fn value(&self, point: &[Float]) -> Option<Float> {
        self.evaluate(point).ok()
    }

    pub(crate) fn at(&self, point: &[f64]) -> Option<Float> {
        self.value(&point.iter().map(|&x| real(x)).collect::<Vec<_>>())
    }

    pub(crate) fn expr(&self, variables: &[Expr]) -> Expr {
        match self {
            Self::Variable(i) => variables[*i].clone(),
            Self::Number(x) => (*x).into(),
            Self::Negated(a) => -a.expr(variables),
            Self::Unary(function, a) => a.expr(variables).apply(*function),
            Self::IntegerPower(a, k) => a.expr(variables).powi(*k),
            Self::Binary(operator, operands) => {
                Expr::binary(*operator, operands[0].expr(variables), operands[1].expr(variables))
            }
        }
    }
}

/// An expression in `n` variables that may use every operation.
pub(crate) fn formula(n: usize) -> BoxedStrategy<Formula> {
    use Operator::{Add, Divide, Max, Min, Multiply, Power, Subtract};
    const OPERATORS: [Operator; 10] =
        [Add, Add, Subtract, Subtract, Multiply, Multiply, Divide, Power, Min, Max];
    let leaf =
        prop_oneof![3 => (0..n).prop_map(Formula::Variable), 1 => moderate().prop_map(Formula::Number)];
    let grown = |part: BoxedStrategy<Formula>| {
        prop_oneof![
            1 => part.clone(),
            1 => part.clone().prop_map(|a| Formula::Negated(a.into())),
            4 => (function(), part.clone()).prop_map(|(function, a)| Formula::Unary(function, a.into())),
            2 => (part.clone(), -3..=6).prop_map(|(a, k)| Formula::IntegerPower(a.into(), k)),
            7 => (select(&OPERATORS[..]), part.clone(), part)
                .prop_map(|(operator, a, b)| Formula::Binary(operator, [a, b].into())),
        ]
        .boxed()
    };
    let once = grown(leaf.boxed());
    let twice = grown(once.clone());
    prop_oneof![once, twice.clone(), grown(twice)].boxed()
}

/// The unbounded problem whose equations `equations` makes from its `n` variables.
/// `None` if it is refused, as one with a doubtful constant exponent is.
pub(crate) fn problem_of(n: usize, equations: impl Fn(&[Expr]) -> Vec<Expr>) -> Option<Problem> {
    let names: Vec<String> = (0..n).map(|i| format!("x{i}")).collect();
    let variables: Vec<Expr> = names.iter().map(|name| Expr::var(name)).collect();
    let builder = names
        .iter()
        .fold(Problem::builder(), |builder, name| builder.variable(name, f64::NEG_INFINITY, f64::INFINITY));
    let equations = equations(&variables).into_iter().cycle().take(n);
    equations.fold(builder, |builder, equation| builder.equation(equation)).build().ok()
}

/// The equations f(x) = f(root), and a box that holds the root.
#[derive(Clone, Debug)]
pub(crate) struct Planted {
    pub(crate) formulas: Vec<Formula>,
    pub(crate) root: Vec<f64>,
    pub(crate) region: Vec<Iv>,
}

impl Planted {
    /// `None` unless the equations are defined at the root.
    pub(crate) fn problem(&self) -> Option<Problem> {
        self.formulas.iter().try_for_each(|f| f.at(&self.root).map(drop))?;
        let root: Vec<Expr> = self.root.iter().map(|&x| x.into()).collect();
        problem_of(root.len(), |x| self.formulas.iter().map(|f| f.expr(x) - f.expr(&root)).collect())
    }

    #[track_caller]
    pub(crate) fn assert_root_in(&self, sides: impl IntoIterator<Item = Iv>) {
        for (side, x) in sides.into_iter().zip(&self.root) {
            assert!(side.contains(*x), "{side:?} misses the root's coordinate {x:e}");
        }
    }
}

/// One to three equations. Half of the systems have x_i added to equation i, to be regular.
pub(crate) fn planted_system() -> BoxedStrategy<Planted> {
    let plant = |(parts, has_diagonal): (Vec<(Formula, f64, Iv)>, bool)| {
        let equation = |(i, (f, ..)): (usize, &(Formula, f64, Iv))| match has_diagonal {
            true => Formula::Binary(Operator::Add, [f.clone(), Formula::Variable(i)].into()),
            false => f.clone(),
        };
        Planted {
            formulas: parts.iter().enumerate().map(equation).collect(),
            root: parts.iter().map(|part| part.1).collect(),
            region: parts.iter().map(|(_, x, offsets)| offsets.shifted_tightly(*x)).collect(),
        }
    };
    let of_size = |n: usize| (vec((formula(n), moderate(), around()), n), any::<bool>()).prop_map(plant);
    prop_oneof![of_size(1), of_size(2), of_size(3)].boxed()
}
