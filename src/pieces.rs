//! One search in pieces, for running on several machines.

#[cfg(test)]
mod tests;

use std::time::Instant;

use crate::arith::Iv;
use crate::assemble::{Assembler, bounds_of, holds_one_root, merged, open_roots, sort};
use crate::boxes::{Bounds, hull, touching_groups};
use crate::search::{Context, cut};
use crate::watch::Watch;
use crate::{Error, Problem, Reason, Result, Root, Solution, Solver, Statistics, Status, Stop, route};

/// Piece `index` of `count`. The pieces cover the domain, and meet only on their faces.
fn piece(domain: &[Iv], mut index: usize, mut count: usize) -> Bounds {
    let mut bounds: Bounds = domain.into();
    for axis in (0..domain.len()).cycle() {
        if count == 1 {
            break;
        }
        let (side, lower_count) = (bounds[axis], count / 2);
        let cut = cut(side).unwrap_or(side.mid());
        if index < lower_count {
            (bounds[axis], count) = (Iv::known(side.lo(), cut), lower_count);
        } else {
            (bounds[axis], index, count) =
                (Iv::known(cut, side.hi()), index - lower_count, count - lower_count);
        }
    }
    bounds
}

impl Solver {
    /// Encloses every root in piece `index` of the problem's box cut into `count`.
    /// Statuses refer to the whole box, and a root on a cut may show in several pieces.
    ///
    /// ```
    /// let problem: vroots::Problem = "x in [1, 10]\nsin(x) = 0".parse()?;
    /// let solver = vroots::Solver::new();
    /// let pieces: Vec<_> = (0..4).map(|i| solver.solve_piece(&problem, i, 4).ok()).collect();
    /// assert_eq!(solver.merge(&problem, &pieces)?.roots().len(), 3);
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn solve_piece(&self, problem: &Problem, index: usize, count: usize) -> Result<Solution> {
        self.check()?;
        if index >= count {
            return Err(Error::invalid(format!(
                "there is no piece {index} among {count}; pieces count from 0"
            )));
        }
        let bounds = piece(&problem.outer_box(), index, count);
        self.try_run(problem, |assembler| route::answer(assembler, &bounds))
    }

    /// Joins the answers of [`Self::solve_piece`] into one with the usual guarantee.
    ///
    /// `pieces[i]` must be the answer for piece i of `pieces.len()` of this problem, from this
    /// release of vroots. A piece that is `None` comes back pending. So does a root on a cut
    /// whose boxes the timeout or the cancel handle leaves no time to join.
    pub fn merge(&self, problem: &Problem, pieces: &[Option<Solution>]) -> Result<Solution> {
        self.check()?;
        if pieces.is_empty() {
            return Err(Error::invalid("there are no pieces to merge"));
        }
        let (start, domain) = (Instant::now(), problem.outer_box());
        let (mut proved, mut undecided, mut pending) = (Vec::new(), Vec::new(), Vec::new());
        let (mut stop, mut statistics, mut elapsed) = (None, Statistics::default(), start.elapsed());
        let mut branches = Vec::new();
        for (index, answer) in pieces.iter().enumerate() {
            let Some(answer) = answer else {
                pending.push(piece(&domain, index, pieces.len()));
                stop = Some(Stop::MissingPiece);
                continue;
            };
            if answer.variables != problem.variables() {
                return Err(Error::invalid(format!("piece {index} answers a problem with other variables")));
            }
            for root in &answer.roots {
                match root.status {
                    Status::Unique | Status::Boundary => proved.push(root),
                    Status::Undecided => {
                        undecided.push((bounds_of(root), root.reason.unwrap_or(Reason::PrecisionLimit)))
                    }
                    Status::Branch => branches.push(root.clone()),
                    Status::Pending => pending.push(bounds_of(root)),
                }
            }
            statistics.absorb(answer.statistics);
            (stop, elapsed) = (stop.or(answer.stop), elapsed.saturating_add(answer.elapsed));
        }
        let watch = self.limits.watch_from(start);
        let mut roots = self.distinct_roots(problem, &proved, &mut undecided, &mut pending, &watch);
        roots.extend(open_roots(merged(undecided, &domain), &pending, &domain));
        let context = Context::new(self, problem.system(), &domain, &watch);
        let assembler =
            Assembler { solver: self, problem, context: &context, domain: &domain, watch: &watch };
        assembler.recount(&mut roots);
        assembler.meet_surplus(&mut roots);
        roots.append(&mut branches);
        watch.check_mode()?;
        let stop = stop.or(watch.cut_short());
        sort(&mut roots);
        let elapsed = elapsed.saturating_add(start.elapsed());
        let undefined = pieces.iter().flatten().any(Solution::is_partly_undefined);
        Ok(Solution { roots, stop, undefined, elapsed, statistics, ..Solution::empty(problem) })
    }

    /// Boxes that touch are one root if their hull holds only one, and else become undecided.
    fn distinct_roots(
        &self,
        problem: &Problem,
        proved: &[&Root],
        undecided: &mut Vec<(Bounds, Reason)>,
        pending: &mut Vec<Bounds>,
        watch: &Watch,
    ) -> Vec<Root> {
        let boxes: Vec<Bounds> = proved.iter().map(|root| bounds_of(root)).collect();
        let mut roots = Vec::new();
        for group in touching_groups(boxes.len(), |i| &boxes[i]) {
            let all = hull(group.iter().map(|&i| &boxes[i][..]));
            if group.iter().any(|&i| boxes[i] == all)
                || (!watch.is_interrupted()
                    && holds_one_root(problem.system(), &all, self.max_precision, watch))
            {
                let flaws = |&i: &usize| (proved[i].status != Status::Unique, proved[i].precise.is_none());
                roots.extend(group.into_iter().min_by_key(flaws).map(|i| proved[i].clone()));
            } else if watch.cut_short().is_some() {
                pending.push(all);
            } else {
                undecided.push((all, Reason::PrecisionLimit));
            }
        }
        roots
    }
}
