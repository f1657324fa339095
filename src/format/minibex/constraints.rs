//! The block of constraints, with its loops and temporaries.

use super::keyword::{EQUALS, Keyword, SEMICOLON};
use super::machine::Machine;
use super::matrix::{Cell, Matrix};
use super::shape::Shape;
use crate::Expr;
use crate::expr::Kind as ExprKind;
use crate::format::budget::check_depth;
use crate::format::draft::Draft;
use crate::format::syntax::{Action, Kind, Relation, Step, Token, Tokens, parse, parse_left_side};
use crate::format::text::{Parsed, refuse};

pub(super) enum Statement<'a> {
    /// `sign` is a relation or `in`. `name = value` defines a temporary if the name is new.
    Constraint {
        at: usize,
        left: Vec<Step<'a>>,
        sign: Token<'a>,
        right: Vec<Step<'a>>,
    },
    Loop {
        counter: Token<'a>,
        range: Vec<Step<'a>>,
        body: Vec<Statement<'a>>,
    },
}

/// Reads statements up to and with the `end` that matches `heading`.
pub(super) fn parse_block<'a>(
    tokens: &mut Tokens<'a>,
    heading: Token<'a>,
    depth: usize,
) -> Parsed<Vec<Statement<'a>>> {
    let mut statements = Vec::new();
    loop {
        while tokens.take_if(SEMICOLON) {}
        let first = tokens.peek();
        match Keyword::of(first) {
            Some(Keyword::End) => {
                tokens.take();
                return Ok(statements);
            }
            Some(Keyword::For) => statements.push(parse_loop(tokens, depth)?),
            Some(_) => {
                return refuse(first.at, format!("{} cannot stand among the constraints", first.shown()));
            }
            None if first.kind == Kind::End => {
                return refuse(heading.at, format!("{} has no `end`", heading.shown()));
            }
            None => statements.push(parse_constraint(tokens)?),
        }
    }
}

fn parse_loop<'a>(tokens: &mut Tokens<'a>, depth: usize) -> Parsed<Statement<'a>> {
    let (heading, form) = (tokens.take(), "`for i = first:last;`");
    check_depth(depth, heading.at)?;
    let counter = tokens.expect(Kind::Name, form)?;
    tokens.expect(EQUALS, form)?;
    let range = parse(tokens)?;
    tokens.expect(SEMICOLON, "`;` after the loop's range")?;
    Ok(Statement::Loop { counter, range, body: parse_block(tokens, heading, depth + 1)? })
}

fn parse_constraint<'a>(tokens: &mut Tokens<'a>) -> Parsed<Statement<'a>> {
    let first = tokens.peek();
    let (left, brackets) = parse_left_side(tokens)?;
    if !matches!(tokens.peek().kind, Kind::Relation(_) | Kind::In) {
        if first.text == "integer" {
            return refuse(first.at, "the constraint `integer` is not supported");
        }
        return Err(tokens.unexpected("an operator, `=` or an inequality"));
    }
    let (sign, right) = (tokens.take(), parse(tokens)?);
    for _ in 0..brackets {
        tokens.expect(Kind::Sign(')'), "`)`")?;
    }
    if Keyword::of(tokens.peek()) != Some(Keyword::End) && tokens.peek().kind != Kind::End {
        tokens.expect(SEMICOLON, "`;`")?;
    }
    Ok(Statement::Constraint { at: first.at, left, sign, right })
}

/// Adds the statements' relations to the draft. Their temporaries end with the block.
pub(super) fn run<'a>(
    statements: &[Statement<'a>],
    machine: &mut Machine<'a>,
    draft: &mut Draft,
) -> Parsed<()> {
    let mut temporaries = Vec::new();
    for statement in statements {
        match statement {
            Statement::Loop { counter, range, body } => {
                let range = machine.range(range)?;
                machine.repeat(*counter, range, |machine| run(body, machine, draft))?;
            }
            Statement::Constraint { at, left, sign, right } => match left[..] {
                [Step { action: Action::Name, token: name }]
                    if sign.kind == EQUALS && is_new(name, machine) =>
                {
                    let value = machine.value(right)?;
                    machine.locals.insert(name.text, value);
                    temporaries.push(name.text);
                }
                _ => {
                    let (left, right) = (machine.value(left)?, machine.value(right)?);
                    relate(&left, *sign, &right, *at, machine, draft)?;
                }
            },
        }
    }
    for name in temporaries {
        machine.locals.remove(name);
    }
    Ok(())
}

fn is_new(name: Token<'_>, machine: &Machine<'_>) -> bool {
    !matches!(name.text, "pi" | "π") && machine.check_is_new(name).is_ok()
}

/// Relates two matrices entry by entry.
fn relate(
    left: &Matrix,
    sign: Token<'_>,
    right: &Matrix,
    at: usize,
    machine: &mut Machine<'_>,
    draft: &mut Draft,
) -> Parsed<()> {
    let shape = if left.shape == Shape::SCALAR { right.shape } else { left.shape };
    right.check_fits(shape, sign.at)?;
    machine.budget.spend(shape.len(), at)?;
    for (i, j) in shape.places() {
        let (value, other) = (left.cell(i, j).real()?, right.cell(i, j));
        if let (Kind::In, Cell::Real(number)) = (sign.kind, other) {
            machine.intervals.note_as_thin(number, sign.at);
        }
        let mut add = |relation, other: Expr| {
            machine.intervals.note_related(&value);
            machine.intervals.note_related(&other);
            draft.relate((value.clone(), relation, other), at, &mut machine.budget)
        };
        match (sign.kind, other) {
            (Kind::Relation(relation), _) => add(relation, other.real()?)?,
            (_, Cell::Real(other)) => add(Relation::Equal, other.clone())?,
            (_, Cell::Interval(interval)) => {
                let [lower, upper] = &interval.ends;
                let ends = [
                    (Relation::GreaterOrEqual, lower, f64::NEG_INFINITY),
                    (Relation::LessOrEqual, upper, f64::INFINITY),
                ];
                for (relation, end, no_bound) in ends {
                    if !matches!(end.node().kind, ExprKind::NotFinite(x) if x == no_bound) {
                        add(relation, end.clone())?;
                    }
                }
            }
        }
    }
    Ok(())
}
