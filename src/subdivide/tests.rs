use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rug::Rational;
use rug::float::Round;

use super::checks::{constant_excludes, parabola_range, reduce_by_row, summarise};
use super::{Cell, Step, Subdivider};
use crate::arith::Iv;
use crate::proxy::{Affine, Chebyshev, Rounding};
use crate::testing::{Tensor, assert_holds, double, for_all, holds, moderate, rational, tensor, unit_point};
use crate::watch::Watch;

/// A proxy for p - p(root), which is as far from p as its error allows. If `is_sharp`, p's
/// constant term takes up nearly all of that, so that only rounding errors are left.
fn planted(tensor: &Tensor, root: &[f64], is_sharp: bool) -> Chebyshev {
    let mut tensor = tensor.clone();
    if is_sharp {
        tensor.coefficients[0] = 0.0;
        tensor.coefficients[0] = -tensor.at(root).to_f64();
    }
    tensor.proxy(tensor.at(root).abs().to_f64_round(Round::Up))
}

#[test]
fn a_parabola_has_its_true_range() {
    for numbers in [double(), moderate()] {
        for_all(2000, (numbers.clone(), numbers), |(a, q)| {
            let value = |t: Rational| rational(a) * &t + rational(q) * (t.square() * 2u32 - 1u32);
            let mut places = vec![Rational::from(-1), Rational::from(1)];
            places.extend((q != 0.0).then(|| (rational(a) / rational(q) / -4i32).clamp(&-1, &1)));
            let (range, values) = (parabola_range(a, q), places.into_iter().map(value).collect::<Vec<_>>());
            values.iter().for_each(|value| assert_holds(range, value));
            let width = (values.iter().max().unwrap().clone() - values.iter().min().unwrap()).to_f64();
            assert!(a.abs().max(q.abs()) > 1e300 || range.width() <= width * (1.0 + 1e-14) + 1e-300);
        });
    }
}

#[test]
fn the_checks_and_the_first_reduction_keep_every_root() {
    let shapes = prop_oneof![tensor(1, 3), tensor(1, 9), tensor(2, 3), tensor(3, 4)];
    let roots = prop_oneof![vec(unit_point(), 3), Just(vec![1.0; 3])];
    for_all(6000, (shapes, roots, any::<bool>()), |(tensor, root, is_sharp)| {
        let (proxy, mut kept) = (planted(&tensor, &root, is_sharp), [Iv::UNIT; 3]);
        assert!(!constant_excludes(&proxy));
        let summary = summarise(&proxy).expect("the quadratic check lost the root");
        assert_eq!(reduce_by_row(&proxy, &summary, &mut kept), Some(()));
        kept.iter().zip(&root).for_each(|(&side, t)| assert_holds(side, t));
    });
}

#[test]
fn the_checks_exclude_what_they_should() {
    let proxy = |coefficients: &[f64], error| Tensor::new(&[coefficients.len()], coefficients).proxy(error);
    assert!(constant_excludes(&proxy(&[-1.0, 0.5, 0.25], 0.24)));
    // 0.8 + 0.5 t + 0.5 T_2 has the least value 0.2375, which only the quadratic check sees.
    assert!(!constant_excludes(&proxy(&[0.8, 0.5, 0.5], 0.23)));
    assert!(summarise(&proxy(&[0.8, 0.5, 0.5], 0.23)).is_none());
    assert!(summarise(&proxy(&[0.8, 0.5, 0.5], 0.24)).is_some());

    let (line, mut kept) = (proxy(&[1.0, -4.0], 0.5), [Iv::UNIT]);
    reduce_by_row(&line, &summarise(&line).unwrap(), &mut kept).unwrap();
    assert!(kept[0].is_subset_of(Iv::around(0.25, 0.1250001)));
}

#[test]
fn no_information_excludes_nothing() {
    let (nan, inf) = (f64::NAN, f64::INFINITY);
    for (coefficients, error) in [([9.0, 1.0], nan), ([9.0, 1.0], inf), ([inf, 1.0], 0.0), ([9.0, nan], 0.0)]
    {
        let leaves =
            search(&[Affine::IDENTITY], vec![Tensor::new(&[2], &coefficients).proxy(error)], |_| true);
        assert!(leaves.iter().any(|cell| Iv::UNIT.is_subset_of(cell.side(0))));
    }
}

