use proptest::prelude::*;
use proptest::sample::select;

use super::{assert_approximates, mass, point, unpadded};
use crate::arith::round::UNIT;
use crate::testing::{Tensor, for_all, tensor};

#[test]
fn masses_and_low_terms_are_those_of_the_coefficients() {
    for_all(300, prop_oneof![tensor(1, 30), tensor(2, 9), tensor(4, 4)], |tensor| {
        let (proxy, array, total) = (tensor.proxy(0.0), tensor.array(), mass(&tensor.coefficients));
        assert!(proxy.total() >= total && proxy.total() <= total * (1.0 + 1e-12) + 1e-300);
        assert_eq!(proxy.constant(), tensor.coefficients[0]);
        let mut low_terms: Vec<_> = proxy.low_terms().collect();
        for (axis, &extent) in tensor.extents.iter().enumerate().filter(|(_, extent)| **extent > 1) {
            for (k, &found) in proxy.masses(axis).iter().enumerate() {
                let exact: f64 = array.index_axis(ndarray::Axis(axis), k).iter().map(|c| c.abs()).sum();
                assert!((found - exact).abs() <= 1e-13 * exact);
            }
            let stride: usize = tensor.extents[axis + 1..].iter().product();
            let term = |k: usize| if k < extent { tensor.coefficients[k * stride] } else { 0.0 };
            assert_eq!(low_terms.pop(), Some((axis, term(1), term(2))));
        }
        assert!(low_terms.is_empty());
    });
}

#[test]
fn trimming_moves_what_it_drops_into_the_error() {
    let inputs =
        (prop_oneof![tensor(1, 30), tensor(3, 6)], select(&[0.0, 1e-9, 1e-3, 0.3, 5.0][..]), point());
    for_all(600, inputs, |(tensor, allowance, t)| {
        let mut proxy = tensor.proxy(0.25);
        proxy.trim(allowance);
        assert_approximates(&proxy, &t, &(tensor.at(&t) + 0.25));
        assert!(proxy.error <= 0.25 + 3.001 * allowance + 1e-14);
        let kept = unpadded(&proxy);
        assert!(proxy.total() >= mass(&kept.coefficients));
        for axis in 0..kept.extents.len() {
            for (slice, &found) in kept.array().axis_iter(ndarray::Axis(axis)).zip(proxy.masses(axis)) {
                assert!(found >= (1.0 - 1e-13) * slice.iter().map(|c| c.abs()).sum::<f64>());
            }
        }
    });
}

#[test]
fn masses_count_the_terms_that_rounding_loses() {
    let mut coefficients = vec![UNIT / 2.0; 400];
    (coefficients[1], coefficients[399]) = (1.0, 1.0);
    let tensor = Tensor::new(&[400], &coefficients);
    let mut proxy = tensor.proxy(0.0);
    assert!(proxy.total() >= mass(&coefficients));
    proxy.trim(1.5);
    assert_eq!((proxy.extent(0), proxy.terms()), (2, 400));
    assert_approximates(&proxy, &[1.0], &tensor.at(&[1.0]));
}
