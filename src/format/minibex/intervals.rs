//! Intervals. One that a constraint computes with becomes a parameter; any other is only a domain.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::Shape;
use crate::format::budget::Budget;
use crate::format::draft::{Domain, Draft, room_for};
use crate::format::syntax::{Kind, Tokens};
use crate::format::text::{Parsed, is_line_break, refuse};
use crate::{Expr, limits};

/// An uncertain number, or its negative. Clones stand for the same number.
#[derive(Clone)]
pub(super) struct Interval {
    pub(super) ends: [Expr; 2],
    source: Rc<Source>,
    is_negated: bool,
}

/// An entry of a constant: its name and shape, and the row and column.
pub(super) type Entry = (Rc<str>, Shape, (usize, usize));

struct Source {
    ends: [Expr; 2],
    /// Without one, it is written in place.
    entry: Option<Entry>,
    at: usize,
    /// Made on first use, since a file may have a million intervals that are only domains.
    variable: OnceCell<Expr>,
    candidates: Rc<RefCell<Candidates>>,
}

/// The intervals that have been computed with, though perhaps only in a constant that nothing uses.
#[derive(Default)]
struct Candidates {
    all: Vec<Candidate>,
    /// The place and the line of each `[`.
    brackets: Vec<(usize, usize)>,
    on_line: FxHashMap<usize, usize>,
}

struct Candidate {
    name: String,
    ends: [Expr; 2],
    at: usize,
    place_in_constant: Option<(usize, usize)>,
}

/// Makes a file's intervals, and finds those that its constraints use.
#[derive(Default)]
pub(super) struct Intervals {
    candidates: Rc<RefCell<Candidates>>,
    related: Vec<Expr>,
    /// Numbers that were taken for an interval with equal ends, each with its place.
    taken_as_thin: Vec<(Expr, usize)>,
}

impl Interval {
    pub(super) fn negated(&self, budget: &mut Budget, at: usize) -> Parsed<Self> {
        let [lower, upper] = self.ends.clone();
        let ends = [budget.negate(upper, at)?, budget.negate(lower, at)?];
        Ok(Self { ends, source: self.source.clone(), is_negated: !self.is_negated })
    }

    pub(super) fn is_named(&self) -> bool {
        self.source.entry.is_some()
    }

    pub(super) fn value(&self) -> Parsed<Expr> {
        let source = &*self.source;
        let variable = match source.variable.get() {
            Some(variable) => variable,
            None => {
                let variable = source.candidates.borrow_mut().add(source)?;
                source.variable.get_or_init(|| variable)
            }
        };
        Ok(if self.is_negated { -variable } else { variable.clone() })
    }
}

impl Candidates {
    fn add(&mut self, &Source { ref ends, ref entry, at, .. }: &Source) -> Parsed<Expr> {
        room_for(self.all.len() + 1, limits::VARIABLES, "intervals in its formulas", at)?;
        let name = match entry {
            Some((name, shape, (row, column))) => shape.entry_name(name, *row, *column),
            None => self.name_for(at),
        };
        let (variable, place_in_constant) = (Expr::var(&name), entry.as_ref().map(|entry| entry.2));
        self.all.push(Candidate { name, ends: ends.clone(), at, place_in_constant });
        Ok(variable)
    }

    /// `interval@7` for the first on line 7, then `interval@7.2`. No declared name has an `@`.
    fn name_for(&mut self, at: usize) -> String {
        let bracket = self.brackets.get(self.brackets.partition_point(|bracket| bracket.0 < at));
        let line = bracket.map_or(0, |bracket| bracket.1);
        match *self.on_line.entry(line).and_modify(|count| *count += 1).or_insert(1) {
            1 => format!("interval@{line}"),
            count => format!("interval@{line}.{count}"),
        }
    }
}

impl Intervals {
    pub(super) fn of_file(tokens: &Tokens<'_>) -> Self {
        let (mut previous, mut line) = (0, 1);
        let brackets = tokens.all().iter().filter(|token| token.kind == Kind::Sign('[')).map(|token| {
            let passed = &tokens.text[std::mem::replace(&mut previous, token.at)..token.at];
            line += passed.matches(is_line_break).count() - passed.matches("\r\n").count();
            (token.at, line)
        });
        let candidates = Candidates { brackets: brackets.collect(), ..Candidates::default() };
        Self { candidates: Rc::new(RefCell::new(candidates)), ..Self::default() }
    }

    /// An uncertain number that is independent of all others.
    pub(super) fn make(&self, ends: [Expr; 2], entry: Option<Entry>, at: usize) -> Interval {
        let candidates = self.candidates.clone();
        let source = Source { ends: ends.clone(), entry, at, variable: OnceCell::new(), candidates };
        Interval { ends, source: Rc::new(source), is_negated: false }
    }

    /// Notes a side of a constraint.
    pub(super) fn note_related(&mut self, side: &Expr) {
        if self.may_be_uncertain(side) {
            self.related.push(side.clone());
        }
    }

    /// Notes a number that stands where an interval's ends are needed.
    pub(super) fn note_as_thin(&mut self, number: &Expr, at: usize) {
        if self.may_be_uncertain(number) {
            self.taken_as_thin.push((number.clone(), at));
        }
    }

    fn may_be_uncertain(&self, expr: &Expr) -> bool {
        expr.as_constant().is_none() && !self.candidates.borrow().all.is_empty()
    }

    /// Declares those that the constraints use, in the order of the file.
    pub(super) fn declare_used(&self, draft: &mut Draft) -> Parsed<()> {
        let mut candidates = self.candidates.take().all;
        self.check_thin(&candidates)?;
        let used = names_in(&self.related);
        candidates.retain(|candidate| used.contains(&candidate.name));
        candidates.sort_by_key(|candidate| (candidate.at, candidate.place_in_constant));
        let mut candidates = candidates.into_iter();
        candidates.try_for_each(|used| draft.declare(&used.name, Domain::Parameter(used.ends), used.at))
    }

    fn check_thin(&self, candidates: &[Candidate]) -> Parsed<()> {
        let are_certain = |&last: &usize| {
            let names = names_in(self.taken_as_thin[..=last].iter().map(|(number, _)| number));
            !candidates.iter().any(|candidate| names.contains(&candidate.name))
        };
        // A bisection, as the numbers may share a large formula that each would walk again.
        let places: Vec<usize> = (0..self.taken_as_thin.len()).collect();
        match self.taken_as_thin.get(places.partition_point(are_certain)) {
            Some(&(_, at)) => refuse(
                at,
                "the ends of a formula in intervals are not computed: write them out, as in \
                 `[2*inf(D), 2*sup(D)]` for `2*D`",
            ),
            None => Ok(()),
        }
    }
}

/// One walk over all the expressions, which may share their parts.
fn names_in<'e>(exprs: impl IntoIterator<Item = &'e Expr>) -> FxHashSet<String> {
    let sum = exprs.into_iter().cloned().reduce(|sum, expr| sum + expr);
    sum.iter().flat_map(Expr::variables).map(str::to_owned).collect()
}
