//! An approximate inverse. It is only a proposal: any finite matrix would be sound.

use crate::arith::round::power_of_two;
use crate::watch::Pacer;

/// Stands in for a vanishing pivot, relative to its row. The huge rows of the inverse that result
/// are the combinations of equations that cancel, which is what excludes parallel curves.
const LEAST_PIVOT: f64 = power_of_two(-80);

/// Gauss-Jordan elimination in place, with pivots chosen relative to their rows' sizes.
/// `None` if the run is interrupted.
#[inline(always)]
pub(super) fn invert(
    n: usize,
    a: &mut [f64],
    sizes: &mut [f64],
    pivots: &mut [usize],
    pacer: &Pacer,
) -> Option<()> {
    for i in 0..n {
        let size =
            a[i * n..][..n].iter().fold(0.0, |size: f64, x| if x.abs() > size { x.abs() } else { size });
        sizes[i] = if size > 0.0 { size } else { 1.0 };
    }
    for k in 0..n {
        pacer.allows_products(n * n).then_some(())?;
        let mut best = k;
        for i in k + 1..n {
            if a[i * n + k].abs() / sizes[i] > a[best * n + k].abs() / sizes[best] {
                best = i;
            }
        }
        pivots[k] = best;
        if best != k {
            (0..n).for_each(|j| a.swap(k * n + j, best * n + j));
            sizes.swap(k, best);
        }
        let (above, rest) = a.split_at_mut(k * n);
        let (pivot_row, below) = rest.split_at_mut(n);
        let scale = 1.0 / if pivot_row[k] == 0.0 { LEAST_PIVOT * sizes[k] } else { pivot_row[k] };
        pivot_row[k] = 1.0;
        pivot_row.iter_mut().for_each(|x| *x *= scale);
        for row in above.chunks_exact_mut(n).chain(below.chunks_exact_mut(n)) {
            let factor = std::mem::take(&mut row[k]);
            if factor != 0.0 {
                row.iter_mut().zip(&*pivot_row).for_each(|(x, p)| *x = p.mul_add(-factor, *x));
            }
        }
    }
    for k in (0..n).rev().filter(|&k| pivots[k] != k) {
        (0..n).for_each(|i| a.swap(i * n + k, i * n + pivots[k]));
    }
    a.iter_mut().for_each(|x| *x = if x.is_finite() { *x } else { 0.0 });
    Some(())
}
