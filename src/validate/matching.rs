//! Pairing points with roots, one to one, in linear memory however many are in each other's reach.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::index::{Index, Site};
use super::pace::Pace;
use crate::Stop;
use crate::arith::Iv;
use crate::arith::round::worse;

const POINTS: usize = 0;
const ROOTS: usize = 1;
/// Short paths keep most pairs near. After this many rounds of them, speed matters more.
const ROUNDS_BEFORE_PROPOSALS: usize = 4;

/// The points or the roots.
pub(super) struct Side<'a> {
    pub(super) sites: &'a [Site],
    /// Whether each would be a fault without a partner.
    pub(super) needs_partner: &'a [bool],
}

pub(super) struct Pairing {
    /// For each point, its root.
    pub(super) partners: Vec<Option<usize>>,
    /// For each point, the nearest root in reach.
    pub(super) nearest: Vec<Option<usize>>,
}

struct Matcher<'a> {
    indexes: [Index<'a>; 2],
    pace: &'a Pace<'a>,
    partners: [Vec<Option<usize>>; 2],
}

/// As many pairs as can be, with as few faults as can be on both sides at once.
///
/// The nearest pairs are made first. Points then move on to other roots only where that gives a
/// partner to one more, or takes one from a site that can do without. A move for one side leaves
/// every partnered site of the other partnered, so the two aims do not conflict.
pub(super) fn pair(sides: [Side; 2], pace: &Pace) -> Result<Pairing, Stop> {
    let mut matcher = Matcher {
        indexes: [Index::new(sides[POINTS].sites, pace)?, Index::new(sides[ROOTS].sites, pace)?],
        pace,
        partners: sides.each_ref().map(|side| vec![None; side.sites.len()]),
    };
    let nearest = matcher.pair_nearest()?;
    let mut rounds = 0;
    while matcher.reroute(POINTS, |_| true)? {
        rounds += 1;
        if rounds == ROUNDS_BEFORE_PROPOSALS {
            for proposal in [matcher.ranked(|_, _| true)?, matcher.swept()?] {
                matcher.learn(proposal);
            }
        }
    }
    for side in [POINTS, ROOTS] {
        let needs_partner = sides[side].needs_partner;
        while needs_partner.contains(&false) && matcher.reroute(side, |site| needs_partner[site])? {}
    }
    if matcher.partners[POINTS].iter().zip(&nearest).any(|(root, nearest)| root.is_some() && root != nearest)
    {
        matcher.uncross()?;
    }
    let [partners, _] = matcher.partners;
    Ok(Pairing { partners, nearest })
}

/// In the maximum norm.
pub(super) fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, worse)
}

