//! What an answer says beyond its [`Report`](super::Report) when it has parameters or lacks equations.

use crate::{Root, Solution};

/// The default is that of a system whose roots are points.
#[derive(Clone, Copy, Default)]
pub(super) struct Family<'a> {
    variables: &'a [String],
    pub(super) parameters: &'a [String],
    pub(super) missing_equations: usize,
    roots: &'a [Root],
}

impl<'a> Family<'a> {
    pub(super) fn of(solution: &'a Solution) -> Self {
        let Solution { variables, parameters, missing_equations, roots, .. } = solution;
        Self { variables, parameters, missing_equations: *missing_equations, roots }
    }

    pub(super) fn may_have_branches(self) -> bool {
        !self.parameters.is_empty() || self.missing_equations > 0
    }

    /// The names of the free coordinates of the box in that place.
    pub(super) fn free(self, place: usize) -> Vec<&'a str> {
        let free = self.roots.get(place).map_or(&[][..], Root::free);
        free.iter().map(|&axis| self.variables[axis].as_str()).collect()
    }

    /// A line for whoever has forgotten an equation.
    pub(super) fn shortfall(self) -> Option<String> {
        let missing = self.missing_equations;
        let shapes = match missing {
            0 => return None,
            1 => "curves".to_owned(),
            2 => "surfaces".to_owned(),
            _ => format!("surfaces of {missing} dimensions"),
        };
        let (lack, question) = match missing {
            1 => ("is 1 equation".to_owned(), "Is an equation forgotten?"),
            _ => (format!("are {missing} equations"), "Are equations forgotten?"),
        };
        let is_complex = |pair: &[String]| pair[0].starts_with("re(") && pair[1].starts_with("im(");
        let counting =
            if self.variables.windows(2).any(is_complex) { " (a complex one counts as two)" } else { "" };
        Some(format!(
            "There {lack} fewer than unknowns{counting}, so any roots form {shapes}, not points. {question}"
        ))
    }
}
