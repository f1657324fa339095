//! A problem being read, which remembers where each of its parts was written.

use super::budget::Budget;
use super::syntax::Relation;
use super::text::{Fault, Parsed, quoted, refuse};
use crate::expr::Operator;
use crate::{Error, Expr, Place, Problem, ProblemBuilder, limits};

/// What a name is declared as, with its bounds.
pub(super) enum Domain {
    Real([Expr; 2]),
    Parameter([Expr; 2]),
    Complex([Expr; 2], [Expr; 2]),
}

/// An equation or an inequality.
#[derive(Clone, Debug)]
pub enum Statement {
    /// It equals zero.
    Equation(Expr),
    /// The first is less than the second.
    Less(Expr, Expr),
    /// The first is at most the second.
    LessOrEqual(Expr, Expr),
}

impl Statement {
    pub(super) fn of(
        (left, relation, right): (Expr, Relation, Expr),
        at: usize,
        budget: &mut Budget,
    ) -> Parsed<Self> {
        Ok(match relation {
            Relation::Equal => Self::Equation(difference(left, right, at, budget)?),
            Relation::Less => Self::Less(left, right),
            Relation::LessOrEqual => Self::LessOrEqual(left, right),
            Relation::Greater => Self::Less(right, left),
            Relation::GreaterOrEqual => Self::LessOrEqual(right, left),
        })
    }

    /// Makes it a part of a problem.
    pub fn added_to(self, builder: ProblemBuilder) -> ProblemBuilder {
        match self {
            Self::Equation(expr) => builder.equation(expr),
            Self::Less(small, large) => builder.less(small, large),
            Self::LessOrEqual(small, large) => builder.less_or_equal(small, large),
        }
    }
}

#[derive(Default)]
pub(super) struct Draft {
    builder: ProblemBuilder,
    declarations: Vec<Declaration>,
    equations: Vec<usize>,
    inequalities: Vec<usize>,
    /// The place in the file of the JSON string being read, whose own offsets start anew.
    pub(super) enclosing_string: Option<usize>,
}

struct Declaration {
    name: String,
    domain: Domain,
    at: usize,
}

impl Draft {
    pub(super) fn declare(&mut self, name: &str, domain: Domain, at: usize) -> Parsed<()> {
        room_for(self.declarations.len() + 1, limits::VARIABLES, "variables", at)?;
        self.change(|builder| match &domain {
            Domain::Real([lower, upper]) => builder.variable(name, lower, upper),
            Domain::Parameter([lower, upper]) => builder.parameter(name, lower, upper),
            Domain::Complex(re, im) => builder.complex_variable(name, re.clone(), im.clone()),
        });
        self.declarations.push(Declaration { name: name.to_owned(), domain, at });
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
        relation: (Expr, Relation, Expr),
        at: usize,
        budget: &mut Budget,
    ) -> Parsed<()> {
        self.state(Statement::of(relation, at, budget)?, at)
    }

    pub(super) fn state(&mut self, statement: Statement, at: usize) -> Parsed<()> {
        if let Statement::Equation(expr) = statement {
            return self.equation(expr, at);
        }
        room_for(self.inequalities.len() + 1, limits::FILE_INEQUALITIES, "inequalities", at)?;
        self.inequalities.push(self.enclosing_string.unwrap_or(at));
        self.change(|builder| statement.added_to(builder));
        Ok(())
    }

    pub(super) fn finish(mut self) -> Parsed<Problem> {
        std::mem::take(&mut self.builder).build().map_err(|error| {
            let at = match error {
                Error::Invalid { place: Place::Variable(i), .. } => {
                    let declaration = self.declarations.get(i);
                    if let Some(fault) = declaration.and_then(|declaration| self.moving_bound(declaration)) {
                        return fault;
                    }
                    declaration.map(|declaration| &declaration.at)
                }
                Error::Invalid { place: Place::Equation(i), .. } => self.equations.get(i),
                Error::Invalid { place: Place::Inequality(i), .. } => self.inequalities.get(i),
                _ => self.equations.first().or(self.declarations.first().map(|first| &first.at)),
            };
            Fault::from_error(at.copied().unwrap_or(0), error)
        })
    }

    /// The fault, with its mend, if a bound uses a declared name.
    fn moving_bound(&self, Declaration { name, domain, at }: &Declaration) -> Option<Fault> {
        let bounds: Vec<&Expr> = match domain {
            Domain::Real(side) | Domain::Parameter(side) => side.iter().collect(),
            Domain::Complex(re, im) => re.iter().chain(im).collect(),
        };
        let used = bounds.into_iter().find_map(|bound| bound.variables().first().copied())?;
        // Minibex declares an interval constant only once a constraint uses it.
        let kind = match self.declarations.iter().find(|other| other.name == used).map(|other| &other.domain)
        {
            Some(Domain::Parameter(_)) | None => "a parameter",
            _ => "a variable",
        };
        let (name, used) = (quoted(name), quoted(used));
        let mend = "give a fixed interval, and state the bound as an inequality";
        Some(Fault::new(
            *at,
            format!("a bound of {name} uses {kind}, {used}; bounds must be constants: {mend}"),
        ))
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
