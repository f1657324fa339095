//! Samples of one equation on a grid, checked and scaled.

use super::cosine::Cosine;
use super::source::Source;
use crate::arith::round::{exponent_of, power_of_two};
use crate::mode::Site;
use crate::watch::Watch;

/// Why there is no proxy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// This axis needs too high a degree.
    Degree(usize),
    /// Some samples are not finite.
    Pole,
    /// No sample is finite.
    Undefined,
    Interrupted,
}

/// Keeps its buffers from one proxy to the next.
pub(super) struct Sampler<'a> {
    pub(super) source: &'a mut dyn Source,
    pub(super) cosine: Cosine,
    pub(super) axes: Vec<Vec<f64>>,
    pub(super) values: Vec<f64>,
    pub(super) watch: &'a Watch,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(source: &'a mut dyn Source, n: usize, watch: &'a Watch) -> Self {
        Self { source, cosine: Cosine::default(), axes: vec![Vec::new(); n], values: Vec::new(), watch }
    }

    /// Samples the grid in `axes` into `values`, times a power of two that keeps the search clear
    /// of overflow and underflow. Returns the largest size before scaling, and that power.
    pub(super) fn sample(&mut self, equation: usize) -> Result<(f64, f64), Failure> {
        self.values.clear();
        self.values.resize(self.axes.iter().map(Vec::len).product(), f64::NAN);
        self.source.sample(equation, &self.axes, &mut self.values, self.watch);
        if !self.watch.inspect_mode(Site::Callback) || self.watch.is_interrupted() {
            return Err(Failure::Interrupted);
        }
        match self.values.iter().filter(|value| value.is_finite()).count() {
            0 => return Err(Failure::Undefined),
            finite if finite < self.values.len() => return Err(Failure::Pole),
            _ => {}
        }
        let size = largest(&self.values);
        let scale = power_of_two(-exponent_of(size));
        self.values.iter_mut().for_each(|value| *value *= scale);
        Ok((size, scale))
    }
}

pub(super) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most })
}
