//! The transformation and the reductions on their own, for `examples/experiments`.
//!
//! The subinterval is y = `alpha` t + `beta`, which must lie in [-1, 1] exactly.

use crate::proxy::{Affine, Chebyshev, Rounding, Transformer, substitute, substitution_columns};
use crate::subdivide::Subdivider;
use crate::watch::Watch;
use crate::{Error, Problem, Result};

/// The Chebyshev coefficients of T_k(y) for each k up to `degree`, as the search computes them,
/// each with the proved bound on its error anywhere in [-1, 1].
pub fn transformation_matrix(alpha: f64, beta: f64, degree: usize) -> Result<Vec<(Vec<f64>, f64)>> {
    Ok(substitution_columns(subinterval(alpha, beta)?, degree + 1))
}

/// The last k for which T_`degree`(y) has a coefficient of T_k(t) above the machine epsilon.
pub fn transformed_degree(alpha: f64, beta: f64, degree: usize) -> Result<usize> {
    let (map, watch, mut out) = (subinterval(alpha, beta)?, Watch::default(), Chebyshev::default());
    let coefficients: Vec<f64> = (0..=degree).map(|k| f64::from(k == degree)).collect();
    let monomial = Chebyshev::new(&[degree + 1], &coefficients, 0.0);
    Transformer::new(Rounding::Ignored, &watch).restrict(&monomial, 0, map, &mut out);
    Ok(out.masses(0).iter().rposition(|&size| size > f64::EPSILON).unwrap_or(0))
}

/// The largest share of a side that is left after each of up to `steps` reductions, with no
/// splitting and no error. Each equation must be a coefficient tensor, and the box finite.
pub fn reduction_widths(problem: &Problem, steps: usize) -> Result<Vec<f64>> {
    let (system, domain, watch) = (problem.system(), problem.outer_box(), Watch::default());
    let frames: Vec<Affine> = domain.iter().map(|&side| Affine::onto(side)).collect();
    let proxies =
        system.equations.iter().map(|row| Some(substitute(row.tensor(&system.graph)?, &frames, &watch)));
    let proxies =
        proxies.collect::<Option<_>>().ok_or_else(|| Error::invalid("each equation must be a tensor"))?;
    let mut subdivider = Subdivider::new(frames.len(), Rounding::Ignored, 0.0, &watch);
    let mut cell = subdivider.start(&frames, proxies);
    cell.scale_errors(0.0);
    let next = |_| {
        subdivider.reduce_once(&mut cell)?;
        Some((0..frames.len()).map(|axis| cell.zoom(axis)).fold(0.0, f64::max))
    };
    Ok((0..steps).map_while(next).collect())
}

fn subinterval(alpha: f64, beta: f64) -> Result<Affine> {
    let map = Affine { alpha, beta };
    (alpha > 0.0 && map.reach() <= 1.0)
        .then_some(map)
        .ok_or_else(|| Error::invalid(format!("{alpha} t + {beta} does not map [-1, 1] onto a part of it")))
}
