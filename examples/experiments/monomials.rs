//! Section 6.1.1: the errors in the roots of T_1 to T_1000.

use plotters::prelude::SeriesLabelPosition::UpperRight;
use vroots::ndarray::Array1;
use vroots::rug::Float;
use vroots::{Expr, FloatSolver};

use crate::chart::{self, Axis, Curve, Mark};
use crate::random::on_cube;
use crate::tools::{Outcome, header, largest, verified};

const DEGREES: usize = 1000;
const DIGITS: u32 = 50;
/// The histogram's bins, in units of 1e-17.
const BIN: f64 = 0.25;
const BINS: usize = 48;

#[derive(Default)]
struct Tally {
    errors: Vec<f64>,
    is_nearest: Vec<bool>,
}

pub fn run() -> Outcome {
    let [mut float, mut proved] = [Tally::default(), Tally::default()];
    for degree in 1..=DEGREES {
        let monomial = Array1::from_shape_fn(degree + 1, |k| f64::from(k == degree));
        let problem = on_cube(vec![Expr::chebyshev_tensor(&monomial)?], [-1.0, 1.0])?;
        let estimates: Vec<f64> =
            FloatSolver::new().solve(&problem)?.roots().iter().map(|root| root.point()[0]).collect();
        let points: Vec<f64> =
            verified().solve(&problem)?.roots().iter().map(|root| root.point()[0]).collect();
        if estimates.len() != degree || points.len() != degree {
            return Err(format!("T_{degree} got {} and {} roots", estimates.len(), points.len()).into());
        }
        let exact = polished(&estimates)?;
        float.add(&estimates, &exact);
        proved.add(&points, &exact);
    }
    header(&[
        "Solver",
        "Nearest doubles, T_1 to T_1000",
        "Worst error",
        "Nearest doubles, T_1000",
        "Worst error",
    ]);
    float.print("float");
    proved.print("verified");
    let curves = [
        Curve::new("float solver", 1, Mark::Line, float.histogram()),
        Curve::new("verified solver", 0, Mark::Dashes, proved.histogram()),
    ];
    let axes = [
        Axis::Linear("error, in units of 1e-17", 0.0..BIN * BINS as f64),
        Axis::Linear("% of the roots", 0.0..14.0),
    ];
    chart::save("monomials", axes, UpperRight, &curves)
}

/// Polishes on cos(d acos x), which has the same roots as T_d and costs far less in MPFR.
/// The roots are symmetric, so only the positive ones are polished.
fn polished(estimates: &[f64]) -> Outcome<Vec<Float>> {
    let degree = estimates.len();
    let problem = format!("x in [-1, 1] \n cos({degree}*acos(x))").parse()?;
    let polish = |&x: &f64| Ok(vroots::polish(&problem, &[x], DIGITS)?.point()[0].clone());
    let positive: Vec<Float> = estimates[degree.div_ceil(2)..].iter().map(polish).collect::<Outcome<_>>()?;
    let negative = positive.iter().rev().map(|x| -x.clone());
    Ok(negative.chain((degree % 2 == 1).then(|| Float::new(53))).chain(positive.iter().cloned()).collect())
}

impl Tally {
    fn add(&mut self, points: &[f64], exact: &[Float]) {
        for (x, root) in points.iter().zip(exact) {
            self.errors.push(Float::with_val(53, root - x).to_f64().abs());
            self.is_nearest.push(root.to_f64() == *x);
        }
    }

    fn print(&self, name: &str) {
        let (all, last) = (self.errors.len(), self.errors.len() - DEGREES);
        let nearest = |from: usize| self.is_nearest[from..].iter().filter(|&&is_nearest| is_nearest).count();
        let worst = |from: usize| largest(self.errors[from..].iter().copied());
        let share = 100.0 * nearest(0) as f64 / all as f64;
        println!(
            "| {name} | {share:.1}% ({}) | {:.1e} | {} | {:.1e} |",
            nearest(0),
            worst(0),
            nearest(last),
            worst(last)
        );
    }

    fn histogram(&self) -> Vec<(f64, f64)> {
        let mut counts = [0_u32; BINS];
        self.errors.iter().for_each(|error| counts[((error * 1e17 / BIN) as usize).min(BINS - 1)] += 1);
        let share = |count: u32| 100.0 * f64::from(count) / self.errors.len() as f64;
        (0..).zip(counts).map(|(bin, count)| ((f64::from(bin) + 0.5) * BIN, share(count))).collect()
    }
}
