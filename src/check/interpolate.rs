//! The proxy of a formula, by interpolation at Chebyshev's points.

use super::number::{Interval, Long, Number, Range, Series, between};
use super::problem::{Function, Id, Node};
use super::proxy::{Frame, Proxy, along};
use super::system::{Smoothness, System};

/// Along an axis on which an equation is no polynomial of a lower degree.
const POINTS: usize = 12;
const MOST_DEGREE: usize = 48;
const MOST_SAMPLES: usize = 1 << 14;

/// A bound on the degree in one variable of a system's only row, if it is a polynomial in that.
fn degree(system: &System, axis: Id) -> Option<usize> {
    let mut degrees = vec![Some(0usize); system.model.varies.len()];
    degrees[axis] = Some(1);
    for &node in &system.steps {
        let of = |a: Id| degrees[a];
        degrees[node] = match system.model.problem.nodes[node] {
            Node::Tensor(ref tensor) => Some(tensor.extents[axis] - 1),
            _ if system.model.problem.operands(node).iter().all(|&a| of(a) == Some(0)) => Some(0),
            Node::Add(a, b) | Node::Subtract(a, b) => of(a).zip(of(b)).map(|(a, b)| a.max(b)),
            Node::Multiply(a, b) => of(a).zip(of(b)).and_then(|(a, b)| a.checked_add(b)),
            Node::Divide(a, b) if of(b) == Some(0) => of(a),
            Node::Negate(a) => of(a),
            Node::Power(a, k @ 0..) => of(a).and_then(|a| a.checked_mul(k as usize)),
            _ => None,
        };
    }
    degrees[system.rows[0].root]
}

/// For a system of one row. `None` unless that is analytic on the frames, and needs few enough samples.
///
/// With m points, interpolation along one axis errs by at most 2 (radius/2)^m times the m-th Taylor
/// coefficient. Interpolating that error along each earlier axis multiplies it by less than twice the
/// number of points there, since no Chebyshev coefficient exceeds twice the largest sample.
pub(super) fn interpolate(system: &System, frames: &[Frame], bits: u32) -> Option<Proxy> {
    let (zero, mut slots) = (Long::zero(bits), system.model.long(bits));
    let at =
        |frame: &Frame, t: &Long| zero.rational(&frame.centre).plus(&zero.rational(&frame.radius).times(t));
    let sides: Vec<Long> = frames.iter().map(|frame| at(frame, &zero.lift(between(-1.0, 1.0)))).collect();
    system.run(&mut slots, &sides);
    (system.smoothness(&slots) == Smoothness::Analytic).then_some(())?;
    let degrees: Vec<Option<usize>> =
        (0..frames.len()).map(|axis| degree(system, axis).filter(|&own| own <= MOST_DEGREE)).collect();
    let extents: Vec<usize> =
        degrees.iter().map(|degree| degree.map_or(POINTS, |degree| degree + 1)).collect();
    let size = extents
        .iter()
        .try_fold(1usize, |size, &m| size.checked_mul(m))
        .filter(|&size| size <= MOST_SAMPLES)?;

    let (mut error, mut growth) = (zero.clone(), 2.0);
    for (axis, &m) in extents.iter().enumerate() {
        if degrees[axis].is_none() {
            let line = |(j, side): (usize, &Long)| Series::line(side.clone(), f64::from(j == axis), m + 1);
            let point: Vec<Series<Long>> = sides.iter().enumerate().map(line).collect();
            let top = system.run(&mut system.model.slots(&point[0].double(0.0)), &point).pop()?.0.pop()?;
            let reach = zero.rational(&frames[axis].radius).times(&zero.double(0.5)).power(m as i32);
            error = error.plus(&top.apply(Function::Abs).times(&reach).times(&zero.double(growth)));
        }
        growth *= 2.0 * m as f64;
    }

    // T_j at the point k of m is cos(j (2k + 1) pi / 2m).
    let cosines: Vec<Vec<Long>> = extents
        .iter()
        .map(|&m| {
            let step = zero.pi().over(&zero.double(2.0 * m as f64));
            (0..4 * m).map(|k| step.times(&zero.double(k as f64)).apply(Function::Cos)).collect()
        })
        .collect();
    let sample = |mut place: usize| {
        let mut point = sides.clone();
        for (axis, &m) in extents.iter().enumerate().rev() {
            (point[axis], place) = (at(&frames[axis], &cosines[axis][2 * (place % m) + 1]), place / m);
        }
        system.run(&mut slots, &point).remove(0)
    };
    let mut coefficients: Vec<Long> = (0..size).map(sample).collect();
    for (axis, &m) in extents.iter().enumerate() {
        let weight = |j: usize| zero.double(if j == 0 { 1.0 } else { 2.0 }).over(&zero.double(m as f64));
        let row =
            |k: usize| (0..m).map(|j| cosines[axis][j * (2 * k + 1) % (4 * m)].times(&weight(j))).collect();
        coefficients =
            along(&coefficients, &extents, axis, &(0..m).map(row).collect::<Vec<_>>(), Range::is_zero);
    }
    Some(Proxy::of_long(extents, &coefficients, &error, degrees.into_iter().collect()))
}

impl Frame {
    /// One with few bits that covers a bounded side.
    pub(super) fn around(side: Interval) -> Option<Self> {
        let [lo, hi] = [side.inf(), side.sup()].map(rug::Rational::from_f64);
        let shift =
            8 - side.wid().max(side.mag() * f64::EPSILON).clamp(f64::MIN_POSITIVE, f64::MAX).log2().ceil()
                as i32;
        let (lo, hi) = ((lo? << shift).floor() >> shift, (hi? << shift).ceil() >> shift);
        Some(Self { centre: (lo.clone() + &hi) / 2u32, radius: (hi - lo) / 2u32 })
    }

    /// The frame of a part, given in this one's t.
    pub(super) fn part(&self, inner: &Self) -> Self {
        Self {
            centre: inner.centre.clone() * &self.radius + &self.centre,
            radius: inner.radius.clone() * &self.radius,
        }
    }

    /// The image of a part of [-1, 1].
    pub(super) fn image(&self, t: Interval) -> Interval {
        let zero = Long::zero(128);
        zero.rational(&self.centre).plus(&zero.rational(&self.radius).times(&zero.lift(t))).scaled(0)
    }

    pub(super) fn holds(&self, side: Interval) -> bool {
        self.centre.clone() - &self.radius <= side.inf() && self.centre.clone() + &self.radius >= side.sup()
    }
}
