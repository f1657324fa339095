//! Runs the steps of a Minibex expression.

use std::ops::{Range, RangeInclusive};

use super::calls;
use super::function::Function;
use super::machine::Machine;
use super::matrix::{Cell, Matrix};
use crate::Expr;
use crate::expr::Operator;
use crate::format::syntax::{Action, Step, Token};
use crate::format::text::{Parsed, refuse};

/// What a step leaves on the stack.
enum Item {
    Value(Matrix),
    Range(RangeInclusive<i32>),
    Everything,
}

impl Item {
    fn value(self, at: usize) -> Parsed<Matrix> {
        match self {
            Self::Value(value) => Ok(value),
            _ => refuse(at, "`:` is only for an index, a loop or a sum"),
        }
    }

    fn range(self, at: usize) -> Parsed<RangeInclusive<i32>> {
        match self {
            Self::Range(range) => Ok(range),
            _ => refuse(at, "expected a range `first:last`"),
        }
    }

    /// The entries picked along an axis whose indices start at `first`.
    fn picks(&self, extent: usize, first: i32, at: usize) -> Parsed<Range<usize>> {
        let (from, to) = match self {
            Self::Everything => return Ok(0..extent),
            Self::Range(range) => (*range.start(), *range.end()),
            Self::Value(index) => index.integer(at).map(|index| (index, index))?,
        };
        let valid = i64::from(first)..i64::from(first) + extent as i64;
        if let Some(index) = [from, to].into_iter().find(|&index| !valid.contains(&i64::from(index))) {
            let range = format!("{first} to {}", valid.end - 1);
            return refuse(
                at,
                format!("the index {index} is outside {range}; `x(i)` counts from 1, and `x[i]` from 0"),
            );
        }
        if from > to {
            return refuse(at, format!("the range {from}:{to} picks nothing"));
        }
        Ok((from - first) as usize..(to - first) as usize + 1)
    }
}

const BALANCED: &str = "the parser emits operands before their operator";

impl<'a> Machine<'a> {
    pub(super) fn value(&mut self, steps: &[Step<'a>]) -> Parsed<Matrix> {
        self.run(steps)?.value(steps[0].token.at)
    }

    pub(super) fn range(&mut self, steps: &[Step<'a>]) -> Parsed<RangeInclusive<i32>> {
        self.run(steps)?.range(steps[0].token.at)
    }

    fn run(&mut self, mut steps: &[Step<'a>]) -> Parsed<Item> {
        let mut stack: Vec<Item> = Vec::new();
        while let Some(&Step { action, token }) = steps.split_off_first() {
            // A long number or name takes longer to read.
            self.budget.spend(1 + token.text.len() / 64, token.at)?;
            let item = match action {
                Action::Repeat { operator, length } => {
                    let range = stack.pop().expect(BALANCED).range(token.at)?;
                    Item::Value(self.fold(
                        token,
                        operator,
                        range,
                        steps.split_off(..length).expect(BALANCED),
                    )?)
                }
                Action::Call(count) => {
                    let arguments = stack.split_off(stack.len() - count);
                    Item::Value(self.call(token, arguments)?)
                }
                _ => self.operate(action, token, &mut stack)?,
            };
            stack.push(item);
        }
        Ok(stack.pop().expect(BALANCED))
    }

    /// A step that runs no other steps.
    fn operate(&mut self, action: Action, token: Token<'a>, stack: &mut Vec<Item>) -> Parsed<Item> {
        let at = token.at;
        let mut pop = || stack.pop().expect(BALANCED).value(at);
        Ok(Item::Value(match action {
            Action::Number => self.number(token)?.into(),
            Action::Name => self.named(token)?,
            Action::Negate => self.work(at).negate(&pop()?)?,
            Action::Transpose => self.work(at).transpose(&pop()?)?,
            Action::Binary(operator) => {
                let (b, a) = (pop()?, pop()?);
                self.work(at).binary(operator, &a, &b)?
            }
            Action::Interval => {
                let (upper, lower) = (pop()?.real(at)?, pop()?.real(at)?);
                if lower.as_constant().is_some() && lower.as_constant() == upper.as_constant() {
                    lower.into()
                } else {
                    Cell::Interval(self.intervals.make([lower, upper], None, at)).into()
                }
            }
            Action::Range => {
                let (last, first) = (pop()?.integer(at)?, pop()?.integer(at)?);
                return Ok(Item::Range(first..=last));
            }
            Action::Row(count) => self.work(at).join(&values(stack.split_off(stack.len() - count), at)?)?,
            Action::Column(count) => {
                self.work(at).stack(&values(stack.split_off(stack.len() - count), at)?)?
            }
            Action::Index { count, first } => {
                let indices = stack.split_off(stack.len() - count);
                self.index(&stack.pop().expect(BALANCED).value(at)?, &indices, first, at)?
            }
            Action::Everything | Action::Repeat { .. } | Action::Compare { .. } | Action::Call(_) => {
                return Ok(Item::Everything);
            }
        }))
    }

    fn call(&mut self, name: Token<'a>, arguments: Vec<Item>) -> Parsed<Matrix> {
        if let Some(matrix) = self.look_up(name.text).cloned() {
            return self.index(&matrix, &arguments, 1, name.at);
        }
        let arguments = values(arguments, name.at)?;
        match self.functions.get(name.text).cloned() {
            Some(function) => self.nested(name.at, |machine| machine.run_body(&function, name, &arguments)),
            None => calls::of_language(self, name, &arguments),
        }
    }

    fn run_body(&mut self, function: &Function<'a>, name: Token<'_>, arguments: &[Matrix]) -> Parsed<Matrix> {
        let locals = calls::bind(self, function, name, arguments)?;
        let callers_locals = std::mem::replace(&mut self.locals, locals);
        for (temporary, steps) in &function.temporaries {
            let value = self.value(steps)?;
            self.locals.insert(temporary.text, value);
        }
        let result = self.value(&function.result);
        self.locals = callers_locals;
        result
    }

    /// One index picks entries of a vector, or rows of a matrix.
    fn index(&mut self, matrix: &Matrix, indices: &[Item], first: i32, at: usize) -> Parsed<Matrix> {
        let (rows, columns) = match indices {
            [index] if matrix.shape.rows == 1 => (&Item::Everything, index),
            [index] => (index, &Item::Everything),
            [row, column] => (row, column),
            _ => return refuse(at, "a matrix takes at most two indices"),
        };
        let (rows, columns) =
            (rows.picks(matrix.shape.rows, first, at)?, columns.picks(matrix.shape.columns, first, at)?);
        self.work(at).slice(matrix, rows, columns)
    }

    fn fold(
        &mut self,
        counter: Token<'a>,
        operator: Operator,
        range: RangeInclusive<i32>,
        term: &[Step<'a>],
    ) -> Parsed<Matrix> {
        let mut total: Option<Matrix> = None;
        self.repeat(counter, range, |machine| {
            let term = machine.value(term)?;
            total = Some(match &total {
                Some(total) => machine.work(counter.at).binary(operator, total, &term)?,
                None => term,
            });
            Ok(())
        })?;
        Ok(total.unwrap_or_else(|| Expr::from(i32::from(operator == Operator::Multiply)).into()))
    }
}

fn values(items: Vec<Item>, at: usize) -> Parsed<Vec<Matrix>> {
    items.into_iter().map(|item| item.value(at)).collect()
}
