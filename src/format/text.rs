//! From bytes to text, and from a place in the text to a line and column.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, Result, limits};

/// What a reader refused, at a byte offset of its text.
#[derive(Debug)]
pub(super) struct Fault {
    pub(super) at: usize,
    pub(super) message: String,
}

pub(super) type Parsed<T> = Result<T, Fault>;

pub(super) const NOT_UNICODE: &str = "this character is not in UTF-8 or UTF-16: save the file as UTF-8";

impl Fault {
    pub(super) fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at, message: message.into() }
    }

    /// Places an error of the library, keeping only its cause.
    pub(super) fn from_error(at: usize, error: Error) -> Self {
        match error {
            Error::Invalid { message, .. } => Self::new(at, message),
            other => Self::new(at, other.to_string()),
        }
    }

    pub(super) fn located_in(self, text: &str) -> Error {
        let (mut line, mut column, mut previous) = (1, 1, ' ');
        for (_, character) in text.char_indices().take_while(|&(at, _)| at < self.at) {
            if !is_line_break(character) {
                column += 1;
            } else if (previous, character) != ('\r', '\n') {
                (line, column) = (line + 1, 1);
            }
            previous = character;
        }
        Error::Syntax { line, column, message: printable(&self.message) }
    }
}

pub(super) fn refuse<T>(at: usize, message: impl Into<String>) -> Parsed<T> {
    Err(Fault::new(at, message))
}

pub(crate) fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(super) fn check_size(bytes: u64) -> Result<()> {
    if bytes > limits::FILE_BYTES as u64 {
        return Err(Error::invalid(format!("a problem may take at most {} MiB", limits::FILE_BYTES >> 20)));
    }
    Ok(())
}

pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    check_size(bytes.len() as u64)?;
    Ok(decode_any_size(bytes))
}

/// Bytes of a legacy code page become U+FFFD. That is harmless in a comment, and is refused
/// elsewhere, since guessing the code page could turn one operator into another.
pub(crate) fn decode_any_size(bytes: &[u8]) -> Cow<'_, str> {
    let zeros_from =
        |first: usize| bytes.iter().take(256).skip(first).step_by(2).filter(|&&b| b == 0).count();
    let most = bytes.len().min(256) / 4;
    // UTF-16 with no byte-order mark shows by the zero half of each ASCII character.
    let unmarked = match (zeros_from(0) > most, zeros_from(1) > most) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    };
    unmarked.decode(bytes).0
}

/// The start of some text of the user's, quoted for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// Escapes control characters, which a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
