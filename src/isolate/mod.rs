//! The zeros of a function of one variable, however close: bisection on Taylor models.
//!
//! A model is made in whatever precision the function needs, and kept in doubles. It is halved until
//! a part has no zero, or is monotone, or is drowned in the model's error and needs a model of its own.

mod bracket;
mod cell;
mod model;
#[cfg(test)]
pub(crate) mod tests;

use rug::Float;

pub(crate) use self::bracket::{Bracket, Outcome};
pub(crate) use self::cell::Cell;
use self::model::Piece;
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
#[expect(clippy::large_enum_variant, reason = "nearly every leaf is monotone")]
pub(crate) enum Leaf {
    Monotone(Bracket),
    Open(Cell),
}

#[expect(clippy::large_enum_variant, reason = "few items wait at once")]
enum Item {
    /// With about log2 of the radius of the first cell that it came from.
    Unexamined(Cell, i64),
    Done(Leaf),
}

/// Every zero in `range` of the first cells is in a leaf that was returned, or in [`Self::rest`].
pub(crate) struct Isolator<'a> {
    source: &'a dyn Source,
    watch: &'a Watch,
    range: Iv,
    /// A cell is left open once it is this many bits narrower than the first that it came from.
    deepest: i64,
    /// So is every cell that needs a model after so many.
    models_left: u64,
    is_impatient: bool,
    /// The lowest is last.
    stack: Vec<Item>,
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

impl Item {
    fn cell(&self) -> &Cell {
        match self {
            Self::Unexamined(cell, _) => cell,
            Self::Done(leaf) => leaf.cell(),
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
            deepest: i64::MAX,
            models_left: u64::MAX,
            stack: cells
                .into_iter()
                .rev()
                .map(|cell| (cell.log2_radius(), cell))
                .map(|(size, cell)| Item::Unexamined(cell, size))
                .collect(),
            is_impatient: false,
            held: None,
            bits: f64::MANTISSA_DIGITS,
            statistics: Statistics::default(),
        }
    }

    /// Leaves a cell open after so many halvings, and all cells after so many models.
    pub(crate) fn limited(self, halvings: u32, models: u64) -> Self {
        Self { deepest: halvings.into(), models_left: models, ..self }
    }

    /// Returns an open leaf at once, though it may touch the next.
    pub(crate) fn impatient(self) -> Self {
        Self { is_impatient: true, ..self }
    }

    /// The leaves in rising order, and then `None`.
    pub(crate) fn next_leaf(&mut self) -> Result<Option<Leaf>, Stop> {
        while let Some(item) = self.stack.last()
            && self.held.as_ref().is_none_or(|held| held.cell().hi >= item.cell().lo)
            && !(self.is_impatient && matches!(self.held, Some(Leaf::Open(_))))
        {
            self.watch.take_box()?;
            let leaf = match self.stack.pop() {
                Some(Item::Done(leaf)) => leaf,
                Some(Item::Unexamined(cell, first)) => {
                    self.examine(cell, first);
                    continue;
                }
                None => break,
            };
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
        let cells = self.stack.iter().map(Item::cell).chain(self.held.as_ref().map(Leaf::cell));
        cells.map(Cell::to_iv).reduce(Iv::hull)
    }

    /// Puts on the stack the parts of the cell that may have a zero.
    fn examine(&mut self, cell: Cell, first: i64) {
        self.statistics.boxes += 1;
        if cell.hi < self.range.lo() || cell.lo > self.range.hi() {
            return;
        }
        let is_too_deep = first - cell.log2_radius() > self.deepest;
        match if is_too_deep { Err(Refusal::Hopeless) } else { self.new_model(&cell) } {
            Ok(model) => {
                let item = |piece: &Piece| match model.slopes_on(piece, &cell) {
                    Some(slopes) => Item::Done(Leaf::Monotone(Bracket::new(cell.part(piece.part), slopes))),
                    None => Item::Unexamined(cell.part(piece.part), first),
                };
                self.stack.extend(model.pieces(&mut self.statistics.boxes).iter().rev().map(item));
            }
            Err(Refusal::TooWide) => {
                self.stack.extend(cell.halves().into_iter().rev().map(|half| Item::Unexamined(half, first)))
            }
            Err(Refusal::Hopeless) => self.stack.push(Item::Done(Leaf::Open(cell))),
        }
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
