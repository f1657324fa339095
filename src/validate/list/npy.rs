//! Lists as NumPy arrays, with one root a row.

use ndarray::ArrayD;
use ndarray_npy::npy::header::Header;
use ndarray_npy::{ReadNpyExt, ReadableElement};

use super::{RootList, check_length, misfit};
use crate::format::printable;
use crate::{Error, Result};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// An array of plain numbers has a header of 128 bytes with two opening brackets. The header's
/// parser recurses on brackets, so nothing much larger is given to it.
const LONGEST_HEADER: usize = 1024;
const MOST_BRACKETS: usize = 4;

pub(super) fn read(bytes: &[u8], n: usize) -> Result<RootList> {
    let header = header(bytes)?;
    let (kind, shape) = (header.type_descriptor.to_string(), &header.shape[..]);
    let count = shape.iter().fold(1, |count: usize, &extent| count.saturating_mul(extent));
    if count > bytes.len() {
        return Err(refusal(format!("it is too short for its shape, {shape:?}")));
    }
    match *shape {
        _ if count == 0 => return Ok(RootList::default()),
        [] | [_] if n == 1 || count == n => {}
        [_, columns] if columns == n => {}
        [rows, columns] => return Err(refusal(format!("its rows have {}", misfit(columns, n, rows)))),
        _ => return Err(refusal(format!("its shape is {shape:?}, where [roots, {n}] is expected"))),
    }
    check_length(count / n)?;
    let values = match kind.trim_matches(['\'', '<', '>', '=', '|']) {
        "f8" => elements(bytes, |x: f64| x),
        "f4" => elements(bytes, |x: f32| x.into()),
        "i8" => elements(bytes, |x: i64| x as f64),
        "i4" => elements(bytes, |x: i32| x.into()),
        _ => Err(refusal(format!("its type is {kind}: save the real roots with `.real.astype(float)`"))),
    }?;
    Ok(RootList::from_points(values.chunks(n)))
}

fn header(bytes: &[u8]) -> Result<Header> {
    let length = match bytes[MAGIC.len()..] {
        [1, _, a, b, ..] => u16::from_le_bytes([a, b]).into(),
        [_, _, a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]) as usize,
        _ => 0,
    };
    let text = bytes.iter().skip(MAGIC.len() + 4).take(length);
    if length > LONGEST_HEADER || text.filter(|byte| b"([{".contains(byte)).count() > MOST_BRACKETS {
        return Err(refusal("its header is not that of an array of plain numbers"));
    }
    Header::from_reader(&mut &bytes[..]).map_err(refusal)
}

/// In row-major order, however they are stored.
fn elements<T: ReadableElement + Copy>(bytes: &[u8], convert: impl Fn(T) -> f64) -> Result<Vec<f64>> {
    Ok(ArrayD::<T>::read_npy(bytes).map_err(refusal)?.iter().copied().map(convert).collect())
}

fn refusal(cause: impl ToString) -> Error {
    Error::invalid(format!("the NumPy array cannot be read: {}", printable(&cause.to_string())))
}
