//! Krawczyk's test in doubles, with double-double residuals.
//!
//! Let f be Lipschitz on a box X with slopes in J, let c be in X, and let
//! K = c - R f(c) + (I - R J)(X - c). Every root in X is in K, and if K is interior to X then X
//! holds exactly one root.
//!
//! For a sparse system, K is instead c - J^-1 f(c) by interval elimination, which also shows every
//! matrix in J to be regular. That is the interval Newton operator, for which the same holds.

mod branch;
mod schedule;
mod tighten;

use super::proof::Proof;
use crate::arith::round::{STEP, TINY};
use crate::arith::{Ball, Hazards, Iv};
use crate::contract::{NoRoot, has_shrunk};
use crate::limits::DENSE_VARIABLES;
use crate::linear::{Elimination, Linear, is_sparse};
use crate::tape::{Slots, System};
use crate::watch::{Pacer, Watch};

/// The test converges quadratically, so a few rounds are enough if any number is.
const MOST_ROUNDS: usize = 8;

pub(crate) struct Prover<'a> {
    system: &'a System,
    /// A root on this box's boundary is enclosed more sharply, to tell its side without MPFR.
    edges: &'a [Iv],
    on_box: Slots<Iv>,
    at_centre: Slots<Ball>,
    /// R and I - R J. A sparse system has them only once elimination has failed on it.
    linear: Option<Linear>,
    elimination: Option<Elimination<Iv>>,
    /// Whether K is taken from the elimination.
    eliminates: bool,
    watch: Option<&'a Watch>,
    /// In a family, the coordinate that stands for each missing equation.
    free: Vec<usize>,
    /// X.
    trial: Vec<Iv>,
    has_kink: bool,
    centre: Vec<f64>,
    residuals: Vec<Iv>,
    /// -R f(c).
    step: Vec<Iv>,
    /// X - c.
    reach: Vec<Iv>,
    /// K - c.
    offsets: Vec<Iv>,
    pacer: Pacer<'a>,
}

/// A little wider than `side`, even if that is a point. Any box would be sound.
pub(super) fn inflated(side: Iv) -> Iv {
    const ULPS: f64 = 4.0;
    side + Iv::within(0.125 * side.width() + ULPS * STEP * side.mag() + 64.0 * TINY)
}

