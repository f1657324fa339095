//! Substitution by the columns of the transformation matrix, one at a time, as in the paper.
//!
//! It has no error bound and serves the float solver. At high degrees it is about ten times as
//! accurate as Clenshaw's recurrence, whose terms grow large at the ends of [-1, 1].

use super::Affine;
use super::chebyshev::Layout;
use super::clenshaw::{NEGLIGIBLE, STEPS_BETWEEN_CHECKS};
use super::recurrence::Series;
use crate::watch::Watch;

/// Substitutes `y` along the axis of `layout`. `None` if the run is interrupted.
pub(super) fn substitute(
    y: Affine,
    data: &[f64],
    layout: Layout,
    out: &mut [f64],
    watch: &Watch,
) -> Option<()> {
    let Layout { extent, inner, block, .. } = layout;
    let (mut column, mut previous) = (Series::default(), Series::default());
    column.reset(extent);
    previous.reset(extent);
    column.add_constant(1.0);
    out.fill(0.0);
    for k in 0..extent {
        if k % STEPS_BETWEEN_CHECKS == 0 && watch.is_interrupted() {
            return None;
        }
        if k > 0 {
            previous.step(if k > 1 { 2.0 } else { 1.0 }, y, &column);
            previous.drop_tail(NEGLIGIBLE);
            std::mem::swap(&mut column, &mut previous);
        }
        for (out, data) in out.chunks_exact_mut(block).zip(data.chunks_exact(block)) {
            let slice = &data[k * inner..][..inner];
            if let &[coefficient] = slice {
                add_multiple(out, coefficient, column.coefficients());
            } else {
                let rows = out.chunks_exact_mut(inner).zip(column.coefficients());
                rows.for_each(|(out, &entry)| add_multiple(out, entry, slice));
            }
        }
    }
    Some(())
}

fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum = factor.mul_add(*term, *sum));
}
