//! Dividing a zero out needs an analytic function, so nothing else gets a series.

use crate::arith::{Exact, Function, Iv, Laurent};

#[test]
fn a_series_is_refused_across_a_pole_a_kink_or_the_end_of_a_domain() {
    for (range, is_analytic) in [(Iv::new(0.5, 2.0), true), (Iv::new(0.0, 2.0), false), (Iv::UNIT, false)] {
        let x = Laurent::variable(&Exact::rational(1), range, 3);
        let (zero, half) =
            (x.constant(Exact::rational(0), Iv::ZERO), x.constant(Exact::Unknown, Iv::point(0.5)));
        let results = [
            half.over(&x),
            x.powi(-2),
            x.pow(&half),
            x.apply(Function::Sqrt),
            x.apply(Function::Abs),
            x.least(&zero),
        ];
        assert_eq!(results.map(|series| series.is_some()), [is_analytic; 6], "{range:?}");
    }
}
