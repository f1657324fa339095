//! What the boxes of the verified answer ask of a list: how many points each needs, and can take.

use rug::float::Round;

use crate::arith::{Hazards, Iv};
use crate::watch::{Pacer, Watch};
use crate::{PreciseRoot, Problem, Reason, Root, Status};

/// The places for points, over all targets that take several. A multiplicity can be in the billions.
const MOST_PLACES: usize = 1 << 21;

/// A proved root, a member, or the other roots of an undecided or pending box.
#[derive(Clone)]
pub(super) struct Target<'a> {
    /// The box that it is in.
    pub(super) root: &'a Root,
    pub(super) point: Vec<f64>,
    pub(super) bounds: Vec<Iv>,
    /// The enclosure of its one root, if that is polished.
    pub(super) precise: Option<&'a PreciseRoot>,
    /// With fewer points than this, roots are missed.
    pub(super) needed: usize,
    /// So many points stand for a root that is proved to exist.
    pub(super) proved: usize,
    /// Points beyond so many are duplicates.
    pub(super) most: Option<usize>,
    /// A proved root at which an equation may not be analytic. It can be flat and have no multiplicity.
    pub(super) is_rough: bool,
}

/// In the order of the answer, for a list of so many `points`.
pub(super) fn targets(roots: &[Root], points: usize) -> Vec<Target<'_>> {
    let mut targets = Vec::with_capacity(roots.len());
    for root in roots {
        if root.status.is_proved() {
            targets.push(Target::proved(root));
        } else {
            add_contents(root, &mut targets);
        }
    }
    let share = MOST_PLACES / targets.iter().filter(|target| target.places() > 1).count().max(1);
    targets.iter_mut().for_each(|target| target.limit(points, share));
    targets
}

/// Once the time is up, a root is taken to be rough, which accuses no point.
pub(super) fn mark_rough(targets: &mut [Target<'_>], problem: &Problem, watch: &Watch) {
    let (pacer, mut slots) = (Pacer::new(watch), None);
    for target in targets.iter_mut().filter(|target| target.root.status.is_proved()) {
        let system = problem.system();
        let slots = slots.get_or_insert_with(|| system.interval_slots());
        slots.set(target.bounds.iter().copied());
        target.is_rough = system.equations.iter().filter(|row| !row.hazardous.is_empty()).any(|row| {
            !pacer.allows_steps(row.steps.len()) || row.enclose(&system.graph, slots) != Hazards::NONE
        });
    }
}

fn add_contents<'a>(root: &'a Root, targets: &mut Vec<Target<'a>>) {
    let least = root.at_least().unwrap_or(0) as usize;
    // Otherwise, some member may lie outside the search box, and the box stands for them all.
    let is_each_inside = root.at_least().is_some() && root.at_least() == root.at_most();
    let members = if is_each_inside { root.members() } else { &[] };
    let whole = Target::open(root);
    targets.extend(members.iter().map(|member| Target {
        point: nearest_doubles(member),
        precise: Some(member),
        needed: 1,
        proved: 1,
        most: Some(1),
        ..whole.clone()
    }));
    // The counts are of distinct roots. In any other box one may be multiple, and so take more points.
    let most = root.at_most().filter(|_| root.reason == Some(Reason::CloseRoots));
    let others = |count: usize| count.saturating_sub(members.len());
    let most = most.map(|most| others(most as usize));
    if most != Some(0) {
        let proved = others(least.max(root.members().len()));
        targets.push(Target { needed: others(least), proved, most, ..whole });
    }
}

fn nearest_doubles(precise: &PreciseRoot) -> Vec<f64> {
    precise.point.iter().map(|x| x.to_f64().clamp(f64::MIN, f64::MAX)).collect()
}

impl<'a> Target<'a> {
    /// Solvers such as `numpy.roots` list a root as often as its multiplicity, and others once.
    fn proved(root: &'a Root) -> Self {
        let copies = root.multiplicity.unwrap_or(1) as usize;
        Self {
            precise: root.precise.as_ref(),
            needed: usize::from(root.status == Status::Unique),
            proved: copies,
            most: Some(copies),
            ..Self::open(root)
        }
    }

    /// It needs no point, and takes any number.
    fn open(root: &'a Root) -> Self {
        let mut bounds: Vec<Iv> = root.bounds.iter().map(|&side| side.into()).collect();
        let mut point = root.point.to_vec();
        if let Some(narrower) = root.precise_box() {
            for (side, [lo, hi]) in bounds.iter_mut().zip(&narrower.bounds) {
                *side = side.clipped(Iv::new(lo.to_f64_round(Round::Down), hi.to_f64_round(Round::Up)));
            }
            point = nearest_doubles(narrower);
        }
        Self { root, point, bounds, precise: None, needed: 0, proved: 0, most: None, is_rough: false }
    }

    /// How many points are paired with it one by one.
    pub(super) fn places(&self) -> usize {
        self.most.unwrap_or(self.proved)
    }

    /// Drops the places that no point could fill. If more than its `share` remain, it takes any
    /// number of points, which accuses none.
    fn limit(&mut self, points: usize, share: usize) {
        let floor = self.needed.max(1);
        self.most =
            self.most.map(|most| most.min(points.max(floor))).filter(|&most| most <= share.max(floor));
        self.proved = self.proved.min(self.most.unwrap_or(share.max(floor)));
    }

    /// False only if its roots are proved to lie outside the box.
    pub(super) fn may_be_in(&self, sides: &[[f64; 2]]) -> bool {
        sides.iter().enumerate().all(|(axis, &[lo, hi])| match self.precise {
            Some(precise) => precise.bounds[axis][1] >= lo && precise.bounds[axis][0] <= hi,
            None => self.bounds[axis].hi() >= lo && self.bounds[axis].lo() <= hi,
        })
    }
}
