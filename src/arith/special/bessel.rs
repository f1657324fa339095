//! The Bessel functions J, Y, I and K of an order nu >= 0, which solve x^2 y'' + x y' + (±x^2 - nu^2) y = 0.

pub(super) mod expansions;

pub(super) use self::expansions::cylinder;
use super::Family::{self, BesselI, BesselJ, BesselK, BesselY};
use super::equation::Equation;
use super::solution::{Parameter, Seed, Solution, Trend};
use super::three_term;
use crate::arith::{Domain, Function, Growth, Iv, Number, Real};

pub(super) struct Bessel {
    family: Family,
    order: Parameter,
    least_order: f64,
    /// The order of a J or an I that is entire.
    entire: Option<u32>,
}

impl Bessel {
    pub(super) fn new(family: Family, order: &Parameter) -> Self {
        let entire = order.whole().filter(|_| matches!(family, BesselJ | BesselI));
        Self { family, order: order.clone(), least_order: order.interval().lo(), entire }
    }

    /// The values of this order and the next, over a power of two.
    ///
    /// Away from zero, both expansions cancel at a high order. So they serve a low one, and the recurrence of DLMF
    /// 10.6.1 and 10.29.1 climbs from there, unless the function falls on the way.
    fn with_next<R: Real>(&self, order: &R, x: &R) -> ([R; 2], i32) {
        let (nu, place) = (self.least_order, x.to_iv().lo());
        let falls = self.family == BesselI || (self.family == BesselJ && place < 0.9 * nu);
        let climbed = if falls || place < 1.0 || nu * nu < 4.0 * place.max(4.0) { 0 } else { nu as u32 };
        let base = order.minus(&x.whole(climbed));
        let of = |k: u32| {
            cylinder(self.family, &base.plus(&x.whole(k)), self.order.whole().map(|n| n - climbed + k), x)
        };
        if climbed == 0 {
            return ([of(0), of(1)], 0);
        }
        let (factor, c) = (x.like(2.0).over(x), x.like(if self.family == BesselK { -1.0 } else { 1.0 }));
        three_term::run(
            [of(0), of(1)],
            (1..=climbed).map(|k| (base.plus(&x.whole(k)).times(&factor), c.clone())),
        )
    }
}

impl Solution for Bessel {
    fn equation<R: Real>(&self, like: &R) -> Equation<R> {
        let of = |coefficients: [f64; 3]| coefficients.map(|c| like.like(c));
        let mut r = of([0.0, 0.0, if matches!(self.family, BesselJ | BesselY) { 1.0 } else { -1.0 }]);
        r[0] = self.order.value(like).squared().negated();
        Equation { p: of([0.0, 0.0, 1.0]), q: of([0.0, 1.0, 0.0]), r }
    }

    /// The slope is by DLMF 10.6.2 and 10.29.2. An entire function is even or odd as its order is.
    fn seed<R: Real>(&self, x: &R) -> Seed<R> {
        let (order, one, size) = (self.order.value(x), x.like(1.0), x.apply(Function::Abs));
        match self.entire {
            Some(n) if x.possibly_zero() => {
                let value = order.plus(&one).apply(Function::Gamma).recip();
                return Seed { value, slope: one, exponent: -(n as i32) };
            }
            None if !x.above(0.0) => return Seed::new(x.lift(Iv::ENTIRE), x.lift(Iv::ENTIRE)),
            _ => {}
        }
        let ([value, next], exponent) = self.with_next(&order, &size);
        let slope =
            order.times(&value).over(&size).plus(&if self.family == BesselI { next } else { next.negated() });
        let (value, slope) = match self.entire.filter(|_| x.below(0.0)) {
            Some(n) if n % 2 == 1 => (value.negated(), slope),
            Some(_) => (value, slope.negated()),
            None => (value, slope),
        };
        Seed { value, slope, exponent }
    }

    fn domain(&self) -> Domain {
        match self.family {
            _ if self.entire.is_some() => Domain::Line,
            BesselJ | BesselI => Domain::Closed(0.0, f64::INFINITY),
            _ => Domain::POSITIVE,
        }
    }

    fn singular_points(&self) -> &'static [f64] {
        &[0.0]
    }

    fn power_at_hub(&self) -> u32 {
        self.entire.unwrap_or(0)
    }

    fn vanishes_at_zero(&self, order: u32) -> bool {
        match self.entire {
            Some(n) => order < n || (order - n) % 2 == 1,
            None => order == 0 && matches!(self.family, BesselJ | BesselI),
        }
    }

    /// No zero of J or J' lies below nu (DLMF 10.21.3).
    fn rootless(&self, order: u32) -> Iv {
        match self.family {
            BesselJ if order < 2 => Iv::within(self.least_order.max(0.0)),
            BesselI if order < 2 || self.entire.is_some() => Iv::ENTIRE,
            BesselK => Iv::ENTIRE,
            _ => Iv::ZERO,
        }
    }

    /// J and Y rise up to their first maxima, which lie beyond nu, and Y's beyond 2.19 (DLMF 10.21).
    /// I's series has no negative term, and K is an integral of exp(-x cosh t).
    fn trend(&self, x: Iv, order: u32) -> Option<Trend> {
        let is_left = x.lo() < 0.0;
        let growing =
            || Trend::growing(!is_left || (self.power_at_hub() + order).is_multiple_of(2), !is_left);
        match self.family {
            _ if is_left && x.hi() > 0.0 => None,
            BesselJ => (order == 0 && x.mag() <= self.least_order).then(growing),
            BesselY => (order == 0 && x.hi() <= self.least_order.max(2.0))
                .then_some(Trend { rises: true, bounds: Iv::ENTIRE }),
            BesselK => Some(Trend::growing(order.is_multiple_of(2), false)),
            _ => (order == 0 || self.entire.is_some()).then(growing),
        }
    }

    /// The first term of [`expansions`]' series far out, with the same bound on the rest.
    fn growth(&self, x: &Growth, order: u32) -> Option<Growth> {
        let range = x.range();
        (order == 0 && range.lo() > 1.0 && matches!(self.family, BesselI | BesselK)).then_some(())?;
        let first = (self.order.interval().sqr() - Iv::point(0.25)).abs() / range;
        let sum = Iv::ONE.widened(&(first.scaled(2.0) * (first * Iv::PI.scaled(0.5)).apply(Function::Exp)));
        let (exponent, factor) = match self.family {
            BesselK => (x.negated(), sum * Iv::PI),
            _ => (*x, sum.widened(&(sum * range.scaled(-2.0).apply(Function::Exp)))),
        };
        let root = x.times(&Growth::new(0, Iv::PI.scaled(2.0))).apply(Function::Sqrt);
        (sum.lo() > 0.0).then(|| exponent.apply(Function::Exp).times(&Growth::new(0, factor)).over(&root))
    }

    /// DLMF 10.14.1, and for the derivatives Bessel's integral.
    fn bounds(&self, order: u32) -> Iv {
        if self.family == BesselJ && (order == 0 || self.entire.is_some()) { Iv::UNIT } else { Iv::ENTIRE }
    }
}
