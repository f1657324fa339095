//! Exclude, reduce, transform and split.

use std::collections::VecDeque;

use super::Cell;
use super::checks::{constant_excludes, reduce_by_row, summarise};
use crate::arith::Iv;
use crate::linear::{FLAT, Linear};
use crate::proxy::{Affine, Chebyshev, Rounding, Transformer};
use crate::watch::{Pacer, Watch};

/// The first split of an axis is here, since people's roots often lie at a box's centre.
/// It has few bits, so both parts are exact.
const OFF_CENTRE: f64 = 0.0439453125;
/// A transformation costs as much as a split, so it must remove about as much.
const WORTH_A_REDUCTION: f64 = 0.5;
const WORTH_TRANSFORMING_AN_AXIS: f64 = 0.8;
/// With fewer variables, bounding the polytope costs more than the cells that it saves.
const VARIABLES_FOR_POLYTOPE: usize = 4;
/// Reductions converge quadratically, so only a proxy with no error at all comes near this.
const MOST_REDUCTIONS: usize = 64;
/// An axis with less than this share of the largest influence is not worth a split.
pub(crate) const NEGLIGIBLE_SHARE: f64 = 1e-3;

/// What a cell needs next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// It holds no root.
    Excluded,
    /// The base case: the proxies' errors block progress. `isolated` is a hint that their linear
    /// parts have one well-conditioned root here. An interrupted step also ends so, without the hint.
    Exhausted { isolated: bool },
    /// It should be split along this axis.
    Split(usize),
    /// Each axis that matters is down to its floor.
    Fine,
}

/// Runs the steps, and keeps the buffers from one cell to the next.
pub(crate) struct Subdivider<'a> {
    transformer: Transformer<'a>,
    /// The share of a proxy's variation that one trimming may drop from an axis.
    trimming: f64,
    linear: Linear,
    offsets: Vec<Iv>,
    newton_step: Vec<Iv>,
    /// The part of [-1, 1]^n that the reductions leave.
    kept: Vec<Iv>,
    is_flat: bool,
    influence: Vec<f64>,
    scratch: Chebyshev,
    spare: Vec<Cell>,
    pacer: Pacer<'a>,
}

impl<'a> Subdivider<'a> {
    pub(crate) fn new(n: usize, rounding: Rounding, trimming: f64, watch: &'a Watch) -> Self {
        Self {
            transformer: Transformer::new(rounding, watch),
            trimming,
            linear: Linear::new(n).watching(watch),
            offsets: vec![Iv::ZERO; n],
            newton_step: vec![Iv::ZERO; n],
            kept: vec![Iv::UNIT; n],
            is_flat: false,
            influence: vec![0.0; n],
            scratch: Chebyshev::default(),
            spare: Vec::new(),
            pacer: Pacer::new(watch),
        }
    }

    /// The cell of new proxies, trimmed. `proxies[i]` is for equation i at x_j = `frames[j]`(t_j).
    pub(crate) fn start(&self, frames: &[Affine], mut proxies: Vec<Chebyshev>) -> Cell {
        proxies.iter_mut().for_each(|proxy| trim(proxy, self.trimming));
        Cell::new(frames, proxies)
    }

    /// Takes back a cell that is done with, for its buffers.
    pub(crate) fn recycle(&mut self, cell: Cell) {
        const MOST_SPARE: usize = 16;
        const LARGEST_SPARE: usize = 1 << 16;
        if self.spare.len() < MOST_SPARE && cell.size() <= LARGEST_SPARE {
            self.spare.push(cell);
        }
    }

    /// Reduces the cell while that pays. No side is split below its `floor`.
    /// After [`Step::Exhausted`] the cell holds only its box, unless rounding is ignored: then it
    /// is left whole, and [`Self::remainder`] tells where in it a root can be.
    pub(crate) fn step(&mut self, cell: &mut Cell, floors: &[f64]) -> Step {
        if cell.delayed.take().is_some_and(|(axis, map)| self.restrict_proxies(cell, axis, map).is_none()) {
            return Step::Excluded;
        }
        for _ in 0..MOST_REDUCTIONS {
            let Some(is_linear) = self.reduce(cell) else { return Step::Excluded };
            // An interrupted reduction is sound, but its Newton step of zero would pass for a root.
            if !self.pacer.allows_products(floors.len().pow(2)) || self.pacer.is_cut_short() {
                break;
            }
            if is_linear && self.newton_step.iter().all(|step| step.width() <= 4.0) {
                return self.exhaust(cell, true);
            }
            let converging = self.kept.iter().all(|t| t.width() <= 1.0);
            if !converging {
                // One side far below the others would use up a proxy that the search still needs.
                for (axis, t) in self
                    .kept
                    .iter_mut()
                    .enumerate()
                    .filter(|(axis, t)| cell.width(*axis) * t.width() < floors[*axis])
                {
                    *t = (*t + Iv::within(0.25 * floors[axis] / cell.width(axis))).clipped(Iv::UNIT);
                }
            }
            let shares = self
                .kept
                .iter()
                .map(|t| 0.5 * t.width())
                .filter(|&share| share <= WORTH_TRANSFORMING_AN_AXIS);
            if shares.product::<f64>() > WORTH_A_REDUCTION {
                return if is_spent(cell, is_linear) {
                    self.exhaust(cell, false)
                } else {
                    self.choose_split(cell, floors)
                };
            }
            if self.transform(cell).is_none() {
                return Step::Excluded;
            }
        }
        Step::Exhausted { isolated: false }
    }

