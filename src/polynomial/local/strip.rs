//! The Chebyshev polynomials on a strip of [-1, 1], as short series in the strip's own variable.
//!
//! With x = alpha t + beta, the recurrence T_(k+1) = 2 x T_k - T_(k-1) runs on the coefficients in t, in
//! fixed point. Step j rounds each of its coefficients by less than one unit, and so the polynomial by
//! less than their number. That reaches T_k multiplied by U_(k-j)(x), which is at most k - j + 1.

use std::f64::consts::PI;

use crate::arith::round::{add_up, power_of_two, up};
use crate::arith::{Ball, Iv};

/// The fractional bits of a coefficient, which is then the sum of two doubles, and of alpha and beta.
/// No coefficient reaches 4, so no product leaves an `i128`.
const BITS: i32 = 104;
const MAP_BITS: i32 = 17;
/// Degrees at which all coefficients are below so many units are left out.
const NEGLIGIBLE: u128 = 1 << (BITS - 80);
/// More would make the strips at the ends too narrow for `MAP_BITS`.
pub(super) const MOST_STRIPS: usize = 128;

/// Alpha and beta, in units of 2^-`MAP_BITS`.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub(super) struct Strip(i32, i32);

#[derive(Debug)]
pub(super) struct Series {
    /// For each degree in t, its coefficient in each T_k.
    pub(super) by_degree: Vec<Vec<Ball>>,
    /// Each T_k is this close to its series on the strip.
    pub(super) error: f64,
}

impl Strip {
    /// That which holds `x`, of so many that are equally long in arccos x.
    pub(super) fn around(x: Iv, count: usize) -> Option<Self> {
        let index = (x.mid().acos() / PI * count as f64).min(count as f64 - 1.0).floor();
        let end =
            |index: f64| ((PI * index / count as f64).cos() * power_of_two(MAP_BITS - 1)).round() as i32;
        let (lo, hi) = (end(index + 1.0), end(index));
        let strip = Self(hi - lo, hi + lo);
        x.is_subset_of(Iv::known(strip.beta() - strip.alpha(), strip.beta() + strip.alpha())).then_some(strip)
    }

    pub(super) fn alpha(self) -> f64 {
        f64::from(self.0) * power_of_two(-MAP_BITS)
    }

    pub(super) fn beta(self) -> f64 {
        f64::from(self.1) * power_of_two(-MAP_BITS)
    }

    /// 2 x `series` - `earlier`, by 2 t T_j = T_(j+1) + T_|j-1|.
    fn step(self, series: &[i128], earlier: &[i128]) -> Vec<i128> {
        let at = |series: &[i128], j: usize| series.get(j).copied().unwrap_or(0);
        let coefficient = |j: usize| {
            let below = if j == 0 { 0 } else { at(series, j - 1) << usize::from(j == 1) };
            let product =
                i128::from(self.0) * (below + at(series, j + 1)) + 2 * i128::from(self.1) * at(series, j);
            product / (1 << MAP_BITS) - at(earlier, j)
        };
        (0..earlier.len().max(series.len() + 1)).map(coefficient).collect()
    }

    /// For at least two polynomials.
    pub(super) fn series(self, extent: usize) -> Series {
        let x = [self.1, self.0].map(|part| i128::from(part) << (BITS - MAP_BITS));
        let (mut all, mut rounded, mut error) = (vec![vec![1 << BITS], x.to_vec()], 0, 0);
        for k in 2..extent {
            let mut next = self.step(&all[k - 1], &all[k - 2]);
            rounded += next.len() as u128;
            error += rounded;
            next.truncate(next.iter().rposition(|&c| c != 0).map_or(1, |last| last + 1));
            all.push(next);
        }
        let last_kept = |series: &Vec<i128>| series.iter().rposition(|c| c.unsigned_abs() >= NEGLIGIBLE);
        let kept = all.iter().filter_map(last_kept).max().map_or(1, |last| last + 1);
        let dropped = |series: &Vec<i128>| series.iter().skip(kept).map(|c| c.unsigned_abs()).sum::<u128>();
        let dropped = all.iter().map(dropped).max().unwrap_or(0);
        let of_degree =
            |j: usize| all.iter().map(|series| ball(series.get(j).copied().unwrap_or(0))).collect();
        let error = add_up(up(error as f64), up(dropped as f64)) * power_of_two(-BITS);
        Series { by_degree: (0..kept).map(of_degree).collect(), error }
    }
}

/// Exact: the head leaves less than 2^53 units.
fn ball(coefficient: i128) -> Ball {
    let head = coefficient as f64;
    Ball::new(head * power_of_two(-BITS), (coefficient - head as i128) as f64 * power_of_two(-BITS), 0.0)
}
