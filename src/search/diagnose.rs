//! Why a box stays undecided. Nothing here discards a box or proves a root.

use super::Context;
use crate::Reason;
use crate::arith::round::power_of_two;
use crate::arith::{Ball, Hazards, Iv};
use crate::certify::{Prover, prove_precisely};

/// The size against which a side counts as narrow.
fn scale(side: Iv, domain: Iv) -> f64 {
    side.mig().max(domain.mag().min(1.0))
}

fn is_narrower_than(share: f64, context: &Context, bounds: &[Iv]) -> bool {
    bounds.iter().zip(context.domain).all(|(&side, &domain)| side.width() <= share * scale(side, domain))
}

/// Whether a few Taylor coefficients may describe the equations on the box.
pub(super) fn is_small(context: &Context, bounds: &[Iv]) -> bool {
    is_narrower_than(power_of_two(-4), context, bounds)
}

/// Whether the box looks more like a point than like a piece of a curve.
pub(super) fn is_narrow(context: &Context, bounds: &[Iv]) -> bool {
    // On a short side far from zero, even the whole side may be a small share of the scale.
    let is_small_part = |(side, domain): (&Iv, &Iv)| {
        side.width() <= (power_of_two(-8) * domain.width()).max(power_of_two(-40) * side.mag())
    };
    is_narrower_than(power_of_two(-16), context, bounds)
        && bounds.iter().zip(context.domain).all(is_small_part)
}

/// Whether the box is a few thousand ulps of its scale at most.
pub(super) fn is_tiny(context: &Context, bounds: &[Iv]) -> bool {
    is_narrower_than(power_of_two(-40), context, bounds)
}

pub(super) fn is_tiny_at_origin(context: &Context, bounds: &[Iv]) -> bool {
    bounds.iter().all(|side| side.contains_zero()) && is_tiny(context, bounds)
}

/// Whether the box is tiny, and would stay undecided through the thousand more halvings that
/// doubles allow at the origin.
///
/// That is so at a multiple root. An infinite slope is left only once the search has needed MPFR,
/// and a gap in the domain only at many `bits`: it is otherwise cheap to look for roots ever closer.
pub(super) fn is_stuck_at_origin(context: &Context, bounds: &[Iv], bits: u32) -> bool {
    const COSTLY_BITS: u32 = 256;
    /// A slope that underflows looks singular in doubles, so MPFR has a say even if it has not run.
    const LEAST_BITS: u32 = 128;
    /// The square of a smaller modulus is all underflow.
    const LEAST_MODULUS: f64 = power_of_two(-480);
    if !is_tiny_at_origin(context, bounds) {
        return false;
    } else if context.is_complex && bounds.iter().all(|side| side.mag() < LEAST_MODULUS) {
        return true;
    }
    let system = context.system;
    let (mut values, mut slots) = (system.ball_slots(), system.interval_slots());
    system.run_values(&mut slots, bounds.iter().map(|_| Iv::ZERO));
    let hazards = system.hazards(&slots);
    if hazards.has(Hazards::UNDEFINED) {
        return bits >= COSTLY_BITS;
    }
    system.run_values(&mut values, bounds.iter().map(|_| Ball::exact(0.0)));
    let is_root = system.equations.iter().all(|row| values[row.root].is_zero());
    if !hazards.is_lipschitz() {
        return bits >= if is_root { LEAST_BITS } else { COSTLY_BITS };
    }
    let origin = vec![Iv::ZERO; bounds.len()];
    is_root
        && system.enclose_slopes(&mut slots, bounds.iter().copied()) == Hazards::NONE
        && matches!(Prover::new(system).watching(context.watch).prove(&mut origin.clone()), Ok(None))
        && prove_precisely(system, &origin, context.max_bits.min(bits.max(LEAST_BITS)), context.watch)
            .is_none()
}

/// `starved` tells that the highest precision allowed gave no proxy.
/// The box may be one piece of a cover of `whole`.
pub(super) fn reason(context: &Context, bounds: &[Iv], whole: &[Iv], starved: bool) -> Reason {
    /// An equation that is all rounding error even in this precision most likely vanishes.
    const AMPLE_BITS: u32 = 1024;
    let system = context.original_system();
    let mut slots = system.interval_slots();
    system.run_values(&mut slots, bounds.iter().copied());
    let hazards = system.hazards(&slots);
    let is_narrow = is_narrow(context, whole);
    if bounds.iter().any(|side| side.mig() > f64::MAX / 2.0 || (!side.is_bounded() && side.mig() > 1.0)) {
        Reason::Unbounded
    } else if is_narrow && hazards.has(Hazards::JUMP) {
        Reason::Jump
    } else if hazards.has(Hazards::POLE) {
        Reason::Pole
    } else if hazards.has(Hazards::EDGE | Hazards::RIM) {
        Reason::DomainEdge
    } else if is_narrow && hazards.has(Hazards::KINK) {
        Reason::Kink
    } else if starved && (is_narrow || context.max_bits < AMPLE_BITS) {
        Reason::PrecisionLimit
    } else if is_narrow {
        Reason::SingularJacobian
    } else {
        Reason::NotIsolated
    }
}
