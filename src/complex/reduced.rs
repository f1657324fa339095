//! A system of analytic equations as one function g of one complex variable t.
//!
//! Let all equations but one have a Jacobian J by the other unknowns y, regular on rectangles (T, Y).
//! Each difference of those equations is A (y - c) for some A in J, as rectangles are convex. So if
//! c - J^-1 f(T, c) is interior to Y, each t has exactly one zero y(t) in Y, and y is analytic. Then
//! g(t) is the last equation at (t, y(t)), and a root's multiplicity is its order as a zero of g.

use std::sync::Arc;

use rustfft::num_complex::Complex64;

use super::Holomorphic;
use crate::arith::{Cartesian, Constant, Enclosure, Exact, Hazards, Iv, Number, Precise, Taylor};
use crate::tape::{Slots, complex_slots};
use crate::watch::Watch;

pub(super) type Rectangle = Cartesian<Precise>;

const MOST_INFLATIONS: usize = 6;
/// Each step doubles the bits, so this many reach any precision.
const MOST_NEWTON_STEPS: usize = 24;

pub(super) struct Reduced<'a> {
    function: Arc<Holomorphic>,
    /// The equations and unknowns in the order of elimination. The last ones are g and t.
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// Y, and last T.
    sides: Vec<Rectangle>,
    watch: &'a Watch,
}

pub(super) fn with_bits(z: &Rectangle, bits: u32) -> Rectangle {
    z.map(|part| part.with_bits(bits))
}

pub(super) fn centre_of(z: &Rectangle) -> Rectangle {
    z.map(|part| Precise::from_float(&part.mid(), part.bits()))
}

pub(super) fn rounded(z: &Cartesian<impl Enclosure>) -> Complex64 {
    let [re, im] = z.pair().map(|part| part.to_iv().estimate());
    Complex64::new(re, im)
}

fn combined(a: &Rectangle, b: &Rectangle, join: impl Fn(&Precise, &Precise) -> Precise) -> Rectangle {
    let ([a, b], [c, d]) = (a.pair(), b.pair());
    Cartesian::new(join(&a, &c), join(&b, &d))
}

fn log2_width(sides: &[Rectangle]) -> Option<i32> {
    sides.iter().flat_map(Cartesian::parts).filter_map(|part| part.width().get_exp()).max()
}

/// Gaussian elimination in the given order. Its pivots are left on the diagonal.
fn solved<N: Number>(matrix: &mut [Vec<N>], mut right: Vec<N>) -> Vec<N> {
    for k in 0..right.len() {
        let (above, below) = matrix.split_at_mut(k + 1);
        for (row, i) in below.iter_mut().zip(k + 1..) {
            let factor = row[k].over(&above[k][k]);
            (k + 1..right.len()).for_each(|j| row[j] = row[j].minus(&factor.times(&above[k][j])));
            right[i] = right[i].minus(&factor.times(&right[k]));
        }
    }
    for (k, row) in matrix.iter().enumerate().rev() {
        let rest =
            (k + 1..right.len()).fold(right[k].clone(), |rest, j| rest.minus(&row[j].times(&right[j])));
        right[k] = rest.over(&row[k]);
    }
    right
}

impl Holomorphic {
    fn precise_slots(&self, bits: u32) -> Slots<Rectangle> {
        complex_slots(&self.system.graph, self.unit, Precise::zero(bits), Precise::constant, |value| value)
    }

    /// Complete pivoting on the Jacobian at a point, which is only a proposal.
    pub(super) fn order_at(&self, point: &[Rectangle], bits: u32) -> [Vec<usize>; 2] {
        let (n, mut slots) = (point.len(), self.precise_slots(bits));
        let (mut rows, mut columns): (Vec<usize>, Vec<usize>) = ((0..n).collect(), (0..n).collect());
        let mut matrix = vec![vec![Complex64::ZERO; n]; n];
        if n > 1 {
            self.system.run_values(&mut slots, point.iter().cloned());
            self.system.run_slopes(&mut slots);
            self.system.jacobian().for_each(|(i, j, node)| matrix[i][j] = rounded(&slots[node]));
        }
        for k in 0..n - 1 {
            let size = |&(i, j): &(usize, usize)| matrix[rows[i]][columns[j]].l1_norm();
            let places = (k..n).flat_map(|i| (k..n).map(move |j| (i, j)));
            let (i, j) = places.max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or((k, k));
            rows.swap(k, i);
            columns.swap(k, j);
            let pivot_row = matrix[rows[k]].clone();
            for &i in &rows[k + 1..] {
                let factor = matrix[i][columns[k]].fdiv(pivot_row[columns[k]]);
                matrix[i].iter_mut().zip(&pivot_row).for_each(|(x, p)| *x -= factor * p);
            }
        }
        [rows, columns]
    }
}

