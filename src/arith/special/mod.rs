//! Functions that solve a linear differential equation of second order, with all their derivatives.
//!
//! A [`Solution`] gives its equation, and its value and slope at one point. From those come Taylor
//! series with a proved remainder, which serve doubles as cached pieces and MPFR directly. A wide
//! interval is served by its ends.

mod airy;
mod bessel;
mod equation;
mod orthogonal;
mod piece;
mod series;
mod sinc;
mod solution;
#[cfg(test)]
mod tests;
mod three_term;
mod wide;

use std::fmt;

use rug::Float;

use self::airy::Airy;
use self::bessel::Bessel;
use self::equation::Equation;
use self::orthogonal::Orthogonal;
use self::piece::{Piece, Place};
use self::series::Series;
use self::sinc::Sinc;
pub(crate) use self::solution::Parameter;
use self::solution::{Seed, Solution};
use super::{Ball, Domain, Enclosure, Growth, Hazards, Iv, Number, Precise, Real};
use crate::cache::{Cache, Cached};

/// Up to this precision a piece serves MPFR too, with the 62 bits or more that it has. Callers that
/// need more raise their precision, as they do under cancellation.
const BITS_FROM_PIECES: u32 = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[rustfmt::skip]
pub(crate) enum Family {
    BesselJ, BesselY, BesselI, BesselK, AiryAi, AiryBi, Sinc,
    Legendre, ChebyT, ChebyU, Hermite, Laguerre, Jacobi,
}

enum Kind {
    Bessel(Bessel),
    Airy(Airy),
    Sinc(Sinc),
    Orthogonal(Orthogonal),
}

/// `$body`, with `$f` as the [`Solution`].
macro_rules! solved {
    ($kind:expr, $f:ident => $body:expr) => {
        match $kind {
            Kind::Bessel($f) => $body,
            Kind::Airy($f) => $body,
            Kind::Sinc($f) => $body,
            Kind::Orthogonal($f) => $body,
        }
    };
}
use solved;

/// One member of a family. What it caches depends on nothing but the key, so threads agree.
pub(crate) struct Special {
    family: Family,
    kind: Kind,
    domain: Domain,
    singular_points: &'static [f64],
    equation: Equation<Ball>,
    pieces: Cache<(u64, i32), Option<Piece>>,
    /// A value and its derivative are asked for one after the other.
    seeds: Cache<(rug::float::OrdFloat, u32), Seed<Precise>>,
}

impl Special {
    /// The parameters must be those of the family: an order that is not negative, or a whole degree
    /// followed by numbers above -1.
    pub(crate) fn new(family: Family, parameters: Vec<Parameter>) -> Self {
        use Family::{AiryAi, AiryBi, BesselI, BesselJ, BesselK, BesselY};
        let kind = match family {
            BesselJ | BesselY | BesselI | BesselK => Kind::Bessel(Bessel::new(family, &parameters[0])),
            AiryAi | AiryBi => Kind::Airy(Airy { is_ai: family == AiryAi }),
            Family::Sinc => Kind::Sinc(Sinc),
            _ => Kind::Orthogonal(Orthogonal::new(family, &parameters)),
        };
        let (domain, singular_points, equation) =
            solved!(&kind, f => (f.domain(), f.singular_points(), f.equation(&Ball::exact(0.0))));
        Self {
            family,
            kind,
            domain,
            singular_points,
            equation,
            pieces: Cache::new(4096),
            seeds: Cache::new(16),
        }
    }

    pub(crate) fn family(&self) -> Family {
        self.family
    }

    pub(crate) fn domain(&self) -> Domain {
        self.domain
    }

    /// At a closed end, a derivative is neither proved to exist nor excluded.
    pub(crate) fn hazards(&self, x: &impl Enclosure, order: u16) -> Hazards {
        let hazards = self.domain.hazards(x);
        hazards | Hazards::EDGE.when(order > 0 && hazards.has(Hazards::RIM))
    }

    pub(crate) fn has_no_zero(&self) -> bool {
        self.family == Family::BesselK
    }

    pub(super) fn vanishes_at_zero(&self, order: u16) -> bool {
        solved!(&self.kind, f => f.vanishes_at_zero(order.into()))
    }

    pub(super) fn interval(&self, x: Iv, order: u16) -> Iv {
        self.range(&x, x, order)
    }

    /// A part of `x` that keeps every member whose value is in `result`, or `None` if none is.
    pub(crate) fn preimage(&self, x: Iv, result: Iv, order: u16) -> Option<Iv> {
        let x = x.meet(self.domain.closure())?;
        let x = if result == Iv::ZERO { self.possible_zeros(x, order)? } else { x };
        let piece =
            self.place(x.mid()).filter(|place| x.width() <= place.radius()).map(|place| self.piece(place));
        piece.as_deref().and_then(Option::as_ref).map_or(Some(x), |piece| piece.preimage(x, result, order))
    }

    /// At a closed end of the domain, a derivative is not excluded.
    fn possible_zeros(&self, x: Iv, order: u16) -> Option<Iv> {
        let rootless = solved!(&self.kind, f => f.rootless(order.into()));
        let beyond = |lo: f64, hi: f64| (lo < hi).then(|| x.meet(Iv::known(lo, hi)))?;
        let may_vanish = self.vanishes_at_zero(order) || matches!(self.domain, Domain::Closed(..));
        let parts = [
            beyond(f64::NEG_INFINITY, rootless.lo()),
            x.meet(Iv::ZERO).filter(|_| may_vanish),
            beyond(rootless.hi(), f64::INFINITY),
        ];
        parts.into_iter().flatten().reduce(Iv::hull)
    }

