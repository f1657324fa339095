use proptest::collection::vec;
use rug::Rational;
use rug::ops::Pow;

use crate::arith::round::*;
use crate::testing::{double, for_all, for_applicable, rational};

#[test]
fn up_and_down_pass_the_neighbouring_doubles_and_little_more() {
    for_all(4000, double(), |x| {
        assert!(up(x) >= x.next_up() && down(x) <= x.next_down());
        assert!(up(x) <= (x + 4.0 * STEP * x.abs() + 2.0 * TINY).next_up());
    });
}

#[test]
fn overflow_rounds_back_to_a_finite_bound_and_nan_stays() {
    assert!(up(f64::NEG_INFINITY).is_finite() && down(f64::INFINITY).is_finite());
    assert_eq!((up(f64::INFINITY), down(f64::NEG_INFINITY)), (f64::INFINITY, f64::NEG_INFINITY));
    for bound in [up(f64::NAN), down(f64::NAN), worse(f64::NAN, 1.0), worse(1.0, f64::NAN)] {
        assert!(bound.is_nan());
    }
    assert_eq!((worse(1.0, 2.0), worse(2.0, 1.0)), (2.0, 2.0));
}

#[test]
fn upward_operations_bound_the_exact_result() {
    for_all(4000, (double(), double(), double()), |(a, b, c)| {
        assert!(add_up(a, b) >= rational(a) + rational(b));
        assert!(mul_up(a, b) >= rational(a) * rational(b));
        assert!(mul_add_up(a, b, c) >= rational(a) * rational(b) + rational(c));
    });
}

#[test]
fn gamma_bounds_the_growth_of_rounding_errors() {
    for n in [1u32, 2, 3, 10, 200] {
        let shrunk = (Rational::from(1) - rational(UNIT)).pow(n);
        assert!(gamma(n as usize) >= shrunk.recip() - 1u32);
    }
}

#[test]
fn sum_bound_covers_sums_of_products() {
    for_all(1000, vec((double(), double()), 1..12), |pairs| {
        let computed: f64 = pairs.iter().map(|(a, b)| (a * b).abs()).sum();
        let exact: Rational = pairs.iter().map(|&(a, b)| (rational(a) * rational(b)).abs()).sum();
        assert!(sum_bound(computed, pairs.len()) >= exact);
    });
}

#[test]
fn sum_bound_covers_a_sum_that_loses_every_term() {
    let computed = (0..1000).fold(1.0, |sum, _| sum + UNIT);
    assert_eq!(computed, 1.0);
    assert!(sum_bound(computed, 1001) >= rational(1.0) + rational(UNIT) * 1000u32);
    assert!(sum_bound(0.0, 1000) >= rational(5e-324) * 500u32);
}

#[test]
fn two_sum_is_exact() {
    for_applicable(4000, (double(), double()), |(a, b)| {
        let (sum, error) = two_sum(a, b);
        assert_eq!(Rational::from_f64(sum)? + Rational::from_f64(error)?, rational(a) + rational(b));
        Some(())
    });
}

#[test]
fn floor_and_ceiling_of_a_sum_are_its_neighbours() {
    for_all(4000, (double(), double()), |(a, b)| {
        let (floor, ceiling, exact) = (floor_of_sum(a, b), ceiling_of_sum(a, b), rational(a) + rational(b));
        assert!(floor <= exact && ceiling >= exact);
        // At the largest double, `two_sum` can overflow and cost an ulp.
        assert!(a.abs().max(b.abs()) == f64::MAX || (floor.next_up() > exact && ceiling.next_down() < exact));
    });
}

#[test]
fn powers_of_two_have_their_exponents() {
    for exponent in -1022..=1023 {
        assert_eq!(power_of_two(exponent), Rational::from(2).pow(exponent));
        assert_eq!(exponent_of(-1.5 * power_of_two(exponent)), exponent);
    }
    assert_eq!((power_of_two(-2000), power_of_two(2000)), (TINY, power_of_two(1023)));
}

#[test]
fn a_sum_that_overflows_has_a_finite_floor() {
    assert_eq!(floor_of_sum(f64::MAX, f64::MAX), f64::MAX);
    assert_eq!(ceiling_of_sum(f64::MIN, f64::MIN), f64::MIN);
}
