//! The file of `--plot`.

use std::path::{Path, PathBuf};

use vroots::Problem;

use super::outcome::Failure;

/// Insisting on the extension keeps `--plot system.eqs` from overwriting a problem.
pub fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_svg =
        |path: &PathBuf| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
    Some(PathBuf::from(text)).filter(is_svg).ok_or("the picture is an SVG file, so its name must end in .svg")
}

/// Refuses before the search what would fail after it.
pub fn check(path: &Path, problem: &Problem) -> Result<(), Failure> {
    problem.check_plot().map_err(|error| Failure(format!("--plot: {error}")))?;
    match path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        Some(folder) => Err(Failure(format!("--plot: there is no folder {}", folder.display()))),
        None => Ok(()),
    }
}

pub fn save(path: &Path, svg: &str) -> Result<(), Failure> {
    std::fs::write(path, svg).map_err(|error| Failure(format!("cannot write {}: {error}", path.display())))
}
