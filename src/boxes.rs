//! Boxes: their hulls and covers, and grouping them by where they are.

use smallvec::SmallVec;

use crate::arith::Iv;

pub(crate) type Bounds = SmallVec<[Iv; 4]>;

/// Below this many boxes, comparing all pairs is quicker than dividing them.
const FEW: usize = 8;

/// The smallest box around some boxes; empty if there are none.
pub(crate) fn hull<'a>(mut boxes: impl Iterator<Item = &'a [Iv]>) -> Bounds {
    let mut hull: Bounds = boxes.next().unwrap_or_default().into();
    for bounds in boxes {
        hull.iter_mut().zip(bounds).for_each(|(hull, &side)| *hull = hull.hull(side));
    }
    hull
}

fn touch(a: &[Iv], b: &[Iv]) -> bool {
    a.iter().zip(b).all(|(a, &b)| a.meet(b).is_some())
}

/// Boxes that hold all of `bounds` but what lies in `hole`: two for each axis at most.
pub(crate) fn outside(bounds: &[Iv], hole: &[Iv]) -> Vec<Bounds> {
    if !touch(bounds, hole) {
        return vec![bounds.into()];
    }
    let (mut rest, mut parts) = (Bounds::from(bounds), Vec::new());
    for (axis, hole) in hole.iter().enumerate() {
        let side = rest[axis];
        for (lo, hi) in
            [(side.lo(), hole.lo()), (hole.hi(), side.hi())].into_iter().filter(|(lo, hi)| lo < hi)
        {
            rest[axis] = Iv::known(lo, hi);
            parts.push(rest.clone());
        }
        rest[axis] = side.clipped(*hole);
    }
    parts
}

/// The axis along which the boxes' centres spread most, and that spread.
fn widest_spread<T>(items: &[T], bounds: &impl Fn(&T) -> &[Iv]) -> (usize, Iv) {
    let spread = |axis: usize| items.iter().map(|item| Iv::point(bounds(item)[axis].mid())).reduce(Iv::hull);
    let axes = 0..items.first().map_or(0, |item| bounds(item).len());
    axes.filter_map(|axis| Some((axis, spread(axis)?)))
        .max_by(|a, b| a.1.width().total_cmp(&b.1.width()))
        .unwrap_or((0, Iv::ZERO))
}

/// Divides two or more boxes into two parts of equal number.
fn halves<T>(items: &mut [T], bounds: impl Fn(&T) -> &[Iv]) -> [&mut [T]; 2] {
    let (axis, middle) = (widest_spread(items, &bounds).0, items.len() / 2);
    items.select_nth_unstable_by(middle, |a, b| bounds(a)[axis].mid().total_cmp(&bounds(b)[axis].mid()));
    items.split_at_mut(middle).into()
}

/// Divides two or more boxes into two parts of about equal extent, neither of them empty.
pub(crate) fn sides<T>(items: &mut [T], bounds: impl Fn(&T) -> &[Iv]) -> [&mut [T]; 2] {
    let (axis, spread) = widest_spread(items, &bounds);
    let is_upper = |item: &T| bounds(item)[axis].mid() > spread.mid();
    let mut lower = 0;
    for i in 0..items.len() {
        if !is_upper(&items[i]) {
            items.swap(lower, i);
            lower += 1;
        }
    }
    items.split_at_mut(lower.clamp(1, items.len() - 1)).into()
}

/// At most `count` boxes, but at least one if there is any, that together contain all of `boxes`.
pub(crate) fn cover(mut boxes: Vec<&[Iv]>, count: usize) -> Vec<Bounds> {
    let extent = |group: &[&[Iv]]| widest_spread(group, &|bounds| bounds).1.width();
    let mut groups = vec![(extent(&boxes), &mut boxes[..])];
    while groups.len() < count {
        let widest = (0..groups.len())
            .filter(|&i| groups[i].0 > 0.0)
            .max_by(|&i, &j| groups[i].0.total_cmp(&groups[j].0));
        let Some(widest) = widest else { break };
        let parts = sides(groups.swap_remove(widest).1, |bounds| bounds);
        groups.extend(parts.map(|part| (extent(part), part)));
    }
    groups
        .iter()
        .filter(|(_, group)| !group.is_empty())
        .map(|(_, group)| hull(group.iter().copied()))
        .collect()
}

