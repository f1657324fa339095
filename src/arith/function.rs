//! The elementary functions: their names, domains and derivatives.

use std::ops::{BitOr, BitOrAssign};

use super::{Enclosure, Number};

/// A function of one real variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Sqrt,
    Cbrt,
    Exp,
    Log,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Abs,
    /// The slopes of `Abs`: all of [-1, 1] at zero. Only derivatives use it.
    Sign,
}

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
        !self.has(Self::UNDEFINED | Self::STEEP | Self::RIM)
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

impl Function {
    /// The ends of the domain.
    pub(crate) fn domain(self) -> (f64, f64) {
        match self {
            Self::Sqrt | Self::Log | Self::Log2 | Self::Log10 => (0.0, f64::INFINITY),
            Self::Acosh => (1.0, f64::INFINITY),
            Self::Asin | Self::Acos | Self::Atanh => (-1.0, 1.0),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }

    /// Whether the function is analytic on the whole line.
    pub(crate) fn is_harmless(self) -> bool {
        use Function::{Asinh, Atan, Cos, Cosh, Exp, Sin, Sinh, Tanh};
        matches!(self, Exp | Sin | Cos | Atan | Sinh | Cosh | Tanh | Asinh)
    }

    /// The hazards on `x`, where the function's values lie in `value`.
    pub(crate) fn hazards<E: Enclosure>(self, x: &E, value: &E) -> Hazards {
        let (lo, hi) = self.domain();
        let interior = || x.above(lo) && (hi.is_infinite() || x.below(hi));
        match self {
            Self::Sqrt | Self::Asin | Self::Acos | Self::Acosh => {
                Hazards::RIM.when(!interior())
                    | Hazards::EDGE.when(!(x.at_least(lo) && x.at_most(hi)))
                    | Hazards::NOWHERE.when(x.below(lo) || x.above(hi))
            }
            Self::Log | Self::Log2 | Self::Log10 | Self::Atanh => {
                Hazards::EDGE.when(!interior()) | Hazards::NOWHERE.when(x.at_most(lo) || x.at_least(hi))
            }
            Self::Cbrt => Hazards::STEEP.when(x.possibly_zero()),
            Self::Abs | Self::Sign => Hazards::KINK.when(x.possibly_zero()),
            Self::Tan => Hazards::POLE.when(!value.to_iv().is_bounded()),
            _ => Hazards::NONE,
        }
    }

    /// The derivative at `x`, where the function has the given `value`.
    pub(crate) fn derivative<N: Number>(self, x: &N, value: &N) -> N {
        let one = || x.like(1.0);
        let log_slope = |base: f64| x.times(&x.like(base).apply(Self::Log)).recip();
        let asin_slope = || one().minus(&x.squared()).apply(Self::Sqrt).recip();
        match self {
            Self::Sqrt => x.like(0.5).over(value),
            Self::Cbrt => x.like(3.0).times(&value.squared()).recip(),
            Self::Exp => value.clone(),
            Self::Log => x.recip(),
            Self::Log2 => log_slope(2.0),
            Self::Log10 => log_slope(10.0),
            Self::Sin => x.apply(Self::Cos),
            Self::Cos => x.apply(Self::Sin).negated(),
            Self::Tan => one().plus(&value.squared()),
            Self::Asin => asin_slope(),
            Self::Acos => asin_slope().negated(),
            Self::Atan => one().plus(&x.squared()).recip(),
            Self::Sinh => x.apply(Self::Cosh),
            Self::Cosh => x.apply(Self::Sinh),
            Self::Tanh => x.apply(Self::Cosh).recip().squared(),
            Self::Asinh => one().plus(&x.squared()).apply(Self::Sqrt).recip(),
            Self::Acosh => x.squared().minus(&one()).apply(Self::Sqrt).recip(),
            Self::Atanh => one().minus(&x.squared()).recip(),
            Self::Abs => x.apply(Self::Sign),
            Self::Sign => x.like(0.0),
        }
    }

    /// The double nearest the function's value, by IEEE 754 or CORE-MATH; NaN outside the domain.
    pub(crate) fn nearest(self, x: f64) -> f64 {
        match self {
            Self::Sqrt => x.sqrt(),
            Self::Cbrt => core_math::cbrt(x),
            Self::Exp => core_math::exp(x),
            Self::Log => core_math::log(x),
            Self::Log2 => core_math::log2(x),
            Self::Log10 => core_math::log10(x),
            Self::Sin => core_math::sin(x),
            Self::Cos => core_math::cos(x),
            Self::Tan => core_math::tan(x),
            Self::Asin => core_math::asin(x),
            Self::Acos => core_math::acos(x),
            Self::Atan => core_math::atan(x),
            Self::Sinh => core_math::sinh(x),
            Self::Cosh => core_math::cosh(x),
            Self::Tanh => core_math::tanh(x),
            Self::Asinh => core_math::asinh(x),
            Self::Acosh => core_math::acosh(x),
            Self::Atanh => core_math::atanh(x),
            Self::Abs => x.abs(),
            Self::Sign => x.signum(),
        }
    }

    /// Whether [`Self::nearest`] is known to be exact at `x`.
    pub(crate) fn is_exact_at(self, x: f64) -> bool {
        match self {
            Self::Log | Self::Log2 | Self::Log10 | Self::Acos | Self::Acosh => x == 1.0,
            Self::Sqrt | Self::Cbrt => x == 0.0 || x == 1.0,
            Self::Abs => true,
            Self::Sign => x != 0.0,
            _ => x == 0.0,
        }
    }
}
