//! The dual simplex method for variables that all have bounds, in floats. It only proposes.
//!
//! The first variables are the columns, and each row added is one more. A basis stays from one
//! objective to the next: with bounds on everything, any basis is a valid start.

use wide::f64x4;

use crate::watch::Pacer;

const LANES: usize = 4;
/// A smaller violation, in units in which each row and column is of size 1, is not worth a pivot.
const TOLERANCE: f64 = 1e-6;
/// A smaller entry is taken for rounding.
const LEAST_PIVOT: f64 = 1e-9;

#[derive(Default)]
pub(super) struct Simplex {
    columns: usize,
    /// `columns`, and zeros up to a multiple of `LANES`.
    stride: usize,
    /// Each basic variable as a combination of the others.
    entries: Vec<f64>,
    /// The same for the objective.
    costs: Vec<f64>,
    basic: Vec<usize>,
    others: Vec<usize>,
    places: Vec<Place>,
    /// The middle and half-width of each variable's range.
    ranges: Vec<(f64, f64)>,
    /// For each variable that is not basic: its value, and the step to the other end of its range.
    point: Vec<f64>,
    moves: Vec<f64>,
    /// The values of the basic variables.
    values: Vec<f64>,
    candidates: Vec<u64>,
    /// In about nanoseconds, since this was last reset.
    pub(super) work: usize,
}

#[derive(Clone, Copy)]
enum Place {
    Row(usize),
    Column(usize),
}

pub(super) enum Outcome {
    Optimal,
    /// The costs bound the objective, but the point is not feasible.
    Unfinished,
    /// That row cannot reach its range.
    Infeasible(usize),
}

fn lanes(values: &[f64]) -> impl Iterator<Item = f64x4> {
    values.as_chunks::<LANES>().0.iter().map(|&chunk| f64x4::new(chunk))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    lanes(a).zip(lanes(b)).fold(f64x4::ZERO, |sum, (a, b)| a.mul_add(b, sum)).reduce_add()
}

fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in target.as_chunks_mut::<LANES>().0.iter_mut().zip(lanes(source)) {
        *target = source.mul_add(f64x4::splat(factor), f64x4::new(*target)).to_array();
    }
}

impl Simplex {
    /// So many columns in [-1, 1], and no rows.
    pub(super) fn reset(&mut self, columns: usize) {
        (self.columns, self.stride) = (columns, columns.next_multiple_of(LANES));
        for vector in [&mut self.costs, &mut self.point, &mut self.moves] {
            vector.clear();
            vector.resize(self.stride, 0.0);
        }
        self.point[..columns].fill(1.0);
        self.moves[..columns].fill(-2.0);
        self.entries.clear();
        self.basic.clear();
        self.values.clear();
        self.others.splice(.., 0..columns);
        self.places.splice(.., (0..columns).map(Place::Column));
        self.ranges.splice(.., std::iter::repeat_n((0.0, 1.0), columns));
    }

