use proptest::collection::vec;
use proptest::prelude::*;
use rug::Float;

use super::{Basis, Polynomial};
use crate::arith::{Ball, Enclosure, Iv, Precise};
use crate::testing::{Tensor, around, assert_holds, basis, for_all, moderate, real, tensor, unit_point};

/// The value, or a central difference that is good to about 60 digits.
fn reference(tensor: &Tensor, basis: Basis, point: &[f64], along: Option<usize>) -> Float {
    let value = |step: f64| {
        let moved = |(axis, &x): (usize, &f64)| real(x) + if along == Some(axis) { step } else { 0.0 };
        tensor.value(basis, &point.iter().enumerate().map(moved).collect::<Vec<_>>())
    };
    let step = 2f64.powi(-110);
    if along.is_some() { (value(step) - value(-step)) / (2.0 * step) } else { value(0.0) }
}

#[test]
fn values_and_derivatives_are_enclosed_in_every_kind_of_number() {
    let shapes = prop_oneof![tensor(1, 40), tensor(1, 300), tensor(2, 9), tensor(3, 5)];
    let sides = vec((prop_oneof![moderate(), unit_point()], around()), 3);
    for_all(600, (shapes, basis(), sides, 0..6usize), |(tensor, basis, sides, axis)| {
        let (sides, polynomial) = (&sides[..tensor.extents.len()], tensor.polynomial(basis));
        let along = Some(axis).filter(|&axis| axis < sides.len());
        let point: Vec<f64> = sides.iter().map(|side| side.0).collect();
        let region: Vec<Iv> = sides.iter().map(|(x, offsets)| offsets.shifted_tightly(*x)).collect();
        let balls: Vec<Ball> = point.iter().map(|&x| Ball::exact(x)).collect();
        let precise: Vec<Precise> = region.iter().map(|&side| Precise::from_iv(side, 80)).collect();

        let exact = reference(&tensor, basis, &point, along);
        let ball = polynomial.evaluate(&balls, along);
        assert!((exact.clone() - ball.head - ball.tail).abs() <= ball.radius + 1e-55);
        for enclosure in [polynomial.evaluate(&region, along), polynomial.evaluate(&precise, along).to_iv()] {
            assert_holds(enclosure + Iv::within(1e-55), &exact);
        }
    });
}

#[test]
fn a_high_degree_is_enclosed_narrowly() {
    let mut coefficients = vec![0.0; 1001];
    coefficients[1000] = 1.0;
    let polynomial = Tensor::new(&[1001], &coefficients).polynomial(Basis::Chebyshev);
    for_all(40, unit_point(), |x| {
        let (interval, ball) =
            (polynomial.evaluate(&[Iv::point(x)], None), polynomial.evaluate(&[Ball::exact(x)], None));
        let exact = (real(x).acos() * 1000u32).cos();
        assert_holds(interval, &exact);
        assert!((exact - ball.head - ball.tail).abs() <= ball.radius + 1e-80);
        assert!(interval.width() < 1e-8 && ball.radius < 1e-24);
    });
}

#[test]
fn trailing_zeros_are_dropped_and_bad_tensors_refused() {
    let polynomial = Tensor::new(&[2, 3], &[1.0, 2.0, 0.0, -0.0, 0.0, 0.0]).polynomial(Basis::Power);
    assert_eq!((polynomial.extents(), polynomial.coefficients()), (&[1, 2][..], &[1.0, 2.0][..]));
    for bad in [&[][..], &[1.0, f64::NAN], &[f64::INFINITY]] {
        assert!(Polynomial::new(Basis::Power, Tensor::new(&[bad.len()], bad).array()).is_err());
    }
}
