//! Degrees for each axis, and the proved error of interpolating with them.
//!
//! If f is analytic and at most M_i in modulus while t_i ranges over the Bernstein ellipse of
//! parameter rho_i and the other variables over [-1, 1], then interpolation errs by at most
//!
//! ```text
//! sum over i of  L_1 ... L_(i-1) * 4 M_i rho_i^(-d_i) / (rho_i - 1)
//! ```
//!
//! where L_j is the Lebesgue constant (Trefethen, Approximation Theory and Approximation Practice,
//! theorems 8.2 and 15.2, one axis at a time). The axes may come in any order, so those with no
//! error come last.

use super::Affine;
use super::chebyshev::Extents;
use crate::arith::{Complex, Enclosure, Function, Iv, Number};
use crate::tape::{Graph, NodeId, Row, Slots};
use crate::watch::Watch;

/// The ellipses tried. Below the first, no degree that we would accept is enough.
pub(super) const RHOS: [f64; 11] = [1.25, 1.5, 2.0, 3.0, 5.0, 10.0, 32.0, 256.0, 65536.0, 4e9, 1e19];
const FIRST_TRIED: usize = 3;
/// Up to this degree, a polynomial is interpolated exactly without looking for a lower degree.
const ALWAYS_EXACT: u32 = 16;

/// An upper bound on the Lebesgue constant for Chebyshev points: 1 + (2/pi) log(degree + 1).
pub(super) fn lebesgue(degree: usize) -> Iv {
    if degree <= 1 {
        return Iv::ONE;
    }
    Iv::ONE + Iv::point(degree as f64 + 1.0).apply(Function::Log).scaled(2.0) / Iv::PI
}

pub(super) struct Plan<E> {
    /// One more than the degree, for each variable of the system.
    pub(super) extents: Extents,
    /// Its magnitude bounds the error of interpolating exact samples.
    pub(super) truncation: E,
}

/// Chooses degrees for one row on one box.
pub(super) struct Planner<'a, E> {
    pub(super) graph: &'a Graph,
    pub(super) row: &'a Row,
    pub(super) frames: &'a [Affine],
    /// Holds the constants. The rest is scratch space.
    pub(super) slots: &'a mut Slots<Complex<E>>,
    pub(super) zero: E,
    pub(super) watch: &'a Watch,
}

/// An ellipse on which the row is analytic.
struct Ellipse<E> {
    rho: f64,
    modulus: E,
    /// The degree that would meet the target, not yet an integer.
    degree: f64,
}

impl<E: Enclosure> Planner<'_, E> {
    /// Aims at an error of 2^`log2_target`. `None` if a degree or the size would pass its limit.
    pub(super) fn plan(&mut self, log2_target: f64, max_degree: usize, max_size: usize) -> Option<Plan<E>> {
        let mut extents = Extents::from_elem(1, self.frames.len());
        let (mut truncation, mut amplification, mut size) = (self.zero.clone(), Iv::ONE, 1usize);
        for (&axis, &exact) in self.row.variables.iter().zip(self.row.degrees(self.graph)) {
            let target = log2_target - amplification.log2_magnitude();
            let ellipse = if exact.is_some_and(|degree| degree <= ALWAYS_EXACT) {
                None
            } else {
                self.best_ellipse(axis, target)
            };
            let degree = match ellipse
                .filter(|ellipse| exact.is_none_or(|degree| ellipse.degree < f64::from(degree)))
            {
                None => exact? as usize,
                Some(ellipse) if ellipse.degree > max_degree as f64 => return None,
                Some(Ellipse { rho, modulus, degree }) => {
                    let degree = degree.ceil().max(1.0) as usize;
                    let factor = amplification.scaled(4.0) / (Iv::point(rho) - Iv::ONE);
                    let decay = self.zero.like(rho).recip().powu(degree as u32);
                    truncation = truncation.plus(&modulus.times(&decay).times(&self.zero.lift(factor)));
                    amplification = amplification * lebesgue(degree);
                    degree
                }
            };
            size = size.checked_mul(degree + 1).filter(|&size| degree <= max_degree && size <= max_size)?;
            extents[axis] = degree + 1;
        }
        Some(Plan { extents, truncation })
    }

    /// Walks along the ellipses while the degree falls.
    fn best_ellipse(&mut self, axis: usize, log2_target: f64) -> Option<Ellipse<E>> {
        let mut best = self.ellipse(axis, RHOS[FIRST_TRIED], log2_target);
        let mut walk = |best: &mut Option<Ellipse<E>>, rhos: &mut dyn Iterator<Item = &f64>| {
            let mut moved = false;
            for &rho in rhos {
                match (self.ellipse(axis, rho, log2_target), &*best) {
                    (None, None) => {}
                    (Some(next), old)
                        if old.as_ref().is_none_or(|old| next.degree.ceil() < old.degree.ceil()) =>
                    {
                        (*best, moved) = (Some(next), true);
                    }
                    _ => break,
                }
            }
            moved
        };
        if best.is_none() || !walk(&mut best, &mut RHOS[FIRST_TRIED + 1..].iter()) {
            walk(&mut best, &mut RHOS[..FIRST_TRIED].iter().rev());
        }
        best
    }

    /// Bounds the row on the rectangle around the ellipse, whose half-axes are (rho ± 1/rho)/2.
    fn ellipse(&mut self, axis: usize, rho: f64, log2_target: f64) -> Option<Ellipse<E>> {
        for &variable in &self.row.variables {
            self.slots[variable as NodeId] =
                Complex::real(self.frames[variable].at(&self.zero.lift(Iv::UNIT)));
        }
        let half_axis = |sum: Iv| self.zero.lift(Iv::within(sum.scaled(0.5).hi()));
        let (frame, circle) = (self.frames[axis], Iv::point(rho));
        let re = frame.at(&half_axis(circle + circle.recip()));
        let im = half_axis(circle - circle.recip()).times(&self.zero.like(frame.alpha));
        self.slots[axis as NodeId] = Complex::new(re, im);
        self.slots.try_run(self.graph, &self.row.steps, self.watch)?;
        let modulus = self.slots[self.row.root].modulus()?;
        let degree = (modulus.log2_magnitude() + (4.0 / (rho - 1.0)).log2() - log2_target) / rho.log2();
        (degree < f64::INFINITY).then_some(Ellipse { rho, modulus, degree })
    }
}
