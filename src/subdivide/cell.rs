//! A box with its proxies.

use crate::arith::Iv;
use crate::arith::round::two_sum;
use crate::proxy::{Affine, Chebyshev};

/// One axis of a cell: x = centre + radius * t, for two real numbers that these intervals hold.
///
/// Children are exact images of parts of [-1, 1], so they cover their parent however wide the
/// enclosures grow.
#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    /// About the centre, as a sum of two doubles, so that the float solver rounds a root only once.
    middle: (f64, f64),
    /// The radius rounded to nearest, which is exact while the cell has only been split.
    scale: f64,
    centre: Iv,
    radius: Iv,
    /// The side when the proxies were built.
    first: Iv,
    /// The share of it that is left.
    zoom: f64,
}

/// The proxies of all equations on one box, in coordinates t from [-1, 1]^n.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub(super) proxies: Vec<Chebyshev>,
    /// Each proxy's variation when it was built.
    pub(super) first_variations: Vec<f64>,
    pub(super) axes: Vec<Axis>,
    /// A restriction that an axis has had, and the proxies not yet.
    pub(super) delayed: Option<(usize, Affine)>,
}

impl Cell {
    pub(super) fn new(frames: &[Affine], proxies: Vec<Chebyshev>) -> Self {
        let axis = |frame: &Affine| Axis {
            middle: (frame.beta, 0.0),
            scale: frame.alpha,
            centre: Iv::point(frame.beta),
            radius: Iv::point(frame.alpha),
            first: frame.image(),
            zoom: 1.0,
        };
        Self {
            first_variations: proxies.iter().map(Chebyshev::variation).collect(),
            proxies,
            delayed: None,
            axes: frames.iter().map(axis).collect(),
        }
    }

    /// Contains the side along `axis`.
    #[inline]
    pub(crate) fn side(&self, axis: usize) -> Iv {
        self.axes[axis].at(Iv::UNIT).clipped(self.axes[axis].first)
    }

    /// Contains the box.
    pub(crate) fn bounds(&self) -> impl Iterator<Item = Iv> {
        (0..self.axes.len()).map(|axis| self.side(axis))
    }

    /// The share of its first width that the side still has.
    pub(crate) fn zoom(&self, axis: usize) -> f64 {
        self.axes[axis].zoom
    }

    /// The width of the side when the proxies were built.
    pub(crate) fn first_width(&self, axis: usize) -> f64 {
        self.axes[axis].first.width()
    }

    /// About the width of the side, without what rounding adds to [`Self::side`].
    pub(super) fn width(&self, axis: usize) -> f64 {
        2.0 * self.axes[axis].radius.hi()
    }

    /// For the float solver's final zoom, which all but drops the errors.
    pub(crate) fn scale_errors(&mut self, factor: f64) {
        self.proxies.iter_mut().for_each(|proxy| proxy.error *= factor);
    }

    /// The coefficients held.
    pub(crate) fn size(&self) -> usize {
        self.proxies.iter().map(Chebyshev::size).sum()
    }

    /// A rough cost of one split, in nanoseconds.
    pub(crate) fn cost(&self) -> usize {
        self.proxies.iter().map(|proxy| proxy.size() * (8 + proxy.extent(0)) / 8).sum()
    }
}

impl Axis {
    /// About the point at `t`, as a sum of two doubles.
    #[inline]
    pub(super) fn estimate_at(&self, t: f64) -> (f64, f64) {
        let offset = self.scale * t;
        let (head, tail) = two_sum(self.middle.0, offset);
        (head, tail + self.middle.1 + self.scale.mul_add(t, -offset))
    }

    #[inline]
    pub(super) fn at(&self, t: Iv) -> Iv {
        self.centre + self.radius * t
    }

    #[inline]
    pub(super) fn restricted(&self, map: Affine) -> Self {
        Self {
            middle: self.estimate_at(map.beta),
            scale: self.scale * map.alpha,
            centre: self.at(Iv::point(map.beta)),
            radius: self.radius.scaled(map.alpha),
            zoom: self.zoom * map.alpha,
            ..*self
        }
    }
}
