//! The verified solver's options and entry points.

#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::assemble::{Answer, Assembler, open_roots, precise_root, sort};
use crate::certify::{Goal, Polisher};
use crate::mode::{self, Site};
use crate::search::Context;
use crate::undefined::is_partly_undefined;
use crate::watch::{Limits, Watch};
use crate::{Error, PreciseRoot, Problem, Result, Solution, limits, route};

/// Stops a run from another thread. Clones share one flag, which stays set.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// Setting the flag cancels, which a signal handler may do.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

impl Cancel {
    /// A handle that has not been used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the run to stop. Its answer still covers every root.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// A rough share of the search that is done, from 0 to 1.
    pub fraction: f64,
    /// Boxes examined so far.
    pub boxes: u64,
    /// Roots proved so far, some of which may be the same.
    pub roots: usize,
}

type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// The verified solver, with its options.
#[derive(Clone)]
#[must_use]
pub struct Solver {
    pub(crate) threads: Option<usize>,
    pub(crate) limits: Limits,
    pub(crate) max_precision: u32,
    pub(crate) digits: Option<u32>,
    pub(crate) resolution: f64,
    /// For the validator: a proof that is already far narrower than an ulp stands for the digits.
    pub(crate) accepts_sharp_proofs: bool,
    pub(crate) observer: Option<Observer>,
}

impl Default for Solver {
    fn default() -> Self {
        Self {
            threads: None,
            limits: Limits::default(),
            max_precision: 4096,
            digits: None,
            resolution: 0.01,
            accepts_sharp_proofs: false,
            observer: None,
        }
    }
}

