use proptest::collection::vec;
use proptest::prelude::*;
use rug::{Float, Integer, Rational};

use super::{height, log2_root_bound, product, vanishes_at};
use crate::polynomial::square_free::is_product;
use crate::polynomial::{common_factor, square_free};
use crate::testing::{for_all, integers, long, long_integer, multiplied, value_and_slope};
use crate::watch::Watch;

fn are_proportional(a: &[Integer], b: &[Integer]) -> bool {
    multiplied(a, &b[b.len() - 1..]) == multiplied(b, &a[a.len() - 1..])
}

#[test]
fn a_packed_product_is_the_plain_one() {
    let factor = || {
        prop_oneof![
            vec(long_integer(70), 1..40),
            (long_integer(70), 1..40usize).prop_map(|(c, n)| vec![c; n])
        ]
    };
    for_all(300, (factor(), factor()), |(a, b)| assert_eq!(product(&a, &b), multiplied(&a, &b)));
}

#[test]
fn no_root_reaches_the_bound() {
    // With every other term against the leading one, the positive root is as large as any can be.
    for_all(1000, (long_integer(8), vec(long_integer(12), 1..6)), |(leading, others)| {
        let p: Vec<Integer> = others.into_iter().map(|c| -c.abs()).chain([leading.abs()]).collect();
        let bound = long(1) << log2_root_bound(p.iter().rev()) as i32;
        assert!(value_and_slope(&p, &bound)[0] > 0);
    });
}

#[test]
fn a_point_is_called_a_root_only_if_it_is_one() {
    for_all(
        3000,
        (vec(-4..=4i64, 1..4), 1..=9i64, 0..3u32, -1..=1i64, 0..2usize),
        |(rest, u, k, change, at)| {
            let mut p = multiplied(&integers(&rest), &integers(&[-u, 1 << k]));
            p[at] += change;
            let x = Float::with_val(8, Rational::from((u, 1 << k)));
            assert_eq!(vanishes_at(&p, height(&p), &x), value_and_slope(&p, &x)[0] == 0, "{p:?} at {x}");
        },
    );
}

#[test]
fn a_polynomial_is_parted_into_its_powers() {
    for_all(100, (vec(0..5u32, 4), long_integer(80)), |(exponents, large)| {
        let factors = [
            integers(&[-2, 0, 1]),
            integers(&[1, 3]),
            integers(&[1, 1, 0, 1]),
            vec![large * 7, 5.into(), 1.into()],
        ];
        let of_exponent = |k: u32| {
            let chosen = factors.iter().zip(&exponents).filter(|(_, own)| **own == k);
            chosen.fold(integers(&[1]), |all, (factor, _)| multiplied(&all, factor))
        };
        let copies = (1..5).flat_map(|k| vec![of_exponent(k); k as usize]);
        let p = copies.fold(integers(&[6]), |all, factor| multiplied(&all, &factor));
        if p.len() > 1 {
            let powers = square_free(&p, &Watch::default()).unwrap();
            assert_eq!(powers.len(), (1..5).filter(|k| exponents.contains(k)).count());
            assert!(powers.iter().all(|(factor, k)| are_proportional(factor, &of_exponent(*k))));
        }
    });
}

#[test]
fn a_wrong_factorisation_fails_its_check() {
    let p = integers(&[2, -3, 0, 1]);
    let powers = |k: u32, c: i64| [(integers(&[-1, 1]), k), (integers(&[2 * c, 2]), 1)];
    assert_eq!(is_product(&p, &powers(2, 2)), Some(true));
    assert_eq!(is_product(&p, &powers(2, 3)), Some(false));
    assert_eq!(is_product(&p, &powers(1, 2)), Some(false));
}

#[test]
fn a_common_factor_of_the_values_alone_is_not_taken() {
    // The first try reads digits of 34 bits, at which x - 1 divides the value of any multiple of 2^34 - 1.
    let watch = Watch::default();
    for k in 30..40 {
        let (a, b) = (integers(&[-1, 1]), integers(&[(1 << k) - 2, 1]));
        assert_eq!(common_factor(&a, &b, &watch).unwrap()[0], integers(&[1]));
    }
}
