//! What stops a run early: its limits, and a bad floating-point mode.

mod number;
mod pacer;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

pub(crate) use self::number::Watched;
pub(crate) use self::pacer::Pacer;
use crate::mode::{BadMode, Site};
use crate::{Cancel, Result, Stop};

/// About what it takes to put one box into the answer, and each of its sides on top.
const NANOSECONDS_PER_BOX: u64 = 100;
const NANOSECONDS_PER_SIDE: u64 = 600;
/// So much of that work may come after the deadline, so that most runs get all of their time.
const GRACE: Duration = Duration::from_millis(50);

/// What a caller allows each run of a solver.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub(crate) timeout: Option<Duration>,
    pub(crate) max_boxes: Option<u64>,
    pub(crate) cancel: Option<Cancel>,
}

impl Limits {
    /// A timeout too long for the clock is none.
    pub(crate) fn watch_from(&self, start: Instant) -> Watch {
        let deadline = self.timeout.and_then(|timeout| start.checked_add(timeout));
        Watch::new(deadline, self.cancel.clone(), self.max_boxes)
    }
}

/// Shared by all threads, and by its clones. Long computations ask it between their steps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watch {
    deadline: Option<Instant>,
    cancel: Option<Cancel>,
    max_boxes: Option<u64>,
    record: Arc<Record>,
}

#[derive(Debug, Default)]
struct Record {
    boxes: AtomicU64,
    reserved_nanoseconds: AtomicU64,
    interruption: OnceLock<Stop>,
    bad_mode: OnceLock<(BadMode, Site)>,
}

impl Watch {
    pub(crate) fn new(deadline: Option<Instant>, cancel: Option<Cancel>, max_boxes: Option<u64>) -> Self {
        Self { deadline, cancel, max_boxes, record: Arc::default() }
    }

    /// Whether the time is up or the run is cancelled. Once true, it stays so, and the run counts
    /// as [cut short](Self::cut_short).
    pub(crate) fn interruption(&self) -> Option<Stop> {
        self.cut_short().or_else(|| {
            let stop = if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
                Stop::Cancelled
            } else {
                self.deadline
                    .filter(|&deadline| Instant::now() + self.reserve() >= deadline)
                    .map(|_| Stop::Timeout)?
            };
            Some(*self.record.interruption.get_or_init(|| stop))
        })
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interruption().is_some()
    }

    /// The interruption that some computation has been told of, and may have given up for.
    pub(crate) fn cut_short(&self) -> Option<Stop> {
        self.record.interruption.get().copied()
    }

    /// Ends the run early enough to put so many more `boxes` into the answer.
    pub(crate) fn reserve_time_for(&self, boxes: usize, variables: usize) {
        if self.deadline.is_some() {
            let each = NANOSECONDS_PER_BOX + NANOSECONDS_PER_SIDE * variables as u64;
            self.record.reserved_nanoseconds.fetch_add(boxes as u64 * each, Ordering::Relaxed);
        }
    }

    fn reserve(&self) -> Duration {
        Duration::from_nanos(self.record.reserved_nanoseconds.load(Ordering::Relaxed)).saturating_sub(GRACE)
    }

    /// The same watch, for work that comes after the search.
    pub(crate) fn without_box_limit(&self) -> Self {
        Self { max_boxes: None, ..self.clone() }
    }

    /// Asks leave to examine one more box.
    pub(crate) fn take_box(&self) -> Result<(), Stop> {
        if self.max_boxes.is_some_and(|most| self.record.boxes.fetch_add(1, Ordering::Relaxed) >= most) {
            return Err(Stop::MaxBoxes);
        }
        self.interruption().map_or(Ok(()), Err)
    }

    /// Whether the current thread's floating-point mode is good. A bad one cancels the run.
    pub(crate) fn inspect_mode(&self, site: Site) -> bool {
        let Some(mode) = BadMode::detect() else { return true };
        self.record.bad_mode.get_or_init(|| (mode, site));
        self.record.interruption.get_or_init(|| Stop::Cancelled);
        false
    }

    /// An error if any thread of the run has been seen in a bad mode, or the current one is in one.
    pub(crate) fn check_mode(&self) -> Result<()> {
        self.inspect_mode(Site::Callback);
        self.record.bad_mode.get().map_or(Ok(()), |&(mode, site)| Err(mode.error(site)))
    }
}
