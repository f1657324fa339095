use super::spots::Boxer;
use crate::arith::{Enclosure, Exact, Iv, Precise};
use crate::boxes::{Bounds, touching_groups};
use crate::certify::{Proof, Prover};
use crate::search::Findings;
use crate::spot::{Count, Spot};
use crate::testing::{long, problem, summary};
use crate::{Problem, Reason, Root, Solver, Status};

fn side(lo: f64, hi: f64) -> Bounds {
    [Iv::known(lo, hi)][..].into()
}

/// Its roots are 0 and 1.
fn parabola() -> Problem {
    problem("x in [-2, 2]; x*(x - 1)")
}

/// A true proof of `root`, whose enclosure is as loose as its region from `lo` to `hi`.
fn loose_proof(root: f64, lo: f64, hi: f64) -> Proof {
    let mut proof = Prover::new(parabola().system()).prove(&mut [Iv::around(root, 0.01)]).unwrap().unwrap();
    let x = &mut proof.0[0];
    (x.centre, x.offset, x.region) = (0.0, Iv::known(lo, hi), Iv::known(lo, hi));
    proof
}

fn assembled(findings: Findings) -> Vec<(Status, f64, f64)> {
    // In doubles, undecided boxes are not counted anew.
    let solution = Solver::new().max_precision(53).run(&parabola(), |_| findings);
    solution
        .roots()
        .iter()
        .map(|root| (root.status(), root.bounds()[0].inf(), root.bounds()[0].sup()))
        .collect()
}

fn from_proofs(proofs: Vec<Proof>) -> Vec<(Status, f64, f64)> {
    assembled(Findings { proofs, ..Findings::default() })
}

#[test]
fn two_proofs_of_one_root_give_one_box() {
    let nested = vec![loose_proof(0.0, -0.9, 0.9), loose_proof(1.0, 0.95, 1.5), loose_proof(0.0, -0.1, 0.1)];
    assert_eq!(from_proofs(nested), [(Status::Unique, -0.1, 0.1), (Status::Unique, 0.95, 1.5)]);
    let overlapping = vec![loose_proof(0.0, -0.1, 0.01), loose_proof(0.0, -0.01, 0.05)];
    assert_eq!(from_proofs(overlapping), [(Status::Unique, -0.01, 0.05)]);
}

#[test]
fn overlapping_proofs_of_two_roots_claim_nothing() {
    let proofs = vec![loose_proof(0.0, -0.5, 0.6), loose_proof(1.0, 0.4, 1.5)];
    assert_eq!(from_proofs(proofs), [(Status::Undecided, -0.5, 1.5)]);
}

#[test]
fn an_undecided_box_loses_only_what_is_inside_a_region_of_uniqueness() {
    let undecided = [side(-0.3, -0.2), side(0.4, 1.2)].map(|bounds| (bounds, Reason::Pole)).into();
    let findings = Findings { proofs: vec![loose_proof(0.0, -0.5, 0.5)], undecided, ..Findings::default() };
    assert_eq!(assembled(findings), [(Status::Unique, -0.5, 0.5), (Status::Undecided, 0.5, 1.2)]);
}

#[test]
fn open_boxes_are_merged_cut_to_the_search_box_and_sorted() {
    let undecided =
        [side(1.0, 3.0), side(0.5, 1.0), side(4.0, 5.0)].map(|bounds| (bounds, Reason::Pole)).into();
    let findings = Findings { undecided, pending: vec![side(-1.0, 0.25)], ..Findings::default() };
    assert_eq!(assembled(findings), [(Status::Pending, -1.0, 0.25), (Status::Undecided, 0.5, 2.0)]);
}

#[test]
fn a_long_chain_of_undecided_boxes_stays_covered() {
    let link = |i: u8| (side(f64::from(i) / 32.0, f64::from(i + 1) / 32.0), Reason::NotIsolated);
    let boxes = assembled(Findings { undecided: (0..32).map(link).collect(), ..Findings::default() });
    assert!(boxes[0].1 == 0.0 && boxes[boxes.len() - 1].2 == 1.0);
    assert!(boxes.windows(2).all(|pair| pair[1].1 <= pair[0].2));
}

