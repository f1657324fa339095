//! From spots to boxes of the answer. Spots that doubles cannot part share a box, with their counts.

use rug::Float;

use super::{open_root, precise_root};
use crate::arith::{Enclosure, Iv, Number, Precise};
use crate::boxes::{Bounds, hull, touching_groups};
use crate::certify::{BITS_PAST_ZERO, Goal, PLACING_BITS, place_enclosure};
use crate::solution::Contents;
use crate::spot::{Count, Spot};
use crate::{PreciseRoot, Problem, Reason, Root, Status, limits};

/// Turns spots that stand for every root in `searched` into boxes that hold every one in `wanted`.
pub(super) struct Boxer<'a> {
    pub(super) problem: &'a Problem,
    pub(super) wanted: &'a [Iv],
    pub(super) searched: &'a [Iv],
    pub(super) digits: Option<u32>,
    /// Spots that overlap are narrowed to this many bits before they count as inseparable.
    pub(super) parting_bits: u32,
    /// For a box whose roots are not all told apart.
    pub(super) reason: Reason,
}

/// A spot with the status that a root in it would have; `None` if that root is not wanted.
type Placed<'a> = (Spot<'a>, Option<Status>);

/// The bits to which roots are enclosed, for so many digits or for the nearest double.
pub(super) fn goal_bits(digits: Option<u32>) -> u32 {
    Goal::for_digits(digits.unwrap_or(0), 0).bits
}

/// Whether the interval has so many significant bits.
fn has_bits(x: &Precise, bits: u32) -> bool {
    x.width() << bits <= x.mag()
}

/// Log2 of how much larger than their distance two boxes are, along the best axis; `None` if they meet.
fn log2_closeness(a: &[Precise], b: &[Precise]) -> Option<f64> {
    let along = |(a, b): (&Precise, &Precise)| {
        let (lower, upper) = if a.lo() < b.lo() { (a, b) } else { (b, a) };
        let gap = Float::with_val(32, upper.lo() - lower.hi());
        let log2_gap = gap.get_exp().filter(|_| gap > 0)? - 2;
        Some(a.log2_magnitude().max(b.log2_magnitude()) - f64::from(log2_gap))
    };
    a.iter().zip(b).filter_map(along).reduce(f64::min)
}

