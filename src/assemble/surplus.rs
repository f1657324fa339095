//! More equations than unknowns: from the roots of a square part of them to the roots of all.
//!
//! Rounding can show that a further equation fails, but never that it holds. Only algebra can, or an
//! exact point.

#[cfg(test)]
mod tests;

use super::spots::goal_bits;
use super::{Assembler, bounds_of, sort};
use crate::arith::{Enclosure, Hazards, Iv, Precise};
use crate::certify::{Goal, Polisher, Prover, exact_root, prove_precisely};
use crate::contract::NoRoot;
use crate::exact::implied_rows_follow;
use crate::linear::independent_rows;
use crate::spot::{Count, Spot};
use crate::tape::System;
use crate::watch::Pacer;
use crate::{Reason, Root, Status};

/// A root is enclosed to so many bits, which show a fraction with a denominator of half as many.
const LEAST_BITS: u32 = 384;

impl Assembler<'_> {
    /// Keeps only what is true of the whole system.
    pub(crate) fn meet_surplus(&self, roots: &mut Vec<Root>) {
        if !self.problem.is_overdetermined() || roots.is_empty() {
            return;
        }
        let all = self.problem.all_equations();
        let follow = implied_rows_follow(self.problem.system(), self.watch);
        let judge = |root: Root| {
            let (bounds, mut slots) = (bounds_of(&root), all.interval_slots());
            if self.watch.is_interrupted() {
                return vec![Root::new(Status::Pending, None, root.point, root.bounds)];
            }
            all.run_values(&mut slots, bounds.iter().copied());
            // Even an order is that of the square part alone.
            let root = Root { multiplicity: None, ..root };
            if root.status == Status::Pending || (follow && !all.hazards(&slots).has(Hazards::UNDEFINED)) {
                return vec![root];
            }
            let most = if root.status.is_proved() { Some(1) } else { root.at_most() };
            let Ok(sharp) = self.only_candidate(&bounds) else { return Vec::new() };
            let reason =
                root.reason.filter(|_| sharp.is_none() && most != Some(1)).unwrap_or(Reason::Overdetermined);
            let spots = self.spots_of_all(&bounds, sharp, most);
            self.boxed(spots, [&bounds, &bounds], 0, reason)
        };
        let is_slow = roots.len() > 16;
        *roots = self.context.map(std::mem::take(roots), is_slow, judge).into_iter().flatten().collect();
        // Boxes that touch may have found one exact point.
        sort(roots);
        roots.dedup_by(|a, b| a.status.is_proved() && b.status.is_proved() && a.bounds == b.bounds);
    }

    /// Encloses the only point of the box that can be a root, if some square part is regular there.
    fn only_candidate(&self, bounds: &[Iv]) -> Result<Option<Vec<Precise>>, NoRoot> {
        let (problem, pacer) = (self.problem, Pacer::new(self.watch));
        if !bounds.iter().all(|side| side.width().is_finite()) {
            return Ok(None);
        } else if let Some(root) = self.only_root_of(problem.system(), bounds)? {
            return Ok(Some(root));
        }
        let rows = independent_rows(problem.all_equations(), bounds, &pacer);
        let local = rows.and_then(|rows| problem.subsystem(&rows, &pacer));
        local.map_or(Ok(None), |local| self.only_root_of(&local, bounds))
    }

    fn only_root_of(&self, system: &System, bounds: &[Iv]) -> Result<Option<Vec<Precise>>, NoRoot> {
        let (watch, max_bits) = (self.watch, self.solver.max_precision);
        let proof = Prover::new(system).watching(watch).prove(&mut bounds.to_vec())?;
        let proof = proof.or_else(|| Some(prove_precisely(system, bounds, max_bits, watch)?.0));
        Ok(proof.map(|proof| {
            let goal = Goal::for_doubles(max_bits).map(|goal| Goal { bits: self.surplus_bits(), ..goal });
            let sharp = goal.and_then(|goal| Polisher { system, watch, goal }.sharpen(&proof).ok());
            sharp
                .unwrap_or_else(|| proof.enclosure().map(|side| Precise::from_iv(side, LEAST_BITS)).collect())
        }))
    }

    fn surplus_bits(&self) -> u32 {
        goal_bits(self.solver.digits).max(LEAST_BITS)
    }

    /// For a box with at `most` so many roots, or with none but in `sharp`.
    fn spots_of_all(
        &self,
        bounds: &[Iv],
        sharp: Option<Vec<Precise>>,
        most: Option<u32>,
    ) -> Vec<Spot<'static>> {
        let (all, bits) = (self.problem.all_equations(), self.surplus_bits());
        let most = if sharp.is_some() { Some(1) } else { most };
        let whole = Spot::new(
            sharp.unwrap_or_else(|| Precise::all_from(bounds, bits)),
            Count::Between { least: 0, most },
        );
        let run = |spot: &Spot| {
            let mut slots = all.precise_slots(bits + 64);
            all.run_values(
                &mut slots,
                spot.bounds.iter().map(|side| side.with_bits(side.bits().max(bits + 64))),
            );
            (all.hazards(&slots), all.equations.iter().all(|row| slots[row.root].possibly_zero()))
        };
        let (hazards, may_vanish) = run(&whole);
        if hazards.has(Hazards::NOWHERE) || !may_vanish {
            return Vec::new();
        }
        let count =
            if most == Some(1) { Count::One(None) } else { Count::Between { least: 1, most: Some(0) } };
        let exact =
            exact_root(all, &whole.bounds).map(|point| Spot::exact(point, count, bits)).filter(|spot| {
                let is_inside =
                    spot.doubles().iter().zip(bounds).all(|(side, &bounds)| side.is_subset_of(bounds));
                is_inside && !run(spot).0.has(Hazards::UNDEFINED)
            });
        match exact {
            Some(spot) if spot.is_single() => vec![spot],
            exact => exact.into_iter().chain([whole]).collect(),
        }
    }
}
