//! Sections 6.2.3, 6.2.4 and 2.1.3: residuals and errors of the whole solver.

use std::path::Path;

use plotters::prelude::SeriesLabelPosition::UpperLeft;
use vroots::{FloatSolver, Problem, Validation, Verdict};

use crate::chart::{self, Axis, Curve, Mark};
use crate::random::Random;
use crate::tools::{Outcome, errors, header, judge_float_solver, largest, verified};

const SYSTEMS: usize = 10;
/// The paper finds the residuals on the Chebfun2 suite "mostly below" this.
const SMALL_RESIDUAL: f64 = 1e-13;

/// The largest residual at the float solver's points, and at the verified solver's proved ones.
fn residuals(problem: &Problem, report: &Validation) -> Outcome<[f64; 2]> {
    let mut proved = Vec::new();
    for root in verified().solve(problem)?.roots().iter().filter(|root| root.status().is_proved()) {
        proved.extend(problem.residuals(root.point())?);
    }
    Ok([largest(report.findings().iter().filter_map(|finding| finding.residual())), largest(proved)])
}

fn faults(report: &Validation) -> usize {
    report.findings().iter().filter(|finding| finding.is_fault()).count()
}

pub fn power_basis() -> Outcome {
    let (mut random, mut curves) = (Random::new(), Vec::new());
    header(&["n", "Degrees", "Roots", "Float faults", "Worst float residual", "Worst verified residual"]);
    for (n, highest) in [(2, 30), (3, 10)] {
        let (mut worst, mut roots, mut wrong) = ([Vec::new(), Vec::new()], 0, 0);
        for degree in 2..=highest {
            let mut pair = [0.0_f64; 2];
            for _ in 0..SYSTEMS {
                let problem = random.power_system(n, degree, [-1.0, 1.0])?;
                let report = judge_float_solver(&problem)?;
                (roots, wrong) = (roots + report.count(Verdict::Matched), wrong + faults(&report));
                pair.iter_mut()
                    .zip(residuals(&problem, &report)?)
                    .for_each(|(most, new)| *most = most.max(new));
            }
            worst.iter_mut().zip(pair).for_each(|(curve, residual)| curve.push((degree as f64, residual)));
        }
        let [float, proved] = worst.each_ref().map(|curve| largest(curve.iter().map(|point| point.1)));
        println!("| {n} | 2 to {highest} | {roots} | {wrong} | {float:.1e} | {proved:.1e} |");
        let [float, proved] =
            worst.map(|curve| curve.iter().map(|&(degree, residual)| (degree, residual.log10())).collect());
        curves.push(Curve::new(format!("n = {n}, float"), n - 2, Mark::Dashes, float));
        curves.push(Curve::new(format!("n = {n}, verified"), n - 2, Mark::Line, proved));
    }
    let axes =
        [Axis::Linear("total degree", 0.0..31.0), Axis::Linear("log10 of the worst residual", -17.0..-10.0)];
    chart::save("power-basis", axes, UpperLeft, &curves)
}

pub fn chebfun_suite() -> Outcome {
    let mut problems = Vec::new();
    for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/chebfun"))? {
        let path = entry?.path();
        if let Some(name) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".eqs")) {
            problems.push((name.to_owned(), Problem::from_file(&path)?));
        }
    }
    problems.sort_by_key(|(name, _)| (name.len(), name.clone()));
    header(&[
        "Problem",
        "Proved roots",
        "Float faults",
        "Float error",
        "Float residual",
        "Verified residual",
    ]);
    let mut small = [0; 2];
    for (name, problem) in &problems {
        let report = judge_float_solver(problem)?;
        let [float, proved] = residuals(problem, &report)?;
        small =
            [small[0] + usize::from(float < SMALL_RESIDUAL), small[1] + usize::from(proved < SMALL_RESIDUAL)];
        let roots = report.count(Verdict::Matched) + report.count(Verdict::Missed);
        println!(
            "| {name} | {roots} | {} | {:.1e} | {float:.1e} | {proved:.1e} |",
            faults(&report),
            report.max_error()
        );
    }
    let [float, proved] = small;
    println!(
        "\nResiduals below {SMALL_RESIDUAL:e}: float {float}, verified {proved}, of {} problems.",
        problems.len()
    );
    Ok(())
}

pub fn dynamic_range() -> Outcome {
    let problem: Problem = "x in [0, 500] \n exp(x)*sin(x)".parse()?;
    let (report, answer) = (judge_float_solver(&problem)?, verified().solve(&problem)?);
    println!(
        "Float: {} matched, {} faults, worst error {:.1e}, from {} proxies.",
        report.count(Verdict::Matched),
        faults(&report),
        largest(errors(&report)),
        FloatSolver::new().solve(&problem)?.statistics().proxies
    );
    let proved = answer.roots().iter().filter(|root| root.status().is_proved()).count();
    let widest = largest(answer.roots().iter().map(|root| root.bounds()[0].wid()));
    println!("Verified: {proved} proved of {} boxes, the widest {widest:.1e}.", answer.roots().len());
    Ok(())
}
