//! Calls of Minibex's own functions, and the arguments of those that a file defines.

use rustc_hash::FxHashSet;

use super::function::Function;
use super::machine::{Machine, Names};
use super::matrix::{Cell, Matrix};
use super::shape::Shape;
use crate::Expr;
use crate::expr::Operator;
use crate::format::builtin;
use crate::format::syntax::Token;
use crate::format::text::{Parsed, refuse};

/// Functions of Minibex that vroots does not have.
const UNSUPPORTED: [&str; 5] = ["integer", "atanhc", "atanhccc", "trace", "cross_product"];

/// The names with which the body of `function` starts.
pub(super) fn bind<'a>(
    machine: &mut Machine<'a>,
    function: &Function<'a>,
    name: Token<'_>,
    arguments: &[Matrix],
) -> Parsed<Names<'a>> {
    check_count(name, arguments, function.parameters.len())?;
    let has_builtin_diff = !machine.functions.contains_key("diff") && !machine.constants.contains_key("diff");
    let marked = if has_builtin_diff { function.marked_names() } else { FxHashSet::default() };
    let mut locals = Names::default();
    for (&(parameter, shape), argument) in function.parameters.iter().zip(arguments) {
        if argument.shape != shape {
            let parameter = format!("the argument {} of {}", parameter.shown(), name.shown());
            return refuse(name.at, format!("{parameter} must be {shape}, not {}", argument.shape));
        }
        let mark = |_: &mut _, i, j| Ok(Cell::Real(argument.cell(i, j).real()?.marked()));
        let value = if marked.contains(parameter.text) {
            machine.work(name.at).build(shape, mark)?
        } else {
            argument.clone()
        };
        locals.insert(parameter.text, value);
    }
    Ok(locals)
}

/// Calls a function that the file has not defined.
pub(super) fn of_language(
    machine: &mut Machine<'_>,
    name: Token<'_>,
    arguments: &[Matrix],
) -> Parsed<Matrix> {
    match name.text {
        "diff" => jacobian(machine, name, arguments),
        _ => call_builtin(machine, name, arguments).map(Matrix::from),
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
            let [lower, upper] = machine.ends(arguments[0].scalar(at)?, at);
            match name.text {
                "inf" => Ok(lower),
                "sup" => Ok(upper),
                _ => Ok(machine.budget.binary(Operator::Add, lower, upper, at)? / 2),
            }
        }
        other if UNSUPPORTED.contains(&other) => {
            refuse(at, format!("the function `{other}` is not supported"))
        }
        "chi" => {
            check_count(name, arguments, 3)?;
            let reals = reals()?;
            Ok(reals[0].is_less_or_equal(0).choose(&reals[1], &reals[2]))
        }
        other if builtin::find(other).is_none() || builtin::is_complex(other) => Err(machine.unknown(name)),
        _ => {
            builtin::call(name, &reals()?, &mut machine.budget).unwrap_or_else(|| Err(machine.unknown(name)))
        }
    }
}

/// `diff(f, x, y, ...)` has a row for each entry of f, and a column for each entry of the others.
fn jacobian(machine: &mut Machine<'_>, name: Token<'_>, arguments: &[Matrix]) -> Parsed<Matrix> {
    let entries = |matrices: &[Matrix]| -> Parsed<Vec<Expr>> {
        let of = |matrix: &Matrix| {
            matrix.shape.places().map(|(i, j)| matrix.cell(i, j).real()).collect::<Vec<_>>()
        };
        matrices.iter().flat_map(of).collect()
    };
    if arguments.len() < 2 {
        return refuse(name.at, "write `diff(f, x)`");
    }
    machine.budget.spend(arguments.iter().map(|matrix| matrix.shape.len()).sum(), name.at)?;
    let (functions, variables) = (entries(&arguments[..1])?, entries(&arguments[1..])?);
    let shape = Shape { rows: functions.len(), columns: variables.len() };
    machine.work(name.at).build(shape, |_, i, j| Ok(Cell::Real(functions[i].diff(&variables[j]))))
}

fn check_count(name: Token<'_>, arguments: &[Matrix], needed: usize) -> Parsed<()> {
    if arguments.len() == needed {
        return Ok(());
    }
    let plural = if needed == 1 { "" } else { "s" };
    refuse(name.at, format!("{} takes {needed} argument{plural}, not {}", name.shown(), arguments.len()))
}
