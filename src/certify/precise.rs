//! Proving a root where doubles cannot: under cancellation, overflow or bad conditioning.

use rug::Float;

use super::krawczyk::inflated;
use super::proof::{Coordinate, Proof};
use super::{Goal, Polisher};
use crate::arith::{Enclosure, Iv, Number, Precise};
use crate::linear::contracts;
use crate::proxy::{Affine, Builder, Request};
use crate::tape::{Row, Slots, System};
use crate::watch::Watch;

/// An approximate inverse R of the Jacobian, in MPFR.
pub(super) struct Preconditioner {
    rows: Vec<Vec<Precise>>,
}

impl Preconditioner {
    /// Inverts the midpoints of the derivatives in `slots`, by Gauss-Jordan elimination.
    pub(super) fn new(system: &System, slots: &Slots<Precise>, watch: &Watch) -> Option<Self> {
        let (n, bits) = (system.size(), slots.zero().bits());
        let mut rows = vec![vec![Float::new(bits); 2 * n]; n];
        for (i, j, node) in system.jacobian() {
            rows[i][j] = slots[node].is_bounded().then(|| slots[node].mid())?;
        }
        for (i, row) in rows.iter_mut().enumerate() {
            let size = row.iter().filter_map(Float::get_exp).max()?;
            row[n + i] += 1;
            row.iter_mut().for_each(|entry| *entry >>= size);
        }
        for k in 0..n {
            let best = (k..n).max_by_key(|&i| rows[i][k].get_exp()).filter(|_| !watch.is_interrupted())?;
            rows.swap(k, best);
            let mut pivot_row = std::mem::take(&mut rows[k]);
            let pivot = Some(pivot_row[k].clone()).filter(Float::is_normal)?;
            pivot_row.iter_mut().for_each(|entry| *entry /= &pivot);
            for row in rows.iter_mut().filter(|row| !row.is_empty() && !row[k].is_zero()) {
                let factor = row[k].clone();
                row.iter_mut()
                    .zip(&pivot_row)
                    .skip(k)
                    .filter(|(_, p)| !p.is_zero())
                    .for_each(|(entry, p)| *entry -= &factor * p);
            }
            rows[k] = pivot_row;
        }
        let exact = |row: &Vec<Float>| {
            row[n..].iter().map(|entry| entry.is_finite().then(|| Precise::from_float(entry, bits))).collect()
        };
        Some(Self { rows: rows.iter().map(exact).collect::<Option<_>>()? })
    }

    /// Encloses -R b.
    pub(super) fn newton_step(&self, b: &[Precise]) -> Vec<Precise> {
        self.rows
            .iter()
            .map(|row| row.iter().zip(b).fold(b[0].like(0.0), |sum, (r, b)| sum.minus(&b.times(r))))
            .collect()
    }

    /// Encloses I - R J, row-major, for the derivatives in `slots`.
    pub(super) fn residue(&self, system: &System, slots: &Slots<Precise>) -> Vec<Precise> {
        let n = system.size();
        let mut residue: Vec<Precise> =
            (0..n * n).map(|at| slots.zero().like(f64::from(at / n == at % n))).collect();
        for (k, j, node) in system.jacobian() {
            for (i, row) in self.rows.iter().enumerate() {
                residue[i * n + j] = residue[i * n + j].minus(&row[k].times(&slots[node]));
            }
        }
        residue
    }
}

/// Whether every matrix in the Jacobian's enclosure in `slots` is regular. A box with such a
/// Jacobian holds at most one root.
fn is_regular(system: &System, slots: &Slots<Precise>, watch: &Watch) -> bool {
    Preconditioner::new(system, slots, watch).is_some_and(|inverse| {
        let sizes: Vec<f64> =
            inverse.residue(system, slots).iter().map(|entry| entry.to_iv().mag()).collect();
        contracts(&sizes, &mut vec![0.0; 2 * system.size()], 1.0)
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
    let root =
        polisher.polish(candidate.iter().map(|side| Float::with_val(53, side.mid())).collect()).ok()?;
    let region: Vec<Iv> =
        root.iter().zip(candidate).map(|(x, &side)| inflated(x.to_iv().hull(side))).collect();
    let bits = root[0].bits();
    let is_alone = region.iter().all(|side| side.width().is_finite())
        && has_at_most_one_root(system, &region, bits, max_bits, watch);
    is_alone.then(|| {
        (Proof(root.iter().zip(region).map(|(x, side)| Coordinate::from_precise(x, side)).collect()), bits)
    })
}

impl Proof {
    /// Narrows the enclosure in MPFR, and returns the bits used, or 0 if that failed.
    pub(crate) fn tighten_precisely(&mut self, system: &System, max_bits: u32, watch: &Watch) -> u32 {
        let root =
            Goal::for_doubles(max_bits).and_then(|goal| Polisher { system, watch, goal }.sharpen(self).ok());
        root.map_or(0, |root| {
            self.0.iter_mut().zip(&root).for_each(|(x, root)| *x = Coordinate::from_precise(root, x.region));
            root[0].bits()
        })
    }
}
