//! The limits that stop a run early.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use crate::{Cancel, Stop};

/// Shared by all threads. Long computations ask it between their steps.
#[derive(Debug, Default)]
pub(crate) struct Watch {
    deadline: Option<Instant>,
    cancel: Option<Cancel>,
    max_boxes: Option<u64>,
    boxes: AtomicU64,
}

impl Watch {
    pub(crate) fn new(deadline: Option<Instant>, cancel: Option<Cancel>, max_boxes: Option<u64>) -> Self {
        Self { deadline, cancel, max_boxes, boxes: AtomicU64::new(0) }
    }

    /// Whether the time is up or the run is cancelled. Once true, it stays so.
    pub(crate) fn interruption(&self) -> Option<Stop> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Some(Stop::Cancelled)
        } else {
            self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::Timeout)
        }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.interruption().is_some()
    }

    /// Asks leave to examine one more box.
    pub(crate) fn take_box(&self) -> Result<(), Stop> {
        if self.max_boxes.is_some_and(|most| self.boxes.fetch_add(1, Ordering::Relaxed) >= most) {
            return Err(Stop::MaxBoxes);
        }
        self.interruption().map_or(Ok(()), Err)
    }
}
