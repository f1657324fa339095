//! A polynomial in doubles that stands for a function on a cell, with its slopes.

use super::Cell;
use crate::arith::round::{add_up, exponent_of, mul_add_up, mul_up, power_of_two};
use crate::arith::{Iv, Number, Precise, Scaled};

/// With an error above this share of its terms, a model is not worth halving again.
const DROWNED: f64 = power_of_two(-12);
/// Slopes within this factor of each other make Newton's method converge from the start.
const SLOPE_RATIO: f64 = 3.0;
/// The widest piece that is left to a new model: half of [-1, 1], so that the search gets on.
const WIDEST_OPEN: f64 = 1.0;
/// So many halvings keep the ends of a part of [-1, 1] exact.
const MOST_HALVINGS: u32 = 48;

/// Bounds on a function of t in [-1, 1], and on its derivative.
#[derive(Clone, Copy)]
pub(crate) struct Remainder {
    pub(crate) value: Scaled,
    pub(crate) slope: Scaled,
}

/// At x = centre + radius t of its cell, for t in [-1, 1], the function is
///
/// ```text
/// x^power 2^exponent g(t),    where g(t) = sum of c_j t^j + e(t),
/// ```
///
/// for some numbers c_j in the `coefficients`, |e| <= `error` and |e'| <= `slope_error`. With a
/// `power`, the cell must be positive.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    coefficients: Vec<Iv>,
    error: f64,
    slope_error: f64,
    exponent: i64,
    pub(super) power: u32,
}

/// A part of [-1, 1] on which a model may have a zero, with g and g' there if it is monotone.
pub(super) struct Piece {
    pub(super) part: Iv,
    values_and_slopes: Option<[Iv; 2]>,
}

impl Model {
    /// For x^power 2^exponent times the sum of a polynomial in t and some remainders.
    pub(crate) fn new(coefficients: &[Scaled], remainders: &[Remainder], exponent: i64, power: u32) -> Self {
        let parts = coefficients.iter().chain(remainders.iter().map(|remainder| &remainder.value));
        let unit = parts.filter_map(|part| part.log2()).max().unwrap_or(0);
        let total = |bound: fn(&Remainder) -> Scaled| {
            remainders.iter().fold(0.0, |sum, remainder| add_up(sum, bound(remainder).in_unit(unit).mag()))
        };
        let mut coefficients: Vec<Iv> = coefficients.iter().map(|c| c.in_unit(unit)).collect();
        coefficients.resize(coefficients.len().max(2), Iv::ZERO);
        let (error, slope_error) = (total(|remainder| remainder.value), total(|remainder| remainder.slope));
        Self { coefficients, error, slope_error, exponent: exponent + unit, power }.trimmed()
    }

    /// Moves the last terms into the errors while they hardly show. c t^j has slopes up to j |c|.
    fn trimmed(mut self) -> Self {
        let negligible = (self.error / 16.0).max(self.mass(0) * power_of_two(-56));
        while let [_, _, .., last] = self.coefficients[..]
            && last.mag() <= negligible
        {
            self.coefficients.pop();
            self.error = add_up(self.error, last.mag());
            self.slope_error = mul_add_up(self.coefficients.len() as f64, last.mag(), self.slope_error);
        }
        self
    }

    /// Bounds the terms from that degree on.
    fn mass(&self, degree: usize) -> f64 {
        self.coefficients[degree..].iter().fold(0.0, |sum, c| add_up(sum, c.mag()))
    }

    /// About how many bits of the terms stand above the error.
    pub(crate) fn accuracy(&self) -> i32 {
        exponent_of(self.mass(0)) - exponent_of(self.noise())
    }

    /// About log2 of the function's size over x^power.
    pub(crate) fn log2_size(&self) -> i64 {
        self.exponent
    }

    fn noise(&self) -> f64 {
        self.coefficients.iter().map(|c| c.width()).sum::<f64>() + self.error
    }

    fn is_drowned(&self) -> bool {
        let is_clear = self.noise() < DROWNED * self.mass(0);
        !is_clear
    }

    fn has_no_zero(&self) -> bool {
        self.coefficients[0].mig() > add_up(self.mass(1), self.error)
    }

    /// The model on the half at `side`, which is -1 or 1: t becomes (t + side) / 2.
    pub(super) fn half(&self, side: f64) -> Self {
        // In u = side t, that is a scaling and then a shift by 1, which takes only additions.
        let mut sums = vec![Iv::ZERO; self.coefficients.len()];
        let signed = |j: usize, c: Iv| if side < 0.0 && j % 2 == 1 { -c } else { c };
        for (done, (j, &c)) in self.coefficients.iter().enumerate().rev().enumerate() {
            let mut lower = signed(j, Scaled::new(c, 0).in_unit(j as i64));
            for sum in &mut sums[..=done] {
                lower = std::mem::replace(sum, *sum + lower);
            }
        }
        sums.iter_mut().enumerate().for_each(|(j, sum)| *sum = signed(j, *sum));
        Self { coefficients: sums, slope_error: mul_up(self.slope_error, 0.5), ..*self }.trimmed()
    }

