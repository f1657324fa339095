//! Proved enclosures of all roots of a system built with Rust's operators.

use vroots::{Expr, Problem};

fn main() -> vroots::Result<()> {
    let (x, y) = (Expr::var("x"), Expr::var("y"));
    let problem = Problem::builder()
        .variable("x", -4, 4)
        .variable("y", -4, 4)
        .equation(x.sin() * &y - 1.0)
        .equation(x.powi(2) + y.powi(2) - Expr::decimal("9.1")?)
        .build()?;
    for root in vroots::solve(&problem)?.roots() {
        let [x, y] = [root.bounds()[0], root.bounds()[1]];
        println!("{}: x in {x:.17}, y in {y:.17}", root.status());
    }
    Ok(())
}