    /// One round of the reductions on its own, for the experiments. `None` if there is no root.
    pub(crate) fn reduce_once(&mut self, cell: &mut Cell) -> Option<()> {
        self.reduce(cell)?;
        self.transform(cell)
    }

    /// The side that the last step's reductions left of its cell, and the double nearest its middle.
    pub(crate) fn remainder(&self, cell: &Cell, axis: usize) -> (Iv, f64) {
        let (head, tail) = cell.axes[axis].estimate_at(self.kept[axis].mid());
        (cell.axes[axis].at(self.kept[axis]), head + tail)
    }

    /// Searches the cell with these proxies alone, for a short while. The boxes hold all its roots.
    pub(crate) fn survivors(&mut self, cell: Cell) -> Vec<Vec<Iv>> {
        const MOST_SPLITS: usize = 256;
        let floors = vec![0.0; self.kept.len()];
        let (mut open, mut survivors, mut splits) = (VecDeque::from([cell]), Vec::new(), 0);
        while let Some(mut cell) = open.pop_front() {
            match self.step(&mut cell, &floors) {
                Step::Excluded => {}
                Step::Split(axis) if splits < MOST_SPLITS => {
                    splits += 1;
                    open.extend(self.split(cell, axis).into_iter().flatten());
                }
                _ => survivors.push(cell.bounds().collect()),
            }
        }
        survivors
    }

    /// Whether the last cell stepped was almost linear: if it still needs a split, the zero sets of
    /// its equations run side by side.
    pub(crate) fn was_flat(&self) -> bool {
        self.is_flat
    }

    fn exhaust(&mut self, cell: &mut Cell, isolated: bool) -> Step {
        if self.transformer.rounding() == Rounding::Ignored {
            return Step::Exhausted { isolated };
        }
        cell.proxies.iter_mut().for_each(|proxy| proxy.error = f64::INFINITY);
        for (axis, &t) in cell.axes.iter_mut().zip(&self.kept) {
            *axis = axis.restricted(Affine::within_unit(t));
        }
        Step::Exhausted { isolated }
    }

    /// Runs the checks and both reductions. Returns whether every proxy is linear to within its
    /// error, or `None` if there is no root.
    fn reduce(&mut self, cell: &Cell) -> Option<bool> {
        let mut is_linear = true;
        self.is_flat = true;
        self.kept.fill(Iv::UNIT);
        self.linear.clear();
        for (i, proxy) in cell.proxies.iter().enumerate() {
            let summary = summarise(proxy)?;
            reduce_by_row(proxy, &summary, &mut self.kept)?;
            proxy.low_terms().for_each(|(axis, a, _)| self.linear.set_around(i, axis, a, 0.0));
            self.offsets[i] = summary.offset;
            self.is_flat &= summary.nonlinear < FLAT * summary.linear;
            is_linear &= summary.nonlinear <= proxy.error;
        }
        self.linear.precondition();
        self.linear.newton_step(&self.offsets, &mut self.newton_step);
        self.linear.sweep(&self.newton_step, &mut self.kept)?;
        if self.kept.len() >= VARIABLES_FOR_POLYTOPE {
            self.linear.bound_polytope(&self.offsets, &mut self.kept)?;
        }
        Some(is_linear)
    }

    /// Moves the cell onto the part that is kept, narrowest side first, as it trims the most.
    fn transform(&mut self, cell: &mut Cell) -> Option<()> {
        loop {
            let narrowest =
                (0..self.kept.len()).min_by(|&i, &j| self.kept[i].width().total_cmp(&self.kept[j].width()));
            let Some(axis) =
                narrowest.filter(|&axis| 0.5 * self.kept[axis].width() <= WORTH_TRANSFORMING_AN_AXIS)
            else {
                return Some(());
            };
            let map = Affine::within_unit(std::mem::replace(&mut self.kept[axis], Iv::UNIT));
            cell.axes[axis] = cell.axes[axis].restricted(map);
            self.restrict_proxies(cell, axis, map)?;
        }
    }

    fn restrict_proxies(&mut self, cell: &mut Cell, axis: usize, map: Affine) -> Option<()> {
        for proxy in cell.proxies.iter_mut().filter(|proxy| proxy.extent(axis) > 1) {
            self.transformer.restrict(proxy, axis, map, &mut self.scratch);
            std::mem::swap(proxy, &mut self.scratch);
            survives(proxy, self.trimming).then_some(())?;
        }
        Some(())
    }

