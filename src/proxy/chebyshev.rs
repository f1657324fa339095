//! A tensor of Chebyshev coefficients with an error bound.

use smallvec::SmallVec;
use wide::f64x4;

use crate::arith::round::{add_up, sum_bound};

/// Rows are padded with zeros to a whole number of SIMD vectors.
pub(super) const LANES: usize = 4;

pub(super) fn padded(length: usize) -> usize {
    length.next_multiple_of(LANES)
}

pub(super) type Extents = SmallVec<[usize; 6]>;

/// A polynomial p on [-1, 1]^n and a bound `error` on |f - p| there, for some function f.
///
/// Since |T_k| <= 1, any set of terms is bounded by the sum of its coefficients' magnitudes,
/// which is called its mass. An error or mass that is NaN means no information.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chebyshev {
    /// One more than each degree. Axes past the end have degree 0.
    pub(super) extents: Extents,
    /// Row-major, with padded rows.
    pub(super) data: Vec<f64>,
    /// For each axis in turn, the mass of each slice across it, rounded to nearest. These and
    /// `total` still count the terms that trimming has dropped.
    masses: Vec<f64>,
    /// The most terms in one of those sums.
    terms: usize,
    /// An upper bound on the mass of all terms.
    total: f64,
    pub(crate) error: f64,
}

/// The data seen from one axis: `outer` blocks of `extent` slices of `inner` numbers each.
/// For the last axis, `inner` is 1 and the blocks are the padded rows.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) outer: usize,
    pub(super) extent: usize,
    pub(super) inner: usize,
    pub(super) block: usize,
}

/// Adds the magnitudes in each slice of `rest` to `sums`, the first slice, and notes each one's mass.
#[inline]
fn fold_slices(sums: &mut [[f64; LANES]], rest: &[[f64; LANES]], masses: &mut [f64]) {
    masses[0] = sums.iter().fold(f64x4::ZERO, |mass, sum| mass + f64x4::new(*sum)).reduce_add();
    let mut slices = rest.chunks_exact(sums.len());
    // Two slices at a time halve the stores and keep two chains of additions going.
    for masses in masses[1..].chunks_mut(2) {
        let first = slices.next().unwrap_or_default();
        let (second, share) = slices.next().map_or((first, f64x4::ZERO), |second| (second, f64x4::ONE));
        let mut lanes = [f64x4::ZERO; 2];
        for ((sum, a), b) in sums.iter_mut().zip(first).zip(second) {
            let (a, b) = (f64x4::new(*a).abs(), f64x4::new(*b).abs());
            lanes = [lanes[0] + a, lanes[1] + b];
            *sum = (f64x4::new(*sum) + b.mul_add(share, a)).to_array();
        }
        masses.iter_mut().zip(lanes).for_each(|(mass, lanes)| *mass = lanes.reduce_add());
    }
}

impl Chebyshev {
    /// From row-major coefficients with no padding. There must be at least one axis.
    pub(crate) fn new(extents: &[usize], coefficients: &[f64], error: f64) -> Self {
        let used = extents.iter().rposition(|&extent| extent > 1).map_or(1, |axis| axis + 1);
        let row = extents[used - 1];
        let mut data = vec![0.0; coefficients.len() / row * padded(row)];
        for (to, from) in data.chunks_exact_mut(padded(row)).zip(coefficients.chunks_exact(row)) {
            to[..row].copy_from_slice(from);
        }
        let mut proxy = Self { extents: extents[..used].into(), data, error, ..Self::default() };
        proxy.measure();
        proxy
    }

    /// A proxy for any function at all.
    pub(super) fn unknown() -> Self {
        Self::new(&[1], &[0.0], f64::INFINITY)
    }

    /// One more than the degree along `axis`.
    #[inline]
    pub(crate) fn extent(&self, axis: usize) -> usize {
        self.extents.get(axis).copied().unwrap_or(1)
    }

    /// The numbers stored, padding included.
    pub(crate) fn size(&self) -> usize {
        self.data.len()
    }

    #[inline]
    pub(super) fn layout(&self, axis: usize) -> Layout {
        let last = self.extents.len() - 1;
        let (outer, extent) = (self.extents[..axis].iter().product(), self.extents[axis]);
        if axis == last {
            return Layout { outer, extent, inner: 1, block: padded(extent) };
        }
        let inner = self.extents[axis + 1..last].iter().product::<usize>() * padded(self.extents[last]);
        Layout { outer, extent, inner, block: extent * inner }
    }

    pub(crate) fn constant(&self) -> f64 {
        self.data[0]
    }

