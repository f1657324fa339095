//! The passes over a family, whose boxes end as branches.
//!
//! What stays open at a fold or a crossing may be a point, a curve or a surface, and the number of its
//! boxes tells which. So all open boxes go down together, one floor after another, until they are too many.

#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use super::Context;
use super::cases::Findings;
use super::diagnose::reason;
use super::floor::Floor;
use super::pass::{Break, Crew};
use super::resolve::resolved;
use super::work::Harvest;
use super::worker::{Done, Worker, unless_empty};
use crate::Reason;
use crate::arith::Iv;
use crate::arith::round::power_of_two;
use crate::boxes::{Bounds, hull, touching_groups, touching_pairs};
use crate::certify::{Branching, meets_conditions};
use crate::linear::independent_columns;

/// The first floor, and the step to the next while a curve has few open boxes.
const STEP: f64 = 0.125;
/// The lowest floor, as a share of a family's extent, unless the resolution is lower still.
const FINEST: f64 = power_of_two(-24);
/// So many open boxes are more than memory should hold.
const TOO_MANY: usize = 1 << 18;
/// On a curve, so many below the resolution are more than a hard stretch: it is singular throughout.
const SINGULAR_CURVE: usize = 1 << 15;
/// So many are the neighbours of a few points.
const FEW: usize = 1 << 8;
/// At the default resolution, the proved boxes past which narrowing a small open part, and any other
/// part of a surface, is not worth more of them.
const MOST_PROVED: [f64; 2] = [1000.0, 20_000.0];

/// The open boxes that hang together, with the hull of those and of the branches between them.
struct Part {
    extent: Bounds,
    open: Vec<Bounds>,
}

impl Worker<'_> {
    /// For the box that was last linearised.
    pub(super) fn certify_branch(&mut self, bounds: &mut [Iv], floor: &Floor) -> ControlFlow<Done> {
        let system = self.context.system;
        if !self.newton.is_linearised() || !bounds.iter().all(|side| side.width().is_finite()) {
            return ControlFlow::Continue(());
        }
        floor.widths(bounds, &mut self.floors);
        let solved = independent_columns(system, self.newton.on_box(), &self.floors, &self.propagator.pacer);
        let Some(solved) = solved else { return ControlFlow::Continue(()) };
        let free: Vec<usize> = (0..bounds.len()).filter(|j| solved.binary_search(j).is_err()).collect();
        self.harvest.cost += self.context.strategy.proof_cost / 2;
        let branch = unless_empty(self.prover.prove_branch(bounds, &free))?;
        match branch.filter(|proof| meets_conditions(system, &proof.bounds)) {
            Some(proof) => {
                self.harvest.branches.push(proof);
                ControlFlow::Break(Done::Recorded)
            }
            None => ControlFlow::Continue(()),
        }
    }
}

fn parts(harvest: &Harvest, open: &[Bounds]) -> Vec<Part> {
    let bounds =
        |i: usize| open.get(i).unwrap_or_else(|| &harvest.branches[i - open.len()].bounds).as_slice();
    let part = |group: Vec<usize>| Part {
        extent: hull(group.iter().map(|&i| bounds(i))),
        open: group.iter().filter_map(|&i| open.get(i).cloned()).collect(),
    };
    let groups = touching_groups(open.len() + harvest.branches.len(), bounds);
    groups.into_iter().map(part).filter(|part| !part.open.is_empty()).collect()
}

/// `is_pointlike` tells whether the open boxes are all around points, to the resolution.
fn is_last_floor(
    context: &Context,
    share: f64,
    [open, proved]: [usize; 2],
    is_pointlike: impl Fn() -> bool,
) -> bool {
    let (resolution, is_curve) = (context.resolution(), context.system.missing == 1);
    let [is_ample, is_plenty] = MOST_PROVED.map(|most| proved as f64 > most * (0.01 / resolution).max(1.0));
    let most_open = match is_curve {
        _ if share > resolution => TOO_MANY,
        true => SINGULAR_CURVE,
        false => FEW,
    };
    // A few boxes cost little to take further, and may be only a tight bend.
    let is_dear = is_ample && (open > FEW || share <= resolution * resolution / 16.0);
    open > most_open
        || (!is_curve && is_plenty)
        || share <= FINEST.min(resolution)
        || (is_dear && is_pointlike())
}

