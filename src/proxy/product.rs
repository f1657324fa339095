//! The product of a matrix with a tensor along one axis: the solver's innermost kernel.
//!
//! Every output is one dot product of at most `extent` terms, whose order no bound depends on.

use wide::f64x4;

use super::chebyshev::{LANES, Layout};
use super::matrix::Matrix;

/// A tile of 4 rows by 3 vectors fills the 16 registers of AVX2.
const TILE_ROWS: usize = 4;
const TILE_VECTORS: usize = 3;

type Vector = [f64; LANES];

/// `out[m][v]` is the sum over k of scalar (m, k) times `vectors[k * vector_step + v]`.
///
/// Along the last axis the scalars are the tensor's rows, and the vectors the matrix's columns.
/// Along any other, the scalars are the matrix, stored by columns, and the vectors the slices.
#[derive(Clone, Copy)]
struct Product<'a> {
    scalars: &'a [f64],
    scalar_step: usize,
    vectors: &'a [Vector],
    vector_step: usize,
    rows: usize,
    width: usize,
    depth: usize,
    triangular: bool,
}

/// Where the results go.
trait Sink {
    /// `ALONG_ROWS` tells whether the output degree is the row or the lane.
    fn tile<const ALONG_ROWS: bool, const R: usize, const V: usize>(
        &mut self,
        product: &Product,
        at: usize,
        m: usize,
        v: usize,
    );
}

struct Whole<'a>(&'a mut [Vector]);

/// Both halves from one pass: the lower half's matrix is the upper's times (-1)^(i + k).
struct Halves<'a> {
    lower: &'a mut [Vector],
    upper: &'a mut [Vector],
}

impl Product<'_> {
    /// The sums over k = first, first + STEP, ... for the tile at row `m` and vector `v`.
    #[inline(always)]
    fn sums<const ALONG_ROWS: bool, const R: usize, const V: usize, const STEP: usize>(
        &self,
        m: usize,
        v: usize,
        first: usize,
    ) -> [[f64x4; V]; R] {
        let mut sums = [[f64x4::ZERO; V]; R];
        // Slicing this way leaves at most two bounds checks in the loop.
        let rows: [&[f64]; R] = std::array::from_fn(|r| {
            if ALONG_ROWS { &[] } else { &self.scalars[(m + r) * self.scalar_step..][..self.depth] }
        });
        let mut k = first;
        while k < self.depth {
            let vectors = &self.vectors[k * self.vector_step + v..][..V];
            let column = if ALONG_ROWS { &self.scalars[k * self.scalar_step + m..][..R] } else { &[] };
            for (r, row) in sums.iter_mut().enumerate() {
                let scalar = f64x4::splat(if ALONG_ROWS { column[r] } else { rows[r][k] });
                for (sum, vector) in row.iter_mut().zip(vectors) {
                    *sum = scalar.mul_add(f64x4::new(*vector), *sum);
                }
            }
            k += STEP;
        }
        sums
    }

    /// The first k that can add to the tile.
    #[inline(always)]
    fn first<const ALONG_ROWS: bool>(&self, m: usize, v: usize) -> usize {
        match (self.triangular, ALONG_ROWS) {
            (false, _) => 0,
            (true, true) => m,
            (true, false) => v * LANES,
        }
    }

    #[inline(always)]
    fn strip<const ALONG_ROWS: bool, const R: usize>(&self, sink: &mut impl Sink, at: usize, m: usize) {
        let mut v = 0;
        while v + TILE_VECTORS <= self.width {
            sink.tile::<ALONG_ROWS, R, TILE_VECTORS>(self, at, m, v);
            v += TILE_VECTORS;
        }
        match self.width - v {
            2 => sink.tile::<ALONG_ROWS, R, 2>(self, at, m, v),
            1 => sink.tile::<ALONG_ROWS, R, 1>(self, at, m, v),
            _ => {}
        }
    }

    #[inline(always)]
    fn run<const ALONG_ROWS: bool>(&self, sink: &mut impl Sink, at: usize) {
        let mut m = 0;
        while m + TILE_ROWS <= self.rows {
            self.strip::<ALONG_ROWS, TILE_ROWS>(sink, at, m);
            m += TILE_ROWS;
        }
        if m + 2 <= self.rows {
            self.strip::<ALONG_ROWS, 2>(sink, at, m);
            m += 2;
        }
        if m < self.rows {
            self.strip::<ALONG_ROWS, 1>(sink, at, m);
        }
    }
}

