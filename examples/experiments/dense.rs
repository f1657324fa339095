//! Section 6.1.2: time against degree for random dense systems, and the errors of their roots.

use plotters::prelude::SeriesLabelPosition::LowerRight;
use vroots::{FloatSolver, Verdict};

use crate::chart::{self, Axis, Curve, Mark};
use crate::random::Random;
use crate::tools::{Outcome, errors, exponent, header, judge_float_solver, largest, timed, verified};

/// The total degrees in each dimension. The highest take up to about a second.
const DEGREES: [&[usize]; 5] = [
    &[200, 400, 800, 1600, 3200, 6400, 12_800],
    &[10, 16, 25, 40, 64, 100],
    &[4, 6, 8, 11, 16],
    &[3, 4, 5, 6],
    &[2, 3, 4],
];
const SYSTEMS: u32 = 5;
/// Polishing costs degree^n in MPFR for each root, so only the lowest degrees are judged.
const DEGREES_JUDGED: usize = 3;

pub fn run() -> Outcome {
    let (mut random, mut curves, mut all_errors, mut faults) = (Random::new(), Vec::new(), Vec::new(), 0);
    header(&[
        "n",
        "Degrees",
        "Float exponent",
        "Verified exponent",
        "Float, highest degree",
        "Verified, highest degree",
    ]);
    for (n, degrees) in (1..).zip(DEGREES) {
        let [mut float, mut proved] = [Vec::new(), Vec::new()];
        for (place, &degree) in degrees.iter().enumerate() {
            let mut seconds = [0.0; 2];
            for system in 0..SYSTEMS {
                let problem = random.chebyshev_system(n, degree)?;
                let (estimates, float_time) = timed(|| FloatSolver::new().solve(&problem));
                let (answer, proved_time) = timed(|| verified().solve(&problem));
                faults += estimates?.roots().len().abs_diff(answer?.roots().len());
                seconds = [seconds[0] + float_time, seconds[1] + proved_time];
                if system == 0 && place < DEGREES_JUDGED {
                    let report = judge_float_solver(&problem)?;
                    faults += report.count(Verdict::Missed);
                    all_errors.extend(errors(&report));
                }
            }
            float.push((degree as f64, seconds[0] / f64::from(SYSTEMS)));
            proved.push((degree as f64, seconds[1] / f64::from(SYSTEMS)));
        }
        let last = degrees.len() - 1;
        println!(
            "| {n} | {} to {} | {:.1} | {:.1} | {:.0} ms | {:.0} ms |",
            degrees[0],
            degrees[last],
            exponent(&float),
            exponent(&proved),
            1e3 * float[last].1,
            1e3 * proved[last].1
        );
        curves.push(Curve::new(format!("n = {n}"), n - 1, Mark::Line, proved));
        curves.push(Curve::new("", n - 1, Mark::Dashes, float));
    }
    let logs: Vec<f64> = all_errors.iter().filter(|&&error| error > 0.0).map(|error| error.ln()).collect();
    println!(
        "\nRoots on which the solvers disagree: {faults}. Float errors over {} roots: worst {:.1e}, log average {:.1e}.",
        all_errors.len(),
        largest(all_errors.iter().copied()),
        (logs.iter().sum::<f64>() / logs.len() as f64).exp()
    );
    let axes = [
        Axis::Log("total degree", 1.0..99_999.0),
        Axis::Log("seconds: verified solid, float dashed", 1e-4..3.0),
    ];
    chart::save("dense", axes, LowerRight, &curves)
}
