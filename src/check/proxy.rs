//! Chebyshev proxies: the paper's transformation, its bounds by coefficients, and its checks.

use rug::float::Round;
use rug::{Float, Integer, Rational};

use super::linear::Matrix;
use super::number::{Interval, Long, Number, Range, between, point, within};
use super::problem::Tensor;
use super::tangent::Plane;

/// Bits in all the integers of one transformation.
const MOST_WORK: usize = 1 << 33;

/// A positive multiple of an equation is within `error` of this polynomial on [-1, 1]^n.
#[derive(Clone)]
pub(super) struct Proxy {
    pub(super) extents: Vec<usize>,
    pub(super) coefficients: Vec<f64>,
    pub(super) error: f64,
    /// The equation's degrees, if it is a polynomial.
    pub(super) degrees: Option<Vec<usize>>,
}

/// The map t -> `centre + radius t`. Both are multiples of a power of two.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub(super) centre: Rational,
    pub(super) radius: Rational,
}

/// Row k holds the Chebyshev coefficients of the k-th basis polynomial at `centre + radius t`.
///
/// They come from T_(k+1) = 2 y T_k - T_(k-1) or y^(k+1) = y y^k, and 2 t T_j = T_(j+1) + T_|j-1|. In
/// intervals that loses more than a bit in each step, so it is run in integers, with a unit that is fine
/// enough to be exact. `None` if that is too much work.
///
/// For T_k within [-1, 1], a coarser unit will do. A step's roundings are a polynomial of at most `extent`
/// units. They reach a later row times some U_m(y), which is at most `extent`, and there are fewer steps than
/// that. No coefficient exceeds twice the size of its polynomial, so none errs by 2 `extent`^3 units.
pub(super) fn transformation(frame: &Frame, extent: usize, is_chebyshev: bool) -> Option<Matrix> {
    let half = Rational::from(&frame.radius / 2u32);
    let shift = half.denom().significant_bits().max(frame.centre.denom().significant_bits()) - 1;
    let [centre, half] = [&frame.centre, &half].map(|x| Rational::from(x << shift).into_numer_denom().0);
    let is_rounded = is_chebyshev && extent > 32 && frame.centre.clone().abs() + &frame.radius <= 1;
    let bits = if is_rounded { 128 + shift } else { extent as u32 * shift };
    let growth =
        if is_rounded { 0 } else { extent * centre.significant_bits().max(half.significant_bits()) as usize };
    (extent * extent * (bits as usize + growth) <= MOST_WORK).then_some(())?;
    let error = if is_rounded {
        (within(2.0) * point(extent as f64).power(3)).scaled(-(bits as i32))
    } else {
        point(0.0)
    };
    let enclosed = |x: &Integer| {
        let below = (Float::with_val_round(53, x, Round::Down).0 >> bits).to_f64_round(Round::Down);
        between(below, if x.is_zero() { 0.0 } else { below.next_up() }) + error
    };
    let (mut before, mut row, mut matrix) =
        (Vec::<Integer>::new(), vec![Integer::from(1) << bits], Vec::new());
    for k in 0..extent {
        matrix.push(row.iter().map(enclosed).collect());
        let mut next = vec![Integer::new(); k + 2];
        for (j, x) in row.iter().enumerate() {
            next[j] += x * &centre;
            next[j + 1] += x * &half;
            next[j.abs_diff(1)] += x * &half;
        }
        let is_doubled = is_chebyshev && k > 0;
        next.iter_mut().for_each(|x| *x <<= i32::from(is_doubled) - shift as i32);
        next.iter_mut().zip(before).filter(|_| is_doubled).for_each(|(x, earlier)| *x -= earlier);
        before = std::mem::replace(&mut row, next);
    }
    Some(matrix)
}

