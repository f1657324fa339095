//! One step of the transformation recurrence, on a vector of Chebyshev coefficients.

use wide::f64x4;

use super::Affine;
use super::chebyshev::{LANES, padded};
use crate::arith::round::{TINY, add_up, gamma, mul_add_up, sum_bound};
use crate::arith::{Function, Iv, Number};
use crate::polynomial::Basis;

/// Chebyshev coefficients with a zero before them and zeros after, so that a step needs no
/// special cases at the ends.
#[derive(Clone, Debug, Default)]
pub(super) struct Series {
    data: Vec<f64>,
    length: usize,
    /// An upper bound on the sum of the coefficients' magnitudes.
    pub(super) norm: f64,
}

impl Series {
    /// Becomes zero, with room for `extent` coefficients.
    pub(super) fn reset(&mut self, extent: usize) {
        self.data.clear();
        self.data.resize(padded(extent + 1) + 2, 0.0);
        (self.length, self.norm) = (0, 0.0);
    }

    /// Becomes zero, with the room that it has.
    pub(super) fn clear(&mut self) {
        self.data[..=self.length].fill(0.0);
        (self.length, self.norm) = (0, 0.0);
    }

    pub(super) fn coefficients(&self) -> &[f64] {
        &self.data[1..=self.length]
    }

    /// Adds `value` to the constant term, and returns a bound on the rounding error.
    pub(super) fn add_constant(&mut self, value: f64) -> f64 {
        self.data[1] += value;
        self.length = self.length.max(1);
        self.norm = add_up(add_up(self.norm, value.abs()), gamma(1) * self.data[1].abs());
        mul_add_up(gamma(1), self.data[1].abs(), TINY)
    }

    /// Drops trailing coefficients of size at most `negligible`, and returns a bound on their mass.
    pub(super) fn drop_tail(&mut self, negligible: f64) -> f64 {
        let full = self.length;
        while self.length > 1 && self.data[self.length].abs() <= negligible {
            self.data[self.length] = 0.0;
            self.length -= 1;
        }
        mul_add_up((full - self.length) as f64, negligible, 0.0)
    }

    /// Becomes `factor * y * current - self`, for y = alpha t + beta and a factor of 1 or 2.
    /// Returns a bound on the mass of the rounding errors.
    ///
    /// 2t T_0 = 2 T_1 and 2t T_i = T_(i-1) + T_(i+1). Each term meets at most two roundings, and
    /// the terms' magnitudes sum to factor (|alpha| + |beta|) |current| + |self|.
    pub(super) fn step(&mut self, factor: f64, y: Affine, current: &Self) -> f64 {
        let (across, along) = (0.5 * factor * y.alpha, factor * y.beta);
        self.length = self.length.max(current.length + 1);
        let width = padded(self.length);
        let vectors = |start: usize| current.data[start..start + width].as_chunks::<LANES>().0;
        let results = self.data[1..=width].as_chunks_mut::<LANES>().0;
        let mut weights = f64x4::new([1.0, 2.0, 1.0, 1.0]);
        let (mut norm, mut other_norm) = (f64x4::ZERO, f64x4::ZERO);
        for (((result, lower), same), higher) in
            results.iter_mut().zip(vectors(0)).zip(vectors(1)).zip(vectors(2))
        {
            let neighbours = f64x4::new(*lower).mul_add(weights, f64x4::new(*higher));
            let own = f64x4::new(*same).mul_sub(f64x4::splat(along), f64x4::new(*result));
            let value = neighbours.mul_add(f64x4::splat(across), own);
            *result = value.to_array();
            (norm, other_norm) = (other_norm, norm + value.abs());
            weights = f64x4::ONE;
        }
        let terms = mul_add_up(factor * y.reach(), current.norm, self.norm);
        self.norm = sum_bound((norm + other_norm).reduce_add(), width);
        mul_add_up(gamma(2), terms, TINY)
    }
}

/// A g >= 1 with |basis_k(y)| <= g^k and |U_k(y)| <= (k + 1) g^k for t in [-1, 1].
///
/// For |y| = cosh s, T_k = cosh ks and U_k is a sum of k + 1 powers of g = exp s.
pub(super) fn growth(basis: Basis, y: Affine) -> f64 {
    let reach = y.reach();
    if reach <= 1.0 {
        return 1.0;
    }
    let y = Iv::point(reach);
    match basis {
        Basis::Power => reach,
        Basis::Chebyshev => (y + (y.sqr() - Iv::ONE).apply(Function::Sqrt)).hi(),
    }
}
