use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{exact_node, mapped};
use crate::arith::kernels::{EXP_ERROR, wave_error};
use crate::arith::round::UNIT;
use crate::arith::{Function, Hazards, Iv, Number};
use crate::proxy::Affine;
use crate::proxy::matrix::NODE_ERROR;
use crate::proxy::sample::{Sampler, radius};
use crate::tape::Op;
use crate::testing::{
    for_applicable, formula, function, function_value, moderate, power_value, problem, problem_of, real,
};

pub(super) fn frame() -> BoxedStrategy<Affine> {
    let alphas = select(&[1e-9, 1e-3, 0.03, 0.3, 1.1][..]);
    (alphas, prop_oneof![3 => moderate(), 1 => Just(0.0)])
        .prop_map(|(alpha, beta)| Affine { alpha, beta })
        .boxed()
}

#[test]
fn samples_are_within_their_radius_of_the_values_at_the_exact_nodes() {
    for_applicable(
        800,
        (vec(formula(3), 3), vec(frame(), 3), vec(2..5usize, 3)),
        |(formulas, frames, sizes)| {
            let problem = problem_of(3, |x| formulas.iter().map(|f| f.expr(x)).collect())?;
            let (system, mut sampler, mut applied) = (problem.system(), Sampler::default(), None);
            let mut ranges = system.interval_slots();
            ranges.set(frames.iter().map(|frame| frame.image()));
            for (row, f) in system.equations.iter().zip(&formulas) {
                if row.enclose(&system.graph, &mut ranges) != Hazards::NONE {
                    continue;
                }
                let extents: Vec<usize> =
                    (0..3).map(|i| if row.variables.contains(&i) { sizes[i] } else { 1 }).collect();
                let (values, radius) = sampler.sample(&system.graph, row, &frames, &extents, &ranges);
                assert_eq!(values.len(), extents.iter().product::<usize>());
                let node = |i: usize, j: usize| mapped(frames[i], &exact_node(j, sizes[i] - 1));
                let nodes: Vec<Vec<_>> =
                    (0..3).map(|i| (0..extents[i]).map(|j| node(i, j)).collect()).collect();
                for (index, value) in
                    ndarray::indices(extents).into_iter().zip(values).filter(|_| radius.is_finite())
                {
                    let exact = f.value(&[0, 1, 2].map(|i| nodes[i][index[i]].clone()))?;
                    assert!((exact - value).abs() <= radius);
                    applied = Some(());
                }
            }
            applied
        },
    );
}

/// The samples of an expression in x at nine nodes, their radius, and its range.
fn sampled(expression: &str, frame: Affine) -> (Vec<f64>, f64, Iv) {
    let problem = problem(&format!("x in [0, 1]; {expression}"));
    let (system, mut sampler) = (problem.system(), Sampler::default());
    let (row, mut ranges) = (&system.equations[0], system.interval_slots());
    system.run_values(&mut ranges, [frame.image()]);
    let (values, radius) = sampler.sample(&system.graph, row, &[frame], &[9], &ranges);
    (values.into(), radius, ranges[row.root])
}

#[test]
fn the_samples_of_a_variable_count_the_errors_of_node_and_map() {
    assert!(sampled("x", Affine { alpha: 2.0, beta: 3.0 }).1 >= 2.0 * NODE_ERROR + 5.0 * UNIT);
}

#[test]
fn slopes_are_bounded_wherever_a_sample_may_lie() {
    let (_, radius, range) = sampled("x + 1e15 - 1e15", Affine::IDENTITY);
    assert!(sampled("(x + 1e15 - 1e15)^2", Affine::IDENTITY).1 >= 2.0 * (range.mag() + radius) * radius);
}

#[test]
fn sampling_leaves_the_kernels_at_their_limits() {
    let (values, radius, _) = sampled("exp(x)", Affine { alpha: 1.0, beta: -800.0 });
    assert!(values.iter().all(|value| value.abs() <= radius) && radius < 1e-300);
    assert!(sampled("sin(x)", Affine { alpha: 1e17, beta: 1e18 }).0.iter().all(|value| value.abs() <= 1.0));
}

/// The exact operands lie on the edges of their radii, where the derivatives' bounds are attained.
#[test]
fn the_radius_of_each_operation_covers_its_worst_operands() {
    let operand = || (moderate(), select(&[0.0f64, 0.0, 1e-9, -1e-9, 0.01, -0.01][..]));
    for_applicable(
        3000,
        (operand(), operand(), function(), -40i32..40),
        |((a, da), (b, db), function, k)| {
            let (x, y) = (real(a) + da, real(b) + db);
            let power = if k < 0 { 1.0 / a } else { a }.powu(k.unsigned_abs());
            let cases = [
                (Op::Add(0, 1), a + b, Some(x.clone() + &y)),
                (Op::Subtract(0, 1), a - b, Some(x.clone() - &y)),
                (Op::Multiply(0, 1), a * b, Some(x.clone() * &y)),
                (Op::Divide(0, 1), a / b, Some(x.clone() / &y)),
                (Op::Min(0, 1), a.min(b), Some(x.clone().min(&y))),
                (Op::Power(0, 1), core_math::pow(a, b), power_value(&x, &y)),
                (Op::Negate(0), -a, Some(-x.clone())),
                (Op::IntegerPower(0, k), power, Some(rug::ops::Pow::pow(x.clone(), k))),
                (Op::Unary(function, 0), function.nearest(a), function_value(function, &x)),
            ];
            let reach = |centre: f64, offset: f64| (Iv::around(centre, offset.abs()), offset.abs());
            for (op, computed, exact) in cases {
                let radius = radius(op, reach(a, da), reach(b, db));
                if radius.is_finite() {
                    assert!((exact.unwrap() - computed).abs() <= radius, "{op:?}");
                    assert!(da != 0.0 || db != 0.0 || radius <= 1e-13 * computed.abs() + 1e-28, "{op:?}");
                }
            }
            Some(())
        },
    );
}

#[test]
fn the_radius_counts_the_kernels_errors_overflow_and_jumps() {
    let of = |op, x: f64| radius(op, (Iv::point(x), 0.0), (Iv::point(x), 0.0));
    assert!(of(Op::Unary(Function::Exp, 0), 1.0) >= EXP_ERROR * 2.72);
    assert!(of(Op::Unary(Function::Sin, 0), 1.0) >= wave_error(1.0, 0.85));
    assert!(of(Op::Unary(Function::Cos, 0), 1.0) >= wave_error(1.0, 0.55));
    assert!(!of(Op::Unary(Function::Sign, 0), 0.0).is_finite());
    assert!(!of(Op::Multiply(0, 1), 1e200).is_finite() && of(Op::Multiply(0, 1), 1e-200) > 0.0);
}
