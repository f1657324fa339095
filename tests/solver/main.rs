//! The verified solver, through its public API.

mod api;
mod digits;
mod hard;
mod inequalities;
mod many_variables;
mod pieces;
mod planted;
mod special;
mod stopping;
mod stubborn;
mod support;
mod tensors;
