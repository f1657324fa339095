//! The enclosures that a special function can be computed in: doubles, double-doubles and MPFR.

use rug::Float;
use rug::float::Round;

use super::round::{mul_up, power_of_two};
use super::{Ball, Constant, Enclosure, Iv, Number, Precise};

pub(crate) trait Real: Enclosure {
    /// About the bits that an operation keeps.
    fn precision(&self) -> u32;
    /// `x` in the precision of `self`.
    fn converted(&self, x: &Precise) -> Self;
    /// The lower and upper bound, each as a point; `None` for an infinite one.
    fn ends(&self) -> [Option<Self>; 2];
    /// A central point, and a bound on its distance to the members in units of 2^-precision.
    fn centred(&self) -> (Self, f64);
    /// The intersection, if there is one.
    fn within_bounds(&self, bounds: Iv) -> Option<Self>;

    fn of_ball(&self, x: Ball) -> Self {
        self.converted(&x.to_precise())
    }

    /// The product with 2^exponent. Three steps reach from the least double past the largest.
    fn times_two_to(&self, exponent: i32) -> Self {
        let (mut product, mut rest) = (self.clone(), exponent);
        for _ in 0..3 {
            let step = rest.clamp(-1000, 1000);
            if step != 0 {
                (product, rest) = (product.times(&self.like(power_of_two(step))), rest - step);
            }
        }
        match rest {
            0 => product,
            1.. => product.times(&self.lift(Iv::known(1.0, f64::INFINITY))),
            _ => product.times(&self.lift(Iv::known(0.0, 1.0))),
        }
    }

    /// With any error whose size is at most that of a member of `error`.
    fn widened(&self, error: &Self) -> Self {
        self.plus(&error.times(&self.lift(Iv::UNIT)))
    }

    fn pi(&self) -> Self {
        self.constant(&Constant::Pi)
    }

    fn whole(&self, n: impl Into<f64>) -> Self {
        self.like(n.into())
    }
}

impl Real for Iv {
    fn precision(&self) -> u32 {
        f64::MANTISSA_DIGITS
    }
    fn converted(&self, x: &Precise) -> Self {
        x.to_iv()
    }
    fn ends(&self) -> [Option<Self>; 2] {
        [self.lo(), self.hi()].map(|end| end.is_finite().then(|| Self::point(end)))
    }
    fn centred(&self) -> (Self, f64) {
        (Self::point(self.mid()), mul_up(self.reach_from(self.mid()), power_of_two(53)))
    }
    fn within_bounds(&self, bounds: Iv) -> Option<Self> {
        self.meet(bounds)
    }
}

impl Real for Precise {
    fn precision(&self) -> u32 {
        self.bits()
    }
    fn converted(&self, x: &Self) -> Self {
        x.with_bits(self.bits())
    }
    fn ends(&self) -> [Option<Self>; 2] {
        [self.lo(), self.hi()].map(|end| end.is_finite().then(|| Self::from_float(end, self.bits())))
    }
    fn centred(&self) -> (Self, f64) {
        (Self::from_float(&self.mid(), self.bits()), (self.width() << self.bits()).to_f64_round(Round::Up))
    }
    fn within_bounds(&self, bounds: Iv) -> Option<Self> {
        self.meet(&self.lift(bounds))
    }
    fn times_two_to(&self, exponent: i32) -> Self {
        self.shifted(exponent)
    }
}

impl Ball {
    const BITS: u32 = 106;

    pub(super) fn to_precise(self) -> Precise {
        let part = |x: Iv| Precise::from_iv(x, 128);
        part(Iv::point(self.head)).plus(&part(Iv::point(self.tail))).plus(&part(Iv::within(self.radius)))
    }

    pub(super) fn from_precise(x: &Precise) -> Self {
        let head = Float::with_val(53, x.lo()).to_f64();
        Self::offset(head, x.minus(&x.like(head)).to_iv())
    }
}

impl Enclosure for Ball {
    fn constant(&self, constant: &Constant) -> Self {
        constant.ball()
    }
    fn lift(&self, x: Iv) -> Self {
        Self::offset(0.0, x)
    }
    fn to_iv(&self) -> Iv {
        Self::to_iv(*self)
    }
    fn hull_with(&self, other: &Self) -> Self {
        self.lift(self.to_iv().hull(other.to_iv()))
    }
    fn above(&self, bound: f64) -> bool {
        self.to_iv().above(bound)
    }
    fn at_least(&self, bound: f64) -> bool {
        self.to_iv().at_least(bound)
    }
    fn below(&self, bound: f64) -> bool {
        self.to_iv().below(bound)
    }
    fn at_most(&self, bound: f64) -> bool {
        self.to_iv().at_most(bound)
    }
    fn log2_magnitude(&self) -> f64 {
        Iv::within(self.head.abs() + self.radius).log2_magnitude()
    }
}

impl Real for Ball {
    fn precision(&self) -> u32 {
        Self::BITS
    }
    fn converted(&self, x: &Precise) -> Self {
        Self::from_precise(x)
    }
    fn of_ball(&self, x: Ball) -> Self {
        x
    }
    fn ends(&self) -> [Option<Self>; 2] {
        self.to_iv().ends().map(|end| end.map(|end| self.lift(end)))
    }
    fn centred(&self) -> (Self, f64) {
        (Self { radius: 0.0, ..*self }, mul_up(self.radius, power_of_two(Self::BITS as i32)))
    }
    fn within_bounds(&self, bounds: Iv) -> Option<Self> {
        self.to_iv().meet(bounds).map(|both| self.lift(both))
    }
}
