//! Gaussian elimination in intervals, on the entries that a Jacobian has.
//!
//! Fix any matrix A and vector b in the intervals, and follow the same steps in real numbers. Every
//! quantity then lies in its interval. So each solution of b + A d = 0 does, and if no pivot holds
//! zero, A is regular. A column with no such pivot is moved into b, with the bounds that d has.

#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use smallvec::SmallVec;

use crate::arith::{Enclosure, Iv};
use crate::tape::{Slots, System};
use crate::watch::Pacer;

/// What is added to an entry of b.
enum Addend {
    Row(usize),
    Variable(usize),
}

pub(crate) struct Elimination<E> {
    /// Each row's entries with the places of their columns, the next to be eliminated last.
    rows: Vec<Vec<(usize, E)>>,
    /// For each place, the rows whose next entry is there.
    waiting: Vec<SmallVec<[usize; 4]>>,
    /// For each place, the row that is solved for it and the reciprocal of its pivot.
    pivots: Vec<Option<(usize, E)>>,
    /// In order: a row, and the multiple of something that it gains.
    steps: Vec<(usize, E, Addend)>,
    gained: Vec<(usize, E)>,
    /// Operations since this was last reset.
    pub(crate) work: usize,
}

impl<E: Enclosure> Elimination<E> {
    pub(crate) fn new(n: usize) -> Self {
        let (rows, waiting) = (vec![Vec::new(); n], vec![SmallVec::new(); n]);
        Self { rows, waiting, pivots: Vec::new(), steps: Vec::new(), gained: Vec::new(), work: 0 }
    }

    /// For a sparse system, if it shows every matrix in `slopes` to be regular.
    pub(crate) fn if_regular(system: &System, slopes: &Slots<E>, bits: u32, pacer: &Pacer) -> Option<Self> {
        let mut elimination = super::is_sparse(system).then(|| Self::new(system.size()))?;
        elimination.factor(system, slopes, bits, pacer);
        elimination.is_regular().then_some(elimination)
    }

    /// Eliminates the derivatives in `slopes`, numbers of so many `bits`. An interruption leaves no pivot.
    pub(crate) fn factor(&mut self, system: &System, slopes: &Slots<E>, bits: u32, pacer: &Pacer) {
        let order = system.elimination_order();
        self.steps.clear();
        self.pivots.clear();
        self.waiting.iter_mut().for_each(SmallVec::clear);
        for (i, row) in system.equations.iter().enumerate() {
            let entries = row.variables.iter().zip(&row.partials);
            self.rows[i].clear();
            self.rows[i].extend(entries.map(|(&j, &slope)| (order.places[j], slopes[slope].clone())));
            self.rows[i].sort_unstable_by_key(|entry| Reverse(entry.0));
            self.work += row.variables.len();
            self.enqueue(i);
        }
        for (place, &variable) in order.variables.iter().enumerate() {
            let holders = std::mem::take(&mut self.waiting[place]);
            let pivot = self
                .best_of(&holders, system.layout().solver_of(variable))
                .and_then(|i| Some((i, self.rows[i].pop()?.1.recip())));
            let products = 1 + pivot.as_ref().map_or(0, |pivot| self.rows[pivot.0].len());
            for &i in &holders {
                if !pacer.allows(products, bits) {
                    return self.pivots.clear();
                }
                if pivot.as_ref().is_some_and(|pivot| pivot.0 == i) {
                    continue;
                }
                let Some((_, entry)) = self.rows[i].pop() else { continue };
                self.steps.push(match &pivot {
                    Some((source, reciprocal)) => {
                        (i, entry.times(reciprocal).negated(), Addend::Row(*source))
                    }
                    None => (i, entry, Addend::Variable(variable)),
                });
                self.add_last_step_to_its_row();
                self.enqueue(i);
            }
            self.pivots.push(pivot);
            self.waiting[place] = holders;
        }
    }

    fn enqueue(&mut self, row: usize) {
        if let Some(&(place, _)) = self.rows[row].last() {
            self.waiting[place].push(row);
        }
    }