/// A bounding-volume tree over numbered boxes.
enum Tree<'a> {
    Leaves(&'a mut [(usize, &'a [Iv])]),
    Branches(Box<[(Bounds, Tree<'a>); 2]>),
}

impl<'a> Tree<'a> {
    fn new(items: &'a mut [(usize, &'a [Iv])]) -> Self {
        if items.len() <= FEW {
            return Self::Leaves(items);
        }
        Self::Branches(Box::new(
            halves(items, |item| item.1).map(|half| (hull(half.iter().map(|item| item.1)), Self::new(half))),
        ))
    }

    fn for_each_touching(&self, bounds: &[Iv], visit: &mut impl FnMut(usize)) {
        match self {
            Self::Leaves(items) => {
                items.iter().filter(|item| touch(item.1, bounds)).for_each(|item| visit(item.0))
            }
            Self::Branches(branches) => {
                branches
                    .iter()
                    .filter(|branch| touch(&branch.0, bounds))
                    .for_each(|branch| branch.1.for_each_touching(bounds, visit));
            }
        }
    }

    /// Moves the boxes that touch `bounds` into `taken`, so that many overlaps cost no more than few.
    fn take_touching(&mut self, bounds: &[Iv], taken: &mut Vec<usize>) {
        match self {
            Self::Leaves(items) => {
                while let Some(i) = items.iter().position(|item| touch(item.1, bounds)) {
                    items.swap(0, i);
                    taken.extend(items.split_off_first_mut().map(|item| item.0));
                }
            }
            Self::Branches(branches) => {
                for branch in branches.iter_mut().filter(|branch| touch(&branch.0, bounds)) {
                    branch.1.take_touching(bounds, taken);
                }
                if branches.iter().all(|branch| matches!(branch.1, Self::Leaves([]))) {
                    *self = Self::Leaves(&mut []);
                }
            }
        }
    }
}

/// Calls `visit` with the number of a probe and of a box, for each pair of them that touches.
/// A box costs more than a probe.
pub(crate) fn touching_pairs(
    probes: impl IntoIterator<Item = impl AsRef<[Iv]>>,
    boxes: &[Bounds],
    mut visit: impl FnMut(usize, usize),
) {
    let mut items: Vec<(usize, &[Iv])> = boxes.iter().map(|bounds| &bounds[..]).enumerate().collect();
    let tree = Tree::new(&mut items);
    for (i, probe) in probes.into_iter().enumerate() {
        tree.for_each_touching(probe.as_ref(), &mut |j| visit(i, j));
    }
}

/// The connected groups of `count` closed boxes, as lists of their numbers.
pub(crate) fn touching_groups<'a>(count: usize, bounds: impl Fn(usize) -> &'a [Iv]) -> Vec<Vec<usize>> {
    let mut groups = Vec::new();
    for_each_touching_group(count, bounds, |group| groups.push(group.to_vec()));
    groups
}

/// Visits the [`touching_groups`] in turn, with no allocation for a box that is alone.
pub(crate) fn for_each_touching_group<'a>(
    count: usize,
    bounds: impl Fn(usize) -> &'a [Iv],
    mut visit: impl FnMut(&[usize]),
) {
    let mut order: Vec<(f64, usize)> = (0..count).map(|i| (0.0, i)).collect();
    let (mut seen, mut group) = (vec![false; count], Vec::new());
    for_each_run(&mut order, 0, &bounds, &mut |run| {
        if let [(_, only)] = *run {
            return visit(&[only]);
        }
        let mut items: Vec<(usize, &[Iv])> = run.iter().map(|&(_, i)| (i, bounds(i))).collect();
        let mut tree = Tree::new(&mut items);
        for &(_, first) in run {
            // A box touches itself, so it is taken now unless an earlier group has it.
            if seen[first] {
                continue;
            }
            group.clear();
            tree.take_touching(bounds(first), &mut group);
            let mut next = 0;
            while let Some(&member) = group.get(next) {
                (seen[member], next) = (true, next + 1);
                tree.take_touching(bounds(member), &mut group);
            }
            visit(&group);
        }
    });
}

/// Parts numbered boxes at the gaps along `axis`, and long parts along the next axis. That leaves
/// most boxes alone, with no need for a tree. The double beside each number is scratch space.
fn for_each_run<'a>(
    order: &mut [(f64, usize)],
    axis: usize,
    bounds: &impl Fn(usize) -> &'a [Iv],
    visit: &mut impl FnMut(&[(f64, usize)]),
) {
    order.iter_mut().for_each(|(start, i)| *start = bounds(*i)[axis].lo());
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (count, mut reach) = (order.len(), f64::NEG_INFINITY);
    let runs = order.chunk_by_mut(|previous, next| {
        reach = reach.max(bounds(previous.1)[axis].hi());
        next.0 <= reach
    });
    for run in runs {
        if FEW < run.len() && run.len() < count && axis + 1 < bounds(run[0].1).len() {
            for_each_run(run, axis + 1, bounds, visit);
        } else {
            visit(run);
        }
    }
}
