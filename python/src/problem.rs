//! A built problem, and what can be done with it.

use std::collections::HashMap;

use pyo3::prelude::*;

use crate::errors::{located, raised};
use crate::float::FloatAnswer;
use crate::program::{Program, expression};
use crate::run::{Options, Outcome, interruptibly, to_the_end};
use crate::solution::Solution;
use crate::validate::{Listed, Report, validate};

#[pyclass(frozen, module = "vroots._native")]
pub(crate) struct Problem(pub(crate) vroots::Problem);

#[pymethods]
impl Problem {
    #[new]
    fn new(
        py: Python<'_>,
        variables: Vec<String>,
        sides: Vec<[Program<'_>; 2]>,
        imaginary_sides: HashMap<String, [Program<'_>; 2]>,
        parameters: Vec<String>,
        equations: Vec<Program<'_>>,
    ) -> PyResult<Self> {
        let mut builder = vroots::Problem::builder();
        for (name, side) in variables.iter().zip(&sides) {
            let bound = |program| {
                expression(program, &[]).map_err(|error| located(py, &format!("a bound of `{name}`"), &error))
            };
            let (lower, upper) = (bound(&side[0])?, bound(&side[1])?);
            builder = match imaginary_sides.get(name) {
                Some([bottom, top]) => {
                    builder.complex_variable(name, [lower, upper], [bound(bottom)?, bound(top)?])
                }
                None if parameters.contains(name) => builder.parameter(name, lower, upper),
                None => builder.variable(name, lower, upper),
            };
        }
        for (number, program) in (1..).zip(&equations) {
            let place = |error| located(py, &format!("equation {number}"), &error);
            builder = builder.equation(expression(program, &variables).map_err(place)?);
        }
        py.detach(|| builder.build()).map(Self).map_err(raised)
    }

    fn domain(&self) -> Vec<[f64; 2]> {
        self.0.domain().iter().map(|side| [side.inf(), side.sup()]).collect()
    }

    fn residuals(&self, py: Python<'_>, points: Vec<Vec<f64>>) -> PyResult<Vec<Vec<f64>>> {
        to_the_end(py, |cancel| {
            points.iter().take_while(|_| !cancel.is_cancelled()).map(|x| self.0.residuals(x)).collect()
        })
    }

    fn solve(&self, py: Python<'_>, options: Options) -> PyResult<Outcome<Solution>> {
        let (result, interruption) = interruptibly(py, |cancel| options.solver(cancel).solve(&self.0))?;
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
    ) -> PyResult<Report> {
        to_the_end(py, |cancel| validate(&self.0, listed, tolerance, &options, cancel))
    }

    /// The report, and the answer with its certificate.
    fn check(&self, py: Python<'_>, options: Options, solution: &Solution) -> PyResult<(Report, Solution)> {
        let check = to_the_end(py, |cancel| options.checker(cancel).check(&self.0, &solution.0))?;
        Ok((Report::from(&check), Solution(solution.0.clone().with_certificate(&check))))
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
