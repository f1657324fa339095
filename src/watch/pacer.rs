//! Asking the watch from loops whose steps may take nanoseconds or seconds.

use std::cell::Cell;

use super::Watch;

/// Work is counted in bits of operands, so this is about a thousand operations on doubles.
const WORK_BETWEEN_CHECKS: usize = 1 << 16;

/// Reads the clock only after enough work, since that costs as much as a small step.
pub(crate) struct Pacer<'a> {
    watch: &'a Watch,
    unchecked: Cell<usize>,
}

impl<'a> Pacer<'a> {
    pub(crate) fn new(watch: &'a Watch) -> Self {
        Self { watch, unchecked: Cell::new(0) }
    }

    /// Asks leave for so many operations on numbers of `bits`. Once refused, it always is.
    pub(crate) fn allows(&self, operations: usize, bits: u32) -> bool {
        let work = self.unchecked.get().saturating_add(operations.saturating_mul(bits as usize));
        let is_due = work >= WORK_BETWEEN_CHECKS;
        let is_refused = is_due && self.watch.is_interrupted();
        self.unchecked.set(if is_due && !is_refused { 0 } else { work });
        !is_refused
    }
}
