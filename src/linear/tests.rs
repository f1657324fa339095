use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use rug::Rational;

use super::{Linear, contracts};
use crate::arith::round::UNIT;
use crate::arith::{Enclosure, Iv, Precise};
use crate::testing::{
    around, assert_holds, double, for_all, for_applicable, moderate, rational, to_odd, with_member,
};

/// An interval matrix, with one of its real matrices.
#[derive(Clone, Debug)]
struct Matrix {
    n: usize,
    entries: Vec<(Iv, f64)>,
}

impl Matrix {
    fn preconditioned(&self) -> Linear {
        let mut linear = Linear::new(self.n);
        for (at, (entry, _)) in self.entries.iter().enumerate() {
            linear.set(at / self.n, at % self.n, *entry);
        }
        linear.precondition();
        linear
    }

    fn member(&self, i: usize, j: usize) -> Rational {
        rational(self.entries[i * self.n + j].1)
    }

    /// Encloses the b_i that makes `solution` one.
    fn constant(&self, i: usize, solution: &[f64]) -> Iv {
        let product: Rational = (0..self.n).map(|j| self.member(i, j) * rational(solution[j])).sum();
        Precise::from_float(&to_odd(&-product), 53).to_iv()
    }
}

fn nearby() -> BoxedStrategy<(Iv, f64)> {
    (moderate(), around()).prop_map(|(x, offsets)| (offsets.shifted_tightly(x), x)).boxed()
}

/// Points show the rounding, narrow intervals the radii, and the rest overflow and singularity.
fn matrix() -> impl Strategy<Value = Matrix> {
    let points = |numbers: BoxedStrategy<f64>| numbers.prop_map(|x| (Iv::point(x), x)).boxed();
    let narrow = moderate().prop_map(|x| (Iv::known(x, x + 1e-3), x)).boxed();
    let kinds = vec![points(moderate()), points(double()), narrow, nearby(), with_member()];
    (1..8usize, select(kinds))
        .prop_flat_map(|(n, entry)| vec(entry, n * n).prop_map(move |entries| Matrix { n, entries }))
}

#[test]
fn the_residue_bounds_what_the_inverse_leaves_over() {
    for_all(500, matrix(), |matrix| {
        let (n, linear) = (matrix.n, matrix.preconditioned());
        for (at, &bound) in linear.residue.iter().enumerate() {
            let (i, j) = (at / n, at % n);
            let product: Rational =
                (0..n).map(|k| rational(linear.inverse_row(i)[k]) * matrix.member(k, j)).sum();
            assert!(bound.is_nan() || bound >= (product - u32::from(i == j)).abs());
        }
    });
}

#[test]
fn the_residue_counts_a_rounding_for_each_term() {
    let entries = (0..36).map(|at| f64::from(at / 6 == at % 6)).map(|x| (Iv::point(x), x)).collect();
    let residue = Matrix { n: 6, entries }.preconditioned().residue[0];
    assert!((6.0 * UNIT..16.0 * UNIT).contains(&residue));
}

#[test]
fn the_step_the_sweep_and_the_polytope_keep_every_solution() {
    for_all(
        1000,
        (matrix(), vec(prop_oneof![4 => nearby(), 1 => with_member()], 7)),
        |(matrix, unknowns)| {
            let (n, mut linear) = (matrix.n, matrix.preconditioned());
            let (mut region, solution): (Vec<Iv>, Vec<f64>) = unknowns[..n].iter().copied().unzip();
            let constant = |i: usize| matrix.constant(i, &solution);
            let (constants, mut step) = ((0..n).map(constant).collect::<Vec<_>>(), vec![Iv::ZERO; n]);
            linear.newton_step(&constants, &mut step);
            let mut faces = region.clone();
            assert_eq!(linear.bound_polytope(&constants, &mut faces), Some(()));
            faces.iter().zip(&solution).for_each(|(&side, x)| assert_holds(side, x));
            (0..n).for_each(|i| assert_holds(step[i] + linear.remainder(i, &region), &solution[i]));
            assert_eq!(linear.sweep(&step, &mut region), Some(()));
            region.iter().zip(&solution).for_each(|(&side, x)| assert_holds(side, x));
        },
    );
}

#[test]
fn any_combination_of_rows_keeps_every_solution() {
    for_all(600, (matrix(), vec((nearby(), moderate(), around()), 7)), |(matrix, parts)| {
        let parts = &parts[..matrix.n];
        let (region, solution): (Vec<Iv>, Vec<f64>) = parts.iter().map(|part| part.0).unzip();
        let weights: Vec<f64> = parts.iter().map(|part| part.1).collect();
        let constants: Vec<Iv> = (0..matrix.n).map(|i| matrix.constant(i, &solution) + parts[i].2).collect();
        let kept = matrix.preconditioned().narrowed_by(&weights, &constants, &region, 0);
        assert!(kept.is_some_and(|side| side.contains(solution[0])));
    });
}

