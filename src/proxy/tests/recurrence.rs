//! Worst-case rounding cannot be provoked, so each bound is also compared with its derivation.

use proptest::collection::vec;
use rug::Float;
use rug::ops::Pow;

use super::{any_map, mapped, mass};
use crate::arith::round::gamma;
use crate::polynomial::Basis;
use crate::proxy::matrix::Matrix;
use crate::proxy::recurrence::{Series, growth};
use crate::proxy::{Affine, clenshaw};
use crate::testing::{Tensor, assert_bounds_closely, basis, for_all, moderate, real, unit_point};
use crate::watch::Watch;

fn reals(coefficients: &[f64]) -> Vec<Float> {
    coefficients.iter().map(|&c| real(c)).collect()
}

fn norm(series: &[Float]) -> Float {
    series.iter().fold(real(0.0), |sum, c| sum + c.clone().abs())
}

/// factor * y * current - previous, from t T_i = (T_(i+1) + T_|i-1|) / 2.
fn exact_step(factor: f64, y: Affine, current: &[Float], previous: &[Float]) -> Vec<Float> {
    let mut next = vec![real(0.0); previous.len().max(current.len() + 1)];
    for (i, c) in current.iter().enumerate() {
        for (at, weight) in [(i, y.beta), (i + 1, 0.5 * y.alpha), (i.abs_diff(1), 0.5 * y.alpha)] {
            next[at] += c.clone() * weight * factor;
        }
    }
    next.iter_mut().zip(previous).for_each(|(next, c)| *next -= c);
    next
}

/// Two roundings of every term.
fn step_error(factor: f64, y: Affine, current: &Float, previous: &Float) -> Float {
    (real(factor * y.reach()) * current + previous) * gamma(2)
}

#[test]
fn a_step_of_the_recurrence_bounds_its_rounding() {
    for_all(200, vec((any_map(), moderate(), 1..=2u8), 1..20), |steps| {
        let (mut current, mut previous) = (Series::default(), Series::default());
        [&mut current, &mut previous].into_iter().for_each(|series| series.reset(steps.len() + 1));
        for (y, constant, factor) in steps {
            let sum = real(constant) + current.coefficients().first().unwrap_or(&0.0);
            let bound = current.add_constant(constant);
            assert!((sum - current.coefficients()[0]).abs() <= bound);
            assert!(current.norm >= mass(current.coefficients()));

            let factor = f64::from(factor);
            let exact =
                exact_step(factor, y, &reals(current.coefficients()), &reals(previous.coefficients()));
            let formula = step_error(factor, y, &real(current.norm), &real(previous.norm));
            let bound = previous.step(factor, y, &current);
            assert_eq!(previous.coefficients().len(), exact.len());
            let errors: Vec<Float> =
                exact.into_iter().zip(previous.coefficients()).map(|(a, b)| a - b).collect();
            assert!(norm(&errors) <= bound && previous.norm >= mass(previous.coefficients()));
            assert_bounds_closely(bound, &formula);
            std::mem::swap(&mut current, &mut previous);
        }
    });
}

#[test]
fn dropping_a_tail_returns_its_mass() {
    let (mut constant, mut line) = (Series::default(), Series::default());
    [&mut constant, &mut line].into_iter().for_each(|series| series.reset(2));
    constant.add_constant(1.0);
    line.step(1.0, Affine { alpha: 0.25, beta: 1.0 }, &constant);
    assert!(line.drop_tail(0.2) < 1e-300 && line.coefficients() == [1.0, 0.25]);
    assert!(line.drop_tail(0.25) >= 0.25 && line.coefficients() == [1.0]);
}

#[test]
fn growth_bounds_the_basis_outside_the_unit_interval() {
    for_all(500, any_map(), |y| {
        let reach = (real(y.alpha) + y.beta.abs()).max(&real(1.0));
        let rate = reach.clone().acosh().exp();
        assert!(growth(Basis::Power, y) >= reach && growth(Basis::Chebyshev, y) >= rate);
        assert_bounds_closely(growth(Basis::Chebyshev, y), &rate);
    });
}

fn columns(matrix: &Matrix) -> Vec<&[f64]> {
    matrix.entries.chunks_exact(matrix.stride).collect()
}

