//! sin(x)/x, which solves x y'' + 2 y' + x y = 0.

use super::equation::Equation;
use super::solution::{Seed, Solution};
use crate::arith::{Function, Iv, Real};

pub(super) struct Sinc;

impl Solution for Sinc {
    fn equation<R: Real>(&self, like: &R) -> Equation<R> {
        let of = |coefficients: [f64; 3]| coefficients.map(|c| like.like(c));
        Equation { p: of([0.0, 1.0, 0.0]), q: of([2.0, 0.0, 0.0]), r: of([0.0, 1.0, 0.0]) }
    }

    fn seed<R: Real>(&self, x: &R) -> Seed<R> {
        let value = if x.possibly_zero() { x.like(1.0) } else { x.apply(Function::Sin).over(x) };
        Seed::new(value.clone(), x.apply(Function::Cos).minus(&value).over(x))
    }

    fn singular_points(&self) -> &'static [f64] {
        &[0.0]
    }

    fn vanishes_at_zero(&self, order: u32) -> bool {
        order % 2 == 1
    }

    /// It is the integral of cos(x t) over t in [0, 1].
    fn bounds(&self, _: u32) -> Iv {
        Iv::UNIT
    }
}
