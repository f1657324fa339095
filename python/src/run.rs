//! Options, and long computations that release the GIL and obey Ctrl-C.

use std::num::NonZero;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use vroots::{Cancel, Checker, FloatSolver, Solver};

use crate::errors::raised;

/// Short enough for Ctrl-C to feel immediate.
const SIGNAL_POLL: Duration = Duration::from_millis(50);
/// What a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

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
    fn threads(&self) -> usize {
        self.threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, NonZero::get))
    }

    fn timeout(&self) -> Duration {
        self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).unwrap_or(Duration::MAX)
    }

    pub(crate) fn solver(&self, cancel: &Cancel) -> Solver {
        let mut solver = Solver::new().threads(self.threads()).timeout(self.timeout()).cancel_on(cancel);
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
/// That thread also passes each request that `work` sends to `serve`. If either raises, `work` is
/// cancelled, later requests are dropped, and what `work` then returns is kept.
pub(crate) fn serving<T: Send, Request: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel, &Sender<Request>) -> T + Send,
    serve: impl Fn(Python<'_>, Request) -> PyResult<()> + Sync,
) -> PyResult<Outcome<T>> {
    let cancel = &Cancel::new();
    let wait = |requests: Receiver<Request>| loop {
        let request = match requests.recv_timeout(SIGNAL_POLL) {
            Err(RecvTimeoutError::Disconnected) => return None,
            request => request.ok(),
        };
        let attend =
            |py: Python<'_>| py.check_signals().and_then(|()| request.map_or(Ok(()), |r| serve(py, r)));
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
    serving(py, |cancel, _| work(cancel), |_, ()| Ok(()))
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
