//! Many problems at once, with one thread on each.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use vroots::Cancel;

use crate::draft::Draft;
use crate::errors::{located, raised};
use crate::problem::Problem;
use crate::run::{Bar, Options, STACK_BYTES};
use crate::solution::Solution;

/// Solves the draft with each row of a table of two axes.
#[pyfunction]
pub(crate) fn solve_rows(
    py: Python<'_>,
    draft: &Draft,
    table: PyBuffer<f64>,
    options: Options,
    bar: Bar,
) -> PyResult<Vec<Solution>> {
    let (count, values) = (table.shape().first().copied().unwrap_or(0), table.to_vec(py)?);
    let width = values.len() / count.max(1);
    solve_all(py, count, |i| draft.problem(&values[i * width..][..width]), &options, &bar)
}

#[pyfunction]
pub(crate) fn solve_each(
    py: Python<'_>,
    problems: Vec<Py<Problem>>,
    options: Options,
    bar: Bar,
) -> PyResult<Vec<Solution>> {
    solve_all(py, problems.len(), |i| Ok(problems[i].get().0.clone()), &options, &bar)
}

fn solve_all(
    py: Python<'_>,
    count: usize,
    problem: impl Fn(usize) -> PyResult<vroots::Problem> + Sync,
    options: &Options,
    bar: &Bar,
) -> PyResult<Vec<Solution>> {
    let threads = options.threads();
    // A number that the solver refuses is left for it to refuse.
    let workers = if threads > vroots::limits::THREADS { 1 } else { threads.min(count).max(1) };
    let answers: Vec<OnceLock<PyResult<Solution>>> = (0..count).map(|_| OnceLock::new()).collect();
    let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = |cancel: &Cancel| {
        let solver = options.solver_on(threads / workers).cancel_on(cancel);
        while !cancel.is_cancelled() {
            let i = next.fetch_add(1, Ordering::Relaxed);
            let Some(slot) = answers.get(i) else { return };
            let solve = || solver.solve(&problem(i)?).map(Solution).map_err(raised);
            if slot.get_or_init(solve).is_err() {
                cancel.cancel();
            }
            done.fetch_add(1, Ordering::Relaxed);
        }
    };
    let share = |cancel: &Cancel| {
        thread::scope(|scope| {
            for _ in 1..workers {
                // If the system refuses a thread, the others do its share.
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || work(cancel)).ok();
            }
            work(cancel);
        });
    };
    let state = || {
        let done = done.load(Ordering::Relaxed);
        (done as f64 / count as f64, format!("{done} of {count} systems"))
    };
    if let ((), Some(interruption)) = bar.showing(py, share, state)? {
        return Err(interruption);
    }
    // Problems are taken in order, so an answer is missing only after an error.
    let answers = (1..).zip(answers.into_iter().map_while(OnceLock::into_inner));
    answers
        .map(|(number, answer)| answer.map_err(|error| located(py, &format!("system {number}"), &error)))
        .collect()
}
