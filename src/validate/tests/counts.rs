//! Multiplicities, counts and members: what each asks of a list, and what it allows.

use proptest::collection::vec;
use serde_json::{Value, json};

use crate::testing::{for_all, problem};
use crate::validate::target::targets;
use crate::validate::{RootList, Validation, Validator, Verdict};
use crate::watch::Watch;
use crate::{Solution, Stop};

/// A box of that radius around `x`, with the `keys` of an answer. It is `unique` without a reason.
fn near(x: f64, radius: f64, mut keys: Value) -> Value {
    if keys.get("status").is_none() {
        keys["status"] = if keys.get("reason").is_some() { "undecided" } else { "unique" }.into();
    }
    (keys["point"], keys["box"]) = (json!([x]), json!([[x - radius, x + radius]]));
    keys
}

fn decimal(x: &str) -> Value {
    json!({"point": [x], "box": [[x, x]]})
}

fn answer(roots: &[Value]) -> Solution {
    let answer = json!({"format": 1, "variables": ["x"], "complete": true, "seconds": 0, "roots": roots});
    Solution::from_json(answer.to_string()).unwrap()
}

fn judged(validator: &Validator, answer: &Solution, points: &[f64]) -> Validation {
    let list = RootList::from_points(points.chunks(1));
    validator.judge(&problem("x in [-9, 9]; x"), answer, &list, &Watch::default())
}

fn words(report: &Validation) -> String {
    report.findings().iter().map(|finding| finding.verdict().to_string()).collect::<Vec<_>>().join(" ")
}

/// Against one box around 1, with the default tolerance.
fn verdicts(radius: f64, keys: &Value, points: &[f64]) -> String {
    words(&judged(&Validator::new(), &answer(&[near(1.0, radius, keys.clone())]), points))
}

#[test]
fn a_multiple_root_needs_one_point_and_takes_as_many_as_its_multiplicity() {
    let double = json!({"multiplicity": 2});
    assert_eq!(verdicts(0.0, &double, &[]), "missed");
    assert_eq!(verdicts(0.0, &double, &[1.0]), "matched");
    assert_eq!(verdicts(0.0, &double, &[1.0 + 2e-8, 1.0, 1.0 - 1e-8]), "duplicate matched matched");
    let on_edge = json!({"status": "boundary", "multiplicity": 2});
    assert_eq!(verdicts(0.0, &on_edge, &[]), "unlisted");
    assert_eq!(verdicts(0.0, &on_edge, &[1.0]), "matched");
}

#[test]
fn the_default_tolerance_follows_the_multiplicity() {
    for (keys, tolerance) in [
        (json!({"multiplicity": 2}), 1e-3),
        (json!({"multiplicity": 8}), 4e-2),
        (json!({"multiplicity": 1000}), 1.0),
        (json!({"reason": "close roots", "at_least": 1, "at_most": 2}), 1e-3),
        (json!({"reason": "singular Jacobian", "at_least": 1, "at_most": 8}), 4e-2),
        (json!({"reason": "kink", "at_least": 1, "at_most": 8}), 1e-5),
    ] {
        assert_eq!(verdicts(0.0, &keys, &[1.0 + 0.9 * tolerance]), "matched", "{keys}");
        assert_eq!(verdicts(0.0, &keys, &[1.0 + 1.1 * tolerance]), "spurious missed", "{keys}");
    }
}

#[test]
fn a_stopped_search_allows_for_any_multiplicity() {
    let open = near(1.0, 0.0, json!({"reason": "pole", "at_least": 1}));
    let stopped = Solution { stop: Some(Stop::Timeout), ..answer(&[open]) };
    assert_eq!(words(&judged(&Validator::new(), &stopped, &[1.9, 2.1])), "unjudged spurious");
}

#[test]
fn a_box_needs_a_point_for_each_root_that_it_is_proved_to_hold() {
    let two = json!({"reason": "singular Jacobian", "at_least": 2});
    assert_eq!(verdicts(1e-9, &two, &[]), "missed missed");
    assert_eq!(verdicts(1e-9, &two, &[1.0]), "matched missed");
    assert_eq!(verdicts(1e-9, &two, &[1.0, 1.0, 1.0001]), "matched matched unjudged");
    assert_eq!(verdicts(0.5, &two, &[1.0]), "unjudged missed");
}

#[test]
fn only_close_roots_limit_the_points_at_their_box() {
    let points = [1.0, 1.0 + 1e-9, 1.0 + 1e-8];
    let maybe_multiple = json!({"reason": "singular Jacobian", "at_most": 2});
    assert_eq!(verdicts(0.0, &maybe_multiple, &points), "unjudged unjudged unjudged");
    assert_eq!(verdicts(0.0, &maybe_multiple, &[]), "unlisted");
    let close = json!({"reason": "close roots", "at_least": 1, "at_most": 2});
    assert_eq!(verdicts(0.0, &close, &points), "matched unjudged duplicate");
}

