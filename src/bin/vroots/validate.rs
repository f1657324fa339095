//! `vroots validate`

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueHint};
use vroots::{FloatSolver, Problem, RootList, Solver, Validator};

use super::interrupt::Interrupt;
use super::outcome::{self, Failure, Outcome};
use super::{input, progress, solve};

const EXAMPLES: &str = "\
Examples:
  vroots validate system.eqs roots.csv
  vroots validate system.eqs roots.npy --tolerance 1e-12 --json
  vroots validate system.eqs

Verdicts:
  matched    the point stands for a proved root; m points may, at multiplicity m
  missed     no point stands for this proved root
  spurious   no root is near the point
  duplicate  its root already has as many points as it can take
  unjudged   the point lies at an undecided or pending box, which may hold a root for it
  unlisted   no point lies at this undecided, pending or boundary box

The default tolerance is 1e-5 of a coordinate's scale: its size at the root,
but at least 1, and at most half the width of its interval. At a multiple root it
is at least 100 times as much.

Exit codes: 0 no fault; 1 a root is missed, spurious, a duplicate or outside its listed box;
2 bad input; 3 stopped early.";

#[derive(Args)]
#[command(after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Arguments {
    /// A problem file (.eqs, .json, .bch or .mbx), or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The roots to judge (CSV or other text, JSON or .npy), or - [default: those of `solve --float`]
    #[arg(value_hint = ValueHint::FilePath)]
    roots: Option<PathBuf>,
    /// How far each coordinate of a point may be from its root
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Print JSON
    #[arg(long)]
    json: bool,

    /// Use N threads [default: every core]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    threads: Option<usize>,
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = solve::seconds, allow_negative_numbers = true)]
    #[arg(help_heading = "Limits")]
    timeout: Option<Duration>,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let interrupt = Interrupt::install();
    if arguments.file == Path::new("-") && arguments.roots.as_ref() == Some(&arguments.file) {
        return Err(Failure("only one of the problem and the roots can come from standard input".to_owned()));
    }
    let problem = input::read_problem(&arguments.file)?;
    Validator::check(&problem)?;
    let given = arguments.roots.as_deref().map(|path| read_list(path, &problem)).transpose()?;
    let (cancel, start) = (interrupt.cancel_handle(), Instant::now());
    let list = match given {
        Some(list) => list,
        None => {
            let solver = arguments.timeout.into_iter().fold(FloatSolver::new(), FloatSolver::timeout);
            let answer = solver.cancel_on(cancel).solve(&problem)?;
            answer.warnings().iter().for_each(|warning| outcome::remark(&format!("float solver: {warning}")));
            RootList::from(&answer)
        }
    };
    let time_left = arguments.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
    let solver = arguments.threads.into_iter().fold(Solver::new().cancel_on(cancel), Solver::threads);
    let report = {
        let bar = progress::Bar::default();
        let validator =
            Validator::new().solver(bar.watch(time_left.into_iter().fold(solver, Solver::timeout)));
        arguments.tolerance.into_iter().fold(validator, Validator::tolerance).validate(&problem, &list)?
    };
    outcome::print(&if arguments.json { report.to_json() } else { report.to_string() })?;
    Ok(match (report.has_faults(), report.is_complete()) {
        (true, _) => Outcome::FoundFault,
        (_, true) => Outcome::Finished,
        _ => Outcome::StoppedEarly,
    })
}

fn read_list(path: &Path, problem: &Problem) -> Result<RootList, Failure> {
    input::read(path, |path| RootList::from_file(path, problem), |bytes| RootList::parse(bytes, problem))
}
