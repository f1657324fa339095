//! The map from [-1, 1] onto an interval.

use crate::arith::round::{ceiling_of_sum, power_of_two};
use crate::arith::{Enclosure, Iv};

/// The smallest scale. Halving it is still exact.
const LEAST_SCALE: f64 = power_of_two(-1020);

/// y = alpha * t + beta, with exact doubles and a positive alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Affine {
    pub(crate) alpha: f64,
    pub(crate) beta: f64,
}

impl Affine {
    pub(crate) const IDENTITY: Self = Self { alpha: 1.0, beta: 0.0 };

    /// A map whose image contains the bounded interval `x`.
    pub(crate) fn onto(x: Iv) -> Self {
        let beta = x.mid();
        let alpha = ceiling_of_sum(x.hi(), -beta).max(ceiling_of_sum(beta, -x.lo()));
        Self { alpha: alpha.max(LEAST_SCALE), beta }
    }

    /// A map whose image contains `x`, a part of [-1, 1], and lies in [-1, 1].
    ///
    /// The ends move outward to multiples of 2^-52, whose half sum and half difference are exact.
    pub(crate) fn within_unit(x: Iv) -> Self {
        let (cells, cell) = (power_of_two(52), power_of_two(-52));
        let lo = (x.lo() * cells).floor().min(cells - 1.0) * cell;
        let hi = ((x.hi() * cells).ceil() * cell).max(lo + cell);
        Self { alpha: 0.5 * (hi - lo), beta: 0.5 * (hi + lo) }
    }

    /// The least double that is at least |alpha| + |beta|, the largest |y|.
    pub(crate) fn reach(self) -> f64 {
        ceiling_of_sum(self.alpha, self.beta.abs())
    }

    /// Contains alpha * t + beta.
    pub(crate) fn at<E: Enclosure>(self, t: &E) -> E {
        t.times(&t.like(self.alpha)).plus(&t.like(self.beta))
    }

    /// The narrowest interval that contains the image of [-1, 1].
    pub(crate) fn image(self) -> Iv {
        Iv::within(self.alpha).shifted_tightly(self.beta)
    }
}
