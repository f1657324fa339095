//! The basis polynomials at one argument.
//!
//! Entry k comes from entries near k/2, so an interval's width grows like a power of k. The
//! three-term recurrence would make it grow exponentially.

use super::Basis;
use crate::arith::Number;

/// The first `extent` basis polynomials at `x`, or their derivatives.
pub(super) fn table<N: Number>(basis: Basis, x: &N, extent: usize, differentiated: bool) -> Vec<N> {
    let scaled = |k: usize, value: &N| value.times(&x.like(k as f64));
    match (basis, differentiated) {
        (Basis::Power, false) => powers(x, extent),
        (Basis::Power, true) => {
            let lower = powers(x, extent);
            (0..extent).map(|k| if k == 0 { x.like(0.0) } else { scaled(k, &lower[k - 1]) }).collect()
        }
        (Basis::Chebyshev, false) => chebyshev(x, extent),
        (Basis::Chebyshev, true) => chebyshev_slopes(x, extent),
    }
}

/// A table from its first two entries and a rule for the next.
fn grown<N>(start: [N; 2], extent: usize, next: impl Fn(&[N], usize) -> N) -> Vec<N> {
    let mut table = Vec::with_capacity(extent.max(2));
    table.extend(start);
    table.truncate(extent);
    for k in 2..extent {
        table.push(next(&table, k));
    }
    table
}

/// The product of the two entries nearest k/2.
fn halves<N: Number>(table: &[N], k: usize) -> N {
    if k.is_multiple_of(2) { table[k / 2].squared() } else { table[k / 2].times(&table[k / 2 + 1]) }
}

fn powers<N: Number>(x: &N, extent: usize) -> Vec<N> {
    grown([x.like(1.0), x.clone()], extent, halves)
}

/// T_(i+j) = 2 T_i T_j - T_(j-i).
fn chebyshev<N: Number>(x: &N, extent: usize) -> Vec<N> {
    grown([x.like(1.0), x.clone()], extent, |table, k| {
        let product = halves(table, k);
        product.plus(&product).minus(&table[k % 2])
    })
}

/// The derivative of the rule in [`chebyshev`].
fn chebyshev_slopes<N: Number>(x: &N, extent: usize) -> Vec<N> {
    let values = chebyshev(x, extent / 2 + 1);
    grown([x.like(0.0), x.like(1.0)], extent, |slopes, k| {
        let (i, j) = (k / 2, k.div_ceil(2));
        let product = slopes[i].times(&values[j]).plus(&values[i].times(&slopes[j]));
        product.plus(&product).minus(&slopes[k % 2])
    })
}
