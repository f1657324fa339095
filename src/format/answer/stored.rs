//! Reads a JSON answer back. Unknown keys are passed over, since later releases may add some.

use std::fmt::Display;
use std::time::Duration;

use inari::Interval;
use serde::Deserialize;

use super::FORMAT;
use super::certificate::StoredCertificate;
use super::stored_family::Coordinates;
use super::stored_precise::StoredPrecise;
use crate::format::json::document::syntax_fault;
use crate::format::text::{self, printable, quoted};
use crate::solution::Contents;
use crate::{Error, Reason, Result, Root, Solution, Statistics, Status, Stop};

const STATUSES: [Status; 5] =
    [Status::Unique, Status::Boundary, Status::Undecided, Status::Pending, Status::Branch];
const REASONS: [Reason; 11] = [
    Reason::SingularJacobian,
    Reason::Pole,
    Reason::DomainEdge,
    Reason::Kink,
    Reason::NotIsolated,
    Reason::PrecisionLimit,
    Reason::Unbounded,
    Reason::CloseRoots,
    Reason::Jump,
    Reason::Overdetermined,
    Reason::Inequality,
];
const STOPS: [Stop; 5] =
    [Stop::Timeout, Stop::MaxBoxes, Stop::Cancelled, Stop::TooManyRoots, Stop::MissingPiece];

#[derive(Deserialize)]
#[serde(expecting = "an answer of vroots")]
struct Version {
    format: u64,
}

