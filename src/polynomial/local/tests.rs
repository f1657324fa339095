use ndarray::Array2;
use proptest::collection::vec;
use rug::Float;

use super::strip::{MOST_STRIPS, Strip};
use super::{Proxy, Tiles};
use crate::arith::{Ball, Iv};
use crate::polynomial::{Basis, Polynomial};
use crate::testing::{assert_holds, for_all, for_applicable, real, unit_point};

/// T_k(x) and its derivative, for each k.
fn basis(x: &Float, extent: usize) -> Vec<[Float; 2]> {
    let mut all = vec![[real(1.0), real(0.0)], [x.clone(), real(1.0)]];
    for k in 2..extent {
        let ([value, slope], [earlier, its_slope]) = (&all[k - 1], &all[k - 2]);
        all.push([2u32 * x.clone() * value - earlier, 2u32 * (x.clone() * slope + value) - its_slope]);
    }
    all
}

fn exactly(tensor: &Polynomial, point: [Float; 2], along: Option<usize>) -> Float {
    let [x, y] = [0, 1].map(|axis| basis(&point[axis], tensor.extents[axis]));
    let part = |axis: usize| usize::from(along == Some(axis));
    let term = |(at, &c): (usize, &f64)| {
        real(c) * &x[at / tensor.extents[1]][part(0)] * &y[at % tensor.extents[1]][part(1)]
    };
    tensor.coefficients.iter().enumerate().map(term).fold(real(0.0), |sum, term| sum + term)
}

fn tensor(shape: (usize, usize), coefficients: Vec<f64>) -> Polynomial {
    Polynomial::new(Basis::Chebyshev, Array2::from_shape_vec(shape, coefficients).unwrap().view().into_dyn())
        .unwrap()
}

#[test]
fn a_strip_holds_its_point_and_each_series_is_within_its_error() {
    for_applicable(
        60,
        (unit_point(), unit_point(), 1..=MOST_STRIPS, 2..300usize),
        |(x, t, count, extent)| {
            let strip = Strip::around(Iv::point(x), count)?;
            assert!(
                strip.alpha() > 0.0
                    && (x - strip.beta()).abs() <= strip.alpha()
                    && strip.beta().abs() + strip.alpha() <= 1.0
            );
            let series = strip.series(extent);
            let local = basis(&real(t), series.by_degree.len());
            for (k, [value, _]) in
                basis(&(real(t) * strip.alpha() + strip.beta()), extent).into_iter().enumerate()
            {
                let terms =
                    series.by_degree.iter().zip(&local).map(|(c, [t, _])| (real(c[k].head) + c[k].tail) * t);
                assert_holds(Iv::within(series.error), &terms.fold(value, |rest, term| rest - term));
            }
            assert!(series.error < 1e-23);
            Some(())
        },
    );
    assert!(
        [Iv::point(1.01), Iv::known(-0.1, 0.1), Iv::ENTIRE].iter().all(|&x| Strip::around(x, 8).is_none())
    );
}

#[test]
fn the_error_of_a_series_counts_each_rounding_once_for_every_later_step() {
    // On the whole interval nothing is dropped, and step k has k + 1 coefficients.
    let units: usize = (2..50).map(|k| (k + 1) * (50 - k)).sum();
    assert!(Strip::around(Iv::ZERO, 1).unwrap().series(50).error >= units as f64 * 2f64.powi(-104));
}

#[test]
fn a_restriction_counts_the_error_that_it_inherits_and_its_own() {
    for_all(
        40,
        (vec(-1.0..1.0, 3 * 60), unit_point(), unit_point(), 0..2usize),
        |(coefficients, s, t, kind)| {
            // A short series is exact but for the sums, and a long one is cut short.
            let extent = [3, 60][kind];
            let (whole, strip) = (
                tensor((3, extent), coefficients[..3 * extent].to_vec()),
                Strip::around(Iv::point(0.3), 40).unwrap(),
            );
            let tail = tensor(
                (3, extent),
                whole.coefficients.iter().map(|c| c * 2f64.powi(-40 - 30 * kind as i32)).collect(),
            );
            let (proxy, at) = (
                Proxy::restricted(&whole, Some(&tail), 0.0, &strip.series(extent)),
                [real(s), real(t) * strip.alpha() + strip.beta()],
            );
            let sum = |parts: [&Polynomial; 2], at: [Float; 2]| {
                exactly(parts[0], at.clone(), None) + exactly(parts[1], at, None)
            };
            assert_holds(
                Iv::within(proxy.error),
                &(sum([&whole, &tail], at) - sum([&proxy.head, &proxy.tail], [real(t), real(s)])),
            );
            assert!(Proxy::restricted(&whole, None, 0.5, &strip.series(extent)).error > 0.5);
        },
    );
}

