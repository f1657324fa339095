//! Timing, judging, fitting and printing.

use cpu_time::ThreadTime;
use vroots::{FloatSolver, Problem, RootList, Solver, Validation, Validator, Verdict};

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The result and the seconds of this thread's CPU time, which other processes hardly affect.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    (work(), start.elapsed().as_secs_f64())
}

/// The verified solver on this thread alone, so that [`timed`] sees all of its work.
pub fn verified() -> Solver {
    Solver::new().threads(1)
}

pub fn judge_float_solver(problem: &Problem) -> Outcome<Validation> {
    let list = RootList::from(&FloatSolver::new().solve(problem)?);
    Ok(Validator::new().solver(verified()).validate(problem, &list)?)
}

/// The errors of the matched points.
pub fn errors(report: &Validation) -> impl Iterator<Item = f64> {
    report
        .findings()
        .iter()
        .filter(|finding| finding.verdict() == Verdict::Matched)
        .filter_map(|finding| finding.error())
}

pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |most, value| most.max(value.abs()))
}

/// The exponent p of the least-squares fit of y = c x^p.
pub fn exponent(points: &[(f64, f64)]) -> f64 {
    let mean = |of: &dyn Fn(f64, f64) -> f64| {
        points.iter().map(|&(x, y)| of(x.ln(), y.ln())).sum::<f64>() / points.len() as f64
    };
    let (x_mean, y_mean) = (mean(&|x, _| x), mean(&|_, y| y));
    mean(&|x, y| (x - x_mean) * (y - y_mean)) / mean(&|x, _| (x - x_mean).powi(2))
}

/// Prints the head of a Markdown table.
pub fn header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
