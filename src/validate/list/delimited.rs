//! Lists as text, with one root a line: CSV, tabs, spaces, and semicolons with decimal commas.

use super::columns::Columns;
use super::complex::{Form, with_unit};
use super::{RootList, check_length, counted, misfit, number};
use crate::format::is_line_break;
use crate::{Error, Result};

/// In the order tried. A comma comes late, since beside the others it is a decimal comma.
/// A space stands for any run of white space.
const DELIMITERS: [u8; 5] = *b"\t;|, ";
/// Titles and a header take fewer lines than this, and a file of prose is refused early.
const MOST_TITLES: usize = 32;

/// A line that is not blank.
#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
}

/// How the lines of the roots are laid out.
struct Layout {
    delimiter: u8,
    columns: Columns,
    /// The line that names the columns, which files that were joined have more than once.
    header: Option<usize>,
    first: usize,
}

pub(super) fn read(text: &str, parts: &Form, whole: Option<&Form>) -> Result<RootList> {
    let text = text.replace("\r\n", "\n");
    let is_blank = |text: &str| text.chars().all(|c| c.is_whitespace() || ",;|\"\u{1a}".contains(c));
    let lines = (1..).zip(text.split(is_line_break)).map(|(number, text)| Line { number, text });
    // A list at its limit may have as many comments again.
    let lines: Vec<Line> =
        lines.filter(|line| !is_blank(line.text)).take(2 * crate::limits::ANSWER_BOXES + 1).collect();
    check_length(lines.len().div_ceil(2))?;
    let Some(whole) = whole else { return read_as(&lines, parts) };
    let is_named = |form: &Form| layout(&lines, form).is_ok_and(|layout| layout.columns.are_named);
    // With one value a line, the roots are all real.
    let mut rows = lines.iter().filter(|line| !line.is_comment() && !line.is_title());
    let is_one_column = whole.len() == 1 && rows.all(|line| line.words().count() == 1);
    let is_whole = is_named(whole) || is_one_column || lines.iter().any(|line| line.has_unit(whole));
    read_as(&lines, if is_whole && !is_named(parts) { whole } else { parts })
}

fn read_as(lines: &[Line], form: &Form) -> Result<RootList> {
    let Layout { delimiter, columns, header, first } = layout(lines, form)?;
    let is_header = |line: &Line| {
        header.is_some_and(|header| line.text.trim_start_matches('\u{feff}') == lines[header].text)
    };
    let is_value = |field: &String| (0..form.len()).any(|place| form.read(place, field).is_ok());
    let has_units = |at: usize| {
        at > 0
            && is_header(&lines[at - 1])
            && lines[at].is_units()
            && !lines[at].fields(delimiter).iter().any(is_value)
    };
    let is_row = |&at: &usize| !lines[at].is_comment() && !is_header(&lines[at]) && !has_units(at);
    let rows: Vec<Line> = (first..lines.len()).filter(is_row).map(|at| lines[at]).collect();
    let mut list = RootList { points: Vec::new(), boxes: columns.bounds.as_ref().map(|_| Vec::new()) };
    let mut decimal_mark = None;
    for_each_row(&rows, delimiter, |line, fields| {
        let needed = columns
            .point
            .iter()
            .chain(columns.bounds.iter().flatten().flatten())
            .max()
            .map_or(0, |last| last + 1);
        if !(needed..=columns.width).contains(&fields.len()) {
            return Err(line.fault(
                "",
                if columns.width == form.len() {
                    misfit(fields.len(), form.len(), rows.len())
                } else {
                    format!(
                        "{} under a header of {}",
                        counted(fields.len(), "value"),
                        counted(columns.width, "column")
                    )
                },
            ));
        }
        let mut value = |place: usize, column: usize| {
            let field = &fields[column];
            let value = form.read(place, field).map_err(|cause| line.fault(field, cause))?;
            match field.chars().find(|c| ".,".contains(*c)) {
                Some(mark) if *decimal_mark.get_or_insert(mark) != mark => {
                    Err(line
                        .fault(field, "decimal points and decimal commas are mixed: use one kind".to_owned()))
                }
                _ => Ok(value),
            }
        };
        let mut point = Vec::new();
        for (place, &column) in columns.point.iter().enumerate() {
            point.extend(value(place, column)?);
        }
        list.points.push(point);
        if let (Some(boxes), Some(bounds)) = (&mut list.boxes, &columns.bounds) {
            let mut sides = Vec::new();
            for (place, &[lo, hi]) in bounds.iter().enumerate() {
                sides.extend(value(place, lo)?.into_iter().zip(value(place, hi)?).map(<[f64; 2]>::from));
            }
            boxes.push(sides);
        }
        Ok(())
    })?;
    Ok(list)
}

