//! The `.json` format. Values stay as text until their place tells whether they are exact.

pub(super) mod document;
mod tensor;

use self::document::Value;
use super::draft::{Draft, check_name};
use super::eqs;
use super::formula::Scope;
use super::text::{Fault, NOT_UNICODE, Parsed, quoted, refuse};
use crate::{Expr, Problem, limits};

const SHAPE: &str = r#"an object such as {"variables": {"x": [0, 2]}, "equations": ["x^2 = 2"]}"#;

pub(super) fn read(text: &str) -> Parsed<Problem> {
    let whole = Value::of_document(text)?;
    let [mut variables, mut equations, mut format, mut comment] = [None; 4];
    for (key, value) in whole.members(SHAPE, 16)? {
        let name = key.string("a key")?;
        let slot = match name.as_str() {
            "variables" => &mut variables,
            "equations" => &mut equations,
            "format" => &mut format,
            "comment" => &mut comment,
            _ => {
                let known = "a problem has `variables` and `equations`, and may have `format` and `comment`";
                return refuse(key.at, format!("unknown key {}: {known}", quoted(&name)));
            }
        };
        if slot.replace(value).is_some() {
            return refuse(key.at, format!("the key `{name}` is given twice"));
        }
    }
    if let Some(format) = format.filter(|format| format.text != "1") {
        return refuse(format.at, format!("this release reads format 1, not {}", quoted(format.text)));
    }
    let missing = |key: &str| Fault::new(whole.at, format!("`{key}` is missing: expected {SHAPE}"));
    let (mut scope, mut draft) = (Scope::default(), Draft::default());
    read_variables(variables.ok_or_else(|| missing("variables"))?, &mut scope, &mut draft)?;
    read_equations(equations.ok_or_else(|| missing("equations"))?, &mut scope, &mut draft)?;
    draft.finish()
}

fn read_variables(variables: Value<'_>, scope: &mut Scope, draft: &mut Draft) -> Parsed<()> {
    let members =
        variables.members(r#"the variables as an object such as {"x": [-1, 1]}"#, limits::VARIABLES)?;
    let mut names = Vec::new();
    for (key, _) in &members {
        let name = key.string("a name")?;
        if name.contains(char::REPLACEMENT_CHARACTER) {
            return refuse(key.at, NOT_UNICODE);
        }
        check_name(&name).or_else(|message| refuse(key.at, message))?;
        scope.declare_variable(&name, key.at)?;
        names.push(name);
    }
    for (name, (key, interval)) in names.iter().zip(members) {
        let expected = "an interval `[lower, upper]`, with decimal points";
        let [lower, upper] = interval.items(expected, 16)?[..] else {
            return refuse(interval.at, format!("expected {expected}"));
        };
        draft.variable(name, [read_bound(lower, scope)?, read_bound(upper, scope)?], key.at)?;
    }
    Ok(())
}

fn read_bound(bound: Value<'_>, scope: &mut Scope) -> Parsed<Expr> {
    let mut read = |text: &str| eqs::read_alone(text, scope, |tokens, scope| scope.expression(tokens));
    if bound.is_number() {
        return read(bound.text).map_err(|fault| Fault::new(bound.at, fault.message));
    }
    let text = bound.string(r#"a bound: a number, or a string such as "2*pi" or "inf""#)?;
    read(&text).map_err(|fault| bound.place_in_string(fault))
}

fn read_equations(equations: Value<'_>, scope: &mut Scope, draft: &mut Draft) -> Parsed<()> {
    let expected = r#"an equation: a string, {"chebyshev": [...]} or {"power": [...]}"#;
    let mut coefficients = 0;
    for equation in equations.items("a list of equations", limits::VARIABLES + limits::FILE_INEQUALITIES)? {
        if !equation.text.starts_with('{') {
            let text = equation.string(expected)?;
            draft.enclosing_string = Some(equation.at);
            eqs::read_alone(&text, scope, |tokens, scope| eqs::relation(tokens, scope, draft))
                .map_err(|fault| equation.place_in_string(fault))?;
            draft.enclosing_string = None;
            continue;
        }
        let [(basis, entries)] = equation.members(expected, 16)?[..] else {
            return refuse(equation.at, format!("expected {expected}"));
        };
        let make = match basis.string("a basis")?.as_str() {
            "chebyshev" => Expr::chebyshev_tensor,
            "power" => Expr::power_tensor,
            other => {
                return refuse(
                    basis.at,
                    format!("unknown basis {}: write `chebyshev` or `power`", quoted(other)),
                );
            }
        };
        let tensor = tensor::read(entries, &mut coefficients)?;
        draft.equation(make(&tensor).map_err(|error| Fault::from_error(entries.at, error))?, equation.at)?;
    }
    Ok(())
}
