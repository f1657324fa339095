//! Section 6.2.5: Noferini and Townsend's x_i^2 + eps (Q x)_i, for an orthogonal Q.

use vroots::{Expr, FloatSolver};

use crate::random::{Random, on_cube};
use crate::tools::{Outcome, header, verified};

const EPSILONS: [f64; 8] = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 0.0];

pub fn run() -> Outcome {
    let mut random = Random::new();
    println!(
        "Proved roots (+ undecided boxes) / float roots; * where a root is in none of the float boxes.\n"
    );
    header(&["n", "1e-2", "1e-3", "1e-4", "1e-5", "1e-6", "1e-7", "1e-8", "0"]);
    for n in 2..=6 {
        let q = random.orthogonal(n);
        let cells = EPSILONS.iter().map(|&eps| compare(&q, eps)).collect::<Outcome<Vec<_>>>()?;
        println!("| {n} | {} |", cells.join(" | "));
    }
    Ok(())
}

fn compare(q: &[Vec<f64>], eps: f64) -> Outcome<String> {
    let x: Vec<Expr> = (0..q.len()).map(|i| Expr::var(&format!("x{i}"))).collect();
    let equation = |(row, own): (&Vec<f64>, &Expr)| {
        row.iter().zip(&x).fold(own.powi(2), |sum, (&q, x)| sum + x * q * eps)
    };
    let problem = on_cube(q.iter().zip(&x).map(equation).collect(), [-1.0, 1.0])?;
    let (answer, float) = (verified().solve(&problem)?, FloatSolver::new().solve(&problem)?);
    let is_boxed = |point: &[f64]| {
        let holds = |sides: &[[f64; 2]]| sides.iter().zip(point).all(|(&[lo, hi], x)| (lo..=hi).contains(x));
        float.roots().iter().any(|root| holds(root.estimated_bounds()))
    };
    let proved = answer.roots().iter().filter(|root| root.status().is_proved()).count();
    let undecided = Some(answer.roots().len() - proved).filter(|&count| count > 0);
    Ok(format!(
        "{proved}{} / {}{}",
        undecided.map(|count| format!(" + {count}")).unwrap_or_default(),
        float.roots().len(),
        if answer.roots().iter().all(|root| is_boxed(root.point())) { "" } else { "*" }
    ))
}
