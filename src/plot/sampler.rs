//! Values of the equations, and telling a zero from a pole or a jump.

use crate::Problem;
use crate::tape::{Op, Slots};

/// Operations that one picture's samples may take.
const AFFORDABLE: usize = 200_000_000;
const HALVINGS: usize = 8;

pub(super) struct Sampler<'a> {
    pub(super) problem: &'a Problem,
    floats: Slots<f64>,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self { problem, floats: problem.all_equations().float_slots() }
    }

    pub(super) fn equations(&self) -> usize {
        self.problem.all_equations().equations.len()
    }

    /// How many samples a picture may take, so that a huge formula is drawn coarsely but soon.
    pub(super) fn affordable_samples(&self) -> usize {
        let graph = &self.problem.all_equations().graph;
        let cost = |node| match graph.op(node as u32) {
            Op::Tensor { index, along: None } => graph.tensor_at(index).coefficients().len(),
            Op::Special { .. } => 64,
            _ => 4,
        };
        AFFORDABLE / (0..graph.len()).map(cost).sum::<usize>()
    }

    /// NaN stands for undefined.
    pub(super) fn values(&self, point: &[f64]) -> Vec<f64> {
        self.problem.residuals(point).unwrap_or_else(|_| vec![f64::NAN; self.equations()])
    }

    pub(super) fn breaks_an_inequality(&mut self, point: &[f64]) -> bool {
        self.problem.all_equations().seems_to_break_a_condition(&mut self.floats, point)
    }
}

/// Where on [0, 1] a function passes through zero, given its values at the two ends.
/// At a pole or a jump the sign changes too, but halving does not bring the values together.
pub(super) fn crossing(mut ends: [f64; 2], function: impl Fn(f64) -> f64) -> Option<f64> {
    if ends.iter().any(|end| end.is_nan()) || (ends[0] < 0.0) == (ends[1] < 0.0) {
        return None;
    }
    let mut places = [0.0, 1.0];
    let mut earlier_gap = f64::INFINITY;
    for halving in 0..HALVINGS {
        if halving == HALVINGS / 2 {
            earlier_gap = (ends[1] - ends[0]).abs();
        }
        let middle = f64::midpoint(places[0], places[1]);
        let value = Some(function(middle)).filter(|value| !value.is_nan())?;
        let side = usize::from((value < 0.0) != (ends[0] < 0.0));
        (places[side], ends[side]) = (middle, value);
    }
    ((ends[1] - ends[0]).abs() < 0.75 * earlier_gap).then_some(f64::midpoint(places[0], places[1]))
}

/// The first and last index of each unbroken run of `true`.
pub(super) fn runs(flags: &[bool]) -> impl Iterator<Item = (usize, usize)> {
    let chunks = flags.chunk_by(PartialEq::eq).scan(0, |next, chunk| {
        let first = std::mem::replace(next, *next + chunk.len());
        Some(chunk[0].then_some((first, *next - 1)))
    });
    chunks.flatten()
}
