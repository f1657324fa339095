//! A certificate: the steps that settle each cell in turn, as words. docs/certificate.md specifies it.

use std::fmt;

/// The most bits that a step may ask for.
pub(super) const MOST_BITS: u32 = 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    Split(usize, f64),
    Propagate,
    Pole,
    Shave(usize),
    Newton,
    Relax,
    Isolate,
    Precision(u32),
    Approximate,
    Reduce,
    Halve(usize),
    Forget,
}

impl Step {
    /// `None` if the word is no step.
    pub(crate) fn read(word: &str) -> Option<Self> {
        Some(match word.split_at_checked(1)? {
            ("s", rest) => {
                let (axis, at) = rest.split_once(':')?;
                Self::Split(axis.parse().ok()?, at.parse().ok().filter(|at: &f64| at.is_finite())?)
            }
            ("p", "") => Self::Propagate,
            ("d", "") => Self::Pole,
            ("v", axis) => Self::Shave(axis.parse().ok()?),
            ("n", "") => Self::Newton,
            ("l", "") => Self::Relax,
            ("i", "") => Self::Isolate,
            ("b", bits) => Self::Precision(
                bits.parse().ok().filter(|bits: &u32| *bits <= MOST_BITS && bits.is_multiple_of(64))?,
            ),
            ("a", "") => Self::Approximate,
            ("r", "") => Self::Reduce,
            ("h", axis) => Self::Halve(axis.parse().ok()?),
            ("f", "") => Self::Forget,
            _ => return None,
        })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Split(axis, at) => write!(f, "s{axis}:{at:?}"),
            Self::Propagate => write!(f, "p"),
            Self::Pole => write!(f, "d"),
            Self::Shave(axis) => write!(f, "v{axis}"),
            Self::Newton => write!(f, "n"),
            Self::Relax => write!(f, "l"),
            Self::Isolate => write!(f, "i"),
            Self::Precision(bits) => write!(f, "b{bits}"),
            Self::Approximate => write!(f, "a"),
            Self::Reduce => write!(f, "r"),
            Self::Halve(axis) => write!(f, "h{axis}"),
            Self::Forget => write!(f, "f"),
        }
    }
}
