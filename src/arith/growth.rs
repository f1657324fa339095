//! Orders of growth, which tell the sign of inf - inf where something is huge or tiny.

use std::f64::consts::LN_2;
use std::sync::Arc;

use super::round::{ceiling_of_sum, exponent_of, floor_of_sum, power_of_two};
use super::{Enclosure, Function, Iv, Number, Precise, Special};

/// The sum or difference of two scales still fits their type.
const LARGEST_SCALE: f64 = power_of_two(30) - 1.0;
/// A factor moves into the scale once it is this many octaves from 1.
const FACTOR_OCTAVES: i32 = 64;
/// LN_2 is below ln 2.
const LOG_TWO: Iv = Iv::known(LN_2, LN_2.next_up());

/// The exponents of a product of powers of the s_j.
type Degrees = [i16; Growth::SIZES];
const NO_DEGREES: Degrees = [0; Growth::SIZES];

/// A function of t >= 1 and of further sizes s_j >= 1. At each point its value is
/// exp(r t) t^o s^`degrees` 2^`scale` c, for some r in `rate`, o in `order` and c in `factor`.
/// So it has the sign of c, and does not overflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Growth {
    rate: Iv,
    order: Iv,
    degrees: Degrees,
    scale: i32,
    factor: Iv,
}

/// The narrowest sum, so that equal orders cancel exactly.
fn sum(a: Iv, b: Iv) -> Iv {
    if b == Iv::ZERO {
        return a;
    }
    let end = |a: f64, b: f64, rounded: fn(f64, f64) -> f64| {
        if a.is_finite() && b.is_finite() { rounded(a, b) } else { a + b }
    };
    Iv::new(end(a.lo(), b.lo(), floor_of_sum), end(a.hi(), b.hi(), ceiling_of_sum))
}

/// A product that keeps exact ends exact, and the sign of each. A tiny end often meets an infinity.
fn product(a: Iv, b: Iv) -> Iv {
    /// From here up, the rounding error of a product is itself a double.
    const EXACT_PRODUCTS: f64 = power_of_two(-968);
    let corner = |x: f64, y: f64| match x * y {
        _ if x == 0.0 || y == 0.0 => Iv::ZERO,
        rounded if rounded.abs() >= EXACT_PRODUCTS && x.mul_add(y, -rounded) == 0.0 => Iv::point(rounded),
        rounded if (x > 0.0) == (y > 0.0) => Iv::from_rounded(rounded, rounded).clipped(Iv::NON_NEGATIVE),
        rounded => Iv::from_rounded(rounded, rounded).clipped(Iv::NON_POSITIVE),
    };
    let edge = |x: f64| corner(x, b.lo()).hull(corner(x, b.hi()));
    if a == Iv::ZERO || b == Iv::ONE { a } else { edge(a.lo()).hull(edge(a.hi())) }
}

/// Contains 2^exponent.
fn two_to(exponent: i32) -> Iv {
    let nearest = power_of_two(exponent);
    Iv::known(
        if exponent < -1022 { 0.0 } else { nearest },
        if exponent > 1023 { f64::INFINITY } else { nearest },
    )
}

impl Growth {
    /// How many s_j there are.
    pub(crate) const SIZES: usize = 8;
    const UNKNOWN: Self =
        Self { rate: Iv::ZERO, order: Iv::ZERO, degrees: NO_DEGREES, scale: 0, factor: Iv::ENTIRE };

    /// `factor` t^`order`.
    pub(crate) fn new(order: i32, factor: Iv) -> Self {
        Self::of(Iv::ZERO, Iv::point(order.into()), 0.0, factor)
    }

    /// A constant that may be beyond the range of doubles.
    pub(crate) fn from_precise(value: &Precise) -> Self {
        let scale = Some(value.log2_magnitude()).filter(|scale| scale.is_finite()).unwrap_or(0.0);
        Self::of(Iv::ZERO, Iv::ZERO, scale, value.shifted(-scale as i32).to_iv())
    }

    /// `factor` s_`index`.
    pub(crate) fn size(index: usize, factor: Iv) -> Self {
        Self::new(0, factor).with_degrees(|j| i32::from(j == index))
    }

    fn with_degrees(self, degree: impl Fn(usize) -> i32) -> Self {
        let degrees = std::array::from_fn(|j| degree(j) as i16);
        let fits = (0..Self::SIZES).all(|j| i32::from(degrees[j]) == degree(j));
        if fits { Self { degrees, ..self } } else { Self::UNKNOWN }
    }