fn layout(lines: &[Line], form: &Form) -> Result<Layout> {
    let (variables, n) = (&form.names, form.len());
    let is_unit = |line: &Line| form.is_complex(0) && line.is_one_complex_number(form);
    let first = lines
        .iter()
        .position(|line| line.is_failed_cell() || is_unit(line) || !(line.is_comment() || line.is_title()))
        .unwrap_or(lines.len());
    let row = lines.get(first);
    // Of the delimiters under which the first row reads, the first; else one that shows its fault.
    let choose = |header: Option<usize>, columns_of: &dyn Fn(&[String]) -> Option<Columns>| {
        let layouts = DELIMITERS.into_iter().filter_map(|delimiter| {
            let mut names = header.map(|header| lines[header].names(delimiter)).unwrap_or_default();
            // R's `write.table` quotes the rows' labels, and gives their column no name.
            let is_labelled =
                |row: &Line| row.text.starts_with("\"1\"") && row.fields(delimiter).len() == names.len() + 1;
            if !names.is_empty() && row.is_some_and(is_labelled) {
                names.insert(0, String::new());
            }
            Some(Layout {
                delimiter,
                columns: columns_of(&names)?,
                header,
                first: header.map_or(first, |at| at + 1),
            })
        });
        layouts.min_by_key(|layout| {
            let fields = row.map(|row| row.fields(layout.delimiter)).unwrap_or_default();
            let reads = |(place, &column): (usize, &usize)| {
                fields.get(column).is_some_and(|field| form.read(place, field).is_ok())
            };
            let fits =
                fields.len() <= layout.columns.width && layout.columns.point.iter().enumerate().all(reads);
            let numbers = fields.iter().filter(|field| number(field).is_some()).count();
            (!fits).then_some(std::cmp::Reverse((numbers, fields.len())))
        })
    };
    // Labels that are words make rows look like titles, so the header may be any line before `first`.
    let mut headers = (0..first.min(MOST_TITLES)).rev().chain((first > MOST_TITLES).then(|| first - 1));
    if let Some(mut named) =
        headers.find_map(|at| choose(Some(at), &|names| Columns::named(names, variables)))
    {
        if named.header.is_some_and(|at| lines[at].is_comment()) {
            named.first = first;
        }
        return Ok(named);
    }
    let mut titles = lines[..first].iter().filter(|line| !line.is_comment());
    if let Some(line) = titles.clone().nth(if row.is_some() { MOST_TITLES } else { 1 }).and(titles.next()) {
        return Err(line.fault("", format!("expected a header, or a root as {}", counted(n, "number"))));
    }
    let header = first.checked_sub(1);
    let layout = choose(header, &|names| Some(Columns::in_order(names, n)));
    layout.ok_or_else(|| Error::invalid("the list has no delimiter that can be read"))
}