    pub(super) fn growth(&self, x: &Growth, order: u16) -> Growth {
        let range = self.interval(x.range(), order);
        let is_moderate = range.is_bounded() && !range.contains_zero();
        solved!(&self.kind, f => f.growth(x, order.into()))
            .filter(|_| !is_moderate)
            .unwrap_or_else(|| Growth::new(0, range))
    }

    pub(super) fn ball(&self, x: Ball, order: u16) -> Ball {
        if x.is_zero() && self.vanishes_at_zero(order) {
            return x;
        }
        let sharp = self.piece_at(x.head).and_then(|piece| piece.as_ref()?.at(x, order));
        sharp
            .map_or_else(|| x.lift(self.interval(x.to_iv(), order)), |(y, exponent)| y.times_two_to(exponent))
    }

    pub(super) fn precise(&self, x: &Precise, order: u16) -> Precise {
        let by_piece = || {
            let near =
                Some(Ball::from_precise(x)).filter(|near| x.bits() <= BITS_FROM_PIECES && near.is_known())?;
            self.place_for(x)?;
            let (y, exponent) = self.piece_at(near.head)?.as_ref()?.at(near, order)?;
            Some(x.converted(&y.to_precise()).shifted(exponent))
        };
        if x.is_zero() && self.vanishes_at_zero(order) {
            return x.clone();
        }
        by_piece().or_else(|| self.directly(x, order)).unwrap_or_else(|| self.range(x, x.to_iv(), order))
    }

    /// The place of an `x` that is a point, as far as doubles can tell beside the place's radius.
    fn place_for(&self, x: &Precise) -> Option<Place> {
        const NARROW_OCTAVES: i32 = 40;
        let place = self.place(x.is_bounded().then(|| x.mid().to_f64())?)?;
        (x.width() << (NARROW_OCTAVES - place.log2_radius) < 1).then_some(place)
    }

    /// By a series in MPFR around the middle of `x`, or around the hub that it is near.
    fn directly(&self, x: &Precise, order: u16) -> Option<Precise> {
        let (place, bits) = (self.place_for(x)?, x.bits());
        let centre = if place.is_hub { Float::with_val(bits, place.centre) } else { x.mid() };
        // A small radius makes a few terms enough for the bound on the rest.
        let log2_radius = if place.is_hub { place.log2_radius } else { place.log2_radius - 4 };
        let seed = self.seeds.get((centre.clone().into(), bits), || self.sharp_seed(&centre, place, bits));
        let centre = Precise::from_float(&centre, bits);
        let steps = solved!(&self.kind, f => f.equation(x)).around(&centre, log2_radius);
        let (start, exponent) = self.start(&seed, Place { log2_radius, ..place });
        let series = Series::new(&steps, start, order.into(), if place.is_hub { bits } else { 0 })?;
        let t = x.minus(&centre).shifted(-log2_radius);
        let value = series.polynomial(&t, order).widened(&series.remainder(&t, order));
        Some(x.converted(&value).shifted(exponent.saturating_sub(i32::from(order) * log2_radius)))
    }

    /// The seed to so many bits, in whatever precision its cancellation takes.
    fn sharp_seed(&self, centre: &Float, place: Place, bits: u32) -> Seed<Precise> {
        const GUARD_BITS: u32 = 32;
        /// Above what the highest order loses.
        const MOST_LOST: u32 = 1 << 14;
        let mut working = bits.max(centre.prec()) + GUARD_BITS;
        loop {
            let seed = solved!(&self.kind, f => f.seed(&Precise::from_float(centre, working)));
            let known = seed.known_bits(place);
            // What is not bounded has left MPFR's range, unless a divisor has cancelled.
            if known >= f64::from(bits)
                || working > 4 * bits + MOST_LOST
                || (known.is_nan() && working > 8 * bits)
            {
                return seed;
            }
            working += if known > 4.0 { bits - known as u32 + GUARD_BITS } else { working };
        }
    }

    /// The first coefficients in t = (x - centre) / radius, over the power of two that comes with them.
    fn start<R: Real>(&self, seed: &Seed<R>, place: Place) -> (Vec<R>, i32) {
        let size = Some(seed.log2_size(place)).filter(|size| size.is_finite()).unwrap_or(0.0) as i32;
        let (value, exponent) = (seed.value.times_two_to(-size), seed.exponent.saturating_add(size));
        if !place.is_hub {
            return (vec![value, seed.slope.times_two_to(place.log2_radius - size)], exponent);
        }
        let power = solved!(&self.kind, f => f.power_at_hub());
        let mut start = vec![value.like(0.0); power as usize];
        start.push(value);
        (start, exponent + power as i32 * place.log2_radius)
    }

    fn piece_at(&self, x: f64) -> Option<Cached<Option<Piece>>> {
        self.place(x).map(|place| self.piece(place))
    }
}

impl fmt::Debug for Special {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.family.fmt(f)
    }
}
