//! Sampling a row on a Chebyshev grid, in midpoint-radius form.
//!
//! The midpoints are plain arrays that the compiler vectorises, each over only the variables its
//! node uses. One radius serves a whole array, since the proxy keeps only one error anyway.

use super::Affine;
use super::matrix::{NODE_ERROR, cosine_node};
use crate::arith::kernels::{self, COSINE, EXP_ERROR, EXP_LIMIT, SINE, WAVE_LIMIT};
use crate::arith::round::{TINY, gamma, mul_add_up, mul_up};
use crate::arith::{Function, Hazards, Iv, Number};
use crate::tape::{Graph, NodeId, Op, Row, Slots};
use crate::watch::{Pacer, Watch};

/// A node's samples: each is within `radius` of the node's value at an exact grid point.
#[derive(Debug, Default)]
struct Samples {
    /// Bit i is set if the samples run over the row's i-th variable.
    axes: u64,
    values: Vec<f64>,
    radius: f64,
    /// The last step that reads them.
    last_use: NodeId,
}

/// Keeps the buffers from one row to the next.
#[derive(Debug, Default)]
pub(super) struct Sampler {
    nodes: Vec<Samples>,
    spare: Vec<Vec<f64>>,
    watch: Option<Watch>,
}

impl Sampler {
    /// An interruption then leaves no samples, and an infinite radius.
    pub(super) fn watching(self, watch: &Watch) -> Self {
        Self { watch: Some(watch.clone()), ..self }
    }

    /// Whether [`Self::sample`] can take the row.
    pub(super) fn suits(graph: &Graph, row: &Row) -> bool {
        let is_rounded = |&node: &NodeId| match graph.op(node) {
            Op::Tensor { .. } | Op::Special { .. } | Op::Angle(..) | Op::Select(..) => false,
            Op::Unary(function, _) => function.is_rounded(),
            _ => true,
        };
        row.variables.len() <= u64::BITS as usize && row.steps.iter().all(is_rounded)
    }

    /// The row-major samples and their radius, which is not finite if they mean nothing.
    /// `ranges` must enclose each of the row's nodes on the frames' images.
    pub(super) fn sample(
        &mut self,
        graph: &Graph,
        row: &Row,
        frames: &[Affine],
        extents: &[usize],
        ranges: &Slots<Iv>,
    ) -> (&[f64], f64) {
        self.nodes.resize_with(graph.len(), Samples::default);
        let shape: Vec<usize> = row.variables.iter().map(|&variable| extents[variable]).collect();
        for (i, &variable) in row.variables.iter().enumerate() {
            self.load_variable(variable, i, frames[variable], shape[i], ranges[variable as NodeId]);
        }
        let operands =
            row.steps.iter().flat_map(|&node| graph.op(node).operands().map(move |operand| (operand, node)));
        for (operand, user) in operands.chain([(row.root, NodeId::MAX)]) {
            let samples = &mut self.nodes[operand as usize];
            samples.last_use = user;
            if !graph.varies(operand) && samples.values.is_empty() {
                samples.values.push(ranges[operand].mid());
                samples.radius = ranges[operand].reach_from(samples.values[0]);
            }
        }
        let watch = self.watch.clone();
        let (pacer, size) = (Pacer::new(watch.as_ref()), shape.iter().product::<usize>());
        for &node in &row.steps {
            if !pacer.allows_steps(1) || !pacer.allows_products(size) {
                return (&[], f64::INFINITY);
            }
            self.step(graph, node, &shape, ranges);
        }
        let root = &self.nodes[row.root as usize];
        (&root.values, root.radius)
    }

    fn load_variable(&mut self, variable: usize, position: usize, frame: Affine, extent: usize, range: Iv) {
        let samples = &mut self.nodes[variable];
        samples.axes = 1 << position;
        samples.values.clear();
        // With one point, the row does not depend on the variable, and any point will do.
        let node = |j| if extent == 1 { 0.0 } else { cosine_node(j, extent - 1) };
        samples.values.extend((0..extent).map(|j| frame.alpha.mul_add(node(j), frame.beta)));
        samples.radius = mul_add_up(frame.alpha, NODE_ERROR, mul_add_up(gamma(1), range.mag(), TINY));
    }

    fn step(&mut self, graph: &Graph, node: NodeId, shape: &[usize], ranges: &Slots<Iv>) {
        let op = graph.op(node);
        let (first, second) = (op.operands().next().unwrap_or(0), op.operands().last().unwrap_or(0));
        let (a, b) = (&self.nodes[first as usize], &self.nodes[second as usize]);
        let reach = |node: NodeId, samples: &Samples| ranges[node] + Iv::within(samples.radius);
        let (radius, argument) =
            (radius(op, (reach(first, a), a.radius), (reach(second, b), b.radius)), reach(first, a));
        let mut out = self.spare.pop().unwrap_or_default();
        out.clear();
        match op {
            Op::Add(..) => combine(&mut out, shape, a, b, |x, y| x + y),
            Op::Subtract(..) => combine(&mut out, shape, a, b, |x, y| x - y),
            Op::Multiply(..) | Op::Square(_) => combine(&mut out, shape, a, b, |x, y| x * y),
            Op::Divide(..) => combine(&mut out, shape, a, b, |x, y| x / y),
            Op::Min(..) => combine(&mut out, shape, a, b, f64::min),
            Op::Power(..) => combine(&mut out, shape, a, b, core_math::pow),
            Op::Negate(_) => out.extend(a.values.iter().map(|x| -x)),
            Op::IntegerPower(_, k) => {
                out.extend(a.values.iter().map(|&x| if k < 0 { 1.0 / x } else { x }.powu(k.unsigned_abs())));
            }
            Op::Unary(function, _) => apply(&mut out, function, &a.values, argument),
            _ => unreachable!("`suits` refuses such steps"),
        }
        let axes = a.axes | b.axes;
        for operand in op.operands().filter(|&operand| graph.varies(operand)) {
            let used = &mut self.nodes[operand as usize];
            if used.last_use == node && used.values.capacity() > 0 {
                self.spare.push(std::mem::take(&mut used.values));
            }
        }
        let result = &mut self.nodes[node as usize];
        (result.axes, result.values, result.radius) = (axes, out, radius);
    }
}

