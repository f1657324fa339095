//! Preconditioned interval Newton, in Hansen and Sengupta's form.
//!
//! On a box where f is Lipschitz, f(x) = f(c) + A (x - c) for some A in the Jacobian's enclosure.

use super::{Contractor, NoRoot};
use crate::arith::{Hazards, Iv};
use crate::linear::{FLAT, Linear};
use crate::tape::{Row, Slots, System};
use crate::watch::{Pacer, Watch};

pub(crate) struct Newton<'a> {
    system: &'a System,
    /// The nodes and their derivatives on the last box.
    on_box: Slots<Iv>,
    at_centre: Slots<Iv>,
    centre: Vec<Iv>,
    pub(super) linear: Linear,
    pub(super) residuals: Vec<Iv>,
    step: Vec<Iv>,
    /// The box less its centre.
    pub(super) offsets: Vec<Iv>,
    /// Whether f was Lipschitz on the last box, so that the fields above hold.
    pub(super) linearised: bool,
    pacer: Pacer<'a>,
}

impl<'a> Newton<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        let vector = || vec![Iv::ZERO; system.size()];
        Self {
            system,
            on_box: system.interval_slots(),
            at_centre: system.interval_slots(),
            linear: Linear::new(system.size()),
            residuals: vector(),
            step: vector(),
            offsets: vector(),
            centre: vector(),
            linearised: false,
            pacer: Pacer::default(),
        }
    }

    /// After an interruption, a box is then left as it is.
    pub(crate) fn watching(self, watch: &'a Watch) -> Self {
        Self { linear: self.linear.watching(watch), pacer: Pacer::new(watch), ..self }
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

    /// Whether Krawczyk's test is likely to settle the last box.
    pub(crate) fn is_converging(&mut self) -> bool {
        /// Inflating the box for the test raises the rate by about a quarter.
        const RATE: f64 = 0.6;
        self.linearised && self.linear.contracts(RATE)
    }

    pub(super) fn measure_from_centre(&mut self, region: &[Iv]) {
        for (offset, (&side, &centre)) in self.offsets.iter_mut().zip(region.iter().zip(&self.centre)) {
            *offset = side - centre;
        }
    }

    pub(super) fn narrow_to_offsets(&self, region: &mut [Iv]) -> Result<(), NoRoot> {
        for (side, (&offset, &centre)) in region.iter_mut().zip(self.offsets.iter().zip(&self.centre)) {
            *side = side.meet(offset + centre).ok_or(NoRoot)?;
        }
        Ok(())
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

    /// Whether rounding, overflow or underflow hides some equation's change over `region`.
    pub(crate) fn is_drowned(&self, region: &[Iv]) -> bool {
        self.linearised && self.noise_exceeds(1e-3, region).any(|is_noisy| is_noisy)
    }

    /// Whether they outweigh every equation's change, so that no split can tell anything.
    pub(crate) fn is_all_noise(&self, region: &[Iv]) -> bool {
        self.linearised && self.noise_exceeds(1.0, region).all(|is_noisy| is_noisy)
    }

    /// For each equation, whether the width of its residual is above this `share` of its change.
    fn noise_exceeds(&self, share: f64, region: &[Iv]) -> impl Iterator<Item = bool> {
        self.system.equations.iter().zip(&self.residuals).map(move |(row, residual)| {
            let terms = row.variables.iter().zip(&row.partials);
            let change: f64 = terms.map(|(&j, &slope)| self.on_box[slope].mag() * region[j].width()).sum();
            !residual.is_bounded() || residual.width() > share * change
        })
    }
}

impl Contractor for Newton<'_> {
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        let system = self.system;
        self.linearised = self.may_run_tape()
            && system.enclose_slopes(&mut self.on_box, region.iter().copied()).is_lipschitz()
            && self.may_run_tape();
        if !self.linearised {
            return Ok(());
        }
        self.centre.iter_mut().zip(&*region).for_each(|(centre, side)| *centre = Iv::point(side.mid()));
        system.run_values(&mut self.at_centre, self.centre.iter().copied());
        self.measure_from_centre(region);
        for (i, row) in system.equations.iter().enumerate() {
            self.residuals[i] = self.at_centre[row.root];
            let mut mean_value_form = self.residuals[i];
            for (&j, &slope) in row.variables.iter().zip(&row.partials) {
                mean_value_form = mean_value_form + self.on_box[slope] * self.offsets[j];
                self.linear.set(i, j, self.on_box[slope]);
            }
            if !mean_value_form.contains_zero() {
                return Err(NoRoot);
            }
        }
        self.linear.precondition();
        self.linear.newton_step(&self.residuals, &mut self.step);
        self.linear.sweep(&self.step, &mut self.offsets).ok_or(NoRoot)?;
        self.narrow_to_offsets(region)
    }
}
