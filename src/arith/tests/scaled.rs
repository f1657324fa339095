use proptest::prelude::*;

use crate::arith::{Iv, Precise, Scaled};
use crate::testing::{assert_holds, for_all, long, moderate};

#[test]
fn scaled_numbers_hold_their_values_in_any_unit() {
    let number = || (moderate(), -5000..5000i32);
    let offset = prop_oneof![-60..60i64, -1200..-1000i64, 1000..1200i64];
    for_all(2000, (number(), number(), offset), |((a, i), (b, j), offset)| {
        // Thirds are no doubles.
        let (a, b) = ((long(a) / 3u8) << i, (long(b) / 3u8) << j);
        let (x, y) = (Scaled::of_float(&a), Scaled::of_precise(&Precise::from_float(&b, 80)));
        let quotient = (!b.is_zero()).then(|| (x.over(y), long(&a / &b)));
        for (found, exact) in [(x.times(y), long(&a * &b)), (x, a), (y, b)].into_iter().chain(quotient) {
            let unit = found.log2().unwrap_or(0) - offset;
            assert_holds(found.in_unit(unit), &(exact >> unit as i32));
        }
    });
    assert!(Scaled::new(Iv::point(3.0), 4000).in_unit(3999).width() < 1e-14);
}