#[derive(Deserialize)]
struct StoredAnswer {
    variables: Vec<String>,
    #[serde(default)]
    parameters: Vec<String>,
    #[serde(default)]
    missing_equations: usize,
    complete: bool,
    stop: Option<String>,
    #[serde(default)]
    undefined: bool,
    seconds: f64,
    #[serde(default)]
    statistics: StoredStatistics,
    roots: Vec<StoredRoot>,
    certificate: Option<StoredCertificate>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct StoredStatistics {
    boxes: u64,
    proxies: u64,
    precision: u32,
}

#[derive(Deserialize)]
struct StoredRoot {
    status: String,
    #[serde(default)]
    free: Vec<String>,
    reason: Option<String>,
    point: Vec<f64>,
    r#box: Vec<[StoredBound; 2]>,
    precise: Option<StoredPrecise>,
    multiplicity: Option<u32>,
    at_least: Option<u32>,
    at_most: Option<u32>,
    #[serde(default)]
    members: Vec<StoredPrecise>,
    precise_box: Option<Box<StoredPrecise>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = r#"expected a number, "inf" or "-inf""#)]
enum StoredBound {
    Finite(f64),
    Infinite(Infinity),
}

#[derive(Deserialize)]
enum Infinity {
    #[serde(rename = "inf")]
    Positive,
    #[serde(rename = "-inf")]
    Negative,
}

pub(super) fn read(bytes: &[u8]) -> Result<Solution> {
    let text = text::decode_any_size(bytes);
    let locate = |error| syntax_fault(&text, &error).located_in(&text);
    let Version { format } = serde_json::from_str(&text).map_err(locate)?;
    if format != FORMAT {
        return Err(Error::invalid(format!("this release reads answers of format {FORMAT}, not {format}")));
    }
    let answer: StoredAnswer = serde_json::from_str(&text).map_err(locate)?;
    answer.restore().map_err(|cause| Error::invalid(printable(&cause)))
}

/// The choice that is written as `word`.
fn named<T: Display + Copy>(word: &str, choices: &[T], kind: &str) -> Result<T, String> {
    let found = choices.iter().find(|choice| choice.to_string() == word);
    found.copied().ok_or_else(|| format!("{} is not a {kind} of a proved answer", quoted(word)))
}

impl StoredAnswer {
    fn restore(self) -> Result<Solution, String> {
        let coordinates = Coordinates::new(&self.variables, &self.parameters, self.missing_equations)?;
        let restore_root = |(i, root): (usize, StoredRoot)| {
            root.restore(&coordinates).map_err(|cause| format!("root {}: {cause}", i + 1))
        };
        let roots: Vec<Root> =
            self.roots.into_iter().enumerate().map(restore_root).collect::<Result<_, _>>()?;
        let stop = match self.stop {
            Some(word) => Some(named(&word, &STOPS, "stop")?),
            None => (!self.complete).then_some(Stop::MissingPiece),
        };
        if self.complete && (stop.is_some() || roots.iter().any(|root| root.status == Status::Pending)) {
            return Err("a complete answer cannot have a `stop` or a pending box".to_owned());
        }
        let elapsed = Duration::try_from_secs_f64(self.seconds).map_err(|_| "`seconds` is out of range")?;
        let mut statistics = Statistics::default();
        let StoredStatistics { boxes, proxies, precision } = self.statistics;
        (statistics.boxes, statistics.proxies, statistics.precision) = (boxes, proxies, precision);
        Ok(Solution {
            variables: self.variables,
            parameters: self.parameters,
            missing_equations: self.missing_equations,
            roots,
            stop,
            undefined: self.undefined,
            elapsed,
            statistics,
            certificate: self.certificate.map_or(Ok(None), StoredCertificate::restore)?,
        })
    }
}

impl StoredRoot {
    fn restore(self, coordinates: &Coordinates<'_>) -> Result<Root, String> {
        let variables = coordinates.count;
        let enclosures = self.precise.iter().chain(&self.members).chain(self.precise_box.as_deref());
        let precise_lengths = enclosures.flat_map(StoredPrecise::lengths);
        if precise_lengths.chain([self.point.len(), self.r#box.len()]).any(|length| length != variables) {
            return Err(format!("each point and box needs one entry for each of the {variables} variables"));
        }
        let side = |([lo, hi], &x): (&[StoredBound; 2], &f64)| {
            let side = Interval::try_from((lo.value(), hi.value())).ok().filter(|side| side.contains(x));
            side.ok_or("the box is reversed, or does not hold its point")
        };
        let status = named(&self.status, &STATUSES, "status")?;
        self.check_counts(status)?;
        let bounds: Vec<Interval> = self.r#box.iter().zip(&self.point).map(side).collect::<Result<_, _>>()?;
        let within = |part: StoredPrecise| part.restore_within(&bounds);
        let contents = Contents {
            at_least: self.at_least.unwrap_or(0),
            at_most: self.at_most,
            members: self.members.into_iter().map(within).collect::<Result<_, _>>()?,
            precise_box: self.precise_box.map(|part| within(*part)).transpose()?,
        };
        Ok(Root {
            status,
            reason: self.reason.map(|word| named(&word, &REASONS, "reason")).transpose()?,
            bounds: bounds.into(),
            point: self.point.into(),
            precise: self.precise.map(StoredPrecise::restore).transpose()?,
            multiplicity: self.multiplicity,
            free: coordinates.free(&self.free, status)?,
            contents: (contents != Contents::default()).then(|| Box::new(contents)),
        })
    }

    fn check_counts(&self, status: Status) -> Result<(), &'static str> {
        let has_contents = self.at_least.or(self.at_most).is_some()
            || !self.members.is_empty()
            || self.precise_box.is_some();
        let exceeds_most = |count: usize| self.at_most.is_some_and(|most| count > most as usize);
        Err(if self.multiplicity.is_some() && !status.is_proved() {
            "only a proved root can have a `multiplicity`"
        } else if self.multiplicity.is_some_and(|order| order < 2) {
            "a `multiplicity` must be above 1"
        } else if has_contents && status != Status::Undecided {
            "only an undecided box can have `at_least`, `at_most`, `members` or a `precise_box`"
        } else if exceeds_most(self.at_least.unwrap_or(0) as usize) {
            "`at_least` is above `at_most`"
        } else if exceeds_most(self.members.len()) {
            "there are more `members` than `at_most` allows"
        } else {
            return Ok(());
        })
    }
}

impl StoredBound {
    fn value(&self) -> f64 {
        match self {
            Self::Finite(x) => *x,
            Self::Infinite(Infinity::Positive) => f64::INFINITY,
            Self::Infinite(Infinity::Negative) => f64::NEG_INFINITY,
        }
    }
}
