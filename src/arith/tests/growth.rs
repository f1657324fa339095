use proptest::sample::select;
use rug::Float;
use rug::ops::Pow;

use crate::arith::{Function, Growth, Iv, Number};
use crate::testing::{around, for_applicable, formula, moderate, problem_of, real};

#[track_caller]
fn check(growth: Growth, value: &Float, t: f64) {
    check_with_size(growth, value, t, 1.0);
}

#[track_caller]
fn check_with_size(growth: Growth, value: &Float, t: f64, s: f64) {
    let [lo, hi] = growth.ends_at(t, s);
    // The oracle is good to 300 bits, and the ends to 200.
    let slack = value.clone().abs() >> 150;
    assert!(lo <= Float::with_val(320, value + &slack), "{growth:?} is above {value} at {t}");
    assert!(hi >= Float::with_val(320, value - &slack), "{growth:?} is below {value} at {t}");
    assert!(growth.range().lo() <= *value && *value <= growth.range().hi(), "{growth:?} misses {value}");
    assert!(growth.possibly_zero() || *value != 0);
}

#[test]
fn growth_encloses_formulas_at_every_scale() {
    let starts = select(vec![1.0, 1.0, 64.0, 0.03125, 2f64.powi(70), 2f64.powi(-70), 2f64.powi(400)]);
    let scales = (starts, select(vec![1.0, 2.0, 32.0, 2f64.powi(40)]), select(&[1, 1, -1][..]));
    let inputs = (
        formula(2),
        scales,
        moderate(),
        around(),
        moderate(),
        select(vec![None, Some(1.0), Some(4.0), Some(2f64.powi(30))]),
    );
    for_applicable(12_000, inputs, |(f, (start, t, order), u, offsets, y, s)| {
        let problem = problem_of(2, |x| vec![f.expr(x)])?;
        let (value, system) =
            (f.at(&[start * f64::powi(t, order) * u, y * s.unwrap_or(1.0)])?, problem.system());
        let mut slots = system.interval_slots().map(|&constant| Growth::new(0, constant));
        let x = Growth::new(order, offsets.shifted_tightly(u)).times(&Growth::new(0, Iv::point(start)));
        system.run_values(
            &mut slots,
            [x, if s.is_some() { Growth::size(0, Iv::point(y)) } else { Growth::new(0, Iv::point(y)) }],
        );
        check_with_size(slots[system.equations[0].root], &value, t, s.unwrap_or(1.0));
        Some(())
    });
}

fn t_times(factor: f64) -> Growth {
    Growth::new(1, Iv::point(factor))
}

#[test]
fn a_lesser_term_may_rise_before_it_falls() {
    // t^9 / exp(t) is largest at t = 9.
    for t in [1.0, 2.0, 9.0, 200.0] {
        let sum = t_times(1.0).apply(Function::Exp).minus(&t_times(1.0).powu(9));
        check(sum, &(real(t).exp() - real(t).pow(9u32)), t);
        check(sum.recip(), &(real(t).exp() - real(t).pow(9u32)).recip(), t);
    }
}

#[test]
fn logarithms_and_powers_keep_their_scale() {
    for (t, start) in
        [1.0, 3.0, 1e9].into_iter().flat_map(|t| [1e-300, 0.2, 3.0, 1e200].map(|start| (t, start)))
    {
        let (x, value) = (t_times(start), real(t) * real(start));
        check(x.apply(Function::Log), &value.clone().ln(), t);
        check(x.recip().apply(Function::Log10), &-value.clone().log10(), t);
        check(x.pow(&x.like(2.3)), &value.clone().pow(real(2.3)), t);
        check(x.negated().apply(Function::Cbrt), &-value.clone().cbrt(), t);
        check(x.powi(-7).plus(&x.like(1.0)), &(value.clone().pow(-7) + 1), t);
        check(x.recip().apply(Function::Sin), &value.recip().sin(), t);
    }
    check(t_times(2.0).apply(Function::Exp).apply(Function::Log), &real(6.0), 3.0);
}

#[test]
fn inexact_orders_and_factors_are_rounded_outward() {
    let x = t_times(1.0);
    let (a, b) = (x.pow(&x.like(0.1)), x.pow(&x.like(0.7)));
    check(a.times(&b), &real(1e30).pow(real(0.1) + real(0.7)), 1e30);
    check(a.pow(&x.like(0.7)), &real(1e30).pow(real(0.1) * real(0.7)), 1e30);
    let underflow = x.like(1e-300).squared().times(&x.like(1e15));
    check(underflow, &(real(1e-300).square() * real(1e15)), 1.0);
    let tiny = Growth::new(0, Iv::known(3e-310, 1.0));
    check(tiny.times(&x.like(0.3)), &(real(3e-310) * real(0.3)), 1.0);
}

#[test]
fn the_fastest_term_decides_the_sign() {
    let x = t_times(1e6);
    let (exp, log) = (|x: Growth| x.apply(Function::Exp), x.apply(Function::Log));
    for difference in [
        x.powu(3).minus(&x.squared()),
        x.powu(900).minus(&x.powu(899)),
        exp(x).minus(&x.powu(9)),
        exp(x.plus(&x)).minus(&exp(x)),
        x.like(2.0).pow(&x).minus(&x.squared()),
        x.minus(&log),
        x.times(&log).minus(&x),
        x.times(&x.recip().apply(Function::Sin)).minus(&x.like(0.9)),
    ] {
        assert!(!difference.possibly_zero(), "{difference:?}");
    }
    let [u, v] = [0, 1].map(|j| Growth::size(j, Iv::point(9.0)));
    assert!(!u.times(&v).minus(&u).minus(&v).possibly_zero() && u.minus(&v).possibly_zero());
    let one = Growth::size(0, Iv::ONE);
    assert!(one.powu(1 << 16).minus(&x.like(2.0)).possibly_zero());
    assert!(x.minus(&x).possibly_zero());
    assert!(x.powu(1 << 20).powu(1 << 20).minus(&x).possibly_zero());
}

#[test]
fn a_power_of_zero_may_be_zero() {
    let base = Growth::new(0, Iv::known(0.0, 0.5));
    check(base.pow(&t_times(2.0)), &real(0.0), 1.0);
    check(Growth::new(0, Iv::ZERO).pow(&t_times(2.0)), &real(0.0), 1.0);
    assert!(!Growth::new(0, Iv::ZERO).pow(&base).is_zero());
}
