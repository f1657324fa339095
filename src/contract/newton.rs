//! Preconditioned interval Newton, in Hansen and Sengupta's form.
//!
//! On a box where f is Lipschitz, f(x) = f(c) + A (x - c) for some A in the Jacobian's enclosure.

use super::{Contractor, NoRoot};
use crate::arith::{Hazards, Iv};
use crate::linear::Linear;
use crate::tape::{Slots, System};

pub(crate) struct Newton<'a> {
    system: &'a System,
    /// The nodes and their derivatives on the last box.
    on_box: Slots<Iv>,
    at_centre: Slots<Iv>,
    linear: Linear,
    residuals: Vec<Iv>,
    step: Vec<Iv>,
    offsets: Vec<Iv>,
    /// The hazards of the last box.
    pub(crate) hazards: Hazards,
    linearised: bool,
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
            hazards: Hazards::NONE,
            linearised: false,
        }
    }

    /// The tape on the last box, derivatives included.
    pub(crate) fn on_box(&self) -> &Slots<Iv> {
        &self.on_box
    }

    /// Whether Krawczyk's test is likely to settle the last box.
    pub(crate) fn is_converging(&mut self) -> bool {
        /// Inflating the box for the test raises the rate by about a quarter.
        const RATE: f64 = 0.6;
        self.linearised && self.linear.contracts(RATE)
    }

    /// Whether rounding, overflow or underflow hides some equation's change over `region`.
    pub(crate) fn is_drowned(&self, region: &[Iv]) -> bool {
        const NOISE_SHARE: f64 = 1e-3;
        self.linearised
            && self.system.equations.iter().zip(&self.residuals).any(|(row, residual)| {
                let terms = row.variables.iter().zip(&row.partials);
                let change: f64 =
                    terms.map(|(&j, &slope)| self.on_box[slope].mag() * region[j].width()).sum();
                !residual.is_bounded() || residual.width() > NOISE_SHARE * change
            })
    }
}

impl Contractor for Newton<'_> {
    fn contract(&mut self, region: &mut [Iv]) -> Result<(), NoRoot> {
        let system = self.system;
        self.hazards = system.enclose_slopes(&mut self.on_box, region.iter().copied());
        self.linearised = self.hazards.is_lipschitz();
        if !self.linearised {
            return Ok(());
        }
        system.run_values(&mut self.at_centre, region.iter().map(|side| Iv::point(side.mid())));
        for (offset, side) in self.offsets.iter_mut().zip(&*region) {
            *offset = *side - Iv::point(side.mid());
        }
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
        for (side, offset) in region.iter_mut().zip(&self.offsets) {
            *side = side.meet(*offset + Iv::point(side.mid())).ok_or(NoRoot)?;
        }
        Ok(())
    }
}
