//! The bounds of the search box.

use crate::Expr;
use crate::arith::{Ball, Enclosure, Hazards, Iv, Number};
use crate::expr::Kind;
use crate::tape::{Lowering, NodeId};

/// One end of a variable's interval.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bound {
    Infinite,
    /// A constant node, with an enclosure of its value.
    Finite(NodeId, Ball),
}

/// Rounded outward.
pub(super) fn outer_box(sides: &[[Bound; 2]]) -> Vec<Iv> {
    let enclosure = |bound: Bound| match bound {
        Bound::Infinite => Iv::ENTIRE,
        Bound::Finite(_, value) => value.to_iv(),
    };
    sides.iter().map(|&[lo, hi]| Iv::new(enclosure(lo).lo(), enclosure(hi).hi())).collect()
}

pub(super) fn lower_side<'a>(
    lowering: &mut Lowering<'a>,
    name: &str,
    side: &'a [Expr; 2],
) -> Result<[Bound; 2], String> {
    let mut lower_bound = |expr: &'a Expr, infinity: f64| {
        match expr.node().kind {
            Kind::NotFinite(x) if x == infinity => return Ok((Bound::Infinite, None)),
            Kind::NotFinite(x) if x == -infinity => {
                return Err(format!(
                    "the interval of `{name}` is empty: -inf can only be its lower bound, and inf its upper"
                ));
            }
            _ => {}
        }
        let node = lowering.add(expr).map_err(|cause| format!("in a bound of `{name}`, {cause}"))?;
        if lowering.graph.varies(node) {
            return Err(format!("a bound of `{name}` uses a variable; bounds must be constants"));
        }
        let (value, hazards) = lowering.constant_value(node);
        if hazards.has(Hazards::UNDEFINED) {
            return Err(format!("a bound of `{name}` is not certainly defined"));
        }
        if !value.to_iv().is_bounded() {
            return Err(format!(
                "a bound of `{name}` is beyond the largest double, 1.8e308; write inf for no bound"
            ));
        }
        let head = value.to_iv().mid();
        let rest = value.minus(&value.like(head)).to_iv();
        let ball = if rest == Iv::ZERO { Ball::exact(head) } else { Ball::offset(head, rest) };
        Ok((Bound::Finite(node, ball), Some(value)))
    };
    let (lo, lo_value) = lower_bound(&side[0], f64::NEG_INFINITY)?;
    let (hi, hi_value) = lower_bound(&side[1], f64::INFINITY)?;
    match lo_value.zip(hi_value) {
        Some((lo, hi)) if lo.lo() > hi.hi() => {
            Err(format!("the interval of `{name}` is reversed and so empty: write the lower bound first"))
        }
        _ => Ok([lo, hi]),
    }
}
