//! Large inputs work, and those past a limit are refused, all on a small stack.

mod formats_common;

use formats_common::{assert_refused, assert_values};
use vroots::{Format, Problem, limits};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(512 << 10).spawn(test).unwrap().join().unwrap();
}

fn eqs(formula: &str) -> String {
    format!("x in [0, 1]\n{formula}")
}

fn minibex(constraints: &str) -> String {
    format!("variables x; function f(a) return f(a); end constraints\n{constraints} end")
}

fn json(equation: &str) -> String {
    format!("{{\"variables\": {{\"x\": [0, 1]}}, \"equations\": [\n{equation}]}}")
}

#[track_caller]
fn assert_past_limit(text: &str, words: &str) {
    let error = Problem::parse(text, Format::Detect).map(drop).unwrap_err().to_string();
    assert!(error.contains(words) && error.len() < 300, "{error}");
}

#[test]
fn long_and_deep_formulas_are_read() {
    on_a_small_stack(|| {
        let sum = (1..=100_000).map(|k| format!("{k}.1*x^{k}")).collect::<Vec<_>>().join(" + ");
        let horner = format!("{}1{}", "1 + x*(".repeat(20_000), ")".repeat(20_000));
        let lets: String = (0..20_000).map(|k| format!("let a{} = a{k}*a{k}\n", k + 1)).collect();
        let shifts: String = (0..30_000).map(|k| format!("let a{} = a{k} + 1\n", k + 1)).collect();
        let powers: String = (0..30_000).map(|k| format!("+ x^a{k}")).collect();
        let sums: String = (0..limits::BLOCK_NESTING).map(|k| format!("sum(i{k} = 1:1, ")).collect();
        for (text, at_1) in [
            (eqs(&sum), 5_000_060_000.0),
            (eqs(&horner), 20_001.0),
            (eqs(&format!("{}x", "-".repeat(50_000))), 1.0),
            (eqs(&format!("let a0 = x\n{lets}a20000")), 1.0),
            (eqs(&format!("let a0 = pi\n{shifts}{powers}")), 30_000.0),
            (json(&format!("\"{horner}\"")), 20_001.0),
            (minibex(&format!("{horner} = 0;")), 20_001.0),
            (minibex("sum(i = 1:100000, i*x) = 0;"), 5_000_050_000.0),
            (minibex(&format!("{sums}x{} = 0;", ")".repeat(limits::BLOCK_NESTING))), 1.0),
        ] {
            assert_values(&Problem::parse(text, Format::Detect).unwrap(), &[1.0], &[at_1]);
        }
    });
}

#[test]
fn nesting_is_limited() {
    on_a_small_stack(|| {
        let open = "(".repeat(limits::NESTING + 1);
        assert_refused(Format::Eqs, eqs(&open), (2, limits::NESTING + 1), "nested at most");
        assert_past_limit(&minibex(&open), "nested at most");
        assert_past_limit(&minibex(&"for i = 1:2;".repeat(10_000)), "nested at most 64");
        assert_past_limit(&minibex("f(x) = 0;"), "nested at most 64");
        let lists = "[".repeat(1_000_000) + &"]".repeat(1_000_000);
        assert_past_limit(&json(&format!("{{\"power\": {lists}}}")), "nested at most 32");
        assert_past_limit(&lists, "expected an object");
    });
}

#[test]
fn expansion_is_limited() {
    let doubling: String =
        (0..60).map(|k| format!("function f{}(a) return f{k}(f{k}(a)); end ", k + 1)).collect();
    for text in [
        minibex("for i = -2147483647:2147483647; end"),
        minibex("for i = 1:100000; for j = 1:100000; end end"),
        minibex("sum(i = 1:1000000000, x) = 0;"),
        format!("function f0(a) return a; end {doubling} variables x; constraints f60(x) = 0; end"),
        "constants M[2000000000][2000000000] = 0;".to_owned(),
        "constants M[300][300] = 1; N[300][300] = M*M;".to_owned(),
    ] {
        assert_past_limit(&text, "written out in full");
    }
}

#[test]
fn counts_are_limited() {
    let variables: String = (0..=limits::VARIABLES).map(|k| format!("x{k} in [0, 1]\n")).collect();
    assert_past_limit(&variables, "at most 10000 variables");
    assert_past_limit("variables x[100000][100000];", "at most 10000 variables");
    assert_past_limit(&minibex("for i = 1:20000; x = i; end"), "at most 10000 equations");
    assert_past_limit(&minibex("for i = 1:20000; x <= i; end"), "at most 10000 inequalities");
    assert_past_limit(&eqs(&"x+".repeat(limits::TOKENS / 2)), "numbers, names and signs");
    assert_past_limit(&eqs(&"x".repeat(limits::NAME_BYTES + 1)), "a name may take at most");
    let tensor = |length: usize| json(&format!("{{\"power\": [{}1]}}", "1,".repeat(length)));
    assert_past_limit(&tensor(limits::TENSOR_DEGREE + 1), "the tensor has degree");
    assert_past_limit(&tensor(limits::TENSOR_COEFFICIENTS), "coefficients in a tensor");
    let error = Problem::parse(vec![0; limits::FILE_BYTES + 1], Format::Detect).unwrap_err();
    assert!(error.to_string().contains("at most 256 MiB"));
}

#[test]
fn exact_constants_are_limited() {
    assert_past_limit(&eqs("x = 1e999999999999"), "exponent may be at most");
    assert_past_limit(&eqs(&"1".repeat(200_000)), "at most 100000 digits");
    assert_past_limit(&eqs("x^10^10^10"), "exponent may be at most");
    assert_past_limit(&eqs(&format!("x{}", " + 0e99999".repeat(5000))), "very long exact constants");
    assert_past_limit(
        &eqs(&format!("let a = 1e99999\nx{}", " + a*x".repeat(5000))),
        "very long exact constants",
    );
}
