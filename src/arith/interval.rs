//! The interval type of the inner loops.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use wide::f64x2;

use super::round::{STEP, TINY, ceiling_of_sum, down, floor_of_sum, up};

/// A non-empty closed set of reals, possibly unbounded.
///
/// The lanes hold (-lo, hi), so that both round upward. Neither is ever NaN or -inf. Results are
/// up to two ulps wider than inari's, and several times faster.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Iv(f64x2);

#[inline(always)]
fn swapped(v: f64x2) -> f64x2 {
    let [a, b] = v.to_array();
    f64x2::new([b, a])
}

/// `round::up` on sums, which never underflow and so keep an exact zero.
#[inline(always)]
fn sums_up(v: f64x2) -> f64x2 {
    let v = v.fast_max(f64x2::splat(f64::MIN));
    v.abs().mul_add(f64x2::splat(STEP), v)
}

/// `round::up` on both lanes.
#[inline(always)]
fn lanes_up(v: f64x2) -> f64x2 {
    sums_up(v) + f64x2::splat(TINY)
}

/// An infinite bound is not a member, so the NaN of 0 * inf stands for 0.
#[inline(always)]
fn zero_for_nan(v: f64x2) -> f64x2 {
    v & v.simd_eq(v)
}

impl Iv {
    pub(crate) const ENTIRE: Self = Self::known(f64::NEG_INFINITY, f64::INFINITY);
    pub(crate) const NON_NEGATIVE: Self = Self::known(0.0, f64::INFINITY);
    pub(crate) const NON_POSITIVE: Self = Self::known(f64::NEG_INFINITY, 0.0);
    pub(crate) const ZERO: Self = Self::known(0.0, 0.0);
    pub(crate) const ONE: Self = Self::known(1.0, 1.0);
    pub(crate) const UNIT: Self = Self::known(-1.0, 1.0);
    pub(crate) const PI: Self = Self::known(std::f64::consts::PI, std::f64::consts::PI.next_up());

    /// For bounds known to be ordered, with `lo < inf` and `hi > -inf`.
    #[inline(always)]
    pub(crate) const fn known(lo: f64, hi: f64) -> Self {
        Self(f64x2::new([-lo, hi]))
    }

