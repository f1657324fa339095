//! Seeded random systems.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use vroots::ndarray::{ArrayD, Dimension};
use vroots::{Expr, Problem};

use crate::tools::Outcome;

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// Each experiment draws the same numbers, whether it runs alone or with the others.
    pub fn new() -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(1))
    }

    /// By Box and Muller's formula.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * (1.0 - self.uniform()).ln()).sqrt() * (std::f64::consts::TAU * self.uniform()).cos()
    }

    /// From [0, 1).
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// Standard normal coefficients for the terms whose total degree is from `least` to `degree`.
    fn tensor(&mut self, n: usize, least: usize, degree: usize) -> ArrayD<f64> {
        ArrayD::from_shape_fn(vec![degree + 1; n], |index| {
            if (least..=degree).contains(&index.slice().iter().sum::<usize>()) { self.normal() } else { 0.0 }
        })
    }

    pub fn chebyshev_system(&mut self, n: usize, degree: usize) -> Outcome<Problem> {
        let equations = (0..n).map(|_| Expr::chebyshev_tensor(&self.tensor(n, 0, degree)));
        on_cube(equations.collect::<Result<_, _>>()?, [-1.0, 1.0])
    }

    /// It has no constant terms, so the origin is a root.
    pub fn power_system(&mut self, n: usize, degree: usize, side: [f64; 2]) -> Outcome<Problem> {
        let equations = (0..n).map(|_| Expr::power_tensor(&self.tensor(n, 1, degree)));
        on_cube(equations.collect::<Result<_, _>>()?, side)
    }

    /// The rows of an orthogonal matrix, by Gram-Schmidt.
    pub fn orthogonal(&mut self, n: usize) -> Vec<Vec<f64>> {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for _ in 0..n {
            let mut row: Vec<f64> = (0..n).map(|_| self.normal()).collect();
            for earlier in &rows {
                let share = dot(&row, earlier);
                row.iter_mut().zip(earlier).for_each(|(x, e)| *x -= share * e);
            }
            let length = dot(&row, &row).sqrt();
            rows.push(row.iter().map(|x| x / length).collect());
        }
        rows
    }
}

/// The equations in the variables `x0`, `x1` and so on, each on the same interval.
pub fn on_cube(equations: Vec<Expr>, [lo, hi]: [f64; 2]) -> Outcome<Problem> {
    let declared = (0..equations.len())
        .fold(Problem::builder(), |builder, i| builder.variable(&format!("x{i}"), lo, hi));
    Ok(equations.into_iter().fold(declared, |builder, equation| builder.equation(equation)).build()?)
}
