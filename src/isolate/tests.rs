//! Models, brackets and the isolator, on functions whose zeros and errors are planted.

use proptest::collection::vec;
use proptest::prelude::*;
use rug::Float;
use rug::ops::Pow;

use super::{Bracket, Cell, Isolator, Leaf, Model, Outcome, Refusal, Remainder, Source};
use crate::arith::{Enclosure, Iv, Number, Precise, Scaled};
use crate::testing::{assert_holds, for_all, long};
use crate::watch::Watch;

const PLACES: [f64; 5] = [-1.0, -0.37, 0.0, 0.61, 1.0];

fn cell(lo: f64, hi: f64) -> Cell {
    Cell::of(Iv::known(lo, hi))
}

fn holds(cell: &Cell, x: &Float) -> bool {
    cell.lo <= *x && *x <= cell.hi
}

/// Checks a model against a function's value and slope.
pub(crate) fn assert_stands_for(model: &Model, cell: &Cell, function: impl Fn(&Float) -> [Float; 2]) {
    for t in PLACES {
        let x = long(cell.radius()) * t + cell.centre();
        let [value, mut slope] = function(&x);
        if model.power > 0 {
            slope -= value.clone() * model.power / &x;
        }
        let unit = x.pow(model.power) << model.log2_size() as i32;
        assert_holds(model.values(Iv::point(t)), &(value / &unit));
        assert_holds(model.slopes(Iv::point(t)), &(slope * cell.radius() / &unit));
    }
}

/// g(t) is a polynomial plus `error` cos(`rate` (t - 1)), less its value at `zero`.
#[derive(Clone, Debug)]
struct Wobbly {
    terms: Vec<f64>,
    error: f64,
    rate: f64,
    zero: f64,
}

impl Wobbly {
    fn with_no_constant(&self, t: &Float) -> [Float; 2] {
        let step = |[value, slope]: [Float; 2], c: &f64| [value.clone() * t + c, slope * t + value];
        let [value, slope] = self.terms.iter().rev().chain(&[0.0]).fold([long(0), long(0)], step);
        let (sine, cosine) = Float::with_val(200, (long(t) - 1u8) * self.rate).sin_cos(Float::new(200));
        [value + cosine * self.error, slope - sine * self.error * self.rate]
    }

    fn constant(&self) -> Float {
        -self.with_no_constant(&long(self.zero))[0].clone()
    }

    fn at(&self, t: &Float) -> [Float; 2] {
        let [value, slope] = self.with_no_constant(t);
        [value + self.constant(), slope]
    }

    /// Its error comes in two halves.
    fn model(&self, exponent: i64, power: u32) -> Model {
        let terms = [self.constant()].into_iter().chain(self.terms.iter().map(long));
        let [value, slope] = [1.0, self.rate].map(|k| Scaled::of_float(&(long(self.error) * k / 2u8)));
        let coefficients: Vec<Scaled> = terms.map(|c| Scaled::of_float(&c)).collect();
        Model::new(&coefficients, &[Remainder { value, slope }; 2], exponent, power)
    }
}

fn wobbly() -> impl Strategy<Value = Wobbly> {
    let size = || (0..40i32).prop_map(|k| 0.5f64.powi(k));
    let term = (-1.0..1.0, prop_oneof![Just(1.0), size()]).prop_map(|(c, size)| c * size);
    let zero = prop_oneof![-1.0..1.0, prop::sample::select(&[-1.0, -0.5, 0.0, 0.25, 1.0][..])];
    (vec(term, 1..7), size(), prop_oneof![Just(0.0), 0.0..30.0], zero)
        .prop_map(|(terms, error, rate, zero)| Wobbly { terms, error, rate, zero })
}

#[test]
fn a_model_and_its_halves_hold_the_function() {
    for_all(500, (wobbly(), vec(any::<bool>(), 0..8)), |(g, path)| {
        let (mut model, mut cell) = (g.model(0, 0), cell(-1.0, 1.0));
        assert_stands_for(&model, &cell, |t| g.at(t));
        for is_upper in path {
            model = model.half(if is_upper { 1.0 } else { -1.0 });
            cell = cell.halves()[usize::from(is_upper)].clone();
            assert_stands_for(&model, &cell, |t| g.at(t));
        }
    });
}