impl Sink for Whole<'_> {
    #[inline(always)]
    fn tile<const ALONG_ROWS: bool, const R: usize, const V: usize>(
        &mut self,
        product: &Product,
        at: usize,
        m: usize,
        v: usize,
    ) {
        let sums = product.sums::<ALONG_ROWS, R, V, 1>(m, v, product.first::<ALONG_ROWS>(m, v));
        for (r, row) in sums.iter().enumerate() {
            let out = &mut self.0[at + (m + r) * product.width + v..][..V];
            out.iter_mut().zip(row).for_each(|(out, sum)| *out = sum.to_array());
        }
    }
}

impl Sink for Halves<'_> {
    #[inline(always)]
    fn tile<const ALONG_ROWS: bool, const R: usize, const V: usize>(
        &mut self,
        product: &Product,
        at: usize,
        m: usize,
        v: usize,
    ) {
        // Tiles start at even rows and lanes, so `first` is even.
        let first = product.first::<ALONG_ROWS>(m, v);
        let even = product.sums::<ALONG_ROWS, R, V, 2>(m, v, first);
        let odd = product.sums::<ALONG_ROWS, R, V, 2>(m, v, first + 1);
        for r in 0..R {
            let start = at + (m + r) * product.width + v;
            let (lower, upper) = (&mut self.lower[start..][..V], &mut self.upper[start..][..V]);
            for i in 0..V {
                let (even, odd) = (even[r][i], odd[r][i]);
                upper[i] = (even + odd).to_array();
                lower[i] = match (ALONG_ROWS, r % 2) {
                    (true, 0) => even - odd,
                    (true, _) => odd - even,
                    (false, _) => (even - odd) ^ f64x4::new([0.0, -0.0, 0.0, -0.0]),
                }
                .to_array();
            }
        }
    }
}

#[inline(always)]
fn multiply(matrix: &Matrix, data: &[f64], layout: Layout, sink: &mut impl Sink) {
    let (depth, triangular) = (layout.extent, matrix.triangular);
    if layout.inner == 1 {
        let product = Product {
            scalars: data,
            scalar_step: layout.block,
            vectors: matrix.entries.as_chunks().0,
            vector_step: matrix.stride / LANES,
            rows: layout.outer,
            width: layout.block / LANES,
            depth,
            triangular,
        };
        return product.run::<false>(sink, 0);
    }
    let width = layout.inner / LANES;
    for at in (0..layout.outer).map(|block| block * layout.block) {
        let product = Product {
            scalars: &matrix.entries,
            scalar_step: matrix.stride,
            vectors: data[at..at + layout.block].as_chunks().0,
            vector_step: width,
            rows: depth,
            width,
            depth,
            triangular,
        };
        product.run::<true>(sink, at / LANES);
    }
}

/// Applies `matrix` along the axis of `layout`. A matrix that is not triangular must fit exactly.
pub(super) fn apply(matrix: &Matrix, data: &[f64], layout: Layout, out: &mut [f64]) {
    multiply(matrix, data, layout, &mut Whole(out.as_chunks_mut().0));
}

/// Applies the matrix of y = (t + 1)/2, and at once that of y = (t - 1)/2.
pub(super) fn apply_halves(matrix: &Matrix, data: &[f64], layout: Layout, [lower, upper]: [&mut [f64]; 2]) {
    multiply(
        matrix,
        data,
        layout,
        &mut Halves { lower: lower.as_chunks_mut().0, upper: upper.as_chunks_mut().0 },
    );
}
