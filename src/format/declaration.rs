//! The declarations of the `.eqs` format: `x in [a, b]`, `z in [a, b] + i*[c, d]` and
//! `parameter p in [a, b]`.

use super::draft::{Domain, Draft};
use super::formula::Scope;
use super::syntax::{Kind, Token, Tokens, decimal_comma};
use super::text::{Fault, Parsed, quoted, refuse};
use crate::Expr;

const KEYWORD: &str = "parameter";
const RECTANGLE: &str = "write a complex unknown's rectangle as `[a, b] + i*[c, d]`";

/// The name that a statement declares, if it is a declaration. Near misses are refused.
pub(super) fn name_in<'a>(statement: &[Token<'a>]) -> Parsed<Option<Token<'a>>> {
    let sign = statement.iter().position(|token| token.kind == Kind::In);
    let as_parameter = |name: Token<'_>| quoted(&format!("{KEYWORD} {} in [lower, upper]", name.text));
    match (statement, sign) {
        (&[name, ..], Some(1)) if name.kind == Kind::Name => Ok(Some(name)),
        (&[word, name, ..], Some(2)) if [word.kind, name.kind] == [Kind::Name; 2] => match word.text {
            KEYWORD => Ok(Some(name)),
            "complex" => refuse(word.at, format!("leave out `complex`, and {RECTANGLE}")),
            _ => refuse(
                word.at,
                format!("leave out {} for an unknown, or write {}", word.shown(), as_parameter(name)),
            ),
        },
        (&[word, name, ..], None) if word.text == KEYWORD && name.kind == Kind::Name => {
            let as_value = quoted(&format!("let {} = value", name.text));
            refuse(word.at, format!("write {}, or {as_value} for one value", as_parameter(name)))
        }
        (_, Some(sign)) => {
            refuse(statement[sign].at, "declare each variable on a line of its own, as `x in [0, 1]`")
        }
        _ => Ok(None),
    }
}

/// Whether a declaration goes on with `+` after its first interval.
pub(super) fn is_complex(statement: &[Token<'_>]) -> bool {
    let mut depth = 0;
    statement.iter().any(|token| {
        depth += i32::from(token.kind == Kind::Sign('[')) - i32::from(token.kind == Kind::Sign(']'));
        depth == 0 && token.kind == Kind::Sign('+')
    })
}

/// For a statement that [`name_in`] has let through.
pub(super) fn is_next(tokens: &Tokens<'_>) -> bool {
    let is_name = |distance: usize| tokens.ahead(distance).kind == Kind::Name;
    (1..=2).any(|words| (0..words).all(is_name) && tokens.ahead(words).kind == Kind::In)
}

pub(super) fn read(tokens: &mut Tokens<'_>, scope: &mut Scope, draft: &mut Draft) -> Parsed<()> {
    let is_parameter = tokens.ahead(1).kind == Kind::Name && tokens.take().text == KEYWORD;
    let name = tokens.take();
    tokens.take();
    let side = interval(tokens, scope)?;
    let next = tokens.peek();
    let domain = match next.kind {
        Kind::Sign('+') if is_parameter => return refuse(next.at, complex_parameter(name.text)),
        Kind::Sign('+') => Domain::Complex(side, imaginary_side(tokens, scope)?),
        Kind::Sign('-' | '*') => return refuse(next.at, RECTANGLE),
        _ if is_parameter => Domain::Parameter(side),
        _ => Domain::Real(side),
    };
    draft.declare(name.text, domain, name.at)
}

pub(super) fn complex_parameter(name: &str) -> String {
    format!(
        "the parameter {} cannot be complex: declare two real ones, `a` and `b`, and use `a + 1i*b`",
        quoted(name)
    )
}

/// Reads `+ i*[c, d]`. The unit may also follow the interval, and its `*` may be left out.
fn imaginary_side(tokens: &mut Tokens<'_>, scope: &mut Scope) -> Parsed<[Expr; 2]> {
    let take_unit = |tokens: &mut Tokens<'_>| match tokens.take() {
        Token { text: "i" | "j" | "1i" | "1j", .. } => Ok(()),
        other => refuse(other.at, RECTANGLE),
    };
    tokens.take();
    if tokens.peek().kind == Kind::Sign('[') {
        let side = interval(tokens, scope)?;
        tokens.take_if(Kind::Sign('*'));
        return take_unit(tokens).map(|()| side);
    }
    take_unit(tokens)?;
    tokens.take_if(Kind::Sign('*'));
    interval(tokens, scope)
}

fn interval(tokens: &mut Tokens<'_>, scope: &mut Scope) -> Parsed<[Expr; 2]> {
    let opening = tokens.take();
    if opening.kind != Kind::Sign('[') || tokens.peek().kind == Kind::Sign(']') {
        return refuse(opening.at, "expected a closed interval with two bounds, such as `[-1, 1]`");
    }
    let lower = scope.expression(tokens)?;
    let comma = tokens.expect(Kind::Sign(','), "`,` and the upper bound")?;
    let upper = scope.expression(tokens)?;
    tokens.expect(Kind::Sign(']'), "`]` after the upper bound").map_err(|fault| {
        // In `[0,5; 1]` the first comma is the culprit.
        let more_follows = matches!(tokens.peek().kind, Kind::Sign(',' | ';'));
        let culprit = decimal_comma(tokens.text, comma.at).filter(|_| more_follows);
        culprit.map_or(fault, |message| Fault::new(comma.at, message))
    })?;
    Ok([lower, upper])
}