impl<'a> Prover<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        let vector = || vec![Iv::ZERO; system.size()];
        Self {
            system,
            edges: &[],
            on_box: system.interval_slots(),
            at_centre: system.ball_slots(),
            linear: None,
            elimination: is_sparse(system).then(|| Elimination::new(system.size())),
            eliminates: false,
            watch: None,
            free: Vec::new(),
            trial: vector(),
            has_kink: false,
            centre: vec![0.0; system.size()],
            residuals: vector(),
            step: vector(),
            reach: vector(),
            offsets: vector(),
            pacer: Pacer::default(),
        }
    }

    /// An interruption then leaves a box unproved, or a proof less tight.
    pub(crate) fn watching(self, watch: &'a Watch) -> Self {
        Self { watch: Some(watch), pacer: Pacer::new(watch), ..self }
    }

    fn may_run_tape(&self) -> bool {
        self.pacer.allows_steps(self.system.operations())
    }

    pub(crate) fn watching_edges(self, edges: &'a [Iv]) -> Self {
        Self { edges, ..self }
    }

    /// Narrows `candidate`, keeping its roots, and tries to prove a root that is the only one it
    /// can hold. That root may lie just outside it.
    pub(crate) fn prove(&mut self, candidate: &mut [Iv]) -> Result<Option<Proof>, NoRoot> {
        self.eliminates = self.elimination.is_some();
        self.iterate(candidate)
    }

    /// For a sparse system on which [`Self::prove`] has failed: elimination can lose digits at every
    /// row, and an inverse does not.
    pub(crate) fn prove_by_inverse(&mut self, candidate: &mut [Iv]) -> Result<Option<Proof>, NoRoot> {
        self.eliminates = false;
        if self.elimination.is_none() || candidate.len() > DENSE_VARIABLES {
            Ok(None)
        } else {
            self.iterate(candidate)
        }
    }

    /// Whether the operator narrows a box about so many times. A regular elimination is cheap, so
    /// it claims no rate that would let old slopes stay.
    fn contracts(&mut self, rate: f64) -> bool {
        if self.eliminates {
            rate >= 1.0
        } else {
            self.linear.as_mut().is_some_and(|linear| linear.contracts(rate))
        }
    }

    fn iterate(&mut self, candidate: &mut [Iv]) -> Result<Option<Proof>, NoRoot> {
        Ok(self.passes(candidate)?.then(|| self.tighten()))
    }

    /// Whether K is interior to a trial box that contains the candidate.
    fn passes(&mut self, candidate: &mut [Iv]) -> Result<bool, NoRoot> {
        self.trial.iter_mut().zip(&*candidate).for_each(|(trial, &side)| *trial = inflated(side));
        for _ in 0..MOST_ROUNDS {
            self.free.iter().for_each(|&j| self.trial[j] = candidate[j]);
            if !self.apply_at_centre() {
                return Ok(false);
            }
            let (mut interior, mut narrowed) = (true, false);
            for (i, side) in candidate.iter_mut().enumerate() {
                let image = self.image(i);
                let kept = side.meet(image).ok_or(NoRoot)?;
                interior &= image.is_interior_to(self.trial[i]) || self.free.contains(&i);
                narrowed |= has_shrunk(std::mem::replace(side, kept), kept, 0.5);
            }
            if interior {
                return Ok(true);
            }
            let follows_image = self.contracts(1.0);
            if !follows_image && !narrowed {
                return Ok(false);
            }
            for (i, &side) in candidate.iter().enumerate() {
                self.trial[i] = inflated(if follows_image { side.hull(self.image(i)) } else { side });
            }
        }
        Ok(false)
    }

    fn apply_at_centre(&mut self) -> bool {
        self.centre.iter_mut().zip(&self.trial).for_each(|(centre, side)| *centre = side.mid());
        self.apply_operator()
    }

    fn image(&self, i: usize) -> Iv {
        self.offsets[i].shifted_tightly(self.centre[i])
    }

    /// Computes K for the trial box and the centre; false if f may not be Lipschitz there, or the
    /// run is interrupted.
    fn apply_operator(&mut self) -> bool {
        let system = self.system;
        if !self.may_run_tape() {
            return false;
        }
        let hazards = system.enclose_slopes(&mut self.on_box, self.trial.iter().copied());
        self.has_kink = hazards.has(Hazards::KINK);
        if !hazards.is_lipschitz() {
            return false;
        }
        if !self.may_run_tape() {
            return false;
        }
        if let Some(elimination) = self.elimination.as_mut().filter(|_| self.eliminates) {
            elimination.factor(system, &self.on_box, f64::MANTISSA_DIGITS, &self.pacer);
        } else {
            let linear = self.linear.get_or_insert_with(|| Linear::new(system.size()).watching(self.watch));
            if system.missing > 0 {
                linear.clear();
                (system.size() - self.free.len()..)
                    .zip(&self.free)
                    .for_each(|(i, &j)| linear.set(i, j, Iv::ONE));
            }
            system.jacobian().for_each(|(i, j, node)| linear.set(i, j, self.on_box[node]));
            linear.precondition();
        }
        self.take_step().is_some()
    }

    /// Computes K with the slopes that are there, which must hold on the trial box.
    fn take_step(&mut self) -> Option<()> {
        self.enclose_residuals();
        if self.eliminates {
            self.offsets = self.elimination.as_ref()?.newton_step(
                self.system,
                &self.residuals,
                f64::MANTISSA_DIGITS,
                &self.pacer,
            )?;
            self.step
                .iter_mut()
                .zip(&self.offsets)
                .for_each(|(step, offset)| *step = Iv::point(offset.mid()));
            return Some(());
        }
        let linear = self.linear.as_ref()?;
        linear.newton_step(&self.residuals, &mut self.step);
        for (reach, (side, &centre)) in self.reach.iter_mut().zip(self.trial.iter().zip(&self.centre)) {
            *reach = *side - Iv::point(centre);
        }
        for (i, offset) in self.offsets.iter_mut().enumerate() {
            *offset = self.step[i] + linear.remainder(i, &self.reach);
        }
        Some(())
    }

    /// f must be defined at the centre.
    fn enclose_residuals(&mut self) {
        self.system.run_values(&mut self.at_centre, self.centre.iter().map(|&x| Ball::exact(x)));
        for (residual, row) in self.residuals.iter_mut().zip(&self.system.equations) {
            *residual = self.at_centre[row.root].to_iv();
        }
        for (i, &j) in (self.trial.len() - self.free.len()..).zip(&self.free) {
            self.residuals[i] = Iv::point(self.centre[j]) - self.trial[j];
        }
    }
}
