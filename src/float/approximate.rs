//! A proxy with an estimated error for one equation on one region.

use super::cosine::{Cosine, fast_degree};
use super::degree::{Cut, largest};
use super::source::Source;
use crate::arith::Iv;
use crate::arith::round::{exponent_of, power_of_two};
use crate::mode::Site;
use crate::polynomial::Polynomial;
use crate::proxy::{Affine, Chebyshev, substitute};
use crate::watch::Watch;

/// The samples in one grid: 8 MB, and a search keeps a few dozen tensors of that size at most.
const MOST_SAMPLES: usize = 1 << 20;
/// The coefficients past the degree that show the noise in the samples of a polynomial.
const SPARE_FOR_NOISE: usize = 4;
/// The error is at least this share of the mass, since the search ignores its own rounding.
const ROUNDING: f64 = 2.0 * f64::EPSILON;
/// A whole grid whose tail is this far above the probes' has a feature that they passed by.
const SURPRISE: f64 = power_of_two(20);
/// With noise above this share of the mass, a polynomial's high terms are noise as well, and would
/// cross zero again and again.
const MOSTLY_NOISE: f64 = power_of_two(-20);

/// Why there is no proxy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// This axis needs too high a degree.
    Degree(usize),
    /// Some samples are not finite.
    Pole,
    /// No sample is finite.
    Undefined,
    Interrupted,
}

/// Builds proxies, and keeps the buffers from one to the next.
pub(super) struct Approximator<'a> {
    pub(super) source: &'a mut dyn Source,
    pub(super) cosine: Cosine,
    pub(super) axes: Vec<Vec<f64>>,
    pub(super) values: Vec<f64>,
    watch: &'a Watch,
}

impl<'a> Approximator<'a> {
    pub(super) fn new(source: &'a mut dyn Source, n: usize, watch: &'a Watch) -> Self {
        Self { source, cosine: Cosine::default(), axes: vec![Vec::new(); n], values: Vec::new(), watch }
    }

    /// A proxy for a multiple of the equation, in the coordinates of [`Affine::onto`] each side.
    pub(super) fn approximate(&mut self, equation: usize, region: &[Iv]) -> Result<Chebyshev, Failure> {
        if let Some(proxy) =
            self.source.tensor(equation).and_then(|tensor| from_tensor(tensor, region, self.watch))
        {
            return Ok(proxy);
        }
        let cuts: Vec<Cut> =
            (0..region.len()).map(|axis| self.cut(equation, region, axis)).collect::<Result<_, _>>()?;
        let longest = (0..cuts.len()).max_by_key(|&axis| cuts[axis].degree).unwrap_or(0);
        // Spare coefficients show what the probes missed. On short axes they would cost too much.
        let sampled = |axis: usize| match cuts[axis].degree {
            degree if axis == longest => fast_degree(degree + SPARE_FOR_NOISE),
            degree if degree > SPARE_FOR_NOISE && cuts[axis].error > 0.0 => fast_degree(degree + 2),
            degree => degree,
        };
        let mut extents: Vec<usize> = (0..cuts.len()).map(|axis| sampled(axis) + 1).collect();
        if extents.iter().fold(1, |size: usize, &extent| size.saturating_mul(extent)) > MOST_SAMPLES {
            return Err(Failure::Degree(longest));
        }
        for (axis, &side) in region.iter().enumerate() {
            self.cosine.points(side, extents[axis] - 1, &mut self.axes[axis]);
        }
        let (size, scale) = self.sample(equation)?;
        if size == 0.0 {
            return Ok(Chebyshev::new(&[1], &[0.0], 1.0));
        }
        let expected = scale * cuts.iter().map(|cut| cut.error).sum::<f64>();
        let (mut noise, mut envelope) = (0.0_f64, Vec::new());
        for axis in std::iter::once(longest).chain((0..cuts.len()).filter(|&axis| axis != longest)) {
            let kept = cuts[axis].degree + 1;
            if extents[axis] > 1 {
                self.cosine.transform(&mut self.values, &extents, (axis, kept), &mut envelope);
                let dropped = 2.0 * largest(&envelope[kept..]) * (extents[axis] as f64).sqrt();
                if cuts[axis].error > 0.0 && dropped > SURPRISE * expected {
                    return Err(Failure::Degree(axis));
                }
                (noise, extents[axis]) = (noise.max(dropped), kept);
            }
        }
        let mut proxy = Chebyshev::new(&extents, &self.values, 0.0);
        proxy.error = expected.max(noise) + ROUNDING * proxy.total();
        if noise > MOSTLY_NOISE * proxy.total() {
            proxy.trim(2.0 * noise);
        }
        Ok(proxy)
    }

    /// Samples the grid in `axes` into `values`, times a power of two that keeps the search clear
    /// of overflow and underflow. Returns the largest size before scaling, and that power.
    pub(super) fn sample(&mut self, equation: usize) -> Result<(f64, f64), Failure> {
        self.values.clear();
        self.values.resize(self.axes.iter().map(Vec::len).product(), f64::NAN);
        self.source.sample(equation, &self.axes, &mut self.values, self.watch);
        if !self.watch.inspect_mode(Site::Callback) || self.watch.is_interrupted() {
            return Err(Failure::Interrupted);
        }
        match self.values.iter().filter(|value| value.is_finite()).count() {
            0 => return Err(Failure::Undefined),
            finite if finite < self.values.len() => return Err(Failure::Pole),
            _ => {}
        }
        let size = largest(&self.values);
        let scale = power_of_two(-exponent_of(size));
        self.values.iter_mut().for_each(|value| *value *= scale);
        Ok((size, scale))
    }
}

/// The coefficients moved to the region. `None` if they need scaling, which sampling does.
fn from_tensor(tensor: &Polynomial, region: &[Iv], watch: &Watch) -> Option<Chebyshev> {
    /// Leaves the search room to zoom in, and to multiply two masses.
    const RANGE: std::ops::Range<f64> = power_of_two(-500)..power_of_two(500);
    let frames: Vec<Affine> = region.iter().map(|&side| Affine::onto(side)).collect();
    let mut proxy = substitute(tensor, &frames, watch);
    // The proved bound on the rounding grows with the degree, and the true error hardly does.
    let longest = tensor.extents().iter().copied().max().unwrap_or(1);
    proxy.error = proxy.error / longest as f64 + ROUNDING * proxy.total();
    (RANGE.contains(&proxy.total()) && proxy.error.is_finite()).then_some(proxy)
}
