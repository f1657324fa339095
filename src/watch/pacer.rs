//! Asking the watch from loops whose steps may take nanoseconds or seconds.

use std::cell::Cell;

use super::Watch;

/// Work is counted in bits of operands, so this is about a thousand operations on doubles.
const WORK_BETWEEN_CHECKS: usize = 1 << 16;

/// Reads the clock only after enough work, since that costs as much as a small step.
/// The default one has no watch, and allows everything.
#[derive(Debug, Default)]
pub(crate) struct Pacer<'a> {
    watch: Option<&'a Watch>,
    unchecked: Cell<usize>,
}

impl<'a> Pacer<'a> {
    pub(crate) fn new(watch: impl Into<Option<&'a Watch>>) -> Self {
        Self { watch: watch.into(), unchecked: Cell::new(0) }
    }

    /// Asks leave for so many operations on numbers of `bits`. Once refused, it always is.
    #[inline]
    pub(crate) fn allows(&self, operations: usize, bits: u32) -> bool {
        let work = self.unchecked.get().saturating_add(operations.saturating_mul(bits as usize));
        let is_due = work >= WORK_BETWEEN_CHECKS;
        let is_refused = is_due && self.watch.is_some_and(Watch::is_interrupted);
        self.unchecked.set(if is_due && !is_refused { 0 } else { work });
        !is_refused
    }

    /// Asks leave for so many operations of the tape, on intervals of doubles.
    #[inline]
    pub(crate) fn allows_steps(&self, steps: usize) -> bool {
        self.allows(steps, f64::MANTISSA_DIGITS)
    }

    /// Asks leave for so many multiplications in a matrix kernel, where they cost far less.
    #[inline]
    pub(crate) fn allows_products(&self, products: usize) -> bool {
        self.allows(products, 1)
    }

    /// Whether any computation of the run has been told to stop. This does not read the clock.
    #[inline]
    pub(crate) fn is_cut_short(&self) -> bool {
        self.watch.is_some_and(|watch| watch.cut_short().is_some())
    }
}
