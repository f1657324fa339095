//! Gaussian elimination in any kind of number.
//!
//! In intervals, pivots that exclude zero show that every matrix among them is regular, and the
//! solution holds that of each such system.

use crate::arith::{Enclosure, Iv, Number, Precise};

/// The multipliers below the diagonal, and what they leave on and above it.
pub(super) struct Elimination<N>(Vec<Vec<N>>);

fn clear_column<N: Number>(matrix: &mut [Vec<N>], k: usize) {
    let (upper, lower) = matrix.split_at_mut(k + 1);
    for row in lower {
        row[k] = row[k].over(&upper[k][k]);
        for j in k + 1..row.len() {
            row[j] = row[j].minus(&row[k].times(&upper[k][j]));
        }
    }
}

impl<N: Number> Elimination<N> {
    /// With the pivots on the diagonal.
    pub(super) fn new(mut matrix: Vec<Vec<N>>) -> Self {
        (0..matrix.len()).for_each(|k| clear_column(&mut matrix, k));
        Self(matrix)
    }

    pub(super) fn solve(&self, mut x: Vec<N>) -> Vec<N> {
        for (i, row) in self.0.iter().enumerate() {
            x[i] = (0..i).fold(x[i].clone(), |rest, j| rest.minus(&row[j].times(&x[j])));
        }
        for (i, row) in self.0.iter().enumerate().rev() {
            x[i] =
                (i + 1..x.len()).fold(x[i].clone(), |rest, j| rest.minus(&row[j].times(&x[j]))).over(&row[i]);
        }
        x
    }
}

impl Elimination<Precise> {
    pub(super) fn is_regular(&self) -> bool {
        self.0.iter().enumerate().all(|(k, row)| !row[k].possibly_zero())
    }
}

/// Proposes orders of the rows and of the columns, in which all pivots but the last exclude zero.
///
/// Each pivot is the entry that surely makes the largest share of its row's change over `region`.
pub(super) fn pivot_orders(mut matrix: Vec<Vec<Precise>>, region: &[Iv]) -> Option<[Vec<usize>; 2]> {
    let n = matrix.len();
    let (mut rows, mut columns): (Vec<usize>, Vec<usize>) = ((0..n).collect(), (0..n).collect());
    for k in 0..n - 1 {
        let change = |i: usize, j: usize| matrix[i][j].log2_magnitude() + region[columns[j]].width().log2();
        let best_of_row = |i: usize| {
            let largest = (k..n).map(|j| change(i, j)).fold(f64::MIN, f64::max);
            let share = |j: usize| {
                let doubt = (matrix[i][j].width() / matrix[i][j].mag()).to_f64();
                (change(i, j) - largest - 64.0 * doubt, i, j)
            };
            (k..n).filter(|&j| !matrix[i][j].possibly_zero()).map(share).max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (_, i, j) = (k..n).filter_map(best_of_row).max_by(|a, b| a.0.total_cmp(&b.0))?;
        matrix.swap(k, i);
        rows.swap(k, i);
        matrix.iter_mut().for_each(|row| row.swap(k, j));
        columns.swap(k, j);
        clear_column(&mut matrix, k);
    }
    Some([rows, columns])
}
