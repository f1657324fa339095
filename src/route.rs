//! Which method finds the roots: the search, or for one polynomial the exact solver.
//!
//! A polynomial that is written out goes straight to the exact solver. Any other form, such as a
//! product or a Chebyshev series, may be far better conditioned than its coefficients. So it is
//! searched for as long as the exact solver might take, which at most doubles the time.

use crate::arith::Iv;
use crate::assemble::{Answer, Assembler};
use crate::search::{search, search_within};
use crate::univariate::{Allowance, degree, expand};

/// In counted nanoseconds: by then the exact stage has had its turn at the factors.
const LEAST_SEARCH: usize = 8_000_000;

pub(crate) fn answer(assembler: &Assembler, bounds: &[Iv]) -> Answer {
    let (system, context) = (assembler.problem.system(), assembler.context);
    let exactly = |allowance| assembler.of_polynomial(&expand(system, allowance, assembler.watch)?, bounds);
    let of_polynomial = |degree: u32| {
        // With all roots real, the exact solver takes about a nanosecond times the degree cubed.
        let most_cost = (degree as usize).saturating_pow(3).max(LEAST_SEARCH);
        exactly(Allowance::WrittenOut)
            .or_else(|| Some(assembler.of_findings(search_within(context, bounds, most_cost)?)))
            .or_else(|| exactly(Allowance::Any))
    };
    let degree = degree(system).filter(|_| assembler.may_count());
    degree.and_then(of_polynomial).unwrap_or_else(|| assembler.of_findings(search(context, bounds)))
}
