use proptest::prelude::*;
use rug::ops::Pow;
use rug::{Float, Rational};

use crate::Expr;
use crate::arith::Constant;
use crate::testing::{assert_holds, double, for_all, rational, real};

fn check(constant: &Constant, value: &Rational) {
    let (interval, ball, precise) = (constant.interval(), constant.ball(), constant.precise(100));
    assert_holds(interval, value);
    assert!(interval.hi() <= interval.lo().next_up());
    assert!(precise.lo() <= value && precise.hi() >= value && precise.width() <= precise.mag() >> 98u32);
    if ball.is_known() {
        assert!((value - rational(ball.head) - rational(ball.tail)).abs() <= ball.radius);
        assert!(ball.radius <= 1e-31 * ball.head.abs() + 1e-307);
    }
}

#[test]
fn fractions_are_enclosed_tightly_at_every_scale() {
    for_all(2000, (any::<i64>(), 1..1000u32, -400..400i32), |(numerator, denominator, exponent)| {
        let value = Rational::from((numerator, denominator)) * Rational::from(10).pow(exponent);
        let constant = Constant::from_rational(value.clone());
        check(&constant, &value);
        assert_eq!(constant.to_rational(), Some(value));
    });
}

#[test]
fn only_doubles_become_doubles() {
    for_all(1000, double(), |x| assert_eq!(Constant::from_rational(rational(x)), Constant::Double(x)));
    for value in [rational(5e-324) * 3u32 / 2u32, rational(f64::MAX) * 2u32] {
        assert_eq!(Constant::from_rational(value.clone()).to_rational(), Some(value));
    }
}

#[test]
fn pi_and_e_are_enclosed_tightly() {
    let exact = |x: Float| x.to_rational().unwrap();
    check(&Constant::Pi, &exact(real(-1.0).acos()));
    check(&Constant::E, &exact(real(1.0).exp()));
}

#[test]
fn decimals_and_their_arithmetic_are_exact() {
    let decimal = |text| Expr::decimal(text).unwrap();
    let value = |expr: Expr| expr.as_constant().and_then(Constant::to_rational);
    assert_eq!(value(decimal("-12.50e-3")), Some((-1, 80).into()));
    assert_eq!(value((decimal("0.1") + decimal(".2")).powi(-2) * 3 - 1), Some((97, 3).into()));
    assert_eq!(value(Expr::from(1) / 0), None);
    assert_eq!(value(Expr::from(0).powi(-1)), None);
}
