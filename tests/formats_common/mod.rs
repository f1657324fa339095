//! What the tests of the readers share.

use vroots::{Error, Format, Problem};

/// Checks that the text is refused at this line and column, with these words.
#[track_caller]
pub fn assert_refused(format: Format, text: impl AsRef<[u8]>, place: (usize, usize), words: &str) {
    let shown: String = String::from_utf8_lossy(text.as_ref()).chars().take(200).collect();
    match Problem::parse(text, format) {
        Err(Error::Syntax { line, column, message, .. }) => {
            assert!(message.contains(words), "{shown:?} gave: {message}");
            assert_eq!((line, column), place, "{shown:?} gave: {message}");
        }
        Err(other) => panic!("{shown:?} gave no place: {other}"),
        Ok(_) => panic!("{shown:?} was accepted"),
    }
}

/// Checks each equation's value at a point.
#[track_caller]
pub fn assert_values(problem: &Problem, point: &[f64], expected: &[f64]) {
    let values = problem.residuals(point).unwrap();
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-14 * b.abs();
    assert!(
        values.len() == expected.len() && values.iter().zip(expected).all(is_near),
        "{values:?}, not {expected:?}"
    );
}