    /// The axis along which the proxies change most. Curvature counts ten times as much as slope,
    /// since slope alone is what reductions remove.
    fn choose_split(&mut self, cell: &Cell, floors: &[f64]) -> Step {
        self.influence.fill(0.0);
        for proxy in &cell.proxies {
            let scale = 1.0 / (proxy.variation() + proxy.error);
            for (axis, influence) in self.influence.iter_mut().enumerate() {
                let slopes = proxy
                    .masses(axis)
                    .iter()
                    .zip((0..).map(f64::from))
                    .map(|(mass, k)| mass * k * (4.0 * k - 3.0));
                *influence += scale * slopes.sum::<f64>();
            }
        }
        most_influential(&self.influence, |axis| cell.width(axis) > floors[axis])
            .map_or(Step::Fine, Step::Split)
    }

    /// The lower and the upper part along `axis`, each unless it is excluded at once.
    pub(crate) fn split(&mut self, mut cell: Cell, axis: usize) -> [Option<Cell>; 2] {
        let (cut, maps) = cut_of(&cell, axis);
        let mut parts = maps.map(|map| {
            let mut part = self.spare.pop().unwrap_or_default();
            part.proxies.resize_with(cell.proxies.len(), Chebyshev::default);
            part.first_variations.clone_from(&cell.first_variations);
            part.axes.clone_from(&cell.axes);
            part.axes[axis] = cell.axes[axis].restricted(map);
            part
        });
        // The equation nearest to exclusion goes first, to spare the others' transformation.
        let margin = |proxy: &Chebyshev| proxy.constant().abs() / proxy.total();
        let n = cell.proxies.len();
        let first = (0..n)
            .max_by(|&i, &j| margin(&cell.proxies[i]).total_cmp(&margin(&cell.proxies[j])))
            .unwrap_or(0);
        let mut alive = [true; 2];
        for i in (first..n).chain(0..first) {
            let proxy = &mut cell.proxies[i];
            let mut outs = parts.each_mut().map(|part| &mut part.proxies[i]);
            let is_changed = proxy.extent(axis) > 1;
            if cut == 0.0 && is_changed && alive != [false; 2] {
                let [lower, upper] = &mut outs;
                self.transformer.halve(proxy, axis, [lower, upper], alive);
            } else {
                (0..2)
                    .filter(|&side| alive[side])
                    .for_each(|side| self.transformer.restrict(proxy, axis, maps[side], outs[side]));
            }
            alive = [0, 1].map(|side| alive[side] && (!is_changed || survives(outs[side], self.trimming)));
        }
        self.recycle(cell);
        let [lower, upper] = parts;
        [(lower, alive[0]), (upper, alive[1])].map(|(part, alive)| {
            if alive {
                return Some(part);
            }
            self.recycle(part);
            None
        })
    }
}

/// Where a cell is split, and the maps onto its two parts.
fn cut_of(cell: &Cell, axis: usize) -> (f64, [Affine; 2]) {
    let cut = if cell.zoom(axis) == 1.0 { OFF_CENTRE } else { 0.0 };
    (cut, [Iv::known(-1.0, cut), Iv::known(cut, 1.0)].map(Affine::within_unit))
}

/// Like [`Subdivider::split`], but each part is transformed by its own next step, so on any thread.
pub(crate) fn split_lazily(cell: Cell, axis: usize) -> [Option<Cell>; 2] {
    let (_, [lower, upper]) = cut_of(&cell, axis);
    [(cell.clone(), lower), (cell, upper)].map(|(mut part, map)| {
        part.axes[axis] = part.axes[axis].restricted(map);
        Some(Cell { delayed: Some((axis, map)), ..part })
    })
}

fn trim(proxy: &mut Chebyshev, trimming: f64) {
    /// Dropping this share of the error costs little, and clears away what is only noise.
    const SHARE_OF_ERROR: f64 = 0.03125;
    proxy.trim((trimming * proxy.variation()).max(SHARE_OF_ERROR * proxy.error));
}

/// Runs the constant check on a proxy that has just been transformed, and trims it if it stays.
fn survives(proxy: &mut Chebyshev, trimming: f64) -> bool {
    let survives = !constant_excludes(proxy);
    if survives {
        trim(proxy, trimming);
    }
    survives
}

/// Whether new proxies would do much better than these.
fn is_spent(cell: &Cell, is_linear: bool) -> bool {
    cell.proxies.iter().zip(&cell.first_variations).any(|(proxy, &first)| {
        let variation = proxy.variation();
        let is_noise = 4.0 * proxy.error >= variation && 8.0 * variation < first;
        is_noise || (is_linear && 256.0 * variation < first) || !proxy.error.is_finite()
    })
}

/// The axis to split among those that `can_split`, unless the others outweigh them all.
pub(crate) fn most_influential(influence: &[f64], can_split: impl Fn(usize) -> bool) -> Option<usize> {
    let best = (0..influence.len())
        .filter(|&axis| can_split(axis))
        .max_by(|&i, &j| influence[i].total_cmp(&influence[j]))?;
    (influence[best] > NEGLIGIBLE_SHARE * influence.iter().copied().fold(0.0, f64::max)).then_some(best)
}
