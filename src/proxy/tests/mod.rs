//! Every proxy is within its error of the function that it stands for.

mod build;
mod chebyshev;
mod frame;
mod interpolation;
mod recurrence;
mod sample;
mod transform;

use proptest::prelude::*;
use rug::Float;

use super::chebyshev::padded;
use super::{Affine, Chebyshev};
use crate::arith::Iv;
use crate::testing::{Tensor, moderate, real, unit_point};

/// The coefficients without their padding, which must be zero.
fn unpadded(proxy: &Chebyshev) -> Tensor {
    let length = *proxy.extents.last().unwrap();
    let rows = || proxy.data.chunks_exact(padded(length));
    assert!(rows().all(|row| row[length..].iter().all(|&x| x == 0.0)));
    Tensor::new(&proxy.extents, &rows().flat_map(|row| &row[..length]).copied().collect::<Vec<_>>())
}

#[track_caller]
fn assert_approximates(proxy: &Chebyshev, t: &[f64], value: &Float) {
    let distance = (unpadded(proxy).at(t) - value).abs();
    // The second term is the oracle's own rounding.
    let allowed = real(proxy.error) + (real(proxy.total()) >> 280u32);
    assert!(
        distance <= allowed,
        "off by {:e} at {t:?}, with an error of {:e}",
        distance.to_f64(),
        proxy.error
    );
}

fn mass(coefficients: &[f64]) -> Float {
    coefficients.iter().fold(real(0.0), |sum, c| sum + c.abs())
}

fn mapped(map: Affine, t: &Float) -> Float {
    t.clone() * map.alpha + map.beta
}

fn mapped_point(maps: &[Affine], t: &[f64]) -> Vec<Float> {
    maps.iter().zip(t).map(|(&map, &t)| mapped(map, &real(t))).collect()
}

/// cos(j pi / degree).
fn exact_node(j: usize, degree: usize) -> Float {
    (real(-1.0).acos() * j as u32 / degree as u32).cos()
}

fn inner_map() -> BoxedStrategy<Affine> {
    (unit_point(), unit_point()).prop_map(|(a, b)| Affine::within_unit(Iv::known(a.min(b), a.max(b)))).boxed()
}

/// A map whose image may leave [-1, 1].
fn any_map() -> BoxedStrategy<Affine> {
    let outer = (1e-3..3.0, moderate()).prop_map(|(alpha, beta)| Affine { alpha, beta });
    prop_oneof![2 => inner_map(), 3 => outer, 1 => Just(Affine::IDENTITY)].boxed()
}

/// A point of [-1, 1]^3. Tests with fewer axes use its start.
fn point() -> BoxedStrategy<Vec<f64>> {
    prop_oneof![3 => proptest::collection::vec(unit_point(), 3), 1 => Just(vec![1.0; 3])].boxed()
}
