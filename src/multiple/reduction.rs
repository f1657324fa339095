//! A system whose Jacobian loses one rank at most, as one function of one variable.
//!
//! Split the variables into a free one, s, and the others, y. Let F be all equations but one, with
//! its slopes in y within J on a box S x Y, and let c be in Y. Every solution of F = 0 there has y in
//! N = c - J^-1 F(S, c), since F(s, y) = F(s, c) + A(y) (y - c) for the mean A(y) of the slopes from c to y.
//! If N is inside Y, then y -> c - A(y)^-1 F(s, c) has a fixed point, by Brouwer's theorem. As all of J is
//! regular, that y(s) is the only solution, and is analytic in s.
//!
//! So the roots in the box are the zeros of g(s), the last equation at (s, y(s)), and each has the
//! multiplicity of its zero. With one unknown, g is the equation itself.

use rug::Float;

use super::elimination::{Elimination, pivot_orders};
use crate::arith::{Enclosure, Exact, Hazards, Iv, Number, Precise, Scaled, Taylor};
use crate::isolate::{Cell, Model, Refusal, Remainder, Source};
use crate::tape::{Slots, System};
use crate::watch::Watch;

/// The least precision of any step.
pub(super) const BITS: u32 = 128;
/// The numbers of Taylor coefficients to try, for as long as one series stays below so many operations.
const LENGTHS: [usize; 5] = [2, 4, 8, 16, 40];
const MOST_OPERATIONS: usize = 1 << 20;

pub(super) struct Reduction<'a> {
    pub(super) system: System,
    /// The equations and the variables, in the order of their pivots. The last are g and s.
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// S x Y, on which the system is analytic.
    region: Vec<Iv>,
    /// A derivative of this order has no zero in S.
    pub(super) order: usize,
    max_bits: u32,
    watch: &'a Watch,
}

/// The derivatives in `slots`, of the equations `rows` by the variables `columns`.
fn jacobian<N: Number>(system: &System, slots: &Slots<N>, rows: &[usize], columns: &[usize]) -> Vec<Vec<N>> {
    let entry = |i: usize, j: &usize| {
        let row = &system.equations[i];
        row.variables.binary_search(j).map_or(slots.zero(), |at| &slots[row.partials[at]]).clone()
    };
    rows.iter().map(|&i| columns.iter().map(|j| entry(i, j)).collect()).collect()
}

impl<'a> Reduction<'a> {
    /// On a box that contains `region` and has the same S. The system comes back if there is none.
    pub(super) fn new(
        system: System,
        region: &[Iv],
        max_bits: u32,
        watch: &'a Watch,
    ) -> Result<Self, Box<System>> {
        let (rows, columns, region) = (Vec::new(), Vec::new(), region.to_vec());
        let mut reduction = Self { system, rows, columns, region, order: 0, max_bits, watch };
        if reduction.set_up().is_some() { Ok(reduction) } else { Err(Box::new(reduction.system)) }
    }

    fn set_up(&mut self) -> Option<()> {
        const INFLATIONS: usize = 6;
        let all: Vec<usize> = (0..self.region.len()).collect();
        (all.len().pow(3) <= MOST_OPERATIONS).then_some(())?;
        let mut slots = self.system.precise_slots(BITS);
        self.system.enclose_slopes(&mut slots, Precise::all_from(&self.region, BITS));
        [self.rows, self.columns] = pivot_orders(jacobian(&self.system, &slots, &all, &all), &self.region)?;
        for _ in 0..INFLATIONS {
            let region = Precise::all_from(&self.region, BITS);
            (self.system.enclose_slopes(&mut slots, region.clone()) == Hazards::NONE).then_some(())?;
            let image: Vec<Iv> = self.newton_image(&region)?.iter().map(Enclosure::to_iv).collect();
            if image.iter().zip(&self.region).all(|(image, &side)| image.is_subset_of(side)) {
                self.order = self.order_on(&self.side(), BITS)?;
                return Some(());
            }
            for &j in &self.columns[..all.len() - 1] {
                let hull = self.region[j].hull(image[j]);
                self.region[j] = Some(hull + Iv::within(hull.width())).filter(|side| side.is_bounded())?;
            }
        }
        None
    }

    /// The equations of F and the variables of y.
    fn curve(&self) -> (&[usize], &[usize]) {
        let count = self.rows.len() - 1;
        (&self.rows[..count], &self.columns[..count])
    }

