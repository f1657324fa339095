//! Algorithm 1: approximate, search, and start again on the boxes that stay large.
//!
//! Beyond the paper, a region that has no good proxy or does not shrink is cut in two. Regions
//! are taken one generation at a time, so that when a curve of poles or roots makes a generation
//! too large, everything elsewhere has been searched to the same scale.

use super::gather::Find;
use super::leaves::{Leaf, Points, Searcher};
use super::sampler::{Failure, Sampler};
use super::source::{Dependence, Source};
use crate::arith::Iv;
use crate::arith::round::power_of_two;
use crate::boxes::{Bounds, hull, touching_groups};
use crate::limits::ANSWER_BOXES;
use crate::proxy::Chebyshev;
use crate::watch::Watch;
use crate::{Statistics, Stop};

/// The paper's `maxIntervalSize`. On a side shorter than 2 it shrinks in proportion.
const MAX_INTERVAL_SIZE: f64 = 1e-5;
/// A side below this share of its position has too few doubles for a new proxy to do better.
const FINEST_SHARE: f64 = power_of_two(-32);
/// A box is solved again if a side is below this share of its region's; else it is cut in two.
const WORTH_SOLVING_AGAIN: f64 = 0.75;
/// Touching leaves below this share of their region are a simple root on a cut. Those of two
/// roots that the errors blur together are wider: about the square root of the errors.
const ONE_ROOT: f64 = power_of_two(-32);
/// Where a region is cut, since people's roots and poles often lie at the centre.
const CUT: f64 = 0.521_972_656_25;
/// A proxy whose error is this share of its mass is mostly noise, and so would any on a part be.
const DROWNED: f64 = power_of_two(-10);
/// The halves in one generation, for one variable and for more. Only a curve keeps so many open,
/// or about a million roots.
const MOST_HALVES: [usize; 2] = [16_384, 1024];
/// Past this many loose leaves in all, about a second's work, no region with one is searched again.
const MOST_LOOSE: usize = 200_000;
/// So many touching leaves that fill so little of their region trace a curve or a surface.
const CHAIN: (usize, f64) = (128, 0.0625);
/// A multiple root has fewer leaves than this. In a larger group the final zoom finds only noise.
const MOST_ZOOMED: usize = 64;

#[derive(Default)]
pub(super) struct Outcome {
    pub(super) finds: Vec<Find>,
    pub(super) unresolved: Vec<Bounds>,
    pub(super) stop: Option<Stop>,
    pub(super) statistics: Statistics,
}

struct Driver<'a> {
    sampler: Sampler<'a>,
    searcher: Searcher<'a>,
    watch: &'a Watch,
    /// The widest side of a root's box, along each axis.
    sizes: Vec<f64>,
    /// The next generation.
    narrowed: Vec<Bounds>,
    halves: Vec<Bounds>,
    loose: usize,
    outcome: Outcome,
}

pub(super) fn solve(source: &mut dyn Source, domain: &[Iv], size: Option<f64>, watch: &Watch) -> Outcome {
    let n = domain.len();
    let default_size = |side: &Iv| MAX_INTERVAL_SIZE * (0.5 * side.width()).min(1.0);
    let mut driver = Driver {
        sampler: Sampler::new(source, n, watch),
        searcher: Searcher::new(n, watch),
        watch,
        sizes: domain.iter().map(|side| size.unwrap_or(default_size(side))).collect(),
        narrowed: Vec::new(),
        halves: Vec::new(),
        loose: 0,
        outcome: Outcome::default(),
    };
    let mut generation: Vec<Bounds> = vec![domain.into()];
    while !generation.is_empty() {
        for region in generation {
            if driver.outcome.stop.is_none() {
                driver.outcome.stop = driver.visit(&region).err();
            }
            if driver.outcome.stop.is_some() {
                driver.outcome.unresolved.push(region);
            }
        }
        generation = std::mem::take(&mut driver.narrowed);
        if driver.halves.len() > MOST_HALVES[usize::from(n > 1)] {
            driver.outcome.unresolved.append(&mut driver.halves);
        }
        generation.append(&mut driver.halves);
    }
    driver.outcome.statistics.boxes += driver.searcher.boxes;
    driver.outcome
}

