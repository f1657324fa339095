//! The Chebyshev subdivision and reduction method (the paper's Algorithm 2), one step at a time.
//!
//! A [`Cell`] is a box with a proxy for each equation. The verified solver and the float solver
//! both drive their cells through [`Subdivider::step`] and [`Subdivider::split`].

mod cell;
mod checks;
mod step;
#[cfg(test)]
mod tests;

pub(crate) use cell::Cell;
pub(crate) use step::{NEGLIGIBLE_SHARE, Step, Subdivider, most_influential, split_lazily};
