//! Where to split a box on the tape.

use rustc_hash::FxHashSet;

use super::floor::is_huge;
use crate::arith::Iv;
use crate::arith::round::power_of_two;
use crate::contract::is_far;
use crate::subdivide::{NEGLIGIBLE_SHARE, most_influential};
use crate::tape::{Graph, Layout, NodeId, Op, Row, Slots, System};

/// A side whose ends differ in size by more than this is split by exponent.
const WIDE_RATIO: f64 = power_of_two(32);
/// A little off centre, since people's roots often lie there.
const SHARE: f64 = 0.4775390625;
/// Along a huge side, the outer part starts here.
const OUTER: f64 = 8.0;

/// A point strictly inside `side`, if it has one.
pub(crate) fn cut(side: Iv) -> Option<f64> {
    let (near, far) = (side.mig().max(1.0), side.mag().min(f64::MAX));
    let outward = if side.hi() >= -side.lo() { 1.0 } else { -1.0 };
    let cut = if side.is_bounded() && far < WIDE_RATIO * near {
        (1.0 - SHARE) * side.lo() + SHARE * side.hi()
    } else {
        // Small steps come first, because most roots are of moderate size.
        outward * (near * near * 9.5).min(near.sqrt() * far.sqrt())
    };
    (side.lo() < cut && cut < side.hi()).then_some(cut)
}

/// Like [`cut`], but the outer part of a huge side `whole` is always split by exponent.
pub(super) fn cut_within(side: Iv, whole: Iv) -> Option<f64> {
    let is_outer =
        is_huge(whole) && side.mig() >= OUTER && (4.0..WIDE_RATIO).contains(&(side.mag() / side.mig()));
    if is_outer { Some((side.mig().sqrt() * side.mag().sqrt()).copysign(side.hi())) } else { cut(side) }
}

/// The side that keeps orders of growth from excluding a far box, if there is one.
///
/// The terms that grow fastest have the other variables in their factors. Those must be split too,
/// though their slopes are nothing beside the far side's; and first of all one that is both near and far.
pub(super) fn axis_of_far_box(bounds: &[Iv], depth: u32, can_split: impl Fn(usize) -> bool) -> Option<usize> {
    /// The relative width down to which this is done, by depth. So the far side gets its turns too.
    const NARROW_ENOUGH: [f64; 4] = [0.0625, 0.001, 0.001, f64::INFINITY];
    let start = bounds.iter().filter(|&&side| is_far(side)).map(|side| side.mig()).reduce(f64::max)?;
    let spread = |axis: usize| bounds[axis].width() / bounds[axis].mig().max(1.0);
    let is_near = |side: Iv| {
        if is_far(side) { side.mig() < OUTER && start >= OUTER } else { side.mag() < start.min(2.0 * OUTER) }
    };
    let near = (0..bounds.len())
        .filter(|&axis| is_near(bounds[axis]) && spread(axis) > NARROW_ENOUGH[depth as usize % 4]);
    near.filter(|&axis| can_split(axis)).max_by(|&i, &j| spread(i).total_cmp(&spread(j)))
}

/// The side that matters most, of those that `can_split`. `height` is a side's width in floors.
///
/// Blocks are taken in order, so that their work adds up and does not multiply. One that is not
/// solved well above the floor has a singular root, and lets the later ones go on.
pub(super) fn axis_to_split(
    system: &System,
    influence: &[f64],
    can_split: impl Fn(usize) -> bool,
    height: impl Fn(usize) -> f64,
) -> Option<usize> {
    const WELL_ABOVE: f64 = power_of_two(12);
    let overall = most_influential(influence, &can_split)?;
    let Some(Layout { ranks, .. }) =
        (system.size() > 1).then(|| system.layout()).filter(|layout| layout.blocks.len() > 1)
    else {
        return Some(overall);
    };
    let matters = |&axis: &usize| {
        height(axis) > WELL_ABOVE
            && can_split(axis)
            && influence[axis] > NEGLIGIBLE_SHARE * influence[overall]
    };
    let order = |&i: &usize, &j: &usize| ranks[i].cmp(&ranks[j]).then(influence[j].total_cmp(&influence[i]));
    (0..ranks.len()).filter(matters).min_by(order).or(Some(overall))
}

