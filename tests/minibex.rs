//! The Minibex reader.

mod formats_common;

use formats_common::{assert_refused, assert_values};
use vroots::{Format, Problem};

fn read(text: &str) -> Problem {
    Problem::parse(text, Format::Detect).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn operators_bind_as_in_ibex() {
    for (formula, at_3) in [
        ("2^x^2", 64.0),
        ("-x^2 + 1", -8.0),
        ("12/-x*2", -2.0),
        ("2^-1*x + 1", 1.125),
        ("sqr(x) + pow(x, 3) + max(1,2,x) + ln(exp(x))", 42.0),
        ("sum(i=1:3, sum(j=i:3, j*x))", 42.0),
        ("x + sum(i=1:0, x)", 3.0),
        ("x*#4000000000000000", 6.0),
        ("x*mid([1, 2]) + sup(-[1, 2]) + inf([4, oo]) + [1, 1]", 8.5),
    ] {
        assert_values(&read(&format!("variables x; constraints {formula} = 0; end")), &[3.0], &[at_3]);
    }
}

#[test]
fn variables_have_shapes_and_domains() {
    let problem = read(
        "/* a comment
            with a * in it */ // and another
         CONSTANTS n = 2; *wide in [-oo, 0];
         Variables v[n] in ([0, 1]; wide), A[2][n] in [-1, 0.1]; free; fixed in 2;
         Constraints v = 0; A = 0; ((free = 0)); fixed in [3, 3] END",
    );
    assert_eq!(
        problem.variables(),
        ["v(1)", "v(2)", "A(1,1)", "A(1,2)", "A(2,1)", "A(2,2)", "free", "fixed"]
    );
    let ends = [0, 1, 5, 6, 7].map(|i| problem.domain()[i]).map(|side| [side.inf(), side.sup()]);
    let oo = f64::INFINITY;
    assert_eq!(ends, [[0.0, 1.0], [-oo, 0.0], [-1.0, 0.1], [-oo, oo], [2.0, 2.0]]);
    assert_values(&problem, &[1., 2., 3., 4., 5., 6., 7., 8.], &[1., 2., 3., 4., 5., 6., 7., 5.]);
}

#[test]
fn matrices_multiply_and_index() {
    for (constraints, expected) in [
        ("x(1) = 0; x[1] = 0;", [5.0, 7.0]),
        ("M*x = (1; 2);", [18.0, 41.0]),
        ("x'*M = 0;", [26.0, 38.0]),
        ("x'*x = 0; M(2,1)*M[0][1]*M(2)(2) = 0;", [74.0, 24.0]),
        ("M(:,2) - 2*x + ones = 0;", [-7.0, -9.0]),
        ("(ones; x)(2:3) = 0;", [1.0, 5.0]),
        ("-(x, ones)(2) = 0;", [-7.0, -1.0]),
    ] {
        let text = format!(
            "constants M[2][2] = ((1,2);(3,4)); ones[2] = 1; variables x[2]; constraints {constraints} end"
        );
        assert_values(&read(&text), &[5.0, 7.0], &expected);
    }
}

#[test]
fn loops_functions_and_temporaries_are_written_out() {
    let problem = read(
        "constants c = 10;
         function twice(x) return 2*x; end
         variables x[3];
         function swap(v[2], k)
           c = c + k;
           return (twice(v(2)); c*v(1))
         end
         constraints
           total = sum(i = 1:3, x(i));
           for i = 1:2;
             for j = i+1:2; t = swap(x(i:j), j); t = 0; end;
           end
           for i = 3:3; t = x(i); total*t = i end
           total in [0, oo]; x >= 0;
         end",
    );
    assert_values(&problem, &[1.0, 2.0, 3.0], &[4.0, 12.0, 15.0]);
}

#[test]
fn a_block_declares_parameters() {
    let problem = read(
        "variables x; parameters p[2] in [0, 1], q in [2, 3]; variables y; constraints x = p(2); y = q; end",
    );
    assert_eq!(problem.variables(), ["x", "p(1)", "p(2)", "q", "y"]);
    assert_eq!(problem.parameters(), ["p(1)", "p(2)", "q"]);
    assert_values(&problem, &[1., 2., 4., 8., 16.], &[-3., 8.]);
}

#[test]
fn an_interval_is_a_parameter_where_a_constraint_computes_with_it() {
    // At x = 3, with the parameters 5, 7 and so on.
    for (constants, constraint, parameters, value) in [
        ("a in [1, 2];", "a*x - a = 0", &["a"][..], 10.0),
        ("a = -[1, 2]; b = [3, 4];", "b*x = a", &["a", "b"], 16.0),
        ("a in [1, 2]; b = -a; c = 2*b;", "x + b = c", &["a"], 8.0),
        ("D in [1, 2]; a in D; b in D;", "a*x = b", &["a", "b"], 8.0),
        ("v[3] in [1, 2];", "v(3)*x = v(1)", &["v(1)", "v(3)"], 16.0),
        ("v[2] = (4; [1, 2]);", "v(1)*x = v(2)", &["v(2)"], 7.0),
        ("a in [1, 2]; function f(t) return a*t; end", "f(x) = f(1)", &["a"], 10.0),
        ("c = 2*[1, 2];", "x = c", &["interval@1"], -7.0),
        ("", "[1, 2]*x = [1, 2]", &["interval@2", "interval@2.2"], 8.0),
        ("", "sum(k = 1:2, k*[1, 2]) = x", &["interval@2", "interval@2.2"], 16.0),
        ("", "t = [1, 2]; t*x = t", &["interval@2"], 10.0),
        ("a in [1, 2];", "x = 1; x <= a", &["a"], 2.0),
        ("a in [1, 2]; unused = 2*a;", "x = sup(a); x in a", &[], 1.0),
        ("a in [2, 2];", "a*x = [1, 1]", &[], 5.0),
    ] {
        let problem = read(&format!("constants {constants}\r\nvariables x; constraints {constraint}; end"));
        assert_eq!(problem.parameters(), parameters, "{constraint}");
        assert_values(&problem, &[3.0, 5.0, 7.0][..=parameters.len()], &[value]);
    }
    let domain = read("constants a = -[1, 2]; variables x in a; constraints x = a; end").domain();
    assert!(domain.len() == 2 && domain.iter().all(|side| [side.inf(), side.sup()] == [-2.0, -1.0]));
}

#[test]
fn too_many_intervals_are_refused() {
    let text = "variables x; constraints\nx = sum(k = 1:20000, [0, 1]); end";
    assert_refused(Format::Minibex, text, (2, 22), "at most 10000 intervals");
}

#[test]
fn what_is_wrong_or_not_solved_is_named_with_its_line() {
    for (line, column, words) in [
        ("minimize x(1); end", 1, "`minimize` is not supported"),
        ("Parameters x;", 12, "declared twice"),
        ("y in [1, 0]; constraints x = 0; y = 0; end", 1, "reversed"),
        ("y[2] in ([0,1], [0,1]);", 1, "expected a column of 2, found a row of 2"),
        ("y[0];", 3, "at least 1"),
        ("y[2][2][2];", 8, "array of matrices"),
        ("x;", 1, "declared twice"),
        ("constraints x(0) = 0; end", 13, "`x(i)` counts from 1"),
        ("constraints x[2] = 0; end", 14, "outside 0 to 1"),
        ("constraints x(1.5) = 0; end", 13, "constant integer"),
        ("constraints x(2:1) = 0; end", 13, "picks nothing"),
        ("constraints x*x = 0; end", 14, "a column of 2 and a column of 2"),
        ("constraints sin(x) = 0; end", 13, "expected a scalar"),
        ("constraints (x, 1) = 0; end", 13, "differ in size"),
        ("constraints x(1) = [2, 1]; end", 20, "the interval of `interval@2` is reversed"),
        ("constraints x(1) = sup(2*[1, 2]); end", 20, "`[2*inf(D), 2*sup(D)]`"),
        ("constraints x(1) in pi; x(2) in 2*[1, 2]; x(1) in pi; end", 30, "`[2*inf(D), 2*sup(D)]`"),
        ("y in 2*[1, 2]; constraints x = y; end", 1, "`[2*inf(D), 2*sup(D)]`"),
        ("constants a in [1, 2]; variables y in [0, a]; constraints x = y; end", 34, "uses a parameter, `a`"),
        ("constraints x([1, 2]) = 0; end", 13, "constant integer"),
        ("constraints arg(x(1)) = 0; end", 13, "unknown name `arg`"),
        ("constraints x(1) = 2i; end", 21, "write `2*i`"),
        ("constraints trace(x) = 0; end", 13, "`trace` is not supported"),
        ("constraints integer(x(1)); end", 13, "`integer` is not supported"),
        ("constraints x(1) = X; end", 20, "did you mean `x`?"),
        ("constraints x(1) = 0,5; end", 21, "decimal comma"),
        ("constraints 2x(1) = 0; end", 14, "write `2*x`"),
        ("constraints x(1) = 0 x(2) = 0; end", 22, "expected `;`"),
        ("constraints x = 0;", 1, "has no `end`"),
        ("constraints x = 0; end x = 1;", 24, "nothing after"),
        ("constraints for i = 2; end end", 21, "expected a range"),
        ("constraints x(1) = sum(i = 1:2); end", 24, "sum(i = first:last, term)"),
        ("function f(a) return x; end constraints f(1) = 0; end", 22, "a function sees only"),
        ("function f(a) return a; end constraints f(x) = 0; end", 41, "must be a scalar, not a column of 2"),
        ("function f(a) return a; end constraints f(1, 2) = 0; end", 41, "takes 1 argument, not 2"),
        ("function f(a) a = 1; return a; end", 15, "declared twice"),
        ("/* open", 1, "never closed"),
    ] {
        assert_refused(Format::Minibex, format!("variables x[2];\n{line}"), (2, column), words);
    }
}
