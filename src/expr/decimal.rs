//! Decimals, read exactly.

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::arith::Constant;
use crate::{Error, Result, limits};

/// Reads `[+-] digits [. digits] [e [+-] digits]`, with digits on at least one side of the point.
pub(super) fn parse(text: &str) -> Result<Constant> {
    let malformed = || {
        let start: String = text.chars().take(40).collect();
        Error::invalid(format!("`{start}` is not a decimal number"))
    };
    let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (negative, mantissa) = without_sign(mantissa);
    let (negative_exponent, exponent) = without_sign(exponent);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if digits.is_empty() || exponent.is_empty() || !all_digits(&digits) || !all_digits(exponent) {
        return Err(malformed());
    }

    let limit = limits::DECIMAL_EXPONENT;
    let too_long = || Error::invalid(format!("a decimal may have at most {limit} digits"));
    let too_large = || Error::invalid(format!("a decimal's exponent may be at most {limit} in size"));
    let places =
        i32::try_from(fraction.len()).ok().filter(|_| digits.len() <= limit as usize).ok_or_else(too_long)?;
    let exponent =
        exponent.parse::<i32>().ok().filter(|size| size.unsigned_abs() <= limit).ok_or_else(too_large)?;
    let exponent = if negative_exponent { -exponent } else { exponent } - places;

    let numerator: Integer = digits.parse().map_err(|_| malformed())?;
    let value = Rational::from(10).pow(exponent) * numerator;
    Ok(Constant::from_rational(if negative { -value } else { value }))
}

fn without_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}
