//! Counting the zeros of an analytic g in a disc, by Pellet's test, and parting them.
//!
//! Around a centre c, g is the sum of a_j (z - c)^j for j < K, and of q(z) (z - c)^K. Here q is analytic,
//! and a mean of the K-th Taylor coefficient between c and z, so a rectangle for that holds it. If one
//! term outweighs all others on a circle, g has as many zeros inside as that term, by Rouché's theorem.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustfft::num_complex::Complex64;

use super::reduced::{Rectangle, Reduced, centre_of, rounded, with_bits};
use super::{Holomorphic, aberth};
use crate::arith::round::power_of_two;
use crate::arith::{Cartesian, Enclosure, Exact, Iv, Number, Precise};
use crate::boxes::{Bounds, hull, touching_groups};
use crate::certify::Proof;
use crate::spot::{Count, Spot};
use crate::watch::Watch;

/// The values of K that are tried. The last is the largest count.
const LENGTHS: [usize; 4] = [2, 4, 12, 40];
/// Log2 of how much wider than its box the first disc is.
const MARGINS: [i32; 3] = [1, 4, 8];
const GUARD_BITS: u32 = 96;
/// Zeros that are nearer than this share of a disc go on together.
const NEAR: f64 = power_of_two(-10);
/// The least radius of their own disc, likewise.
const OWN: f64 = power_of_two(-18);

/// It has the radius 2^`size`, and holds exactly `count` zeros, with their multiplicities.
#[derive(Clone)]
pub(super) struct Disc {
    centre: Rectangle,
    size: i32,
    pub(super) count: usize,
}

/// A function on a square, and its coefficient K at every point of that.
pub(super) struct Pellet<'a> {
    function: Reduced<'a>,
    top: Rectangle,
    length: usize,
    most_bits: u32,
}

fn square(centre: &Rectangle, size: i32) -> Rectangle {
    let room = Precise::from_iv(Iv::UNIT, centre.first().bits()).shifted(size);
    let [re, im] = centre.pair().map(|part| part.plus(&room));
    Cartesian::new(re, im)
}

fn log2_size(z: &Rectangle) -> f64 {
    z.parts().map(Precise::log2_magnitude).fold(f64::NEG_INFINITY, f64::max)
}

/// The term that certainly outweighs the others on the circle of radius 2^`size`.
fn outweighing(coefficients: &[Rectangle], size: i32) -> Option<usize> {
    let term = |(a, j): (&Rectangle, i32)| with_bits(a, 64).modulus().shifted(size.saturating_mul(j));
    let terms: Vec<Precise> = coefficients.iter().zip(0..).map(term).collect();
    let k = (0..terms.len()).max_by(|&i, &j| terms[i].lo().total_cmp(terms[j].lo()))?;
    let others = terms.iter().enumerate().filter(|&(j, _)| j != k);
    others.fold(terms[k].clone(), |margin, (_, term)| margin.minus(term)).above(0.0).then_some(k)
}

impl Disc {
    /// The bits that tell its points apart.
    pub(super) fn depth(&self) -> u32 {
        (log2_size(&self.centre).max(0.0) - f64::from(self.size)).max(0.0) as u32
    }

    /// Whether the distance of the centres is certainly below this radius less `reach`.
    fn holds(&self, centre: &Rectangle, reach: Option<i32>) -> bool {
        let distance = with_bits(centre, centre.first().bits().max(self.centre.first().bits()))
            .minus(&self.centre)
            .modulus();
        let radius = |size: i32| distance.like(1.0).shifted(size);
        reach
            .iter()
            .fold(radius(self.size).minus(&distance), |room, &size| room.minus(&radius(size)))
            .above(0.0)
    }

    fn is_apart_from(&self, other: &Self) -> bool {
        !square(&self.centre, self.size).minus(&square(&other.centre, other.size)).possibly_zero()
    }
}