impl<'a> Reduced<'a> {
    /// On rectangles that contain `region`, with `side` as T. `None` if the test above fails, or the
    /// equations may not be analytic there.
    pub(super) fn new(
        function: Arc<Holomorphic>,
        [rows, columns]: [Vec<usize>; 2],
        region: &[Rectangle],
        side: Rectangle,
        watch: &'a Watch,
    ) -> Option<Self> {
        let (last, bits) = (rows.len() - 1, side.first().bits());
        let sides = columns[..last].iter().map(|&j| with_bits(&region[j], bits)).chain([side]).collect();
        let mut this = Self { function: Arc::clone(&function), rows, columns, sides, watch };
        for _ in 0..MOST_INFLATIONS {
            let mut slots = function.real.precise_slots(bits);
            function.real.run_values(&mut slots, this.declared(&this.sides).iter().flat_map(Cartesian::pair));
            (function.real.hazards(&slots) == Hazards::NONE).then_some(())?;
            let image = this.newton_image(&this.sides)?;
            let is_interior = |(image, side): (&Rectangle, &Rectangle)| {
                image.pair().iter().zip(&side.pair()).all(|(image, side)| image.is_interior_to(side))
            };
            if image.iter().zip(&this.sides).all(is_interior) {
                return Some(this);
            }
            for (side, image) in this.sides.iter_mut().zip(&image) {
                let both = combined(side, image, Precise::hull_with);
                let room = Precise::from_iv(Iv::UNIT, bits).shifted(log2_width(std::slice::from_ref(&both))?);
                *side = both.map(|part| part.plus(&room));
            }
        }
        None
    }

    /// From the order of elimination to that of the unknowns.
    fn declared<N: Clone>(&self, sides: &[N]) -> Vec<N> {
        let mut declared = sides.to_vec();
        self.columns.iter().zip(sides).for_each(|(&j, side)| declared[j] = side.clone());
        declared
    }

    fn values<N: Number>(&self, slots: &mut Slots<N>, sides: &[N]) -> Vec<N> {
        let system = &self.function.system;
        system.run_values(slots, self.declared(sides));
        self.rows.iter().map(|&i| slots[system.equations[i].root].clone()).collect()
    }

    /// J.
    fn jacobian<N: Number>(&self, slots: &mut Slots<N>, sides: &[N]) -> Vec<Vec<N>> {
        let (system, last) = (&self.function.system, sides.len() - 1);
        if last > 0 {
            system.run_values(slots, self.declared(sides));
            system.run_slopes(slots);
        }
        let entry = |i: usize, j: &usize| {
            let row = &system.equations[i];
            row.variables.binary_search(j).map_or(slots.zero(), |place| &slots[row.partials[place]]).clone()
        };
        self.rows[..last]
            .iter()
            .map(|&i| self.columns[..last].iter().map(|j| entry(i, j)).collect())
            .collect()
    }

    /// c - J^-1 f(T, c), if no pivot can be zero.
    fn newton_image(&self, sides: &[Rectangle]) -> Option<Vec<Rectangle>> {
        let (t, y) = sides.split_last()?;
        if y.is_empty() {
            return Some(Vec::new());
        }
        (!self.watch.is_interrupted() && y.iter().flat_map(Cartesian::parts).all(Precise::is_bounded))
            .then_some(())?;
        let mut slots = self.function.precise_slots(t.first().bits());
        let centre: Vec<Rectangle> = y.iter().map(centre_of).chain([t.clone()]).collect();
        let (mut matrix, mut residuals) =
            (self.jacobian(&mut slots, sides), self.values(&mut slots, &centre));
        residuals.pop();
        let steps = solved(&mut matrix, residuals);
        let is_regular = matrix.iter().enumerate().all(|(k, row)| !row[k].possibly_zero());
        is_regular.then(|| centre.iter().zip(&steps).map(|(centre, step)| centre.minus(step)).collect())
    }

