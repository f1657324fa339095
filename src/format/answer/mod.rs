//! Answers as JSON, CSV and a table. Each writer takes a [`Report`], which any solver can fill.

mod certificate;
mod count;
mod csv;
mod decimal;
mod entries;
mod family;
mod json;
mod stored;
mod stored_family;
mod stored_precise;
mod table;

use std::fmt;
use std::time::Duration;

pub(crate) use self::count::Count;
use self::family::Family;
pub(crate) use self::json::json_number;
pub(crate) use self::table::write_aligned;
use crate::{PreciseRoot, Result, Solution, Statistics, Stop, mode};

/// The version of the JSON answer.
const FORMAT: u64 = 1;

/// What the writers need of an answer.
pub(crate) struct Report<'a> {
    pub(crate) variables: &'a [String],
    pub(crate) rows: Vec<Row<'a>>,
    pub(crate) stop: Option<Stop>,
    pub(crate) undefined: bool,
    pub(crate) elapsed: Duration,
    pub(crate) statistics: Option<Statistics>,
    pub(crate) warnings: Vec<String>,
}

/// One box of a [`Report`].
pub(crate) struct Row<'a> {
    pub(crate) status: String,
    pub(crate) reason: Option<String>,
    pub(crate) point: &'a [f64],
    pub(crate) bounds: Vec<[f64; 2]>,
    pub(crate) precise: Option<&'a PreciseRoot>,
    pub(crate) count: Option<Count>,
    pub(crate) members: &'a [PreciseRoot],
    pub(crate) precise_box: Option<&'a PreciseRoot>,
}

impl Report<'_> {
    pub(crate) fn to_json(&self) -> String {
        self.json(Family::default())
    }

    pub(crate) fn to_csv(&self) -> String {
        self.csv(Family::default())
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_table(f, Family::default(), &[])
    }
}

impl Row<'_> {
    /// What the table and CSV show in place of the doubles.
    fn sharpest(&self) -> Option<&PreciseRoot> {
        self.precise.or(self.precise_box)
    }
}

impl Solution {
    /// The answer as JSON, in which each number reads back as the exact double.
    pub fn to_json(&self) -> String {
        let mut json = self.report().json(Family::of(self));
        self.certificate.iter().for_each(|steps| certificate::append(&mut json, steps));
        json
    }

    /// The answer as CSV: a header, then each box's point, status, reason and bounds. With parameters or
    /// missing equations, a last column has a branch's free coordinates.
    pub fn to_csv(&self) -> String {
        self.report().csv(Family::of(self))
    }

    /// Reads what [`Self::to_json`] wrote, in this release or an earlier one. It checks that the
    /// answer is well-formed, but does not prove it again.
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self> {
        mode::check()?;
        stored::read(json.as_ref())
    }

    pub(crate) fn report(&self) -> Report<'_> {
        let rows = self.roots.iter().map(|root| Row {
            status: root.status.to_string(),
            reason: root.reason.map(|reason| reason.to_string()),
            point: &root.point,
            // An interval's lower bound of zero is -0, which would print with its sign.
            bounds: root.bounds.iter().map(|side| [side.inf() + 0.0, side.sup() + 0.0]).collect(),
            precise: root.precise.as_ref(),
            count: Count::of(root),
            members: root.members(),
            precise_box: root.precise_box(),
        });
        Report {
            variables: &self.variables,
            rows: rows.collect(),
            stop: self.stop,
            undefined: self.undefined,
            elapsed: self.elapsed,
            statistics: Some(self.statistics),
            warnings: Vec::new(),
        }
    }
}

/// A table for people, with the bounds rounded outward, and a summary. Branches and proved roots come
/// first. A branch, and a crowd of undecided or pending boxes, shows as its hull.
impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report().write_table(f, Family::of(self), &self.branches())
    }
}
