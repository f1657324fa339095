//! The zero curves of functions of two variables, by marching squares.

use std::collections::BTreeMap;

use super::axis::Axis;
use super::sampler::{Sampler, crossing, runs};
use super::scene::{Curve, Scene, Shape, Spot};

/// Cells along each axis. Odd counts keep the grid off the lines of symmetry, where zeros and
/// poles often lie.
const CELLS: std::ops::RangeInclusive<usize> = 15..=301;

/// A grid point's column and row, and the axis along which the edge leaves it.
type Edge = ([usize; 2], usize);

struct Grid<'a> {
    sampler: &'a Sampler<'a>,
    axes: &'a [Axis; 2],
    cells: usize,
    /// The equations' values, row by row.
    values: Vec<Vec<f64>>,
}

pub(super) fn scene(sampler: &mut Sampler<'_>, axes: [Axis; 2]) -> Scene {
    let cells = sampler.affordable_samples().isqrt().clamp(*CELLS.start(), *CELLS.end()) | 1;
    let points: Vec<[f64; 2]> = corners(cells + 1)
        .map(|corner| [0, 1].map(|k| axes[k].at(corner[k] as f64 / cells as f64)))
        .collect();
    let excluded: Vec<bool> = points.iter().map(|point| sampler.breaks_an_inequality(point)).collect();
    let values = points.iter().map(|point| sampler.values(point)).collect();
    let grid = Grid { sampler, axes: &axes, cells, values };
    let (problem, shade) = (sampler.problem, grid.shade(&excluded));
    let zeros = (0..sampler.equations()).map(|equation| grid.curve(equation)).collect();
    let curves = match problem.analytic() {
        Some(_) => Curve::of_parts(zeros),
        None => Curve::of_equations(zeros, if problem.is_complex() { "real equation" } else { "equation" }),
    };
    let shape = if problem.is_complex() { Shape::ToScale } else { Shape::Square };
    Scene { axes, places: [Some(0), Some(1)], shape, curves, shade }
}

fn corners(side: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..side).flat_map(move |row| (0..side).map(move |column| [column, row]))
}

impl Grid<'_> {
    fn spot(&self, place: [f64; 2]) -> Spot {
        place.map(|steps| (steps / self.cells as f64).clamp(0.0, 1.0))
    }

    fn value_at(&self, spot: Spot, equation: usize) -> f64 {
        self.sampler.values(&[0, 1].map(|k| self.axes[k].at(spot[k])))[equation]
    }

    fn stored(&self, [column, row]: [usize; 2], equation: usize) -> f64 {
        self.values[row * (self.cells + 1) + column][equation]
    }

    fn zero_on(&self, (start, along): Edge, equation: usize) -> Option<Spot> {
        let mut end = start;
        end[along] += 1;
        let spot =
            |share: f64| self.spot([0, 1].map(|k| start[k] as f64 + if k == along { share } else { 0.0 }));
        let ends = [start, end].map(|corner| self.stored(corner, equation));
        crossing(ends, |share| self.value_at(spot(share), equation)).map(spot)
    }

    fn curve(&self, equation: usize) -> Vec<Vec<Spot>> {
        let edges = corners(self.cells + 1).flat_map(|corner| [(corner, 0), (corner, 1)]);
        let zeros: BTreeMap<Edge, Spot> = edges
            .filter(|&(corner, along)| corner[along] < self.cells)
            .filter_map(|edge| Some((edge, self.zero_on(edge, equation)?)))
            .collect();
        let mut links: BTreeMap<Edge, Vec<Edge>> = BTreeMap::new();
        for corner @ [i, j] in corners(self.cells) {
            let around = [(corner, 0), ([i + 1, j], 1), ([i, j + 1], 0), (corner, 1)];
            let mut crossed: Vec<Edge> = around.into_iter().filter(|edge| zeros.contains_key(edge)).collect();
            // At a saddle, the centre's sign tells which two corners are cut off.
            let centre = || self.value_at(self.spot([i as f64 + 0.5, j as f64 + 0.5]), equation);
            if crossed.len() == 4 && (centre() < 0.0) != (self.stored(corner, equation) < 0.0) {
                crossed.rotate_left(1);
            }
            for pair in crossed.chunks_exact(2) {
                links.entry(pair[0]).or_default().push(pair[1]);
                links.entry(pair[1]).or_default().push(pair[0]);
            }
        }
        chains(links).into_iter().map(|chain| chain.iter().map(|edge| zeros[edge]).collect()).collect()
    }

    fn shade(&self, excluded: &[bool]) -> Vec<[Spot; 2]> {
        let is_shaded =
            |(values, &excluded): (&Vec<f64>, &bool)| excluded || values.iter().any(|x| x.is_nan());
        let shaded: Vec<bool> = self.values.iter().zip(excluded).map(is_shaded).collect();
        let rows: Vec<Vec<(usize, usize)>> =
            shaded.chunks(self.cells + 1).map(|row| runs(row).collect()).collect();
        let (mut rectangles, mut bottom) = (Vec::new(), -0.5);
        for alike in rows.chunk_by(PartialEq::eq) {
            let top = bottom + alike.len() as f64;
            for &(first, last) in &alike[0] {
                rectangles
                    .push([self.spot([first as f64 - 0.5, bottom]), self.spot([last as f64 + 0.5, top])]);
            }
            bottom = top;
        }
        rectangles
    }
}

/// Follows the links into paths: first those with an end, then the loops.
fn chains(mut links: BTreeMap<Edge, Vec<Edge>>) -> Vec<Vec<Edge>> {
    let mut starts: Vec<Edge> = links.keys().copied().collect();
    starts.sort_by_key(|edge| links[edge].len());
    let follow = |start: Edge| {
        let next = |&edge: &Edge| {
            let next = links.get_mut(&edge)?.pop()?;
            links.get_mut(&next)?.retain(|&other| other != edge);
            Some(next)
        };
        std::iter::successors(Some(start), next).collect::<Vec<Edge>>()
    };
    starts.into_iter().map(follow).filter(|chain| chain.len() > 1).collect()
}
