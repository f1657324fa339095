use ndarray::Array2;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rug::Rational;

use super::planted;
use crate::check::cell::{Cell, Rest, Rules, touch};
use crate::check::claims::Judge;
use crate::check::linear::Linear;
use crate::check::number::{Long, Number, Range, point, within};
use crate::check::problem::Tensor;
use crate::check::proxy::{Frame, transformation};
use crate::check::system::Model;
use crate::check::{Step, combine};
use crate::testing::{for_all, problem};
use crate::{Expr, Problem};

pub(super) fn steps() -> impl Strategy<Value = Vec<Step>> {
    let words = "p d v0 v1 v7 n n l l b0 b128 a a r r r h0 h1 h0 h1 f s0:0.25 s1:-0.5 s0:0 s1:0.3 s9:0";
    vec(select(words.split(' ').map(|word| Step::read(word).unwrap()).collect::<Vec<_>>()), 1..25)
}

/// After each step, some part still holds the root, and each proxy there is within its error of zero.
#[track_caller]
fn assert_kept(problem: &Problem, root: [f64; 2], steps: &[Step]) {
    let mut parsed = problem.parsed().unwrap();
    let implied = combine::implied(&mut parsed);
    let model = Model::new(&parsed);
    let equations = model.system(&parsed.equations);
    let conditions = model.system(&parsed.conditions.iter().map(|own| own.0).collect::<Vec<_>>());
    let zeros = model.system(&[&parsed.equations[..], &implied].concat()).rows;
    let judge = Judge { equations: &equations, conditions: &conditions };
    let rules = Rules { judge, claims: Vec::new(), zeros: &zeros, half: Default::default() };
    let mut cell =
        Cell { bounds: problem.domain(), near: Vec::new(), bits: 0, depth: 0, tangent: None, proxies: None };
    let holds = |cell: &Cell| {
        let frames = cell.proxies.iter().flat_map(|own| &own.0);
        cell.bounds.iter().zip(root).all(|(side, x)| side.contains(x))
            && frames.zip(root).all(|(frame, x)| frame.holds(point(x)))
    };
    for &step in steps {
        match rules.apply(step, &mut cell) {
            Rest::Nothing => panic!("{step} drops the cell"),
            Rest::Lost(found) => return assert!(touch(&found, &cell.bounds)),
            Rest::Two(other) if !holds(&cell) => cell = other,
            _ => {}
        }
        assert!(holds(&cell), "{step} loses the root");
        let Some((frames, proxies)) =
            cell.proxies.as_ref().filter(|own| own.0.iter().all(|frame| frame.radius != 0))
        else {
            continue;
        };
        let t =
            [0, 1].map(|j| (Rational::from_f64(root[j]).unwrap() - &frames[j].centre) / &frames[j].radius);
        let t = t.map(|t| Long::zero(256).rational(&t));
        for proxy in proxies.iter() {
            let (extents, coefficients) = (proxy.extents.clone(), proxy.coefficients.clone());
            let value = Tensor { is_chebyshev: true, extents, coefficients }.at(&t, None).scaled(0);
            assert!(value.mig() <= proxy.error && proxy.summary().range.contains(0.0), "after {step}");
        }
    }
}

#[test]
fn any_steps_keep_a_root_of_formulas() {
    for_all(600, (planted(), steps()), |((text, root), steps)| assert_kept(&problem(&text), root, &steps));
    for_all(20, planted(), |(text, root)| assert_kept(&problem(&text), root, &[Step::Newton, Step::Isolate]));
}

#[test]
fn any_steps_keep_a_root_of_tensors() {
    let place = || select(&[-1.0, -0.5, 0.0, 0.5, 1.0][..]);
    let inputs = (
        [vec(-9..=9, 25), vec(-9..=9, 25)],
        [place(), place()],
        select(&[1.0, 0.0625][..]),
        any::<bool>(),
        steps(),
    );
    for_all(
        300,
        inputs,
        |(integers, root, decay, is_chebyshev, steps): ([Vec<i32>; 2], [f64; 2], f64, _, _)| {
            let mut builder = Problem::builder().variable("x", -1, 1).variable("y", -1, 1);
            for own in integers {
                let mut c = Array2::from_shape_fn((5, 5), |(i, j)| {
                    f64::from(own[5 * i + j]) * decay.powi((i + j) as i32)
                });
                let tensor =
                    Tensor { is_chebyshev, extents: vec![5, 5], coefficients: c.iter().copied().collect() };
                let value = tensor.at(&root.map(point), None);
                assert!(value.is_singleton());
                c[[0, 0]] -= value.mid();
                builder = builder.equation(
                    if is_chebyshev { Expr::chebyshev_tensor(&c) } else { Expr::power_tensor(&c) }.unwrap(),
                );
            }
            assert_kept(&builder.build().unwrap(), root, &[&[Step::Approximate][..], &steps].concat());
        },
    );
}

#[test]
fn a_root_beside_a_pole_is_kept() {
    for divisor in ["(x^2 + y^2)^(3/2)", "sqrt(x^2 + y^2)", "(x*x + abs(y)^2)", "sqrt(x^2 + y^2)^3"] {
        let at_root = divisor.replace(['x', 'y'], "0.25");
        for (reach, factor) in [(0.25, "0.125"), (0.3, "0.125"), (1.0, "8")] {
            let text = format!(
                "x in [0, {reach}]; y in [0, {reach}]; -({factor}*x)/{divisor} = -({factor}/4)/{at_root}; \
                 (y*{factor})/{divisor} = ({factor}/4)/{at_root}"
            );
            // The graph orders a product's operands, so this puts the constant first.
            for text in [text.replace('x', "abs(x)").replacen("abs(x)", "x", 1), text] {
                assert_kept(&problem(&text), [0.25, 0.25], &[Step::Pole; 3]);
            }
        }
    }
}

#[test]
fn a_sum_of_equations_keeps_the_root_and_cancels_their_terms() {
    let problem = problem("x in [-9, 9]; y in [-9, 9]; -x + x*y + y^3 = 9; x*y + y^3 + 2*x = 12");
    assert_eq!(combine::implied(&mut problem.parsed().unwrap()).len(), 1);
    assert_kept(&problem, [1.0, 2.0], &[Step::Propagate]);
}

#[test]
fn slopes_with_a_singular_member_are_not_regular() {
    let is_regular = |reach: f64| {
        let matrix = vec![vec![point(1.0), within(reach)], vec![within(reach), point(1.0)]];
        Linear::new(&matrix).is_regular(&[within(1.0); 2])
    };
    assert!(is_regular(0.99) && !is_regular(1.0));
}

#[test]
fn a_rounded_transformation_holds_the_exact_one() {
    // T_k(t/2) has the leading coefficient 2^-k, which falls below the unit.
    let frame = Frame { centre: Rational::new(), radius: Rational::from((1, 2)) };
    let rows = transformation(&frame, 200, true).unwrap();
    assert!((0..200).all(|k| rows[k][k].contains(0.5f64.powi(k as i32))));
    let frame = Frame { centre: Rational::from((5, 8)), radius: Rational::from((3, 8)) };
    let [exact, rounded] = [32, 200].map(|extent| transformation(&frame, extent, true).unwrap());
    assert!(
        exact.iter().flatten().zip(rounded.iter().flatten()).all(|(a, &b)| !a.disjoint(b) && b.wid() < 1e-15)
    );
    assert!(rounded.iter().all(|row| row.iter().fold(point(0.0), |sum, &c| sum + c).contains(1.0)));
}
