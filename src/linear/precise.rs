//! The preconditioner in MPFR, for Jacobians that overflow doubles or are too ill-conditioned for them.

use rug::Float;

use crate::arith::{Enclosure, Iv, Number, Precise};
use crate::limits::DENSE_VARIABLES;
use crate::tape::{Slots, System};
use crate::watch::{Pacer, Watch};

/// Zeros are kept this short, or a sparse matrix of long numbers would take gigabytes.
const ZERO_BITS: u32 = 53;

/// An approximate inverse R of the Jacobian, in MPFR. Once the run is interrupted, its products
/// give the whole line.
pub(crate) struct Preconditioner {
    rows: Vec<Vec<Precise>>,
    watch: Watch,
}

fn whole_line() -> Precise {
    Precise::from_iv(Iv::ENTIRE, ZERO_BITS)
}

/// For an entry of R, which is a point.
fn is_zero(entry: &Precise) -> bool {
    entry.lo().is_zero()
}

impl Preconditioner {
    /// Inverts the midpoints of the derivatives in `slots`, by Gauss-Jordan elimination. `None` if
    /// they are singular, or the system is too large.
    pub(crate) fn new(system: &System, slots: &Slots<Precise>, watch: &Watch) -> Option<Self> {
        let (n, bits, pacer) = (system.size(), slots.zero().bits(), Pacer::new(watch));
        (n <= DENSE_VARIABLES).then_some(())?;
        let leave = |operations, bits| pacer.allows(operations, bits).then_some(());
        let zeros = |_| leave(2 * n, ZERO_BITS).map(|()| vec![Float::new(ZERO_BITS); 2 * n]);
        let mut rows: Vec<Vec<Float>> = (0..n).map(zeros).collect::<Option<_>>()?;
        for (i, j, node) in system.jacobian() {
            leave(1, bits)?;
            rows[i][j] = slots[node].is_bounded().then(|| slots[node].mid())?;
        }
        for (i, row) in rows.iter_mut().enumerate() {
            leave(2 * n, ZERO_BITS)?;
            let size = row.iter().filter_map(Float::get_exp).max()?;
            row[n + i] = Float::with_val(bits, 1);
            row.iter_mut().for_each(|entry| *entry >>= size);
        }
        for k in 0..n {
            let best = (k..n).max_by_key(|&i| rows[i][k].get_exp()).filter(|_| !watch.is_interrupted())?;
            rows.swap(k, best);
            let mut pivot_row = std::mem::take(&mut rows[k]);
            let pivot = Some(pivot_row[k].clone()).filter(Float::is_normal)?;
            for entry in pivot_row[k..].iter_mut().filter(|entry| !entry.is_zero()) {
                leave(1, bits)?;
                *entry /= &pivot;
            }
            for row in rows.iter_mut().filter(|row| !row.is_empty() && !row[k].is_zero()) {
                let factor = row[k].clone();
                for (entry, p) in row.iter_mut().zip(&pivot_row).skip(k).filter(|(_, p)| !p.is_zero()) {
                    leave(1, bits)?;
                    if entry.prec() < bits {
                        entry.set_prec(bits);
                    }
                    *entry -= &factor * p;
                }
            }
            rows[k] = pivot_row;
        }
        let exact = |entry: &Float| {
            let bits = if entry.is_zero() { ZERO_BITS } else { bits };
            (entry.is_finite() && pacer.allows(1, bits)).then(|| Precise::from_float(entry, bits))
        };
        let rows = rows.into_iter().map(|row| row[n..].iter().map(exact).collect()).collect::<Option<_>>()?;
        Some(Self { rows, watch: watch.clone() })
    }

    /// About log2 of each variable's unit: of the largest entry in its row of R.
    pub(crate) fn log2_units(&self) -> Vec<i32> {
        let largest = |row: &Vec<Precise>| row.iter().map(Enclosure::log2_magnitude).fold(f64::MIN, f64::max);
        self.rows.iter().map(|row| largest(row).clamp(-1e6, 1e6) as i32).collect()
    }

    /// Encloses -R b.
    pub(crate) fn newton_step(&self, b: &[Precise]) -> Vec<Precise> {
        let pacer = Pacer::new(&self.watch);
        let step = |row: &Vec<Precise>| {
            let mut terms = row.iter().zip(b).filter(|(r, _)| !is_zero(r));
            terms.try_fold(b[0].like(0.0), |sum, (r, b)| {
                pacer.allows(1, b.bits()).then(|| sum.minus(&b.times(r)))
            })
        };
        self.rows.iter().map(|row| step(row).unwrap_or_else(whole_line)).collect()
    }

    /// Encloses I - R J, row-major, for the derivatives in `slots`.
    pub(crate) fn residue(&self, system: &System, slots: &Slots<Precise>) -> Vec<Precise> {
        self.try_residue(system, slots).unwrap_or_else(|| vec![whole_line(); system.size().pow(2)])
    }

    /// Like [`Self::residue`], but `None` if the run is interrupted.
    pub(crate) fn try_residue(&self, system: &System, slots: &Slots<Precise>) -> Option<Vec<Precise>> {
        let (n, bits, pacer) = (system.size(), slots.zero().bits(), Pacer::new(&self.watch));
        let identity = |at| pacer.allows(1, bits).then(|| slots.zero().like(f64::from(at / n == at % n)));
        let mut residue: Vec<Precise> = (0..n * n).map(identity).collect::<Option<_>>()?;
        for (k, j, node) in system.jacobian() {
            for (i, row) in self.rows.iter().enumerate().filter(|(_, row)| !is_zero(&row[k])) {
                pacer.allows(1, bits).then_some(())?;
                residue[i * n + j] = residue[i * n + j].minus(&row[k].times(&slots[node]));
            }
        }
        Some(residue)
    }
}
