//! What is known while a file is read: its names, its intervals, and the work so far.

use std::ops::RangeInclusive;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::function::Function;
use super::intervals::Intervals;
use super::keyword::Keyword;
use super::matrix::{Cell, Matrix, Work};
use crate::Expr;
use crate::format::budget::{Budget, check_depth};
use crate::format::syntax::{Token, similar_name};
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

impl<'a> Machine<'a> {
    pub(super) fn new(budget: Budget, intervals: Intervals) -> Self {
        Self { budget, intervals, ..Self::default() }
    }

    pub(super) fn work(&mut self, at: usize) -> Work<'_> {
        Work { budget: &mut self.budget, at }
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

    pub(super) fn number(&mut self, token: Token<'a>) -> Parsed<Expr> {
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

    pub(super) fn named(&self, name: Token<'_>) -> Parsed<Matrix> {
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
}
