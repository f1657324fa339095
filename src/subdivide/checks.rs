//! The exclusion checks and the first reduction, on one proxy.
//!
//! They use only that |f - p| <= error and |T_k| <= 1 on [-1, 1]^n.

use crate::arith::round::{add_up, down, up};
use crate::arith::{Iv, preimage};
use crate::proxy::Chebyshev;

/// At least the mass of all terms but some, given a lower bound on the mass of those.
#[inline]
fn mass_without(proxy: &Chebyshev, known: f64) -> f64 {
    up(proxy.total() - known)
}

/// The constant check: whether the constant term outweighs all else.
#[inline]
pub(super) fn constant_excludes(proxy: &Chebyshev) -> bool {
    let constant = proxy.constant().abs();
    constant > add_up(mass_without(proxy, constant), proxy.error)
}

/// Contains a t + q T_2(t) for t in [-1, 1].
///
/// For q >= 0 the largest value is q + |a|. The least is q - |a| if the vertex, at -a/4q, lies
/// outside, and is never below the vertex's value -q - a^2/8q.
#[inline]
pub(super) fn parabola_range(a: f64, q: f64) -> Iv {
    let (slope, bend) = (a.abs(), q.abs());
    let depth = if slope >= 4.0 * bend {
        up(slope - bend)
    } else {
        up(up(0.125 * slope).mul_add(up(slope / bend), bend))
    };
    let range = Iv::new(-depth, up(slope + bend));
    if q < 0.0 { -range } else { range }
}

/// What the checks and reductions need to know of a proxy beyond its linear terms.
#[derive(Clone, Copy, Debug)]
pub(super) struct Summary {
    /// At least the mass of the terms of degree two and more.
    pub(super) nonlinear: f64,
    /// Contains f less the proxy's linear terms.
    pub(super) offset: Iv,
    /// At least the mass of the linear terms.
    pub(super) linear: f64,
}

/// `None` if the quadratic check shows that there is no root.
///
/// It takes the true range of the terms in one variable up to degree two, and bounds the rest by
/// its mass. Nothing is subtracted from a value, so cancellation cannot hide a root.
#[inline]
pub(super) fn summarise(proxy: &Chebyshev) -> Option<Summary> {
    let constant = proxy.constant();
    let (mut range, mut linear, mut bends) = (Iv::point(constant), Iv::ZERO, Iv::ZERO);
    for (_, a, q) in proxy.low_terms() {
        range = range + parabola_range(a, q);
        linear = linear + Iv::point(a.abs());
        bends = bends + Iv::point(q.abs());
    }
    let nonlinear = mass_without(proxy, down(constant.abs() + linear.lo()));
    let rest = add_up(up(nonlinear - bends.lo()), proxy.error);
    let summary = Summary {
        nonlinear,
        offset: Iv::around(constant, add_up(nonlinear, proxy.error)),
        linear: linear.hi(),
    };
    (range + Iv::within(rest)).contains_zero().then_some(summary)
}

/// The first reduction: at a root, a_j t_j = -offset - the other linear terms.
#[inline]
pub(super) fn reduce_by_row(proxy: &Chebyshev, summary: &Summary, t: &mut [Iv]) -> Option<()> {
    for (axis, a, _) in proxy.low_terms() {
        let product = Iv::within(up(summary.linear - a.abs())) - summary.offset;
        if !Iv::within(a.abs()).is_subset_of(product) {
            t[axis] = preimage::factor(t[axis], Iv::point(a), product)?;
        }
    }
    Some(())
}
