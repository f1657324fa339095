//! Reruns the paper's experiments. It prints Markdown tables and saves plots in `target/experiments`.
//!
//! ```text
//! cargo run --release --example experiments              all of them
//! cargo run --release --example experiments -- tau dense only those named
//! ```

mod chart;
mod convergence;
mod dense;
mod matrix;
mod monomials;
mod near_multiple;
mod random;
mod residuals;
mod tau;
mod tools;

use std::process::ExitCode;

use tools::{Outcome, timed};

type Experiment = fn() -> Outcome;

const EXPERIMENTS: [(&str, Experiment); 9] = [
    ("monomials", monomials::run),
    ("dense", dense::run),
    ("power-basis", residuals::power_basis),
    ("chebfun", residuals::chebfun_suite),
    ("dynamic-range", residuals::dynamic_range),
    ("near-multiple", near_multiple::run),
    ("tau", tau::run),
    ("convergence", convergence::run),
    ("matrix", matrix::run),
];

fn main() -> ExitCode {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names = EXPERIMENTS.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no experiment `{unknown}`; choose from {}", names.join(", "));
        return ExitCode::from(2);
    }
    for (name, run) in
        EXPERIMENTS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name))
    {
        println!("## {name}\n");
        match timed(run) {
            (Ok(()), seconds) => println!("({seconds:.1} s of CPU time)\n"),
            (Err(error), _) => {
                eprintln!("{name}: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
