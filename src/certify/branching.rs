//! The record of a proved piece of a branch, and its range.

use smallvec::SmallVec;

use super::Prover;
use crate::arith::Iv;

type Sides = SmallVec<[Iv; 4]>;

/// For each value of the free coordinates in their sides, the box holds exactly one root. That stays so
/// if a free side is narrowed, or if another is narrowed with no root lost.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Branching {
    pub(crate) bounds: Sides,
    pub(crate) free: SmallVec<[usize; 2]>,
}

/// A part of a branch on which some free coordinates are fixed.
#[derive(Clone)]
struct Face {
    branching: Branching,
    /// For each free coordinate, how every coordinate changes with it.
    rates: Option<Vec<Vec<Iv>>>,
}

/// Finds where on a piece each coordinate is greatest and least.
pub(crate) struct Extremes<'a, 'b> {
    prover: &'b mut Prover<'a>,
    /// The first is the whole piece. Coordinates often share their corners.
    faces: Vec<Face>,
}

impl<'a, 'b> Extremes<'a, 'b> {
    pub(crate) fn new(prover: &'b mut Prover<'a>, mut branching: Branching) -> Self {
        let rates = prover.narrow_branch(&mut branching, true);
        Self { prover, faces: vec![Face { branching, rates }] }
    }

    /// A bound on a coordinate over the whole piece, and a root at which it is likely to come near that.
    ///
    /// If the coordinate rises with a free one all over a face, it is greatest at that one's upper end.
    pub(crate) fn of(&mut self, axis: usize, is_upper: bool) -> (f64, Sides) {
        let outward = |rate: Iv| if is_upper { rate } else { -rate };
        let mut at = 0;
        loop {
            let next = self.narrowed(at, |side, rates| match rates.map(|rates| outward(rates[axis])) {
                Some(rate) if rate.lo() >= 0.0 => Iv::point(side.hi()),
                Some(rate) if rate.hi() <= 0.0 => Iv::point(side.lo()),
                _ => side,
            });
            if std::mem::replace(&mut at, next) == next {
                break;
            }
        }
        let side = self.faces[at].branching.bounds[axis];
        let corner = self.narrowed(at, |side, rates| {
            let rate = rates.map_or(Iv::ZERO, |rates| outward(rates[axis]));
            // Where the slope leans one way, the end there is the better guess.
            Iv::point(match rate.mid() / rate.mag() {
                0.25.. => side.hi(),
                ..-0.25 => side.lo(),
                _ => side.mid(),
            })
        });
        (if is_upper { side.hi() } else { side.lo() }, self.faces[corner].branching.bounds.clone())
    }

    /// For each free coordinate, how much the doubt in the `axis`'s slope along it adds to that side.
    pub(crate) fn doubts(&self, axis: usize) -> Option<Vec<f64>> {
        let Face { branching: Branching { bounds, free }, rates } = &self.faces[0];
        Some(
            rates
                .as_ref()?
                .iter()
                .zip(free)
                .map(|(rates, &j)| rates[axis].width() * bounds[j].width())
                .collect(),
        )
    }

    /// The place of the face that has a `part` of each free side of another.
    fn narrowed(&mut self, from: usize, part: impl Fn(Iv, Option<&[Iv]>) -> Iv) -> usize {
        let Face { branching, rates } = &self.faces[from];
        let mut branching = branching.clone();
        for (k, &j) in branching.free.iter().enumerate() {
            branching.bounds[j] = part(branching.bounds[j], rates.as_ref().map(|rates| &rates[k][..]));
        }
        let is_same =
            |face: &Face| branching.free.iter().all(|&j| face.branching.bounds[j] == branching.bounds[j]);
        self.faces.iter().position(is_same).unwrap_or_else(|| {
            let is_open = branching.free.iter().any(|&j| branching.bounds[j].width() > 0.0);
            let rates = self.prover.narrow_branch(&mut branching, is_open);
            self.faces.push(Face { branching, rates });
            self.faces.len() - 1
        })
    }
}
