//! `vroots solve`

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};
use vroots::{Cancel, FloatSolver, Problem, Solution, Solver};

use super::interrupt::Interrupt;
use super::outcome::{self, Failure, Outcome};
use super::{check, input, plot, progress};

const EXAMPLES: &str = "\
Examples:
  vroots solve -e 'x^2 + y^2 = 1' -e 'y = sin(x)' --in 'x=-2..2' --in 'y=-2..2'
  vroots solve -e 'sin(z) = 2i' --in 'z=-5-5i..6+6i'
  vroots solve -e 'x^3 - x = p' --in 'x=-3..3' --parameter 'p=-1..1'
  vroots solve system.eqs --plot roots.svg
  vroots solve system.eqs --digits 50 --csv > reference.csv
  vroots solve robot.bch --timeout 60 --json

A problem file (.eqs):
  x in [-1, 1]
  y in [0, 2*pi]
  let r = sqrt(x^2 + y^2)
  sin(x*y) + r = 1.5
  x^3 = y
It may also declare `z in [-1, 1] + i*[0, 2]` or `parameter p in [0.9, 1.1]`.

Every root in the search box lies in a printed box, also after an early stop:
  unique     exactly one root; a multiplicity is given where it is proved
  boundary   exactly one root, too near an edge or an inequality to tell on which side
  branch     exactly one root for each value of the parameters, or of other free coordinates
  undecided  any number of roots, unless a count is given; the reason says why
  pending    not searched, because the run was stopped

Ctrl-C stops the search and prints the answer so far; a second one quits at once.
Exit codes: 0 finished, 1 `--check` found a fault, 2 bad input, 3 stopped early or partly checked.";

#[derive(Args)]
#[command(after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Arguments {
    /// A problem file (.eqs, .json, .bch or .mbx), or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    #[arg(required_unless_present = "equations", conflicts_with_all = ["equations", "intervals", "parameters"])]
    file: Option<PathBuf>,
    /// An equation, an inequality or a `let`, in place of a file; give one for each
    #[arg(
        short,
        long = "equation",
        value_name = "EQUATION",
        allow_hyphen_values = true,
        requires = "intervals"
    )]
    equations: Vec<String>,
    #[command(flatten)]
    declarations: input::Declarations,
    /// Use the paper's floating-point solver, on one thread; it proves nothing
    #[arg(long, conflicts_with_all = ["digits", "max_precision", "plot", "resolution", "check", "certificate"])]
    float: bool,
    /// Confirm the answer with the independent checker
    #[arg(long)]
    check: bool,

    /// Print JSON
    #[arg(long, conflicts_with = "csv", help_heading = "Output")]
    json: bool,
    /// Add hints to the JSON, with which `vroots check` is quicker
    #[arg(long, requires = "json", conflicts_with = "csv", help_heading = "Output")]
    certificate: bool,
    /// Print CSV
    #[arg(long, help_heading = "Output")]
    csv: bool,
    /// Give every proved root to N correct significant digits, and part close roots
    #[arg(long, value_name = "N", help_heading = "Output")]
    digits: Option<u32>,
    /// The share of a branch's extent by which a box may overshoot it [default: 0.01]
    #[arg(long, value_name = "R", allow_negative_numbers = true, help_heading = "Output")]
    resolution: Option<f64>,
    /// Also draw a picture, with the roots or the branches marked
    #[arg(long, value_name = "FILE.svg", value_parser = plot::svg_path, help_heading = "Output")]
    #[arg(value_hint = ValueHint::FilePath)]
    plot: Option<PathBuf>,

    /// Use N threads [default: every core]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    threads: Option<usize>,
    /// Stop after this time; a check gets as long again
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    #[arg(help_heading = "Limits")]
    timeout: Option<Duration>,
    /// Stop after examining N boxes
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_boxes: Option<u64>,
    /// The most bits to use where doubles cannot decide [default: 4096]
    #[arg(long, value_name = "BITS", help_heading = "Limits")]
    max_precision: Option<u32>,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let interrupt = Interrupt::install();
    let problem = match &arguments.file {
        Some(path) => input::read_problem(path)?,
        None => input::inline_problem(&arguments.declarations, &arguments.equations)?,
    };
    if let Some(path) = &arguments.plot {
        plot::check(path, &problem)?;
    }
    if arguments.float {
        return arguments.run_float(&problem, interrupt.cancel_handle());
    }
    let mut solution = arguments.solve(&problem, interrupt.cancel_handle())?;
    let checked =
        |solution: &Solution| check::check(&problem, solution, arguments.timeout, interrupt.cancel_handle());
    let certified = arguments.certificate.then(|| checked(&solution)).transpose()?;
    solution = certified.iter().fold(solution, Solution::with_certificate);
    outcome::print(&match (arguments.json, arguments.csv) {
        (true, _) => solution.to_json(),
        (_, true) => solution.to_csv(),
        _ => solution.to_string(),
    })?;
    // CSV has no place to say so.
    if let Some(stop) = solution.stop().filter(|_| arguments.csv) {
        outcome::remark(&format!("the search stopped early: {stop}"));
    }
    if arguments.csv && solution.is_partly_undefined() {
        outcome::remark("part of the search box is outside a function's domain");
    }
    if arguments.csv && solution.missing_equations() > 0 {
        outcome::remark("there are fewer equations than unknowns, so any roots form curves or surfaces");
    }
    if let Some(path) = &arguments.plot {
        plot::save(path, &problem.plot(&solution)?)?;
    }
    let outcome = if solution.is_complete() { Outcome::Finished } else { Outcome::StoppedEarly };
    let Some(check) =
        certified.map(Ok).or_else(|| arguments.check.then(|| checked(&solution))).transpose()?
    else {
        return Ok(outcome);
    };
    if !arguments.json && !arguments.csv {
        outcome::print(&check.to_string())?;
    } else if arguments.check || !check.is_confirmed() {
        outcome::remark(&check.to_string());
    }
    let matters = check.has_faults() || (arguments.check && !check.is_confirmed());
    Ok(if matters { check::outcome_of(&check) } else { outcome })
}

