//! Lists as JSON: arrays of points, records, columns, and the answers of `vroots solve`.

use serde_json::{Map, Value};

use super::complex::Form;
use super::{RootList, not_a_number, number};
use crate::format::printable;
use crate::{Error, Result, limits};

/// A value, or the cause of its refusal.
type Read<T> = std::result::Result<T, String>;

pub(super) fn read(text: &str, parts: &Form, whole: Option<&Form>) -> Result<RootList> {
    let document: Value = serde_json::from_str(text).map_err(|error| {
        let (line, column, cause) = (error.line(), error.column().max(1), error.to_string());
        let cause = cause.rsplit_once(" at line ").map_or(&cause[..], |parts| parts.0);
        Error::Syntax { line, column, message: format!("this is not JSON: {}", printable(cause)) }
    })?;
    match &document {
        Value::Array(entries) => from_entries(entries, parts, whole),
        Value::Object(fields) => from_object(fields, parts, whole),
        _ => Err(Error::invalid("expected an array of roots")),
    }
}

fn from_object(fields: &Map<String, Value>, parts: &Form, whole: Option<&Form>) -> Result<RootList> {
    let variables = &parts.names;
    if let Some(Value::Array(names)) = fields.get("variables")
        && names
            .iter()
            .zip(variables)
            .any(|(name, own)| name != own && variables.iter().any(|other| name == other))
    {
        return Err(Error::invalid("the list has the problem's variables in another order"));
    }
    if let Some(Value::Array(entries)) = fields.get("roots").or(fields.get("points")) {
        let mut list = from_entries(entries, parts, whole)?;
        if let Some(boxes) = fields.get("boxes").filter(|boxes| !boxes.is_null()) {
            let boxes = boxes.as_array().ok_or_else(|| Error::invalid("`boxes` must be an array"))?;
            list.boxes = Some(each(boxes, sides)?);
        }
        return Ok(list);
    }
    // An array for each variable, or an object by row number as pandas writes.
    let form = named_in(fields, parts, whole);
    let column = |(place, name): (usize, &String)| {
        let read = |value: &Value| value_at(form, place, value);
        match fields.get(name) {
            Some(Value::Array(values)) => each(values, read),
            Some(Value::Object(values)) if named_parts(values).is_none() => each(values.values(), read),
            Some(value) => each([value], read),
            None => Err(Error::invalid(printable(&format!(
                "expected an array under `roots`, or values under `{name}`"
            )))),
        }
    };
    let columns: Vec<Vec<Vec<f64>>> = form.names.iter().enumerate().map(column).collect::<Result<_>>()?;
    let rows = columns.iter().map(Vec::len).max().unwrap_or(0);
    let point = |row: usize| {
        columns.iter().filter_map(|column| column.get(row)).flatten().copied().collect::<Vec<_>>()
    };
    Ok(RootList::from_points((0..rows).map(point)))
}

/// The form whose names are an object's keys.
fn named_in<'a>(fields: &Map<String, Value>, parts: &'a Form, whole: Option<&'a Form>) -> &'a Form {
    whole.filter(|_| !parts.names.iter().all(|name| fields.contains_key(name))).unwrap_or(parts)
}

