//! The preconditioner in MPFR, for Jacobians that overflow doubles or are too ill-conditioned for them.

use rug::Float;

use crate::arith::{Number, Precise};
use crate::tape::{Slots, System};
use crate::watch::Watch;

/// An approximate inverse R of the Jacobian, in MPFR.
pub(crate) struct Preconditioner {
    rows: Vec<Vec<Precise>>,
}

impl Preconditioner {
    /// Inverts the midpoints of the derivatives in `slots`, by Gauss-Jordan elimination.
    pub(crate) fn new(system: &System, slots: &Slots<Precise>, watch: &Watch) -> Option<Self> {
        let (n, bits) = (system.size(), slots.zero().bits());
        let mut rows = vec![vec![Float::new(bits); 2 * n]; n];
        for (i, j, node) in system.jacobian() {
            rows[i][j] = slots[node].is_bounded().then(|| slots[node].mid())?;
        }
        for (i, row) in rows.iter_mut().enumerate() {
            let size = row.iter().filter_map(Float::get_exp).max()?;
            row[n + i] += 1;
            row.iter_mut().for_each(|entry| *entry >>= size);
        }
        for k in 0..n {
            let best = (k..n).max_by_key(|&i| rows[i][k].get_exp()).filter(|_| !watch.is_interrupted())?;
            rows.swap(k, best);
            let mut pivot_row = std::mem::take(&mut rows[k]);
            let pivot = Some(pivot_row[k].clone()).filter(Float::is_normal)?;
            pivot_row.iter_mut().for_each(|entry| *entry /= &pivot);
            for row in rows.iter_mut().filter(|row| !row.is_empty() && !row[k].is_zero()) {
                let factor = row[k].clone();
                row.iter_mut()
                    .zip(&pivot_row)
                    .skip(k)
                    .filter(|(_, p)| !p.is_zero())
                    .for_each(|(entry, p)| *entry -= &factor * p);
            }
            rows[k] = pivot_row;
        }
        let exact = |row: &Vec<Float>| {
            row[n..].iter().map(|entry| entry.is_finite().then(|| Precise::from_float(entry, bits))).collect()
        };
        Some(Self { rows: rows.iter().map(exact).collect::<Option<_>>()? })
    }

    /// Encloses -R b.
    pub(crate) fn newton_step(&self, b: &[Precise]) -> Vec<Precise> {
        self.rows
            .iter()
            .map(|row| row.iter().zip(b).fold(b[0].like(0.0), |sum, (r, b)| sum.minus(&b.times(r))))
            .collect()
    }

    /// Encloses I - R J, row-major, for the derivatives in `slots`.
    pub(crate) fn residue(&self, system: &System, slots: &Slots<Precise>) -> Vec<Precise> {
        let n = system.size();
        let mut residue: Vec<Precise> =
            (0..n * n).map(|at| slots.zero().like(f64::from(at / n == at % n))).collect();
        for (k, j, node) in system.jacobian() {
            for (i, row) in self.rows.iter().enumerate() {
                residue[i * n + j] = residue[i * n + j].minus(&row[k].times(&slots[node]));
            }
        }
        residue
    }
}