impl Arguments {
    fn solve(&self, problem: &Problem, cancel: &Cancel) -> vroots::Result<Solution> {
        let mut solver = Solver::new().cancel_on(cancel);
        solver = self.digits.into_iter().fold(solver, Solver::digits);
        solver = self.resolution.into_iter().fold(solver, Solver::resolution);
        solver = self.threads.into_iter().fold(solver, Solver::threads);
        solver = self.timeout.into_iter().fold(solver, Solver::timeout);
        solver = self.max_boxes.into_iter().fold(solver, Solver::max_boxes);
        solver = self.max_precision.into_iter().fold(solver, Solver::max_precision);
        let bar = progress::Bar::default();
        bar.watch(solver).solve(problem)
    }

    fn run_float(&self, problem: &Problem, cancel: &Cancel) -> Result<Outcome, Failure> {
        let mut solver = FloatSolver::new().cancel_on(cancel);
        solver = self.timeout.into_iter().fold(solver, FloatSolver::timeout);
        solver = self.max_boxes.into_iter().fold(solver, FloatSolver::max_boxes);
        let answer = solver.solve(problem)?;
        if self.csv {
            outcome::print(&answer.to_csv())?;
            answer.warnings().iter().for_each(|warning| outcome::remark(&format!("warning: {warning}")));
        } else {
            outcome::print(&if self.json { answer.to_json() } else { answer.to_string() })?;
        }
        Ok(if answer.is_complete() { Outcome::Finished } else { Outcome::StoppedEarly })
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    /// A longer time is as good as none, and adding it to the clock could overflow.
    const CENTURY: f64 = 3.2e9;
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds
        .map(|s| Duration::from_secs_f64(s.min(CENTURY)))
        .ok_or("expected a number of seconds, such as 60 or 0.5")
}