/// Calls `visit` with each line's fields, trimmed, and without the empty ones at the end.
fn for_each_row(
    lines: &[Line],
    delimiter: u8,
    mut visit: impl FnMut(Line, &[String]) -> Result<()>,
) -> Result<()> {
    let mut visit = |line: Line, fields: &mut dyn Iterator<Item = &str>| {
        let mut fields: Vec<String> =
            fields.map(|field| field.trim().trim_matches('"').trim().to_owned()).collect();
        fields.truncate(fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1));
        visit(line, &fields)
    };
    if delimiter == b' ' {
        return lines.iter().try_for_each(|&line| visit(line, &mut line.text.split_whitespace()));
    }
    let text = lines.iter().map(|line| line.text).collect::<Vec<_>>().join("\n");
    let mut options = csv::ReaderBuilder::new();
    for record in
        options.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes()).records()
    {
        let record = record.map_err(|error| Error::invalid(error.to_string()))?;
        let place = record.position().map_or(0, |position| position.line() as usize - 1);
        visit(lines[place.min(lines.len() - 1)], &mut record.iter())?;
    }
    Ok(())
}

impl Line<'_> {
    fn is_comment(&self) -> bool {
        let text = self.text.trim_start();
        (text.starts_with(['#', '%']) || text.starts_with("//")) && !self.is_failed_cell()
    }

    /// Whether a spreadsheet's error stands for the first coordinate.
    fn is_failed_cell(&self) -> bool {
        const ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#NUM!", "#VALUE!", "#REF!", "#NAME?", "#NULL!"];
        ERRORS.iter().any(|error| self.text.trim_start().starts_with(error))
    }

    fn words(&self) -> impl Iterator<Item = &str> {
        self.text.split(|c: char| c.is_whitespace() || ",;|\"".contains(c)).filter(|word| !word.is_empty())
    }

    /// A lone `I` is a root, unless it names an unknown.
    fn is_one_complex_number(&self, form: &Form) -> bool {
        with_unit(self.text).is_some() && !form.names.iter().any(|name| name == self.text.trim())
    }

    fn has_unit(&self, form: &Form) -> bool {
        let in_words = || {
            self.words().any(|word| with_unit(word.trim_end_matches(')').trim_start_matches('(')).is_some())
        };
        self.is_one_complex_number(form) || (!self.is_comment() && !self.is_title() && in_words())
    }

    /// Whether every word could be a unit, such as `m`, `[kg]`, `(1/s)` or `-`, and none a value.
    fn is_units(&self) -> bool {
        let is_unit = |word: &str| {
            let name = word.trim_matches(['(', ')', '[', ']']);
            let name = name.strip_prefix("1/").unwrap_or(name);
            let starts_as_a_value =
                name.starts_with(|c: char| c.is_ascii_digit() || "+-.#\u{2212}".contains(c));
            let is_formula =
                name == "pi" || name.contains("sqrt") || name.contains('.') || with_unit(name).is_some();
            name == "-" || !(starts_as_a_value || is_formula || number(name).is_some())
        };
        self.words().all(is_unit)
    }

    /// Whether the line is words, or the column numbers that pandas writes after an empty field.
    fn is_title(&self) -> bool {
        let is_numbered = self.text.starts_with([',', ';', '\t'])
            && self.words().zip(0..).all(|(word, k)| word == k.to_string());
        let starts_with_a_word = self.words().next().is_some_and(|word| {
            number(word).is_none()
                && !word.starts_with(|c: char| c.is_ascii_digit() || "+-.(\u{2212}".contains(c))
        });
        is_numbered
            || self.is_units()
            || (starts_with_a_word && !self.words().any(|word| word.contains('.') && number(word).is_some()))
    }

    fn fields(&self, delimiter: u8) -> Vec<String> {
        let mut all = Vec::new();
        let outcome = for_each_row(&[*self], delimiter, |_, fields| {
            all = fields.to_vec();
            Ok(())
        });
        outcome.map_or(Vec::new(), |()| all)
    }

    /// The fields of a header, which `numpy.savetxt` writes as a comment.
    fn names(&self, delimiter: u8) -> Vec<String> {
        let text = self.text.strip_prefix(['#', '%']).filter(|rest| !rest.starts_with([',', ';', '\t']));
        Line { text: text.unwrap_or(self.text), ..*self }.fields(delimiter)
    }

    fn fault(&self, field: &str, message: String) -> Error {
        let before = self.text.find(field).map_or("", |at| &self.text[..at]);
        Error::Syntax { line: self.number, column: before.chars().count() + 1, message }
    }
}
