//! Reference values: every root to 60 digits, and one from a starting point to 200.

use vroots::{Problem, Solver};

fn main() -> vroots::Result<()> {
    let problem: Problem = "x in [1, 12]\ntan(x) = x".parse()?;
    print!("{}", Solver::new().digits(60).solve(&problem)?.to_csv());
    println!("{}", vroots::polish(&problem, &[14.06], 200)?.decimal_point()[0]);
    Ok(())
}
