use vroots::Status;

use crate::support::{count, is_near, solve};

fn variables(n: usize, side: &str) -> String {
    (1..=n).map(|i| format!("x{i} in {side};")).collect()
}

#[test]
fn a_chain_of_30_equations_on_a_wide_box() {
    // A monotone operator, so x_i = i/10 is the only root.
    let neighbour = |i: usize| if (1..=30).contains(&i) { format!("x{i}") } else { format!("{i}/10") };
    let equation =
        |i: usize| format!("2*x{i} - {} - {} + x{i}^3 = ({i}/10)^3;", neighbour(i - 1), neighbour(i + 1));
    let solution = solve(&(variables(30, "[-1e8, 1e8]") + &(1..=30).map(equation).collect::<String>()));
    let exact: Vec<f64> = (1..=30).map(|i| f64::from(i) / 10.0).collect();
    assert!(
        matches!(solution.roots(), [root] if root.status() == Status::Unique && is_near(root, &exact)),
        "{solution}"
    );
}

#[test]
fn every_sign_pattern_of_8_coupled_variables_is_found() {
    let equation = |i: usize| format!("x{i}^2 + x{}/10 = 1;", i % 8 + 1);
    let solution = solve(&(variables(8, "[-1e8, 1e8]") + &(1..=8).map(equation).collect::<String>()));
    assert_eq!((count(&solution, Status::Unique), solution.roots().len()), (256, 256));
}