#[test]
fn radii_do_not_cancel_in_a_difference_of_rows() {
    // The difference is (1 ± 0.875) x = 0.25, so x can be 2.
    let entries = [Iv::around(2.0, 0.5), Iv::ZERO, Iv::around(1.0, 0.375), Iv::ZERO].map(|x| (x, x.mid()));
    let linear = Matrix { n: 2, entries: entries.into() }.preconditioned();
    let kept = linear.narrowed_by(&[1.0, -1.0], &[Iv::point(-0.25), Iv::ZERO], &[Iv::within(9.0); 2], 0);
    assert!(kept.is_some_and(|side| side.contains(2.0) && side.hi() < 2.01));
}

#[test]
fn the_polytope_uses_the_box_that_the_inverse_forgets() {
    // x + y = 0 and x - y is within 2, so the inverse leaves x in [-1, 1] whatever y's side.
    let entries = [1.0, 1.0, 1.0, -1.0].map(|x| (Iv::point(x), x)).into();
    let (mut linear, mut region) = (Matrix { n: 2, entries }.preconditioned(), [Iv::UNIT, Iv::within(0.25)]);
    linear.bound_polytope(&[Iv::ZERO, Iv::within(2.0)], &mut region).unwrap();
    assert!((0.25..0.2501).contains(&region[0].mag()));
    for weight in [f64::NAN, f64::INFINITY] {
        assert_eq!(linear.narrowed_by(&[weight, 1.0], &[Iv::ONE; 2], &region, 0), Some(region[0]));
    }
}

#[test]
fn a_combination_of_rows_that_overflows_on_the_way_narrows_nothing() {
    // The rows add up to 0.3e308 x = 1e307, with the solution x = 1/3.
    let entries = [1e308, 1e308, -1.7e308].into_iter().flat_map(|x| [x, 0.0, 0.0]).map(|x| (Iv::point(x), x));
    let linear = Matrix { n: 3, entries: entries.collect() }.preconditioned();
    let kept = linear.narrowed_by(&[1.0; 3], &[Iv::point(-1e307), Iv::ZERO, Iv::ZERO], &[Iv::UNIT; 3], 0);
    assert!(kept.is_some_and(|side| side.contains(1.0 / 3.0)));
}

#[test]
fn the_remainder_bounds_its_sum() {
    for_all(300, (matrix(), vec(moderate(), 7)), |(matrix, d)| {
        let linear = matrix.preconditioned();
        let terms = linear.residue[..matrix.n].iter().zip(&d);
        let sum: Option<Rational> =
            terms.map(|(&g, x)| Some(Rational::from_f64(g)? * rational(x.abs()))).sum();
        let remainder = linear.remainder(0, &d.iter().map(|&x| Iv::point(x)).collect::<Vec<_>>());
        assert!(sum.map_or(remainder == Iv::ENTIRE, |sum| remainder.hi() >= sum));
    });
}

#[test]
fn a_badly_scaled_system_is_solved_sharply() {
    let entries = [0.0, 2e-150, 3e150, 1e150].map(|x| (Iv::point(x), x)).into();
    let mut linear = Matrix { n: 2, entries }.preconditioned();
    let (mut step, mut region) = ([Iv::ZERO; 2], [Iv::UNIT; 2]);
    linear.newton_step(&[Iv::point(-1e-150), Iv::point(1e150)], &mut step);
    linear.sweep(&step, &mut region).unwrap();
    assert!(
        region[0].is_subset_of(Iv::around(-0.5, 1e-14)) && region[1].is_subset_of(Iv::around(0.5, 1e-14))
    );
    assert!(linear.contracts(1e-10));
    assert_eq!(linear.sweep(&step, &mut [Iv::known(0.0, 1.0); 2]), None);
}

/// The spectral radius of a 2 by 2 matrix G >= 0 is below r exactly if r - G has positive minors.
#[test]
fn contraction_is_claimed_only_below_the_rate() {
    let excess = select(&[0.5, 0.9, 1.0 - 2.0 * UNIT, 1.0, 1.0, 1.0 + 2.0 * UNIT, 1.1][..]);
    let inputs = (0.0..1.2, 0.0..1.2, 0.01..9.0, excess, select(&[1.0, 0.6][..]));
    for_applicable(3000, inputs, |(a, d, b, excess, rate): (f64, f64, f64, f64, f64)| {
        let c = ((1.0 - a) * (1.0 - d) / b * excess * excess.powi(4 * i32::from(excess < 0.99))).abs();
        let g = [a, b, c, d].map(|x| x * rate);
        contracts(&g, &mut [0.0; 4], rate).then_some(())?;
        let ([a, b, c, d], rate) = (g.map(rational), rational(rate));
        assert!(a < rate && (rate.clone() - a) * (rate - d) > b * c);
        Some(())
    });
}

#[test]
fn a_radius_of_one_or_no_information_does_not_contract() {
    // The first row sums to just above one, but to just below it in doubles.
    let small = 0.49 * UNIT;
    let lossy = [1.0 - 2.0 * UNIT, small, small, small, small, small, small].repeat(7);
    for g in [&[1.0][..], &[0.5; 4], &[0.0, f64::NAN, 0.1, 0.0], &[0.0, f64::INFINITY, 0.1, 0.0], &lossy] {
        assert!(!contracts(g, &mut vec![0.0; 2 * g.len().isqrt()], 1.0), "{g:?}");
    }
}
