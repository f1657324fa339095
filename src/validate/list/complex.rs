//! Lists that give a complex unknown as one value rather than as two coordinates.

use super::{not_a_number, number};
use crate::Problem;
use crate::format::{printable, quoted};

/// The values that make up one root of a list.
pub(super) struct Form {
    pub(super) names: Vec<String>,
    is_complex: Vec<bool>,
}

impl Form {
    /// A real value for each coordinate.
    pub(super) fn of_coordinates(problem: &Problem) -> Self {
        Self { names: problem.variables().to_vec(), is_complex: vec![false; problem.variables().len()] }
    }

    /// A value for each declared unknown, if one is complex.
    pub(super) fn of_unknowns(problem: &Problem) -> Option<Self> {
        let mut rest = problem.is_complex().then_some(problem.variables())?;
        let mut form = Self { names: Vec::new(), is_complex: Vec::new() };
        while let Some(first) = rest.first() {
            let name = first.strip_prefix("re(").and_then(|name| name.strip_suffix(')'));
            let name = name.filter(|name| rest.get(1) == Some(&format!("im({name})")));
            form.names.push(name.unwrap_or(first).to_owned());
            form.is_complex.push(name.is_some());
            rest = &rest[1 + usize::from(name.is_some())..];
        }
        Some(form)
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    pub(super) fn is_complex(&self, place: usize) -> bool {
        self.is_complex[place]
    }

    /// The coordinates that the value at a place gives. A real unknown takes no imaginary part.
    pub(super) fn coordinates(&self, place: usize, [re, im]: [f64; 2]) -> Option<Vec<f64>> {
        if self.is_complex[place] { Some(vec![re, im]) } else { (im == 0.0).then(|| vec![re]) }
    }

    /// Like [`Self::coordinates`], for a value as text. An error is the cause.
    pub(super) fn read(&self, place: usize, text: &str) -> Result<Vec<f64>, String> {
        let shown = || printable(&quoted(text));
        let value = match number(text) {
            Some(real) => [real, 0.0],
            None if text.is_empty() || !self.is_complex.contains(&true) => return Err(not_a_number(text)),
            None => with_unit(text).ok_or_else(|| format!("{} is not a number", shown()))?,
        };
        let not_real = || format!("{} is not a real number, as `{}` must be", shown(), self.names[place]);
        self.coordinates(place, value).ok_or_else(not_real)
    }
}

/// A number with an imaginary unit, as Python, MATLAB, R, Julia, SymPy and Mathematica write it.
pub(super) fn with_unit(text: &str) -> Option<[f64; 2]> {
    // Spaces may stand around signs and before the unit, but do not join two numbers.
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_digit = |c: char| c.is_ascii_digit() || c == '.';
    if words.windows(2).any(|pair| pair[0].ends_with(is_digit) && pair[1].starts_with(is_digit)) {
        return None;
    }
    let text = words.concat().replace(['\u{2212}', '\u{2013}'], "-").replace("+-", "-");
    let text = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(&text);
    let text = text.strip_suffix("im").or_else(|| text.strip_suffix(['i', 'j', 'I', 'J']))?;
    let text = text.strip_suffix('*').unwrap_or(text);
    let mut signs = text.rmatch_indices(['+', '-']).map(|(at, _)| at);
    let middle = signs.find(|&at| !text[..at].ends_with(['e', 'E', 'd', 'D', '^'])).unwrap_or(0);
    let (re, im) = text.split_at(middle);
    let im = match im {
        "" | "+" => 1.0,
        "-" => -1.0,
        _ => number(im)?,
    };
    Some([if re.is_empty() { 0.0 } else { number(re)? }, im])
}
