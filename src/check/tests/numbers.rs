use proptest::prelude::*;
use proptest::sample::select;
use rug::Float;

use super::planted;
use crate::check::number::{Interval, Long, Number, Range, Series, between, point};
use crate::check::problem::Function::{Cos, Sin};
use crate::check::system::{Model, Smoothness};
use crate::testing::{for_all, for_applicable, problem};

#[test]
fn the_sine_and_the_cosine_hold_inaris_and_are_nearly_as_narrow() {
    let widths = select(&[0.0, 1e-12, 1e-4, 0.3, 2.0, 5.0][..]);
    for_all(3000, (prop_oneof![-1.0..1.0, -9.0..9.0, -2e6..2e6], widths), |(lo, width): (f64, f64)| {
        let x = between(lo, lo + width);
        for (function, exact) in [(Sin, x.sin()), (Cos, x.cos())] {
            let own = x.apply(function);
            let slack = if width > 1e-5 { 1e-7 } else { 2e-15 } + 2e-15 * x.mag();
            assert!(exact.subset(own) && own.wid() <= exact.wid() + slack, "{x} {own} {exact}");
            assert!(exact.subset(Long::zero(64).lift(x).apply(function).scaled(0)));
        }
    });
}

#[test]
fn long_arithmetic_rounds_outward() {
    let side = || {
        (-9.0..9.0, select(&[0.0, 0.1, 7.0][..])).prop_map(|(lo, width): (f64, f64)| between(lo, lo + width))
    };
    for_all(2000, (side(), side()), |(a, b)| {
        let [x, y] = [a, b].map(|side| Long::zero(53).lift(side));
        assert_eq!(x.plus(&y).scaled(0), a + b);
        assert_eq!(x.minus(&y).scaled(0), a - b);
        assert_eq!(x.times(&y).scaled(0), a * b);
        assert_eq!(x.squared().scaled(0), a.sqr());
        assert!((a / b).subset(x.over(&y).scaled(0)));
    });
}

/// The solver's residuals are the second opinion on values, and differences of those on derivatives.
#[test]
fn values_slopes_and_series_agree() {
    for_applicable(300, planted(), |(text, root)| {
        let (problem, at) = (problem(&text), [root[0] * 0.9 + 0.013, root[1] * 0.9 - 0.017]);
        let parsed = problem.parsed().unwrap();
        let model = Model::new(&parsed);
        let (system, mut short) = (model.system(&parsed.equations), model.short.clone());
        let values = system.run(&mut short, &at.map(point));
        let is_near = |own: Interval, x: f64| {
            own.wid() < 1e-9 * (1.0 + x.abs()) && (own.mid() - x).abs() < 1e-9 * (1.0 + x.abs())
        };
        assert!(
            values.iter().zip(problem.residuals(&at).unwrap()).all(|(&own, x)| is_near(own, x)),
            "{text}"
        );
        (system.smoothness(&short) == Smoothness::Analytic).then_some(())?;
        let step = Long::of(|_| Float::with_val(256, 1) >> 40u32);
        for axis in 0..2 {
            let moved = |k: f64| {
                let mut sides = at.map(|x| step.double(x));
                sides[axis] = sides[axis].plus(&step.times(&step.double(k)));
                system.run(&mut model.long(256), &sides)
            };
            let line = [0, 1].map(|j| Series::line(point(at[j]), f64::from(j == axis), 3));
            let series = system.run(&mut model.slots(&line[0].double(0.0)), &line);
            let [before, here, after] = [-1.0, 0.0, 1.0].map(moved);
            for i in 0..2 {
                let slope = after[i].minus(&before[i]).over(&step).scaled(-1).mid();
                let bend =
                    after[i].plus(&before[i]).minus(&here[i].plus(&here[i])).over(&step.squared()).scaled(-1);
                assert!(is_near(system.jacobian(&short)[i][axis], slope), "{text}");
                assert!(is_near(series[i].0[1], slope) && is_near(series[i].0[2], bend.mid()), "{text}");
            }
        }
        Some(())
    });
}
