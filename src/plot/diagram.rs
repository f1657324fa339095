//! Bifurcation diagrams: each unknown over a parameter.

use std::collections::BTreeMap;

use super::{Axis, Curve, Scene, Shape, Spot};
use crate::linear::Linear;
use crate::tape::{Slots, System};
use crate::{Problem, Root, Solution};

/// Samples over the whole width.
const STEPS: f64 = 400.0;
/// So many boxes are finer than the pixels, and need no line through them.
const MOST_FOLLOWED: usize = 20_000;
const NEWTON_STEPS: usize = 6;

pub(super) fn scenes(
    problem: &Problem,
    solution: &Solution,
    across: usize,
    axis: impl Fn(usize) -> Axis,
) -> Vec<Scene> {
    let paths = paths(problem, solution, across, &axis(across));
    let names = problem.variables();
    let panel = |up: usize| {
        let axes = [axis(across), axis(up)];
        let is_shown = |spot: &Spot| spot.iter().all(|share| (0.0..=1.0).contains(share));
        let mut pieces = Vec::new();
        for path in &paths {
            let spots: Vec<Spot> = path
                .iter()
                .map(|point| [axes[0].share_of(point[across]), axes[1].share_of(point[up])])
                .collect();
            pieces.extend(spots.split(|spot| !is_shown(spot)).filter(|run| run.len() > 1).map(Vec::from));
        }
        let (places, curves) = ([Some(across), Some(up)], vec![Curve::plain(pieces)]);
        Scene { axes, places, shape: Shape::Wide, curves, shade: Vec::new() }
    };
    (0..names.len()).filter(|&up| !problem.parameters().contains(&names[up])).map(panel).collect()
}

/// Points along the roots in those boxes where only the parameter is free.
fn paths(problem: &Problem, solution: &Solution, across: usize, axis: &Axis) -> Vec<Vec<Vec<f64>>> {
    let mut boxes: Vec<&Root> = solution.roots().iter().filter(|root| root.free() == [across]).collect();
    if boxes.is_empty() || boxes.len() > MOST_FOLLOWED || problem.system().missing != 1 {
        return Vec::new();
    }
    boxes.sort_by(|a, b| a.bounds()[across].inf().total_cmp(&b.bounds()[across].inf()));
    let system = problem.system();
    let mut follower =
        Follower { system, slots: system.float_slots(), matrix: Linear::new(system.size()), across };
    // Neighbouring boxes find the same root where they meet, but for the last digits.
    let joint = |point: &[f64]| point.iter().map(|&x| (x as f32 + 0.0).to_bits()).collect::<Vec<u32>>();
    let (mut open, mut closed) = (BTreeMap::new(), Vec::new());
    for root in boxes {
        let side = root.bounds()[across];
        let [lo, hi] = [side.inf(), side.sup()].map(|end| axis.share_of(end).clamp(0.0, 1.0));
        let steps = ((hi - lo) * STEPS).ceil().max(1.0);
        let value = |step: usize| axis.at(lo + (hi - lo) * step as f64 / steps);
        let points: Vec<Vec<f64>> = (0..=steps as usize).map(|k| follower.root_at(root, value(k))).collect();
        let (Some(first), Some(last)) = (points.first(), points.last()) else { continue };
        let (mut path, end): (Vec<Vec<f64>>, _) =
            (open.remove(&joint(first)).unwrap_or_default(), joint(last));
        path.extend(points);
        closed.extend(open.insert(end, path));
    }
    closed.into_iter().chain(open.into_values()).collect()
}

struct Follower<'a> {
    system: &'a System,
    slots: Slots<f64>,
    matrix: Linear,
    across: usize,
}

impl Follower<'_> {
    /// Newton's method, held inside the box. The row 0 = 0 is taken to fix the parameter.
    fn root_at(&mut self, root: &Root, parameter: f64) -> Vec<f64> {
        let Self { system, slots, matrix, across } = self;
        let mut point = root.point().to_vec();
        point[*across] = parameter;
        for _ in 0..NEWTON_STEPS {
            system.run_values(slots, point.iter().copied());
            system.run_slopes(slots);
            if system.jacobian().any(|(_, _, node)| !slots[node].is_finite()) {
                break;
            }
            matrix.clear();
            system.jacobian().for_each(|(i, j, node)| matrix.set_around(i, j, slots[node], 0.0));
            matrix.set_around(system.size() - 1, *across, 1.0, 0.0);
            matrix.precondition();
            for (j, side) in root.bounds().iter().enumerate().filter(|(j, _)| j != across) {
                let terms = matrix.inverse_row(j).iter().zip(&system.equations);
                let step: f64 = terms.map(|(weight, row)| weight * slots[row.root]).sum();
                if step.is_finite() {
                    point[j] = (point[j] - step).max(side.inf()).min(side.sup());
                }
            }
        }
        point
    }
}
