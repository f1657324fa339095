//! The search: a work list of boxes that always covers every root not yet proved.
//!
//! A pass searches one box down to a floor on the widths, and sets aside what is still open there.
//! Boxes set aside that touch are merged, and their hull gets a pass of its own with a finer floor,
//! for as long as that narrows it. What remains is undecided. A hard search goes on with the cases
//! of the exact stage in place of the equations. A [family] has passes of its own.

mod cases;
mod context;
mod crowd;
mod diagnose;
mod family;
mod floor;
mod horizons;
mod ledger;
mod narrowing;
mod on_proxies;
mod on_tape;
mod pass;
mod passes;
mod patches;
mod probe;
mod resolve;
mod shaving;
mod split;
mod strategy;
#[cfg(test)]
mod tests;
mod valleys;
mod work;
mod worker;

pub(crate) use cases::{Findings, search, search_within};
pub(crate) use context::Context;
pub(crate) use floor::farthest_axis;
pub(crate) use resolve::Piece;
pub(crate) use split::cut;