    /// Contains g on a part of [-1, 1].
    pub(super) fn values(&self, t: Iv) -> Iv {
        self.coefficients.iter().rev().fold(Iv::ZERO, |sum, &c| sum * t + c) + Iv::within(self.error)
    }

    /// Contains g' on a part of [-1, 1].
    pub(super) fn slopes(&self, t: Iv) -> Iv {
        let terms = self.coefficients.iter().enumerate().skip(1).rev();
        terms.fold(Iv::ZERO, |sum, (j, c)| sum * t + c.scaled(j as f64)) + Iv::within(self.slope_error)
    }

    /// Pieces in rising order that hold every zero. One that is not monotone is at most a half.
    /// `examined` counts the parts.
    pub(super) fn pieces(&self, examined: &mut u64) -> Vec<Piece> {
        let (mut pieces, mut open) = (Vec::<Piece>::new(), vec![(self.clone(), 0.0, 0)]);
        while let Some((model, centre, depth)) = open.pop() {
            *examined += 1;
            let radius = power_of_two(-(depth as i32));
            let whole = Iv::known(centre - radius, centre + radius);
            let Some(part) = model.part_with_zeros() else { continue };
            if steep(model.slopes(Iv::UNIT)).is_some() && !model.is_drowned() {
                // The slopes must hold on the piece as it is rounded, and it has some width then.
                let piece = (part.scaled(radius) + Iv::around(centre, f64::EPSILON)).clipped(whole);
                let part = (piece - Iv::point(centre)).scaled(1.0 / radius).clipped(Iv::UNIT);
                let on_part = [model.values(part), model.slopes(part).scaled(1.0 / radius)];
                pieces.push(Piece { part: piece, values_and_slopes: Some(on_part) });
            } else if depth > 0 && (depth == MOST_HALVINGS || model.is_drowned()) {
                match pieces
                    .last_mut()
                    .filter(|last| last.values_and_slopes.is_none() && last.part.hi() == whole.lo())
                {
                    // One new model serves several small neighbours.
                    Some(last) if whole.hi() - last.part.lo() <= WIDEST_OPEN => {
                        last.part = last.part.hull(whole)
                    }
                    _ => pieces.push(Piece { part: whole, values_and_slopes: None }),
                }
            } else {
                open.extend(
                    [1.0, -1.0].map(|side| (model.half(side), centre + 0.5 * side * radius, depth + 1)),
                );
            }
        }
        pieces
    }

    /// A part of [-1, 1] that holds every zero, if there may be one. By the mean value theorem, a
    /// zero in T lies in t - g(t) / g'(T) for any t in T.
    fn part_with_zeros(&self) -> Option<Iv> {
        if self.has_no_zero() {
            return None;
        }
        let mut part = Iv::UNIT;
        while let Some(slopes) = steep(self.slopes(part)) {
            let t = Iv::point(part.mid());
            let narrower = part.meet(t - self.values(t) / slopes)?;
            let has_stalled = narrower.width() >= 0.75 * part.width() || narrower.width() < f64::EPSILON;
            part = narrower;
            if has_stalled {
                break;
            }
        }
        Some(part)
    }

    /// Contains the function's derivative on a piece of the cell, if that is far from zero.
    ///
    /// It is x^power 2^exponent (g' + power g radius / x) / radius.
    pub(super) fn slopes_on(&self, piece: &Piece, cell: &Cell) -> Option<Precise> {
        const BITS: u32 = 64;
        let [values, mut slopes] = piece.values_and_slopes?;
        let radius = Precise::from_float(&cell.radius(), BITS);
        let mut factor = radius.recip();
        if self.power > 0 {
            let x = cell.part(piece.part).to_precise(BITS).with_bits(BITS);
            let rate = Scaled::of_precise(&radius.over(&x)).in_unit(0).scaled(self.power.into());
            slopes = slopes + rate * values;
            factor = factor.times(&x.powu(self.power));
        }
        let slopes = Precise::from_iv(slopes, BITS).times(&factor).shifted(self.exponent.try_into().ok()?);
        let is_even = slopes.is_bounded() && slopes.width() < slopes.mag() * (1.0 - 1.0 / SLOPE_RATIO);
        is_even.then_some(slopes)
    }
}

/// The slopes, if they have one sign and are even enough for Newton's method.
fn steep(slopes: Iv) -> Option<Iv> {
    (slopes.mag() < SLOPE_RATIO * slopes.mig()).then_some(slopes)
}