#[test]
fn a_tile_encloses_values_to_twenty_digits_and_slopes() {
    for_applicable(30, (vec(-1.0..1.0, 70 * 90), unit_point(), unit_point()), |(coefficients, x, y)| {
        let (whole, tiles) = (tensor((70, 90), coefficients), Tiles::new());
        let ball = tiles.evaluate(&whole, &[x, y].map(Ball::exact), None)?;
        assert_holds(
            Iv::within(ball.radius),
            &(exactly(&whole, [x, y].map(real), None) - ball.head - ball.tail),
        );
        assert!(ball.radius < 1e-19);
        for along in [Some(0), Some(1)] {
            let exact = exactly(&whole, [x, y].map(real), along);
            let ball = tiles.evaluate(&whole, &[x, y].map(Ball::exact), along)?;
            assert_holds(ball.to_iv(), &exact);
            assert_holds(Iv::within(ball.radius), &(exact.clone() - ball.head - ball.tail));
            assert_holds(tiles.evaluate(&whole, &[x, y].map(Iv::point), along)?, &exact);
        }
        Some(())
    });
}

#[test]
fn a_tile_encloses_or_declines_under_underflow_and_overflow() {
    for_all(4, (vec(-1.0..1.0f64, 30 * 30), unit_point(), unit_point()), |(coefficients, x, y)| {
        for scale in [1e-320, 1e-305, 1e-295, 1e-280, 1e300, 1e306, f64::MAX] {
            let (whole, tiles) =
                (tensor((30, 30), coefficients.iter().map(|c| c * scale).collect()), Tiles::new());
            for along in [None, Some(0), Some(1)] {
                let exact = exactly(&whole, [x, y].map(real), along);
                if let Some(ball) = tiles.evaluate(&whole, &[x, y].map(Ball::exact), along) {
                    assert_holds(ball.to_iv(), &exact);
                    if ball.is_known() {
                        assert_holds(Iv::within(ball.radius), &(exact.clone() - ball.head - ball.tail));
                    }
                }
                assert_holds(
                    tiles.evaluate(&whole, &[x, y].map(Iv::point), along).unwrap_or(Iv::ENTIRE),
                    &exact,
                );
            }
        }
    });
}

#[test]
fn the_slope_of_a_tile_allows_for_the_steepest_error() {
    // A tile that misses all of 0.001 T_19(x), whose slope at 1 is 19^2 times that.
    let mut coefficients = vec![0.0; 40];
    (coefficients[2], coefficients[39]) = (1e6, 0.001);
    let (whole, tiles, strip) =
        (tensor((20, 2), coefficients), Tiles::new(), Strip::around(Iv::ZERO, 1).unwrap());
    let (head, tail) = (tensor((2, 2), vec![0.0, 0.0, 1e6, 0.0]), tensor((2, 2), vec![0.0; 4]));
    tiles.tiles.get([strip; 2], || Proxy { head, tail, tail_mass: 0.0, error: 0.001 });
    for along in [None, Some(0)] {
        assert_holds(
            tiles.evaluate(&whole, &[Iv::ONE; 2], along).unwrap(),
            &exactly(&whole, [1.0; 2].map(real), along),
        );
    }
}

#[test]
fn a_zero_is_left_to_the_whole_tensor() {
    let mut coefficients = vec![0.0; 200 * 200];
    (coefficients[0], coefficients[200 * 200 - 1]) = (-1.0, 1.0);
    let whole = tensor((200, 200), coefficients);
    let at_corner = [Ball::exact(1.0); 2];
    assert!(whole.tiles.as_ref().unwrap().evaluate(&whole, &at_corner, None).is_none());
}
