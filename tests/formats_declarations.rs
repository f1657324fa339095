//! Complex unknowns, parameters and systems that are not square, in `.eqs`, `.json` and single formulas.

mod formats_common;

use formats_common::{assert_refused, assert_values};
use vroots::{Expr, Format, Problem};

const Z: &str = "z in [-9, 9] + i*[-9, 9]";

fn read(text: &str) -> Problem {
    Problem::parse(text, Format::Detect).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn ends(problem: &Problem) -> Vec<[f64; 2]> {
    problem.domain().iter().map(|side| [side.inf(), side.sup()]).collect()
}

#[test]
fn declarations_keep_their_order() {
    for text in [
        "z = p*x + i; x = 1; x in [0, 1]; parameter p in [2, 3]; z in [4, 5] + i*[6, 7]",
        r#"{"parameters": ["p"], "equations": ["z = p*x + i", "x = 1"],
            "variables": {"x": [0, 1], "p": [2, 3], "z": {"im": [6, "7"], "re": [4, 5]}}}"#,
    ] {
        let problem = read(text);
        assert_eq!(problem.variables(), ["x", "p", "re(z)", "im(z)"]);
        assert_eq!(problem.parameters(), ["p"]);
        assert_eq!(ends(&problem), [[0., 1.], [2., 3.], [4., 5.], [6., 7.]]);
        assert_values(&problem, &[2., 3., 10., 20.], &[4., 19., 1.]);
    }
}

#[test]
fn a_rectangle_has_several_spellings() {
    for rest in
        ["+ i*[3, 4]", "+j*[3,4]", "+ 1j*[3, 4]", "+ i[3, 4]", "+ [3, 4]*i", "+ [3, 4]i", "＋ i·[3, 4]"]
    {
        assert_eq!(ends(&read(&format!("z ∈ [1, Sqrt[1] + 1] {rest}\nz = i"))), [[1., 2.], [3., 4.]]);
    }
    assert!(!read("x in [1, Sqrt[1] + 1]; x").is_complex());
}

#[test]
fn formulas_take_complex_values() {
    // At z = 3 + 4i.
    for (lines, value) in [
        ("z*i", [-4.0, 3.0]),
        ("z + 2i - 1.5e1j + .5i", [3.0, -8.5]),
        ("z/2i", [2.0, -1.5]),
        ("z + 2i^2", [-1.0, 4.0]),
        ("conj(z) + re(z) + 10*im(z)", [46.0, -4.0]),
        ("np.conjugate(z) + real(z) + 10*imag(z) + Re[z]", [49.0, -4.0]),
        ("z + arg(z) + angle(z) + cmath.pi", [3.0 + 2.0 * 4_f64.atan2(3.0) + std::f64::consts::PI, 4.0]),
        ("let f(t) = i*t; f(z)", [-4.0, 3.0]),
        ("let i = 10; z + i + 2i", [13.0, 6.0]),
        ("let f(i) = i*z; f(2) + i", [6.0, 9.0]),
        ("sum(i = 1:2, i*z + 1i) + i", [9.0, 15.0]),
        ("let re(t) = 2*t; re(z)", [6.0, 8.0]),
    ] {
        assert_values(&read(&format!("{lines}\n{Z}")), &[3.0, 4.0], &value);
    }
    assert_values(&read(&format!("{Z}; re(z) = 1; im(z) = 1")), &[3.0, 4.0], &[2.0, 3.0]);
    assert_values(&read("i in [0, 9] + i*[0, 9]; i^2 = 1i"), &[3.0, 4.0], &[-7.0, 23.0]);
}

#[test]
fn a_tensor_has_one_axis_for_each_name() {
    let problem = read(
        r#"{"variables": {"z": {"re": [0, 9], "im": [0, 9]}, "p": [0, 9]}, "parameters": ["p"],
            "equations": [{"power": [[0, 1], [0, 0], [1, 0]]}]}"#,
    );
    assert_values(&problem, &[3.0, 4.0, 2.0], &[-5.0, 24.0]);
}

#[test]
fn the_new_words_are_still_the_users() {
    for name in ["i", "j", "parameter", "re", "im", "arg", "conj", "real", "imag", "conjugate", "angle"] {
        for text in [
            format!("{name} in [0, 9]\n{name}^2 = 4"),
            format!("x in [0, 9]\nlet {name} = 4\nx^2 = {name}"),
            format!("x in [0, 9]\nlet {name}(t) = t^2\n{name}(x) = 4"),
            format!("x in [0, 9]\n{name}(t) = t^2\n{name}(x) = 4"),
        ] {
            let problem = read(&text);
            assert!(!problem.is_complex() && problem.parameters().is_empty());
            assert_values(&problem, &[3.0], &[5.0]);
        }
    }
    assert_eq!(read("x in [0, 1]; parameter parameter in [0, 1]; x = parameter").parameters(), ["parameter"]);
}

#[test]
fn a_system_need_not_be_square() {
    assert_values(&read("x in [0, 1]; y in [0, 1]; x = y"), &[3.0, 1.0], &[2.0]);
    assert_values(&read("x in [0, 1]; x; x = 1"), &[3.0], &[3.0, 2.0]);
    assert_refused(Format::Eqs, "\nx in [0, 1]; x < 1", (2, 1), "add an equation");
    assert_refused(Format::Eqs, "parameter p in [0, 1]\np = 1", (2, 1), "declare each unknown");
}