    fn free(&self) -> usize {
        self.columns[self.columns.len() - 1]
    }

    /// S.
    pub(super) fn side(&self) -> Cell {
        Cell::of(self.region[self.free()])
    }

    /// Eliminates the slopes of F in y, on `point`.
    fn linearised<N: Number>(&self, slots: &mut Slots<N>, point: &[N]) -> Elimination<N> {
        let (rows, columns) = self.curve();
        if !rows.is_empty() {
            self.system.run_values(slots, point.iter().cloned());
            self.system.run_slopes(slots);
        }
        Elimination::new(jacobian(&self.system, slots, rows, columns))
    }

    /// The box with N in place of its y.
    fn newton_image(&self, bounds: &[Precise]) -> Option<Vec<Precise>> {
        let ((rows, columns), bits) = (self.curve(), bounds[0].bits());
        let (mut slots, mut image) = (self.system.precise_slots(bits), bounds.to_vec());
        let slopes = Some(self.linearised(&mut slots, bounds)).filter(Elimination::is_regular)?;
        columns.iter().for_each(|&j| image[j] = Precise::from_float(&bounds[j].mid(), bits));
        self.system.run_values(&mut slots, image.iter().cloned());
        let steps =
            slopes.solve(rows.iter().map(|&i| slots[self.system.equations[i].root].clone()).collect());
        columns.iter().zip(steps).for_each(|(&j, step)| image[j] = image[j].minus(&step));
        Some(image)
    }

    /// Encloses the points (s, y(s)) for `s` inside S.
    pub(super) fn locate(&self, s: &Precise, bits: u32) -> Vec<Precise> {
        let bits = bits.max(s.bits());
        let mut bounds = Precise::all_from(&self.region, bits);
        bounds[self.free()] = s.with_bits(bits);
        // Newton's method doubles its bits in each step.
        for _ in 0..if bounds.len() > 1 { bits.ilog2() } else { 0 } {
            let Some(image) = self.newton_image(&bounds).filter(|_| !self.watch.is_interrupted()) else {
                break;
            };
            let mut has_shrunk = false;
            for (side, image) in bounds.iter_mut().zip(image) {
                has_shrunk |= image.width() << 1 < side.width();
                *side = side.meet(&image).unwrap_or(image);
            }
            if !has_shrunk {
                break;
            }
        }
        bounds
    }

    /// The first Taylor coefficients of g, at a `point` of the curve.
    ///
    /// The j-th coefficient of F is J y_j plus what it would be with y_j = 0, and it is zero.
    fn series<N: Number>(&self, mut slots: Slots<N>, point: &[N], length: usize) -> Option<Vec<N>> {
        let ((rows, columns), zero) = (self.curve(), slots.zero().clone());
        let slopes = self.linearised(&mut slots, point);
        let mut variables: Vec<Vec<N>> = point.iter().map(|x| vec![x.clone()]).collect();
        variables.iter_mut().for_each(|series| series.resize(length + 1, zero.clone()));
        variables[self.free()][1] = zero.like(1.0);
        let mut slots = slots.map(|constant| Taylor::constant(constant.clone(), length));
        let mut run = |variables: &[Vec<N>], length: usize, rows: &[usize]| {
            slots.set(variables.iter().map(|series| Taylor::new(series[..length].to_vec())));
            let series = |&i: &usize| {
                let row = &self.system.equations[i];
                slots.try_run(&self.system.graph, &row.steps, self.watch)?;
                Some(slots[row.root].coefficients().to_vec())
            };
            rows.iter().map(series).collect::<Option<Vec<_>>>().filter(|_| !self.watch.is_interrupted())
        };
        for j in 1..if rows.is_empty() { 0 } else { length } {
            let residuals = run(&variables, j + 1, rows)?.iter().map(|series| series[j].negated()).collect();
            columns.iter().zip(slopes.solve(residuals)).for_each(|(&column, y)| variables[column][j] = y);
        }
        run(&variables, length, &self.rows[rows.len()..])?.pop()
    }

    /// Encloses the coefficients at every point of `s`.
    fn enclose_series(&self, s: &Precise, length: usize, bits: u32) -> Option<Vec<Precise>> {
        let point = self.locate(s, bits);
        self.series(self.system.precise_slots(point[0].bits()), &point, length)
    }

