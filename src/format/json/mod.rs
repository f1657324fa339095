//! The `.json` format. Values stay as text until their place tells whether they are exact.

pub(super) mod document;
mod tensor;
mod variables;

use self::document::Value;
use super::draft::Draft;
use super::eqs;
use super::formula::Scope;
use super::text::{Fault, Parsed, quoted, refuse};
use crate::{Expr, Problem, limits};

const SHAPE: &str = r#"an object such as {"variables": [{"x": [0, 2]}], "equations": ["x^2 = 2"]}"#;

pub(super) fn read(text: &str) -> Parsed<Problem> {
    let whole = Value::of_document(text)?;
    let [mut variables, mut parameters, mut equations, mut format, mut comment] = [None; 5];
    for (key, value) in whole.members(SHAPE, 16)? {
        let name = key.string("a key")?;
        let slot = match name.as_str() {
            "variables" => &mut variables,
            "parameters" => &mut parameters,
            "equations" => &mut equations,
            "format" => &mut format,
            "comment" => &mut comment,
            _ => {
                let known = "a problem has `variables` and `equations`, and may have `parameters`, `format` and `comment`";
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
    variables::read(variables.ok_or_else(|| missing("variables"))?, parameters, &mut scope, &mut draft)?;
    read_equations(equations.ok_or_else(|| missing("equations"))?, &mut scope, &mut draft)?;
    draft.finish()
}

fn read_equations(equations: Value<'_>, scope: &mut Scope, draft: &mut Draft) -> Parsed<()> {
    let expected = r#"an equation: a string, {"chebyshev": [...]} or {"power": [...]}"#;
    let mut coefficients = 0;
    for equation in equations.items("a list of equations", limits::VARIABLES + limits::FILE_INEQUALITIES)? {
        if !equation.text.starts_with('{') {
            let text = equation.string(expected)?;
            draft.enclosing_string = Some(equation.at);
            eqs::read_alone(&text, scope, |tokens, scope| {
                eqs::relation(tokens, scope, |statement, at| draft.state(statement, at))
            })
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
