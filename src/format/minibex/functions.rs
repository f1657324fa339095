//! Calls of Minibex's own functions, and of those that a file defines.

use super::evaluate::{Machine, Names};
use super::matrix::{Matrix, Shape};
use crate::Expr;
use crate::expr::Operator;
use crate::format::formula;
use crate::format::syntax::{Step, Token};
use crate::format::text::{Parsed, refuse};

/// Functions of Minibex that jump, or that vroots has no enclosure for.
const UNSUPPORTED: [&str; 12] = [
    "atan2",
    "sign",
    "floor",
    "ceil",
    "integer",
    "chi",
    "diff",
    "sinc",
    "atanhc",
    "atanhccc",
    "trace",
    "cross_product",
];

/// A function that a file defines.
pub(super) struct Function<'a> {
    pub(super) parameters: Vec<(Token<'a>, Shape)>,
    pub(super) temporaries: Vec<(Token<'a>, Vec<Step<'a>>)>,
    pub(super) result: Vec<Step<'a>>,
}

pub(super) fn call<'a>(machine: &mut Machine<'a>, name: Token<'a>, arguments: &[Matrix]) -> Parsed<Matrix> {
    match machine.functions.get(name.text).cloned() {
        Some(function) => machine.nested(name.at, |machine| function.call(machine, name, arguments)),
        None => call_builtin(machine, name, arguments).map(Matrix::from),
    }
}

impl<'a> Function<'a> {
    fn call(&self, machine: &mut Machine<'a>, name: Token<'_>, arguments: &[Matrix]) -> Parsed<Matrix> {
        check_count(name, arguments, self.parameters.len())?;
        let mut locals = Names::default();
        for (&(parameter, shape), argument) in self.parameters.iter().zip(arguments) {
            if argument.shape != shape {
                let parameter = format!("the argument {} of {}", parameter.shown(), name.shown());
                return refuse(name.at, format!("{parameter} must be {shape}, not {}", argument.shape));
            }
            locals.insert(parameter.text, argument.clone());
        }
        let callers_locals = std::mem::replace(&mut machine.locals, locals);
        for (temporary, steps) in &self.temporaries {
            let value = machine.value(steps)?;
            machine.locals.insert(temporary.text, value);
        }
        let result = machine.value(&self.result);
        machine.locals = callers_locals;
        result
    }
}

fn call_builtin(machine: &mut Machine<'_>, name: Token<'_>, arguments: &[Matrix]) -> Parsed<Expr> {
    let at = name.at;
    let reals = || arguments.iter().map(|argument| argument.real(at)).collect::<Parsed<Vec<_>>>();
    match name.text {
        "sqr" | "pow" => {
            check_count(name, arguments, if name.text == "sqr" { 1 } else { 2 })?;
            let reals = reals()?;
            let exponent = reals.get(1).cloned().unwrap_or_else(|| 2.into());
            machine.budget.binary(Operator::Power, reals[0].clone(), exponent, at)
        }
        "inf" | "sup" | "mid" => {
            check_count(name, arguments, 1)?;
            let [lower, upper] = arguments[0].scalar(at)?.ends();
            match name.text {
                "inf" => Ok(lower),
                "sup" => Ok(upper),
                _ => Ok(machine.budget.binary(Operator::Add, lower, upper, at)? / 2),
            }
        }
        other if UNSUPPORTED.contains(&other) => {
            refuse(at, format!("the function `{other}` is not supported"))
        }
        other if !formula::is_function(other) => Err(machine.unknown(name)),
        _ => {
            formula::call(name, &reals()?, &mut machine.budget).unwrap_or_else(|| Err(machine.unknown(name)))
        }
    }
}

fn check_count(name: Token<'_>, arguments: &[Matrix], needed: usize) -> Parsed<()> {
    if arguments.len() == needed {
        return Ok(());
    }
    let plural = if needed == 1 { "" } else { "s" };
    refuse(name.at, format!("{} takes {needed} argument{plural}, not {}", name.shown(), arguments.len()))
}
