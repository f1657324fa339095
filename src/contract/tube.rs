//! A proof that the roots in a box lie near a curve, and where along it.
//!
//! Let P(s) be any polynomial curve, with s one of the variables. At a root x = P(s) + d, the mean
//! value theorem gives
//!
//! ```text
//! f(P(s)) + J d = 0.
//! ```
//!
//! All equations but a flat one bound d, tightly if they nearly vanish on P. The flat one then leaves
//! a problem in s alone, whose proxy is accurate relative to that equation's own small size.

use super::curve::Curve;
use crate::arith::round::{add_up, mul_up, sum_bound};
use crate::arith::{Enclosure, Iv, Number, Precise};
use crate::linear::Preconditioner;
use crate::proxy::{Affine, Builder, Built, Chebyshev, Rounding};
use crate::subdivide::Subdivider;
use crate::tape::{Slots, System};
use crate::watch::Watch;

/// Enough for the slopes, which only scale a tiny d.
pub(super) const SLOPE_BITS: u32 = 128;

/// A system whose equations but `flat` are taken to trace a curve over the variable `free`.
pub(super) struct Traced<'a> {
    system: &'a System,
    flat: usize,
    free: usize,
    /// The system with s itself in place of the flat equation, which says that d is zero along s.
    regular: System,
    watch: &'a Watch,
}

/// Every root in `region` is P(s) + d, with d in `distances` and `proxy` within its error of zero at s.
pub(super) struct Tube<'a> {
    region: &'a [Iv],
    curve: &'a Curve,
    distances: Vec<Precise>,
    frame: Affine,
    proxy: Chebyshev,
}

/// R, and a bound G on |I - R J| that contracts.
struct Linearised {
    inverse: Preconditioner,
    residue: Vec<f64>,
}

impl<'a> Traced<'a> {
    pub(super) fn new(system: &'a System, flat: usize, free: usize, watch: &'a Watch) -> Self {
        let mut roots: Vec<_> = system.equations.iter().map(|row| row.root).collect();
        roots[flat] = free as u32;
        Self { system, flat, free, regular: System::new(system.graph.clone(), &roots, &[]), watch }
    }

    pub(super) fn regular(&self) -> &System {
        &self.regular
    }

    pub(super) fn is_regular_on(&self, region: &[Iv]) -> bool {
        self.linearise(region).is_some()
    }

    pub(super) fn tube_around<'b>(&self, curve: &'b Curve, region: &'b [Iv]) -> Option<Tube<'b>> {
        debug_assert_eq!(curve.free, self.free);
        // The mean value theorem needs the slopes between each point and its place on the curve.
        let side = region[self.free];
        let wide: Vec<Iv> =
            region.iter().zip(curve.enclose(side)).map(|(&side, on_curve)| side.hull(on_curve)).collect();
        let linearised = self.linearise(&wide)?;
        let slopes = slopes_on(self.system, &wide)?;

        let frame = Affine::onto(side);
        let mut on_curve = self.proxies_along(curve, frame)?;
        let residuals = self.residuals(&on_curve);
        let Built { mut proxy, exponent, .. } = on_curve.swap_remove(self.flat);
        let distances = linearised.distances(&residuals, exponent)?;
        let slack = self.change_of_flat(&slopes, &distances).shifted(-exponent).to_iv().mag();
        proxy.error = add_up(proxy.error, slack);
        Some(Tube { region, curve, distances, frame, proxy })
    }

    /// `None` unless the Jacobian of `regular` is certainly regular on `region`.
    fn linearise(&self, region: &[Iv]) -> Option<Linearised> {
        let regular = &self.regular;
        let slopes = slopes_on(regular, region)?;
        let inverse = Preconditioner::new(regular, &slopes, self.watch)?;
        let residue: Vec<f64> = inverse.residue(regular, &slopes).iter().map(|g| g.to_iv().mag()).collect();
        solution_bound(&residue, &vec![1.0; regular.size()]).map(|_| Linearised { inverse, residue })
    }

    /// f(P(s)), for each equation.
    fn proxies_along(&self, curve: &Curve, frame: Affine) -> Option<Vec<Built>> {
        let (on_curve, rows) = curve.substitute(self.system);
        let mut builder = Builder::new(&on_curve, self.watch);
        rows.iter().map(|row| builder.build_in(row, &[frame], curve.bits).ok()).collect()
    }

    /// Holds J d for each equation of `regular`, at every root.
    fn residuals(&self, on_curve: &[Built]) -> Vec<Precise> {
        let residual = |(i, built): (usize, &Built)| {
            let bound = if i == self.flat { 0.0 } else { add_up(built.proxy.total(), built.proxy.error) };
            within(bound, built.exponent)
        };
        on_curve.iter().enumerate().map(residual).collect()
    }

    /// Holds J d for the flat equation.
    fn change_of_flat(&self, slopes: &Slots<Precise>, distances: &[Precise]) -> Precise {
        let row = &self.system.equations[self.flat];
        let terms =
            row.variables.iter().zip(&row.partials).map(|(&j, &slope)| slopes[slope].times(&distances[j]));
        terms.fold(slopes.zero().clone(), |sum, term| sum.plus(&term))
    }
}

impl Linearised {
    /// Holds each d with J d in `residuals`. One far below 2^`exponent` need not be sharp.
    fn distances(&self, residuals: &[Precise], exponent: i32) -> Option<Vec<Precise>> {
        let steps = self.inverse.newton_step(residuals);
        // Any unit is sound, and this one keeps the steps in the range of doubles.
        let unit =
            steps.iter().map(Enclosure::log2_magnitude).fold(f64::from(exponent) - 512.0, f64::max) as i32;
        let steps: Vec<f64> = steps.iter().map(|step| step.shifted(-unit).to_iv().mag()).collect();
        Some(solution_bound(&self.residue, &steps)?.into_iter().map(|bound| within(bound, unit)).collect())
    }
}

impl Tube<'_> {
    pub(super) fn distances(&self) -> &[Precise] {
        &self.distances
    }

    pub(super) fn proxy(&self) -> &Chebyshev {
        &self.proxy
    }

    /// Parts of the region that hold all its roots.
    pub(super) fn parts(self, watch: &Watch) -> Vec<Vec<Iv>> {
        let Self { region, curve, distances, frame, proxy } = self;
        let mut subdivider = Subdivider::new(1, Rounding::Counted, 0.0, watch);
        let cell = subdivider.start(&[frame], vec![proxy]);
        let part = |s: Iv| {
            let near_curve = curve.enclose(s).into_iter().zip(&distances).map(|(x, d)| x + d.to_iv());
            region.iter().zip(near_curve).map(|(side, x)| side.meet(x)).collect::<Option<Vec<Iv>>>()
        };
        subdivider.survivors(cell).into_iter().filter_map(|bounds| part(bounds[0])).collect()
    }
}

/// `None` unless the system is certainly Lipschitz on `region`.
fn slopes_on(system: &System, region: &[Iv]) -> Option<Slots<Precise>> {
    let mut slopes = system.precise_slots(SLOPE_BITS);
    let sides = region.iter().map(|&side| Precise::from_iv(side, SLOPE_BITS));
    system.enclose_slopes(&mut slopes, sides).is_lipschitz().then_some(slopes)
}

/// The numbers no larger in size than `bound` times 2^`exponent`.
fn within(bound: f64, exponent: i32) -> Precise {
    Precise::from_iv(Iv::within(bound), SLOPE_BITS).shifted(exponent)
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
