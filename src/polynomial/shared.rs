//! Tensors at one point, with the work that they and their derivatives have in common done once.

use super::{Basis, Polynomial, tables};
use crate::arith::Number;

/// An axis, and the basis along it.
type Key = (usize, Basis);

pub(crate) struct Shared<'a, N> {
    /// The basis polynomials, and their derivatives once those are needed.
    tables: Vec<(Key, [Vec<N>; 2])>,
    /// The last tensor whose rows were summed, and whether with derivatives.
    summed: Option<(&'a Polynomial, bool)>,
    /// One for each of its rows that is not zero.
    row_sums: Vec<N>,
    sums: Vec<Option<N>>,
}

impl<N> Default for Shared<'_, N> {
    fn default() -> Self {
        Self { tables: Vec::new(), summed: None, row_sums: Vec::new(), sums: Vec::new() }
    }
}

/// An entry does not depend on its table's length, so no value depends on what was asked before.
fn table<'t, N: Number>(
    known: &'t mut Vec<(Key, [Vec<N>; 2])>,
    key: Key,
    x: &N,
    extent: usize,
    differentiated: bool,
) -> &'t [N] {
    let place = known.iter().position(|entry| entry.0 == key).unwrap_or_else(|| {
        known.push((key, Default::default()));
        known.len() - 1
    });
    let [values, slopes] = &mut known[place].1;
    if values.len() < extent {
        *values = tables::values(key.1, x, extent);
    }
    if differentiated && slopes.len() < extent {
        *slopes = tables::derivatives(key.1, &values[..extent]);
    }
    if differentiated { &slopes[..extent] } else { &values[..extent] }
}

impl<'a, N: Number> Shared<'a, N> {
    /// Sums over one axis after another, from the last. `None` for a tensor of zeros.
    pub(super) fn contract(
        &mut self,
        tensor: &'a Polynomial,
        point: &[N],
        along: Option<usize>,
    ) -> Option<N> {
        let Self { tables, summed, row_sums, sums } = self;
        let (last, basis) = (tensor.extents.len() - 1, tensor.basis);
        let is_along = |axis| along == Some(axis);
        if !summed.is_some_and(|(other, slopes)| std::ptr::eq(other, tensor) && slopes == is_along(last)) {
            let table = table(tables, (last, basis), &point[last], tensor.extents[last], is_along(last));
            *row_sums = N::dots(tensor.rows().filter(|row| !row.is_empty()), table);
            *summed = Some((tensor, is_along(last)));
        }
        let mut dots = row_sums.iter().cloned();
        sums.clear();
        sums.extend(tensor.row_lengths.iter().map(|&used| if used > 0 { dots.next() } else { None }));
        for (axis, &extent) in tensor.extents[..last].iter().enumerate().rev() {
            let table = table(tables, (axis, basis), &point[axis], extent, is_along(axis));
            for group in 0..sums.len() / extent {
                let terms = sums[group * extent..].iter().zip(table);
                let terms = terms.filter_map(|(sum, value)| Some(sum.as_ref()?.times(value)));
                sums[group] = terms.reduce(|total, term| total.plus(&term));
            }
            sums.truncate(sums.len() / extent);
        }
        sums.pop().flatten()
    }
}
