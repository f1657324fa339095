//! The common zeros of a choice of factors in a small box, with their counts.

use std::sync::Arc;

use super::disc::{Disc, Pellet};
use super::{Choice, Holomorphic};
use crate::arith::{Enclosure, Iv, Precise};
use crate::boxes::Bounds;
use crate::certify::{Goal, Polisher, Proof, Prover, exact_root};
use crate::contract::NoRoot;
use crate::spot::{Count, Scrutiny, Spot};
use crate::watch::Watch;

const SIMPLE: Count = Count::One(Some(1));
const BITS: u32 = 128;

impl Choice<'_> {
    /// Spots for the zeros in a bounded `region`, and perhaps for some outside it.
    pub(crate) fn spots<'a>(&self, region: &[Iv], scrutiny: Scrutiny, watch: &'a Watch) -> Vec<Spot<'a>> {
        let whole = Spot::new(Precise::all_from(region, BITS), Count::UNKNOWN);
        let Some(function) = Holomorphic::new(self, watch).map(Arc::new) else { return vec![whole] };
        match Prover::new(&function.real).watching(watch).prove(&mut region.to_vec()) {
            Err(NoRoot) => return Vec::new(),
            Ok(Some(proof)) => return vec![of_proof(Arc::clone(&function), proof, scrutiny, watch)],
            Ok(None) => {}
        }
        let Some((pellet, disc)) = Pellet::around(&function, region, scrutiny.precision, watch) else {
            let exact = |point| Spot::exact(point, Count::SOME, scrutiny.goal);
            return exact_root(&function.real, &whole.bounds).map(exact).into_iter().chain([whole]).collect();
        };
        of_disc(&Arc::new(pellet), disc, scrutiny)
    }

    /// Boxes of a few ulps that hold every zero in a bounded `region`, if those can be counted.
    pub(crate) fn narrowed(&self, region: &[Iv], max_bits: u32, watch: &Watch) -> Option<Vec<Bounds>> {
        let bits = f64::MANTISSA_DIGITS;
        let mut spots = self.spots(region, Scrutiny { goal: bits, depth: bits, precision: max_bits }, watch);
        spots.iter().all(|spot| spot.count.most().is_some()).then_some(())?;
        let inside = |spot: &mut Spot| {
            spot.sharpen(bits);
            spot.bounds.iter().zip(region).map(|(side, &region)| side.to_iv().meet(region)).collect()
        };
        Some(spots.iter_mut().filter_map(inside).collect())
    }
}

fn of_proof(function: Arc<Holomorphic>, proof: Proof, scrutiny: Scrutiny, watch: &Watch) -> Spot<'_> {
    let bounds = Precise::all_from(&proof.enclosure().collect::<Bounds>(), BITS);
    let exact = exact_root(&function.real, &bounds).map(|point| Spot::exact(point, SIMPLE, scrutiny.goal));
    exact.filter(|spot| proof.rules(spot.doubles())).unwrap_or_else(|| {
        Spot::sharpened_by(bounds, SIMPLE, move |bits| {
            let goal = Goal { bits, ..Goal::for_doubles(scrutiny.precision)? };
            Polisher { system: &function.real, watch, goal }.sharpen(&proof).ok()
        })
    })
}

fn of_disc<'a>(pellet: &Arc<Pellet<'a>>, first: Disc, scrutiny: Scrutiny) -> Vec<Spot<'a>> {
    let deepest = first.depth() + scrutiny.depth;
    let (mut open, mut spots) = (vec![first], Vec::new());
    while let Some(mut disc) = open.pop() {
        if disc.count == 0 {
            continue;
        } else if let Some(spot) = pellet.exact_spot(&disc, scrutiny.goal) {
            spots.push(spot);
        } else if disc.count == 1 {
            let pellet = Arc::clone(pellet);
            spots.push(Spot::sharpened_by(pellet.locate(&disc), SIMPLE, move |bits| {
                disc = pellet.sharpened(disc.clone(), bits);
                Some(pellet.locate(&disc))
            }));
        } else if let Some(parts) = (disc.depth() < deepest).then(|| pellet.refined(&disc, deepest)).flatten()
        {
            open.extend(parts);
        } else {
            spots.push(Spot::new(
                pellet.locate(&disc),
                Count::Between { least: 1, most: Some(disc.count as u32) },
            ));
        }
    }
    spots
}
