//! The Coq proofs are about the code as it is now. This reads both as text and needs no Coq.
//!
//! `proofs/Constants.v` lists twins under headings `(* constants of FILE *)`. Each model quotes
//! its Rust in a comment `(* models FILE | quote | quote *)`, which pins the numbers written
//! inline and the order of operations.

use std::collections::HashMap;
use std::f64::consts;
use std::fs;
use std::path::{Path, PathBuf};

use rug::{Integer, Rational};

fn in_repository(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn read(path: impl AsRef<Path>) -> String {
    let path = in_repository(path);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn coq_files(directory: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { coq_files(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|extension| extension == "v"))
        .collect()
}

/// Rust without its comments and what only rustfmt decides: spaces and trailing commas.
fn squeezed(rust: &str) -> String {
    let code = rust.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code));
    code.flat_map(str::split_whitespace).collect::<String>().replace(",)", ")").replace(",]", "]")
}

/// An entry of a constant, as an exact quotient. Both languages then round it to nearest.
#[derive(Debug, PartialEq)]
struct Quotient(Rational, Rational);

/// The entries of `a`, `a/b`, or a list of those. `a` and `b` are products of atoms.
fn entries(text: &str, literal: fn(&str) -> Rational) -> Vec<Quotient> {
    let atom = |atom: &str| match atom.strip_prefix("power_of_two(") {
        Some(exponent) => Rational::from(1) << exponent.trim_end_matches(')').parse::<i32>().unwrap(),
        None => literal(atom),
    };
    let product = |text: &str| text.split('*').map(atom).product::<Rational>();
    let entry = |text: &str| {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let (above, below) = (product(above), product(below));
        // Halving is exact, so 0.5 and 1 / 2 are the same entry.
        if below == 2 { Quotient(above / below, 1.into()) } else { Quotient(above, below) }
    };
    text.trim_matches(['[', ']']).split([',', ';']).map(entry).collect()
}

/// Coq's numerals are exact.
fn coq_literal(text: &str) -> Rational {
    text.parse::<Integer>().unwrap_or_else(|_| panic!("`{text}` is not an integer")).into()
}

/// Rust's are the nearest double.
fn rust_literal(text: &str) -> Rational {
    let value = match text {
        "f64::EPSILON" => f64::EPSILON,
        "f64::MIN_POSITIVE" => f64::MIN_POSITIVE,
        _ => text.replace('_', "").parse().unwrap_or_else(|_| panic!("`{text}` is not a number")),
    };
    Rational::from_f64(value).unwrap()
}

fn rust_value(file: &str, name: &str) -> String {
    if file == "std::f64::consts" {
        let values = HashMap::from([
            ("PI", consts::PI),
            ("FRAC_1_PI", consts::FRAC_1_PI),
            ("LN_2", consts::LN_2),
            ("LOG2_E", consts::LOG2_E),
        ]);
        return values[name].to_string();
    }
    let source = squeezed(&read(file));
    let value = || source.split_once(&format!("const{name}:"))?.1.split_once('=')?.1.split_once(';');
    value().unwrap_or_else(|| panic!("{file} has no constant {name}")).0.to_owned()
}

/// The file, name and Coq text of each twin.
fn twins() -> Vec<(String, String, String)> {
    let mut twins = Vec::new();
    for section in read("proofs/Constants.v").split("(* constants of ").skip(1) {
        let (file, definitions) = section.split_once(" *)").unwrap();
        for definition in definitions.split("Definition ").skip(1) {
            let (name, value) = definition.split_once('.').unwrap().0.split_once(" :=").unwrap();
            twins.push((file.to_owned(), name.to_owned(), value.split_whitespace().collect()));
        }
    }
    twins
}

#[test]
fn constants_equal_their_twins() {
    let twins = twins();
    assert_eq!(twins.len(), read("proofs/Constants.v").matches("Definition ").count());
    for (file, name, value) in twins {
        assert_eq!(
            entries(&rust_value(&file, &name), rust_literal),
            entries(&value, coq_literal),
            "{name} differs between {file} and proofs/Constants.v"
        );
    }
}

#[test]
fn every_constant_of_the_arithmetic_has_a_twin() {
    let twins = twins();
    for file in ["src/arith/round.rs", "src/arith/kernels.rs", "src/proxy/matrix.rs"] {
        for line in read(file).lines() {
            let Some((name, kind)) = line.split_once("const ").and_then(|(_, rest)| rest.split_once(": "))
            else {
                continue;
            };
            let is_real = kind.starts_with("f64 =") || kind.starts_with("[f64;");
            let has_twin = twins.iter().any(|twin| twin.0 == file && twin.1 == name);
            assert!(has_twin || !is_real, "{name} of {file} has no twin in proofs/Constants.v");
        }
    }
}

#[test]
fn models_quote_the_present_code() {
    let (mut quotes, mut stale) = (0, Vec::new());
    for path in coq_files(&in_repository("proofs")) {
        for comment in read(&path).split("(* models ").skip(1) {
            let mut parts = comment.split_once("\n*)").unwrap().0.split("\n   | ");
            let file = parts.next().unwrap();
            let source = squeezed(&read(file));
            for quote in parts {
                quotes += 1;
                if !source.contains(&squeezed(quote)) {
                    stale.push(format!("{} models this, which is not in {file}:\n{quote}", path.display()));
                }
            }
        }
    }
    assert!(quotes > 0, "found no model");
    assert!(
        stale.is_empty(),
        "update the quote, and the model and proof below it:\n\n{}",
        stale.join("\n\n")
    );
}
