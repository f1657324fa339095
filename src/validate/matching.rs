//! Pairing points with roots, one to one.

use std::collections::VecDeque;

/// The roots that one point may be paired with: each distance and number, nearest first.
#[derive(Clone, Debug, Default)]
pub(super) struct Candidates(Vec<(f64, usize)>);

impl Candidates {
    /// Keeps memory linear when the tolerance spans thousands of roots.
    const MOST: usize = 32;

    pub(super) fn offer(&mut self, distance: f64, root: usize) {
        let place = self.0.partition_point(|&other| other < (distance, root));
        if place < Self::MOST {
            self.0.insert(place, (distance, root));
            self.0.truncate(Self::MOST);
        }
    }

    pub(super) fn nearest(&self) -> Option<usize> {
        self.0.first().map(|&(_, root)| root)
    }
}

/// The root of each point, in a pairing with as many pairs as can be.
///
/// The nearest pairs are made first. Points then move on to their next choices only where that
/// frees a root for one more, so roots closer together than the tolerance are not falsely missed.
pub(super) fn pair(candidates: &[Candidates], roots: usize) -> Vec<Option<usize>> {
    let mut pairs: Vec<(f64, usize, usize)> = (candidates.iter().enumerate())
        .flat_map(|(point, near)| near.0.iter().map(move |&(distance, root)| (distance, point, root)))
        .collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut root_of, mut point_of) = (vec![None; candidates.len()], vec![None; roots]);
    for (_, point, root) in pairs {
        if root_of[point].is_none() && point_of[root].is_none() {
            (root_of[point], point_of[root]) = (Some(root), Some(point));
        }
    }
    // What a failed search has reached leads to no free root, now or later, so its marks stay.
    let mut reached_from: Vec<Option<usize>> = vec![None; roots];
    for first in 0..candidates.len() {
        if root_of[first].is_some() {
            continue;
        }
        let (mut queue, mut reached, mut free) = (VecDeque::from([first]), Vec::new(), None);
        while let Some(point) = queue.pop_front().filter(|_| free.is_none()) {
            for &(_, root) in &candidates[point].0 {
                if reached_from[root].is_none() {
                    reached_from[root] = Some(point);
                    reached.push(root);
                    queue.extend(point_of[root]);
                    free = free.or(point_of[root].is_none().then_some(root));
                }
            }
        }
        if free.is_some() {
            while let Some((root, point)) = free.and_then(|root| Some((root, reached_from[root]?))) {
                point_of[root] = Some(point);
                free = root_of[point].replace(root);
            }
            reached.into_iter().for_each(|root| reached_from[root] = None);
        }
    }
    root_of
}
