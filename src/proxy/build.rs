//! Building a proxy for one row on one box: in doubles, and in MPFR where they cannot decide.

use super::ellipse::{Plan, Planner, lebesgue};
use super::matrix::Matrix;
use super::sample::Sampler;
use super::substitute::{interpolate, substitute};
use super::{Affine, Chebyshev};
use crate::arith::round::{add_up, mul_up, power_of_two, worse};
use crate::arith::{Complex, Enclosure, Function, Hazards, Iv, Precise};
use crate::tape::{Row, Slots, System};
use crate::watch::Watch;

/// A proxy whose error is a larger share of its size is not worth searching with.
const USEFUL_ERROR: f64 = power_of_two(-16);
const ROUGH_ERROR: f64 = power_of_two(-5);
/// Values this accurate leave room for the Lebesgue constants within [`USEFUL_ERROR`].
const CLEAR_ERROR: f64 = power_of_two(-26);
/// Values below this lose digits to the bounds on underflow.
const LOG2_SMALLEST: f64 = -900.0;
const FIRST_BITS: u32 = 128;
/// A sample in MPFR costs as much as hundreds in doubles.
const MOST_PRECISE_SAMPLES: usize = 4096;
/// The first plan trusts the interval range, which may be far above the function's true size.
const PLANS: usize = 4;

/// The limits of one attempt.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    /// The error to aim at, relative to the function's size on the box, as a power of two.
    pub(crate) log2_tolerance: f64,
    pub(crate) max_degree: usize,
    pub(crate) max_size: usize,
    pub(crate) max_bits: u32,
    /// Whether [`Refusal::NoRoot`] is as welcome as a proxy.
    pub(crate) seeks_roots: bool,
}

/// Why there is no proxy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// The row is proved to have no zero on the box.
    NoRoot,
    /// The row is not analytic near the box, or needs too high a degree.
    TooWide,
    /// Rounding, overflow or underflow drowns the row.
    Imprecise,
}

/// A proxy for 2^-`exponent` times the row.
#[derive(Debug)]
pub(crate) struct Built {
    pub(crate) proxy: Chebyshev,
    pub(crate) exponent: i32,
    /// The MPFR precision used, or 0.
    pub(crate) bits: u32,
}

/// Builds proxies, and keeps the buffers from one to the next.
pub(crate) struct Builder<'a> {
    system: &'a System,
    watch: &'a Watch,
    ranges: Slots<Iv>,
    complex: Slots<Complex<Iv>>,
    sampler: Sampler,
    matrix: Matrix,
    /// The operations of the rows planned in MPFR, times the bits, since this was last reset.
    pub(crate) precise_work: usize,
}

