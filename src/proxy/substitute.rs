//! From another basis into Chebyshev coefficients, one axis at a time.
//!
//! While an axis is converted, the later ones are still in the old basis, whose functions may
//! exceed 1. The errors of that step are weighted by bounds on them.

use super::matrix::{LAGRANGE_MASS, Matrix};
use super::recurrence::growth;
use super::transform::suits_matrix;
use super::{Affine, Chebyshev, clenshaw, product};
use crate::arith::round::{TINY, add_up, mul_add_up, mul_up, sum_bound, worse};
use crate::polynomial::{Basis, Polynomial};
use crate::watch::Watch;

/// The proxy that interpolates `samples`, which are row-major over the points cos(j pi / degree).
pub(super) fn interpolate(extents: &[usize], samples: &[f64], matrix: &mut Matrix) -> Chebyshev {
    let mut tensor = Chebyshev::new(extents, samples, 0.0);
    let mut out = Chebyshev::default();
    for axis in (0..extents.len()).filter(|&axis| extents[axis] > 1) {
        if matrix.triangular || matrix.extent() != extents[axis] {
            matrix.set_interpolation(extents[axis] - 1);
        }
        out.shape_like(&tensor);
        product::apply(matrix, &tensor.data, tensor.layout(axis), &mut out.data);
        let later = extents[axis + 1..].iter().filter(|&&extent| extent > 1);
        let weight: f64 = later.map(|_| LAGRANGE_MASS).product();
        out.error =
            add_up(tensor.error, mul_up(weight, matrix.product_error(tensor.masses(axis), tensor.terms())));
        out.measure();
        std::mem::swap(&mut tensor, &mut out);
    }
    tensor
}

/// The proxy in t for `polynomial` at x_i = `frames[i]`(t_i).
pub(crate) fn substitute(polynomial: &Polynomial, frames: &[Affine], watch: &Watch) -> Chebyshev {
    let basis = polynomial.basis();
    let mut tensor = Chebyshev::new(polynomial.extents(), polynomial.coefficients(), 0.0);
    let (mut out, mut matrix) = (Chebyshev::default(), Matrix::default());
    let growths: Vec<f64> = frames.iter().map(|&frame| growth(basis, frame)).collect();
    for (axis, &frame) in frames.iter().enumerate() {
        if tensor.extent(axis) == 1 || (basis == Basis::Chebyshev && frame == Affine::IDENTITY) {
            continue;
        }
        let (layout, weights) = (tensor.layout(axis), later_weights(&tensor, axis, &growths));
        let heaviest = weights.iter().copied().fold(1.0, worse);
        out.shape_like(&tensor);
        let added = if suits_matrix(&tensor, axis) {
            matrix.set_substitution(basis, frame, layout.extent);
            product::apply(&matrix, &tensor.data, layout, &mut out.data);
            // The masses carry the weights, but underflow is in proportion to no mass.
            mul_add_up(heaviest, TINY, matrix.product_error(&weighted_masses(&tensor, axis, &weights), 0))
        } else {
            mul_up(heaviest, clenshaw::substitute(basis, frame, &tensor.data, layout, &mut out.data, watch))
        };
        out.error = add_up(tensor.error, added);
        out.measure();
        std::mem::swap(&mut tensor, &mut out);
    }
    tensor
}

/// For each place in a slice across `axis`, a bound on the product of the later basis functions.
fn later_weights(tensor: &Chebyshev, axis: usize, growths: &[f64]) -> Vec<f64> {
    let mut weights = vec![1.0];
    for (later, &growth) in growths.iter().enumerate().take(tensor.extents.len()).skip(axis + 1) {
        let layout = tensor.layout(later);
        let powers = |&weight: &f64| {
            let rising = std::iter::successors(Some(weight), move |&power| Some(mul_up(power, growth)));
            rising.take(layout.extent).chain(std::iter::repeat(0.0)).take(layout.block / layout.inner)
        };
        weights = weights.iter().flat_map(powers).collect();
    }
    weights
}

/// Upper bounds on the weighted masses of the slices across `axis`.
fn weighted_masses(tensor: &Chebyshev, axis: usize, weights: &[f64]) -> Vec<f64> {
    let layout = tensor.layout(axis);
    let mut masses = vec![0.0; layout.extent];
    for block in tensor.data.chunks_exact(layout.block) {
        for (mass, slice) in masses.iter_mut().zip(block.chunks_exact(layout.inner)) {
            *mass += slice.iter().zip(weights).map(|(a, weight)| a.abs() * weight).sum::<f64>();
        }
    }
    masses.into_iter().map(|mass| sum_bound(mass, tensor.size())).collect()
}
