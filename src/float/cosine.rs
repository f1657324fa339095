//! Chebyshev points, and the FFT that takes samples at them to coefficients.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::arith::{Iv, round::worse};
use crate::proxy::Affine;

thread_local! {
    /// Planning takes longer than a small solve, so plans outlive it. Degrees are few and bounded.
    static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new());
}

/// Keeps the points, plans and buffers from one transform to the next.
#[derive(Default)]
pub(super) struct Cosine {
    nodes: FxHashMap<usize, Vec<f64>>,
    plans: FxHashMap<usize, Arc<dyn Fft<f64>>>,
    buffer: Vec<Complex64>,
    scratch: Vec<Complex64>,
    spare: Vec<f64>,
}

/// The least degree from `degree` up whose FFT has only the factors 2 and 3, the fastest kind.
pub(super) fn fast_degree(degree: usize) -> usize {
    [1, 3, 9, 27]
        .map(|odd| odd * degree.div_ceil(odd).next_power_of_two())
        .into_iter()
        .min()
        .unwrap_or(degree)
}

impl Cosine {
    /// Makes `points` the images of cos(j pi / degree) in `side`. For degree 0 it is the middle.
    pub(super) fn points(&mut self, side: Iv, degree: usize, points: &mut Vec<f64>) {
        let node = |j: usize| if degree == 0 { 0.0 } else { core_math::cospi(j as f64 / degree as f64) };
        let nodes = self.nodes.entry(degree).or_insert_with(|| (0..=degree).map(node).collect());
        let Affine { alpha, beta } = Affine::onto(side);
        points.clear();
        points.extend(nodes.iter().map(|&t| alpha.mul_add(t, beta).clamp(side.lo(), side.hi())));
    }

    /// Takes the row-major `data` from samples to coefficients along `axis`, and keeps the first
    /// `kept` of them. `envelope` gets the largest size of each coefficient, kept or not.
    pub(super) fn transform(
        &mut self,
        data: &mut Vec<f64>,
        extents: &[usize],
        (axis, kept): (usize, usize),
        envelope: &mut Vec<f64>,
    ) {
        let (extent, inner) = (extents[axis], extents[axis + 1..].iter().product::<usize>());
        let (degree, lines) = (extent - 1, data.len() / extent);
        let plan = || PLANNER.with_borrow_mut(|planner| planner.plan_fft_forward(2 * degree));
        let fft = self.plans.entry(degree).or_insert_with(plan);
        self.buffer.resize(2 * degree, Complex64::ZERO);
        self.scratch.resize(fft.get_inplace_scratch_len(), Complex64::ZERO);
        self.spare.clear();
        self.spare.resize(lines * kept, 0.0);
        envelope.clear();
        envelope.resize(extent, 0.0);
        let start = |line: usize, extent: usize| line / inner * extent * inner + line % inner;
        // The transform of an even real sequence is real, so one complex FFT takes two lines.
        for line in (0..lines).step_by(2) {
            let pair = [line, (line + 1).min(lines - 1)];
            let ([re, im], to) = (pair.map(|line| start(line, extent)), pair.map(|line| start(line, kept)));
            let (samples, mirror) = self.buffer.split_at_mut(extent);
            for (j, sample) in samples.iter_mut().enumerate() {
                *sample = Complex64::new(data[re + j * inner], data[im + j * inner]);
            }
            mirror.iter_mut().rev().zip(&samples[1..]).for_each(|(image, sample)| *image = *sample);
            fft.process_with_scratch(&mut self.buffer, &mut self.scratch);
            self.buffer[0] *= 0.5;
            self.buffer[degree] *= 0.5;
            for (sum, largest) in self.buffer.iter_mut().zip(&mut *envelope) {
                *sum /= degree as f64;
                *largest = worse(*largest, worse(sum.re.abs(), sum.im.abs()));
            }
            for (k, coefficient) in self.buffer[..kept].iter().enumerate() {
                self.spare[to[0] + k * inner] = coefficient.re;
                self.spare[to[1] + k * inner] = coefficient.im;
            }
        }
        std::mem::swap(data, &mut self.spare);
    }
}
