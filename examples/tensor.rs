//! A system that mixes a Chebyshev coefficient tensor with an equation given as text.

use vroots::ndarray::array;
use vroots::{Expr, Problem};

fn main() -> vroots::Result<()> {
    // T_3(x) + T_2(y) / 2 - 1/4: entry (i, j) multiplies T_i(x) T_j(y).
    let coefficients = array![[-0.25, 0.0, 0.5], [0.0, 0.0, 0.0], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0]];
    let problem = Problem::builder()
        .variable("x", -1, 1)
        .variable("y", -1, 1)
        .equation(Expr::chebyshev_tensor(&coefficients)?)
        .equation("y = sin(2*x)".parse::<Expr>()?)
        .build()?;
    println!("{}", vroots::solve(&problem)?);
    Ok(())
}
