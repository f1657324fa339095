//! What the float solver needs of its equations.

use crate::arith::Iv;
use crate::polynomial::Polynomial;
use crate::watch::Watch;

/// What is known beforehand of how an equation depends on a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dependence {
    Polynomial { degree: usize },
    Unknown,
}

/// n equations that can be sampled.
pub(super) trait Source {
    /// Fills `values` with the equation on the product of `axes`, in row-major order.
    /// After an interruption the values mean nothing.
    fn sample(&mut self, equation: usize, axes: &[Vec<f64>], values: &mut [f64], watch: &Watch);

    fn dependence(&self, _equation: usize, _axis: usize) -> Dependence {
        Dependence::Unknown
    }

    /// The equation's coefficients, if it was given by them.
    fn tensor(&self, _equation: usize) -> Option<&Polynomial> {
        None
    }

    /// Whether no side condition is broken on the whole box.
    fn may_meet_conditions(&mut self, _bounds: &[Iv]) -> bool {
        true
    }
}

/// Moves to the next grid point in row-major order, counting only along `order`.
/// Returns the first place in `order` that changed, or `None` after the last point.
pub(super) fn advance(index: &mut [usize], order: &[usize], axes: &[Vec<f64>]) -> Option<usize> {
    order.iter().rposition(|&axis| {
        index[axis] += 1;
        let stays = index[axis] < axes[axis].len();
        if !stays {
            index[axis] = 0;
        }
        stays
    })
}