#[test]
fn matrix_columns_are_within_their_errors() {
    for_all(100, (basis(), any_map(), 1..40usize, unit_point()), |(basis, y, extent, t)| {
        let mut matrix = Matrix::default();
        matrix.set_substitution(basis, y, extent);
        for (k, column) in columns(&matrix).into_iter().enumerate() {
            let unit: Vec<f64> = (0..=k).map(|i| f64::from(i == k)).collect();
            let exact = Tensor::new(&[k + 1], &unit).value(basis, &[mapped(y, &real(t))]);
            assert!((Tensor::new(&[column.len()], column).at(&[t]) - exact).abs() <= matrix.errors[k]);
        }
    });
}

#[test]
fn matrix_errors_follow_their_derivation() {
    for_all(60, (basis(), any_map(), 1..20usize), |(basis, y, extent)| {
        let mut matrix = Matrix::default();
        matrix.set_substitution(basis, y, extent);
        let norms: Vec<Float> = columns(&matrix).into_iter().map(mass).collect();
        let is_chebyshev = basis == Basis::Chebyshev;
        let made_in = |j: usize| match is_chebyshev && j > 1 {
            true => step_error(2.0, y, &norms[j - 1], &norms[j - 2]),
            false => step_error(1.0, y, &norms[j - 1], &real(0.0)),
        };
        for k in 0..extent {
            let carried = |j: usize| {
                let steps = (k - j) as u32;
                made_in(j) * real(growth(basis, y)).pow(steps) * if is_chebyshev { steps + 1 } else { 1 }
            };
            assert_bounds_closely(matrix.errors[k], &(1..=k).fold(real(0.0), |sum, j| sum + carried(j)));
        }
    });
}

#[test]
fn the_error_of_a_product_follows_its_derivation() {
    for_all(60, (basis(), any_map(), vec(0.0..9.0, 1..20)), |(basis, y, masses)| {
        let mut matrix = Matrix::default();
        matrix.set_substitution(basis, y, masses.len());
        let of_column = |(k, column)| (mass(column) * gamma(masses.len()) + matrix.errors[k]) * masses[k];
        let formula = columns(&matrix).into_iter().enumerate().map(of_column).fold(real(0.0), |a, b| a + b);
        assert_bounds_closely(matrix.product_error(&masses, 1), &formula);
        // Masses that are sums of very many terms may have lost a visible share.
        let terms = 1 << 45;
        assert_bounds_closely(matrix.product_error(&masses, terms), &(formula * (1.0 + gamma(terms))));
    });
}

#[test]
fn clenshaw_errors_follow_their_derivation() {
    for_all(100, (basis(), any_map(), vec(0.1..1.0, 1..12)), |(basis, y, coefficients)| {
        let (mut newer, mut older, mut formula) = (Vec::new(), Vec::new(), real(0.0));
        // A series' norm grows by the whole of a constant that is added to it.
        let (mut newer_norm, mut older_norm) = (real(0.0), real(0.0));
        for (k, &a) in coefficients.iter().enumerate().rev() {
            if basis == Basis::Power {
                (older, older_norm) = (Vec::new(), real(0.0));
            }
            let factor = if basis == Basis::Chebyshev && k > 0 { 2.0 } else { 1.0 };
            let mut next = exact_step(factor, y, &newer, &older);
            let next_norm = norm(&next) + a;
            next[0] += a;
            let made = step_error(factor, y, &newer_norm, &older_norm) + next[0].clone().abs() * gamma(1);
            formula = formula * growth(basis, y) + made;
            (older, newer, older_norm, newer_norm) = (newer, next, newer_norm, next_norm);
        }
        // Two equal fibres make twice the error.
        let proxy = Tensor::new(&[2, coefficients.len()], &coefficients.repeat(2)).proxy(0.0);
        if coefficients.len() > 1 {
            let mut out = proxy.data.clone();
            let bound =
                clenshaw::substitute(basis, y, &proxy.data, proxy.layout(1), &mut out, &Watch::default());
            let formula: Float = formula * 2;
            assert!(bound >= formula.clone() * 0.999_999 && bound <= formula * 1.001);
        }
    });
}

#[test]
fn clenshaw_counts_the_tail_that_it_drops() {
    let (proxy, mut out) = (Tensor::new(&[2], &[0.0, 1.0]).proxy(0.0), [0.0; 4]);
    let y = Affine { alpha: 2f64.powi(-71), beta: 1.0 };
    let bound =
        clenshaw::substitute(Basis::Power, y, &proxy.data, proxy.layout(0), &mut out, &Watch::default());
    assert_eq!(out, [1.0, 0.0, 0.0, 0.0]);
    // One step and two added constants, each of size one.
    assert!(bound >= gamma(2) + 2.0 * gamma(1) + y.alpha);
}
