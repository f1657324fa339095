//! A function that a file defines.

use rustc_hash::FxHashSet;

use super::shape::Shape;
use crate::format::syntax::{Action, Step, Token};

pub(super) struct Function<'a> {
    pub(super) parameters: Vec<(Token<'a>, Shape)>,
    pub(super) temporaries: Vec<(Token<'a>, Vec<Step<'a>>)>,
    pub(super) result: Vec<Step<'a>>,
}

impl<'a> Function<'a> {
    /// The names that its derivatives are taken by.
    pub(super) fn marked_names(&self) -> FxHashSet<&'a str> {
        let mut names = FxHashSet::default();
        for steps in self.temporaries.iter().map(|temporary| &temporary.1).chain([&self.result]) {
            for (at, step) in steps.iter().enumerate() {
                if let (Action::Call(count), "diff") = (step.action, step.token.text) {
                    names.extend(steps[at + 1 - count..at].iter().map(|step| step.token.text));
                }
            }
        }
        let is_diff = |name: &Token<'_>| name.text == "diff";
        if self.parameters.iter().any(|own| is_diff(&own.0))
            || self.temporaries.iter().any(|own| is_diff(&own.0))
        {
            names.clear();
        }
        names
    }
}
