//! The first coefficients in u of the sum of b_i (1 + u)^i, by Horner's rule: only additions.

use std::ops::Add;

use rug::Integer;

use crate::arith::round::power_of_two;
use crate::arith::{Iv, Scaled};
use crate::watch::Pacer;

/// Integers are kept in digits of so many bits, each in an `i64`, so that adding needs no carries.
const DIGIT_BITS: u32 = 32;
/// A step at most doubles a digit and adds 2^32. From 2^31, so many leave room for a carry in 2^63.
const STEPS_BETWEEN_CARRIES: usize = 29;

/// Multiplies by 1 + u and adds `term`. Each coefficient is as many entries long as that is.
fn step<T: Copy + Add<Output = T>>(sums: &[T], term: &[T], next: &mut [T]) {
    let (first, rest) = next.split_at_mut(term.len());
    first.iter_mut().zip(sums.iter().zip(term)).for_each(|(next, (&a, &b))| *next = a + b);
    rest.iter_mut().zip(sums[term.len()..].iter().zip(sums)).for_each(|(next, (&a, &b))| *next = a + b);
}

/// With w + 1 terms, each one's share of a coefficient meets at most w + 1 roundings.
pub(super) fn of_doubles(terms: &[f64], length: usize, pacer: &Pacer) -> Option<Vec<Scaled>> {
    pacer.allows_products(terms.len() * length).then_some(())?;
    let (mut sums, mut next) = (vec![0.0; length], vec![0.0; length]);
    for &term in terms.iter().rev() {
        step(&sums, &[term], &mut next);
        std::mem::swap(&mut sums, &mut next);
    }
    Some(sums.into_iter().map(|sum| Scaled::new(Iv::point(sum), 0)).collect())
}

/// Exact but for the last conversion, with every term at most 2^`bits`.
///
/// For N terms, the j-th coefficient is at most 2^bits C(N, j + 1), and that factor is below both 2^N
/// and N^(j + 1). So the digits have room for it and its sign, and no carry leaves the last.
pub(super) fn of_integers(terms: &[Integer], bits: u32, length: usize, pacer: &Pacer) -> Option<Vec<Scaled>> {
    let growth = terms.len().min(length * terms.len().next_power_of_two().ilog2() as usize);
    let width = (bits as usize + growth + 2).div_ceil(DIGIT_BITS as usize);
    let (mut sums, mut next) = (vec![0; length * width], vec![0; length * width]);
    let mut digits = vec![0; width];
    for (done, term) in terms.iter().rev().enumerate() {
        let used = width * length.min(done + 1);
        pacer.allows_products(used).then_some(())?;
        write_digits(term, &mut digits);
        step(&sums[..used], &digits, &mut next[..used]);
        std::mem::swap(&mut sums, &mut next);
        if (done + 1) % STEPS_BETWEEN_CARRIES == 0 || done + 1 == terms.len() {
            sums[..used].chunks_mut(width).for_each(carry);
        }
    }
    Some(sums.chunks(width).map(enclosure).collect())
}

fn write_digits(x: &Integer, digits: &mut [i64]) {
    const LIMB_BITS: u32 = gmp_mpfr_sys::gmp::limb_t::BITS;
    let (limbs, sign) = (x.as_limbs(), x.cmp0() as i64);
    for (digit, at) in digits.iter_mut().zip((0..).step_by(DIGIT_BITS as usize)) {
        let limb = limbs.get((at / LIMB_BITS) as usize).unwrap_or(&0);
        *digit = sign * i64::from((limb >> (at % LIMB_BITS)) as u32);
    }
}

/// Brings every digit into the range of an `i32`.
fn carry(digits: &mut [i64]) {
    let mut carried = 0;
    for digit in digits {
        let sum = *digit + carried;
        *digit = (sum as i32).into();
        carried = (sum - *digit) >> DIGIT_BITS;
    }
}

/// From the three leading digits. All that follow add up to less than 1 in the last of them.
fn enclosure(digits: &[i64]) -> Scaled {
    let Some(first) = digits.iter().rposition(|&digit| digit != 0) else { return Scaled::ZERO };
    let last = first.saturating_sub(2);
    let leading = digits[last..=first].iter().rev();
    let sum = leading
        .fold(Iv::ZERO, |sum, &digit| sum.scaled(power_of_two(DIGIT_BITS as i32)) + Iv::point(digit as f64));
    Scaled::new(if last > 0 { sum + Iv::UNIT } else { sum }, last as i64 * i64::from(DIGIT_BITS))
}
