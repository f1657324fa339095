//! The degree search of section 2.1.1, and each axis's part of the error of section 2.1.2.
//!
//! A probe samples a few lines along one axis. Its envelope holds the largest size of each
//! coefficient over those lines, so the sum of its tail bounds the error of cutting that axis.
//! The errors of the axes add up.

use super::sampler::{Failure, Sampler, largest};
use super::source::Dependence;
use crate::arith::Iv;
use crate::arith::round::power_of_two;

/// The paper's first guess, tolerance, number of trailing terms, and degree along the other axes.
const FIRST_DEGREE: usize = 8;
const TOLERANCE: f64 = 1e-10;
const TRAILING: usize = 5;
const OTHER_DEGREE: usize = 5;
/// The paper's grid in four dimensions. With more variables, a probe takes fewer points on each.
const MOST_LINES: usize = 216;
/// Halving a proxy costs degree^2 for each line, so past this, new proxies on halves are cheaper.
pub(super) const MOST_DEGREE: usize = 256;
/// A tail this small is worth a search even if it has not converged, as beside a mild kink.
const USEFUL_TAIL: f64 = power_of_two(-24);
/// Nothing that is worth resolving still oscillates on this share of a side; rounding does.
const NOISE_WINDOW: f64 = power_of_two(-20);

/// The degree along one axis, and the estimated error of stopping there.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cut {
    pub(super) degree: usize,
    pub(super) error: f64,
}

/// A probe's envelope, and the largest sample.
struct Probe {
    envelope: Vec<f64>,
    size: f64,
}

impl Sampler<'_> {
    pub(super) fn cut(&mut self, equation: usize, region: &[Iv], axis: usize) -> Result<Cut, Failure> {
        match self.source.dependence(equation, axis) {
            _ if region[axis].lo() == region[axis].hi() => return Ok(Cut::default()),
            Dependence::Polynomial { degree } if degree <= MOST_DEGREE => {
                return Ok(Cut { degree, error: 0.0 });
            }
            _ => {}
        }
        let mut degree = FIRST_DEGREE;
        loop {
            let probe = match self.probe(equation, region, axis, degree) {
                // Look more closely before giving up a whole region.
                Err(Failure::Undefined) => {
                    self.probe(equation, region, axis, MOST_DEGREE).and(Err(Failure::Pole))
                }
                other => other,
            }?;
            if largest(&probe.envelope[degree + 1 - TRAILING..]) <= TOLERANCE * probe.size {
                // An odd degree aliases differently, so agreement is unlikely to be chance.
                let check = self.probe(equation, region, axis, 2 * degree + 1)?;
                let gaps = (check.envelope.iter().enumerate())
                    .map(|(k, a)| (a - probe.envelope.get(k).unwrap_or(&0.0)).abs());
                if gaps.sum::<f64>() <= TOLERANCE * check.size * check.envelope.len() as f64 {
                    return Ok(check.cut(3 * degree / 2));
                }
            }
            if degree >= MOST_DEGREE {
                return self.cut_unconverged(equation, region, axis, &probe);
            }
            degree *= 2;
        }
    }

    /// Accepts a tail that is small, or that is rounding noise, which no split would remove.
    fn cut_unconverged(
        &mut self,
        equation: usize,
        region: &[Iv],
        axis: usize,
        probe: &Probe,
    ) -> Result<Cut, Failure> {
        let tail = MOST_DEGREE / 2;
        let level = largest(&probe.envelope[tail..]);
        let (side, mut window) = (region[axis], region.to_vec());
        // The window spans enough doubles for its samples to differ.
        let width = (NOISE_WINDOW * side.width()).max(power_of_two(-42) * side.mag());
        window[axis] = Iv::around(scattered(side, axis), width).clipped(side);
        let near = self.probe(equation, &window, axis, 2 * FIRST_DEGREE)?;
        // Noise varies along the side, and its coefficients are only a small sample.
        let is_noise = 16.0 * largest(&near.envelope[FIRST_DEGREE..]) >= level;
        let cut = probe.cut(tail);
        if is_noise {
            Ok(cut)
        } else if level <= USEFUL_TAIL * probe.size {
            // Decay as slow as 1/k^2 leaves a tail of k terms of this size.
            Ok(Cut { error: cut.error + 2.0 * level * tail as f64, ..cut })
        } else {
            Err(Failure::Degree(axis))
        }
    }

    fn probe(
        &mut self,
        equation: usize,
        region: &[Iv],
        axis: usize,
        degree: usize,
    ) -> Result<Probe, Failure> {
        let is_used =
            |other: usize| self.source.dependence(equation, other) != Dependence::Polynomial { degree: 0 };
        let others: Vec<usize> = (0..region.len()).filter(|&other| other != axis && is_used(other)).collect();
        let fits =
            |count: &usize| count.checked_pow(others.len() as u32).is_some_and(|lines| lines <= MOST_LINES);
        let count = (1..=OTHER_DEGREE + 1).rev().find(fits).unwrap_or(1);
        for (other, &side) in region.iter().enumerate() {
            self.cosine.points(side, if other == axis { degree } else { 0 }, &mut self.axes[other]);
        }
        for &other in &others {
            if count > OTHER_DEGREE {
                self.cosine.points(region[other], OTHER_DEGREE, &mut self.axes[other]);
            } else {
                // A few Chebyshev points are the middle and the ends, where factors like to vanish.
                self.axes[other] = (0..count).map(|j| scattered(region[other], other * count + j)).collect();
            }
        }
        let (size, scale) = self.sample(equation)?;
        let extents: Vec<usize> = self.axes.iter().map(Vec::len).collect();
        let mut envelope = Vec::new();
        self.cosine.transform(&mut self.values, &extents, (axis, 0), &mut envelope);
        envelope.iter_mut().for_each(|a| *a /= scale);
        Ok(Probe { envelope, size })
    }
}

impl Probe {
    /// Cuts after the last coefficient that stands out from those from `tail` on.
    fn cut(&self, tail: usize) -> Cut {
        let level = (2.0 * largest(&self.envelope[tail..])).max(f64::EPSILON * self.size);
        let degree = self.envelope.iter().rposition(|&a| a > level).unwrap_or(0);
        let peak = largest(&self.envelope);
        let place = self.envelope.iter().position(|&a| a == peak).unwrap_or(0).min(degree);
        // The terms fall from the peak to `level`, the first one left out, by rho at each step.
        let rho = (peak / level).powf(1.0 / (degree + 1 - place) as f64);
        let terms = if rho > 1.0 { (rho / (rho - 1.0)).min(tail as f64) } else { 1.0 };
        // Interpolation aliases the tail, which doubles its effect; noise adds up like a random walk.
        Cut { degree, error: level * (2.0 * terms + (tail as f64).sqrt()) }
    }
}

/// The `index`-th point of a golden-ratio sequence in `side`, which avoids special places.
fn scattered(side: Iv, index: usize) -> f64 {
    let share = (0.618_033_988_749_895 * (index + 1) as f64).fract();
    (side.lo() * (1.0 - share) + side.hi() * share).clamp(side.lo(), side.hi())
}
