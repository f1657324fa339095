//! Airy's functions, which solve y'' = x y, from Bessel functions of orders 1/3 and 2/3 (DLMF 9.6).

use super::Family;
use super::bessel::cylinder;
use super::equation::Equation;
use super::solution::{Seed, Solution, Trend};
use crate::arith::{Function, Iv, Real};

pub(super) struct Airy {
    pub(super) is_ai: bool,
}

impl Solution for Airy {
    fn equation<R: Real>(&self, like: &R) -> Equation<R> {
        let of = |coefficients: [f64; 3]| coefficients.map(|c| like.like(c));
        Equation { p: of([1.0, 0.0, 0.0]), q: of([0.0; 3]), r: of([0.0, -1.0, 0.0]) }
    }

    fn seed<R: Real>(&self, x: &R) -> Seed<R> {
        let (three, size) = (x.like(3.0), x.apply(Function::Abs));
        let (thirds, root_of_three) = (|k: f64| x.like(k).over(&three), three.apply(Function::Sqrt));
        if x.possibly_zero() {
            // DLMF 9.2.3 to 9.2.6.
            let of = |k: f64| three.pow(&thirds(k)).times(&thirds(k).apply(Function::Gamma)).recip();
            return match self.is_ai {
                true => Seed::new(of(2.0), of(1.0).negated()),
                false => Seed::new(of(2.0).times(&root_of_three), of(1.0).times(&root_of_three)),
            };
        }
        let root = size.apply(Function::Sqrt);
        let phase = thirds(2.0).times(&size).times(&root);
        let at = |family: Family, k: f64| cylinder(family, &thirds(k), None, &phase);
        let sum = |family: Family, k: f64| at(family, k).plus(&at(family, -k));
        let difference = |k: f64| at(Family::BesselJ, k).minus(&at(Family::BesselJ, -k));
        let (value, slope, divisor) = match (self.is_ai, x.above(0.0)) {
            (true, true) => {
                (at(Family::BesselK, 1.0), at(Family::BesselK, 2.0).negated(), x.pi().times(&root_of_three))
            }
            (false, true) => (sum(Family::BesselI, 1.0), sum(Family::BesselI, 2.0), root_of_three),
            (true, false) => (sum(Family::BesselJ, 1.0), difference(2.0), three.clone()),
            (false, false) => (difference(-1.0), sum(Family::BesselJ, 2.0), root_of_three),
        };
        Seed::new(value.times(&root).over(&divisor), slope.times(&size).over(&divisor))
    }

    fn singular_points(&self) -> &'static [f64] {
        &[]
    }

    fn rootless(&self, order: u32) -> Iv {
        if order < 2 { Iv::NON_NEGATIVE } else { Iv::ZERO }
    }

    /// For x >= 0, Bi's series has no negative term, and Ai is positive, falling and convex.
    fn trend(&self, x: Iv, order: u32) -> Option<Trend> {
        (x.lo() >= 0.0 && (order < 2 || !self.is_ai))
            .then(|| Trend::growing(order == 0 || !self.is_ai, !self.is_ai))
    }
}