impl<'a> Pellet<'a> {
    /// With a disc that holds the t of every root in a bounded `region`.
    pub(super) fn around(
        function: &Arc<Holomorphic>,
        region: &[Iv],
        most_bits: u32,
        watch: &'a Watch,
    ) -> Option<(Self, Disc)> {
        let rectangle =
            |pair: &[Iv]| Cartesian::new(pair[0], pair[1]).map(|&side| Precise::from_iv(side, 128));
        let region: Vec<Rectangle> = region.chunks(2).map(rectangle).collect();
        let order = function.order_at(&region.iter().map(centre_of).collect::<Vec<_>>(), 128);
        let side = &region[*order[1].last()?];
        let centre = centre_of(side);
        // The exponent of a number is above its logarithm.
        let reach =
            side.minus(&centre).modulus().log2_magnitude().max(log2_size(&centre) - 64.0).max(-1200.0) as i32;
        let attempt = |(length, margin): (usize, i32)| {
            let disc = Disc { centre: centre.clone(), size: reach + margin, count: 0 };
            let bits = (GUARD_BITS + length as u32 * disc.depth()).min(most_bits).max(128);
            let side = square(&with_bits(&centre, bits), disc.size);
            let function = Reduced::new(Arc::clone(function), order.clone(), &region, side, watch)?;
            let top = function.series(function.side(), length + 1)?.pop()?;
            let pellet = Self { function, top, length, most_bits };
            let count = outweighing(&pellet.model(&with_bits(&centre, bits))?, disc.size)?;
            Some((pellet, Disc { count, ..disc }))
        };
        // Along a curve, each coefficient takes a run of its own.
        let lengths = LENGTHS.into_iter().take(LENGTHS.len() - usize::from(region.len() > 1));
        lengths.flat_map(|length| MARGINS.map(|margin| (length, margin))).find_map(attempt)
    }

    /// The coefficients up to K, for a centre in the square.
    fn model(&self, centre: &Rectangle) -> Option<Vec<Rectangle>> {
        let mut coefficients = self.function.series(centre, self.length)?;
        coefficients.push(self.top.clone());
        Some(coefficients)
    }

    /// The real coordinates of the roots in a disc.
    pub(super) fn locate(&self, disc: &Disc) -> Vec<Precise> {
        let (own, whole) = (square(&disc.centre, disc.size).pair(), self.function.side().pair());
        let [re, im] = [0, 1].map(|part| own[part].meet(&whole[part]).unwrap_or_else(|| whole[part].clone()));
        self.function.locate(&Cartesian::new(re, im))
    }

    /// A much smaller disc with the same zeros, in so many bits. Newton's method on the derivative
    /// k - 1 proposes its centre, and Fujiwara's bound its radius.
    fn narrowed_in(&self, disc: &Disc, bits: u32) -> Option<Result<Disc, Vec<Rectangle>>> {
        let (k, centre) = (disc.count, with_bits(&disc.centre, bits));
        let a = self.function.series(&centre, k + 1)?;
        let step = a[k - 1].over(&a[k].times(&a[k].like(k as f64)));
        let centre = Some(centre.minus(&step))
            .filter(|next| next.parts().all(Precise::is_bounded))
            .map(|next| centre_of(&next))?;
        let a = self.model(Some(&centre).filter(|centre| disc.holds(centre, None))?)?;
        let root = |j: usize| (log2_size(&a[j]) - log2_size(&a[k]) + 2.0) / (k - j) as f64;
        let least = log2_size(&centre).max(f64::from(disc.size)) - f64::from(bits) + 8.0;
        let size = (0..k).map(root).fold(least, f64::max).ceil().min(f64::from(disc.size)) as i32 + 1;
        if size < disc.size - 1 && disc.holds(&centre, Some(size)) && outweighing(&a, size) == Some(k) {
            return Some(Ok(Disc { centre, size, count: k }));
        }
        // Coefficients that are mostly rounding ask for more bits.
        let noise = |j: usize| log2_size(&a[j].minus(&a[j])) + f64::from(disc.size) * (j as f64 - k as f64);
        (0..k).all(|j| noise(j) < log2_size(&a[k]) - 64.0).then(|| Err([vec![centre], a].concat()))
    }

