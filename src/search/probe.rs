//! Looking for simple roots among boxes that the search gives up, as it does beside a curve.
//!
//! Near a curve of roots, Newton's method goes to an isolated root from most points on its side of
//! the curve, however close the two are. It only proposes: the boxes stay open, whatever it finds.

use super::worker::Worker;
use crate::arith::Iv;
use crate::arith::round::power_of_two;
use crate::boxes::{Bounds, hull};
use crate::limits::DENSE_VARIABLES;
use crate::linear::{Linear, cost_of_inverse};
use crate::tape::{Slots, System};

/// So many starts in a row that find no new root end the search.
const FRUITLESS_STARTS: usize = 512;
/// The distance halves in each step until the root parts from the curve.
const MOST_STEPS: usize = 48;
/// The next step would be below rounding.
const CONVERGED: f64 = power_of_two(-34);
/// The golden ratio's fraction: its multiples spread evenly over [0, 1).
const STRIDE: f64 = 0.618_033_988_749_895;

struct FloatNewton<'a> {
    system: &'a System,
    slots: Slots<f64>,
    linear: Linear,
}

impl FloatNewton<'_> {
    /// Where the iteration from `x` settles, if it does. `steps` counts its work.
    fn limit(&mut self, mut x: Vec<f64>, steps: &mut usize) -> Option<Vec<f64>> {
        let system = self.system;
        let first_size = x.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
        for _ in 0..MOST_STEPS {
            *steps += 1;
            system.run_values(&mut self.slots, x.iter().copied());
            system.run_slopes(&mut self.slots);
            system.equations.iter().all(|row| self.slots[row.root].is_finite()).then_some(())?;
            system.jacobian().for_each(|(i, j, node)| self.linear.set_around(i, j, self.slots[node], 0.0));
            self.linear.precondition();
            let mut has_converged = true;
            for (i, x) in x.iter_mut().enumerate() {
                let terms = self.linear.inverse_row(i).iter().zip(&system.equations);
                let step: f64 = terms.map(|(r, row)| r * self.slots[row.root]).sum();
                *x -= step;
                has_converged &= step.abs() <= CONVERGED * x.abs().max(CONVERGED * first_size);
            }
            x.iter().all(|x| x.is_finite()).then_some(())?;
            if has_converged {
                return Some(x);
            }
        }
        None
    }
}

impl Worker<'_> {
    /// Proves the simple roots that Newton's method finds from in and around `boxes`.
    pub(super) fn probe(&mut self, boxes: &[&[Iv]]) {
        /// A large system gets fewer starts: about 30 ms in all.
        const MOST_COST: usize = 30_000_000;
        let system = self.context.system;
        if system.size() > DENSE_VARIABLES {
            return;
        }
        let step_cost = self.context.strategy.tape_cost + cost_of_inverse(system.size());
        let mut newton = FloatNewton {
            system,
            slots: system.float_slots(),
            linear: Linear::new(system.size()).watching(self.context.watch),
        };
        let hull = hull(boxes.iter().copied());
        let (mut fruitless, mut steps, mut phase) = (0, 0, 0.0);
        let mut next_share = || {
            phase = (phase + STRIDE) % 1.0;
            phase
        };
        while fruitless < FRUITLESS_STARTS.min(8 * boxes.len())
            && steps * step_cost < MOST_COST
            && !self.context.watch.is_interrupted()
        {
            let bounds = boxes[(next_share() * boxes.len() as f64) as usize];
            let reach = bounds.iter().map(|side| side.width() / side.mag().max(1.0)).fold(0.0, f64::max);
            let around = |side: &Iv| {
                let reach = if reach.is_finite() { reach * side.mag().max(1.0) } else { side.mig() };
                side.mid() + reach * ((next_share() * 1e3) % 2.0 - 1.0)
            };
            fruitless += 1;
            let Some(root) = newton.limit(bounds.iter().map(around).collect(), &mut steps) else { continue };
            let mut candidate: Bounds = root.iter().map(|&x| Iv::around(x, CONVERGED * x.abs())).collect();
            let known = self.harvest.proofs.len();
            if candidate.iter().zip(&hull).all(|(side, &hull)| side.meet(hull).is_some())
                && !self.harvest.proofs.iter().any(|proof| proof.touches(&candidate))
                && self.certify(&mut candidate).is_break()
                && self.harvest.proofs.len() > known
            {
                (fruitless, steps) = (0, 0);
            }
        }
    }
}
