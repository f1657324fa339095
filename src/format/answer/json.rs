//! The answer as JSON, with one box a line.

use serde_json::{Value, json};

use super::{Count, FORMAT, Family, Report, Row};
use crate::PreciseRoot;

impl Report<'_> {
    pub(super) fn json(&self, family: Family<'_>) -> String {
        let mut head = json!({"format": FORMAT, "variables": self.variables});
        if !family.parameters.is_empty() {
            head["parameters"] = family.parameters.into();
        }
        if family.missing_equations > 0 {
            head["missing_equations"] = family.missing_equations.into();
        }
        head["complete"] = self.stop.is_none().into();
        if let Some(stop) = self.stop {
            head["stop"] = stop.to_string().into();
        }
        if self.undefined {
            head["undefined"] = true.into();
        }
        head["seconds"] = self.elapsed.as_secs_f64().into();
        if let Some(work) = self.statistics {
            head["statistics"] =
                json!({"boxes": work.boxes, "proxies": work.proxies, "precision": work.precision});
        }
        if !self.warnings.is_empty() {
            head["warnings"] = self.warnings.as_slice().into();
        }
        // The object is reopened, so that a million boxes never stand as a tree in memory.
        let mut text = head.to_string();
        text.pop();
        text += r#","roots":["#;
        for (i, row) in self.rows.iter().enumerate() {
            text += if i == 0 { "\n" } else { ",\n" };
            text += &row_value(row, &family.free(i)).to_string();
        }
        text + "\n]}"
    }
}

/// JSON has no infinity or NaN, so they are strings.
pub(crate) fn json_number(x: f64) -> Value {
    if x.is_finite() { Value::from(x) } else { Value::from(x.to_string()) }
}

fn row_value(row: &Row<'_>, free: &[&str]) -> Value {
    let mut value = json!({"status": row.status});
    if !free.is_empty() {
        value["free"] = free.into();
    }
    if let Some(reason) = &row.reason {
        value["reason"] = reason.as_str().into();
    }
    for (key, count) in row.count.into_iter().flat_map(Count::keys) {
        value[key] = count.into();
    }
    value["point"] = row.point.iter().copied().map(json_number).collect();
    value["box"] = row.bounds.iter().map(|side| Value::from_iter(side.map(json_number))).collect();
    for (key, precise) in [("precise", row.precise), ("precise_box", row.precise_box)] {
        if let Some(precise) = precise {
            value[key] = precise_value(precise);
        }
    }
    if !row.members.is_empty() {
        value["members"] = row.members.iter().map(precise_value).collect();
    }
    value
}

fn precise_value(precise: &PreciseRoot) -> Value {
    json!({"digits": precise.digits(), "point": precise.decimal_point(), "box": precise.decimal_bounds()})
}
