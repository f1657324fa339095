//! Ctrl-C.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use vroots::Cancel;

/// The shell's code for a process that SIGINT ended.
const INTERRUPTED: i32 = 130;
/// The handler's thread is asleep after this long. While it starts, it slows a short solve.
const THREAD_START: Duration = Duration::from_micros(400);

/// Ctrl-C ends the process, except for the first one after [`Self::cancel_handle`].
pub struct Interrupt {
    cancel: Arc<OnceLock<Cancel>>,
    installed: Instant,
}

impl Interrupt {
    /// Call this before reading the input, so that the thread starts meanwhile.
    pub fn install() -> Self {
        let cancel = Arc::new(OnceLock::<Cancel>::new());
        let shared = Arc::clone(&cancel);
        // If no handler can be set, Ctrl-C still ends the process in the usual way.
        let _ = ctrlc::set_handler(move || match shared.get() {
            Some(cancel) if !cancel.is_cancelled() => cancel.cancel(),
            _ => std::process::exit(INTERRUPTED),
        });
        Self { cancel, installed: Instant::now() }
    }

    /// The handle that the next Ctrl-C uses.
    pub fn cancel_handle(&self) -> &Cancel {
        while self.installed.elapsed() < THREAD_START {
            std::thread::yield_now();
        }
        self.cancel.get_or_init(Cancel::new)
    }
}
