//! Taylor series in double-doubles, made on demand and kept.

use rug::Float;

use super::series::{Series, remainder};
use super::solution::{Seed, Solution};
use super::{Kind, Special, solved};
use crate::arith::preimage::factor;
use crate::arith::round::{exponent_of, power_of_two};
use crate::arith::{Ball, Domain, Function, Iv, Number, Precise, Real};
use crate::cache::Cached;

/// A piece is good to this many radii from its centre, so that a narrow interval needs only one.
pub(super) const REACH: f64 = 1.25;
/// A seed in double-doubles is kept if it has this many bits, which nearly always tell the nearest double.
const LEAST_BITS: f64 = 62.0;
/// Within this many octaves of 1, the square of a centre keeps all its digits in a double-double.
const MODERATE_OCTAVES: i32 = 200;

/// Where a series is centred. Any choice would be sound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) centre: f64,
    pub(super) log2_radius: i32,
    pub(super) is_hub: bool,
}

impl Place {
    pub(super) fn radius(self) -> f64 {
        power_of_two(self.log2_radius)
    }
}

/// The function over 2^`exponent`, as a series in t = (x - centre) / radius.
pub(super) struct Piece {
    place: Place,
    exponent: i32,
    fine: Series<Ball>,
    coarse: Series<Iv>,
}

/// Each result comes with the power of two that it is to be multiplied by.
impl Piece {
    fn exponent(&self, order: u16) -> i32 {
        self.exponent.saturating_sub(i32::from(order) * self.place.log2_radius)
    }

    fn offset<R: Real>(&self, x: &R) -> R {
        x.minus(&x.like(self.place.centre)).times_two_to(-self.place.log2_radius)
    }

    /// Only a hub's zero needs more than that a power of t is small, and subnormals are slow.
    fn disc(&self, t: Iv) -> Iv {
        Iv::point(if self.place.is_hub { t.mag() } else { t.mag().max(0.5) })
    }

    pub(super) fn at(&self, x: Ball, order: u16) -> Option<(Ball, i32)> {
        let t = Some(self.offset(&x)).filter(|t| t.to_iv().mag() <= REACH)?;
        let rest =
            remainder(&self.fine.tail.to_iv(), self.fine.coefficients.len(), &self.disc(t.to_iv()), order);
        Some((self.fine.polynomial(&t, order).plus(&Ball::new(0.0, 0.0, rest.mag())), self.exponent(order)))
    }

    pub(super) fn range(&self, x: Iv, order: u16) -> (Iv, i32) {
        let t = self.offset(&x);
        (
            self.coarse.range(t, order).widened(&self.coarse.remainder(&self.disc(t), order)),
            self.exponent(order),
        )
    }

    /// An interval Newton step on the part of `x` with values in `result`, if those leave the range of
    /// doubles, so that the search cannot take it.
    pub(super) fn preimage(&self, x: Iv, result: Iv, order: u16) -> Option<Iv> {
        const MOST_OCTAVES: i32 = 900;
        if self.exponent.abs() < MOST_OCTAVES || self.offset(&x).mag() > REACH {
            return Some(x);
        }
        let middle = Iv::point(x.mid());
        let ((value, exponent), (slopes, _)) = (self.range(middle, order), self.range(x, order + 1));
        let steps = factor(Iv::ENTIRE, slopes, result.times_two_to(-exponent) - value)?;
        x.meet(middle + steps.times_two_to(self.place.log2_radius))
    }

    /// Holds the size of the derivative up to `height` above and below `x`.
    pub(super) fn size(&self, x: Iv, height: f64, order: u16) -> (Iv, i32) {
        let across = Iv::point(height).times_two_to(-self.place.log2_radius);
        let t = Iv::point((self.offset(&x).sqr() + across.sqr()).apply(Function::Sqrt).hi());
        let kept = self.coarse.derived(order).fold(Iv::ZERO, |sum, y| sum * t + y.abs());
        (kept.widened(&self.coarse.remainder(&t, order)), self.exponent(order))
    }
}

impl Special {
    /// A place whose radius holds `x`: a few radians of the solutions, and far from singular points.
    pub(super) fn place(&self, x: f64) -> Option<Place> {
        const RADIANS: f64 = 2.5;
        const SHARE_OF_DISTANCE: f64 = 0.125;
        const LEAST_EXPONENT: i32 = -1000;
        (x.is_finite() && self.domain.closure().contains(x)).then_some(())?;
        let mut distance = f64::INFINITY;
        for &centre in self.singular_points {
            distance = distance.min((x - centre).abs());
            if distance <= 0.25 && matches!(self.domain, Domain::Line) {
                let hub = Place {
                    centre,
                    log2_radius: exponent_of(self.equation.hub_radius(centre)),
                    is_hub: true,
                };
                if (-hub.radius()..hub.radius()).contains(&(x - centre)) {
                    return Some(hub);
                }
            }
        }
        // Very near a singular point, which is then 0, the radius goes with the distance.
        let zoom = (power_of_two(-MODERATE_OCTAVES) / distance).max(1.0);
        let radius = (RADIANS / self.equation.rate(x * zoom) / zoom).min(SHARE_OF_DISTANCE * distance);
        let log2_radius =
            Some(exponent_of(radius)).filter(|e| (LEAST_EXPONENT..-LEAST_EXPONENT).contains(e))?;
        let cells = x * power_of_two(-log2_radius - 1);
        let centre = if cells.abs() < power_of_two(52) {
            (cells + 0.5).floor() * power_of_two(log2_radius + 1)
        } else {
            x
        };
        centre.is_finite().then_some(Place { centre: centre + 0.0, log2_radius, is_hub: false })
    }

    pub(super) fn piece(&self, place: Place) -> Cached<Option<Piece>> {
        self.pieces.get((place.centre.to_bits(), place.log2_radius), || self.new_piece(place))
    }

    fn new_piece(&self, place: Place) -> Option<Piece> {
        const FINE_BITS: u32 = 76;
        const PRECISE_BITS: u32 = 100;
        let (centre, in_balls) = (Ball::exact(place.centre), |x: &Precise| Ball::from_precise(x));
        let seed: Seed<Ball> = solved!(&self.kind, f => f.seed(&centre));
        let (start, exponent) = if seed.known_bits(place) >= LEAST_BITS {
            self.start(&seed, place)
        } else {
            let (start, exponent) =
                self.start(&self.sharp_seed(&Float::with_val(53, place.centre), place, PRECISE_BITS), place);
            (start.iter().map(in_balls).collect(), exponent)
        };
        let steps = if place.centre == 0.0 || exponent_of(place.centre).abs() < MODERATE_OCTAVES {
            self.equation.around(&centre, place.log2_radius)
        } else {
            let centre = centre.to_precise();
            let steps = solved!(&self.kind, f => f.equation(&centre)).around(&centre, place.log2_radius);
            steps.iter().map(|step| step.each_ref().map(in_balls)).collect()
        };
        let fine = Series::new(&steps, start, 6, FINE_BITS)?;
        let coarse = Series {
            coefficients: fine.coefficients.iter().map(|y| y.to_iv()).collect(),
            tail: fine.tail.to_iv(),
        };
        Some(Piece { place, exponent, fine, coarse: coarse.trimmed(power_of_two(-56)) })
    }
}