fn from_entries(entries: &[Value], parts: &Form, whole: Option<&Form>) -> Result<RootList> {
    let listed = |value: &Value| {
        let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        match whole.filter(|whole| whole.len() == values.len()) {
            Some(whole) => {
                joined(values.iter().enumerate().map(|(place, value)| value_at(whole, place, value)))
            }
            None => coordinates(value),
        }
    };
    let is_flat = entries.iter().all(|entry| entry.is_number() || (whole.is_some() && entry.is_string()));
    if whole.unwrap_or(parts).len() > 1 && !entries.is_empty() && is_flat {
        return Ok(RootList::from_points(each([&Value::from(entries)], listed)?));
    }
    let point = |entry: &Value| match entry {
        Value::Object(fields) if whole.is_none() || named_parts(fields).is_none() => {
            match fields.get("point") {
                Some(point) => listed(point),
                None => {
                    let form = named_in(fields, parts, whole);
                    let missing = |name| printable(&format!("it has neither `point` nor `{name}`"));
                    let read =
                        |(place, name)| value_at(form, place, fields.get(name).ok_or_else(|| missing(name))?);
                    joined(form.names.iter().enumerate().map(read))
                }
            }
        }
        _ => listed(entry),
    };
    let has_boxes = entries.iter().any(|entry| entry.get("box").is_some());
    let own_box = |entry: &Value| sides(entry.get("box").ok_or("it has no `box`, as others do")?);
    let (points, boxes) = (each(entries, point)?, has_boxes.then(|| each(entries, own_box)).transpose()?);
    // In an answer of vroots, one box may stand for several roots.
    let copies = |entry: &Value| entry.get("at_least").filter(|_| entry["status"] == "undecided")?.as_u64();
    let counts: Vec<usize> = entries.iter().map(|entry| copies(entry).unwrap_or(1).max(1) as usize).collect();
    let total = counts.iter().fold(0, |total: usize, &count| total.saturating_add(count));
    let longest = points.iter().map(Vec::len).chain(boxes.iter().flatten().map(Vec::len)).max().unwrap_or(0);
    if (total - counts.len()).saturating_mul(longest.max(1)) > limits::ANSWER_BOXES {
        return Err(Error::invalid("the counts under `at_least` are too large for a list"));
    }
    Ok(RootList { points: repeated(points, &counts), boxes: boxes.map(|boxes| repeated(boxes, &counts)) })
}

fn repeated<T: Clone>(items: Vec<T>, counts: &[usize]) -> Vec<T> {
    items.into_iter().zip(counts).flat_map(|(item, &count)| std::iter::repeat_n(item, count)).collect()
}

/// Reads one thing for each root, and names the root at fault.
fn each<'a, T>(
    values: impl IntoIterator<Item = &'a Value>,
    read: impl Fn(&Value) -> Read<T>,
) -> Result<Vec<T>> {
    let numbered =
        |(value, place)| read(value).map_err(|cause| Error::invalid(format!("root {place}: {cause}")));
    values.into_iter().zip(1_usize..).map(numbered).collect()
}

fn joined(values: impl Iterator<Item = Read<Vec<f64>>>) -> Read<Vec<f64>> {
    Ok(values.collect::<Read<Vec<_>>>()?.concat())
}

/// The coordinates that one value gives. A complex one may also be a pair or an object.
fn value_at(form: &Form, place: usize, value: &Value) -> Read<Vec<f64>> {
    let pair = match value {
        Value::String(text) => return form.read(place, text),
        _ if !form.is_complex(place) => return Ok(vec![scalar(value)?]),
        Value::Array(pair) if pair.len() == 2 => Some([&pair[0], &pair[1]]),
        Value::Object(fields) => named_parts(fields),
        _ => None,
    };
    match pair {
        Some([re, im]) => Ok(vec![scalar(re)?, scalar(im)?]),
        None => Ok(vec![scalar(value)?, 0.0]),
    }
}

fn named_parts(fields: &Map<String, Value>) -> Option<[&Value; 2]> {
    [["re", "im"], ["real", "imag"]].into_iter().find_map(|[re, im]| Some([fields.get(re)?, fields.get(im)?]))
}

fn coordinates(value: &Value) -> Read<Vec<f64>> {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(scalar).collect()
}

fn sides(value: &Value) -> Read<Vec<[f64; 2]>> {
    const SHAPE: &str = "a box must be an array of [lower, upper] pairs";
    let side = |side: &Value| coordinates(side)?.try_into().map_err(|_| SHAPE.to_owned());
    match value.as_array().ok_or(SHAPE)?.as_slice() {
        [first, _] if !first.is_array() => Ok(vec![side(value)?]),
        sides => sides.iter().map(side).collect(),
    }
}

/// JSON has no NaN, for which writers put `null`.
fn scalar(value: &Value) -> Read<f64> {
    match value {
        Value::Null => Ok(f64::NAN),
        Value::String(text) => number(text).ok_or_else(|| not_a_number(text)),
        _ => value.as_f64().ok_or_else(|| not_a_number(&value.to_string())),
    }
}
