//! Threads whose floating-point mode is really changed.

#![cfg(target_arch = "x86_64")]

use std::arch::asm;
use std::sync::atomic::{AtomicBool, Ordering};

use vroots::ndarray::array;
use vroots::{Error, Expr, FloatSolver, Functions, Problem, RootList, Solution, Solver, Status, Validator};

/// Values of the register MXCSR.
const DEFAULT: u32 = 0x1f80;
const FLUSH_TO_ZERO: u32 = DEFAULT | 0x8000;
const BAD_MODES: [(u32, &str); 6] = [
    (FLUSH_TO_ZERO, "flush-to-zero"),
    (DEFAULT | 0x0040, "denormals-are-zero"),
    (DEFAULT | 0x8040, "flush-to-zero"),
    (DEFAULT | 0x2000, "rounding downward"),
    (DEFAULT | 0x4000, "rounding upward"),
    (DEFAULT | 0x6000, "rounding toward zero"),
];

const TINY_ROOT: &str = "x in [-1, 1]\nx = 1e-310";
/// Long enough for threads and progress reports.
const WAVES: &str = "x in [0.5, 30000.5]\nsin(pi*x)";

fn set_mode(mode: u32) {
    // SAFETY: it reads four valid bytes, and no mode here unmasks an exception or sets a reserved bit.
    unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mode, options(nostack)) }
}

fn in_mode<T>(mode: u32, work: impl FnOnce() -> T) -> T {
    set_mode(mode);
    let result = std::hint::black_box(work());
    set_mode(DEFAULT);
    result
}

#[track_caller]
fn assert_refused<T>(result: vroots::Result<T>, words: &[&str]) {
    let Err(error @ Error::FloatingPointMode { .. }) = result else { panic!("{words:?} was not refused") };
    let message = error.to_string();
    assert!(words.iter().chain(&["Restore the default"]).all(|words| message.contains(words)), "{message}");
}

#[test]
fn every_entry_refuses_a_bad_mode_and_leaves_the_problem_usable() {
    let parse = || TINY_ROOT.parse::<Problem>();
    let (problem, solver) = (parse().unwrap(), Solver::new());
    let answer = solver.solve(&parse().unwrap()).unwrap();
    let (json, pieces, list) = (answer.to_json(), [Some(answer.clone())], RootList::from_points([[1e-310]]));
    let builder = Problem::builder().variable("x", -1, 1).equation(Expr::var("x") - 1e-310);
    let functions = Functions::on([[-1.0, 1.0]]).function(|p| p[0] - 1e-310);
    let entries: [&dyn Fn() -> vroots::Result<()>; _] = [
        &|| parse().map(drop),
        &|| "x = 1e-310".parse::<Expr>().map(drop),
        &|| Expr::parse_with_variables("x = 1e-310", &["x"]).map(drop),
        &|| builder.clone().build().map(drop),
        &|| problem.residuals(&[0.0]).map(drop),
        &|| solver.solve(&problem).map(drop),
        &|| solver.solve_piece(&problem, 0, 2).map(drop),
        &|| solver.merge(&problem, &pieces).map(drop),
        &|| solver.polish(&problem, &[0.5], 20).map(drop),
        &|| Validator::new().validate(&problem, &list).map(drop),
        &|| FloatSolver::new().solve(&problem).map(drop),
        &|| FloatSolver::new().solve_functions(&functions).map(drop),
        &|| Solution::from_json(&json).map(drop),
        #[cfg(feature = "plot")]
        &|| problem.plot(&answer).map(drop),
    ];
    for (mode, cause) in BAD_MODES {
        entries.iter().for_each(|entry| assert_refused(in_mode(mode, entry), &[cause, "this thread"]));
    }
    entries.iter().for_each(|entry| entry().unwrap());
    let answer = solver.solve(&problem).unwrap();
    let [root] = answer.roots() else { panic!("expected one root") };
    assert_eq!((root.status(), root.point()), (Status::Unique, &[1e-310][..]));
}

#[test]
fn a_constant_made_in_a_bad_mode_is_refused_later() {
    let (x, tiny) = (Expr::var("x"), Expr::from(1e-310));
    let makers: [&dyn Fn() -> Expr; _] = [
        &|| Expr::from(std::hint::black_box(1e-310)),
        &|| Expr::decimal("1e-310").unwrap(),
        &|| -&tiny,
        &|| &tiny + &tiny,
        &|| Expr::power_tensor(&array![1.0, 1e-310]).unwrap(),
    ];
    for (mode, cause) in BAD_MODES {
        for make in makers {
            let constant = in_mode(mode, make);
            let start = || Problem::builder().variable("x", -1, 1);
            for builder in [
                start().equation(&x - &constant),
                start().equation(&x - (-(&constant * 2.0)).sin()),
                start().equation(&x).less(&x, &constant),
                Problem::builder().variable("x", -1, &constant).equation(&x),
            ] {
                assert_refused(builder.build(), &[cause, "make the expression again"]);
            }
        }
    }
}

#[test]
fn a_pool_in_a_bad_mode_is_refused() {
    // The caller is outside the pool, so each helper runs on one of the pool's threads.
    rayon::ThreadPoolBuilder::new().num_threads(2).build_global().unwrap();
    let problem: Problem = WAVES.parse().unwrap();
    for (mode, cause) in BAD_MODES {
        rayon::broadcast(|_| set_mode(mode));
        assert_refused(vroots::solve(&problem), &[cause, "rayon's pool"]);
    }
    assert_eq!(Solver::new().threads(2).solve(&problem).unwrap().roots().len(), 30_000);
    rayon::broadcast(|_| set_mode(DEFAULT));
    assert_eq!(vroots::solve(&problem).unwrap().roots().len(), 30_000);
}

#[test]
fn a_progress_report_that_changes_the_mode_is_refused() {
    // A second report would hide the change.
    let is_set = AtomicBool::new(false);
    let toggle =
        move |_| set_mode(if is_set.swap(true, Ordering::Relaxed) { DEFAULT } else { FLUSH_TO_ZERO });
    let (problem, solver) = (WAVES.parse().unwrap(), Solver::new().threads(1).on_progress(toggle));
    assert_refused(in_mode(DEFAULT, || solver.solve(&problem)), &["flush-to-zero", "during the run"]);
}

#[test]
fn a_closure_that_changes_the_mode_is_refused() {
    let functions = Functions::on([[-1.0, 1.0]]).function(|p| {
        set_mode(FLUSH_TO_ZERO);
        p[0]
    });
    let result = in_mode(DEFAULT, || FloatSolver::new().solve_functions(&functions));
    assert_refused(result, &["flush-to-zero", "during the run"]);
}
