//! Newton's method in MPFR with doubling precision, and Krawczyk's test on its result.

use rug::Float;

use super::Proof;
use crate::arith::{Enclosure, Iv, Number, Precise};
use crate::linear::{Elimination, Preconditioner};
use crate::tape::{Slots, System};
use crate::watch::{Pacer, Watch, Watched};

/// Bits carried beyond those wanted, at first. They double when rounding shows.
const FIRST_GUARD: u32 = 64;
/// A coordinate that is zero has no significant digits. It is enclosed to this many more bits,
/// which puts it below the smallest double.
pub(crate) const BITS_PAST_ZERO: u32 = 1100;

/// When an enclosure is good enough.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// Significant bits of each coordinate.
    pub(crate) bits: u32,
    /// The most bits to spend beyond those, on cancellation and conditioning.
    pub(crate) spare_bits: u32,
    /// How many Newton steps may fail to converge quadratically.
    pub(crate) patience: u32,
}

impl Goal {
    /// Enough to round to the nearest double nearly always; `None` if MPFR is not allowed.
    pub(crate) fn for_doubles(max_bits: u32) -> Option<Self> {
        const BITS: u32 = 72;
        (max_bits > 53).then(|| Self {
            bits: BITS,
            spare_bits: max_bits.saturating_sub(BITS).max(16),
            patience: 8,
        })
    }

    /// Ten digits more than asked, so that the last one is nearly always rounded correctly.
    pub(crate) fn for_digits(digits: u32, spare_bits: u32) -> Self {
        let bits = (f64::from(digits + 10) * std::f64::consts::LOG2_10).ceil() as u32;
        Self { bits: bits.max(72), spare_bits, patience: 200 }
    }
}

/// Why a root was not polished.
pub(crate) type Failure = &'static str;

const UNDEFINED: Failure = "Newton's method reached a point where the equations are undefined or not smooth";
const SINGULAR: Failure = "the Jacobian is singular";
const SLOW: Failure =
    "Newton's method does not converge quadratically; the root may be multiple, or too far away";
const IMPRECISE: Failure = "the precision limit was reached";
const STOPPED: Failure = "the run was stopped";

pub(crate) struct Polisher<'a> {
    pub(crate) system: &'a System,
    pub(crate) watch: &'a Watch,
    pub(crate) goal: Goal,
}