    /// Each axis of positive degree, last first, with the coefficients of its T_1 and T_2.
    #[inline]
    pub(crate) fn low_terms(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        let last = self.extents.len() - 1;
        let mut next_stride = 1;
        self.extents.iter().enumerate().rev().filter_map(move |(axis, &extent)| {
            let stride = next_stride;
            next_stride *= if axis == last { padded(extent) } else { extent };
            (extent > 1)
                .then(|| (axis, self.data[stride], if extent > 2 { self.data[2 * stride] } else { 0.0 }))
        })
    }

    /// An upper bound on the mass of all terms.
    pub(crate) fn total(&self) -> f64 {
        self.total
    }

    /// About the mass of the terms that are not constant: for heuristics only.
    pub(crate) fn variation(&self) -> f64 {
        self.total - self.constant().abs()
    }

    pub(super) fn terms(&self) -> usize {
        self.terms
    }

    /// At least the masses of the slices across `axis`, but for the rounding of [`Self::terms`] terms.
    #[inline]
    pub(crate) fn masses(&self, axis: usize) -> &[f64] {
        let Some(extent) = self.extents.get(axis) else { return &[] };
        &self.masses[self.extents[..axis].iter().sum()..][..*extent]
    }

    /// Brings the masses up to date with the data.
    pub(super) fn measure(&mut self) {
        let (&row, leading) = self.extents.split_last().expect("a tensor has an axis");
        let columns_at: usize = leading.iter().sum();
        let width = self.data.len() / leading.first().unwrap_or(&1);
        self.masses.resize(columns_at + width, 0.0);
        let (mut masses, sums) = self.masses.split_at_mut(columns_at);
        let mut sums = sums.as_chunks_mut::<LANES>().0;
        let (first, rest) = self.data.as_chunks::<LANES>().0.split_at(sums.len());
        sums.iter_mut().zip(first).for_each(|(sum, values)| *sum = f64x4::new(*values).abs().to_array());
        // Summing over an axis leaves a tensor with one axis fewer, which is treated the same way.
        for (axis, &extent) in leading.iter().enumerate() {
            let slices = masses.split_off_mut(..extent).expect("there is a mass for each slice");
            if axis == 0 {
                fold_slices(sums, rest, slices);
            } else {
                let (first, rest) = sums.split_at_mut(sums.len() / extent);
                fold_slices(first, rest, slices);
                sums = first;
            }
        }
        let total =
            sums[..padded(row) / LANES].iter().fold(f64x4::ZERO, |total, sum| total + f64x4::new(*sum));
        self.terms = self.data.len();
        self.total = sum_bound(total.reduce_add(), self.terms);
    }

    /// Drops the highest degrees of each axis, up to a mass of `allowance` for each, and adds what
    /// was dropped to the error.
    pub(crate) fn trim(&mut self, allowance: f64) {
        let (terms, mut start, mut kept) = (self.terms, 0, 0);
        for axis in 0..self.extents.len() {
            // After an earlier axis is cut, these masses count too much, which is safe.
            let (masses, mut dropped) = (&self.masses[start..start + self.extents[axis]], 0.0);
            let (full, mut extent) = (masses.len(), masses.len());
            while extent > 1 && dropped + masses[extent - 1] <= allowance {
                extent -= 1;
                dropped += masses[extent];
            }
            if extent < full {
                self.error = add_up(self.error, sum_bound(dropped, terms));
                self.truncate(axis, extent);
            }
            if kept < start {
                self.masses.copy_within(start..start + extent, kept);
            }
            (start, kept) = (start + full, kept + extent);
        }
    }

    fn truncate(&mut self, axis: usize, extent: usize) {
        let Layout { outer, inner, block, .. } = self.layout(axis);
        let (kept, new_block) = (extent * inner, padded(extent * inner));
        for i in 0..outer {
            self.data[i * block + kept..i * block + new_block].fill(0.0);
            if i > 0 && new_block < block {
                self.data.copy_within(i * block..i * block + new_block, i * new_block);
            }
        }
        self.data.truncate(outer * new_block);
        self.extents[axis] = extent;
    }

    /// `clone_from`, in the buffers that are already there.
    pub(super) fn copy_from(&mut self, source: &Self) {
        self.extents.clone_from(&source.extents);
        self.data.clone_from(&source.data);
        self.masses.clone_from(&source.masses);
        (self.terms, self.total, self.error) = (source.terms, source.total, source.error);
    }

    /// Takes the shape of `source`. The data is left to be overwritten, and then measured.
    pub(super) fn shape_like(&mut self, source: &Self) {
        self.extents.clear();
        self.extents.extend_from_slice(&source.extents);
        self.data.resize(source.data.len(), 0.0);
    }
}
