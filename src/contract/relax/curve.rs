//! How far a function of one variable strays from a line.

use crate::arith::{Function, Hazards, Iv, Number};

#[derive(Clone, Copy, Debug)]
pub(super) enum Curve {
    Function(Function),
    IntegerPower(i32),
    /// For some exponent in the interval.
    Power(Iv),
}

/// A function at three points of an interval: its ends, and one between them.
pub(super) struct Samples {
    places: [f64; 3],
    values: [Iv; 3],
    /// The derivative between each two.
    slopes: [Iv; 2],
}

impl Curve {
    pub(super) fn values(self, x: Iv) -> Iv {
        match self {
            Self::Function(function) => x.apply(function),
            Self::IntegerPower(k) => x.powi(k),
            Self::Power(exponent) => x.pow(&exponent),
        }
    }

    /// `None` unless the function is Lipschitz on `x`.
    fn slopes(self, x: Iv) -> Option<Iv> {
        let (hazards, slopes) = match self {
            Self::Function(function) => {
                let values =
                    if matches!(function, Function::Sin | Function::Cos) { Iv::UNIT } else { self.values(x) };
                (function.hazards(&x, &values), function.derivative(&x, &values))
            }
            Self::IntegerPower(k) => {
                (if k < 0 { Hazards::of_divisor(&x) } else { Hazards::NONE }, x.powi(k - 1).scaled(k.into()))
            }
            Self::Power(k) => (Hazards::of_power(&x, &k), k * x.pow(&(k - Iv::ONE))),
        };
        (hazards.is_lipschitz() && slopes.is_bounded()).then_some(slopes)
    }

    /// For a bounded `x`, and a member of it.
    pub(super) fn sampled(self, x: Iv, between: f64) -> Option<Samples> {
        let places = [x.lo(), between, x.hi()];
        let slopes = [self.slopes(Iv::known(x.lo(), between))?, self.slopes(Iv::known(between, x.hi()))?];
        Some(Samples { places, values: places.map(|x| self.values(Iv::point(x))), slopes })
    }
}

impl Samples {
    pub(super) fn secant(&self) -> f64 {
        (self.values[2].mid() - self.values[0].mid()) / (self.places[2] - self.places[0])
    }

    /// Contains g(x) - slope (x - c) on the interval, where c is the point between.
    pub(super) fn less_line(&self, slope: f64) -> Iv {
        let (slope, places) = (Iv::point(slope), self.places.map(Iv::point));
        let at = |i: usize| self.values[i] - slope * (places[i] - places[1]);
        let piece = |i: usize| between([at(i), at(i + 1)], self.slopes[i] - slope, places[i + 1] - places[i]);
        piece(0).hull(piece(1))
    }
}

/// Contains a function on an interval of some `length`, from its values at the ends and its slopes.
///
/// Cut the interval anywhere, and the mean value theorem bounds each part from its own end. One cut
/// is where the two upper bounds meet, and one where the lower do.
fn between([first, last]: [Iv; 2], slopes: Iv, length: Iv) -> Iv {
    let cut_at = |start: f64, end: f64| {
        let cut = (last.mid() - first.mid() - end * length.hi()) / (start - end);
        let cut = if cut > 0.0 { cut.min(length.hi()) } else { 0.0 };
        let rest = (length - Iv::point(cut)).hull(Iv::ZERO);
        (first + slopes * Iv::known(0.0, cut)).hull(last - slopes * rest)
    };
    if !slopes.contains_zero() {
        return first.hull(last);
    }
    cut_at(slopes.hi(), slopes.lo()).clipped(cut_at(slopes.lo(), slopes.hi()))
}