/// Row-major samples of 2^-`exponent` times a row, each within `radius`.
struct Grid<'a> {
    values: &'a [f64],
    radius: f64,
    exponent: i32,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(system: &'a System, watch: &'a Watch) -> Self {
        let ranges = system.interval_slots();
        let complex = ranges.map(|&value| Complex::real(value));
        Self {
            system,
            watch,
            ranges,
            complex,
            sampler: Sampler::default().watching(watch),
            matrix: Matrix::default(),
            precise_work: 0,
        }
    }

    /// A proxy in t for the row at x_i = `frames[i]`(t_i), doubling the precision as needed.
    pub(crate) fn build(&mut self, row: &Row, frames: &[Affine], request: Request) -> Result<Built, Refusal> {
        let mut outcome = self.in_doubles(row, frames, request);
        if matches!(outcome, Err(Refusal::Imprecise))
            && request.seeks_roots
            && self.is_clear_at_points(row, frames)
        {
            return Err(Refusal::TooWide);
        }
        let mut bits = 53;
        while matches!(outcome, Err(Refusal::Imprecise)) && bits < request.max_bits {
            if self.watch.is_interrupted() {
                return Err(Refusal::TooWide);
            }
            bits = (2 * bits).max(FIRST_BITS).min(request.max_bits);
            outcome = self.in_mpfr(row, frames, request, bits);
        }
        outcome
    }

    /// Encloses the row's values on the box, without the overestimation of plain intervals.
    pub(crate) fn range(&mut self, row: &Row, frames: &[Affine], request: Request) -> Option<Precise> {
        let Built { proxy, exponent, .. } = self.build(row, frames, request).ok()?;
        let others = Iv::point(proxy.total()) - Iv::point(proxy.constant().abs());
        let range = Iv::around(proxy.constant(), add_up(others.hi(), proxy.error));
        Some(Precise::from_iv(range, 53).shifted(exponent))
    }

    /// Whether doubles give the row several digits at a few unremarkable points. If so, what spoils
    /// its proxy is the overestimation of its ranges, which a smaller box cures and MPFR does not.
    fn is_clear_at_points(&mut self, row: &Row, frames: &[Affine]) -> bool {
        let graph = &self.system.graph;
        if row.tensor(graph).is_some() {
            return false;
        }
        let values = [-0.83, 0.11, 0.92].map(|t| {
            self.ranges.set(frames.iter().map(|frame| frame.at(&Iv::point(t))));
            self.ranges.run(graph, &row.steps);
            self.ranges[row.root]
        });
        let size = values.iter().map(|value| value.mig()).fold(0.0, f64::max);
        size.log2() > LOG2_SMALLEST && values.iter().all(|value| value.width() <= CLEAR_ERROR * size)
    }

    fn in_doubles(&mut self, row: &Row, frames: &[Affine], request: Request) -> Result<Built, Refusal> {
        let graph = &self.system.graph;
        if let Some(polynomial) = row.tensor(graph) {
            let built = Built { proxy: substitute(polynomial, frames, self.watch), exponent: 0, bits: 0 };
            // A sample of a large tensor in MPFR costs so much that a rough proxy is the better deal.
            let is_large = polynomial.coefficients().len() > MOST_PRECISE_SAMPLES;
            return useful(built, if is_large { ROUGH_ERROR } else { USEFUL_ERROR });
        }
        let log2_size = survey(self.system, row, frames, request, &mut self.ranges, self.watch)?;
        if !(LOG2_SMALLEST..f64::INFINITY).contains(&log2_size) {
            return Err(Refusal::Imprecise);
        }
        let planner =
            Planner { graph, row, frames, slots: &mut self.complex, zero: Iv::ZERO, watch: self.watch };
        refine_plan(planner, log2_size, request, |plan| {
            let one_by_one: Vec<f64>;
            let grid = if Sampler::suits(graph, row) {
                let (values, radius) = self.sampler.sample(graph, row, frames, &plan.extents, &self.ranges);
                if values.is_empty() {
                    return Err(Refusal::TooWide);
                }
                Grid { values, radius, exponent: 0 }
            } else {
                let samples =
                    sample_each(self.system, row, frames, &plan.extents, &mut self.ranges, self.watch)?;
                let radius;
                (one_by_one, radius) = midpoints(samples.into_iter());
                Grid { values: &one_by_one, radius, exponent: 0 }
            };
            Ok(assemble(&plan.extents, &grid, plan.truncation.mag(), 0, &mut self.matrix))
        })
    }

    fn in_mpfr(
        &mut self,
        row: &Row,
        frames: &[Affine],
        request: Request,
        bits: u32,
    ) -> Result<Built, Refusal> {
        let mut slots = self.system.precise_slots(bits);
        let log2_size = survey(self.system, row, frames, request, &mut slots, self.watch)?;
        if !log2_size.is_finite() {
            return Err(if log2_size < 0.0 { Refusal::Imprecise } else { Refusal::TooWide });
        }
        self.precise_work += row.steps.len() * bits as usize;
        let (zero, mut complex) = (slots.zero().clone(), slots.map(|value| Complex::real(value.clone())));
        let planner =
            Planner { graph: &self.system.graph, row, frames, slots: &mut complex, zero, watch: self.watch };
        let request = Request { max_size: request.max_size.min(MOST_PRECISE_SAMPLES), ..request };
        refine_plan(planner, log2_size, request, |plan| self.sample_precisely(row, frames, plan, &mut slots))
    }

    /// A proxy as accurate as `bits` allow, however small the row is beside its terms.
    pub(crate) fn build_in(&mut self, row: &Row, frames: &[Affine], bits: u32) -> Result<Built, Refusal> {
        const GUARD_BITS: f64 = 32.0;
        const MAX_DEGREE: usize = 96;
        let mut slots = self.system.precise_slots(bits);
        slots.set(frames.iter().map(|frame| Precise::from_iv(frame.image(), bits)));
        if row.try_enclose(&self.system.graph, &mut slots, self.watch) != Some(Hazards::NONE) {
            return Err(Refusal::TooWide);
        }
        let target = slots[row.root].log2_magnitude().max(LOG2_SMALLEST) - f64::from(bits) + GUARD_BITS;
        let (zero, mut complex) = (slots.zero().clone(), slots.map(|value| Complex::real(value.clone())));
        let mut planner =
            Planner { graph: &self.system.graph, row, frames, slots: &mut complex, zero, watch: self.watch };
        let plan = planner.plan(target, MAX_DEGREE, MOST_PRECISE_SAMPLES).ok_or(Refusal::TooWide)?;
        Ok(self.sample_precisely(row, frames, &plan, &mut slots)?.0)
    }

    /// Samples in MPFR and scales by a power of two, so the proxy has the digits of the local size.
    fn sample_precisely(
        &mut self,
        row: &Row,
        frames: &[Affine],
        plan: &Plan<Precise>,
        slots: &mut Slots<Precise>,
    ) -> Result<(Built, f64), Refusal> {
        let samples = sample_each(self.system, row, frames, &plan.extents, slots, self.watch)?;
        let log2_size = samples.iter().map(Enclosure::log2_magnitude).fold(f64::NEG_INFINITY, f64::max);
        // Samples that are all exactly zero say nothing of the size; the truncation does.
        let log2_size = if log2_size < f64::MIN { plan.truncation.log2_magnitude() } else { log2_size };
        let exponent = if log2_size.is_finite() { log2_size as i32 } else { 0 };
        let (values, radius) = midpoints(samples.iter().map(|sample| sample.shifted(-exponent).to_iv()));
        let truncation = plan.truncation.shifted(-exponent).to_iv().mag();
        let grid = Grid { values: &values, radius, exponent };
        Ok(assemble(&plan.extents, &grid, truncation, slots.zero().bits(), &mut self.matrix))
    }
}

