//! What is proved about the number of roots in a box, beyond its status.

use std::fmt;

use crate::Root;

/// It prints in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Count {
    Multiplicity(u32),
    Exactly(u32),
    Between(u32, u32),
    AtLeast(u32),
    AtMost(u32),
}

impl Count {
    pub(super) fn of(root: &Root) -> Option<Self> {
        Some(match (root.at_least(), root.at_most()) {
            (Some(least), Some(most)) if least == most => Self::Exactly(least),
            (Some(least), Some(most)) => Self::Between(least, most),
            (Some(least), None) => Self::AtLeast(least),
            (None, Some(most)) => Self::AtMost(most),
            (None, None) => Self::Multiplicity(root.multiplicity()?),
        })
    }

    /// The keys of a box in JSON, with their values.
    pub(super) fn keys(self) -> Vec<(&'static str, u32)> {
        match self {
            Self::Multiplicity(order) => vec![("multiplicity", order)],
            Self::Exactly(count) => Self::Between(count, count).keys(),
            Self::Between(least, most) => vec![("at_least", least), ("at_most", most)],
            Self::AtLeast(least) => vec![("at_least", least)],
            Self::AtMost(most) => vec![("at_most", most)],
        }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let roots = |count: u32| format!("{count} root{}", if count == 1 { "" } else { "s" });
        match *self {
            Self::Multiplicity(2) => write!(f, "double root"),
            Self::Multiplicity(3) => write!(f, "triple root"),
            Self::Multiplicity(order) => write!(f, "multiplicity {order}"),
            Self::Exactly(count) => write!(f, "exactly {}", roots(count)),
            Self::Between(least, most) => write!(f, "{least} to {}", roots(most)),
            Self::AtLeast(least) => write!(f, "at least {}", roots(least)),
            Self::AtMost(most) => write!(f, "at most {}", roots(most)),
        }
    }
}