#[test]
fn the_pieces_hold_the_zero_and_a_monotone_one_its_slopes() {
    let monotone = std::cell::Cell::new(0);
    for_all(1000, (wobbly(), -9..9i32, prop_oneof![Just(0), 1..60u32]), |(g, exponent, power)| {
        let (model, cell) = (g.model(exponent.into(), power), cell(2.75, 3.25));
        let pieces = model.pieces(&mut 0);
        assert!(pieces.iter().any(|piece| piece.part.contains(g.zero)));
        assert!(pieces.windows(2).all(|pair| pair[0].part.hi() <= pair[1].part.lo()));
        for piece in &pieces {
            let Some(slopes) = model.slopes_on(piece, &cell) else { continue };
            monotone.set(monotone.get() + 1);
            assert!(!slopes.possibly_zero());
            for t in [piece.part.lo(), piece.part.mid(), piece.part.hi()] {
                let ([value, slope], x) = (g.at(&long(t)), long(t) / 4u8 + 3u8);
                let slope = ((slope * 4u8 + value * power / &x) * x.pow(power)) << exponent;
                assert!(*slopes.lo() <= slope && slope <= *slopes.hi());
            }
        }
    });
    assert!(monotone.get() > 500);
}

#[test]
fn a_piece_is_not_monotone_if_its_power_may_turn_the_slope() {
    let g = Wobbly { terms: vec![1.0], error: 0.5f64.powi(14), rate: 0.0, zero: 0.0 };
    let is_monotone = |power| {
        let model = g.model(0, power);
        model.slopes_on(&model.pieces(&mut 0)[0], &cell(0.75, 1.25)).is_some()
    };
    assert!(is_monotone(1) && !is_monotone(1 << 20));
}

#[test]
fn the_parts_of_a_cell_are_exact() {
    let whole = Cell { lo: Float::with_val(1, 1) >> 300, hi: Float::with_val(64, 1) / 3u8 };
    let (centre, radius) = (long(&whole.hi + &whole.lo) / 2u8, long(&whole.hi - &whole.lo) / 2u8);
    let part = whole.part(Iv::known(-0.3, 0.7));
    assert_eq!([&part.lo, &part.hi], [-0.3, 0.7].map(|t| radius.clone() * t + &centre).each_ref());
    assert_holds(part.to_iv(), &part.lo);
    assert_holds(part.to_iv(), &part.hi);
    assert!(holds(&part, &part.roundest()) && part.roundest().prec() == 1);
}

/// The product of x - zero. Its values are off by as much as is asked, and at least by 2^`noise`.
struct Product {
    zeros: Vec<Float>,
    noise: i64,
}

impl Source for Product {
    fn model(&self, cell: &Cell, _: &mut u32) -> Result<Model, Refusal> {
        let mut terms = vec![long(1)];
        for zero in &self.zeros {
            let (constant, mut lower) = (long(cell.centre() - long(zero)), long(0));
            terms.push(long(0));
            for term in &mut terms {
                let next = term.clone() * &constant + lower * cell.radius();
                lower = std::mem::replace(term, next);
            }
        }
        Ok(Model::new(&terms.iter().map(Scaled::of_float).collect::<Vec<_>>(), &[], 0, 0))
    }

    fn value(&self, x: &Float, log2_error: i64) -> Option<Precise> {
        let value = self.zeros.iter().fold(long(1), |product, zero| product * long(x - zero));
        let error = long(1) << log2_error.max(self.noise) as i32;
        Some(Precise::from_float(&(value + long(&error) * 0.9), 3000).plus(&Precise::within(&error, 8)))
    }
}

#[test]
fn a_bracket_claims_a_zero_only_if_it_has_one() {
    let inputs = (-120..-1i32, any::<bool>(), any::<bool>(), prop_oneof![Just(-2000), -100..-10i64]);
    for_all(500, inputs, |(log2_gap, is_upper, is_inside, noise)| {
        let gap = (long(1) / 3u8) << log2_gap;
        let zero = long(1 + u8::from(is_upper)) + if is_upper == is_inside { -gap } else { gap };
        let mut bracket = Bracket::new(cell(1.0, 2.0), Precise::from_iv(Iv::known(0.6, 1.5), 64));
        let outcome = bracket.narrow(&Product { zeros: vec![zero.clone()], noise }, 100);
        assert_ne!(outcome, if is_inside { Outcome::NoZero } else { Outcome::OneZero });
        assert_eq!(holds(bracket.enclosure(), &zero), is_inside);
        if noise == -2000 {
            assert_ne!(outcome, Outcome::AtMostOne);
            assert!(!is_inside || bracket.enclosure().log2_radius() < -100);
        }
    });
}

