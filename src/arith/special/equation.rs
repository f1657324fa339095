//! The equation p y'' + q y' + r y = 0, where p, q and r are polynomials of degree at most 2.

use crate::arith::round::{exponent_of, power_of_two};
use crate::arith::{Ball, Iv, Number, Real};

/// The coefficients, from the constant up.
pub(super) struct Equation<R> {
    pub(super) p: [R; 3],
    pub(super) q: [R; 3],
    pub(super) r: [R; 3],
}

/// The equation for the Taylor coefficients y_m at a point: for every m, the sum over j of
/// T_j(m - j) y_(m - j) is 0. Entry j holds the P, Q and R of T_j(n) = P n (n - 1) + Q n + R, and the
/// first P is 1.
pub(super) type Steps<R> = Vec<[R; 3]>;

impl<R: Real> Equation<R> {
    /// For a series in t = (x - `centre`) / h, where h = 2^`log2_radius`.
    ///
    /// With p, h q and h^2 r as polynomials in t, T_j has their coefficients j, j - 1 and j - 2. At a
    /// singular point the first T_j vanish, and the others move up.
    pub(super) fn around(&self, centre: &R, log2_radius: i32) -> Steps<R> {
        let coefficient = |[a, b, c]: &[R; 3], j: i32, lag: i32| {
            let plain = match j - lag {
                0 => c.times(centre).plus(b).times(centre).plus(a),
                1 => c.plus(c).times(centre).plus(b),
                2 => c.clone(),
                _ => return centre.like(0.0),
            };
            plain.times_two_to(j * log2_radius)
        };
        let step = |j| [coefficient(&self.p, j, 0), coefficient(&self.q, j, 1), coefficient(&self.r, j, 2)];
        let vanishes = |step: &[R; 3]| step.iter().all(|x| x.at_least(0.0) && x.at_most(0.0));
        let mut steps: Steps<R> = (0..5).map(step).skip_while(vanishes).collect();
        while steps.pop_if(|step| vanishes(step)).is_some() {}
        let scale = steps[0][0].recip();
        steps.iter_mut().flatten().for_each(|x| *x = x.times(&scale));
        steps[0][0] = centre.like(1.0);
        steps
    }
}

impl Equation<Ball> {
    /// About how fast the solutions turn or grow at `x`: a proposal.
    pub(super) fn rate(&self, x: f64) -> f64 {
        // Far out, all three are divided by x^2.
        let (unit, inverse) = if x.abs() > 1.0 { (1.0, 1.0 / x) } else { (x, 1.0) };
        let at =
            |[a, b, c]: &[Ball; 3]| (c.head * unit + b.head * inverse) * unit + a.head * inverse * inverse;
        let reciprocal = 1.0 / at(&self.p);
        let (damping, stiffness) = (0.5 * at(&self.q) * reciprocal, at(&self.r) * reciprocal);
        let excess = damping * damping - stiffness;
        let turning = (2.0 * self.r[2].head * unit + self.r[1].head * inverse) * inverse * reciprocal;
        let steady = if excess < 0.0 { stiffness.sqrt() } else { damping.abs() + excess.sqrt() };
        power_of_two(exponent_of(turning).div_euclid(3)).max(steady)
    }

    /// About the radius on which the series at a hub has no large terms: a proposal.
    pub(super) fn hub_radius(&self, hub: f64) -> f64 {
        let (p, r) = (self.p.map(|c| c.head), self.r.map(|c| c.head));
        let ratio = ((p[1] + 2.0 * p[2] * hub) / (r[0] + hub * (r[1] + hub * r[2]))).abs();
        if ratio > 0.0 { ratio.min(0.25) } else { 0.25 }
    }

    /// Contains r/p on `x`.
    pub(super) fn stiffness(&self, x: Iv) -> Iv {
        let reversed = |[a, b, c]: [Ball; 3]| horner(&[c, b, a], x.recip());
        let plain = horner(&self.r, x) / horner(&self.p, x);
        if x.contains_zero() { plain } else { plain.clipped(reversed(self.r) / reversed(self.p)) }
    }

    /// The end of `x` at which y^2 + y'^2 p/r is largest, if r/p is positive and that is monotone.
    ///
    /// By the equation, its derivative is -(y'/r)^2 (r' p - r p' + 2 q r), as Sonine found.
    pub(super) fn end_of_most_energy(&self, x: Iv) -> Option<f64> {
        let (p, r) = (horner(&self.p, x), horner(&self.r, x));
        (p.lo() > 0.0 && r.lo() > 0.0 || p.hi() < 0.0 && r.hi() < 0.0).then_some(())?;
        let mut loss = [Ball::exact(0.0); 5];
        for (i, j) in (0..3).flat_map(|i| (0..3).map(move |j| (i, j))) {
            loss[i + j] = loss[i + j].plus(&self.r[i].times(&self.q[j].plus(&self.q[j])));
            if i != j {
                let term = self.r[i].times(&self.p[j]).times(&Ball::exact(i as f64 - j as f64));
                loss[i + j - 1] = loss[i + j - 1].plus(&term);
            }
        }
        let loss = horner(&loss, x);
        if loss.lo() >= 0.0 { Some(x.lo()) } else { (loss.hi() <= 0.0).then_some(x.hi()) }
    }
}

/// Leading zeros are left out, since their rounding would meet an infinite end.
fn horner(coefficients: &[Ball], x: Iv) -> Iv {
    let leading_first = coefficients.iter().rev().skip_while(|c| c.is_zero()).map(|c| c.to_iv());
    leading_first.reduce(|sum, c| sum * x + c).unwrap_or(Iv::ZERO)
}
