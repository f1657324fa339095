//! Telling a curve of open boxes from many separate points, and raising the floor for the former.

use super::floor::Floor;
use super::work::{Aside, Harvest};
use crate::arith::Iv;
use crate::boxes::{Bounds, hull, touching_groups};

/// Two zero sets that run side by side cost so many flat splits for each box that would show them.
const FLAT_SPLITS_PER_BOX: usize = 8;
/// A simple root takes no more flat splits than this, unless it is all but multiple.
const FLAT_SPLITS_PER_ROOT: usize = 8;
/// In the units of [`Harvest::cost`].
const COST_OF_A_FLAT_SPLIT: usize = 16_000;
/// Where boxes are so dear that a crowd would cost more than this, fewer of them make one.
const COST_OF_A_CROWD: usize = 50_000_000;
const LEAST_CROWD_PER_AXIS: usize = 32;
/// An isolated singular root keeps a few boxes along each axis open at every scale.
const BOXES_PER_AXIS: usize = 4;

/// The groups of boxes that come within two floors of each other. Touching is no guide, since the
/// search cuts gaps into a chain wherever it just can.
pub(super) fn neighbourhoods(boxes: &[Aside], floor: &Floor) -> Vec<Vec<usize>> {
    let mut floors = vec![0.0; floor.pass.len()];
    let mut widen = |aside: &Aside| -> Bounds {
        floor.widths(&aside.bounds, &mut floors);
        let room = |side: Iv, floor: f64| Iv::within(floor.min(0.25 * side.mig().max(1.0)));
        aside.bounds.iter().zip(&floors).map(|(&side, &floor)| side + room(side, floor)).collect()
    };
    let wide: Vec<Bounds> = boxes.iter().map(&mut widen).collect();
    touching_groups(wide.len(), |i| &wide[i])
}

/// The [`neighbourhoods`], joined by the specks around them: where precision runs out, a group
/// frays for a good part of its own width.
pub(super) fn clusters(boxes: &[Aside], floor: &Floor) -> Vec<Vec<usize>> {
    let groups = neighbourhoods(boxes, floor);
    if !boxes.iter().any(|aside| aside.starved) {
        return groups;
    }
    let reach = |group: &Vec<usize>| -> Bounds {
        let is_frayed = group.iter().any(|&i| boxes[i].starved);
        let bounds = hull(group.iter().map(|&i| &boxes[i].bounds[..]));
        bounds
            .into_iter()
            .map(|side| if is_frayed { side + Iv::within(0.25 * side.width()) } else { side })
            .collect()
    };
    let reaches: Vec<Bounds> = groups.iter().map(reach).collect();
    let join = |near: Vec<usize>| near.into_iter().flat_map(|i| groups[i].iter().copied()).collect();
    touching_groups(reaches.len(), |i| &reaches[i]).into_iter().map(join).collect()
}

/// Whether so many boxes are more than the neighbours of one point.
pub(super) fn is_chain(boxes: usize, variables: usize) -> bool {
    boxes > BOXES_PER_AXIS * variables
}

/// Watches one pass for crowds: many open boxes that do not fall into separate points.
pub(super) struct Crowding {
    /// How many boxes make a crowd.
    pub(super) size: usize,
    /// The harvest's counts at the last look.
    aside: usize,
    proofs: usize,
    flat_splits: [usize; 2],
    cost: usize,
    /// Whether any work that brings no root is a sign of a crowd, as it is around one point.
    pub(super) counts_cost: bool,
    pub(super) has_seen_crowd: bool,
}

impl Crowding {
    /// Each of the search's `earlier` crowded passes makes a crowd smaller, so that a thousand
    /// curves cost little more than a few.
    pub(super) fn new(variables: usize, earlier: usize, harvest: &Harvest) -> Self {
        let size = ((512 << variables.min(6)) / (1 + earlier)).max(LEAST_CROWD_PER_AXIS * variables);
        let (aside, proofs) = (harvest.aside.len(), harvest.proofs.len());
        Self {
            size,
            aside,
            proofs,
            flat_splits: harvest.flat_splits,
            cost: harvest.cost,
            counts_cost: false,
            has_seen_crowd: false,
        }
    }

    pub(super) fn review(&mut self, harvest: &Harvest, floor: &mut Floor) {
        let fresh = &harvest.aside[self.aside..];
        let mut flat_splits = [0, 1].map(|i| harvest.flat_splits[i] - self.flat_splits[i]);
        if self.counts_cost && harvest.proofs.len() == self.proofs {
            flat_splits[0] += (harvest.cost - self.cost) / COST_OF_A_FLAT_SPLIT;
        }
        let is_dear = harvest.cost - self.cost > COST_OF_A_CROWD
            && fresh.len() > LEAST_CROWD_PER_AXIS * floor.pass.len();
        if !is_dear && fresh.len() + (flat_splits[0] + flat_splits[1]) / FLAT_SPLITS_PER_BOX <= self.size {
            return;
        }
        let size = if is_dear { fresh.len().min(self.size) } else { self.size };
        let (chains, points): (Vec<_>, Vec<_>) = neighbourhoods(fresh, floor)
            .into_iter()
            .partition(|group| self.counts_cost || is_chain(group.len(), floor.pass.len()));
        let excused = FLAT_SPLITS_PER_ROOT * (points.len() + harvest.proofs.len() - self.proofs);
        let mut strain = flat_splits.map(|splits| splits.saturating_sub(excused) / FLAT_SPLITS_PER_BOX);
        for &i in chains.iter().flatten() {
            strain[usize::from(floor.is_remote(&fresh[i].bounds))] += 1;
        }
        let [near, remote] = strain.map(|strain| 3 * strain > size);
        if near {
            floor.coarsen();
        }
        if remote {
            floor.draw_horizon_nearer();
        }
        self.has_seen_crowd |= near || remote;
        (self.aside, self.proofs) = (harvest.aside.len(), harvest.proofs.len());
        (self.flat_splits, self.cost) = (harvest.flat_splits, harvest.cost);
    }
}