    /// `[lo, hi]`, or the whole line if a bound is NaN or has overflowed inward.
    #[inline]
    pub(crate) fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY {
            Self::known(lo, hi)
        } else {
            Self::ENTIRE
        }
    }

    #[inline]
    pub(crate) fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    /// `[-radius, radius]`.
    #[inline]
    pub(crate) fn within(radius: f64) -> Self {
        Self::new(-radius, radius)
    }

    /// Contains `centre ± radius`. An infinite centre gives the whole line: a sum that overflowed
    /// on the way may have any value.
    #[inline]
    pub(crate) fn around(centre: f64, radius: f64) -> Self {
        Self::point(centre) + Self::within(radius)
    }

    /// Contains every real that rounds into `[lo, hi]`.
    #[inline]
    pub(crate) fn from_rounded(lo: f64, hi: f64) -> Self {
        Self::new(down(lo), up(hi))
    }

    /// The narrowest interval that contains `centre + self`.
    pub(crate) fn shifted_tightly(self, centre: f64) -> Self {
        Self::new(floor_of_sum(centre, self.lo()), ceiling_of_sum(centre, self.hi()))
    }

    #[inline(always)]
    pub(crate) fn lo(self) -> f64 {
        -self.0.to_array()[0]
    }

    #[inline(always)]
    pub(crate) fn hi(self) -> f64 {
        self.0.to_array()[1]
    }

    /// A finite member, central if the interval is bounded.
    #[inline]
    pub(crate) fn mid(self) -> f64 {
        let (lo, hi) = (self.lo(), self.hi());
        let mid = 0.5 * lo + 0.5 * hi;
        let mid = if mid.is_finite() { mid } else { 0.0 };
        if mid < lo {
            lo
        } else if mid > hi {
            hi
        } else {
            mid
        }
    }

    /// For the enclosure of one value: about that value, also if it has overflowed.
    pub(crate) fn estimate(self) -> f64 {
        0.5 * self.lo() + 0.5 * self.hi()
    }

    /// An upper bound on the distance from `centre` to any member.
    #[inline]
    pub(crate) fn reach_from(self, centre: f64) -> f64 {
        (self - Self::known(centre, centre)).mag()
    }

    /// The width to nearest: for heuristics only.
    #[inline]
    pub(crate) fn width(self) -> f64 {
        self.hi() - self.lo()
    }

    /// The largest absolute value.
    #[inline]
    pub(crate) fn mag(self) -> f64 {
        self.0.fast_max(swapped(self.0)).to_array()[0]
    }

    /// The smallest absolute value.
    #[inline]
    pub(crate) fn mig(self) -> f64 {
        let negated = -self.0;
        negated.fast_max(swapped(negated)).fast_max(f64x2::ZERO).to_array()[0]
    }

    #[inline]
    pub(crate) fn is_bounded(self) -> bool {
        self.mag() < f64::INFINITY
    }

    #[inline]
    pub(crate) fn contains(self, x: f64) -> bool {
        self.lo() <= x && x <= self.hi()
    }

    #[inline]
    pub(crate) fn contains_zero(self) -> bool {
        self.0.simd_ge(f64x2::ZERO).all()
    }

    #[inline]
    pub(crate) fn is_subset_of(self, other: Self) -> bool {
        self.0.simd_le(other.0).all()
    }

    #[inline]
    pub(crate) fn is_interior_to(self, other: Self) -> bool {
        self.0.simd_lt(other.0).all()
    }

    #[inline]
    pub(crate) fn hull(self, other: Self) -> Self {
        Self(self.0.fast_max(other.0))
    }

    /// The intersection, if there is one.
    #[inline]
    pub(crate) fn meet(self, other: Self) -> Option<Self> {
        let both = Self(self.0.fast_min(other.0));
        (both.lo() <= both.hi()).then_some(both)
    }

    /// The intersection of two enclosures of one value, which cannot be empty.
    #[inline]
    pub(crate) fn clipped(self, other: Self) -> Self {
        self.meet(other).unwrap_or(other)
    }

    #[inline]
    pub(crate) fn abs(self) -> Self {
        Self::known(self.mig(), self.mag())
    }

    #[inline]
    pub(crate) fn sqr(self) -> Self {
        let size = self.abs().0;
        Self(lanes_up(size * size.abs()).fast_min(Self::NON_NEGATIVE.0))
    }

    /// The product with a finite, non-zero double.
    #[inline]
    pub(crate) fn scaled(self, factor: f64) -> Self {
        let ordered = if factor < 0.0 { swapped(self.0) } else { self.0 };
        Self(lanes_up(ordered * f64x2::splat(factor.abs())))
    }

    /// Contains 1/x for every member but zero.
    #[inline]
    pub(crate) fn recip(self) -> Self {
        if !self.contains_zero() {
            Self(lanes_up(f64x2::splat(-1.0) / swapped(self.0)))
        } else if self.lo() == 0.0 && self.hi() > 0.0 {
            Self::known(down(1.0 / self.hi()), f64::INFINITY)
        } else if self.hi() == 0.0 && self.lo() < 0.0 {
            Self::known(f64::NEG_INFINITY, up(1.0 / self.lo()))
        } else {
            Self::ENTIRE
        }
    }

    /// The range of x^exponent.
    #[inline]
    pub(crate) fn powu(self, exponent: u32) -> Self {
        match exponent {
            0 => Self::ONE,
            1 => self,
            2 => self.sqr(),
            _ if exponent.is_multiple_of(2) => {
                self.abs().monotone_power(exponent).clipped(Self::NON_NEGATIVE)
            }
            _ => self.monotone_power(exponent),
        }
    }

    /// Each lane v becomes an upper bound on v * |v|^(exponent - 1).
    fn monotone_power(self, exponent: u32) -> Self {
        // A negative lane needs its magnitude rounded down, which is again upward.
        let sign = self.0 & f64x2::splat(-0.0);
        let times = |a: f64x2, b: f64x2| {
            let product = lanes_up(a * b.abs());
            // Rounding must not flip the sign, which tells the direction of the next step.
            (product ^ sign).fast_max(f64x2::ZERO) ^ sign
        };
        let mut result = self.0;
        for bit in (0..exponent.ilog2()).rev() {
            result = times(result, result);
            if exponent >> bit & 1 == 1 {
                result = times(result, self.0);
            }
        }
        Self(result)
    }
}

impl Add for Iv {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(sums_up(self.0 + other.0))
    }
}

impl Sub for Iv {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Iv {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(swapped(self.0))
    }
}

impl Mul for Iv {
    type Output = Self;
    /// Rounding is monotone, so the extreme rounded product is the rounded extreme product.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let like_ends = zero_for_nan(self.0 * other.0);
        let unlike_ends_negated = zero_for_nan(self.0 * swapped(other.0));
        let [h0, h1] = like_ends.fast_max(-unlike_ends_negated).to_array();
        let [l0, l1] = (-like_ends).fast_max(unlike_ends_negated).to_array();
        Self(lanes_up(f64x2::new([l0, h0]).fast_max(f64x2::new([l1, h1]))))
    }
}

impl Div for Iv {
    type Output = Self;
    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "a quotient is a product with the reciprocal")]
    fn div(self, other: Self) -> Self {
        self * other.recip()
    }
}

impl fmt::Debug for Iv {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{:e}, {:e}]", self.lo(), self.hi())
    }
}

impl From<Iv> for inari::Interval {
    fn from(x: Iv) -> Self {
        Self::try_from((x.lo(), x.hi())).unwrap_or(Self::ENTIRE)
    }
}

impl From<inari::Interval> for Iv {
    fn from(x: inari::Interval) -> Self {
        Self::new(x.inf(), x.sup())
    }
}
