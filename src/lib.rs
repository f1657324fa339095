//! Finds all real roots of n equations in a box, and proves the answer.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod arith;
mod assemble;
mod certify;
mod contract;
mod error;
mod expr;
mod float;
mod format;
pub mod limits;
mod linear;
mod pieces;
#[cfg(feature = "plot")]
mod plot;
mod polynomial;
mod problem;
mod proxy;
mod search;
mod solution;
mod solver;
mod subdivide;
mod tape;
mod validate;
mod watch;

pub use error::{Error, Place, Result};
pub use expr::Expr;
pub use float::{FloatRoot, FloatSolution, FloatSolver, Functions, Warning};
pub use format::Format;
pub use problem::{Problem, ProblemBuilder};
pub use solution::{PreciseRoot, Reason, Root, Solution, Statistics, Status, Stop};
pub use solver::{Cancel, Progress, Solver, polish, solve};
pub use validate::{Finding, RootList, Validation, Validator, Verdict};
pub use {inari, ndarray, rug};
