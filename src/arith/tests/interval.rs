//! What is particular to `Iv`. Its operations and functions are in `enclosure`.

use inari::Interval;
use proptest::prelude::*;

use crate::arith::kernels::{self, EXP_ERROR, EXP_LIMIT, SINE, WAVE_LIMIT};
use crate::arith::round::{STEP, TINY};
use crate::arith::{Function, Iv, Number};
use crate::testing::{assert_holds, double, for_all, for_applicable, function, rational, real, with_member};

/// `ours` contains inari's tightest result, and each end is within `ulps` of it.
#[track_caller]
fn assert_near(ours: Iv, tightest: Interval, ulps: f64) {
    let slack = |end: f64| ulps * (STEP * end.abs().min(f64::MAX) + TINY);
    assert!(tightest.subset(ours.into()), "{ours:?} misses {tightest}");
    let (lo, hi) = (tightest.inf(), tightest.sup());
    assert!(ours.lo() >= lo - slack(lo) && ours.hi() <= hi + slack(hi), "{ours:?} is wider than {tightest}");
}

#[test]
fn arithmetic_is_within_a_few_ulps_of_inari() {
    for_all(6000, (with_member(), with_member(), 0..12u32), |((a, _), (b, _), k)| {
        let (x, y) = (Interval::from(a), Interval::from(b));
        assert_near(a + b, x + y, 2.0);
        assert_near(a - b, x - y, 2.0);
        assert_near(a * b, x * y, 2.0);
        assert_near(a.sqr(), x.sqr(), 2.0);
        assert_near(a.abs(), x.abs(), 0.0);
        assert_near(a.least(&b), x.min(y), 0.0);
        assert_near(a.powu(k), x.powi(k as i32), 32.0);
        if b != Iv::ZERO {
            assert_near(b.recip(), y.recip(), 2.0);
        }
        if b.mig() > 1e-3 && b.mag() < 1e3 {
            assert_near(a / b, x / y, 6.0);
        }
    });
}

#[test]
fn functions_are_within_a_few_ulps_of_inari() {
    for_applicable(6000, (function(), with_member()), |(function, (a, _))| {
        let x = Interval::from(a);
        let tightest = match function {
            Function::Sin | Function::Cos | Function::Tan if a.mag() > 1e6 => return None,
            // Within an ulp or two of a pole, ours may take it in.
            Function::Tan if [a.lo(), a.hi()].iter().any(|end| end.cos().abs() < 1e-8) => return None,
            Function::Sqrt => x.sqrt(),
            Function::Exp => x.exp(),
            Function::Log => x.ln(),
            Function::Log2 => x.log2(),
            Function::Log10 => x.log10(),
            Function::Sin => x.sin(),
            Function::Cos => x.cos(),
            Function::Tan => x.tan(),
            Function::Asin => x.asin(),
            Function::Acos => x.acos(),
            Function::Atan => x.atan(),
            Function::Sinh => x.sinh(),
            Function::Cosh => x.cosh(),
            Function::Tanh => x.tanh(),
            Function::Asinh => x.asinh(),
            Function::Acosh => x.acosh(),
            Function::Atanh => x.atanh(),
            _ => return None,
        };
        let ours = a.apply(function);
        if tightest.is_empty() {
            return None;
        } else if matches!(function, Function::Sin | Function::Cos) {
            // Both ends share one error bound, which follows the larger.
            let slack = 16.0 * STEP * tightest.mag() + 1e-29 * a.mag() + 8.0 * TINY;
            assert!(tightest.subset(ours.into()));
            assert!(ours.is_subset_of(Iv::from(tightest) + Iv::within(slack)));
        } else {
            assert_near(ours, tightest, 16.0);
        }
        Some(())
    });
}

#[test]
fn midpoints_radii_and_shifts_enclose() {
    for_all(4000, (with_member(), double()), |((a, x), c)| {
        assert!(a.mid().is_finite() && a.contains(a.mid()));
        assert!(a.mig() <= x.abs() && x.abs() <= a.mag());
        assert!(a.reach_from(c) >= (rational(x) - rational(c)).abs());
        assert_holds(a.shifted_tightly(c), &(rational(x) + rational(c)));
        assert_holds(Iv::around(x, c.abs()), &(rational(x) + rational(c)));
        assert!(Iv::from_rounded(x, x).lo() < x && Iv::from_rounded(x, x).hi() > x);
        if c != 0.0 {
            assert_holds(a.scaled(c), &(rational(x) * rational(c)));
        }
    });
}

#[test]
fn set_operations_agree_with_inari() {
    for_all(4000, (with_member(), with_member()), |((a, _), (b, _))| {
        let (x, y) = (Interval::from(a), Interval::from(b));
        assert_eq!(a.meet(b).map_or(Interval::EMPTY, Into::into), x.intersection(y));
        assert_eq!(Interval::from(a.hull(b)), x.convex_hull(y));
        assert_eq!(a.is_subset_of(b), x.subset(y));
        assert_eq!(a.is_interior_to(b), a.is_bounded() && x.interior(y));
        assert_eq!(a.contains_zero(), x.contains(0.0));
    });
}

#[test]
fn nan_and_overflow_give_the_whole_line() {
    let inf = f64::INFINITY;
    for x in
        [Iv::point(f64::NAN), Iv::point(inf), Iv::point(-inf), Iv::within(f64::NAN), Iv::around(inf, 1.0)]
    {
        assert_eq!(x, Iv::ENTIRE);
    }
    assert_eq!(Iv::point(-0.0), Iv::ZERO);
    assert!((Iv::ZERO * Iv::ENTIRE).mag() <= TINY);
}

#[test]
fn extrema_and_poles_between_neighbouring_doubles_are_found() {
    let pi = real(-1.0).acos();
    assert_holds(Iv::PI, &pi);
    let turns = prop_oneof![-20..20i64, -1i64 << 50..1 << 50];
    for_all(2000, turns, |k| {
        let near = |x: rug::Float| {
            Iv::known(x.to_f64_round(rug::float::Round::Down), x.to_f64_round(rug::float::Round::Up))
        };
        let (crest, whole) = (near(pi.clone() * (k as f64 + 0.5)), near(pi.clone() * k));
        let extremum = if k % 2 == 0 { 1.0 } else { -1.0 };
        assert!(
            crest.apply(Function::Sin).contains(extremum) && whole.apply(Function::Cos).contains(extremum)
        );
        assert_eq!(crest.apply(Function::Tan), Iv::ENTIRE);
        assert_holds(whole.half_turns(0.5), &(k as f64 + 0.5));
    });
}

/// The kernels are far better than their proved bounds, so containment alone would not show this.
#[test]
fn intervals_count_the_kernels_errors_and_respect_their_limits() {
    let covers = |ours: Iv, value: f64, error: f64| ours.lo() <= value - error && ours.hi() >= value + error;
    for x in [0.3, -2.0, 600.0, 1e8 * std::f64::consts::PI] {
        let sine = kernels::wave(x, SINE);
        assert!(covers(Iv::point(x).apply(Function::Sin), sine, kernels::wave_error(x.abs(), sine.abs())));
        let power = kernels::exp(x.min(EXP_LIMIT));
        assert!(covers(Iv::point(x.min(EXP_LIMIT)).apply(Function::Exp), power, EXP_ERROR * power));
    }
    let x = 2.0 * WAVE_LIMIT;
    assert_near(Iv::point(x).apply(Function::Sin), Interval::from(Iv::point(x)).sin(), 3.0);
}
