//! Which boxes the table shows, and in what order: roots first, and crowds of open boxes as one hull.

use super::{Count, Row};
use crate::arith::round::power_of_two;
use crate::{Reason, Status};

/// More wide boxes of one kind than this are a cover, whose single pieces tell nothing.
const MOST_WIDE: usize = 8;
/// Each narrow box may stand for a root of its own, so many more of them get rows.
const MOST_NARROW: usize = 100;
/// Past that, so many still show what the others look like.
const EXAMPLES: usize = 10;

/// Boxes of one status, reason and count that share their lines in the table. Mostly there is just one.
pub(super) type Entry<'a> = Vec<&'a Row<'a>>;

/// In the order of the table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Root,
    /// It lists its members, which are proved roots too.
    Cluster,
    /// It is proved to hold a root.
    Occupied,
    Narrow,
    Wide,
    Pending,
}

/// Every row in exactly one entry, but for those of branches. Within a kind of box, the answer's order stays.
pub(super) fn entries<'a>(rows: &'a [Row<'a>]) -> Vec<Entry<'a>> {
    let [undecided, pending, branch] =
        [Status::Undecided, Status::Pending, Status::Branch].map(|status| status.to_string());
    let not_isolated = Some(Reason::NotIsolated.to_string());
    let kind_of = |row: &'a Row<'a>| match &row.status {
        status if *status == pending => (Class::Pending, &row.reason, None),
        status if *status != undecided => (Class::Root, &None, None),
        _ if !row.members.is_empty() => (Class::Cluster, &None, None),
        _ if !matches!(row.count, None | Some(Count::AtMost(_))) => (Class::Occupied, &row.reason, row.count),
        _ if row.reason != not_isolated && is_narrow(row) => (Class::Narrow, &row.reason, row.count),
        _ => (Class::Wide, &row.reason, row.count),
    };
    let mut sorted: Vec<_> =
        rows.iter().filter(|row| row.status != branch).map(|row| (kind_of(row), row)).collect();
    sorted.sort_by_key(|&(kind, _)| kind);
    let mut entries = Vec::new();
    for kind in sorted.chunk_by(|a, b| a.0 == b.0) {
        let shown = match kind[0].0.0 {
            Class::Occupied | Class::Narrow if kind.len() > MOST_NARROW => EXAMPLES,
            Class::Wide | Class::Pending if kind.len() > MOST_WIDE => 0,
            _ => kind.len(),
        };
        entries.extend(kind[..shown].iter().map(|&(_, row)| vec![row]));
        if shown < kind.len() {
            entries.push(kind[shown..].iter().map(|&(_, row)| row).collect());
        }
    }
    entries
}

fn is_narrow(row: &Row<'_>) -> bool {
    const SHARE: f64 = power_of_two(-12);
    row.bounds.iter().zip(row.point).all(|([lo, hi], x)| hi - lo <= SHARE * x.abs().max(1.0))
}