#[test]
fn a_bracket_narrows_until_the_nearest_double_is_plain() {
    for side in [-1.0, 1.0] {
        let zero: Float = long(1.5) + f64::EPSILON / 2.0 + ((long(side) / 3u8) >> 200);
        let mut bracket = Bracket::new(cell(1.0, 2.0), Precise::from_iv(Iv::known(0.6, 1.5), 64));
        bracket.narrow(&Product { zeros: vec![zero.clone()], noise: -2000 }, 60);
        assert_eq!([bracket.enclosure().lo.to_f64(), bracket.enclosure().hi.to_f64()], [zero.to_f64(); 2]);
    }
}

#[test]
fn joined_brackets_keep_the_slopes_of_both() {
    // x (x - 1.1) has the slopes 2x - 1.1.
    let part = |lo: f64, hi: f64| {
        Bracket::new(cell(lo, hi), Precise::from_iv(Iv::known(2.0 * lo - 1.11, 2.0 * hi - 1.09), 64))
    };
    let mut both = part(1.0, 1.01).joined(&part(1.01, 1.5));
    assert_eq!(both.narrow(&Product { zeros: vec![long(0), long(1.1)], noise: -2000 }, 60), Outcome::OneZero);
    assert!(holds(both.enclosure(), &long(1.1)));
}

#[test]
fn each_zero_is_in_one_leaf_or_in_the_rest() {
    // Eighths fall on the ends of cells and pieces.
    let zero = (-17..=17, prop_oneof![Just(None), (10..130i32).prop_map(Some)], 1..3usize);
    for_all(300, (vec(zero, 1..5), prop::option::of(0..30u64), 0..40u64), |(seeds, most_boxes, models)| {
        let place =
            |k: i32, gap: Option<i32>| long(k) / 8u8 + gap.map_or(long(0), |gap| (long(1) / 3u8) >> gap);
        let zeros = seeds.into_iter().flat_map(|(k, gap, times)| vec![place(k, gap); times]).collect();
        let (source, watch) = (Product { zeros, noise: -2500 }, Watch::new(None, None, most_boxes));
        let cells = vec![cell(-2.0, 0.0), cell(0.0, 1.0), cell(1.0, 2.0)];
        let mut isolator = Isolator::new(&source, cells, Iv::known(-1.5, 2.0), &watch).limited(100, models);
        let leaves: Vec<Leaf> = std::iter::from_fn(|| isolator.next_leaf().ok()?).collect();
        assert!(leaves.windows(2).all(|pair| pair[0].cell().hi < pair[1].cell().lo));
        for zero in source.zeros.iter().filter(|&zero| (-1.5..=2.0).contains(zero)) {
            let is_left = isolator.rest().is_some_and(|rest| holds(&Cell::of(rest), zero));
            assert!(is_left || leaves.iter().any(|leaf| holds(leaf.cell(), zero)));
        }
        for leaf in leaves.iter().filter(|leaf| matches!(leaf, Leaf::Monotone(_))) {
            assert!(source.zeros.iter().filter(|zero| holds(leaf.cell(), zero)).count() <= 1);
        }
    });
}

#[test]
fn a_stop_keeps_the_leaf_that_waits_for_its_neighbour() {
    let source = Product { zeros: vec![long(-1e-30)], noise: -2500 };
    let watch = Watch::new(None, None, Some(2));
    let mut isolator = Isolator::new(&source, vec![cell(-1.0, 0.0), cell(0.0, 1.0)], Iv::UNIT, &watch);
    assert!(isolator.next_leaf().is_err());
    let rest = isolator.rest().unwrap();
    assert!(rest.contains(-1e-30) && rest.lo() > -0.1);
}
