//! Ranges over intervals of any width: from a few pieces, or from the ends.

use super::piece::{Piece, REACH};
use super::solution::Solution;
use super::{Kind, Special, solved};
use crate::arith::round::power_of_two;
use crate::arith::{Function, Iv, Number, Real};

/// An interval of more radii than this is served by its ends.
const MOST_RADII: f64 = 6.0;
/// No function leaves MPFR's range up to here.
const FAR: f64 = power_of_two(16);

impl Special {
    /// The range of the derivative of that order on `x`, in the kind of `like`.
    pub(super) fn range<R: Real>(&self, like: &R, x: Iv, order: u16) -> R {
        let Some(x) = x.meet(self.domain.closure()) else { return like.lift(Iv::ENTIRE) };
        if x == Iv::ZERO && self.vanishes_at_zero(order) {
            return like.like(0.0);
        }
        let by_pieces = |radii: f64| self.by_pieces(like, x, radii, |piece, part| piece.range(part, order));
        let bounds = solved!(&self.kind, f => f.bounds(order.into()));
        let range = by_pieces(0.25)
            .or_else(|| self.by_trend(like, x, order))
            .or_else(|| by_pieces(MOST_RADII))
            .or_else(|| self.by_energy(x, order).map(|range| like.lift(range)));
        range.and_then(|range| range.within_bounds(bounds)).unwrap_or_else(|| like.lift(bounds))
    }

    /// Bounds the size of the derivative up to `height` above and below `x`. It is finite only if the
    /// function is analytic there.
    pub(in crate::arith) fn complex_bound(&self, x: Iv, height: f64, order: u16) -> f64 {
        self.by_pieces(&x, x, MOST_RADII, |piece, part| piece.size(part, height, order))
            .map_or(f64::INFINITY, Iv::mag)
    }

    /// The hull of what the pieces that cover `x` give on their parts, unless it spans more `radii`.
    fn by_pieces<R: Real>(
        &self,
        like: &R,
        x: Iv,
        radii: f64,
        of: impl Fn(&Piece, Iv) -> (Iv, i32),
    ) -> Option<R> {
        let (mut from, mut hull) = (x.lo(), None::<R>);
        loop {
            let place = self.place(from).filter(|place| x.width() <= radii * place.radius())?;
            let is_last = x.hi() - place.centre <= REACH * place.radius();
            let to =
                if is_last { x.hi() } else { Some(place.centre + place.radius()).filter(|&to| to > from)? };
            let (range, exponent) = of(self.piece(place).as_ref()?, Iv::known(from, to));
            let range = like.lift(range).times_two_to(exponent);
            hull = Some(hull.map_or_else(|| range.clone(), |hull| hull.hull_with(&range)));
            if is_last {
                return hull;
            }
            from = to;
        }
    }

    fn at<R: Real>(&self, like: &R, x: f64, order: u16) -> Option<R> {
        x.is_finite().then(|| self.by_pieces(like, Iv::point(x), 0.0, |piece, x| piece.range(x, order)))?
    }

    /// An end whose value cannot be had leaves that side to the trend's bounds.
    fn by_trend<R: Real>(&self, like: &R, x: Iv, order: u16) -> Option<R> {
        let trend = solved!(&self.kind, f => f.trend(x, order.into()))?;
        let [least, most] = if trend.rises { [x.lo(), x.hi()] } else { [x.hi(), x.lo()] };
        let range = match [least, most].map(|end| self.at(like, end, order)) {
            [Some(least), Some(most)] => least.hull_with(&most),
            [Some(least), None] => least.plus(&like.lift(Iv::NON_NEGATIVE)),
            [None, Some(most)] => most.plus(&like.lift(Iv::NON_POSITIVE)),
            [None, None] if x.mig() > FAR => {
                self.by_trend(like, x.hull(Iv::point(FAR.copysign(x.hi()))), order)?
            }
            [None, None] => like.lift(Iv::ENTIRE),
        };
        range.within_bounds(trend.bounds)
    }

    /// Where the solutions oscillate, the energy y^2 + y'^2 p/r bounds both of its terms.
    fn by_energy(&self, x: Iv, order: u16) -> Option<Iv> {
        let end = self.equation.end_of_most_energy(x).filter(|_| order < 2)?;
        let [value, slope] = [self.at(&x, end, 0)?, self.at(&x, end, 1)?];
        let energy = value.sqr() + slope.sqr() / self.equation.stiffness(Iv::point(end));
        let square = if order == 0 { energy } else { energy * self.equation.stiffness(x) };
        Some(Iv::within(square.apply(Function::Sqrt).mag()))
    }
}
