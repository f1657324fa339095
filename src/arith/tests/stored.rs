//! Every kind of number against values from Arb, which `tests/special/generate.py` has stored.

use std::collections::BTreeMap;

use rug::Float;

use crate::Problem;
use crate::arith::{Ball, Complex, Enclosure, Hazards, Iv, Number, Precise, Taylor};
use crate::contract::{Contractor, Propagator};
use crate::tape::{Slots, System};

struct Stored<'a> {
    formula: &'a str,
    system: &'a System,
    x: f64,
    /// The stored digits, give or take one in the last.
    value: Precise,
    digits: usize,
}

impl Stored<'_> {
    fn run<N: Number>(&self, mut slots: Slots<N>, x: N) -> N {
        self.system.run_values(&mut slots, [x]);
        slots[self.system.equations[0].root].clone()
    }

    fn in_bits(&self, bits: u32, x: Iv) -> Precise {
        self.run(self.system.precise_slots(bits), Precise::from_iv(x, bits))
    }

    #[track_caller]
    fn assert_in(&self, found: &Precise, what: impl std::fmt::Debug) {
        let (formula, x) = (self.formula, self.x);
        assert!(
            found.meet(&self.value).is_some(),
            "{formula} at {x:e}, {what:?}: {:?} misses {:?}",
            found.to_iv(),
            self.value.to_iv()
        );
    }
}

fn for_each_stored(mut check: impl FnMut(&Stored)) {
    let mut problems: BTreeMap<&str, Problem> = BTreeMap::new();
    let lines =
        include_str!("../../../tests/special/values.tsv").lines().filter(|line| !line.starts_with('#'));
    for line in lines {
        let [formula, x, value] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let problem = problems
            .entry(formula)
            .or_insert_with(|| format!("x in [-inf, inf]\n{formula}").parse().unwrap());
        let digits = value.find('e').map_or(70, |end| value[..end].matches(char::is_numeric).count());
        let value = Precise::from_float(
            &Float::with_val(4 * digits as u32, Float::parse(value).unwrap()),
            4 * digits as u32,
        );
        let value =
            value.plus(&value.times(&value.lift(Iv::UNIT)).times(&value.like(10.0).powi(1 - digits as i32)));
        check(&Stored { formula, system: problem.system(), x: x.parse().unwrap(), value, digits });
    }
    assert!(problems.len() > 200);
}

fn lifted(x: Iv) -> Precise {
    Precise::from_iv(x, 53)
}

#[test]
fn points_hold_the_stored_values() {
    let (mut rows, mut sharp) = (0, [0; 2]);
    for_each_stored(|stored| {
        let (system, x) = (stored.system, Iv::point(stored.x));
        let interval = stored.run(system.interval_slots(), x);
        let ball = stored.run(system.ball_slots(), Ball::exact(stored.x));
        stored.assert_in(&lifted(interval), "doubles");
        stored.assert_in(&ball.to_precise(), "a ball");
        stored.assert_in(&stored.in_bits(128, x), "128 bits");
        if (1e-280..1e280).contains(&stored.value.to_iv().mag()) {
            rows += 1;
            sharp[0] += usize::from(interval.width() < 1e-12 * interval.mag());
            sharp[1] += usize::from(ball.radius < 1e-18 * ball.head.abs());
        }
    });
    // The others lie at zeros, or where their formula cancels.
    assert!(sharp.iter().all(|&sharp| sharp > rows * 9 / 10), "{sharp:?} of {rows}");
}

#[test]
fn mpfr_gives_all_the_stored_digits() {
    for_each_stored(|stored| {
        let is_sharp = |spare: u32| {
            let found = stored.in_bits(stored.digits as u32 * 10 / 3 + spare, Iv::point(stored.x));
            stored.assert_in(&found, spare);
            found.width() <= stored.value.width() || (stored.value.is_zero() && found.width() < 1e-70)
        };
        assert!([40, 400, 3000].into_iter().any(is_sharp), "{} at {:e}", stored.formula, stored.x);
    });
}

#[test]
fn intervals_of_any_width_hold_the_stored_values() {
    let mut seed = 1u64;
    for_each_stored(|stored| {
        let (system, x) = (stored.system, stored.x);
        let reaches = [
            0.0,
            0.0,
            1e-9 * x.abs(),
            0.01,
            0.3,
            0.1 * x.abs(),
            0.9 * x.abs(),
            x.abs(),
            2.0,
            30.0,
            f64::INFINITY,
        ];
        for round in 0..if stored.formula.contains("10000") { 2 } else { 6 } {
            let [below, above] = [(); 2].map(|()| {
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
                reaches[(seed >> 33) as usize % reaches.len()]
            });
            let range = Iv::new(x - below, x + above);
            let mut slots = system.interval_slots();
            system.run_values(&mut slots, [range]);
            stored.assert_in(&lifted(slots[system.equations[0].root]), range);
            assert!(!system.hazards(&slots).has(Hazards::NOWHERE));
            if round == 0 {
                stored.assert_in(&stored.in_bits(192, range), range);
            }
        }
    });
}

#[test]
fn propagation_keeps_the_stored_points() {
    for_each_stored(|stored| {
        let value = stored.value.to_iv();
        if !value.is_bounded()
            || stored.formula.contains(char::is_numeric)
                && !stored.formula.contains(['w', 'p'])
                && !stored.formula.contains("atan2")
        {
            return;
        }
        let [lo, hi] = [value.lo().next_down().next_down(), value.hi().next_up().next_up()];
        let problem: Problem =
            format!("x in [-inf, inf]\n0*x\n{lo:e} <= {} <= {hi:e}", stored.formula).parse().unwrap();
        for reach in [1e-6, 0.7, 3.0] {
            let mut region = [Iv::around(stored.x, reach)];
            let outcome = Propagator::new(problem.system()).contract(&mut region);
            assert!(outcome.is_ok() && region[0].contains(stored.x), "{} at {:e}", stored.formula, stored.x);
        }
    });
}

/// The stored derivatives are also those of the Jacobian, of Taylor series, and off the real axis.
#[test]
fn slopes_hold_the_stored_derivatives() {
    let mut continued = 0;
    for_each_stored(|stored| {
        let Some(inner) = stored.formula.strip_prefix("diff(").and_then(|rest| rest.strip_suffix(", x)"))
        else {
            return;
        };
        let problem: Problem = format!("x in [-inf, inf]\n{inner}").parse().unwrap();
        let (function, x) = (
            Stored { system: problem.system(), value: stored.value.clone(), ..*stored },
            Iv::point(stored.x),
        );
        let mut slots = function.system.interval_slots();
        function.system.enclose_slopes(&mut slots, [x]);
        stored.assert_in(&lifted(slots[function.system.equations[0].partials[0]]), "the Jacobian");
        let series = function.run(slots.map(|&value| Taylor::constant(value, 3)), Taylor::variable(x, 3));
        stored.assert_in(&lifted(series.coefficients()[1]), "a series");

        let height = 1e-7 * stored.x.abs().clamp(1e-100, 1.0);
        let value = slots[function.system.equations[0].root];
        let off_axis =
            function.run(slots.map(|&value| Complex::real(value)), Complex::new(x, Iv::within(height)));
        if let Some(change) = off_axis.minus(&Complex::real(value)).modulus() {
            continued += 1;
            assert!(change.hi() >= 0.99 * height * stored.value.to_iv().mig(), "{inner} at {:e}", stored.x);
        }
    });
    assert!(continued > 400);
}
