//! Choosing the steps for a cell, where there are no hints.

use crate::check::cell::{Cell, Rest, Rules};
use crate::check::hints::{MOST_BITS, Step};
use crate::check::number::{Interval, Range, point};
use crate::check::problem::Node;
use crate::check::{Fault, MOST_DEPTH};

/// So many parts that are not confirmed are enough to name.
const MOST_DOUBTS: usize = 8;
/// A search of more steps than this is given up.
const MOST_STEPS: usize = 20_000_000;

pub(in crate::check) struct Advisor<'a> {
    rules: &'a Rules<'a>,
    domain: &'a [Interval],
    has_tensors: bool,
    tried: usize,
    /// For the relaxation and for shaving: a running mean of what they have gained.
    gains: [f64; 2],
}

/// Ends a cell's turn, unless the cell is left whole.
macro_rules! attempt {
    ($outcome:expr) => {
        match $outcome {
            (Rest::Itself, gain) => gain,
            (rest, _) => return Ok(rest),
        }
    };
}

/// The largest share that a side has lost.
fn gain(before: &[Interval], after: &[Interval]) -> f64 {
    let of = |(before, after): (&Interval, &Interval)| match before.wid() {
        f64::INFINITY => f64::from(
            before.inf().is_finite() != after.inf().is_finite()
                || before.sup().is_finite() != after.sup().is_finite(),
        ),
        width if width > 1e-320 + 1e-15 * before.mag() => 1.0 - after.wid() / width,
        _ => 0.0,
    };
    before.iter().zip(after).map(of).fold(0.0, f64::max)
}

/// A point inside a side, with few digits: near the middle, or by exponent where the side is huge.
fn cut(side: Interval) -> Option<f64> {
    let (near, far) = (side.mig().max(1.0), side.mag().min(f64::MAX));
    let outward = if side.sup() >= -side.inf() { 1.0 } else { -1.0 };
    let at = if far > 1e6 * near {
        outward * (9.5 * near * near).min(near.sqrt() * far.sqrt())
    } else {
        0.5225 * side.inf() + 0.4775 * side.sup()
    };
    let digits = (at.abs() / side.wid()).log10().clamp(0.0, 15.0) as usize + 2;
    [format!("{at:.digits$e}").parse().ok()?, at].into_iter().find(|&at| side.inf() < at && at < side.sup())
}

impl<'a> Advisor<'a> {
    pub(in crate::check) fn new(rules: &'a Rules<'a>, domain: &'a [Interval]) -> Self {
        let problem = rules.judge.equations.model.problem;
        let has_tensors =
            problem.equations.iter().any(|&root| matches!(problem.nodes[root], Node::Tensor(_)));
        Self { rules, domain, has_tensors, tried: 0, gains: [1.0; 2] }
    }

    pub(in crate::check) fn gives_up(&self, doubts: usize) -> bool {
        self.tried > MOST_STEPS || doubts >= MOST_DOUBTS
    }

    /// Keeps the step unless it gains less than `least`, which spares a later check that work.
    fn take(&mut self, step: Step, least: f64, cell: &mut Cell, steps: &mut Vec<Step>) -> (Rest, f64) {
        self.tried += 1;
        let before = cell.clone();
        let rest = self.rules.apply(step, cell);
        let gain = gain(&before.bounds, &cell.bounds);
        if matches!(rest, Rest::Itself) && gain < least {
            *cell = before;
            return (rest, 0.0);
        }
        steps.push(step);
        let is_claimed = matches!(rest, Rest::Itself) && self.rules.is_claimed(cell);
        (if is_claimed { Rest::Nothing } else { rest }, gain)
    }

