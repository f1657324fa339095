//! The answer to a problem.

use std::fmt;
use std::time::Duration;

use inari::Interval;
use rug::Float;
use smallvec::SmallVec;

use crate::Problem;
use crate::check::Step;

/// What is proved about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It holds exactly one root, which is in the search box and meets the side conditions.
    Unique,
    /// It holds exactly one root, too near the boundary of the search box or of a side condition
    /// to tell on which side.
    Boundary,
    /// It may hold any number of roots from [`Root::at_least`] to [`Root::at_most`];
    /// [`Root::reason`] says why.
    Undecided,
    /// It was not searched, because the run was stopped.
    Pending,
    /// For each value of its [`Root::free`] coordinates, it holds exactly one root, and that meets the
    /// side conditions. In the other coordinates it may reach past the search box.
    Branch,
}

/// Why a box is undecided. This is a diagnosis, not a proved statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// The Jacobian may be singular or infinite, as at a multiple root.
    SingularJacobian,
    /// A divisor may be zero.
    Pole,
    /// An argument may be at or past the end of a function's domain.
    DomainEdge,
    /// `abs`, `min` or `max` may switch branches.
    Kink,
    /// The roots seem to form a curve or a surface.
    NotIsolated,
    /// The highest precision allowed did not suffice.
    PrecisionLimit,
    /// The box lies far out on an infinite or huge side, where no root was enclosed or excluded.
    Unbounded,
    /// It holds simple roots that are too close together for doubles to part.
    CloseRoots,
    /// `if`, a comparison, `sign`, `floor`, `ceil` or `atan2` may jump.
    Jump,
    /// There are more equations than unknowns, and rounding cannot show that all hold at once.
    Overdetermined,
    /// A branch meets the edge of a side condition.
    Inequality,
}

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The time was up.
    Timeout,
    /// It had examined the most boxes allowed.
    MaxBoxes,
    /// The [`Cancel`](crate::Cancel) handle was used.
    Cancelled,
    /// The answer reached [`limits::ANSWER_BOXES`](crate::limits::ANSWER_BOXES), or the search
    /// [`limits::SIDES`](crate::limits::SIDES).
    TooManyRoots,
    /// A piece of the box was not solved.
    MissingPiece,
}

/// A box of the answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    pub(crate) status: Status,
    pub(crate) reason: Option<Reason>,
    pub(crate) point: SmallVec<[f64; 2]>,
    pub(crate) bounds: SmallVec<[Interval; 2]>,
    pub(crate) precise: Option<PreciseRoot>,
    pub(crate) multiplicity: Option<u32>,
    pub(crate) contents: Option<Box<Contents>>,
    pub(crate) free: Vec<usize>,
}

/// What is proved about the roots in an undecided box. The default says nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Contents {
    pub(crate) at_least: u32,
    pub(crate) at_most: Option<u32>,
    pub(crate) members: Vec<PreciseRoot>,
    pub(crate) precise_box: Option<PreciseRoot>,
}

/// A proved enclosure in high precision: of one root, unless it is a [`Root::precise_box`].
#[derive(Clone, Debug, PartialEq)]
pub struct PreciseRoot {
    pub(crate) digits: u32,
    pub(crate) point: Vec<Float>,
    pub(crate) bounds: Vec<[Float; 2]>,
    /// If `bounds` were read from decimals, which they round outward: those rounded inward.
    pub(crate) inward: Option<Vec<[Float; 2]>>,
}

/// Boxes that hold every root in the search box, sorted by their lower corners.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) variables: Vec<String>,
    pub(crate) parameters: Vec<String>,
    pub(crate) missing_equations: usize,
    pub(crate) roots: Vec<Root>,
    pub(crate) stop: Option<Stop>,
    pub(crate) undefined: bool,
    pub(crate) elapsed: Duration,
    pub(crate) statistics: Statistics,
    pub(crate) certificate: Option<Vec<Step>>,
}

/// The work that a search did. The figures may change from one release to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Boxes examined.
    pub boxes: u64,
    /// Systems of Chebyshev proxies built.
    pub proxies: u64,
    /// The highest MPFR precision that the search needed, in bits; 0 if doubles sufficed.
    pub precision: u32,
}

impl Status {
    /// Whether the box is proved to hold exactly one root.
    pub fn is_proved(self) -> bool {
        matches!(self, Self::Unique | Self::Boundary)
    }
}

impl Root {
    /// A box of which nothing more is known.
    pub(crate) fn new(
        status: Status,
        reason: Option<Reason>,
        point: SmallVec<[f64; 2]>,
        bounds: SmallVec<[Interval; 2]>,
    ) -> Self {
        Self {
            status,
            reason,
            point,
            bounds,
            precise: None,
            multiplicity: None,
            contents: None,
            free: Vec::new(),
        }
    }

    /// What is proved about the box.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Why the box is undecided, if it is.
    pub fn reason(&self) -> Option<Reason> {
        self.reason
    }

