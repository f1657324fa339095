//! The float solver on Python's callables, and its answer.

use std::sync::mpsc::{self, Sender};

use pyo3::prelude::*;
use vroots::{Cancel, FloatSolution, Functions};

use crate::run::{Options, finished, serving};

/// Becomes a dict.
#[derive(IntoPyObject)]
pub(crate) struct FloatAnswer {
    json: String,
    csv: String,
    table: String,
    unresolved: Vec<Vec<[f64; 2]>>,
}

impl From<FloatSolution> for FloatAnswer {
    fn from(answer: FloatSolution) -> Self {
        Self {
            json: answer.to_json(),
            csv: answer.to_csv(),
            table: answer.to_string(),
            unresolved: answer.unresolved().to_vec(),
        }
    }
}

/// Asks for one equation's values on a grid.
struct Request {
    equation: usize,
    axes: Vec<Vec<f64>>,
    reply: Sender<Vec<f64>>,
}

/// `sample(equation, axes)` gives an equation's values on a grid, and runs on the caller's thread.
#[pyfunction]
pub(crate) fn solve_functions(
    py: Python<'_>,
    variables: Vec<String>,
    sides: Vec<[f64; 2]>,
    sample: Py<PyAny>,
    options: Options,
) -> PyResult<FloatAnswer> {
    let solve = |cancel: &Cancel, requests: &Sender<Request>| {
        let mut functions = Functions::on(sides).named(&variables);
        for equation in 0..variables.len() {
            functions = functions.grid_function(move |axes, values| {
                let (reply, replies) = mpsc::channel();
                let is_sent = requests.send(Request { equation, axes: axes.to_vec(), reply }).is_ok();
                match is_sent.then(|| replies.recv()) {
                    Some(Ok(sampled)) => values.copy_from_slice(&sampled),
                    // Python has raised, so the answer is about to be thrown away.
                    _ => values.fill(f64::NAN),
                }
            });
        }
        options.float_solver(cancel).solve_functions(&functions)
    };
    let serve = |py: Python<'_>, request: Option<Request>| {
        let Some(request) = request else { return Ok(()) };
        let values = sample.call1(py, (request.equation, request.axes))?.extract(py)?;
        // The solver waits for the reply unless it has panicked, which is raised later.
        request.reply.send(values).ok();
        Ok(())
    };
    finished(serving(py, solve, serve)?).map(FloatAnswer::from)
}
