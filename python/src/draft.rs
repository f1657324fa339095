//! A problem whose programs may still wait for a row of a sweep.

use std::collections::HashMap;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use vroots::ProblemBuilder;

use crate::errors::{located, raised};
use crate::problem::Problem;
use crate::program::{Program, Recorded};

#[pyclass(frozen, module = "vroots._native")]
pub(crate) struct Draft {
    /// It has only the variables.
    builder: ProblemBuilder,
    programs: Vec<Program>,
}

#[pymethods]
impl Draft {
    #[new]
    fn new(
        py: Python<'_>,
        variables: Vec<String>,
        sides: Vec<[Recorded<'_>; 2]>,
        imaginary_sides: HashMap<String, [Recorded<'_>; 2]>,
        parameters: Vec<String>,
        programs: Vec<Recorded<'_>>,
    ) -> PyResult<Self> {
        let mut builder = vroots::Problem::builder();
        for (name, side) in variables.iter().zip(&sides) {
            let bound = |recorded| {
                let value = Program::new(recorded, &[]).and_then(|program| program.value());
                value.map_err(|error| located(py, &format!("a bound of `{name}`"), &error))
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
        let program = |(number, recorded): (usize, &Recorded<'_>)| {
            Program::new(recorded, &variables)
                .map_err(|error| located(py, &format!("equation {number}"), &error))
        };
        Ok(Self { builder, programs: (1..).zip(&programs).map(program).collect::<PyResult<_>>()? })
    }

    fn build(&self, py: Python<'_>, row: Vec<f64>) -> PyResult<Problem> {
        py.detach(|| self.problem(&row)).map(Problem)
    }
}

impl Draft {
    pub(crate) fn problem(&self, row: &[f64]) -> PyResult<vroots::Problem> {
        let mut builder = self.builder.clone();
        for program in &self.programs {
            let statements =
                program.run(row).ok_or_else(|| PyValueError::new_err("a program is malformed"))?;
            builder = statements.into_iter().fold(builder, |builder, statement| statement.added_to(builder));
        }
        builder.build().map_err(raised)
    }
}