    fn rows(&self) -> usize {
        self.basic.len()
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.stride..][..self.stride]
    }

    /// Demands that a combination of the columns lie in a range. All rows come before the first pivot.
    pub(super) fn add_row(&mut self, coefficients: impl Iterator<Item = f64>, range: (f64, f64)) {
        self.entries.extend(coefficients.chain(std::iter::repeat(0.0)).take(self.stride));
        self.values.push(0.0);
        self.basic.push(self.ranges.len());
        self.places.push(Place::Row(self.basic.len() - 1));
        self.ranges.push(range);
        self.work += 2 * self.stride;
    }

    /// It takes effect with the next objective.
    pub(super) fn set_range(&mut self, column: usize, range: (f64, f64)) {
        self.ranges[column] = range;
    }

    pub(super) fn value(&self, variable: usize) -> f64 {
        match self.places[variable] {
            Place::Row(i) => self.values[i],
            Place::Column(k) => self.point[k],
        }
    }

    /// Makes `sign` times a column the objective, to be maximised.
    pub(super) fn aim_at(&mut self, column: usize, sign: f64) {
        self.costs.fill(0.0);
        match self.places[column] {
            Place::Row(i) => {
                add_multiple(&mut self.costs, sign, &self.entries[i * self.stride..][..self.stride])
            }
            Place::Column(k) => self.costs[k] = sign,
        }
        for (k, &variable) in self.others.iter().enumerate() {
            let (middle, half_width) = self.ranges[variable];
            let end = half_width.copysign(if self.costs[k] == 0.0 { -self.moves[k] } else { self.costs[k] });
            (self.point[k], self.moves[k]) = (middle + end, -2.0 * end);
        }
        self.work += 2 * self.stride;
    }

    pub(super) fn maximise(&mut self, pacer: &Pacer) -> Outcome {
        for _ in 0..10 + 3 * self.rows() {
            if !pacer.allows_products(2 * self.entries.len()) {
                break;
            }
            self.work += 40 + (self.rows() + 8) * (self.stride + 16) / 5;
            let Some((row, excess)) = self.most_violated() else { return Outcome::Optimal };
            let Some(column) = self.entering(row, excess) else { return Outcome::Infeasible(row) };
            self.pivot(row, column, excess);
        }
        Outcome::Unfinished
    }

    /// The basic variable farthest outside its range, for the length of its row, and by how much, with sign.
    fn most_violated(&mut self) -> Option<(usize, f64)> {
        let (mut worst, mut found) = (0.0, None);
        for (i, row) in self.entries.chunks_exact(self.stride).enumerate() {
            self.values[i] = dot(row, &self.point);
            let (middle, half_width) = self.ranges[self.basic[i]];
            let excess = (self.values[i] - middle).abs() - half_width;
            if excess > TOLERANCE {
                let merit = excess * excess / dot(row, row);
                if merit >= worst {
                    (worst, found) = (merit, Some((i, excess.copysign(self.values[i] - middle))));
                }
            }
        }
        found
    }

    /// The ratio test. A variable whose whole range cannot cure the excess just changes ends.
    /// `None` if all together cannot.
    fn entering(&mut self, row: usize, excess: f64) -> Option<usize> {
        let entries = &self.entries[row * self.stride..][..self.stride];
        let (sign, mut count) = (-excess.signum(), 0);
        self.candidates.resize(self.stride + 1, 0);
        for (k, ((entry, step), cost)) in entries.iter().zip(&self.moves).zip(&self.costs).enumerate() {
            // Keys sort by the ratio, and a tie by the larger entry.
            let ratio = ((cost.abs() + LEAST_PIVOT) / entry.abs()) as f32;
            self.candidates[count] = u64::from(ratio.to_bits()) << 32 | k as u64;
            count += usize::from(sign * entry * step > LEAST_PIVOT);
        }
        let (mut open, mut left) = (&mut self.candidates[..count], excess.abs());
        let cure = |key: u64, moves: &[f64]| sign * entries[key as u32 as usize] * moves[key as u32 as usize];
        // A weighted median, found as quickselect does.
        while !open.is_empty() {
            let (split, mut below, mut cured) = (open[open.len() / 2], 0, 0.0);
            open.swap(open.len() / 2, open.len() - 1);
            for i in 0..open.len() - 1 {
                let key = open[i];
                open.swap(i, below);
                below += usize::from(key < split);
                cured += if key < split { cure(key, &self.moves) } else { 0.0 };
            }
            self.work += 2 * open.len();
            if cured >= left {
                open = &mut open[..below];
                continue;
            }
            open.swap(below, open.len() - 1);
            left -= cured + cure(split, &self.moves);
            for &key in &open[..below + usize::from(left > 0.0)] {
                let k = key as u32 as usize;
                (self.point[k], self.moves[k]) = (self.point[k] + self.moves[k], -self.moves[k]);
            }
            if left <= 0.0 {
                return Some(split as u32 as usize);
            }
            open = &mut open[below + 1..];
        }
        None
    }

    /// The row's variable leaves the basis, at the end that it has passed.
    fn pivot(&mut self, row: usize, column: usize, excess: f64) {
        let (above, rest) = self.entries.split_at_mut(row * self.stride);
        let (pivot_row, below) = rest.split_at_mut(self.stride);
        let scale = -1.0 / std::mem::replace(&mut pivot_row[column], -1.0);
        pivot_row.iter_mut().for_each(|entry| *entry *= scale);
        let others = above.chunks_exact_mut(self.stride).chain(below.chunks_exact_mut(self.stride));
        for other in others.chain([&mut self.costs[..]]) {
            let factor = other[column];
            if factor != 0.0 {
                add_multiple(other, factor, pivot_row);
                other[column] = factor * pivot_row[column];
            }
        }
        std::mem::swap(&mut self.basic[row], &mut self.others[column]);
        (self.places[self.basic[row]], self.places[self.others[column]]) =
            (Place::Row(row), Place::Column(column));
        let (middle, half_width) = self.ranges[self.others[column]];
        let end = half_width.copysign(excess);
        (self.point[column], self.moves[column]) = (middle + end, -2.0 * end);
    }

    /// The combination of the rows as they were added that a row now stands for, or else the objective.
    pub(super) fn combination(&self, row: Option<usize>) -> impl Iterator<Item = (usize, f64)> {
        let entries = row.map_or(&self.costs[..], |row| self.row(row));
        let terms = self.others.iter().copied().zip(entries.iter().copied());
        let terms = terms.chain(row.map(|row| (self.basic[row], -1.0)));
        terms.filter_map(|(variable, weight)| Some((variable.checked_sub(self.columns)?, weight)))
    }
}