    /// Applies steps until the cell is gone or in two parts. An error is why it stays open.
    pub(in crate::check) fn advance(
        &mut self,
        cell: &mut Cell,
        steps: &mut Vec<Step>,
    ) -> Result<Rest, Fault> {
        if self.has_tensors
            && cell.proxies.is_none()
            && cell.depth.is_multiple_of(8)
            && self.is_wide(cell, 1e-7)
        {
            attempt!(self.take(Step::Approximate, 0.0, cell, steps));
        }
        if cell.proxies.is_some() {
            while attempt!(self.take(Step::Reduce, 0.0, cell, steps)) > 0.35 {}
            if let Some(axis) = self.axis_of_proxies(cell) {
                return Ok(self.take(Step::Halve(axis), 0.0, cell, steps).0);
            }
            attempt!(self.take(Step::Forget, 0.0, cell, steps));
        }
        let n = cell.bounds.len();
        for _ in 0..(600 / n).clamp(1, 12) {
            let start = cell.bounds.clone();
            for _ in 0..n + 2 {
                if attempt!(self.take(Step::Propagate, 0.02, cell, steps)) < 0.15 {
                    break;
                }
            }
            if attempt!(self.take(Step::Newton, 0.0, cell, steps)) > 0.5 {
                continue;
            } else if cell.tangent.is_none() {
                attempt!(self.take(Step::Pole, 0.02, cell, steps));
            }
            if self.is_due(0, n) {
                let gain = attempt!(self.strong(0, Step::Relax, cell, steps));
                if gain > 0.3 {
                    continue;
                }
            }
            if self.is_due(1, n) {
                for axis in self.axes(cell).into_iter().take(n.min(3)) {
                    attempt!(self.strong(1, Step::Shave(axis), cell, steps));
                }
            }
            if gain(&start, &cell.bounds) < 0.4 {
                break;
            }
        }
        self.divide(cell, steps)
    }

    fn is_due(&self, tool: usize, n: usize) -> bool {
        n > 2 && (self.gains[tool] > 0.15 || self.tried.is_multiple_of(8))
    }

    fn strong(&mut self, tool: usize, step: Step, cell: &mut Cell, steps: &mut Vec<Step>) -> (Rest, f64) {
        let (rest, gain) = self.take(step, 0.03, cell, steps);
        self.gains[tool] += 0.02 * (if matches!(rest, Rest::Itself) { gain } else { 1.0 } - self.gains[tool]);
        (rest, gain)
    }

    /// Whether some side is above this share of its scale.
    fn is_wide(&self, cell: &Cell, share: f64) -> bool {
        cell.bounds
            .iter()
            .zip(self.domain)
            .any(|(side, whole)| side.wid() > share * side.mig().max(whole.mag().min(1.0)))
    }

    /// Narrowing has stalled: more precision, proxies, or a split.
    fn divide(&mut self, cell: &mut Cell, steps: &mut Vec<Step>) -> Result<Rest, Fault> {
        let is_splittable = (self.is_wide(cell, 1e-30) || !cell.near.is_empty()) && cell.depth < MOST_DEPTH;
        let by_smear = || self.axes(cell).into_iter().find_map(|axis| Some((axis, cut(cell.bounds[axis])?)));
        let split = self.face(cell).or_else(by_smear).filter(|_| is_splittable);
        let is_tiny = !self.is_wide(cell, 1e-13);
        if !self.is_wide(cell, 1e-6) && (is_tiny || cell.depth.is_multiple_of(4)) {
            attempt!(self.take(Step::Isolate, 1.0, cell, steps));
        }
        if self.is_noisy(cell) && cell.bits < MOST_BITS {
            return Ok(self.take(Step::Precision((2 * cell.bits).max(128)), 0.0, cell, steps).0);
        }
        let n = cell.bounds.len() as u32;
        let is_review = n <= 3 && cell.depth % (3 * n) == 3 * n - 1;
        if (is_tiny && (split.is_none() || cell.depth.is_multiple_of(4)))
            || (is_review && self.overestimates(cell))
        {
            attempt!(self.take(Step::Approximate, 0.0, cell, steps));
            attempt!(self.take(Step::Reduce, 0.0, cell, steps));
            if let Some(axis) = self.axis_of_proxies(cell) {
                return Ok(self.take(Step::Halve(axis), 0.0, cell, steps).0);
            }
            attempt!(self.take(Step::Forget, 0.0, cell, steps));
        }
        let (axis, at) =
            split.ok_or(Fault::NoRule("no rule shows that it has no root of its own".to_owned()))?;
        Ok(self.take(Step::Split(axis, at), 0.0, cell, steps).0)
    }

    /// A face of a claim that would take a fair part of the cell with it.
    fn face(&self, cell: &Cell) -> Option<(usize, f64)> {
        let is_large = |region: &&Vec<Interval>| {
            cell.near.len() <= 4
                && region.iter().zip(&cell.bounds).all(|(own, side)| 16.0 * own.wid() >= side.wid())
        };
        let regions = cell.near.iter().map(|&i| &self.rules.claims[i].region).filter(is_large);
        let faces = regions.flat_map(|region| {
            region.iter().enumerate().flat_map(|(axis, side)| [(axis, side.inf()), (axis, side.sup())])
        });
        faces.into_iter().find(|&(axis, at)| cell.bounds[axis].inf() < at && at < cell.bounds[axis].sup())
    }

