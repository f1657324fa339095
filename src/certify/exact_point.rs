//! A root that is proved by exact arithmetic, with no derivative.

use crate::arith::{Exact, Precise};
use crate::tape::System;

/// The likeliest point in or next to the box, if every equation is exactly zero or undefined there.
pub(crate) fn exact_root(system: &System, bounds: &[Precise]) -> Option<Vec<Exact>> {
    let point: Vec<Exact> = bounds.iter().map(Exact::likeliest_in).collect();
    point.iter().all(|x| matches!(x, Exact::Known(..))).then_some(())?;
    let mut slots = system.exact_slots();
    system.run_values(&mut slots, point.iter().cloned());
    system.equations.iter().all(|row| slots[row.root].is_zero()).then_some(point)
}
