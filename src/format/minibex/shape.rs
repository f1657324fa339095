//! The size of a matrix, and the names of its entries.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) rows: usize,
    pub(super) columns: usize,
}

impl Shape {
    pub(super) const SCALAR: Self = Self { rows: 1, columns: 1 };

    pub(super) fn len(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    /// What the answer calls an entry of the matrix `name`.
    pub(super) fn entry_name(self, name: &str, row: usize, column: usize) -> String {
        match (self.rows, self.columns) {
            (1, 1) => name.to_owned(),
            (1, _) | (_, 1) => format!("{name}({})", row + column + 1),
            _ => format!("{name}({},{})", row + 1, column + 1),
        }
    }

    /// Each row and column, row by row.
    pub(super) fn places(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows).flat_map(move |i| (0..self.columns).map(move |j| (i, j)))
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.rows, self.columns) {
            (1, 1) => write!(f, "a scalar"),
            (rows, 1) => write!(f, "a column of {rows}"),
            (1, columns) => write!(f, "a row of {columns}"),
            (rows, columns) => write!(f, "a {rows} by {columns} matrix"),
        }
    }
}
