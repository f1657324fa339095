//! Narrowing the enclosure of a root that has passed the test.
//!
//! In every round the trial box holds the root and the centre, and the slopes hold on that box. So
//! the root is in K, and the proof is valid wherever the [schedule](super::schedule) stops.

use super::Prover;
use super::schedule::{MOST_NARROWINGS, Slopes};
use crate::arith::Iv;
use crate::certify::proof::{Coordinate, Proof};

impl Prover<'_> {
    /// After the test has passed: narrows the enclosure until rounding is all that is left.
    pub(super) fn tighten(&mut self) -> Proof {
        let coordinate =
            |i: usize| Coordinate { centre: self.centre[i], offset: self.offsets[i], region: self.trial[i] };
        let mut proof = Proof((0..self.trial.len()).map(coordinate).collect());
        for round in 0..MOST_NARROWINGS {
            if self.centre_is_root() {
                for (x, &centre) in proof.0.iter_mut().zip(&self.centre) {
                    (x.centre, x.offset) = (centre, Iv::ZERO);
                }
                break;
            }
            self.refine_offsets();
            let has_progressed = self.keep_narrower_offsets(&mut proof);
            let Some(slopes) = self.next_round(&proof, round, has_progressed) else { break };
            if !(self.may_run_tape() && self.apply_on_enclosure(&proof, slopes)) {
                break;
            }
        }
        proof
    }

    fn centre_is_root(&self) -> bool {
        self.residuals.iter().all(|&residual| residual == Iv::ZERO)
    }

    /// The root's own offset d satisfies d = step + (I - R J) d, and is far smaller than X.
    fn refine_offsets(&mut self) {
        let Some(linear) = self.linear.as_ref().filter(|_| !self.eliminates) else { return };
        for i in (0..self.offsets.len()).chain(0..self.offsets.len()) {
            self.offsets[i] = (self.step[i] + linear.remainder(i, &self.offsets)).clipped(self.offsets[i]);
        }
    }

    /// Both the proof and K enclose each coordinate. Returns whether any has made progress.
    fn keep_narrower_offsets(&self, proof: &mut Proof) -> bool {
        let mut has_progressed = false;
        for (i, x) in proof.0.iter_mut().enumerate() {
            if self.offsets[i].width() <= x.offset.width() {
                has_progressed |= self.is_progress(x.offset, self.offsets[i]);
                (x.centre, x.offset) = (self.centre[i], self.offsets[i]);
            }
        }
        has_progressed
    }

    /// Computes K with the enclosure as the trial box; false if that fails.
    fn apply_on_enclosure(&mut self, proof: &Proof, slopes: Slopes) -> bool {
        for (i, x) in proof.0.iter().enumerate() {
            // The old slopes hold only on the old box, so the new one must lie in it.
            self.trial[i] = x.enclosure().clipped(self.trial[i]);
            self.centre[i] = x.point().clamp(self.trial[i].lo(), self.trial[i].hi());
        }
        match slopes {
            Slopes::Fresh => self.apply_operator(),
            Slopes::Kept => self.take_step().is_some(),
        }
    }
}
