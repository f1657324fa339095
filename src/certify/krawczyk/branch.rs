//! The same operator for a family, in which some coordinates F are free and the others B are solved for.
//!
//! Each missing equation becomes x_j = t_j, for a free j and any t_j in its side. K is then the image
//! for every t at once. With t fixed, x_B - R f(x_B, t) maps X_B into K_B, and the part of G for B
//! bounds its slopes. So if K_B is interior to X_B, each t has exactly one root in X.

use super::{MOST_ROUNDS, Prover, inflated};
use crate::arith::Iv;
use crate::certify::Branching;
use crate::contract::{NoRoot, has_shrunk};

/// A round must leave less than this share of a side for another to follow.
const WORTH_REPEATING: f64 = 0.8;
const MOST_NARROWINGS: usize = 32;

impl Prover<'_> {
    /// Narrows `candidate`, keeping its roots, and tries to prove a branch that has them all. It has the
    /// candidate's free sides, and may reach past the others.
    pub(crate) fn prove_branch(
        &mut self,
        candidate: &mut [Iv],
        free: &[usize],
    ) -> Result<Option<Branching>, NoRoot> {
        self.free.splice(.., free.iter().copied());
        let passes = self.passes(candidate);
        let side = |i: usize| if free.contains(&i) { candidate[i] } else { self.image(i) };
        let branching = || Branching { bounds: (0..candidate.len()).map(side).collect(), free: free.into() };
        let outcome = passes.map(|passes| passes.then(branching));
        self.free.clear();
        outcome
    }

    /// Narrows the sides that are not free while that pays, keeping every root. Returns how each
    /// coordinate's root changes with each free one, if that can be bounded.
    pub(crate) fn narrow_branch(
        &mut self,
        branching: &mut Branching,
        wants_rates: bool,
    ) -> Option<Vec<Vec<Iv>>> {
        self.free.splice(.., branching.free.iter().copied());
        let mut has_slopes = false;
        for round in 0..MOST_NARROWINGS {
            self.trial.copy_from_slice(&branching.bounds);
            has_slopes = self.apply_at_centre();
            let Some(linear) = self.linear.as_ref().filter(|_| has_slopes) else { break };
            // On a wide box, dividing by the slopes gains far more than K does.
            self.offsets.copy_from_slice(&self.reach);
            linear.sweep(&self.step, &mut self.offsets);
            let mut narrowed = false;
            for (i, side) in branching.bounds.iter_mut().enumerate() {
                let kept = self.image(i).clipped(*side);
                // A coordinate that is zero could shrink for ever.
                let matters = round < MOST_ROUNDS / 2 || !kept.contains_zero();
                narrowed |= has_shrunk(std::mem::replace(side, kept), kept, WORTH_REPEATING) && matters;
            }
            if !narrowed {
                break;
            }
        }
        self.free.clear();
        let rows = self.trial.len() - branching.free.len()..self.trial.len();
        (has_slopes && wants_rates).then(|| rows.map(|row| self.rates(row)).collect()).flatten()
    }

    /// Two roots of the trial box that differ by h in the `row`'s free coordinate, and in no other free one,
    /// differ by h s, where A s is that row's unit vector for some A in J. Krawczyk's test encloses s.
    fn rates(&self, row: usize) -> Option<Vec<Iv>> {
        let (linear, n) = (self.linear.as_ref()?, self.trial.len());
        let step: Vec<Iv> = (0..n).map(|i| Iv::point(linear.inverse_row(i)[row])).collect();
        let mut rates = step.clone();
        for _ in 0..2 * MOST_ROUNDS {
            let trial: Vec<Iv> = rates.iter().map(|&rate| inflated(rate)).collect();
            rates = (0..n).map(|i| step[i] + linear.remainder(i, &trial)).collect();
            if rates.iter().zip(&trial).all(|(rate, &trial)| rate.is_interior_to(trial)) {
                return Some(rates);
            }
        }
        None
    }
}
