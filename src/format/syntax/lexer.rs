//! From text to tokens. Signs pasted from a document count as their ASCII twins.

use super::{Dialect, Kind, Relation, Token, advice};
use crate::format::budget::Budget;
use crate::format::draft::{check_name, room_for};
use crate::format::text::{Parsed, is_line_break, refuse};
use crate::limits;

/// What may stand before a name that was copied from Python or JavaScript.
const MODULES: [&str; 12] = [
    "np.",
    "numpy.",
    "math.",
    "cmath.",
    "Math.",
    "scipy.special.",
    "sp.special.",
    "special.",
    "sp.",
    "sympy.",
    "mp.",
    "mpmath.",
];

pub(super) fn scan<'a>(text: &'a str, dialect: Dialect, budget: &mut Budget) -> Parsed<Vec<Token<'a>>> {
    let mut tokens: Vec<Token<'a>> = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (kind, length) = piece(rest, first, dialect).or_else(|message| refuse(at, message))?;
        let repeats_a_break = kind == Some(Kind::LineBreak) && tokens.last().map(|last| last.kind) == kind;
        if let Some(kind) = kind.filter(|_| !repeats_a_break) {
            budget.tokens += 1;
            room_for(budget.tokens, limits::TOKENS, "numbers, names and signs", at)?;
            tokens.push(Token { kind, text: &rest[..length], at });
        }
        at += length;
    }
    Ok(tokens)
}

/// The kind and the length in bytes of what `rest` starts with. Blanks and comments have no kind.
fn piece(rest: &str, first: char, dialect: Dialect) -> Result<(Option<Kind>, usize), String> {
    let minibex = dialect == Dialect::Minibex;
    let second = rest[first.len_utf8()..].chars().next();
    let one = |kind| (Some(kind), first.len_utf8());
    let two = |kind| (Some(kind), first.len_utf8() + second.map_or(0, char::len_utf8));
    let line_comment = || (None, run(rest, |c| !is_line_break(c)));
    Ok(match (plain(first), second.map_or(' ', plain)) {
        (c, _) if is_line_break(c) && !minibex => one(Kind::LineBreak),
        (' ', _) => (None, run(rest, |c| c == ' ')),
        (c, _) if c.is_whitespace() || is_invisible(c) => (None, first.len_utf8()),
        ('#', _) if !minibex => line_comment(),
        ('#', c) if c.is_ascii_hexdigit() && first == '#' => {
            (Some(Kind::Number), 1 + run(&rest[1..], |c| c.is_ascii_hexdigit()))
        }
        _ if minibex && rest.starts_with("//") => line_comment(),
        _ if minibex && rest.starts_with("/*") => {
            (None, 4 + rest[2..].find("*/").ok_or("this comment is never closed with `*/`")?)
        }
        ('0'..='9', _) | ('.', '0'..='9') => (Some(Kind::Number), number_length(rest, dialect)?),
        (c, _) if lowered(c).is_some() && !minibex => {
            (Some(Kind::Superscript), run(rest, |c| lowered(c).is_some()))
        }
        (c, _) if c == '_' || (c.is_alphabetic() && is_name_part(c)) => {
            let is_module = |module: &&&str| {
                rest.strip_prefix(**module).is_some_and(|name| name.starts_with(char::is_alphabetic))
            };
            let module = MODULES.iter().find(is_module).filter(|_| !minibex).map_or(0, |module| module.len());
            let length = module + run(&rest[module..], is_name_part);
            check_name(&rest[..length])?;
            (Some(if &rest[..length] == "in" { Kind::In } else { Kind::Name }), length)
        }
        ('∞', _) => one(Kind::Name),
        ('∈', _) => one(Kind::In),
        // MATLAB's operators on each entry.
        ('.', c @ ('*' | '/' | '^')) if !minibex => two(Kind::Sign(c)),
        ('*', '*') => two(Kind::Sign('^')),
        ('=', '=') => two(Kind::Relation(Relation::Equal)),
        ('<', '=') => two(Kind::Relation(Relation::LessOrEqual)),
        ('>', '=') => two(Kind::Relation(Relation::GreaterOrEqual)),
        ('=', '<' | '>') if !minibex => return Err("write an inequality with `<=` or `>=`".to_owned()),
        ('/', '/') => return Err("a comment starts with `#`, and a division is one `/`".to_owned()),
        ('=', _) => one(Kind::Relation(Relation::Equal)),
        ('<', _) => one(Kind::Relation(Relation::Less)),
        ('>', _) => one(Kind::Relation(Relation::Greater)),
        ('≤' | '⩽' | '≦', _) => one(Kind::Relation(Relation::LessOrEqual)),
        ('≥' | '⩾' | '≧', _) => one(Kind::Relation(Relation::GreaterOrEqual)),
        (c @ ('+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | ',' | ';'), _) => one(Kind::Sign(c)),
        (':', _) => one(Kind::Sign(':')),
        ('\'', _) if minibex => one(Kind::Sign('\'')),
        (c, _) => return Err(advice::for_character(c, dialect)),
    })
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn number_length(text: &str, dialect: Dialect) -> Result<usize, String> {
    let digits_from = |start: usize| start + run(&text[start..], |c| plain(c).is_ascii_digit());
    let past = |start: usize, signs: &[char]| {
        text[start..].chars().next().filter(|&c| signs.contains(&plain(c))).map(|c| start + c.len_utf8())
    };
    let mut end = digits_from(0);
    end = past(end, &['.']).map_or(end, digits_from);
    if let Some(exponent) = past(end, &['e', 'E']) {
        let digits = past(exponent, &['+', '-']).unwrap_or(exponent);
        if digits_from(digits) > digits {
            end = digits_from(digits);
        }
    }
    match past(end, &['.']) {
        Some(_) if text[..end].ends_with('.') => Err(advice::for_two_dots(dialect)),
        Some(next) if past(next, &['*', '/', '^']).is_some() => Ok(end),
        Some(_) => Err("a number may have one decimal point, and no separator of thousands".to_owned()),
        None => {
            let ends_the_word = |&next: &usize| !text[next..].starts_with(is_name_part);
            let unit = past(end, &['i', 'j']).filter(ends_the_word).filter(|_| dialect == Dialect::Eqs);
            Ok(unit.unwrap_or(end))
        }
    }
}

fn is_name_part(c: char) -> bool {
    let accent = ('\u{300}'..='\u{36f}').contains(&c);
    // Raised letters and digits are exponents, so they must not vanish into a name.
    let raised = lowered(c).is_some() || matches!(c, 'ⁿ' | 'ⁱ' | 'ˣ' | 'ˆ');
    c == '_' || accent || ((c.is_alphabetic() || c.is_ascii_digit() || ('₀'..='₉').contains(&c)) && !raised)
}

/// Zero-width spaces, direction marks, a stray byte-order mark and DOS's end of file.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{2061}' | '\u{feff}' | '\u{1a}')
}

/// The ASCII twin of a typographic or full-width sign.
pub(super) fn plain(c: char) -> char {
    match c {
        '−' | '–' | '—' | '‐' | '‑' | '‒' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' | '\u{2062}' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '！'..='～' if !c.is_alphabetic() => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        _ => c,
    }
}

/// The ASCII twin of a raised digit or sign.
pub(super) fn lowered(c: char) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".chars().zip("0123456789-+".chars()).find(|&(raised, _)| raised == c).map(|(_, low)| low)
}
