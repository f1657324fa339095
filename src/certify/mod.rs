//! Proofs that a box holds exactly one root, or one for each value of its free coordinates, on the original functions.

mod branching;
mod exact_point;
mod krawczyk;
mod place;
mod polish;
mod precise;
mod proof;
#[cfg(test)]
mod tests;

pub(crate) use branching::{Branching, Extremes};
pub(crate) use exact_point::exact_root;
pub(crate) use krawczyk::Prover;
pub(crate) use place::{PLACING_BITS, meets_conditions, place, place_enclosure};
pub(crate) use polish::{BITS_PAST_ZERO, Goal, Polisher};
pub(crate) use precise::prove_precisely;
pub(crate) use proof::Proof;