/// Whether our own kernel serves `function` on all of `argument`.
fn has_kernel(function: Function, argument: Iv) -> bool {
    match function {
        Function::Sin | Function::Cos => argument.mag() <= WAVE_LIMIT,
        Function::Exp => argument.mag() <= EXP_LIMIT,
        _ => false,
    }
}

fn apply(out: &mut Vec<f64>, function: Function, values: &[f64], argument: Iv) {
    let values = values.iter().copied();
    match function {
        _ if !has_kernel(function, argument) => out.extend(values.map(|x| function.nearest(x))),
        Function::Exp => out.extend(values.map(kernels::exp)),
        Function::Sin => out.extend(values.map(|x| kernels::wave(x, SINE))),
        _ => out.extend(values.map(|x| kernels::wave(x, COSINE))),
    }
}

/// The radius of a result, given for each operand an interval that holds both its exact values
/// and its samples, and its radius.
///
/// It is the operands' radii times bounds on the partial derivatives, plus the operation's own
/// error. That is relative to the computed result, so the exact one counts twice; `wave` also
/// errs by a share of its argument. `proofs/proxy/Sample.v` has the derivation.
pub(super) fn radius(op: Op, (a, a_radius): (Iv, f64), (b, b_radius): (Iv, f64)) -> f64 {
    let rounded = gamma(1);
    let (value, a_slope, b_slope, relative_error) = match op {
        Op::Add(..) => (a + b, Iv::ONE, Iv::ONE, rounded),
        Op::Subtract(..) => (a - b, Iv::ONE, Iv::ONE, rounded),
        Op::Multiply(..) | Op::Square(_) => (a * b, b, a, rounded),
        Op::Divide(..) => (a / b, b.recip(), a / b / b, rounded),
        Op::Min(..) => (a.least(&b), Iv::ONE, Iv::ONE, 0.0),
        Op::Negate(_) => (a, Iv::ONE, Iv::ZERO, 0.0),
        Op::Power(..) if a.lo() > 0.0 => {
            let value = a.pow(&b);
            (value, b * value / a, value * a.apply(Function::Log), rounded)
        }
        // The reciprocal's rounding counts |k| times, and so do all the products' together.
        Op::IntegerPower(_, k) => {
            (a.powi(k), a.powi(k - 1) * Iv::point(k.into()), Iv::ZERO, gamma(2 * k.unsigned_abs() as usize))
        }
        Op::Unary(function, _) => {
            let value = a.apply(function);
            if function.hazards(&a, &value) != Hazards::NONE {
                return f64::INFINITY;
            }
            let slope = function.derivative(&a, &value);
            if has_kernel(function, a) && function != Function::Exp {
                return mul_add_up(slope.mag(), a_radius, kernels::wave_error(a.mag(), 2.0 * value.mag()));
            }
            (value, slope, Iv::ZERO, if has_kernel(function, a) { 2.0 * EXP_ERROR } else { rounded })
        }
        _ => return f64::INFINITY,
    };
    // Doubling overflows where a sample could.
    let own = mul_add_up(0.5 * relative_error, mul_up(2.0, value.mag()), TINY);
    mul_add_up(a_slope.mag(), a_radius, mul_add_up(b_slope.mag(), b_radius, own))
}

/// `operation` on every pair of samples at one grid point.
#[inline(always)]
fn combine(
    out: &mut Vec<f64>,
    shape: &[usize],
    a: &Samples,
    b: &Samples,
    operation: impl Fn(f64, f64) -> f64,
) {
    let has = |samples: &Samples, axis: usize| samples.axes >> axis & 1 == 1;
    let mut axes = (0..shape.len()).rev().filter(|&axis| has(a, axis) || has(b, axis)).peekable();

    // The trailing axes that each operand has or lacks alike form one run.
    let pattern = axes.peek().map_or((true, true), |&axis| (has(a, axis), has(b, axis)));
    let mut run = 1;
    while let Some(axis) = axes.next_if(|&axis| (has(a, axis), has(b, axis)) == pattern) {
        run *= shape[axis];
    }
    let mut starts = vec![(0, 0)];
    let mut sizes = (if pattern.0 { run } else { 1 }, if pattern.1 { run } else { 1 });
    for axis in axes {
        let strides = (if has(a, axis) { sizes.0 } else { 0 }, if has(b, axis) { sizes.1 } else { 0 });
        let count = starts.len();
        for i in count..count * shape[axis] {
            starts.push((starts[i - count].0 + strides.0, starts[i - count].1 + strides.1));
        }
        sizes = (sizes.0.max(strides.0 * shape[axis]), sizes.1.max(strides.1 * shape[axis]));
    }
    out.reserve(starts.len() * run);
    for (i, j) in starts {
        let (xs, ys) = (&a.values[i..], &b.values[j..]);
        let (x, y) = (xs[0], ys[0]);
        match pattern {
            (true, true) => out.extend(xs[..run].iter().zip(ys).map(|(&x, &y)| operation(x, y))),
            (true, false) => out.extend(xs[..run].iter().map(|&x| operation(x, y))),
            (false, _) => out.extend(ys[..run].iter().map(|&y| operation(x, y))),
        }
    }
}
