//! The progress bar. It has no thread of its own, and a short run never builds it.

use std::io::{self, IsTerminal};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use vroots::{Progress, Solver};

const QUIET_TIME: Duration = Duration::from_secs(1);
const STEPS: u64 = 1000;

/// Clears the bar when it is dropped.
#[derive(Default)]
pub struct Bar(Arc<OnceLock<ProgressBar>>);

impl Bar {
    /// Shows the solver's progress, if standard error is a terminal.
    pub fn watch(&self, solver: Solver) -> Solver {
        if !io::stderr().is_terminal() {
            return solver;
        }
        let (bar, start) = (Arc::clone(&self.0), Instant::now());
        solver.on_progress(move |progress| {
            if start.elapsed() >= QUIET_TIME {
                show(bar.get_or_init(|| new_bar(start.elapsed())), progress);
            }
        })
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(bar) = self.0.get() {
            bar.finish_and_clear();
        }
    }
}

fn new_bar(elapsed: Duration) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed:>4} [{wide_bar}] {percent:>3}%  {msg}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(STEPS).with_style(style.progress_chars("=> ")).with_elapsed(elapsed)
}

fn show(bar: &ProgressBar, progress: Progress) {
    bar.set_position((progress.fraction * STEPS as f64) as u64);
    bar.set_message(format!(
        "{} boxes, {} roots",
        HumanCount(progress.boxes),
        HumanCount(progress.roots as u64)
    ));
}
