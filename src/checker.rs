//! Confirming an answer with the [independent checker](crate::check): its options and its report.

use std::fmt;
use std::time::{Duration, Instant};

use inari::Interval;
use serde_json::json;

use crate::check::{self, Fault, Step};
use crate::format::{json_number, printable};
use crate::{Cancel, Error, Problem, Result, Solution, limits, mode};

/// The text of a doubt shows only so many.
const SHOWN_SIDES: usize = 12;

/// Confirms an answer in inari's and MPFR's directed rounding, with none of the solver's code.
///
/// ```
/// let problem = "x in [0, 2]\nx^2 = 2".parse()?;
/// assert!(vroots::Checker::new().check(&problem, &vroots::solve(&problem)?)?.is_confirmed());
/// # Ok::<(), vroots::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Checker {
    timeout: Option<Duration>,
    cancel: Option<Cancel>,
}

/// What the checker makes of an answer.
#[derive(Clone, Debug)]
pub struct Check {
    variables: Vec<String>,
    boxes: usize,
    doubts: Vec<Doubt>,
    steps: Vec<Step>,
    elapsed: Duration,
}

/// A claim that is not confirmed.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubt(check::Doubt);

impl Checker {
    /// With no limit on time.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after this time, and lists what is left as not checked.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Stops likewise when the handle is used.
    pub fn cancel_on(mut self, cancel: &Cancel) -> Self {
        self.cancel = Some(cancel.clone());
        self
    }

    /// Judges the answer's boxes. Its certificate, if it has one, only saves time. A false answer is no
    /// error, unless it has other variables than the problem.
    pub fn check(&self, problem: &Problem, solution: &Solution) -> Result<Check> {
        mode::check()?;
        if solution.variables() != problem.variables() {
            return Err(Error::invalid(
                "the answer has other variables than the problem, or another order of them",
            ));
        }
        let start = Instant::now();
        let is_stopped = || {
            self.timeout.is_some_and(|timeout| start.elapsed() > timeout)
                || self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
        };
        let too_large = || format!("the checker takes at most {} unknowns", limits::DENSE_VARIABLES);
        let fits = problem.variables().len() <= limits::DENSE_VARIABLES;
        let parsed = if fits { problem.parsed() } else { Err(too_large()) };
        let (doubts, steps) = match parsed {
            Ok(parsed) => check::check(
                parsed,
                solution.roots(),
                solution.certificate.as_deref().unwrap_or_default(),
                &is_stopped,
            ),
            Err(lack) => (vec![check::Doubt::new(None, &problem.domain(), Fault::NoRule(lack))], Vec::new()),
        };
        let (variables, boxes) = (problem.variables().to_vec(), solution.roots().len());
        Ok(Check {
            variables,
            boxes,
            doubts: doubts.into_iter().map(Doubt).collect(),
            steps,
            elapsed: start.elapsed(),
        })
    }
}

impl Check {
    /// Whether every claim is confirmed.
    pub fn is_confirmed(&self) -> bool {
        self.doubts.is_empty()
    }

    /// Whether some claim is shown to be false. If not, the doubts are only of claims that were not checked.
    pub fn has_faults(&self) -> bool {
        self.doubts.iter().any(Doubt::is_fault)
    }

    /// The claims that are not confirmed.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// The verdict, the time and the doubts as JSON. A box's place counts from 0.
    pub fn to_json(&self) -> String {
        let value = |doubt: &Doubt| {
            let sides = doubt.bounds().iter().map(|side| [side.inf() + 0.0, side.sup()].map(json_number));
            let bounds: Vec<_> = sides.collect();
            json!({"root": doubt.root(), "box": bounds, "fault": doubt.is_fault(), "message": doubt.message()})
        };
        let doubts: Vec<_> = self.doubts.iter().map(value).collect();
        let seconds = self.elapsed.as_secs_f64();
        json!({"format": 1, "confirmed": self.is_confirmed(), "seconds": seconds, "doubts": doubts})
            .to_string()
    }

    /// The wall time of the check.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

impl Solution {
    /// The same answer with the steps of a check as its certificate, which [`Self::to_json`] writes.
    #[must_use]
    pub fn with_certificate(self, check: &Check) -> Self {
        Self {
            certificate: Some(check.steps.iter().copied().take(limits::CERTIFICATE_STEPS).collect()),
            ..self
        }
    }
}

impl Doubt {
    /// The place in [`Solution::roots`] of the box that makes the claim. Without one, the claim is that
    /// [`Self::bounds`] has no further root.
    pub fn root(&self) -> Option<usize> {
        self.0.place
    }

    /// That box, or a part of the search box.
    pub fn bounds(&self) -> &[Interval] {
        &self.0.bounds
    }

    /// Whether the claim is shown to be false, rather than not checked.
    pub fn is_fault(&self) -> bool {
        matches!(self.0.fault, Fault::Wrong(_))
    }

    /// The claim, and what became of it.
    pub fn message(&self) -> &str {
        let (Fault::Wrong(message) | Fault::NoRule(message)) = &self.0.fault;
        message
    }
}

/// A line for each doubt, and the verdict.
impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for doubt in &self.doubts {
            let side = |(name, side): (&String, &Interval)| {
                format!("{name} in [{:?}, {:?}]", side.inf() + 0.0, side.sup())
            };
            let mut sides: Vec<String> =
                self.variables.iter().zip(doubt.bounds()).take(SHOWN_SIDES).map(side).collect();
            sides.extend((self.variables.len() > SHOWN_SIDES).then(|| "...".to_owned()));
            let owner = doubt.root().map_or("the part".to_owned(), |place| format!("box {}", place + 1));
            let verdict = if doubt.is_fault() { "Not confirmed" } else { "Not checked" };
            writeln!(f, "{verdict}: {owner} with {}: {}.", printable(&sides.join(", ")), doubt.message())?;
        }
        let verdict = match () {
            () if self.is_confirmed() => "is confirmed",
            () if self.has_faults() => "is not confirmed",
            () => "is only partly checked",
        };
        let boxes = format!("{} box{}", self.boxes, if self.boxes == 1 { "" } else { "es" });
        write!(f, "The answer of {boxes} {verdict}. The check took {:.1?}.", self.elapsed)
    }
}
