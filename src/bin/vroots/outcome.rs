//! How a subcommand ends: its output, its complaint and its exit code.

use std::io::{self, Write};

const REFUSED: u8 = 2;

/// A run that printed its answer. The values are the exit codes.
#[derive(Clone, Copy)]
pub enum Outcome {
    Finished = 0,
    FoundFault = 1,
    StoppedEarly = 3,
}

/// Why a run gave no answer.
pub struct Failure(pub String);

impl From<vroots::Error> for Failure {
    fn from(error: vroots::Error) -> Self {
        Self(error.to_string())
    }
}

pub fn exit_code(result: Result<Outcome, Failure>) -> u8 {
    match result {
        Ok(outcome) => outcome as u8,
        Err(Failure(message)) => {
            remark(&format!("error: {message}"));
            REFUSED
        }
    }
}

/// Prints whole lines. A reader that has gone, as `head` does, is no fault.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match writeln!(out, "{}", text.trim_end_matches('\n')).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line on standard error, if that is still open.
pub fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}
