use proptest::sample::select;

use crate::arith::Iv;
use crate::certify::{Branching, Extremes, Prover};
use crate::testing::{around, for_applicable, moderate, problem};

type Roots = fn(f64, f64) -> Vec<f64>;

/// Equations in x with the parameters p and q, and all their roots.
const FAMILIES: [(&str, Roots); 5] = [
    ("x^2 = p + q", |p, q| vec![(p + q).sqrt(), -(p + q).sqrt()]),
    ("x^2 - (p + q)*x + p*q", |p, q| vec![p, q]),
    ("x = p*q + p^2 - q", |p, q| vec![p * q + p * p - q]),
    ("x^3 = 9 + sin(3*p) - abs(q)", |p, q| vec![(9.0 + (3.0 * p).sin() - q.abs()).cbrt()]),
    ("x*p = q + 0*sqrt(p)", |p, q| vec![q / p + 0.0 * p.sqrt()]),
];

fn samples(side: Iv) -> impl Iterator<Item = f64> + Clone {
    (0..=6).map(move |k| (side.lo() + f64::from(k) / 6.0 * side.width()).min(side.hi()))
}

/// The roots over the free sides, which are the last two.
fn sampled(bounds: &[Iv], roots: Roots) -> impl Iterator<Item = Vec<f64>> {
    let qs = samples(bounds[2]);
    samples(bounds[1]).flat_map(move |p| qs.clone().map(move |q| roots(p, q)))
}

/// The references are doubles.
fn holds(side: Iv, x: f64) -> bool {
    (side + Iv::within(1e-13 * x.abs().max(1.0))).contains(x)
}

#[track_caller]
fn assert_one_root_each(branching: &Branching, roots: Roots) {
    for own in sampled(&branching.bounds, roots) {
        assert_eq!(
            own.iter().filter(|&&x| holds(branching.bounds[0], x)).count(),
            1,
            "{own:?} in {branching:?}"
        );
    }
}

#[test]
fn a_branch_has_one_root_for_each_value_and_its_extremes_hold_them() {
    let inputs = (select(&FAMILIES[..]), [moderate(), moderate()], [around(), around(), around()]);
    for_applicable(3000, inputs, |((equation, roots), [p, q], offsets)| {
        let problem =
            problem(&format!("x in [-9, 9]; parameter p in [-9, 9]; parameter q in [-9, 9]; {equation}"));
        let start = [Some(roots(p, q)[0]).filter(|x| x.is_finite())?, p, q];
        let candidate: Vec<Iv> =
            start.iter().zip(offsets).map(|(&x, offset)| offset.shifted_tightly(x)).collect();
        let mut prover = Prover::new(problem.system());
        let mut branching = prover.prove_branch(&mut candidate.clone(), &[1, 2]).ok()??;
        assert_eq!(branching.bounds[1..], candidate[1..]);
        assert_one_root_each(&branching, roots);
        for x in sampled(&candidate, roots).flatten().filter(|&x| candidate[0].contains(x)) {
            assert!(holds(branching.bounds[0], x));
        }
        prover.narrow_branch(&mut branching, false);
        assert_one_root_each(&branching, roots);
        let mut extremes = Extremes::new(&mut prover, branching.clone());
        branching.bounds[0] = Iv::new(extremes.of(0, false).0, extremes.of(0, true).0);
        assert_one_root_each(&branching, roots);
        Some(())
    });
}

#[test]
fn a_monotone_branch_gets_its_exact_range() {
    let problem = problem("x in [0, 9]; parameter p in [4, 5]; parameter q in [1, 1.25]; q*x^2 = p");
    let mut prover = Prover::new(problem.system());
    let mut candidate = [Iv::known(1.7, 2.3), Iv::known(4.0, 5.0), Iv::known(1.0, 1.25)];
    let branching = prover.prove_branch(&mut candidate, &[1, 2]).unwrap().unwrap();
    let mut extremes = Extremes::new(&mut prover, branching);
    assert!((extremes.of(0, true).0 - 5f64.sqrt()).abs() < 1e-14);
    assert!((extremes.of(0, false).0 - 3.2f64.sqrt()).abs() < 1e-14);
}

#[test]
fn rates_hold_the_slope_of_a_wide_branch_at_both_ends() {
    for top in [0.3, 0.6, 0.9, 1.2] {
        let problem = problem("x in [-9, 9]; parameter p in [-9, 9]; exp(x) = p");
        let bounds = [Iv::point(0.0).hull(Iv::point(top)), Iv::point(1.0).hull(Iv::point(top.exp() - 1e-9))];
        let mut branching = Branching { bounds: bounds.into_iter().collect(), free: [1][..].into() };
        let rates = Prover::new(problem.system()).narrow_branch(&mut branching, true);
        assert!(rates.is_some() || top > 0.5);
        assert!(
            rates.is_none_or(|rates| rates[0][0].contains(1.0) && rates[0][0].contains(1.001 / top.exp()))
        );
    }
}
