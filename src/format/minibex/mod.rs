//! IBEX's Minibex language. Loops, sums, functions and matrices are written out as scalars.

mod calls;
mod constraints;
mod declarations;
mod evaluate;
mod function;
mod intervals;
mod keyword;
mod machine;
mod matrix;
mod shape;

use self::intervals::Intervals;
use self::keyword::{Keyword, SEMICOLON};
use self::machine::Machine;
use super::budget::Budget;
use super::draft::Draft;
use super::syntax::{Dialect, Kind, Tokens};
use super::text::{Parsed, is_line_break, refuse};
use crate::Problem;

/// Whether the first word after any comments opens a block of Minibex.
pub(super) fn is_recognised(text: &str) -> bool {
    let mut rest = text.trim_start();
    while let Some(after_comment) = (rest.strip_prefix("//").and_then(|line| line.split_once(is_line_break)))
        .or_else(|| rest.strip_prefix("/*")?.split_once("*/"))
    {
        rest = after_comment.1.trim_start();
    }
    let (word, rest) =
        rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()));
    Keyword::spelled(word).is_some() && !rest.trim_start().starts_with("in ")
}

pub(super) fn read(text: &str) -> Parsed<Problem> {
    let mut budget = Budget::default();
    let mut tokens = Tokens::new(text, Dialect::Minibex, &mut budget)?;
    let (mut machine, mut draft) = (Machine::new(budget, Intervals::of_file(&tokens)), Draft::default());
    loop {
        let heading = tokens.peek();
        let read_block = match Keyword::of(heading) {
            Some(Keyword::Constants) => declarations::constants,
            Some(Keyword::Variables) => declarations::variables,
            Some(Keyword::Parameters) => declarations::parameters,
            Some(Keyword::Function) => declarations::function,
            Some(Keyword::Constraints) => break,
            Some(Keyword::Minimize) => {
                return refuse(heading.at, "`minimize` is not supported: vroots solves systems of equations");
            }
            _ => {
                return Err(
                    tokens.unexpected("`constants`, `variables`, `parameters`, `function` or `constraints`")
                );
            }
        };
        tokens.take();
        read_block(&mut tokens, &mut machine, &mut draft)?;
    }
    let heading = tokens.take();
    let statements = constraints::parse_block(&mut tokens, heading, 0)?;
    tokens.take_if(SEMICOLON);
    tokens.expect(Kind::End, "nothing after the last `end`")?;
    constraints::run(&statements, &mut machine, &mut draft)?;
    machine.intervals.declare_used(&mut draft)?;
    draft.finish()
}
