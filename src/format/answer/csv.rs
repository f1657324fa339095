//! The answer as CSV, with one box a row.

use super::{Family, Report, Row, decimal};

impl Report<'_> {
    pub(super) fn csv(&self, family: Family<'_>) -> String {
        let names = || self.variables.iter().map(|name| as_text(name));
        let header = names()
            .chain(["status", "reason"].map(String::from))
            .chain(names().flat_map(|name| [format!("{name}_lower"), format!("{name}_upper")]))
            .chain(family.may_have_branches().then(|| "free".to_owned()));
        let records = self.rows.iter().enumerate().map(|(i, row)| {
            let mut fields = record(row);
            fields.extend(family.may_have_branches().then(|| as_text(&family.free(i).join(" "))));
            fields
        });
        let mut writer = ::csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
        for record in std::iter::once(header.collect()).chain(records) {
            writer.write_record(record).expect("memory takes any record");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}

fn record(row: &Row<'_>) -> Vec<String> {
    let (mut fields, bounds) = match row.sharpest() {
        Some(precise) => (precise.decimal_point(), precise.decimal_bounds()),
        None => (
            row.point.iter().copied().map(decimal::point).collect(),
            row.bounds.iter().copied().map(decimal::faithful_bounds).collect(),
        ),
    };
    fields.extend([row.status.clone(), row.reason.clone().unwrap_or_default()]);
    fields.extend(bounds.into_iter().flatten());
    fields
}

/// A spreadsheet runs a cell that starts with one of these signs as a formula. Where it splits
/// cells at semicolons, a cell may also start inside a name.
fn as_text(name: &str) -> String {
    let guard = |cell: &str| {
        let is_formula = cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        format!("{}{cell}", if is_formula { "'" } else { "" })
    };
    crate::format::text::printable(name).split_inclusive(';').map(guard).collect()
}
