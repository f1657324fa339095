//! The module `vroots._native`: a thin layer over the vroots crate. `vroots/_native.pyi` has its types.

#![forbid(unsafe_code)]

#[path = "../../src/bin/vroots/main.rs"]
#[expect(dead_code, reason = "its `main` is the executable's")]
mod command;
mod draft;
mod errors;
mod float;
mod probe;
mod problem;
mod program;
mod run;
mod solution;
mod sweep;
mod validate;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule(name = "_native")]
mod native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        draft::Draft,
        errors::NotProvedError,
        float::solve_functions,
        probe::finite_part,
        problem::Problem,
        program::read_formula,
        solution::Solution,
        sweep::{solve_each, solve_rows},
    };

    /// Runs the `vroots` command, and gives its exit code.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| crate::command::run(arguments))
    }

    #[pymodule_export]
    const FILE_BYTES: usize = vroots::limits::FILE_BYTES;

    #[pymodule_export]
    const ROUNDING: f64 = crate::probe::ROUNDING;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
