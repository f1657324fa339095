//! One root, by Krawczyk's test or as an exact point.
//!
//! On a box X where f is Lipschitz, every root is in K = c - R f(c) + (I - R A)(X - c), for any c in X.
//! If K is interior to X, then X holds exactly one.

use rug::Rational;

use super::linear::{Linear, in_doubles};
use super::number::{Exact, Interval, Long, Number, Range, between};
use super::problem::{Function, Id};
use super::propose::simplest;
use super::system::{Model, Smoothness, System};

pub(super) const BITS: u32 = 128;
const MOST_BITS: u32 = 2048;

/// A point at which a system is zero.
pub(super) struct Zero {
    pub(super) enclosure: Vec<Long>,
    pub(super) exact: Option<Vec<Rational>>,
    /// R and I - R A on a box around the enclosure, and the powers of two that scale the rows.
    operator: Option<(Linear, Vec<i32>)>,
    bits: u32,
}

pub(super) fn lifted(bounds: &[Interval]) -> Vec<Long> {
    bounds.iter().map(|&side| Long::zero(BITS).lift(side)).collect()
}

/// Wider by its own width, or by a little if it has none.
pub(super) fn inflated(side: &Long) -> Long {
    let size = side.apply(Function::Abs).plus(&side.double(f64::MIN_POSITIVE).squared());
    let least = size.times(&side.double(0.5).power(side.bits() as i32 - 8));
    side.plus(&side.minus(side).plus(&least).times(&side.lift(between(-1.0, 1.0))))
}

/// In doubles, or else in MPFR. `None` unless the system is Lipschitz on the box, and its slopes regular.
fn operator(system: &System, region: &[Long], bits: u32) -> Option<(Linear, Vec<i32>)> {
    fn on<R: Range>(
        system: &System,
        mut slots: Vec<R>,
        region: &[R],
        sizes: &[Interval],
    ) -> Option<(Linear, Vec<i32>)> {
        system.run(&mut slots, region);
        (system.smoothness(&slots) >= Smoothness::Lipschitz).then_some(())?;
        let (slopes, exponents) = in_doubles(&system.jacobian(&slots));
        Some((Linear::new(&slopes), exponents)).filter(|own| own.0.is_regular(sizes))
    }
    let doubles: Vec<Interval> = region.iter().map(|side| side.scaled(0)).collect();
    on(system, system.model.short.clone(), &doubles, &doubles)
        .or_else(|| on(system, system.model.long(bits), region, &doubles))
}

/// K.
fn image(system: &System, (linear, exponents): &(Linear, Vec<i32>), region: &[Long], bits: u32) -> Vec<Long> {
    let centre: Vec<Long> = region.iter().map(|side| side.widened(bits).middle()).collect();
    let scaled = |(f, &k): (Long, &i32)| if k == 0 { f } else { f.times(&f.double(2.0).power(k)) };
    let residuals: Vec<Long> =
        system.run(&mut system.model.long(bits), &centre).into_iter().zip(exponents).map(scaled).collect();
    let offsets: Vec<Long> = region.iter().zip(&centre).map(|(side, c)| side.minus(c)).collect();
    let dot = |row: &[Interval], x: &[Long]| {
        let terms = row.iter().zip(x).filter(|(entry, _)| !entry.is_zero());
        terms.fold(Long::zero(bits), |sum, (&entry, x)| sum.plus(&x.times(&x.lift(entry))))
    };
    (0..centre.len())
        .map(|i| {
            centre[i].plus(&dot(&linear.residue[i], &offsets).minus(&dot(&linear.inverse[i], &residuals)))
        })
        .collect()
}

impl Zero {
    /// The only zero that the box can hold, which may lie a little outside it.
    pub(super) fn near(system: &System, bounds: &[Long]) -> Option<Self> {
        let first = bounds.iter().map(Long::bits).fold(BITS, u32::max).next_multiple_of(BITS);
        [first, 4 * first].into_iter().find_map(|bits| {
            let mut region: Vec<Long> = bounds.iter().map(|side| inflated(&side.widened(bits))).collect();
            for _ in 0..4 {
                let operator = operator(system, &region, bits)?;
                let enclosure = image(system, &operator, &region, bits);
                if enclosure.iter().zip(&region).all(|(image, side)| image.is_inside(side, false)) {
                    return Some(Self { enclosure, exact: None, operator: Some(operator), bits });
                }
                region =
                    enclosure.iter().zip(bounds).map(|(image, side)| inflated(&image.hull(side))).collect();
            }
            None
        })
    }

