//! The time limit and the cancel handle, while a list is judged.

use std::cell::Cell;

use crate::Stop;
use crate::watch::Watch;

/// The work between two looks at the watch, in comparisons of coordinates. None comes before the
/// first share, so a short list is still judged against a search that was stopped.
const SHARE: usize = 1 << 22;

pub(super) struct Pace<'a> {
    watch: &'a Watch,
    work: Cell<usize>,
}

impl<'a> Pace<'a> {
    pub(super) fn new(watch: &'a Watch) -> Self {
        Self { watch, work: Cell::new(0) }
    }

    /// Asks leave to do some work. After one refusal, all are refused.
    pub(super) fn spend(&self, work: usize) -> Result<(), Stop> {
        self.work.set(self.work.get().saturating_add(work));
        if self.work.get() >= SHARE {
            self.watch.interruption().map_or(Ok(()), Err)?;
            self.work.set(0);
        }
        Ok(())
    }
}
