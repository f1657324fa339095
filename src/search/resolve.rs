//! Cutting proved pieces of branches until they overshoot by no more than the resolution.
//!
//! A part of a proved piece needs no proof of its own. The roots that are sampled here only tell when to stop.

use super::{Context, cut};
use crate::arith::Iv;
use crate::arith::round::STEP;
use crate::boxes::{Bounds, hull, touching_groups, touching_pairs};
use crate::certify::{Branching, Extremes, Prover, meets_conditions};
use crate::contract::{Contractor, Propagator};
use crate::{Statistics, Stop, limits};

/// At the default resolution, a surface gets at most so many cuts. Its edges can ask for millions.
const MOST_CUTS: f64 = 2000.0;

/// In one round of joining, a piece is tried with so many others.
const MOST_TRIES: usize = 4;

/// A proved piece, and a box around its root at the centre of the free sides.
pub(crate) struct Piece {
    pub(crate) branching: Branching,
    pub(crate) centre: Bounds,
    /// Once its extremes have been looked for: the free coordinate that adds most doubt to each side.
    culprits: Option<Vec<Option<usize>>>,
}

struct Resolver<'a> {
    context: &'a Context<'a>,
    prover: Prover<'a>,
    propagator: Propagator<'a>,
    /// The hull of the roots that have been sampled on this branch, in the search box.
    seen: Option<Bounds>,
    /// The widest of their sides, which is rounding.
    noise: Vec<f64>,
    cuts: usize,
}

pub(super) fn resolved(
    context: &Context,
    proofs: Vec<Branching>,
    statistics: &mut Statistics,
) -> (Vec<Piece>, Option<Stop>) {
    let (system, watch) = (context.system, context.watch);
    let (prover, propagator) = (Prover::new(system).watching(watch), Propagator::new(system).watching(watch));
    let mut resolver = Resolver { context, prover, propagator, seen: None, noise: Vec::new(), cuts: 0 };
    let proofs = if system.missing == 1 { resolver.joined(proofs) } else { proofs };
    let whole = hull(proofs.iter().map(|proof| &proof.bounds[..]));
    let (mut pieces, mut stop) = (Vec::new(), None);
    for group in touching_groups(proofs.len(), |i| &proofs[i].bounds) {
        (resolver.seen, resolver.noise) = (None, vec![0.0; whole.len()]);
        let mut branch: Vec<Piece> =
            group.iter().filter_map(|&i| resolver.piece(proofs[i].clone())).collect();
        stop = stop.or_else(|| resolver.resolve(&mut branch, &whole).err());
        pieces.append(&mut branch);
    }
    statistics.boxes += resolver.cuts as u64;
    (pieces, stop)
}

