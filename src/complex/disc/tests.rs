//! A disc has the count that it claims, also where it is far too large for its model.

use proptest::collection::vec;

use super::*;
use crate::testing::{around, for_applicable, moderate, problem};

fn function(statements: &str) -> Arc<Holomorphic> {
    let (problem, watch) = (problem(statements), Watch::default());
    let choices = problem.analytic().unwrap().choices(&watch).unwrap();
    Arc::new(Holomorphic::new(&choices[0], &watch).unwrap())
}

fn at(re: f64, im: f64) -> Rectangle {
    Cartesian::new(re, im).map(|&x| Precise::from_iv(Iv::point(x), 200))
}

fn count_in(disc: &Disc, zeros: &[[f64; 2]]) -> usize {
    let distance = |&&[re, im]: &&[f64; 2]| (Complex64::new(re, im) - rounded(&disc.centre)).norm();
    zeros.iter().filter(|zero| distance(zero) <= 2f64.powi(disc.size).max(1e-15)).count()
}

fn product_of(zeros: &[[f64; 2]], z: &str) -> String {
    let factors: Vec<String> =
        zeros.iter().map(|[re, im]| format!("({z} - ({re:.80}) - i*({im:.80}))")).collect();
    factors.join("*")
}

#[test]
fn counts_are_true_in_one_unknown_and_along_a_curve() {
    let inputs = (vec([moderate(), moderate()], 1..5), [around(), around()], proptest::bool::ANY);
    for_applicable(150, inputs, |(zeros, offsets, has_curve)| {
        let mut region: Vec<Iv> = (0..2).map(|i| offsets[i].shifted_tightly(zeros[0][i])).collect();
        let mut text = format!("z in [-9, 9] + i*[-9, 9]; {} + 0*z", product_of(&zeros, "z"));
        if has_curve {
            // The steep equation makes w the unknown that is solved for.
            let equation = product_of(&zeros, "(z + w - z^2/64)");
            text = format!(
                "z in [-9, 9] + i*[-9, 9]; w in [-9, 9] + i*[-9, 9]; {equation} + 0*z; 1e6*w = 1e6*z^2/64"
            );
            region.extend([Iv::ZERO; 2]);
        }
        let (function, watch) = (function(&text), Watch::default());
        let (pellet, first) = Pellet::around(&function, &region, 1024, &watch)?;
        let holds_corner = |x: fn(Iv) -> f64| count_in(&first, &[[x(region[0]), x(region[1])]]) == 1;
        assert!(holds_corner(Iv::lo) && holds_corner(Iv::hi));
        assert_eq!(first.count, count_in(&first, &zeros));
        for part in pellet.refined(&first, 40).into_iter().flatten() {
            assert_eq!(part.count, count_in(&part, &zeros));
            let is_located = |zero: &[f64; 2]| {
                let (z, sides) = (Complex64::new(zero[0], zero[1]), pellet.locate(&part));
                let parts = [z.re, z.im, (z * z).re / 64.0, (z * z).im / 64.0];
                sides.iter().zip(parts).all(|(side, x)| (side.to_iv() + Iv::within(1e-15)).contains(x))
            };
            assert!(zeros.iter().filter(|zero| count_in(&part, &[**zero]) == 1).all(is_located));
        }
        Some(())
    });
}

#[test]
fn a_cut_or_a_turning_curve_gets_no_count() {
    let (watch, side) = (Watch::default(), Iv::known(-0.01, 0.01));
    let on_cut = function("z in [-9, 9] + i*[-9, 9]; sqrt(z)*1e-9 + z + 1");
    assert!(Pellet::around(&on_cut, &[side - Iv::ONE, side], 256, &watch).is_none());
    let flat = function("z in [-9, 9] + i*[-9, 9]; w in [-9, 9] + i*[-9, 9]; z^2 + w^3; w^2 + z^3");
    assert!(Pellet::around(&flat, &[side; 4], 256, &watch).is_none());
}

#[test]
fn wrong_proposals_part_no_disc() {
    let (watch, zeros) = (Watch::default(), [[-0.25, 0.0], [0.25, 0.0]]);
    let function = function(&format!("z in [-9, 9] + i*[-9, 9]; {}*(z - 3) + 0*z", product_of(&zeros, "z")));
    let (pellet, disc) = Pellet::around(&function, &[Iv::within(0.3), Iv::ZERO], 256, &watch).unwrap();
    assert_eq!((disc.count, disc.size), (2, 0));
    let parted =
        |a: f64, b: f64| pellet.parted(&disc, &disc.centre, &[at(a * b, 0.0), at(-a - b, 0.0), at(1.0, 0.0)]);
    assert_eq!(parted(-0.25, 0.25).unwrap().len(), 2);
    assert!(parted(-0.25, 0.5).is_none() && parted(0.25, 0.25).is_none() && parted(0.25, 3.0).is_none());
}

#[test]
fn discs_lie_inside_or_apart_only_if_they_do() {
    let disc = |re: f64, size: i32| Disc { centre: at(re, 0.0), size, count: 1 };
    assert!(disc(0.0, 0).holds(&at(0.4, 0.0), Some(-1)) && !disc(0.0, 0).holds(&at(0.6, 0.0), Some(-1)));
    assert!(disc(0.0, 0).holds(&at(0.7, 0.7), None) && !disc(0.0, 0).holds(&at(0.8, 0.7), None));
    assert!(disc(0.0, 0).is_apart_from(&disc(1.6, -1)) && !disc(0.0, 0).is_apart_from(&disc(1.4, -1)));
}

#[test]
fn no_curve_is_taken_across_a_cut() {
    let watch = Watch::default();
    let is_reduced = |re: f64| {
        let side = Cartesian::new(re, 0.0).map(|&x| Precise::from_iv(Iv::around(x, 0.25), 200));
        let function = function("z in [-9, 9] + i*[-9, 9]; z + sqrt(z)");
        Reduced::new(function, [vec![0], vec![0]], &[], side, &watch).is_some()
    };
    assert!(is_reduced(1.0) && !is_reduced(-1.0));
}
