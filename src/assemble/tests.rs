use crate::arith::Iv;
use crate::certify::{Proof, Prover};
use crate::search::{Bounds, Findings, touching_groups};
use crate::testing::problem;
use crate::{Problem, Reason, Solver, Status};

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
    let solution = Solver::new().run(&parabola(), |_| findings);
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
