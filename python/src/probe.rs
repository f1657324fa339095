//! The points at which a trace is compared with its function, and the quick part of that comparison.

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyTuple};
use vroots::Problem;

use crate::errors::raised;

const PROBES: usize = 3;
const GOLDEN_SHARE: f64 = 0.618_033_988_749_894_9;

/// The difference that rounding may explain, as a share of the largest intermediate value.
pub(crate) const ROUNDING: f64 = 1e-6;

/// The side, with an infinite end brought in to just past the other end, or past zero.
#[pyfunction]
pub(crate) fn finite_part(lo: f64, hi: f64) -> (f64, f64) {
    let anchor = [lo, hi].into_iter().find(|end| end.is_finite()).unwrap_or(0.0);
    let reach = anchor.abs().max(1.0);
    (if lo.is_finite() { lo } else { anchor - reach }, if hi.is_finite() { hi } else { anchor + reach })
}

/// Points of the box that share no pattern with it: the golden ratio spreads them.
pub(crate) fn points(problem: &Problem) -> Vec<Vec<f64>> {
    let (domain, mut share) = (problem.domain(), 0.0);
    let mut coordinate = |side: &vroots::inari::Interval| {
        let (lo, hi) = finite_part(side.inf(), side.sup());
        share = (share + GOLDEN_SHARE) % 1.0;
        (1.0 - share) * lo + share * hi
    };
    (0..PROBES).map(|_| domain.iter().map(&mut coordinate).collect()).collect()
}

/// Whether the functions, which are all the equations, plainly have the problem's values at its probes.
/// `convert` makes their argument of a vector, or else each argument of a number.
pub(crate) fn plainly_agree<'py>(
    problem: &Problem,
    functions: &[Bound<'py, PyAny>],
    args: &Bound<'py, PyTuple>,
    convert: &Bound<'py, PyAny>,
    is_vector: bool,
) -> PyResult<bool> {
    let py = args.py();
    let values_at = |point: &[f64]| -> PyResult<Vec<f64>> {
        let mut arguments = if is_vector {
            vec![convert.call1((point,))?]
        } else {
            point.iter().map(|&x| convert.call1((x,))).collect::<PyResult<_>>()?
        };
        arguments.extend(args);
        let (arguments, mut values) = (PyTuple::new(py, arguments)?, Vec::new());
        for function in functions {
            let result = function.call1(&arguments)?;
            if let Ok(value) = result.cast::<PyFloat>() {
                values.push(value.value());
                continue;
            }
            for value in result.try_iter()? {
                values.push(value?.cast::<PyFloat>()?.value());
            }
        }
        Ok(values)
    };
    for point in points(problem) {
        let called = match values_at(&point) {
            Err(error) if error.is_instance_of::<PyException>(py) => return Ok(false),
            called => called?,
        };
        let traced = problem.residuals(&point).map_err(raised)?;
        let agree = |(a, b): (&f64, &f64)| !a.is_finite() || (a - b).abs() <= ROUNDING * a.abs();
        if called.len() != traced.len() || !called.iter().zip(&traced).all(agree) {
            return Ok(false);
        }
    }
    Ok(true)
}
