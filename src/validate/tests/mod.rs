//! A fault is certain, whatever state the answer is in, and the pairing is the best there is.

mod counts;

use proptest::collection::vec;
use proptest::prelude::any;

use super::index::Site;
use super::matching::{Side, pair};
use super::pace::Pace;
use super::{RootList, Validation, Validator, Verdict};
use crate::arith::Iv;
use crate::testing::{for_all, problem};
use crate::watch::Watch;
use crate::{Cancel, Solution, Status, solve};

const THREE_ROOTS: &str = "x in [0.5, 3.5]; sin(pi*x)";

/// Judges `points` against the unpolished roots 1, 2 and 3, after `change`.
fn judged(change: impl Fn(&mut Solution), tolerance: f64, points: &[f64], watch: &Watch) -> Validation {
    let problem = problem(THREE_ROOTS);
    let mut answer = solve(&problem).unwrap();
    change(&mut answer);
    Validator::new().tolerance(tolerance).judge(
        &problem,
        &answer,
        &RootList::from_points(points.chunks(1)),
        watch,
    )
}

fn verdicts(change: impl Fn(&mut Solution), tolerance: f64, points: &[f64]) -> String {
    let report = judged(change, tolerance, points, &Watch::default());
    report.findings().iter().map(|finding| finding.verdict().to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_wide_proved_box_convicts_only_what_is_out_of_reach_of_all_of_it() {
    let widen = |answer: &mut Solution| {
        for root in &mut answer.roots {
            root.point[0] += 0.1;
            root.bounds[0] = Iv::around(root.point[0], 0.125).into();
        }
    };
    assert_eq!(verdicts(widen, 0.0, &[1.0, 2.0, 3.0]), "unjudged unjudged unjudged");
    assert_eq!(verdicts(widen, 0.2, &[1.1, 1.8, 3.4]), "matched unjudged unjudged");
    assert_eq!(verdicts(widen, 0.2, &[1.1, 1.12, 2.1, 3.5]), "matched duplicate matched spurious missed");
    assert_eq!(judged(widen, 0.3, &[1.0, 2.0, 3.0], &Watch::default()).max_error(), 0.0);
}

#[test]
fn a_point_that_an_open_box_can_take_leaves_the_proved_root_to_another() {
    let open = |answer: &mut Solution| answer.roots[1].status = Status::Pending;
    assert_eq!(verdicts(open, 0.7, &[1.4, 0.5, 3.0]), "unjudged matched matched");
}

#[test]
fn a_root_that_may_be_outside_leaves_the_point_to_one_that_is_inside() {
    let doubt = |answer: &mut Solution| answer.roots[0].status = Status::Boundary;
    assert_eq!(verdicts(doubt, 0.7, &[1.4, 3.0]), "matched matched unlisted");
}

#[test]
fn judging_stops_when_cancelled_and_says_so() {
    let cancel = Cancel::new();
    cancel.cancel();
    let watch = Watch::new(None, Some(cancel), None);
    let long = judged(|_| (), 0.1, &vec![1.0; 200_000], &watch);
    assert_eq!(
        (long.count(Verdict::Unjudged), long.has_faults(), long.is_complete()),
        (200_000, false, false)
    );
    let short = judged(|_| (), 0.1, &[1.0, 2.0], &watch);
    assert_eq!((short.count(Verdict::Missed), short.is_complete()), (1, true));

    let cut = Validation { judging_stop: long.judging_stop, ..short };
    assert!(
        cut.to_string().contains("Judging stopped early") && cut.to_json().contains(r#""complete":false"#)
    );
}

fn root(point: &[f64], tolerance: f64) -> Site {
    Site {
        point: point.to_vec(),
        reach: point.iter().map(|x| Iv::new(x - tolerance, x + tolerance)).collect(),
    }
}

/// The root of each point, checked to be in reach and to serve only that one.
fn partners(points: &[Site], roots: &[Site], needs: [&[bool]; 2]) -> Vec<Option<usize>> {
    let sides =
        [Side { sites: points, needs_partner: needs[0] }, Side { sites: roots, needs_partner: needs[1] }];
    let partners = pair(sides, &Pace::new(&Watch::default())).unwrap().partners;
    let mut is_taken = vec![false; roots.len()];
    for (point, root) in points.iter().zip(&partners).filter_map(|(point, root)| Some((point, (*root)?))) {
        assert!(roots[root].touches(&point.reach) && !std::mem::replace(&mut is_taken[root], true));
    }
    partners
}

/// The most of the `chosen` sites that can have partners among `others`, by Kuhn's algorithm.
fn most_pairs(sites: &[Site], chosen: &[bool], others: &[Site]) -> usize {
    fn seat(site: usize, all: [&[Site]; 2], holders: &mut [Option<usize>], seen: &mut [bool]) -> bool {
        (0..all[1].len()).any(|other| {
            let is_won = all[1][other].touches(&all[0][site].reach)
                && !std::mem::replace(&mut seen[other], true)
                && holders[other].is_none_or(|holder| seat(holder, all, holders, seen));
            if is_won {
                holders[other] = Some(site);
            }
            is_won
        })
    }
    let mut holders = vec![None; others.len()];
    let seated = |&site: &usize| {
        chosen[site] && seat(site, [sites, others], &mut holders, &mut vec![false; others.len()])
    };
    (0..sites.len()).filter(seated).count()
}

#[test]
fn the_pairing_has_the_most_pairs_and_the_fewest_faults() {
    let sites = || vec(([0..24, 0..24], 0..9i32, any::<bool>()), 0..120);
    for_all(600, (sites(), sites(), 1..=2usize, 0..8), |(points, roots, axes, shift)| {
        let place = |at: [i32; 2], shift: i32| at.map(|x| f64::from(x + shift))[..axes].to_vec();
        let needs = [&points, &roots].map(|side| side.iter().map(|site| site.2).collect::<Vec<_>>());
        let points: Vec<Site> = points.iter().map(|site| Site::at(&place(site.0, shift))).collect();
        let roots: Vec<Site> = roots.iter().map(|site| root(&place(site.0, 0), site.1.into())).collect();
        let found = partners(&points, &roots, [&needs[0], &needs[1]]);
        let served_points =
            found.iter().zip(&needs[0]).filter(|(root, needs)| root.is_some() && **needs).count();
        let served_roots = found.iter().flatten().filter(|&&root| needs[1][root]).count();
        assert_eq!(found.iter().flatten().count(), most_pairs(&points, &vec![true; points.len()], &roots));
        assert_eq!(served_points, most_pairs(&points, &needs[0], &roots));
        assert_eq!(served_roots, most_pairs(&roots, &needs[1], &points));
    });
}

#[test]
fn a_hundred_thousand_points_are_paired_under_any_tolerance() {
    const COUNT: u32 = 100_000;
    type Place = fn(f64) -> Vec<f64>;
    let (line, grid): (Place, Place) = (|k| vec![k], |k| vec![k % 316.0, (k / 316.0).floor()]);
    let cases: [(Place, Place, f64); 6] = [
        (line, line, 1e9),
        (line, |_| vec![7.0], 1e9),
        (line, |k| vec![k + 1000.0], 1000.0),
        (line, |k| vec![(k / 1e4).round() * 1e4], 7e3),
        (grid, grid, 1e9),
        (grid, |k| vec![k % 316.0 + 3.0, (k / 316.0).floor()], 3.0),
    ];
    for (root_at, point_at, tolerance) in cases {
        let roots: Vec<Site> = (0..COUNT).map(|k| root(&root_at(k.into()), tolerance)).collect();
        let points: Vec<Site> = (0..COUNT).map(|k| Site::at(&point_at(k.into()))).collect();
        let needs = vec![true; roots.len()];
        assert!(partners(&points, &roots, [&needs, &needs]).iter().all(Option::is_some));
    }
}
