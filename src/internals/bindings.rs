//! What the Python package needs beyond the public interface.

use std::path::Path;

pub use crate::format::{NamedFunction, Statement};
use crate::{Expr, Format, Problem, Result, format};

/// Reads an equation, or a chain of inequalities. With no `variables`, every name is one.
pub fn statements(text: &str, variables: Option<&[String]>, is_complex: bool) -> Result<Vec<Statement>> {
    format::statements(text, variables, is_complex)
}

/// The derivative of `function` at `x`, which may be any expression.
pub fn slope(x: &Expr, function: impl FnOnce(&Expr) -> Option<Expr>) -> Option<Expr> {
    let argument = x.marked();
    Some(function(&argument)?.diff(&argument))
}

/// The format that [`Problem::from_file`] takes a file to have.
pub fn format_of(path: &Path) -> Format {
    Format::of_path(path)
}

/// Whether each point breaks an inequality, in floating point.
pub fn break_an_inequality(problem: &Problem, points: &[Vec<f64>]) -> Result<Vec<bool>> {
    let system = problem.all_equations();
    let mut floats = system.float_slots();
    let breaks = |point: &Vec<f64>| {
        problem.check_point(point).map(|()| system.seems_to_break_a_condition(&mut floats, point))
    };
    points.iter().map(breaks).collect()
}
