//! The verified answer. Python reads its contents from the JSON.

use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::errors::raised;

#[pyclass(frozen, module = "vroots._native")]
pub(crate) struct Solution(pub(crate) vroots::Solution);

#[pymethods]
impl Solution {
    #[new]
    fn from_json(json: &str) -> PyResult<Self> {
        vroots::Solution::from_json(json).map(Self).map_err(raised)
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn to_csv(&self) -> String {
        self.0.to_csv()
    }

    fn to_table(&self) -> String {
        self.0.to_string()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.to_json(),))
    }
}
