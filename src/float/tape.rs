//! Sampling a problem's tape on a grid, in plain doubles.
//!
//! The grid is walked one line at a time along its longest axis. A node holds a whole line if it
//! uses that axis, and is computed again only when a variable of its own has moved.

use super::source::{Dependence, Source, advance};
use crate::arith::kernels::{self, COSINE, EXP_LIMIT, SINE, WAVE_LIMIT};
use crate::arith::{Function, Hazards, Iv, Number};
use crate::polynomial::Polynomial;
use crate::tape::{NodeId, Op, Slots, System};
use crate::watch::{Pacer, Watch};

/// Lines are cut so that all nodes together hold no more numbers than this: 32 MB.
const MOST_STORED: usize = 1 << 22;
/// The size of an operand for the [`Pacer`]. Several doubles go through at once.
const BITS: u32 = 16;

/// Where a node's values are, and what they depend on.
#[derive(Clone, Copy, Default)]
struct Place {
    start: usize,
    length: usize,
    /// One more than the last place in the walk's order that it uses; 0 if it uses none.
    level: usize,
}

pub(super) struct TapeSource<'a> {
    system: &'a System,
    constants: Slots<f64>,
    /// For the side conditions, if there are any.
    intervals: Option<Slots<Iv>>,
    places: Vec<Place>,
    store: Vec<f64>,
}

impl<'a> TapeSource<'a> {
    pub(super) fn new(system: &'a System) -> Self {
        let places = vec![Place::default(); system.graph.len()];
        let intervals = (!system.conditions.is_empty()).then(|| system.interval_slots());
        Self { system, constants: system.float_slots(), intervals, places, store: Vec::new() }
    }

    fn allot(&mut self, node: NodeId, length: usize, level: usize, value: f64) {
        self.places[node as usize] = Place { start: self.store.len(), length, level };
        self.store.resize(self.store.len() + length, value);
    }

    /// Lays out the nodes of an equation, with each operand before its users.
    fn lay_out(&mut self, equation: usize, axes: &[Vec<f64>], order: &[usize], along: usize, line: &[f64]) {
        let (graph, row) = (&self.system.graph, &self.system.equations[equation]);
        self.store.clear();
        for (axis, points) in axes.iter().enumerate() {
            let level = order.binary_search(&axis).map_or(0, |place| place + 1);
            self.allot(axis as NodeId, if axis == along { line.len() } else { 1 }, level, points[0]);
        }
        self.store[self.places[along].start..][..line.len()].copy_from_slice(line);
        let operands = row.steps.iter().flat_map(|&node| graph.op(node).operands());
        for constant in operands.chain([row.root]).filter(|&node| !graph.varies(node)) {
            self.allot(constant, 1, 0, self.constants[constant]);
        }
        for &node in &row.steps {
            let (length, level) = match graph.op(node) {
                Op::Tensor { .. } => (line.len(), order.len()),
                op => op
                    .operands()
                    .map(|operand| self.places[operand as usize])
                    .fold((1, 0), |most, place| (most.0.max(place.length), most.1.max(place.level))),
            };
            self.allot(node, length, level, 0.0);
        }
    }

    fn compute(&mut self, node: NodeId, pacer: &Pacer) {
        let (graph, places) = (&self.system.graph, &self.places);
        let (ready, rest) = self.store.split_at_mut(places[node as usize].start);
        let out = &mut rest[..places[node as usize].length];
        let of = |node: NodeId| &ready[places[node as usize].start..][..places[node as usize].length];
        match graph.op(node) {
            Op::Variable | Op::Constant(_) => {}
            Op::Add(a, b) => zip(out, of(a), of(b), |x, y| x + y),
            Op::Subtract(a, b) => zip(out, of(a), of(b), |x, y| x - y),
            Op::Multiply(a, b) => zip(out, of(a), of(b), |x, y| x * y),
            Op::Divide(a, b) => zip(out, of(a), of(b), |x, y| x / y),
            Op::Power(a, b) => zip(out, of(a), of(b), |x, y| Number::pow(&x, &y)),
            Op::Min(a, b) => zip(out, of(a), of(b), |x, y| x.least(&y)),
            Op::Negate(a) => map(out, of(a), |x| -x),
            Op::Square(a) => map(out, of(a), |x| x * x),
            Op::IntegerPower(a, exponent) => map(out, of(a), |x| Number::powi(&x, exponent)),
            Op::Unary(function, a) => apply(out, of(a), function),
            Op::Special { index, order, argument } => {
                map(out, of(argument), |x| x.special(graph.special_at(index), order))
            }
            Op::Angle(y, x) => zip(out, of(y), of(x), |y, x| y.angle(&x)),
            Op::Select(switch, a, b) => {
                for (k, value) in out.iter_mut().enumerate() {
                    let [switch, a, b] = [switch, a, b].map(|node| of(node)[k.min(of(node).len() - 1)]);
                    *value = switch.select(&a, &b);
                }
            }
            Op::Tensor { index, along } => {
                let tensor = graph.tensor_at(index);
                let has_leave = |_: &_| pacer.allows(tensor.coefficients().len(), BITS);
                for (k, value) in out.iter_mut().enumerate().take_while(has_leave) {
                    let coordinate = |variable| of(variable)[k.min(of(variable).len() - 1)];
                    let point: Vec<f64> = (0..graph.variables() as NodeId).map(coordinate).collect();
                    *value = tensor.evaluate(&point, along.map(usize::from));
                }
            }
        }
    }
}

