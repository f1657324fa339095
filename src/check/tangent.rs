//! The mean value theorem on a box: f(x) = f(c) + A (x - c), for some A among the slopes.

use super::linear::{Linear, Matrix, dot, in_doubles};
use super::number::{Interval, Range, point};
use super::propagate::{meet, quotient};
use super::propose::Simplex;
use super::system::{Smoothness, System};

/// It holds on every part of the box. Each row may be scaled by a power of two.
pub(super) struct Tangent {
    pub(super) slopes: Matrix,
    centre: Vec<Interval>,
    pub(super) residuals: Vec<Interval>,
}

/// The point nearest zero, where the side has no middle.
fn centre(side: Interval) -> Interval {
    point(if side.is_common_interval() { side.mid() } else { 0f64.clamp(side.inf(), side.sup()) })
}

impl Tangent {
    /// In the kind of number of the `slots`. An error is how smooth the system is instead.
    pub(super) fn new<R: Range>(
        system: &System,
        mut slots: Vec<R>,
        bounds: &[Interval],
    ) -> Result<Self, Smoothness> {
        let zero = slots[0].clone();
        let lifted = |sides: &[Interval]| -> Vec<R> { sides.iter().map(|&side| zero.lift(side)).collect() };
        let has_root = system.run(&mut slots, &lifted(bounds)).iter().all(R::may_be_zero);
        match system.smoothness(&slots) {
            _ if !has_root => return Err(Smoothness::Undefined),
            smoothness if smoothness < Smoothness::Lipschitz => return Err(smoothness),
            _ => {}
        }
        let (slopes, exponents) = in_doubles(&system.jacobian(&slots));
        let centre: Vec<Interval> = bounds.iter().copied().map(centre).collect();
        let residuals = system.run(&mut slots, &lifted(&centre));
        Ok(Self {
            slopes,
            centre,
            residuals: residuals.iter().zip(exponents).map(|(f, k)| f.scaled(k)).collect(),
        })
    }

    /// Each row by itself, and then interval Newton. `None` if the box has no root.
    pub(super) fn narrow(&self, linear: &Linear, bounds: &mut [Interval]) -> Option<()> {
        let mut offsets: Vec<Interval> =
            bounds.iter().zip(&self.centre).map(|(&side, &c)| side - c).collect();
        self.slopes
            .iter()
            .zip(&self.residuals)
            .all(|(row, &f)| (f + dot(row, &offsets)).contains(0.0))
            .then_some(())?;
        linear.narrow(&self.residuals, &mut offsets)?;
        bounds
            .iter_mut()
            .zip(offsets)
            .zip(&self.centre)
            .try_for_each(|((side, d), &c)| meet(*side, c + d).map(|part| *side = part))
    }
}

/// An inequality `constant + weights . x <= 0` that every root of a box meets.
pub(super) struct Plane {
    pub(super) constant: f64,
    pub(super) weights: Vec<f64>,
}

/// The relaxation of a box on which the system has those `slopes`, unscaled.
///
/// From a corner, each x_j - c_j has a known sign, so one end of its slope bounds f below and the other above.
pub(super) fn planes(system: &System, slopes: &Matrix, bounds: &[Interval], upper: &[bool]) -> Vec<Plane> {
    let mut planes = Vec::new();
    for is_opposite in [false, true] {
        let is_upper = |j: usize| upper[j] != is_opposite;
        let corner: Vec<Interval> = (0..bounds.len())
            .map(|j| point(if is_upper(j) { bounds[j].sup() } else { bounds[j].inf() }))
            .collect();
        for (value, row) in system.run(&mut system.model.short.clone(), &corner).into_iter().zip(slopes) {
            for sign in [point(1.0), point(-1.0)] {
                let end = |(j, &slope): (usize, &Interval)| {
                    if is_upper(j) { (sign * slope).sup() } else { (sign * slope).inf() }
                };
                let weights: Vec<f64> = row.iter().enumerate().map(end).collect();
                let constant = (sign * value
                    - dot(&weights.iter().map(|&w| point(w)).collect::<Vec<_>>(), &corner))
                .inf();
                let is_finite = constant.is_finite() && weights.iter().all(|w| w.is_finite());
                planes.extend(is_finite.then_some(Plane { constant, weights }));
            }
        }
    }
    planes
}

/// Narrows each end of each side by a combination of the planes. `None` if the box has no root.
pub(super) fn relax(planes: &[Plane], bounds: &mut [Interval]) -> Option<()> {
    let mut simplex = Simplex::new(planes, bounds);
    for (axis, is_upper) in (0..bounds.len()).flat_map(|axis| [(axis, false), (axis, true)]) {
        let (mut constant, mut weights) = (point(0.0), vec![point(0.0); bounds.len()]);
        // Any multipliers that are not negative keep the inequality.
        for (place, multiplier) in simplex.multipliers(axis, is_upper).into_iter().filter(|own| own.1 > 0.0) {
            constant += point(multiplier) * point(planes[place].constant);
            weights
                .iter_mut()
                .zip(&planes[place].weights)
                .for_each(|(sum, &w)| *sum += point(multiplier) * point(w));
        }
        let own = std::mem::replace(&mut weights[axis], point(0.0));
        let room = -(constant + dot(&weights, bounds));
        bounds[axis] = quotient(bounds[axis], own, super::number::between(f64::NEG_INFINITY, room.sup()))?;
    }
    Some(())
}
