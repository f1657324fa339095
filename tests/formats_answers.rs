//! Answers as JSON, CSV and a table.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use vroots::rug::{Float, Rational};
use vroots::{Reason, Solution, Status, Stop};

const STORED: &str = include_str!("data/format-1/answer.json");

fn answer(name: &str, root: Value) -> Solution {
    let answer = json!({"format": 1, "variables": [name], "complete": true, "seconds": 0.5, "roots": [root]});
    Solution::from_json(answer.to_string()).unwrap()
}

/// Enough bits to order any of the decimals here against a double.
fn exact(decimal: &str) -> Rational {
    Float::with_val(4000, Float::parse(decimal).unwrap()).to_rational().unwrap()
}

#[test]
fn a_stored_answer_opens() {
    let solution = Solution::from_json(STORED).unwrap();
    assert_eq!(solution.variables(), ["x", "y"]);
    assert_eq!((solution.stop(), solution.elapsed().as_millis()), (Some(Stop::Timeout), 1500));
    assert_eq!(solution.statistics().boxes, 12);
    let [pending, undecided, boundary, unique] = solution.roots() else { panic!("expected four boxes") };
    assert!(pending.status() == Status::Pending && pending.bounds()[1].is_entire());
    assert_eq!(undecided.reason(), Some(Reason::SingularJacobian));
    assert_eq!((boundary.status(), boundary.point()), (Status::Boundary, &[1.0, -0.1][..]));
    let precise = unique.precise().unwrap();
    assert_eq!(precise.decimal_point(), ["1.4142135623730950488", "0"]);
    let root = Float::with_val(200, 2).sqrt();
    assert!(precise.bounds()[0][0] < root && root < precise.bounds()[0][1]);
}

