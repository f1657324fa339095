//! `vroots completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::Cli;
use super::outcome::{self, Failure, Outcome};

const EXAMPLES: &str = "\
Examples:
  source <(vroots completions bash)
  vroots completions fish > ~/.config/fish/completions/vroots.fish";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell that will run the script
    shell: Shell,
}

pub fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "vroots", &mut script);
    outcome::print(&String::from_utf8_lossy(&script))?;
    Ok(Outcome::Finished)
}
