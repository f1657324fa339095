//! The `vroots` command. Each subcommand has its own file.
//!
//! The Python package includes this file as a module, so no path in it starts with `crate`.

#![forbid(unsafe_code)]

mod check;
mod completions;
mod input;
mod interrupt;
mod outcome;
mod plot;
mod progress;
mod solve;
mod validate;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  vroots solve -e 'cos(x) = x' --in 'x=0..1'
  vroots solve system.eqs --digits 50 --csv
  vroots validate system.eqs roots.csv
  vroots check system.eqs answer.json

Exit codes: 0 finished, 1 `validate` or `check` found a fault, 2 bad input,
3 stopped early or partly checked.";

/// Finds all roots of a system of equations in a box, and proves the answer.
#[derive(Parser)]
#[command(name = "vroots", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Enclose every root of a problem
    Solve(Box<solve::Arguments>),
    /// Judge a list of roots, or the float solver, against the proved answer
    Validate(validate::Arguments),
    /// Confirm a stored answer with the independent checker
    Check(check::Arguments),
    /// Print a script that completes vroots' options in a shell
    Completions(completions::Arguments),
}

fn main() -> ExitCode {
    run(std::env::args_os().collect()).into()
}

/// Gives the exit code. The first argument is the command's own name.
pub fn run(arguments: Vec<OsString>) -> u8 {
    outcome::exit_code(match Cli::parse_from(arguments).command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Validate(arguments) => validate::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
    })
}
