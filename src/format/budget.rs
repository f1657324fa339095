//! Builds expressions while counting the work, so that no file takes long or much memory.

use super::syntax::Token;
use super::text::{Fault, Parsed, refuse};
use crate::arith::Constant;
use crate::expr::Operator;
use crate::{Expr, limits};

/// Constants up to this size cost about as much as any other step.
const ORDINARY_BITS: usize = 256;

/// The work spent on one file.
#[derive(Default)]
pub(super) struct Budget {
    pub(super) tokens: usize,
    steps: usize,
    constant_bits: usize,
}

impl Budget {
    pub(super) fn spend(&mut self, steps: usize, at: usize) -> Parsed<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > limits::EXPANSION {
            let limit = limits::EXPANSION;
            return refuse(at, format!("written out in full, the problem takes more than {limit} steps"));
        }
        Ok(())
    }

    pub(super) fn number(&mut self, token: Token<'_>) -> Parsed<Expr> {
        let plain = token.plain_number();
        if let Ok(small) = plain.parse::<i32>() {
            return Ok(small.into());
        }
        let number = Expr::decimal(&plain).map_err(|error| Fault::from_error(token.at, error))?;
        // The text can cost more than the value shows, as in `0e99999`.
        let exponent = plain.split_once(['e', 'E']).and_then(|(_, exponent)| exponent.parse::<i32>().ok());
        self.spend_bits(3 * (plain.len() + exponent.unwrap_or(0).unsigned_abs() as usize), token.at)?;
        Ok(number)
    }

    pub(super) fn binary(&mut self, operator: Operator, a: Expr, b: Expr, at: usize) -> Parsed<Expr> {
        self.weigh(&a, at)?;
        self.weigh(&b, at)?;
        let result = Expr::binary(operator, a, b);
        self.weigh(&result, at)?;
        Ok(result)
    }

    pub(super) fn negate(&mut self, a: Expr, at: usize) -> Parsed<Expr> {
        self.weigh(&a, at)?;
        Ok(-a)
    }

    pub(super) fn weigh(&mut self, expr: &Expr, at: usize) -> Parsed<()> {
        let Some(constant @ Constant::Fraction(_)) = expr.as_constant() else { return Ok(()) };
        let bits =
            constant.to_rational().map_or(0, |x| x.numer().significant_bits() + x.denom().significant_bits());
        self.spend_bits(bits as usize, at)
    }

    fn spend_bits(&mut self, bits: usize, at: usize) -> Parsed<()> {
        self.constant_bits += bits.saturating_sub(ORDINARY_BITS);
        if self.constant_bits > limits::CONSTANT_BITS {
            let limit = limits::CONSTANT_BITS;
            return refuse(
                at,
                format!("the problem's very long exact constants take more than {limit} bits"),
            );
        }
        Ok(())
    }
}

pub(super) fn check_depth(depth: usize, at: usize) -> Parsed<()> {
    if depth >= limits::BLOCK_NESTING {
        let limit = limits::BLOCK_NESTING;
        return refuse(at, format!("loops, sums and function calls may be nested at most {limit} deep"));
    }
    Ok(())
}
