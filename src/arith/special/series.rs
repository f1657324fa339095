//! A Taylor series from its equation, with a bound on the terms left out.

use super::equation::Steps;
use crate::arith::{Function, Iv, Real};

/// The first N coefficients. Each later one has |y_m| <= |`tail`| 2^(N - m).
pub(super) struct Series<R> {
    pub(super) coefficients: Vec<R>,
    pub(super) tail: R,
}

/// Whether from m = `n` on, each |y_m| 2^m is at most the largest of those that it is computed from.
///
/// That is so if the sum of 2^j |T_j(m - j)| over j > 0 is at most |T_0(m)|. Each side is divided by
/// m (m - 1), which is at least (m - j) (m - j - 1) and at least n (n - 1).
fn halves_from<R: Real>(steps: &Steps<R>, n: usize) -> bool {
    let up_to_one_over = |k: usize| Iv::point(k as f64).recip().hull(Iv::ZERO);
    let rest =
        |[_, q, r]: &[R; 3]| q.to_iv() * up_to_one_over(n - 1) + r.to_iv() * up_to_one_over(n * (n - 1));
    let size = |step: &[R; 3]| step[0].to_iv().abs() + rest(step).abs();
    let sum = steps[1..].iter().rev().fold(Iv::ZERO, |sum, step| (sum + size(step)).scaled(2.0));
    sum.hi() <= (Iv::ONE + rest(&steps[0])).lo()
}

impl<R: Real> Series<R> {
    /// Goes on from the first coefficients, of size about 1, until the last are below 2^-`bits` and there
    /// are enough for the derivative of that order. `None` if the terms do not fall.
    pub(super) fn new(steps: &Steps<R>, start: Vec<R>, order: usize, bits: u32) -> Option<Self> {
        const SPARE_TERMS: usize = 100;
        let (mut y, zero) = (start, steps[0][0].like(0.0));
        let (least, depth) = (y.len() + 2 * order + 4, steps.len() - 1);
        // Each T_j(m - j) with its first and second difference in m.
        let table = |(j, [p, q, r]): (usize, &[R; 3])| {
            let n = zero.like(y.len() as f64 - j as f64);
            let value = p.times(&n.minus(&zero.like(1.0))).plus(q).times(&n).plus(r);
            [value, p.plus(p).times(&n).plus(q), p.plus(p)]
        };
        let mut tables: Vec<[R; 3]> = steps.iter().enumerate().map(table).collect();
        let is_small = |y: &R| bits == 0 || y.log2_magnitude() < -f64::from(bits);
        let most = least + bits as usize + SPARE_TERMS;
        while y.len() < least || !(y.iter().rev().take(2).all(is_small) && halves_from(steps, y.len())) {
            (y.len() < most).then_some(())?;
            let terms = tables[1..].iter().zip(y.iter().rev());
            let sum = terms.fold(zero.clone(), |sum, (table, y)| sum.minus(&table[0].times(y)));
            y.push(sum.over(&tables[0][0]));
            for [value, first, second] in &mut tables {
                (*value, *first) = (value.plus(first), first.plus(second));
            }
        }
        let half = zero.like(0.5);
        let tail =
            y[y.len() - depth..].iter().fold(zero, |sum, y| sum.plus(&y.apply(Function::Abs)).times(&half));
        Some(Self { coefficients: y, tail })
    }

    /// The coefficients of the derivative of that order, from the highest.
    pub(super) fn derived(&self, order: u16) -> impl Iterator<Item = R> {
        let times_powers = move |(m, y): (usize, &R)| {
            (0..usize::from(order)).fold(y.clone(), |y, i| y.times(&y.like((m - i) as f64)))
        };
        self.coefficients.iter().enumerate().skip(order.into()).rev().map(times_powers)
    }

    /// The derivative of the terms that are kept.
    pub(super) fn polynomial(&self, t: &R, order: u16) -> R {
        self.derived(order).reduce(|sum, y| sum.times(t).plus(&y)).unwrap_or_else(|| t.like(0.0))
    }

    /// Its size bounds the k-th derivative of the other terms on the disc of radius |`t`|.
    pub(super) fn remainder(&self, t: &R, order: u16) -> R {
        remainder(&self.tail, self.coefficients.len(), t, order)
    }
}

/// The first term left out is at most |tail| N^k |t|^(N - k), and each is at most (N + 1) |t| / 2 (N + 1 - k)
/// times the one before.
pub(super) fn remainder<R: Real>(tail: &R, terms: usize, t: &R, order: u16) -> R {
    let (n, k) = (terms as u32, u32::from(order));
    let whole = |n: u32| Iv::point(n.into());
    let room = Iv::ONE - whole(n + 1) * t.to_iv().abs() / whole(2 * (n + 1).saturating_sub(k));
    if k > n || room.lo() <= 0.0 {
        return t.lift(Iv::ENTIRE);
    }
    tail.times(&t.powu(n - k)).times(&t.lift(whole(n).powu(k) / room))
}

impl Series<Iv> {
    /// Moves the last terms into the tail while they are negligible.
    pub(super) fn trimmed(mut self, negligible: f64) -> Self {
        /// Leaves room for derivatives.
        const LEAST: usize = 16;
        while self.coefficients.len() > LEAST
            && let Some(last) = self.coefficients.pop_if(|last| last.mag() < negligible)
        {
            self.tail = Iv::within(last.mag().max(self.tail.scaled(2.0).mag()));
        }
        self
    }

    /// The derivative of the terms that are kept. It is divided twice by the distance d from a middle
    /// point, and so written as a + d b + d^2 c(t).
    pub(super) fn range(&self, t: Iv, order: u16) -> Iv {
        let (middle, mut terms) = (Iv::point(t.mid()), self.derived(order));
        // A product with zero would round out to subnormals, which are slow.
        let Some(first) = terms.next() else { return Iv::ZERO };
        let second =
            terms.next().map_or([first, Iv::ZERO, Iv::ZERO], |y| [first * middle + y, first, Iv::ZERO]);
        let divide = |[a, b, c]: [Iv; 3], y: Iv| {
            [a * middle + y, b * middle + a, if c == Iv::ZERO { b } else { c * t + b }]
        };
        let ([a, b, c], d) = (terms.fold(second, divide), t - middle);
        if d == Iv::ZERO { a } else { a + d * b + d.sqr() * c }
    }
}
