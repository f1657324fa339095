//! The circular functions and their inverses.

use std::f64::consts::FRAC_1_PI;

use rug::Float;
use rug::float::Round;

use super::definition::*;
use crate::arith::ball::series::wave;
use crate::arith::kernels::{self, COSINE, SINE, WAVE_LIMIT};
use crate::arith::preimage::union;

#[derive(Clone, Copy)]
pub(super) struct Sin;

impl Definition for Sin {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::Cos)
    }
    fn rounded(self) -> Rounded {
        Some(core_math::sin)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn precise(self, x: &Precise) -> Precise {
        x.sin_cos().0
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        x.wave(SINE)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        periodic(x, result.meet(Iv::UNIT)?.apply(Function::Asin), 0.0, true)
    }
    /// Beside a zero this has few digits of its value, but all that the argument has.
    fn ball(self, x: Ball) -> Option<Ball> {
        wave(x, 0)
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.separated([Function::Sin, Function::Cosh, Function::Cos, Function::Sinh])
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cos;

impl Definition for Cos {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.apply(Function::Sin).negated()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::cos)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn precise(self, x: &Precise) -> Precise {
        x.sin_cos().1
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        x.wave(COSINE)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        periodic(x, result.meet(Iv::UNIT)?.apply(Function::Asin), 0.5, true)
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        wave(x, 1)
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.separated([Function::Cos, Function::Cosh, Function::Sin, Function::Sinh])
    }
}

#[derive(Clone, Copy)]
pub(super) struct Tan;

impl Definition for Tan {
    fn derivative<N: Number>(self, x: &N, value: &N) -> N {
        x.like(1.0).plus(&value.squared())
    }
    fn rounded(self) -> Rounded {
        Some(core_math::tan)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn precise(self, x: &Precise) -> Precise {
        let (sin, cos) = x.sin_cos();
        if cos.possibly_zero() { x.lift(Iv::ENTIRE) } else { sin.over(&cos) }
    }
    fn hazards<E: Enclosure>(self, _: &E, value: &E) -> Hazards {
        Hazards::POLE.when(!value.to_iv().is_bounded())
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        x.tan()
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        periodic(x, result.apply(Function::Atan), 0.0, false)
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        wave(x, 0)?.over(&wave(x, 1)?).if_sharp()
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.apply(Function::Sin).over(&z.apply(Function::Cos))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Asin;

impl Definition for Asin {
    fn domain(self) -> Domain {
        Domain::Closed(-1.0, 1.0)
    }
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        asin_slope(x)
    }
    fn rounded(self) -> Rounded {
        Some(core_math::asin)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::asin_round)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.meet(half_pi())?.apply(Function::Sin))
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        x.inverting(Function::Asin, |y| y.apply(Function::Sin))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Asin)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Acos;

impl Definition for Acos {
    fn domain(self) -> Domain {
        Domain::Closed(-1.0, 1.0)
    }
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        asin_slope(x).negated()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::acos)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 1.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(1)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, false, Float::acos_round)
    }
    #[inline]
    fn interval(self, x: Iv) -> Iv {
        falling(self, x).clipped(Iv::NON_NEGATIVE)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(result.meet(Iv::known(0.0, Iv::PI.hi()))?.apply(Function::Cos))
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        x.inverting(Function::Acos, |y| y.apply(Function::Cos))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Acos)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Atan;

impl Definition for Atan {
    fn derivative<N: Number>(self, x: &N, _: &N) -> N {
        x.like(1.0).plus(&x.squared()).recip()
    }
    fn rounded(self) -> Rounded {
        Some(core_math::atan)
    }
    fn is_exact_at(self, x: f64) -> bool {
        x == 0.0
    }
    fn zeros(self) -> Zeros {
        Zeros::OnlyAt(0)
    }
    fn precise(self, x: &Precise) -> Precise {
        monotone(self, x, true, Float::atan_round)
    }
    fn preimage(self, x: Iv, result: Iv) -> Option<Iv> {
        x.meet(arctangent(result.meet(half_pi())?))
    }
    fn ball(self, x: Ball) -> Option<Ball> {
        x.inverting(Function::Atan, |y| y.apply(Function::Tan))
    }
    fn complex<E: Enclosure>(self, z: &Complex<E>) -> Complex<E> {
        z.by_mean_value(Function::Atan)
    }
}

fn asin_slope<N: Number>(x: &N) -> N {
    x.like(1.0).minus(&x.squared()).apply(Function::Sqrt).recip()
}

fn half_pi() -> Iv {
    Iv::within(Iv::PI.hi() / 2.0)
}

