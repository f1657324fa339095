//! The verified answer. Python reads what is seldom wanted from the JSON.

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyType};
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

    fn variables(&self) -> Vec<String> {
        self.0.variables().to_vec()
    }

    /// The number of coordinates, and those of all points.
    fn points<'py>(&self, py: Python<'py>) -> (usize, Bound<'py, PyByteArray>) {
        self.doubles(py, self.0.roots().iter().flat_map(|root| root.point()).copied())
    }

    /// The number of coordinates, and the ends of all boxes' sides.
    fn boxes<'py>(&self, py: Python<'py>) -> (usize, Bound<'py, PyByteArray>) {
        let sides = self.0.roots().iter().flat_map(|root| root.bounds());
        self.doubles(py, sides.flat_map(|side| [side.inf(), side.sup()]))
    }

    fn statuses(&self) -> Vec<String> {
        self.0.roots().iter().map(|root| root.status().to_string()).collect()
    }

    fn stop(&self) -> Option<String> {
        self.0.stop().map(|stop| stop.to_string())
    }

    fn __len__(&self) -> usize {
        self.0.roots().len()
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

impl Solution {
    fn doubles<'py>(
        &self,
        py: Python<'py>,
        values: impl Iterator<Item = f64>,
    ) -> (usize, Bound<'py, PyByteArray>) {
        // Adding zero turns -0 into 0, as the JSON does.
        let bytes: Vec<u8> = values.flat_map(|x| (x + 0.0).to_ne_bytes()).collect();
        (self.0.variables().len(), PyByteArray::new(py, &bytes))
    }
}
