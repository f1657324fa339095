//! Local proxies of a large Chebyshev tensor in two variables, with about 22 digits.
//!
//! A tensor of degree d has some d^2 roots, so proving each on all d^2 coefficients takes d^4. A tile
//! has a degree near 85 whatever d is, and all tiles together take d^3 to make.
//!
//! They are made when first needed. A tile does not depend on when that is, so neither does a value.

mod strip;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use self::strip::{MOST_STRIPS, Series, Strip};
use super::{Basis, Polynomial};
use crate::arith::dots::with_balls;
use crate::arith::round::{add_up, mul_up, power_of_two, sum_bound};
use crate::arith::{Ball, Iv, Number};
use crate::cache::Cache;

/// Below these, the whole tensor is about as quick. Above them, tiles would grow with the degree.
const EXTENTS: RangeInclusive<usize> = 160..=MOST_STRIPS * DEGREES_PER_STRIP;
const DEGREES_PER_STRIP: usize = 20;
/// A tile serves only where its error is below this share of the value. So an exact zero stays exact.
const SHARP_ENOUGH: f64 = power_of_two(-12);
/// So many are kept, about 30 MB of each kind at degree 500.
const KEPT_STRIPS: usize = 32;
const KEPT_TILES: usize = 256;

/// On [-1, 1]^2, a function is within `error` of `head + tail`.
#[derive(Debug)]
struct Proxy {
    head: Polynomial,
    tail: Polynomial,
    /// At least the mass of the tail.
    tail_mass: f64,
    error: f64,
}

#[derive(Debug)]
pub(super) struct Tiles {
    /// The tensor on a strip of y, which is then the first axis.
    strips: Cache<Strip, Proxy>,
    /// For the strips of x.
    series: Cache<Strip, Series>,
    tiles: Cache<[Strip; 2], Proxy>,
}

fn mass(coefficients: &[f64]) -> f64 {
    sum_bound(coefficients.iter().map(|c| c.abs()).sum(), coefficients.len())
}

impl Proxy {
    /// A function within `error` of `head + tail`, on the strip of a series for its last axis. That
    /// axis becomes the first.
    ///
    /// Since |T_k| <= 1, the series' error counts once for each unit of mass, and each radius once.
    fn restricted(head: &Polynomial, tail: Option<&Polynomial>, error: f64, series: &Series) -> Self {
        let whole_mass = add_up(mass(&head.coefficients), tail.map_or(0.0, |tail| mass(&tail.coefficients)));
        let mut balls: Vec<Ball> = Vec::with_capacity(series.by_degree.len() * head.extents[0]);
        for factors in &series.by_degree {
            let start = balls.len();
            balls.extend(head.rows().map(with_balls(factors)));
            if let Some(tail) = tail {
                let small = Iv::dots(tail.rows(), &factors.iter().map(|c| c.to_iv()).collect::<Vec<_>>());
                balls[start..]
                    .iter_mut()
                    .zip(small)
                    .for_each(|(ball, small)| *ball = ball.plus(&Ball::offset(0.0, small)));
            }
        }
        let part = |of: fn(&Ball) -> f64| balls.iter().map(of).collect::<Vec<f64>>();
        let tensor = |part| {
            Polynomial::without_tiles(Basis::Chebyshev, vec![series.by_degree.len(), head.extents[0]], part)
        };
        let added = add_up(mul_up(series.error, whole_mass), mass(&part(|ball| ball.radius)));
        let (head, tail) = (tensor(part(|ball| ball.head)), tensor(part(|ball| ball.tail)));
        Self { tail_mass: mass(&tail.coefficients), head, tail, error: add_up(error, added) }
    }
}

impl Tiles {
    pub(super) fn if_worthwhile(basis: Basis, extents: &[usize]) -> Option<Box<Self>> {
        (basis == Basis::Chebyshev
            && matches!(*extents, [x, y] if EXTENTS.contains(&x) && EXTENTS.contains(&y)))
        .then(Self::new)
    }

    fn new() -> Box<Self> {
        Box::new(Self {
            strips: Cache::new(KEPT_STRIPS),
            series: Cache::new(KEPT_STRIPS),
            tiles: Cache::new(KEPT_TILES),
        })
    }

    fn make(&self, whole: &Polynomial, [x, y]: [Strip; 2]) -> Proxy {
        let strip = self.strips.get(y, || Proxy::restricted(whole, None, 0.0, &y.series(whole.extents[1])));
        let series = self.series.get(x, || x.series(whole.extents[0]));
        Proxy::restricted(&strip.head, Some(&strip.tail), strip.error, &series)
    }

    /// Like [`Polynomial::evaluate`] on `whole`, if one tile holds the point and is sharp there.
    ///
    /// The tensor less the head is a polynomial of degree d along an axis. By Markov's inequality, its
    /// derivative is at most d^2 times its size on the tile.
    pub(super) fn evaluate<N: Number>(
        &self,
        whole: &Polynomial,
        point: &[N],
        along: Option<usize>,
    ) -> Option<N> {
        let strip = |axis: usize| {
            Strip::around(point[axis].in_doubles()?, whole.extents[axis].div_ceil(DEGREES_PER_STRIP))
        };
        let strips = [strip(0)?, strip(1)?];
        let tile = self.tiles.get(strips, || self.make(whole, strips));
        let like = |x: f64| point[0].like(x);
        let t = [0, 1]
            .map(|axis| point[axis].minus(&like(strips[axis].beta())).over(&like(strips[axis].alpha())));
        let rest = match along {
            None => {
                tile.tail.evaluate(&[t[0].in_doubles()?, t[1].in_doubles()?], None) + Iv::within(tile.error)
            }
            Some(axis) => Iv::within(mul_up(
                (whole.extents[axis] - 1).pow(2) as f64,
                add_up(tile.error, tile.tail_mass),
            )),
        };
        let value = tile.head.evaluate(&t, along).plus_interval(rest)?;
        let size = value.in_doubles()?;
        (size.is_bounded() && rest.width() < SHARP_ENOUGH * size.mag())
            .then(|| along.map_or_else(|| value.clone(), |axis| value.over(&like(strips[axis].alpha()))))
    }
}
