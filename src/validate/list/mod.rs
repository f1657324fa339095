//! Lists of roots, from memory and from the files that people export.

mod columns;
mod complex;
mod delimited;
mod json;
mod npy;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use self::complex::Form;
use crate::format::{decode_any_size, is_line_break};
use crate::{Error, FloatSolution, Problem, Result, limits};

/// The points that some solver takes for the roots, and perhaps a bounding box for each.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct RootList {
    points: Vec<Vec<f64>>,
    boxes: Option<Vec<Vec<[f64; 2]>>>,
}

impl RootList {
    /// Each point has a coordinate for each variable, in the problem's order.
    pub fn from_points(points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Self {
        Self { points: points.into_iter().map(|point| point.as_ref().to_vec()).collect(), boxes: None }
    }

    /// Gives each point its box: a lower and an upper bound for each variable.
    pub fn with_boxes(mut self, boxes: impl IntoIterator<Item = impl AsRef<[[f64; 2]]>>) -> Self {
        self.boxes = Some(boxes.into_iter().map(|sides| sides.as_ref().to_vec()).collect());
        self
    }

    /// Reads a file as [`Self::parse`] does.
    pub fn from_file(path: impl AsRef<Path>, problem: &Problem) -> Result<Self> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        File::open(path)
            .and_then(|file| file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|source| Error::Io { path: path.to_owned(), source })?;
        Self::parse(bytes, problem)
    }

    /// Reads CSV and its like, JSON or NumPy's `.npy`, whichever the content is. The problem's
    /// variables tell how many columns there are, and which if they have names. A complex unknown
    /// has two columns, or one with values such as `1+2j`.
    ///
    /// ```
    /// let problem = "x in [0, 1] \n y in [0, 1] \n 2*x = y \n 2*y = 1".parse()?;
    /// let list = vroots::RootList::parse("y;x\n0,5;0,25\n", &problem)?;
    /// assert_eq!(list.points(), [[0.25, 0.5]]);
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn parse(content: impl AsRef<[u8]>, problem: &Problem) -> Result<Self> {
        let (bytes, variables) = (content.as_ref(), problem.variables());
        if bytes.len() > limits::FILE_BYTES {
            return Err(Error::invalid(format!("a list may take at most {} MiB", limits::FILE_BYTES >> 20)));
        }
        let (parts, whole) = (Form::of_coordinates(problem), Form::of_unknowns(problem));
        let list = if bytes.starts_with(npy::MAGIC) {
            npy::read(bytes, &parts, whole.as_ref())?
        } else if bytes.starts_with(b"PK\x03\x04") {
            return Err(Error::invalid(
                "this is a zip archive, such as .npz or .xlsx: save the list as .npy or CSV",
            ));
        } else {
            let text = without_markdown(&decode_any_size(bytes));
            let read = if text.trim_start().starts_with(['[', '{']) { json::read } else { delimited::read };
            read(&text, &parts, whole.as_ref())?
        };
        list.check(variables.len())?;
        Ok(list)
    }

    /// The points.
    pub fn points(&self) -> &[Vec<f64>] {
        &self.points
    }

    /// Their boxes, if the list has them.
    pub fn boxes(&self) -> Option<&[Vec<[f64; 2]>]> {
        self.boxes.as_deref()
    }

    /// Whether the list suits a problem in `n` variables.
    pub(super) fn check(&self, n: usize) -> Result<()> {
        check_length(self.points.len())?;
        let refuse = |i: usize, cause: String| Err(Error::invalid(format!("root {}: {cause}", i + 1)));
        if let Some(i) = self.points.iter().position(|point| point.len() != n) {
            return refuse(i, misfit(self.points[i].len(), n, self.points.len()));
        }
        let Some(boxes) = &self.boxes else { return Ok(()) };
        if boxes.len() != self.points.len() {
            let (points, boxes) = (counted(self.points.len(), "point"), boxes.len());
            return Err(Error::invalid(format!("the list has {points}, but the number of boxes is {boxes}")));
        }
        for (i, sides) in boxes.iter().enumerate() {
            if sides.len() != n {
                return refuse(
                    i,
                    format!("its box has {} for {}", counted(sides.len(), "side"), counted(n, "variable")),
                );
            }
            if let Some(side) =
                sides.iter().find(|&&[lo, hi]| !(lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY))
            {
                return refuse(
                    i,
                    format!("its box has the side {side:?}, which is not a lower and an upper bound"),
                );
            }
        }
        Ok(())
    }
}

/// The float solver's points, with its estimated boxes.
impl From<&FloatSolution> for RootList {
    fn from(answer: &FloatSolution) -> Self {
        let roots = answer.roots().iter();
        Self::from_points(roots.clone().map(|root| root.point()))
            .with_boxes(roots.map(|root| root.estimated_bounds()))
    }
}

/// Empties the fences of a block and the rules of a table, so that the other lines keep their numbers.
fn without_markdown(text: &str) -> String {
    let is_fence = |line: &str| {
        let language = ["```", "~~~"].iter().find_map(|fence| line.strip_prefix(fence));
        language.is_some_and(|rest| rest.chars().all(|c| c.is_ascii_alphabetic() || "`~ ".contains(c)))
    };
    let is_rule = |line: &str| line.contains("--") && line.chars().all(|c| "-:|+ ".contains(c));
    let kept = text.split_inclusive(is_line_break).map(|line| {
        let words = line.trim_end_matches(is_line_break);
        if is_fence(words.trim()) || is_rule(words) { &line[words.len()..] } else { line }
    });
    kept.collect()
}

fn check_length(points: usize) -> Result<()> {
    if points > limits::ANSWER_BOXES {
        return Err(Error::invalid(format!("a list may have at most {} points", limits::ANSWER_BOXES)));
    }
    Ok(())
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The complaint about a row of the wrong length, among so many `rows`.
fn misfit(length: usize, n: usize, rows: usize) -> String {
    let mend = if rows == n && length > 1 { "; if each column is a root, transpose the list" } else { "" };
    format!("{} for {}{mend}", counted(length, "value"), counted(n, "variable"))
}

/// A number as spreadsheets, Fortran, Mathematica and word processors write it.
fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().ok().or_else(|| {
        let plain = text.replace(['\u{2212}', '\u{2013}'], "-").replace(',', ".").replace(['D', 'd'], "e");
        plain.replace("*^", "e").parse().ok()
    })
}

/// The complaint about a field that is no number.
fn not_a_number(text: &str) -> String {
    let is_complex = text.trim_end_matches(')').ends_with(['i', 'j']) || text.ends_with("im");
    let mend = if is_complex && text.contains(|c: char| c.is_ascii_digit()) {
        "; list only real roots, as real numbers"
    } else {
        ""
    };
    match text {
        "" => "a value is missing".to_owned(),
        _ => format!("{} is not a number{mend}", crate::format::printable(&crate::format::quoted(text))),
    }
}