    /// The least order of a derivative that has no zero in the cell. By Rolle's theorem, g has at
    /// most so many there, counted with their multiplicities.
    pub(super) fn order_on(&self, cell: &Cell, bits: u32) -> Option<usize> {
        let runs = |length: usize| if self.rows.len() > 1 { length } else { 1 };
        let is_cheap = |&length: &usize| {
            length == LENGTHS[0]
                || self.system.operations() * length * length * runs(length) <= MOST_OPERATIONS
        };
        LENGTHS.into_iter().filter(is_cheap).find_map(|length| {
            let series = self.enclose_series(&cell.to_precise(bits), length, bits)?;
            series.iter().position(|coefficient| !coefficient.possibly_zero())
        })
    }

    /// Whether the first so many coefficients are exactly zero at an exact root with s in the cell.
    /// `None` if the point is not certainly there.
    pub(super) fn vanishes_to(&self, order: usize, root: &[Exact], cell: &Cell) -> Option<bool> {
        let bits = cell.to_precise(BITS).bits() + BITS;
        let is_in_region =
            root.iter().zip(&self.region).all(|(x, &side)| Cell::of(side).holds(&x.to_precise(bits)));
        (is_in_region && cell.holds(&root[self.free()].to_precise(bits))).then_some(())?;
        Some(self.series(self.system.exact_slots(), root, order)?.iter().all(Exact::is_zero))
    }

    /// The sign at a point, if the precision allowed shows it.
    pub(super) fn is_positive_at(&self, s: &Float) -> Option<bool> {
        let value =
            self.value_with(s, |value| if value.possibly_zero() { value.bits().into() } else { 0 })?;
        (!value.possibly_zero()).then(|| value.above(0.0))
    }

    /// Raises the precision for as long as the value `lacks` bits, and that is allowed.
    fn value_with(&self, s: &Float, lacks: impl Fn(&Precise) -> i64) -> Option<Precise> {
        let mut bits = (s.prec() + 32).max(BITS);
        loop {
            let value = self.enclose_series(&Precise::from_float(s, bits), 1, bits)?.pop()?;
            match lacks(&value) {
                lacking @ 1.. if bits < self.max_bits => {
                    bits = (i64::from(bits) + lacking + 32).min(self.max_bits.into()) as u32
                }
                _ => return Some(value),
            }
        }
    }
}

impl Source for Reduction<'_> {
    /// By Taylor's theorem, what m coefficients leave of g is the m-th somewhere in the cell times
    /// (radius t)^m. What they leave of its slope in t is m times that of another such place.
    fn model(&self, cell: &Cell, bits: &mut u32) -> Result<Model, Refusal> {
        const LEAST_ACCURACY: i32 = 32;
        let (length, centre, radius) = (self.order + 2, cell.centre(), Scaled::of_float(&cell.radius()));
        let in_t = |series: Vec<Precise>| {
            let powers =
                std::iter::successors(Some(Scaled::new(Iv::ONE, 0)), |power| Some(power.times(radius)));
            series.iter().zip(powers).map(|(c, power)| Scaled::of_precise(c).times(power)).collect::<Vec<_>>()
        };
        *bits = (*bits).max(BITS);
        let coefficients = loop {
            let series = self.enclose_series(&Precise::from_float(&centre, centre.prec()), length, *bits);
            let coefficients = in_t(series.ok_or(Refusal::Hopeless)?);
            if Model::new(&coefficients, &[], 0, 0).accuracy() >= LEAST_ACCURACY {
                break coefficients;
            } else if *bits >= self.max_bits {
                return Err(Refusal::Hopeless);
            }
            *bits = (*bits + *bits / 2).min(self.max_bits);
        };
        let on_cell =
            self.enclose_series(&cell.to_precise(BITS), length + 1, BITS).ok_or(Refusal::Hopeless)?;
        let value = in_t(on_cell)[length];
        let slope = value.times(Scaled::new(Iv::point(length as f64), 0));
        Ok(Model::new(&coefficients, &[Remainder { value, slope }], 0, 0))
    }

    fn value(&self, s: &Float, log2_error: i64) -> Option<Precise> {
        let lacks =
            |value: &Precise| value.width().get_exp().map_or(0, |width| i64::from(width) - log2_error);
        self.value_with(s, lacks).filter(Precise::is_bounded)
    }
}
