//! Exact values, which can show that something is zero where an interval cannot.

use std::sync::Arc;

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::{Constant, Enclosure, Function, Iv, Number, Precise, Special};

/// A numerator or denominator that is longer than this makes a value unknown.
const MOST_BITS: u32 = 512;
/// So does a formula of more steps than this.
const MOST_STEPS: usize = 12;

/// A real number. As for every [`Number`], a result holds only where its operation is defined,
/// so zero times an unknown number is zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Exact {
    /// a + b pi, for the rationals a and b.
    Known(Rational, Rational),
    /// Another number, known only by how it is computed. That shows sin(x) - sin(1) to be zero at 1.
    Formula(Arc<Formula>),
    Unknown,
}

/// One operation on values that are not unknown.
#[derive(Debug, PartialEq)]
pub(crate) struct Formula {
    step: Step,
    operands: Vec<Exact>,
    steps: usize,
}

#[derive(Debug, PartialEq)]
enum Step {
    Sum,
    Product,
    Quotient,
    Power,
    Negation,
    Unary(Function),
}

fn bits(x: &Rational) -> u32 {
    x.numer().significant_bits().max(x.denom().significant_bits())
}

impl Exact {
    fn new(plain: Rational, of_pi: Rational) -> Self {
        if bits(&plain).max(bits(&of_pi)) <= MOST_BITS { Self::Known(plain, of_pi) } else { Self::Unknown }
    }

    fn formula(step: Step, operands: &[&Self]) -> Self {
        let steps_in = |operand: &&Self| match operand {
            Self::Known(..) => 0,
            Self::Formula(formula) => formula.steps,
            Self::Unknown => MOST_STEPS,
        };
        let steps = 1 + operands.iter().map(steps_in).sum::<usize>();
        if steps > MOST_STEPS {
            return Self::Unknown;
        }
        Self::Formula(Arc::new(Formula {
            step,
            operands: operands.iter().copied().cloned().collect(),
            steps,
        }))
    }

    fn is_one(&self) -> bool {
        self.as_rational().is_some_and(|x| *x == 1)
    }

    pub(crate) fn rational(value: impl Into<Rational>) -> Self {
        Self::new(value.into(), Rational::new())
    }

    pub(crate) fn of(constant: &Constant) -> Self {
        match constant {
            Constant::Pi => Self::new(Rational::new(), 1.into()),
            Constant::E => Self::rational(1).apply(Function::Exp),
            _ => constant.to_rational().map_or(Self::Unknown, Self::rational),
        }
    }

    /// What is known of a member of `range`.
    pub(crate) fn member_of(range: Iv) -> Self {
        if range.lo() == range.hi() { Self::Unknown.like(range.lo()) } else { Self::Unknown }
    }

    /// The fraction in `range` with the least denominator, and then the least size.
    pub(crate) fn simplest_in(range: Iv) -> Self {
        let bounded = range.clipped(Iv::within(f64::MAX));
        simplest(&Precise::from_iv(bounded, f64::MANTISSA_DIGITS)).map_or(Self::Unknown, Self::rational)
    }

    /// The simplest fraction in or next to `range`, or such a multiple of pi if that is simpler.
    pub(crate) fn likeliest_in(range: &Precise) -> Self {
        let of_pi = simplest(&range.over(&Constant::Pi.precise(range.bits())));
        match (simplest(range), of_pi) {
            (Some(plain), Some(of_pi)) if of_pi.denom() < plain.denom() => Self::new(Rational::new(), of_pi),
            (plain, _) => plain.map_or(Self::Unknown, Self::rational),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_zero)
    }

    pub(crate) fn to_iv(&self) -> Iv {
        let Self::Known(plain, of_pi) = self else { return Iv::ENTIRE };
        let enclosure = |x: &Rational| Constant::from_rational(x.clone()).interval();
        if of_pi.is_zero() { enclosure(plain) } else { enclosure(plain) + enclosure(of_pi) * Iv::PI }
    }

    pub(crate) fn to_precise(&self, bits: u32) -> Precise {
        let Self::Known(plain, of_pi) = self else { return Precise::from_iv(Iv::ENTIRE, bits) };
        let enclosure = |x: &Rational| Precise::from_ends(|round| Float::with_val_round(bits, x, round).0);
        let plain = enclosure(plain);
        if of_pi.is_zero() { plain } else { plain.plus(&enclosure(of_pi).times(&Constant::Pi.precise(bits))) }
    }

    fn as_rational(&self) -> Option<&Rational> {
        match self {
            Self::Known(plain, of_pi) if of_pi.is_zero() => Some(plain),
            _ => None,
        }
    }

    /// The k below `period` for which this is (k + a multiple of `period`) pi / `parts`.
    fn as_angle(&self, parts: u32, period: u32) -> Option<usize> {
        let Self::Known(plain, of_pi) = self else { return None };
        let steps = Rational::from(of_pi * parts);
        (plain.is_zero() && steps.is_integer()).then(|| steps.numer().mod_u(period) as usize)
    }

    /// The root of that degree, if it is rational.
    fn root(&self, degree: u32) -> Option<Self> {
        let x = self.as_rational().filter(|x| **x >= 0 || degree % 2 == 1)?;
        let whole_root =
            |n: &Integer| Some(n.clone().root(degree)).filter(|root| root.clone().pow(degree) == *n);
        Some(Self::rational((whole_root(x.numer())?, whole_root(x.denom())?)))
    }

