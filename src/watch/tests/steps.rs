//! Each long step gives up when the run is cancelled, and keeps a planted root.

use super::cancellable;
use crate::arith::Iv;
use crate::certify::Prover;
use crate::contract::{Contractor, Newton, Patch, Propagator, Relaxation, Shaver};
use crate::linear::Linear;
use crate::proxy::{Affine, Builder, Chebyshev, Refusal, Request, Rounding, Transformer};
use crate::subdivide::{Step, Subdivider};
use crate::testing::problem;
use crate::watch::{Pacer, Watch};
use crate::{FloatSolver, Problem, Solver, Status, Stop};

/// Each coordinate of the planted root.
const ROOT: f64 = 0.25;
const REQUEST: Request =
    Request { log2_tolerance: -24.0, max_degree: 64, max_size: 4096, max_bits: 53, seeks_roots: true };

fn cancelled() -> Watch {
    let (cancel, watch) = cancellable();
    cancel.cancel();
    watch
}

fn ring(n: usize) -> Problem {
    let sides = (0..n).map(|i| format!("x{i} in [0, 1]"));
    let equations = (0..n).map(|i| format!("10*x{i} + x{}^2 = 2.5625", (i + 1) % n));
    problem(&sides.chain(equations).collect::<Vec<_>>().join(";"))
}

fn long_sum(terms: usize) -> Problem {
    let terms: Vec<String> = (1..=terms).map(|k| format!("sin((x - 0.25)/{k})")).collect();
    problem(&format!("x in [0, 1]; {}", terms.join(" + ")))
}

fn holds_root(region: &[Iv]) -> bool {
    region.iter().all(|side| side.contains(ROOT))
}

fn is_narrow(region: &[Iv]) -> bool {
    region.iter().all(|side| side.width() < 0.5)
}

/// The matrix of 10 d_i + d_(i+1), with right sides for the planted root.
fn linear_ring(n: usize, watch: &Watch) -> (Linear, Vec<Iv>) {
    let mut linear = Linear::new(n).watching(watch);
    for i in 0..n {
        linear.set(i, i, Iv::point(10.0));
        linear.set(i, (i + 1) % n, Iv::ONE);
    }
    linear.precondition();
    (linear, vec![Iv::point(-11.0 * ROOT); n])
}

#[test]
fn an_interrupted_preconditioning_leaves_nothing_of_the_last_one() {
    // The smaller matrix is interrupted after its inversion, and the larger one during it.
    for n in [32, 64] {
        let (cancel, watch) = cancellable();
        let (mut linear, b) = linear_ring(n, &watch);
        assert!(linear.contracts(0.5));
        cancel.cancel();
        linear.precondition();
        assert!(!linear.contracts(1.0));
        for side in [Iv::UNIT, Iv::ENTIRE, Iv::point(ROOT)] {
            let (mut step, mut d) = (vec![Iv::ZERO; n], vec![side; n]);
            linear.newton_step(&b, &mut step);
            assert!((0..n).all(|i| side.is_subset_of(step[i] + linear.remainder(i, &d))));
            assert!(linear.sweep(&step, &mut d).is_some() && d == vec![side; n]);
        }
    }
}

#[test]
fn an_interrupted_polytope_keeps_its_last_faces() {
    let (n, (cancel, watch)) = (64, cancellable());
    let ((mut linear, b), mut d) = (linear_ring(n, &watch), vec![Iv::UNIT; n]);
    cancel.cancel();
    assert!(linear.bound_polytope(&b, &mut d).is_some() && holds_root(&d));
    assert!(is_narrow(&d[..1]) && d[n - 1] == Iv::UNIT);
}

#[test]
fn interrupted_contractors_keep_the_root() {
    type Contraction = fn(&Problem, &Watch, &mut [Iv]) -> bool;
    let contractions: [Contraction; 3] = [
        |problem, watch, region| Propagator::new(problem.system()).watching(watch).contract(region).is_ok(),
        |problem, watch, region| Newton::new(problem.system()).watching(watch).contract(region).is_ok(),
        |problem, watch, region| {
            let propagator = &mut Propagator::new(problem.system()).watching(watch);
            let mut shaver = Shaver::new(propagator, region);
            (0..problem.variables().len()).all(|variable| shaver.shave(variable, 8, |_, _, _| {}).is_ok())
        },
    ];
    for (problem, contraction) in [ring(400), long_sum(700)].iter().flat_map(|p| contractions.map(|c| (p, c)))
    {
        let (watch, mut region) = (cancelled(), problem.outer_box());
        assert!(contraction(problem, &watch, &mut region) && holds_root(&region));
        assert!(!is_narrow(&region) && watch.cut_short().is_some());
    }
}

