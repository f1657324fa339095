//! Preconditioned linear systems with interval matrices.
//!
//! If b + A d = 0 for some A in an interval matrix, then for any matrix R at all
//!
//! ```text
//! d = -R b + (I - R A) d.
//! ```
//!
//! The second reduction, interval Newton and Krawczyk's test all evaluate this, with R a float
//! inverse of the midpoint matrix and a bound G >= |I - R A|.

mod independent;
mod invert;
mod polytope;
mod precise;
mod sparse;
#[cfg(test)]
mod tests;

pub(crate) use independent::{independent_columns, independent_rows};
pub(crate) use precise::Preconditioner;
pub(crate) use sparse::Elimination;

use crate::arith::round::{gamma, mul_add_up, sum_bound, up};
use crate::arith::{Iv, preimage};
use crate::limits::DENSE_VARIABLES;
use crate::tape::System;
use crate::watch::{Pacer, Watch};

/// Functions are flat on a box if what is not linear is below this share of what is.
pub(crate) const FLAT: f64 = 1.0 / 4096.0;

/// In about nanoseconds: an inverse, and one operation of a sparse elimination with its solve.
pub(crate) fn cost_of_inverse(n: usize) -> usize {
    n * n * n / 2
}
pub(crate) const COST_OF_A_SPARSE_STEP: usize = 16;

/// Whether [`Elimination`] serves the system better than an inverse.
pub(crate) fn is_sparse(system: &System) -> bool {
    let entries: usize = system.equations.iter().map(|row| row.variables.len()).sum();
    let beats_inverse = |steps: usize| COST_OF_A_SPARSE_STEP * steps < cost_of_inverse(system.size());
    system.size() > DENSE_VARIABLES
        || (system.missing == 0
            && beats_inverse(2 * entries)
            && beats_inverse(2 * entries + system.elimination_order().products))
}

/// An n by n interval matrix and its preconditioner. All matrices are row-major.
#[derive(Debug)]
pub(crate) struct Linear {
    n: usize,
    middle: Vec<f64>,
    /// The radius, plus a share of the middle that covers the rounding of products with it.
    spread: Vec<f64>,
    inverse: Vec<f64>,
    /// G.
    residue: Vec<f64>,
    scratch: Vec<f64>,
    pivots: Vec<usize>,
    tableau: polytope::Tableau,
    watch: Option<Watch>,
}

impl Linear {
    /// The zero matrix.
    pub(crate) fn new(n: usize) -> Self {
        let matrix = || vec![0.0; n * n];
        Self {
            n,
            middle: matrix(),
            spread: matrix(),
            inverse: matrix(),
            residue: matrix(),
            scratch: vec![0.0; 2 * n],
            pivots: vec![0; n],
            tableau: polytope::Tableau::default(),
            watch: None,
        }
    }

