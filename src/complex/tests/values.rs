use rug::Float;

use crate::arith::{Enclosure, Hazards, Iv, Number, Precise};
use crate::testing::problem;

const VALUES: &str = include_str!("../../../tests/complex/values.tsv");
const BITS: u32 = 160;

/// The formula's two parts at a point, unless it is undefined there. `w` stands in for a missing part.
fn value(formula: &str, point: [f64; 2]) -> Option<[Precise; 2]> {
    let problem = problem(&format!("z in [-4, 4] + i*[-4, 4]; w in [0, 0] + i*[0, 0]; w + ({formula})"));
    let system = problem.all_equations();
    let mut slots = system.precise_slots(BITS);
    system
        .run_values(&mut slots, [point[0], point[1], 0.0, 0.0].map(|x| Precise::from_iv(Iv::point(x), BITS)));
    let hazards = system.hazards(&slots);
    assert_eq!(hazards.has(Hazards::UNDEFINED), hazards.has(Hazards::NOWHERE), "{formula} at {point:?}");
    (!hazards.has(Hazards::NOWHERE)).then(|| [0, 1].map(|i| slots[system.equations[i].root].clone()))
}

fn is_close(a: &Precise, b: &Precise, tolerance: f64) -> bool {
    a.minus(b).to_iv().mag() <= tolerance * b.to_iv().mag().max(1.0)
}

fn rows() -> impl Iterator<Item = (&'static str, [f64; 2], Option<[Precise; 2]>)> {
    VALUES.lines().map(|line| {
        let fields: Vec<&str> = line.split('\t').collect();
        let part =
            |text: &str| Precise::from_float(&Float::with_val(BITS, Float::parse(text).unwrap()), BITS);
        let expected = (fields[3] != "undefined").then(|| [part(fields[3]), part(fields[4])]);
        (fields[0], [1, 2].map(|i| fields[i].parse().unwrap()), expected)
    })
}

#[test]
fn each_function_has_mpmaths_value_whatever_the_form_of_its_argument() {
    for (formula, point, expected) in rows() {
        let forms = [("z", true), ("re(z)", point[1] == 0.0), ("i*im(z)", point[0] == 0.0)];
        for (form, _) in forms.into_iter().filter(|form| form.1) {
            let formula = formula.replace('#', form);
            let is_right = match (value(&formula, point), &expected) {
                (Some(found), Some(expected)) => {
                    found.iter().zip(expected).all(|(a, b)| is_close(a, b, 1e-21))
                }
                (found, expected) => found.is_none() && expected.is_none(),
            };
            assert!(is_right, "{formula} at {point:?} is {:?}, not {expected:?}", value(&formula, point));
        }
    }
}

#[test]
fn each_derivative_is_that_of_the_principal_branch() {
    const STEP: f64 = 1.0 / 16_777_216.0;
    let is_analytic = |formula: &str| !["abs(#)", "conj(#)", "arg(#)"].contains(&formula);
    for (formula, [x, y], _) in
        rows().filter(|(formula, [x, y], _)| is_analytic(formula) && (x * y).abs() > 0.1)
    {
        let formula = formula.replace('#', "z");
        let slope = value(&format!("diff({formula}, z)"), [x, y]).unwrap();
        let [above, below] = [STEP, -STEP].map(|step| value(&formula, [x + step, y]).unwrap());
        for part in 0..2 {
            let quotient = above[part].minus(&below[part]).over(&above[part].like(2.0 * STEP));
            assert!(is_close(&slope[part], &quotient, 1e-10), "{formula} at {x}, {y}");
        }
    }
}