/// `matrix`, with a row for each old coefficient, applied along an axis.
pub(super) fn along<N: Number>(
    tensor: &[N],
    extents: &[usize],
    axis: usize,
    matrix: &[Vec<N>],
    is_zero: impl Fn(&N) -> bool,
) -> Vec<N> {
    let stride: usize = extents[axis + 1..].iter().product();
    let mut image = vec![tensor[0].double(0.0); tensor.len()];
    for (at, value) in tensor.iter().enumerate().filter(|(_, value)| !is_zero(value)) {
        let k = at / stride % extents[axis];
        for (sum, entry) in image[at - k * stride..].iter_mut().step_by(stride).zip(&matrix[k]) {
            *sum = sum.plus(&entry.times(value));
        }
    }
    image
}

/// A proxy is `constant + linear . t` and a rest of at most that size, since no T_k exceeds 1.
pub(super) struct Summary {
    constant: f64,
    linear: Vec<f64>,
    rest: Interval,
    /// The range, in which each linear term is taken together with that of T_2.
    pub(super) range: Interval,
}

impl Summary {
    /// The two between which its zeros lie.
    pub(super) fn planes(&self) -> impl Iterator<Item = Plane> {
        let offset = point(self.constant) + self.rest;
        let plane = |sign: f64, constant: f64| Plane {
            constant,
            weights: self.linear.iter().map(|a| sign * a).collect(),
        };
        [plane(1.0, offset.inf()), plane(-1.0, -offset.sup())]
            .into_iter()
            .filter(|own| own.constant.is_finite())
    }
}

impl Proxy {
    /// The widths of the coefficients go into the error.
    pub(super) fn new(
        extents: Vec<usize>,
        coefficients: &[Interval],
        error: f64,
        degrees: Option<Vec<usize>>,
    ) -> Self {
        let middles: Vec<f64> = coefficients.iter().map(|c| c.mid()).collect();
        let gaps = coefficients.iter().zip(&middles).map(|(&c, &middle)| (c - point(middle)).abs());
        Self {
            extents,
            error: gaps.fold(within(error), |sum, gap| sum + gap).mag(),
            coefficients: middles,
            degrees,
        }
    }

    /// On any frames. The coefficients stay intervals until all axes are Chebyshev's.
    pub(super) fn of_tensor(tensor: &Tensor, frames: &[Frame]) -> Option<Self> {
        let mut coefficients: Vec<Interval> = tensor.coefficients.iter().map(|&c| point(c)).collect();
        for (axis, frame) in frames.iter().enumerate() {
            if !(tensor.is_chebyshev && frame.centre == 0 && frame.radius == 1) {
                let matrix = transformation(frame, tensor.extents[axis], tensor.is_chebyshev)?;
                coefficients = along(&coefficients, &tensor.extents, axis, &matrix, Range::is_zero);
            }
        }
        let degrees = tensor.extents.iter().map(|extent| extent - 1).collect();
        Some(Self::new(tensor.extents.clone(), &coefficients, 0.0, Some(degrees)))
    }

    /// In the unit of the largest coefficient.
    pub(super) fn of_long(
        extents: Vec<usize>,
        coefficients: &[Long],
        error: &Long,
        degrees: Option<Vec<usize>>,
    ) -> Self {
        let unit = coefficients.iter().chain([error]).map(Long::unit).max().unwrap_or(0);
        let scaled: Vec<Interval> = coefficients.iter().map(|c| c.scaled(-unit)).collect();
        Self::new(extents, &scaled, error.scaled(-unit).mag(), degrees)
    }

