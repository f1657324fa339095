//! The crate's errors as Python exceptions.

use pyo3::exceptions::{PyArithmeticError, PyFloatingPointError, PyValueError};
use pyo3::prelude::*;
use vroots::Error;

pyo3::create_exception!(
    vroots,
    NotProvedError,
    PyArithmeticError,
    "`polish` could not prove a root near its starting point."
);

pub(crate) fn raised(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::NotProved { .. } => NotProvedError::new_err(message),
        Error::FloatingPointMode { .. } => PyFloatingPointError::new_err(message),
        // The kind picks the class, such as `FileNotFoundError`.
        Error::Io { source, .. } => std::io::Error::new(source.kind(), message).into(),
        _ => PyValueError::new_err(message),
    }
}

/// Puts the part of the input that is at fault before the message.
pub(crate) fn located(py: Python<'_>, place: &str, error: &PyErr) -> PyErr {
    PyErr::from_type(error.get_type(py), format!("{place}: {}", error.value(py)))
}
