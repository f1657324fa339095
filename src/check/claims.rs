//! What each box of the answer says of itself.

use rug::Float;

use super::number::{Interval, Long, Number, Range, within};
use super::order::{self, Curve};
use super::root::{Zero, lifted};
use super::system::{Smoothness, System};
use super::{Doubt, Fault};
use crate::{PreciseRoot, Root, Status};

/// A box of the answer, as the cover may use it.
pub(super) struct Claim {
    /// Every root in here lies in the answer's box, which is a part of it.
    pub(super) region: Vec<Interval>,
    /// Whether that box is shown to hold a root.
    pub(super) has_root: bool,
}

type Outcome<T = ()> = Result<T, Fault>;

/// `answer` is `None` where no rule can tell.
fn require(answer: Option<bool>, claim: &str) -> Outcome {
    match answer {
        Some(true) => Ok(()),
        Some(false) => Err(Fault::Wrong(format!("it is false that {claim}"))),
        None => Err(Fault::NoRule(format!("no rule shows that {claim}"))),
    }
}

fn long_sides(bounds: &[[Float; 2]]) -> Vec<Long> {
    bounds.iter().map(|[lo, hi]| Long { lo: lo.clone(), hi: hi.clone() }.widened(2)).collect()
}

/// The only root of a box, as a zero of the equations or of some `factors` of them.
pub(super) struct Only<'a> {
    pub(super) zero: Zero,
    pub(super) factors: Option<System<'a>>,
    multiplicity: Option<u64>,
    /// Where factors were counted: what it adds to [`order::count`].
    weight: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub(super) equations: &'a System<'a>,
    pub(super) conditions: &'a System<'a>,
}

