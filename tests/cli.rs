//! The `vroots` command, run as a user runs it.

#![cfg(feature = "cli")]

use std::io::Write;
use std::process::{Child, Command, Stdio};

use vroots::{Solution, Status, Stop};

const CIRCLE: &str = "examples/problems/circle.eqs";
/// Far more roots than any run can list.
const ENDLESS: &str = "x in [1, 2]; y in [1, 2]; sin(1e7*x*y) = 0.5; sin(1e7*x/y) = 0.5";

struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_vroots"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn feed(child: &mut Child, input: &str) {
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
}

fn finish(child: Child) -> Run {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code(), out, err }
}

fn run(arguments: &[&str], input: &str) -> Run {
    let mut child = start(arguments);
    feed(&mut child, input);
    finish(child)
}

#[track_caller]
fn answer(arguments: &[&str], input: &str, code: i32) -> Solution {
    let run = run(&[&["solve", "--json"], arguments].concat(), input);
    assert_eq!((run.code, run.err.as_str()), (Some(code), ""));
    Solution::from_json(run.out).unwrap()
}

#[test]
fn a_file_standard_input_and_options_give_one_answer() {
    let from_file = answer(&[CIRCLE], "", 0);
    assert!(from_file.roots()[1].bounds()[0].contains(0.7390851332151607));
    let inline = ["-e", "x^2 + y^2 = 1", "-e", "-sin(x) + y", "--in", "x=-2..2", "--in", "y = [-2, 2]"];
    assert!(answer(&inline, "", 0).roots()[1].bounds()[0].contains(0.7390851332151607));
    for input in [
        include_str!("../examples/problems/circle.eqs"),
        r#"{"variables": {"x": [-2, 2], "y": [-2, 2]}, "equations": ["x^2 + y^2 = 1", "y = sin(x)"]}"#,
        "variables x in [-2, 2], y in [-2, 2]; constraints x^2 + y^2 = 1; y = sin(x); end",
    ] {
        assert_eq!(answer(&["-", "--threads", "2"], input, 0).roots(), from_file.roots());
    }
}

#[test]
fn corners_give_a_rectangle() {
    let (pi, inf) = (std::f64::consts::PI.next_up(), f64::INFINITY);
    for (corners, expected) in [
        ("-5-5i..6+6i", [-5.0, 6.0, -5.0, 6.0]),
        ("0..1+2i", [0.0, 1.0, 0.0, 2.0]),
        ("-1-i..1+j", [-1.0, 1.0, -1.0, 1.0]),
        (" −1 − i .. 2j + 1 + i", [-1.0, 1.0, -1.0, 3.0]),
        ("-pi-2i..pi+2i", [-pi, pi, -2.0, 2.0]),
        ("-i*pi-1..pi*i/2+2**-1", [-1.0, 0.5, -pi, pi / 2.0]),
        ("-5e-1-2.5E-1i..(1+1)*-i*-1+1e+1", [-0.5, 10.0, -0.25, 2.0]),
        ("-inf-i*inf..sum(k=1:2, k)+inf*i", [-inf, 3.0, -inf, inf]),
        ("[-1,1]+i*[-2,2]", [-1.0, 1.0, -2.0, 2.0]),
    ] {
        // The search box itself is the answer of a run that is given no time.
        let solution = answer(&["-e", "sin(z)", "--timeout", "0", "--in", &format!("z={corners}")], "", 3);
        assert_eq!(solution.variables(), ["re(z)", "im(z)"]);
        let ends = solution.roots()[0].bounds().iter().flat_map(|side| [side.inf(), side.sup()]);
        assert_eq!(ends.collect::<Vec<_>>(), expected, "{corners}");
    }
    assert_eq!(answer(&["-e", "x = 2", "--in", "x=0..sum(i=1:2, i)"], "", 0).variables(), ["x"]);
    assert_eq!(answer(&["-e", "z^3 = i", "--in", "z=-2-2i..2+2i"], "", 0).roots().len(), 3);
}

