//! Pictures of problems in one or two variables. They are sampled, so only the marks are proved.

mod axis;
mod contour;
mod draw;
mod graph;
mod mark;
mod sampler;

use self::axis::Axis;
use self::sampler::Sampler;
use crate::format::{Report, printable};
use crate::{Error, Problem, Result, Solution, mode};

/// A place in the picture, as shares of its width and height.
type Spot = [f64; 2];

/// What is drawn beneath the roots' marks.
struct Scene {
    axes: [Axis; 2],
    /// The unbroken pieces of each equation's curve.
    curves: Vec<Vec<Vec<Spot>>>,
    /// Opposite corners of the rectangles where no root can be.
    shade: Vec<[Spot; 2]>,
}

impl Problem {
    /// An SVG picture of the function in one variable, or of the zero curves in two, with the
    /// solution's boxes marked by status. It needs the feature `plot`.
    ///
    /// ```
    /// let problem: vroots::Problem = "x in [0, 10] \n tan(x) = x".parse()?;
    /// let svg = problem.plot(&vroots::solve(&problem)?)?;
    /// assert!(svg.starts_with("<svg"));
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn plot(&self, solution: &Solution) -> Result<String> {
        mode::check()?;
        svg(self, &solution.report())
    }
}

pub(crate) fn svg(problem: &Problem, report: &Report<'_>) -> Result<String> {
    if report.variables != problem.variables() {
        return Err(Error::invalid("the solution has other variables than the problem"));
    }
    let domain = problem.domain();
    let axis = |i: usize| {
        let roots = report.rows.iter().filter(|row| mark::is_narrow(row)).map(|row| row.point[i]);
        Axis::of_variable(printable(&problem.variables()[i]), [domain[i].inf(), domain[i].sup()], roots)
    };
    let scene = match domain.len() {
        1 => graph::scene(&mut Sampler::new(problem), axis(0)),
        2 => contour::scene(&mut Sampler::new(problem), [axis(0), axis(1)]),
        more => {
            return Err(Error::invalid(format!("a plot needs 1 or 2 variables, but the problem has {more}")));
        }
    };
    let shade_label = if problem.system().conditions.is_empty() { "undefined" } else { "excluded" };
    draw::svg(&scene, &report.rows, shade_label)
        .map_err(|cause| Error::invalid(format!("cannot draw: {cause}")))
}
