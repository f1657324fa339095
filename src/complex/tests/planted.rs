use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rug::Float;

use super::PLANE;
use crate::arith::Iv;
use crate::contract::{Contractor, Propagator};
use crate::testing::{Known, assert_claims_hold, for_all, long, problem};
use crate::{Solver, Status, solve};

/// Quarters, and 0 or a power of ten beside them.
type Part = (i32, Option<(i32, bool)>);

fn part() -> impl Strategy<Value = Part> {
    (
        prop_oneof![Just(0), -10..=10],
        prop::option::weighted(0.6, (select(&[3, 9, 14, 25][..]), any::<bool>())),
    )
}

fn text([re, im]: [Part; 2]) -> String {
    let of = |(quarters, beside): Part| {
        let beside =
            beside.map(|(digits, is_below)| format!(" {} 1e-{digits}", if is_below { '-' } else { '+' }));
        format!("({quarters}/4{})", beside.unwrap_or_default())
    };
    format!("({} + i*{})", of(re), of(im))
}

fn point(z: [Part; 2]) -> Vec<Float> {
    let of = |(quarters, beside): Part| {
        let beside = beside.map(|(digits, is_below)| {
            long(Float::u_pow_u(10, digits as u32)).recip() * if is_below { -1 } else { 1 }
        });
        long(quarters) / 4 + beside.unwrap_or(long(0))
    };
    z.map(of).into()
}

#[test]
fn a_root_beside_a_cut_is_kept_and_its_mirror_image_is_not_proved() {
    // Each takes no value twice, and is defined off the axes.
    let functions = [
        "sqrt(#)", "cbrt(#)", "log(#)", "#^0.7", "asin(#)", "acos(#)", "acosh(#)", "asinh(#)", "atan(#)",
        "atanh(#)",
    ];
    for_all(120, (select(functions.to_vec()), [part(), part()]), |(function, mut root)| {
        // Not on a branch point, where some are undefined.
        if root.iter().all(|part| part.1.is_none() && [0, 4].contains(&part.0.abs())) {
            root[0].0 += 1;
        }
        let equation = format!("{} = {}", function.replace('#', "z"), function.replace('#', &text(root)));
        let solution = solve(&problem(&format!("{PLANE}; {equation}"))).unwrap();
        assert_claims_hold(&solution, &[(point(root), 1)], &equation);
        let is_clear = point(root).iter().all(|x| *x.as_abs() > 1e-10);
        assert!(
            !is_clear || solution.roots().iter().any(|found| found.status() == Status::Unique),
            "{equation}"
        );
    });
}

#[test]
fn roots_beside_poles_and_beside_each_other_are_counted_truly() {
    // The last hides the factors, and the one before it the polynomial.
    let forms = select(&["#", "# + 0*z", "#*exp(z)", "# + 0*sin(z)"][..]);
    let near = (vec(([part(), part()], 1..3u32), 1..4), vec([part(), part()], 0..3), any::<bool>());
    for_all(
        80,
        (near, forms, any::<bool>()),
        |((mut zeros, mut poles, are_together), form, wants_digits)| {
            let first = zeros[0].0;
            for z in zeros.iter_mut().map(|zero| &mut zero.0).chain(&mut poles).filter(|_| are_together) {
                (z[0].0, z[1].0) = (first[0].0, first[1].0);
            }
            let above: Vec<String> = zeros.iter().map(|&(z, k)| format!("(z - {})^{k}", text(z))).collect();
            let below: String = poles.iter().map(|&z| format!("/(z - {})", text(z))).collect();
            let equation = format!("({}){below}", form.replace('#', &above.join("*")));
            let mut known: Vec<Known> = Vec::new();
            for &(z, k) in zeros.iter().filter(|zero| !poles.contains(&zero.0)) {
                match known.iter_mut().find(|other| other.0 == point(z)) {
                    Some(same) => same.1 += k,
                    None => known.push((point(z), k)),
                }
            }
            let solver = if wants_digits { Solver::new().digits(30) } else { Solver::new() };
            let solution = solver.solve(&problem(&format!("{PLANE}; {equation}"))).unwrap();
            assert_claims_hold(&solution, &known, &equation);
            assert!(
                solution.roots().iter().all(|found| found.status().is_proved() || found.at_most().is_some()),
                "{equation}"
            );
        },
    );
}

#[test]
fn a_long_polynomial_has_all_its_roots_proved() {
    let coefficients: Vec<f64> = (0..=200).map(|k| f64::from(k * k).sin() + 1e-3).collect();
    let tensor = crate::Expr::power_tensor(&ndarray::Array1::from(coefficients)).unwrap();
    let builder = crate::Problem::builder().complex_variable("z", [-99, 99], [-99, 99]);
    let solution = solve(&builder.equation(tensor).build().unwrap()).unwrap();
    assert_eq!(solution.roots().iter().filter(|root| root.status() == Status::Unique).count(), 200);
    assert_eq!((solution.roots().len(), solution.statistics().boxes), (200, 200));
}

#[test]
fn the_moduli_of_terms_exclude_no_root() {
    let terms = || {
        select(
            &[
                "exp(#)",
                "sin(#)",
                "cos(2*#)",
                "sinh(#)/(# + 9)",
                "cosh(#)*#",
                "#^7",
                "-(#^2)*exp(-#)",
                "#",
                "1",
            ][..],
        )
    };
    for_all(100, (vec(terms(), 1..3), [part(), part()]), |(terms, root)| {
        let is_alone = terms.len() == 1 && terms[0].contains('(');
        let sum = format!("{}{}", if is_alone { "" } else { "exp(#/3) + " }, terms.join(" - "));
        // Inside a product, a sum has its modulus by no rule that the left side uses.
        let hidden = format!("2*(({})/2 + 1 - 1)", sum.replace('#', &text(root)));
        let problem = problem(&format!("{PLANE}; {} = {hidden}", sum.replace('#', "z")));
        let mut region: Vec<Iv> = point(root).iter().map(|x| Iv::around(x.to_f64(), 1e-6)).collect();
        assert!(!problem.system().implied.is_empty());
        assert_eq!(Propagator::new(problem.system()).contract(&mut region), Ok(()), "{sum}");
        assert!(region.iter().zip(point(root)).all(|(side, x)| side.lo() <= x && x <= side.hi()), "{sum}");
    });
}
