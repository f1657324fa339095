//! Counting zeros with their multiplicities, where Krawczyk's test fails.
//!
//! A root is a zero of one factor of each equation. For each such choice, let all equations but one define
//! a curve y(t) through the box. If the k-th derivative of the last along it has no zero, the choice has at
//! most k zeros there, by Rolle's theorem. A point at which all lower derivatives vanish takes up that count.

use rug::Rational;

use super::number::{Exact, Long, Number, Range, Series};
use super::problem::{Function, Id, Node};
use super::propose::flat_row_and_column;
use super::root::{BITS, inflated};
use super::system::{Model, Smoothness, System};

const MOST_CHOICES: usize = 256;
const LENGTHS: [usize; 3] = [2, 5, 16];

/// One factor of each equation, and the product of their exponents.
pub(super) struct Choice<'a> {
    pub(super) system: System<'a>,
    pub(super) exponent: u64,
}

/// Wherever the node is defined, it is zero exactly where one of these is.
fn factors(model: &Model, root: Id) -> Vec<(Id, u64)> {
    let (mut pending, mut factors) = (std::collections::BTreeMap::from([(root, 1u64)]), Vec::new());
    while let Some((node, k)) = pending.pop_last() {
        let parts = match model.problem.nodes[node] {
            Node::Multiply(a, b) => vec![(a, k), (b, k)],
            Node::Power(a, own @ 1..) => vec![(a, k.saturating_mul(own as u64))],
            Node::Negate(a) | Node::Divide(a, _) => vec![(a, k)],
            Node::Apply(Function::Sqrt | Function::Cbrt | Function::Abs, a) => vec![(a, k)],
            Node::RealPower(a, b) if !model.varies[b] => vec![(a, k)],
            _ => {
                factors.push((node, k));
                continue;
            }
        };
        parts.into_iter().for_each(|(part, k)| {
            *pending.entry(part).or_default() = pending.get(&part).map_or(k, |own| own.saturating_add(k))
        });
    }
    factors
}

/// Those that may have a zero in the box.
pub(super) fn choices<'a>(whole: &System<'a>, bounds: &[Long]) -> Option<Vec<Choice<'a>>> {
    let (model, mut slots) = (whole.model, whole.model.long(BITS));
    whole.run(&mut slots, bounds);
    let mut choices = vec![(Vec::new(), 1u64)];
    for row in &whole.rows {
        let vanishing = factors(model, row.root).into_iter().filter(|factor| slots[factor.0].may_be_zero());
        let with = |(node, k): (Id, u64)| {
            choices.iter().map(move |(nodes, own)| ([&nodes[..], &[node]].concat(), own.saturating_mul(k)))
        };
        choices =
            Some(vanishing.flat_map(with).collect::<Vec<_>>()).filter(|all| all.len() <= MOST_CHOICES)?;
    }
    Some(
        choices
            .into_iter()
            .map(|(nodes, exponent)| Choice { system: model.system(&nodes), exponent })
            .collect(),
    )
}

/// Gauss and Jordan's elimination. `None` unless each column has a pivot of a positive `size`.
fn solved<N: Number>(mut rows: Vec<Vec<N>>, right: Vec<N>, size: impl Fn(&N) -> f64) -> Option<Vec<N>> {
    rows.iter_mut().zip(right).for_each(|(row, last)| row.push(last));
    for k in 0..rows.len() {
        let best = (k..rows.len()).max_by(|&i, &j| size(&rows[i][k]).total_cmp(&size(&rows[j][k])))?;
        (size(&rows[best][k]) > 0.0).then(|| rows.swap(k, best))?;
        let pivot: Vec<N> = rows[k].iter().map(|entry| entry.over(&rows[k][k])).collect();
        for row in &mut rows {
            let factor = row[k].clone();
            row.iter_mut()
                .zip(&pivot)
                .skip(k + 1)
                .for_each(|(entry, p)| *entry = entry.minus(&factor.times(p)));
        }
        rows[k] = pivot;
    }
    rows.into_iter().map(|mut row| row.pop()).collect()
}

fn least_size(x: &Long) -> f64 {
    x.scaled(0).mig()
}

/// The curve of all equations but the `last`, over the variable `t`, in the box of those `sides`.
pub(super) struct Curve<'s> {
    system: &'s System<'s>,
    last: usize,
    t: usize,
    sides: Vec<Long>,
}

