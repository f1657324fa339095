//! The paper's floating-point solver. It shares the subdivision with the verified solver, but its
//! errors are estimates and it ignores rounding, so it proves nothing.
//!
//! ```text
//! source       closures or a tape, sampled on grids
//! sampler      one grid's samples, checked and scaled
//! degree       the degree along each axis (section 2.1.1)
//! approximate  the proxy and its estimated error (section 2.1.2)
//! leaves       the search with one set of proxies (Algorithm 2), and the final zoom
//! regions      new proxies on boxes that stay large (Algorithm 1)
//! gather       merging, and the warnings
//! ```

mod approximate;
mod cosine;
mod degree;
mod functions;
mod gather;
mod leaves;
mod regions;
mod sampler;
mod solution;
mod solver;
mod source;
mod tape;
#[cfg(test)]
mod tests;

pub use functions::Functions;
pub use solution::{FloatRoot, FloatSolution, Warning};
pub use solver::FloatSolver;
