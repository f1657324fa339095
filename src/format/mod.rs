//! Reading problems and writing answers.

mod answer;
mod budget;
mod builtin;
mod declaration;
mod draft;
mod eqs;
mod formula;
mod json;
mod minibex;
mod syntax;
mod text;

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

#[cfg(feature = "plot")]
pub(crate) use self::answer::Count;
pub(crate) use self::answer::{Report, Row, json_number, write_aligned};
pub use self::builtin::NamedFunction;
pub use self::draft::Statement;
use self::formula::{Numbers, Scope};
pub(crate) use self::text::{decode_any_size, is_line_break, printable, quoted};
use crate::{Error, Expr, Problem, Result, limits, mode};

/// The language of a problem file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Whichever the content looks like.
    Detect,
    /// `.eqs`: one declaration or equation a line.
    Eqs,
    /// `.json`: equations as strings or coefficient tensors.
    Json,
    /// `.bch` and `.mbx`: IBEX's Minibex.
    Minibex,
}

impl Format {
    pub(crate) fn of_path(path: &Path) -> Self {
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("eqs") => Self::Eqs,
            Some("json") => Self::Json,
            Some("bch" | "mbx") => Self::Minibex,
            _ => Self::Detect,
        }
    }

    fn read(self, text: &str) -> text::Parsed<Problem> {
        if text.trim_start().is_empty() {
            return text::refuse(0, "the input is empty");
        }
        match self {
            Self::Json => json::read(text),
            Self::Detect if text.trim_start().starts_with(['{', '[']) => json::read(text),
            Self::Minibex => minibex::read(text),
            Self::Detect if minibex::is_recognised(text) => minibex::read(text),
            Self::Eqs | Self::Detect => eqs::read(text),
        }
    }
}

impl Problem {
    /// Reads a problem file. Its extension tells the format or, failing that, its content.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| {
                text::check_size(file.metadata()?.len()).map_err(std::io::Error::other)?;
                // A pipe or a device has no size to check.
                file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)
            })
            .map_err(|source| Error::Io { path: path.to_owned(), source })?;
        Self::parse(bytes, Format::of_path(path))
    }

    /// Reads a problem from text, or from bytes in UTF-8 or UTF-16.
    ///
    /// ```
    /// use vroots::{Format, Problem};
    ///
    /// let text = r#"{"variables": [{"x": [0, 2]}], "equations": [{"power": [-2, 0, 1]}]}"#;
    /// assert_eq!(Problem::parse(text, Format::Json)?.residuals(&[3.0])?, [7.0]);
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn parse(content: impl AsRef<[u8]>, format: Format) -> Result<Self> {
        mode::check()?;
        let text = text::decode(content.as_ref())?;
        format.read(&text).map_err(|fault| fault.located_in(&text))
    }
}

/// Reads the `.eqs` format.
///
/// ```
/// let problem: vroots::Problem = "x in [0, pi] \n cos(x) = x".parse()?;
/// assert_eq!(problem.variables(), ["x"]);
/// # Ok::<(), vroots::Error>(())
/// ```
impl FromStr for Problem {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, Format::Eqs)
    }
}

impl Expr {
    /// Reads a formula like [`FromStr`], but in these variables only, of which one may be `e`.
    ///
    /// ```
    /// use vroots::Expr;
    ///
    /// assert!(Expr::parse_with_variables("M = E - e*sin(E)", &["M", "E", "e"]).is_ok());
    /// assert!(Expr::parse_with_variables("x + z", &["x", "y"]).is_err());
    /// ```
    pub fn parse_with_variables(text: &str, variables: &[impl AsRef<str>]) -> Result<Self> {
        Self::parse_in(text, variables, Numbers::Either)
    }

    /// Like [`Self::parse_with_variables`], and `i` is the imaginary unit unless it is a variable.
    ///
    /// ```
    /// assert_eq!(vroots::Expr::parse_complex("z^2 = 1 + i", &["z"])?.variables(), ["z"]);
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn parse_complex(text: &str, variables: &[impl AsRef<str>]) -> Result<Self> {
        Self::parse_in(text, variables, Numbers::Complex)
    }

    fn parse_in(text: &str, variables: &[impl AsRef<str>], numbers: Numbers) -> Result<Self> {
        mode::check()?;
        eqs::read_expression(text, scope_of(variables, numbers)?).map_err(|fault| fault.located_in(text))
    }
}

fn scope_of(variables: &[impl AsRef<str>], numbers: Numbers) -> Result<Scope<'static>> {
    let mut scope = Scope::default();
    scope.numbers = numbers;
    for name in variables {
        scope.declare_variable(name.as_ref(), 0).map_err(|fault| Error::invalid(fault.message))?;
    }
    Ok(scope)
}

pub(crate) fn statements(
    text: &str,
    variables: Option<&[String]>,
    is_complex: bool,
) -> Result<Vec<Statement>> {
    mode::check()?;
    let numbers = if is_complex { Numbers::Complex } else { Numbers::Either };
    let mut scope = variables.map_or_else(|| Ok(Scope::open()), |names| scope_of(names, numbers))?;
    let mut statements = Vec::new();
    let keep = |statement, _| {
        statements.push(statement);
        Ok(())
    };
    eqs::read_alone(text, &mut scope, |tokens, scope| eqs::relation(tokens, scope, keep))
        .map_err(|fault| fault.located_in(text))?;
    Ok(statements)
}

/// Reads one formula of the `.eqs` format; `a = b` gives `a - b`. Every name but `pi` and `e` is a
/// variable, `i` too: the imaginary unit is `1i` or `1j`.
///
/// ```
/// let kepler: vroots::Expr = "x - 0.1*sin(x) = pi/3".parse()?;
/// # Ok::<(), vroots::Error>(())
/// ```
impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        mode::check()?;
        eqs::read_expression(text, Scope::open()).map_err(|fault| fault.located_in(text))
    }
}