#[test]
fn a_parameter_gives_branches() {
    let arguments = ["-e", "x^2 = p", "--parameter", "p=1..4", "--in", "x=-3..3", "--resolution", "1e-4"];
    let solution = answer(&arguments, "", 0);
    assert_eq!((solution.variables().join(" "), solution.parameters().join(" ")), ("p x".into(), "p".into()));
    let x = solution.branches()[1].bounds()[1].abs();
    assert!((0.999..=1.0).contains(&x.inf()) && (2.0..=2.001).contains(&x.sup()), "{x}");
    assert!(solution.roots().iter().all(|root| root.status() == Status::Branch && root.free() == [0]));
    let table = run(&[&["solve"], &arguments[..]].concat(), "").out;
    assert!(table.lines().count() < 10 && table.contains("2 branches. "), "{table}");
}

#[test]
fn a_forgotten_equation_is_told() {
    let arguments = ["solve", "-e", "x + y = 1", "--in", "x=0..1", "--in", "y=0..1", "--csv"];
    assert!(run(&arguments[..7], "").out.starts_with("There is 1 equation fewer than unknowns"));
    assert!(run(&arguments, "").err.contains("fewer equations than unknowns"));
}

#[test]
fn inequalities_drop_roots_in_every_format() {
    let roots = |input: String| {
        answer(&["-"], &input, 0).roots().iter().map(|root| root.point()[0]).collect::<Vec<_>>()
    };
    for (condition, kept) in
        [("x <= -0.5", -1.0), ("x < -0.5", -1.0), ("x ≥ 0.5", 1.0), ("-0.5 > x", -1.0), ("0.5 ≤ x", 1.0)]
    {
        assert_eq!(roots(format!("x in [-2, 2]; x^3 = x; {condition}")), [kept]);
        assert_eq!(roots(format!("variables x; constraints x^3 = x; {condition}; end")), [kept]);
        assert_eq!(
            roots(format!(r#"{{"variables": {{"x": [-2, 2]}}, "equations": ["{condition}", "x^3 = x"]}}"#)),
            [kept]
        );
    }
    assert_eq!(roots("x in [-2, 2]; x^3 = x; -0.5 < x <= 0.5".to_owned()), [0.0]);
    assert_eq!(roots("variables x; constraints x^3 = x; 2*x in [-1, 1]; end".to_owned()), [0.0]);
}

#[test]
fn multiplicities_and_counts_are_told() {
    for (equation, words, key) in [
        ("x^2 = 0", "double root", r#""multiplicity":2"#),
        ("x^2 - 2*sqrt(2)*x + 2 = 0", "at most 2 roots (singular Jacobian)", r#""precise_box":{"#),
        ("x^50 = 2*(10*x - 1)^2", "exactly 2 roots (close roots)", r#""members":[{"#),
    ] {
        let arguments = ["solve", "-e", equation, "--in", "x=-2..2", "--digits", "20", "--json"];
        let (table, json) = (run(&arguments[..7], "").out, run(&arguments, "").out);
        assert!(table.contains(words) && json.contains(key), "{table}\n{json}");
        assert!(Solution::from_json(json).unwrap().to_string().contains(words));
    }
}

#[test]
fn digits_reach_every_form_of_output() {
    let arguments = ["solve", "-e", "x^2 = 2", "--in", "x=0..2", "--digits", "30"];
    for form in [&[][..], &["--csv"], &["--json"]] {
        let out = run(&[&arguments[..], form].concat(), "").out;
        let numbers: Vec<&str> =
            out.split(|c: char| c != '.' && !c.is_ascii_digit()).filter(|word| word.len() > 30).collect();
        let [point, lower, upper] = numbers[..] else { panic!("{out}") };
        assert_eq!(point, "1.41421356237309504880168872421");
        assert!(
            lower <= "1.41421356237309504880168872420969" && upper >= point && upper.len() == point.len() + 3
        );
    }
}

#[test]
fn the_table_has_a_line_for_each_coordinate() {
    let out =
        run(&["solve", "-e", "x = -1", "-e", "y = 0.5", "--in", "x=-inf..0", "--in", "y=0..pi"], "").out;
    let lines: Vec<&str> = out.lines().collect();
    assert_eq!(lines[0], "#  status  variable   point  enclosure");
    assert!(lines[1].starts_with("1  unique  x         -1      [-1"), "{out}");
    assert!(lines[2].starts_with("           y          0.5    [0."), "{out}");
    assert!(lines[4].starts_with("1 unique root. The search finished in "), "{out}");
}

#[test]
fn a_limit_gives_the_partial_answer_and_code_3() {
    for (limit, stop) in [(["--max-boxes", "5"], Stop::MaxBoxes), (["--timeout", "0"], Stop::Timeout)] {
        let solution = answer(&[&["-"], &limit[..]].concat(), ENDLESS, 3);
        assert_eq!(solution.stop(), Some(stop));
        assert!(solution.roots().iter().any(|root| root.status() == Status::Pending));
    }
    assert!(run(&["solve", "-", "--csv", "--max-boxes", "5"], ENDLESS).err.contains("stopped early"));
    assert!(answer(&[CIRCLE, "--timeout", "1e300"], "", 0).is_complete());
}

#[test]
fn bad_input_gives_code_2_and_the_cause() {
    for (arguments, words) in [
        (&["no/such.eqs"][..], "no/such.eqs: "),
        (&["Cargo.toml"], "Cargo.toml: line "),
        (&["-"], "standard input: line 1, column 1: the input is empty"),
        (&["-e", "1 + 2x", "--in", "x=0..1"], "-e '1 + 2x', column 6: no operator"),
        (&["-e", "x", "--in", "x=1..0"], "--in 'x=1..0': the interval of `x` is reversed"),
        (&["-e", "x", "--in", "x=0,5..1"], "decimal comma"),
        (&["-e", "x", "--in", "x=0...5"], "ambiguous"),
        (&["-e", "x", "--in", "0..1"], "NAME=LOWER..UPPER"),
        (&["-e", "x"], "--in"),
        (&["-e", "x = 1i", "--in", "x=0..1"], "no unknown is complex"),
        (&["-e", "z", "--in", "z=0..1/2i"], "--in 'z=0..1/2i': write each corner as a sum"),
        (&["-e", "z", "--in", "z=0..i^2"], "write each corner as a sum"),
        (&["-e", "z", "--in", "z=0..i*i"], "write each corner as a sum"),
        (&["-e", "z", "--in", "z=-(1+i)..1+i"], "write each corner as a sum"),
        (&["-e", "z", "--in", "z=-1+i..1-i"], "`im(z)` is reversed"),
        (&["-e", "z", "--in", "z=0..1+0,5i"], "decimal comma"),
        (&["-e", "x = p", "--in", "x=0..1", "--parameter", "p=3"], "--parameter 'p=3': write NAME=LOWER"),
        (&["-e", "x = p", "--in", "x=0..1", "--parameter", "p=0..i"], "--parameter 'p=0..i': the parameter"),
        (&["-e", "x = p", "--parameter", "p=0..1", "--in", "x=0..p"], "--in 'x=0..p': a bound of `x` uses a"),
        (&["-e", "x = p", "--in", "x=0..1", "--parameter", "p=0..1", "--digits", "9"], "isolated roots"),
        (&[CIRCLE, "--parameter", "p=0..1"], "cannot be used with"),
        (&[CIRCLE, "--resolution", "-1"], "the resolution must be from"),
        (&[CIRCLE, "--resolution", "0.1", "--float"], "cannot be used with"),
        (&[CIRCLE, "-e", "x"], "cannot be used with"),
        (&[CIRCLE, "--json", "--csv"], "cannot be used with"),
        (&[CIRCLE, "--timeout", "-1"], "number of seconds"),
        (&[CIRCLE, "--timeout", "nan"], "number of seconds"),
        (&[CIRCLE, "--threads", "0"], "threads must be from 1"),
        (&[CIRCLE, "--digits", "0"], "digits must be from 1"),
        (&[CIRCLE, "--max-precision", "10"], "must be from 53"),
        (&[CIRCLE, "--plot", "roots.png"], "must end in .svg"),
        (&[CIRCLE, "--plot", "no/such/roots.svg"], "there is no folder no/such"),
        (
            &["examples/problems/ignition.mbx", "--plot", "roots.svg"],
            "1 or 2 variables, but the problem has 6",
        ),
    ] {
        let run = run(&[&["solve"], arguments].concat(), "");
        assert!(
            run.code == Some(2) && run.out.is_empty() && run.err.contains(words),
            "{arguments:?}: {}",
            run.err
        );
    }
}

#[test]
fn a_plot_is_saved_beside_the_answer() {
    let path = format!("{}/circle-{}.svg", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    assert_eq!(answer(&[CIRCLE, "--plot", &path], "", 0).roots().len(), 2);
    assert!(std::fs::read_to_string(&path).unwrap().trim_end().ends_with("</svg>"));
    std::fs::remove_file(path).unwrap();
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let mut child = start(&["solve", "-"]);
    drop(child.stdout.take());
    feed(&mut child, "x in [0, 100]; sin(x)");
    let run = finish(child);
    assert_eq!((run.code, run.err.as_str()), (Some(0), ""));
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_the_partial_answer() {
    // A signal that comes before the search starts ends the process, so each try waits longer.
    let interrupted = (0..10).map(|doubling| {
        let mut child = start(&["solve", "-", "--json", "--threads", "1"]);
        feed(&mut child, ENDLESS);
        std::thread::sleep(std::time::Duration::from_millis(30 << doubling));
        assert!(
            Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
        );
        finish(child)
    });
    let run = interrupted.into_iter().find(|run| !run.out.is_empty()).unwrap();
    assert_eq!((run.code, Solution::from_json(run.out).unwrap().stop()), (Some(3), Some(Stop::Cancelled)));
}

#[test]
fn help_has_examples_and_completions_have_the_options() {
    assert!(run(&["--help"], "").out.contains("Examples:\n  vroots solve"));
    assert!(run(&["solve", "--help"], "").out.contains("--in 'x=-2..2'"));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(run(&["completions", shell], "").out.contains("max-precision"), "{shell}");
    }
}

#[test]
fn check_confirms_a_stored_answer_and_names_what_is_wrong_with_another() {
    let stored = run(&["solve", CIRCLE, "--json", "--certificate"], "");
    assert_eq!((stored.code, stored.err.as_str()), (Some(0), ""));
    let check = |answer: &str| run(&["check", CIRCLE, "-"], answer);
    assert_eq!(check(&stored.out).code, Some(0));
    assert_eq!(check(&run(&["solve", CIRCLE, "--json"], "").out).code, Some(0));
    assert_eq!(check(&stored.out.replace(r#""version":1"#, r#""version":2"#)).code, Some(0));

    let mut lines: Vec<&str> = stored.out.lines().collect();
    lines.remove(1);
    let lacking = check(&lines.join("\n"));
    assert!(lacking.code == Some(1) && lacking.out.contains("x in [-0.7390851332151"), "{}", lacking.out);

    for word in ["q", "s0:nan", "b65", "b8192", "h-1", "é", &"1".repeat(99)] {
        let damaged = check(&stored.out.replace(r#""steps":""#, &format!(r#""steps":"p {word} "#)));
        assert!(
            damaged.code == Some(2) && damaged.err.contains("step 2 of the certificate"),
            "{}",
            damaged.err
        );
    }
    let many = "p ".repeat(vroots::limits::CERTIFICATE_STEPS);
    let oversized = check(&stored.out.replace(r#""steps":""#, &format!(r#""steps":"{many}"#)));
    assert!(oversized.code == Some(2) && oversized.err.contains("more than 10000000 steps"));
}

#[test]
fn solve_checks_its_answer_on_request() {
    let both = run(&["solve", CIRCLE, "--check"], "");
    assert!(both.code == Some(0) && both.out.contains("2 boxes is confirmed"));
    let partly = run(&["solve", "-", "--check", "--json"], "x in [1, 3]; gamma(x) = 1.5");
    assert!(partly.code == Some(3) && partly.err.contains("no rule for `gamma`"));
    assert!(Solution::from_json(partly.out).unwrap().is_complete());
    for options in [&["--certificate"][..], &["--check", "--float"]] {
        assert_eq!(run(&[&["solve", CIRCLE], options].concat(), "").code, Some(2));
    }
}

#[test]
fn the_first_releases_answer_can_be_checked() {
    let run = run(&["check", CIRCLE, "tests/data/format-1/circle-answer.json"], "");
    assert_eq!(run.code, Some(0), "{}{}", run.out, run.err);
}
