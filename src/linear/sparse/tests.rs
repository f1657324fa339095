use proptest::collection::vec;
use proptest::prelude::*;
use rug::Rational;

use super::Elimination;
use crate::arith::Iv;
use crate::tape::{Slots, System};
use crate::testing::{around, for_applicable, moderate, problem_of, rational};
use crate::watch::Pacer;
use crate::{Expr, Problem};

const N: usize = 5;

/// A matrix with some entries, each a member and offsets that widen it.
type Entries = Vec<Option<(f64, Iv)>>;

fn entries() -> BoxedStrategy<Entries> {
    vec(proptest::option::weighted(0.6, (moderate(), around())), N * N).boxed()
}

/// A problem with that pattern. No two of its slopes are one node.
fn pattern(entries: &Entries) -> Option<Problem> {
    let term = |x: &[Expr], at: usize| entries[at].map(|_| (at + 2) as f64 * &x[at % N]);
    let row = |x: &[Expr], i: usize| {
        (i * N..(i + 1) * N).filter_map(|at| term(x, at)).fold(Expr::from(1.0), |a, b| a + b)
    };
    problem_of(N, |x| (0..N).map(|i| row(x, i)).collect())
}

fn factored(system: &System, entries: &Entries) -> Elimination<Iv> {
    let mut slopes: Slots<Iv> = system.interval_slots();
    for (i, j, node) in system.jacobian() {
        slopes[node] = entries[i * N + j].map(|(x, offsets)| offsets.shifted_tightly(x)).unwrap();
    }
    let mut elimination = Elimination::new(N);
    elimination.factor(system, &slopes, 53, &Pacer::default());
    elimination
}

/// Encloses -A d.
fn residuals(entries: &Entries, d: &[f64]) -> Vec<Iv> {
    let residual = |row: &[Option<(f64, Iv)>]| {
        let sum: Rational =
            row.iter().zip(d).filter_map(|(entry, &d)| Some(rational(entry.as_ref()?.0) * rational(d))).sum();
        -Iv::known(sum.to_f64().next_down(), sum.to_f64().next_up())
    };
    entries.chunks(N).map(residual).collect()
}

#[test]
fn elimination_keeps_every_solution() {
    for_applicable(4000, (entries(), vec((moderate(), around()), N)), |(entries, sides)| {
        let (problem, solution) = (pattern(&entries)?, sides.iter().map(|side| side.0).collect::<Vec<_>>());
        let (system, mut b) = (problem.system(), residuals(&entries, &solution));
        let elimination = factored(system, &entries);
        let step = elimination.newton_step(system, &b, 53, &Pacer::default());
        let mut d: Vec<Iv> = sides.iter().map(|(x, offsets)| offsets.shifted_tightly(*x)).collect();
        elimination.narrow(system, &mut b, &mut d).expect("the solution was lost");
        let holds_it = |sides: &[Iv]| sides.iter().zip(&solution).all(|(side, &x)| side.contains(x));
        assert!(holds_it(&d));
        step.map(|step| assert!(holds_it(&step)))
    });
}

#[test]
fn a_singular_member_is_never_called_regular() {
    for_applicable(3000, (entries(), 1..N, vec(around(), N)), |(mut entries, twin, widths)| {
        for (j, offsets) in widths.into_iter().enumerate() {
            entries[twin * N + j] = entries[j].map(|(x, _)| (-2.0 * x, offsets));
        }
        let problem = pattern(&entries)?;
        let elimination = factored(problem.system(), &entries);
        assert!(
            !elimination.is_regular()
                && elimination.newton_step(problem.system(), &[Iv::ONE; N], 53, &Pacer::default()).is_none()
        );
        Some(())
    });
}

#[test]
fn a_chain_takes_work_in_proportion_to_its_length_even_with_one_full_row() {
    for n in [100, 2000] {
        let link = |x: &[Expr], i: usize| 2.5 * &x[i] - &x[(i + 1) % n] - &x[i - 1];
        let sum = |x: &[Expr]| x.iter().fold(Expr::from(1.0), |sum, x| sum + x);
        let problem = problem_of(n, |x| (1..n).map(|i| link(x, i)).chain([sum(x)]).collect()).unwrap();
        let system = problem.system();
        let elimination = Elimination::if_regular(system, system.constants(), 53, &Pacer::default()).unwrap();
        assert!(
            elimination.work < 40 * n && elimination.rows.iter().map(Vec::capacity).sum::<usize>() < 20 * n
        );
    }
}