impl Matcher<'_> {
    /// Pairs `site` of `side` with `other`, and returns its former partner.
    fn join(&mut self, side: usize, site: usize, other: usize) -> Option<usize> {
        self.partners[1 - side][other] = Some(site);
        self.partners[side][site].replace(other)
    }

    /// Each root goes to the nearest point that prefers it, and the other points then take the
    /// nearest that is free. Returns what each point preferred.
    fn pair_nearest(&mut self) -> Result<Vec<Option<usize>>, Stop> {
        let points = self.indexes[POINTS].sites;
        let (mut nearest, mut wishes) = (vec![None; points.len()], Vec::new());
        for (point, site) in points.iter().enumerate() {
            if let Some((distance, root)) = self.indexes[ROOTS].nearest(site)? {
                nearest[point] = Some(root);
                wishes.push((distance, point, root));
            }
        }
        wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
        for &(_, point, root) in &wishes {
            if self.partners[ROOTS][root].is_none() {
                self.join(POINTS, point, root);
                self.indexes[ROOTS].take_out(root);
            }
        }
        for (_, point, _) in wishes {
            if self.partners[POINTS][point].is_none()
                && let Some((_, root)) = self.indexes[ROOTS].nearest(&points[point])?
            {
                self.join(POINTS, point, root);
                self.indexes[ROOTS].take_out(root);
            }
        }
        Ok(nearest)
    }

    /// Finds partners for some single sites of `side` that `matter`, along alternating paths that
    /// end at a site that is single or whose partner does not matter. False if there is no such
    /// path: by Berge's argument, no pairing then serves more of those that matter.
    ///
    /// The searches run breadth first from all single sites at once. Each site of the other side is
    /// reached once, so the paths are disjoint and a round needs no list of neighbours.
    fn reroute(&mut self, side: usize, matters: impl Fn(usize) -> bool) -> Result<bool, Stop> {
        let (sites, far) = (self.indexes[side].sites, 1 - side);
        self.indexes[far].put_all_back();
        let singles = (0..sites.len()).filter(|&site| self.partners[side][site].is_none() && matters(site));
        let mut queue: VecDeque<(usize, usize)> = singles.map(|site| (site, site)).collect();
        let (mut reached_from, mut has_moved) = (vec![0; self.partners[far].len()], false);
        while let Some((start, site)) = queue.pop_front() {
            if self.partners[side][start].is_some() {
                continue;
            }
            let Some(other) = self.indexes[far].any(&sites[site].reach, |_| true)? else { continue };
            self.indexes[far].take_out(other);
            reached_from[other] = site;
            match self.partners[far][other] {
                // One neighbour at a turn, so that the first search does not take them all.
                Some(holder) if matters(holder) => queue.extend([(start, holder), (start, site)]),
                holder => {
                    holder.into_iter().for_each(|holder| self.partners[side][holder] = None);
                    let mut next = Some(other);
                    while let Some(other) = next {
                        next = self.join(side, reached_from[other], other);
                    }
                    has_moved = true;
                }
            }
        }
        Ok(has_moved)
    }

    /// On a line, giving each point in turn the lowest free root makes the most pairs.
    fn swept(&mut self) -> Result<Vec<(usize, usize)>, Stop> {
        let (points, roots) = (self.indexes[POINTS].sites, &mut self.indexes[ROOTS]);
        let mut order: Vec<(f64, usize)> = points.iter().map(|site| site.point[0]).zip(0..).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        roots.put_all_back();
        let mut pairs = Vec::new();
        for (_, point) in order {
            if let Some(root) = roots.lowest(&points[point])? {
                roots.take_out(root);
                pairs.push((point, root));
            }
        }
        Ok(pairs)
    }

    /// Pairs the sites that `keeps` does by their rank, in or out of reach. That undoes a shift of
    /// the whole list, and on a line it makes the largest distance least.
    fn ranked(&self, keeps: impl Fn(usize, usize) -> bool) -> Result<Vec<(usize, usize)>, Stop> {
        let sites = [POINTS, ROOTS].map(|side| self.indexes[side].sites);
        let [mut points, mut roots] = [POINTS, ROOTS]
            .map(|side| (0..sites[side].len()).filter(|&site| keeps(side, site)).collect::<Vec<_>>());
        let (mut parts, mut pairs) = (vec![[&mut points[..], &mut roots[..]]], Vec::new());
        while let Some(part) = parts.pop() {
            if part.iter().any(|members| members.len() < 2) {
                pairs.extend(part[POINTS].iter().copied().zip(part[ROOTS].iter().copied()));
                continue;
            }
            let axes = sites[ROOTS][0].point.len();
            self.pace.spend((part[POINTS].len() + part[ROOTS].len()) * axes)?;
            let spread = |axis: usize| {
                let coordinates = part[ROOTS].iter().map(|&root| Iv::point(sites[ROOTS][root].point[axis]));
                (coordinates.reduce(Iv::hull).map_or(0.0, Iv::width), axis)
            };
            let (_, axis) = (0..axes).map(spread).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            let [points, roots] = part;
            let [points, roots] = [(points, sites[POINTS]), (roots, sites[ROOTS])].map(|(members, sites)| {
                members.select_nth_unstable_by(members.len() / 2, |&a, &b| {
                    order(&sites[a].point, &sites[b].point, axis)
                });
                members.split_at_mut(members.len() / 2)
            });
            parts.extend([[points.0, roots.0], [points.1, roots.1]]);
        }
        Ok(pairs)
    }

    fn is_in_reach(&self, (point, root): (usize, usize)) -> bool {
        self.indexes[ROOTS].sites[root].touches(&self.indexes[POINTS].sites[point].reach)
    }

    /// Takes from another pairing the paths that enlarge ours, which rounds find a few at a time.
    fn learn(&mut self, pairs: Vec<(usize, usize)>) {
        let mut proposed = vec![None; self.partners[POINTS].len()];
        pairs
            .into_iter()
            .filter(|&pair| self.is_in_reach(pair))
            .for_each(|(point, root)| proposed[point] = Some(root));
        // Two pairings meet in disjoint paths and cycles, and a single point is on no cycle.
        for start in 0..proposed.len() {
            let (mut path, mut next) = (Vec::new(), self.partners[POINTS][start].is_none().then_some(start));
            while let Some((point, root)) = next.and_then(|point| Some((point, proposed[point]?))) {
                path.push((point, root));
                next = self.partners[ROOTS][root];
            }
            if next.is_none() {
                self.join_all(path);
            }
        }
    }

    fn join_all(&mut self, pairs: Vec<(usize, usize)>) {
        for (point, root) in pairs {
            self.join(POINTS, point, root);
        }
    }

    /// Pairs the same points and roots by rank, if that makes the largest distance less, so that a
    /// list is not made to look less accurate than it is.
    fn uncross(&mut self) -> Result<(), Stop> {
        let [points, roots] = [POINTS, ROOTS].map(|side| self.indexes[side].sites);
        let length = |(point, root): (usize, usize)| distance(&points[point].point, &roots[root].point);
        let present =
            self.partners[POINTS].iter().enumerate().filter_map(|(point, root)| Some((point, (*root)?)));
        let longest = present.map(length).fold(0.0, f64::max);
        let ranked = self.ranked(|side, site| self.partners[side][site].is_some())?;
        if ranked.iter().all(|&pair| self.is_in_reach(pair) && length(pair) < longest) {
            self.join_all(ranked);
        }
        Ok(())
    }
}

/// Along `axis`, and by the other coordinates where that is a tie.
fn order(a: &[f64], b: &[f64], axis: usize) -> Ordering {
    let mut orders = std::iter::once(axis).chain(0..a.len()).map(|axis| a[axis].total_cmp(&b[axis]));
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}
