//! Each bound by itself, where it is far above the rounding.

use std::sync::Arc;

use super::bessel::expansions::{far_out, series};
use super::*;
use crate::arith::{Function, Growth};

fn at(x: f64) -> Precise {
    Precise::from_iv(Iv::point(x), 256)
}

#[track_caller]
fn assert_meet(a: &Precise, b: &Precise) {
    assert!(a.meet(b).is_some(), "{:?} misses {:?}", a.to_iv(), b.to_iv());
}

fn member(family: Family, parameters: &[f64]) -> Arc<Special> {
    Arc::new(Special::new(family, parameters.iter().map(|&x| Parameter::Double(x)).collect()))
}

#[test]
fn bessel_expansions_that_are_cut_short_hold_the_value() {
    use Family::{BesselI, BesselJ, BesselK, BesselY};
    for (order, x) in [
        (0.0, 1.5),
        (0.25, 3.0),
        (0.49, 1.1),
        (2.0, 9.0),
        (7.5, 20.0),
        (30.0, 40.0),
        (30.0, 3.0),
        (-2.5, 2.0),
    ] {
        for bits in [0, 2, 8, 30] {
            for sign in [-1.0, 1.0] {
                let [cut, whole] = [bits, 256]
                    .map(|bits| series(&at(order), &at(x), sign, order == f64::floor(order), bits));
                assert_meet(&cut.0, &whole.0);
                assert_meet(&cut.1, &whole.1);
            }
            for family in [BesselJ, BesselY, BesselI, BesselK].into_iter().filter(|_| order >= 0.0) {
                assert_meet(
                    &far_out(family, &at(order), &at(x), bits),
                    &at(x).special(&member(family, &[order]), 0),
                );
            }
        }
    }
}

/// 1 / (1 - c t) solves (1 - c t) y'' - 2 c y' = 0, and with c near 1/2 its terms fall no faster than they must.
#[test]
fn the_rest_of_a_taylor_series_is_counted() {
    let steps = |c: f64| {
        Equation { p: [1.0, -c, 0.0].map(at), q: [-2.0 * c, 0.0, 0.0].map(at), r: [0.0; 3].map(at) }
            .around(&at(0.0), 0)
    };
    assert!(Series::new(&steps(0.51), vec![at(1.0), at(0.51)], 0, 0).is_none());
    let c = 0.46875;
    let series = Series::new(&steps(c), vec![at(1.0), at(c)], 0, 0).unwrap();
    let coarse = Series {
        coefficients: series.coefficients.iter().map(Precise::to_iv).collect(),
        tail: series.tail.to_iv(),
    };
    let coarse = coarse.trimmed(1.0);
    for t in [0.25, 1.0, 1.5, -1.0] {
        let mut exact = at(1.0 - c * t).recip();
        for order in 0..3 {
            assert_meet(&series.polynomial(&at(t), order).widened(&series.remainder(&at(t), order)), &exact);
            let around = Iv::known(t - 0.25, t);
            assert_meet(
                &exact.lift(coarse.range(around, order).widened(&coarse.remainder(&around.abs(), order))),
                &exact,
            );
            exact = exact.times(&at(c * f64::from(order + 1))).over(&at(1.0 - c * t));
        }
    }
}

#[test]
fn a_recurrence_counts_its_errors_and_loses_few_bits() {
    type Step = fn(f64, f64) -> (f64, f64);
    let coefficients: [Step; 3] = [
        |x, _| (2.0 * x, 1.0),
        |x, k| (20.0 * x, 2.0 * k),
        |x, k| (x * (2.0 * k + 1.0) / (k + 1.0), k / (k + 1.0)),
    ];
    for (step, x) in coefficients.iter().flat_map(|step| [0.0, 0.3, 0.999, 1.0, -1.7].map(|x| (step, x))) {
        let run = |bits: u32| {
            let like = Precise::zero(bits);
            let steps = (0..600).map(|k| step(x, k.into())).map(|(a, c)| (like.like(a), like.like(c)));
            let (values, exponent) = three_term::run([0.0, 1.0].map(|x| like.like(x)), steps);
            values.map(|value| value.shifted(exponent))
        };
        let (rough, sharp) = (run(64), run(512));
        let size = sharp[0].mag().max(&sharp[1].mag());
        for (rough, sharp) in rough.iter().zip(&sharp) {
            assert_meet(rough, sharp);
            assert!(rough.width() < size.clone() >> 36u32, "{x}");
        }
    }
}

