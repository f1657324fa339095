//! Polynomials given as coefficient tensors, and their values in any kind of number.

mod blocks;
pub(crate) mod integer;
mod local;
mod shared;
mod square_free;
mod tables;
#[cfg(test)]
mod tests;

use ndarray::{ArrayViewD, Dimension, Slice};

use self::local::Tiles;
pub(crate) use self::shared::Shared;
pub(crate) use self::square_free::{common_factor, square_free};
use crate::arith::Number;
use crate::{Error, Result, limits};

/// The polynomials in one variable that the coefficients multiply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    Chebyshev,
    Power,
}

/// Exact coefficients in row-major order, with no trailing slice of zeros.
#[derive(Debug)]
pub(crate) struct Polynomial {
    basis: Basis,
    extents: Vec<usize>,
    coefficients: Vec<f64>,
    /// Each row's length without its trailing zeros, of which a total degree leaves many.
    row_lengths: Vec<usize>,
    tiles: Option<Box<Tiles>>,
}

impl Polynomial {
    pub(crate) fn new(basis: Basis, tensor: ArrayViewD<'_, f64>) -> Result<Self> {
        check(&tensor)?;
        let mut extents = vec![1; tensor.ndim()];
        for (index, _) in tensor.indexed_iter().filter(|(_, c)| **c != 0.0) {
            extents.iter_mut().zip(index.slice()).for_each(|(extent, &k)| *extent = (*extent).max(k + 1));
        }
        let used = tensor.slice_each_axis(|axis| Slice::from(..extents[axis.axis.index()]));
        let (coefficients, tiles) = (used.iter().copied().collect(), Tiles::if_worthwhile(basis, &extents));
        Ok(Self { tiles, ..Self::without_tiles(basis, extents, coefficients) })
    }

    fn without_tiles(basis: Basis, extents: Vec<usize>, coefficients: Vec<f64>) -> Self {
        let rows = coefficients.chunks(extents[extents.len() - 1]);
        let row_lengths = rows.map(|row| row.iter().rposition(|&c| c != 0.0).map_or(0, |k| k + 1)).collect();
        Self { basis, extents, coefficients, row_lengths, tiles: None }
    }

    pub(crate) fn basis(&self) -> Basis {
        self.basis
    }

    /// One more than the degree in each variable.
    pub(crate) fn extents(&self) -> &[usize] {
        &self.extents
    }

    pub(crate) fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// Along the last axis, each without its trailing zeros.
    fn rows(&self) -> impl Iterator<Item = &[f64]> {
        let rows = self.coefficients.chunks(self.extents[self.extents.len() - 1]);
        rows.zip(&self.row_lengths).map(|(row, &used)| &row[..used])
    }

    /// The value at `point`, or the derivative along the axis `along`.
    pub(crate) fn evaluate<N: Number>(&self, point: &[N], along: Option<usize>) -> N {
        self.evaluate_sharing(point, along, &mut Shared::default())
    }

    /// The same, where `shared` has been used at no other point.
    pub(crate) fn evaluate_sharing<'a, N: Number>(
        &'a self,
        point: &[N],
        along: Option<usize>,
        shared: &mut Shared<'a, N>,
    ) -> N {
        if let ([x], blocks::SHORTEST..) = (point, self.coefficients.len()) {
            return blocks::evaluate(self.basis, &self.coefficients, x, along.is_some());
        }
        let from_tiles = self.tiles.as_ref().and_then(|tiles| tiles.evaluate(self, point, along));
        from_tiles.or_else(|| shared.contract(self, point, along)).unwrap_or_else(|| point[0].like(0.0))
    }
}

fn check(tensor: &ArrayViewD<'_, f64>) -> Result<()> {
    let message = if tensor.ndim() == 0 || tensor.is_empty() {
        "a coefficient tensor needs at least one axis and one coefficient".to_owned()
    } else if tensor.len() > limits::TENSOR_COEFFICIENTS {
        format!("the tensor has {} coefficients; the limit is {}", tensor.len(), limits::TENSOR_COEFFICIENTS)
    } else if let Some(extent) = tensor.shape().iter().find(|&&extent| extent > limits::TENSOR_DEGREE + 1) {
        format!("the tensor has degree {}; the limit is {}", extent - 1, limits::TENSOR_DEGREE)
    } else if let Some((index, value)) = tensor.indexed_iter().find(|(_, c)| !c.is_finite()) {
        format!("the coefficient at {:?} is {value}; coefficients must be finite", index.slice())
    } else {
        return Ok(());
    };
    Err(Error::invalid(message))
}
