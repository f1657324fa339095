//! The `.eqs` format: one declaration, definition or relation a line.

use super::declaration;
use super::draft::{Draft, Statement, difference, room_for};
use super::formula::{Numbers, Scope, unknown_function};
use super::syntax::{Dialect, Kind, Relation, Token, Tokens, parse};
use super::text::{Parsed, quoted, refuse};
use crate::{Expr, Problem, limits};

const EQUALS: Kind = Kind::Relation(Relation::Equal);

pub(super) fn read(text: &str) -> Parsed<Problem> {
    let (mut scope, mut draft) = (Scope::default(), Draft::default());
    let mut tokens = Tokens::new(text, Dialect::Eqs, &mut scope.budget)?;
    announce_names(tokens.all(), &mut scope)?;
    let mut without_let = Vec::new();
    while skip_breaks(&mut tokens) {
        match [tokens.peek(), tokens.ahead(1)] {
            _ if declaration::is_next(&tokens) => declaration::read(&mut tokens, &mut scope, &mut draft)?,
            [word, _] if word.text == "let" => definition(&mut tokens, &mut scope)?,
            [name, _] if scope.is_new(name.text) && is_heading(&tokens) => {
                scope.announce(name.text, name.at)?;
                without_let.push(name);
                function(&mut tokens, &mut scope)?;
            }
            _ => relation(&mut tokens, &mut scope, |statement, at| draft.state(statement, at))?,
        }
        if !is_break(tokens.peek()) {
            return Err(tokens.unexpected("an operator or the end of the line"));
        }
    }
    // Such a line was more likely meant as an equation.
    if let Some(&name) = without_let.iter().find(|name| !scope.is_used(name.text)) {
        return refuse(name.at, unknown_function(name) + ". If this line defines it, nothing uses it");
    }
    draft.finish()
}

/// Reads a text that is one expression, or `a = b`.
pub(super) fn read_expression(text: &str, mut scope: Scope) -> Parsed<Expr> {
    read_alone(text, &mut scope, |tokens, scope| {
        let left = scope.expression(tokens)?;
        let next = tokens.peek();
        match next.kind {
            EQUALS => {
                tokens.take();
                difference(left, scope.expression(tokens)?, next.at, &mut scope.budget)
            }
            Kind::Relation(_) => refuse(next.at, "expected an expression or an equation, not an inequality"),
            _ => Ok(left),
        }
    })
}

/// Reads a text that holds nothing but what `read` takes.
pub(super) fn read_alone<T>(
    text: &str,
    scope: &mut Scope,
    read: impl FnOnce(&mut Tokens<'_>, &mut Scope) -> Parsed<T>,
) -> Parsed<T> {
    let mut tokens = Tokens::new(text, Dialect::Eqs, &mut scope.budget)?;
    skip_breaks(&mut tokens);
    let value = read(&mut tokens, scope)?;
    if skip_breaks(&mut tokens) {
        return Err(tokens.unexpected("the end of the formula"));
    }
    Ok(value)
}

fn is_break(token: Token<'_>) -> bool {
    matches!(token.kind, Kind::LineBreak | Kind::Sign(';') | Kind::End)
}

/// Says whether a statement follows.
fn skip_breaks(tokens: &mut Tokens<'_>) -> bool {
    while tokens.take_if(Kind::LineBreak) || tokens.take_if(Kind::Sign(';')) {}
    tokens.peek().kind != Kind::End
}

/// A variable may be used above its declaration, so the names come first.
fn announce_names(tokens: &[Token<'_>], scope: &mut Scope) -> Parsed<()> {
    let mut variables = 0;
    for statement in tokens.split(|&token| is_break(token)) {
        if let Some(name) = declaration::name_in(statement)? {
            variables += 1;
            room_for(variables, limits::VARIABLES, "variables", name.at)?;
            scope.declare_variable(name.text, name.at)?;
            if declaration::is_complex(statement) {
                scope.numbers = Numbers::Complex;
            }
        } else if let [word, name, ..] = *statement
            && word.text == "let"
            && name.kind == Kind::Name
        {
            scope.announce(name.text, name.at)?;
        }
    }
    Ok(())
}

/// Whether the next tokens are `f(a, b) =`.
fn is_heading(tokens: &Tokens<'_>) -> bool {
    let kind = |distance: usize| tokens.ahead(distance).kind;
    let last =
        (2..).step_by(2).find(|&at| (kind(at), kind(at + 1)) != (Kind::Name, Kind::Sign(','))).unwrap_or(2);
    [0, 1, last, last + 1, last + 2].map(kind)
        == [Kind::Name, Kind::Sign('('), Kind::Name, Kind::Sign(')'), EQUALS]
}

fn function<'a>(tokens: &mut Tokens<'a>, scope: &mut Scope<'a>) -> Parsed<()> {
    let (name, mut parameters) = (tokens.take(), Vec::<Token<'_>>::new());
    while tokens.take().kind != Kind::Sign(')') {
        let parameter = tokens.take();
        room_for(parameters.len() + 1, limits::ARGUMENTS, "arguments to a function", parameter.at)?;
        if parameters.iter().any(|other| other.text == parameter.text) {
            return refuse(parameter.at, format!("{} is declared twice", parameter.shown()));
        }
        parameters.push(parameter);
    }
    tokens.take();
    scope.define_function(name, &parameters, parse(tokens)?)
}

fn definition<'a>(tokens: &mut Tokens<'a>, scope: &mut Scope<'a>) -> Parsed<()> {
    tokens.take();
    if is_heading(tokens) {
        return function(tokens, scope);
    }
    let name = tokens.expect(Kind::Name, "a name after `let`")?;
    if !tokens.take_if(EQUALS) {
        return refuse(
            tokens.peek().at,
            "write a definition as `let name = value`, or `let f(a, b) = value`",
        );
    }
    if tokens.peek().kind == Kind::Sign('[') {
        let mend = quoted(&format!("parameter {} in [lower, upper]", name.text));
        return refuse(
            tokens.peek().at,
            format!("a `let` names one value, and groups with `(` and `)`; for an interval, write {mend}"),
        );
    }
    let value = scope.expression(tokens)?;
    scope.define(name.text, value);
    Ok(())
}

/// Reads an expression that equals zero, an equation, or a chain of inequalities.
pub(super) fn relation(
    tokens: &mut Tokens<'_>,
    scope: &mut Scope,
    mut state: impl FnMut(Statement, usize) -> Parsed<()>,
) -> Parsed<()> {
    let at = tokens.peek().at;
    let mut left = scope.expression(tokens)?;
    let mut previous = None;
    while let Kind::Relation(relation) = tokens.peek().kind {
        let sign = tokens.take();
        if previous.is_some_and(|previous| [previous, relation].contains(&Relation::Equal)) {
            return refuse(sign.at, "only inequalities can be chained: write each equation by itself");
        }
        let right = scope.expression(tokens)?;
        state(Statement::of((left, relation, right.clone()), at, &mut scope.budget)?, at)?;
        (left, previous) = (right, Some(relation));
    }
    match previous {
        Some(_) => Ok(()),
        None if left.as_comparison().is_some() => refuse(
            at,
            "a comparison in brackets is 1 or 0: as a condition on the roots, leave the brackets out",
        ),
        None => state(Statement::Equation(left), at),
    }
}