#[test]
fn slips_get_their_mend() {
    let declare = "declare one, as in `z in [-1, 1] + i*[-1, 1]`";
    for (line, column, words) in [
        ("x = 1i", 5, declare),
        ("x = 2.5j", 5, "`2.5j` is imaginary"),
        ("x = 2*i", 7, declare),
        ("x = im(x)", 5, declare),
        ("re(x) = 1", 1, declare),
        ("x = sum(i = 1:3, 2i)", 18, "for a product, write `2*i`"),
        ("x = 2ix", 6, "write `2*ix`"),
        ("z in [-1 - i, 1 + i]", 12, declare),
        ("z in [0, 1] + [0, 1]", 21, "`[a, b] + i*[c, d]`"),
        ("z in [0, 1] + k*[0, 1]", 15, "`[a, b] + i*[c, d]`"),
        ("z in [0, 1] - i*[0, 1]", 13, "`[a, b] + i*[c, d]`"),
        ("z in [0, 1] × [0, 1]", 13, "`[a, b] + i*[c, d]`"),
        ("z in [0, 1] + i*[1, 0]; z = x", 1, "`im(z)` is reversed"),
        ("complex z in [0, 1]", 1, "leave out `complex`"),
        ("z in [0, 1] + i*[0, 1]; z = j", 29, "for the imaginary unit, write `1i`"),
        ("z in [0, 1] + i*[0, 1]; iz = x", 25, "write `i*z`"),
        ("z in [0, 1] + i*[0, 1]; i(z) = x", 25, "write `*` before the bracket"),
        ("z in [0, 1] + i*[0, 1]; z = x; z < 1", 32, "take `re`, `im` or `abs`"),
        ("parameter p in [0, 1] + i*[0, 1]", 23, "`p` cannot be complex: declare two real ones"),
        (
            "parameter p in [0, 1]; y in [0, 2*p]; x",
            24,
            "uses a parameter, `p`; bounds must be constants: give",
        ),
        ("parameter x in [0, 1]", 11, "declared twice"),
        ("parameter p = 2", 1, "or `let p = value`"),
        ("parameter p, q in [0, 1]", 16, "a line of its own"),
        ("param p in [0, 1]", 1, "`parameter p in [lower, upper]`"),
        ("let p in [0, 1]", 1, "`parameter p in [lower, upper]`"),
        ("let k = [1, 2]", 9, "`parameter k in [lower, upper]`"),
        ("x = 3*[1, max(2, 3)]", 7, "an interval is no value"),
        ("x = 3*[1 + max(2, 3)]", 7, "group with `(` and `)`"),
        ("x = 2 ± 0.1", 7, "`parameter p in [lower, upper]`"),
    ] {
        assert_refused(Format::Eqs, format!("x in [0, 1]\n{line}"), (2, column), words);
    }
}

#[test]
fn slips_in_json_get_their_mend() {
    for (rest, column, words) in [
        (r#""z": {"re": [0, 1]}}}"#, 6, r#"{"re": [a, b], "im": [c, d]}"#),
        (r#""z": {"re": [0, 1], "re": [0, 1]}}}"#, 6, r#"{"re": [a, b], "im": [c, d]}"#),
        (r#""z": {"re": [0, 1], "im": 1}}}"#, 27, "expected an interval"),
        (r#""z": {"re": [0, 1], "im": [0, 1]}}, "parameters": ["z"]}"#, 6, "cannot be complex"),
        (r#""p": [0, 1]}, "parameters": {"p": [0, 1]}}"#, 29, "with its interval under `variables`"),
        (r#""p": [0, 1]}, "parameters": ["q"]}"#, 30, "`q` has no interval"),
        (r#""p": [0, 1]}, "parameters": ["p", "p"]}"#, 35, "listed twice"),
        (r#""p": [0, "1i"]}}"#, 11, "no unknown is complex"),
    ] {
        let text = format!("{{\"equations\": [\"x\"], \"variables\": {{\"x\": [0, 1],\n{rest}");
        assert_refused(Format::Json, text, (2, column), words);
    }
}

#[test]
fn a_single_formula_may_be_complex() {
    let complex = Problem::builder().complex_variable("z", [0, 9], [0, 9]);
    for expr in [
        "conj(z) = 2j".parse(),
        Expr::parse_with_variables("conj(z) = 2i", &["z"]),
        Expr::parse_complex("conj(z) = 2*i", &["z"]),
    ] {
        assert_values(&complex.clone().equation(expr.unwrap()).build().unwrap(), &[3.0, 4.0], &[3.0, -6.0]);
    }
    assert_eq!("i*re".parse::<Expr>().unwrap().variables(), ["i", "re"]);
    assert_eq!(Expr::parse_complex("i*z", &["i", "z"]).unwrap().variables(), ["i", "z"]);
    assert!(Expr::parse_with_variables("i*z", &["z"]).is_err());
    let real = Problem::builder().variable("x", 0, 1).equation("x = 2j".parse::<Expr>().unwrap());
    assert!(real.build().unwrap_err().to_string().contains("complex unknown"));
}