/// The finest sets of spots whose hulls in doubles do not touch. So no hull holds another set's root.
fn groups(spots: Vec<Spot<'_>>) -> Vec<Vec<Spot<'_>>> {
    let mut hulls: Vec<Bounds> = spots.iter().map(Spot::doubles).collect();
    let mut groups: Vec<Vec<Spot>> = spots.into_iter().map(|spot| vec![spot]).collect();
    loop {
        let touching = touching_groups(hulls.len(), |i| &hulls[i]);
        if touching.len() == groups.len() {
            return groups;
        }
        hulls = touching.iter().map(|set| hull(set.iter().map(|&i| &hulls[i][..]))).collect();
        let joined = |set: &Vec<usize>| set.iter().flat_map(|&i| std::mem::take(&mut groups[i])).collect();
        groups = touching.iter().map(joined).collect();
    }
}

/// One spot for each exact root that several factors share.
fn without_repeats(group: Vec<Spot<'_>>) -> Vec<Spot<'_>> {
    let mut distinct: Vec<Spot> = Vec::new();
    for spot in group {
        let is_same =
            |other: &&mut Spot| other.point.is_some() && other.point == spot.point && other.is_single();
        match (distinct.iter_mut().find(is_same).map(|same| &mut same.count), spot.count) {
            (Some(Count::One(total)), Count::One(order)) => {
                *total = total.zip(order).and_then(|(total, order)| total.checked_add(order))
            }
            _ => distinct.push(spot),
        }
    }
    distinct
}

impl Boxer<'_> {
    /// Gives every coordinate its bits. One that may be zero is narrowed to below the doubles.
    pub(super) fn sharpen(spot: &mut Spot, bits: u32) {
        let mut extra = 0;
        while spot.can_sharpen() && !spot.bounds.iter().all(|x| has_bits(x, bits)) && extra < BITS_PAST_ZERO {
            spot.sharpen(bits + extra);
            extra = if extra == 0 { 64 } else { 4 * extra };
        }
        if extra >= BITS_PAST_ZERO {
            spot.sharpen(bits + BITS_PAST_ZERO);
        }
    }

    pub(super) fn roots(&self, spots: Vec<Spot<'_>>) -> Vec<Root> {
        let parted = groups(spots).into_iter().flat_map(|group| self.parted(without_repeats(group)));
        let boxed = |group: Vec<Spot>| self.boxed(group.into_iter().map(|spot| self.placed(spot)).collect());
        groups(parted.collect()).into_iter().filter_map(boxed).collect()
    }

    fn parted<'s>(&self, mut group: Vec<Spot<'s>>) -> Vec<Spot<'s>> {
        let mut bits = goal_bits(self.digits);
        while bits < self.parting_bits {
            let meets_another = |&i: &usize| {
                let meets = |j: usize| j != i && log2_closeness(&group[i].bounds, &group[j].bounds).is_none();
                group[i].can_sharpen() && (0..group.len()).any(meets)
            };
            let crowded: Vec<usize> = (0..group.len()).filter(meets_another).collect();
            bits = if crowded.is_empty() { break } else { 2 * bits };
            crowded.into_iter().for_each(|i| group[i].sharpen(bits));
        }
        group
    }

    fn placed<'s>(&self, mut spot: Spot<'s>) -> Placed<'s> {
        let place =
            |spot: &Spot| place_enclosure(self.problem, &spot.bounds).filter(|_| spot.meets(self.wanted));
        let mut status = place(&spot);
        if status == Some(Status::Boundary) && spot.can_sharpen() {
            spot.sharpen(PLACING_BITS);
            status = place(&spot);
        }
        if !spot.doubles().iter().zip(self.searched).all(|(side, &searched)| side.is_subset_of(searched)) {
            spot.count = spot.count.doubted();
        }
        (spot, status)
    }

    /// The box around a group's wanted spots. The others count too, if they reach into it.
    fn boxed(&self, mut group: Vec<Placed<'_>>) -> Option<Root> {
        let wanted: Vec<Bounds> =
            group.iter().filter(|placed| placed.1.is_some()).map(|placed| self.reach(&placed.0)).collect();
        let bounds =
            Some(hull(wanted.iter().map(|bounds| &bounds[..]))).filter(|bounds| !bounds.is_empty())?;
        group.retain(|(spot, _)| spot.meets(&bounds));
        let is_far = !bounds.iter().all(|side| side.is_bounded());
        if let [(spot, Some(status))] = &group[..]
            && let (Count::One(order), false) = (spot.count, is_far)
        {
            let nearest = |x: &Precise| if x.possibly_zero() { 0.0 } else { x.mid().to_f64() + 0.0 };
            let point = spot.bounds.iter().map(nearest).collect();
            let root = Root::new(*status, None, point, bounds.into_iter().map(Into::into).collect());
            let precise = self.digits.and_then(|digits| precise(spot, digits));
            return Some(Root { multiplicity: order.filter(|&order| order > 1), precise, ..root });
        }
        let (contents, are_all_apart) = self.contents(&mut group);
        (contents.at_most != Some(0)).then_some(())?;
        let reason = match group.iter().all(|(spot, _)| spot.count == Count::One(Some(1))) {
            _ if is_far => Reason::Unbounded,
            _ if !are_all_apart => self.reason,
            true => Reason::CloseRoots,
            false => Reason::SingularJacobian,
        };
        let root = open_root(&bounds, Status::Undecided, Some(reason), &self.problem.outer_box())?;
        Some(Root { contents: (contents != Contents::default()).then(|| Box::new(contents)), ..root })
    }

    /// The part of a wanted spot that its box must hold.
    fn reach(&self, spot: &Spot) -> Bounds {
        let limits = if spot.count.least() > 0 { self.searched } else { self.wanted };
        spot.doubles().iter().zip(limits).map(|(side, &limit)| side.clipped(limit)).collect()
    }

    /// Also tells whether each spot is one root, and meets no other.
    fn contents(&self, group: &mut [Placed<'_>]) -> (Contents, bool) {
        let closeness = |i: usize, j: usize| log2_closeness(&group[i].0.bounds, &group[j].0.bounds);
        // Spots that meet may stand for the same roots, so only those that are apart add up.
        let mut counted: Vec<usize> = Vec::new();
        for i in
            (0..group.len()).filter(|&i| group[i].0.count.least() > 0 && group[i].1 == Some(Status::Unique))
        {
            if counted.iter().all(|&j| closeness(i, j).is_some()) {
                counted.push(i);
            }
        }
        let at_least = counted.iter().map(|&i| group[i].0.count.least()).sum();
        let at_most = group.iter().try_fold(0u32, |sum, (spot, _)| sum.checked_add(spot.count.most()?));

        let crowding = |i: usize| {
            let mut others = (0..group.len()).filter(|&j| j != i).map(|j| closeness(i, j));
            others.try_fold(0.0, |worst: f64, own| Some(worst.max(own?))).filter(|_| group[i].0.is_single())
        };
        let crowdings: Vec<Option<f64>> = (0..group.len()).map(crowding).collect();
        let are_all_apart = crowdings.iter().all(Option::is_some);
        let mut contents = Contents { at_least, at_most, ..Contents::default() };
        if let Some(digits) = self.digits {
            // Rounding to d digits moves a number by at most 5 10^-d of itself: here 1/20 of any gap.
            let worst = crowdings.iter().flatten().fold(0.0, |worst: f64, &own| worst.max(own));
            let own_digits = digits.max((worst * std::f64::consts::LOG10_2).ceil() as u32 + 2);
            let members = group
                .iter_mut()
                .zip(&crowdings)
                .filter(|((_, status), own)| status.is_some() && own.is_some());
            for ((spot, _), _) in members.filter(|_| own_digits <= limits::DIGITS) {
                Self::sharpen(spot, goal_bits(Some(own_digits)));
                contents.members.extend(precise(spot, own_digits));
            }
            contents
                .members
                .sort_by(|a, b| a.point.partial_cmp(&b.point).unwrap_or(std::cmp::Ordering::Equal));
            contents.precise_box =
                self.narrow_hull(group).filter(|_| !are_all_apart).map(|hull| precise_root(&hull, digits));
        }
        (contents, are_all_apart)
    }

    /// The hull of the wanted spots, if it says more than doubles can.
    fn narrow_hull(&self, group: &[Placed<'_>]) -> Option<Vec<Precise>> {
        let join = |a: Vec<Precise>, b: Vec<Precise>| {
            a.iter().zip(&b).map(|(a, b)| a.with_bits(a.bits().max(b.bits())).hull_with(b)).collect()
        };
        let hull = group
            .iter()
            .filter(|placed| placed.1.is_some())
            .map(|placed| placed.0.bounds.clone())
            .reduce(join)?;
        let is_narrower = |(x, side): (&Precise, &Iv)| x.width() < 0.5 * side.width();
        (hull.iter().all(Precise::is_bounded) && hull.iter().zip(self.searched).any(is_narrower))
            .then_some(hull)
    }
}

/// The spot's root, unless a limit has kept it from so many digits.
fn precise(spot: &Spot, digits: u32) -> Option<PreciseRoot> {
    let bits = goal_bits(Some(digits)) - 16;
    let is_zero =
        |x: &Precise| x.possibly_zero() && x.width() << bits < x.like(1.0).mag() >> (BITS_PAST_ZERO / 2);
    spot.bounds.iter().all(|x| has_bits(x, bits) || is_zero(x)).then(|| precise_root(&spot.bounds, digits))
}
