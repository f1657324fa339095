//! The float solver's answer.

use std::fmt;
use std::time::Duration;

use smallvec::SmallVec;

use crate::format::{Report, Row};
use crate::{Statistics, Stop};

/// Why the float solver doubts one of its own roots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// The proxies come within their errors of zero, but have no root there.
    PossiblySpurious,
    /// The proxies have several roots in this box, which may stand for one multiple root.
    PossiblyDuplicate,
    /// The box would not shrink: it may hold a curve of roots, or only rounding noise.
    NotIsolated,
}

/// An estimate of a root. Nothing about it is proved.
#[derive(Clone, Debug, PartialEq)]
pub struct FloatRoot {
    // Inline, since a stopped run may have a million to gather.
    pub(super) point: SmallVec<[f64; 2]>,
    pub(super) bounds: SmallVec<[[f64; 2]; 2]>,
    pub(super) warning: Option<Warning>,
}

/// Estimates of the roots in a box, sorted by their coordinates. Roots may be missing or false;
/// [`Validator`](crate::Validator) tells which.
#[derive(Clone, Debug)]
pub struct FloatSolution {
    pub(super) variables: Vec<String>,
    pub(super) roots: Vec<FloatRoot>,
    pub(super) unresolved: Vec<Vec<[f64; 2]>>,
    pub(super) stop: Option<Stop>,
    pub(super) elapsed: Duration,
    pub(super) statistics: Statistics,
}

impl FloatRoot {
    /// The estimate.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// The lower and upper bounds between which the root lies if the estimated errors are right.
    pub fn estimated_bounds(&self) -> &[[f64; 2]] {
        &self.bounds
    }

    /// The solver's own doubt, if it has one.
    pub fn warning(&self) -> Option<Warning> {
        self.warning
    }
}

impl FloatSolution {
    /// The unknowns' names, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The estimates.
    pub fn roots(&self) -> &[FloatRoot] {
        &self.roots
    }

    /// Boxes around what was not searched: where a function has a pole, a jump or a kink, is not
    /// finite, or needs too large a proxy, and what an early stop left.
    pub fn unresolved(&self) -> &[Vec<[f64; 2]>] {
        &self.unresolved
    }

    /// One sentence for each kind of [`Warning`] that a root has, and one for [`Self::unresolved`].
    pub fn warnings(&self) -> Vec<String> {
        let count = |warning| self.roots.iter().filter(|root| root.warning == Some(warning)).count();
        let of_roots = [Warning::PossiblySpurious, Warning::PossiblyDuplicate, Warning::NotIsolated]
            .into_iter()
            .filter(|&warning| count(warning) > 0)
            .map(|warning| format!("{warning}: {} of the {} listed", count(warning), self.roots.len()));
        let unresolved = self.unresolved.first().map(|first| {
            let sides = self.variables.iter().zip(first).map(|(name, side)| format!("{name} in {side:?}"));
            let more = match self.unresolved.len() - 1 {
                0 => String::new(),
                1 => " and 1 other box".to_owned(),
                others => format!(" and {others} other boxes"),
            };
            let cause = match self.stop {
                Some(_) => "the search stopped early",
                None => "a function is not finite, not smooth or of too high a degree there",
            };
            format!("roots may be missing from {}{more}: {cause}", sides.collect::<Vec<_>>().join(", "))
        });
        of_roots.chain(unresolved).collect()
    }

    /// Whether the run finished. A finished run may still have unresolved boxes.
    pub fn is_complete(&self) -> bool {
        self.stop.is_none()
    }

    /// Why the run ended early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The wall time from the built problem to this answer.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The work done.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// The answer as JSON. Each root has the status `unverified`, and its warning as its `reason`.
    pub fn to_json(&self) -> String {
        self.report().to_json()
    }

    /// The answer as CSV: a header, then each root's point, status, warning and estimated bounds.
    pub fn to_csv(&self) -> String {
        self.report().to_csv()
    }

    fn report(&self) -> Report<'_> {
        let rows = self.roots.iter().map(|root| Row {
            status: "unverified".to_owned(),
            reason: root.warning.map(|warning| warning.to_string()),
            point: &root.point,
            bounds: root.bounds.to_vec(),
            precise: None,
            count: None,
            members: &[],
            precise_box: None,
        });
        Report {
            variables: &self.variables,
            rows: rows.collect(),
            stop: self.stop,
            undefined: false,
            elapsed: self.elapsed,
            statistics: Some(self.statistics),
            warnings: self.warnings(),
        }
    }
}

/// A table for people, a summary line and the warnings.
impl fmt::Display for FloatSolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report().fmt(f)
    }
}

/// The words used in JSON and CSV.
impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::PossiblySpurious => "possibly spurious",
            Self::PossiblyDuplicate => "possibly duplicate",
            Self::NotIsolated => "not isolated",
        })
    }
}
