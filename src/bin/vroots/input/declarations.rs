//! The options `--in` and `--parameter`, as lines of an `.eqs` file.

use std::fmt;

use clap::{ArgMatches, Args, Command, FromArgMatches};

use super::super::outcome::Failure;
use super::corner::rectangle;

#[derive(Args)]
struct Options {
    /// An unknown and its interval, or a complex one and two corners, as in 'z=-1-i..1+i'; give one for each
    #[arg(long = "in", value_name = "NAME=LOWER..UPPER")]
    intervals: Vec<String>,
    /// A value that is known only to lie in an interval; the roots are proved for all of it
    #[arg(long = "parameter", value_name = "NAME=LOWER..UPPER")]
    parameters: Vec<String>,
}

/// In the order of the command line, which is that of the answer's coordinates.
pub struct Declarations(pub(super) Vec<Declaration>);

pub(super) struct Declaration {
    text: String,
    is_parameter: bool,
}

impl Args for Declarations {
    fn augment_args(command: Command) -> Command {
        Options::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Options::augment_args_for_update(command)
    }
}

impl FromArgMatches for Declarations {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Options { intervals, parameters } = Options::from_arg_matches(matches)?;
        let mut placed = Vec::new();
        for (id, texts, is_parameter) in [("intervals", intervals, false), ("parameters", parameters, true)] {
            let declarations = texts.into_iter().map(|text| Declaration { text, is_parameter });
            placed.extend(matches.indices_of(id).into_iter().flatten().zip(declarations));
        }
        placed.sort_by_key(|&(place, _)| place);
        Ok(Self(placed.into_iter().map(|(_, declaration)| declaration).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|new| *self = new)
    }
}

impl Declaration {
    /// Turns `x=-2..2` or `x=[-2, 2]` into `x in [-2, 2]`, and `z=0..1+2i` into `z in [0, 1] + i*[0, 2]`.
    pub(super) fn to_line(&self) -> Result<String, Failure> {
        let refuse = |mend: &str| Failure(format!("{self}: {mend}"));
        let malformed = || refuse("write NAME=LOWER..UPPER, as in 'x=-2..2'");
        let text = &self.text;
        let (name, bounds) = text.split_once('=').or(text.split_once(" in ")).ok_or_else(malformed)?;
        if name.trim().is_empty() || text.contains(['\n', '\r', ';', '#']) {
            return Err(malformed());
        }
        let domain = match bounds.split_once("..") {
            Some((_, upper)) if upper.starts_with('.') => {
                return Err(refuse("`...` is ambiguous: write '0..0.5' or '0..5'"));
            }
            Some((lower, upper)) if !lower.trim().is_empty() && !upper.trim().is_empty() => {
                rectangle(lower, upper).map_err(refuse)?.unwrap_or_else(|| format!("[{lower}, {upper}]"))
            }
            None if bounds.trim_start().starts_with('[') => bounds.to_owned(),
            _ => return Err(malformed()),
        };
        Ok(format!("{}{name} in {domain}", if self.is_parameter { "parameter " } else { "" }))
    }
}

/// As it was typed.
impl fmt::Display for Declaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} '{}'", if self.is_parameter { "--parameter" } else { "--in" }, self.text)
    }
}
