//! The verified answer. Python reads most of it from the JSON.

use pyo3::prelude::*;
use pyo3::types::PyType;
use vroots::Branch;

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

    fn parameters(&self) -> Vec<String> {
        self.0.parameters().to_vec()
    }

    fn missing_equations(&self) -> usize {
        self.0.missing_equations()
    }

    fn free(&self) -> Vec<Vec<usize>> {
        self.0.roots().iter().map(|root| root.free().to_vec()).collect()
    }

    /// The hull of each, and the places of its boxes.
    fn branches(&self) -> Vec<(Vec<[f64; 2]>, Vec<usize>)> {
        let hull =
            |branch: &Branch| branch.bounds().iter().map(|side| [side.inf() + 0.0, side.sup()]).collect();
        self.0.branches().iter().map(|branch| (hull(branch), branch.boxes().to_vec())).collect()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (String,)) {
        (py.get_type::<Self>(), (self.to_json(),))
    }
}