    /// The same values, with the powers of the s_j taken into the factor.
    fn in_t_alone(&self) -> Self {
        let frame = Self { degrees: NO_DEGREES, ..*self };
        Self { factor: product(self.factor, self.sizes_beside(&frame)), ..frame }
    }

    /// Contains the ratio of the two products of the s_j.
    fn sizes_beside(&self, other: &Self) -> Iv {
        let any = |differs: fn(&i16, &i16) -> bool| {
            self.degrees.iter().zip(&other.degrees).any(|(a, b)| differs(a, b))
        };
        Iv::known(if any(i16::lt) { 0.0 } else { 1.0 }, if any(i16::gt) { f64::INFINITY } else { 1.0 })
    }

    /// `scale` must be an integer.
    fn of(rate: Iv, order: Iv, scale: f64, factor: Iv) -> Self {
        let size = if factor.is_bounded() { factor.mag() } else { factor.mig() };
        let octaves = exponent_of(size).clamp(-1000, 1000);
        let shift = if size > 0.0 && octaves.abs() > FACTOR_OCTAVES { octaves } else { 0 };
        let factor = if shift == 0 { factor } else { product(factor, two_to(-shift)) };
        match scale + f64::from(shift) {
            scale if scale.abs() <= LARGEST_SCALE => {
                Self { rate, order, degrees: NO_DEGREES, scale: scale as i32, factor }
            }
            _ => Self::UNKNOWN,
        }
    }

    pub(crate) fn possibly_zero(&self) -> bool {
        self.factor.contains_zero()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.factor == Iv::ZERO
    }

    /// Contains its values for all t.
    pub(crate) fn range(&self) -> Iv {
        self.factor_beside(&Self::UNKNOWN)
    }

    /// The factor that goes with the rate, order, degrees and scale of `other`.
    ///
    /// That is its own times a ratio of sizes and w(t) = exp(r t) t^o 2^s, for the differences r, o and s. The slope of
    /// log w is r + o/t, which lies between r and r + o. Where it keeps one sign, w stays on one
    /// side of w(1).
    fn factor_beside(&self, other: &Self) -> Iv {
        let (rate, order) = (sum(self.rate, -other.rate), sum(self.order, -other.order));
        let (slope, scale) = (rate.hull(sum(rate, order)), self.scale - other.scale);
        let first = match rate == Iv::ZERO {
            true => two_to(scale),
            false => (rate + LOG_TWO * Iv::point(scale.into())).apply(Function::Exp),
        };
        let lo = if slope.lo() >= 0.0 { first.lo() } else { 0.0 };
        let hi = if slope.hi() <= 0.0 { first.hi() } else { f64::INFINITY };
        product(self.factor, product(self.sizes_beside(other), Iv::new(lo, hi)))
    }

    fn outgrows(&self, other: &Self) -> bool {
        let pace = |x: &Self| (x.rate.hi(), x.rate.lo(), x.order.hi(), x.scale);
        pace(self) >= pace(other)
    }

    /// exp(y) = exp(r t) for r = y/t, which tells more than its range if y grows as t does.
    fn exp(&self) -> Self {
        let per_t = self.factor_beside(&Self::new(1, Iv::ONE));
        match per_t.contains_zero() {
            true => Self::new(0, self.range().apply(Function::Exp)),
            false => Self::of(per_t, Iv::ZERO, 0.0, Iv::ONE),
        }
    }

    /// The logarithm is r t + L + o ln t, with L that of 2^scale c. If q = o/L is not negative,
    /// then 1 <= 1 + q ln t <= t^q, so L + o ln t is L t^p for some p in [0, q].
    fn log(&self) -> Self {
        let constant = LOG_TWO * Iv::point(self.scale.into()) + self.in_t_alone().factor.apply(Function::Log);
        let has_one_sign = !constant.contains_zero() && product(self.order, constant).lo() >= 0.0;
        let slow = match has_one_sign {
            true => Self::of(Iv::ZERO, product(self.order, constant.recip()).hull(Iv::ZERO), 0.0, constant),
            false => Self::new(0, constant + product(self.order, Iv::NON_NEGATIVE)),
        };
        slow.plus(&Self::new(1, self.rate))
    }

