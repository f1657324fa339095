use std::f64::consts::PI;

use super::source::Source;
use super::tape::TapeSource;
use super::{gather, regions};
use crate::arith::Iv;
use crate::testing::problem;
use crate::watch::Watch;
use crate::{Cancel, Expr, Problem, Stop};

/// Cancels after the search of a region, just before its first root is zoomed in on.
struct CancelsBeforeZoom<'a>(TapeSource<'a>, Cancel);

impl Source for CancelsBeforeZoom<'_> {
    fn sample(&mut self, equation: usize, axes: &[Vec<f64>], values: &mut [f64], watch: &Watch) {
        self.0.sample(equation, axes, values, watch);
    }

    fn may_meet_conditions(&mut self, _: &[Iv]) -> bool {
        self.1.cancel();
        true
    }
}

#[test]
fn a_stop_before_the_zoom_is_told_and_keeps_the_simple_roots() {
    let (problem, cancel) = (problem("x in [1, 32]; sin(x)"), Cancel::new());
    let mut source = CancelsBeforeZoom(TapeSource::new(problem.system()), cancel.clone());
    let outcome =
        regions::solve(&mut source, &problem.outer_box(), None, &Watch::new(None, Some(cancel), None));
    assert_eq!(outcome.stop, Some(Stop::Cancelled));
    assert_eq!(gather::merged(&outcome.unresolved), [[[1.0, 32.0]]]);
    let roots = gather::roots(&outcome.finds);
    assert_eq!(roots.len(), 10);
    for (root, k) in roots.iter().zip(1..) {
        assert!(root.warning().is_none() && (root.point()[0] - f64::from(k) * PI).abs() < 1e-10, "{root:?}");
    }
}

#[test]
fn sampling_a_long_tensor_stops_within_a_line() {
    let tensor = Expr::chebyshev_tensor(&ndarray::Array1::from_elem(10_000, 1.0)).unwrap();
    let (problem, cancel) =
        (Problem::builder().variable("x", -1, 1).equation(tensor).build().unwrap(), Cancel::new());
    cancel.cancel();
    let (watch, mut values) = (Watch::new(None, Some(cancel), None), [f64::NAN; 3]);
    TapeSource::new(problem.system()).sample(0, &[vec![-0.5, 0.0, 0.5]], &mut values, &watch);
    assert!(values.iter().all(|value| value.is_nan()) && watch.cut_short().is_some());
}
