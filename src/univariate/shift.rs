//! A polynomial's Taylor model on a positive cell, by additions alone.
//!
//! Keep a window of terms, from x^k to x^(k + w). With x = c (1 + p t) on the cell, they are
//!
//! ```text
//! x^k 2^E (sum of b_i (1 + p t)^i),    where b_i = a_(k + i) c^i / 2^E and |b_i| <= 1.
//! ```
//!
//! Horner's rule in 1 + u adds up the first m coefficients in u = p t. What it gets wrong is small
//! beside the same sum with every b_i that is not zero set to 1. That has at most N terms, so its
//! coefficients in t add up to at most N G, for G = exp(w p).
//!
//! - If rounding changes each b_i by at most d, it changes the coefficients by at most N G d in all.
//!   Doubles round their sums too, and have a bound of their own.
//! - The coefficients from m on add up to at most N G C(w, m) p^m, as C(i, m + j) <= C(w, m) C(w, j).
//!
//! The derivative of t^m (1 + p t)^w at 1 is at most m + w p times its value, and so are the slopes
//! of both errors. The terms outside the window make a third.

#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use rug::{Float, Integer};

use super::sums;
use super::terms::{Terms, log2_range};
use crate::arith::round::{add_up, exponent_of, gamma, mul_up, power_of_two, sum_bound};
use crate::arith::{Function, Iv, Number, Scaled};
use crate::isolate::{Cell, Model, Refusal, Remainder};
use crate::watch::Pacer;

const DOUBLE: u32 = f64::MANTISSA_DIGITS;
/// The most that w p may be, in doubles and in integers. The first keeps G from eating the
/// precision. Past the second, the terms of a model differ by more than its doubles can hold.
const WIDEST: [f64; 2] = [8.0, 30.0];
/// The bits that a model must have above its error, in doubles and in integers.
const LEAST_ACCURACY: [i64; 2] = [18, 40];
/// The bits that are carried beyond those that cancel.
const GUARD: i64 = 112;

/// The coefficients in u, and a bound on what rounding changes in the sum of those in t.
type Sums = (Vec<Scaled>, Scaled);

/// What the two kinds of arithmetic share.
struct Plan {
    window: RangeInclusive<usize>,
    centre: Float,
    p: Scaled,
    /// E.
    exponent: i64,
    /// m.
    length: usize,
    /// N G.
    mass: Scaled,
    /// C(w, m) p^m.
    tail: Scaled,
    /// m + w p.
    rate: Scaled,
}

/// A model, with about how many bits have cancelled, and how many stand above its three errors.
/// Those fall with the precision. The widths of its coefficients do not, so they must not count.
struct Attempt {
    model: Model,
    cancelled: i64,
    accuracy: i64,
}

fn whole(n: usize) -> Scaled {
    Scaled::new(Iv::point(n as f64), 0)
}

impl Plan {
    fn remainder(&self, value: Scaled) -> Remainder {
        Remainder { value, slope: value.times(self.rate) }
    }

    /// For the coefficients from m on.
    fn cut_off(&self) -> Remainder {
        self.remainder(self.mass.times(self.tail))
    }
}

