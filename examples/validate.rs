//! Judges a simple root finder of one's own: Newton's method from a few starting points.

use vroots::{Problem, RootList, Validator};

fn newton(start: f64) -> f64 {
    (0..20).fold(start, |x, _| x - ((5.0 * x).sin() - x / 2.0) / (5.0 * (5.0 * x).cos() - 0.5))
}

fn main() -> vroots::Result<()> {
    let problem: Problem = "x in [-2, 2] \n sin(5*x) = x/2".parse()?;
    let found = [-1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5].map(|start| [newton(start)]);
    println!("{}", Validator::new().validate(&problem, &RootList::from_points(found))?);
    Ok(())
}