impl Solver {
    /// The default options: every core, no limit on time or boxes, and up to 4,096 bits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this many threads rather than rayon's current pool. A small problem uses one anyway.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Stops after this time.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.limits.timeout = Some(timeout);
        self
    }

    /// Stops after examining this many boxes.
    pub fn max_boxes(mut self, boxes: u64) -> Self {
        self.limits.max_boxes = Some(boxes);
        self
    }

    /// The most bits to use where doubles cannot decide; 53 turns the MPFR fallback off.
    /// The bits that [`Self::digits`] needs come on top. A polynomial in one unknown takes what it
    /// needs, unless this is 53.
    pub fn max_precision(mut self, bits: u32) -> Self {
        self.max_precision = bits;
        self
    }

    /// Also encloses each proved root to this many significant digits.
    pub fn digits(mut self, digits: u32) -> Self {
        self.digits = Some(digits);
        self
    }

    /// The share of a branch's extent by which a box may overshoot it, by default 0.01.
    pub fn resolution(mut self, share: f64) -> Self {
        self.resolution = share;
        self
    }

    /// Stops when the handle is used.
    pub fn cancel_on(mut self, cancel: &Cancel) -> Self {
        self.limits.cancel = Some(cancel.clone());
        self
    }

    /// Calls `observer` now and then during a long run.
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// Encloses every root of the problem. The only errors are an option that does not fit, and a
    /// thread in a [wrong floating-point mode](Error::FloatingPointMode).
    pub fn solve(&self, problem: &Problem) -> Result<Solution> {
        self.check()?;
        let domain = problem.outer_box();
        self.try_run(problem, |assembler| route::answer(assembler, &domain))
    }

    /// Like [`polish`], with this solver's precision limit, timeout and cancel handle.
    ///
    /// ```
    /// let (problem, cancel) = ("x in [1, 2]\nx^2 = 2".parse()?, vroots::Cancel::new());
    /// let solver = vroots::Solver::new().cancel_on(&cancel);
    /// assert_eq!(solver.polish(&problem, &[1.4], 5)?.decimal_point(), ["1.4142"]);
    /// cancel.cancel();
    /// assert!(solver.polish(&problem, &[1.4], 5).is_err());
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn polish(&self, problem: &Problem, start: &[f64], digits: u32) -> Result<PreciseRoot> {
        self.clone().digits(digits).check()?;
        problem.check_square("`polish`")?;
        problem.check_point(start)?;
        if let Some(x) = start.iter().find(|x| !x.is_finite()) {
            return Err(Error::invalid(format!(
                "the starting point has the coordinate {x}; it must be finite"
            )));
        }
        let polisher = Polisher {
            system: problem.system(),
            watch: &self.limits.watch_from(Instant::now()),
            goal: Goal::for_digits(digits, self.max_precision),
        };
        let root = polisher.polish(start.iter().map(|&x| rug::Float::with_val(53, x)).collect());
        root.map(|root| precise_root(&root, digits))
            .map_err(|cause| Error::NotProved { message: cause.to_owned() })
    }

    /// Times `find`, and makes a solution of its answer.
    pub(crate) fn try_run(
        &self,
        problem: &Problem,
        find: impl FnOnce(&Assembler) -> Answer,
    ) -> Result<Solution> {
        if self.digits.is_some() && problem.is_family() {
            return Err(Error::invalid(
                "`digits` is for isolated roots, and a system with parameters or too few equations has \
                 branches: fix the free values, or set the resolution",
            ));
        }
        let start = Instant::now();
        let watch = self.limits.watch_from(start);
        let domain = problem.outer_box();
        let system = match problem.try_system(&watch) {
            Ok(system) => system,
            Err(stop) => {
                let roots = open_roots(Vec::new(), &[domain[..].into()], &domain);
                return Ok(Solution {
                    roots,
                    stop: Some(stop),
                    elapsed: start.elapsed(),
                    ..Solution::empty(problem)
                });
            }
        };
        let solver = self.inspecting_mode_after_reports(&watch);
        let context = Context::new(&solver, system, &domain, &watch).knowing(problem);
        // Before the search, so that its time comes out of the limit.
        let undefined = is_partly_undefined(problem);
        let Answer { mut roots, stop, statistics } =
            find(&Assembler { solver: self, problem, context: &context, domain: &domain, watch: &watch });
        sort(&mut roots);
        watch.check_mode()?;
        // A step that gave up may have left a root without its digits, or with a weaker status.
        let stop = stop.or(watch.cut_short());
        Ok(Solution {
            roots,
            stop,
            undefined,
            elapsed: start.elapsed(),
            statistics,
            ..Solution::empty(problem)
        })
    }

    #[cfg(test)]
    pub(crate) fn run(
        &self,
        problem: &Problem,
        find: impl FnOnce(&Context) -> crate::search::Findings,
    ) -> Solution {
        self.try_run(problem, |assembler| assembler.of_findings(find(assembler.context))).unwrap()
    }

    /// The observer is the host's code, which may change the floating-point mode.
    fn inspecting_mode_after_reports(&self, watch: &Watch) -> Self {
        let Some(observer) = self.observer.clone() else { return self.clone() };
        let watch = watch.clone();
        self.clone().on_progress(move |progress| {
            observer(progress);
            watch.inspect_mode(Site::Callback);
        })
    }

    /// Checks the options, and the caller's floating-point mode.
    pub(crate) fn check(&self) -> Result<()> {
        mode::check()?;
        let within = |name: &str, value: u64, least: u64, most: u64| {
            if (least..=most).contains(&value) {
                Ok(())
            } else {
                Err(Error::invalid(format!("{name} must be from {least} to {most}, not {value}")))
            }
        };
        if !(limits::RESOLUTION..=1.0).contains(&self.resolution) {
            let (least, given) = (limits::RESOLUTION, self.resolution);
            return Err(Error::invalid(format!("the resolution must be from {least:e} to 1, not {given}")));
        }
        within("the number of threads", self.threads.unwrap_or(1) as u64, 1, limits::THREADS as u64)?;
        within("the precision in bits", self.max_precision.into(), 53, limits::PRECISION.into())?;
        within("the number of digits", self.digits.unwrap_or(1).into(), 1, limits::DIGITS.into())
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("threads", &self.threads)
            .field("timeout", &self.limits.timeout)
            .field("max_boxes", &self.limits.max_boxes)
            .field("max_precision", &self.max_precision)
            .field("digits", &self.digits)
            .field("resolution", &self.resolution)
            .finish_non_exhaustive()
    }
}

/// Encloses every root of the problem, with the default options.
pub fn solve(problem: &Problem) -> Result<Solution> {
    Solver::new().solve(problem)
}

/// Runs Newton's method from `start` with doubling precision, and proves an enclosure of the
/// root it reaches, to `digits` significant digits. That root may be outside the search box.
pub fn polish(problem: &Problem, start: &[f64], digits: u32) -> Result<PreciseRoot> {
    Solver::new().polish(problem, start, digits)
}
