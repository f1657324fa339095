//! The tape: one graph of operations for a whole system, run by any kind of number.

mod degree;
mod derive;
mod evaluate;
mod graph;
mod layout;
mod lower;
mod split;
mod symbol;
mod system;
#[cfg(test)]
mod tests;
mod transplant;

pub(crate) use evaluate::Slots;
pub(crate) use graph::{Graph, NodeId, Op};
pub(crate) use layout::{Layout, Order};
pub(crate) use lower::Lowering;
pub(crate) use split::{ComplexGraph, Parts, Splitter, complex_slots};
pub(crate) use system::{Condition, Row, System};
pub(crate) use transplant::Transplant;
