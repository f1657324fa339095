//! Parts a complex corner such as `-pi-2i` into two real formulas, so that both stay exact.

const FORM: &str = "write each corner as a sum of real and imaginary terms, as in 'z=-1-2i..pi+i/2'";

/// `[a, b] + i*[c, d]`, unless both corners are real.
pub(super) fn rectangle(lower: &str, upper: &str) -> Result<Option<String>, &'static str> {
    let corners = [lower, upper].map(words);
    if corners.iter().all(|corner| outer_places(corner).all(|at| factor_of_unit(corner[at]).is_none())) {
        return Ok(None);
    }
    let ([a, c], [b, d]) = (parts(&corners[0])?, parts(&corners[1])?);
    Ok(Some(format!("[{a}, {b}] + i*[{c}, {d}]")))
}

/// The real and the imaginary part.
fn parts(corner: &[&str]) -> Result<[String; 2], &'static str> {
    let follows_value = |at: usize| at > 0 && !["+", "-", "*", "/", "^"].contains(&corner[at - 1]);
    let cuts = outer_places(corner).filter(|&at| is_sign(corner[at]) && follows_value(at));
    let (mut parts, mut start) = ([String::new(), String::new()], 0);
    for end in cuts.chain([corner.len()]) {
        let term = &corner[std::mem::replace(&mut start, end)..end];
        let units: Vec<usize> = (0..term.len()).filter(|&at| factor_of_unit(term[at]).is_some()).collect();
        match units[..] {
            [] => parts[0] += &spelled(term),
            [at] if is_factor(term, at) => parts[1] += &spelled(&without_unit(term, at)),
            _ => return Err(FORM),
        }
    }
    Ok(parts.map(|part| if part.is_empty() { "0".to_owned() } else { part }))
}

/// Whether the term is a multiple of that word.
fn is_factor(term: &[&str], at: usize) -> bool {
    let before = term[..at].iter().rfind(|word| !is_sign(word));
    outer_places(term).any(|outer| outer == at)
        // A decimal comma is refused later, by name.
        && matches!(before, None | Some(&("*" | ",")))
        && matches!(term.get(at + 1), None | Some(&("*" | "/")))
}

/// No factor of 1 is left where it can go, since `inf*1` is no bound.
fn without_unit<'a>(term: &[&'a str], at: usize) -> Vec<&'a str> {
    match (&term[..at], factor_of_unit(term[at]).unwrap_or_default(), &term[at + 1..]) {
        ([before @ .., "*"], "", after) | (before, "", ["*", after @ ..]) => [before, after].concat(),
        (before, "", after) => [before, &["1"], after].concat(),
        (before, factor, after) => [before, &[factor], after].concat(),
    }
}

/// The `2` of `2i`, or nothing for a bare `i` or `j`.
fn factor_of_unit(word: &str) -> Option<&str> {
    word.strip_suffix(['i', 'j']).filter(|factor| factor.is_empty() || is_number(factor))
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit() || c == '.') && word.parse::<f64>().is_ok()
}

fn is_sign(word: &str) -> bool {
    matches!(word, "+" | "-")
}

/// The places of the words that stand in no bracket.
fn outer_places(words: &[&str]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..words.len()).filter(move |&at| {
        depth += i32::from(matches!(words[at], "(" | "[")) - i32::from(matches!(words[at], ")" | "]"));
        depth == 0
    })
}

/// Names, numbers and single signs.
fn words(text: &str) -> Vec<&str> {
    let word_end = |text: &str, from: usize| {
        let is_part = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
        text[from..].find(|c| !is_part(c)).map_or(text.len(), |length| from + length)
    };
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let mut end = if rest.starts_with("**") { 2 } else { word_end(rest, 0).max(first.len_utf8()) };
        let ends_in_exponent = rest[..end].strip_suffix(['e', 'E']).is_some_and(is_number);
        if let Some(sign) = rest[end..].chars().next().filter(|&c| ends_in_exponent && "+-−".contains(c)) {
            end = word_end(rest, end + sign.len_utf8());
        }
        words.push(match &rest[..end] {
            "**" => "^",
            "−" | "–" => "-",
            "×" | "·" => "*",
            word => word,
        });
        rest = rest[end..].trim_start();
    }
    words
}

/// Commas stay tight, so that a decimal comma is still told.
fn spelled(words: &[&str]) -> String {
    words.join(" ").replace(" , ", ",")
}
