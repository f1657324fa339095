//! The angle in (-pi, pi] of a point (x, y) other than the origin: `atan2(y, x)`.

use super::{Enclosure, Function, Hazards, Iv, Number};

/// An analytic formula for the angle, if the ranges that come with y and x lie in a half-plane that has one.
pub(super) fn in_half_plane<N: Number, E: Enclosure>((y, ys): (&N, &E), (x, xs): (&N, &E)) -> Option<N> {
    if xs.above(0.0) {
        return Some(y.over(x).apply(Function::Atan));
    }
    let quarter_turn = |sign: f64| x.like(sign).apply(Function::Atan).times(&x.like(2.0));
    let from_axis = |sign: f64| quarter_turn(sign).minus(&x.over(y).apply(Function::Atan));
    (!ys.possibly_zero()).then(|| from_axis(if ys.above(0.0) { 1.0 } else { -1.0 }))
}

pub(super) fn range<E: Enclosure>(y: &E, x: &E) -> E {
    in_half_plane((y, y), (x, x)).unwrap_or_else(|| {
        if x.below(0.0) && y.at_least(0.0) {
            return x.constant(&super::Constant::Pi).plus(&y.over(x).apply(Function::Atan));
        }
        let most = if x.at_least(0.0) { 0.5 * Iv::PI.hi() } else { Iv::PI.hi() };
        x.lift(Iv::known(if y.at_least(0.0) { 0.0 } else { -most }, most))
    })
}

pub(crate) fn hazards<E: Enclosure>(y: &E, x: &E) -> Hazards {
    let is_zero = |z: &E| z.at_least(0.0) && z.at_most(0.0);
    Hazards::JUMP.when(y.possibly_zero() && !x.above(0.0))
        | Hazards::POLE.when(y.possibly_zero() && x.possibly_zero())
        | Hazards::NOWHERE.when(is_zero(y) && is_zero(x))
}

/// The parts of y and x that can have an angle in `result`: they are its sine and cosine times the radius.
pub(crate) fn preimage(y: Iv, x: Iv, result: Iv) -> Option<[Iv; 2]> {
    let radius = (x.sqr() + y.sqr()).apply(Function::Sqrt);
    Some([y.meet(radius * result.apply(Function::Sin))?, x.meet(radius * result.apply(Function::Cos))?])
}