impl<'s> Curve<'s> {
    /// If the interval Newton operator for y is interior to Y with t over its whole side, each t has one y.
    pub(super) fn through(system: &'s System<'s>, bounds: &[Long]) -> Option<Self> {
        let mut slots = system.model.long(BITS);
        system.run(&mut slots, &bounds.iter().map(Long::middle).collect::<Vec<_>>());
        let (last, t) = flat_row_and_column(&super::linear::in_doubles(&system.jacobian(&slots)).0);
        let mut curve = Self { system, last, t, sides: bounds.to_vec() };
        for _ in 0..6 {
            let mut centre: Vec<Long> = curve.sides.iter().map(Long::middle).collect();
            centre[t] = curve.sides[t].clone();
            let residuals = system.run(&mut slots, &centre);
            let matrix = curve.matrix(&mut slots, &curve.sides);
            (system.smoothness(&slots) == Smoothness::Analytic).then_some(())?;
            let steps = solved(matrix, without(residuals, last), least_size)?;
            let images =
                (0..bounds.len()).filter(|&j| j != t).zip(steps).map(|(j, step)| (j, centre[j].minus(&step)));
            let open: Vec<(usize, Long)> =
                images.filter(|(j, image)| !image.is_inside(&curve.sides[*j], false)).collect();
            if open.is_empty() {
                return Some(curve);
            }
            open.into_iter().for_each(|(j, image)| curve.sides[j] = inflated(&image.hull(&curve.sides[j])));
        }
        None
    }

    /// The derivatives of the curve's equations by y.
    fn matrix<N: Number>(&self, slots: &mut [N], point: &[N]) -> Vec<Vec<N>> {
        self.system.run(slots, point);
        without(self.system.jacobian(slots), self.last).into_iter().map(|row| without(row, self.t)).collect()
    }

    /// The last equation's Taylor coefficients at the curve's points in `start`. Coefficient k of y enters
    /// that of the equations only through the matrix, so it is what cancels the rest.
    fn series<N: Number>(
        &self,
        start: &[N],
        length: usize,
        size: impl Fn(&N) -> f64 + Copy,
    ) -> Option<Vec<N>> {
        let model = self.system.model;
        let line = |(j, x): (usize, &N)| Series::line(x.clone(), f64::from(j == self.t), length);
        let mut point: Vec<Series<N>> = start.iter().enumerate().map(line).collect();
        let (matrix, mut slots) =
            (self.matrix(&mut model.slots(&start[0]), start), model.slots(&point[0].double(0.0)));
        for k in (1..length).filter(|_| start.len() > 1) {
            let rest = without(self.system.run(&mut slots, &point), self.last)
                .iter()
                .map(|f| f.0[k].negated())
                .collect();
            let others = point.iter_mut().enumerate().filter(|(j, _)| *j != self.t);
            others.zip(solved(matrix.clone(), rest, size)?).for_each(|((_, y), next)| y.0[k] = next);
        }
        Some(self.system.run(&mut slots, &point).swap_remove(self.last).0)
    }

    /// A bound on the zeros in the box, with their multiplicities.
    pub(super) fn count(&self) -> Option<usize> {
        LENGTHS.into_iter().find_map(|length| {
            self.series(&self.sides, length, least_size)?.iter().position(|a| !a.may_be_zero())
        })
    }

    /// Whether a point of the box is a zero of at least that order.
    pub(super) fn vanishes(&self, point: &[Rational], order: usize) -> bool {
        let point: Vec<Exact> = point.iter().map(|x| Exact(Some(x.clone()))).collect();
        let size = |x: &Exact| f64::from(x.0.is_some() && !x.is_zero());
        self.system.run(&mut self.system.model.slots(&point[0]), &point).iter().all(Exact::is_zero)
            && self.series(&point, order.max(1), size).is_some_and(|series| series.iter().all(Exact::is_zero))
    }
}

fn without<T>(mut items: Vec<T>, place: usize) -> Vec<T> {
    items.remove(place);
    items
}

/// A bound on the zeros of all choices in the box, each counted with its own multiplicity.
pub(super) fn count(whole: &System, bounds: &[Long]) -> Option<usize> {
    choices(whole, bounds)?.iter().map(|choice| Curve::through(&choice.system, bounds)?.count()).sum()
}