impl Driver<'_> {
    fn visit(&mut self, region: &[Iv]) -> Result<(), Stop> {
        self.watch.take_box()?;
        self.outcome.statistics.boxes += 1;
        let Some(proxies) = self.approximate(region)? else { return Ok(()) };
        self.outcome.statistics.proxies += 1;
        let is_drowned = proxies.iter().any(|proxy| proxy.error >= DROWNED * proxy.total());
        let mut leaves = Vec::new();
        let ending = self.searcher.search(region, proxies, &mut leaves);
        // An interruption spoils the proxy in hand, whose cell then looks like a loose leaf.
        let ending = ending.and(self.watch.interruption().map_or(Ok(()), Err));
        leaves.retain(|leaf| leaf.isolated || ending.is_ok());
        self.loose += leaves.iter().filter(|leaf| !leaf.isolated).count();
        let groups = touching_groups(leaves.len(), |i| &leaves[i].bounds);
        let mut leaves: Vec<Option<Leaf>> = leaves.into_iter().map(Some).collect();
        for group in groups {
            self.settle(region, group.iter().filter_map(|&i| leaves[i].take()).collect(), is_drowned);
        }
        let ending = ending.and(self.watch.cut_short().map_or(Ok(()), Err));
        if self.outcome.finds.len() >= ANSWER_BOXES { Err(Stop::TooManyRoots) } else { ending }
    }

    /// The proxies, or `None` if the region is dealt with: excluded, halved or given up.
    fn approximate(&mut self, region: &[Iv]) -> Result<Option<Vec<Chebyshev>>, Stop> {
        let (mut proxies, mut failed) = (Vec::with_capacity(region.len()), None);
        for equation in 0..region.len() {
            self.watch.interruption().map_or(Ok(()), Err)?;
            match self.sampler.approximate(equation, region) {
                Ok(proxy) if proxy.constant().abs() > proxy.variation() + proxy.error => return Ok(None),
                Ok(proxy) => proxies.push(proxy),
                Err(Failure::Interrupted) => {
                    return Err(self.watch.interruption().unwrap_or(Stop::Cancelled));
                }
                Err(failure) => failed = failed.or(Some((equation, failure))),
            }
        }
        let Some((equation, failure)) = failed else { return Ok(Some(proxies)) };
        let is_used =
            |axis| self.sampler.source.dependence(equation, axis) != Dependence::Polynomial { degree: 0 };
        let axis = match failure {
            Failure::Undefined => None,
            Failure::Degree(axis) if self.excess(region, axis) > 1.0 => Some(axis),
            _ => self.widest(region, is_used),
        };
        match axis {
            Some(axis) => self.halve(region, axis),
            None => self.outcome.unresolved.push(region.into()),
        }
        Ok(None)
    }

    /// Reports a group of touching leaves, or hands its hull to the next generation.
    fn settle(&mut self, region: &[Iv], group: Vec<Leaf>, is_drowned: bool) {
        let mut bounds = hull(group.iter().map(|leaf| &leaf.bounds[..]));
        bounds.iter_mut().zip(region).for_each(|(side, &region)| *side = side.clipped(region));
        let isolated = group.iter().all(|leaf| leaf.isolated);
        let widest = self.widest(&bounds, |_| true);
        if let Some(axis) = widest.filter(|_| !is_drowned && (isolated || self.loose < MOST_LOOSE)) {
            let next = self.padded(&bounds, region);
            if next
                .iter()
                .zip(region)
                .any(|(side, &region)| half_width(*side) < WORTH_SOLVING_AGAIN * half_width(region))
            {
                return self.narrowed.push(next);
            }
            if !is_chain(&group, region) {
                return self.halve(&next, axis);
            }
        }
        if !self.sampler.source.may_meet_conditions(&bounds) {
            return;
        }
        let is_spread = !isolated && (widest.is_some() || group.len() > MOST_ZOOMED);
        let (middle, mut points) = (group[group.len() / 2].middle.clone(), Points::new());
        if !is_spread && !self.watch.is_interrupted() {
            group.into_iter().for_each(|leaf| self.searcher.zoom(leaf, &mut points));
        }
        // With no time to zoom, a simple root is still near its leaf's middle. The rest stays unresolved.
        if self.watch.cut_short().is_some() {
            if !isolated {
                return;
            }
            points = Points::from_buf([middle.clone()]);
        }
        if isolated
            && bounds
                .iter()
                .zip(region)
                .all(|(&side, &region)| half_width(side) <= ONE_ROOT * half_width(region))
        {
            points.truncate(1);
        }
        self.watch.reserve_time_for(1, bounds.len());
        self.outcome.finds.push(Find { bounds, middle, points, isolated, is_spread });
    }

    /// The widest side that a root's box may have along `axis`, at `side`.
    fn size(&self, side: Iv, axis: usize) -> f64 {
        self.sizes[axis].max(FINEST_SHARE * side.mag()).max(f64::MIN_POSITIVE / FINEST_SHARE)
    }

    /// How many times too wide the side is.
    fn excess(&self, bounds: &[Iv], axis: usize) -> f64 {
        2.0 * (half_width(bounds[axis]) / self.size(bounds[axis], axis))
    }

    /// The axis that is most too wide, if any is.
    fn widest(&self, bounds: &[Iv], counts: impl Fn(usize) -> bool) -> Option<usize> {
        (0..bounds.len())
            .filter(|&axis| self.excess(bounds, axis) > 1.0 && counts(axis))
            .max_by(|&i, &j| self.excess(bounds, i).total_cmp(&self.excess(bounds, j)))
    }

    /// The box with room around its thin sides, along which samples would show only noise.
    fn padded(&self, bounds: &[Iv], region: &[Iv]) -> Bounds {
        let pad = |axis: usize| Iv::within(0.125 * self.size(bounds[axis], axis));
        (0..bounds.len()).map(|axis| (bounds[axis] + pad(axis)).clipped(region[axis])).collect()
    }

    fn halve(&mut self, region: &[Iv], axis: usize) {
        let (lo, hi) = (region[axis].lo(), region[axis].hi());
        let cut = (lo * (1.0 - CUT) + hi * CUT).clamp(lo, hi);
        self.halves.extend([Iv::known(lo, cut), Iv::known(cut, hi)].map(|side| {
            let mut half = Bounds::from(region);
            half[axis] = side;
            half
        }));
    }
}

/// It cannot overflow, as the width can.
fn half_width(side: Iv) -> f64 {
    0.5 * side.hi() - 0.5 * side.lo()
}

fn is_chain(group: &[Leaf], region: &[Iv]) -> bool {
    let share = |(side, &region): (&Iv, &Iv)| (half_width(*side) / half_width(region)).min(1.0);
    let volume = |leaf: &Leaf| leaf.bounds.iter().zip(region).map(share).product::<f64>();
    group.len() >= CHAIN.0 && group.iter().map(volume).sum::<f64>() <= CHAIN.1
}