impl<'a> Judge<'a> {
    /// The only root that the box can hold, which may lie a little outside it.
    pub(super) fn only_root(&self, bounds: &[Long]) -> Option<Only<'a>> {
        let simple = |zero| Only { zero, factors: None, multiplicity: Some(1), weight: None };
        Zero::near(self.equations, bounds).map(simple).or_else(|| self.by_factors(bounds)).or_else(|| {
            let zero = Zero::exactly_in(self.equations, bounds)
                .filter(|_| bounds.iter().all(|side| side.lo == side.hi))?;
            Some(Only { multiplicity: None, ..simple(zero) })
        })
    }

    fn by_factors(&self, bounds: &[Long]) -> Option<Only<'a>> {
        let mut choices = order::choices(self.equations, bounds)?;
        let (zero, orders) = match Zero::exactly_in(self.equations, bounds) {
            Some(zero) => {
                let order = |choice: &order::Choice| {
                    let curve = Curve::through(&choice.system, bounds)?;
                    curve.count().filter(|&k| {
                        k == 0 || zero.exact.as_ref().is_some_and(|point| curve.vanishes(point, k))
                    })
                };
                let orders: Vec<usize> = choices.iter().map(order).collect::<Option<_>>()?;
                (zero, orders)
            }
            None if choices.len() == 1 => (Zero::near(&choices[0].system, bounds)?, vec![1]),
            None => return None,
        };
        // Multiplicities add over factors only where all is analytic.
        let smoothness = Some(zero.values(self.equations).1).filter(|&own| own >= Smoothness::Defined)?;
        let shares = choices.iter().zip(&orders).map(|(choice, &k)| choice.exponent.saturating_mul(k as u64));
        let multiplicity = (smoothness == Smoothness::Analytic).then(|| shares.fold(0, u64::saturating_add));
        Some(Only {
            zero,
            factors: choices.pop().map(|choice| choice.system),
            multiplicity,
            weight: Some(orders.iter().sum()),
        })
    }

    fn ask(&self, only: &mut Only, question: impl Fn(&Zero) -> Option<bool>) -> Option<bool> {
        only.zero.settle(only.factors.as_ref().unwrap_or(self.equations), question)
    }

    /// The root in the box, which has no other.
    fn one_root(&self, bounds: &[Long], place: &str) -> Outcome<Only<'a>> {
        let claim = format!("{place} holds exactly one root");
        let Some(mut only) = self.only_root(bounds) else {
            let is_empty = order::count(self.equations, bounds) == Some(0);
            return Err(require(is_empty.then_some(false), &claim).expect_err("the answer is not yes"));
        };
        require(self.ask(&mut only, |zero| zero.is_in(bounds)), &claim).map(|()| only)
    }

    /// The one root that an enclosure shares with the `root`'s box, to the digits that it says.
    fn precise_root(&self, precise: &PreciseRoot, root: &Root, name: &str) -> Outcome<Only<'a>> {
        let sides = long_sides(precise.bounds());
        let both: Option<Vec<Long>> =
            sides.iter().zip(lifted(root.bounds())).map(|(a, b)| a.meet(&b)).collect();
        require(Some(both.is_some()), &format!("it holds the root of {name}"))?;
        let mut only = self.one_root(&both.unwrap_or_default(), name)?;
        if let Some(inward) = &precise.inward {
            let is_inside = self.ask(&mut only, |zero| zero.is_in(&long_sides(inward)));
            require(
                is_inside.filter(|&is_inside| is_inside),
                "the decimals of its precise box hold the root",
            )?;
        }
        let is_sharp = |(side, x): (&Long, &Float)| {
            let error = side
                .minus(&Long::of(|_| x.clone()))
                .times(&side.double(10.0).power(precise.digits() as i32 - 1));
            let size =
                if x.is_zero() { side.double(f64::MIN_POSITIVE) } else { Long::of(|_| x.clone().abs()) };
            error.is_inside(&size.hull(&size.negated()), true)
        };
        require(Some(sides.iter().zip(precise.point()).all(is_sharp)), "its precise point has those digits")
            .map(|()| only)
    }

    /// `others` are the other proved boxes that it touches.
    fn proved(&self, root: &Root, others: &[&Root], claim: &mut Claim, faults: &mut Vec<Fault>) -> Outcome {
        let mut only = self.one_root(&lifted(root.bounds()), "it")?;
        claim.has_root = true;
        if let Some(weight) = only.weight {
            self.grow(&mut claim.region, weight);
        }
        let mut note = |outcome: Outcome| faults.extend(outcome.err());
        if root.status() == Status::Unique {
            let is_wanted = self.ask(&mut only, |zero| zero.is_wanted(self.conditions));
            note(require(is_wanted, "its root is in the search box and meets the inequalities"));
        }
        for other in others {
            let is_shared = self.ask(&mut only, |zero| zero.is_in(&lifted(other.bounds())));
            note(require(is_shared.map(|is_shared| !is_shared), "its root is in no other proved box"));
        }
        if let Some(order) = root.multiplicity() {
            note(require(
                only.multiplicity.map(|own| own == u64::from(order)),
                &format!("its root has the multiplicity {order}"),
            ));
        }
        root.precise().map_or(Ok(()), |precise| self.precise_root(precise, root, "its precise box").map(drop))
    }

    /// Widens the region for as long as its root takes up the whole count there.
    fn grow(&self, region: &mut Vec<Interval>, weight: usize) {
        let wider = |octave: i32| -> Vec<Interval> {
            region.iter().map(|&side| side + within(2f64.powi(octave) * side.mag().max(1.0))).collect()
        };
        let mut regions = [-3, -6, -10, -16, -24, -34, -44].into_iter().map(wider);
        *region = regions
            .find(|own| order::count(self.equations, &lifted(own)).is_some_and(|count| count <= weight))
            .unwrap_or(region.clone());
    }

    fn undecided(&self, root: &Root, faults: &mut Vec<Fault>) -> Outcome {
        let bounds = lifted(root.bounds());
        let (mut found, mut sure) = (Vec::<Vec<Long>>::new(), 0);
        for member in root.members() {
            let mut only = self.precise_root(member, root, "each member")?;
            for other in &found {
                require(
                    self.ask(&mut only, |zero| zero.is_in(other)).map(|is_shared| !is_shared),
                    "its members differ",
                )?;
            }
            sure += u32::from(self.ask(&mut only, |zero| zero.is_wanted(self.conditions)) == Some(true));
            found.push(long_sides(member.bounds()));
        }
        let counts = root.at_least().or(root.at_most()).is_some();
        let exact = counts.then(|| Zero::exactly_in(self.equations, &bounds)).flatten();
        let least = sure
            .max(u32::from(exact.is_some_and(|zero| zero.is_wanted(self.conditions) == Some(true))))
            as usize;
        let most = counts.then(|| order::count(self.equations, &bounds)).flatten().unwrap_or(usize::MAX);
        let between = |holds: bool, fails: bool| (holds || fails).then_some(holds);
        if let Some(k) = root.at_least().map(|k| k as usize) {
            faults.extend(require(between(k <= least, k > most), &format!("it holds at least {k}")).err());
        }
        if let Some(k) = root.at_most().map(|k| k as usize) {
            faults.extend(require(between(k >= most, k < least), &format!("it holds at most {k}")).err());
        }
        root.precise_box().map_or(Ok(()), |_| require(None, "its precise box holds all its roots"))
    }

    /// Judges the box in that `place`.
    pub(super) fn claim(
        &self,
        place: usize,
        root: &Root,
        others: &[&Root],
        doubts: &mut Vec<Doubt>,
    ) -> Claim {
        let (mut claim, mut faults) = (Claim { region: root.bounds().to_vec(), has_root: false }, Vec::new());
        let outcome = match root.status() {
            Status::Unique | Status::Boundary => self.proved(root, others, &mut claim, &mut faults),
            _ if root.precise().is_some() => require(None, "it has the root that `precise` gives"),
            Status::Undecided => self.undecided(root, &mut faults),
            Status::Pending => Ok(()),
            status => require(None, &format!("it is a {status}")),
        };
        doubts.extend(
            faults
                .into_iter()
                .chain(outcome.err())
                .map(|fault| Doubt::new(Some(place), root.bounds(), fault)),
        );
        claim
    }
}
