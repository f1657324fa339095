//! The module `vroots._native`: a thin layer over the vroots crate. `vroots/_native.pyi` has its types.

#![forbid(unsafe_code)]

mod errors;
mod float;
mod problem;
mod program;
mod run;
mod solution;
mod validate;

#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::{
        errors::NotProvedError, float::solve_functions, problem::Problem, program::formula_variables,
        solution::Solution,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
