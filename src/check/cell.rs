//! The rules for one cell of the search box. Each keeps every root of the cell, unless it shows that the
//! answer has that root or that it is not wanted.

use std::cell::RefCell;
use std::rc::Rc;

use rug::Rational;

use super::claims::{Claim, Judge};
use super::hints::Step;
use super::interpolate::interpolate;
use super::linear::{Linear, Matrix};
use super::number::{Interval, Range, between};
use super::pole;
use super::problem::Node;
use super::propagate::{meet, propagate};
use super::proxy::{Frame, Proxy, Summary, transformation};
use super::root::{Zero, lifted};
use super::system::{Row, Smoothness};
use super::tangent::{Plane, Tangent, planes, relax};

/// The share of a proxy's variation that a transformation may drop: in one variable, and in more.
const TRIMMING: [f64; 2] = [1e-13, 1e-6];
const SLICES: usize = 6;
/// Past these, a step would take too long to interrupt, and so does nothing: the unknowns of a
/// relaxation, and a tensor's extent.
const MOST_RELAXED: usize = 40;
const MOST_EXTENT: usize = 6001;

#[derive(Clone)]
pub(super) struct Cell {
    pub(super) bounds: Vec<Interval>,
    /// The claims that it may touch.
    pub(super) near: Vec<usize>,
    /// The precision of its tangents and samples; 0 for doubles.
    pub(super) bits: u32,
    pub(super) depth: u32,
    /// The latest one, with whether that was in doubles and so is not scaled.
    pub(super) tangent: Option<(Rc<Tangent>, bool)>,
    /// Frames that hold all its roots, and a proxy on them for each equation.
    pub(super) proxies: Option<(Vec<Frame>, Rc<Vec<Proxy>>)>,
}

/// What a step leaves of a cell.
pub(super) enum Rest {
    Nothing,
    Itself,
    /// Itself and another.
    Two(Cell),
    /// It holds a wanted root that no box of the answer does.
    Lost(Vec<Interval>),
}

pub(super) struct Rules<'a> {
    pub(super) judge: Judge<'a>,
    pub(super) claims: Vec<Claim>,
    /// The equations, and then the sums of them that [`super::combine`] finds.
    pub(super) zeros: &'a [Row],
    /// The transformation to the upper half, whose first rows serve every lower degree.
    pub(super) half: RefCell<Rc<Matrix>>,
}

pub(super) fn touch(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, &b)| !a.disjoint(b))
}

fn hull(a: &[Interval], b: &[Interval]) -> Vec<Interval> {
    a.iter().zip(b).map(|(a, &b)| a.convex_hull(b)).collect()
}