    /// The power `exponent`, where `raise` gives that of the factor.
    fn raised(&self, exponent: Iv, raise: impl Fn(Iv) -> Iv) -> Self {
        let factor = raise(self.in_t_alone().factor);
        let octaves = product(Iv::point(self.scale.into()), exponent);
        let whole = octaves.mid().round();
        let rest = sum(octaves, Iv::point(-whole));
        let factor = if rest == Iv::ZERO { factor } else { product(factor, Iv::point(2.0).pow(&rest)) };
        Self::of(product(self.rate, exponent), product(self.order, exponent), whole, factor)
    }
}

#[cfg(test)]
impl Growth {
    /// The least and the greatest value at `t` and s_0 = `s`, straight from the definition.
    pub(super) fn ends_at(&self, t: f64, s: f64) -> [rug::Float; 2] {
        let [rate, order, factor, t] =
            [self.rate, self.order, self.factor, Iv::point(t)].map(|x| Precise::from_iv(x, 256));
        let value =
            rate.times(&t).apply(Function::Exp).times(&t.pow(&order)).times(&factor).shifted(self.scale);
        let value = value.times(&t.like(s).powi(self.degrees[0].into()));
        [value.lo().clone(), value.hi().clone()]
    }
}

impl Number for Growth {
    fn like(&self, value: f64) -> Self {
        Self::new(0, Iv::point(value))
    }

    fn plus(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { *other } else { *self };
        }
        let (lead, rest) = if self.outgrows(other) { (self, other) } else { (other, self) };
        let highest = |j: usize| self.degrees[j].max(other.degrees[j]).into();
        let frame = lead.with_degrees(highest);
        let factor = product(lead.factor, lead.sizes_beside(&frame)) + rest.factor_beside(&frame);
        Self::of(lead.rate, lead.order, lead.scale.into(), factor).with_degrees(highest)
    }

    fn times(&self, other: &Self) -> Self {
        let (rate, order) = (sum(self.rate, other.rate), sum(self.order, other.order));
        Self::of(rate, order, (self.scale + other.scale).into(), product(self.factor, other.factor))
            .with_degrees(|j| i32::from(self.degrees[j]) + i32::from(other.degrees[j]))
    }

    fn recip(&self) -> Self {
        Self::of(-self.rate, -self.order, (-self.scale).into(), self.factor.recip())
            .with_degrees(|j| -i32::from(self.degrees[j]))
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.recip())
    }

    fn negated(&self) -> Self {
        Self { factor: -self.factor, ..*self }
    }

    fn squared(&self) -> Self {
        let size = self.apply(Function::Abs);
        size.times(&size)
    }

    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        function.growth(self, order)
    }

    fn angle(&self, x: &Self) -> Self {
        Self::new(0, self.range().angle(&x.range()))
    }

    fn apply(&self, function: Function) -> Self {
        use Function::{Abs, Atan, Cbrt, Cosh, Exp, Log, Log2, Log10, Sin, Sinh, Sqrt, Tan, Tanh};
        let half = || self.like(0.5);
        match function {
            Abs => Self { factor: self.factor.abs(), ..*self },
            Sqrt => self.pow(&half()),
            Cbrt => self.raised(Iv::point(3.0).recip(), |factor| factor.apply(Cbrt)),
            Exp => self.exp(),
            Log => self.log(),
            Log2 | Log10 => self.log().over(&self.like(if function == Log2 { 2.0 } else { 10.0 }).log()),
            Sinh if self.range().mig() > 1.0 => self.exp().minus(&self.negated().exp()).times(&half()),
            Cosh if self.range().mig() > 1.0 => self.exp().plus(&self.negated().exp()).times(&half()),
            // With f(0) = 0, the mean value theorem gives f(y) = y f'(z) for a z between 0 and y.
            Sin | Tan | Atan | Sinh | Tanh if self.range().mag() < 0.5 => {
                let between = self.range().hull(Iv::ZERO);
                self.times(&Self::new(0, function.derivative(&between, &between.apply(function))))
            }
            _ => Self::new(0, self.range().apply(function)),
        }
    }

    fn pow(&self, exponent: &Self) -> Self {
        match exponent.range() {
            range if self.is_zero() && range.lo() > 0.0 => *self,
            range if range.is_bounded() => self.raised(range, |factor| factor.pow(&range)),
            _ if self.factor.lo() > 0.0 => exponent.times(&self.log()).exp(),
            _ => Self::UNKNOWN,
        }
    }
}
