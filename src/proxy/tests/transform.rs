use proptest::collection::vec;
use proptest::prelude::*;

use super::{any_map, assert_approximates, inner_map, mapped, mapped_point, point, unpadded};
use crate::Cancel;
use crate::polynomial::Basis;
use crate::proxy::matrix::Matrix;
use crate::proxy::substitute::substitute;
use crate::proxy::{Affine, Chebyshev, Rounding, Transformer};
use crate::testing::{Tensor, basis, for_all, real, tensor};
use crate::watch::Watch;

const HALVES: [Affine; 2] = [Affine { alpha: 0.5, beta: -0.5 }, Affine { alpha: 0.5, beta: 0.5 }];

/// Shapes that reach every tile of the product, and Clenshaw's recurrence.
fn shapes() -> BoxedStrategy<Tensor> {
    prop_oneof![tensor(1, 200), tensor(2, 19), tensor(3, 7)].boxed()
}

/// The function is the tensor plus `inherited`, the farthest that its error allows.
#[track_caller]
fn check_part(part: &Chebyshev, (tensor, inherited): (&Tensor, f64), axis: usize, map: Affine, t: &[f64]) {
    let mut x: Vec<_> = t.iter().map(|&t| real(t)).collect();
    x[axis] = mapped(map, &x[axis]);
    assert_approximates(part, t, &(tensor.value(Basis::Chebyshev, &x) + inherited));
    assert!(part.error <= inherited * (1.0 + 1e-14) + 1e-9 * tensor.proxy(0.0).total() + 1e-290);
    assert!(part.total() >= super::mass(&unpadded(part).coefficients));
}

#[test]
fn restriction_and_halving_stay_within_their_errors() {
    let job =
        (shapes(), 0..3usize, prop_oneof![inner_map(), Just(HALVES[1])], prop_oneof![Just(0.0), Just(0.5)]);
    // One transformer takes several jobs, since it keeps matrices and buffers between them.
    for_all(150, (vec(job, 3), point()), |(jobs, t)| {
        let watch = Watch::default();
        let mut transformer = Transformer::new(Rounding::Counted, &watch);
        let [mut lower, mut upper] = [Chebyshev::default(), Chebyshev::default()];
        for (tensor, axis, map, inherited) in jobs {
            let (proxy, axis) = (tensor.proxy(inherited), axis % tensor.extents.len());
            transformer.restrict(&proxy, axis, map, &mut lower);
            check_part(&lower, (&tensor, inherited), axis, map, &t);
            transformer.halve(&proxy, axis, [&mut lower, &mut upper], [true; 2]);
            check_part(&lower, (&tensor, inherited), axis, HALVES[0], &t);
            check_part(&upper, (&tensor, inherited), axis, HALVES[1], &t);
        }
    });
}

#[test]
fn a_transformation_adds_the_error_of_its_product() {
    let (watch, mut matrix, mut out) = (Watch::default(), Matrix::default(), Chebyshev::default());
    let proxy = Tensor::new(&[3, 2], &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]).proxy(0.0);
    matrix.set_substitution(Basis::Chebyshev, HALVES[1], 3);
    Transformer::new(Rounding::Counted, &watch).restrict(&proxy, 0, HALVES[1], &mut out);
    assert!(out.error >= matrix.product_error(&[3.0, 7.0, 11.0], 6));
    Transformer::new(Rounding::Ignored, &watch).restrict(&proxy, 0, HALVES[1], &mut out);
    assert_eq!(out.error, 0.0);
}

#[test]
fn an_interrupted_transformation_claims_nothing() {
    let cancel = Cancel::new();
    cancel.cancel();
    let watch = Watch::new(None, Some(cancel), None);
    let (proxy, mut out) = (Tensor::new(&[600], &[1.0; 600]).proxy(0.0), Chebyshev::default());
    for rounding in [Rounding::Counted, Rounding::Ignored] {
        Transformer::new(rounding, &watch).restrict(&proxy, 0, HALVES[0], &mut out);
        assert_eq!(out.error, f64::INFINITY);
    }
}

#[test]
fn even_the_float_solver_keeps_a_bound_that_is_not_finite() {
    let (proxy, mut out) = (Tensor::new(&[8], &[f64::MAX; 8]).proxy(0.0), Chebyshev::default());
    Transformer::new(Rounding::Ignored, &Watch::default()).restrict(&proxy, 0, HALVES[0], &mut out);
    assert!(!out.error.is_finite());
}

#[track_caller]
fn check_substitution(tensor: &Tensor, basis: Basis, frames: &[Affine], t: &[f64]) -> Chebyshev {
    let frames = &frames[..tensor.extents.len()];
    let proxy = substitute(&tensor.polynomial(basis), frames, &Watch::default());
    assert_approximates(&proxy, t, &tensor.value(basis, &mapped_point(frames, t)));
    proxy
}

#[test]
fn substitution_stays_within_its_error_in_both_bases_and_on_any_box() {
    for_all(500, (shapes(), basis(), vec(any_map(), 3), point()), |(tensor, basis, frames, t)| {
        check_substitution(&tensor, basis, &frames, &t);
    });
}

/// The first axis cancels at a root of 3x - 1, so its rounding is all that the later axis magnifies.
#[test]
fn substitution_weights_errors_by_the_later_axes() {
    let frames = [Affine { alpha: 1e-20, beta: 1.0 / 3.0 }, Affine { alpha: 1e6, beta: 0.0 }];
    for (basis, extent) in [(Basis::Power, 2), (Basis::Chebyshev, 2), (Basis::Power, 600)] {
        let mut coefficients = vec![0.0; 3 * extent];
        coefficients[3 * extent - 1] = 1e-300;
        (coefficients[2], coefficients[5]) = (-0.1, 0.3);
        let proxy =
            check_substitution(&Tensor::new(&[extent, 3], &coefficients), basis, &frames, &[1.0, 1.0]);
        assert!(proxy.error < 1.0);
    }
}

/// Nearly every product along x underflows to zero, and y then magnifies what was lost.
#[test]
fn substitution_weights_underflow_by_the_later_axes() {
    let tensor = Tensor::new(&[90, 2], &[0.0, 5e-324].repeat(90));
    let frames = [1.0, 1e300].map(|alpha| Affine { alpha, beta: 0.0 });
    check_substitution(&tensor, Basis::Power, &frames, &[1.0, 1.0]);
}
