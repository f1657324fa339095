//! Many dot products with one vector of enclosures, in SIMD midpoint-radius form.

use wide::f64x4;

use super::round::{add_up, gamma, mul_add_up, sum_bound, two_sum};
use super::{Ball, Iv};

const LANES: usize = 4;

fn vectors<T>(values: &[T], part: impl Fn(&T) -> f64) -> Vec<f64x4> {
    values
        .chunks(LANES)
        .map(|chunk| f64x4::new(std::array::from_fn(|i| chunk.get(i).map_or(0.0, &part))))
        .collect()
}

/// Calls `take` with each vector of the row and its number. The last is filled with zeros.
#[inline(always)]
fn for_each_vector(row: &[f64], mut take: impl FnMut(usize, f64x4)) {
    let (whole, rest) = row.as_chunks::<LANES>();
    whole.iter().enumerate().for_each(|(i, &chunk)| take(i, f64x4::new(chunk)));
    if !rest.is_empty() {
        take(whole.len(), f64x4::new(std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0.0))));
    }
}

/// The midpoints' dot product errs by at most gamma(n) times the sum of its terms' magnitudes.
pub(super) fn with_intervals(values: &[Iv]) -> impl Fn(&[f64]) -> Iv + use<> {
    let n = values.len();
    let middles = vectors(values, |x| x.mid());
    let spreads = vectors(values, |x| mul_add_up(gamma(n), x.mid().abs(), x.reach_from(x.mid())));
    move |row| {
        let (mut sum, mut spread) = (f64x4::ZERO, f64x4::ZERO);
        for_each_vector(row, |i, c| {
            (sum, spread) = (c.mul_add(middles[i], sum), c.abs().mul_add(spreads[i], spread))
        });
        Iv::around(sum.reduce_add(), sum_bound(spread.reduce_add(), n))
    }
}

/// Ogita, Rump and Oishi's compensated dot product.
///
/// The heads' products and sums are split exactly into a sum and small terms. With m = n + 4
/// sums and products on any path, those add up in magnitude to at most gamma(m) sum |c head|.
/// They and the products with the tails then meet at most m roundings each.
pub(crate) fn with_balls(values: &[Ball]) -> impl Fn(&[f64]) -> Ball + use<> {
    let (n, rounding) = (values.len(), gamma(values.len() + LANES));
    let (heads, tails) = (vectors(values, |x| x.head), vectors(values, |x| x.tail));
    let spreads =
        vectors(values, |x| mul_add_up(rounding, mul_add_up(rounding, x.head.abs(), x.tail.abs()), x.radius));
    move |row| {
        let (mut sum, mut rest, mut spread) = (f64x4::ZERO, f64x4::ZERO, f64x4::ZERO);
        for_each_vector(row, |i, c| {
            let product = c * heads[i];
            let total = sum + product;
            let part = total - sum;
            let sum_error = (sum - (total - part)) + (product - part);
            rest += c.mul_add(tails[i], c.mul_sub(heads[i], product)) + sum_error;
            (sum, spread) = (total, c.abs().mul_add(spreads[i], spread));
        });
        let [a, b, c, d] = sum.to_array();
        let ((left, left_error), (right, right_error)) = (two_sum(a, b), two_sum(c, d));
        let (total, error) = two_sum(left, right);
        let (head, tail) = two_sum(total, rest.reduce_add() + (left_error + right_error + error));
        Ball::new(head, tail, add_up(sum_bound(spread.reduce_add(), n), super::round::TINY))
    }
}