fn useful(built: Built, share: f64) -> Result<Built, Refusal> {
    let size = built.proxy.total();
    if size.is_finite() && built.proxy.error <= share * size { Ok(built) } else { Err(Refusal::Imprecise) }
}

/// Leaves in `slots` the row's nodes on the whole box, and returns about log2 of the row's size.
fn survey<E: Enclosure>(
    system: &System,
    row: &Row,
    frames: &[Affine],
    request: Request,
    slots: &mut Slots<E>,
    watch: &Watch,
) -> Result<f64, Refusal> {
    let zero = slots.zero().clone();
    slots.set(frames.iter().map(|frame| zero.lift(frame.image())));
    let hazards = row.try_enclose(&system.graph, slots, watch).ok_or(Refusal::TooWide)?;
    if request.seeks_roots && (hazards.has(Hazards::NOWHERE) || !slots[row.root].possibly_zero()) {
        return Err(Refusal::NoRoot);
    }
    if hazards == Hazards::NONE {
        return Ok(slots[row.root].log2_magnitude());
    }
    // A hazard that cannot be told even at two unremarkable points is probably an underflow.
    let is_drowned = |t: &f64| {
        slots.set(frames.iter().map(|frame| frame.at(&zero.like(*t))));
        let hazards = row.try_enclose(&system.graph, slots, watch);
        hazards.is_some_and(|hazards| !hazards.is_lipschitz() && !hazards.has(Hazards::NOWHERE))
    };
    Err(if [-0.37, 0.61].iter().all(is_drowned) { Refusal::Imprecise } else { Refusal::TooWide })
}