    /// Smaller discs that have all the zeros of this one, if there are such. None need go past `goal` bits.
    pub(super) fn refined(&self, disc: &Disc, goal: u32) -> Option<Vec<Disc>> {
        let most_bits = self.most_bits.saturating_add(goal);
        let first = GUARD_BITS + disc.count as u32 * (2 * disc.depth()).min(goal.max(disc.depth()));
        let doubled = |&bits: &u32| (bits < most_bits).then(|| (2 * bits).min(most_bits));
        let mut precisions =
            std::iter::successors(Some(first.max(disc.centre.first().bits()).min(most_bits)), doubled);
        match precisions.find_map(|bits| self.narrowed_in(disc, bits))? {
            Ok(narrower) => Some(vec![narrower]),
            Err(model) => self.parted(disc, &model[0], &model[1..=disc.count + 1]),
        }
    }

    /// Discs around the zeros of a `model` at `centre`. If they lie apart in this one and have its count,
    /// they have its zeros.
    fn parted(&self, disc: &Disc, centre: &Rectangle, model: &[Rectangle]) -> Option<Vec<Disc>> {
        let (k, unit) = (disc.count, log2_size(&model[disc.count]) as i32);
        let scaled = |(a, j): (&Rectangle, i32)| {
            rounded(&a.map(|part| part.shifted((j - k as i32) * disc.size - unit)))
        };
        let zeros = aberth::zeros_of(&model.iter().zip(0..).map(scaled).collect::<Vec<_>>());
        let boxes: Vec<Bounds> =
            zeros.iter().map(|w| [w.re, w.im].map(|x| Iv::around(x, NEAR))[..].into()).collect();
        let part = |group: Vec<usize>| {
            let all = hull(group.iter().map(|&i| &boxes[i][..]));
            let mean = group.iter().map(|&i| zeros[i]).sum::<Complex64>() / group.len() as f64;
            let spread = all.iter().fold(OWN, |spread, side| spread.max(4.0 * (side.width() - 2.0 * NEAR)));
            let offset = Cartesian::new(mean.re, mean.im).map(|&x| centre.first().like(x).shifted(disc.size));
            let centre =
                Some(centre.plus(&offset)).filter(|_| mean.is_finite()).map(|centre| centre_of(&centre))?;
            let size = disc.size + spread.log2().ceil().min(0.0) as i32;
            disc.holds(&centre, Some(size)).then_some(())?;
            Some(Disc { count: outweighing(&self.model(&centre)?, size)?, centre, size })
        };
        let parts: Vec<Disc> =
            touching_groups(k, |i| &boxes[i]).into_iter().map(part).collect::<Option<_>>()?;
        let are_apart = parts.iter().enumerate().all(|(i, a)| parts[..i].iter().all(|b| a.is_apart_from(b)));
        (are_apart && parts.iter().map(|part| part.count).sum::<usize>() == k).then_some(parts)
    }

    /// For a disc with one zero: narrowed to about so many significant bits.
    pub(super) fn sharpened(&self, mut disc: Disc, bits: u32) -> Disc {
        let size = |disc: &Disc| log2_size(&disc.centre).max(-f64::from(bits));
        while f64::from(disc.size) > size(&disc) - f64::from(bits + 2) {
            let goal = bits + (-size(&disc)).max(0.0) as u32;
            let Some(narrower) = self.refined(&disc, goal).and_then(|mut parts| parts.pop()) else { break };
            disc = narrower;
        }
        disc
    }

    /// For the disc [around](Self::around) a `region`: the proof of its root, if it has just one.
    pub(super) fn proof(&self, disc: &Disc, region: &[Iv]) -> Option<Proof> {
        /// All that a proof can hold.
        const BITS: u32 = 106;
        let root = self.locate(&self.sharpened(Some(disc.clone()).filter(|disc| disc.count == 1)?, BITS));
        root.iter()
            .zip(region)
            .all(|(x, &side)| x.to_iv().is_subset_of(side))
            .then(|| Proof::from_precise(&root, region))
    }

    /// A zero that takes up the disc's whole count is its only one.
    pub(super) fn exact_spot(&self, disc: &Disc, bits: u32) -> Option<Spot<'static>> {
        let point: Vec<Exact> = self.locate(disc).iter().map(Exact::likeliest_in).collect();
        let t = self.function.exact_zero(&point, disc.count)?;
        disc.holds(&t, None).then(|| Spot::exact(point, Count::One(Some(disc.count as u32)), bits))
    }
}