impl Rules<'_> {
    /// A step that does not fit the cell does nothing.
    pub(super) fn apply(&self, step: Step, cell: &mut Cell) -> Rest {
        let kept = match step {
            Step::Split(axis, _) | Step::Halve(axis) | Step::Shave(axis) if axis >= cell.bounds.len() => {
                Some(())
            }
            Step::Split(axis, at) => return self.split(cell, axis, at),
            Step::Halve(axis) => return self.halve(cell, axis),
            Step::Isolate => return self.isolate(cell),
            Step::Propagate => self.propagate(&mut cell.bounds).map(drop),
            Step::Pole => self
                .propagate(&mut cell.bounds)
                .filter(|v| !pole::excludes(self.judge.equations, v))
                .map(drop),
            Step::Shave(axis) => self.shave(cell, axis),
            Step::Newton => self.newton(cell),
            Step::Relax => self.relax(cell),
            Step::Reduce => self.reduce(cell),
            Step::Approximate | Step::Forget => {
                cell.proxies = if step == Step::Forget { None } else { self.approximate(cell) };
                Some(())
            }
            Step::Precision(bits) => {
                cell.bits = bits;
                Some(())
            }
        };
        if kept.is_some() { Rest::Itself } else { Rest::Nothing }
    }

    /// Whether the cell lies in a claim. Also forgets the claims that it has left.
    pub(super) fn is_claimed(&self, cell: &mut Cell) -> bool {
        cell.near.retain(|&i| touch(&self.claims[i].region, &cell.bounds));
        cell.near
            .iter()
            .any(|&i| cell.bounds.iter().zip(&self.claims[i].region).all(|(side, &own)| side.subset(own)))
    }

    /// The one claim that the cell touches, if that has a root.
    fn only_claim(&self, cell: &Cell) -> Option<&Claim> {
        let [i] = cell.near[..] else { return None };
        Some(&self.claims[i]).filter(|claim| claim.has_root)
    }

    fn split(&self, cell: &mut Cell, axis: usize, at: f64) -> Rest {
        let (side, mut other) = (cell.bounds[axis], cell.clone());
        if !side.contains(at) {
            return Rest::Itself;
        }
        (cell.bounds[axis], other.bounds[axis]) = (between(side.inf(), at), between(at, side.sup()));
        (cell.depth, other.depth) = (cell.depth + 1, cell.depth + 1);
        Rest::Two(other)
    }

    fn propagate(&self, bounds: &mut [Interval]) -> Option<Vec<Interval>> {
        let Judge { equations, conditions } = self.judge;
        // The last conditions are the bounds, which the first cell has met already.
        let own = conditions.rows.len() - equations.model.problem.sides.iter().flatten().flatten().count();
        propagate(equations.model, [self.zeros, &conditions.rows[..own]], bounds)
    }

    /// The hull of what propagation leaves of some slices.
    fn shave(&self, cell: &mut Cell, axis: usize) -> Option<()> {
        let (side, mut kept) = (cell.bounds[axis], None::<Vec<Interval>>);
        let inner = (1..SLICES)
            .map(|k| side.inf() + side.wid() * (k as f64 / SLICES as f64))
            .filter(|&at| side.contains(at));
        let cuts: Vec<f64> = [side.inf()].into_iter().chain(inner).chain([side.sup()]).collect();
        for ends in cuts.windows(2) {
            let mut slice = cell.bounds.clone();
            slice[axis] = between(ends[0], ends[1]).intersection(side);
            if (0..2).all(|_| self.propagate(&mut slice).is_some()) {
                kept = Some(kept.map_or(slice.clone(), |others| hull(&others, &slice)));
            }
        }
        kept.map(|kept| cell.bounds = kept)
    }

    /// Where all slopes are regular, there is no room for a second root beside a claim's.
    fn newton(&self, cell: &mut Cell) -> Option<()> {
        let (system, claim) = (self.judge.equations, self.only_claim(cell));
        let bounds = claim.map_or(cell.bounds.clone(), |claim| hull(&claim.region, &cell.bounds));
        let tangent = match cell.bits {
            0 => Tangent::new(system, system.model.short.clone(), &bounds),
            bits => Tangent::new(system, system.model.long(bits), &bounds),
        };
        cell.tangent = None;
        let tangent = match tangent {
            Ok(tangent) => tangent,
            Err(smoothness) => return (smoothness != Smoothness::Undefined).then_some(()),
        };
        let linear = Linear::new(&tangent.slopes);
        (!(claim.is_some() && linear.is_regular(&bounds))).then_some(())?;
        tangent.narrow(&linear, &mut cell.bounds)?;
        cell.tangent = Some((Rc::new(tangent), cell.bits == 0));
        Some(())
    }

    fn relax(&self, cell: &mut Cell) -> Option<()> {
        let fits = cell.bounds.len() <= MOST_RELAXED && cell.bounds.iter().all(|side| side.wid().is_finite());
        let Some((tangent, true)) = cell.tangent.as_ref().filter(|_| fits) else { return Some(()) };
        // Any corner will do, and changing it helps.
        let is_upper =
            |(j, side): (u32, &Interval)| (side.inf().to_bits().count_ones() ^ (j & cell.depth)) & 1 == 0;
        let upper: Vec<bool> = (0..).zip(&cell.bounds).map(is_upper).collect();
        relax(&planes(self.judge.equations, &tangent.slopes, &cell.bounds, &upper), &mut cell.bounds)
    }

    /// Finds the cell's only possible root in any precision, and asks where it is.
    fn isolate(&self, cell: &Cell) -> Rest {
        let Judge { equations, conditions } = self.judge;
        let bounds = lifted(&cell.bounds);
        let only = self.judge.only_root(&bounds).map(|only| (only.zero, only.factors, true));
        // An exact root that need not be the only one can still refute the answer.
        let any = || Some((Zero::exactly_in(equations, &bounds)?, None, false));
        let Some((mut zero, factors, is_only)) = only.or_else(any) else { return Rest::Itself };
        let doubles =
            |zero: &Zero| -> Vec<Interval> { zero.enclosure.iter().map(|side| side.scaled(0)).collect() };
        let is_covered = |zero: &Zero| {
            let (place, is_wanted) = (doubles(zero), zero.is_wanted(conditions));
            let near = self.claims.iter().filter(|claim| touch(&claim.region, &place));
            let answers: Vec<Option<bool>> = near.map(|claim| zero.is_in(&lifted(&claim.region))).collect();
            let holds = answers.contains(&Some(true))
                || zero.is_in(&bounds) == Some(false)
                || is_wanted == Some(false);
            (holds || (is_wanted.is_some() && !answers.contains(&None))).then_some(holds)
        };
        match zero.settle(factors.as_ref().unwrap_or(equations), is_covered) {
            Some(true) if is_only => Rest::Nothing,
            Some(false) => Rest::Lost(doubles(&zero)),
            _ => Rest::Itself,
        }
    }

    fn approximate(&self, cell: &Cell) -> Option<(Vec<Frame>, Rc<Vec<Proxy>>)> {
        let (model, bits) = (self.judge.equations.model, cell.bits.max(super::root::BITS));
        (cell.bounds.len() <= MOST_RELAXED).then_some(())?;
        let frames: Vec<Frame> =
            cell.bounds.iter().map(|&side| Frame::around(side)).collect::<Option<_>>()?;
        let proxy = |&root: &usize| match &model.problem.nodes[root] {
            Node::Tensor(tensor) => Some(tensor)
                .filter(|_| tensor.extents.iter().all(|&m| m <= MOST_EXTENT))
                .and_then(|tensor| Proxy::of_tensor(tensor, &frames)),
            _ => interpolate(&model.system(&[root]), &frames, bits),
        };
        let proxies: Vec<Proxy> = model.problem.equations.iter().map(proxy).collect::<Option<_>>()?;
        proxies.iter().all(|proxy| proxy.error.is_finite()).then(|| (frames, Rc::new(proxies)))
    }

    /// Moves the proxies to a `part` of [-1, 1] along an axis. `None` if that leaves the cell.
    fn restrict(&self, cell: &mut Cell, axis: usize, part: &Frame) -> Option<()> {
        let Some((frames, proxies)) = &mut cell.proxies else { return Some(()) };
        frames[axis] = frames[axis].part(part);
        cell.bounds[axis] = meet(cell.bounds[axis], frames[axis].image(between(-1.0, 1.0)))?;
        let extent = proxies.iter().map(|proxy| proxy.extents[axis]).max().unwrap_or(1);
        // A part below zero is the mirror image of one above.
        let upper = Frame { centre: part.centre.clone().abs(), radius: part.radius.clone() };
        let is_half = upper.centre == 0.5 && upper.radius == 0.5;
        let known = Some(self.half.borrow().clone()).filter(|matrix| is_half && matrix.len() >= extent);
        let Some(matrix) = known.or_else(|| transformation(&upper, extent, true).map(Rc::new)) else {
            cell.proxies = None;
            return Some(());
        };
        if is_half {
            self.half.replace(Rc::clone(&matrix));
        }
        let share = TRIMMING[usize::from(frames.len() > 1)];
        let restricted = |proxy: &Proxy| match part.centre < 0 {
            true => proxy.clone().mirrored(axis).restricted(axis, &matrix, share).mirrored(axis),
            false => proxy.restricted(axis, &matrix, share),
        };
        *proxies = Rc::new(proxies.iter().map(restricted).collect());
        Some(())
    }

    fn halve(&self, cell: &mut Cell, axis: usize) -> Rest {
        if cell.proxies.is_none() {
            return Rest::Itself;
        }
        cell.depth += 1;
        let (mut other, half) = (cell.clone(), |sign: i32| Frame {
            centre: Rational::from((sign, 2)),
            radius: Rational::from((1, 2)),
        });
        match (self.restrict(cell, axis, &half(-1)), self.restrict(&mut other, axis, &half(1))) {
            (Some(()), Some(())) => Rest::Two(other),
            (Some(()), None) => Rest::Itself,
            (None, Some(())) => {
                *cell = other;
                Rest::Itself
            }
            (None, None) => Rest::Nothing,
        }
    }

    /// The paper's checks, and its reductions as the best combinations of the linear parts.
    fn reduce(&self, cell: &mut Cell) -> Option<()> {
        let Some((frames, proxies)) = cell.proxies.clone() else { return Some(()) };
        let summaries: Vec<_> = proxies
            .iter()
            .map(|proxy| Some(proxy.summary()).filter(|own| own.range.contains(0.0)))
            .collect::<Option<_>>()?;
        let mut t = vec![between(-1.0, 1.0); frames.len()];
        let planes: Vec<Plane> = summaries.iter().flat_map(Summary::planes).collect();
        relax(&planes, &mut t)?;
        let holds_root = self
            .only_claim(cell)
            .is_some_and(|claim| frames.iter().zip(&claim.region).all(|(frame, &side)| frame.holds(side)));
        let slopes =
            holds_root.then(|| proxies.iter().map(Proxy::slopes).collect::<Option<Matrix>>()).flatten();
        (!slopes.is_some_and(|slopes| Linear::new(&slopes).is_regular(&vec![between(-1.0, 1.0); t.len()])))
            .then_some(())?;
        for (axis, &part) in t.iter().enumerate() {
            cell.bounds[axis] = meet(cell.bounds[axis], frames[axis].image(part))?;
        }
        // `around` rounds to multiples of a power of two, so it stays within [-1, 1].
        let mut parts = t.iter().enumerate().filter(|(_, part)| part.wid() < 1.3);
        parts.try_for_each(|(axis, &part)| {
            let room = (part + between(-0.004, 0.004)).intersection(between(-1.0, 1.0));
            Frame::around(room).map_or(Some(()), |inner| self.restrict(cell, axis, &inner))
        })
    }
}
