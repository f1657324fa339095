//! Narrowing a box in which all equations but one trace a curve, as they do where two curves touch.
//!
//! Along such a valley the last equation is so flat that boxes must be tiny to exclude anything.
//! Instead, a polynomial P(s) is proposed for the curve, with s one of the variables. At a root
//! x = P(s) + d, the mean value theorem gives
//!
//! ```text
//! f(P(s)) + J d = 0.
//! ```
//!
//! The curve's equations bound d, since they nearly vanish on P. The last then leaves a problem in
//! s alone, whose proxy is accurate relative to that equation's own small size.

use super::curve::{Curve, is_made_of_roots};
use crate::arith::round::{add_up, mul_up, power_of_two, sum_bound};
use crate::arith::{Enclosure, Iv, Number, Precise};
use crate::limits::DENSE_VARIABLES;
use crate::linear::{Linear, Preconditioner};
use crate::proxy::{Affine, Builder, Built, Rounding};
use crate::subdivide::Subdivider;
use crate::tape::System;
use crate::watch::Watch;

/// A contact of order k needs a curve of degree above k.
const DEGREES: [usize; 3] = [6, 12, 24];
/// Enough for the slopes, which only scale a tiny d.
const SLOPE_BITS: u32 = 128;

/// How well a curve follows the valley.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    /// A better one would gain nothing.
    Sharp,
    /// Far closer than doubles can tell, and still the flat equation hardly shows.
    Close,
    Loose,
}

pub(crate) struct Valley<'a> {
    pub(crate) system: &'a System,
    pub(crate) watch: &'a Watch,
    pub(crate) max_bits: u32,
}

