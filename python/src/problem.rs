//! A built problem, and what can be done with it.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use vroots::internals::bindings;

use crate::errors::{located, raised};
use crate::float::FloatAnswer;
use crate::probe;
use crate::run::{Bar, Options, Outcome, finished, interruptibly, solve, to_the_end};
use crate::solution::Solution;
use crate::validate::{Listed, Report, validate};

#[pyclass(frozen, module = "vroots._native")]
pub(crate) struct Problem(pub(crate) vroots::Problem);

#[pymethods]
impl Problem {
    /// Reads the content of the file at `path`.
    #[new]
    fn parse(py: Python<'_>, path: PathBuf, content: &[u8]) -> PyResult<Self> {
        let problem = py.detach(|| vroots::Problem::parse(content, bindings::format_of(&path)));
        problem.map(Self).map_err(|error| located(py, &path.display().to_string(), &raised(error)))
    }

    fn variables(&self) -> Vec<String> {
        self.0.variables().to_vec()
    }

    fn domain(&self) -> Vec<[f64; 2]> {
        self.0.domain().iter().map(|side| [side.inf(), side.sup()]).collect()
    }

    fn residuals(&self, py: Python<'_>, points: Vec<Vec<f64>>) -> PyResult<Vec<Vec<f64>>> {
        points.iter().map(|x| py.check_signals().and_then(|()| self.0.residuals(x).map_err(raised))).collect()
    }

    fn probes(&self) -> Vec<Vec<f64>> {
        probe::points(&self.0)
    }

    fn plainly_agrees_with<'py>(
        &self,
        functions: Vec<Bound<'py, PyAny>>,
        args: &Bound<'py, PyTuple>,
        convert: &Bound<'py, PyAny>,
        is_vector: bool,
    ) -> PyResult<bool> {
        probe::plainly_agree(&self.0, &functions, args, convert, is_vector)
    }

    fn break_an_inequality(&self, points: Vec<Vec<f64>>) -> PyResult<Vec<bool>> {
        bindings::break_an_inequality(&self.0, &points).map_err(raised)
    }

    fn solve(&self, py: Python<'_>, options: Options, bar: Bar) -> PyResult<Outcome<Solution>> {
        let (result, interruption) = solve(py, &self.0, &options, &bar)?;
        Ok((Solution(result.map_err(raised)?), interruption))
    }

    fn solve_piece(
        &self,
        py: Python<'_>,
        options: Options,
        index: usize,
        count: usize,
    ) -> PyResult<Solution> {
        to_the_end(py, |cancel| options.solver(cancel).solve_piece(&self.0, index, count)).map(Solution)
    }

    fn merge(
        &self,
        py: Python<'_>,
        options: Options,
        pieces: Vec<Option<PyRef<'_, Solution>>>,
    ) -> PyResult<Outcome<Solution>> {
        let pieces: Vec<_> = pieces.iter().map(|piece| piece.as_ref().map(|piece| piece.0.clone())).collect();
        let (result, interruption) =
            interruptibly(py, |cancel| options.solver(cancel).merge(&self.0, &pieces))?;
        Ok((Solution(result.map_err(raised)?), interruption))
    }

    fn solve_float(&self, py: Python<'_>, options: Options) -> PyResult<FloatAnswer> {
        to_the_end(py, |cancel| options.float_solver(cancel).solve(&self.0)).map(FloatAnswer::from)
    }

    fn validate(
        &self,
        py: Python<'_>,
        options: Options,
        listed: Option<Listed>,
        tolerance: Option<f64>,
        bar: Bar,
    ) -> PyResult<Report> {
        finished(bar.during(py, &options, |solver, cancel| {
            validate(&self.0, listed, tolerance, solver, &options.float_solver(cancel))
        })?)
    }

    /// The report, and if it is to `certify`, the answer with its certificate.
    fn check(
        &self,
        py: Python<'_>,
        options: Options,
        solution: &Solution,
        certify: bool,
    ) -> PyResult<(Report, Option<Solution>)> {
        let check = to_the_end(py, |cancel| options.checker(cancel).check(&self.0, &solution.0))?;
        Ok((Report::from(&check), certify.then(|| Solution(solution.0.clone().with_certificate(&check)))))
    }

    fn polish(
        &self,
        py: Python<'_>,
        options: Options,
        start: Vec<f64>,
        digits: u32,
    ) -> PyResult<(Vec<String>, Vec<[String; 2]>)> {
        let root = to_the_end(py, |cancel| options.solver(cancel).polish(&self.0, &start, digits))?;
        Ok((root.decimal_point(), root.decimal_bounds()))
    }
}
