//! The grammar of formulas, which `.eqs` and Minibex share but for a few points.

mod advice;
mod lexer;
mod parser;
mod tokens;

pub(super) use advice::{decimal_comma, similar_function, similar_name};
pub(super) use parser::{Action, Step, parse, parse_left_side};
pub(super) use tokens::{Kind, Relation, Token, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Eqs,
    Minibex,
}
