//! Points along the roots that a branch's boxes hold.

use std::collections::BTreeMap;

use super::axis::Axis;
use crate::linear::Linear;
use crate::tape::{Slots, System};
use crate::{Problem, Root, Solution};

/// Samples over the whole width.
const STEPS: f64 = 400.0;
/// So many boxes are finer than the pixels, and need no line through them.
const MOST_BOXES: usize = 20_000;
const NEWTON_STEPS: usize = 16;
/// A step below this share of the box's side, or of the coordinate, is the last.
const SETTLED: f64 = 1e-7;

type Point = Vec<f64>;

/// The first of the `parameters` runs along `axis`, and the others have the `fixed` values.
pub(super) fn paths(
    problem: &Problem,
    solution: &Solution,
    parameters: &[usize],
    fixed: &[f64],
    axis: &Axis,
) -> Vec<Vec<Point>> {
    let is_crossed = |root: &&Root| {
        root.free() == parameters
            && parameters[1..].iter().zip(fixed).all(|(&place, &value)| root.bounds()[place].contains(value))
    };
    let mut boxes: Vec<&Root> = solution.roots().iter().filter(is_crossed).collect();
    if boxes.is_empty() || boxes.len() > MOST_BOXES || problem.system().missing != parameters.len() {
        return Vec::new();
    }
    let (system, across) = (problem.system(), parameters[0]);
    boxes.sort_by(|a, b| a.bounds()[across].inf().total_cmp(&b.bounds()[across].inf()));
    let mut newton = Newton { system, slots: system.float_slots(), matrix: Linear::new(system.size()) };
    // Neighbouring boxes find the same root where they meet, but for the last digits.
    let joint = |point: &Point| point.iter().map(|&x| (x as f32 + 0.0).to_bits()).collect::<Vec<u32>>();
    let (mut open, mut closed) = (BTreeMap::new(), Vec::new());
    for root in boxes {
        let side = root.bounds()[across];
        let [lo, hi] = [side.inf(), side.sup()].map(|end| axis.share_of(end).clamp(0.0, 1.0));
        let steps = ((hi - lo) * STEPS).ceil().max(1.0);
        let point_at = |step: usize| {
            let value = axis.at(lo + (hi - lo) * step as f64 / steps);
            newton.root_in(root, &[&[value], fixed].concat())
        };
        let points: Vec<Point> = (0..=steps as usize).filter_map(point_at).collect();
        let (Some(start), Some(end)) = (points.first().map(joint), points.last().map(joint)) else {
            continue;
        };
        let mut path: Vec<Point> = open.remove(&start).unwrap_or_default();
        path.extend(points);
        closed.extend(open.insert(end, path));
    }
    closed.into_iter().chain(open.into_values()).collect()
}

struct Newton<'a> {
    system: &'a System,
    slots: Slots<f64>,
    matrix: Linear,
}

impl Newton<'_> {
    /// The box's root at these values of its free coordinates, which the rows 0 = 0 are taken to fix.
    fn root_in(&mut self, root: &Root, values: &[f64]) -> Option<Point> {
        let Self { system, slots, matrix } = self;
        let mut point = root.point().to_vec();
        root.free().iter().zip(values).for_each(|(&place, &value)| point[place] = value);
        for _ in 0..NEWTON_STEPS {
            system.run_values(slots, point.iter().copied());
            system.run_slopes(slots);
            matrix.clear();
            for (i, j, node) in system.jacobian().filter(|(_, j, _)| !root.free().contains(j)) {
                matrix.set_around(i, j, Some(slots[node]).filter(|slope| slope.is_finite())?, 0.0);
            }
            for (row, &place) in (system.size() - system.missing..).zip(root.free()) {
                matrix.set_around(row, place, 1.0, 0.0);
            }
            matrix.precondition();
            let mut is_settled = true;
            for (j, side) in root.bounds().iter().enumerate().filter(|(j, _)| !root.free().contains(j)) {
                let terms = matrix.inverse_row(j).iter().zip(&system.equations);
                let step: f64 = terms.map(|(weight, row)| weight * slots[row.root]).sum();
                let moved = (point[j] - step).max(side.inf()).min(side.sup());
                is_settled &= (moved - point[j]).abs() <= SETTLED * side.wid().max(point[j].abs());
                point[j] = Some(moved).filter(|_| step.is_finite())?;
            }
            if is_settled {
                return Some(point);
            }
        }
        None
    }
}
