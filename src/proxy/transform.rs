//! Restricting a proxy to a part of its box.

use super::matrix::Matrix;
use super::{Affine, Chebyshev, clenshaw, columns, product};
use crate::arith::round::add_up;
use crate::polynomial::Basis;
use crate::watch::{Pacer, Watch};

const UPPER_HALF: Affine = Affine { alpha: 0.5, beta: 0.5 };
const LOWER_HALF: Affine = Affine { alpha: 0.5, beta: -0.5 };

/// Whether rounding errors go into a proxy's error. Only the float solver ignores them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Counted,
    Ignored,
}

/// Transforms proxies, and keeps the matrices and buffers from one call to the next.
#[derive(Debug)]
pub(crate) struct Transformer<'a> {
    rounding: Rounding,
    watch: &'a Watch,
    pacer: Pacer<'a>,
    halving: Matrix,
    matrix: Matrix,
    /// The map that `matrix` belongs to.
    map: Affine,
}

/// Whether a matrix is worth building: it takes extent^2 memory, and as long as one fibre does.
pub(super) fn suits_matrix(proxy: &Chebyshev, axis: usize) -> bool {
    const LARGEST: usize = 512;
    const LARGEST_FOR_ONE_FIBRE: usize = 96;
    let extent = proxy.extent(axis);
    extent <= LARGEST_FOR_ONE_FIBRE || (extent <= LARGEST && proxy.size() >= 2 * extent)
}

impl<'a> Transformer<'a> {
    pub(crate) fn new(rounding: Rounding, watch: &'a Watch) -> Self {
        Self {
            rounding,
            watch,
            pacer: Pacer::new(watch),
            halving: Matrix::default(),
            matrix: Matrix::default(),
            map: Affine::IDENTITY,
        }
    }

    pub(crate) fn rounding(&self) -> Rounding {
        self.rounding
    }

    /// Makes `out` the proxy in t for y = `map`(t) along `axis`, which must stay in [-1, 1].
    pub(crate) fn restrict(&mut self, proxy: &Chebyshev, axis: usize, map: Affine, out: &mut Chebyshev) {
        debug_assert!(map.reach() <= 1.0);
        let extent = proxy.extent(axis);
        if extent == 1 {
            return out.copy_from(proxy);
        }
        if !self.pacer.allows_products(proxy.size() * extent) {
            *out = Chebyshev::unknown();
            return;
        }
        out.shape_like(proxy);
        let layout = proxy.layout(axis);
        let added = if suits_matrix(proxy, axis) {
            if self.map != map || self.matrix.extent() < extent {
                self.matrix.set_substitution(Basis::Chebyshev, map, extent);
                self.map = map;
            }
            product::apply(&self.matrix, &proxy.data, layout, &mut out.data);
            self.matrix.product_error(proxy.masses(axis), proxy.terms())
        } else if self.rounding == Rounding::Ignored {
            columns::substitute(map, &proxy.data, layout, &mut out.data, self.watch)
                .map_or(f64::INFINITY, |()| 0.0)
        } else {
            clenshaw::substitute(Basis::Chebyshev, map, &proxy.data, layout, &mut out.data, self.watch)
        };
        self.finish(out, proxy.error, added);
    }

    /// Makes the proxies on [-1, 0] and [0, 1] along `axis`; one that is not `wanted` means nothing.
    pub(crate) fn halve(
        &mut self,
        proxy: &Chebyshev,
        axis: usize,
        mut outs: [&mut Chebyshev; 2],
        wanted: [bool; 2],
    ) {
        let sides = (0..2).filter(|&side| wanted[side]);
        let extent = proxy.extent(axis);
        if extent == 1 || !suits_matrix(proxy, axis) {
            return sides
                .for_each(|side| self.restrict(proxy, axis, [LOWER_HALF, UPPER_HALF][side], outs[side]));
        }
        if !self.pacer.allows_products(proxy.size() * extent) {
            return sides.for_each(|side| *outs[side] = Chebyshev::unknown());
        }
        if self.halving.extent() < extent {
            self.halving.set_substitution(Basis::Chebyshev, UPPER_HALF, extent.next_multiple_of(8));
        }
        outs.iter_mut().for_each(|out| out.shape_like(proxy));
        product::apply_halves(
            &self.halving,
            &proxy.data,
            proxy.layout(axis),
            outs.each_mut().map(|out| &mut out.data[..]),
        );
        let added = self.halving.product_error(proxy.masses(axis), proxy.terms());
        sides.for_each(|side| self.finish(outs[side], proxy.error, added));
    }

    fn finish(&self, out: &mut Chebyshev, inherited: f64, added: f64) {
        // An infinite bound marks an interrupted product, which even the float solver must heed.
        let counts = self.rounding == Rounding::Counted || !added.is_finite();
        out.error = if counts { add_up(inherited, added) } else { inherited };
        out.measure();
    }
}

/// A job that only multiplies, along each axis in turn, for measuring the kernel.
pub(crate) fn bare_product(tensor: Chebyshev, map: Affine) -> impl FnMut() -> f64 {
    let (mut matrix, mut out) = (Matrix::default(), tensor.data.clone());
    matrix.set_substitution(Basis::Chebyshev, map, tensor.extents.iter().copied().max().unwrap_or(1));
    move || {
        for axis in 0..tensor.extents.len() {
            product::apply(&matrix, &tensor.data, tensor.layout(axis), std::hint::black_box(&mut out));
        }
        out[0]
    }
}
