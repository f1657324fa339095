//! The checker, which confirms an answer with none of the solver's code.
//!
//! All its arithmetic is inari's, or MPFR's with directed rounding, or exact. It first judges each box's
//! [claims]. Then it keeps a stack of cells that hold every root not yet accounted for, and applies
//! [rules](cell) to the top one until none is left. Which rule comes next is only [proposed](propose).

mod cell;
mod claims;
mod hints;
mod interpolate;
mod linear;
mod number;
mod order;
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

/// Hints that hold more cells than this open are not followed further.
const MOST_CELLS: usize = 1 << 12;

/// Why a claim is not confirmed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fault {
    /// It is false, or the rules that should show it do not.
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
}

/// For a square system, and boxes with a side for each variable. With no doubts the answer is
/// confirmed, and the steps would confirm it again.
pub(crate) fn check(
    problem: &Parsed,
    roots: &[Root],
    hints: &[Step],
    is_stopped: &dyn Fn() -> bool,
) -> (Vec<Doubt>, Vec<Step>) {
    let model = Model::new(problem);
    let equations = model.system(&problem.equations);
    let conditions = model.system(&problem.conditions.iter().map(|own| own.0).collect::<Vec<_>>());
    let end = |bound: Option<usize>| bound.map_or(Interval::ENTIRE, |node| model.short[node]);
    let bounds: Vec<Interval> =
        problem.sides.iter().map(|&[lo, hi]| between(end(lo).inf(), end(hi).sup())).collect();
    let stopped = |bounds: &[Interval]| {
        Doubt::new(None, bounds, Fault::NoRule("the check was stopped before this part".to_owned()))
    };

    let (judge, mut doubts, mut claims) =
        (Judge { equations: &equations, conditions: &conditions }, Vec::new(), Vec::new());
    for ((place, root), others) in roots.iter().enumerate().zip(neighbours(roots)) {
        if is_stopped() {
            doubts.push(stopped(&bounds));
            return (doubts, Vec::new());
        }
        claims.push(judge.claim(place, root, &others, &mut doubts));
    }

    let rules = Rules { judge, claims, halves: Default::default() };
    let near = (0..roots.len()).collect();
    let mut stack =
        vec![Cell { bounds: bounds.clone(), near, bits: 0, depth: 0, tangent: None, proxies: None }];
    let (mut advisor, mut hints, mut steps) = (Advisor::new(&rules, &bounds), hints.iter(), Vec::new());
    while let Some(mut cell) = stack.pop() {
        if rules.is_claimed(&mut cell) {
            continue;
        } else if is_stopped() {
            doubts.push(stopped(&bounds));
            break;
        }
        let outcome = match hints.next().filter(|_| stack.len() < MOST_CELLS) {
            Some(&step) => {
                steps.push(step);
                Ok(rules.apply(step, &mut cell))
            }
            None => {
                hints = [].iter();
                advisor.advance(&mut cell, &mut steps)
            }
        };
        let (place, fault) = match outcome {
            Ok(Rest::Nothing) => continue,
            Ok(Rest::Itself) => {
                stack.push(cell);
                continue;
            }
            Ok(Rest::Two(other)) => {
                stack.extend([other, cell]);
                continue;
            }
            Ok(Rest::Lost(root)) => {
                (root, Fault::Wrong("it holds a root that is in no box of the answer".to_owned()))
            }
            Err(fault) => (cell.bounds, fault),
        };
        doubts.push(Doubt::new(None, &place, fault));
        if advisor.gives_up(&doubts) && !stack.is_empty() {
            doubts.push(Doubt::new(
                None,
                &bounds,
                Fault::NoRule("the rest of it was not checked".to_owned()),
            ));
            break;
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
