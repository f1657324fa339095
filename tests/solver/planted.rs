//! Systems whose roots are all known exactly, because they are built from them.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use vroots::rug::Rational;
use vroots::rug::ops::Pow;
use vroots::{Solver, Status};

use crate::support::{check_guarantee, count, holds, problem};

/// A function of one argument u: a scale times a product of (u - root)^multiplicity, over a pole.
#[derive(Clone, Debug)]
struct Factors {
    roots: Vec<(Rational, u32)>,
    pole: Option<Rational>,
    scale: i32,
    expanded: bool,
}

impl Factors {
    fn text(&self, u: &str) -> String {
        let numerator = if self.expanded {
            let mut coefficients = vec![Rational::from(1)];
            for root in self.roots.iter().flat_map(|(root, times)| std::iter::repeat_n(root, *times as usize))
            {
                coefficients.insert(0, Rational::new());
                (1..coefficients.len()).for_each(|k| {
                    coefficients[k - 1] = coefficients[k - 1].clone() - coefficients[k].clone() * root
                });
            }
            coefficients
                .iter()
                .enumerate()
                .map(|(k, c)| format!("({c})*{u}^{k}"))
                .collect::<Vec<_>>()
                .join(" + ")
        } else {
            self.roots
                .iter()
                .map(|(root, times)| format!("({u} - ({root}))^{times}"))
                .collect::<Vec<_>>()
                .join("*")
        };
        let divisor = self.pole.as_ref().map_or(String::new(), |pole| format!("/({u} - ({pole}))"));
        format!("1e{}*({numerator}){divisor}", self.scale)
    }

    /// The distinct roots, with their multiplicities.
    fn zeros(&self) -> Vec<(Rational, u32)> {
        let mut zeros: Vec<&Rational> = self
            .roots
            .iter()
            .map(|(root, _)| root)
            .filter(|&root| Some(root) != self.pole.as_ref())
            .collect();
        zeros.sort();
        zeros.dedup();
        let order = |zero: &Rational| {
            self.roots.iter().filter(|(root, _)| root == zero).map(|(_, times)| times).sum()
        };
        zeros.into_iter().map(|zero| (zero.clone(), order(zero))).collect()
    }
}

/// Twentieths, which include the box's edges and centre, and neighbours as close as 1e-11.
fn factors(most_roots: usize, most_times: u32) -> impl Strategy<Value = Factors> {
    let place = || {
        let nudge = prop_oneof![3 => Just(None), 1 => (3..12i32).prop_map(Some)];
        (-22..=22, nudge).prop_map(|(k, nudge)| {
            Rational::from((k, 20)) + nudge.map_or(Rational::new(), |e| Rational::from(10).pow(-e))
        })
    };
    let root =
        (place(), prop_oneof![3 => Just(1), 1 => 1..=most_times], prop::option::weighted(0.25, 3..12i32));
    let scale = prop_oneof![Just(0), -300..=300];
    (prop::collection::vec(root, 1..=most_roots), prop::option::weighted(0.3, place()), scale, any::<bool>())
        .prop_map(|(seeds, pole, scale, expanded)| {
            let twin = |(root, _, gap): &(Rational, u32, Option<i32>)| {
                gap.map(|e| (root + Rational::from(10).pow(-e), 1))
            };
            let roots = seeds
                .iter()
                .filter_map(twin)
                .chain(seeds.iter().map(|(root, times, _)| (root.clone(), *times)))
                .collect();
            Factors { roots, pole, scale, expanded }
        })
}

fn is_inside(point: &[Rational]) -> bool {
    point.iter().all(|x| x.clone().abs() <= 1)
}

/// The guarantee holds under every budget, and with none each root is proved.
fn check(text: &str, roots: Vec<(Vec<Rational>, u32)>, budget: u64) -> Result<(), TestCaseError> {
    let roots: Vec<_> = roots.into_iter().filter(|(point, _)| is_inside(point)).collect();
    let points: Vec<_> = roots.iter().map(|(point, _)| point.clone()).collect();
    let (problem, solver) = (problem(text), Solver::new().threads(1));
    for starved in
        [solver.clone().max_boxes(budget), solver.clone().max_precision(53).max_boxes(200 * budget)]
    {
        let solution = starved.solve(&problem).unwrap();
        prop_assert_eq!(check_guarantee(&solution, &points), Ok(()), "{}", text);
        prop_assert!(!solution.is_complete() || count(&solution, Status::Pending) == 0);
    }
    let solution = solver.solve(&problem).unwrap();
    prop_assert!(solution.is_complete());
    prop_assert_eq!(check_guarantee(&solution, &points), Ok(()), "{}", text);
    for (point, order) in &roots {
        let proof = solution.roots().iter().find(|found| found.status().is_proved() && holds(found, point));
        let found = proof.map(|found| found.multiplicity().unwrap_or(1));
        prop_assert_eq!(found, Some(*order), "{:?} of {}: {}", point, text, solution);
    }
    Ok(())
}

fn config(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 32,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn planted_roots_in_one_variable(f in factors(4, 4), budget in 0..40u64) {
        let roots = f.zeros().into_iter().map(|(x, order)| (vec![x], order)).collect();
        check(&format!("x in [-1, 1]; {}", f.text("x")), roots, budget)?;
    }
}

proptest! {
    #![proptest_config(config(40))]

    /// The coordinates u = x + shear y and v = y + bend u^2 can be undone exactly.
    #[test]
    fn planted_roots_in_two_variables(f in factors(2, 2), g in factors(2, 1), shear in -2..=2i32, bend in -1..=1i32, budget in 0..60u64) {
        let root = |(u, u_order): &(Rational, u32), (v, v_order): (Rational, u32)| {
            let y: Rational = v - u.clone().square() * bend;
            (vec![u - y.clone() * Rational::from((shear, 4)), y], u_order * v_order)
        };
        let roots = f.zeros().iter().flat_map(|u| g.zeros().into_iter().map(move |v| root(u, v))).collect();
        let text = format!("x in [-1, 1]; y in [-1, 1]; let u = x + ({shear}/4)*y; let v = y + ({bend})*u^2; {}; {}", f.text("u"), g.text("v"));
        check(&text, roots, budget)?;
    }
}
