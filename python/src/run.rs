//! Options, and long computations that release the GIL and obey Ctrl-C.

use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use vroots::{Cancel, Checker, FloatSolver, Problem, Progress, Solution, Solver, Stop};

use crate::errors::raised;

/// Short enough for Ctrl-C to feel immediate.
const SIGNAL_POLL: Duration = Duration::from_millis(50);
/// What a main thread usually has.
pub(crate) const STACK_BYTES: usize = 8 << 20;
/// A few times what it takes to start a thread and wait for it.
const FIRST_TRY: Duration = Duration::from_micros(300);

/// The fields of `vroots._options.Options`.
#[derive(FromPyObject)]
pub(crate) struct Options {
    digits: Option<u32>,
    threads: Option<usize>,
    timeout: Option<f64>,
    max_boxes: Option<u64>,
    max_precision: Option<u32>,
    resolution: Option<f64>,
}

impl Options {
    /// Always a number, since rayon's global pool would hang in a process made by `fork`.
    pub(crate) fn threads(&self) -> usize {
        self.threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, NonZero::get))
    }

    fn timeout(&self) -> Duration {
        self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).unwrap_or(Duration::MAX)
    }

    pub(crate) fn solver(&self, cancel: &Cancel) -> Solver {
        self.solver_on(self.threads()).cancel_on(cancel)
    }

    pub(crate) fn solver_on(&self, threads: usize) -> Solver {
        let mut solver = Solver::new().threads(threads);
        solver = self.timeout.map(|_| self.timeout()).into_iter().fold(solver, Solver::timeout);
        solver = self.digits.into_iter().fold(solver, Solver::digits);
        solver = self.max_boxes.into_iter().fold(solver, Solver::max_boxes);
        solver = self.resolution.into_iter().fold(solver, Solver::resolution);
        self.max_precision.into_iter().fold(solver, Solver::max_precision)
    }

    pub(crate) fn checker(&self, cancel: &Cancel) -> Checker {
        Checker::new().timeout(self.timeout()).cancel_on(cancel)
    }

    pub(crate) fn float_solver(&self, cancel: &Cancel) -> FloatSolver {
        let solver = FloatSolver::new().timeout(self.timeout()).cancel_on(cancel);
        self.max_boxes.into_iter().fold(solver, FloatSolver::max_boxes)
    }
}

/// A result, and what Python raised meanwhile, if anything.
pub(crate) type Outcome<T> = (T, Option<PyErr>);

/// Runs `work` on another thread, since only the waiting thread can run Python's signal handlers.
/// That thread also passes each request that `work` sends to `serve`, and `None` now and then. If either
/// raises, `work` is cancelled, later requests are dropped, and what `work` then returns is kept.
pub(crate) fn serving<T: Send, Request: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel, &Sender<Request>) -> T + Send,
    serve: impl Fn(Python<'_>, Option<Request>) -> PyResult<()> + Sync,
) -> PyResult<Outcome<T>> {
    let cancel = &Cancel::new();
    let wait = |requests: Receiver<Request>| loop {
        let request = match requests.recv_timeout(SIGNAL_POLL) {
            Err(RecvTimeoutError::Disconnected) => return None,
            request => request.ok(),
        };
        let attend = |py: Python<'_>| py.check_signals().and_then(|()| serve(py, request));
        if let Some(Err(error)) = Python::try_attach(attend) {
            cancel.cancel();
            return Some(error);
        }
    };
    py.detach(|| {
        thread::scope(|scope| {
            let (sender, requests) = mpsc::channel();
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            let worker = builder.spawn_scoped(scope, move || work(cancel, &sender))?;
            let interruption = wait(requests);
            Ok((worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), interruption))
        })
    })
}

/// Like [`serving`], for work that needs nothing of Python.
pub(crate) fn interruptibly<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel) -> T + Send,
) -> PyResult<Outcome<T>> {
    serving(py, |cancel, _| work(cancel), |_, _: Option<()>| Ok(()))
}

/// The result of work whose partial result is of no use.
pub(crate) fn finished<T>((result, interruption): Outcome<vroots::Result<T>>) -> PyResult<T> {
    interruption.map_or_else(|| result.map_err(raised), Err)
}

/// Like [`interruptibly`], but an interruption is raised.
pub(crate) fn to_the_end<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel) -> vroots::Result<T> + Send,
) -> PyResult<T> {
    finished(interruptibly(py, work)?)
}

/// A `vroots._progress.Bar`.
#[derive(FromPyObject)]
pub(crate) struct Bar(Py<PyAny>);

impl Bar {
    /// Like [`interruptibly`]. `state` gives the share that is done, and some words on it.
    pub(crate) fn showing<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Cancel) -> T + Send,
        state: impl Fn() -> (f64, String) + Sync,
    ) -> PyResult<Outcome<T>> {
        serving(
            py,
            |cancel, _| work(cancel),
            |py, _: Option<()>| self.0.call_method1(py, "show", state()).map(drop),
        )
    }

    /// Shows the progress of the solver that `work` gets.
    pub(crate) fn during<T: Send>(
        &self,
        py: Python<'_>,
        options: &Options,
        work: impl FnOnce(Solver, &Cancel) -> T + Send,
    ) -> PyResult<Outcome<T>> {
        let latest = Arc::new(Mutex::new(None));
        let reported = Arc::clone(&latest);
        let report =
            move |progress| *reported.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
        let state = || match *latest.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(Progress { fraction, boxes, roots, .. }) => {
                (fraction, format!("{boxes} boxes, {roots} roots"))
            }
            None => (0.0, String::new()),
        };
        self.showing(py, |cancel| work(options.solver(cancel).on_progress(report), cancel), state)
    }
}

/// Most solves take less time than starting a thread does. So the caller's own thread tries first, too
/// briefly to keep Ctrl-C waiting. One step of a solve with digits can be long, so that gets no such try.
pub(crate) fn solve(
    py: Python<'_>,
    problem: &Problem,
    options: &Options,
    bar: &Bar,
) -> PyResult<Outcome<vroots::Result<Solution>>> {
    if options.digits.is_none() && options.timeout() > FIRST_TRY {
        let solver = options.solver_on(options.threads.unwrap_or(1)).timeout(FIRST_TRY);
        let result = py.detach(|| solver.solve(problem));
        if !result.as_ref().is_ok_and(|solution| solution.stop() == Some(Stop::Timeout)) {
            return Ok((result, None));
        }
    }
    bar.during(py, options, |solver, _| solver.solve(problem))
}
