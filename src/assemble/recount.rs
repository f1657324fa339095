//! Counting roots exactly: of a whole polynomial, and in the boxes that a search leaves undecided.

use std::sync::OnceLock;

use rug::Integer;

use super::spots::{Boxer, goal_bits};
use super::{Answer, Assembler, bounds_of, open_root};
use crate::arith::Iv;
use crate::arith::round::{STEP, TINY};
use crate::boxes::{Bounds, hull, touching_groups, touching_pairs};
use crate::multiple::Counter;
use crate::spot::{Scrutiny, Spot};
use crate::univariate::{self, Allowance, Zeros};
use crate::{Reason, Root, Status, limits};

/// More undecided boxes than this in one place are a cover, and no cluster of roots.
const MOST_PIECES: usize = 4;
/// Roots are parted down to one bit for each so many of the highest precision, which a cluster of
/// that many roots would need.
const BITS_PER_LEVEL: u32 = 16;

/// Boxes of the answer that are counted anew, together.
struct Site {
    members: Vec<usize>,
    bounds: Bounds,
    reason: Reason,
}

impl Assembler<'_> {
    /// Whether more than doubles are allowed.
    pub(crate) fn may_count(&self) -> bool {
        self.solver.max_precision > f64::MANTISSA_DIGITS
    }

    /// The box with room for the doubles around each of its points. Doubles are so dense at zero
    /// that a side there takes its room from the largest coordinate.
    fn padded(&self, bounds: &[Iv]) -> Bounds {
        let largest = bounds.iter().fold(0.0, |largest: f64, side| largest.max(side.mig())).min(1.0);
        let padded = |(side, domain): (&Iv, &Iv)| {
            let least = if side.contains_zero() { largest * domain.mag().min(1.0) } else { 0.0 };
            let room = |end: f64| 4.0 * STEP * end.abs().max(least) + TINY;
            Iv::new(side.lo() - room(side.lo()), side.hi() + room(side.hi()))
        };
        bounds.iter().zip(self.domain).map(padded).collect()
    }

    pub(super) fn boxed(
        &self,
        spots: Vec<Spot<'_>>,
        [wanted, searched]: [&[Iv]; 2],
        parting_bits: u32,
        reason: Reason,
    ) -> Vec<Root> {
        let digits = self.solver.digits;
        let sharpened = |mut spot| {
            Boxer::sharpen(&mut spot, goal_bits(digits));
            spot
        };
        let is_slow = self.is_slow(spots.len());
        let spots = self.context.map(spots, is_slow, sharpened);
        Boxer { problem: self.problem, wanted, searched, digits, parting_bits, reason }.roots(spots)
    }

    /// The answer in `bounds`, for a problem whose equation is a multiple of `p`.
    pub(crate) fn of_polynomial(&self, p: &[Integer], bounds: &[Iv]) -> Option<Answer> {
        self.of_zeros(bounds, |range, bits| univariate::zeros(p, range, bits, self.watch))
    }

    /// The answer in `bounds`, from the zeros that `find` encloses in a range to so many bits.
    pub(crate) fn of_zeros<'z>(
        &self,
        bounds: &[Iv],
        find: impl FnOnce(Iv, u32) -> Option<Zeros<'z>>,
    ) -> Option<Answer> {
        let searched = self.padded(bounds);
        let Zeros { spots, pending, stop, statistics } = find(searched[0], goal_bits(None))?;
        let mut roots = self.boxed(spots, [bounds, &searched], limits::PRECISION, Reason::PrecisionLimit);
        let stop = stop.or(self.watch.cut_short());
        for root in roots.iter_mut().filter(|_| stop.is_some()) {
            let is_exposed = pending.iter().any(|side| side.meet(root.bounds[0].into()).is_some());
            if is_exposed || root.reason == Some(Reason::PrecisionLimit) {
                *root = Root::new(Status::Pending, None, root.point.clone(), root.bounds.clone());
            }
        }
        roots.extend(pending.iter().filter_map(|side| open_root(&[*side], Status::Pending, None, bounds)));
        Some(Answer { roots, stop, statistics })
    }

    /// Replaces undecided boxes by what counting their roots gives.
    pub(crate) fn recount(&self, roots: &mut Vec<Root>) {
        if !self.may_count()
            || self.problem.is_family()
            || roots.iter().all(|root| root.status != Status::Undecided)
        {
            return;
        }
        let (system, watch, bits) = (self.problem.system(), self.watch, self.solver.max_precision);
        let goal = goal_bits(self.solver.digits);
        let depth = (bits / BITS_PER_LEVEL).max(goal.min(bits));
        let scrutiny = Scrutiny { goal: goal_bits(None), depth, precision: bits + goal };
        let (counter, polynomial) = (OnceLock::new(), OnceLock::new());
        let new_counter = || {
            let analytic = self.problem.analytic().and_then(|own| Counter::analytic(own, scrutiny, watch));
            let real = || Counter::new(system, scrutiny, watch).giving_orders(!self.problem.is_complex());
            analytic.unwrap_or_else(real)
        };
        let is_polynomial = univariate::degree(system).is_some();
        let is_settled = |roots: &[Root]| {
            roots.iter().all(|root| {
                root.status.is_proved() || root.at_least().is_some_and(|least| root.at_most() == Some(least))
            })
        };
        let count = |site: Site| {
            let searched = self.padded(&site.bounds);
            let by_factors =
                (searched.iter().all(|side| side.is_bounded()) && !watch.is_interrupted()).then(|| {
                    let spots = counter.get_or_init(new_counter).spots(&searched);
                    self.boxed(spots, [&site.bounds, &searched], goal + depth, site.reason)
                });
            let exactly = || {
                let p =
                    polynomial.get_or_init(|| univariate::expand(system, Allowance::Any, watch)).as_ref()?;
                let unlimited = Assembler { watch: &watch.without_box_limit(), ..*self };
                Some(unlimited.of_polynomial(p, &site.bounds)?.roots)
            };
            let is_open =
                is_polynomial && !by_factors.as_deref().is_some_and(is_settled) && !watch.is_interrupted();
            let found =
                is_open.then(exactly).flatten().or(by_factors).filter(|_| watch.cut_short().is_none())?;
            // A proof is not given up for a count.
            let has_proof = site.members.iter().any(|&i| roots[i].status.is_proved());
            (is_settled(&found) || !has_proof).then_some((site.members, found))
        };
        let sites = self.sites(roots, is_polynomial);
        let is_slow = sites.len() > 16;
        let (members, found): (Vec<_>, Vec<_>) =
            self.context.map(sites, is_slow, count).into_iter().flatten().unzip();
        let mut is_kept = vec![true; roots.len()];
        members.into_iter().flatten().for_each(|i| is_kept[i] = false);
        let mut is_kept = is_kept.into_iter();
        roots.retain(|_| is_kept.next() == Some(true));
        roots.extend(found.into_iter().flatten());
    }

    /// Undecided boxes with the proved ones at them, where the padded hull touches nothing else.
    /// So no root is counted in two places.
    fn sites(&self, roots: &[Root], is_polynomial: bool) -> Vec<Site> {
        let mut boxes: Vec<Bounds> = roots.iter().map(|root| self.padded(&bounds_of(root))).collect();
        let is_cluster =
            |reason: &Reason| is_polynomial || !matches!(reason, Reason::NotIsolated | Reason::Unbounded);
        let site = |members: Vec<usize>| {
            let open = members.iter().map(|&i| &roots[i]).filter(|root| !root.status.is_proved());
            let reasons: Vec<Reason> =
                open.map(|root| root.reason.filter(is_cluster)).collect::<Option<_>>()?;
            let reason = *reasons.first().filter(|_| is_polynomial || reasons.len() <= MOST_PIECES)?;
            let own: Vec<Bounds> = members.iter().map(|&i| bounds_of(&roots[i])).collect();
            Some(Site { bounds: hull(own.iter().map(|bounds| &bounds[..])), members, reason })
        };
        let sites: Vec<Site> =
            touching_groups(boxes.len(), |i| &boxes[i]).into_iter().filter_map(site).collect();
        let hulls: Vec<Bounds> = sites.iter().map(|site| self.padded(&site.bounds)).collect();
        for (site, hull) in sites.iter().zip(&hulls) {
            site.members.iter().for_each(|&i| boxes[i] = hull.clone());
        }
        let mut is_alone = vec![true; sites.len()];
        touching_pairs(&boxes, &hulls, |i, site| is_alone[site] &= sites[site].members.contains(&i));
        sites.into_iter().zip(is_alone).filter_map(|(site, is_alone)| is_alone.then_some(site)).collect()
    }
}