    /// A row whose next entry is not zero. It should be large in its row, and the row short. The
    /// variable's `own` equation is preferred: diagonal pivots keep the signs of a discretised Laplacian.
    fn best_of(&self, holders: &[usize], own: Option<usize>) -> Option<usize> {
        const OWN_BONUS: f64 = 32.0;
        const MOST_COMPARED: usize = 256;
        let merit = |&i: &usize| {
            let (row, size) = (&self.rows[i], |entry: &(usize, E)| entry.1.to_iv().mig());
            let next = row.last().filter(|entry| !entry.1.possibly_zero())?;
            let largest = row.iter().rev().take(MOST_COMPARED).map(size).fold(f64::MIN_POSITIVE, f64::max);
            let bonus = if own == Some(i) { OWN_BONUS } else { 1.0 };
            Some((i, bonus * size(next) / largest / (row.len() * row.len()) as f64))
        };
        holders.iter().filter_map(merit).max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
    }

    /// In place, so that a long row costs only what is added to it, unless it gains entries.
    fn add_last_step_to_its_row(&mut self) {
        let Some(&(target, ref factor, Addend::Row(source))) = self.steps.last() else { return };
        let (mut row, mut at) = (std::mem::take(&mut self.rows[target]), 0);
        for (place, entry) in &self.rows[source] {
            if row.get(at).is_some_and(|own| own.0 > *place) {
                at += row[at..].partition_point(|own| own.0 > *place);
            }
            let product = factor.times(entry);
            match row.get_mut(at).filter(|own| own.0 == *place) {
                Some(own) => (own.1, at) = (own.1.plus(&product), at + 1),
                None => self.gained.push((*place, product)),
            }
        }
        self.work += 1 + self.rows[source].len();
        if !self.gained.is_empty() {
            row.append(&mut self.gained);
            row.sort_by_key(|entry| Reverse(entry.0));
            self.work += row.len();
        }
        self.rows[target] = row;
    }

    /// Whether every matrix in the intervals is regular.
    pub(crate) fn is_regular(&self) -> bool {
        self.pivots.len() == self.rows.len() && self.pivots.iter().all(Option::is_some)
    }

    /// For each variable with a pivot, calls `keep` with its entry of `d` and an enclosure of that
    /// coordinate of every solution that lies in `d`. If [`Self::is_regular`], `d` is written before it
    /// is read, and all solutions count. `b` is used up.
    ///
    /// `None` if `keep` says so, or `allows` refuses a number of products.
    fn solve(
        &self,
        system: &System,
        [b, d]: [&mut [E]; 2],
        mut keep: impl FnMut(&mut E, E) -> Option<()>,
        allows: impl Fn(usize) -> bool,
    ) -> Option<()> {
        let order = &system.elimination_order().variables;
        for (row, factor, addend) in &self.steps {
            allows(1).then_some(())?;
            let addend = match *addend {
                Addend::Row(i) => &b[i],
                Addend::Variable(j) => &d[j],
            };
            b[*row] = b[*row].plus(&factor.times(addend));
        }
        for (&variable, pivot) in order.iter().zip(&self.pivots).rev() {
            let Some((i, reciprocal)) = pivot else { continue };
            allows(1 + self.rows[*i].len()).then_some(())?;
            let add = |sum: E, (place, entry): &(usize, E)| sum.plus(&entry.times(&d[order[*place]]));
            let rest = self.rows[*i].iter().fold(b[*i].clone(), add);
            keep(&mut d[variable], rest.times(reciprocal).negated())?;
        }
        Some(())
    }

    /// Encloses -A^-1 b for every A, if all are regular and the run is not interrupted. `b` has so many `bits`.
    pub(crate) fn newton_step(&self, system: &System, b: &[E], bits: u32, pacer: &Pacer) -> Option<Vec<E>> {
        let mut step = self.is_regular().then(|| b.to_vec())?;
        let keep = |entry: &mut E, solution| {
            *entry = solution;
            Some(())
        };
        self.solve(system, [&mut b.to_vec(), &mut step], keep, |products| pacer.allows(products, bits))?;
        Some(step)
    }
}

impl Elimination<Iv> {
    /// Narrows `d`, keeping every solution, or returns `None` if there is none. `b` is used up.
    ///
    /// Returns the share of the widest side that the widest image takes.
    pub(crate) fn narrow(&self, system: &System, b: &mut [Iv], d: &mut [Iv]) -> Option<f64> {
        let (mut widest_side, mut widest_image) = (0.0f64, 0.0f64);
        let keep = |side: &mut Iv, image: Iv| {
            (widest_side, widest_image) = (widest_side.max(side.width()), widest_image.max(image.width()));
            side.meet(image).map(|both| *side = both)
        };
        self.solve(system, [b, d], keep, |_| true)?;
        Some(widest_image / widest_side)
    }
}
