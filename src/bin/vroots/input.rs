//! Problems from a file, from standard input or from the command line.

mod corner;
mod declarations;

use std::io::{self, Read};
use std::path::Path;

use vroots::{Error, Format, Problem, limits};

use self::declarations::Declaration;
pub use self::declarations::Declarations;
use super::outcome::Failure;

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

/// Reads the values of `--in`, `--parameter` and `-e` as the lines of an `.eqs` file.
pub fn inline_problem(
    Declarations(declarations): &Declarations,
    equations: &[String],
) -> Result<Problem, Failure> {
    let mut lines = declarations.iter().map(Declaration::to_line).collect::<Result<Vec<_>, _>>()?;
    let equations: Vec<&str> = equations.iter().flat_map(|equation| equation.lines()).collect();
    lines.extend(equations.iter().map(|&equation| equation.to_owned()));
    lines.join("\n").parse().map_err(|error| {
        let Error::Syntax { line, column, message, .. } = &error else { return error.into() };
        let equation = (line - 1).checked_sub(declarations.len()).and_then(|i| equations.get(i));
        match (declarations.get(line - 1), equation) {
            (Some(declaration), _) => Failure(format!("{declaration}: {message}")),
            (_, Some(equation)) => Failure(format!("-e '{equation}', column {column}: {message}")),
            _ => error.into(),
        }
    })
}
