//! Finding the best of the boxes that touch a given one, without listing them all.

use std::ops::Range;

use super::pace::Pace;
use crate::Stop;
use crate::arith::Iv;

/// A point, and the box within which it may be paired.
#[derive(Clone, Debug)]
pub(super) struct Site {
    pub(super) point: Vec<f64>,
    pub(super) reach: Vec<Iv>,
}

impl Site {
    pub(super) fn at(point: &[f64]) -> Self {
        Self { point: point.to_vec(), reach: point.iter().map(|&x| Iv::point(x)).collect() }
    }

    pub(super) fn touches(&self, sides: &[Iv]) -> bool {
        touch(&self.reach, sides)
    }
}

fn touch(a: &[Iv], b: &[Iv]) -> bool {
    a.iter().zip(b).all(|(a, &b)| a.meet(b).is_some())
}

/// A k-d tree from which sites can be taken out. The node of a range of places is its middle.
pub(super) struct Index<'a> {
    pub(super) sites: &'a [Site],
    pace: &'a Pace<'a>,
    axes: usize,
    site_at: Vec<usize>,
    place_of: Vec<usize>,
    /// For each node, the hulls of its range's reaches and of its points.
    hulls: Vec<[Iv; 2]>,
    /// For each node, whether its own site is out, and how many of its range are.
    taken: Vec<(bool, usize)>,
}

/// A search for the site of least cost.
struct Query<'a, C, A> {
    probe: &'a [Iv],
    cost: C,
    accepts: A,
    best: Option<(f64, usize)>,
}

fn split(range: &Range<usize>) -> (usize, [Range<usize>; 2]) {
    let middle = range.start.midpoint(range.end);
    (middle, [range.start..middle, middle + 1..range.end])
}

impl<'a> Index<'a> {
    pub(super) fn new(sites: &'a [Site], pace: &'a Pace<'a>) -> Result<Self, Stop> {
        let (count, axes) = (sites.len(), sites.first().map_or(0, |site| site.point.len()));
        let mut index = Self {
            sites,
            pace,
            axes,
            site_at: (0..count).collect(),
            place_of: vec![0; count],
            hulls: vec![[Iv::ZERO; 2]; count * axes],
            taken: vec![(false, 0); count],
        };
        index.arrange(0..count)?;
        Ok(index)
    }

    fn arrange(&mut self, range: Range<usize>) -> Result<(), Stop> {
        if range.is_empty() {
            return Ok(());
        }
        self.pace.spend(range.len() * self.axes)?;
        let ((node, halves), sites) = (split(&range), self.sites);
        let (members, hulls) =
            (&mut self.site_at[range.clone()], &mut self.hulls[node * self.axes..][..self.axes]);
        for (axis, hull) in hulls.iter_mut().enumerate() {
            let of = |site: usize| [sites[site].reach[axis], Iv::point(sites[site].point[axis])];
            let both = |a: [Iv; 2], b: [Iv; 2]| [a[0].hull(b[0]), a[1].hull(b[1])];
            *hull = members.iter().map(|&site| of(site)).fold(of(members[0]), both);
        }
        if let Some(axis) =
            (0..self.axes).max_by(|&i, &j| hulls[i][1].width().total_cmp(&hulls[j][1].width()))
        {
            let along = |&a: &usize, &b: &usize| sites[a].point[axis].total_cmp(&sites[b].point[axis]);
            members.select_nth_unstable_by(node - range.start, along);
        }
        self.place_of[self.site_at[node]] = node;
        halves.into_iter().try_for_each(|half| self.arrange(half))
    }

    /// Hides a site, which must still be in, from all searches.
    pub(super) fn take_out(&mut self, site: usize) {
        let (place, mut range) = (self.place_of[site], 0..self.sites.len());
        self.taken[place].0 = true;
        loop {
            let (node, [lower, upper]) = split(&range);
            self.taken[node].1 += 1;
            if node == place {
                return;
            }
            range = if place < node { lower } else { upper };
        }
    }

    pub(super) fn put_all_back(&mut self) {
        self.taken.fill((false, 0));
    }

    /// Any site whose reach touches `probe`, and that `accepts` does.
    pub(super) fn any(&self, probe: &[Iv], accepts: impl Fn(usize) -> bool) -> Result<Option<usize>, Stop> {
        Ok(self.run(Query { probe, cost: |_, _| 0.0, accepts, best: None })?.map(|(_, site)| site))
    }

    /// Of the sites that `from` touches, the nearest in the maximum norm, with its distance.
    pub(super) fn nearest(&self, from: &Site) -> Result<Option<(f64, usize)>, Stop> {
        let cost =
            |axis: usize, side: Iv| (side.lo() - from.point[axis]).max(from.point[axis] - side.hi()).max(0.0);
        self.run(Query { probe: &from.reach, cost, accepts: |_| true, best: None })
    }

    /// Of the sites that `from` touches, the one with the lowest first coordinate.
    pub(super) fn lowest(&self, from: &Site) -> Result<Option<usize>, Stop> {
        let cost = |axis: usize, side: Iv| if axis == 0 { side.lo() } else { f64::NEG_INFINITY };
        Ok(self.run(Query { probe: &from.reach, cost, accepts: |_| true, best: None })?.map(|(_, site)| site))
    }

    /// A point costs the most that a coordinate does. `cost` gives the least for a side's members.
    fn run(
        &self,
        mut query: Query<impl Fn(usize, Iv) -> f64, impl Fn(usize) -> bool>,
    ) -> Result<Option<(f64, usize)>, Stop> {
        self.search(0..self.sites.len(), f64::NEG_INFINITY, &mut query)?;
        Ok(query.best)
    }

    /// No site in `range` costs less than `least`.
    fn search(
        &self,
        range: Range<usize>,
        least: f64,
        query: &mut Query<impl Fn(usize, Iv) -> f64, impl Fn(usize) -> bool>,
    ) -> Result<(), Stop> {
        let beats_best = |cost: f64| query.best.is_none_or(|(best, _)| cost < best);
        if range.is_empty() || !beats_best(least) {
            return Ok(());
        }
        self.pace.spend(3 * self.axes)?;
        let (node, halves) = split(&range);
        let site = &self.sites[self.site_at[node]];
        if !self.taken[node].0 && site.touches(query.probe) && (query.accepts)(self.site_at[node]) {
            let costs = site.point.iter().enumerate().map(|(axis, &x)| (query.cost)(axis, Iv::point(x)));
            let cost = costs.fold(f64::NEG_INFINITY, f64::max);
            if beats_best(cost) {
                query.best = Some((cost, self.site_at[node]));
            }
        }
        let mut halves = halves.map(|half| (self.least_cost(&half, query.probe, &query.cost), half));
        if halves[1].0 < halves[0].0 {
            halves.reverse();
        }
        halves
            .into_iter()
            .try_for_each(|(least, half)| least.map_or(Ok(()), |least| self.search(half, least, query)))
    }

    /// `None` if no site that is left in `range` can touch `probe`.
    fn least_cost(&self, range: &Range<usize>, probe: &[Iv], cost: impl Fn(usize, Iv) -> f64) -> Option<f64> {
        let node = split(range).0;
        if range.is_empty() || self.taken[node].1 == range.len() {
            return None;
        }
        let mut sides = self.hulls[node * self.axes..][..self.axes].iter().zip(probe).enumerate();
        sides.try_fold(f64::NEG_INFINITY, |least, (axis, (&[reach, points], &side))| {
            reach.meet(side).map(|_| least.max(cost(axis, points)))
        })
    }
}
