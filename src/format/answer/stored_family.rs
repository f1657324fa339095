//! Reads back a stored answer's `parameters`, `missing_equations` and `free`.

use rustc_hash::FxHashMap;

use crate::Status;
use crate::format::text::quoted;

/// The coordinates of an answer, and how many of them a branch leaves free.
pub(super) struct Coordinates<'a> {
    pub(super) count: usize,
    places: FxHashMap<&'a str, usize>,
    parameters: usize,
    missing_equations: usize,
}

impl<'a> Coordinates<'a> {
    pub(super) fn new(
        variables: &'a [String],
        parameters: &[String],
        missing_equations: usize,
    ) -> Result<Self, String> {
        let places = variables.iter().map(String::as_str).zip(0..).collect();
        let this = Self { count: variables.len(), places, parameters: parameters.len(), missing_equations };
        this.places_of(parameters, "parameters")?;
        if this.count == 0 {
            return Err("an answer needs at least one variable".to_owned());
        }
        if this.parameters.saturating_add(missing_equations) >= this.count {
            return Err("`parameters` and `missing_equations` leave no unknown with an equation".to_owned());
        }
        Ok(this)
    }

    /// The places of a box's free coordinates.
    pub(super) fn free(&self, names: &[String], status: Status) -> Result<Vec<usize>, String> {
        let most = self.parameters + self.missing_equations;
        // Equations beyond the unknowns' number tie some of the parameters.
        let least = if self.missing_equations > 0 { most } else { 1 };
        let fault = match status {
            Status::Branch if most == 0 => "a branch needs `parameters` or `missing_equations`",
            Status::Branch if !(least..=most).contains(&names.len()) => {
                "a branch needs a name in `free` for each parameter and each missing equation"
            }
            _ if status != Status::Branch && !names.is_empty() => "only a branch can have `free` coordinates",
            _ => return self.places_of(names, "free"),
        };
        Err(fault.to_owned())
    }

    /// Sorted.
    fn places_of(&self, names: &[String], key: &str) -> Result<Vec<usize>, String> {
        let place = |name: &String| {
            let unknown = || format!("{} in `{key}` is not among the `variables`", quoted(name));
            self.places.get(name.as_str()).copied().ok_or_else(unknown)
        };
        let mut places: Vec<usize> = names.iter().map(place).collect::<Result<_, _>>()?;
        places.sort_unstable();
        if places.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(format!("`{key}` has a name twice"));
        }
        Ok(places)
    }
}
