//! Numbers as decimal text, with bounds rounded outward.

use rug::Float;
use rug::float::Round;

use crate::PreciseRoot;

/// The digits that a precise bound has beyond its point's.
const GUARD_DIGITS: usize = 3;
/// Rounding to nearest needs 17 digits to give a double back, and rounding outward one more.
const DOUBLE_DIGITS: usize = 17;

/// `0.digits` times ten to the power `exponent`. Zero has no digits.
#[derive(Clone)]
struct Decimal {
    negative: bool,
    digits: String,
    exponent: i64,
}

impl Decimal {
    /// `x` must be finite.
    fn round(x: &Float, digits: usize, round: Round) -> Self {
        match x.to_sign_string_exp_round(10, Some(digits), round) {
            (negative, digits, Some(exponent)) => Self { negative, digits, exponent: exponent.into() },
            _ => Self { negative: false, digits: String::new(), exponent: 0 },
        }
    }

    /// The fewest digits that read back as `x`, which must be finite.
    fn shortest(x: f64) -> Self {
        let text = format!("{:e}", x.abs());
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        let exponent = exponent.parse::<i64>().unwrap_or(0) + 1;
        Self { negative: x < 0.0, digits: mantissa.replace('.', ""), exponent }.trimmed()
    }

    fn trimmed(mut self) -> Self {
        self.digits.truncate(self.digits.trim_end_matches('0').len());
        self
    }

    fn padded(mut self, digits: usize) -> Self {
        if !self.digits.is_empty() {
            self.digits += &"0".repeat(digits.saturating_sub(self.digits.len()));
        }
        self
    }

    /// Whether this lies past `bound` in the direction of `outward`. It is exact, since rounding
    /// to the bound's own precision cannot cross the bound.
    fn is_beyond(&self, bound: &Float, outward: Round) -> bool {
        Float::parse(self.text(0)).is_ok_and(|parsed| {
            let this = Float::with_val_round(bound.prec(), parsed, outward).0;
            if outward == Round::Down { this < *bound } else { this > *bound }
        })
    }

    /// Without an exponent if the whole part has at most `widest` digits and few zeros lead.
    fn text(&self, widest: usize) -> String {
        let (sign, digits) = (if self.negative { "-" } else { "" }, &self.digits);
        let zeros = |count: usize| "0".repeat(count);
        let whole = self.exponent.unsigned_abs() as usize;
        match self.exponent {
            _ if digits.is_empty() => "0".to_owned(),
            -4..=0 => format!("{sign}0.{}{digits}", zeros(whole)),
            1.. if whole <= widest && whole >= digits.len() => {
                format!("{sign}{digits}{}", zeros(whole - digits.len()))
            }
            1.. if whole <= widest => format!("{sign}{}.{}", &digits[..whole], &digits[whole..]),
            _ if digits.len() == 1 => format!("{sign}{digits}e{}", self.exponent - 1),
            _ => format!("{sign}{}.{}e{}", &digits[..1], &digits[1..], self.exponent - 1),
        }
    }
}

/// `bound` rounded outward, and moved out to `point` if the rounded point would lie beyond it.
fn bound_around(point: &Decimal, bound: &Float, digits: usize, outward: Round) -> Decimal {
    if point.is_beyond(bound, outward) {
        point.clone().padded(digits)
    } else {
        Decimal::round(bound, digits, outward)
    }
}

fn double_text(x: f64, finite: impl FnOnce(Float) -> Decimal) -> String {
    if x.is_finite() {
        finite(Float::with_val(53, x)).trimmed().text(DOUBLE_DIGITS - 1)
    } else {
        x.to_string()
    }
}

/// The shortest text that reads back as `x`.
pub(super) fn point(x: f64) -> String {
    double_text(x, |_| Decimal::shortest(x))
}

/// Bounds for people, which hold both the interval and the printed [`point`].
pub(super) fn bounds_around(point: f64, [lo, hi]: [f64; 2]) -> [String; 2] {
    let point = Decimal::shortest(point);
    [(lo, Round::Down), (hi, Round::Up)]
        .map(|(x, outward)| double_text(x, |x| bound_around(&point, &x, DOUBLE_DIGITS, outward)))
}

/// Bounds for people, which hold the interval.
pub(super) fn outward_bounds([lo, hi]: [f64; 2]) -> [String; 2] {
    [(lo, Round::Down), (hi, Round::Up)]
        .map(|(x, outward)| double_text(x, |x| Decimal::round(&x, DOUBLE_DIGITS, outward)))
}

/// Like [`outward_bounds`], with only the digits that tell something about so wide a range.
pub(super) fn range_bounds([lo, hi]: [f64; 2]) -> [String; 2] {
    const DIGITS_OF_WIDTH: f64 = 6.0;
    let order = |x: f64| x.abs().log10().floor();
    [(lo, Round::Down), (hi, Round::Up)].map(|(x, outward)| {
        let shared = if (hi - lo).is_finite() { order(x) - order(hi - lo) } else { 0.0 };
        let digits = ((DIGITS_OF_WIDTH + shared) as usize).clamp(2, DOUBLE_DIGITS);
        double_text(x, |x| Decimal::round(&x, digits, outward))
    })
}

/// Bounds that hold the interval when read as decimals, and equal it when read as doubles.
pub(super) fn faithful_bounds([lo, hi]: [f64; 2]) -> [String; 2] {
    [(lo, Round::Down), (hi, Round::Up)].map(|(x, outward)| {
        let rounded = |digits| double_text(x, |x| Decimal::round(&x, digits, outward));
        Some(rounded(DOUBLE_DIGITS))
            .filter(|text| text.parse() == Ok(x))
            .unwrap_or_else(|| rounded(DOUBLE_DIGITS + 1))
    })
}

impl PreciseRoot {
    /// Each coordinate of the point, to exactly [`Self::digits`] significant digits; zero is `"0"`.
    pub fn decimal_point(&self) -> Vec<String> {
        self.rounded_point().map(|x| x.text(self.digits as usize)).collect()
    }

    /// Each coordinate's bounds, with a few more digits than the point. They are rounded outward,
    /// far enough to hold [`Self::decimal_point`] too.
    pub fn decimal_bounds(&self) -> Vec<[String; 2]> {
        let digits = self.digits as usize + GUARD_DIGITS;
        let side = |(point, [lo, hi]): (Decimal, &[Float; 2])| {
            [(lo, Round::Down), (hi, Round::Up)]
                .map(|(bound, outward)| bound_around(&point, bound, digits, outward).text(digits))
        };
        self.rounded_point().zip(&self.bounds).map(side).collect()
    }

    fn rounded_point(&self) -> impl Iterator<Item = Decimal> {
        self.point.iter().map(|x| Decimal::round(x, self.digits as usize, Round::Nearest))
    }
}
