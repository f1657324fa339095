//! The keys `variables` and `parameters`.

use rustc_hash::FxHashSet;

use super::document::Value;
use crate::format::declaration::complex_parameter;
use crate::format::draft::{Domain, Draft, check_name};
use crate::format::eqs;
use crate::format::formula::{Numbers, Scope};
use crate::format::text::{Fault, NOT_UNICODE, Parsed, quoted, refuse};
use crate::{Expr, limits};

pub(super) fn read(
    variables: Value<'_>,
    parameters: Option<Value<'_>>,
    scope: &mut Scope,
    draft: &mut Draft,
) -> Parsed<()> {
    let members = declarations(variables)?;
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
    let parameters = parameters.map_or(Ok(FxHashSet::default()), |list| read_parameters(list, &names))?;
    for (name, (key, value)) in names.iter().zip(members) {
        let domain = match (value.text.starts_with('{'), parameters.contains(name)) {
            (true, true) => return refuse(value.at, complex_parameter(name)),
            (true, false) => read_rectangle(value, scope)?,
            (false, true) => Domain::Parameter(read_interval(value, scope)?),
            (false, false) => Domain::Real(read_interval(value, scope)?),
        };
        draft.declare(name, domain, key.at)?;
    }
    Ok(())
}

/// Each name with its domain. Only a list keeps its order when a tool sorts the keys.
fn declarations(variables: Value<'_>) -> Parsed<Vec<(Value<'_>, Value<'_>)>> {
    let expected = r#"the variables as an object or a list, such as [{"x": [-1, 1]}, {"y": [0, 2]}]"#;
    if !variables.text.starts_with('[') {
        return variables.members(expected, limits::VARIABLES);
    }
    let items = variables.items(expected, limits::VARIABLES)?;
    if items.first().is_some_and(|item| !item.text.starts_with(['{', '['])) {
        return refuse(variables.at, format!("expected {expected}"));
    }
    items.into_iter().map(declaration).collect()
}

fn declaration(item: Value<'_>) -> Parsed<(Value<'_>, Value<'_>)> {
    let expected = r#"one variable with its interval, as {"x": [-1, 1]} or ["x", [-1, 1]]"#;
    if item.text.starts_with('[') {
        if let [name, domain] = item.items(expected, 16)?[..] {
            return Ok((name, domain));
        }
    } else if let [member] = item.members(expected, 16)?[..] {
        return Ok(member);
    }
    refuse(item.at, format!("expected {expected}"))
}

fn read_parameters(list: Value<'_>, variables: &[String]) -> Parsed<FxHashSet<String>> {
    let expected = r#"a list of names such as ["p"], each with its interval under `variables`"#;
    let variables: FxHashSet<&String> = variables.iter().collect();
    let mut parameters = FxHashSet::default();
    for item in list.items(expected, limits::VARIABLES)? {
        let name = item.string("a parameter's name")?;
        let shown = quoted(&name);
        if !variables.contains(&name) {
            return refuse(
                item.at,
                format!("the parameter {shown} has no interval: give it one under `variables`"),
            );
        }
        if !parameters.insert(name) {
            return refuse(item.at, format!("the parameter {shown} is listed twice"));
        }
    }
    Ok(parameters)
}

fn read_rectangle(rectangle: Value<'_>, scope: &mut Scope) -> Parsed<Domain> {
    let expected = r#"an interval `[lower, upper]`, or {"re": [a, b], "im": [c, d]} for a complex unknown"#;
    let members = rectangle.members(expected, 16)?;
    let part = |name: &str| members.iter().find(|(key, _)| key.string("a key").is_ok_and(|key| key == name));
    let (Some(&(_, re)), Some(&(_, im)), 2) = (part("re"), part("im"), members.len()) else {
        return refuse(rectangle.at, format!("expected {expected}"));
    };
    scope.numbers = Numbers::Complex;
    Ok(Domain::Complex(read_interval(re, scope)?, read_interval(im, scope)?))
}

fn read_interval(interval: Value<'_>, scope: &mut Scope) -> Parsed<[Expr; 2]> {
    let expected = "an interval `[lower, upper]`, with decimal points";
    let [lower, upper] = interval.items(expected, 16)?[..] else {
        return refuse(interval.at, format!("expected {expected}"));
    };
    Ok([read_bound(lower, scope)?, read_bound(upper, scope)?])
}

fn read_bound(bound: Value<'_>, scope: &mut Scope) -> Parsed<Expr> {
    let mut read = |text: &str| eqs::read_alone(text, scope, |tokens, scope| scope.expression(tokens));
    if bound.is_number() {
        return read(bound.text).map_err(|fault| Fault::new(bound.at, fault.message));
    }
    let text = bound.string(r#"a bound: a number, or a string such as "2*pi" or "inf""#)?;
    read(&text).map_err(|fault| bound.place_in_string(fault))
}
