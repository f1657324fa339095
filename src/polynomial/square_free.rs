//! A polynomial as a product of powers, by Yun's algorithm.
//!
//! Only the product is trusted, and it is checked. That the factors have no multiple or common
//! roots is what lets their users finish.

use rug::Integer;

use super::integer::{
    derivative, height, log2_root_bound, packed, primitive, product, product_height, trimmed, unpacked,
};
use crate::watch::{Pacer, Watch};

/// One gcd of integers this long takes about a second, and cannot be interrupted.
const MOST_BITS: usize = 1 << 24;

/// A polynomial that is not constant, and its exponent.
type Power = (Vec<Integer>, u32);

/// Powers whose product is a multiple of `p`, which must not be constant. `None` if `p` is too
/// large, or the run is interrupted.
pub(crate) fn square_free(p: &[Integer], watch: &Watch) -> Option<Vec<Power>> {
    // The gcd of values grows with the coefficients, and this test only with the degree.
    if p.len() <= height(p) as usize && is_square_free_modulo_a_prime(p, watch)? {
        return Some(vec![(p.to_vec(), 1)]);
    }
    let [repeated, mut rest, mut slopes] = common_factor(p, &derivative(p), watch)?;
    if repeated.len() == 1 {
        return Some(vec![(p.to_vec(), 1)]);
    }
    let mut powers = Vec::new();
    for exponent in 1..p.len() as u32 {
        slopes.resize(rest.len(), Integer::new());
        slopes.iter_mut().zip(derivative(&rest)).for_each(|(slope, own)| *slope -= own);
        let factor;
        [factor, rest, slopes] = common_factor(&rest, &trimmed(slopes), watch)?;
        powers.extend((factor.len() > 1).then_some((factor, exponent)));
        if rest.len() == 1 {
            break;
        }
    }
    is_product(p, &powers)?.then_some(powers)
}

/// Euclid's algorithm on p and p'. A repeated factor stays one, unless the degree drops.
fn is_square_free_modulo_a_prime(p: &[Integer], watch: &Watch) -> Option<bool> {
    const PRIME: u64 = (1 << 31) - 1;
    let mut a: Vec<u64> = p.iter().map(|c| c.mod_u(PRIME as u32).into()).collect();
    let mut b: Vec<u64> = a.iter().zip(0..).skip(1).map(|(c, k)| c * k % PRIME).collect();
    let (keeps_degree, pacer) = (a.last() != Some(&0), Pacer::new(watch));
    while let Some(last) = b.iter().rposition(|&c| c != 0) {
        while a.len() > last {
            pacer.allows_products(4 * a.len()).then_some(())?;
            let (factor, shift) = (PRIME - a.pop()?, a.len() - last);
            let multiple = std::iter::repeat_n(&0, shift).chain(&b);
            a.iter_mut().zip(multiple).for_each(|(a, c)| *a = (*a * b[last] + factor * c) % PRIME);
        }
        b.truncate(last + 1);
        std::mem::swap(&mut a, &mut b);
    }
    Some(keeps_degree && a.len() == 1)
}

pub(super) fn is_product(p: &[Integer], powers: &[Power]) -> Option<bool> {
    let times = |a: &[Integer], b: &[Integer]| {
        ((a.len() + b.len()) * product_height(a, b) as usize <= 4 * MOST_BITS).then(|| product(a, b))
    };
    let mut whole = vec![Integer::from(1)];
    for bit in (0..=powers.iter().map(|power| power.1).max()?.ilog2()).rev() {
        whole = times(&whole, &whole)?;
        for (factor, _) in powers.iter().filter(|power| power.1 >> bit & 1 == 1) {
            whole = times(&whole, factor)?;
        }
    }
    Some(product(&whole, &p[p.len() - 1..]) == product(p, &whole[whole.len() - 1..]))
}

/// The gcd g, with a / g and b / g, read from the digits of the gcd of two values. Both products are checked.
///
/// Well past the roots of `a`, no further common factor could hide in those digits (Char, Geddes and Gonnet).
pub(crate) fn common_factor(a: &[Integer], b: &[Integer], watch: &Watch) -> Option<[Vec<Integer>; 3]> {
    if b.is_empty() {
        return Some([a.to_vec(), vec![1.into()], Vec::new()]);
    }
    let mut k = u32::try_from(log2_root_bound(a.iter().rev()).max(0) + 32).ok()?;
    while a.len() * k as usize + height(a) as usize <= MOST_BITS && !watch.is_interrupted() {
        let values = [a, b].map(|p| packed(p, k));
        let common = primitive(unpacked(values[0].gcd_ref(&values[1]).into(), k), watch);
        if common.len() == 1 {
            return Some([vec![1.into()], a.to_vec(), b.to_vec()]);
        }
        let divisor = packed(&common, k);
        let [of_a, of_b] = values.map(|value| unpacked(value / &divisor, k));
        if product(&common, &of_a) == a && product(&common, &of_b) == b {
            return Some([common, of_a, of_b]);
        }
        k = (2 * k).max(height(a).min(8 * k) + 32);
    }
    None
}
