//! Section 4: how the degree of T_n falls on a subinterval (Table 1), and the conjecture for tau.

use plotters::prelude::SeriesLabelPosition::UpperLeft;
use vroots::internals::experiments::transformed_degree;

use crate::chart::{self, Axis, Curve, Mark};
use crate::tools::{Outcome, header, largest};

const TABLE_DEGREE: usize = 10_000;
const ALPHA: f64 = 0.5;
/// A power of two, so that each beta is exact and the last subinterval ends at 1.
const BETAS: u32 = 16;

pub fn run() -> Outcome {
    header(&["Pieces of [0, 1]", "Degrees of T_10000, from 0 to 1"]);
    for pieces in [1, 2, 4, 8] {
        let alpha = 0.5 / f64::from(pieces);
        let degree = |piece| {
            Ok(transformed_degree(alpha, alpha * f64::from(2 * piece + 1), TABLE_DEGREE)?.to_string())
        };
        println!("| {pieces} | {} |", (0..pieces).map(degree).collect::<Outcome<Vec<_>>>()?.join(", "));
    }
    let betas = |count: u32| (0..=count).map(move |step| (1.0 - ALPHA) * f64::from(step) / f64::from(count));
    let mut curves = vec![Curve::new(
        "conjecture",
        4,
        Mark::Line,
        betas(8 * BETAS).map(|beta| (beta, conjecture(beta))).collect(),
    )];
    println!();
    header(&["n", "Largest gap between degree / n and the conjecture, alpha = 0.5"]);
    for (colour, n) in [300, 3000, 30_000].into_iter().enumerate() {
        let tau = |beta| Ok((beta, transformed_degree(ALPHA, beta, n)? as f64 / n as f64));
        let points: Vec<(f64, f64)> = betas(BETAS).map(tau).collect::<Outcome<_>>()?;
        println!("| {n} | {:.4} |", largest(points.iter().map(|&(beta, tau)| tau - conjecture(beta))));
        curves.push(Curve::new(format!("n = {n}"), colour, Mark::Dots, points));
    }
    let axes =
        [Axis::Linear("beta", 0.0..0.51), Axis::Linear("degree of T_n(x/2 + beta), over n", 0.45..0.9)];
    chart::save("tau", axes, UpperLeft, &curves)
}

fn conjecture(beta: f64) -> f64 {
    let ellipse = (1.0 - (beta / (1.0 - ALPHA)).powi(2)).sqrt();
    1.0 / ((1.0 / ALPHA - 1.0 / ALPHA.sqrt()) * ellipse + 1.0 / ALPHA.sqrt())
}