    /// For the [`transformation`] to a part of [-1, 1]. The highest terms are dropped while they add up
    /// to less than `share` of the terms that vary along the axis, or than the error.
    pub(super) fn restricted(&self, axis: usize, matrix: &Matrix, share: f64) -> Self {
        let own: Vec<Interval> = self.coefficients.iter().map(|&c| point(c)).collect();
        let image = along(&own, &self.extents, axis, matrix, Range::is_zero);
        let (stride, extent): (usize, _) = (self.extents[axis + 1..].iter().product(), self.extents[axis]);
        let slice = |k: usize| image.chunks(stride).skip(k).step_by(extent).flatten();
        let allowed =
            (share * (1..extent).flat_map(slice).map(|c| c.mag()).sum::<f64>()).max(0.25 * self.error);
        let (mut kept, mut dropped) = (extent, point(0.0));
        while kept > 2 && slice(kept - 1).map(|c| c.mag()).sum::<f64>() + dropped.sup() <= allowed {
            (kept, dropped) = (kept - 1, slice(kept - 1).fold(dropped, |sum, c| sum + c.abs()));
        }
        let mut extents = self.extents.clone();
        extents[axis] = kept;
        let image: Vec<Interval> =
            image.chunks(stride * extent).flat_map(|block| &block[..stride * kept]).copied().collect();
        Self::new(extents, &image, (within(self.error) + dropped).sup(), self.degrees.clone())
    }

    /// For -t in place of t, as T_k has the parity of k.
    pub(super) fn mirrored(mut self, axis: usize) -> Self {
        let (stride, extent) = (self.stride(axis), self.extents[axis]);
        let slices = self.coefficients.chunks_mut(stride).zip((0..extent).cycle());
        slices.filter(|own| own.1 % 2 == 1).flat_map(|own| own.0).for_each(|c| *c = -*c);
        self
    }

    fn stride(&self, axis: usize) -> usize {
        self.extents[axis + 1..].iter().product()
    }

    /// The place of the term T_k of one variable alone.
    fn place(&self, axis: usize, k: usize) -> Option<usize> {
        (k < self.extents[axis]).then(|| k * self.stride(axis))
    }

    pub(super) fn summary(&self) -> Summary {
        let mut others = self.coefficients.clone();
        let mut take = |place: Option<usize>| place.map_or(0.0, |at| std::mem::take(&mut others[at]));
        let constant = take(Some(0));
        let terms: Vec<[f64; 2]> =
            (0..self.extents.len()).map(|axis| [1, 2].map(|k| take(self.place(axis, k)))).collect();
        let mass =
            others.iter().filter(|&&c| c != 0.0).fold(point(self.error), |sum, c| sum + point(c.abs()));
        // a t + q T_2 is concave for q <= 0, and otherwise no less than at its vertex.
        let least = |a: f64, q: f64| {
            let (a, q) = (point(a.abs()), point(q));
            if q.sup() > 0.0 && a.sup() < 4.0 * q.sup() { -q - a.sqr() / (point(8.0) * q) } else { q - a }
                .inf()
        };
        let rest = within(mass.sup());
        let range = terms
            .iter()
            .fold(point(constant) + rest, |sum, &[a, q]| sum + between(least(a, q), -least(a, -q)));
        let rest = terms.iter().fold(rest, |sum, term| sum + within(term[1].abs()));
        Summary { constant, linear: terms.iter().map(|term| term[0]).collect(), rest, range }
    }

    /// For a polynomial, its derivatives on the cell. By Markov's inequality, one of degree k has
    /// slopes of at most k^2 times its size, which bounds those of each term and of the error.
    pub(super) fn slopes(&self) -> Option<Vec<Interval>> {
        let slope = |(axis, &degree): (usize, &usize)| {
            let (stride, linear) = (self.stride(axis), self.place(axis, 1));
            let steepest = |size: f64, k: usize| within(size) * point(k as f64).sqr();
            let terms =
                self.coefficients.iter().enumerate().filter(|&(at, &c)| c != 0.0 && Some(at) != linear);
            let first = point(linear.map_or(0.0, |at| self.coefficients[at])) + steepest(self.error, degree);
            terms.fold(first, |sum, (at, c)| sum + steepest(c.abs(), at / stride % self.extents[axis]))
        };
        Some(self.degrees.as_ref()?.iter().enumerate().map(slope).collect())
    }
}
