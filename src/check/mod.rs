//! The checker, which confirms an answer with none of the solver's code.
//!
//! All its arithmetic is inari's, or MPFR's with directed rounding, or exact. It first judges each box's
//! [claims]. Then it keeps a stack of cells that hold every root not yet accounted for, and applies
//! [rules](cell) to the top one until none is left. Which rule comes next is only [proposed](propose).

mod cell;
mod claims;
mod combine;
mod hints;
mod interpolate;
mod linear;
mod number;
mod order;
mod pole;
pub(crate) mod problem;
mod propagate;
mod propose;
mod proxy;
mod root;
mod system;
mod tangent;
#[cfg(test)]
mod tests;

use self::cell::{Cell, Rest, Rules, touch};
use self::claims::Judge;
pub(crate) use self::hints::Step;
use self::number::{Interval, between};
use self::problem::Parsed;
use self::propose::Advisor;
use self::system::Model;
use crate::Root;

/// Hints are not followed past so many open cells, or so many splits of one.
const MOST_CELLS: usize = 4096;
const MOST_DEPTH: u32 = 4096;
const LOST: &str = "it holds a root that is in no box of the answer";

/// Why a claim is not confirmed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fault {
    /// It is shown to be false.
    Wrong(String),
    /// The checker has no rule for it, or was stopped first.
    NoRule(String),
}

/// A box of the answer in that place, or else a part of the search box.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Doubt {
    pub(crate) place: Option<usize>,
    pub(crate) bounds: Vec<Interval>,
    pub(crate) fault: Fault,
}

impl Doubt {
    pub(crate) fn new(place: Option<usize>, bounds: &[Interval], fault: Fault) -> Self {
        Self { place, bounds: bounds.to_vec(), fault }
    }

    fn stopped(bounds: &[Interval]) -> Self {
        Self::new(None, bounds, Fault::NoRule("the check ended before all of it was searched".to_owned()))
    }
}

/// For a square system, and boxes with a side for each variable. With no doubts the answer is
/// confirmed, and the steps would confirm it again.
pub(crate) fn check(
    mut problem: Parsed,
    roots: &[Root],
    hints: &[Step],
    is_stopped: &dyn Fn() -> bool,
) -> (Vec<Doubt>, Vec<Step>) {
    let implied = combine::implied(&mut problem);
    let model = Model::new(&problem);
    let equations = model.system(&problem.equations);
    let zeros = model.system(&[&problem.equations[..], &implied].concat()).rows;
    let conditions = model.system(&problem.conditions.iter().map(|own| own.0).collect::<Vec<_>>());
    let end = |bound: Option<usize>| bound.map_or(Interval::ENTIRE, |node| model.short[node]);
    let bounds: Vec<Interval> =
        problem.sides.iter().map(|&[lo, hi]| between(end(lo).inf(), end(hi).sup())).collect();
    let judge = Judge { equations: &equations, conditions: &conditions };
    let mut rules = Rules { judge, claims: Vec::new(), zeros: &zeros, half: Default::default() };

    let (mut doubts, mut claims) = (Vec::new(), Vec::new());
    for ((place, root), others) in roots.iter().enumerate().zip(neighbours(roots)) {
        if is_stopped() {
            doubts.push(Doubt::stopped(&bounds));
            return (doubts, Vec::new());
        }
        let claim = judge.claim(place, root, &others, &mut doubts);
        if root.status().is_proved() && !claim.has_root && propose::finds_two_roots(&rules, root.bounds()) {
            doubts.push(Doubt::new(
                Some(place),
                root.bounds(),
                Fault::Wrong("it holds several roots".to_owned()),
            ));
        }
        claims.push(claim);
    }
    rules.claims = claims;
    let (mut open, mut steps) = cover(&rules, &bounds, hints, is_stopped);
    // Bad hints can lead into cells that no rule settles.
    if !open.is_empty() && !hints.is_empty() && !is_stopped() {
        (open, steps) = cover(&rules, &bounds, &[], is_stopped);
    }
    (doubts.into_iter().chain(open).collect(), steps)
}

/// With no doubts, every wanted root in the `bounds` lies in a box of the answer.
fn cover(
    rules: &Rules,
    bounds: &[Interval],
    hints: &[Step],
    is_stopped: &dyn Fn() -> bool,
) -> (Vec<Doubt>, Vec<Step>) {
    let near = (0..rules.claims.len()).collect();
    let mut stack =
        vec![Cell { bounds: bounds.to_vec(), near, bits: 0, depth: 0, tangent: None, proxies: None }];
    let (mut advisor, mut hints) = (Advisor::new(rules, bounds), hints.iter());
    let (mut doubts, mut steps) = (Vec::new(), Vec::new());
    while let Some(mut cell) = stack.pop() {
        if rules.is_claimed(&mut cell) {
            continue;
        } else if is_stopped() || advisor.gives_up(doubts.len()) {
            doubts.push(Doubt::stopped(bounds));
            break;
        }
        let outcome = match hints.next().filter(|_| stack.len() < MOST_CELLS && cell.depth < MOST_DEPTH) {
            Some(&step) => {
                steps.push(step);
                Ok(rules.apply(step, &mut cell))
            }
            None => {
                hints = [].iter();
                advisor.advance(&mut cell, &mut steps)
            }
        };
        match outcome {
            Ok(Rest::Nothing) => {}
            Ok(Rest::Itself) => stack.push(cell),
            Ok(Rest::Two(other)) => stack.extend([other, cell]),
            Ok(Rest::Lost(root)) => doubts.push(Doubt::new(None, &root, Fault::Wrong(LOST.to_owned()))),
            Err(fault) => doubts.push(Doubt::new(None, &cell.bounds, fault)),
        }
    }
    (doubts, steps)
}

/// For each proved box, the other proved ones that it touches.
fn neighbours(roots: &[Root]) -> Vec<Vec<&Root>> {
    let mut order: Vec<usize> = (0..roots.len()).filter(|&i| roots[i].status().is_proved()).collect();
    let first_side = |i: usize| roots[i].bounds()[0];
    order.sort_by(|&i, &j| first_side(i).inf().total_cmp(&first_side(j).inf()));
    let mut neighbours = vec![Vec::new(); roots.len()];
    for (at, &i) in order.iter().enumerate() {
        for &j in order[at + 1..].iter().take_while(|&&j| first_side(j).inf() <= first_side(i).sup()) {
            if touch(roots[i].bounds(), roots[j].bounds()) {
                neighbours[i].push(&roots[j]);
                neighbours[j].push(&roots[i]);
            }
        }
    }
    neighbours
}
