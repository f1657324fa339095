//! From what the regions found to the answer: merged, warned about and in order.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};

use super::leaves::{Point, Points};
use super::solution::{FloatRoot, Warning};
use crate::arith::Iv;
use crate::arith::round::power_of_two;
use crate::boxes::{Bounds, for_each_touching_group, hull, touching_groups};

/// Points closer than this share of their box are one root that the zoom reached twice.
const SAME_POINT: f64 = power_of_two(-10);
/// A point is compared with only so many before it. Those of a group come neighbour by neighbour.
const MOST_COMPARED: usize = 128;

/// A group of touching leaves that is not solved again.
pub(super) struct Find {
    pub(super) bounds: Bounds,
    /// The middle of one leaf, which stands in where the proxies have no root.
    pub(super) middle: Point,
    /// The proxies' own roots.
    pub(super) points: Points,
    pub(super) isolated: bool,
    /// Whether it is too large to stand for one point.
    pub(super) is_spread: bool,
}

/// Finds that touch are merged: they lie on a cut between regions, or in two padded regions.
pub(super) fn roots(finds: &[Find]) -> Vec<FloatRoot> {
    let mut roots = Vec::with_capacity(finds.len());
    for_each_touching_group(
        finds.len(),
        |i| &finds[i].bounds,
        |group| {
            let members = || group.iter().map(|&i| &finds[i]);
            let bounds = hull(members().map(|find| &find.bounds[..]));
            // Each region sees a simple root a little differently, so one speaks for all.
            let speakers = if members().all(|find| find.isolated) { 1 } else { group.len() };
            let with_points = members().filter(|find| !find.points.is_empty());
            let mut points = distinct(with_points.take(speakers).flat_map(|find| &find.points), &bounds);
            let warning = match members().find(|find| find.is_spread) {
                Some(spread) => {
                    points = smallvec![&spread.middle];
                    Some(Warning::NotIsolated)
                }
                None if points.is_empty() => {
                    points.push(&finds[group[0]].middle);
                    Some(Warning::PossiblySpurious)
                }
                None => (points.len() > 1).then_some(Warning::PossiblyDuplicate),
            };
            roots.extend(points.into_iter().map(|point| FloatRoot {
                point:
                    point.iter().zip(&bounds).map(|(x, side)| x.clamp(side.lo(), side.hi()) + 0.0).collect(),
                bounds: pairs(&bounds).collect(),
                warning,
            }));
        },
    );
    roots.sort_by(|a, b| a.point.partial_cmp(&b.point).unwrap_or(Ordering::Equal));
    roots
}

/// One box around each group of touching boxes.
pub(super) fn merged(boxes: &[Bounds]) -> Vec<Vec<[f64; 2]>> {
    let groups = touching_groups(boxes.len(), |i| &boxes[i]).into_iter();
    let mut hulls: Vec<Vec<_>> =
        groups.map(|group| pairs(&hull(group.iter().map(|&i| &boxes[i][..]))).collect()).collect();
    hulls.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    hulls
}

fn distinct<'a>(points: impl Iterator<Item = &'a Point>, bounds: &[Iv]) -> SmallVec<[&'a Point; 4]> {
    let mut kept = SmallVec::new();
    for point in points {
        let is_near = |other: &&Point| {
            (0..bounds.len())
                .all(|axis| (point[axis] - other[axis]).abs() <= SAME_POINT * bounds[axis].width())
        };
        if !kept.iter().rev().take(MOST_COMPARED).any(is_near) {
            kept.push(point);
        }
    }
    kept
}

/// Adding zero drops the sign of an interval's lower bound of -0.
fn pairs(bounds: &[Iv]) -> impl Iterator<Item = [f64; 2]> {
    bounds.iter().map(|side| [side.lo() + 0.0, side.hi() + 0.0])
}
