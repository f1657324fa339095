//! Ctrl-C. The handler needs no thread, which would slow the start and every allocation.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::SIGINT;
use signal_hook::flag;
use vroots::Cancel;

/// The shell's code for a process that SIGINT ended.
const INTERRUPTED: i32 = 130;

/// Ctrl-C ends the process, except for the first one after [`Self::cancel_handle`].
pub struct Interrupt {
    /// Whether the next one does.
    is_fatal: Arc<AtomicBool>,
    cancel: OnceCell<Cancel>,
}

impl Interrupt {
    pub fn install() -> Self {
        let is_fatal = Arc::new(AtomicBool::new(true));
        // If no handler can be set, Ctrl-C still ends the process in the usual way.
        let _ = flag::register_conditional_shutdown(SIGINT, INTERRUPTED, Arc::clone(&is_fatal))
            .and_then(|_| flag::register(SIGINT, Arc::clone(&is_fatal)));
        Self { is_fatal, cancel: OnceCell::new() }
    }

    /// The handle that the next Ctrl-C uses.
    pub fn cancel_handle(&self) -> &Cancel {
        self.cancel.get_or_init(|| {
            self.is_fatal.store(false, Ordering::SeqCst);
            Cancel::from(Arc::clone(&self.is_fatal))
        })
    }
}
