//! What the validator found.

use std::fmt;

use crate::Stop;

/// What became of a listed point, or of a box of the verified answer that no point stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The point stands for a proved root. As many points may as its multiplicity.
    Matched,
    /// No point stands for this proved root, which may be one that an undecided box is proved to hold.
    Missed,
    /// No root in the search box is within the tolerance of the point.
    Spurious,
    /// Each root near the point already has as many points as it can take.
    Duplicate,
    /// The point lies at an undecided or pending box, which may hold a root for it. Or its
    /// root's box is too wide to tell whether it is within the tolerance, or judging was stopped.
    Unjudged,
    /// No point lies at this undecided, pending or boundary box. That need not be wrong.
    Unlisted,
}

/// One verdict, with its evidence. Distances are in the maximum norm.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub(super) verdict: Verdict,
    pub(super) index: Option<usize>,
    pub(super) point: Option<Vec<f64>>,
    pub(super) root: Option<Vec<f64>>,
    pub(super) error: Option<f64>,
    pub(super) ulps: Option<f64>,
    pub(super) residual: Option<f64>,
    pub(super) box_holds_root: Option<bool>,
}

/// The findings on a list of roots. It prints as a report for people.
#[derive(Clone, Debug)]
pub struct Validation {
    pub(super) variables: Vec<String>,
    pub(super) findings: Vec<Finding>,
    pub(super) tolerance: Option<f64>,
    pub(super) undefined: bool,
    pub(super) search_stop: Option<Stop>,
    pub(super) judging_stop: Option<Stop>,
}

impl Finding {
    pub(super) fn new(verdict: Verdict) -> Self {
        let (point, root) = (None, None);
        Self {
            verdict,
            index: None,
            point,
            root,
            error: None,
            ulps: None,
            residual: None,
            box_holds_root: None,
        }
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The point's place in the list, counted from 0.
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// The listed point. Missed roots and unlisted boxes have none.
    pub fn point(&self) -> Option<&[f64]> {
        self.point.as_deref()
    }

    /// The doubles nearest the proved root, or a point of the box if no root is enclosed alone.
    pub fn root(&self) -> Option<&[f64]> {
        self.root.as_deref()
    }

    /// The distance from the point to its polished root, or to the box of one that is not polished.
    /// For a spurious point or a missed root, it is the distance to the nearest root or point, if
    /// there is one and the faults are not too many.
    pub fn error(&self) -> Option<f64> {
        self.error
    }

    /// The error in ulps of the root's largest coordinate. A root at the origin has no such unit.
    pub fn ulps(&self) -> Option<f64> {
        self.ulps
    }

    /// The largest size of an equation at the point; NaN if one is undefined there.
    pub fn residual(&self) -> Option<f64> {
        self.residual
    }

    /// For a list with boxes, whether the point's box holds its root, or any box a missed root.
    pub fn box_holds_root(&self) -> Option<bool> {
        self.box_holds_root
    }

    /// Whether it is missed, spurious or a duplicate, or has a box that misses its root.
    pub fn is_fault(&self) -> bool {
        matches!(self.verdict, Verdict::Missed | Verdict::Spurious | Verdict::Duplicate) || self.is_bad_box()
    }

    fn is_bad_box(&self) -> bool {
        self.index.is_some() && self.box_holds_root == Some(false)
    }
}

impl Validation {
    /// One for each listed point, in order, and then the missed roots and unlisted boxes.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// How many findings have this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.findings.iter().filter(|finding| finding.verdict == verdict).count()
    }

    /// How many matched points are, in every coordinate, the double nearest their root.
    pub fn nearest_doubles(&self) -> usize {
        self.matched().filter(|finding| finding.point == finding.root).count()
    }

    /// How many listed boxes miss their point's root.
    pub fn bad_boxes(&self) -> usize {
        self.findings.iter().filter(|finding| finding.is_bad_box()).count()
    }

    /// The largest error of a matched point, or 0 if there is none.
    pub fn max_error(&self) -> f64 {
        self.largest(Finding::error)
    }

    /// Whether any finding [is a fault](Finding::is_fault).
    pub fn has_faults(&self) -> bool {
        self.findings.iter().any(Finding::is_fault)
    }

    /// Whether the search and the judging finished. If not, the faults are real, but there may be more.
    pub fn is_complete(&self) -> bool {
        self.stop().is_none()
    }

    /// As [`Solution::is_partly_undefined`](crate::Solution::is_partly_undefined). A point listed
    /// outside a function's domain is no root.
    pub fn is_partly_undefined(&self) -> bool {
        self.undefined
    }

    pub(super) fn stop(&self) -> Option<Stop> {
        self.search_stop.or(self.judging_stop)
    }

    pub(super) fn largest(&self, measure: impl Fn(&Finding) -> Option<f64>) -> f64 {
        self.matched().filter_map(measure).fold(0.0, f64::max)
    }

    fn matched(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.verdict == Verdict::Matched)
    }
}

/// The name used in JSON.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Matched => "matched",
            Self::Missed => "missed",
            Self::Spurious => "spurious",
            Self::Duplicate => "duplicate",
            Self::Unjudged => "unjudged",
            Self::Unlisted => "unlisted",
        })
    }
}