#[test]
fn a_grid_is_parted_along_each_axis_and_keeps_its_touching_boxes_together() {
    let cell = |x: f64, y: f64| Bounds::from(&[Iv::known(x, x + 1.0), Iv::known(y, y + 1.0)][..]);
    let mut boxes: Vec<Bounds> =
        (0..144).map(|i| cell(f64::from(i % 12 * 3), f64::from(i / 12 * 3))).collect();
    boxes.extend([cell(1.0, 1.0), cell(1.0, 2.0)]);
    let mut groups = touching_groups(boxes.len(), |i| &boxes[i]);
    assert_eq!(groups.len(), 143);
    groups.retain(|group| group.len() > 1);
    groups.iter_mut().for_each(|group| group.sort_unstable());
    assert_eq!(groups, [[0, 12, 144, 145]]);
}

#[test]
fn far_boxes_become_one_for_each_end_of_a_side() {
    let far = [side(1e9, 1e12), side(-1e40, -1e20), side(1e15, f64::INFINITY)];
    let merged = super::merged(far.map(|bounds| (bounds, Reason::Unbounded)).into(), &[Iv::ENTIRE]);
    assert_eq!(
        merged,
        [side(-1e40, -1e20), side(1e9, f64::INFINITY)].map(|bounds| (bounds, Reason::Unbounded))
    );
}

#[test]
fn a_singular_point_in_a_chain_gives_its_reason_to_no_wide_box() {
    let link = |i: u8| (side(f64::from(i), f64::from(i + 1)), Reason::NotIsolated);
    let points = [3.5, 20.5].map(|x| (side(x, x), Reason::SingularJacobian));
    let merged = super::merged((0..32).map(link).chain(points).collect(), &[Iv::ENTIRE]);
    assert!(merged.iter().all(|(_, reason)| *reason == Reason::NotIsolated));
}

/// Spots from and to so many 2^-80 above 1.5, in a search box that ends `room` of those above it.
fn boxed(spots: &[(i32, i32, Count)], room: u32) -> Vec<Root> {
    let at = |k: i32| Precise::from_float(&((long(k) >> 80) + 1.5), 200);
    let spots = spots.iter().map(|&(lo, hi, count)| Spot::new(vec![at(lo).hull_with(&at(hi))], count));
    boxer(&problem(&format!("x in [1, 1.5 + {room}*2^-80]; x"))).roots(spots.collect())
}

fn boxer(problem: &Problem) -> Boxer<'_> {
    const WHOLE: &[Iv] = &[Iv::ENTIRE];
    Boxer {
        problem,
        wanted: WHOLE,
        searched: WHOLE,
        digits: Some(5),
        parting_bits: 200,
        reason: Reason::Pole,
    }
}

#[test]
fn counts_add_up_only_as_far_as_they_are_proved() {
    let (simple, few) = (Count::One(Some(1)), Count::Between { least: 1, most: Some(3) });
    for (spots, room, expected) in [
        (&[(1, 1, simple), (3, 3, simple)][..], 9, (Some(2), Some(2), 2, Reason::CloseRoots)),
        (&[(1, 1, simple), (3, 3, Count::One(Some(2)))], 9, (Some(2), Some(2), 2, Reason::SingularJacobian)),
        // Two that meet may be one root.
        (&[(1, 1, simple), (1, 1, simple)], 9, (Some(1), Some(2), 0, Reason::Pole)),
        (&[(1, 4, few), (3, 6, few)], 9, (Some(1), Some(6), 0, Reason::Pole)),
        (&[(1, 1, simple), (3, 4, few)], 9, (Some(2), Some(4), 1, Reason::Pole)),
        (&[(1, 1, simple), (3, 4, Count::UNKNOWN)], 9, (Some(1), None, 1, Reason::Pole)),
        // One on or past the edge of the search box need not be a root of the problem.
        (&[(1, 1, simple), (3, 5, simple)], 4, (Some(1), Some(2), 1, Reason::CloseRoots)),
        (&[(1, 1, simple), (5, 5, simple)], 4, (Some(1), Some(2), 1, Reason::CloseRoots)),
    ] {
        let [root] = &boxed(spots, room)[..] else { panic!("{spots:?}") };
        let found = (root.at_least(), root.at_most(), root.members().len(), root.reason().unwrap());
        assert_eq!(found, expected, "{spots:?}");
    }
}

