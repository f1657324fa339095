//! The real roots of one polynomial with rational coefficients, with their multiplicities.
//!
//! Each half of the line is cut into octaves, of which most hold no root because one term outweighs
//! the rest. The others go to the [`Isolator`]. That is first tried in doubles. If they fail anywhere,
//! as they do at a multiple root, each square-free factor is solved in any precision that it needs.

mod chebyshev;
mod descartes;
mod expand;
mod shift;
mod sums;
mod terms;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rug::Integer;

pub(crate) use self::chebyshev::zeros_outside;
use self::descartes::without_root_free_end;
pub(crate) use self::expand::{Allowance, degree, expand};
use self::terms::Terms;
use crate::arith::{Exact, Iv, Number, Precise};
use crate::isolate::{Isolator, Leaf, Outcome};
use crate::polynomial::square_free;
use crate::spot::{Count, Spot};
use crate::watch::Watch;
use crate::{Statistics, Stop};

/// Without a factorisation, a multiple root is followed through so many halvings.
const DEPTH_WITHOUT_FACTORS: u32 = 256;

/// Every root in the range belongs to a spot, or lies in a pending interval.
#[derive(Default)]
pub(crate) struct Zeros<'a> {
    pub(crate) spots: Vec<Spot<'a>>,
    pub(crate) pending: Vec<Iv>,
    pub(crate) stop: Option<Stop>,
    pub(crate) statistics: Statistics,
}

/// How hard a polynomial is tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    /// Gives up at the first cell that doubles leave open.
    Doubles,
    Limited,
    /// For a polynomial with no multiple root.
    Unlimited,
}

/// Encloses the roots of `p` in `range`, to about so many bits. `None` if `p` is zero, or its terms
/// are beyond MPFR's exponents.
pub(crate) fn zeros<'a>(p: &[Integer], range: Iv, bits: u32, watch: &'a Watch) -> Option<Zeros<'a>> {
    let order_at_zero = p.iter().position(|c| !c.is_zero())?;
    let p = &p[order_at_zero..];
    let mut zeros = Zeros::default();
    if let Err(stop) = watch.take_box() {
        return Some(Zeros { pending: vec![range], stop: Some(stop), ..zeros });
    }
    if p.len() > 1 && !zeros.add((p, 1), range, Effort::Doubles, bits, watch)? {
        zeros.spots.clear();
        let (powers, effort) = match square_free(p, watch) {
            Some(powers) => (powers, Effort::Unlimited),
            None => (vec![(p.to_vec(), 1)], Effort::Limited),
        };
        for (factor, exponent) in &powers {
            zeros.add((factor, *exponent), range, effort, bits, watch)?;
        }
    }
    if order_at_zero > 0 && range.contains_zero() {
        let count = Count::One(order_at_zero.try_into().ok());
        zeros.spots.push(Spot::exact(vec![Exact::rational(0)], count, bits));
    }
    Some(zeros)
}

impl<'a> Zeros<'a> {
    /// Adds the roots of a power of `p`, where p(0) is not 0. Tells whether the effort sufficed.
    fn add(
        &mut self,
        (p, exponent): (&[Integer], u32),
        range: Iv,
        effort: Effort,
        bits: u32,
        watch: &'a Watch,
    ) -> Option<bool> {
        // An even polynomial has the same roots on both sides.
        let is_even = p.iter().skip(1).step_by(2).all(Integer::is_zero);
        let passes: &[&[f64]] = if is_even { &[&[1.0, -1.0]] } else { &[&[1.0], &[-1.0]] };
        for &signs in passes {
            let sides = signs.iter().filter_map(|&sign| signed(range, sign).meet(Iv::NON_NEGATIVE));
            let Some(range) = sides.reduce(Iv::hull) else { continue };
            let terms = Arc::new(Terms::new(p, signs[0] < 0.0, effort == Effort::Doubles, watch)?);
            let mut cells = terms.octaves(range);
            if effort != Effort::Doubles {
                cells = without_root_free_end(&terms.coefficients, cells, watch);
            }
            let mut isolator = Isolator::new(&*terms, cells, range, watch);
            if effort != Effort::Unlimited {
                isolator = isolator.limited(DEPTH_WITHOUT_FACTORS, u64::MAX);
            }
            if effort == Effort::Doubles {
                isolator = isolator.impatient();
            }
            let mut is_enough = true;
            while is_enough && let Some(leaf) = isolator.next_leaf().transpose() {
                match leaf {
                    Ok(Leaf::Open(_)) if effort == Effort::Doubles && !watch.is_interrupted() => {
                        is_enough = false
                    }
                    Ok(leaf) => self.add_leaf(leaf, &terms, signs, exponent, bits),
                    Err(stop) => {
                        self.pending
                            .extend(signs.iter().filter_map(|&sign| Some(signed(isolator.rest()?, sign))));
                        self.stop = Some(stop);
                        break;
                    }
                }
            }
            self.statistics.absorb(isolator.statistics);
            if !is_enough {
                return Some(false);
            }
        }
        Some(true)
    }

    fn add_leaf(&mut self, mut leaf: Leaf, terms: &Arc<Terms<'a>>, signs: &[f64], order: u32, bits: u32) {
        if let Leaf::Monotone(bracket) = &mut leaf
            && bracket.narrow(&**terms, bits) == Outcome::NoZero
        {
            return;
        }
        for &sign in signs {
            let locate = move |x: Precise, _| vec![signed(x, sign)];
            self.spots.extend(match &leaf {
                Leaf::Monotone(bracket) => {
                    Spot::bracketed(bracket.clone(), terms.clone(), Some(order), bits, locate)
                }
                Leaf::Open(cell) => Some(Spot::new(locate(cell.to_precise(bits), bits), Count::UNKNOWN)),
            });
        }
    }
}

fn signed<N: Number>(x: N, sign: f64) -> N {
    if sign < 0.0 { x.negated() } else { x }
}
