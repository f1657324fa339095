//! Tokens, and a cursor over them.

use std::borrow::Cow;

use super::lexer::{self, plain};
use super::{Dialect, advice};
use crate::format::budget::Budget;
use crate::format::text::{Fault, Parsed, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format) enum Relation {
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::format) enum Kind {
    /// In `.eqs` it may end in `i` or `j`.
    Number,
    /// An integer exponent in raised digits, as in `x²`.
    Superscript,
    Name,
    /// An operator or a punctuation mark, in its ASCII spelling.
    Sign(char),
    Relation(Relation),
    In,
    LineBreak,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::format) struct Token<'a> {
    pub(in crate::format) kind: Kind,
    pub(in crate::format) text: &'a str,
    pub(in crate::format) at: usize,
}

impl<'a> Token<'a> {
    /// A number's text in ASCII.
    pub(in crate::format) fn plain_number(self) -> Cow<'a, str> {
        if self.text.is_ascii() {
            self.text.into()
        } else {
            self.text.chars().map(|c| lexer::lowered(c).unwrap_or(plain(c))).collect()
        }
    }

    /// The `2` of an imaginary number such as `2i`.
    pub(in crate::format) fn imaginary_factor(self) -> Option<Self> {
        let text = self.text.strip_suffix(['i', 'j']).filter(|_| self.kind == Kind::Number)?;
        Some(Self { text, ..self })
    }

    /// How a message refers to the token.
    pub(in crate::format) fn shown(self) -> String {
        match self.kind {
            Kind::LineBreak => "the end of the line".to_owned(),
            Kind::End => "the end of the text".to_owned(),
            _ => quoted(self.text),
        }
    }
}

/// Past the last token there is [`Kind::End`] for ever.
pub(in crate::format) struct Tokens<'a> {
    pub(super) dialect: Dialect,
    pub(in crate::format) text: &'a str,
    tokens: Vec<Token<'a>>,
    next: usize,
}

impl<'a> Tokens<'a> {
    pub(in crate::format) fn new(text: &'a str, dialect: Dialect, budget: &mut Budget) -> Parsed<Self> {
        Ok(Self { dialect, text, tokens: lexer::scan(text, dialect, budget)?, next: 0 })
    }

    pub(in crate::format) fn all(&self) -> &[Token<'a>] {
        &self.tokens
    }

    pub(in crate::format) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub(in crate::format) fn ahead(&self, distance: usize) -> Token<'a> {
        let end = Token { kind: Kind::End, text: "", at: self.text.len() };
        self.tokens.get(self.next + distance).copied().unwrap_or(end)
    }

    pub(super) fn previous(&self) -> Option<Token<'a>> {
        self.tokens.get(self.next.checked_sub(1)?).copied()
    }

    pub(in crate::format) fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.next += 1;
        token
    }

    pub(in crate::format) fn take_if(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.next += usize::from(found);
        found
    }

    pub(in crate::format) fn expect(&mut self, kind: Kind, expected: &str) -> Parsed<Token<'a>> {
        if self.peek().kind == kind { Ok(self.take()) } else { Err(self.unexpected(expected)) }
    }

    /// Refuses the next token, with the likely mend if it is a common slip.
    pub(in crate::format) fn unexpected(&self, expected: &str) -> Fault {
        let found = self.peek();
        let message =
            advice::for_slip(self).unwrap_or(format!("expected {expected}, found {}", found.shown()));
        Fault::new(found.at, message)
    }
}
