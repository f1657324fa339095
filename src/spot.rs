//! Roots that are known in more than double precision, before they become boxes of the answer.

use std::sync::Arc;

use crate::arith::{Enclosure, Exact, Iv, Precise};
use crate::boxes::Bounds;
use crate::isolate::{Bracket, Outcome, Source};

/// The distinct roots that a spot stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    /// Exactly one, with its order if that is known.
    One(Option<u32>),
    /// A `most` of zero is for a root that another spot's `most` counts.
    Between { least: u32, most: Option<u32> },
}

/// How closely a box is looked at, in bits.
#[derive(Clone, Copy)]
pub(crate) struct Scrutiny {
    /// What a root is enclosed to.
    pub(crate) goal: u32,
    /// Roots that are still together in this share of the box stay so.
    pub(crate) depth: u32,
    /// The highest precision.
    pub(crate) precision: u32,
}

/// Encloses the same roots to about so many significant bits.
type Sharpener<'a> = Box<dyn FnMut(u32) -> Option<Vec<Precise>> + Send + 'a>;

/// A box with a count of the roots that it stands for. Other spots may stand for more roots in it.
pub(crate) struct Spot<'a> {
    pub(crate) bounds: Vec<Precise>,
    pub(crate) count: Count,
    /// The root itself, if it is known.
    pub(crate) point: Option<Vec<Exact>>,
    sharpener: Option<Sharpener<'a>>,
}

impl Count {
    pub(crate) const UNKNOWN: Self = Self::Between { least: 0, most: None };
    pub(crate) const SOME: Self = Self::Between { least: 1, most: None };

    pub(crate) fn least(self) -> u32 {
        match self {
            Self::One(_) => 1,
            Self::Between { least, .. } => least,
        }
    }

    pub(crate) fn most(self) -> Option<u32> {
        match self {
            Self::One(_) => Some(1),
            Self::Between { most, .. } => most,
        }
    }

    /// If none of the roots need be one after all.
    pub(crate) fn doubted(self) -> Self {
        Self::Between { least: 0, most: self.most() }
    }
}

impl<'a> Spot<'a> {
    pub(crate) fn new(bounds: Vec<Precise>, count: Count) -> Self {
        Self { bounds, count, point: None, sharpener: None }
    }

    pub(crate) fn sharpened_by(
        bounds: Vec<Precise>,
        count: Count,
        sharpener: impl FnMut(u32) -> Option<Vec<Precise>> + Send + 'a,
    ) -> Self {
        Self { sharpener: Some(Box::new(sharpener)), ..Self::new(bounds, count) }
    }

    pub(crate) fn exact(point: Vec<Exact>, count: Count, bits: u32) -> Self {
        let own = point.clone();
        let enclose = move |bits: u32| own.iter().map(|x| x.to_precise(bits + 8)).collect();
        let bounds = enclose(bits);
        Self { bounds, count, point: Some(point), sharpener: Some(Box::new(move |bits| Some(enclose(bits)))) }
    }

    /// The zero of a bracket, if it may have one. It is a root of that `order`, and `locate`
    /// encloses it from an enclosure of the bracket's variable.
    pub(crate) fn bracketed(
        mut bracket: Bracket,
        source: Arc<dyn Source + 'a>,
        order: Option<u32>,
        bits: u32,
        locate: impl Fn(Precise, u32) -> Vec<Precise> + Send + 'a,
    ) -> Option<Self> {
        let mut narrow = move |bits: u32| {
            let outcome =
                Some(bracket.narrow(&*source, bits)).filter(|&outcome| outcome != Outcome::NoZero)?;
            Some((outcome, locate(bracket.enclosure().to_precise(bits + 8), bits)))
        };
        Some(match narrow(bits)? {
            (Outcome::OneZero, bounds) => Self {
                sharpener: Some(Box::new(move |bits| Some(narrow(bits)?.1))),
                ..Self::new(bounds, Count::One(order))
            },
            (_, bounds) => Self::new(bounds, Count::One(order).doubted()),
        })
    }

    /// The same roots in another variable, which `map` encloses.
    pub(crate) fn mapped(self, map: fn(&Precise) -> Precise) -> Self {
        let image = move |bounds: Vec<Precise>| bounds.iter().map(map).collect();
        let sharpener =
            self.sharpener.map(|mut own| Box::new(move |bits: u32| own(bits + 8).map(image)) as Sharpener);
        Self { sharpener, ..Self::new(image(self.bounds), self.count) }
    }

    /// Narrows the bounds to about so many significant bits, if it can.
    pub(crate) fn sharpen(&mut self, bits: u32) {
        let Some(sharper) = self.sharpener.as_mut().and_then(|sharpener| sharpener(bits)) else { return };
        for (side, sharper) in self.bounds.iter_mut().zip(sharper) {
            *side = sharper.with_bits(sharper.bits().max(side.bits())).meet(side).unwrap_or(sharper);
        }
    }

    pub(crate) fn is_single(&self) -> bool {
        matches!(self.count, Count::One(_))
    }

    pub(crate) fn can_sharpen(&self) -> bool {
        self.sharpener.is_some()
    }

    pub(crate) fn doubles(&self) -> Bounds {
        self.bounds.iter().map(Enclosure::to_iv).collect()
    }

    pub(crate) fn meets(&self, bounds: &[Iv]) -> bool {
        self.bounds.iter().zip(bounds).all(|(x, side)| !x.below(side.lo()) && !x.above(side.hi()))
    }
}
