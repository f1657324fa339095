//! Polynomials with integer coefficients, from the constant up.

use proptest::prelude::*;
use rug::{Float, Integer};

use super::long;

pub(crate) fn integers(coefficients: &[i64]) -> Vec<Integer> {
    coefficients.iter().map(|&c| c.into()).collect()
}

/// Not zero, and often all ones in binary, which is the most that its length allows.
pub(crate) fn long_integer(most_bits: u32) -> BoxedStrategy<Integer> {
    let less = prop_oneof![Just(0), any::<u64>()];
    let number = |(bits, less, is_negative): (u32, u64, bool)| {
        let size: Integer = (Integer::from(1) << bits) - 1 - ((Integer::from(less) << bits) >> 65);
        if is_negative { -size } else { size }
    };
    (1..=most_bits, less, any::<bool>()).prop_map(number).boxed()
}

pub(crate) fn multiplied(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let mut product = vec![Integer::new(); a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    product
}

pub(crate) fn value_and_slope(p: &[Integer], x: &Float) -> [Float; 2] {
    p.iter().rev().fold([long(0), long(0)], |[value, slope], c| [value.clone() * x + c, slope * x + value])
}
