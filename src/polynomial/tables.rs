//! The basis polynomials at one argument.
//!
//! Entry k comes from entries near k/2, so an interval's width grows like a power of k. The
//! three-term recurrence would make it grow exponentially.

use super::Basis;
use crate::arith::Number;

/// The first `extent` basis polynomials at `x`.
pub(super) fn values<N: Number>(basis: Basis, x: &N, extent: usize) -> Vec<N> {
    match basis {
        Basis::Power => powers(x, extent),
        Basis::Chebyshev => chebyshev(x, extent),
    }
}

/// Their derivatives: k x^(k-1), or k U_(k-1).
pub(super) fn derivatives<N: Number>(basis: Basis, values: &[N]) -> Vec<N> {
    let lower = match basis {
        Basis::Power => [&[values[0].like(0.0)], &values[..values.len() - 1]].concat(),
        Basis::Chebyshev => second_kind(values),
    };
    lower.into_iter().enumerate().map(|(k, value)| value.times(&value.like(k as f64))).collect()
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
pub(super) fn chebyshev<N: Number>(x: &N, extent: usize) -> Vec<N> {
    grown([x.like(1.0), x.clone()], extent, |table, k| {
        let product = halves(table, k);
        product.plus(&product).minus(&table[k % 2])
    })
}

/// U_(k-1) for each T_k given: sin (i + j)s = sin is cos js + cos is sin js.
pub(super) fn second_kind<N: Number>(first_kind: &[N]) -> Vec<N> {
    grown([first_kind[0].like(0.0), first_kind[0].like(1.0)], first_kind.len(), |table, k| {
        let (i, j) = (k / 2, k.div_ceil(2));
        table[i].times(&first_kind[j]).plus(&first_kind[i].times(&table[j]))
    })
}
