//! Parts of the solver that the experiments and benchmarks measure.
//!
//! This module is outside the stable API: any release may change or remove what is in it.

pub mod experiments;
pub mod kernels;
