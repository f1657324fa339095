//! The findings as JSON and as a table.

use std::fmt;

use serde_json::{Map, Value, json};

use super::tolerance::RELATIVE_TOLERANCE;
use super::{Finding, Validation, Verdict};
use crate::format::{json_number, printable, write_aligned};

/// The version of the JSON report.
const FORMAT: u64 = 1;
/// Each verdict, with the name of its count.
const COUNTS: [(Verdict, &str); 6] = [
    (Verdict::Matched, "matched"),
    (Verdict::Missed, "missed"),
    (Verdict::Spurious, "spurious"),
    (Verdict::Duplicate, "duplicates"),
    (Verdict::Unjudged, "unjudged"),
    (Verdict::Unlisted, "unlisted"),
];

impl Validation {
    /// The counts, the largest errors and every finding, as JSON.
    pub fn to_json(&self) -> String {
        let mut head = json!({"format": FORMAT, "variables": self.variables, "complete": self.is_complete()});
        if let Some(stop) = self.stop() {
            head["stop"] = stop.to_string().into();
        }
        if self.undefined {
            head["undefined"] = true.into();
        }
        head["tolerance"] = self.tolerance.into();
        COUNTS.iter().for_each(|&(verdict, name)| head[name] = self.count(verdict).into());
        head["bad_boxes"] = self.bad_boxes().into();
        head["nearest_doubles"] = self.nearest_doubles().into();
        head["max_error"] = json_number(self.max_error());
        head["max_ulps"] = json_number(self.largest(Finding::ulps));
        head["max_residual"] = json_number(self.largest(Finding::residual));
        // One finding a line, for `grep` and `diff`.
        let head = head.to_string();
        let lines: Vec<String> =
            self.findings.iter().map(|finding| format!("\n{}", finding.to_value())).collect();
        format!("{},\"findings\":[{}\n]}}", &head[..head.len() - 1], lines.join(","))
    }

    fn write_summary(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [matched, missed, spurious, duplicate, unjudged, unlisted] =
            COUNTS.map(|pair| self.count(pair.0));
        write!(f, "{matched} matched, {missed} missed, {spurious} spurious, {duplicate} duplicate, ")?;
        match self.tolerance {
            Some(tolerance) => write!(f, "{unjudged} unjudged, with a tolerance of {tolerance:e}.")?,
            None => write!(
                f,
                "{unjudged} unjudged, with a tolerance of {RELATIVE_TOLERANCE:e} of each variable's scale."
            )?,
        }
        if matched > 0 {
            let [error, ulps, residual] =
                [Finding::error, Finding::ulps, Finding::residual].map(|of| self.largest(of));
            write!(
                f,
                "\nLargest error {error:.1e}, or {} ulps; largest residual {residual:.1e}; ",
                in_ulps(ulps)
            )?;
            write!(f, "nearest doubles: {} of {matched}.", self.nearest_doubles())?;
        }
        if self.findings.iter().any(|finding| finding.box_holds_root.is_some()) {
            write!(f, "\nBoxes that miss their root: {}.", self.bad_boxes())?;
        }
        if unlisted > 0 {
            write!(f, "\nUndecided, pending or boundary boxes with no listed point: {unlisted}.")?;
        }
        if self.undefined {
            write!(f, "\nPart of the search box is outside a function's domain; no point there is a root.")?;
        }
        for (phase, stop) in [("The verified search", self.search_stop), ("Judging", self.judging_stop)] {
            if let Some(stop) = stop {
                write!(f, "\n{phase} stopped early ({stop}), so there may be more faults.")?;
            }
        }
        Ok(())
    }
}

impl Finding {
    fn to_value(&self) -> Value {
        let coordinates = |point: &[f64]| point.iter().copied().map(json_number).collect();
        let fields = [
            ("verdict", Some(self.verdict.to_string().into())),
            ("index", self.index.map(Value::from)),
            ("point", self.point().map(coordinates)),
            ("root", self.root().map(coordinates)),
            ("error", self.error.map(json_number)),
            ("ulps", self.ulps.map(json_number)),
            ("residual", self.residual.map(json_number)),
            ("box_holds_root", self.box_holds_root.map(Value::from)),
        ];
        fields
            .into_iter()
            .filter_map(|(name, value)| Some((name.to_owned(), value?)))
            .collect::<Map<_, _>>()
            .into()
    }

    fn cells(&self) -> [String; 7] {
        let short = |x: f64| if x == 0.0 { "0".to_owned() } else { format!("{x:.1e}") };
        let place = self.point().or(self.root()).unwrap_or_default().iter().map(|x| format!("{x:?}"));
        let is_apart = matches!(self.verdict, Verdict::Missed | Verdict::Spurious);
        let other = if self.index.is_some() { "root" } else { "point" };
        let nearest =
            self.error.filter(|_| is_apart).map(|gap| format!("nearest {other} {} away", short(gap)));
        let boxed = match (self.index, self.box_holds_root) {
            (Some(_), Some(false)) => Some("its box misses the root".to_owned()),
            (None, Some(true)) => Some("inside a listed box".to_owned()),
            _ => None,
        };
        [
            self.index.map(|index| (index + 1).to_string()),
            Some(self.verdict.to_string()),
            Some(place.collect::<Vec<_>>().join(", ")),
            self.error.filter(|_| !is_apart).map(short),
            self.ulps.map(in_ulps),
            self.residual
                .map(|residual| if residual.is_nan() { "undefined".to_owned() } else { short(residual) }),
            Some(nearest.into_iter().chain(boxed).collect::<Vec<_>>().join("; ")),
        ]
        .map(Option::unwrap_or_default)
    }
}

fn in_ulps(ulps: f64) -> String {
    if ulps < 1000.0 { format!("{ulps:.2}") } else { format!("{ulps:.1e}") }
}

/// A line for each finding, the faults last, and a summary.
impl fmt::Display for Validation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.findings.is_empty() {
            let names = printable(&self.variables.join(", "));
            let header = ["#", "verdict", &names, "error", "ulps", "residual", ""].map(String::from);
            let mut findings: Vec<&Finding> = self.findings.iter().collect();
            findings.sort_by_key(|finding| (finding.is_fault(), finding.verdict != Verdict::Matched));
            let lines: Vec<_> =
                std::iter::once(header).chain(findings.into_iter().map(Finding::cells)).collect();
            write_aligned(f, &lines)?;
            writeln!(f)?;
        }
        self.write_summary(f)
    }
}