#[test]
fn json_is_written_as_it_is_stored() {
    let written = Solution::from_json(STORED).unwrap().to_json();
    // Decimal bounds widen by a last digit on their way through binary.
    let up_to_precise_box = |text: &str| text[..text.rfind("\"box\"").unwrap()].to_owned();
    assert_eq!(up_to_precise_box(&written), up_to_precise_box(STORED));
    assert!(written.contains(r#"["1.4142135623730950487999","1.4142135623730950488018"]"#), "{written}");
}

#[test]
fn the_table_and_csv_show_every_status() {
    let solution = Solution::from_json(STORED.replace("precise", "from_a_later_release")).unwrap();
    let table = "\
#  status     variable   point               enclosure                                      reason
1  boundary   x          1                   [1, 1]
              y         -0.1                 [-0.10000000000000001, -0.099999999999999991]
2  unique     x          1.4142135623730951  [1.4142135623730949, 1.4142135623730952]
              y          0                   [-1.0000000000000001e-300, 1.0000000000000001e-300]
3  undecided  x          0                   [-1.0000000000000001e-9, 1.0000000000000001e-9]  singular Jacobian
              y          0.3                 [0.25, 0.5]
4  pending    x         -2                   [-inf, -2]
              y          0                   [-inf, inf]

1 boundary root, 1 unique root, 1 undecided box, 1 pending box. The search stopped early, after 1.5s: the time was up.";
    let words = |text: &str| {
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>()
    };
    assert_eq!(words(&solution.to_string()), words(table));
    let csv = solution.to_csv();
    let lines: Vec<&str> = csv.lines().collect();
    assert_eq!(
        lines[..2],
        ["x,y,status,reason,x_lower,x_upper,y_lower,y_upper", "-2,0,pending,,-inf,-2,-inf,inf"]
    );
    assert!(lines[2].starts_with("0,0.3,undecided,singular Jacobian,"));
    assert!(
        Solution::from_json(STORED)
            .unwrap()
            .to_csv()
            .contains("\n1.4142135623730950488,0,unique,,1.41421356237309504")
    );
}

#[test]
fn an_answer_with_no_roots_says_so() {
    let text = r#"{"format": 1, "variables": ["x"], "complete": true, "seconds": 0.002, "roots": []}"#;
    let solution = Solution::from_json(Solution::from_json(text).unwrap().to_json()).unwrap();
    assert_eq!(solution.to_string(), "No roots. The search finished in 2.0ms.");
    assert_eq!(solution.to_csv(), "x,status,reason,x_lower,x_upper\n");
}

#[test]
fn names_stay_text() {
    let named = |name| answer(name, json!({"status": "unique", "point": [0], "box": [[0, 0]]}));
    for (name, header) in [
        ("=1+1", "'=1+1,status,reason,'=1+1_lower,"),
        (" @SUM(A1)", "' @SUM(A1),"),
        ("a;-b", "a;'-b,"),
        ("\t+1", "\\t+1,"),
        ("A(1,2)", "\"A(1,2)\","),
    ] {
        assert!(named(name).to_csv().starts_with(header), "{}", named(name).to_csv());
    }
    assert!(!named("\u{1b}[2J").to_string().contains('\u{1b}'));
}

#[test]
fn a_precise_point_has_exactly_its_digits() {
    for (digits, point) in
        [(1, "2"), (1, "-3e5"), (3, "1.00"), (3, "100"), (2, "1.2e3"), (4, "-0.0001230"), (2, "1.0e-7")]
    {
        let precise = json!({"digits": digits, "point": [point], "box": [[point, point]]});
        let solution =
            answer("x", json!({"status": "unique", "point": [0], "box": [[-1e9, 1e9]], "precise": precise}));
        assert_eq!(solution.roots()[0].precise().unwrap().decimal_point(), [point]);
    }
}

#[test]
fn a_damaged_answer_is_refused() {
    for (old, new, words) in [
        (r#""format":1"#, r#""format":2"#, "format 1, not 2"),
        (r#""complete":false"#, r#""complete":true"#, "a complete answer cannot"),
        (r#""seconds":1.5"#, r#""seconds":-1"#, "`seconds`"),
        (r#""boundary""#, r#""unverified""#, "root 3: `unverified` is not a status"),
        ("[0.25,0.5]", "[0.5,0.25]", "root 2: the box is reversed"),
        ("[0.0,0.3]", "[0.0]", "root 2: each point and box needs"),
        (r#"["-inf",-2.0]"#, r#"["nan",-2.0]"#, "line 2"),
        (r#""digits":20"#, r#""digits":999999"#, "root 4: the precise point must have"),
        ("1.4142135623730950488017", "nan", "not a finite decimal"),
        ("1.4142135623730950488017", "1.4", "the precise box is reversed"),
        ("\n]}", "", "ends too early"),
    ] {
        let error = Solution::from_json(STORED.replace(old, new)).unwrap_err().to_string();
        assert!(error.contains(words), "{new}: {error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn doubles_read_back_and_bounds_are_rounded_outward(x in prop_oneof![any::<f64>(), -1e3..1e3, Just(f64::MAX)]) {
        let solution = answer("x", json!({"status": "unique", "point": [x], "box": [[x, x]]}));
        let again = Solution::from_json(solution.to_json()).unwrap();
        prop_assert_eq!(again.roots(), solution.roots());

        let (csv, table) = (solution.to_csv(), solution.to_string());
        let in_csv: Vec<&str> = csv.lines().nth(1).unwrap().split(',').collect();
        let in_table: Vec<&str> = table.lines().nth(1).unwrap().split([' ', '[', ',', ']']).filter(|w| !w.is_empty()).collect();
        for text in [in_csv[0], in_csv[3], in_csv[4], in_table[3]] {
            prop_assert_eq!(text.parse(), Ok(x));
        }
        prop_assert!(exact(in_csv[3]) <= x && x <= exact(in_csv[4]));
        prop_assert!(exact(in_table[4]) <= x && x <= exact(in_table[5]));
        prop_assert!(exact(in_table[4]) <= exact(in_table[3]) && exact(in_table[3]) <= exact(in_table[5]));
    }
}

/// A stopped answer with `count` boxes of each status, reason and width, one at each integer from 0.
fn crowded(kinds: &[(usize, &str, Option<&str>, f64)]) -> Solution {
    let boxes = kinds.iter().flat_map(|&(count, status, reason, width)| vec![(status, reason, width); count]);
    let root = |((status, reason, width), x): ((&str, Option<&str>, f64), i32)| {
        let x = f64::from(x);
        json!({"status": status, "reason": reason, "point": [x], "box": [[x, x + width]]})
    };
    let roots: Vec<Value> = boxes.zip(0..).map(root).collect();
    let answer = json!({"format": 1, "variables": ["x"], "complete": false, "seconds": 1, "roots": roots});
    Solution::from_json(answer.to_string()).unwrap()
}

fn table_lines(solution: &Solution) -> Vec<String> {
    solution.to_string().lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn the_table_sums_up_crowds_after_the_roots() {
    let solution = crowded(&[
        (256, "pending", None, 0.1),
        (200, "undecided", Some("not isolated"), 1e-6),
        (50, "undecided", Some("pole"), 1.0),
        (1, "undecided", Some("pole"), 0.0),
        (1, "undecided", Some("unbounded"), 1e9),
        (1, "unique", None, 0.0),
    ]);
    let lines = table_lines(&solution);
    let expected = [
        "1 unique x 508 [508, 508]",
        "2 undecided x 506 [506, 506] pole",
        "3-202 undecided x (200 boxes) [256, 455.000001] not isolated",
        "203-252 undecided x (50 boxes) [456, 506] pole",
        "253 undecided x 507 [507, 1000000507] unbounded",
        "254-509 pending x (256 boxes) [0, 255.1]",
    ];
    assert_eq!(lines[1..7], expected);
    assert!(lines[8].starts_with("1 unique root, 252 undecided boxes, 256 pending boxes."));
    assert!(lines[9].contains("--json or --csv"));
    assert_eq!(solution.to_csv().lines().count(), 1 + 509);
    assert_eq!(Solution::from_json(solution.to_json()).unwrap().roots(), solution.roots());
}

#[test]
fn separate_singular_roots_keep_their_rows_within_reason() {
    let singular = |count| table_lines(&crowded(&[(count, "undecided", Some("singular Jacobian"), 0.0)]));
    assert_eq!(singular(100).len(), 1 + 100 + 2);
    let many = singular(1000);
    assert_eq!(many[10], "10 undecided x 9 [9, 9] singular Jacobian");
    assert_eq!(many[11], "11-1000 undecided x (990 boxes) [10, 999] singular Jacobian");
    assert_eq!(table_lines(&crowded(&[(1000, "unique", None, 0.0)])).len(), 1 + 1000 + 2);
}