impl Terms<'_> {
    /// Raises `bits` until the model is accurate, and then sets it by how many have cancelled.
    pub(super) fn shifted(&self, cell: &Cell, bits: &mut u32) -> Result<Model, Refusal> {
        let first = *bits;
        loop {
            let Attempt { model, cancelled, accuracy } = self.model_in(cell, *bits)?;
            let enough = u32::try_from(cancelled + GUARD).map_err(|_| Refusal::Hopeless)?;
            if accuracy >= LEAST_ACCURACY[usize::from(*bits > DOUBLE)] {
                let tries_doubles = *bits == DOUBLE || (first > DOUBLE && cancelled < 8);
                *bits = if tries_doubles { DOUBLE } else { enough };
                return Ok(model);
            } else if self.is_in_doubles {
                return Err(Refusal::Hopeless);
            }
            *bits = enough.max(*bits + *bits / 2);
        }
    }

    /// The model with `bits` after the point of each b_i.
    fn model_in(&self, cell: &Cell, bits: u32) -> Result<Attempt, Refusal> {
        let plan = self.plan(cell, bits).ok_or(Refusal::TooWide)?;
        let sums =
            if bits > DOUBLE { self.sums_of_integers(&plan, bits) } else { self.sums_of_doubles(&plan) };
        let (mut coefficients, rounding) = sums.ok_or(Refusal::Hopeless)?;
        let mut power = whole(1);
        for coefficient in &mut coefficients[1..] {
            power = power.times(plan.p);
            *coefficient = coefficient.times(power);
        }
        let remainders = [plan.remainder(rounding), plan.cut_off(), self.outside(&plan, cell)];
        let model = Model::new(&coefficients, &remainders, plan.exponent, *plan.window.start() as u32);
        let size = model.log2_size() - plan.exponent;
        let error = remainders.iter().filter_map(|remainder| remainder.value.log2()).max();
        Ok(Attempt {
            model,
            cancelled: (-size).max(0),
            accuracy: error.map_or(i64::MAX, |error| size - error),
        })
    }

    /// `None` if the cell is too wide.
    fn plan(&self, cell: &Cell, bits: u32) -> Option<Plan> {
        let window = self.window(log2_range(cell), bits + 2 * self.sizes.len().ilog2());
        let (k, w, centre) = (*window.start(), window.end() - window.start(), cell.centre());
        let p = Scaled::of_float(&cell.radius()).over(Scaled::of_float(&centre));
        let spread = p.times(whole(w)).in_unit(0);
        (spread.hi() <= WIDEST[usize::from(bits > DOUBLE)]).then_some(())?;

        let (mut length, mut tail) = (0, whole(1));
        while length < 2 || tail.log2().is_some_and(|log2| log2 > -i64::from(bits)) {
            tail = tail.times(p).times(whole(w.saturating_sub(length))).over(whole(length + 1));
            length += 1;
        }
        let at_centre = log2_range(&Cell { lo: centre.clone(), hi: centre.clone() });
        let exponent = self.log2_peak(window.clone(), k, at_centre).ceil() as i64;
        let count = self.mantissas[window.clone()].iter().filter(|&&a| a != 0.0).count();
        let mass = whole(count).times(Scaled::new(spread.apply(Function::Exp), 0));
        let rate = Scaled::new(spread + Iv::point(length as f64), 0);
        Some(Plan { window, centre, p, exponent, length, mass, tail, rate })
    }

    /// For the terms outside the window. There are fewer than n, and a term x^j has the slope
    /// j radius / x times its value.
    fn outside(&self, plan: &Plan, cell: &Cell) -> Remainder {
        let (n, k) = (self.sizes.len(), *plan.window.start());
        let peak = self.log2_peak((0..k).chain(plan.window.end() + 1..n), k, log2_range(cell));
        let value = whole(n).times(Scaled::new(Iv::ONE, peak.max(-1e15).ceil() as i64 - plan.exponent));
        let rate = whole(n).times(Scaled::of_float(&cell.radius())).over(Scaled::of_float(&cell.lo));
        Remainder { value, slope: value.times(rate) }
    }

    /// A cut-off mantissa counts as two roundings. So c^i has at most 3w, b_i three more, and each
    /// share at most w + 1 from the additions. That is relative to the sum of |b_i| (1 + p)^i, and 1
    /// more covers the terms that are too small to keep.
    fn sums_of_doubles(&self, plan: &Plan) -> Option<Sums> {
        let (centre, centre_exponent) = plan.centre.to_f64_exp();
        let (mut power, mut exponent) = (1.0, -plan.exponent as f64);
        let term = |i: usize| {
            let b = self.mantissas[i] * power * power_of_two((self.sizes[i] + exponent) as i32);
            let carry = exponent_of(power * centre);
            power = power * centre * power_of_two(-carry);
            exponent += f64::from(centre_exponent + carry);
            // Subnormal numbers are slow.
            if b.abs() < power_of_two(-900) { 0.0 } else { b }
        };
        let terms: Vec<f64> = plan.window.clone().map(term).collect();
        let sums = sums::of_doubles(&terms, plan.length, &Pacer::new(self.watch))?;
        let growth = add_up(1.0, plan.p.in_unit(0).hi());
        let mass = terms.iter().rev().fold(0.0, |sum, b| growth.mul_add(sum, b.abs()));
        let mass = add_up(sum_bound(mass, terms.len()), 1.0);
        Some((sums, Scaled::new(Iv::point(mul_up(gamma(4 * terms.len()), mass)), 0)))
    }

    /// Each power of c is cut off to b + 1 bits, which loses less than 2^-b of it. So b_i has lost at
    /// most w 2^-b, and that is below 2^-bits. It is cut off in turn to a multiple of that.
    fn sums_of_integers(&self, plan: &Plan, bits: u32) -> Option<Sums> {
        let (terms, pacer) = (&self.coefficients[plan.window.clone()], Pacer::new(self.watch));
        let precision = bits + terms.len().next_power_of_two().ilog2() + 1;
        let (centre, centre_exponent) = plan.centre.to_integer_exp()?;
        let (mut power, mut exponent) = (Integer::from(1), i64::from(bits) - plan.exponent);
        let rounded = |a: &Integer| {
            pacer.allows(2, bits).then_some(())?;
            let term = Integer::from(a * &power) << isize::try_from(exponent).ok()?;
            power *= &centre;
            let excess = power.significant_bits().saturating_sub(precision);
            power >>= excess;
            exponent += i64::from(centre_exponent) + i64::from(excess);
            Some(term)
        };
        let terms: Vec<Integer> = terms.iter().map(rounded).collect::<Option<_>>()?;
        let unit = Scaled::new(Iv::ONE, -i64::from(bits));
        let sums = sums::of_integers(&terms, bits + 1, plan.length, &pacer)?;
        Some((sums.into_iter().map(|sum| sum.times(unit)).collect(), plan.mass.times(unit).times(whole(2))))
    }
}