/// Plans and samples, and does so again if the samples show the row to be smaller than assumed.
/// `sample` returns a proxy and the part of its error that is rounding.
fn refine_plan<E: Enclosure>(
    mut planner: Planner<E>,
    mut log2_size: f64,
    request: Request,
    mut sample: impl FnMut(&Plan<E>) -> Result<(Built, f64), Refusal>,
) -> Result<Built, Refusal> {
    for _ in 0..PLANS {
        let target = log2_size + request.log2_tolerance;
        let plan = planner.plan(target, request.max_degree, request.max_size).ok_or(Refusal::TooWide)?;
        let (built, rounding) = sample(&plan)?;
        let size = built.proxy.total();
        if built.proxy.error <= USEFUL_ERROR * size {
            return useful(built, USEFUL_ERROR);
        }
        let is_clear = rounding <= 0.5 * USEFUL_ERROR * size;
        if !is_clear {
            return Err(Refusal::Imprecise);
        }
        log2_size = (size.log2() + f64::from(built.exponent)).min(log2_size - 1.0);
    }
    Err(Refusal::TooWide)
}

/// The error adds up the truncation, the samples' radius times the Lebesgue constants, and the
/// rounding of the transform.
fn assemble(extents: &[usize], grid: &Grid, truncation: f64, bits: u32, matrix: &mut Matrix) -> (Built, f64) {
    let mut proxy = interpolate(extents, grid.values, matrix);
    let amplification = extents.iter().fold(Iv::ONE, |product, &extent| product * lebesgue(extent - 1));
    let rounding = add_up(proxy.error, mul_up(amplification.hi(), grid.radius));
    proxy.error = add_up(rounding, truncation);
    (Built { proxy, exponent: grid.exponent, bits }, rounding)
}

/// Encloses the row at each exact grid point in turn, in row-major order.
fn sample_each<E: Enclosure>(
    system: &System,
    row: &Row,
    frames: &[Affine],
    extents: &[usize],
    slots: &mut Slots<E>,
    watch: &Watch,
) -> Result<Vec<E>, Refusal> {
    let zero = slots.zero().clone();
    let pi = zero.constant(&crate::arith::Constant::Pi);
    let axis = |(frame, &extent): (&Affine, &usize)| -> Vec<E> {
        let step = pi.over(&zero.like((extent - 1).max(1) as f64));
        (0..extent).map(|j| frame.at(&step.times(&zero.like(j as f64)).apply(Function::Cos))).collect()
    };
    let axes: Vec<Vec<E>> = frames.iter().zip(extents).map(axis).collect();
    let sample = |index: ndarray::IxDyn| {
        slots.set(axes.iter().enumerate().map(|(i, points)| points[index[i]].clone()));
        slots.try_run(&system.graph, &row.steps, watch).ok_or(Refusal::TooWide)?;
        if watch.is_interrupted() { Err(Refusal::TooWide) } else { Ok(slots[row.root].clone()) }
    };
    ndarray::indices(extents).into_iter().map(sample).collect()
}

fn midpoints(samples: impl Iterator<Item = Iv>) -> (Vec<f64>, f64) {
    let (values, radii): (Vec<f64>, Vec<f64>) =
        samples.map(|sample| (sample.mid(), sample.reach_from(sample.mid()))).unzip();
    (values, radii.into_iter().fold(0.0, worse))
}
