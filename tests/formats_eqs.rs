//! The `.eqs` reader.

mod formats_common;

use std::f64::consts::{E, PI};

use formats_common::{assert_refused, assert_values};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vroots::{Expr, Format, Problem};

fn in_x(equation: &str) -> Problem {
    format!("x in [-9, 9]\n{equation}").parse().unwrap_or_else(|error| panic!("{equation}: {error}"))
}

#[test]
fn a_stored_file_keeps_its_meaning() {
    let problem = Problem::from_file("tests/data/format-1/problem.eqs").unwrap();
    assert_eq!(problem.variables(), ["x", "y", "z"]);
    assert_values(&problem, &[3.0, 4.0, 1.0], &[12_f64.sin() + 3.5, 23.0, 4.0 - 1.0 / E]);
    let domain = problem.domain();
    assert_eq!(domain[1].sup(), (2.0 * PI).next_up());
    assert!(domain[2].is_entire());
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (formula, at_3) in [
        ("-x^2", -9.0),
        ("2^x^2", 512.0),
        ("2^-x*4", 0.5),
        ("12/-x*2", -8.0),
        ("x - 1 - 1", 1.0),
        ("18/x/2", 3.0),
        ("+x--x", 6.0),
        ("(-x)^(6/2)", -27.0),
        ("-x² + 2*x⁻¹*3 + (x-1)¹⁰", 1017.0),
        ("let a1 = 4; max(a1,2*x,x)", 6.0),
        ("min(x, 5, 2) + max(0,5)", 7.0),
    ] {
        assert_values(&in_x(formula), &[3.0], &[at_3]);
    }
}

#[test]
fn each_name_calls_its_function() {
    type Reference = fn(f64) -> f64;
    #[rustfmt::skip]
    let functions: [(&str, Reference); 20] = [
        ("sqrt", f64::sqrt), ("cbrt", f64::cbrt), ("exp", f64::exp), ("log", f64::ln), ("ln", f64::ln),
        ("log2", f64::log2), ("log10", f64::log10), ("sin", f64::sin), ("cos", f64::cos), ("tan", f64::tan),
        ("asin arcsin", f64::asin), ("acos arccos", f64::acos), ("atan arctan", f64::atan),
        ("sinh", f64::sinh), ("cosh", f64::cosh), ("tanh", f64::tanh), ("abs", f64::abs),
        ("asinh arcsinh arsinh", f64::asinh), ("acosh arccosh", f64::acosh), ("atanh arctanh", f64::atanh),
    ];
    for (names, function) in functions {
        let x = if names.starts_with("acosh") { 1.75 } else { 0.75 };
        for name in names.split(' ') {
            assert_values(&in_x(&format!("{name}(x)")), &[x], &[function(x)]);
        }
    }
}

#[test]
fn decimals_are_exact() {
    assert_values(&in_x("x + (0.1 + 0.2 - 0.3)"), &[0.0], &[0.0]);
    assert_values(&in_x("x = 0.1"), &[0.1], &[5.551115123125783e-18]);
    let side = "x in [0.1, 0.3]\nx".parse::<Problem>().unwrap().domain()[0];
    assert_eq!([side.inf(), side.sup()], [0.1_f64.next_down(), 0.3_f64.next_up()]);
}

#[test]
fn statements_come_in_any_order_and_e_can_be_declared() {
    let problem: Problem = "e*b = 1\nb - e\nb in [0, 1]\ne in [0, 1]".parse().unwrap();
    assert_eq!(problem.variables(), ["b", "e"]);
    assert_values(&problem, &[2.0, 5.0], &[9.0, -3.0]);
    assert_values(&in_x("let e = 2\nx*e"), &[3.0], &[6.0]);
    assert_values(&in_x("x*e"), &[1.0], &[E]);
}

#[test]
fn files_as_people_type_and_save_them_read_alike() {
    let clean = "# é\nθ in [-1, inf]\nθ^2 - 0.001*θ*pi = 0.5/2\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{clean}");
    let typed = [
        marked.as_str(),
        &clean.replace('\n', "\r\n"),
        &clean.replace('\n', "\r"),
        &clean.replace(' ', "\t"),
        &clean.replace(' ', "\u{a0}"),
        &clean.replace('\n', ";\n\n \n"),
        "θ in[-1.,+inf];θ**2-1E-3*θ*pi==.5/2",
        "θ ∈ [−1, ∞]\nθ² – 1e−3×θ·π ＝ ０．５÷2\u{200b}",
    ];
    let saved = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        [b"# caf\xe9\n", clean.as_bytes()].concat(),
    ];
    let expected: Problem = clean.parse().unwrap();
    for bytes in typed.iter().map(|text| text.as_bytes()).chain(saved.iter().map(Vec::as_slice)) {
        let problem = Problem::parse(bytes, Format::Detect).unwrap();
        assert_eq!((problem.variables(), problem.domain()), (expected.variables(), expected.domain()));
        assert_values(&problem, &[2.0], &[3.75 - 0.002 * PI]);
    }
}

