//! A whole search: of the equations as they are, or of the cases that the exact stage finds.
//!
//! Most problems are solved in less time than the algebra would take, so it waits until the search
//! turns out to be hard, or ends with a box that algebra may clear.

use super::floor::is_huge;
use super::pass::Break;
use super::passes::{Rewriter, Search};
use super::work::{Aside, Harvest};
use super::{Context, Piece, family};
use crate::arith::Iv;
use crate::boxes::Bounds;
use crate::certify::Proof;
use crate::tape::System;
use crate::{Reason, Statistics, Stop, exact};

/// In the units of [`Harvest::cost`]: from here on, a search is hard if it has set a box aside or is
/// not yet a quarter done.
const COST_OF_A_LONG_START: usize = 1_000_000;
/// From here on any search is hard, since the last box of all may be the hard one.
const COST_OF_A_LONG_SEARCH: usize = 4_000_000;

/// Every root of the box searched is proved, or in an undecided or pending box.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) proofs: Vec<Proof>,
    pub(crate) branches: Vec<Piece>,
    pub(crate) undecided: Vec<(Bounds, Reason)>,
    pub(crate) pending: Vec<Bounds>,
    pub(crate) stop: Option<Stop>,
    pub(crate) statistics: Statistics,
}

pub(crate) fn search(context: &Context, bounds: &[Iv]) -> Findings {
    if context.system.missing > 0 {
        return family::trace(context, bounds);
    }
    search_within(context, bounds, usize::MAX).unwrap_or_else(|| unreachable!("no cost is above the largest"))
}

/// `None` if it costs more than that, in the units of [`Harvest::cost`].
pub(crate) fn search_within(context: &Context, bounds: &[Iv], most_cost: usize) -> Option<Findings> {
    let mut affords =
        |harvest: &Harvest| if harvest.cost > most_cost { Err(Break::TooCostly) } else { Ok(()) };
    let mut search = Search::new(context, Harvest::default());
    // Near a pole the search would never thin out, so a numerator's factors do not wait.
    let factors = context.analytic.and_then(|analytic| analytic.cases(context.watch));
    let mut has_tried = context.analytic.is_some();
    let mut rewrite_if = |is_due: bool, cost: usize| {
        let opens_tensors = bounds.iter().any(|&side| is_huge(side));
        let is_first = is_due && !std::mem::replace(&mut has_tried, true);
        let cases = is_first
            .then(|| exact::cases(context.system, bounds, opens_tensors, cost, context.watch))
            .flatten();
        cases.map_or(Ok(()), |cases| Err(Break::Rewritten(cases)))
    };
    // A root that is singular or on a kink is as narrow as algebra would make it.
    let is_curable = |open: &(Bounds, Reason)| !matches!(open.1, Reason::SingularJacobian | Reason::Kink);
    let outcome = if let Some(cases) = factors {
        search.pending.push(bounds.into());
        Err(Break::Rewritten(cases))
    } else {
        search.run(bounds, vec![bounds.into()], &mut |harvest| {
            affords(harvest).and_then(|()| rewrite_if(is_hard(harvest), harvest.cost))
        })
    };
    let outcome =
        outcome.and_then(|()| rewrite_if(search.undecided.iter().any(is_curable), search.harvest.cost));
    let outcome = match outcome {
        Err(Break::Rewritten(cases)) => search.run_cases(&cases, bounds, &mut affords),
        outcome => outcome,
    };
    let stop = match outcome {
        Err(Break::TooCostly) => return None,
        Err(Break::Stopped(stop)) => Some(stop),
        _ => None,
    };
    let Search { harvest, undecided, pending, .. } = search;
    Some(Findings {
        proofs: harvest.proofs,
        undecided,
        pending,
        stop,
        statistics: harvest.statistics,
        branches: Vec::new(),
    })
}

fn is_hard(harvest: &Harvest) -> bool {
    let is_stalling = || !harvest.aside.is_empty() || harvest.open_share() > 0.75;
    harvest.cost >= COST_OF_A_LONG_SEARCH || (harvest.cost >= COST_OF_A_LONG_START && is_stalling())
}

impl Search<'_> {
    /// Searches each case in turn. A single one goes on from the open boxes. Several start again,
    /// since each would pay for every one of those.
    fn run_cases(&mut self, cases: &[System], bounds: &[Iv], review: &mut Rewriter) -> Result<(), Break> {
        let mut open = std::mem::take(&mut self.pending);
        if cases.len() != 1 || !self.undecided.is_empty() {
            open = vec![bounds.into()];
        }
        self.undecided.clear();
        let mut outcome = Ok(());
        for index in 0..cases.len() {
            let context = self.crew.context.for_case(cases, index);
            let mut case = Search::new(&context, std::mem::take(&mut self.harvest));
            case.crowded_passes = self.crowded_passes;
            outcome = case.run(bounds, open.clone(), review);
            (self.harvest, self.crowded_passes) = (case.harvest, case.crowded_passes);
            self.undecided.append(&mut case.undecided);
            self.pending.append(&mut case.pending);
            if outcome.is_err() {
                if index + 1 < cases.len() {
                    self.pending = vec![bounds.into()];
                }
                break;
            }
        }
        let unconfirmed = std::mem::take(&mut self.harvest.unconfirmed);
        outcome.and(self.settle(Aside::joined(&unconfirmed)))
    }
}
