//! The float solver's options and entry points.

use std::time::{Duration, Instant};

use super::functions::Functions;
use super::regions::Outcome;
use super::solution::FloatSolution;
use super::tape::TapeSource;
use super::{gather, regions};
use crate::watch::{Limits, Watch};
use crate::{Cancel, Error, Place, Problem, Result, mode};

/// The paper's floating-point solver, with its options. It runs on the caller's thread.
///
/// It estimates its errors from samples, so it can miss a root or report a false one. Use it for
/// functions that only a closure can compute; [`Solver`](crate::Solver) proves its answers.
///
/// ```
/// use vroots::{FloatSolver, Functions};
///
/// let system = Functions::on([[-2.0, 2.0], [0.0, 2.0]])
///     .function(|p| p[0].hypot(p[1] + 1.0) - 2.0)
///     .function(|p| p[1] - p[0].sin());
/// let answer = FloatSolver::new().solve_functions(&system)?;
/// assert_eq!(answer.roots().len(), 1);
/// # Ok::<(), vroots::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct FloatSolver {
    max_interval_size: Option<f64>,
    limits: Limits,
}

impl FloatSolver {
    /// The default options, with no limit on time or boxes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Solves again, with new proxies, on any root's box that has a wider side than this.
    /// The default is 1e-5, and less in proportion along a side of the search box shorter than 2.
    /// Whatever the size, a side below 2^-32 of its coordinate is narrow enough.
    pub fn max_interval_size(mut self, size: f64) -> Self {
        self.max_interval_size = Some(size);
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

    /// Stops when the handle is used.
    pub fn cancel_on(mut self, cancel: &Cancel) -> Self {
        self.limits.cancel = Some(cancel.clone());
        self
    }

    /// Estimates the roots of expressions and tensors. The box must be finite, and the system square.
    pub fn solve(&self, problem: &Problem) -> Result<FloatSolution> {
        mode::check()?;
        problem.check_square("the float solver")?;
        let (start, domain) = (Instant::now(), problem.outer_box());
        if domain.len() > crate::limits::DENSE_VARIABLES {
            let (most, n) = (crate::limits::DENSE_VARIABLES, domain.len());
            return Err(Error::invalid(format!(
                "the float solver takes at most {most} variables, not {n}; the verified solver takes more"
            )));
        }
        if let Some(i) = domain.iter().position(|side| !side.is_bounded()) {
            let name = &problem.variables()[i];
            let message = format!("`{name}` has an infinite bound, which only the verified solver takes");
            return Err(Error::at(Place::Variable(i), message));
        }
        self.run(problem.variables().to_vec(), start, |watch| match problem.try_system(watch) {
            Ok(system) => {
                regions::solve(&mut TapeSource::new(system), &domain, self.max_interval_size, watch)
            }
            Err(stop) => {
                Outcome { unresolved: vec![domain[..].into()], stop: Some(stop), ..Outcome::default() }
            }
        })
    }

    /// Estimates the roots of closures.
    pub fn solve_functions(&self, mut functions: &Functions<'_>) -> Result<FloatSolution> {
        mode::check()?;
        let domain = functions.domain()?;
        let names = functions.variables();
        self.run(names, Instant::now(), |watch| {
            regions::solve(&mut functions, &domain, self.max_interval_size, watch)
        })
    }

    fn run(
        &self,
        variables: Vec<String>,
        start: Instant,
        search: impl FnOnce(&Watch) -> Outcome,
    ) -> Result<FloatSolution> {
        if let Some(size) = self.max_interval_size.filter(|size| size.is_nan() || *size <= 0.0) {
            return Err(Error::invalid(format!("the largest interval size must be positive, not {size}")));
        }
        let watch = self.limits.watch_from(start);
        let outcome = search(&watch);
        watch.check_mode()?;
        Ok(FloatSolution {
            variables,
            roots: gather::roots(&outcome.finds),
            unresolved: gather::merged(&outcome.unresolved),
            stop: outcome.stop,
            statistics: outcome.statistics,
            elapsed: start.elapsed(),
        })
    }
}
