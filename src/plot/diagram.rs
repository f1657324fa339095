//! Bifurcation diagrams: each unknown over a parameter.

use super::axis::Axis;
use super::follow::paths;
use super::scene::{Curve, Scene, Shape, Spot};
use crate::{Problem, Solution};

/// Each doubles the number of lines.
const MOST_OTHER_PARAMETERS: usize = 3;

pub(super) fn scenes(
    problem: &Problem,
    solution: &Solution,
    across: usize,
    axis: impl Fn(usize) -> Axis,
) -> Vec<Scene> {
    let names = problem.variables();
    let (parameters, unknowns): (Vec<usize>, Vec<usize>) =
        (0..names.len()).partition(|&place| problem.parameters().contains(&names[place]));
    let along = |fixed: &Vec<f64>| paths(problem, solution, &parameters, fixed, &axis(across));
    let paths: Vec<Vec<Vec<f64>>> = corners(problem, &parameters[1..]).iter().flat_map(along).collect();
    let label = (parameters.len() > 1 && !paths.is_empty()).then_some("other parameters at their bounds");
    let panel = |up: usize| {
        let axes = [axis(across), axis(up)];
        let spot = |point: &Vec<f64>| [axes[0].share_of(point[across]), axes[1].share_of(point[up])];
        let is_hidden = |spot: &Spot| !spot.iter().all(|share| (0.0..=1.0).contains(share));
        let mut pieces = Vec::new();
        for path in &paths {
            let spots: Vec<Spot> = path.iter().map(spot).collect();
            pieces.extend(spots.split(is_hidden).filter(|run| run.len() > 1).map(Vec::from));
        }
        let curves = vec![Curve { label: label.map(String::from), ..Curve::plain(pieces) }];
        Scene { axes, places: [Some(across), Some(up)], shape: Shape::Wide, curves, shade: Vec::new() }
    };
    unknowns.into_iter().map(panel).collect()
}

/// Every choice of a bound for each of these coordinates.
fn corners(problem: &Problem, places: &[usize]) -> Vec<Vec<f64>> {
    if places.len() > MOST_OTHER_PARAMETERS {
        return Vec::new();
    }
    let domain = problem.domain();
    let corner = |choice: usize| {
        let end = |(k, &place): (usize, &usize)| [domain[place].inf(), domain[place].sup()][choice >> k & 1];
        places.iter().enumerate().map(end).collect()
    };
    (0..1 << places.len()).map(corner).collect()
}
