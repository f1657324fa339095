//! The answer as a table for people, with one line for each coordinate.

use std::fmt;

use super::entries::{Entry, entries};
use super::{Family, Report, Row, decimal};
use crate::format::text::printable;
use crate::{Branch, PreciseRoot, Status, Stop};

const HEADER: [&str; 6] = ["#", "status", "variable", "point", "enclosure", "reason"];
type Line = [String; HEADER.len()];
/// For each variable, the point and the bounds.
type Coordinates = Vec<(String, [String; 2])>;

impl Report<'_> {
    pub(super) fn write_table(
        &self,
        f: &mut fmt::Formatter<'_>,
        family: Family<'_>,
        branches: &[Branch],
    ) -> fmt::Result {
        if let Some(shortfall) = family.shortfall() {
            writeln!(f, "{shortfall}\n")?;
        }
        let entries = entries(&self.rows);
        if !self.rows.is_empty() {
            write_aligned(f, &self.lines(branches, &entries))?;
            writeln!(f)?;
        }
        self.write_summary(f, branches.len(), &entries)?;
        if branches.len() + entries.len() < self.rows.len() {
            write!(f, "\nA row for many boxes shows their hull; --json or --csv lists them all.")?;
        }
        if self.undefined {
            write!(f, "\nPart of the search box is outside a function's domain; no point there is a root.")?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {}.", printable(warning)))
    }

    fn lines(&self, branches: &[Branch], entries: &[Entry<'_>]) -> Vec<Line> {
        let mut header = HEADER.map(String::from);
        header[3].insert(0, ' ');
        if self.rows.iter().any(|row| row.count.is_some()) {
            header[5] = "note".to_owned();
        } else if self.rows.iter().all(|row| row.reason.is_none()) {
            header[5].clear();
        }
        let mut lines = vec![header];
        for (branch, number) in branches.iter().zip(1..) {
            let once = [format!("{number}"), Status::Branch.to_string(), String::new()];
            self.add_box(&mut lines, once, ranges(branch));
        }
        let mut last = branches.len();
        for entry in entries {
            let (row, first) = (entry[0], last + 1);
            last += entry.len();
            let (number, coordinates) = if first == last {
                (first.to_string(), coordinates(row))
            } else {
                (format!("{first}-{last}"), hull(entry))
            };
            self.add_box(&mut lines, [number, row.status.clone(), note(entry)], coordinates);
            for (member, place) in row.members.iter().zip(1..) {
                let once = [format!("{first}.{place}"), "member".to_owned(), String::new()];
                self.add_box(&mut lines, once, precise_coordinates(member));
            }
        }
        lines
    }

    /// Only the first line has the number, the status and the note.
    fn add_box(&self, lines: &mut Vec<Line>, mut once: [String; 3], coordinates: Coordinates) {
        for (name, (point, [lo, hi])) in self.variables.iter().zip(coordinates) {
            let [number, status, note] = std::mem::take(&mut once);
            let gap_for_sign = if point.starts_with('-') { "" } else { " " };
            let point = format!("{gap_for_sign}{point}");
            lines.push([number, status, printable(name), point, format!("[{lo}, {hi}]"), note]);
        }
    }

    fn write_summary(
        &self,
        f: &mut fmt::Formatter<'_>,
        branches: usize,
        entries: &[Entry<'_>],
    ) -> fmt::Result {
        let mut counts: Vec<(&str, usize)> = Vec::new();
        for row in entries.iter().flatten() {
            match counts.iter_mut().find(|(status, _)| *status == row.status) {
                Some((_, count)) => *count += 1,
                None => counts.push((&row.status, 1)),
            }
        }
        let unknown_counts = [Status::Undecided, Status::Pending].map(|status| status.to_string());
        let describe = |&(status, count): &(&str, usize)| {
            let nouns =
                if unknown_counts.iter().any(|s| s == status) { ["box", "boxes"] } else { ["root", "roots"] };
            format!("{count} {status} {}", nouns[usize::from(count != 1)])
        };
        let branches =
            (branches > 0).then(|| format!("{branches} branch{}", if branches == 1 { "" } else { "es" }));
        let found = branches.into_iter().chain(counts.iter().map(describe)).collect::<Vec<_>>().join(", ");
        write!(f, "{}. ", if found.is_empty() { "No roots" } else { &found })?;
        let cause = match self.stop {
            None => return write!(f, "The search finished in {:.1?}.", self.elapsed),
            Some(Stop::Timeout) => "the time was up",
            Some(Stop::MaxBoxes) => "it reached the limit on boxes",
            Some(Stop::Cancelled) => "it was cancelled",
            Some(Stop::TooManyRoots) => "there are too many roots",
            Some(Stop::MissingPiece) => "a piece of the box was not solved",
        };
        write!(f, "The search stopped early, after {:.1?}: {cause}.", self.elapsed)
    }
}

/// The count that is proved, and the reason why no more is.
fn note(entry: &Entry<'_>) -> String {
    let each = if entry.len() > 1 { " in each" } else { "" };
    match (entry[0].count, &entry[0].reason) {
        (Some(count), Some(reason)) => format!("{count}{each} ({reason})"),
        (Some(count), None) => format!("{count}{each}"),
        (None, reason) => reason.clone().unwrap_or_default(),
    }
}

fn precise_coordinates(precise: &PreciseRoot) -> Coordinates {
    precise.decimal_point().into_iter().zip(precise.decimal_bounds()).collect()
}

fn coordinates(row: &Row<'_>) -> Coordinates {
    match row.sharpest() {
        Some(precise) => precise_coordinates(precise),
        None => (row.point.iter().zip(&row.bounds))
            .map(|(&x, &side)| (decimal::point(x), decimal::bounds_around(x, side)))
            .collect(),
    }
}

/// Like [`coordinates`], with the number of boxes in the place of the point.
fn hull(rows: &[&Row<'_>]) -> Coordinates {
    let mut count = format!("({} boxes)", rows.len());
    let side = |axis: usize| {
        let sides = rows.iter().map(|row| row.bounds[axis]);
        let hull = sides.fold(rows[0].bounds[axis], |[lo, hi], side| [lo.min(side[0]), hi.max(side[1])]);
        (std::mem::take(&mut count), decimal::outward_bounds(hull))
    };
    (0..rows[0].bounds.len()).map(side).collect()
}

/// Like [`hull`], in fewer digits.
fn ranges(branch: &Branch) -> Coordinates {
    let boxes = branch.boxes().len();
    let mut count = format!("({boxes} box{})", if boxes == 1 { "" } else { "es" });
    let ends = branch.bounds().iter().map(|side| decimal::range_bounds([side.inf(), side.sup()]));
    ends.map(|ends| (std::mem::take(&mut count), ends)).collect()
}

pub(crate) fn write_aligned<const N: usize>(
    f: &mut fmt::Formatter<'_>,
    lines: &[[String; N]],
) -> fmt::Result {
    /// One long cell must not pad every other line to its length.
    const WIDEST: usize = 200;
    let length = |cell: &String| cell.chars().count();
    let widths: [usize; N] = std::array::from_fn(|column| {
        lines.iter().map(|line| length(&line[column])).filter(|&width| width <= WIDEST).max().unwrap_or(0)
    });
    for line in lines {
        let mut text = String::new();
        for (cell, width) in line.iter().zip(widths) {
            text += cell;
            text.extend(std::iter::repeat_n(' ', width.saturating_sub(length(cell)) + 2));
        }
        writeln!(f, "{}", text.trim_end())?;
    }
    Ok(())
}
