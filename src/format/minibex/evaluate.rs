//! Runs the steps of a Minibex expression.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Keyword;
use super::functions::{self, Function};
use super::intervals::Intervals;
use super::matrix::{Cell, Matrix, Work};
use crate::Expr;
use crate::expr::Operator;
use crate::format::budget::{Budget, check_depth};
use crate::format::syntax::{Action, Step, Token, similar_name};
use crate::format::text::{Fault, Parsed, refuse};

pub(super) type Names<'a> = FxHashMap<&'a str, Matrix>;

/// The names in force, and the work done so far.
#[derive(Default)]
pub(super) struct Machine<'a> {
    pub(super) constants: Names<'a>,
    pub(super) functions: FxHashMap<&'a str, Rc<Function<'a>>>,
    /// Variables, counters and temporaries; inside a function, only its own.
    pub(super) locals: Names<'a>,
    pub(super) budget: Budget,
    pub(super) intervals: Intervals,
    /// The numbers read inside loops, sums and functions, which come up again and again.
    numbers: FxHashMap<&'a str, Expr>,
    depth: usize,
}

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
    pub(super) fn new(budget: Budget, intervals: Intervals) -> Self {
        Self { budget, intervals, ..Self::default() }
    }

    pub(super) fn work(&mut self, at: usize) -> Work<'_> {
        Work { budget: &mut self.budget, at }
    }

    pub(super) fn value(&mut self, steps: &[Step<'a>]) -> Parsed<Matrix> {
        self.run(steps)?.value(steps[0].token.at)
    }

    pub(super) fn range(&mut self, steps: &[Step<'a>]) -> Parsed<RangeInclusive<i32>> {
        self.run(steps)?.range(steps[0].token.at)
    }

    /// The ends of an interval, or twice a number.
    pub(super) fn ends(&mut self, cell: &Cell, at: usize) -> [Expr; 2] {
        match cell {
            Cell::Interval(interval) => interval.ends.clone(),
            Cell::Real(number) => {
                self.intervals.note_as_thin(number, at);
                [number.clone(), number.clone()]
            }
        }
    }

    pub(super) fn look_up(&self, name: &str) -> Option<&Matrix> {
        self.locals.get(name).or_else(|| self.constants.get(name))
    }

    pub(super) fn check_is_new(&self, name: Token<'_>) -> Parsed<()> {
        if self.look_up(name.text).is_some() || self.functions.contains_key(name.text) {
            return refuse(name.at, format!("{} is declared twice", name.shown()));
        }
        if Keyword::of(name).is_some() || name.text == "oo" {
            return refuse(name.at, format!("{} has a fixed meaning: choose another name", name.shown()));
        }
        Ok(())
    }

    /// Runs `body` one level deeper. All recursion passes through here.
    pub(super) fn nested<T>(&mut self, at: usize, body: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        check_depth(self.depth, at)?;
        self.depth += 1;
        let result = body(self);
        self.depth -= 1;
        result
    }

    /// Runs `body` with the counter at each value of the range.
    pub(super) fn repeat(
        &mut self,
        counter: Token<'a>,
        range: RangeInclusive<i32>,
        mut body: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        self.check_is_new(counter)?;
        self.budget.spend(range.size_hint().0, counter.at)?;
        for value in range {
            self.locals.insert(counter.text, Expr::from(value).into());
            self.nested(counter.at, &mut body)?;
        }
        self.locals.remove(counter.text);
        Ok(())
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

    fn number(&mut self, token: Token<'a>) -> Parsed<Expr> {
        if let Some(known) = self.numbers.get(token.text) {
            return Ok(known.clone());
        }
        let number = match token.text.strip_prefix('#').map(|digits| u64::from_str_radix(digits, 16)) {
            None => self.budget.number(token)?,
            Some(Ok(bits)) => f64::from_bits(bits).into(),
            Some(Err(_)) => return refuse(token.at, "a double has at most 16 hexadecimal digits"),
        };
        if self.depth > 0 {
            self.numbers.insert(token.text, number.clone());
        }
        Ok(number)
    }

    fn named(&self, name: Token<'_>) -> Parsed<Matrix> {
        match (self.look_up(name.text), name.text) {
            (Some(value), _) => Ok(value.clone()),
            (None, "pi" | "π") => Ok(Expr::pi().into()),
            (None, "oo" | "∞") => Ok(Expr::from(f64::INFINITY).into()),
            (None, _) => Err(self.unknown(name)),
        }
    }

    pub(super) fn unknown(&self, name: Token<'_>) -> Fault {
        let known = self.locals.keys().chain(self.constants.keys()).chain(self.functions.keys());
        let mend = match similar_name(name.text, known.copied()) {
            _ if name.text == "inf" => "infinity is `oo`".to_owned(),
            Some(similar) => format!("did you mean `{similar}`?"),
            None => "declare it before this use; a function sees only constants and its arguments".to_owned(),
        };
        Fault::new(name.at, format!("unknown name {}: {mend}", name.shown()))
    }

    fn call(&mut self, name: Token<'a>, arguments: Vec<Item>) -> Parsed<Matrix> {
        match self.look_up(name.text).cloned() {
            Some(matrix) => self.index(&matrix, &arguments, 1, name.at),
            None => functions::call(self, name, &values(arguments, name.at)?),
        }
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
