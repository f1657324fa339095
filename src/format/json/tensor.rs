//! Nested lists of doubles. One pass over the checked JSON finds the place of any fault.

use ndarray::ArrayD;

use super::document::Value;
use crate::format::draft::room_for;
use crate::format::text::{Parsed, quoted, refuse};
use crate::limits;

/// `in_file` counts the coefficients of all the file's tensors.
pub(super) fn read(value: Value<'_>, in_file: &mut usize) -> Parsed<ArrayD<f64>> {
    let is_blank = |byte: u8| byte.is_ascii_whitespace() || byte == b',';
    let axes = value.text.bytes().filter(|&byte| !is_blank(byte)).take_while(|&byte| byte == b'[').count();
    if !(1..=limits::TENSOR_AXES).contains(&axes) {
        let limit = limits::TENSOR_AXES;
        return refuse(value.at, format!("expected a list of coefficients, nested at most {limit} deep"));
    }
    let mut shape = vec![0; axes];
    // Each open list's place, and its entries so far.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut coefficients = Vec::new();
    let mut next = 0;
    while let Some(&byte) = value.text.as_bytes().get(next) {
        let (at, rest) = (value.at + next, &value.text[next..]);
        next += 1;
        if is_blank(byte) {
            continue;
        }
        if byte == b']' {
            let (start, entries) = open.pop().unwrap_or_default();
            check_length(entries, &mut shape[open.len()], start)?;
            continue;
        }
        if let Some((_, entries)) = open.last_mut() {
            *entries += 1;
        }
        if (byte == b'[') != (open.len() < axes) {
            return refuse(at, format!("the tensor is ragged: every coefficient must be {axes} lists deep"));
        }
        if byte == b'[' {
            open.push((at, 0));
            continue;
        }
        let length = rest.bytes().position(|byte| is_blank(byte) || byte == b']').unwrap_or(rest.len());
        coefficients.push(coefficient(&rest[..length], at)?);
        next += length - 1;
        *in_file += 1;
        room_for(coefficients.len(), limits::TENSOR_COEFFICIENTS, "coefficients in a tensor", at)?;
        room_for(*in_file, limits::FILE_COEFFICIENTS, "coefficients in all", at)?;
    }
    ArrayD::from_shape_vec(shape, coefficients).or_else(|error| refuse(value.at, error.to_string()))
}

/// The first list along an axis sets its extent.
fn check_length(entries: usize, extent: &mut usize, at: usize) -> Parsed<()> {
    if entries == 0 {
        return refuse(at, "a list of coefficients cannot be empty");
    }
    if *extent != 0 && *extent != entries {
        let lengths = format!("this list has length {entries}, but the first has {extent}");
        return refuse(at, format!("the tensor is ragged: {lengths}; pad with zeros"));
    }
    *extent = entries;
    Ok(())
}

fn coefficient(text: &str, at: usize) -> Parsed<f64> {
    match text.parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        Ok(_) => refuse(at, format!("{} is beyond the largest double, 1.8e308", quoted(text))),
        Err(_) => refuse(at, format!("a coefficient must be a finite number, not {}", quoted(text))),
    }
}
