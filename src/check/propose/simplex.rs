//! The dual simplex method, for the multipliers that bound one end of a side.

use crate::check::number::Interval;
use crate::check::tangent::Plane;

const TOLERANCE: f64 = 1e-9;

/// The box as [-1, 1]^n, and inequalities `row . t <= limit`: first the planes, then the faces.
pub(in crate::check) struct Simplex {
    rows: Vec<(Vec<f64>, f64)>,
    /// What each plane was divided by.
    scales: Vec<f64>,
    /// The ends that some feasible point has reached, and which so cannot move.
    is_reached: Vec<[bool; 2]>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Simplex {
    pub(in crate::check) fn new(planes: &[Plane], bounds: &[Interval]) -> Self {
        let (n, centre): (usize, Vec<f64>) = (bounds.len(), bounds.iter().map(|side| side.mid()).collect());
        let (mut rows, mut scales) = (Vec::new(), Vec::new());
        for plane in planes {
            let row: Vec<f64> = plane.weights.iter().zip(bounds).map(|(w, side)| w * side.rad()).collect();
            let scale = row.iter().fold(f64::MIN_POSITIVE, |sum, w| sum + w.abs());
            rows.push((
                row.iter().map(|w| w / scale).collect(),
                -(plane.constant + dot(&plane.weights, &centre)) / scale,
            ));
            scales.push(scale);
        }
        let face = |at: usize| ((0..n).map(|j| f64::from(j == at / 2) * [-1.0, 1.0][at % 2]).collect(), 1.0);
        rows.extend((0..2 * n).map(face));
        Self { rows, scales, is_reached: vec![[false; 2]; n] }
    }

    /// Places of planes, each with its multiplier.
    pub(in crate::check) fn multipliers(&mut self, axis: usize, is_upper: bool) -> Vec<(usize, f64)> {
        let (n, planes) = (self.is_reached.len(), self.scales.len());
        if self.is_reached[axis][usize::from(is_upper)] {
            return Vec::new();
        }
        // n rows are tight at the vertex. Moving along `edges[k]` changes row k by 1, and no other of them.
        let mut tight: Vec<usize> =
            (0..n).map(|j| planes + 2 * j + usize::from(j != axis || is_upper)).collect();
        let mut edges: Vec<Vec<f64>> = tight.iter().map(|&i| self.rows[i].0.clone()).collect();
        let mut vertex: Vec<f64> = (0..n).map(|j| edges[j][j]).collect();
        let mut weights: Vec<f64> =
            (0..n).map(|j| if j == axis { 1.0 } else { 1e-7 * (1.0 + j as f64 / n as f64) }).collect();
        for _ in 0..6 * n {
            let excesses = self.rows.iter().map(|(row, limit)| dot(row, &vertex) - limit).enumerate();
            let Some((worst, excess)) =
                excesses.filter(|own| own.1 > TOLERANCE).max_by(|a, b| a.1.total_cmp(&b.1))
            else {
                for (reached, t) in self.is_reached.iter_mut().zip(&vertex) {
                    *reached = [reached[0] || *t < -0.98, reached[1] || *t > 0.98];
                }
                break;
            };
            let rates: Vec<f64> = edges.iter().map(|edge| dot(edge, &self.rows[worst].0)).collect();
            let leaving = (0..n)
                .filter(|&k| rates[k] > TOLERANCE)
                .min_by(|&i, &j| (weights[i] / rates[i]).total_cmp(&(weights[j] / rates[j])));
            let Some(k) = leaving else {
                // No point meets them all, and this combination shows it.
                weights = rates.iter().map(|rate| -rate).chain([1.0]).collect();
                tight.push(worst);
                break;
            };
            let (step, edge): (f64, Vec<f64>) =
                (weights[k] / rates[k], edges[k].iter().map(|x| x / rates[k]).collect());
            for ((own, weight), rate) in edges.iter_mut().zip(&mut weights).zip(&rates) {
                own.iter_mut().zip(&edge).for_each(|(x, e)| *x -= rate * e);
                *weight -= step * rate;
            }
            vertex.iter_mut().zip(&edge).for_each(|(t, e)| *t -= excess * e);
            (tight[k], weights[k], edges[k]) = (worst, step, edge);
        }
        tight
            .into_iter()
            .zip(weights)
            .filter(|own| own.0 < planes)
            .map(|(i, weight)| (i, weight / self.scales[i]))
            .collect()
    }
}
