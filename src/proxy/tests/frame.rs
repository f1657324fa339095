use proptest::prelude::*;

use crate::arith::Iv;
use crate::proxy::Affine;
use crate::testing::{assert_holds, double, for_all, for_applicable, rational, unit_point};

#[track_caller]
fn assert_covers(map: Affine, x: Iv) {
    let (alpha, beta) = (rational(map.alpha), rational(map.beta));
    assert!(alpha > 0 && beta.clone() - &alpha <= x.lo() && beta + alpha >= x.hi(), "{map:?} for {x:?}");
}

#[test]
fn a_frame_covers_its_interval() {
    for_applicable(4000, (double(), double(), unit_point()), |(a, b, t)| {
        let x = Some(Iv::known(a.min(b), a.max(b))).filter(|x| x.width().is_finite())?;
        let map = Affine::onto(x);
        assert_covers(map, x);
        assert!(map.alpha <= 0.5000001 * x.width() + 2e-16 * x.mag() + 1e-307);
        assert_eq!(rational(0.5 * map.alpha) * 2u32, map.alpha);
        let image = rational(map.alpha) * rational(t) + rational(map.beta);
        assert_holds(map.image(), &image);
        assert_holds(map.at(&Iv::point(t)), &image);
        assert!(map.reach() >= rational(map.alpha) + rational(map.beta.abs()));
        Some(())
    });
}

#[test]
fn an_inner_map_covers_its_part_and_stays_in_the_unit_interval() {
    let end = || prop_oneof![unit_point(), double().prop_map(|x| x.clamp(-1.0, 1.0))];
    for_all(4000, (end(), end()), |(a, b)| {
        let x = Iv::known(a.min(b), a.max(b));
        let map = Affine::within_unit(x);
        assert_covers(map, x);
        assert!(rational(map.alpha) + rational(map.beta.abs()) <= 1 && map.alpha <= 0.5 * x.width() + 4e-16);
    });
}