    /// A finite point of the box: for a proved root, the best estimate of it.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// The box, with one interval for each variable.
    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    /// For a branch, the places of its free coordinates among the variables, in order.
    pub fn free(&self) -> &[usize] {
        &self.free
    }

    /// The root to the digits asked of [`Solver::digits`](crate::Solver::digits). It is missing
    /// if the box is not proved, or if the run was stopped first.
    pub fn precise(&self) -> Option<&PreciseRoot> {
        self.precise.as_ref()
    }

    /// The order of a proved root, where it is known and above 1. In several unknowns it is the
    /// intersection multiplicity: the number of complex roots into which a small change splits it.
    ///
    /// ```
    /// let solution = vroots::solve(&"x in [-1, 1]\ntan(x) = x".parse()?)?;
    /// assert_eq!(solution.roots()[0].multiplicity(), Some(3));
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn multiplicity(&self) -> Option<u32> {
        self.multiplicity
    }

    /// For an undecided box, how many distinct roots it certainly holds, if any. They are in the
    /// search box and meet the side conditions.
    pub fn at_least(&self) -> Option<u32> {
        self.contents.as_ref().map(|contents| contents.at_least).filter(|&count| count > 0)
    }

    /// For an undecided box, how many distinct roots it can hold, if a bound is proved.
    pub fn at_most(&self) -> Option<u32> {
        self.contents.as_ref()?.at_most
    }

    /// With [`Solver::digits`](crate::Solver::digits), the roots of an undecided box that are too
    /// close for doubles to part. Each enclosure holds exactly one, and has more digits than were
    /// asked for if it takes more to tell it from the others.
    pub fn members(&self) -> &[PreciseRoot] {
        self.contents.as_ref().map_or(&[], |contents| &contents.members)
    }

    /// With [`Solver::digits`](crate::Solver::digits), a narrower box that holds every root of an
    /// undecided one, if higher precision gives one. It does not prove that there is a root.
    pub fn precise_box(&self) -> Option<&PreciseRoot> {
        self.contents.as_ref()?.precise_box.as_ref()
    }
}

impl PreciseRoot {
    /// The significant digits that were asked for.
    pub fn digits(&self) -> u32 {
        self.digits
    }

    /// A point of the enclosure. A coordinate that cannot be told from zero is zero.
    pub fn point(&self) -> &[Float] {
        &self.point
    }

    /// The lower and upper bound of each coordinate.
    pub fn bounds(&self) -> &[[Float; 2]] {
        &self.bounds
    }
}

impl Solution {
    /// A finished answer with no boxes yet.
    pub(crate) fn empty(problem: &Problem) -> Self {
        Self {
            variables: problem.variables().to_vec(),
            parameters: problem.parameters().to_vec(),
            missing_equations: problem.missing_equations(),
            roots: Vec::new(),
            stop: None,
            undefined: false,
            elapsed: Duration::ZERO,
            statistics: Statistics::default(),
            certificate: None,
        }
    }

    /// The coordinates' names, in order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The coordinates that are parameters.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// How many fewer equations than unknowns there are. A complex one counts twice, and a
    /// parameter is no unknown.
    pub fn missing_equations(&self) -> usize {
        self.missing_equations
    }

    /// The boxes.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// Whether the run finished. A finished run may still have undecided boxes.
    pub fn is_complete(&self) -> bool {
        self.stop.is_none()
    }

    /// Why the run ended early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// Whether part of the search box was found to lie outside a function's domain, as where the
    /// argument of a square root is negative. No point there is a root.
    ///
    /// `true` is proved, but `false` is not: a thin part can be missed. Poles, an end of a domain
    /// that is only touched, and points that the inequalities exclude do not count.
    pub fn is_partly_undefined(&self) -> bool {
        self.undefined
    }

    /// The wall time from the built problem to this answer.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The work done.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}

/// The name used in JSON and CSV.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Unique => "unique",
            Self::Boundary => "boundary",
            Self::Undecided => "undecided",
            Self::Pending => "pending",
            Self::Branch => "branch",
        })
    }
}

/// The words used in JSON and CSV.
impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::SingularJacobian => "singular Jacobian",
            Self::Pole => "pole",
            Self::DomainEdge => "end of a function's domain",
            Self::Kink => "kink",
            Self::NotIsolated => "not isolated",
            Self::PrecisionLimit => "precision limit",
            Self::Unbounded => "unbounded",
            Self::CloseRoots => "close roots",
            Self::Jump => "jump",
            Self::Overdetermined => "overdetermined",
            Self::Inequality => "edge of an inequality",
        })
    }
}

/// The words used in JSON.
impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Timeout => "timeout",
            Self::MaxBoxes => "box limit",
            Self::Cancelled => "cancelled",
            Self::TooManyRoots => "too many roots",
            Self::MissingPiece => "missing piece",
        })
    }
}
