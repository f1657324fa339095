//! A whole search: of the equations as they are, or of the cases that the exact stage finds.
//!
//! Most problems are solved in less time than the algebra would take, so it waits until the search
//! meets a box that it cannot settle, or turns out to be long.

use super::Context;
use super::floor::is_huge;
use super::pass::Break;
use super::passes::Search;
use super::work::{Aside, Bounds, Harvest};
use crate::arith::Iv;
use crate::certify::Proof;
use crate::tape::System;
use crate::{Reason, Statistics, Stop, exact};

/// In the units of [`Harvest::cost`]: from here on, a search that is not yet a quarter done is long.
const COST_OF_A_LONG_START: usize = 1_000_000;
/// From here on any search is long, since the last box of all may be the hard one.
const COST_OF_A_LONG_SEARCH: usize = 30_000_000;

/// Every root of the box searched is proved, or in an undecided or pending box.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) proofs: Vec<Proof>,
    pub(crate) undecided: Vec<(Bounds, Reason)>,
    pub(crate) pending: Vec<Bounds>,
    pub(crate) stop: Option<Stop>,
    pub(crate) statistics: Statistics,
}

pub(crate) fn search(context: &Context, bounds: &[Iv]) -> Findings {
    let mut search = Search::new(context, Harvest::default());
    let mut has_tried = false;
    let outcome = search.run(bounds, &mut |harvest| {
        (is_hard(harvest) && !std::mem::replace(&mut has_tried, true))
            .then(|| exact::cases(context.system, bounds, bounds.iter().any(|&side| is_huge(side))))
            .flatten()
    });
    let outcome = match outcome {
        Err(Break::Rewritten(cases)) => search.run_cases(&cases, bounds),
        outcome => outcome,
    };
    let stop = if let Err(Break::Stopped(stop)) = outcome { Some(stop) } else { None };
    let Search { harvest, undecided, pending, .. } = search;
    Findings { proofs: harvest.proofs, undecided, pending, stop, statistics: harvest.statistics }
}

fn is_hard(harvest: &Harvest) -> bool {
    !harvest.aside.is_empty()
        || (harvest.cost >= COST_OF_A_LONG_START && harvest.open_share() > 0.75)
        || harvest.cost >= COST_OF_A_LONG_SEARCH
}

impl Search<'_> {
    /// Starts again, on each case in turn. Of the search so far only the proofs are kept.
    fn run_cases(&mut self, cases: &[System], bounds: &[Iv]) -> Result<(), Break> {
        self.undecided.clear();
        self.pending.clear();
        let mut outcome = Ok(());
        for index in 0..cases.len() {
            let context = self.crew.context.for_case(cases, index);
            let mut case = Search::new(&context, std::mem::take(&mut self.harvest));
            case.crowded_passes = self.crowded_passes;
            outcome = case.run(bounds, &mut |_| None);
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