/// With an error of ±1 at each step, the worst case adds up the sizes of the backward recurrence.
#[test]
fn the_error_of_a_recurrence_covers_its_worst_case() {
    let sudden_turn = [vec![(1.0, 0.0); 30], vec![(0.0, 100.0)]].concat();
    for steps in [vec![(2.0, 1.0); 40], vec![(0.5, 1.0); 40], vec![(3.0, -1.0); 20], sudden_turn] {
        let mut errors = three_term::Errors::default();
        steps.iter().for_each(|&(a, c)| errors.step(Iv::point(a), Iv::point(c), 1.0));
        let (mut weight, mut carried, mut worst) = (1.0f64, 0.0, 0.0);
        for &(a, c) in steps.iter().rev() {
            worst += weight.abs();
            (weight, carried) = (a * weight + carried, -c * weight);
        }
        assert!(errors.now >= worst, "{:?}: {} is below {worst}", steps[0], errors.now);
    }
}

#[test]
fn orders_of_growth_hold_the_values() {
    let members = [
        (Family::BesselI, &[1.0][..]),
        (Family::BesselI, &[0.5]),
        (Family::BesselK, &[3.0]),
        (Family::Hermite, &[5.0]),
        (Family::Laguerre, &[4.0, 0.5]),
    ];
    for (family, parameters) in members {
        let function = member(family, parameters);
        for (order, start, t) in
            [(0, 30.0, 1.0), (0, 2.0, 1.0), (0, 30.0, 64.0), (1, 30.0, 2.0), (2, -30.0, 1.0)]
        {
            let growth =
                solved!(&function.kind, f => f.growth(&Growth::new(1, Iv::point(start)), order.into()));
            let Some([lo, hi]) = growth.map(|growth| growth.ends_at(t, 1.0)) else { continue };
            let value = at(start * t).special(&function, order);
            assert!(lo <= *value.hi() && *value.lo() <= hi, "{family:?} at {start}");
        }
    }
}

#[test]
fn what_is_said_to_vanish_at_zero_does() {
    let members = [
        (Family::BesselJ, &[2.0][..]),
        (Family::BesselI, &[1.0]),
        (Family::Sinc, &[]),
        (Family::Legendre, &[5.0]),
        (Family::Laguerre, &[5.0, 0.0]),
        (Family::Jacobi, &[5.0, 1.0, 2.0]),
    ];
    for (family, parameters) in members {
        let function = member(family, parameters);
        for order in 0..5 {
            let size = at(1e-30).special(&function, order).apply(Function::Abs);
            assert_eq!(function.vanishes_at_zero(order), size.below(1e-20), "{family:?}, order {order}");
        }
    }
}

#[test]
fn a_preimage_keeps_a_zero_among_values_that_overflow() {
    let (function, x) = (member(Family::Hermite, &[401.0]), Iv::known(-0.01, 0.03));
    assert!(!function.interval(x, 0).is_bounded());
    assert!(function.preimage(x, Iv::ZERO, 0).is_some_and(|kept| kept.contains(0.0) && kept.width() < 0.01));
    assert_eq!(function.preimage(Iv::known(0.01, 0.02), Iv::ZERO, 0), None);
}

#[test]
fn a_preimage_drops_only_what_has_no_zero() {
    let kept = |family: Family, order: f64, x: Iv| member(family, &[order]).preimage(x, Iv::ZERO, 1);
    assert_eq!(kept(Family::BesselJ, 50.0, Iv::within(49.0)), Some(Iv::ZERO));
    // The first zero of the slope of J_50 is 52.998.
    assert_eq!(kept(Family::BesselJ, 50.0, Iv::known(1.0, 60.0)), Some(Iv::known(50.0, 60.0)));
    assert_eq!(kept(Family::BesselI, 1.0, Iv::ENTIRE), None);
}
