//! What can be wrong with an input.

use std::fmt;
use std::path::PathBuf;

/// The result of a call that can refuse its input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A refused input. The message names the place and the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that cannot be read.
    #[error("line {line}, column {column}: {message}")]
    #[non_exhaustive]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
        /// The cause, and the mend if there is an obvious one.
        message: String,
    },
    /// Something well-formed that makes no sense or is past a limit.
    #[error("{place}{message}")]
    #[non_exhaustive]
    Invalid {
        /// The part at fault.
        place: Place,
        /// The cause.
        message: String,
    },
    /// A file that cannot be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// The polisher could not prove a root near its starting point.
    #[error("no root proved near the starting point: {message}")]
    #[non_exhaustive]
    NotProved {
        /// The cause.
        message: String,
    },
    /// A thread flushes subnormal numbers to zero or does not round to nearest, so no bound holds.
    #[error("wrong floating-point mode: {message}")]
    #[non_exhaustive]
    FloatingPointMode {
        /// The cause and the mend.
        message: String,
    },
}

/// A part of a problem. Indices count from 0, and messages from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// No single part.
    Whole,
    /// A variable's name or bounds.
    Variable(usize),
    /// An equation.
    Equation(usize),
    /// A side condition.
    Inequality(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole => Ok(()),
            Self::Variable(i) => write!(f, "variable {}: ", i + 1),
            Self::Equation(i) => write!(f, "equation {}: ", i + 1),
            Self::Inequality(i) => write!(f, "inequality {}: ", i + 1),
        }
    }
}

impl Error {
    pub(crate) fn at(place: Place, message: impl Into<String>) -> Self {
        Self::Invalid { place, message: message.into() }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::at(Place::Whole, message)
    }
}
