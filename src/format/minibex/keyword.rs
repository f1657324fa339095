//! The words and signs that give a file its structure.

use crate::format::syntax::{Kind, Relation, Token, Tokens};

pub(super) const EQUALS: Kind = Kind::Relation(Relation::Equal);
pub(super) const SEMICOLON: Kind = Kind::Sign(';');

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Constants,
    Variables,
    Parameters,
    Function,
    Minimize,
    Constraints,
    For,
    Return,
    End,
}

impl Keyword {
    /// A keyword is in lower case, in upper case, or capitalised.
    pub(super) fn spelled(word: &str) -> Option<Self> {
        Some(match word {
            "constants" | "Constants" | "CONSTANTS" => Self::Constants,
            "variables" | "Variables" | "VARIABLES" => Self::Variables,
            "parameters" | "Parameters" | "PARAMETERS" => Self::Parameters,
            "function" | "Function" | "FUNCTION" => Self::Function,
            "minimize" | "Minimize" | "MINIMIZE" => Self::Minimize,
            "constraints" | "Constraints" | "CONSTRAINTS" => Self::Constraints,
            "for" | "For" | "FOR" => Self::For,
            "return" | "Return" | "RETURN" => Self::Return,
            "end" | "End" | "END" => Self::End,
            _ => return None,
        })
    }

    pub(super) fn of(token: Token<'_>) -> Option<Self> {
        Self::spelled(token.text)
    }

    pub(super) fn take_from(self, tokens: &mut Tokens<'_>) -> bool {
        Self::of(tokens.peek()) == Some(self) && tokens.take_if(Kind::Name)
    }
}