/// FRAC_1_PI is above 1/pi.
const INVERSE_PI: Iv = Iv::known(FRAC_1_PI.next_down(), FRAC_1_PI);

impl Iv {
    /// Contains x/pi + shift.
    #[inline]
    pub(crate) fn half_turns(self, shift: f64) -> Self {
        self * INVERSE_PI + Self::known(shift, shift)
    }

    /// The range of sin(x + phase*pi), whose extrema (-1)^j lie at x/pi + phase - 1/2 = j.
    #[inline]
    fn wave(self, phase: f64) -> Self {
        let turns = self.half_turns(phase - 0.5);
        let (first, last) = (turns.lo().ceil(), turns.hi().floor());
        if first < last {
            return Self::UNIT;
        }
        let ends = if self.mag() <= WAVE_LIMIT {
            let [a, b] = [self.lo(), self.hi()].map(|x| kernels::wave(x, phase));
            let values = Self::known(a, a).hull(Self::known(b, b));
            let error = kernels::wave_error(self.mag(), values.mag());
            values + Self::known(-error, error)
        } else {
            let function = if phase == SINE { Function::Sin } else { Function::Cos };
            let (a, b) = (function.nearest(self.lo()), function.nearest(self.hi()));
            Self::from_rounded(a.min(b), a.max(b))
        };
        if first > last {
            return ends.clipped(Self::UNIT);
        }
        let extremum = if first as i64 & 1 == 0 { Self::ONE } else { -Self::ONE };
        ends.hull(extremum).clipped(Self::UNIT)
    }

    /// The tangent rises between its poles, which lie where x/pi - 1/2 is an integer.
    fn tan(self) -> Self {
        let turns = self.half_turns(-0.5);
        if turns.lo().ceil() <= turns.hi().floor() { Self::ENTIRE } else { rising(Tan, self) }
    }
}

impl Precise {
    /// With m a member and r its distance to the farthest, Taylor's theorem puts sin x within
    /// |cos m| r + r^2/2 of sin m, and likewise cos x.
    fn sin_cos(&self) -> (Self, Self) {
        let (bits, unit) = (self.bits(), self.lift(Iv::UNIT));
        // Reducing a huge argument takes time in proportion to its exponent.
        let affordable = self.log2_magnitude() < f64::from(bits.max(2048));
        if !affordable || self.width() > 4 {
            return (unit.clone(), unit);
        }
        let middle = self.mid();
        let reach = self.minus(&Self::from_float(&middle, bits)).with_bits(53);
        let (mut sin, mut cos) = (middle, Float::new(bits));
        let (sin_order, cos_order) = sin.sin_cos_round(&mut cos, Round::Down);
        let (sin, cos) = (Self::from_floor(sin, sin_order), Self::from_floor(cos, cos_order));
        let curvature = reach.squared().times(&reach.lift(Iv::within(0.5)));
        let range = |value: &Self, slope: &Self| {
            value.plus(&reach.times(slope).plus(&curvature)).meet(&unit).unwrap_or_else(|| unit.clone())
        };
        (range(&sin, &cos), range(&cos, &sin.negated()))
    }
}

/// The tangents of the angles strictly between -pi/2 and pi/2.
fn arctangent(angles: Iv) -> Iv {
    let below_half_pi = Iv::PI.lo() / 2.0;
    let tangent = |angle: f64| Function::Tan.nearest(angle.clamp(-below_half_pi, below_half_pi));
    let lo = if angles.lo() < -below_half_pi { f64::NEG_INFINITY } else { tangent(angles.lo()) };
    let hi = if angles.hi() > below_half_pi { f64::INFINITY } else { tangent(angles.hi()) };
    Iv::from_rounded(lo, hi)
}

/// The members of `x` in some branch (m - phase) pi ± angles, for an integer m.
///
/// Branch m holds the x with |x/pi + phase - m| <= 1/2. The sign is minus for odd m if
/// `alternating`.
fn periodic(x: Iv, angles: Iv, phase: f64, alternating: bool) -> Option<Iv> {
    // Beyond this the branch numbers, less the phase, are no longer exact.
    const FARTHEST: f64 = 1e15;
    if x.mag() > FARTHEST {
        return Some(x);
    }
    let branch = |m: i64| {
        let offset = if alternating && m & 1 == 1 { -angles } else { angles };
        x.meet(Iv::PI * Iv::point(m as f64 - phase) + offset)
    };
    let first = x.half_turns(phase - 0.5).lo().ceil() as i64;
    let last = x.half_turns(phase + 0.5).hi().floor() as i64;
    if first == last {
        return branch(first);
    }
    // Every branch has a solution, so each search ends within a few steps.
    union((first..=last).find_map(branch), (first..=last).rev().find_map(branch))
}
