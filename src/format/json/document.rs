//! JSON values that keep their text and their place in the file.

use std::fmt;

use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::format::text::{Fault, NOT_UNICODE, Parsed, quoted, refuse};

/// Well-formed JSON.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

impl<'a> Value<'a> {
    pub(super) fn of_document(text: &'a str) -> Parsed<Self> {
        let raw = serde_json::from_str(text).map_err(|error| syntax_fault(text, &error))?;
        Ok(Self { text, at: 0 }.part(raw))
    }

    pub(super) fn is_number(self) -> bool {
        self.text.starts_with(|c: char| c == '-' || c.is_ascii_digit())
    }

    pub(super) fn string(self, expected: &str) -> Parsed<String> {
        serde_json::from_str(self.text).or_else(|_| self.is_not(expected))
    }

    /// The items of a list.
    pub(super) fn items(self, expected: &str, most: usize) -> Parsed<Vec<Self>> {
        self.parts('[', expected, most)
    }

    /// The keys and values of an object, in order and with any repeats.
    pub(super) fn members(self, expected: &str, most: usize) -> Parsed<Vec<(Self, Self)>> {
        Ok(self.parts('{', expected, most)?.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect())
    }

    /// Moves a fault in this string's decoded text to its place in the file.
    pub(super) fn place_in_string(self, fault: Fault) -> Fault {
        let (mut written, mut decoded) = (1, 0);
        while let Some(rest) = self.text.as_bytes().get(written..).filter(|_| decoded < fault.at) {
            let (written_bytes, decoded_bytes) = match rest {
                [b'\\', b'u', ..] => {
                    let code = self
                        .text
                        .get(written + 2..written + 6)
                        .and_then(|hex| u32::from_str_radix(hex, 16).ok());
                    // Each half of a surrogate pair stands for two of the character's four bytes.
                    (6, code.and_then(char::from_u32).map_or(2, char::len_utf8))
                }
                [b'\\', ..] => (2, 1),
                _ => (1, 1),
            };
            (written, decoded) = (written + written_bytes, decoded + decoded_bytes);
        }
        Fault::new(self.at + written, fault.message)
    }

    fn parts(self, opener: char, expected: &str, most: usize) -> Parsed<Vec<Self>> {
        if !self.text.starts_with(opener) {
            return self.is_not(expected);
        }
        match serde_json::Deserializer::from_str(self.text).deserialize_any(Parts { most }) {
            Ok(parts) => Ok(parts.into_iter().map(|raw| self.part(raw)).collect()),
            Err(error) if error.is_data() => {
                refuse(self.at, format!("expected {expected}, found more than {most} entries"))
            }
            Err(error) => refuse(self.at, syntax_fault(self.text, &error).message),
        }
    }

    fn part(self, raw: &'a RawValue) -> Self {
        Self { text: raw.get(), at: self.at + (raw.get().as_ptr().addr() - self.text.as_ptr().addr()) }
    }

    fn is_not<T>(self, expected: &str) -> Parsed<T> {
        refuse(self.at, format!("expected {expected}, found {}", quoted(self.text)))
    }
}

/// Collects the items of a list, or the keys and values of an object in turn.
struct Parts {
    most: usize,
}

impl Parts {
    fn check<E: de::Error>(&self, entries: usize) -> Result<(), E> {
        if entries > self.most { Err(E::invalid_length(entries, self)) } else { Ok(()) }
    }
}

impl<'a> Visitor<'a> for Parts {
    type Value = Vec<&'a RawValue>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at most {} entries", self.most)
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut parts = Vec::new();
        while let Some(item) = list.next_element()? {
            parts.push(item);
            self.check(parts.len())?;
        }
        Ok(parts)
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut parts = Vec::new();
        while let Some((key, value)) = object.next_entry::<&RawValue, &RawValue>()? {
            parts.extend([key, value]);
            self.check(parts.len() / 2)?;
        }
        Ok(parts)
    }
}

/// Places one of serde's errors, and names what Python or a typist is likely to have written.
pub(in crate::format) fn syntax_fault(text: &str, error: &serde_json::Error) -> Fault {
    let line_start: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = (line_start + error.column().saturating_sub(1)).min(text.len());
    let (before, rest) = (0..=at).rev().find_map(|at| text.split_at_checked(at)).unwrap_or(("", text));
    let described = error.to_string();
    let cause = described.rsplit_once(" at line ").map_or(described.as_str(), |(cause, _)| cause);
    let starts = |words: &[&str]| words.iter().any(|word| rest.starts_with(word));
    let message = if error.is_data() {
        cause.to_owned()
    } else if error.is_eof() {
        "the JSON ends too early: a bracket or a quotation mark is not closed".to_owned()
    } else if starts(&["NaN"]) || (before.ends_with('n') && starts(&["an"])) {
        "NaN is not a real number".to_owned()
    } else if starts(&["Inf", "inf"]) {
        r#"JSON has no infinity: write an infinite bound as "inf" or "-inf""#.to_owned()
    } else if starts(&["]", "}"]) && before.trim_end().ends_with(',') {
        "JSON allows no comma before a closing bracket: remove it".to_owned()
    } else if starts(&["'", "“", "”"]) {
        "JSON needs straight double quotation marks".to_owned()
    } else if starts(&["//", "/*", "#"]) {
        r#"JSON has no comments: use the key "comment""#.to_owned()
    } else if starts(&[".", "+", "−"]) {
        "write a JSON number like `0.5` or `-0.5`".to_owned()
    } else if starts(&["\u{fffd}", "\0"]) {
        NOT_UNICODE.to_owned()
    } else {
        format!("not valid JSON: {cause}")
    };
    Fault::new(before.len(), message)
}
