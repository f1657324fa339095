use proptest::prelude::*;
use rug::Float;
use rug::ops::Pow;

use super::{exact_node, mass, unpadded};
use crate::arith::round::{UNIT, gamma};
use crate::arith::{Complex, Iv};
use crate::proxy::Affine;
use crate::proxy::ellipse::{Planner, RHOS, lebesgue};
use crate::proxy::matrix::{LAGRANGE_MASS, Matrix, NODE_ERROR, cosine_node};
use crate::proxy::substitute::interpolate;
use crate::testing::{Tensor, assert_bounds_closely, for_all, problem, real, tensor};
use crate::watch::Watch;

#[test]
fn nodes_are_within_their_error() {
    for_all(3000, (1..3000usize, 0.0..=1.0), |(degree, share): (usize, f64)| {
        let j = (share * degree as f64).round() as usize;
        assert!((exact_node(j, degree) - cosine_node(j, degree)).abs() <= NODE_ERROR);
    });
    assert!(NODE_ERROR >= (real(0.0).acos() + 0.5) * UNIT);
}

#[test]
fn the_cosine_matrix_holds_the_lagrange_polynomials() {
    let mut matrix = Matrix::default();
    for degree in [1, 2, 3, 4, 7, 12, 31, 50] {
        matrix.set_interpolation(degree);
        let nodes: Vec<Float> = (0..2 * degree).map(|j| exact_node(j, degree)).collect();
        let weight = |i: usize| -> f64 { if i.is_multiple_of(degree) { 0.5 } else { 1.0 } };
        for (k, column) in matrix.entries.chunks_exact(matrix.stride).enumerate() {
            let exact = |i: usize| {
                nodes[i * k % (2 * degree)].clone() * (2.0 * weight(i) * weight(k)) / degree as u32
            };
            let distance = (0..=degree).fold(real(0.0), |sum, i| sum + Float::abs(exact(i) - column[i]));
            assert!(distance <= matrix.errors[k] && mass(column) <= LAGRANGE_MASS + matrix.errors[k]);
        }
    }
}

#[test]
fn interpolation_meets_its_samples() {
    for_all(60, prop_oneof![tensor(1, 24), tensor(2, 6), tensor(3, 3)], |samples| {
        let proxy = interpolate(&samples.extents, &samples.coefficients, &mut Matrix::default());
        let polynomial = unpadded(&proxy);
        for (index, sample) in samples.array().indexed_iter() {
            let node = |(axis, &extent): (usize, &usize)| exact_node(index[axis], (extent - 1).max(1));
            let t: Vec<Float> = samples.extents.iter().enumerate().map(node).collect();
            assert!(
                (polynomial.value(crate::polynomial::Basis::Chebyshev, &t) - sample).abs() <= proxy.error
            );
        }
    });
}

#[test]
fn the_rounding_error_of_interpolation_follows_its_derivation() {
    // Each entry errs by 8u of a bound whose sum is 2. Ones become a constant along the first axis.
    let per_sample = |extent: usize| real(16.0 * UNIT) + 2.0 * gamma(extent);
    let ones = Tensor::new(&[3, 5], &[1.0; 15]);
    let proxy = interpolate(&ones.extents, &ones.coefficients, &mut Matrix::default());
    assert_bounds_closely(proxy.error, &(per_sample(3) * 15 * 2 + per_sample(5) * 5));
}

#[test]
fn lebesgue_constants_bound_the_lagrange_polynomials() {
    for degree in 1..40 {
        let nodes: Vec<f64> = (0..=degree).map(|j| cosine_node(j, degree)).collect();
        let lagrange = |t: f64, &x: &f64| -> f64 {
            nodes.iter().filter(|&&other| other != x).map(|other| (t - other) / (x - other)).product()
        };
        // The sum is largest between the two middle nodes.
        let t = 0.5 * (nodes[degree / 2] + nodes[degree / 2 + 1]);
        let sum: f64 = nodes.iter().map(|x| lagrange(t, x).abs()).sum();
        assert!(sum <= lebesgue(degree).hi() && sum >= 0.7 * lebesgue(degree).hi());
        let theorem = real(degree as f64 + 1.0).ln() / real(0.0).acos() + 1;
        assert!(degree == 1 || lebesgue(degree).hi() >= theorem);
    }
}

/// The degrees that the planner picks for the first equation, and its bound on their error.
fn plan(statements: &str, frames: &[Affine], log2_target: f64) -> Option<(Vec<u32>, f64)> {
    let problem = problem(statements);
    let system = problem.system();
    let slots = &mut system.interval_slots().map(|&value| Complex::real(value));
    let watch = &Watch::default();
    let mut planner =
        Planner { graph: &system.graph, row: &system.equations[0], frames, slots, zero: Iv::ZERO, watch };
    let plan = planner.plan(log2_target, 64, 4096)?;
    Some((plan.extents.iter().map(|&extent| extent as u32 - 1).collect(), plan.truncation.mag()))
}

#[test]
fn the_ellipse_bound_follows_its_theorem() {
    for_all(60, (0.01..3.0, 0.01..3.0, -40.0..-4.0), |(a, b, log2_target): (f64, f64, f64)| {
        let frames = [a, b].map(|alpha| Affine { alpha, beta: 0.25 });
        let (degrees, bound) = plan("x in [0, 1]; y in [0, 1]; exp(x + y); y", &frames, log2_target).unwrap();
        // |re| + |im| of exp on the rectangle around the ellipse, with the other variable at its end.
        let term = |axis: usize, rho: f64| {
            let [re, im] = [rho + 1.0 / rho, rho - 1.0 / rho].map(|sum| 0.5 * sum * frames[axis].alpha);
            let modulus = real(re + frames[1 - axis].alpha + 0.5).exp()
                * (1.0 + im.min(std::f64::consts::FRAC_PI_2).sin());
            (modulus * 4u32 / (rho - 1.0) / real(rho).pow(degrees[axis])).to_f64()
        };
        let amplification = lebesgue(degrees[0] as usize).hi();
        let mut sums = RHOS
            .iter()
            .flat_map(|&first| RHOS.map(|second| term(0, first) + amplification * term(1, second)));
        assert!(sums.any(|sum| (sum - bound).abs() <= 1e-9 * bound));
        assert!(bound <= 4.0 * log2_target.exp2());
    });
}

#[test]
fn polynomials_are_interpolated_exactly_and_near_poles_are_refused() {
    let unit = [Affine::IDENTITY; 2];
    assert_eq!(plan("x in [0, 1]; y in [0, 1]; x^5 - x; y", &unit, -30.0), Some((vec![5, 0], 0.0)));
    assert_eq!(plan("x in [0, 1]; 1/(x^2 + 0.001)", &unit[..1], -30.0), None);
}
