//! A long series in one variable, evaluated in blocks.
//!
//! Powers are x^(qm + j) = (x^m)^q x^j. With k = qm + j and x = cos s, the formulas for the cosine and sine of a sum give
//!
//! ```text
//! T_k     = T_qm T_j - (1 - x^2) U_(qm-1) U_(j-1)
//! U_(k-1) = U_(qm-1) T_j + T_qm U_(j-1),            and T_k' = k U_(k-1).
//! ```
//!
//! So tables of about sqrt(degree) entries suffice, and the rest is dot products.

use super::Basis;
use super::tables::{self, chebyshev, second_kind};
use crate::arith::Number;

/// Shorter series are quicker with one table.
pub(super) const SHORTEST: usize = 128;

/// The series' value at `x`, or its derivative.
pub(super) fn evaluate<N: Number>(basis: Basis, series: &[f64], x: &N, differentiated: bool) -> N {
    let m = series.len().isqrt().next_multiple_of(4);
    match basis {
        Basis::Chebyshev => of_cosines(series, m, x, differentiated),
        Basis::Power => of_powers(series, m, x, differentiated),
    }
}

fn across<N: Number>(table: &[N], sums: Vec<N>) -> N {
    table.iter().zip(sums).fold(table[0].like(0.0), |total, (value, sum)| total.plus(&value.times(&sum)))
}

fn of_powers<N: Number>(series: &[f64], m: usize, x: &N, differentiated: bool) -> N {
    let powers = tables::values(Basis::Power, x, m + 1);
    let blocks = tables::values(Basis::Power, &powers[m], series.len().div_ceil(m));
    let within = |table: &[N]| N::dots(series.chunks(m), &table[..m]);
    if !differentiated {
        return across(&blocks, within(&powers));
    }
    let [slopes, block_slopes] = [&powers, &blocks].map(|table| tables::derivatives(Basis::Power, table));
    across(&blocks, within(&slopes)).plus(&slopes[m].times(&across(&block_slopes, within(&powers))))
}

fn of_cosines<N: Number>(series: &[f64], m: usize, x: &N, differentiated: bool) -> N {
    let cosines = chebyshev(x, m + 1);
    let sines = second_kind(&cosines);
    let block_cosines = chebyshev(&cosines[m], series.len().div_ceil(m));
    let block_sines = second_kind(&block_cosines);
    let within = |table: &[N]| N::dots(series.chunks(m), &table[..m]);
    if !differentiated {
        let factor = x.like(1.0).minus(&x.squared()).times(&sines[m]);
        return across(&block_cosines, within(&cosines))
            .minus(&factor.times(&across(&block_sines, within(&sines))));
    }
    // Each block's sum with the weights k = qm + j.
    let weighted = |table: &[N]| {
        let by_j: Vec<N> =
            table.iter().zip(0..).map(|(value, j)| value.times(&x.like(f64::from(j)))).collect();
        let parts = within(table).into_iter().zip(within(&by_j)).enumerate();
        parts.map(|(q, (plain, by_j))| plain.times(&x.like((q * m) as f64)).plus(&by_j)).collect()
    };
    sines[m].times(&across(&block_sines, weighted(&cosines))).plus(&across(&block_cosines, weighted(&sines)))
}
