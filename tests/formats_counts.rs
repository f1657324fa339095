//! Multiplicities, counts and members in JSON, CSV and the table.

use serde_json::{Value, json};
use vroots::{Reason, Root, Solution};

const STORED: &str = include_str!("data/format-1/counts.json");

fn table_lines(solution: &Solution) -> Vec<String> {
    solution.to_string().lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn a_stored_answer_opens_and_is_written_again() {
    let solution = Solution::from_json(STORED).unwrap();
    let each = |count: fn(&Root) -> Option<u32>| {
        solution.roots().iter().map(|root| count(root).unwrap_or(0)).collect::<Vec<_>>()
    };
    assert_eq!(each(Root::multiplicity), [2, 0, 5, 0, 0, 0, 0]);
    assert_eq!(each(Root::at_least), [0, 1, 0, 2, 1, 0, 0]);
    assert_eq!(each(Root::at_most), [0, 0, 0, 2, 3, 2, 0]);
    let (close, narrowed) = (&solution.roots()[3], &solution.roots()[5]);
    assert_eq!(close.reason(), Some(Reason::CloseRoots));
    assert_eq!(close.members()[1].decimal_point(), ["0.12500000000000000007"]);
    assert_eq!((narrowed.precise_box().unwrap().digits(), narrowed.precise()), (5, None));
    // Decimal bounds widen by a last digit on their way through binary.
    let widened = [("92900", "92899"), ("93100", "93101"), ("06900", "06899"), ("07100", "07101")];
    let expected = widened.iter().fold(STORED.to_owned(), |text, (old, new)| text.replace(old, new));
    assert_eq!(solution.to_json(), expected.trim_end());
}

#[test]
fn the_table_says_it_in_words() {
    let expected = [
        "# status variable point enclosure note",
        "1 unique x -1 [-1, -1] double root",
        "2 boundary x 0 [0, 0] multiplicity 5",
        "3 unique x 2 [2, 2]",
        "4 undecided x 0.125 [0.12499999999999998, 0.12500000000000003] exactly 2 roots (close roots)",
        "4.1 member x 0.12499999999999999993 [0.12499999999999999992899, 0.12499999999999999993101]",
        "4.2 member x 0.12500000000000000007 [0.12500000000000000006899, 0.12500000000000000007101]",
        "5 undecided x -0.5 [-0.625, -0.375] at least 1 root (kink)",
        "6 undecided x 0.75 [0.625, 0.875] 1 to 3 roots (singular Jacobian)",
        "7 undecided x 1.5000 [1.5000000, 1.5000000] at most 2 roots (singular Jacobian)",
    ];
    assert_eq!(table_lines(&Solution::from_json(STORED).unwrap())[..expected.len()], expected);
}

#[test]
fn csv_keeps_its_columns_and_shows_a_precise_box() {
    let csv = Solution::from_json(STORED).unwrap().to_csv();
    let lines: Vec<&str> = csv.lines().collect();
    assert_eq!(lines[..2], ["x,status,reason,x_lower,x_upper", "-1,unique,,-1,-1"]);
    assert_eq!(lines[6..], ["1.5000,undecided,singular Jacobian,1.5000000,1.5000000", "2,unique,,2,2"]);
}

#[test]
fn a_crowd_hides_no_count() {
    let root = |k: u32| {
        let mut root =
            json!({"status": "undecided", "reason": "not isolated", "point": [k], "box": [[k, k + 1]]});
        match k {
            0..200 => root["at_least"] = 1.into(),
            200..220 => root["at_least"] = 2.into(),
            220..240 => root["at_most"] = 1.into(),
            _ => (),
        }
        root
    };
    let roots: Vec<Value> = (0..300).map(root).collect();
    let answer = json!({"format": 1, "variables": ["x"], "complete": true, "seconds": 1, "roots": roots});
    let lines = table_lines(&Solution::from_json(answer.to_string()).unwrap());
    assert_eq!(lines[11], "11-200 undecided x (190 boxes) [10, 200] at least 1 root in each (not isolated)");
    assert_eq!(lines[31], "220 undecided x 219 [219, 220] at least 2 roots (not isolated)");
    assert_eq!(lines[32], "221-280 undecided x (60 boxes) [240, 300] not isolated");
    assert_eq!(lines[33], "281-300 undecided x (20 boxes) [220, 240] at most 1 root in each (not isolated)");
}

#[test]
fn counts_that_make_no_sense_are_refused() {
    for (old, new, words) in [
        (r#""multiplicity":2"#, r#""multiplicity":1"#, "root 1: a `multiplicity` must be above 1"),
        (r#""multiplicity":2"#, r#""multiplicity":-2"#, "line 2"),
        (r#""multiplicity":5"#, r#""at_most":1"#, "root 3: only an undecided box can have"),
        (r#""kink","at_least":1"#, r#""kink","multiplicity":2"#, "root 2: only a proved root can have"),
        (r#""at_least":1,"at_most":3"#, r#""at_least":4,"at_most":3"#, "root 5: `at_least` is above"),
        (r#""at_least":2,"at_most":2"#, r#""at_most":1"#, "root 4: there are more `members`"),
        (r#"["0.12499999999999999993"]"#, "[]", "root 4: each point and box needs"),
        (r#"["1.5000"]"#, r#"["1.5000","0"]"#, "root 6: each point and box needs"),
        ("1.5000", "2.5000", "root 6: a member or a `precise_box` lies outside"),
        ("0.12500000000000000007100", "0.1", "root 4: the precise box is reversed"),
    ] {
        let error = Solution::from_json(STORED.replace(old, new)).unwrap_err().to_string();
        assert!(error.contains(words), "{new}: {error}");
    }
}
