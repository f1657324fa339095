//! The meaning of a formula in `.eqs` and `.json` files.

mod run;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::run::OwnFunction;
use super::budget::Budget;
use super::builtin;
use super::syntax::{self, Token, Tokens, similar_function, similar_name};
use super::text::{Parsed, quoted, refuse};
use crate::Expr;

const NO_COMPLEX_UNKNOWN: &str = "no unknown is complex: declare one, as in `z in [-1, 1] + i*[-1, 1]`";

/// What a formula's values may be.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Numbers {
    #[default]
    Real,
    /// `i` is the imaginary unit, unless it is declared.
    Complex,
    /// The formula's problem is not known, so `2i` and `im` are taken, but `i` is a name like any other.
    Either,
}

fn reserved_constant(name: &str) -> Option<Expr> {
    match name {
        "pi" | "π" | "𝜋" => Some(Expr::pi()),
        "inf" | "Inf" | "infinity" | "Infinity" | "∞" => Some(f64::INFINITY.into()),
        _ => None,
    }
}

/// The names that formulas may use, and the work that they have cost.
#[derive(Default)]
pub(super) struct Scope<'a> {
    /// A name has no value between its announcement and its `let`.
    names: FxHashMap<String, Option<Expr>>,
    functions: FxHashMap<&'a str, Rc<OwnFunction<'a>>>,
    /// The sums and calls that are being run.
    depth: usize,
    unknown_names_are_variables: bool,
    pub(super) numbers: Numbers,
    pub(super) budget: Budget,
}

impl Scope<'_> {
    /// A scope in which an unknown name is a variable.
    pub(super) fn open() -> Self {
        Self { unknown_names_are_variables: true, numbers: Numbers::Either, ..Self::default() }
    }

    pub(super) fn declare_variable(&mut self, name: &str, at: usize) -> Parsed<()> {
        self.announce(name, at)?;
        self.define(name, Expr::var(name));
        Ok(())
    }

    /// Reserves a name, so that an earlier `e` is never taken for the constant.
    pub(super) fn announce(&mut self, name: &str, at: usize) -> Parsed<()> {
        if reserved_constant(name).is_some() || name == "let" || name.contains('.') {
            return refuse(at, format!("`{name}` has a fixed meaning: choose another name"));
        }
        match self.names.insert(name.to_owned(), None) {
            Some(_) => refuse(at, format!("{} is declared twice", quoted(name))),
            None => Ok(()),
        }
    }

    pub(super) fn define(&mut self, name: &str, value: Expr) {
        self.names.insert(name.to_owned(), Some(value));
    }

    /// Reads one expression.
    pub(super) fn expression(&mut self, tokens: &mut Tokens<'_>) -> Parsed<Expr> {
        self.run(&syntax::parse(tokens)?, &mut Vec::new())
    }

    /// Whether a function may take this name without a `let`.
    pub(super) fn is_new(&self, name: &str) -> bool {
        !self.is_value(name)
            && !self.is_builtin(name)
            && !name.contains('.')
            && !["sum", "prod", "e"].contains(&name)
    }

    fn is_builtin(&self, name: &str) -> bool {
        builtin::find(name).is_some() && !(self.numbers == Numbers::Real && builtin::is_complex(name))
    }

    fn is_unit(&self, name: &str) -> bool {
        name == "i" && self.numbers == Numbers::Complex
    }

    fn value_of(&self, token: Token<'_>) -> Parsed<Expr> {
        let (name, plain) = (token.text, builtin::without_module(token.text));
        let is_function = builtin::is_elementary(name) || self.functions.contains_key(name);
        let message = match self.names.get(name) {
            Some(Some(value)) => return Ok(value.clone()),
            Some(None) if !self.functions.contains_key(name) => too_early(name),
            _ => match reserved_constant(plain) {
                Some(constant) => return Ok(constant),
                None if !is_function && (plain == "e" || (plain == "E" && plain != name)) => {
                    return Ok(Expr::e());
                }
                None if plain.eq_ignore_ascii_case("nan") => "NaN is not a real number".to_owned(),
                None if is_function => format!("`{name}` is a function: write `{name}(...)`"),
                None if self.is_unit(name) => return Ok(Expr::i()),
                None if plain != name => format!("{} is no constant that is known here", quoted(name)),
                None if self.unknown_names_are_variables => return Ok(Expr::var(name)),
                None if name == "Pi" => return Ok(Expr::pi()),
                None => format!("unknown name {}: {}", quoted(name), self.mend_for_name(name)),
            },
        };
        refuse(token.at, message)
    }

    fn is_value(&self, name: &str) -> bool {
        self.names.contains_key(name) || reserved_constant(name).is_some() || self.is_unit(name)
    }

    fn mend_for_name(&self, name: &str) -> String {
        const DECLARE: &str = "declare it as a variable with its interval, or give it a value with `let`";
        match (name, self.numbers) {
            ("j" | "I", Numbers::Complex) => {
                return format!("for the imaginary unit, write `1i`; else {DECLARE}");
            }
            ("i", _) => {
                return format!("it is not the imaginary unit, as {NO_COMPLEX_UNKNOWN}; else {DECLARE}");
            }
            _ => {}
        }
        let mut splits = name.char_indices().skip(1).take(40).map(|(cut, _)| name.split_at(cut));
        if let Some((a, b)) = splits.find(|&(a, b)| self.is_value(a) && self.is_value(b)) {
            return format!("for a product, write {}", quoted(&format!("{a}*{b}")));
        }
        let constant = ["pi", "inf"].into_iter().find(|constant| constant.eq_ignore_ascii_case(name));
        match similar_name(name, self.names.keys().map(String::as_str)).or(constant) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => DECLARE.to_owned(),
        }
    }

    /// Refuses a call of anything but a function. A declared name before a bracket may be meant as a product.
    fn check_is_function(&self, token: Token<'_>) -> Parsed<()> {
        let (name, shown) = (token.text, token.shown());
        let message = match self.names.get(name) {
            _ if self.functions.contains_key(name) || builtin::is_elementary(name) => return Ok(()),
            Some(None) => too_early(name),
            _ if self.is_value(name) => {
                format!("{shown} is not a function: for a product, write `*` before the bracket")
            }
            _ if self.is_builtin(name) => return Ok(()),
            _ if ["sum", "prod"].contains(&name) => format!("write `{name}(k = first:last, term)`"),
            _ => unknown_function(token),
        };
        refuse(token.at, message)
    }
}

fn too_early(name: &str) -> String {
    format!("{} is used before its `let` is complete: move the `let` up", quoted(name))
}

pub(super) fn unknown_function(name: Token<'_>) -> String {
    let (shown, known) = (name.shown(), builtin::names());
    if builtin::is_complex(name.text) {
        return format!("{shown} is for complex values, but {NO_COMPLEX_UNKNOWN}");
    }
    match similar_function(builtin::without_module(name.text), known.clone()) {
        Some("log") => format!("unknown function {shown}: write `ln` or `log10`"),
        Some(similar) => format!("unknown function {shown}: did you mean `{similar}`?"),
        None => format!("unknown function {shown}; there are {}", known.collect::<Vec<_>>().join(", ")),
    }
}
