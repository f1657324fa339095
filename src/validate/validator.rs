//! The validator's options and entry point.

use std::time::Instant;

use super::judge::Judge;
use super::pace::Pace;
use super::target::{mark_rough, targets};
use super::tolerance::Tolerance;
use super::{RootList, Validation};
use crate::watch::Watch;
use crate::{Error, Problem, Result, Solution, Solver};

/// Enough to measure an error to a thousandth of an ulp. Most proofs have this without MPFR.
const DIGITS: u32 = 19;

/// Compares a list of roots with the verified answer.
///
/// ```
/// use vroots::{Problem, RootList, Validator, Verdict};
///
/// let problem: Problem = "x in [-2, 2] \n x^3 = x".parse()?;
/// let report = Validator::new().validate(&problem, &RootList::from_points([[0.0], [1.0], [1.5]]))?;
/// assert_eq!(report.count(Verdict::Matched), 2);
/// assert_eq!(report.count(Verdict::Missed), 1);
/// assert_eq!(report.count(Verdict::Spurious), 1);
/// # Ok::<(), vroots::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Validator {
    solver: Solver,
    tolerance: Option<f64>,
}

impl Validator {
    /// The default tolerance, and a verified solver with its default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// How far each coordinate of a point may be from the root that it stands for.
    ///
    /// The default is 1e-5 of the coordinate's scale. That is its size at the root, but at least 1,
    /// and at most half the width of its interval. At a multiple root it is at least 100 times as
    /// much, and grows with the multiplicity.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = Some(tolerance);
        self
    }

    /// The solver that makes the verified answer, for its threads, limits and cancel handle.
    /// Its timeout and cancel handle also hold for the judging.
    pub fn solver(mut self, solver: Solver) -> Self {
        self.solver = solver;
        self
    }

    /// Tells before there is a list whether a problem's roots can be judged: the system must be square.
    pub fn check(problem: &Problem) -> Result<()> {
        problem.check_square("`validate`")
    }

    /// Solves the problem, polishes its roots, and judges the list.
    /// A wrong list is no error: see [`Validation::has_faults`].
    pub fn validate(&self, problem: &Problem, list: &RootList) -> Result<Validation> {
        Self::check(problem)?;
        if let Some(tolerance) = self.tolerance.filter(|t| !(t.is_finite() && *t >= 0.0)) {
            return Err(Error::invalid(format!(
                "the tolerance must be finite and not negative, not {tolerance}"
            )));
        }
        list.check(problem.variables().len())?;
        let watch = self.solver.limits.watch_from(Instant::now()).without_box_limit();
        let answer =
            Solver { accepts_sharp_proofs: true, ..self.solver.clone() }.digits(DIGITS).solve(problem)?;
        Ok(self.judge(problem, &answer, list, &watch))
    }

    pub(super) fn judge(
        &self,
        problem: &Problem,
        answer: &Solution,
        list: &RootList,
        watch: &Watch,
    ) -> Validation {
        let search_stop = answer.stop();
        let tolerance = Tolerance {
            given: self.tolerance,
            domain: problem.outer_box(),
            is_search_complete: search_stop.is_none(),
        };
        let targets = &mut targets(answer.roots(), list.points().len());
        mark_rough(targets, problem, watch);
        let (findings, judging_stop) =
            Judge { problem, targets, list, tolerance, pace: Pace::new(watch) }.findings();
        let (variables, undefined) = (problem.variables().to_vec(), answer.is_partly_undefined());
        Validation { variables, findings, tolerance: self.tolerance, undefined, search_stop, judging_stop }
    }
}
