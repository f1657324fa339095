//! How long a proof is [tightened](super::tighten), and with which slopes. Any answer here is sound.

use super::{MOST_ROUNDS, Prover};
use crate::arith::Iv;
use crate::arith::round::{STEP, power_of_two};
use crate::certify::proof::{Coordinate, Proof};
use crate::contract::has_shrunk;

/// The narrowing converges quadratically, but only linearly at a kink. There a round must leave less
/// than this share of the enclosure, and so many then reach the last bit.
const LINEAR_RATE: f64 = 0.9;
pub(super) const MOST_NARROWINGS: usize = 400;
/// Slopes that contract this fast are kept for the next round, which is then far cheaper.
const SHARP_RATE: f64 = power_of_two(-12);
/// The same for a root on an edge, or about halfway between two doubles.
const CLOSE_RATE: f64 = power_of_two(-36);

#[derive(Clone, Copy)]
pub(super) enum Slopes {
    Kept,
    Fresh,
}

impl Prover<'_> {
    /// Whether an offset has narrowed enough to hope for more.
    pub(super) fn is_progress(&self, before: Iv, after: Iv) -> bool {
        has_shrunk(before, after, if self.has_kink { LINEAR_RATE } else { 0.5 })
    }

    /// The slopes for the round after `round`, if that is worth running.
    pub(super) fn next_round(&mut self, proof: &Proof, round: usize, has_progressed: bool) -> Option<Slopes> {
        let narrowed = has_progressed || round == 0;
        let is_on_edge = proof.enclosure().zip(self.edges).any(|(side, &edges)| !side.is_interior_to(edges));
        let moved = proof.0.iter().zip(&self.centre).any(|(x, &centre)| x.point() != centre);
        let is_unfinished = self.is_unfinished(proof, narrowed, moved, is_on_edge);
        let is_close_call = is_on_edge || (!is_unfinished && proof.0.iter().any(Coordinate::is_near_tie));
        let needs_slopes = !self.contracts(if is_close_call { CLOSE_RATE } else { SHARP_RATE });
        let is_last = !self.has_kink && round + 1 >= MOST_ROUNDS;
        let is_worthwhile = is_unfinished || (is_close_call && narrowed && (needs_slopes || moved));
        (is_worthwhile && !is_last).then_some(if needs_slopes { Slopes::Fresh } else { Slopes::Kept })
    }

    fn is_unfinished(&self, proof: &Proof, narrowed: bool, moved: bool, is_on_edge: bool) -> bool {
        /// An enclosure this narrow, relative to its place, tells the nearest double nearly always.
        const SHARP: f64 = power_of_two(-58);
        // Another pass over a tensor is not worth one ulp of the box.
        let sharp = if self.system.graph.has_tensors() { 16.0 * SHARP } else { SHARP };
        // A point with few bits, or on an edge, may be an exact root, which is worth knowing.
        let is_round = proof.0.iter().all(|x| x.point().to_bits().trailing_zeros() >= 32);
        let largest = self.centre.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
        let is_blunt = |i: usize| {
            let goal = sharp * self.centre[i].abs().max(STEP * largest);
            let is_far = self.step[i].mag() * power_of_two(-48) > goal;
            is_far || self.offsets[i].width() > goal.max(2.0 * self.step[i].width())
        };
        ((is_round || is_on_edge) && moved) || (narrowed && (0..self.centre.len()).any(is_blunt))
    }
}
