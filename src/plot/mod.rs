//! Pictures of problems in one or two variables, and of branches over a parameter. The curves are
//! sampled, so only the marks and the boxes are proved.

mod axis;
mod canvas;
mod contour;
mod diagram;
mod draw;
mod follow;
mod graph;
mod legend;
mod mark;
mod sampler;
mod scene;

use self::axis::Axis;
use self::sampler::Sampler;
use self::scene::Scene;
use crate::format::{Row, printable};
use crate::{Error, Problem, Result, Solution, mode};

/// The unknowns of a diagram, each of which has a panel.
const MOST_PANELS: usize = 4;

impl Problem {
    /// An SVG picture of the solution's boxes, marked by status. It needs the feature `plot`.
    ///
    /// It shows the functions of one variable, the zero curves in two, or the complex plane. With a
    /// parameter it is a bifurcation diagram, with a panel for each unknown.
    ///
    /// ```
    /// let problem: vroots::Problem = "x in [0, 10] \n tan(x) = x".parse()?;
    /// let svg = problem.plot(&vroots::solve(&problem)?)?;
    /// assert!(svg.starts_with("<svg"));
    /// # Ok::<(), vroots::Error>(())
    /// ```
    pub fn plot(&self, solution: &Solution) -> Result<String> {
        mode::check()?;
        if solution.variables() != self.variables() {
            return Err(Error::invalid("the solution has other variables than the problem"));
        }
        self.check_plot()?;
        let rows = solution.report().rows;
        let shade_label = if self.all_equations().conditions.is_empty() { "undefined" } else { "excluded" };
        draw::svg(&scenes(self, solution, &rows), &rows, shade_label)
            .map_err(|cause| Error::invalid(format!("cannot draw: {cause}")))
    }

    /// Tells before a search whether [`Self::plot`] has a picture for this problem.
    pub fn check_plot(&self) -> Result<()> {
        let coordinates = self.variables().len();
        let (needed, given) = match parameter_across(self).map(|_| coordinates - self.parameters().len()) {
            None if coordinates > 2 => ("needs 1 or 2 variables".to_owned(), coordinates),
            Some(unknowns) if unknowns > MOST_PANELS => {
                (format!("over a parameter shows at most {MOST_PANELS} unknowns"), unknowns)
            }
            _ => return Ok(()),
        };
        let note = if self.is_complex() { "; a complex unknown counts as two" } else { "" };
        Err(Error::invalid(format!("a plot {needed}, but the problem has {given}{note}")))
    }
}

/// The place of the first parameter, if the picture is a diagram over it.
fn parameter_across(problem: &Problem) -> Option<usize> {
    let first = problem.parameters().first()?;
    problem.variables().iter().position(|name| name == first)
}

fn scenes(problem: &Problem, solution: &Solution, rows: &[Row<'_>]) -> Vec<Scene> {
    let axis = |place: usize| axis_of(problem, rows, place);
    if let Some(across) = parameter_across(problem) {
        return diagram::scenes(problem, solution, across, axis);
    }
    let sampler = &mut Sampler::new(problem);
    vec![match problem.variables().len() {
        1 => graph::scene(sampler, axis(0)),
        _ => contour::scene(sampler, [axis(0), axis(1)]),
    }]
}

fn axis_of(problem: &Problem, rows: &[Row<'_>], place: usize) -> Axis {
    let (name, side) = (&problem.variables()[place], problem.domain()[place]);
    let part = |prefix: &str, label: &str| {
        let unknown = name.strip_prefix(prefix)?.strip_suffix(')')?;
        problem.is_complex().then(|| format!("{label} {unknown}"))
    };
    let label = printable(&part("re(", "Re").or_else(|| part("im(", "Im")).unwrap_or_else(|| name.clone()));
    let side = [side.inf(), side.sup()];
    let is_parameter = problem.parameters().contains(name);
    if problem.is_family() && !(is_parameter && (side[1] - side[0]).is_finite()) {
        Axis::of_family(label, side, rows.iter().map(|row| row.bounds[place]))
    } else if is_parameter {
        Axis::of_variable(label, side, std::iter::empty())
    } else {
        let roots = rows.iter().filter(|row| mark::is_narrow(row)).map(|row| row.point[place]);
        Axis::of_variable(label, side, roots)
    }
}
