//! Chebyshev proxies: polynomials on [-1, 1]^n with a proved bound on their distance from f.

mod build;
mod chebyshev;
mod clenshaw;
mod columns;
mod ellipse;
mod frame;
mod matrix;
mod product;
mod recurrence;
mod sample;
mod substitute;
#[cfg(test)]
mod tests;
mod transform;

pub(crate) use build::{Builder, Built, Refusal, Request};
pub(crate) use chebyshev::Chebyshev;
pub(crate) use frame::Affine;
pub(crate) use matrix::substitution_columns;
pub(crate) use substitute::substitute;
pub(crate) use transform::{Rounding, Transformer, bare_product};
