//! The sine, cosine and exponential of a ball, by Taylor's series at the nearest entry of a table.
//!
//! The reduction and the terms up to r^2 are ball operations, which bound their own errors. The
//! rest is summed in doubles, and errs by about u |r|^3, which is at most 2^-72.

use super::tables::{EXP_STEP, EXPONENTIALS, SINE_STEP, SINES};
use crate::arith::kernels::EXP_LIMIT;
use crate::arith::round::{UNIT, power_of_two, sum_bound};
use crate::arith::{Ball, Number};

/// The largest |r| that the series takes: a little over half a step of either table.
const REACH: f64 = power_of_two(-6);
/// Up to here the count of steps fits an integer, and the reduction keeps 64 bits.
const WAVE_LIMIT: f64 = power_of_two(40);
const QUARTER_TURN: i64 = SINES.len() as i64 - 1;

/// A function with f'' = `sign` f, at a point where neither f nor f' exceeds 1 in magnitude.
/// Both are entries of a table, or their negatives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expansion {
    pub(crate) value: Ball,
    pub(crate) slope: Ball,
    pub(crate) sign: f64,
}

impl Expansion {
    /// The function at a distance `r` from the point.
    #[inline]
    fn at(self, r: Ball) -> Option<Ball> {
        // No entry is near underflow, so this product is exact.
        let (half, Ball { head, tail, radius }) = (0.5 * self.sign, self.value);
        let quadratic = Ball::new(half * head, half * tail, 0.5 * radius).plus(&self.higher_terms(r)?);
        Some(self.value.plus(&r.times(&self.slope.plus(&r.times(&quadratic)))))
    }

    /// t(r), the sum of f^(k) r^(k-2) / k! over k >= 3.
    ///
    /// At the head h, the first term is at most |h|/6 and meets 5 roundings, counting those of the
    /// entry and the coefficient. The next six add up to less than |h|/1500 and meet at most 12
    /// each. Those left out add up to less than u|h|/1000. In all that is below u|h|.
    /// Within the reach |t'| < 1/4, which covers the other members of the ball.
    #[inline]
    pub(crate) fn higher_terms(self, r: Ball) -> Option<Ball> {
        let (h, deviation) = (r.head, r.tail.abs() + r.radius);
        (sum_bound(h.abs() + deviation, 3) <= REACH).then_some(())?;
        let s = self.sign * h * h;
        let odd = s.mul_add(1.0 / 362880.0, 1.0 / 5040.0).mul_add(s, 1.0 / 120.0).mul_add(s, 1.0 / 6.0);
        let even = s.mul_add(1.0 / 40320.0, 1.0 / 720.0).mul_add(s, 1.0 / 24.0);
        let sum = h * (self.sign * self.slope.head).mul_add(odd, self.value.head * h * even);
        Some(Ball::new(sum, 0.0, sum_bound(UNIT * h.abs() + 0.25 * deviation, 3)))
    }
}

/// An integer n and x - n `step`. Any n would be sound.
#[inline]
fn reduced(x: Ball, step: Ball) -> (i64, Ball) {
    let steps = (x.head * step.head.recip()).round_ties_even();
    (steps as i64, x.minus(&Ball::exact(steps).times(&step)))
}

/// sin(n pi/128).
#[inline]
fn sine_of_steps(n: i64) -> Ball {
    let in_half_turn = n.rem_euclid(2 * QUARTER_TURN);
    let size = SINES[in_half_turn.min(2 * QUARTER_TURN - in_half_turn) as usize];
    if n.rem_euclid(4 * QUARTER_TURN) < 2 * QUARTER_TURN { size } else { size.negated() }
}

/// sin(x + `quarter_turns` pi/2); `None` if x is too large or too wide.
pub(in crate::arith) fn wave(x: Ball, quarter_turns: i64) -> Option<Ball> {
    (x.head.abs() <= WAVE_LIMIT).then_some(())?;
    let (steps, r) = reduced(x, SINE_STEP);
    let n = steps + quarter_turns * QUARTER_TURN;
    Expansion { value: sine_of_steps(n), slope: sine_of_steps(n + QUARTER_TURN), sign: -1.0 }.at(r)
}

/// exp(x) = 2^-k 2^(-j/32) exp(r), for 32k + j steps; `None` if x is too large or too wide.
pub(in crate::arith) fn exp(x: Ball) -> Option<Ball> {
    const STEPS_TO_HALVE: i64 = EXPONENTIALS.len() as i64;
    (x.head.abs() <= EXP_LIMIT).then_some(())?;
    let (steps, r) = reduced(x, EXP_STEP);
    let value = EXPONENTIALS[steps.rem_euclid(STEPS_TO_HALVE) as usize];
    let scale = Ball::exact(power_of_two(-steps.div_euclid(STEPS_TO_HALVE) as i32));
    Some(Expansion { value, slope: value, sign: 1.0 }.at(r)?.times(&scale))
}
