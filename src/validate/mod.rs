//! Judging a list of roots from any solver against the verified answer.

mod index;
mod judge;
mod list;
mod matching;
mod pace;
mod report;
mod target;
#[cfg(test)]
mod tests;
mod tolerance;
mod validation;
mod validator;

pub use list::RootList;
pub use validation::{Finding, Validation, Verdict};
pub use validator::Validator;

/// Asserts, in a test of your own solver, that a list of points is a problem's roots.
///
/// The points are anything that [`RootList::from_points`] takes. A third argument sets
/// [`Validator::tolerance`]. On a fault it panics with the whole report.
///
/// ```
/// let problem: vroots::Problem = "x in [-2, 2] \n x^2 = 2".parse()?;
/// let root = 2.0_f64.sqrt();
/// vroots::assert_roots!(problem, [[root], [-root]]);
/// vroots::assert_roots!(problem, [[1.414], [-1.414]], 1e-3);
/// # Ok::<(), vroots::Error>(())
/// ```
#[macro_export]
macro_rules! assert_roots {
    ($problem:expr, $points:expr $(, $tolerance:expr)? $(,)?) => {
        match $crate::Validator::new()
            $(.tolerance($tolerance))?
            .validate(&$problem, &$crate::RootList::from_points($points))
        {
            ::std::result::Result::Ok(report) => {
                ::std::assert!(!report.has_faults() && report.is_complete(), "the roots are wrong:\n{report}")
            }
            ::std::result::Result::Err(error) => ::std::panic!("the roots cannot be judged: {error}"),
        }
    };
}
