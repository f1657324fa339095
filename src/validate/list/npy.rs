//! Lists as NumPy arrays, with one root a row.

use ndarray::{ArrayD, ShapeBuilder};
use ndarray_npy::npy::header::Header;
use ndarray_npy::{ReadNpyExt, ReadableElement};

use super::complex::Form;
use super::{RootList, check_length, misfit};
use crate::format::printable;
use crate::{Error, Result};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// An array of plain numbers has a header of 128 bytes with two opening brackets. The header's
/// parser recurses on brackets, so nothing much larger is given to it.
const LONGEST_HEADER: usize = 1024;
const MOST_BRACKETS: usize = 4;

pub(super) fn read(bytes: &[u8], parts: &Form, whole: Option<&Form>) -> Result<RootList> {
    let (header, data) = header(bytes)?;
    let (kind, shape) = (header.type_descriptor.to_string(), &header.shape[..]);
    let count = shape.iter().fold(1, |count: usize, &extent| count.saturating_mul(extent));
    if count > bytes.len() {
        return Err(refusal(format!("it is too short for its shape, {shape:?}")));
    }
    let code = kind.trim_matches(['\'', '<', '>', '=', '|']);
    // `numpy.roots` gives a flat array of floats when all roots are real.
    let is_whole = |whole: &&Form| {
        code.starts_with('c')
            || matches!(*shape, [] | [_] if whole.len() == 1)
            || shape.last() == Some(&whole.len())
    };
    let form = whole.filter(is_whole).unwrap_or(parts);
    let n = form.len();
    match *shape {
        _ if count == 0 => return Ok(RootList::default()),
        [] | [_] if n == 1 || count == n => {}
        [_, columns] if columns == n => {}
        [rows, columns] => return Err(refusal(format!("its rows have {}", misfit(columns, n, rows)))),
        _ => return Err(refusal(format!("its shape is {shape:?}, where [roots, {n}] is expected"))),
    }
    check_length(count / n)?;
    let values = match code {
        "c16" if whole.is_some() => complex_elements(&header, data, f64::from_le_bytes),
        "c8" if whole.is_some() => complex_elements(&header, data, |bytes| f32::from_le_bytes(bytes).into()),
        "f8" => elements(bytes, |x: f64| x),
        "f4" => elements(bytes, |x: f32| x.into()),
        "i8" => elements(bytes, |x: i64| x as f64),
        "i4" => elements(bytes, |x: i32| x.into()),
        _ if whole.is_some() => {
            Err(refusal(format!("its type is {kind}: save the roots with `.astype(complex)`")))
        }
        _ => Err(refusal(format!("its type is {kind}: save the real roots with `.real.astype(float)`"))),
    }?;
    let mut coordinates = Vec::new();
    for (k, value) in values.into_iter().enumerate() {
        let not_real =
            || refusal(format!("root {} has a complex value for `{}`", k / n + 1, form.names[k % n]));
        coordinates.extend(form.coordinates(k % n, value).ok_or_else(not_real)?);
    }
    Ok(RootList::from_points(coordinates.chunks(parts.len())))
}

/// With the bytes after it.
fn header(mut bytes: &[u8]) -> Result<(Header, &[u8])> {
    let length = match bytes[MAGIC.len()..] {
        [1, _, a, b, ..] => u16::from_le_bytes([a, b]).into(),
        [_, _, a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]) as usize,
        _ => 0,
    };
    let text = bytes.iter().skip(MAGIC.len() + 4).take(length);
    if length > LONGEST_HEADER || text.filter(|byte| b"([{".contains(byte)).count() > MOST_BRACKETS {
        return Err(refusal("its header is not that of an array of plain numbers"));
    }
    Ok((Header::from_reader(&mut bytes).map_err(refusal)?, bytes))
}

/// In row-major order, however they are stored.
fn elements<T: ReadableElement + Copy>(bytes: &[u8], convert: impl Fn(T) -> f64) -> Result<Vec<[f64; 2]>> {
    Ok(ArrayD::<T>::read_npy(bytes).map_err(refusal)?.iter().map(|&x| [convert(x), 0.0]).collect())
}

/// Like [`elements`], for pairs of floats that `part` reads from their little-endian bytes.
fn complex_elements<const BYTES: usize>(
    header: &Header,
    data: &[u8],
    part: impl Fn([u8; BYTES]) -> f64,
) -> Result<Vec<[f64; 2]>> {
    let is_big_endian = header.type_descriptor.to_string().contains('>');
    let read = |mut bytes: [u8; BYTES]| {
        if is_big_endian {
            bytes.reverse();
        }
        part(bytes)
    };
    let values =
        data.as_chunks().0.as_chunks().0.iter().map(|pair: &[[u8; BYTES]; 2]| pair.map(read)).collect();
    let array = ArrayD::from_shape_vec(header.shape.clone().set_f(header.layout.is_fortran()), values);
    Ok(array.map_err(|_| refusal("its length does not fit its shape"))?.iter().copied().collect())
}

fn refusal(cause: impl ToString) -> Error {
    Error::invalid(format!("the NumPy array cannot be read: {}", printable(&cause.to_string())))
}
