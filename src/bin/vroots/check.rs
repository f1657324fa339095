//! `vroots check`

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueHint};
use vroots::{Cancel, Check, Checker, Problem, Solution, limits};

use super::interrupt::Interrupt;
use super::outcome::{self, Failure, Outcome};
use super::{input, solve};

const EXAMPLES: &str = "\
Examples:
  vroots solve system.eqs --json --certificate > answer.json
  vroots check system.eqs answer.json

The checker shares no arithmetic with the solver. It confirms that the boxes hold every root,
and each box's status, counts and digits. A certificate only saves it time.

Exit codes: 0 confirmed; 1 not confirmed; 2 bad input;
3 partly checked, as it has no rule for some claim, or was stopped.";

#[derive(Args)]
#[command(after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Arguments {
    /// A problem file (.eqs, .json, .bch or .mbx), or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Its answer, as `solve --json` prints it, or -
    #[arg(value_hint = ValueHint::FilePath)]
    answer: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = solve::seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let interrupt = Interrupt::install();
    if arguments.file == Path::new("-") && arguments.answer == arguments.file {
        return Err(Failure(
            "only one of the problem and the answer can come from standard input".to_owned(),
        ));
    }
    let problem = input::read_problem(&arguments.file)?;
    let solution = read_answer(&arguments.answer)?;
    let check = check(&problem, &solution, arguments.timeout, interrupt.cancel_handle())?;
    outcome::print(&if arguments.json { check.to_json() } else { check.to_string() })?;
    Ok(outcome_of(&check))
}

pub fn check(
    problem: &Problem,
    solution: &Solution,
    timeout: Option<Duration>,
    cancel: &Cancel,
) -> vroots::Result<Check> {
    timeout.into_iter().fold(Checker::new().cancel_on(cancel), Checker::timeout).check(problem, solution)
}

pub fn outcome_of(check: &Check) -> Outcome {
    match (check.has_faults(), check.is_confirmed()) {
        (true, _) => Outcome::FoundFault,
        (_, true) => Outcome::Finished,
        _ => Outcome::StoppedEarly,
    }
}

fn read_answer(path: &Path) -> Result<Solution, Failure> {
    let is_piped = path == Path::new("-");
    let name = if is_piped { "standard input".to_owned() } else { path.display().to_string() };
    let blame = |cause: &dyn std::fmt::Display| Failure(format!("{name}: {cause}"));
    let source: Box<dyn Read> = if is_piped {
        Box::new(std::io::stdin())
    } else {
        Box::new(File::open(path).map_err(|error| blame(&error))?)
    };
    let mut bytes = Vec::new();
    source.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| blame(&error))?;
    if bytes.len() > limits::FILE_BYTES {
        return Err(blame(&format!("an answer to check may have at most {} MiB", limits::FILE_BYTES >> 20)));
    }
    Solution::from_json(bytes).map_err(|error| blame(&error))
}
