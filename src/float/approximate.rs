//! A proxy with an estimated error for one equation on one region.

use super::cosine::fast_degree;
use super::degree::Cut;
use super::sampler::{Failure, Sampler, largest};
use crate::arith::Iv;
use crate::arith::round::power_of_two;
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

impl Sampler<'_> {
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
