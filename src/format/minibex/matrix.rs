//! The values of Minibex: matrices, of which vectors and scalars are the thin ones.

use std::ops::Range;
use std::rc::Rc;

use super::intervals::Interval;
use super::shape::Shape;
use crate::Expr;
use crate::expr::Operator;
use crate::format::budget::Budget;
use crate::format::text::{Parsed, refuse};

/// An entry.
#[derive(Clone)]
pub(super) enum Cell {
    Real(Expr),
    Interval(Interval),
}

impl Cell {
    pub(super) fn real(&self) -> Parsed<Expr> {
        match self {
            Self::Real(value) => Ok(value.clone()),
            Self::Interval(interval) => interval.value(),
        }
    }
}

/// Never empty. Cloning is cheap.
#[derive(Clone)]
pub(super) struct Matrix {
    pub(super) shape: Shape,
    cells: Rc<[Cell]>,
}

impl From<Cell> for Matrix {
    fn from(cell: Cell) -> Self {
        Self { shape: Shape::SCALAR, cells: Rc::new([cell]) }
    }
}

impl From<Expr> for Matrix {
    fn from(value: Expr) -> Self {
        Cell::Real(value).into()
    }
}

/// The budget that an operation draws on, and the place to blame.
pub(super) struct Work<'b> {
    pub(super) budget: &'b mut Budget,
    pub(super) at: usize,
}

impl Work<'_> {
    /// Every matrix is made here, after it is paid for.
    pub(super) fn build(
        &mut self,
        shape: Shape,
        mut cell: impl FnMut(&mut Self, usize, usize) -> Parsed<Cell>,
    ) -> Parsed<Matrix> {
        self.budget.spend(shape.len() - 1, self.at)?;
        Ok(Matrix { shape, cells: shape.places().map(|(i, j)| cell(self, i, j)).collect::<Parsed<_>>()? })
    }

    pub(super) fn negate(&mut self, a: &Matrix) -> Parsed<Matrix> {
        self.build(a.shape, |work, i, j| {
            Ok(match a.cell(i, j) {
                Cell::Real(x) => Cell::Real(work.budget.negate(x.clone(), work.at)?),
                Cell::Interval(interval) => Cell::Interval(interval.negated(work.budget, work.at)?),
            })
        })
    }

    pub(super) fn transpose(&mut self, a: &Matrix) -> Parsed<Matrix> {
        self.build(Shape { rows: a.shape.columns, columns: a.shape.rows }, |_, i, j| Ok(a.cell(j, i).clone()))
    }

    pub(super) fn slice(&mut self, a: &Matrix, rows: Range<usize>, columns: Range<usize>) -> Parsed<Matrix> {
        let shape = Shape { rows: rows.len(), columns: columns.len() };
        self.build(shape, |_, i, j| Ok(a.cell(rows.start + i, columns.start + j).clone()))
    }

    /// Puts the parts one below the other.
    pub(super) fn stack(&mut self, parts: &[Matrix]) -> Parsed<Matrix> {
        let columns = parts[0].shape.columns;
        if parts.iter().any(|part| part.shape.columns != columns) {
            return refuse(self.at, "the parts of this matrix differ in size");
        }
        let rows = parts.iter().fold(0, |rows, part| part.shape.rows.saturating_add(rows));
        let mut cells = parts.iter().flat_map(|part| part.cells.iter());
        self.build(Shape { rows, columns }, |_, _, _| Ok(cells.next().expect("the shapes add up").clone()))
    }

    /// Puts the parts side by side.
    pub(super) fn join(&mut self, parts: &[Matrix]) -> Parsed<Matrix> {
        let turned = parts.iter().map(|part| self.transpose(part)).collect::<Parsed<Vec<_>>>()?;
        let stacked = self.stack(&turned)?;
        self.transpose(&stacked)
    }

    pub(super) fn binary(&mut self, operator: Operator, a: &Matrix, b: &Matrix) -> Parsed<Matrix> {
        let shape = match (operator, a.shape, b.shape) {
            (_, Shape::SCALAR, Shape::SCALAR) => Shape::SCALAR,
            (Operator::Add | Operator::Subtract, left, right) if left == right => left,
            (Operator::Multiply, Shape::SCALAR, other) => other,
            (Operator::Multiply | Operator::Divide, other, Shape::SCALAR) => other,
            (Operator::Multiply, left, right) if left.columns == right.rows => return self.product(a, b),
            (_, left, right) => {
                return refuse(self.at, format!("this operator cannot take {left} and {right}"));
            }
        };
        self.build(shape, |work, i, j| work.combine(operator, a.cell(i, j), b.cell(i, j)))
    }

    fn product(&mut self, a: &Matrix, b: &Matrix) -> Parsed<Matrix> {
        let shape = Shape { rows: a.shape.rows, columns: b.shape.columns };
        self.budget.spend(shape.len().saturating_mul(2 * a.shape.columns), self.at)?;
        self.build(shape, |work, i, j| {
            let mut sum = work.combine(Operator::Multiply, a.cell(i, 0), b.cell(0, j))?;
            for k in 1..a.shape.columns {
                let term = work.combine(Operator::Multiply, a.cell(i, k), b.cell(k, j))?;
                sum = work.combine(Operator::Add, &sum, &term)?;
            }
            Ok(sum)
        })
    }

    fn combine(&mut self, operator: Operator, a: &Cell, b: &Cell) -> Parsed<Cell> {
        self.budget.binary(operator, a.real()?, b.real()?, self.at).map(Cell::Real)
    }
}

impl Matrix {
    /// A scalar stands for every entry.
    pub(super) fn cell(&self, row: usize, column: usize) -> &Cell {
        &self.cells[if self.shape == Shape::SCALAR { 0 } else { row * self.shape.columns + column }]
    }

    pub(super) fn scalar(&self, at: usize) -> Parsed<&Cell> {
        match &*self.cells {
            [cell] => Ok(cell),
            _ => refuse(at, format!("expected a scalar, found {}", self.shape)),
        }
    }

    pub(super) fn real(&self, at: usize) -> Parsed<Expr> {
        self.scalar(at)?.real()
    }

    pub(super) fn integer(&self, at: usize) -> Parsed<i32> {
        match self.real(at)?.as_constant() {
            Some(&crate::arith::Constant::Double(x)) if f64::from(x as i32) == x => Ok(x as i32),
            _ => refuse(at, "a size, an index or the end of a range must be a constant integer below 2^31"),
        }
    }

    /// Checks that this is a scalar, which stands for every entry, or has the shape.
    pub(super) fn check_fits(&self, shape: Shape, at: usize) -> Parsed<()> {
        if self.shape == shape || self.shape == Shape::SCALAR {
            return Ok(());
        }
        refuse(at, format!("expected {shape}, found {}; `,` makes a row and `;` a column", self.shape))
    }
}