    /// Encloses y(t) for each t in a part of T, and last that part.
    fn along(&self, t: &Rectangle) -> Vec<Rectangle> {
        let (last, bits) = (self.sides.len() - 1, t.first().bits());
        let mut sides: Vec<Rectangle> =
            self.sides[..last].iter().map(|side| with_bits(side, bits)).chain([t.clone()]).collect();
        for _ in 0..MOST_NEWTON_STEPS {
            let before = log2_width(&sides[..last]);
            for (place, image) in self.newton_image(&sides).into_iter().flatten().enumerate() {
                sides[place] =
                    combined(&sides[place], &image, |side, image| side.meet(image).unwrap_or(side.clone()));
            }
            if log2_width(&sides[..last]) >= before {
                break;
            }
        }
        sides
    }

    /// The real coordinates of the points (t, y(t)).
    pub(super) fn locate(&self, t: &Rectangle) -> Vec<Precise> {
        self.declared(&self.along(t)).iter().flat_map(Cartesian::pair).collect()
    }

    pub(super) fn side(&self) -> &Rectangle {
        &self.sides[self.sides.len() - 1]
    }

    /// The first Taylor coefficients of g at every point of a part of T.
    pub(super) fn series(&self, t: &Rectangle, length: usize) -> Option<Vec<Rectangle>> {
        self.series_at(&self.along(t), length, Precise::zero(t.first().bits()), Precise::constant)
    }

    /// The t of a `point`, if that is in (T, Y) and certainly a zero of at least this order.
    pub(super) fn exact_zero(&self, point: &[Exact], order: usize) -> Option<Rectangle> {
        let bits = self.side().first().bits();
        let at = |&j: &usize| Cartesian::new(point[2 * j].clone(), point[2 * j + 1].clone());
        let point: Vec<Cartesian<Exact>> = self.columns.iter().map(at).collect();
        let is_inside = |(z, side): (&Cartesian<Exact>, &Rectangle)| {
            z.pair().iter().zip(&side.pair()).all(|(x, side)| x.to_precise(bits).is_interior_to(side))
        };
        let is_zero = |z: &Cartesian<Exact>| z.parts().all(Exact::is_zero);
        let (zero, constant) = (Exact::rational(0), |_: &Exact, constant: &Constant| Exact::of(constant));
        let mut slots =
            complex_slots(&self.function.system.graph, self.function.unit, zero.clone(), constant, |value| {
                value
            });
        let vanishes = point.iter().zip(&self.sides).all(is_inside)
            && self.values(&mut slots, &point).iter().all(is_zero)
            && self.series_at(&point, order, zero, constant)?.iter().all(is_zero);
        vanishes.then(|| point[point.len() - 1].map(|x| x.to_precise(bits)))
    }

    /// At `start`, which must hold points of the curve. The coefficient k of y enters that of the
    /// equations only as J times itself, so it is -J^-1 times what they have without it.
    fn series_at<N: Number>(
        &self,
        start: &[Cartesian<N>],
        length: usize,
        zero: N,
        constant: impl Fn(&N, &Constant) -> N + Copy,
    ) -> Option<Vec<Cartesian<N>>> {
        let (graph, unit, last) = (&self.function.system.graph, self.function.unit, start.len() - 1);
        let mut sides: Vec<Vec<Cartesian<N>>> =
            start.iter().map(|z| Taylor::constant(z.clone(), length).coefficients().into()).collect();
        sides[last] = Taylor::variable(start[last].clone(), length).coefficients().into();
        let mut slots =
            complex_slots(graph, unit, zero.clone(), constant, |value| Taylor::constant(value, length));
        let mut run = |sides: &[Vec<Cartesian<N>>], length: usize| {
            let series: Vec<_> = sides.iter().map(|side| Taylor::new(side[..length].to_vec())).collect();
            (!self.watch.is_interrupted()).then(|| self.values(&mut slots, &series))
        };
        if last > 0 {
            let matrix = self.jacobian(&mut complex_slots(graph, unit, zero, constant, |value| value), start);
            for k in 1..length {
                let rest =
                    run(&sides, k + 1)?[..last].iter().map(|row| row.coefficients()[k].negated()).collect();
                sides
                    .iter_mut()
                    .zip(solved(&mut matrix.clone(), rest))
                    .for_each(|(side, next)| side[k] = next);
            }
        }
        Some(run(&sides, length)?[last].coefficients().into())
    }
}
