//! Tight bounds on the polytope of the d in a box with b + A d = 0.
//!
//! The inverse bounds the parallelepiped and forgets the box. For each face, the dual simplex
//! method proposes a better combination of the rows, in floats. Any combination is a true
//! equation, so all that is trusted is its evaluation in intervals.

use super::Linear;
use crate::arith::round::sum_bound;
use crate::arith::{Iv, preimage};
use crate::watch::Pacer;

/// The simplex tableau: each basic variable as a combination of the others. Variables 0..n are d,
/// and n..2n are the rows of A d.
#[derive(Debug, Default)]
pub(super) struct Tableau {
    entries: Vec<f64>,
    basic: Vec<usize>,
    others: Vec<usize>,
    /// For each variable, the middle and half-width of its range.
    ranges: Vec<(f64, f64)>,
    /// For each variable that is not basic, the end it is at: -1 or 1.
    ends: Vec<f64>,
    weights: Vec<f64>,
}

impl Linear {
    /// Narrows `d`, keeping every solution, after [`Self::precondition`]. `None` if there is none.
    /// An interruption leaves the remaining faces where they are.
    pub(crate) fn bound_polytope(&mut self, b: &[Iv], d: &mut [Iv]) -> Option<()> {
        let n = self.n;
        let (tableau, pacer) = (&mut self.tableau, Pacer::new(self.watch.as_ref()));
        tableau.ranges.clear();
        tableau.ranges.extend(d.iter().map(|d| (d.mid(), 0.5 * d.width())));
        for (b, spread) in b.iter().zip(self.spread.chunks_exact(n)) {
            let slack: f64 = spread.iter().zip(&*d).map(|(spread, d)| spread * d.mag()).sum();
            tableau.ranges.push((-b.mid(), 0.5 * b.width() + slack));
        }
        for (axis, sign) in (0..n).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
            if !pacer.allows_products(n * n) {
                break;
            }
            if self.tableau.propose(&self.inverse, n, axis, sign, &pacer) {
                d[axis] = self.narrowed_by(&self.tableau.weights, b, d, axis)?;
                self.tableau.ranges[axis] = (d[axis].mid(), 0.5 * d[axis].width());
            }
        }
        Some(())
    }

    /// What is left of `d[axis]` by the equation w b + (w A) d = 0.
    pub(super) fn narrowed_by(&self, w: &[f64], b: &[Iv], d: &[Iv], axis: usize) -> Option<Iv> {
        let n = self.n;
        let coefficient = |j: usize| {
            let (mut middle, mut spread) = (0.0, 0.0);
            for (i, w) in w.iter().enumerate() {
                middle = w.mul_add(self.middle[i * n + j], middle);
                spread = w.abs().mul_add(self.spread[i * n + j], spread);
            }
            Iv::around(middle, sum_bound(spread, n))
        };
        let constant = w.iter().zip(b).fold(Iv::ZERO, |sum, (&w, &b)| sum + Iv::point(w) * b);
        let rest = (0..n).filter(|&j| j != axis).fold(constant, |sum, j| sum + coefficient(j) * d[j]);
        preimage::factor(d[axis], coefficient(axis), -rest)
    }
}

impl Tableau {
    /// Maximises `sign * d[axis]` and leaves the rows' weights; false if they would not help.
    fn propose(&mut self, inverse: &[f64], n: usize, axis: usize, sign: f64, pacer: &Pacer) -> bool {
        self.entries.clear();
        self.entries.extend_from_slice(inverse);
        self.basic.clear();
        self.basic.extend(0..n);
        self.others.clear();
        self.others.extend(n..2 * n);
        self.ends.clear();
        self.ends.extend(inverse[axis * n..][..n].iter().map(|entry| (sign * entry).signum()));
        for _ in 0..2 * n {
            if !pacer.allows_products(2 * n * n) {
                return false;
            }
            let Some((row, excess)) = self.most_violated(n, axis) else { break };
            let Some(column) = self.entering(n, axis, row, excess) else {
                self.read_weights(n, row);
                return true;
            };
            self.pivot(n, row, column);
            self.ends[column] = excess.signum();
        }
        self.read_weights(n, axis);
        let (middle, half_width) = self.ranges[axis];
        sign * (self.value(n, axis) - middle) < half_width
    }

    fn value(&self, n: usize, row: usize) -> f64 {
        let terms = self.entries[row * n..][..n].iter().zip(&self.others).zip(&self.ends);
        terms
            .map(|((entry, &other), end)| entry * end.mul_add(self.ranges[other].1, self.ranges[other].0))
            .sum()
    }

    /// The basic variable farthest outside its range, and by how much, with sign.
    fn most_violated(&self, n: usize, objective: usize) -> Option<(usize, f64)> {
        /// Smaller violations, relative to the range, are not worth a pivot.
        const TOLERANCE: f64 = 1.01;
        let (mut worst, mut found) = (TOLERANCE, None);
        for row in (0..n).filter(|&row| row != objective) {
            let (middle, half_width) = self.ranges[self.basic[row]];
            let offset = self.value(n, row) - middle;
            if offset.abs() > worst * half_width {
                (worst, found) =
                    (offset.abs() / half_width, Some((row, offset - half_width.copysign(offset))));
            }
        }
        found
    }

    /// The ratio test. A variable whose whole range cannot cure the excess just changes ends.
    /// `None` if all together cannot, so that the row shows the polytope to be empty.
    fn entering(&mut self, n: usize, objective: usize, row: usize, excess: f64) -> Option<usize> {
        let mut left = excess.abs();
        loop {
            let (entries, costs) = (&self.entries[row * n..][..n], &self.entries[objective * n..][..n]);
            let helps = (0..n).filter(|&k| entries[k] * self.ends[k] * excess.signum() > 0.0);
            let column =
                helps.map(|k| (k, (costs[k] / entries[k]).abs())).min_by(|a, b| a.1.total_cmp(&b.1))?.0;
            left -= 2.0 * entries[column].abs() * self.ranges[self.others[column]].1;
            if left <= 0.0 || left.is_nan() {
                return Some(column);
            }
            self.ends[column] = -self.ends[column];
        }
    }

    fn pivot(&mut self, n: usize, row: usize, column: usize) {
        let (above, rest) = self.entries.split_at_mut(row * n);
        let (pivot_row, below) = rest.split_at_mut(n);
        let scale = -1.0 / std::mem::replace(&mut pivot_row[column], -1.0);
        pivot_row.iter_mut().for_each(|entry| *entry *= scale);
        for other in above.chunks_exact_mut(n).chain(below.chunks_exact_mut(n)) {
            let factor = std::mem::take(&mut other[column]);
            other.iter_mut().zip(&*pivot_row).for_each(|(entry, p)| *entry = factor.mul_add(*p, *entry));
        }
        std::mem::swap(&mut self.basic[row], &mut self.others[column]);
    }

    /// The combination of the rows of A that a row of the tableau stands for.
    fn read_weights(&mut self, n: usize, row: usize) {
        self.weights.clear();
        self.weights.resize(n, 0.0);
        let terms = self.others.iter().copied().zip(self.entries[row * n..][..n].iter().copied());
        for (variable, weight) in
            terms.chain([(self.basic[row], -1.0)]).filter(|(variable, _)| *variable >= n)
        {
            self.weights[variable - n] = weight;
        }
    }
}