pub(super) fn trace(context: &Context, bounds: &[Iv]) -> Findings {
    let (crew, mut harvest) = (Crew::new(context), Harvest::default());
    let mut share = STEP;
    let (mut open, mut stop) = (vec![Bounds::from(bounds)], None);
    loop {
        for Part { extent, open: own } in parts(&harvest, &std::mem::take(&mut open)) {
            harvest.start(own);
            let mut floor = Floor::of_family(context.domain, &extent, share);
            if stop.is_none()
                && let Err(Break::Stopped(cause)) =
                    crew.pass(&mut harvest, &mut floor, usize::MAX, |_, _| Ok(()))
            {
                stop = Some(cause);
            }
        }
        open.extend(harvest.aside.drain(..).map(|aside| aside.bounds));
        let is_pointlike =
            || parts(&harvest, &open).iter().flat_map(|part| gathered(context, part)).all(|own| own.is_point);
        let counts = [open.len(), harvest.branches.len()];
        if stop.is_some() || open.is_empty() || is_last_floor(context, share, counts, is_pointlike) {
            break;
        }
        share *= if context.system.missing == 1 && open.len() <= 8 * FEW { STEP } else { 0.5 };
    }
    let mut pending: Vec<Bounds> = harvest.stack.iter().map(|item| item.bounds()).collect();
    if stop.is_some() {
        pending.append(&mut open);
    }
    let left: Vec<Open> = parts(&harvest, &open).iter().flat_map(|part| gathered(context, part)).collect();
    drop_covered(&mut harvest.branches, &left);
    let undecided = left.into_iter().map(|own| own.with_reason(context)).collect();
    let (branches, late_stop) = resolved(context, harvest.branches, &mut harvest.statistics);
    Findings {
        branches,
        undecided,
        pending,
        stop: stop.or(late_stop),
        statistics: harvest.statistics,
        ..Findings::default()
    }
}

/// A box that is left open.
struct Open {
    bounds: Bounds,
    /// Whether it is the hull of all that is open around one point.
    is_point: bool,
    is_far: bool,
}

/// The part's open boxes, of which those around one point become one.
fn gathered(context: &Context, part: &Part) -> Vec<Open> {
    let floor = Floor::of_family(context.domain, &part.extent, context.resolution());
    let floors = |bounds: &[Iv]| {
        let mut floors = vec![0.0; bounds.len()];
        floor.widths(bounds, &mut floors);
        floors
    };
    let widened = |bounds: &Bounds| -> Bounds {
        bounds.iter().zip(floors(bounds)).map(|(&side, floor)| side + Iv::within(0.125 * floor)).collect()
    };
    let near: Vec<Bounds> = part.open.iter().map(widened).collect();
    let joined = |group: Vec<usize>| {
        let all = hull(group.iter().map(|&i| &part.open[i][..]));
        let is_point = all.iter().zip(floors(&all)).all(|(side, floor)| side.width() <= floor);
        let boxes =
            if is_point { vec![all] } else { group.into_iter().map(|i| part.open[i].clone()).collect() };
        boxes.into_iter().map(move |bounds| Open { is_far: floor.reaches_horizon(&bounds), bounds, is_point })
    };
    touching_groups(near.len(), |i| &near[i]).into_iter().flat_map(joined).collect()
}

/// Specks of branches inside an open box would each be listed as a branch of its own.
fn drop_covered(branches: &mut Vec<Branching>, open: &[Open]) {
    let points: Vec<Bounds> = open.iter().filter(|own| own.is_point).map(|own| own.bounds.clone()).collect();
    let mut is_kept = vec![true; branches.len()];
    touching_pairs(branches.iter().map(|proof| &proof.bounds), &points, |i, j| {
        is_kept[i] &= !branches[i].bounds.iter().zip(&points[j]).all(|(side, &open)| side.is_subset_of(open));
    });
    let mut is_kept = is_kept.into_iter();
    branches.retain(|_| is_kept.next() == Some(true));
}

impl Open {
    fn with_reason(self, context: &Context) -> (Bounds, Reason) {
        let centre: Bounds = self.bounds.iter().map(|side| Iv::point(side.mid())).collect();
        let reason = match reason(context, &self.bounds, &centre, false) {
            _ if self.is_far => Reason::Unbounded,
            Reason::SingularJacobian if !meets_conditions(context.system, &self.bounds) => Reason::Inequality,
            reason => reason,
        };
        (self.bounds, reason)
    }
}