#[test]
fn an_interrupted_relaxation_keeps_the_root() {
    let (problem, watch) = (ring(128), cancelled());
    let (system, mut region) = (problem.system(), problem.outer_box());
    let equations: Vec<_> = system.equations.iter().map(|row| row.root).collect();
    let (patch, mut propagator) = (Patch::new(system, &equations, &mut Vec::new()), Propagator::new(system));
    propagator.contract(&mut region.clone()).unwrap();
    Relaxation::default()
        .contract(&patch, propagator.values().unwrap(), &mut region, &Pacer::new(&watch))
        .unwrap();
    assert!(holds_root(&region) && !is_narrow(&region) && watch.cut_short().is_some());
}

#[test]
fn an_interrupted_krawczyk_test_proves_nothing() {
    for (problem, by_inverse) in [(ring(48), true), (ring(400), false), (long_sum(700), false)] {
        let (cancel, watch) = cancellable();
        let prove = if by_inverse { Prover::prove_by_inverse } else { Prover::prove };
        let mut prover = Prover::new(problem.system()).watching(&watch);
        let candidate = || vec![Iv::around(0.26, 0.02); problem.variables().len()];
        assert!(prove(&mut prover, &mut candidate()).unwrap().is_some());
        cancel.cancel();
        let mut kept = candidate();
        assert!(prove(&mut prover, &mut kept).unwrap().is_none() && kept == candidate());
    }
}

#[test]
fn an_interrupted_step_on_proxies_isolates_nothing() {
    let n = 48;
    let line = |axis: usize| {
        let extents: Vec<usize> = (0..n).map(|i| 1 + usize::from(i == axis)).collect();
        Chebyshev::new(&extents, &[-ROOT, 1.0], 1e-9)
    };
    for rounding in [Rounding::Counted, Rounding::Ignored] {
        for (watch, isolated) in [(Watch::default(), true), (cancelled(), false)] {
            let mut subdivider = Subdivider::new(n, rounding, 0.0, &watch);
            let mut cell = subdivider.start(&vec![Affine::IDENTITY; n], (0..n).map(line).collect());
            assert_eq!(subdivider.step(&mut cell, &vec![0.0; n]), Step::Exhausted { isolated });
            assert!(holds_root(&cell.bounds().collect::<Vec<_>>()));
        }
    }
}

#[test]
fn an_interrupted_halving_claims_nothing() {
    let (proxy, watch) = (Chebyshev::new(&[64, 64], &[1.0; 4096], 0.0), cancelled());
    let mut halves = [Chebyshev::default(), Chebyshev::default()];
    Transformer::new(Rounding::Ignored, &watch).halve(&proxy, 0, halves.each_mut(), [true; 2]);
    assert_eq!(halves.map(|half| half.error), [f64::INFINITY; 2]);
}

#[test]
fn a_long_row_gets_no_proxy_after_an_interruption() {
    let (problem, (cancel, watch)) = (long_sum(200), cancellable());
    let (system, frames) = (problem.system(), [Affine::onto(Iv::known(0.0, 1.0))]);
    let mut builder = Builder::new(system, &watch);
    assert!(builder.build(&system.equations[0], &frames, REQUEST).is_ok());
    cancel.cancel();
    assert_eq!(builder.build(&system.equations[0], &frames, REQUEST).err(), Some(Refusal::TooWide));
}

#[test]
fn a_stop_among_the_derivatives_leaves_the_box_open_and_the_problem_usable() {
    let (problem, (cancel, watch)) = (long_sum(700), cancellable());
    cancel.cancel();
    assert_eq!(problem.try_system(&watch).err(), Some(Stop::Cancelled));

    let answer = Solver::new().cancel_on(&cancel).solve(&problem).unwrap();
    let [open] = answer.roots() else { panic!("{answer:?}") };
    assert_eq!((answer.stop(), open.status()), (Some(Stop::Cancelled), Status::Pending));
    assert_eq!((open.bounds()[0].inf(), open.bounds()[0].sup()), (0.0, 1.0));
    let estimate = FloatSolver::new().cancel_on(&cancel).solve(&problem).unwrap();
    assert_eq!((estimate.stop(), estimate.unresolved().len()), (Some(Stop::Cancelled), 1));

    assert_eq!(Solver::new().solve(&problem).unwrap().roots()[0].point(), [ROOT]);
}
