use vroots::rug::Rational;
use vroots::{Problem, Solver, Status, limits};

use crate::support::{check_guarantee, count, holds, is_near, problem, solve, width};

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

/// A boundary-value problem whose discrete solution is x_i = t (1 - t), at t = i / (n + 1).
/// `term` is a formula in `@`.
fn boundary_value_problem(n: usize, side: &str, term: &str) -> (Problem, Vec<Rational>) {
    let exact = |i: usize| Rational::from((i * (n + 1 - i), (n + 1) * (n + 1)));
    let x = |i: usize| if (1..=n).contains(&i) { format!("x{i}") } else { "0".to_owned() };
    let equation = |i: usize| {
        let [unknown, known] = [x(i), format!("({})", exact(i))].map(|x| term.replace('@', &x));
        format!("({} - 2*x{i} + {})*{}^2 + {unknown} = -2 + {known};", x(i - 1), x(i + 1), n + 1)
    };
    (
        problem(&(variables(n, side) + &(1..=n).map(equation).collect::<String>())),
        (1..=n).map(exact).collect(),
    )
}

#[test]
fn boundary_value_problems_past_the_dense_limit_take_a_few_boxes() {
    // The last one oscillates, so that an elimination from end to end would meet a zero pivot.
    for (side, term) in [("[-100, 100]", "-@^3"), ("[-1, 1]", "exp(@)"), ("[-1, 1]", "60*@ + @^3")] {
        let (problem, exact) = boundary_value_problem(limits::DENSE_VARIABLES + 1, side, term);
        let solution = Solver::new().max_boxes(5).solve(&problem).unwrap();
        assert!(
            matches!(solution.roots(), [root] if root.status() == Status::Unique && holds(root, &exact) && width(root) < 1e-15)
        );
    }
}

#[test]
fn a_long_chain_gets_its_digits_and_is_refused_by_the_float_solver() {
    let (problem, exact) = boundary_value_problem(limits::DENSE_VARIABLES + 1, "[-1, 1]", "-@^3");
    let solution = Solver::new().digits(60).solve(&problem).unwrap();
    for ([lo, hi], x) in solution.roots()[0].precise().unwrap().bounds().iter().zip(&exact) {
        assert!(lo <= x && x <= hi && hi.clone() - lo < 1e-60);
    }
    let refusal = vroots::FloatSolver::new().solve(&problem).unwrap_err().to_string();
    assert!(refusal.contains("at most 1000 variables, not 1001"), "{refusal}");
}

#[test]
fn a_double_root_past_the_dense_limit_is_kept_and_not_called_simple() {
    let n = limits::DENSE_VARIABLES + 1;
    let links: String = (2..=n).map(|i| format!("2*x{i} = x{} + 1/3;", i - 1)).collect();
    let double = problem(&(variables(n, "[0, 1]") + "x1^2 - 2*x1/3 + 1/9 = 0;" + &links));
    let solution = Solver::new().max_boxes(100).solve(&double).unwrap();
    assert_eq!(check_guarantee(&solution, &[vec![Rational::from((1, 3)); n]]), Ok(()));
    assert_eq!(count(&solution, Status::Unique), 0);
}

/// Runs to the end within so many boxes, with the same answer on one thread and on three.
fn roots_within(boxes: u64, statements: &str) -> usize {
    let run = |threads| Solver::new().threads(threads).max_boxes(boxes).solve(&problem(statements)).unwrap();
    let (alone, together) = (run(1), run(3));
    assert!(
        alone.is_complete() && alone.roots().iter().all(|root| root.status() == Status::Unique),
        "{alone}"
    );
    assert_eq!((alone.roots(), alone.statistics().boxes), (together.roots(), together.statistics().boxes));
    alone.roots().len()
}

#[test]
fn an_unknown_for_a_shared_sum_does_not_take_every_split() {
    let sum: String = (1..=8).map(|i| format!(" - cos(x{i})")).collect();
    let system = |sum: &str| {
        let equation = |i: usize| format!("8 + {i}*(1 - cos(x{i})) - sin(x{i}) + ({sum}) = 0;");
        variables(8, "[1e-6, 6.28]") + &(1..=8).map(equation).collect::<String>()
    };
    assert_eq!(
        roots_within(1000, &system(&sum)),
        roots_within(1000, &format!("s in [-8, 8]; s = {sum}; {}", system("s")))
    );
}

#[test]
fn dense_linear_coupling_is_seen_through() {
    // x_i = 1 is a root, and with n even there is one more.
    let (n, all) = (16, |sign: &str| (1..=16).map(|i| format!("x{i}")).collect::<Vec<_>>().join(sign));
    let sums: String = (1..n).map(|i| format!("x{i} + {} = {};", all(" + "), n + 1)).collect();
    assert_eq!(roots_within(5000, &format!("{}{sums}{} = 1", variables(n, "[-1e6, 1e6]"), all("*"))), 2);
}

#[test]
fn independent_blocks_are_solved_one_after_another() {
    let block =
        |i: usize| format!("x{i}^3 - x{} = 3*x{i}^2 + 14; x{i} + x{}^3 + x{} = 6;", i + 1, i + 1, i + 1);
    assert_eq!(
        roots_within(
            2000,
            &(variables(200, "[-1e6, 1e6]") + &(1..200).step_by(2).map(block).collect::<String>())
        ),
        1
    );
}

#[test]
fn a_truss_that_propagation_solves_joint_by_joint_is_proved_in_doubles() {
    // Each joint is at given distances from the two before it, on the right of both.
    let bar = |i: usize, j: usize, square: f64| format!("(x{i} - x{j})^2 + (y{i} - y{j})^2 = {square};");
    let joint = |i: usize| {
        let height = if i.is_multiple_of(2) { "[0.5, 1.5]" } else { "[-0.5, 0.5]" };
        format!(
            "x{i} in [{i} - 1.5, {i} - 0.5]; y{i} in {height}; {}{}",
            bar(i, i - 1, 2.001),
            bar(i, i - 2, 4.001)
        )
    };
    let start = "x1 in [-1, 1]; y1 in [-1, 1]; x2 in [0, 2]; y2 in [0, 2]; x1 = 0; y1 = 0; x2 = 1; y2 = 1;";
    let solution = solve(&(start.to_owned() + &(3..=20).map(joint).collect::<String>()));
    assert_eq!(
        (count(&solution, Status::Unique), solution.roots().len(), solution.statistics().precision),
        (1, 1, 0)
    );
}
