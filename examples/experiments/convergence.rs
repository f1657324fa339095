//! Section 3: the reductions converge quadratically at a simple root.

use plotters::prelude::SeriesLabelPosition::UpperLeft;
use vroots::internals::experiments::reduction_widths;

use crate::chart::{self, Axis, Curve, Mark};
use crate::random::Random;
use crate::tools::{Outcome, exponent, header};

const SYSTEMS: usize = 200;
const SYSTEMS_PLOTTED: usize = 12;
const DEGREE: usize = 4;
const STEPS: usize = 10;
/// A small box, with the root at the origin off its centre.
const SIDE: [f64; 2] = [-0.01, 0.015];
/// Rounding keeps one step from shrinking a side by more than about 1e-14, so narrower cells than
/// this are left out.
const NARROWEST: f64 = 1e-11;

pub fn run() -> Outcome {
    let (mut random, mut curves) = (Random::new(), Vec::new());
    header(&["n", "Systems that converge unsplit", "Median order", "Shares left in the first system"]);
    for n in 1..=4 {
        let (mut orders, mut plotted, mut first) = (Vec::new(), Vec::new(), None);
        for _ in 0..SYSTEMS {
            let widths = reduction_widths(&random.power_system(n, DEGREE, SIDE)?, STEPS)?;
            let Some(last) = widths.iter().position(|&width| width < NARROWEST).filter(|&last| last >= 2)
            else {
                continue;
            };
            let steps: Vec<(f64, f64)> = widths[..=last].windows(2).map(|pair| (pair[0], pair[1])).collect();
            orders.push(exponent(&steps[steps.len() - 2..]));
            plotted.extend(
                steps
                    .iter()
                    .map(|(before, after)| (before.log10(), after.log10()))
                    .filter(|_| orders.len() <= SYSTEMS_PLOTTED),
            );
            first.get_or_insert_with(|| {
                widths[..=last].iter().map(|width| format!("{width:.0e}")).collect::<Vec<_>>()
            });
        }
        orders.sort_by(f64::total_cmp);
        let median = orders.get(orders.len() / 2).ok_or("no system converged")?;
        println!(
            "| {n} | {} of {SYSTEMS} | {median:.2} | {} |",
            orders.len(),
            first.unwrap_or_default().join(", ")
        );
        curves.push(Curve::new(format!("n = {n}"), n - 1, Mark::Dots, plotted));
    }
    curves.push(Curve::new("slope 2", 4, Mark::Line, vec![(-11.0, -22.0), (0.0, 0.0)]));
    let axes = [
        Axis::Linear("log10 of the share of a side left before a reduction", -11.0..0.0),
        Axis::Linear("log10 of the share left after it", -24.0..0.0),
    ];
    chart::save("convergence", axes, UpperLeft, &curves)
}
