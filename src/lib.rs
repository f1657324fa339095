//! Finds all roots of a system of equations in a box, and proves the answer.
//!
//! ```
//! use vroots::{Expr, Problem, Status};
//!
//! let (x, y) = (Expr::var("x"), Expr::var("y"));
//! let problem = Problem::builder()
//!     .variable("x", -2, 2)
//!     .variable("y", -2, 2)
//!     .equation(x.powi(2) + y.powi(2) - 1.0)
//!     .equation(x.sin() - &y)
//!     .build()?;
//! let solution = vroots::solve(&problem)?;
//! assert_eq!(solution.roots().len(), 2);
//! assert!(solution.roots().iter().all(|root| root.status() == Status::Unique));
//! # Ok::<(), vroots::Error>(())
//! ```
//!
//! Every root in the search box lies in a returned box, also after an early stop, and each
//! box's [`Status`] is proved. [`Solver`] has the options, [`polish`] makes reference values, and
//! [`FloatSolver`] is the unproved solver that takes closures.
//!
//! On x86-64, build with `RUSTFLAGS=-Ctarget-cpu=x86-64-v3 TARGET_CPU=x86-64-v3`.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod arith;
mod assemble;
mod boxes;
mod branches;
mod cache;
mod certify;
mod check;
mod checker;
mod complex;
mod contract;
mod error;
mod exact;
mod expr;
mod float;
mod format;
#[doc(hidden)]
pub mod internals;
mod isolate;
pub mod limits;
mod linear;
mod mode;
mod multiple;
mod pieces;
#[cfg(feature = "plot")]
mod plot;
mod polynomial;
mod problem;
mod processor;
mod proxy;
mod route;
mod search;
mod solution;
mod solver;
mod spot;
mod subdivide;
mod tape;
#[cfg(test)]
mod testing;
mod threads;
mod undefined;
mod univariate;
mod validate;
mod watch;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

pub use branches::Branch;
pub use checker::{Check, Checker, Doubt};
pub use error::{Error, Place, Result};
pub use expr::Expr;
pub use float::{FloatRoot, FloatSolution, FloatSolver, Functions, Warning};
pub use format::Format;
pub use problem::{Problem, ProblemBuilder};
pub use solution::{PreciseRoot, Reason, Root, Solution, Statistics, Status, Stop};
pub use solver::{Cancel, Progress, Solver, polish, solve};
pub use validate::{Finding, RootList, Validation, Validator, Verdict};
pub use {inari, ndarray, rug};

/// The tutorials' Rust examples.
#[cfg(doctest)]
#[doc = include_str!("../docs/tutorial-enclose.md")]
#[doc = include_str!("../docs/tutorial-validate.md")]
#[doc = include_str!("../docs/tutorial-references.md")]
struct Tutorials;