/// How much each variable adds to the equations' widths. An equation counts less once it is nearly linear,
/// or a variable that many of those share would get every split.
/// `slopes` holds the derivatives on the box, which is a part of `whole`.
pub(super) fn smear(system: &System, slopes: &Slots<Iv>, bounds: &[Iv], whole: &[Iv], influence: &mut [f64]) {
    const WELL_CURVED: f64 = 0.25;
    const WEIGHT_OF_A_LINE: f64 = 0.001;
    influence.fill(0.0);
    for row in &system.equations {
        let terms = || {
            row.variables
                .iter()
                .zip(&row.partials)
                .map(|(&j, &slope)| (j, slopes[slope].mag() * bounds[j].width()))
        };
        let total: f64 = terms().map(|(_, term)| term).sum();
        if total > 0.0 && total < f64::INFINITY {
            let doubt = |(&j, &slope): (&usize, &NodeId)| slopes[slope].width() * bounds[j].width();
            let curvature = row.variables.iter().zip(&row.partials).map(doubt).sum::<f64>() / total;
            let weight = (curvature / WELL_CURVED).clamp(WEIGHT_OF_A_LINE, 1.0);
            terms().for_each(|(j, term)| influence[j] += weight * term / total);
        } else if total != 0.0 {
            // With no finite slopes to go by, the sides that are widest in their own unit come
            // first. Those that cause the trouble count far more than the others.
            let causes = causes_of_hazards(&system.graph, row, slopes);
            let unit = |j: usize| if is_huge(whole[j]) { bounds[j].mig().max(1.0) } else { whole[j].width() };
            let width = |j: usize| (bounds[j].width() / unit(j)).min(WIDE_RATIO);
            for (is_cause, weight) in [(true, 1.0), (false, 0.03)] {
                let has_role = |j: usize| (causes.is_empty() || causes.contains(&(j as NodeId))) == is_cause;
                let sides =
                    || row.variables.iter().copied().filter(|&j| has_role(j) && bounds[j].width() > 0.0);
                let total: f64 = sides().map(width).sum();
                sides().for_each(|j| influence[j] += weight * (width(j) / total).max(0.01));
            }
        }
    }
}

/// Whether the sides that are `stuck` add far more than `axis` to the width of an equation that has it.
pub(super) fn is_outweighed(
    system: &System,
    slopes: &Slots<Iv>,
    bounds: &[Iv],
    axis: usize,
    stuck: impl Fn(usize) -> bool,
) -> bool {
    system.equations.iter().any(|row| {
        let term = |place: usize| slopes[row.partials[place]].mag() * bounds[row.variables[place]].width();
        let blur: f64 = (0..row.variables.len()).filter(|&place| stuck(row.variables[place])).map(term).sum();
        row.variables.binary_search(&axis).is_ok_and(|place| blur > 4.0 * term(place))
    })
}

/// The nodes that the row's possible poles, ends of domains and infinite slopes are computed from.
fn causes_of_hazards(graph: &Graph, row: &Row, values: &Slots<Iv>) -> FxHashSet<NodeId> {
    let is_cause = |&node: &NodeId| !values.hazards(graph, &[node]).is_lipschitz();
    let critical = |node: NodeId| match graph.op(node) {
        Op::Divide(_, divisor) => divisor,
        _ => node,
    };
    let mut causes: FxHashSet<NodeId> =
        row.hazardous.iter().copied().filter(is_cause).map(critical).collect();
    for node in row.steps.iter().rev() {
        if causes.contains(node) {
            causes.extend(graph.op(*node).operands());
        }
    }
    causes
}
