//! Domains, and what may be wrong with an expression on a box.

use std::ops::{BitOr, BitOrAssign};

use super::{Enclosure, Iv};

/// What may be wrong with an expression somewhere on a box. With none, it is analytic there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Hazards(u8);

impl Hazards {
    pub(crate) const NONE: Self = Self(0);
    /// Possibly not differentiable, but Lipschitz.
    pub(crate) const KINK: Self = Self(1);
    /// Possibly an infinite derivative.
    pub(crate) const STEEP: Self = Self(2);
    /// Possibly outside a function's domain.
    pub(crate) const EDGE: Self = Self(4);
    /// Possibly a division by zero.
    pub(crate) const POLE: Self = Self(8);
    /// Certainly undefined at every point.
    pub(crate) const NOWHERE: Self = Self(16);
    /// Possibly on the closed end of a domain, where the derivative may be infinite.
    pub(crate) const RIM: Self = Self(32);
    /// Possibly not continuous.
    pub(crate) const JUMP: Self = Self(64);
    pub(crate) const UNDEFINED: Self = Self(Self::EDGE.0 | Self::POLE.0 | Self::NOWHERE.0);

    pub(crate) fn has(self, any_of: Self) -> bool {
        self.0 & any_of.0 != 0
    }

    pub(crate) fn only(self, these: Self) -> Self {
        Self(self.0 & these.0)
    }

    pub(crate) fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    /// Defined everywhere, with slopes that the derivative's enclosure contains.
    pub(crate) fn is_lipschitz(self) -> bool {
        !self.has(Self::UNDEFINED | Self::STEEP | Self::RIM | Self::JUMP)
    }

    /// The hazards of dividing by `x`.
    pub(crate) fn of_divisor(x: &impl Enclosure) -> Self {
        Self::POLE.when(x.possibly_zero()) | Self::NOWHERE.when(x.at_least(0.0) && x.at_most(0.0))
    }

    /// The hazards of a power whose exponent is not an integer constant.
    ///
    /// 0^y is 0 for y > 0 and undefined for y < 0. 0^0 is neither proved nor excluded.
    pub(crate) fn of_power<E: Enclosure>(base: &E, exponent: &E) -> Self {
        if base.above(0.0) {
            return Self::NONE;
        }
        Self::RIM
            | Self::EDGE.when(!base.at_least(0.0))
            | Self::POLE.when(!exponent.above(0.0))
            | Self::NOWHERE.when(base.below(0.0) || (base.at_most(0.0) && exponent.below(0.0)))
    }
}

impl BitOr for Hazards {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Hazards {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// The interval on which a function is defined.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Domain {
    Line,
    /// With its finite ends, where the slope may be infinite.
    Closed(f64, f64),
    Open(f64, f64),
}

impl Domain {
    pub(crate) const POSITIVE: Self = Self::Open(0.0, f64::INFINITY);

    #[inline]
    pub(crate) fn closure(self) -> Iv {
        match self {
            Self::Line => Iv::ENTIRE,
            Self::Closed(lo, hi) | Self::Open(lo, hi) => Iv::known(lo, hi),
        }
    }

    #[inline]
    pub(crate) fn hazards(self, x: &impl Enclosure) -> Hazards {
        let (lo, hi) = (self.closure().lo(), self.closure().hi());
        let interior = || (lo.is_infinite() || x.above(lo)) && (hi.is_infinite() || x.below(hi));
        match self {
            Self::Line => Hazards::NONE,
            Self::Closed(..) => {
                Hazards::RIM.when(!interior())
                    | Hazards::EDGE.when(!(x.at_least(lo) && x.at_most(hi)))
                    | Hazards::NOWHERE.when(x.below(lo) || x.above(hi))
            }
            Self::Open(..) => {
                Hazards::EDGE.when(!interior()) | Hazards::NOWHERE.when(x.at_most(lo) || x.at_least(hi))
            }
        }
    }
}
