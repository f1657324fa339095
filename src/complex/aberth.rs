//! Aberth's iteration, which proposes all roots of a polynomial at once.
//!
//! It knows the polynomial p only by its Newton correction p/p', so any form of it will do.

use std::f64::consts::TAU;

use rustfft::num_complex::Complex64;

use crate::arith::round::power_of_two;

/// A correction below this share of its root leaves an error below rounding.
pub(super) const CONVERGED: f64 = power_of_two(-40);
/// Log2 of the largest modulus that is looked for, and of the least. Their squares are doubles.
pub(super) const OCTAVES: f64 = 300.0;
/// The golden ratio's fraction: its multiples spread evenly.
const STRIDE: f64 = 0.618_033_988_749_895;

/// `None` ends the iteration.
pub(super) trait Correction: FnMut(Complex64) -> Option<Complex64> {}
impl<F: FnMut(Complex64) -> Option<Complex64>> Correction for F {}

fn on_circle(octave: f64, index: usize) -> Complex64 {
    Complex64::from_polar(octave.exp2(), TAU * STRIDE * (index + 1) as f64)
}

/// A start for each root, at about its modulus: on a circle, z p'/p is about the number of roots inside.
pub(super) fn starts(degree: usize, correction: &mut impl Correction) -> Option<Vec<Complex64>> {
    let (mut starts, mut rings) = (Vec::with_capacity(degree), vec![([-OCTAVES, OCTAVES], [0, degree])]);
    while let Some(([inner, outer], [below, through])) = rings.pop() {
        let middle = 0.4775 * inner + 0.5225 * outer;
        if (outer - inner) * (through - below) as f64 <= 2.0 {
            starts.extend((below..through).map(|index| on_circle(middle, index)));
            continue;
        }
        let mut counts = [0.0; 3];
        for (index, count) in counts.iter_mut().enumerate() {
            let z = on_circle(middle, index);
            *count = z.fdiv(correction(z)?).re;
        }
        counts.sort_by(f64::total_cmp);
        let count = (counts[1].round() as usize).clamp(below, through);
        rings.extend([([inner, middle], [below, count]), ([middle, outer], [count, through])]);
    }
    Some(starts)
}

/// Moves the `open` roots until they have converged, or none has for `patience` rounds.
pub(super) fn iterate(
    roots: &mut [Complex64],
    open: &mut Vec<usize>,
    patience: usize,
    correction: &mut impl Correction,
) -> Option<()> {
    let mut idle = 0;
    while !open.is_empty() && idle < patience {
        let mut still_open = Vec::with_capacity(open.len());
        for &i in &*open {
            let (z, newton) = (roots[i], correction(roots[i])?);
            let repulsion: Complex64 =
                roots[..i].iter().chain(&roots[i + 1..]).map(|other| (z - other).inv()).sum();
            let step = newton / (1.0 - newton * repulsion);
            // On a zero of p', or on another root, any small move will do.
            roots[i] -= if step.is_finite() { step } else { z * on_circle(-44.0, i) };
            let has_converged = newton.l1_norm() <= CONVERGED * z.l1_norm().max((-OCTAVES).exp2());
            still_open.extend((!has_converged).then_some(i));
        }
        idle = if still_open.len() < open.len() { 0 } else { idle + 1 };
        *open = still_open;
    }
    Some(())
}

/// Of a polynomial with these coefficients, whose roots are in the unit disc.
pub(super) fn zeros_of(coefficients: &[Complex64]) -> Vec<Complex64> {
    const PATIENCE: usize = 64;
    let degree = coefficients.len() - 1;
    let mut roots: Vec<Complex64> = (0..degree).map(|index| on_circle(-2.0, index)).collect();
    iterate(&mut roots, &mut (0..degree).collect(), PATIENCE, &mut |z| {
        let horner =
            |(value, slope): (Complex64, Complex64), a: &Complex64| (value * z + a, slope * z + value);
        let (value, slope) = coefficients.iter().rev().fold(Default::default(), horner);
        Some(value / slope)
    });
    roots
}
