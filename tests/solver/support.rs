use vroots::rug::Rational;
use vroots::{Problem, Root, Solution, Status};

/// A problem with `;` between its lines.
pub fn problem(text: &str) -> Problem {
    text.replace(';', "\n").parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

pub fn solve(text: &str) -> Solution {
    let solution = vroots::solve(&problem(text)).unwrap();
    assert!(solution.is_complete(), "{text}");
    solution
}

pub fn count(solution: &Solution, status: Status) -> usize {
    solution.roots().iter().filter(|root| root.status() == status).count()
}

pub fn width(root: &Root) -> f64 {
    root.bounds().iter().map(|side| side.wid()).fold(0.0, f64::max)
}

pub fn holds(root: &Root, point: &[Rational]) -> bool {
    root.bounds().iter().zip(point).all(|(side, x)| *x >= side.inf() && *x <= side.sup())
}

/// Whether the box comes within a few ulps of a point that was computed in doubles.
pub fn is_near(root: &Root, point: &[f64]) -> bool {
    let is_near = |(side, x): (&vroots::inari::Interval, &f64)| {
        let slack = 4.0 * f64::EPSILON * x.abs();
        side.inf() <= x + slack && x - slack <= side.sup()
    };
    root.bounds().iter().zip(point).all(is_near)
}

/// Checks the guarantee against the complete list of roots in the box.
pub fn check_guarantee(solution: &Solution, roots: &[Vec<Rational>]) -> Result<(), String> {
    for root in roots {
        let holders = solution.roots().iter().filter(|found| holds(found, root));
        let proved: Vec<bool> = holders.map(|found| found.status().is_proved()).collect();
        if proved.is_empty() {
            return Err(format!("lost {root:?}"));
        }
        if proved.iter().filter(|&&proved| proved).count() > 1 {
            return Err(format!("proved {root:?} twice"));
        }
    }
    for found in solution.roots() {
        let inside = roots.iter().filter(|root| holds(found, root)).count();
        if (found.status() == Status::Unique && inside != 1) || (found.status().is_proved() && inside > 1) {
            return Err(format!("false proof: {found:?} holds {inside} roots"));
        }
        if !found.bounds().iter().zip(found.point()).all(|(side, &x)| side.contains(x)) {
            return Err(format!("the point is outside {found:?}"));
        }
    }
    let corner = |root: &Root| root.bounds().iter().map(|side| side.inf()).collect::<Vec<_>>();
    if solution.roots().is_sorted_by_key(corner) { Ok(()) } else { Err("not sorted".to_owned()) }
}
