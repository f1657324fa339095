//! Which method finds the roots: the search, or for one polynomial the exact solver.
//!
//! A polynomial that is written out goes straight to the exact solver. Any other form, such as a
//! product or a Chebyshev series, may be far better conditioned than its coefficients. So it is
//! searched for as long as the exact solver might take, which at most doubles the time.

use crate::arith::Iv;
use crate::assemble::{Answer, Assembler};
use crate::complex::{Polynomials, Roots};
use crate::polynomial::Basis;
use crate::search::{Findings, search, search_within};
use crate::univariate::{Allowance, degree, expand, zeros_outside};
use crate::{Reason, Root, Status};

/// In counted nanoseconds: by then the exact stage has had its turn at the factors.
const LEAST_SEARCH: usize = 8_000_000;

pub(crate) fn answer(assembler: &Assembler, bounds: &[Iv]) -> Answer {
    let mut answer = of_square_system(assembler, bounds);
    assembler.meet_surplus(&mut answer.roots);
    answer
}

fn of_square_system(assembler: &Assembler, bounds: &[Iv]) -> Answer {
    let degree = degree(assembler.problem.system()).filter(|_| assembler.may_count());
    let of_polynomial = |degree: u32| {
        exactly(assembler, bounds, Allowance::WrittenOut)
            .or_else(|| of_chebyshev_series(assembler, bounds[0], degree))
            .or_else(|| by_either_method(assembler, bounds, degree))
    };
    degree
        .and_then(of_polynomial)
        .or_else(|| of_complex_polynomial(assembler, bounds))
        .unwrap_or_else(|| assembler.of_findings(search(assembler.context, bounds)))
}

/// Its roots are all found at once, unless a search of the box is much quicker, as where that holds few.
fn of_complex_polynomial(assembler: &Assembler, bounds: &[Iv]) -> Option<Answer> {
    let Assembler { problem, context, solver, watch, .. } = *assembler;
    let polynomials = Polynomials::of(problem.analytic()?, solver.max_precision, context.threads(), watch)?;
    let most_cost = polynomials.cost() / 16;
    let findings = (most_cost > LEAST_SEARCH).then(|| search_within(context, bounds, most_cost)).flatten();
    let at_once = || {
        let Roots { proofs, open, statistics } = polynomials.roots(problem.system(), bounds)?;
        let undecided = open.into_iter().map(|open| (open, Reason::SingularJacobian)).collect();
        Some(Findings { proofs, undecided, statistics, ..Findings::default() })
    };
    Some(assembler.of_findings(findings.or_else(at_once)?))
}

fn exactly(assembler: &Assembler, bounds: &[Iv], allowance: Allowance) -> Option<Answer> {
    assembler.of_polynomial(&expand(assembler.problem.system(), allowance, assembler.watch)?, bounds)
}

fn by_either_method(assembler: &Assembler, bounds: &[Iv], degree: u32) -> Option<Answer> {
    // With all roots real, the exact solver takes about a nanosecond times the degree cubed.
    let most_cost = (degree as usize).saturating_pow(3).max(LEAST_SEARCH);
    let findings = search_within(assembler.context, bounds, most_cost);
    findings
        .map(|findings| assembler.of_findings(findings))
        .or_else(|| exactly(assembler, bounds, Allowance::Any))
}

/// For a side that reaches out of [-1, 1]: the search takes the part where the series has not yet grown.
fn of_chebyshev_series(assembler: &Assembler, side: Iv, degree: u32) -> Option<Answer> {
    let system = assembler.problem.system();
    let series =
        system.equations[0].tensor(&system.graph).filter(|series| series.basis() == Basis::Chebyshev)?;
    // T_n is about 3 there. No round number is, so a root is unlikely to lie on the seam.
    let seam = 1.0 + std::f64::consts::FRAC_PI_2 / f64::from(degree).powi(2);
    (side.mag() > seam).then_some(())?;
    let mut whole = Answer::default();
    let ends = [f64::NEG_INFINITY, -seam, seam, f64::INFINITY];
    for part in ends.windows(2).filter_map(|ends| side.meet(Iv::known(ends[0], ends[1]))) {
        let answer = if part.mig() < seam {
            by_either_method(assembler, &[part], degree)?
        } else {
            assembler.of_zeros(&[part], |range, bits| zeros_outside(series, range, bits, assembler.watch))?
        };
        // A part may return a root on or just past its seam, which the next has too.
        let is_own = |root: &Root| {
            let size = Iv::from(root.bounds[0]).abs();
            root.status == Status::Pending
                || if part.mig() < seam { size.hi() < seam } else { size.lo() > seam }
        };
        answer.roots.iter().all(is_own).then_some(())?;
        whole.roots.extend(answer.roots);
        whole.statistics.absorb(answer.statistics);
        whole.stop = whole.stop.or(answer.stop);
    }
    Some(whole)
}