impl Source for TapeSource<'_> {
    fn sample(&mut self, equation: usize, axes: &[Vec<f64>], values: &mut [f64], watch: &Watch) {
        let row = &self.system.equations[equation];
        let along = (0..axes.len()).max_by_key(|&axis| axes[axis].len()).unwrap_or(0);
        let order: Vec<usize> =
            (0..axes.len()).filter(|&axis| axis != along && axes[axis].len() > 1).collect();
        let stride: usize = axes[along + 1..].iter().map(Vec::len).product();
        let longest = (MOST_STORED / (row.steps.len() + 1)).max(1);
        let (mut index, pacer) = (vec![0; axes.len()], Pacer::new(watch));
        for (part, line) in axes[along].chunks(longest).enumerate() {
            self.lay_out(equation, axes, &order, along, line);
            let (mut number, mut moved) = (0, Some(0));
            while let Some(level) = moved {
                for &axis in &order {
                    self.store[self.places[axis].start] = axes[axis][index[axis]];
                }
                for &node in &row.steps {
                    let place = self.places[node as usize];
                    if place.level >= level {
                        self.compute(node, &pacer);
                        if !pacer.allows(place.length, BITS) {
                            return;
                        }
                    }
                }
                let first = (number / stride * axes[along].len() + part * longest) * stride + number % stride;
                let Place { start, length, .. } = self.places[row.root as usize];
                for k in 0..line.len() {
                    values[first + k * stride] = self.store[start + k.min(length - 1)];
                }
                if !pacer.allows(row.steps.len(), BITS) {
                    return;
                }
                (number, moved) = (number + 1, advance(&mut index, &order, axes).map(|place| place + 1));
            }
        }
    }

    fn dependence(&self, equation: usize, axis: usize) -> Dependence {
        let row = &self.system.equations[equation];
        let degree =
            row.variables.binary_search(&axis).map_or(Some(0), |i| row.degrees(&self.system.graph)[i]);
        degree.map_or(Dependence::Unknown, |degree| Dependence::Polynomial { degree: degree as usize })
    }

    fn tensor(&self, equation: usize) -> Option<&Polynomial> {
        self.system.equations[equation].tensor(&self.system.graph)
    }

    fn may_meet_conditions(&mut self, bounds: &[Iv]) -> bool {
        let Some(slots) = &mut self.intervals else { return true };
        slots.set(bounds.iter().copied());
        self.system.conditions.iter().all(|(row, _)| {
            !row.enclose(&self.system.graph, slots).has(Hazards::NOWHERE) && slots[row.root].lo() <= 0.0
        })
    }
}

#[inline(always)]
fn map(out: &mut [f64], values: &[f64], operation: impl Fn(f64) -> f64) {
    out.iter_mut().zip(values).for_each(|(out, &x)| *out = operation(x));
}

/// An operand with one value stands for a whole line of it.
#[inline(always)]
fn zip(out: &mut [f64], a: &[f64], b: &[f64], operation: impl Fn(f64, f64) -> f64) {
    match (a, b) {
        (&[x], _) => map(out, b, |y| operation(x, y)),
        (_, &[y]) => map(out, a, |x| operation(x, y)),
        _ => out.iter_mut().zip(a).zip(b).for_each(|((out, &x), &y)| *out = operation(x, y)),
    }
}

fn apply(out: &mut [f64], values: &[f64], function: Function) {
    let within = |limit: f64| values.iter().fold(true, |all, x| all & (x.abs() <= limit));
    match function {
        Function::Sin if within(WAVE_LIMIT) => map(out, values, |x| kernels::wave(x, SINE)),
        Function::Cos if within(WAVE_LIMIT) => map(out, values, |x| kernels::wave(x, COSINE)),
        Function::Exp if within(EXP_LIMIT) => map(out, values, kernels::exp),
        _ => map(out, values, |x| function.nearest(x)),
    }
}