    /// By what each adds to the widths of the equations, or else by their widths.
    fn axes(&self, cell: &Cell) -> Vec<usize> {
        let mut influence = vec![0.0; cell.bounds.len()];
        for row in cell.tangent.iter().flat_map(|own| &own.0.slopes) {
            let terms = || {
                row.iter()
                    .zip(&cell.bounds)
                    .map(|(slope, side)| if slope.is_zero() { 0.0 } else { slope.mag() * side.wid() })
            };
            let total: f64 = terms().sum();
            let doubt: f64 = row.iter().zip(&cell.bounds).map(|(slope, side)| slope.wid() * side.wid()).sum();
            let weight = (4.0 * doubt / total).clamp(0.01, 1.0) / total;
            influence
                .iter_mut()
                .zip(terms())
                .filter(|_| total != 0.0)
                .for_each(|(sum, term)| *sum += weight * term);
        }
        if !influence.iter().all(|x| x.is_finite()) || influence.iter().all(|&x| x == 0.0) {
            let unit = |side: &Interval, whole: &Interval| whole.wid().min(side.mig().max(1.0) * 100.0);
            influence = cell
                .bounds
                .iter()
                .zip(self.domain)
                .map(|(side, whole)| side.wid() / unit(side, whole).max(1e-300))
                .collect();
        }
        let mut axes: Vec<usize> = (0..influence.len()).collect();
        axes.sort_by(|&i, &j| influence[j].total_cmp(&influence[i]));
        axes
    }

    /// That along which the proxies are least linear, unless their errors hide them.
    fn axis_of_proxies(&self, cell: &Cell) -> Option<usize> {
        let (frames, proxies) = cell.proxies.as_ref()?;
        let mut influence = vec![0.0; frames.len()];
        for proxy in proxies.iter() {
            let total: f64 = proxy.coefficients[1..].iter().map(|c| c.abs()).sum();
            (total > 64.0 * proxy.error).then_some(())?;
            let mut stride = proxy.coefficients.len();
            for (sum, &extent) in influence.iter_mut().zip(&proxy.extents) {
                stride /= extent;
                let slices = proxy.coefficients.chunks(stride).zip((0..extent).cycle());
                *sum += slices
                    .map(|(slice, k)| k as f64 * slice.iter().map(|c| c.abs()).sum::<f64>())
                    .sum::<f64>()
                    / total;
            }
        }
        let has_wide_claim = self.face(cell).is_some() || !self.is_wide(cell, 1e-12);
        (0..frames.len()).filter(|_| !has_wide_claim).max_by(|&i, &j| influence[i].total_cmp(&influence[j]))
    }

    /// Whether rounding or overflow hides an equation's change over the cell.
    fn is_noisy(&self, cell: &Cell) -> bool {
        let is_hidden = |(row, f): (&Vec<Interval>, &Interval)| {
            let change: f64 = row
                .iter()
                .zip(&cell.bounds)
                .map(|(slope, side)| slope.mag() * side.wid().max(1e-15 * side.mag()))
                .sum();
            f.contains(0.0) && f.wid() > 4.0 * change || (cell.bits == 0 && !f.is_common_interval())
        };
        let is_bounded = cell.bounds.iter().all(|side| side.mag() < 1e9);
        is_bounded
            && cell
                .tangent
                .as_ref()
                .is_some_and(|own| own.0.slopes.iter().zip(&own.0.residuals).any(is_hidden))
    }

    /// Whether the enclosed slopes are far above those at three points.
    fn overestimates(&self, cell: &Cell) -> bool {
        let (system, mut slots) =
            (self.rules.judge.equations, self.rules.judge.equations.model.short.clone());
        let mut changes = |sides: &[Interval]| -> Vec<f64> {
            system.run(&mut slots, sides);
            let change = |row: &Vec<Interval>| {
                row.iter().zip(&cell.bounds).map(|(slope, side)| slope.mag() * side.wid()).sum()
            };
            system.jacobian(&slots).iter().map(change).collect()
        };
        let corners = [Interval::inf, Interval::mid, Interval::sup]
            .map(|end| changes(&cell.bounds.iter().map(|&side| point(end(side))).collect::<Vec<_>>()));
        changes(&cell.bounds)
            .iter()
            .enumerate()
            .any(|(i, &whole)| whole.is_finite() && corners.iter().all(|own| whole > 32.0 * own[i]))
    }
}
