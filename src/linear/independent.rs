//! Picking the best-conditioned rows or columns of a Jacobian. Any choice would be sound.

use crate::arith::Iv;
use crate::tape::{Slots, System};
use crate::watch::Pacer;

/// The golden ratio's fraction: its multiples are no round numbers, and spread evenly.
const STRIDE: f64 = 0.618_033_988_749_895;

fn generic(index: usize) -> f64 {
    ((index + 1) as f64 * STRIDE).powi(2).fract()
}

fn normalise(vector: &mut [f64]) {
    let size = vector.iter().fold(0.0, |size: f64, x| size.max(x.abs()));
    vector.iter_mut().filter(|_| size > 0.0).for_each(|x| *x /= size);
}

/// The places of `count` of the `candidates`, in order, by Gram and Schmidt's method with pivoting.
fn most_independent(
    mut vectors: Vec<Vec<f64>>,
    mut candidates: Vec<usize>,
    count: usize,
    pacer: &Pacer,
) -> Option<Vec<usize>> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut chosen = Vec::with_capacity(count);
    while chosen.len() < count && candidates.len() > count - chosen.len() {
        let lengths = candidates.iter().map(|&i| dot(&vectors[i], &vectors[i])).enumerate();
        let (place, length) = lengths.reduce(|best, next| if next.1 > best.1 { next } else { best })?;
        chosen.push(candidates.remove(place));
        let pivot = std::mem::take(&mut vectors[chosen[chosen.len() - 1]]);
        pacer.allows_products(candidates.len() * pivot.len()).then_some(())?;
        for &i in candidates.iter().filter(|_| length > 0.0) {
            let share = dot(&vectors[i], &pivot) / length;
            vectors[i].iter_mut().zip(&pivot).for_each(|(x, p)| *x -= share * p);
        }
    }
    chosen.extend(candidates.iter().take(count - chosen.len()));
    chosen.sort_unstable();
    Some(chosen)
}

/// As many equations as variables, which are independent at some point of `region` if any are.
pub(crate) fn independent_rows(system: &System, region: &[Iv], pacer: &Pacer) -> Option<Vec<usize>> {
    // Far out, the highest terms would hide all others.
    let near = |side: Iv| side.clipped(Iv::within(4.0 * side.mig().max(1.0)));
    let point = region
        .iter()
        .map(|&side| near(side))
        .enumerate()
        .map(|(j, side)| side.lo() + generic(j) * side.width());
    let mut slots = system.float_slots();
    system.run_values(&mut slots, point);
    system.run_slopes(&mut slots);
    let mut rows = vec![vec![0.0; region.len()]; system.equations.len()];
    for (at, (i, j, node)) in system.jacobian().enumerate() {
        rows[i][j] = if slots[node].is_finite() { slots[node] } else { generic(at) };
    }
    rows.iter_mut().for_each(|row| normalise(row));
    // A variable in small units must not hide behind the rounding of the others.
    for j in 0..region.len() {
        let size = rows.iter().fold(0.0, |size: f64, row| size.max(row[j].abs()));
        rows.iter_mut().filter(|_| size > 0.0).for_each(|row| row[j] /= size);
    }
    most_independent(rows, (0..system.equations.len()).collect(), region.len(), pacer)
}

/// In a family, the variables to solve for on a box with those `slopes`. Sides are measured in `units`.
pub(crate) fn independent_columns(
    system: &System,
    slopes: &Slots<Iv>,
    units: &[f64],
    pacer: &Pacer,
) -> Option<Vec<usize>> {
    let (n, count) = (system.size(), system.size() - system.missing);
    let unknowns: Vec<usize> = (0..n).filter(|j| !system.parameters.contains(j)).collect();
    if unknowns.len() == count {
        return Some(unknowns);
    }
    let mut rows = vec![vec![0.0; n]; count];
    for (i, j, node) in system.jacobian() {
        // A slope counts only as far as it is sure.
        rows[i][j] = (slopes[node].mig() * units[j]).min(f64::MAX).copysign(slopes[node].hi());
    }
    rows.iter_mut().for_each(|row| normalise(row));
    let columns = (0..n).map(|j| rows.iter().map(|row| row[j]).collect()).collect();
    most_independent(columns, unknowns, count, pacer)
}
