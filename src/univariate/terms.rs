//! The sizes of a polynomial's terms for positive x: which of them matter where, and its value.

use std::ops::RangeInclusive;

use rug::{Float, Integer};

use crate::arith::round::{add_up, mul_add_up, power_of_two, sum_bound};
use crate::arith::{Function, Iv, Number, Precise, Scaled};
use crate::isolate::{Cell, Model, Refusal, Source};
use crate::polynomial::integer::{height, log2_root_bound, vanishes_at};
use crate::watch::{Pacer, Watch};

/// MPFR's exponents reach twice as far, so no term or power overflows or underflows.
const LARGEST_EXPONENT: i64 = 1 << 29;

/// The polynomial sum of a_i x^i, with neither its first nor its last coefficient zero.
pub(super) struct Terms<'a> {
    pub(super) coefficients: Vec<Integer>,
    /// |a_i| is below 2^`sizes[i]` and at least half of that. The size of zero is -inf.
    pub(super) sizes: Vec<f64>,
    /// a_i / 2^`sizes[i]`, cut off to a double.
    pub(super) mantissas: Vec<f64>,
    height: u32,
    /// Every positive root is between these powers of two.
    root_exponents: [i32; 2],
    pub(super) is_in_doubles: bool,
    pub(super) watch: &'a Watch,
}

/// Contains log2 x for every x in the cell, which must be positive.
pub(super) fn log2_range(cell: &Cell) -> Iv {
    let log2 = |x: &Float| {
        let x = Scaled::of_float(x);
        let exponent = x.log2().unwrap_or(0);
        x.in_unit(exponent).apply(Function::Log2) + Iv::point(exponent as f64)
    };
    log2(&cell.lo).hull(log2(&cell.hi))
}

impl<'a> Terms<'a> {
    /// p(x), or p(-x) if `is_mirrored`.
    pub(super) fn new(
        p: &[Integer],
        is_mirrored: bool,
        is_in_doubles: bool,
        watch: &'a Watch,
    ) -> Option<Self> {
        let bounds = [-log2_root_bound(p.iter()), log2_root_bound(p.iter().rev())];
        let height = height(p);
        let reach = (bounds[0].abs().max(bounds[1].abs()) + 1) * p.len() as i64 + i64::from(height);
        (reach < LARGEST_EXPONENT).then_some(())?;
        let signed =
            |(i, a): (usize, &Integer)| if is_mirrored && i % 2 == 1 { -a.clone() } else { a.clone() };
        let coefficients: Vec<Integer> = p.iter().enumerate().map(signed).collect();
        let parts = coefficients.iter().map(Integer::to_f64_exp);
        let (mantissas, sizes) = parts
            .map(|(mantissa, size)| (mantissa, if size > 0 { size.into() } else { f64::NEG_INFINITY }))
            .unzip();
        let root_exponents = bounds.map(|bound| bound as i32);
        Some(Self { coefficients, sizes, mantissas, height, root_exponents, is_in_doubles, watch })
    }

    /// Bounds log2 |a_i x^(i - k)| where log2 x is in `logs`. For a_i = 0 it is hugely negative.
    pub(super) fn log2_bound(&self, i: usize, k: usize, logs: Iv) -> f64 {
        mul_add_up(i as f64 - k as f64, if i > k { logs.hi() } else { logs.lo() }, self.sizes[i])
    }

    /// The largest [`Self::log2_bound`] of some terms.
    pub(super) fn log2_peak(&self, terms: impl Iterator<Item = usize>, k: usize, logs: Iv) -> f64 {
        terms
            .map(|i| self.log2_bound(i, k, logs))
            .fold(f64::MIN, |peak, size| if size > peak { size } else { peak })
    }

    /// The term that seems largest in the middle of `logs`.
    fn leader(&self, logs: Iv) -> usize {
        let (middle, mut best) = (logs.mid(), (f64::NEG_INFINITY, 0));
        for (i, size) in self.sizes.iter().enumerate() {
            let size = middle.mul_add(i as f64, *size);
            if size > best.0 {
                best = (size, i);
            }
        }
        best.1
    }

    /// From the first to the last term that may come within so many bits of the leader.
    pub(super) fn window(&self, logs: Iv, bits: u32) -> RangeInclusive<usize> {
        let leader = self.leader(logs);
        let shows = |&i: &usize| self.log2_bound(i, leader, logs) > self.sizes[leader] - f64::from(bits);
        (0..leader).find(shows).unwrap_or(leader)..=(leader..self.sizes.len()).rfind(shows).unwrap_or(leader)
    }

    /// Whether one term outweighs all those of the other sign together, wherever log2 x is in `logs`.
    pub(super) fn is_dominated(&self, logs: Iv) -> bool {
        let leader = self.leader(logs);
        // The leader is at least 2^(size - 1), and each share is rounded up to a power of two.
        let share = |i: usize| {
            power_of_two(add_up(self.log2_bound(i, leader, logs), 1.0 - self.sizes[leader]).ceil() as i32)
        };
        let others = (0..self.sizes.len()).filter(|&i| self.mantissas[i] * self.mantissas[leader] < 0.0);
        sum_bound(others.map(share).sum(), self.sizes.len()) < 1.0
    }

    /// Cells in rising order that hold every positive root in `range`.
    pub(super) fn octaves(&self, range: Iv) -> Vec<Cell> {
        let (mut cells, mut open) = (Vec::new(), vec![self.root_exponents]);
        while let Some([lo, hi]) = open.pop() {
            let meets_range = || Cell::octave(lo).lo <= range.hi() && Cell::octave(hi).lo >= range.lo();
            if lo >= hi || !meets_range() || self.is_dominated(Iv::known(lo.into(), hi.into())) {
                continue;
            }
            // An interrupted run only needs the roots covered.
            if hi - lo == 1 || self.watch.is_interrupted() {
                cells.push(Cell { lo: Cell::octave(lo).lo, hi: Cell::octave(hi).lo });
            } else {
                open.extend([[lo.midpoint(hi), hi], [lo, lo.midpoint(hi)]]);
            }
        }
        cells
    }
}

impl Source for Terms<'_> {
    fn model(&self, cell: &Cell, bits: &mut u32) -> Result<Model, Refusal> {
        self.shifted(cell, bits)
    }

    /// Horner's rule, rounding to nearest in b bits. Each of the n terms meets fewer than 2n roundings,
    /// so its relative error is below 4n 2^-b. With no term above 2^peak, the sum's is below 4n^2 2^(peak - b).
    fn value(&self, x: &Float, log2_error: i64) -> Option<Precise> {
        if vanishes_at(&self.coefficients, self.height, x) {
            return Some(Precise::zero(f64::MANTISSA_DIGITS));
        }
        let n = self.coefficients.len();
        let logs = log2_range(&Cell { lo: x.clone(), hi: x.clone() });
        let growth = 2 + 2 * n.next_power_of_two().ilog2();
        let log2_spread = self.log2_peak(0..n, 0, logs).ceil() as i64 + i64::from(growth);
        let bits = u32::try_from((log2_spread - log2_error).max(64)).ok()?;
        let (mut sum, pacer) = (Float::new(bits), Pacer::new(self.watch));
        for a in self.coefficients.iter().rev() {
            pacer.allows(1, bits).then_some(())?;
            sum *= x;
            if !a.is_zero() {
                sum += a;
            }
        }
        let error = Float::with_val(2, 1) << i32::try_from(log2_spread - i64::from(bits)).ok()?;
        error.is_normal().then(|| Precise::from_float(&sum, bits).plus(&Precise::within(&error, 2)))
    }
}
