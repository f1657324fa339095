//! The `.json` reader, and telling formats apart.

mod formats_common;

use formats_common::{assert_refused, assert_values};
use vroots::{Error, Format, Problem};

#[test]
fn a_stored_file_keeps_its_meaning() {
    let problem = Problem::from_file("tests/data/format-1/problem.json").unwrap();
    assert_eq!(problem.variables(), ["x", "y", "z"]);
    assert_values(&problem, &[2.0, 3.0, 5.0], &[0.5 + 3.0 - 12.0 + 7.0, 0.5 + 25.0 + 4.0, 2_f64.sin() - 3.0]);
    assert!(problem.domain()[2].is_entire());
}

#[test]
fn bounds_are_exact_and_coefficients_are_doubles() {
    let text = r#"{"equations": [{"power": [-0.1, 1]}], "variables": {"x": [0.1, 3E-1]}}"#;
    let problem = Problem::parse(text, Format::Detect).unwrap();
    let side = problem.domain()[0];
    assert_eq!([side.inf(), side.sup()], [0.1_f64.next_down(), 0.3_f64.next_up()]);
    assert_values(&problem, &[0.1], &[0.0]);
}

#[test]
fn a_faulty_equation_is_placed() {
    for (equation, column, words) in [
        (r#""x + 2x""#, 7, "write `2*x`"),
        (r#""\u03b8\t+ \u03c0 + q""#, 21, "unknown name `q`"),
        (r#""x^2000000""#, 1, "exponent may be at most"),
        (r#"{"power": [[1, 2], [3]]}"#, 20, "ragged: this list has length 1, but the first has 2"),
        (r#"{"power": [[1, 2], 3]}"#, 20, "ragged"),
        (r#"{"power": [[1, [2]]]}"#, 16, "ragged"),
        (r#"{"power": [[], []]}"#, 12, "cannot be empty"),
        (r#"{"power": [[1, NaN]]}"#, 16, "NaN is not a real number"),
        (r#"{"power": [[1, null]]}"#, 16, "must be a finite number"),
        (r#"{"power": [[1, "]"]]}"#, 16, "must be a finite number"),
        (r#"{"power": [[1, 1e999]]}"#, 16, "beyond the largest double"),
        (r#"{"power": [[1, 2,]]}"#, 18, "no comma before a closing bracket"),
        (r#"{"power": [1, 2]}"#, 1, "one axis for each variable"),
        (r#"{"power": 1}"#, 11, "a list of coefficients"),
        (r#"{"legendre": [[1]]}"#, 2, "unknown basis `legendre`"),
        ("[[1]]", 1, "expected an equation"),
        ("'x'", 1, "double quotation marks"),
    ] {
        let text = format!(
            "{{\"variables\": {{\"x\": [0, 1], \"θ\": [0, 1]}}, \"equations\": [\"x\",\n{equation}]}}"
        );
        assert_refused(Format::Json, text, (2, column), words);
    }
}

#[test]
fn a_faulty_document_is_placed() {
    for (rest, column, words) in [
        (r#""variables": {"x": [1, 0]}}"#, 15, "reversed"),
        (r#""variables": {"x": [0,5, 1]}}"#, 20, "decimal points"),
        (r#""variables": {"x": [0, Infinity]}}"#, 24, r#"as "inf""#),
        (r#""variables": {"x": [0, null]}}"#, 24, "expected a bound"),
        (r#""variables": {"x": [0, "2pi"]}}"#, 26, "`2*pi`"),
        (r#""variables": {"x": [0, 1], "x": [0, 2]}}"#, 28, "declared twice"),
        (r#""variables": ["x"]}"#, 14, "as an object"),
        (r#""inequalities": []}"#, 1, "unknown key `inequalities`"),
        (r#""equations": []}"#, 1, "given twice"),
        (r#""format": 2}"#, 11, "reads format 1"),
        (r#""variables": {"#, 14, "ends too early"),
    ] {
        assert_refused(Format::Json, format!("{{\"equations\": [\"x\"],\n{rest}"), (2, column), words);
    }
    assert_refused(Format::Json, "{}", (1, 1), "`variables` is missing");
    assert_refused(
        Format::Json,
        b"{\"equations\": [],\n\"variables\": {\"\xe9\": [0, 1]}}",
        (2, 15),
        "UTF-8",
    );
}

#[test]
fn every_example_is_recognised_by_its_content() {
    let paths: Vec<_> =
        std::fs::read_dir("examples/problems").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() >= 3);
    for path in paths {
        let by_content = Problem::parse(std::fs::read(&path).unwrap(), Format::Detect).unwrap();
        assert_eq!(by_content.domain(), Problem::from_file(&path).unwrap().domain());
    }
    let named_like_a_keyword = Problem::parse("end in [0, 1]\nend", Format::Detect).unwrap();
    assert_eq!(named_like_a_keyword.variables(), ["end"]);
}

#[test]
fn a_missing_file_is_named() {
    let error = Problem::from_file("no/such.eqs").unwrap_err();
    assert!(matches!(error, Error::Io { .. }) && error.to_string().starts_with("no/such.eqs: "));
}

#[test]
fn a_list_of_variables_keeps_its_order() {
    for variables in [r#"[{"y": [0, 1]}, {"x": [2, 3]}]"#, r#"[["y", [0, 1]], ["x", [2, 3]]]"#] {
        let text =
            format!(r#"{{"equations": [{{"power": [[0, 0], [1, 0]]}}, "x"], "variables": {variables}}}"#);
        let problem = Problem::parse(text, Format::Json).unwrap();
        assert_eq!(problem.variables(), ["y", "x"]);
        assert_eq!(problem.domain()[1].inf(), 2.0);
        assert_values(&problem, &[5.0, 7.0], &[5.0, 7.0]);
    }
    for (variables, column, words) in [
        (r#"[{"x": [0, 1], "y": [0, 1]}]"#, 16, "one variable with its interval"),
        (r#"[["x", 0, 1]]"#, 16, "one variable with its interval"),
        (r#"[{"x": [0, 1]}, {"x": [0, 2]}]"#, 32, "declared twice"),
    ] {
        let text = format!(r#"{{"variables": {variables}, "equations": ["x"]}}"#);
        assert_refused(Format::Json, text, (1, column), words);
    }
}
