//! Preconditioned interval Newton, in Hansen and Sengupta's form.
//!
//! On a box where f is Lipschitz, f(x) = f(c) + A (x - c) for some A in the Jacobian's enclosure.

use super::{Contractor, NoRoot};
use crate::arith::{Hazards, Iv};
use crate::linear::{COST_OF_A_SPARSE_STEP, Elimination, FLAT, Linear, cost_of_inverse, is_sparse};
use crate::tape::{Row, Slots, System};
use crate::watch::{Pacer, Watch};

/// The share of a box that a step may leave. Inflating the box for a proof adds about a quarter.
const CONVERGING: f64 = 0.6;

pub(crate) struct Newton<'a> {
    system: &'a System,
    /// The nodes and their derivatives on the last box.
    on_box: Slots<Iv>,
    at_centre: Slots<Iv>,
    centre: Vec<Iv>,
    solver: Solver,
    residuals: Vec<Iv>,
    step: Vec<Iv>,
    /// The box less its centre.
    offsets: Vec<Iv>,
    /// Whether f was Lipschitz on the last box, so that the fields above hold.
    pub(super) linearised: bool,
    curvature: f64,
    pacer: Pacer<'a>,
    /// In about nanoseconds, of the linear systems since this was last reset.
    pub(crate) work: usize,
}

#[expect(clippy::large_enum_variant, reason = "a thread has only one")]
enum Solver {
    Dense(Linear),
    /// With whether the last step was much narrower than its box, or held back only by rounding.
    Sparse(Elimination<Iv>, bool),
}

