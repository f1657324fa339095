//! Branches, parameters and missing equations in JSON, CSV and the table.

use serde_json::{Value, json};
use vroots::{Problem, Reason, Solution, Status};

const STORED: &str = include_str!("data/format-1/family.json");

fn table_lines(solution: &Solution) -> Vec<String> {
    solution.to_string().lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// A finished answer with these keys.
fn answer(mut keys: Value) -> Solution {
    for (key, value) in [("format", json!(1)), ("complete", json!(true)), ("seconds", json!(0))] {
        keys[key] = value;
    }
    Solution::from_json(keys.to_string()).unwrap()
}

#[test]
fn stored_problems_open() {
    for name in ["family.eqs", "family-problem.json"] {
        let problem = Problem::from_file(format!("tests/data/format-1/{name}")).unwrap();
        assert_eq!(problem.variables(), ["x", "re(z)", "im(z)", "p"]);
        assert_eq!(problem.parameters(), ["p"]);
        assert_eq!(problem.residuals(&[1.0, 3.0, 4.0, 2.0]).unwrap(), [-7.0, 21.5, -7.0]);
    }
}

#[test]
fn a_stored_answer_opens_and_is_written_again() {
    let solution = Solution::from_json(STORED).unwrap();
    assert_eq!((solution.parameters(), solution.missing_equations()), (&["p".to_owned()][..], 1));
    let roots = solution.roots();
    assert_eq!(
        (roots[0].status(), roots[0].free(), roots[1].free()),
        (Status::Branch, &[1, 2][..], &[0, 2][..])
    );
    assert_eq!(roots[2].reason(), Some(Reason::Inequality));
    assert_eq!(solution.to_json(), STORED.trim_end());
}

#[test]
fn a_malformed_family_is_refused() {
    for (old, new, words) in [
        (r#"["p"]"#, r#"["q"]"#, "`q` in `parameters` is not among the `variables`"),
        (r#"["p"]"#, r#"["p","p"]"#, "`parameters` has a name twice"),
        (r#"equations":1"#, r#"equations":2"#, "leave no unknown"),
        (r#"equations":1"#, r#"equations":18446744073709551615"#, "leave no unknown"),
        (r#"equations":1"#, r#"equations":-1"#, "line 1"),
        (r#""parameters":["p"],"missing_equations":1,"#, "", "root 1: a branch needs `parameters`"),
        (r#""free":["x","p"],"#, "", "root 2: a branch needs a name in `free`"),
        (r#"["x","p"]"#, r#"["p"]"#, "root 2: a branch needs a name in `free`"),
        (r#"["x","p"]"#, r#"["p","p"]"#, "root 2: `free` has a name twice"),
        (r#"["x","p"]"#, r#"["w","p"]"#, "root 2: `w` in `free`"),
        (r#""undecided""#, r#""undecided","free":["p"]"#, "root 3: only a branch"),
        (r#"["x","p"]"#, r#"["x","p"],"at_most":1"#, "root 2: only an undecided box"),
    ] {
        let error = Solution::from_json(STORED.replace(old, new)).unwrap_err().to_string();
        assert!(error.contains(words), "{new}: {error}");
    }
}

#[test]
fn the_table_gives_the_ranges_of_each_branch() {
    let expected = [
        "There is 1 equation fewer than unknowns, so any roots form curves, not points. Is an equation forgotten?",
        "",
        "# status variable point enclosure reason",
        "1 branch x (2 boxes) [-1.23457, -0.12345]",
        "y [0, 0.75]",
        "p [1000, 1000.123457]",
        "2 branch x (1 box) [2, 2]",
        "y [0, inf]",
        "p [1000, 1001]",
        "3 undecided x 0 [0, 0] edge of an inequality",
        "y 0 [0, 0]",
        "p 1000 [1000, 1000]",
        "",
        "2 branches, 1 undecided box. The search finished in 500.0ms.",
    ];
    assert_eq!(table_lines(&Solution::from_json(STORED).unwrap())[..expected.len()], expected);
}

#[test]
fn a_long_branch_has_one_entry() {
    let root =
        |k: u32| json!({"status": "branch", "free": ["p"], "point": [k, k], "box": [[k, k + 1], [k, k + 1]]});
    let roots: Value = (0..5000).map(root).collect();
    let lines = table_lines(&answer(json!({"variables": ["x", "p"], "parameters": ["p"], "roots": roots})));
    assert_eq!(
        lines[..3],
        ["# status variable point enclosure", "1 branch x (5000 boxes) [0, 5000]", "p [0, 5000]"]
    );
    assert!(lines[4].starts_with("1 branch. The search finished"), "{lines:?}");
}

#[test]
fn missing_equations_are_told_first_even_with_no_roots() {
    for (variables, missing, words) in [
        (
            ["x", "y", "z", "w"],
            2,
            "There are 2 equations fewer than unknowns, so any roots form surfaces, not",
        ),
        (["x", "y", "z", "w"], 3, "surfaces of 3 dimensions, not points. Are equations forgotten?"),
        (["x", "re(z)", "im(z)", "w"], 1, "fewer than unknowns (a complex one counts as two)"),
    ] {
        let lines =
            table_lines(&answer(json!({"variables": variables, "missing_equations": missing, "roots": []})));
        assert!(lines[0].contains(words) && lines[2].starts_with("No roots."), "{lines:?}");
    }
}

#[test]
fn only_a_family_gains_keys_and_a_column() {
    let csv = Solution::from_json(STORED).unwrap().to_csv();
    let last_cells: Vec<&str> = csv.lines().filter_map(|line| line.rsplit(',').next()).collect();
    assert_eq!(last_cells, ["free", "y p", "x p", "", "y p"]);
    let root = json!({"status": "undecided", "reason": "overdetermined", "at_most": 1, "point": [0], "box": [[0, 0]]});
    let points = answer(json!({"variables": ["x"], "roots": [root]}));
    assert_eq!(points.to_csv(), "x,status,reason,x_lower,x_upper\n0,undecided,overdetermined,0,0\n");
    assert!(["parameters", "missing", "free"].iter().all(|key| !points.to_json().contains(key)));
    assert_eq!(table_lines(&points)[1], "1 undecided x 0 [0, 0] at most 1 root (overdetermined)");
}
