//! The meaning of a formula in `.eqs` and `.json` files.

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::syntax::{self, Action, Token, Tokens, similar_name};
use super::text::{Parsed, quoted, refuse};
use crate::Expr;
use crate::arith::Function;
use crate::expr::Operator;

#[derive(Clone, Copy)]
enum Builtin {
    Unary(Function),
    /// Of two or more arguments.
    Fold(Operator),
}

#[rustfmt::skip]
const FUNCTIONS: &[(&str, Builtin)] = {
    use {Builtin::{Fold, Unary}, Function as F};
    &[
        ("sqrt", Unary(F::Sqrt)), ("cbrt", Unary(F::Cbrt)), ("exp", Unary(F::Exp)), ("abs", Unary(F::Abs)),
        ("log", Unary(F::Log)), ("ln", Unary(F::Log)), ("log2", Unary(F::Log2)), ("log10", Unary(F::Log10)),
        ("sin", Unary(F::Sin)), ("cos", Unary(F::Cos)), ("tan", Unary(F::Tan)),
        ("asin", Unary(F::Asin)), ("acos", Unary(F::Acos)), ("atan", Unary(F::Atan)),
        ("sinh", Unary(F::Sinh)), ("cosh", Unary(F::Cosh)), ("tanh", Unary(F::Tanh)),
        ("asinh", Unary(F::Asinh)), ("acosh", Unary(F::Acosh)), ("atanh", Unary(F::Atanh)),
        ("min", Fold(Operator::Min)), ("max", Fold(Operator::Max)),
    ]
};

fn builtin(name: &str) -> Option<Builtin> {
    // `arcsin` is `asin`, and `arsinh` is `asinh`.
    let inverse = [name.strip_prefix("arc"), name.strip_prefix("ar").filter(|rest| rest.ends_with('h'))];
    let is_meant = |known: &str| {
        known == name || (known != "abs" && known.starts_with('a') && inverse.contains(&Some(&known[1..])))
    };
    FUNCTIONS.iter().find(|(known, _)| is_meant(known)).map(|&(_, builtin)| builtin)
}

pub(super) fn is_function(name: &str) -> bool {
    builtin(name).is_some()
}

/// Calls a function of the table above, or says `None` if there is none of this name.
pub(super) fn call(name: Token<'_>, arguments: &[Expr], budget: &mut Budget) -> Option<Parsed<Expr>> {
    let (at, given) = (name.at, arguments.len());
    Some(match (builtin(name.text)?, arguments) {
        (Builtin::Unary(function), [x]) => Ok(x.apply(function)),
        (Builtin::Fold(operator), [first, rest @ ..]) if given > 1 => {
            rest.iter().try_fold(first.clone(), |a, b| budget.binary(operator, a, b.clone(), at))
        }
        (Builtin::Unary(_), _) => refuse(at, format!("`{}` takes one argument, not {given}", name.text)),
        (Builtin::Fold(_), _) => refuse(at, format!("`{}` takes two or more arguments", name.text)),
    })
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
pub(super) struct Scope {
    /// A name has no value between its announcement and its `let`.
    names: FxHashMap<String, Option<Expr>>,
    unknown_names_are_variables: bool,
    pub(super) budget: Budget,
}

impl Scope {
    /// A scope in which an unknown name is a variable.
    pub(super) fn open() -> Self {
        Self { unknown_names_are_variables: true, ..Self::default() }
    }

    pub(super) fn declare_variable(&mut self, name: &str, at: usize) -> Parsed<()> {
        self.announce(name, at)?;
        self.define(name, Expr::var(name));
        Ok(())
    }

    /// Reserves a name, so that an earlier `e` is never taken for the constant.
    pub(super) fn announce(&mut self, name: &str, at: usize) -> Parsed<()> {
        if reserved_constant(name).is_some() || name == "let" {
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
        const BALANCED: &str = "the parser emits operands before their operator";
        let mut stack: Vec<Expr> = Vec::new();
        for step in syntax::parse(tokens)? {
            let token = step.token;
            let value = match step.action {
                Action::Number => self.budget.number(token)?,
                Action::Name => self.value_of(token)?,
                Action::Negate => self.budget.negate(stack.pop().expect(BALANCED), token.at)?,
                Action::Binary(operator) => {
                    let (b, a) = stack.pop().zip(stack.pop()).expect(BALANCED);
                    self.budget.binary(operator, a, b, token.at)?
                }
                Action::Call(count) => {
                    let arguments = stack.split_off(stack.len() - count);
                    call(token, &arguments, &mut self.budget)
                        .unwrap_or_else(|| self.unknown_function(token))?
                }
                _ => return refuse(token.at, format!("{} is only for Minibex", token.shown())),
            };
            stack.push(value);
        }
        Ok(stack.pop().expect(BALANCED))
    }

    fn value_of(&self, token: Token<'_>) -> Parsed<Expr> {
        let name = token.text;
        let message = match self.names.get(name) {
            Some(Some(value)) => return Ok(value.clone()),
            Some(None) => format!("{} is used before its `let` is complete: move the `let` up", quoted(name)),
            None => match reserved_constant(name) {
                Some(constant) => return Ok(constant),
                None if name == "e" => return Ok(Expr::e()),
                None if name.eq_ignore_ascii_case("nan") => "NaN is not a real number".to_owned(),
                None if is_function(name) => format!("`{name}` is a function: write `{name}(...)`"),
                None if self.unknown_names_are_variables => return Ok(Expr::var(name)),
                None => format!("unknown name {}: {}", quoted(name), self.mend_for_name(name)),
            },
        };
        refuse(token.at, message)
    }

    fn is_value(&self, name: &str) -> bool {
        self.names.contains_key(name) || reserved_constant(name).is_some()
    }

    fn mend_for_name(&self, name: &str) -> String {
        let mut splits = name.char_indices().skip(1).take(40).map(|(cut, _)| name.split_at(cut));
        if let Some((a, b)) = splits.find(|&(a, b)| self.is_value(a) && self.is_value(b)) {
            return format!("for a product, write {}", quoted(&format!("{a}*{b}")));
        }
        match similar_name(name, self.names.keys().map(String::as_str).chain(["pi", "inf"])) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => "declare it as a variable with its interval, or give it a value with `let`".to_owned(),
        }
    }

    fn unknown_function(&self, token: Token<'_>) -> Parsed<Expr> {
        let (name, known) = (token.shown(), FUNCTIONS.iter().map(|&(name, _)| name));
        let message = if self.is_value(token.text) {
            format!("{name} is not a function: for a product, write `*` before the bracket")
        } else if let Some(similar) = similar_name(token.text, known.clone()) {
            format!("unknown function {name}: did you mean `{similar}`?")
        } else {
            format!("unknown function {name}; there are {}", known.collect::<Vec<_>>().join(", "))
        };
        refuse(token.at, message)
    }
}
