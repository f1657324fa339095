//! A Chebyshev series outside [-1, 1], where its powers would be huge and cancel.
//!
//! With x = (z + 1/z) / 2, T_k(x) is (z^k + z^-k) / 2. So 2 z^n times the series is a polynomial in z
//! with the same coefficients. The map is analytic and rises strictly for z > 1, and is odd. So it
//! keeps the roots outside [-1, 1] with their multiplicities.

use rug::Integer;

use super::expand::whole_multiple;
use super::{Zeros, zeros};
use crate::arith::{Function, Iv, Number};
use crate::polynomial::Polynomial;
use crate::watch::Watch;

fn joukowski<N: Number>(z: &N) -> N {
    z.plus(&z.recip()).times(&z.like(0.5))
}

/// Like [`zeros`], for a `range` that is clear of [-1, 1].
pub(crate) fn zeros_outside<'a>(
    series: &Polynomial,
    range: Iv,
    bits: u32,
    watch: &'a Watch,
) -> Option<Zeros<'a>> {
    let (halves, _) = whole_multiple(series.coefficients())?;
    let middle = Integer::from(&halves[0] * 2);
    let p: Vec<Integer> = halves[1..].iter().rev().chain([&middle]).chain(&halves[1..]).cloned().collect();
    let sizes = range.abs();
    let z = sizes + ((sizes - Iv::ONE) * (sizes + Iv::ONE)).apply(Function::Sqrt);
    (z.lo() > 1.0).then_some(())?;
    let z = if range.lo() > 0.0 { z } else { -z };
    let mut zeros = zeros(&p, z, bits, watch)?;
    // Others may lie where the map is not one to one.
    zeros.spots.retain(|spot| spot.meets(&[z]));
    zeros.spots = zeros.spots.into_iter().map(|spot| spot.mapped(joukowski)).collect();
    zeros.pending = zeros.pending.iter().map(joukowski).collect();
    Some(zeros)
}
