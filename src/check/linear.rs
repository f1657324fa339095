//! Linear systems b + A d = 0, for some A in a matrix of intervals.
//!
//! For any matrix R, a solution has d = -R b + (I - R A) d.

use super::number::{Interval, Range, point};
use super::propagate::{meet, quotient};
use super::propose::inverse;

pub(super) type Matrix = Vec<Vec<Interval>>;

pub(super) fn dot(a: &[Interval], b: &[Interval]) -> Interval {
    a.iter().zip(b).filter(|(a, _)| !a.is_zero()).fold(point(0.0), |sum, (&a, &b)| sum + a * b)
}

/// Each row in doubles, times a power of two that keeps it within them, and those exponents.
pub(super) fn in_doubles<R: Range>(rows: &[Vec<R>]) -> (Matrix, Vec<i32>) {
    let scaled = |row: &Vec<R>| {
        let exponent = -row.iter().map(R::unit).max().filter(|unit| unit.abs() < 1 << 28).unwrap_or(0);
        (row.iter().map(|entry| entry.scaled(exponent)).collect(), exponent)
    };
    rows.iter().map(scaled).unzip()
}

pub(super) struct Linear {
    /// R, of points.
    pub(super) inverse: Matrix,
    /// I - R A.
    pub(super) residue: Matrix,
}

impl Linear {
    pub(super) fn new(matrix: &Matrix) -> Self {
        let inverse: Matrix =
            inverse(matrix).iter().map(|row| row.iter().map(|&x| point(x)).collect()).collect();
        let columns: Matrix = (0..matrix.len()).map(|j| matrix.iter().map(|row| row[j]).collect()).collect();
        let row = |(i, own): (usize, &Vec<Interval>)| {
            columns
                .iter()
                .enumerate()
                .map(|(j, column)| point(f64::from(i == j)) - dot(column, own))
                .collect()
        };
        Self { residue: inverse.iter().enumerate().map(row).collect(), inverse }
    }

    /// Narrows `d`, keeping every solution, by Gauss and Seidel's method. `None` if there is none.
    pub(super) fn narrow(&self, b: &[Interval], d: &mut [Interval]) -> Option<()> {
        for (i, row) in self.residue.iter().enumerate() {
            let side = std::mem::replace(&mut d[i], point(0.0));
            let rest = dot(row, d) - dot(&self.inverse[i], b);
            d[i] = meet(side, quotient(side, point(1.0) - row[i], rest)?)?;
        }
        Some(())
    }

    /// Whether every A is regular. It is if |I - R A| v < v for some positive v, such as the `sizes` of a box.
    pub(super) fn is_regular(&self, sizes: &[Interval]) -> bool {
        let sized =
            |v: &[Interval]| -> Vec<f64> { self.residue.iter().map(|row| dot(row, v).mag()).collect() };
        let mut v: Vec<f64> = sizes.iter().map(|side| side.wid().max(f64::MIN_POSITIVE)).collect();
        self.residue.iter().enumerate().all(|(i, row)| row[i].mag() < 1.0)
            && (0..4).any(|_| {
                let image = sized(&v.iter().map(|&x| super::number::within(x)).collect::<Vec<_>>());
                let passes = image.iter().zip(&v).all(|(image, v)| image < v && v.is_finite());
                v.iter_mut().zip(image).for_each(|(v, image)| *v = 0.25 * *v + image);
                passes
            })
    }
}
