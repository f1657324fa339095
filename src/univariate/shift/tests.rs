//! Each of a model's three errors is within its own bound.

use proptest::collection::vec;
use proptest::prelude::*;
use rug::ops::Pow;
use rug::{Float, Integer};

use super::{DOUBLE, Plan, Terms, whole};
use crate::arith::{Iv, Scaled};
use crate::isolate::tests::assert_stands_for;
use crate::isolate::{Cell, Remainder};
use crate::testing::{for_applicable, long, long_integer, value_and_slope};
use crate::watch::Watch;

/// Equal coefficients near x = 1 make the bounds nearly sharp, and a long one shuts the others out.
fn inputs() -> impl Strategy<Value = (Vec<Integer>, Cell, u32)> {
    let equal = |(c, n): (Integer, usize)| vec![c; n];
    let with_peak = |(c, n, at): (Integer, usize, prop::sample::Index)| {
        let mut p = vec![c; n];
        p[at.index(n)] <<= 300;
        p
    };
    let p = prop_oneof![
        vec(long_integer(200), 2..30),
        (long_integer(70), 2..70usize).prop_map(equal),
        (long_integer(70), 2..70usize, any::<prop::sample::Index>()).prop_map(with_peak),
    ];
    let cell = (prop_oneof![Just(0.999), 0.01..30.0], 2..30i32)
        .prop_map(|(centre, k): (f64, i32)| Cell::of(Iv::around(centre, centre * 0.6f64.powi(k))));
    (p, cell, prop_oneof![Just(DOUBLE), 54..150u32])
}

fn size(bound: Scaled) -> Float {
    let unit = bound.log2().unwrap_or(0).max(-100_000);
    long(bound.in_unit(unit).mag()) << unit as i32
}

/// The exact coefficients in u of the window, and p.
fn exact(p: &[Integer], plan: &Plan, cell: &Cell) -> (Vec<Float>, Float) {
    let mut sums: Vec<Float> = Vec::new();
    for (i, a) in p[plan.window.clone()].iter().enumerate().rev() {
        let mut lower = (long(&plan.centre).pow(i as u32) * a) >> plan.exponent as i32;
        sums.push(long(0));
        for sum in &mut sums {
            let next = lower + &*sum;
            lower = std::mem::replace(sum, next);
        }
    }
    (sums, long(cell.radius()) / &plan.centre)
}

#[track_caller]
fn assert_bounds(remainder: Remainder, terms_in_u: impl Iterator<Item = (usize, Float)>, p: &Float) {
    let in_t: Vec<(u32, Float)> =
        terms_in_u.map(|(j, c)| (j as u32, c.abs() * long(p).pow(j as u32))).collect();
    assert!(in_t.iter().fold(long(0), |sum, (_, c)| sum + c) <= size(remainder.value));
    assert!(in_t.iter().fold(long(0), |sum, (j, c)| sum + long(c * j)) <= size(remainder.slope));
}

#[test]
fn a_plan_bounds_the_sum_with_every_term_set_to_one() {
    for_applicable(400, inputs(), |(p, cell, bits)| {
        let plan = Terms::new(&p, false, false, &Watch::default())?.plan(&cell, bits)?;
        let (w, m) = (plan.window.clone().count() as u32 - 1, plan.length as u32);
        let ratio = long(cell.radius()) / &plan.centre;
        let growth = long(&ratio + 1u8);
        assert!((0..=w).fold(long(0), |sum, i| sum + growth.clone().pow(i)) <= size(plan.mass));
        assert!(ratio.clone().pow(m) * Integer::from(w).binomial(m) <= size(plan.tail));
        assert!(ratio * w / growth + m <= size(plan.remainder(whole(1)).slope));
        Some(())
    });
}

#[test]
fn rounding_and_the_coefficients_cut_off_are_within_their_bounds() {
    for_applicable(400, inputs(), |(p, cell, bits)| {
        let watch = Watch::default();
        let terms = Terms::new(&p, false, false, &watch)?;
        let plan = terms.plan(&cell, bits)?;
        let (exact, ratio) = exact(&p, &plan, &cell);
        let (sums, rounding) =
            if bits > DOUBLE { terms.sums_of_integers(&plan, bits) } else { terms.sums_of_doubles(&plan) }?;
        let distance = |(sum, exact): (&Scaled, &Float)| {
            let unit = sum.log2().unwrap_or(0);
            let [lo, hi] = [sum.in_unit(unit).lo(), sum.in_unit(unit).hi()].map(|x| long(x) << unit as i32);
            exact.clone().clamp(&lo, &hi) - exact
        };
        assert_bounds(plan.remainder(rounding), sums.iter().zip(&exact).map(distance).enumerate(), &ratio);
        assert_bounds(plan.cut_off(), exact.into_iter().enumerate().skip(plan.length), &ratio);
        Some(())
    });
}

#[test]
fn cut_off_integers_are_within_their_bound_where_the_sums_cancel() {
    // (x - 1)^n is tiny near 1, so its sums are short and show each rounding.
    for n in [4, 12, 30] {
        let p: Vec<Integer> = (0..=n).map(|k| Integer::from(n).binomial(k) * (-1i32).pow(k)).collect();
        let (watch, cell) = (Watch::default(), Cell::of(Iv::around(1.0 + 1e-12 / 3.0, 1e-15)));
        let terms = Terms::new(&p, false, false, &watch).unwrap();
        let plan = terms.plan(&cell, 70).unwrap();
        let (sums, rounding) = terms.sums_of_integers(&plan, 70).unwrap();
        let error = (size(sums[0]) - exact(&p, &plan, &cell).0[0].clone().abs()).abs();
        assert!(error <= size(rounding) && size(rounding) < 1e-18);
    }
}

#[test]
fn the_terms_outside_the_window_are_within_their_bound() {
    for_applicable(400, inputs(), |(p, cell, bits)| {
        let watch = Watch::default();
        let terms = Terms::new(&p, false, false, &watch)?;
        let plan = terms.plan(&cell, bits).filter(|plan| plan.window.clone().count() < p.len())?;
        let Remainder { value, slope } = terms.outside(&plan, &cell);
        for x in [&cell.lo, &cell.hi] {
            let (mut sum, mut slopes) = (long(0), long(0));
            for i in (0..p.len()).filter(|i| !plan.window.contains(i)) {
                let j = i as i32 - *plan.window.start() as i32;
                let term = (long(x).pow(j) * &p[i]).abs() >> plan.exponent as i32;
                slopes += term.clone() * j.abs() * cell.radius() / x;
                sum += term;
            }
            assert!(sum <= size(value) && slopes <= size(slope));
        }
        Some(())
    });
}

#[test]
fn a_model_stands_for_its_polynomial() {
    for_applicable(400, inputs(), |(p, cell, bits)| {
        let watch = Watch::default();
        let model = Terms::new(&p, false, false, &watch)?.model_in(&cell, bits).ok()?.model;
        assert_stands_for(&model, &cell, |x| value_and_slope(&p, x));
        Some(())
    });
}

#[test]
fn a_model_whose_high_terms_lead_takes_only_the_bits_that_cancel() {
    let p: Vec<Integer> = (0..=600).map(|k| Integer::from(600).binomial(k) * (-1i32).pow(k)).collect();
    let (watch, mut bits) = (Watch::default(), 4000);
    let terms = Terms::new(&p, false, false, &watch).unwrap();
    assert!(terms.shifted(&Cell::of(Iv::around(1.0, 0.04)), &mut bits).is_ok() && bits < 4000);
}
