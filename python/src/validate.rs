//! The judge of root lists.

use std::path::PathBuf;

use pyo3::prelude::*;
use vroots::{Check, FloatSolver, Problem, RootList, Solver, Validation, Validator};

type Boxes = Vec<Vec<[f64; 2]>>;

/// Where a list of roots comes from.
#[derive(FromPyObject)]
pub(crate) enum Listed {
    Points(Vec<Vec<f64>>, Option<Boxes>),
    File(PathBuf),
}

/// Becomes a dict.
#[derive(IntoPyObject)]
pub(crate) struct Report {
    json: String,
    table: String,
    has_faults: bool,
}

impl From<Validation> for Report {
    fn from(report: Validation) -> Self {
        Self { json: report.to_json(), table: report.to_string(), has_faults: report.has_faults() }
    }
}

impl From<&Check> for Report {
    fn from(check: &Check) -> Self {
        Self { json: check.to_json(), table: check.to_string(), has_faults: check.has_faults() }
    }
}

/// With no list, it judges the float solver.
pub(crate) fn validate(
    problem: &Problem,
    listed: Option<Listed>,
    tolerance: Option<f64>,
    solver: Solver,
    float_solver: &FloatSolver,
) -> vroots::Result<Report> {
    Validator::check(problem)?;
    let list = match listed {
        Some(Listed::Points(points, None)) => RootList::from_points(points),
        Some(Listed::Points(points, Some(boxes))) => RootList::from_points(points).with_boxes(boxes),
        Some(Listed::File(path)) => RootList::from_file(path, problem)?,
        None => RootList::from(&float_solver.solve(problem)?),
    };
    let validator = Validator::new().solver(solver);
    tolerance.into_iter().fold(validator, Validator::tolerance).validate(problem, &list).map(Report::from)
}
