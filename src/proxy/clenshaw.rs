//! Substitution without a matrix, for degrees so high that the matrix would be too large and its
//! error bound too weak.

use super::Affine;
use super::chebyshev::Layout;
use super::recurrence::{Series, growth};
use crate::arith::round::{add_up, mul_add_up, power_of_two};
use crate::polynomial::Basis;
use crate::watch::Watch;

/// Coefficients this far below the rest are dropped before they turn subnormal and slow.
pub(super) const NEGLIGIBLE: f64 = power_of_two(-70);
pub(super) const STEPS_BETWEEN_CHECKS: usize = 1024;

/// Substitutes `y` along the axis of `layout`, and returns a bound on the error that this adds,
/// if the other axes' basis functions are at most 1. An interruption makes the bound infinite.
///
/// Clenshaw's recurrence b_k = a_k + 2y b_(k+1) - b_(k+2), or Horner's for powers, runs on
/// polynomials in t. An error d_k in step k acts as a change of a_k, so it adds |d_k| g^k.
pub(super) fn substitute(
    basis: Basis,
    y: Affine,
    data: &[f64],
    layout: Layout,
    out: &mut [f64],
    watch: &Watch,
) -> f64 {
    let Layout { outer, extent, inner, block } = layout;
    let growth = growth(basis, y);
    let (mut newer, mut older) = (Series::default(), Series::default());
    let mut total = 0.0;
    out.fill(0.0);
    for start in (0..outer).flat_map(|i| i * block..i * block + inner) {
        newer.reset(extent);
        older.reset(extent);
        let mut error = 0.0;
        for k in (0..extent).rev() {
            if k % STEPS_BETWEEN_CHECKS == 0 && watch.is_interrupted() {
                return f64::INFINITY;
            }
            if basis == Basis::Power {
                older.clear();
            }
            let factor = if basis == Basis::Chebyshev && k > 0 { 2.0 } else { 1.0 };
            let rounding = add_up(older.step(factor, y, &newer), older.add_constant(data[start + k * inner]));
            let dropped = older.drop_tail(NEGLIGIBLE * older.norm);
            error = mul_add_up(growth, error, add_up(rounding, dropped));
            std::mem::swap(&mut newer, &mut older);
        }
        for (k, &coefficient) in newer.coefficients().iter().enumerate() {
            out[start + k * inner] = coefficient;
        }
        total = add_up(total, error);
    }
    total
}
