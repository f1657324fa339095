//! The validator's verdicts, in the library and on the command line.

use std::f64::consts::{PI, SQRT_2};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vroots::{Cancel, Problem, RootList, Solver, Validation, Validator, Verdict, assert_roots};

const CUBIC: &str = "x in [-2, 2] \n x^3 = 2*x";

fn judge_with(validator: Validator, problem: &str, points: &[f64]) -> Validation {
    validator.validate(&problem.parse().unwrap(), &RootList::from_points(points.chunks(1))).unwrap()
}

fn judge(problem: &str, points: &[f64]) -> Validation {
    judge_with(Validator::new(), problem, points)
}

fn verdicts(report: &Validation) -> String {
    report.findings().iter().map(|finding| finding.verdict().to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_point_gets_its_verdict_and_evidence() {
    let report = judge(CUBIC, &[SQRT_2 + 1e-9, SQRT_2, 0.0, 1.0, f64::NAN, 3.0]);
    assert_eq!(verdicts(&report), "duplicate matched matched spurious spurious spurious missed");
    let [duplicate, matched, _, spurious, not_finite, _, missed] = report.findings() else {
        panic!("{report}")
    };
    assert!((duplicate.error().unwrap() - 1e-9).abs() < 1e-15);
    // The double nearest sqrt(2) is 9.667e-17 above it, and its ulp is 2^-52.
    assert!((matched.error().unwrap() - 9.667e-17).abs() < 1e-19);
    assert!((matched.ulps().unwrap() - 0.435).abs() < 1e-3);
    assert_eq!(
        (spurious.index(), spurious.residual(), spurious.error()),
        (Some(3), Some(1.0), Some(SQRT_2 - 1.0))
    );
    assert!(not_finite.residual().unwrap().is_nan());
    assert_eq!((missed.point(), missed.root()), (None, Some(&[-SQRT_2][..])));
    assert_eq!((report.nearest_doubles(), report.max_error()), (2, matched.error().unwrap()));
    assert!(report.has_faults() && report.is_complete());
}

#[test]
fn what_is_not_proved_is_no_fault() {
    let double = "x in [-1, 2] \n (x^2 - 2*sqrt(2)*x + 2)*x";
    for (report, expected) in [
        (judge(double, &[0.0, SQRT_2 - 1e-4, SQRT_2 + 1e-8]), "matched unjudged unjudged"),
        (judge(double, &[0.0]), "matched unlisted"),
        (judge("x in [1, pi] \n sin(x)", &[]), "unlisted"),
        (judge("x in [1, pi] \n sin(x)", &[PI]), "matched"),
    ] {
        assert_eq!((verdicts(&report).as_str(), report.has_faults()), (expected, false));
    }
    let stopped = judge_with(Validator::new().solver(Solver::new().max_boxes(0)), CUBIC, &[1.0]);
    assert_eq!((verdicts(&stopped).as_str(), stopped.is_complete()), ("unjudged", false));
}

#[test]
fn a_flat_root_with_no_multiplicity_has_the_tolerance_of_a_multiple_one() {
    assert_eq!(verdicts(&judge("x in [-2, 2] \n abs(x - 1)^3", &[1.0001])), "matched");
    assert_eq!(verdicts(&judge("x in [-2, 2] \n abs(x + 2) - 3", &[1.0001])), "spurious missed");
}

#[test]
fn multiple_and_close_roots_are_judged() {
    let (double, close) = ("x in [-1, 2] \n (x - 1)^2*x", "x in [0, 1] \n x^50 = 2*(10*x - 1)^2");
    for (problem, points, expected) in [
        (double, &[0.0][..], "matched missed"),
        (double, &[0.0, 1.0 - 1e-4, 1.0 + 1e-8], "matched matched matched"),
        (double, &[0.0, 1.0, 1.0, 1.0 + 1e-8], "matched matched matched duplicate"),
        (close, &[0.1], "matched missed"),
        (close, &[0.1, 0.1 + 1e-9, 0.1 - 1e-8], "matched matched duplicate"),
    ] {
        assert_eq!(verdicts(&judge(problem, points)), expected, "{problem}: {points:?}");
    }
}

#[test]
fn the_default_tolerance_follows_the_scale() {
    for (problem, root, tolerance) in [
        ("x in [-1e-9, 1e-9] \n x = 0", 0.0, 1e-14),
        ("x in [-inf, inf] \n x = 0.5", 0.5, 1e-5),
        ("x in [0, 1e12] \n x = 1e8", 1e8, 1e3),
    ] {
        assert_eq!(verdicts(&judge(problem, &[root + 0.9 * tolerance])), "matched");
        assert_eq!(verdicts(&judge(problem, &[root + 1.1 * tolerance])), "spurious missed");
    }
    let exact = judge_with(Validator::new().tolerance(0.0), CUBIC, &[-SQRT_2, 0.0, SQRT_2.next_up()]);
    assert_eq!(verdicts(&exact), "matched matched spurious missed");
}

#[test]
fn close_roots_are_paired_one_to_one() {
    let pair = "x in [-1, 1] \n x*(x - 8e-6)";
    assert_eq!(verdicts(&judge(pair, &[1e-6])), "matched missed");
    // The first point is nearer the second root, which is the only one in the other point's reach.
    assert_eq!(verdicts(&judge(pair, &[7e-6, 1.5e-5])), "matched matched");
}

#[test]
fn boxes_that_miss_their_root_are_named() {
    let list = RootList::from_points([[SQRT_2], [0.0]]).with_boxes([[[SQRT_2, 2.0]], [[-1.5, 0.0]]]);
    let report = Validator::new().validate(&CUBIC.parse().unwrap(), &list).unwrap();
    let held: Vec<_> = report.findings().iter().map(|finding| finding.box_holds_root()).collect();
    assert_eq!((held, report.bad_boxes()), (vec![Some(false), Some(true), Some(true)], 1));
    assert!(report.to_string().contains("its box misses the root"));
    assert!(report.to_string().contains("inside a listed box"));
}

#[test]
fn thousands_of_roots_are_judged_under_any_tolerance() {
    let multiples: Vec<f64> = (1..=2000).rev().map(|k| f64::from(k) * PI).collect();
    for validator in [Validator::new(), Validator::new().tolerance(1e3)] {
        let report = judge_with(validator, "x in [1, 6284] \n sin(x)", &multiples);
        assert!(report.count(Verdict::Matched) == 2000 && report.max_error() < 1e-11 && !report.has_faults());
    }
}

#[test]
fn crowded_roots_given_to_six_decimals_are_all_matched() {
    let rounded: Vec<f64> = (1..=6366).map(|k| (1e6 / (f64::from(k) * PI)).round() / 1e6).collect();
    let report = judge("x in [0.00005, 1] \n sin(1/x)", &rounded);
    assert_eq!((report.count(Verdict::Matched), report.has_faults()), (6366, false));
    assert!(report.max_error() <= 5e-7, "{}", report.max_error());
}

#[test]
fn a_stopped_search_accuses_no_good_list() {
    let text = "x in [1, 20000] \n sin(x)";
    let roots = Solver::new().digits(30).solve(&text.parse().unwrap()).unwrap();
    let nearest: Vec<f64> = roots.roots().iter().map(|root| root.point()[0]).collect();
    let cancel = Cancel::new();
    let handle = cancel.clone();
    let cancelled = Solver::new().cancel_on(&cancel).on_progress(move |_| handle.cancel());
    for solver in [cancelled, Solver::new().max_boxes(30), Solver::new().max_boxes(300)] {
        let report = judge_with(Validator::new().tolerance(0.0).solver(solver), text, &nearest);
        assert_eq!((report.has_faults(), report.is_complete()), (false, false));
    }
}

#[test]
fn a_pending_box_is_given_the_tolerance_of_any_root_that_it_may_hold() {
    for (problem, point) in
        [("x in [0, 1e6] \n x = 1e6", 1e6 + 4.9), ("x in [-1, 1] \n (x - 1)^2", 1.0 + 1e-4)]
    {
        for solver in [Solver::new(), Solver::new().max_boxes(0)] {
            assert!(
                !judge_with(Validator::new().solver(solver), problem, &[point]).has_faults(),
                "{problem}"
            );
        }
    }
}

#[test]
fn a_box_that_holds_another_root_in_reach_is_not_accused() {
    let list = RootList::from_points([[3e-6], [5e-6]]).with_boxes([[[2e-6, 9e-6]], [[-1e-6, 6e-6]]]);
    let report = Validator::new().validate(&"x in [-1, 1] \n x*(x - 8e-6)".parse().unwrap(), &list).unwrap();
    assert_eq!((verdicts(&report).as_str(), report.has_faults()), ("matched matched", false));
}

#[test]
fn the_lists_of_yroots_are_judged() {
    for (problem, name, expected) in [
        ("chebfun", "2.4", [93, 0, 0, 0]),
        ("chebfun", "6.1", [6, 0, 0, 0]),
        ("yroots", "close-pair", [1, 1, 0, 0]),
        ("yroots", "lagrange-points", [0, 5, 167, 0]),
        ("yroots", "near-miss", [0, 0, 1, 0]),
        ("yroots", "tiny-scale", [0, 5, 0, 0]),
    ] {
        let problem = Problem::from_file(format!("tests/data/{problem}/{name}.eqs")).unwrap();
        let list = RootList::from_file(format!("tests/data/yroots/{name}.csv"), &problem).unwrap();
        let report = Validator::new().validate(&problem, &list).unwrap();
        let kinds = [Verdict::Matched, Verdict::Missed, Verdict::Spurious, Verdict::Unjudged];
        assert_eq!(kinds.map(|verdict| report.count(verdict)), expected, "{name}:\n{report}");
    }
}

#[test]
fn lists_and_options_that_make_no_sense_are_refused() {
    let refusal = |validator: Validator, list| {
        validator.validate(&CUBIC.parse().unwrap(), &list).unwrap_err().to_string()
    };
    let one = || RootList::from_points([[0.0]]);
    assert!(refusal(Validator::new().tolerance(-1.0), one()).contains("not negative"));
    assert!(
        refusal(Validator::new(), RootList::from_points([[0.0; 2]]))
            .starts_with("root 1: 2 values for 1 variable")
    );
    assert!(
        refusal(Validator::new(), one().with_boxes([[[1.0, 0.0]]]))
            .contains("not a lower and an upper bound")
    );
    assert!(refusal(Validator::new(), one().with_boxes([[[0.0, 1.0]]; 2])).contains("number of boxes is 2"));
}

#[test]
#[should_panic(expected = "2 matched, 1 missed")]
fn the_assertion_fails_with_the_report() {
    assert_roots!(CUBIC.parse::<Problem>().unwrap(), [[0.0], [SQRT_2]]);
}

#[cfg(feature = "cli")]
#[test]
fn the_command_reports_by_json_and_exit_code() {
    let run = |arguments: &str| {
        let output = std::process::Command::new(env!("CARGO_BIN_EXE_vroots"))
            .args(arguments.split(' '))
            .output()
            .unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    for (arguments, code, excerpt) in [
        ("validate tests/data/chebfun/2.4.eqs tests/data/yroots/2.4.csv", 0, "93 matched, 0 missed"),
        ("validate tests/data/chebfun/2.4.eqs tests/data/yroots/2.4.csv --tolerance 0", 1, "nearest root"),
        (
            "validate examples/problems/spike.eqs --json",
            1,
            r#""matched":0,"missed":2,"spurious":0,"duplicates":0"#,
        ),
        (
            "validate examples/problems/spike.eqs tests/data/yroots/2.4.csv",
            2,
            "2.4.csv: line 1, column 1: 2 values",
        ),
        ("validate examples/problems/spike.eqs --timeout 0", 3, "stopped early"),
        ("validate - -", 2, "only one"),
        ("solve examples/problems/circle.eqs --float", 0, "2 unverified roots"),
        (
            "solve examples/problems/circle.eqs --float --max-boxes 1 --csv",
            3,
            "warning: roots may be missing",
        ),
        ("solve examples/problems/circle.eqs --float --digits 20", 2, "cannot be used with"),
    ] {
        let (status, text) = run(arguments);
        assert!(status == code && text.contains(excerpt), "{arguments}: {status}\n{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    /// On a line, giving each point in turn the lowest free root in reach makes the most pairs.
    #[test]
    fn as_many_points_are_matched_as_can_be(quarters in prop::collection::vec(0..40_i32, 0..12), reach in 0..8_i32) {
        let mut points: Vec<f64> = quarters.iter().map(|&k| f64::from(k) / 4.0).collect();
        let tolerance = f64::from(reach) / 4.0 + 0.125;
        let report = judge_with(Validator::new().tolerance(tolerance), "x in [0.5, 8.5] \n sin(pi*x)", &points);
        points.sort_by(f64::total_cmp);
        let mut free: Vec<f64> = (1..=8).map(f64::from).collect();
        for x in points {
            if let Some(place) = free.iter().position(|root| (root - x).abs() <= tolerance) {
                free.remove(place);
            }
        }
        prop_assert_eq!([Verdict::Matched, Verdict::Missed].map(|verdict| report.count(verdict)), [8 - free.len(), free.len()]);
    }
}

#[test]
fn complex_roots_are_judged_and_a_system_that_is_not_square_is_refused() {
    let problem: Problem = "z in [-2, 2] + i*[-2, 2]; z^3 + z".parse().unwrap();
    let list = RootList::parse("1j\n0j\n1+1j\n", &problem).unwrap();
    assert_eq!(
        verdicts(&Validator::new().validate(&problem, &list).unwrap()),
        "matched matched spurious missed"
    );
    for (text, kind) in [
        ("x in [0, 1]; x; 2*x", "more equations than unknowns"),
        ("x in [0, 1]; y in [0, 1]; x = y", "fewer equations than unknowns"),
        ("x in [0, 1]; parameter p in [0, 1]; x = p", "parameters"),
    ] {
        let error = Validator::new().validate(&text.parse().unwrap(), &list).unwrap_err();
        assert_eq!(error.to_string(), format!("`validate` does not take a system with {kind}"));
    }
}