#[test]
fn a_faulty_line_is_named_with_its_cause_and_mend() {
    for (line, column, words) in [
        ("2x = 1", 2, "write `2*x`"),
        ("(x+1)(x-1)", 6, "no operator between `)` and `(`"),
        ("x(x+1)", 1, "write `*` before the bracket"),
        ("sin x", 1, "write `sin(...)`"),
        ("x = 0,5", 6, "write `0.5`"),
        ("(0,5*x)", 3, "decimal comma"),
        ("sin(0,5*x)", 6, "decimal comma"),
        ("max(0,5, x)", 6, "decimal comma"),
        ("x = 1 000", 7, "without spaces"),
        ("x = 1.000.000", 5, "one decimal point"),
        ("x + y", 5, "unknown name `y`: declare it"),
        ("X + 1", 1, "did you mean `x`?"),
        ("2*πx", 3, "write `π*x`"),
        ("sqtr(x)", 1, "did you mean `sqrt`?"),
        ("zeta(x)", 1, "there are sqrt, cbrt"),
        ("arcbs(x)", 1, "unknown function"),
        ("sin(x, x)", 1, "takes one argument, not 2"),
        ("min(x)", 1, "two or more"),
        ("x = NaN", 5, "NaN is not a real number"),
        ("x = inf", 1, "inf is not a real number"),
        ("1 + sin(x = 2", 5, "never closed"),
        ("x + 1)", 6, "found `)`"),
        ("x +", 4, "found the end of the text"),
        ("x = 1 = 2", 7, "only inequalities can be chained"),
        ("x =< 1", 3, "`<=`"),
        ("x²^2", 2, "ambiguous"),
        ("2*[x + 1]", 3, "group with `(`"),
        ("√x", 1, "sqrt(...)"),
        ("x // one", 3, "starts with `#`"),
        ("x\u{1b}[2J", 2, "`\\u{1b}`"),
        ("x^2000000", 1, "exponent may be at most"),
        ("x < x^2000000\nx", 1, "exponent may be at most"),
        ("x*e\nlet e = 2", 3, "before its `let`"),
        ("let a = a", 9, "before its `let`"),
        ("let f(2) = 1", 6, "`let f(a, b) = value`"),
        ("let pi = 3", 5, "fixed meaning"),
        ("x in [0, 2]", 1, "`x` is declared twice"),
        ("y in [1, 0]", 1, "write the lower bound first"),
        ("y in [inf, inf]", 1, "empty"),
        ("y in []", 6, "two bounds"),
        ("y in (0, 1)", 6, "closed interval"),
        ("y in [0..1]", 7, "`x in [lower, upper]`"),
        ("y in [0,5; 1]", 8, "write `0.5`"),
        ("y in [0, 1,5]", 11, "write `1.5`"),
        ("y in [0, x]", 1, "bounds must be constants"),
        ("y, z in [0, 1]", 6, "a line of its own"),
    ] {
        assert_refused(Format::Eqs, format!("x in [0, 1]\r\n\r\n{line}"), (3, column), words);
    }
    assert_refused(Format::Eqs, b"x in [0, 1]\nx \xd7 2", (2, 3), "save the file as UTF-8");
    assert_refused(Format::Detect, "# nothing", (1, 1), "declare each unknown");
    assert_refused(Format::Json, " \n", (1, 1), "the input is empty");
}

#[test]
fn one_formula_is_an_expression() {
    let in_e = |expr: Expr| Problem::builder().variable("e", 0, 1).equation(expr).build();
    assert_values(&in_e("e = 2".parse().unwrap()).unwrap(), &[5.0], &[E - 2.0]);
    assert_values(&in_e(Expr::parse_with_variables("e = 2", &["e"]).unwrap()).unwrap(), &[5.0], &[3.0]);
    assert!(
        in_e("q + 1".parse().unwrap()).unwrap_err().to_string().contains("`q` is not a declared variable")
    );
    for (text, words) in
        [("x <= 1", "not an inequality"), ("x\ny", "line 2, column 1"), ("", "expected a number")]
    {
        assert!(text.parse::<Expr>().unwrap_err().to_string().contains(words), "{text}");
    }
}

/// A formula with only the brackets it needs, how tightly it binds, and its value at x = 3.
fn formulas() -> impl Strategy<Value = (String, u8, f64)> {
    let leaf =
        prop_oneof![Just(("x".to_owned(), 4, 3.0)), (1..4_u8).prop_map(|k| (k.to_string(), 4, f64::from(k)))];
    leaf.prop_recursive(4, 12, 2, |part| {
        (part.clone(), 0..5, part).prop_map(|(a, operator, b)| {
            let text = |part: &(String, u8, f64), least| {
                if part.1 < least { format!("({})", part.0) } else { part.0.clone() }
            };
            match operator {
                0 => (format!("{} + {}", text(&a, 0), text(&b, 1)), 0, a.2 + b.2),
                1 => (format!("{} - {}", text(&a, 0), text(&b, 1)), 0, a.2 - b.2),
                2 => (format!("{}*{}", text(&a, 1), text(&b, 2)), 1, a.2 * b.2),
                3 => (format!("-{}", text(&a, 2)), 2, -a.2),
                _ => (format!("{}^2", text(&a, 4)), 3, a.2 * a.2),
            }
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_printed_formula_reads_back((text, _, value) in formulas()) {
        assert_values(&in_x(&text), &[3.0], &[value]);
    }
}
