//! A problem being read, which remembers where each of its parts was written.

use super::budget::Budget;
use super::syntax::Relation;
use super::text::{Fault, Parsed, refuse};
use crate::expr::Operator;
use crate::{Error, Expr, Place, Problem, ProblemBuilder, limits};

#[derive(Default)]
pub(super) struct Draft {
    builder: ProblemBuilder,
    variables: Vec<usize>,
    equations: Vec<usize>,
    inequalities: Vec<usize>,
    /// The place in the file of the JSON string being read, whose own offsets start anew.
    pub(super) enclosing_string: Option<usize>,
}

impl Draft {
    pub(super) fn variable(&mut self, name: &str, [lower, upper]: [Expr; 2], at: usize) -> Parsed<()> {
        room_for(self.variables.len() + 1, limits::VARIABLES, "variables", at)?;
        self.variables.push(at);
        self.change(|builder| builder.variable(name, lower, upper));
        Ok(())
    }

    pub(super) fn equation(&mut self, expr: Expr, at: usize) -> Parsed<()> {
        room_for(self.equations.len() + 1, limits::VARIABLES, "equations", at)?;
        self.equations.push(self.enclosing_string.unwrap_or(at));
        self.change(|builder| builder.equation(expr));
        Ok(())
    }

    pub(super) fn relate(
        &mut self,
        (left, relation, right): (Expr, Relation, Expr),
        at: usize,
        budget: &mut Budget,
    ) -> Parsed<()> {
        let (small, large) = match relation {
            Relation::Equal => return self.equation(difference(left, right, at, budget)?, at),
            Relation::Less | Relation::LessOrEqual => (left, right),
            Relation::Greater | Relation::GreaterOrEqual => (right, left),
        };
        room_for(self.inequalities.len() + 1, limits::FILE_INEQUALITIES, "inequalities", at)?;
        self.inequalities.push(self.enclosing_string.unwrap_or(at));
        self.change(|builder| match relation {
            Relation::Less | Relation::Greater => builder.less(small, large),
            _ => builder.less_or_equal(small, large),
        });
        Ok(())
    }

    pub(super) fn finish(self) -> Parsed<Problem> {
        // A system that is not square is blamed on its first equation or variable with no partner.
        let surplus = self.equations.get(self.variables.len()).or(self.variables.get(self.equations.len()));
        self.builder.build().map_err(|error| {
            let at = match error {
                Error::Invalid { place: Place::Variable(i), .. } => self.variables.get(i),
                Error::Invalid { place: Place::Equation(i), .. } => self.equations.get(i),
                Error::Invalid { place: Place::Inequality(i), .. } => self.inequalities.get(i),
                _ => surplus,
            };
            Fault::from_error(at.copied().unwrap_or(0), error)
        })
    }

    fn change(&mut self, change: impl FnOnce(ProblemBuilder) -> ProblemBuilder) {
        self.builder = change(std::mem::take(&mut self.builder));
    }
}

/// The side of `left = right` that equals zero, with no needless subtraction of zero.
pub(super) fn difference(left: Expr, right: Expr, at: usize, budget: &mut Budget) -> Parsed<Expr> {
    if right.as_constant() == Expr::from(0).as_constant() {
        Ok(left)
    } else {
        budget.binary(Operator::Subtract, left, right, at)
    }
}

pub(super) fn check_name(name: &str) -> Result<(), String> {
    if name.len() > limits::NAME_BYTES {
        return Err(format!("a name may take at most {} bytes", limits::NAME_BYTES));
    }
    Ok(())
}

pub(super) fn room_for(count: usize, limit: usize, things: &str, at: usize) -> Parsed<()> {
    if count > limit {
        return refuse(at, format!("a problem may have at most {limit} {things}"));
    }
    Ok(())
}
