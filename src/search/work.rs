//! The items of the work list, and what examining them yields.

use super::ledger::Ledger;
use crate::Statistics;
use crate::boxes::{Bounds, hull, touching_groups};
use crate::certify::{Branching, Proof};
use crate::subdivide::Cell;

/// What a box inherits from its ancestors. A box's fate depends on nothing else but the floor and
/// its task's ledger, which is why the answer is the same on any number of threads.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lineage {
    /// Its share of the pass, for the progress report.
    pub(super) share: f64,
    /// Splits on the tape so far.
    pub(super) depth: u32,
    /// The side that its parent has just been split along.
    pub(super) axis: Option<u32>,
    /// The depth from which proxies are tried again.
    pub(super) proxy_depth: u32,
    /// The depth from which orders of growth are tried again on finite values.
    pub(super) far_field_depth: u32,
    /// Whether even the highest precision gave no proxy, so that MPFR is not tried again.
    pub(super) starved: bool,
    /// Whether the latest proxies needed MPFR, so that the proof of a root may need it too.
    pub(super) is_precise: bool,
}

impl Lineage {
    pub(super) const ROOT: Self = Self {
        share: 1.0,
        depth: 0,
        axis: None,
        proxy_depth: 0,
        far_field_depth: 0,
        starved: false,
        is_precise: false,
    };

    pub(super) fn halved(self) -> Self {
        Self { share: 0.5 * self.share, ..self }
    }
}

pub(super) enum Work {
    /// A box for the tape's contractors.
    Region(Bounds),
    /// A box with proxies.
    Cell(Cell),
}

pub(super) struct Item {
    pub(super) work: Work,
    pub(super) lineage: Lineage,
}

impl Item {
    /// The doubles held.
    pub(super) fn size(&self) -> usize {
        match &self.work {
            Work::Region(bounds) => 2 * bounds.len(),
            Work::Cell(cell) => cell.size(),
        }
    }

    /// Keeps only the box. Its proxies can be built again.
    pub(super) fn drop_proxies(&mut self) {
        if let Work::Cell(cell) = &self.work {
            self.work = Work::Region(cell.bounds().collect());
        }
    }

    pub(super) fn bounds(&self) -> Bounds {
        match &self.work {
            Work::Region(bounds) => bounds.clone(),
            Work::Cell(cell) => cell.bounds().collect(),
        }
    }
}

/// A box that is still open at the floor.
#[derive(Clone)]
pub(super) struct Aside {
    pub(super) bounds: Bounds,
    pub(super) starved: bool,
    /// Whether it is at the origin, and known to be past the help of MPFR.
    pub(super) is_stuck: bool,
}

impl Aside {
    pub(super) fn new(bounds: Bounds) -> Self {
        Self { bounds, starved: false, is_stuck: false }
    }

    /// One box for each group that touches.
    pub(super) fn joined(boxes: &[Self]) -> Vec<Self> {
        let join = |group: Vec<usize>| Self {
            bounds: hull(group.iter().map(|&i| &boxes[i].bounds[..])),
            starved: group.iter().any(|&i| boxes[i].starved),
            is_stuck: false,
        };
        touching_groups(boxes.len(), |i| &boxes[i].bounds).into_iter().map(join).collect()
    }
}

/// Every root of the boxes taken is in one of these.
#[derive(Default)]
pub(super) struct Harvest {
    pub(super) proofs: Vec<Proof>,
    pub(super) branches: Vec<Branching>,
    pub(super) aside: Vec<Aside>,
    /// Not yet examined; the last is next.
    pub(super) stack: Vec<Item>,
    pub(super) statistics: Statistics,
    /// A rough cost in nanoseconds, counted rather than timed so that it is the same in every run.
    pub(super) cost: usize,
    /// The part of it that went into boxes far out on huge sides.
    pub(super) outer_cost: usize,
    /// Splits of near and of remote boxes on which every equation was almost linear, or that
    /// precision did not suffice for.
    pub(super) flat_splits: [usize; 2],
    /// Narrow boxes that a case of the exact stage leaves for the original equations to settle.
    pub(super) unconfirmed: Vec<Aside>,
    pub(super) ledger: Ledger,
}

impl Harvest {
    /// Puts the first boxes of a pass on the stack.
    pub(super) fn start(&mut self, boxes: Vec<Bounds>) {
        let lineage = Lineage { share: 1.0 / boxes.len() as f64, ..Lineage::ROOT };
        self.stack.extend(boxes.into_iter().map(|bounds| Item { work: Work::Region(bounds), lineage }));
    }

    /// The share of the pass that is still on the stack.
    pub(super) fn open_share(&self) -> f64 {
        self.stack.iter().map(|item| item.lineage.share).sum()
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.proofs.extend(other.proofs);
        self.branches.extend(other.branches);
        self.aside.extend(other.aside);
        self.flat_splits = [0, 1].map(|i| self.flat_splits[i] + other.flat_splits[i]);
        self.unconfirmed.extend(other.unconfirmed);
        self.stack.extend(other.stack);
        self.statistics.absorb(other.statistics);
        self.ledger.absorb(&other.ledger);
        self.cost = self.cost.saturating_add(other.cost);
        self.outer_cost = self.outer_cost.saturating_add(other.outer_cost);
    }
}

impl Statistics {
    pub(crate) fn absorb(&mut self, other: Self) {
        self.boxes += other.boxes;
        self.proxies += other.proxies;
        self.precision = self.precision.max(other.precision);
    }
}