impl<'a> Newton<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        let vector = || vec![Iv::ZERO; system.size()];
        Self {
            system,
            on_box: system.interval_slots(),
            at_centre: system.interval_slots(),
            solver: if is_sparse(system) {
                Solver::Sparse(Elimination::new(system.size()), false)
            } else {
                Solver::Dense(Linear::new(system.size()))
            },
            work: 0,
            residuals: vector(),
            step: vector(),
            offsets: vector(),
            centre: vector(),
            linearised: false,
            curvature: 1.0,
            pacer: Pacer::default(),
        }
    }

    /// After an interruption, a box is then left as it is.
    pub(crate) fn watching(self, watch: &'a Watch) -> Self {
        let solver = match self.solver {
            Solver::Dense(linear) => Solver::Dense(linear.watching(watch)),
            sparse => sparse,
        };
        Self { solver, pacer: Pacer::new(watch), ..self }
    }

    fn may_run_tape(&self) -> bool {
        self.pacer.allows_steps(self.system.operations())
    }

    /// The tape on the last box, derivatives included.
    pub(crate) fn on_box(&self) -> &Slots<Iv> {
        &self.on_box
    }

    pub(crate) fn is_linearised(&self) -> bool {
        self.linearised
    }

    /// The width of the last box's slopes as a share of their size: from 0, for linear equations, to 1.
    pub(crate) fn curvature(&self) -> f64 {
        if self.linearised { self.curvature } else { 1.0 }
    }

    /// After [`Self::narrow`]: whether a proof is likely to settle the box.
    pub(crate) fn is_converging(&mut self) -> bool {
        self.linearised
            && match &mut self.solver {
                Solver::Dense(linear) => linear.contracts(CONVERGING),
                Solver::Sparse(_, is_converging) => *is_converging,
            }
    }

    /// How many times the worst equation's enclosed slopes exceed its slopes at the centre and two
    /// corners of `region`: a measure of what plain intervals lose to repeated variables.
    pub(crate) fn overestimation(&mut self, region: &[Iv]) -> f64 {
        if !self.linearised {
            return 1.0;
        }
        let change = |row: &Row, slopes: &Slots<Iv>| -> f64 {
            row.variables
                .iter()
                .zip(&row.partials)
                .map(|(&j, &slope)| slopes[slope].mag() * region[j].width())
                .sum()
        };
        let mut seen = vec![0.0; region.len()];
        for corner in [Iv::mid, Iv::lo, Iv::hi] {
            if !self.may_run_tape() {
                return 1.0;
            }
            self.system
                .enclose_slopes(&mut self.at_centre, region.iter().map(|&side| Iv::point(corner(side))));
            seen.iter_mut()
                .zip(&self.system.equations)
                .for_each(|(seen, row)| *seen = change(row, &self.at_centre).max(*seen));
        }
        self.system
            .equations
            .iter()
            .zip(seen)
            .map(|(row, seen)| change(row, &self.on_box) / seen)
            .fold(1.0, f64::max)
    }

    /// Whether every equation was almost linear on the last box, of which `region` is a part.
    pub(crate) fn is_flat(&self, region: &[Iv]) -> bool {
        let is_flat = |row: &Row| {
            let terms = row
                .variables
                .iter()
                .zip(&row.partials)
                .map(|(&j, &slope)| (self.on_box[slope], region[j].width()));
            terms.map(|(slope, width)| (FLAT * slope.mig() - 0.25 * slope.width()) * width).sum::<f64>() > 0.0
        };
        self.linearised && self.system.equations.iter().all(is_flat)
    }

    /// Whether doubles cannot tell if the equations are defined even at the centre of `region`,
    /// as when an argument underflows.
    pub(crate) fn is_blind(&mut self, region: &[Iv]) -> bool {
        if self.linearised || !self.may_run_tape() {
            return false;
        }
        self.system.run_values(&mut self.at_centre, region.iter().map(|side| Iv::point(side.mid())));
        let hazards = self.system.hazards(&self.at_centre);
        !hazards.is_lipschitz() && !hazards.has(Hazards::NOWHERE)
    }

    /// Whether rounding, overflow or underflow hides some equation's change over `region`. A side below
    /// its floor counts as that wide, or every equation that is solved already would seem drowned.
    pub(crate) fn is_drowned(&self, region: &[Iv], floors: &[f64]) -> bool {
        self.linearised
            && self.noise_exceeds(1e-3, |j| region[j].width().max(floors[j])).any(|is_noisy| is_noisy)
    }

    /// Whether they outweigh every equation's change, so that no split can tell anything.
    pub(crate) fn is_all_noise(&self, region: &[Iv]) -> bool {
        self.linearised && self.noise_exceeds(1.0, |j| region[j].width()).all(|is_noisy| is_noisy)
    }

    /// For each equation, whether the width of its residual is above this `share` of its change.
    fn noise_exceeds(&self, share: f64, width: impl Fn(usize) -> f64) -> impl Iterator<Item = bool> {
        self.system.equations.iter().zip(&self.residuals).map(move |(row, residual)| {
            let terms = row.variables.iter().zip(&row.partials);
            let change: f64 = terms.map(|(&j, &slope)| self.on_box[slope].mag() * width(j)).sum();
            !residual.is_bounded() || residual.width() > share * change
        })
    }

    /// Takes the slopes on `region`, and tries each equation's mean value form.
    pub(crate) fn linearise(&mut self, region: &[Iv]) -> Result<(), NoRoot> {
        let system = self.system;
        self.linearised = self.may_run_tape()
            && system.enclose_slopes(&mut self.on_box, region.iter().copied()).is_lipschitz()
            && self.may_run_tape();
        if !self.linearised {
            return Ok(());
        }
        for ((centre, offset), &side) in self.centre.iter_mut().zip(&mut self.offsets).zip(region) {
            *centre = Iv::point(side.mid());
            *offset = side - *centre;
        }
        system.run_values(&mut self.at_centre, self.centre.iter().copied());
        let mut curvature = 0.0;
        for (residual, row) in self.residuals.iter_mut().zip(&system.equations) {
            *residual = self.at_centre[row.root];
            let (mut change, mut unsure) = (Iv::ZERO, 0.0);
            for (&j, &slope) in row.variables.iter().zip(&row.partials) {
                change = change + self.on_box[slope] * self.offsets[j];
                unsure += self.on_box[slope].width() * self.offsets[j].mag();
            }
            (*residual + change).contains_zero().then_some(()).ok_or(NoRoot)?;
            curvature += if change.width() > 0.0 { (unsure / change.width()).min(1.0) } else { 0.0 };
        }
        self.curvature = curvature / system.size() as f64;
        Ok(())
    }

    /// Narrows the box that was last linearised.
    pub(crate) fn narrow(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        let system = self.system;
        match &mut self.solver {
            _ if !self.linearised => return Ok(()),
            Solver::Dense(linear) => {
                self.work += cost_of_inverse(system.size());
                system.jacobian().for_each(|(i, j, node)| linear.set(i, j, self.on_box[node]));
                linear.precondition();
                linear.newton_step(&self.residuals, &mut self.step);
                linear.sweep(&self.step, &mut self.offsets).ok_or(NoRoot)?;
            }
            Solver::Sparse(elimination, is_converging) => {
                elimination.factor(system, &self.on_box, f64::MANTISSA_DIGITS, &self.pacer);
                self.work += COST_OF_A_SPARSE_STEP * std::mem::take(&mut elimination.work);
                self.step.copy_from_slice(&self.residuals);
                let share = elimination.narrow(system, &mut self.step, &mut self.offsets).ok_or(NoRoot)?;
                *is_converging = elimination.is_regular() && (share < CONVERGING || self.curvature < FLAT);
            }
        }
        for (side, (&offset, &centre)) in region.iter_mut().zip(self.offsets.iter().zip(&self.centre)) {
            *side = side.meet(offset + centre).ok_or(NoRoot)?;
        }
        Ok(())
    }
}

impl Contractor for Newton<'_> {
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        self.linearise(region)?;
        self.narrow(region)
    }
}
