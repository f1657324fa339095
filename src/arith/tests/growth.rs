use proptest::sample::select;
use rug::Float;
use rug::ops::Pow;

use crate::arith::{Enclosure, Function, Growth, Iv, Number, Precise};
use crate::testing::{around, for_applicable, formula, moderate, problem_of, real};

/// If both hold `value` at `t`, their difference may be zero. The right order makes that sharp.
#[track_caller]
fn check(growth: Growth, value: &Float, t: f64, start: f64) {
    for order in (-6..=6).chain([-64, 64]) {
        let factor = Precise::from_float(&(value / real(t).pow(order)), 53).to_iv();
        let difference = growth.minus(&Growth::new(order, factor, start));
        assert!(difference.possibly_zero(), "{growth:?} misses {value} at {t}");
    }
}

#[test]
fn growth_encloses_formulas_at_every_scale() {
    let scales = (select(&[1.0, 2.0, 64.0][..]), select(&[1.0, 2.0, 32.0, 1_099_511_627_776.0][..]));
    let inputs = (formula(2), scales, moderate(), around(), moderate());
    for_applicable(4000, inputs, |(f, (start, beyond), u, offsets, y)| {
        let (t, problem) = (start * beyond, problem_of(2, |x| vec![f.expr(x)])?);
        let (value, system) = (f.at(&[t * u, y])?, problem.system());
        let mut slots = system.interval_slots().map(|&constant| Growth::new(0, constant, start));
        let point = [Growth::new(1, offsets.shifted_tightly(u), start), Growth::new(0, Iv::point(y), start)];
        system.run_values(&mut slots, point);
        check(slots[system.equations[0].root], &value, t, start);
        Some(())
    });
}

/// exp(t) comes nearest to the power that stands in for it at t = 64.
#[test]
fn the_exponential_is_bounded_by_a_power() {
    for t in [1.0, 30.0, 64.0, 200.0] {
        let x = Growth::new(1, Iv::known(1.0, 3.0), 1.0);
        check(x.apply(Function::Exp), &real(t).exp(), t, 1.0);
        check(x.negated().apply(Function::Exp), &real(-t).exp(), t, 1.0);
        check(x.negated().apply(Function::Sinh), &real(-t).sinh(), t, 1.0);
        check(x.negated().apply(Function::Cosh), &real(t).cosh(), t, 1.0);
    }
}

#[test]
fn the_fastest_term_decides_the_sign() {
    let x = Growth::new(1, Iv::known(1.0, 2.0), 1e6);
    assert!(!x.powu(3).minus(&x.squared()).possibly_zero());
    assert!(!x.apply(Function::Exp).minus(&x.powu(9)).possibly_zero());
    assert!(x.minus(&x).possibly_zero());
    assert!(x.powu(1 << 20).powu(1 << 20).minus(&x).possibly_zero());
}