impl Polisher<'_> {
    /// A narrower enclosure of the proof's own root.
    pub(crate) fn sharpen(&self, proof: &Proof) -> Result<Vec<Precise>, Failure> {
        let start: Vec<Precise> = proof.0.iter().map(|x| x.to_precise(128)).collect();
        if proof.is_exact() {
            return Ok(start);
        }
        let root = self.polish(start.iter().map(Precise::mid).collect())?;
        if proof.rules(root.iter().map(Enclosure::to_iv)) { Ok(root) } else { Err(SLOW) }
    }

    /// A box that holds exactly one root, found from `x`.
    pub(crate) fn polish(&self, x: Vec<Float>) -> Result<Vec<Precise>, Failure> {
        // An interrupted step fails like a singular or an imprecise one.
        self.iterate(x).map_err(|failure| if self.watch.cut_short().is_some() { STOPPED } else { failure })
    }

    fn iterate(&self, mut x: Vec<Float>) -> Result<Vec<Precise>, Failure> {
        // Accuracy is counted in bits below 2^scale.
        let mut scale = f64::NEG_INFINITY;
        let (mut known, mut needed) = (32, self.goal.bits + 8);
        let (mut guard, mut patience) = (FIRST_GUARD.min(self.goal.spare_bits), self.goal.patience);
        let more_guard = |guard: u32, failure| {
            if guard < self.goal.spare_bits {
                Ok((2 * guard).min(self.goal.spare_bits))
            } else {
                Err(failure)
            }
        };
        loop {
            if self.watch.is_interrupted() {
                return Err(STOPPED);
            }
            let wanted = next_accuracy(known, needed);
            x.iter_mut().for_each(|x| x.set_prec((wanted + guard).max(x.prec())));
            let step = match self.newton_step(&x, wanted + guard) {
                Ok(step) => step,
                Err(failure) => {
                    guard = more_guard(guard, failure)?;
                    continue;
                }
            };
            let moved = largest(step.iter().map(Enclosure::log2_magnitude));
            scale = scale.max(largest(x.iter().map(log2_of)));
            scale = if scale.is_finite() { scale } else { moved.min(0.0) };
            if largest(step.iter().map(|step| log2_of(&step.width())))
                > (scale - f64::from(wanted)).max(moved - f64::from(wanted))
            {
                guard = more_guard(guard, IMPRECISE)?;
                continue;
            }
            x.iter_mut().zip(&step).for_each(|(x, step)| *x += step.mid());
            let reached = if moved.is_finite() {
                (2.0 * (scale - moved)).clamp(32.0, f64::from(wanted)) as u32
            } else {
                wanted
            };
            if reached < wanted && reached < known + known / 4 {
                patience = patience.checked_sub(1).ok_or(SLOW)?;
            }
            known = reached;
            if known < needed {
                continue;
            }
            match self
                .verify(&x, needed + guard, 2 * guard.max(FIRST_GUARD))
                .map(|root| (self.shortfall(&root, scale), root))
            {
                Some((0, root)) => return Ok(root),
                Some((bits, _)) if needed - self.goal.bits < 2 * BITS_PAST_ZERO + self.goal.spare_bits => {
                    needed += bits + 8
                }
                Some(_) => return Err(IMPRECISE),
                None => (needed, guard) = (needed + guard, more_guard(guard, SINGULAR)?),
            }
        }
    }

    /// How many bits the worst coordinate lacks.
    fn shortfall(&self, root: &[Precise], scale: f64) -> u32 {
        let lacking = |x: &Precise| {
            let size =
                if x.possibly_zero() { scale - f64::from(BITS_PAST_ZERO) } else { x.log2_magnitude() - 1.0 };
            if x.width().is_zero() { 0.0 } else { log2_of(&x.width()) - (size - f64::from(self.goal.bits)) }
        };
        largest(root.iter().map(lacking)).clamp(0.0, f64::from(self.goal.bits + BITS_PAST_ZERO)) as u32
    }

    fn residuals(&self, slots: &Slots<Watched>) -> Vec<Precise> {
        self.system.equations.iter().map(|row| slots[row.root].to_precise()).collect()
    }

    fn run_at<'a>(&self, x: &[Float], bits: u32, pacer: &'a Pacer) -> Slots<Watched<'a>> {
        let mut slots = Watched::slots(&self.system.graph, bits, pacer);
        let point = x.iter().map(|x| Watched::new(Precise::from_float(x, bits.max(x.prec())), pacer));
        self.system.run_values(&mut slots, point);
        slots
    }

    fn newton_step(&self, x: &[Float], bits: u32) -> Result<Vec<Precise>, Failure> {
        let pacer = Pacer::new(self.watch);
        let mut slots = self.run_at(x, bits, &pacer);
        if !self.system.hazards(&slots).is_lipschitz() {
            return Err(UNDEFINED);
        }
        self.system.run_slopes(&mut slots);
        let slopes = Watched::finish(&slots).ok_or(STOPPED)?;
        let residuals = self.residuals(&slots);
        let by_inverse =
            || Some(Preconditioner::new(self.system, &slopes, self.watch)?.newton_step(&residuals));
        let step = self.by_elimination(&slopes, &residuals, &pacer).or_else(by_inverse).ok_or(SINGULAR)?;
        if step.iter().all(Precise::is_bounded) { Ok(step) } else { Err(IMPRECISE) }
    }

    /// For a sparse system: the interval Newton operator, less its centre.
    fn by_elimination(
        &self,
        slopes: &Slots<Precise>,
        residuals: &[Precise],
        pacer: &Pacer,
    ) -> Option<Vec<Precise>> {
        Elimination::if_regular(self.system, slopes, slopes.zero().bits(), pacer)?.newton_step(
            self.system,
            residuals,
            residuals[0].bits(),
            pacer,
        )
    }

    /// Krawczyk's operator on the box of that `reach`, less its centre.
    fn by_inverse(
        &self,
        slopes: &Slots<Precise>,
        residuals: &[Precise],
        reach: &[Precise],
        pacer: &Pacer,
    ) -> Option<Vec<Precise>> {
        let inverse = Preconditioner::new(self.system, slopes, self.watch)?;
        let (step, residue) = (inverse.newton_step(residuals), inverse.try_residue(self.system, slopes)?);
        let offset = |(row, step): (&[Precise], &Precise)| {
            pacer
                .allows(row.len(), step.bits())
                .then(|| row.iter().zip(reach).fold(step.clone(), |sum, (g, d)| sum.plus(&g.times(d))))
        };
        residue.chunks(reach.len()).zip(&step).map(offset).collect()
    }

    /// The [test](super::krawczyk) around `x`. The slopes are taken on a box of only `slope_bits`, which
    /// contains the trial box and costs far less.
    fn verify(&self, x: &[Float], bits: u32, slope_bits: u32) -> Option<Vec<Precise>> {
        const INFLATIONS: usize = 4;
        let pacer = Pacer::new(self.watch);
        let residuals = self.residuals(&self.run_at(x, bits, &pacer));
        let centre: Vec<Precise> = x.iter().map(|x| Precise::from_float(x, bits.max(x.prec()))).collect();
        let mut slots = Watched::slots(&self.system.graph, slope_bits, &pacer);
        let mut reach = vec![Precise::zero(slope_bits); x.len()];
        for _ in 0..INFLATIONS {
            let trial = centre
                .iter()
                .zip(&reach)
                .map(|(centre, reach)| Watched::new(centre.plus(reach).with_bits(slope_bits), &pacer));
            self.system.enclose_slopes(&mut slots, trial).is_lipschitz().then_some(())?;
            let slopes = Watched::finish(&slots)?;
            let by_inverse = || self.by_inverse(&slopes, &residuals, &reach, &pacer);
            let offsets = self.by_elimination(&slopes, &residuals, &pacer).or_else(by_inverse)?;
            if offsets.iter().zip(&reach).all(|(offset, reach)| offset.is_interior_to(reach)) {
                let is_exact = residuals.iter().all(|f| f.at_least(0.0) && f.at_most(0.0));
                return Some(if is_exact {
                    centre
                } else {
                    centre.iter().zip(&offsets).map(|(c, k)| c.plus(k)).collect()
                });
            }
            // A side with no offset of its own takes its room from the others.
            let widest = largest(offsets.iter().map(Enclosure::log2_magnitude));
            let room = if widest.is_finite() {
                widest as i32 - 32
            } else {
                largest(x.iter().map(log2_of)).max(-1074.0) as i32 - bits as i32
            };
            let room = Precise::from_iv(Iv::UNIT, slope_bits).shifted(room);
            reach = offsets
                .iter()
                .map(|offset| Precise::within(&(offset.mag() << 2), slope_bits).plus(&room))
                .collect();
        }
        None
    }
}

/// The next rung of a ladder that doubles and ends at `needed`, so that no step is wasted.
fn next_accuracy(known: u32, needed: u32) -> u32 {
    let mut rung = needed;
    while rung > 2 * known && rung / 2 + 8 > known {
        rung = rung / 2 + 8;
    }
    rung
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NEG_INFINITY, f64::max)
}

fn log2_of(x: &Float) -> f64 {
    x.get_exp().map_or(if x.is_zero() { f64::NEG_INFINITY } else { f64::INFINITY }, f64::from)
}
