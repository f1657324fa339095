//! Reads an enclosure in high precision back from its decimal strings.

use inari::Interval;
use rug::Float;
use rug::float::Round;
use serde::Deserialize;

use crate::format::text::quoted;
use crate::{PreciseRoot, limits};

#[derive(Deserialize)]
pub(super) struct StoredPrecise {
    digits: Option<u32>,
    point: Vec<String>,
    r#box: Vec<[String; 2]>,
}

impl StoredPrecise {
    pub(super) fn lengths(&self) -> [usize; 2] {
        [self.point.len(), self.r#box.len()]
    }

    /// Rounding to decimals may take it past the box that it is part of, but not out of it.
    pub(super) fn restore_within(self, sides: &[Interval]) -> Result<PreciseRoot, String> {
        let precise = self.restore()?;
        let meets = |([lo, hi], side): (&[Float; 2], &Interval)| *lo <= side.sup() && *hi >= side.inf();
        if !precise.bounds.iter().zip(sides).all(meets) {
            return Err("a member or a `precise_box` lies outside its box".to_owned());
        }
        Ok(precise)
    }

    pub(super) fn restore(self) -> Result<PreciseRoot, String> {
        let written = self.point.iter().map(|x| significant_digits(x)).max().unwrap_or(0);
        let digits = self.digits.unwrap_or(written.clamp(1, u32::MAX as usize) as u32);
        // Tying the digits to the text keeps a small file from asking for a huge answer.
        let has_digits = |x: &String| [0, digits as usize].contains(&significant_digits(x));
        if !(1..=limits::DIGITS).contains(&digits) || !self.point.iter().all(has_digits) {
            return Err(format!("the precise point must have `digits` digits, from 1 to {}", limits::DIGITS));
        }
        let (mut point, mut bounds, mut inward) = (Vec::new(), Vec::new(), Vec::new());
        for (x, [lo, hi]) in self.point.iter().zip(&self.r#box) {
            let longest = x.len().max(lo.len()).max(hi.len()).min(2 * limits::DIGITS as usize);
            let bits = 64 + 4 * longest as u32;
            inward.push([decimal(lo, bits, Round::Up)?, decimal(hi, bits, Round::Down)?]);
            let (lo, hi) = (decimal(lo, bits, Round::Down)?, decimal(hi, bits, Round::Up)?);
            let x = decimal(x, bits, Round::Nearest)?;
            if !(lo <= x && x <= hi) {
                return Err("the precise box is reversed, or does not hold its point".to_owned());
            }
            point.push(x);
            bounds.push([lo, hi]);
        }
        Ok(PreciseRoot { digits, point, bounds, inward: Some(inward) })
    }
}

fn significant_digits(decimal: &str) -> usize {
    let mantissa = decimal.bytes().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
    mantissa.filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count()
}

fn decimal(text: &str, bits: u32, round: Round) -> Result<Float, String> {
    let value = Float::parse(text).ok().map(|parsed| Float::with_val_round(bits, parsed, round).0);
    value.filter(Float::is_finite).ok_or_else(|| format!("{} is not a finite decimal", quoted(text)))
}