#[test]
fn members_are_judged_like_proved_roots() {
    let members = ["0.99999999999999999999", "1.0000000000000000001"].map(decimal);
    let pair = json!({"reason": "close roots", "at_least": 2, "at_most": 2, "members": members});
    assert_eq!(verdicts(1e-15, &pair, &[1.0]), "matched missed");
    assert_eq!(verdicts(1e-15, &pair, &[1.0, 1.0, 1.0 + 1e-9]), "matched matched duplicate");
    let exact = judged(&Validator::new().tolerance(0.0), &answer(&[near(1.0, 1e-15, pair)]), &[1.0, 1.0]);
    assert_eq!(exact.nearest_doubles(), 2);
    assert!((exact.max_error() - 1e-19).abs() < 1e-25);

    let partly_parted = json!({"reason": "close roots", "at_least": 3, "at_most": 3, "members": members});
    assert_eq!(verdicts(1e-15, &partly_parted, &[1.0, 1.0]), "matched matched missed");
    let maybe_multiple =
        json!({"reason": "singular Jacobian", "at_least": 2, "at_most": 2, "members": members});
    assert_eq!(verdicts(1e-15, &maybe_multiple, &[1.0; 3]), "matched matched unjudged");

    let across_edge = json!({"reason": "close roots", "at_least": 1, "at_most": 2, "members": members});
    assert_eq!(verdicts(1e-15, &across_edge, &[]), "missed");
    assert_eq!(verdicts(1e-15, &across_edge, &[1.0]), "matched");
    assert_eq!(verdicts(1e-15, &across_edge, &[1.0, 1.0]), "matched matched");
}

#[test]
fn a_precise_box_narrows_the_reach_but_proves_no_root() {
    let narrowed = json!({"reason": "singular Jacobian", "precise_box": decimal("1.1")});
    assert_eq!(verdicts(0.5, &narrowed, &[1.1, 1.0]), "unjudged spurious");
    let between = ["1.0000000000000000001", "1.0000000000000000002"];
    let sliver = json!({"point": [between[0]], "box": [between]});
    let held = near(1.0, 0.5, json!({"reason": "kink", "at_least": 1, "precise_box": sliver}));
    assert!(!judged(&Validator::new().tolerance(0.0), &answer(&[held]), &[1.0]).has_faults());
}

#[test]
fn huge_multiplicities_take_little_room_and_accuse_nothing() {
    let roots: Vec<Value> =
        (0..3000).map(|k| near(k.into(), 0.0, json!({"multiplicity": u32::MAX}))).collect();
    let answer = answer(&roots);
    let places = |points| targets(answer.roots(), points).into_iter().map(|t| t.places());
    assert!(places(5).all(|count| count == 5) && places(1_000_000).sum::<usize>() < 3_000_000);
    let few = Solution { roots: answer.roots[..1].to_vec(), ..answer.clone() };
    assert_eq!(judged(&Validator::new(), &few, &[0.0; 1000]).count(Verdict::Matched), 1000);
    let limited = targets(answer.roots(), 1_000_000);
    assert!(limited.iter().all(|target| (target.needed, target.most) == (1, None)));
}

#[test]
fn a_true_list_has_no_fault_and_a_short_one_misses_what_it_lacks() {
    for_all(200, (vec((0..3u8, 1..4u32, 0..3u32), 1..7), 0..30u8), |(boxes, tenths)| {
        let (mut roots, mut fewest, mut fullest) = (Vec::new(), Vec::new(), Vec::new());
        for ((kind, count, spare), x) in boxes.into_iter().zip((0..).map(f64::from)) {
            let counted = |reason| json!({"reason": reason, "at_least": count, "at_most": count + spare});
            let (keys, least, most) = match kind {
                0 => (json!({"multiplicity": count + 1}), 1, count + 1),
                1 => (counted("close roots"), count, count + spare),
                _ => (counted("singular Jacobian"), count, 9),
            };
            roots.push(near(x, 0.0, keys));
            fewest.extend((0..least).map(|_| x));
            fullest.extend((0..most).map(|_| x));
        }
        let (validator, answer) = (Validator::new().tolerance(f64::from(tenths) / 10.0), answer(&roots));
        assert!([&fewest, &fullest].iter().all(|list| !judged(&validator, &answer, list).has_faults()));
        assert_eq!(judged(&validator, &answer, &fewest[1..]).count(Verdict::Missed), 1);
    });
}
