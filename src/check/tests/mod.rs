//! The checker stands alone, keeps every root under any steps, and confirms no false answer.

mod answers;
mod bounds;
mod numbers;
mod rules;

use std::path::Path;

use proptest::prelude::*;
use proptest::sample::select;

/// Systems f(x, y) = f(X, Y), which between them have every operation.
const FORMULAS: [&str; 20] = [
    "x*y + x^3 - y^4",
    "(x - y)^2 - 3*x",
    "sin(3*x + y) + cos(5*x*y)",
    "exp(x - y) - log(3 + x*y)",
    "x/(y + 0.3) + (x + 0.1)^-2",
    "sqrt(x + 1.5) - abs(y - 0.3)",
    "(x + 1.1)^(y/3) - cbrt(y - 0.2)",
    "atan(3*x) + asin(y/1.1)",
    "sinh(x) + cosh(2*y) - tanh(x*y)",
    "asinh(4*x) + acosh(2.5 + y) - atanh(x/1.5)",
    "erf(x + y) + erfc(y) - expm1(x) + log1p(y/2)",
    "tan(2*x) + acos(y/2) - log2(x + 2) + log10(y + 2)",
    "floor(3*x + 0.1) + ceil(2*y + 0.1)*sign(x - 0.3) + y",
    "min(x, y) - 2*max(x, 0.3)",
    "atan2(y - 0.3, x - 0.1) - x",
    "if(x < 0.3, y^2, 1 - y) + pi*x",
    "2*sin(x)*cos(y) - 3*(x - y)^3 + y",
    "-(4*cos(y)*sin(x)) + 6*(x - y)^3 - x",
    "(x - 0.3)/((x - 0.3)^2 + (y - 0.1)^2)^(3/2)",
    "-(2*(y - 0.1))/((x - 0.3)^2 + (y - 0.1)^2)^(3/2) + x",
];

/// A problem in x and y, and a root of it. That is often on an edge of the box.
fn planted() -> impl Strategy<Value = (String, [f64; 2])> {
    let reach = || select(&[0.0, 1.0 / 1_048_576.0, 1.0 / 64.0, 0.25, 2.0][..]);
    let side = || ((-16..=16).prop_map(|k| f64::from(k) / 16.0), reach(), reach());
    (0..FORMULAS.len(), prop_oneof![Just(1), 1..FORMULAS.len()], [side(), side()]).prop_map(
        |(i, step, sides)| {
            let mut text = String::new();
            for (name, (at, below, above)) in ["x", "y"].into_iter().zip(sides) {
                let (lo, hi) = ((at - below).max(-1.0), (at + above).min(1.0));
                text += &format!("{name} in [{lo:.20}, {hi:.20}]; ");
            }
            for formula in [FORMULAS[i], FORMULAS[(i + step) % FORMULAS.len()]] {
                let at_root = formula.replace("exp", "E").replace("max", "M");
                let at_root = at_root
                    .replace('x', &format!("({})", sides[0].0))
                    .replace('y', &format!("({})", sides[1].0));
                text += &format!("{formula} = {}; ", at_root.replace('E', "exp").replace('M', "max"));
            }
            (text, sides.map(|side| side.0))
        },
    )
}

fn sources(folder: &Path) -> Vec<String> {
    let paths =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("tests"));
    paths
        .flat_map(
            |path| if path.is_dir() { sources(&path) } else { vec![std::fs::read_to_string(path).unwrap()] },
        )
        .collect()
}

#[test]
fn it_takes_only_the_answers_types_from_the_solver() {
    let manifest = include_str!("../../../Cargo.toml");
    let crates = manifest.lines().filter_map(|line| Some(line.split_once(" = ")?.0.replace('-', "_")));
    let foreign: Vec<String> = crates.filter(|name| !["inari", "rug"].contains(&name.as_str())).collect();
    assert!(foreign.contains(&"core_math".to_owned()));
    let sources = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/check"));
    assert!(sources.len() > 15);
    for line in sources.iter().flat_map(|text| text.lines()) {
        // The switch of mutation testing is no part of the source.
        for path in line.split("crate::").skip(1).filter(|path| !path.starts_with("mutant(")) {
            assert!(
                path.starts_with("check") || ["Root;", "{PreciseRoot, Root, Status};"].contains(&path),
                "{line}"
            );
        }
        assert!(
            !line.contains("super::super") && !line.contains("#[path") && !line.contains("include!"),
            "{line}"
        );
        assert!(foreign.iter().all(|name| !line.contains(&format!("{name}::"))), "{line}");
    }
    assert!(!include_str!("../mod.rs").contains("super::"));
}
