//! Branch and bound for a point at which one argument's excess is positive.

use std::ops::ControlFlow;

use super::Ground;
use super::argument::Argument;
use crate::arith::Iv;
use crate::boxes::Bounds;
use crate::search::cut;

/// Enough to close in on a dip 1e-10 wide in two or three variables.
const MOST_SPLITS: usize = 256;

/// A box that may hold a witness.
struct Lead {
    bounds: Bounds,
    /// No point's excess is higher.
    ceiling: f64,
    /// The highest excess of a point tried.
    best: f64,
    /// Which of the axes to split, counted round and round.
    turn: usize,
}

struct Hunt<'a, 'b> {
    argument: &'a mut Argument<'b>,
    /// The sides that may be split.
    axes: Vec<usize>,
    most_evaluations: usize,
    /// Oldest first.
    leads: Vec<Lead>,
}

/// Ends the hunt, with whether it found a witness.
type Flow<T = ()> = ControlFlow<bool, T>;

pub(super) fn finds_witness(argument: &mut Argument, ground: &Ground, most_evaluations: usize) -> bool {
    let whole = argument.variables.iter().map(|&variable| ground.sides[variable]).collect();
    let axes = (0..argument.variables.len()).filter(|&i| ground.is_inner[argument.variables[i]]).collect();
    Hunt { argument, axes, most_evaluations, leads: Vec::new() }.run(whole) == Flow::Break(true)
}

impl Hunt<'_, '_> {
    fn run(&mut self, whole: Bounds) -> Flow {
        self.examine(whole, 0)?;
        for round in 0..MOST_SPLITS {
            let Some(lead) = self.next_lead(round) else { break };
            let cuttable = |turn: usize| {
                let axis = self.axes[turn % self.axes.len()];
                Some((turn, axis, cut(lead.bounds[axis])?))
            };
            let Some((turn, axis, at)) = (lead.turn..).take(self.axes.len()).find_map(cuttable) else {
                continue;
            };
            for side in [Iv::known(lead.bounds[axis].lo(), at), Iv::known(at, lead.bounds[axis].hi())] {
                let mut part = lead.bounds.clone();
                part[axis] = side;
                self.examine(part, turn + 1)?;
            }
        }
        Flow::Continue(())
    }

    /// Three orders take turns, since ceilings lead astray at a pole and points at a local maximum.
    fn next_lead(&mut self, round: usize) -> Option<Lead> {
        let promise = |lead: &Lead| [lead.best, lead.ceiling, 0.0][round % 3];
        let leads = self.leads.iter().map(promise).enumerate();
        let (first, _) = leads.reduce(|first, next| if next.1 > first.1 { next } else { first })?;
        Some(self.leads.remove(first))
    }

    fn examine(&mut self, bounds: Bounds, turn: usize) -> Flow {
        self.check_work()?;
        let Some(ceiling) = self.argument.ceiling(&bounds).filter(|&ceiling| ceiling > 0.0) else {
            return Flow::Continue(());
        };
        let best = self.climb(&bounds)?;
        // Where the argument only touches the end, as 1 - x^2 does at 1, rounding is all the excess.
        let only_touches =
            |best: Iv| best.is_bounded() && best.contains_zero() && ceiling <= 2.0 * best.width();
        if !best.is_some_and(only_touches) {
            self.leads.push(Lead { bounds, ceiling, best: height(best), turn });
        }
        Flow::Continue(())
    }

    /// From the middle, moves each coordinate to an end or to zero if that raises the excess.
    /// Thin parts mostly lie there.
    fn climb(&mut self, bounds: &[Iv]) -> Flow<Option<Iv>> {
        let mut point = Bounds::from(bounds);
        for &axis in &self.axes {
            point[axis] = Iv::point(cut(bounds[axis]).unwrap_or(bounds[axis].lo()));
        }
        let mut best = self.probe(&point)?;
        for i in 0..self.axes.len() {
            let (axis, side) = (self.axes[i], bounds[self.axes[i]]);
            let zero = (side.lo() < 0.0 && side.hi() > 0.0).then_some(0.0);
            for x in [side.lo(), side.hi()].into_iter().chain(zero) {
                let before = std::mem::replace(&mut point[axis], Iv::point(x));
                let excess = self.probe(&point)?;
                if height(excess) > height(best) {
                    best = excess;
                } else {
                    point[axis] = before;
                }
            }
        }
        Flow::Continue(best)
    }

    fn probe(&mut self, point: &[Iv]) -> Flow<Option<Iv>> {
        self.check_work()?;
        let excess = self.argument.probe(point);
        if height(excess) > 0.0 { Flow::Break(true) } else { Flow::Continue(excess) }
    }

    fn check_work(&self) -> Flow {
        if self.argument.evaluations < self.most_evaluations {
            Flow::Continue(())
        } else {
            Flow::Break(false)
        }
    }
}

/// The excess that a probe certainly has.
fn height(excess: Option<Iv>) -> f64 {
    excess.map_or(f64::NEG_INFINITY, Iv::lo)
}