    fn known_value(&self, function: Function) -> Option<Self> {
        // sin(k pi / 6), where it is rational.
        let sine = |k: usize| {
            let size = [Some(0.0), Some(0.5), None, Some(1.0), None, Some(0.5)][k % 6]?;
            Some(self.like(if k % 12 < 6 { size } else { -size }))
        };
        match function {
            Function::Sin => sine(self.as_angle(6, 12)?),
            Function::Cos => sine(self.as_angle(6, 12)? + 3),
            Function::Tan => Some(self.like([Some(0.0), Some(1.0), None, Some(-1.0)][self.as_angle(4, 4)?]?)),
            Function::Sqrt => self.root(2),
            Function::Cbrt => self.root(3),
            Function::Abs => Some(Self::rational(self.as_rational()?.clone().abs())),
            _ => {
                let x = self.as_rational()?;
                if let Some(value) = function.rational(x) {
                    return Some(Self::rational(value));
                }
                let double = x.to_f64();
                (*x == double && function.is_exact_at(double)).then(|| self.like(function.nearest(double)))
            }
        }
    }
}

/// By continued fractions: the ends' common partial quotients, and the least that parts them.
fn simplest(range: &Precise) -> Option<Rational> {
    if range.possibly_zero() {
        return Some(Rational::new());
    } else if range.below(0.0) {
        return simplest(&range.negated()).map(|x| -x);
    }
    let (mut lo, mut hi) = (range.lo().to_rational()?, range.hi().to_rational()?);
    let mut quotients = Vec::new();
    while lo.clone().ceil() > hi {
        // The denominators grow at least as fast as Fibonacci's numbers, so this one would be unknown.
        (quotients.len() < 2 * MOST_BITS as usize).then_some(())?;
        let floor = lo.clone().floor();
        (lo, hi) = ((hi - &floor).recip(), (lo - &floor).recip());
        quotients.push(floor);
    }
    Some(quotients.into_iter().rev().fold(lo.ceil(), |rest, floor| rest.recip() + floor))
}

impl Number for Exact {
    fn like(&self, value: f64) -> Self {
        Rational::from_f64(value).map_or(Self::Unknown, Self::rational)
    }

    fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Known(a, b), Self::Known(c, d)) => Self::new((a + c).into(), (b + d).into()),
            (zero, rest) | (rest, zero) if zero.is_zero() => rest.clone(),
            (Self::Formula(_), _) if *self == other.negated() => self.like(0.0),
            _ => Self::formula(Step::Sum, &[self, other]),
        }
    }

    fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (zero, _) | (_, zero) if zero.is_zero() => zero.clone(),
            (Self::Known(a, b), Self::Known(c, d)) | (Self::Known(c, d), Self::Known(a, b))
                if d.is_zero() =>
            {
                Self::new((a * c).into(), (b * c).into())
            }
            (one, rest) | (rest, one) if one.is_one() => rest.clone(),
            _ => Self::formula(Step::Product, &[self, other]),
        }
    }

    fn over(&self, other: &Self) -> Self {
        match (self, other) {
            _ if other.is_zero() => Self::Unknown,
            _ if self.is_zero() => self.clone(),
            (Self::Known(a, b), Self::Known(c, d)) if d.is_zero() => {
                Self::new((a / c).into(), (b / c).into())
            }
            // a + b pi = (b / d) (c + d pi) if a d = b c.
            (Self::Known(a, b), Self::Known(c, d)) if Rational::from(a * d) == Rational::from(b * c) => {
                Self::rational(b / d)
            }
            _ if other.is_one() => self.clone(),
            _ => Self::formula(Step::Quotient, &[self, other]),
        }
    }

    fn negated(&self) -> Self {
        match self {
            Self::Known(a, b) => Self::Known((-a).into(), (-b).into()),
            Self::Formula(formula) if formula.step == Step::Negation => formula.operands[0].clone(),
            _ => Self::formula(Step::Negation, &[self]),
        }
    }

    fn special(&self, function: &Arc<Special>, order: u16) -> Self {
        if self.is_zero() && function.vanishes_at_zero(order) { self.clone() } else { Self::Unknown }
    }

    fn angle(&self, x: &Self) -> Self {
        if self.is_zero() && x.as_rational().is_some_and(|x| *x > 0) { self.clone() } else { Self::Unknown }
    }

    fn apply(&self, function: Function) -> Self {
        // The sign of zero is no single number.
        let formula = || {
            if function == Function::Sign {
                Self::Unknown
            } else {
                Self::formula(Step::Unary(function), &[self])
            }
        };
        self.known_value(function).unwrap_or_else(formula)
    }

    fn pow(&self, exponent: &Self) -> Self {
        if exponent.is_zero() || self.is_one() {
            return self.like(1.0);
        }
        let power = |exponent: &Rational| {
            let degree = exponent.denom().to_u32().filter(|&degree| degree <= MOST_BITS)?;
            Some(self.root(degree)?.powi(exponent.numer().to_i32()?))
        };
        exponent
            .as_rational()
            .and_then(power)
            .unwrap_or_else(|| Self::formula(Step::Power, &[self, exponent]))
    }
}
