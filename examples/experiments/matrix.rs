//! Section 5.1: the true error of the transformation matrix, beside the proved bound.

use plotters::prelude::SeriesLabelPosition::UpperLeft;
use vroots::internals::experiments::transformation_matrix;
use vroots::rug::Float;

use crate::chart::{self, Axis, Curve, Mark};
use crate::random::Random;
use crate::tools::{Outcome, header, largest};

const MATRICES: usize = 1000;
const DEGREE: usize = 100;
/// The recurrence loses under 20 bits by column 100.
const BITS: u32 = 128;

/// The errors of one column.
#[derive(Clone, Copy, Default)]
struct Errors {
    entry: f64,
    /// The sum over its entries, which is at least its error anywhere in [-1, 1].
    sum: f64,
    bound: f64,
}

pub fn run() -> Outcome {
    let (mut random, mut worst, mut closest) = (Random::new(), [Errors::default(); DEGREE + 1], 0.0_f64);
    for _ in 0..MATRICES {
        // The search needs alpha + beta <= 1, which the paper's beta < alpha does not give.
        let alpha = 1.0 - random.uniform();
        for (worst, new) in worst.iter_mut().zip(errors(alpha, (1.0 - alpha) * random.uniform())?) {
            *worst = Errors {
                entry: worst.entry.max(new.entry),
                sum: worst.sum.max(new.sum),
                bound: worst.bound.max(new.bound),
            };
            closest = closest.max(new.sum / new.bound);
        }
    }
    header(&["Column", "Worst entry", "Worst sum over the column", "Largest proved bound"]);
    for k in [10, 20, 50, 100] {
        println!("| {k} | {:.1e} | {:.1e} | {:.1e} |", worst[k].entry, worst[k].sum, worst[k].bound);
    }
    println!("\nWorst entry of any column: {:.2e}.", largest(worst.map(|errors| errors.entry)));
    println!("Largest share of its own bound that a column's sum reaches: {closest:.2}.");
    let first_inexact = errors(0.5, 0.5)?.iter().position(|errors| errors.entry > 0.0);
    println!("First inexact column of C(1/2, 1/2), counted from 0: {}.", first_inexact.unwrap_or(DEGREE + 1));
    let curve = |of: fn(&Errors) -> f64| (2..=DEGREE).map(|k| (k as f64, of(&worst[k]))).collect();
    let curves = [
        Curve::new("proved bound", 0, Mark::Line, curve(|errors| errors.bound)),
        Curve::new("true error, summed over the column", 1, Mark::Line, curve(|errors| errors.sum)),
        Curve::new("true error of one entry", 2, Mark::Line, curve(|errors| errors.entry)),
    ];
    let axes =
        [Axis::Linear("column", 0.0..DEGREE as f64), Axis::Log("worst of 1,000 matrices", 1e-16..1e-8)];
    chart::save("matrix", axes, UpperLeft, &curves)
}

/// Compares each column with the same recurrence in MPFR.
fn errors(alpha: f64, beta: f64) -> Outcome<Vec<Errors>> {
    let zeros = vec![Float::new(BITS); DEGREE + 3];
    let (mut exact, mut previous, mut all) = (zeros.clone(), zeros, Vec::new());
    exact[0] += 1;
    for (k, (column, bound)) in transformation_matrix(alpha, beta, DEGREE)?.into_iter().enumerate() {
        let gaps: Vec<f64> = column
            .iter()
            .zip(&exact)
            .map(|(x, exact)| Float::with_val(53, exact - x).to_f64().abs())
            .collect();
        all.push(Errors { entry: largest(gaps.iter().copied()), sum: gaps.iter().sum(), bound });
        let factor = if k == 0 { 1.0 } else { 2.0 };
        let [along, across] = [factor * beta, 0.5 * factor * alpha].map(|x| Float::with_val(53, x));
        previous.iter_mut().for_each(|entry| *entry *= -1);
        // 2t T_i = T_(i+1) + T_|i-1|.
        for (i, entry) in exact.iter().enumerate().take(k + 1) {
            previous[i] += entry * &along;
            previous[i + 1] += entry * &across;
            previous[i.abs_diff(1)] += entry * &across;
        }
        std::mem::swap(&mut exact, &mut previous);
    }
    Ok(all)
}