/// Steps and splits the cells that are `wanted`, and returns those that are left in the end.
fn search(frames: &[Affine], proxies: Vec<Chebyshev>, wanted: impl Fn(&Cell) -> bool) -> Vec<Cell> {
    const BUDGET: usize = 200;
    let watch = Watch::default();
    let mut subdivider = Subdivider::new(frames.len(), Rounding::Counted, 1e-9, &watch);
    let floors: Vec<f64> = frames.iter().map(|frame| 1e-9 * frame.alpha).collect();
    let (mut open, mut leaves) = (vec![subdivider.start(frames, proxies)], Vec::new());
    for count in 0..BUDGET {
        let Some(mut cell) = open.pop() else { break };
        match subdivider.step(&mut cell, &floors) {
            Step::Excluded => subdivider.recycle(cell),
            Step::Split(axis) => {
                let parts = if count % 3 == 0 {
                    super::split_lazily(cell, axis)
                } else {
                    subdivider.split(cell, axis)
                };
                open.extend(parts.into_iter().flatten().filter(&wanted))
            }
            _ => leaves.push(cell),
        }
    }
    leaves.extend(open);
    leaves
}

fn contains(cell: &Cell, point: &[Rational]) -> bool {
    cell.bounds().zip(point).all(|(side, x)| holds(side, x))
}

#[test]
fn both_reductions_and_splitting_keep_every_root() {
    let coordinate = prop_oneof![3 => unit_point(), 1 => select(&[0.0, 0.0439453125, 0.52197265625][..])];
    let frame = (1e-3..3.0, moderate()).prop_map(|(alpha, beta)| Affine { alpha, beta });
    let systems =
        prop_oneof![vec(tensor(1, 20), 1), vec(tensor(2, 6), 2), vec(tensor(3, 3), 3), vec(tensor(4, 2), 4)];
    let inputs = (systems, vec(coordinate, 4), vec(frame, 4), proptest::bool::weighted(0.8));
    for_all(1500, inputs, |(tensors, t, frames, is_sharp)| {
        let frames = &frames[..tensors.len()];
        let place = |(frame, &t): (&Affine, &f64)| rational(frame.alpha) * rational(t) + rational(frame.beta);
        let root: Vec<Rational> = frames.iter().zip(&t).map(place).collect();
        let proxies = tensors.iter().map(|tensor| planted(tensor, &t, is_sharp)).collect();
        let leaves = search(frames, proxies, |cell| contains(cell, &root));
        assert!(leaves.iter().any(|cell| contains(cell, &root)));
    });
}

/// Cancellation in the quadratic check has made YRoots discard this root.
#[test]
fn the_double_root_of_a_square_survives() {
    // (x - 0.3)^2 and y - 0.1, with errors that cover the rounding of their coefficients.
    let proxies = vec![
        Tensor::new(&[3, 1], &[0.59, -0.6, 0.5]).proxy(1e-16),
        Tensor::new(&[1, 2], &[-0.1, 1.0]).proxy(1e-17),
    ];
    let leaves = search(&[Affine::IDENTITY; 2], proxies, |_| true);
    assert!(leaves.iter().any(|cell| contains(cell, &[(3, 10).into(), (1, 10).into()])));
    assert!(leaves.iter().all(|cell| cell.side(0).is_subset_of(Iv::around(0.3, 1e-3))));
}

#[test]
fn simple_roots_end_in_narrow_cells() {
    // The circle x^2 + y^2 = 1/2 and the line x = y.
    let circle = Tensor::new(&[3, 3], &[0.5, 0.0, 0.5, 0.0, 0.0, 0.0, 0.5, 0.0, 0.0]).proxy(0.0);
    let line = Tensor::new(&[2, 2], &[0.0, -1.0, 1.0, 0.0]).proxy(0.0);
    let leaves = search(&[Affine::IDENTITY; 2], vec![circle, line], |_| true);
    assert_eq!(leaves.len(), 2);
    for (sign, cell) in [1, -1].into_iter().flat_map(|sign| leaves.iter().map(move |cell| (sign, cell))) {
        let is_on_this_side = cell.side(0).mid() * f64::from(sign) > 0.0;
        assert_eq!(contains(cell, &[(sign, 2).into(), (sign, 2).into()]), is_on_this_side);
        assert!(cell.bounds().all(|side| side.width() < 1e-6));
    }
}

#[test]
fn the_survivors_of_a_short_search_cover_a_curve_of_roots() {
    let (watch, diagonal) = (Watch::default(), Tensor::new(&[2, 2], &[0.0, -1.0, 1.0, 0.0]).proxy(0.0));
    let mut subdivider = Subdivider::new(2, Rounding::Counted, 0.0, &watch);
    let cell = subdivider.start(&[Affine::IDENTITY; 2], vec![diagonal; 2]);
    let boxes = subdivider.survivors(cell);
    for t in (-100..=100).map(|k| f64::from(k) / 100.0) {
        assert!(boxes.iter().any(|bounds| bounds.iter().all(|side| side.contains(t))));
    }
}
