//! The blocks that declare constants, variables, parameters and functions.

use std::rc::Rc;

use super::function::Function;
use super::keyword::{EQUALS, Keyword, SEMICOLON};
use super::machine::Machine;
use super::matrix::{Cell, Work};
use super::shape::Shape;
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
        let is_member = tokens.take_if(Kind::In);
        if !is_member {
            tokens.expect(EQUALS, "`=` and the constant's value")?;
        }
        let value = machine.value(&parse(tokens)?)?;
        value.check_fits(shape, name.at)?;
        let (owner, Machine { budget, intervals, .. }) = (Rc::<str>::from(name.text), &mut *machine);
        // `b = a` is the same uncertain number as a, but `b in a` is one of its own.
        let value = Work { budget, at: name.at }.build(shape, |_, i, j| {
            Ok(match value.cell(i, j) {
                Cell::Interval(interval) if is_member || !interval.is_named() => {
                    let entry = (owner.clone(), shape, (i, j));
                    Cell::Interval(intervals.make(interval.ends.clone(), Some(entry), name.at))
                }
                Cell::Real(number) if is_member => {
                    intervals.note_as_thin(number, name.at);
                    Cell::Real(number.clone())
                }
                same => same.clone(),
            })
        })?;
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
    coordinates(tokens, machine, draft, Domain::Real)
}

pub(super) fn parameters<'a>(
    tokens: &mut Tokens<'a>,
    machine: &mut Machine<'a>,
    draft: &mut Draft,
) -> Parsed<()> {
    coordinates(tokens, machine, draft, Domain::Parameter)
}

fn coordinates<'a>(
    tokens: &mut Tokens<'a>,
    machine: &mut Machine<'a>,
    draft: &mut Draft,
    role: fn([Expr; 2]) -> Domain,
) -> Parsed<()> {
    while block_goes_on(tokens) {
        let (name, shape) = name_and_shape(tokens, machine)?;
        machine.check_is_new(name)?;
        room_for(shape.len(), limits::VARIABLES, "variables", name.at)?;
        let domain = if tokens.take_if(Kind::In) {
            machine.value(&parse(tokens)?)?
        } else {
            let everything = [f64::NEG_INFINITY, f64::INFINITY].map(Expr::from);
            Cell::Interval(machine.intervals.make(everything, None, name.at)).into()
        };
        domain.check_fits(shape, name.at)?;
        let entry = |i, j| shape.entry_name(name.text, i, j);
        for (i, j) in shape.places() {
            draft.declare(&entry(i, j), role(machine.ends(domain.cell(i, j), name.at)), name.at)?;
        }
        let entries =
            machine.work(name.at).build(shape, |_, i, j| Ok(Cell::Real(Expr::var(&entry(i, j)))))?;
        machine.locals.insert(name.text, entries);
        if !tokens.take_if(COMMA) {
            tokens.expect(SEMICOLON, "`;`")?;
        }
    }
    Ok(())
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
