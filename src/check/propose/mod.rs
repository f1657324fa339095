//! Proposals in plain floats. Nothing here is trusted: a bad one costs time, or a confirmation.

mod advisor;
mod simplex;

use rug::Rational;

pub(super) use self::advisor::Advisor;
pub(super) use self::simplex::Simplex;
use super::cell::{Rules, touch};
use super::linear::Matrix;
use super::number::{Interval, Long};
use super::{Doubt, Fault, LOST, cover};

/// Whether a short search finds two roots in a box. It only tells a false claim from one with no rule.
pub(super) fn finds_two_roots(rules: &Rules, bounds: &[Interval]) -> bool {
    let turns = std::cell::Cell::new(0);
    let (doubts, _) = cover(rules, bounds, &[], &|| turns.replace(turns.get() + 1) > 500);
    let is_inside = |doubt: &Doubt| doubt.bounds.iter().zip(bounds).all(|(own, &side)| own.subset(side));
    let roots: Vec<_> = doubts
        .iter()
        .filter(|doubt| doubt.fault == Fault::Wrong(LOST.to_owned()) && is_inside(doubt))
        .collect();
    roots.iter().any(|root| !touch(&root.bounds, &roots[0].bounds))
}

fn middle(entry: Interval) -> f64 {
    if entry.is_common_interval() { entry.mid() } else { 0f64.clamp(entry.inf(), entry.sup()) }
}

/// Of the midpoints, with finite entries. A pivot that vanishes is taken to be tiny.
pub(super) fn inverse(matrix: &Matrix) -> Vec<Vec<f64>> {
    let n = matrix.len();
    let scaled = |(i, row): (usize, &Vec<Interval>)| {
        let size = row.iter().fold(f64::MIN_POSITIVE, |size, &entry| size.max(middle(entry).abs()));
        row.iter()
            .map(|&entry| middle(entry))
            .chain((0..n).map(|j| f64::from(i == j)))
            .map(|x| x / size)
            .collect()
    };
    let mut rows: Vec<Vec<f64>> = matrix.iter().enumerate().map(scaled).collect();
    for k in 0..n {
        let best = (k..n).max_by(|&i, &j| rows[i][k].abs().total_cmp(&rows[j][k].abs())).unwrap_or(k);
        rows.swap(k, best);
        let scale = if rows[k][k] == 0.0 { 1e-25 } else { rows[k][k] };
        let pivot: Vec<f64> = rows[k].iter().map(|x| x / scale).collect();
        for row in rows.iter_mut().filter(|row| row[k] != 0.0) {
            let factor = row[k];
            row.iter_mut().zip(&pivot).for_each(|(x, p)| *x -= factor * p);
        }
        rows[k] = pivot;
    }
    rows.iter().map(|row| row[n..].iter().map(|&x| if x.is_finite() { x } else { 0.0 }).collect()).collect()
}

/// The equation and the variable without which a nearly singular matrix is most regular.
pub(super) fn flat_row_and_column(matrix: &Matrix) -> (usize, usize) {
    let (n, inverse) = (matrix.len(), inverse(matrix));
    let places = (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
    let is_null = |i: usize| matrix[i].iter().all(|&entry| middle(entry) == 0.0);
    let weight = |&(i, j): &(usize, usize)| (is_null(i), inverse[j][i].abs().to_bits());
    places.max_by_key(weight).unwrap_or((0, 0))
}

/// The fraction in a side with the least denominator, by continued fractions.
pub(super) fn simplest(side: &Long) -> Option<Rational> {
    let is_moderate = |end: &rug::Float| end.get_exp().is_none_or(|size| size.abs() < 2048);
    if side.lo <= 0 && side.hi >= 0 {
        return Some(Rational::new());
    }
    (is_moderate(&side.lo) && is_moderate(&side.hi)).then_some(())?;
    let (mut lo, mut hi, mut quotients) = (side.lo.to_rational()?, side.hi.to_rational()?, Vec::new());
    while lo.clone().ceil() > hi {
        (quotients.len() < 64).then_some(())?;
        let floor = lo.clone().floor();
        (lo, hi) = ((hi - &floor).recip(), (lo - &floor).recip());
        quotients.push(floor);
    }
    Some(quotients.into_iter().rev().fold(lo.ceil(), |rest, floor| rest.recip() + floor))
}
