//! Where to split a box on the tape.

use crate::arith::Iv;
use crate::arith::round::power_of_two;
use crate::tape::{Slots, System};

/// A side whose ends differ in size by more than this is split by exponent.
const WIDE_RATIO: f64 = power_of_two(32);
/// A little off centre, since people's roots often lie there.
const SHARE: f64 = 0.4775390625;

/// A point strictly inside `side`, if it has one.
pub(crate) fn cut(side: Iv) -> Option<f64> {
    let (near, far) = (side.mig().max(1.0), side.mag().min(f64::MAX));
    let outward = if side.hi() >= -side.lo() { 1.0 } else { -1.0 };
    let cut = if side.is_bounded() && far < WIDE_RATIO * near {
        (1.0 - SHARE) * side.lo() + SHARE * side.hi()
    } else {
        // Small steps come first, because most roots are of moderate size.
        outward * (near * near * 9.5).min(near.sqrt() * far.sqrt())
    };
    (side.lo() < cut && cut < side.hi()).then_some(cut)
}

/// How much each variable adds to the equations' widths, each equation counting equally.
/// `slopes` holds the derivatives on the box.
pub(super) fn smear(system: &System, slopes: &Slots<Iv>, bounds: &[Iv], influence: &mut [f64]) {
    influence.fill(0.0);
    for row in &system.equations {
        let terms = || {
            row.variables
                .iter()
                .zip(&row.partials)
                .map(|(&j, &slope)| (j, slopes[slope].mag() * bounds[j].width()))
        };
        let total: f64 = terms().map(|(_, term)| term).sum();
        if total > 0.0 && total < f64::INFINITY {
            terms().for_each(|(j, term)| influence[j] += term / total);
        } else if total != 0.0 {
            // With no finite slopes to go by, the widest sides come first.
            let width = |j: usize| bounds[j].width().min(f64::MAX / 1024.0);
            let total: f64 = row.variables.iter().map(|&j| width(j)).sum();
            row.variables
                .iter()
                .filter(|&&j| width(j) > 0.0)
                .for_each(|&j| influence[j] += (width(j) / total).max(0.01));
        }
    }
}
