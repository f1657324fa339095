//! Messages for the slips that people commonly make.

use super::{Dialect, Kind, Token, Tokens};
use crate::format::builtin;
use crate::format::text::{NOT_UNICODE, quoted};

pub(super) fn for_character(character: char, dialect: Dialect) -> String {
    let mend = match character {
        '\u{fffd}' => return NOT_UNICODE.to_owned(),
        '\0' => return "this is not text in UTF-8 or UTF-16: save the file as UTF-8".to_owned(),
        '#' | '%' if dialect == Dialect::Minibex => ": a comment starts with `//`",
        '%' => ": a comment starts with `#`, and a percentage is written as a decimal",
        '√' => ": write `sqrt(...)`",
        '|' => ": write `abs(...)`; for `or`, take the `max` of two comparisons",
        '{' | '}' => ": group with `(` and `)`",
        '!' | '≠' => ": there is no `not equal`, and the factorial of n is `gamma(n + 1)`",
        '.' => {
            ": write a function without its module, as in `sin(x)`, and a range as `[lower, upper]` or `1:n`"
        }
        '&' => ": for `and`, multiply two comparisons in brackets",
        '\\' => ": write functions plainly, as in `sin(x)`, and each statement on one line",
        ':' => ": name a value with `let name = ...`, and declare a variable with `x in [0, 1]`",
        '°' => ": angles are in radians, so multiply by `pi/180`",
        '\'' | '’' | '′' => ": leave out quotation marks, and write a derivative as `diff(f, x)`",
        '"' | '“' | '”' | '‘' => ": leave out the quotation marks",
        '±' => ": solve once for each sign; for a tolerance, declare `parameter p in [lower, upper]`",
        _ => "",
    };
    format!("unexpected character `{character}` (U+{:04X}){mend}", u32::from(character))
}

pub(super) fn for_two_dots(dialect: Dialect) -> String {
    match dialect {
        Dialect::Minibex => "write an interval as `[lower, upper]`",
        Dialect::Eqs => "only an unknown or a parameter has an interval, as in `x in [lower, upper]` or `parameter p in [lower, upper]`; a `let` names one value, and a sum counts with `1:n`",
    }
    .to_owned()
}

/// A message for the comma at `at`, if it stands between two numbers with no space.
pub(in crate::format) fn decimal_comma(text: &str, at: usize) -> Option<String> {
    let (before, after) = (text.get(..at)?, text.get(at..)?.strip_prefix(',')?);
    let (earlier, whole) = before.split_at(before.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let ends_a_name = earlier.ends_with(|c: char| c.is_alphabetic() || c == '_');
    let fraction = &after[..after.len() - after.trim_start_matches(|c: char| c.is_ascii_digit()).len()];
    (!whole.is_empty() && !ends_a_name && !fraction.is_empty()).then(|| {
        let (written, mended) =
            (quoted(&format!("{whole},{fraction}")), quoted(&format!("{whole}.{fraction}")));
        format!("{written} looks like a decimal comma: write {mended}, with no separator of thousands")
    })
}

/// A better message than "expected ..., found ..." for the next token, if there is one.
pub(super) fn for_slip(tokens: &Tokens<'_>) -> Option<String> {
    if tokens.peek().kind == Kind::Sign(':') && tokens.dialect == Dialect::Eqs {
        return Some(for_character(':', Dialect::Eqs));
    }
    let (previous, found) = (tokens.previous()?, tokens.peek());
    let ends_a_value =
        matches!(previous.kind, Kind::Number | Kind::Name | Kind::Superscript | Kind::Sign(')'));
    match found.kind {
        Kind::Sign(',') => decimal_comma(tokens.text, found.at),
        Kind::Sign('[') if tokens.dialect == Dialect::Eqs && is_interval(tokens) => Some(
            "an interval is no value: declare `parameter p in [lower, upper]` on a line of its own, and use `p`"
                .to_owned(),
        ),
        Kind::Sign('[') if tokens.dialect == Dialect::Eqs => {
            Some("square brackets are only for `x in [lower, upper]`: group with `(` and `)`".to_owned())
        }
        Kind::Number | Kind::Name | Kind::Sign('(') if ends_a_value => {
            missing_operator(previous, found, tokens)
        }
        _ => None,
    }
}

/// Whether the next tokens are like `[a, b]`.
fn is_interval(tokens: &Tokens<'_>) -> bool {
    let mut depth = 0;
    for distance in 0.. {
        match tokens.ahead(distance).kind {
            Kind::Sign('(' | '[') => depth += 1,
            Kind::Sign(')' | ']') if depth > 1 => depth -= 1,
            Kind::Sign(',') if depth == 1 => return true,
            Kind::Sign(')' | ']') | Kind::LineBreak | Kind::End => break,
            _ => {}
        }
    }
    false
}

fn missing_operator(left: Token<'_>, right: Token<'_>, tokens: &Tokens<'_>) -> Option<String> {
    let (a, b) = (left.text, right.text);
    if tokens.dialect == Dialect::Minibex && left.at + a.len() < right.at {
        // More likely a missing semicolon.
        return None;
    }
    let mend = if builtin::is_elementary(a) {
        format!("write {}", quoted(&format!("{a}({b})")))
    } else if builtin::find(a).is_some() {
        format!(
            "write {} for the function, or {} for a product",
            quoted(&format!("{a}({b})")),
            quoted(&format!("{a}*{b}"))
        )
    } else if (left.kind, right.kind) == (Kind::Number, Kind::Number) {
        "add one, or write the number without spaces".to_owned()
    } else {
        format!("for a product, write {}", quoted(&format!("{a}*{b}")))
    };
    Some(format!("no operator between {} and {}: {mend}", left.shown(), right.shown()))
}

/// The known name that `name` is most likely a misspelling of.
pub(in crate::format) fn similar_name<'a>(
    name: &str,
    known: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST: usize = 40;
    let name = Some(name).filter(|name| name.len() <= LONGEST)?.to_lowercase();
    // Any two short names are one edit apart, so they may differ only in case.
    let allowed = usize::from(name.chars().count() > 2);
    // `rate2` is no misspelling of `rate1`.
    let digits = |name: &str| name.matches(char::is_numeric).collect::<String>();
    let near = known.filter(|other| {
        other.len() <= LONGEST && other.len().abs_diff(name.len()) <= 2 && digits(other) == digits(&name)
    });
    let best = near.map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other)).min()?;
    (best.0 <= allowed).then_some(best.1)
}

/// Like [`similar_name`], but with the same letters: one more or less often makes another function.
pub(in crate::format) fn similar_function<'a>(
    name: &str,
    known: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let letters = |name: &str| {
        let mut letters: Vec<char> = name.to_lowercase().chars().collect();
        letters.sort_unstable();
        letters
    };
    similar_name(name, known.filter(|other| letters(other) == letters(name)))
}
