//! The zeros of a function of one variable, however close: bisection on Taylor models.
//!
//! A model is made in whatever precision the function needs, and kept in doubles. It is halved until
//! a part has no zero, or is monotone, or is drowned in the model's error and needs a model of its own.

mod bracket;
mod cell;
mod model;
#[cfg(test)]
mod tests;

use rug::Float;

pub(crate) use self::bracket::{Bracket, Outcome};
pub(crate) use self::cell::Cell;
pub(crate) use self::model::{Model, Remainder};
use crate::arith::{Iv, Precise};
use crate::watch::Watch;
use crate::{Statistics, Stop};

/// A function that is analytic on every cell that it is asked about.
pub(crate) trait Source: Send + Sync {
    /// `bits` is the precision to try first, and is left as a guess for the next cell.
    fn model(&self, cell: &Cell, bits: &mut u32) -> Result<Model, Refusal>;

    /// Encloses the value, if it can to about 2^`log2_error`.
    fn value(&self, x: &Float, log2_error: i64) -> Option<Precise>;
}

/// Why a cell has no model.
pub(crate) enum Refusal {
    TooWide,
    /// The precision allowed is too low, or the run is interrupted.
    Hopeless,
}

/// An interval that touches no other leaf.
pub(crate) enum Leaf {
    Monotone(Bracket),
    Open(Cell),
}

/// Every zero in `range` of the first cells is in a leaf that was returned, or in [`Self::rest`].
pub(crate) struct Isolator<'a> {
    source: &'a dyn Source,
    watch: &'a Watch,
    range: Iv,
    /// A cell is left open after so many halvings.
    deepest: u32,
    /// So is every cell that needs a model after so many.
    models_left: u64,
    /// Cells with their depths. The lowest is last.
    stack: Vec<(Cell, u32, Option<Model>)>,
    /// The last leaf, which the next may still touch.
    held: Option<Leaf>,
    bits: u32,
    pub(crate) statistics: Statistics,
}

impl Leaf {
    pub(crate) fn cell(&self) -> &Cell {
        match self {
            Self::Monotone(bracket) => bracket.cell(),
            Self::Open(cell) => cell,
        }
    }

    fn joined(self, next: Self) -> Self {
        match (self, next) {
            (Self::Monotone(first), Self::Monotone(second)) => Self::Monotone(first.joined(&second)),
            (first, second) => Self::Open(first.cell().through(second.cell())),
        }
    }
}

impl<'a> Isolator<'a> {
    /// The cells must be in rising order, and may share only their ends.
    pub(crate) fn new(source: &'a dyn Source, cells: Vec<Cell>, range: Iv, watch: &'a Watch) -> Self {
        Self {
            source,
            watch,
            range,
            deepest: u32::MAX,
            models_left: u64::MAX,
            stack: cells.into_iter().rev().map(|cell| (cell, 0, None)).collect(),
            held: None,
            bits: f64::MANTISSA_DIGITS,
            statistics: Statistics::default(),
        }
    }

    pub(crate) fn limited(self, halvings: u32, models: u64) -> Self {
        Self { deepest: halvings, models_left: models, ..self }
    }

    /// The leaves in rising order, and then `None`.
    pub(crate) fn next_leaf(&mut self) -> Result<Option<Leaf>, Stop> {
        while let Some((cell, ..)) = self.stack.last()
            && self.held.as_ref().is_none_or(|held| held.cell().hi >= cell.lo)
        {
            self.watch.take_box()?;
            self.statistics.boxes += 1;
            let Some(leaf) = self.examine() else { continue };
            match self.held.take() {
                Some(held) if held.cell().hi >= leaf.cell().lo => self.held = Some(held.joined(leaf)),
                Some(held) => {
                    self.held = Some(leaf);
                    return Ok(Some(held));
                }
                None => self.held = Some(leaf),
            }
        }
        Ok(self.held.take())
    }

    /// What a stop has left.
    pub(crate) fn rest(&self) -> Option<Iv> {
        let cells = self.stack.iter().map(|(cell, ..)| cell).chain(self.held.as_ref().map(Leaf::cell));
        cells.map(Cell::to_iv).reduce(Iv::hull)
    }

    /// Excludes the next cell, or halves it, or makes it a leaf.
    fn examine(&mut self) -> Option<Leaf> {
        let (cell, depth, inherited) = self.stack.pop()?;
        if cell.hi < self.range.lo() || cell.lo > self.range.hi() {
            return None;
        }
        let model = match inherited.filter(|model| model.has_no_zero() || !model.is_drowned()) {
            Some(model) => Some(model),
            None => match self.new_model(&cell) {
                Ok(model) => Some(model),
                Err(Refusal::TooWide) => None,
                Err(Refusal::Hopeless) => return Some(Leaf::Open(cell)),
            },
        };
        if let Some(model) = &model {
            let part = model.part_with_zeros()?;
            if let Some(slopes) = model.slopes_on(part, &cell) {
                return Some(Leaf::Monotone(Bracket::new(cell.part(part), slopes)));
            }
        }
        if depth >= self.deepest {
            return Some(Leaf::Open(cell));
        }
        let [lower, upper] = cell.halves();
        self.stack.push((upper, depth + 1, model.as_ref().map(|model| model.half(1.0))));
        self.stack.push((lower, depth + 1, model.map(|model| model.half(-1.0))));
        None
    }

    fn new_model(&mut self, cell: &Cell) -> Result<Model, Refusal> {
        self.models_left = self.models_left.checked_sub(1).ok_or(Refusal::Hopeless)?;
        let model = self.source.model(cell, &mut self.bits);
        self.statistics.proxies += u64::from(model.is_ok());
        if self.bits > f64::MANTISSA_DIGITS {
            self.statistics.precision = self.statistics.precision.max(self.bits);
        }
        model
    }
}