impl Resolver<'_> {
    /// The search cuts a curve wherever it has to exclude something beside it, and can prove a piece
    /// twice. So pieces that touch give way to a proof on their hull, while there is one.
    fn joined(&mut self, mut proofs: Vec<Branching>) -> Vec<Branching> {
        loop {
            let boxes: Vec<Bounds> = proofs.iter().map(|proof| proof.bounds.clone()).collect();
            let (mut is_taken, mut joined) = (vec![false; proofs.len()], Vec::new());
            let mut tries = vec![0; proofs.len()];
            touching_pairs(&boxes, &boxes, |i, j| {
                let is_due = i < j && !is_taken[i] && !is_taken[j] && tries[i] < MOST_TRIES;
                if is_due && !self.context.watch.is_interrupted() {
                    tries[i] += 1;
                    let mut both = hull([&boxes[i][..], &boxes[j]].into_iter());
                    if let Ok(Some(mut proof)) = self.prover.prove_branch(&mut both, &proofs[i].free) {
                        self.prover.narrow_branch(&mut proof, false);
                        is_taken[i] = meets_conditions(self.context.system, &proof.bounds);
                        is_taken[j] = is_taken[i];
                        joined.extend(is_taken[i].then_some(proof));
                    }
                }
            });
            let is_last = 8 * joined.len() <= proofs.len();
            joined.extend(
                proofs.into_iter().zip(is_taken).filter_map(|(proof, is_taken)| (!is_taken).then_some(proof)),
            );
            proofs = joined;
            if is_last {
                return proofs;
            }
        }
    }

    /// Narrowed to the free values that may have their root in the search box, if any do.
    fn piece(&mut self, mut branching: Branching) -> Option<Piece> {
        if self.context.watch.is_interrupted() {
            return Some(Piece { centre: branching.bounds.clone(), branching, culprits: None });
        }
        self.propagator.contract(&mut branching.bounds).ok()?;
        self.prover.narrow_branch(&mut branching, false);
        let sides = branching.bounds.iter().zip(self.context.domain);
        let mut inside: Bounds = sides.map(|(side, &domain)| side.meet(domain)).collect::<Option<_>>()?;
        if inside != branching.bounds {
            // Outside the search box, `inside` says nothing of where the root is.
            self.propagator.contract(&mut inside).ok()?;
            branching.free.iter().for_each(|&j| branching.bounds[j] = inside[j]);
            self.prover.narrow_branch(&mut branching, false);
        }
        let mut centre = branching.clone();
        centre.free.iter().for_each(|&j| centre.bounds[j] = Iv::point(centre.bounds[j].mid()));
        self.prover.narrow_branch(&mut centre, false);
        self.note(&centre.bounds);
        Some(Piece { branching, centre: centre.bounds, culprits: None })
    }

    fn note(&mut self, root: &[Iv]) {
        let sides = root.iter().zip(self.context.domain);
        let Some(root) = sides.map(|(side, &domain)| side.meet(domain)).collect::<Option<Bounds>>() else {
            return;
        };
        self.noise.iter_mut().zip(&root).for_each(|(noise, side)| *noise = noise.max(side.width()));
        self.seen = Some(hull(self.seen.iter().chain([&root]).map(|bounds| &bounds[..])));
    }

    fn resolve(&mut self, branch: &mut Vec<Piece>, whole: &[Iv]) -> Result<(), Stop> {
        let most_cuts = (MOST_CUTS * (0.01 / self.context.resolution()).max(1.0)) as usize;
        loop {
            for piece in branch.iter_mut().filter(|piece| piece.culprits.is_none()) {
                self.context.watch.interruption().map_or(Ok(()), Err)?;
                // A curve that is still thick will be cut anyway.
                if !self.is_thick(&piece.branching, whole) {
                    self.sharpen(piece);
                }
            }
            let before = self.cuts;
            for place in (0..branch.len()).rev() {
                let may_cut = self.context.system.missing == 1 || self.cuts < most_cuts;
                let Some((axis, cut)) = self.cut_of(&branch[place], whole).filter(|_| may_cut) else {
                    continue;
                };
                self.context.watch.take_box()?;
                (self.cuts < limits::ANSWER_BOXES).then_some(()).ok_or(Stop::TooManyRoots)?;
                self.cuts += 1;
                let branching = branch.swap_remove(place).branching;
                let side = branching.bounds[axis];
                for part in [Iv::known(side.lo(), cut), Iv::known(cut, side.hi())] {
                    let mut half = branching.clone();
                    half.bounds[axis] = part;
                    branch.extend(self.piece(half));
                }
            }
            if self.cuts == before {
                return Ok(());
            }
        }
    }

    /// Narrows each side that reaches past the roots seen so far to its extremes.
    fn sharpen(&mut self, piece: &mut Piece) {
        let Branching { bounds, free } = &piece.branching.clone();
        let is_beyond = |axis: usize, is_upper: bool| match &self.seen {
            Some(seen) if is_upper => bounds[axis].hi() > seen[axis].hi(),
            Some(seen) => bounds[axis].lo() < seen[axis].lo(),
            None => true,
        };
        let ends = (0..bounds.len()).flat_map(|axis| [(axis, false), (axis, true)]);
        let ends: Vec<(usize, bool)> = ends.filter(|&(axis, is_upper)| is_beyond(axis, is_upper)).collect();
        let (mut culprits, mut roots) = (vec![None; bounds.len()], Vec::new());
        if !ends.is_empty() {
            let mut extremes = Extremes::new(&mut self.prover, piece.branching.clone());
            for (axis, is_upper) in ends {
                let (end, root) = extremes.of(axis, is_upper);
                let within =
                    if is_upper { Iv::new(f64::NEG_INFINITY, end) } else { Iv::new(end, f64::INFINITY) };
                let side = &mut piece.branching.bounds[axis];
                *side = within.clipped(*side);
                roots.push(root);
                let doubts = extremes.doubts(axis).into_iter().flatten().zip(free);
                culprits[axis] = doubts.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, &j)| j);
            }
        }
        roots.iter().for_each(|root| self.note(root));
        piece.culprits = Some(culprits);
    }

    /// Whether it is a piece of a curve with two sides that would show in a picture of the `whole` family.
    fn is_thick(&self, branching: &Branching, whole: &[Iv]) -> bool {
        let shows = |&axis: &usize| {
            let room = if self.is_constant(axis) { self.slack(axis) } else { 0.0 };
            branching.bounds[axis].width() > (self.context.resolution() * whole[axis].width()).max(room)
        };
        branching.free.len() == 1 && (0..whole.len()).filter(shows).count() > 1
    }

    fn is_constant(&self, axis: usize) -> bool {
        self.seen.as_ref().is_some_and(|seen| seen[axis].width() <= 4.0 * self.noise[axis])
    }

    /// How far a side may overshoot. A coordinate that seems constant has no extent to measure that by.
    fn slack(&self, axis: usize) -> f64 {
        let Some(seen) = self.seen.as_ref().map(|seen| seen[axis]) else { return 0.0 };
        let resolution = self.context.resolution();
        let scale = if seen.contains_zero() { self.context.domain[axis].mag().min(1.0) } else { seen.mag() };
        let extent = if self.is_constant(axis) { resolution * scale } else { seen.width() };
        (resolution * extent).max(4.0 * (self.noise[axis] + STEP * seen.mag()))
    }

    /// A free coordinate and a point inside its side, if the piece is too coarse.
    fn cut_of(&self, piece: &Piece, whole: &[Iv]) -> Option<(usize, f64)> {
        let Branching { bounds, free } = &piece.branching;
        let share = |j: usize| bounds[j].width() / whole[j].width().max(f64::MIN_POSITIVE);
        let widest = free.iter().copied().max_by(|&i, &j| share(i).total_cmp(&share(j)))?;
        let overshoots = |&axis: &usize| {
            let allowed = self.seen.as_ref().map(|seen| seen[axis] + Iv::within(self.slack(axis)));
            !allowed.is_some_and(|allowed| bounds[axis].is_subset_of(allowed))
        };
        let is_inside =
            bounds.iter().zip(self.context.domain).all(|(side, &domain)| side.is_subset_of(domain));
        let axis = match (0..bounds.len()).find(overshoots) {
            Some(axis) => piece.culprits.as_ref().and_then(|culprits| culprits[axis]).filter(|_| is_inside),
            None if self.is_thick(&piece.branching, whole) => None,
            None => return None,
        };
        let axis = axis.unwrap_or(widest);
        // Far below the resolution, what is left is a root on the search box's edge, or rounding.
        let is_fine = share(axis) < self.context.resolution().powi(3);
        Some((axis, cut(bounds[axis]).filter(|_| !is_fine)?))
    }
}