    /// The simplest fraction in each side, if the system is defined and zero there.
    pub(super) fn exactly_in(system: &System, bounds: &[Long]) -> Option<Self> {
        let point: Vec<Rational> = bounds.iter().map(simplest).collect::<Option<_>>()?;
        let bits = bounds.iter().map(Long::bits).fold(BITS, u32::max).next_multiple_of(BITS);
        let enclosure: Vec<Long> = point.iter().map(|x| Long::zero(bits).rational(x)).collect();
        let is_inside = point.iter().zip(bounds).all(|(x, side)| side.lo <= *x && side.hi >= *x);
        let zero = Self { enclosure, exact: Some(point), operator: None, bits };
        let (values, smoothness) = zero.values(system);
        (is_inside && smoothness >= Smoothness::Defined && values.iter().all(Long::is_zero)).then_some(zero)
    }

    /// The values of some other system at the zero, and how smooth it is there.
    pub(super) fn values(&self, system: &System) -> (Vec<Long>, Smoothness) {
        let model: &Model = system.model;
        let (mut slots, mut exact) = (model.long(self.bits), Vec::new());
        if let Some(point) = &self.exact {
            exact = model.slots(&Exact(None));
            system.run(&mut exact, &point.iter().map(|x| Exact(Some(x.clone()))).collect::<Vec<_>>());
        }
        slots[..self.enclosure.len()].clone_from_slice(&self.enclosure);
        // An exact value stands in for a node's enclosure. It means nothing only above a node that is undefined.
        let known = |node: Id| Some(Long::zero(self.bits).rational(exact.get(node)?.0.as_ref()?));
        system
            .steps
            .iter()
            .for_each(|&node| slots[node] = known(node).unwrap_or_else(|| model.value(node, &slots)));
        (system.rows.iter().map(|row| slots[row.root].clone()).collect(), system.smoothness(&slots))
    }

    /// Narrows the enclosure until `question` has an answer, or precision runs out.
    pub(super) fn settle<T>(&mut self, system: &System, question: impl Fn(&Self) -> Option<T>) -> Option<T> {
        let most_bits = MOST_BITS.max(2 * self.bits);
        loop {
            if let Some(answer) = question(self) {
                return Some(answer);
            }
            let fineness = |zero: &Self| zero.enclosure.iter().map(Long::fineness).max();
            let before = fineness(self);
            if let Some(point) = &self.exact {
                self.enclosure = point.iter().map(|x| Long::zero(2 * self.bits).rational(x)).collect();
            } else if let Some(exact) = Self::exactly_in(system, &self.enclosure) {
                *self = exact;
                continue;
            } else {
                let image = image(system, self.operator.as_ref()?, &self.enclosure, self.bits);
                self.enclosure =
                    image.iter().zip(&self.enclosure).map(|(a, b)| a.meet(b)).collect::<Option<_>>()?;
            }
            if self.exact.is_some() || fineness(self) >= before {
                self.bits = Some(2 * self.bits).filter(|&bits| bits <= most_bits)?;
                self.operator = operator(system, &self.enclosure, self.bits).or(self.operator.take());
            }
        }
    }

    /// Whether the zero is in the box, if the enclosure tells.
    pub(super) fn is_in(&self, bounds: &[Long]) -> Option<bool> {
        if let Some(point) = &self.exact {
            return Some(point.iter().zip(bounds).all(|(x, side)| side.lo <= *x && side.hi >= *x));
        }
        let sides = || self.enclosure.iter().zip(bounds);
        let is_inside = sides().all(|(own, side)| own.is_inside(side, true));
        (is_inside || sides().any(|(own, side)| own.meet(side).is_none())).then_some(is_inside)
    }

    /// Whether it meets the problem's `conditions`, if the enclosure tells.
    pub(super) fn is_wanted(&self, conditions: &System) -> Option<bool> {
        let (values, smoothness) = self.values(conditions);
        let each =
            || values.iter().zip(&conditions.model.problem.conditions).map(|(value, own)| (value, own.1));
        let holds = smoothness >= Smoothness::Defined
            && each().all(|(value, is_strict)| value.is_below(0.0, !is_strict));
        let fails = smoothness == Smoothness::Undefined
            || each().any(|(value, is_strict)| value.is_above(0.0, is_strict));
        (holds || fails).then_some(holds)
    }
}
