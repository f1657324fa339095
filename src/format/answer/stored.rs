//! Reads a JSON answer back. Unknown keys are passed over, since later releases may add some.

use std::fmt::Display;
use std::time::Duration;

use inari::Interval;
use rug::Float;
use rug::float::Round;
use serde::Deserialize;

use super::FORMAT;
use crate::format::json::document::syntax_fault;
use crate::format::text::{self, printable, quoted};
use crate::{Error, PreciseRoot, Reason, Result, Root, Solution, Statistics, Status, Stop, limits};

const STATUSES: [Status; 4] = [Status::Unique, Status::Boundary, Status::Undecided, Status::Pending];
const REASONS: [Reason; 7] = {
    use Reason::{DomainEdge, Kink, NotIsolated, Pole, PrecisionLimit, SingularJacobian, Unbounded};
    [SingularJacobian, Pole, DomainEdge, Kink, NotIsolated, PrecisionLimit, Unbounded]
};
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
    complete: bool,
    stop: Option<String>,
    #[serde(default)]
    undefined: bool,
    seconds: f64,
    #[serde(default)]
    statistics: StoredStatistics,
    roots: Vec<StoredRoot>,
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
    reason: Option<String>,
    point: Vec<f64>,
    r#box: Vec<[StoredBound; 2]>,
    precise: Option<StoredPrecise>,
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

#[derive(Deserialize)]
struct StoredPrecise {
    digits: Option<u32>,
    point: Vec<String>,
    r#box: Vec<[String; 2]>,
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
        let restore_root = |(i, root): (usize, StoredRoot)| {
            root.restore(self.variables.len()).map_err(|cause| format!("root {}: {cause}", i + 1))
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
        if self.variables.is_empty() {
            return Err("an answer needs at least one variable".to_owned());
        }
        let elapsed = Duration::try_from_secs_f64(self.seconds).map_err(|_| "`seconds` is out of range")?;
        let mut statistics = Statistics::default();
        let StoredStatistics { boxes, proxies, precision } = self.statistics;
        (statistics.boxes, statistics.proxies, statistics.precision) = (boxes, proxies, precision);
        Ok(Solution {
            variables: self.variables,
            roots,
            stop,
            undefined: self.undefined,
            elapsed,
            statistics,
        })
    }
}

impl StoredRoot {
    fn restore(self, variables: usize) -> Result<Root, String> {
        let precise_lengths =
            self.precise.iter().flat_map(|precise| [precise.point.len(), precise.r#box.len()]);
        if precise_lengths.chain([self.point.len(), self.r#box.len()]).any(|length| length != variables) {
            return Err(format!("each point and box needs one entry for each of the {variables} variables"));
        }
        let side = |([lo, hi], &x): (&[StoredBound; 2], &f64)| {
            let side = Interval::try_from((lo.value(), hi.value())).ok().filter(|side| side.contains(x));
            side.ok_or("the box is reversed, or does not hold its point")
        };
        Ok(Root {
            status: named(&self.status, &STATUSES, "status")?,
            reason: self.reason.map(|word| named(&word, &REASONS, "reason")).transpose()?,
            bounds: self.r#box.iter().zip(&self.point).map(side).collect::<Result<_, _>>()?,
            point: self.point.into(),
            precise: self.precise.map(StoredPrecise::restore).transpose()?,
            multiplicity: None,
            contents: None,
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

impl StoredPrecise {
    fn restore(self) -> Result<PreciseRoot, String> {
        let written = self.point.iter().map(|x| significant_digits(x)).max().unwrap_or(0);
        let digits = self.digits.unwrap_or(written.clamp(1, u32::MAX as usize) as u32);
        // Tying the digits to the text keeps a small file from asking for a huge answer.
        let has_digits = |x: &String| [0, digits as usize].contains(&significant_digits(x));
        if !(1..=limits::DIGITS).contains(&digits) || !self.point.iter().all(has_digits) {
            return Err(format!("the precise point must have `digits` digits, from 1 to {}", limits::DIGITS));
        }
        let (mut point, mut bounds) = (Vec::new(), Vec::new());
        for (x, [lo, hi]) in self.point.iter().zip(&self.r#box) {
            let longest = x.len().max(lo.len()).max(hi.len()).min(2 * limits::DIGITS as usize);
            let bits = 64 + 4 * longest as u32;
            let (lo, hi) = (decimal(lo, bits, Round::Down)?, decimal(hi, bits, Round::Up)?);
            let x = decimal(x, bits, Round::Nearest)?;
            if !(lo <= x && x <= hi) {
                return Err("the precise box is reversed, or does not hold its point".to_owned());
            }
            point.push(x);
            bounds.push([lo, hi]);
        }
        Ok(PreciseRoot { digits, point, bounds })
    }
}

fn significant_digits(decimal: &str) -> usize {
    let mantissa = decimal.bytes().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
    mantissa.filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count()
}

fn decimal(text: &str, bits: u32, round: Round) -> Result<Float, String> {
    let value = Float::parse(text).ok().map(|parsed| Float::with_val_round(bits, parsed, round).0);
    value.filter(Float::is_finite).ok_or_else(|| format!("{} is not a finite decimal", quoted(text)))
}