    pub(crate) fn watching<'a>(self, watch: impl Into<Option<&'a Watch>>) -> Self {
        Self { watch: watch.into().cloned(), ..self }
    }

    pub(crate) fn clear(&mut self) {
        self.middle.fill(0.0);
        self.spread.fill(0.0);
    }

    #[inline]
    pub(crate) fn set(&mut self, row: usize, column: usize, entry: Iv) {
        let middle = entry.mid();
        self.set_around(row, column, middle, entry.reach_from(middle));
    }

    #[inline]
    pub(crate) fn set_around(&mut self, row: usize, column: usize, middle: f64, radius: f64) {
        self.middle[row * self.n + column] = middle;
        self.spread[row * self.n + column] = mul_add_up(gamma(self.n), middle.abs(), radius);
    }

    /// Proposes R and computes G. Small sizes get their own unrolled copies.
    ///
    /// An interruption leaves R = 0 and G = I, which say only that d = d.
    pub(crate) fn precondition(&mut self) {
        let outcome = match self.n {
            1 => self.precondition_sized(1),
            2 => self.precondition_sized(2),
            3 => self.precondition_sized(3),
            4 => self.precondition_sized(4),
            5 => self.precondition_sized(5),
            n => self.precondition_sized(n),
        };
        if outcome.is_none() {
            self.inverse.fill(0.0);
            self.residue.fill(0.0);
            self.residue.iter_mut().step_by(self.n + 1).for_each(|diagonal| *diagonal = 1.0);
        }
    }

    /// |I - R A| <= |I - fl(R middle)| + |R| (gamma |middle| + radius).
    #[inline(always)]
    fn precondition_sized(&mut self, n: usize) -> Option<()> {
        let pacer = Pacer::new(self.watch.as_ref());
        let (middle, spread) = (&self.middle[..n * n], &self.spread[..n * n]);
        let (inverse, residue) = (&mut self.inverse[..n * n], &mut self.residue[..n * n]);
        let products = &mut self.scratch[..n];
        inverse.copy_from_slice(middle);
        invert::invert(n, inverse, products, &mut self.pivots[..n], &pacer)?;
        for i in 0..n {
            pacer.allows_products(2 * n * n).then_some(())?;
            let bounds = &mut residue[i * n..][..n];
            products.fill(0.0);
            bounds.fill(0.0);
            for k in 0..n {
                let (r, middle, spread) = (inverse[i * n + k], &middle[k * n..][..n], &spread[k * n..][..n]);
                // A zero in R cancels even an unbounded entry, which stands for some real number.
                if r != 0.0 {
                    for j in 0..n {
                        products[j] = r.mul_add(middle[j], products[j]);
                        bounds[j] = r.abs().mul_add(spread[j], bounds[j]);
                    }
                }
            }
            products[i] = up((1.0 - products[i]).abs());
            for j in 0..n {
                bounds[j] = sum_bound(bounds[j] + products[j].abs(), n + 1);
            }
        }
        Some(())
    }

    /// Row `i` of R.
    pub(crate) fn inverse_row(&self, i: usize) -> &[f64] {
        &self.inverse[i * self.n..][..self.n]
    }

    /// Encloses -R b.
    #[inline]
    pub(crate) fn newton_step(&self, b: &[Iv], step: &mut [Iv]) {
        for (i, step) in step.iter_mut().enumerate() {
            let terms = self.inverse_row(i).iter().zip(b).filter(|(r, _)| **r != 0.0);
            *step = terms.fold(Iv::ZERO, |sum, (&r, b)| sum - b.scaled(r));
        }
    }

    /// An upper bound on the sum of G_ij |d_j| over all j but `skipped`.
    #[inline]
    fn coupling(&self, i: usize, d: &[Iv], skipped: usize) -> f64 {
        let terms = self.residue[i * self.n..][..self.n].iter().zip(d).enumerate();
        sum_bound(
            terms.fold(0.0, |sum, (j, (g, d))| if j == skipped { sum } else { g.mul_add(d.mag(), sum) }),
            self.n,
        )
    }

    /// Encloses row `i` of (I - R A) d.
    #[inline]
    pub(crate) fn remainder(&self, i: usize, d: &[Iv]) -> Iv {
        Iv::within(self.coupling(i, d, usize::MAX))
    }

    /// Narrows `d`, keeping every solution, by one Gauss-Seidel sweep from [`Self::newton_step`].
    /// `None` if there is no solution.
    #[inline]
    pub(crate) fn sweep(&self, step: &[Iv], d: &mut [Iv]) -> Option<()> {
        for i in 0..self.n {
            let diagonal = Iv::around(1.0, self.residue[i * self.n + i]);
            d[i] = preimage::factor(d[i], diagonal, step[i] + Iv::within(self.coupling(i, d, i)))?;
        }
        Some(())
    }

    /// Whether G's spectral radius is certainly below `rate`. With a rate of at most 1, every
    /// matrix in the interval matrix is then regular.
    pub(crate) fn contracts(&mut self, rate: f64) -> bool {
        contracts(&self.residue, &mut self.scratch, rate)
    }
}

/// Looks for a positive v with G v < rate v, for a non-negative G. `scratch` holds two vectors.
pub(crate) fn contracts(g: &[f64], scratch: &mut [f64], rate: f64) -> bool {
    const ITERATIONS: usize = 4;
    let n = scratch.len() / 2;
    if !(0..n).all(|i| g[i * n + i] < rate) {
        return false;
    }
    let (v, image) = scratch.split_at_mut(n);
    v.fill(1.0);
    for _ in 0..ITERATIONS {
        for (image, row) in image.iter_mut().zip(g.chunks_exact(n)) {
            *image = up(sum_bound(row.iter().zip(&*v).map(|(g, v)| g * v).sum(), n) / rate);
        }
        if image.iter().zip(&*v).all(|(image, v)| image < v) {
            return true;
        }
        // The partial sums of (G / rate)^k approach a v that works, if any does.
        v.iter_mut().zip(&*image).for_each(|(v, image)| *v = 1.0 + 2.0 * image);
    }
    false
}
