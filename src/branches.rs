//! The connected branches of an answer.

use inari::Interval;

use crate::assemble::bounds_of;
use crate::boxes::{Bounds, hull, touching_groups};
use crate::{Solution, Status};

/// Boxes of the status [`Status::Branch`] that hang together. One ends where boxes are undecided, as
/// at a fold.
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    bounds: Vec<Interval>,
    boxes: Vec<usize>,
}

impl Branch {
    /// The range of each coordinate: the hull of the boxes.
    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    /// The places of the boxes in [`Solution::roots`], in order.
    pub fn boxes(&self) -> &[usize] {
        &self.boxes
    }
}

impl Solution {
    /// The branches, in the order of their first boxes.
    pub fn branches(&self) -> Vec<Branch> {
        let places: Vec<usize> =
            (0..self.roots.len()).filter(|&i| self.roots[i].status == Status::Branch).collect();
        let boxes: Vec<Bounds> = places.iter().map(|&i| bounds_of(&self.roots[i])).collect();
        let branch = |mut group: Vec<usize>| {
            group.sort_unstable();
            Branch {
                bounds: hull(group.iter().map(|&i| &boxes[i][..])).into_iter().map(Into::into).collect(),
                boxes: group.into_iter().map(|i| places[i]).collect(),
            }
        };
        let mut branches: Vec<Branch> =
            touching_groups(boxes.len(), |i| &boxes[i]).into_iter().map(branch).collect();
        branches.sort_by_key(|branch| branch.boxes[0]);
        branches
    }
}
