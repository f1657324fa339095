use proptest::collection::vec;
use proptest::sample::select;
use rug::Rational;

use crate::Expr;
use crate::arith::{Function, Iv};
use crate::contract::Valley;
use crate::contract::tube::solution_bound;
use crate::testing::{for_applicable, function_value, holds, problem, problem_of, rational, real};
use crate::watch::Watch;

fn narrowed(problem: &crate::Problem, region: &[Iv]) -> Option<Vec<Vec<Iv>>> {
    Valley { system: problem.system(), watch: &Watch::default(), max_bits: 512 }.narrow(region)
}

/// Both equations follow y = g(x), and part by a tiny multiple of (x - a)(x - b).
#[test]
fn a_valley_keeps_every_root() {
    let curves = select(&[Function::Sin, Function::Exp, Function::Atan][..]);
    let gaps = select(&[1e-3, 1e-9, 1e-14, 1e-40][..]);
    let widths = select(&[0.25, 0.01, 1e-5][..]);
    let inputs = (curves, gaps, widths, -0.5..0.5, vec(0.0..1.0, 2), 0..2usize, select(&[1.0, 1e30][..]));
    for_applicable(
        40,
        inputs,
        |(g, gap, width, start, shares, axis, scale): (_, f64, f64, f64, Vec<f64>, _, f64)| {
            let roots = [start + width * shares[0], start + width * shares[if gap < 1e-10 { 1 } else { 0 }]];
            let problem = problem_of(2, |variables| {
                let (x, y): (&Expr, &Expr) = (&variables[axis], &variables[1 - axis]);
                let height = y - x.apply(g);
                vec![&height * scale, height * 3.0 + (x - roots[0]) * (x - roots[1]) * gap]
            })?;
            let mut region = [Iv::known(start, start + width); 2];
            region[1 - axis] = Iv::from_rounded(g.nearest(start), g.nearest(start + width));
            let parts = narrowed(&problem, &region)?;
            for x in roots {
                let y = function_value(g, &real(x))?;
                assert!(parts.iter().any(|part| part[axis].contains(x) && holds(part[1 - axis], &y)));
            }
            Some(())
        },
    );
}

/// The flat equation pins x down sharply, while the curve is only near the true z.
#[test]
fn a_valley_counts_the_distance_from_its_curve() {
    let problem =
        problem("x in [0, 1]; y in [0, 1]; z in [0, 1]; y = x; y = x + 1e-9*(x - 0.25); z = exp(x)/8");
    let parts = narrowed(&problem, &problem.outer_box()).unwrap();
    assert!(parts.iter().any(|part| part[0].contains(0.25) && holds(part[2], &(real(0.25).exp() / 8u32))));
}

#[test]
fn a_valley_narrows_to_a_contact_and_excludes_a_near_miss() {
    let contact = problem("x in [-0.1, 0.11]; y in [0.9, 1.1]; y = cos(x); y = 1 - x^2/2");
    let parts = narrowed(&contact, &contact.outer_box()).unwrap();
    assert!(parts.iter().all(|part| part[0].mag() < 0.01));
    assert!(parts.iter().any(|part| part[0].contains(0.0) && part[1].contains(1.0)));
    let miss = problem("x in [0, 0.1]; y in [-1, 1]; y = sin(x); y = sin(x) + 1e-20");
    assert_eq!(narrowed(&miss, &miss.outer_box()), Some(Vec::new()));
}

#[test]
fn a_valley_is_refused_where_the_curve_may_branch_or_jump() {
    for curve in ["y^2 - 0.25 - 0.01*x", "tan(4*y) - 0.01*x - 0.3"] {
        let problem = problem(&format!("x in [0, 1]; y in [-0.7, 0.9]; {curve}; {curve} + 1e-9*(x - 0.5)"));
        assert_eq!(narrowed(&problem, &problem.outer_box()), None, "{curve}");
    }
}

/// The largest d with d <= step + G d is the solution of the equation.
#[test]
fn the_bound_on_a_perturbed_solution_holds() {
    for_applicable(500, (vec(0.0..0.7, 4), vec(0.0..1.0, 2)), |(g, step)| {
        let bound = solution_bound(&g, &step)?;
        let [a, b, c, d] = [0, 1, 2, 3].map(|at| Rational::from(u8::from(at % 3 == 0)) - rational(g[at]));
        let (determinant, [p, q]) = (a.clone() * &d - b.clone() * &c, [step[0], step[1]].map(rational));
        assert!(determinant > 0);
        assert!(bound[0] >= (d * &p - b * &q) / &determinant && bound[1] >= (a * q - c * p) / determinant);
        Some(())
    });
}
