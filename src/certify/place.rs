//! On which side of the search box and of the side conditions a proved root lies.

use super::{Goal, Polisher, Proof};
use crate::arith::round::power_of_two;
use crate::arith::{Ball, Enclosure, Hazards, Iv, Number, Precise};
use crate::problem::Bound;
use crate::tape::{Slots, System};
use crate::watch::Watch;
use crate::{Problem, Status, Stop};

/// A root this near a bound, relative to its size, is most likely on it, so MPFR is not tried.
const ON_THE_BOUND: f64 = power_of_two(-80);
/// A root that is still too near a bound in so many bits is left on the boundary.
pub(crate) const PLACING_BITS: u32 = 192;

/// Ordered so that the worst verdict is the largest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Holds,
    Tied,
    Unclear,
    Fails,
}

impl Verdict {
    fn status(self) -> Option<Status> {
        match self {
            Self::Holds => Some(Status::Unique),
            Self::Tied | Self::Unclear => Some(Status::Boundary),
            Self::Fails => None,
        }
    }
}

/// The verdict on `excess <= 0`, or on `excess < 0` if `strict`.
fn judge(excess: &impl Enclosure, strict: bool) -> Verdict {
    if excess.below(0.0) || (!strict && excess.at_most(0.0)) {
        Verdict::Holds
    } else if excess.above(0.0) || (strict && excess.at_least(0.0)) {
        Verdict::Fails
    } else {
        Verdict::Unclear
    }
}

/// The root's status, or `None` if it is certainly outside the box or breaks a condition.
/// It is an error if the run was stopped before MPFR could tell.
pub(crate) fn place(
    problem: &Problem,
    proof: &Proof,
    max_bits: u32,
    watch: &Watch,
) -> Result<Option<Status>, Stop> {
    let system = problem.system();
    let mut verdict = bounds_in_doubles(problem, proof);
    if !system.conditions.is_empty() {
        verdict = verdict.max(conditions(system, &mut system.interval_slots(), proof.enclosure()));
    }
    if verdict == Verdict::Unclear {
        let precise = if watch.is_interrupted() { None } else { polished(problem, proof, max_bits, watch) };
        verdict = precise.map_or_else(|| watch.cut_short().map_or(Ok(verdict), Err), Ok)?;
    }
    Ok(verdict.status())
}

/// Like [`place`], for any root in an enclosure.
pub(crate) fn place_enclosure(problem: &Problem, root: &[Precise]) -> Option<Status> {
    let doubles: Vec<Iv> = root.iter().map(Enclosure::to_iv).collect();
    let is_inside = |(i, is_upper, _, bound): (usize, bool, u32, Ball)| {
        if is_upper { root[i].at_most(bound.to_iv().lo()) } else { root[i].at_least(bound.to_iv().hi()) }
    };
    let is_plain = finite_bounds(problem).all(is_inside) && meets_conditions(problem.system(), &doubles);
    if is_plain { Verdict::Holds } else { in_mpfr(problem, root.to_vec()) }.status()
}

/// Whether every point of the box certainly meets the side conditions.
pub(crate) fn meets_conditions(system: &System, bounds: &[Iv]) -> bool {
    system.conditions.is_empty()
        || conditions(system, &mut system.interval_slots(), bounds.iter().copied()) == Verdict::Holds
}

/// Each finite bound: its variable, whether it is the upper one, and the bound.
fn finite_bounds(problem: &Problem) -> impl Iterator<Item = (usize, bool, u32, Ball)> {
    let ends =
        problem.sides().iter().enumerate().flat_map(|(i, side)| [(i, false, side[0]), (i, true, side[1])]);
    ends.filter_map(|(i, is_upper, bound)| match bound {
        Bound::Finite(node, value) => Some((i, is_upper, node, value)),
        Bound::Infinite => None,
    })
}

fn bounds_in_doubles(problem: &Problem, proof: &Proof) -> Verdict {
    let size = proof.0.iter().fold(0.0, |size: f64, x| size.max(x.centre.abs()));
    let verdict = |(i, is_upper, _, bound): (usize, bool, u32, Ball)| {
        let x = &proof.0[i];
        let beyond: Iv = Ball::exact(x.centre).minus(&bound).to_iv() + x.offset;
        match judge(&if is_upper { beyond } else { -beyond }, false) {
            Verdict::Unclear if beyond.mag() <= ON_THE_BOUND * size => Verdict::Tied,
            verdict => verdict,
        }
    };
    finite_bounds(problem).map(verdict).max().unwrap_or(Verdict::Holds)
}

fn conditions<E: Enclosure>(
    system: &System,
    slots: &mut Slots<E>,
    root: impl IntoIterator<Item = E>,
) -> Verdict {
    slots.set(root);
    let verdicts = system.conditions.iter().map(|(row, condition)| {
        let hazards = row.enclose(&system.graph, slots);
        match judge(&slots[row.root], condition.strict) {
            _ if hazards.has(Hazards::NOWHERE) => Verdict::Fails,
            Verdict::Holds if hazards.has(Hazards::UNDEFINED) => Verdict::Unclear,
            verdict => verdict,
        }
    });
    verdicts.max().unwrap_or(Verdict::Holds)
}

fn polished(problem: &Problem, proof: &Proof, max_bits: u32, watch: &Watch) -> Option<Verdict> {
    let goal = Goal { bits: PLACING_BITS.min(max_bits), ..Goal::for_doubles(max_bits)? };
    Some(in_mpfr(problem, Polisher { system: problem.system(), watch, goal }.sharpen(proof).ok()?))
}

fn in_mpfr(problem: &Problem, root: Vec<Precise>) -> Verdict {
    let system = problem.system();
    let bits = root.iter().map(Precise::bits).fold(PLACING_BITS, u32::max) + 64;
    let root: Vec<Precise> = root.iter().map(|x| x.with_bits(bits)).collect();
    let mut slots = system.precise_slots(bits);
    let bounds = finite_bounds(problem).map(|(i, is_upper, node, _)| {
        let beyond = root[i].minus(&slots[node]);
        judge(&if is_upper { beyond } else { beyond.negated() }, false)
    });
    let verdict = bounds.max().unwrap_or(Verdict::Holds);
    verdict.max(conditions(system, &mut slots, root))
}
