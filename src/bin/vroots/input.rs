//! Problems from a file, from standard input or from the command line.

use std::io::{self, Read};
use std::path::Path;

use vroots::{Error, Format, Problem, limits};

use crate::outcome::Failure;

/// Reads a problem file, or standard input for `-`.
pub fn read_problem(path: &Path) -> Result<Problem, Failure> {
    read(path, |path| Problem::from_file(path), |bytes| Problem::parse(bytes, Format::Detect))
}

/// Reads a file, or standard input for `-`, and names it in any complaint.
pub fn read<T>(
    path: &Path,
    from_file: impl FnOnce(&Path) -> vroots::Result<T>,
    parse: impl FnOnce(Vec<u8>) -> vroots::Result<T>,
) -> Result<T, Failure> {
    if path != Path::new("-") {
        return from_file(path).map_err(|error| match error {
            Error::Io { .. } | Error::FloatingPointMode { .. } => error.into(),
            _ => Failure(format!("{}: {error}", path.display())),
        });
    }
    let blame = |error: &dyn std::error::Error| Failure(format!("standard input: {error}"));
    let mut bytes = Vec::new();
    io::stdin().take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| blame(&error))?;
    parse(bytes).map_err(|error| blame(&error))
}

/// Reads the values of `--in` and `-e` as the lines of an `.eqs` file.
pub fn inline_problem(intervals: &[String], equations: &[String]) -> Result<Problem, Failure> {
    let mut lines = intervals.iter().map(|interval| declaration(interval)).collect::<Result<Vec<_>, _>>()?;
    let equations: Vec<&str> = equations.iter().flat_map(|equation| equation.lines()).collect();
    lines.extend(equations.iter().map(|&equation| equation.to_owned()));
    lines.join("\n").parse().map_err(|error| {
        let Error::Syntax { line, column, message, .. } = &error else { return error.into() };
        let equation = (line - 1).checked_sub(intervals.len()).and_then(|i| equations.get(i));
        match (intervals.get(line - 1), equation) {
            (Some(interval), _) => Failure(format!("--in '{interval}': {message}")),
            (_, Some(equation)) => Failure(format!("-e '{equation}', column {column}: {message}")),
            _ => error.into(),
        }
    })
}

/// Turns `x=-2..2` or `x=[-2, 2]` into `x in [-2, 2]`.
fn declaration(interval: &str) -> Result<String, Failure> {
    let refuse = |mend: &str| Failure(format!("--in '{interval}': {mend}"));
    let malformed = || refuse("write NAME=LOWER..UPPER, as in 'x=-2..2'");
    let (name, bounds) = interval.split_once('=').or(interval.split_once(" in ")).ok_or_else(malformed)?;
    if name.trim().is_empty() || interval.contains(['\n', '\r', ';', '#']) {
        return Err(malformed());
    }
    match bounds.split_once("..") {
        Some((_, upper)) if upper.starts_with('.') => {
            Err(refuse("`...` is ambiguous: write '0..0.5' or '0..5'"))
        }
        Some((lower, upper)) if !lower.trim().is_empty() && !upper.trim().is_empty() => {
            Ok(format!("{name} in [{lower}, {upper}]"))
        }
        None if bounds.trim_start().starts_with('[') => Ok(format!("{name} in {bounds}")),
        _ => Err(malformed()),
    }
}
