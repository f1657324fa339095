//! Parts of the solver that the experiments, the benchmarks and the Python package use.
//!
//! This module is outside the stable API: any release may change or remove what is in it.

pub mod bindings;
pub mod experiments;
pub mod kernels;
