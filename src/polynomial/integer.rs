//! Polynomials in one variable with integer coefficients, from the constant up and with no zero last.
//!
//! A value at 2^k has the coefficients as its digits, if they are below 2^(k - 1) in size. So one
//! product of integers multiplies two polynomials, as fast as GMP can.

#[cfg(test)]
mod tests;

use rug::{Float, Integer};

use crate::watch::{Pacer, Watch};

/// With a factor this short, the packing would cost more than it saves.
const SHORT: usize = 8;

/// Every coefficient is below 2^this in size.
pub(crate) fn height(p: &[Integer]) -> u32 {
    p.iter().map(Integer::significant_bits).max().unwrap_or(0)
}

/// The value at 2^k.
pub(super) fn packed(p: &[Integer], k: u32) -> Integer {
    if p.len() < 2 {
        return p.first().cloned().unwrap_or_default();
    }
    let (low, high) = p.split_at(p.len() / 2);
    (packed(high, k) << (k as usize * low.len())) + packed(low, k)
}

/// The polynomial with that value at 2^k, if its coefficients are below 2^(k - 1) in size.
pub(super) fn unpacked(value: Integer, k: u32) -> Vec<Integer> {
    let mut digits = Vec::new();
    let mut parts = vec![(value.significant_bits() / k + 1, value)];
    while let Some((count, value)) = parts.pop() {
        if count == 1 {
            digits.push(value);
        } else {
            let low = Integer::from(value.keep_signed_bits_ref(count / 2 * k));
            parts.extend([(count - count / 2, (value - &low) >> (count / 2 * k)), (count / 2, low)]);
        }
    }
    trimmed(digits)
}

pub(crate) fn trimmed(mut p: Vec<Integer>) -> Vec<Integer> {
    p.truncate(p.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
    p
}

/// The bits that hold a coefficient of the product with its sign: it is a sum of as many products
/// as the shorter factor has coefficients.
pub(crate) fn product_height(a: &[Integer], b: &[Integer]) -> u32 {
    height(a) + height(b) + a.len().min(b.len()).next_power_of_two().ilog2() + 1
}

pub(crate) fn product(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    if a.len().min(b.len()) > SHORT {
        let k = product_height(a, b);
        return unpacked(packed(a, k) * packed(b, k), k);
    }
    let mut sums = vec![Integer::new(); a.len() + b.len()];
    for (i, a) in a.iter().enumerate() {
        sums[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
    }
    trimmed(sums)
}

pub(super) fn derivative(p: &[Integer]) -> Vec<Integer> {
    p.iter().enumerate().skip(1).map(|(k, c)| Integer::from(c * k)).collect()
}

/// The multiple whose coefficients have no common divisor, unless the run is interrupted.
pub(crate) fn primitive(mut p: Vec<Integer>, watch: &Watch) -> Vec<Integer> {
    let (mut divisor, pacer) = (Integer::new(), Pacer::new(watch));
    for c in p.iter().rev() {
        divisor.gcd_mut(c);
        if divisor == 1 || !pacer.allows(1, c.significant_bits()) {
            return p;
        }
    }
    p.iter_mut().for_each(|c| c.div_exact_mut(&divisor));
    p
}

/// Log2 of a bound that the size of every root stays below, for coefficients in that order.
///
/// If |c_j / c_0| < 2^(j m) for the j-th after the leading c_0, then from 2^(m + 1) on each term is
/// below 2^-j of the leading one, and all together are less than it.
pub(crate) fn log2_root_bound<'a>(mut leading_first: impl Iterator<Item = &'a Integer>) -> i64 {
    let bits = |c: &Integer| i64::from(c.significant_bits());
    let least_of_leading = leading_first.next().map_or(0, bits) - 1;
    let slopes = leading_first.zip(1..).filter(|(c, _)| !c.is_zero());
    slopes.map(|(c, j)| -(least_of_leading - bits(c)).div_euclid(j)).max().unwrap_or(0) + 1
}

/// Whether x = u / 2^k is certainly a root of p, whose coefficients have that `height`.
///
/// Then 2^k x - u leaves a quotient in integers, by Gauss's lemma, none of them above the sum of the
/// coefficients' sizes. Most other points fail that within a few steps.
pub(crate) fn vanishes_at(p: &[Integer], height: u32, x: &Float) -> bool {
    let Some(x) = x.to_rational() else { return false };
    let (k, longest) = (x.denom().significant_bits() - 1, height + usize::BITS);
    let mut quotient = Integer::new();
    for c in p.iter().rev() {
        quotient *= x.numer();
        quotient += c;
        if quotient.significant_bits() > longest + k || (k > 0 && !quotient.is_divisible_2pow(k)) {
            return false;
        } else if k > 0 {
            quotient >>= k;
        }
    }
    quotient.is_zero()
}
