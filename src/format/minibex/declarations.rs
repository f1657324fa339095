//! The blocks that declare constants, variables and functions.

use std::rc::Rc;

use super::evaluate::Machine;
use super::functions::Function;
use super::matrix::{Cell, Shape};
use super::{EQUALS, Keyword, SEMICOLON};
use crate::format::draft::{Domain, Draft, room_for};
use crate::format::syntax::{Kind, Token, Tokens, parse};
use crate::format::text::{Parsed, refuse};
use crate::{Expr, limits};

const COMMA: Kind = Kind::Sign(',');

fn block_goes_on(tokens: &Tokens<'_>) -> bool {
    tokens.peek().kind != Kind::End && Keyword::of(tokens.peek()).is_none()
}

pub(super) fn constants<'a>(tokens: &mut Tokens<'a>, machine: &mut Machine<'a>, _: &mut Draft) -> Parsed<()> {
    while block_goes_on(tokens) {
        // A star marks a constant that a C++ program may change later.
        tokens.take_if(Kind::Sign('*'));
        let (name, shape) = name_and_shape(tokens, machine)?;
        machine.check_is_new(name)?;
        if !tokens.take_if(Kind::In) {
            tokens.expect(EQUALS, "`=` and the constant's value")?;
        }
        let value = machine.value(&parse(tokens)?)?;
        value.check_fits(shape, name.at)?;
        let value = machine.work(name.at).build(shape, |_, i, j| Ok(value.cell(i, j).clone()))?;
        machine.constants.insert(name.text, value);
        tokens.expect(SEMICOLON, "`;`")?;
    }
    Ok(())
}

pub(super) fn variables<'a>(
    tokens: &mut Tokens<'a>,
    machine: &mut Machine<'a>,
    draft: &mut Draft,
) -> Parsed<()> {
    while block_goes_on(tokens) {
        let (name, shape) = name_and_shape(tokens, machine)?;
        machine.check_is_new(name)?;
        room_for(shape.len(), limits::VARIABLES, "variables", name.at)?;
        let domain = if tokens.take_if(Kind::In) {
            machine.value(&parse(tokens)?)?
        } else {
            Cell::Interval([f64::NEG_INFINITY, f64::INFINITY].map(Expr::from)).into()
        };
        domain.check_fits(shape, name.at)?;
        let entries = machine.work(name.at).build(shape, |_, i, j| {
            let entry = entry_name(name.text, shape, i, j);
            draft.declare(&entry, Domain::Real(domain.cell(i, j).ends()), name.at)?;
            Ok(Cell::Real(Expr::var(&entry)))
        })?;
        machine.locals.insert(name.text, entries);
        if !tokens.take_if(COMMA) {
            tokens.expect(SEMICOLON, "`;`")?;
        }
    }
    Ok(())
}

fn entry_name(name: &str, shape: Shape, row: usize, column: usize) -> String {
    match (shape.rows, shape.columns) {
        (1, 1) => name.to_owned(),
        (1, _) | (_, 1) => format!("{name}({})", row + column + 1),
        _ => format!("{name}({},{})", row + 1, column + 1),
    }
}

pub(super) fn function<'a>(tokens: &mut Tokens<'a>, machine: &mut Machine<'a>, _: &mut Draft) -> Parsed<()> {
    let name = tokens.expect(Kind::Name, "the function's name")?;
    machine.check_is_new(name)?;
    tokens.expect(Kind::Sign('('), "`(` and the function's arguments")?;
    let mut parameters = vec![name_and_shape(tokens, machine)?];
    while tokens.take_if(COMMA) {
        parameters.push(name_and_shape(tokens, machine)?);
    }
    tokens.expect(Kind::Sign(')'), "`,` or `)`")?;
    let mut temporaries = Vec::new();
    while !Keyword::Return.take_from(tokens) {
        if (tokens.peek().kind, tokens.ahead(1).kind) != (Kind::Name, EQUALS) {
            return Err(tokens.unexpected("`name = value;` or `return`"));
        }
        let (temporary, _) = (tokens.take(), tokens.take());
        temporaries.push((temporary, parse(tokens)?));
        tokens.expect(SEMICOLON, "`;`")?;
    }
    let result = parse(tokens)?;
    tokens.take_if(SEMICOLON);
    if !Keyword::End.take_from(tokens) {
        return Err(tokens.unexpected("the function's `end`"));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    let mut locals = parameters.iter().map(|local| local.0).chain(temporaries.iter().map(|local| local.0));
    if let Some(repeated) = locals.find(|local| !seen.insert(local.text)) {
        return refuse(repeated.at, format!("{} is declared twice", repeated.shown()));
    }
    machine.functions.insert(name.text, Rc::new(Function { parameters, temporaries, result }));
    Ok(())
}

/// Reads `x`, `x[rows]` or `x[rows][columns]`.
fn name_and_shape<'a>(tokens: &mut Tokens<'a>, machine: &mut Machine<'a>) -> Parsed<(Token<'a>, Shape)> {
    let name = tokens.expect(Kind::Name, "a name")?;
    let mut shape = Shape::SCALAR;
    for extent in [&mut shape.rows, &mut shape.columns] {
        if tokens.take_if(Kind::Sign('[')) {
            let at = tokens.peek().at;
            *extent = match machine.value(&parse(tokens)?)?.integer(at)? {
                size @ 1.. => size as usize,
                size => return refuse(at, format!("a size must be at least 1, not {size}")),
            };
            tokens.expect(Kind::Sign(']'), "`]`")?;
        }
    }
    if tokens.peek().kind == Kind::Sign('[') {
        return refuse(tokens.peek().at, "an array of matrices is not supported");
    }
    Ok((name, shape))
}