impl Valley<'_> {
    /// Parts of `region` that hold all its roots, or `None` if it is no valley or bends too much.
    pub(crate) fn narrow(&self, region: &[Iv]) -> Option<Vec<Vec<Iv>>> {
        // The curve can take the variables' place only in a formula.
        if !(2..=DENSE_VARIABLES).contains(&region.len())
            || !self.system.graph.can_open_tensors()
            || self.max_bits < SLOPE_BITS
        {
            return None;
        }
        let (flat, free) = self.flat_equation_and_free_variable(region)?;
        // With the flat equation replaced by s itself, the Jacobian is regular.
        let roots: Vec<_> = self
            .system
            .equations
            .iter()
            .enumerate()
            .map(|(i, row)| if i == flat { free as u32 } else { row.root })
            .collect();
        let regular = System::new(self.system.graph.clone(), &roots, &[]);
        self.linearise(&regular, region.iter().copied())?;
        if is_made_of_roots(self.system, &regular, flat, free, region, self.max_bits, self.watch) {
            return Some(vec![region.to_vec()]);
        }
        for degree in DEGREES {
            let curve = Curve::through(&regular, flat, free, region, degree, self.max_bits, self.watch)?;
            let (parts, fit) = self.narrow_along(&regular, flat, &curve, region)?;
            if fit == Fit::Sharp || (fit == Fit::Close && Some(&degree) == DEGREES.last()) {
                return Some(parts);
            }
        }
        None
    }

    /// A nearly singular matrix has an inverse near the product of its two null vectors.
    fn flat_equation_and_free_variable(&self, region: &[Iv]) -> Option<(usize, usize)> {
        let (n, mut slots) = (region.len(), self.system.interval_slots());
        let centre = region.iter().map(|side| Iv::point(side.mid()));
        (region.iter().all(|side| side.width().is_finite())
            && self.system.enclose_slopes(&mut slots, centre).is_lipschitz())
        .then_some(())?;
        let (mut linear, mut sizes) = (Linear::new(n).watching(self.watch), vec![0.0f64; n]);
        for (i, j, node) in self.system.jacobian() {
            linear.set(i, j, slots[node]);
            sizes[i] = sizes[i].max(slots[node].mag());
        }
        linear.precondition();
        let weight = |&(i, j): &(usize, usize)| (linear.inverse_row(j)[i] * sizes[i]).abs();
        (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).max_by(|a, b| weight(a).total_cmp(&weight(b)))
    }

    /// R and G on `region`, if the system's Jacobian is certainly regular there.
    fn linearise(
        &self,
        regular: &System,
        region: impl Iterator<Item = Iv>,
    ) -> Option<(Preconditioner, Vec<f64>)> {
        let mut slopes = regular.precise_slots(SLOPE_BITS);
        regular
            .enclose_slopes(&mut slopes, region.map(|side| Precise::from_iv(side, SLOPE_BITS)))
            .is_lipschitz()
            .then_some(())?;
        let inverse = Preconditioner::new(regular, &slopes, self.watch)?;
        let residue: Vec<f64> = inverse.residue(regular, &slopes).iter().map(|g| g.to_iv().mag()).collect();
        solution_bound(&residue, &vec![1.0; regular.size()]).map(|_| (inverse, residue))
    }

    fn narrow_along(
        &self,
        regular: &System,
        flat: usize,
        curve: &Curve,
        region: &[Iv],
    ) -> Option<(Vec<Vec<Iv>>, Fit)> {
        // The mean value theorem needs the slopes between each point and its place on the curve.
        let side = region[curve.free];
        let wide = || region.iter().zip(curve.enclose(side)).map(|(&side, on_curve)| side.hull(on_curve));
        let (inverse, residue) = self.linearise(regular, wide())?;
        let mut slopes = self.system.precise_slots(SLOPE_BITS);
        let precise = wide().map(|side| Precise::from_iv(side, SLOPE_BITS));
        self.system.enclose_slopes(&mut slopes, precise).is_lipschitz().then_some(())?;

        let (on_curve, rows) = curve.substitute(self.system);
        let (frame, mut builder) = (Affine::onto(side), Builder::new(&on_curve, self.watch));
        let mut built = rows
            .iter()
            .map(|row| builder.build_in(row, &[frame], curve.bits).ok())
            .collect::<Option<Vec<Built>>>()?;
        let size = |(i, built): (usize, &Built)| {
            let bound = if i == flat { 0.0 } else { add_up(built.proxy.total(), built.proxy.error) };
            Precise::from_iv(Iv::within(bound), SLOPE_BITS).shifted(built.exponent)
        };
        let residuals: Vec<Precise> = built.iter().enumerate().map(size).collect();

        // d and its effect are measured in the unit of the flat equation's proxy.
        let Built { mut proxy, exponent, .. } = built.swap_remove(flat);
        let steps = inverse.newton_step(&residuals);
        let unit =
            steps.iter().map(Enclosure::log2_magnitude).fold(f64::from(exponent) - 512.0, f64::max) as i32;
        let steps: Vec<f64> = steps.iter().map(|step| step.shifted(-unit).to_iv().mag()).collect();
        let as_interval = |&bound: &f64| Precise::from_iv(Iv::within(bound), SLOPE_BITS).shifted(unit);
        let distances: Vec<Precise> = solution_bound(&residue, &steps)?.iter().map(as_interval).collect();
        let row = &self.system.equations[flat];
        let terms =
            row.variables.iter().zip(&row.partials).map(|(&j, &slope)| slopes[slope].times(&distances[j]));
        let slack =
            terms.fold(slopes.zero().clone(), |sum, term| sum.plus(&term)).shifted(-exponent).to_iv().mag();
        proxy.error = add_up(proxy.error, slack);
        let size = region.iter().map(Enclosure::log2_magnitude).fold(f64::MIN, f64::max);
        let fit = if proxy.error <= power_of_two(-30) * proxy.total() {
            Fit::Sharp
        } else if distances.iter().all(|d| d.log2_magnitude() < size - 80.0) {
            Fit::Close
        } else {
            Fit::Loose
        };

        let mut subdivider = Subdivider::new(1, Rounding::Counted, 0.0, self.watch);
        let cell = subdivider.start(&[frame], vec![proxy]);
        let part = |s: Iv| {
            let near_curve = curve.enclose(s).into_iter().zip(&distances).map(|(x, d)| x + d.to_iv());
            region.iter().zip(near_curve).map(|(side, x)| side.meet(x)).collect::<Option<Vec<Iv>>>()
        };
        Some((subdivider.survivors(cell).into_iter().filter_map(|bounds| part(bounds[0])).collect(), fit))
    }
}

/// A bound r on every d with |d| <= step + G |d|, for a non-negative G.
///
/// If step + G r < r, then G contracts in the norm that r weights, and so |d| <= r.
pub(super) fn solution_bound(g: &[f64], step: &[f64]) -> Option<Vec<f64>> {
    const ITERATIONS: usize = 12;
    let n = step.len();
    let mut bound = step.to_vec();
    for _ in 0..ITERATIONS {
        let row_image = |(row, step): (&[f64], &f64)| {
            sum_bound(row.iter().zip(&bound).map(|(g, r)| g * r).sum::<f64>() + step, n + 1)
        };
        let image: Vec<f64> = g.chunks_exact(n).zip(step).map(row_image).collect();
        if image.iter().zip(&bound).all(|(image, bound)| image < bound) {
            return Some(bound);
        }
        bound = image.iter().map(|&image| mul_up(1.25, image)).collect();
    }
    None
}
