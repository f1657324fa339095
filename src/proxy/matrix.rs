//! Changes of basis into Chebyshev polynomials, with an error bound for each column.

use super::Affine;
use super::chebyshev::padded;
use super::recurrence::{Series, growth};
use crate::arith::round::{TINY, add_up, gamma, mul_add_up, power_of_two, sum_bound};
use crate::polynomial::Basis;

/// A bound on the error of [`cosine_node`]: pi * u/2 from the quotient, and u/2 from the cosine.
pub(super) const NODE_ERROR: f64 = power_of_two(-51);

/// A bound on the mass of a Lagrange polynomial for Chebyshev points, and so on its values: its
/// coefficients are at most 2/d, and half of that at both ends.
pub(super) const LAGRANGE_MASS: f64 = 2.0;

/// Each entry of the cosine matrix errs by less than 8u of its bound above: 4u from the node,
/// and two roundings.
const COSINE_COLUMN_ERROR: f64 = power_of_two(-49);

/// cos(j pi / degree) within [`NODE_ERROR`], for j <= degree.
pub(super) fn cosine_node(j: usize, degree: usize) -> f64 {
    core_math::cospi(j as f64 / degree as f64)
}

/// Column k holds the Chebyshev coefficients of a polynomial that is within `errors[k]` of the
/// k-th basis function on [-1, 1].
#[derive(Debug, Default)]
pub(super) struct Matrix {
    /// The columns, each padded to `stride`.
    pub(super) entries: Vec<f64>,
    pub(super) stride: usize,
    /// Whether column k is zero past row k.
    pub(super) triangular: bool,
    pub(super) errors: Vec<f64>,
    /// Upper bounds on the columns' masses.
    norms: Vec<f64>,
    series: [Series; 2],
}

/// The first `extent` columns for T_k(y), each with its error bound, for the experiments.
pub(crate) fn substitution_columns(y: Affine, extent: usize) -> Vec<(Vec<f64>, f64)> {
    let mut matrix = Matrix::default();
    matrix.set_substitution(Basis::Chebyshev, y, extent);
    (0..extent).map(|k| (matrix.entries[k * matrix.stride..][..=k].to_vec(), matrix.errors[k])).collect()
}

impl Matrix {
    pub(super) fn extent(&self) -> usize {
        self.errors.len()
    }

    fn reset(&mut self, extent: usize, triangular: bool) {
        (self.stride, self.triangular) = (padded(extent), triangular);
        self.entries.clear();
        self.entries.resize(self.stride * extent, 0.0);
        self.errors.clear();
        self.norms.clear();
    }

    /// The basis functions are basis_k(y). A column does not depend on `extent`.
    ///
    /// Let d_j be the rounding error made in column j. It reaches column k multiplied by
    /// U_(k-j)(y) for Chebyshev polynomials, and by y^(k-j) for powers. `once` sums g^(k-j) |d_j|,
    /// and `twice` sums (k - j + 1) g^(k-j) |d_j|.
    pub(super) fn set_substitution(&mut self, basis: Basis, y: Affine, extent: usize) {
        self.reset(extent, true);
        let [current, previous] = &mut self.series;
        current.reset(extent);
        previous.reset(extent);
        current.add_constant(1.0);
        let growth = growth(basis, y);
        let (mut once, mut twice) = (0.0, 0.0);
        for (k, column) in self.entries.chunks_exact_mut(self.stride).enumerate() {
            if k > 0 {
                if basis == Basis::Power {
                    previous.clear();
                }
                let factor = if basis == Basis::Chebyshev && k > 1 { 2.0 } else { 1.0 };
                once = mul_add_up(growth, once, previous.step(factor, y, current));
                twice = mul_add_up(growth, twice, once);
                std::mem::swap(current, previous);
            }
            column[..=k].copy_from_slice(current.coefficients());
            self.errors.push(if basis == Basis::Power { once } else { twice });
            self.norms.push(current.norm);
        }
    }

    /// The basis functions are the Lagrange polynomials for the points cos(k pi / degree), so the
    /// matrix takes samples to coefficients. The degree must be positive.
    pub(super) fn set_interpolation(&mut self, degree: usize) {
        self.reset(degree + 1, false);
        let mut cosines: Vec<f64> = (0..=degree).map(|j| cosine_node(j, degree)).collect();
        cosines.extend_from_within(1..degree);
        cosines[degree + 1..].reverse();
        let at_ends = |i: usize| if i == 0 || i == degree { 0.5 } else { 1.0 };
        for (k, column) in self.entries.chunks_exact_mut(self.stride).enumerate() {
            let (scale, mut angle) = (at_ends(k) * (2.0 / degree as f64), 0);
            for entry in &mut column[..=degree] {
                *entry = scale * cosines[angle];
                angle += k;
                angle -= if angle >= 2 * degree { 2 * degree } else { 0 };
            }
            column[0] *= 0.5;
            column[degree] *= 0.5;
        }
        self.errors.resize(degree + 1, COSINE_COLUMN_ERROR);
        self.norms.resize(degree + 1, LAGRANGE_MASS + COSINE_COLUMN_ERROR);
    }

    /// A bound on the error that applying the matrix adds, from the masses of the slices that it
    /// is applied to, each a rounded sum of at most `terms` terms.
    ///
    /// A coefficient a in slice k adds |a| errors[k] through the column itself, and
    /// gamma |a| norms[k] through the dot products that it takes part in.
    pub(super) fn product_error(&self, masses: &[f64], terms: usize) -> f64 {
        let (mut inherited, mut rounded) = (0.0, 0.0);
        for ((mass, error), norm) in masses.iter().zip(&self.errors).zip(&self.norms) {
            inherited = mass.mul_add(*error, inherited);
            rounded = mass.mul_add(*norm, rounded);
        }
        let [inherited, rounded] = [inherited, rounded].map(|sum| sum_bound(sum, terms + masses.len()));
        add_up(mul_add_up(gamma(masses.len()), rounded, inherited), TINY)
    }
}
