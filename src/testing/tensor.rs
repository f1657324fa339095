//! Random coefficient tensors, and their values by the three-term recurrence in MPFR.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rug::Float;

use super::real;
use crate::polynomial::{Basis, Polynomial};
use crate::proxy::Chebyshev;

/// Row-major coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Tensor {
    pub(crate) extents: Vec<usize>,
    pub(crate) coefficients: Vec<f64>,
}

impl Tensor {
    pub(crate) fn new(extents: &[usize], coefficients: &[f64]) -> Self {
        Self { extents: extents.into(), coefficients: coefficients.into() }
    }

    pub(crate) fn value(&self, basis: Basis, point: &[Float]) -> Float {
        let mut sums: Vec<Float> = self.coefficients.iter().map(|&c| real(c)).collect();
        for (&extent, x) in self.extents.iter().zip(point).rev() {
            let mut table = vec![real(1.0), x.clone()];
            for k in 2..extent {
                let product = table[k - 1].clone() * x;
                table.push(if basis == Basis::Power { product } else { product * 2 - &table[k - 2] });
            }
            let dot = |row: &[Float]| row.iter().zip(&table).fold(real(0.0), |sum, (c, t)| sum + c * t);
            sums = sums.chunks(extent).map(dot).collect();
        }
        sums.remove(0)
    }

    /// The value as a Chebyshev series.
    pub(crate) fn at(&self, point: &[f64]) -> Float {
        self.value(Basis::Chebyshev, &point.iter().map(|&x| real(x)).collect::<Vec<_>>())
    }

    pub(crate) fn array(&self) -> ndarray::ArrayViewD<'_, f64> {
        ndarray::ArrayViewD::from_shape(&self.extents[..], &self.coefficients).unwrap()
    }

    pub(crate) fn polynomial(&self, basis: Basis) -> Polynomial {
        Polynomial::new(basis, self.array()).unwrap()
    }

    pub(crate) fn proxy(&self, error: f64) -> Chebyshev {
        Chebyshev::new(&self.extents, &self.coefficients, error)
    }
}

/// A tensor with `axes` axes, each of an extent up to `longest`. Its coefficients may decay, be
/// sparse, or all have one sign, which makes their mass the value at (1, ..., 1).
pub(crate) fn tensor(axes: usize, longest: usize) -> BoxedStrategy<Tensor> {
    let filled = |extents: Vec<usize>| {
        let values = vec(-1.0..1.0, extents.iter().product::<usize>());
        (Just(extents), values, select(&[1.0, 0.3, 1e-3][..]), 0..3u8)
    };
    let shaped = |(extents, values, decay, style): (Vec<usize>, Vec<f64>, f64, u8)| {
        let coefficient = |(index, c): (ndarray::IxDyn, f64)| {
            let degree: usize = (0..extents.len()).map(|axis| index[axis]).sum();
            decay.powi(degree as i32) * [c, c.abs(), if c.abs() < 0.7 { 0.0 } else { c }][usize::from(style)]
        };
        let coefficients = ndarray::indices(&extents[..]).into_iter().zip(values).map(coefficient).collect();
        Tensor { extents, coefficients }
    };
    vec(1..=longest, axes).prop_flat_map(filled).prop_map(shaped).boxed()
}

pub(crate) fn basis() -> BoxedStrategy<Basis> {
    select(&[Basis::Chebyshev, Basis::Power][..]).boxed()
}
