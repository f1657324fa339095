//! The recurrence p_(k + 1) = a_k p_k - c_k p_(k - 1), with an error bound that grows only as its solutions do.
//!
//! Plain intervals lose over a bit at each step. So it is run on points, whose errors e_k obey it too, up
//! to each step's own rounding d_k. For any complex l_k, let z_(k + 1) = e_(k + 1) - l_k e_k. Then
//!
//!   z_(k + 1) = (a_k - l_k) z_k - (c_k - (a_k - l_k) l_(k - 1)) e_(k - 1) + d_k,
//!
//! which bounds |z| and so |e|. The l_k are proposals: the ratios of a complex solution, which is
//! never near zero, make the middle term vanish.

use crate::arith::round::{add_up, mul_add_up, mul_up, power_of_two, up};
use crate::arith::{Iv, Real};

/// Values are rescaled once they are this many octaves from 1.
const MOST_OCTAVES: f64 = 200.0;

/// Bounds on |e_(k - 1)|, |e_k| and |z_k|, and l_(k - 1).
#[derive(Default)]
pub(super) struct Errors {
    before: f64,
    pub(super) now: f64,
    mixed: f64,
    ratio: (f64, f64),
}

fn modulus(re: Iv, im: Iv) -> f64 {
    up((re.sqr() + im.sqr()).hi().sqrt())
}

impl Errors {
    fn propose(&self, a: f64, c: f64) -> (f64, f64) {
        const NEARLY_REAL: f64 = power_of_two(-10);
        let (re, im) = self.ratio;
        let (share, oscillation) = (c / (re * re + im * im), (c - 0.25 * a * a).max(0.0).sqrt());
        if !share.is_finite() {
            (a, oscillation)
        } else if share * im < NEARLY_REAL * oscillation {
            (0.5 * a, oscillation)
        } else {
            (a - share * re, share * im)
        }
    }

    pub(super) fn step(&mut self, a: Iv, c: Iv, rounding: f64) {
        let ratio = self.propose(a.mid(), c.mid());
        let [re, im, last_re, last_im] = [ratio.0, ratio.1, self.ratio.0, self.ratio.1].map(Iv::point);
        let other = a - re;
        let defect = (c - other * last_re - im * last_im).abs() + (other * last_im - im * last_re).abs();
        let mixed =
            mul_add_up(modulus(other, im), self.mixed, mul_add_up(defect.hi(), self.before, rounding));
        *self =
            Self { before: self.now, now: add_up(mul_up(modulus(re, im), self.now), mixed), mixed, ratio };
    }
}

/// The last two values over a power of two, and its exponent, from the first two and the pairs (a, c).
pub(super) fn run<R: Real>(first: [R; 2], steps: impl Iterator<Item = (R, R)>) -> ([R; 2], i32) {
    let size = first[0].log2_magnitude().max(first[1].log2_magnitude());
    let (mut exponent, mut errors) = (if size.is_finite() { size as i32 } else { 0 }, Errors::default());
    let [mut before, mut now] = first.map(|value| value.times_two_to(-exponent));
    for (a, c) in steps {
        let (next, rounding) = now.times(&a).minus(&before.times(&c)).centred();
        errors.step(a.to_iv(), c.to_iv(), rounding);
        (before, now) = (now, next);
        let size = now.log2_magnitude().max(before.log2_magnitude());
        if (MOST_OCTAVES..1000.0).contains(&size.abs()) {
            let (shift, factor) = (-size as i32, power_of_two(-size as i32));
            (before, now, exponent) =
                (before.times_two_to(shift), now.times_two_to(shift), exponent.saturating_sub(shift));
            for error in [&mut errors.before, &mut errors.now, &mut errors.mixed] {
                *error = mul_up(*error, factor);
            }
        }
    }
    let error = |units: f64| now.like(units).times_two_to(-(now.precision() as i32));
    ([before.widened(&error(errors.before)), now.widened(&error(errors.now))], exponent)
}
