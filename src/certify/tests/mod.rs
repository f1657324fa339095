//! A proof is given only for a box with exactly one root, and encloses that root.

mod branch;
mod krawczyk;
mod nearest;
mod place;
mod precise;
mod sparse;

use rug::Float;

use super::{Proof, Prover};
use crate::Problem;

/// The proof in doubles for the problem's whole box.
fn proof_in_doubles(problem: &Problem) -> Option<Proof> {
    Prover::new(problem.system()).prove(&mut problem.outer_box()).ok()?
}

/// Checks the enclosure in full, which may be far narrower than an ulp.
#[track_caller]
fn assert_encloses(proof: &Proof, root: &[Float]) {
    for (coordinate, x) in proof.0.iter().zip(root) {
        crate::testing::assert_holds(coordinate.offset, &(x.clone() - coordinate.centre));
        crate::testing::assert_holds(coordinate.enclosure(), x);
        assert!(coordinate.enclosure().is_subset_of(coordinate.region));
        assert!(coordinate.enclosure().contains(coordinate.point()));
    }
}

/// Boxes that hold no root, a multiple one, or several, though much about them suggests one.
const TRAPS: [&str; 12] = [
    "x in [-0.1, 0.2]; x + 0/x",
    "x in [0.2, 0.6]; x - 0.3 + 0*sqrt(x - 0.30001)",
    "x in [0.2, 0.4]; x - 0.3 + 0/(x - 0.3)",
    "x in [0.2, 0.4]; x - 0.3 + 0*log(-1e-400)",
    "x in [0.2, 0.4]; (x - 0.3)^2",
    "x in [0.2, 0.4]; (x - 0.3)^2 + 1e-40",
    "x in [0.2, 0.5]; (x - 0.3)^2 - 1e-40",
    "x in [0.2, 0.5]; abs(x - 0.3) - 1e-20",
    "x in [-1.1, 1.2]; x^3 - x",
    "x in [0.5, 4.5]; tan(x) = 1",
    "x in [0, 1]; y in [0, 1]; x - y; 2*x - 2*y",
    "x in [0, 1]; y in [0, 1]; x - y; x - y + 1e-30*(x - 0.25)*(x - 0.8)",
];
