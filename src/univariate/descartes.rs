//! Where a polynomial's roots end. Past them it grows so fast that models would cover little at a time.

use rug::Integer;

use crate::arith::Iv;
use crate::isolate::Cell;
use crate::polynomial::integer::height;
use crate::watch::{Pacer, Watch};

/// The end is sought among the octaves, and then in so many halvings of the last.
const HALVINGS: usize = 3;
/// A test that takes more additions of bits than this is given up: about a tenth of a second.
const MOST_WORK: usize = 1 << 33;

/// Divides a polynomial in y by y - 1. The remainder comes first, and then the quotient.
fn accumulate(coefficients: &mut [Integer]) {
    coefficients.iter_mut().rev().reduce(|higher, sum| {
        *sum += &*higher;
        sum
    });
}

/// Whether p certainly has no root from a cell's lower end c on, which must be positive.
///
/// After j divisions, p(c y) is a polynomial in y - 1 plus (y - 1)^j times one in y. If no coefficient
/// of either has another sign than the leading one, no term has for y >= 1. The first is not zero there.
pub(super) fn has_no_root_from(p: &[Integer], cell: &Cell, watch: &Watch) -> Option<bool> {
    let (c, pacer) = (cell.lo.to_rational()?, Pacer::new(watch));
    let (u, shift) = (c.numer(), c.denom().significant_bits() as usize - 1);
    let bits = height(p) as usize + p.len() * (1 + shift.max(u.significant_bits() as usize));
    (p.len() * bits <= MOST_WORK / 16).then_some(())?;
    let mut power = Integer::from(1);
    let scaled = |(i, a): (usize, &Integer)| {
        let term = Integer::from(a * &power) << (shift * (p.len() - 1 - i));
        power *= u;
        term
    };
    let mut sums: Vec<Integer> = p.iter().enumerate().map(scaled).collect();
    let is_contrary = |sum: &Integer| sum.cmp0() == p[p.len() - 1].cmp0().reverse();
    for done in 0..p.len() {
        if !sums[done..].iter().any(is_contrary) {
            return Some(!sums[0].is_zero());
        }
        ((done + 1) * p.len() * bits <= MOST_WORK && pacer.allows_products(p.len() * bits / 64))
            .then_some(())?;
        accumulate(&mut sums[done..]);
        if is_contrary(&sums[done]) {
            break;
        }
    }
    Some(false)
}

/// Rising cells, less an end that has no root.
pub(super) fn without_root_free_end(p: &[Integer], mut cells: Vec<Cell>, watch: &Watch) -> Vec<Cell> {
    // Short coefficients cancel too little for models to cost more than these tests.
    if p.len() > 4 * height(p) as usize {
        return cells;
    }
    let is_past_roots = |cell: &Cell| has_no_root_from(p, cell, watch) == Some(true);
    let (mut needed, mut first_dropped) = (0, None);
    while needed < cells.len() {
        let middle = needed.midpoint(cells.len());
        if is_past_roots(&cells[middle]) {
            first_dropped = cells.drain(middle..).next()
        } else {
            needed = middle + 1
        }
    }
    for _ in 0..HALVINGS {
        let Some([lower, upper]) = cells.pop().map(Cell::halves) else { break };
        cells.push(lower);
        if is_past_roots(&upper) { first_dropped = Some(upper) } else { cells.push(upper) }
    }
    // A root just before the cut is proved only with some room after it.
    cells.extend(first_dropped.map(|cell| cell.part(Iv::known(-1.0, -1.0 + 1.0 / 512.0))));
    cells
}
