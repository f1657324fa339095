//! Proving a root where doubles cannot: under cancellation, overflow or bad conditioning.

use rug::Float;

use super::krawczyk::inflated;
use super::proof::{Coordinate, Proof};
use super::{Goal, Polisher};
use crate::arith::{Enclosure, Iv, Precise};
use crate::linear::{Elimination, Preconditioner, contracts};
use crate::proxy::{Affine, Builder, Request};
use crate::tape::{Row, Slots, System};
use crate::watch::{Pacer, Watch};

/// Whether every matrix in the Jacobian's enclosure in `slots` is regular. A box with such a
/// Jacobian holds at most one root.
///
/// A change of the variables' units keeps the spectral radius of I - R J, and may be needed to
/// bring its entries within the doubles.
fn is_regular(system: &System, slots: &Slots<Precise>, watch: &Watch) -> bool {
    if Elimination::if_regular(system, slots, slots.zero().bits(), &Pacer::new(watch)).is_some() {
        return true;
    }
    let n = system.size();
    Preconditioner::new(system, slots, watch).is_some_and(|inverse| {
        let residue = inverse.residue(system, slots);
        [vec![0; n], inverse.log2_units()].iter().any(|units| {
            let size =
                |(at, entry): (usize, &Precise)| entry.shifted(units[at % n] - units[at / n]).to_iv().mag();
            contracts(&residue.iter().enumerate().map(size).collect::<Vec<_>>(), &mut vec![0.0; 2 * n], 1.0)
        })
    })
}

/// Whether `region` certainly holds at most one root.
fn has_at_most_one_root(system: &System, region: &[Iv], bits: u32, max_bits: u32, watch: &Watch) -> bool {
    let mut slots = system.precise_slots(bits);
    if !system
        .enclose_slopes(&mut slots, region.iter().map(|&side| Precise::from_iv(side, bits)))
        .is_lipschitz()
    {
        return false;
    }
    if is_regular(system, &slots, watch) {
        return true;
    }
    // More bits do not cure the overestimation of an expanded polynomial, but a proxy does.
    let frames: Vec<Affine> = region.iter().map(|&side| Affine::onto(side)).collect();
    let request =
        Request { log2_tolerance: -30.0, max_degree: 32, max_size: 1024, max_bits, seeks_roots: false };
    let (mut builder, mut seen) = (Builder::new(system, watch), Vec::new());
    for (_, _, node) in system.jacobian().filter(|&(_, _, node)| system.graph.varies(node)) {
        let range = builder.range(&Row::of(&system.graph, node, &mut seen), &frames, request);
        if let Some(narrower) = range.and_then(|range| slots[node].meet(&range)) {
            slots[node] = narrower;
        }
    }
    is_regular(system, &slots, watch)
}

/// Whether the Jacobian seems to turn over between two corners of `region`, as it does at a double
/// root or a kink. That spares the polisher a climb to its highest precision.
fn seems_to_fold(system: &System, region: &[Iv], watch: &Watch) -> bool {
    const BITS: u32 = 128;
    let slopes_at = |corner: fn(Iv) -> f64| {
        let mut slots = system.precise_slots(BITS);
        system.enclose_slopes(
            &mut slots,
            region.iter().map(|&side| Precise::from_iv(Iv::point(corner(side)), BITS)),
        );
        slots
    };
    Preconditioner::new(system, &slopes_at(Iv::lo), watch).is_some_and(|inverse| {
        // Where only one direction changes, the trace of I - R J is 1 less the ratio of the determinants.
        let residue = inverse.residue(system, &slopes_at(Iv::hi));
        residue.iter().step_by(system.size() + 1).fold(Iv::ZERO, |trace, entry| trace + entry.to_iv()).lo()
            > 1.0
    })
}

/// Tries to prove a root that is the only one `candidate` can hold. Also returns the bits used.
pub(crate) fn prove_precisely(
    system: &System,
    candidate: &[Iv],
    max_bits: u32,
    watch: &Watch,
) -> Option<(Proof, u32)> {
    if !candidate.iter().all(|side| side.width().is_finite()) {
        return None;
    }
    let polisher = Polisher { system, watch, goal: Goal::for_doubles(max_bits)? };
    if seems_to_fold(system, &candidate.iter().map(|&side| inflated(side)).collect::<Vec<_>>(), watch) {
        return None;
    }
    let root =
        polisher.polish(candidate.iter().map(|side| Float::with_val(53, side.mid())).collect()).ok()?;
    let region: Vec<Iv> =
        root.iter().zip(candidate).map(|(x, &side)| inflated(x.to_iv().hull(side))).collect();
    let bits = root[0].bits();
    let is_alone = region.iter().all(|side| side.width().is_finite())
        && has_at_most_one_root(system, &region, bits, max_bits, watch);
    is_alone.then(|| (Proof::from_precise(&root, &region), bits))
}

impl Proof {
    /// Narrows the enclosure in MPFR, and returns the bits used, or 0 if that failed.
    pub(crate) fn tighten_precisely(&mut self, system: &System, max_bits: u32, watch: &Watch) -> u32 {
        /// All that a centre and an offset can hold. It may be an exact tie, so no more is tried.
        const TIE_BITS: u32 = 106;
        let Some(goal) = Goal::for_doubles(max_bits) else { return 0 };
        let bits = self.sharpen_by(&Polisher { system, watch, goal });
        if bits == 0 || !self.0.iter().any(Coordinate::is_near_tie) {
            return bits;
        }
        bits.max(self.sharpen_by(&Polisher { system, watch, goal: Goal { bits: TIE_BITS, ..goal } }))
    }

    fn sharpen_by(&mut self, polisher: &Polisher) -> u32 {
        polisher.sharpen(self).map_or(0, |root| {
            self.0.iter_mut().zip(&root).for_each(|(x, root)| *x = Coordinate::from_precise(root, x.region));
            root[0].bits()
        })
    }
}