#[test]
fn only_equal_exact_points_are_one_root() {
    let problem = problem("x in [0, 1]; x");
    let third = |tiny: u32, order| {
        let x = rug::Rational::from((1, 3)) + (rug::Rational::from(tiny) >> 90);
        Spot::exact(vec![Exact::rational(x)], Count::One(order), 120)
    };
    let of = |spots| boxer(&problem).roots(spots).pop().map(|root| (root.multiplicity(), root.at_least()));
    assert_eq!(of(vec![third(0, Some(2)), third(0, Some(3))]), Some((Some(5), None)));
    assert_eq!(of(vec![third(0, Some(2)), third(0, None)]), Some((None, None)));
    assert_eq!(of(vec![third(0, Some(2)), third(1, Some(3))]), Some((None, Some(2))));
}

#[test]
fn a_spot_that_leaves_what_was_searched_proves_nothing() {
    let (problem, searched) = (problem("x in [0, 2]; x"), [Iv::known(0.5, 1.0)]);
    let spot = Spot::new(vec![Precise::from_iv(Iv::known(0.9, 1.1), 64)], Count::One(Some(1)));
    let roots = Boxer { wanted: &searched, searched: &searched, ..boxer(&problem) }.roots(vec![spot]);
    assert_eq!((roots[0].status(), roots[0].at_least()), (Status::Undecided, None));
}

#[test]
fn boxes_are_counted_anew_only_where_no_other_reaches() {
    let problem = problem("x in [-2, 2]; y in [-2, 2]; x^2; y");
    let square = |x: [f64; 2], y: [f64; 2]| Bounds::from(&[x, y].map(|[lo, hi]| Iv::known(lo, hi))[..]);
    let answer = |undecided: &[Bounds], pending: &[Bounds]| {
        let undecided = undecided.iter().map(|bounds| (bounds.clone(), Reason::SingularJacobian)).collect();
        let findings = Findings { undecided, pending: pending.to_vec(), ..Findings::default() };
        summary(&Solver::new().run(&problem, |_| findings))
    };
    let around = square([-0.1, 0.1], [-0.1, 0.1]);
    assert_eq!(answer(std::slice::from_ref(&around), &[]), "unique^2");
    assert_eq!(answer(&[around], &[square([0.0, 1.0], [0.0, 1.0])]), "0.. pending");
    // These two are a rounding error apart, so their hull counts, and it reaches over the third.
    let corner = [square([-0.3, -0.2], [-0.3, 0.3]), square([-0.2f64.next_down(), 0.3], [-0.3, -0.2])];
    assert_eq!(answer(&corner, &[square([-0.1, 0.1], [-0.1, 0.1])]), "0.. 0.. pending");
}

#[test]
fn a_count_includes_a_root_in_the_hull_that_touches_no_other() {
    let problem = problem("x in [0, 2]; y in [0, 2]; x; y");
    let at = |k: f64| Precise::from_float(&(long(f64::EPSILON) * k + 1u8), 200);
    let places = [[0.5, 0.5], [1.5, 1.5], [2.5, 2.5], [3.5, 3.5], [0.5, 3.5]];
    let spots = places.map(|place| Spot::new(place.map(at).into(), Count::One(Some(1))));
    let whole = &[Iv::ENTIRE; 2];
    let [root] = &Boxer { wanted: whole, searched: whole, ..boxer(&problem) }.roots(spots.into())[..] else {
        panic!()
    };
    assert_eq!((root.at_least(), root.at_most()), (Some(5), Some(5)));
}
