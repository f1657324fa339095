//! Whether part of the search box lies outside a function's domain.
//!
//! The claim rests on a witness: a point of the search box that certainly meets the inequalities,
//! and at which an argument is defined and strictly past an end of its function's domain. Only
//! [`Argument::probe`] judges that. The rest proposes points, and may miss a thin part.

mod argument;
mod hunt;

use self::argument::{Argument, End, cost_of};
use crate::Problem;
use crate::arith::Iv;
use crate::boxes::Bounds;
use crate::problem::Bound;
use crate::tape::{NodeId, Row};

/// The operations that all hunts may run: this many evaluations of the arguments, within the bounds.
const EVALUATIONS: usize = 64;
const LEAST_WORK: usize = 1 << 16;
const MOST_WORK: usize = 1 << 21;

/// A box of doubles in which to look for a witness.
struct Ground {
    sides: Bounds,
    /// Whether every double of a side is in the search box. If none is, as in [0.1, 0.1], the side
    /// contains the true one instead, and must be taken whole.
    is_inner: Vec<bool>,
}

impl Ground {
    fn of(problem: &Problem) -> Self {
        let enclosure = |bound: Bound, farthest: f64| match bound {
            Bound::Infinite => Iv::point(farthest),
            Bound::Finite(_, value) => value.to_iv(),
        };
        let side = |&[lo, hi]: &[Bound; 2]| {
            let (lo, hi) = (enclosure(lo, f64::MIN), enclosure(hi, f64::MAX));
            if lo.hi() <= hi.lo() { (Iv::new(lo.hi(), hi.lo()), true) } else { (lo.hull(hi), false) }
        };
        let (sides, is_inner) = problem.sides().iter().map(side).unzip();
        Self { sides, is_inner }
    }
}

/// Whether a witness was found. The work is bounded, and depends on nothing but the problem.
pub(crate) fn is_partly_undefined(problem: &Problem) -> bool {
    let (system, seen) = (problem.system(), &mut Vec::new());
    let graph = &system.graph;
    let hazardous = system.equations.iter().chain(&system.implied).flat_map(|row| &row.hazardous);
    let mut ends: Vec<End> = hazardous.flat_map(|&node| End::all_of(graph, node)).collect();
    if ends.is_empty() {
        return false;
    }

    let ground = Ground::of(problem);
    let mut steps = graph.ancestors(ends.iter().map(|end| end.argument), seen);
    steps.retain(|&node| node >= graph.variables() as NodeId && graph.varies(node));
    let mut slots = system.interval_slots();
    slots.set(ground.sides.iter().copied());
    slots.run(graph, &steps);
    ends.retain(|end| end.excess(&slots).hi() > 0.0);
    // Equations may share an operation.
    ends.sort_by(|a, b| (a.argument, a.is_upper).cmp(&(b.argument, b.is_upper)).then(a.at.total_cmp(&b.at)));
    ends.dedup();

    let mut work = cost_of(graph, &steps).saturating_mul(EVALUATIONS).clamp(LEAST_WORK, MOST_WORK);
    for (done, &end) in ends.iter().enumerate() {
        let mut argument = Argument::new(system, end, Row::of(graph, end.argument, seen), &mut slots);
        // Each gets a fair share, but enough for a first look while any work is left.
        let share = (work / argument.cost() / (ends.len() - done)).max(argument.first_look());
        let allowed = share.min(work / argument.cost());
        if hunt::finds_witness(&mut argument, &ground, allowed) {
            return true;
        }
        work = work.saturating_sub((argument.evaluations + 1) * argument.cost());
        if work == 0 {
            break;
        }
    }
    false
}
