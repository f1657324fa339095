//! Planted branches beside folds and crossings: none is lost, and no box claims a false one.

use proptest::sample::select;
use rug::Float;

use crate::testing::{for_all, long, problem};
use crate::{Reason, Root, Solution, Solver, Status, solve};

fn holds(root: &Root, axis: usize, x: &Float) -> bool {
    *x >= root.bounds()[axis].inf() && *x <= root.bounds()[axis].sup()
}

/// For the coordinates x in [-2, 2] and p in [-1, 1]. `roots` lists the distinct x for a p.
#[track_caller]
fn assert_claims_hold(solution: &Solution, roots: impl Fn(&Float) -> Vec<Float>) {
    let mut values: Vec<f64> = (-64..=64).map(|k| f64::from(k) / 64.0).collect();
    for found in solution.roots() {
        let side = found.bounds()[1];
        values.extend([side.inf().next_down().max(-1.0), side.sup().next_up().min(1.0)]);
        for p in [side.inf(), side.mid(), side.sup()].into_iter().filter(|_| found.status() == Status::Branch)
        {
            assert_eq!(found.free(), [1]);
            assert_eq!(roots(&long(p)).iter().filter(|x| holds(found, 0, x)).count(), 1, "{found:?}");
        }
        assert!(!found.status().is_proved());
    }
    for p in values.into_iter().map(long) {
        for x in roots(&p).iter().filter(|x| *x.as_abs() <= 2) {
            assert!(
                solution.roots().iter().any(|found| holds(found, 1, &p) && holds(found, 0, x)),
                "lost {x:.20}, {p:.20}"
            );
        }
    }
}

/// A fold at (a, b), and a line that passes it at the distance `gap`.
fn fold_and_line([a, b, gap, slope]: [f64; 4]) -> (String, impl Fn(&Float) -> Vec<Float>) {
    let text = format!(
        "x in [-2, 2]; parameter p in [-1, 1]; let t = p - ({b}); (x*(x - 2*({a})) + ({a})^2 - t)*(x - ({a}) - ({gap:.60}) - ({slope})*t)"
    );
    let roots = move |p: &Float| {
        let t = p.clone() - b;
        let mut roots = vec![t.clone() * slope + a + gap, a + t.clone().sqrt(), a - t.sqrt()];
        roots.retain(|x| !x.is_nan());
        roots.sort_by(Float::total_cmp);
        roots.dedup();
        roots
    };
    (text, roots)
}

#[test]
fn branches_beside_a_fold_are_all_there() {
    let quarters = || select(&[-0.75, 0.0, 0.25, 1.0][..]);
    let gaps = select(&[0.0, 0.5, 1.0 / 64.0, -1.0 / 4096.0, 1.0 / 1_048_576.0][..]);
    for_all(16, (quarters(), quarters(), gaps, select(&[0.0, 0.5, -3.0][..])), |(a, b, gap, slope)| {
        let (text, roots) = fold_and_line([a, b, gap, slope]);
        let solution = solve(&problem(&text)).unwrap();
        assert_claims_hold(&solution, roots);
        let mut open = solution.roots().iter().filter(|found| found.status() != Status::Branch);
        assert!(open.all(|found| found.bounds().iter().all(|side| side.wid() < 0.05)), "{text}\n{solution}");
    });
}

#[test]
fn a_stopped_or_divided_search_keeps_the_guarantee_and_threads_change_nothing() {
    let (text, roots) = fold_and_line([0.25, 0.0, 0.5, -3.0]);
    let (problem, solver) = (problem(&text), Solver::new());
    let whole = solver.clone().threads(1).solve(&problem).unwrap();
    assert_eq!(whole.roots(), solver.clone().threads(3).solve(&problem).unwrap().roots());
    for boxes in [1, 30, 400, whole.statistics().boxes - 5] {
        let stopped = solver.clone().max_boxes(boxes).solve(&problem).unwrap();
        assert!(!stopped.is_complete());
        assert_claims_hold(&stopped, &roots);
    }
    let pieces: Vec<_> = (0..3).map(|i| solver.solve_piece(&problem, i, 3).ok()).collect();
    assert_claims_hold(&solver.merge(&problem, &pieces).unwrap(), &roots);
}

#[test]
fn a_branch_meets_the_inequalities_and_may_leave_the_box() {
    let solution =
        solve(&problem("x in [-2, 2]; parameter p in [-1, 1]; x = 3*p + p^2; (x - 1)^2 > 1e-4")).unwrap();
    let root = |p: &Float| p.clone() * 3u32 + p.clone().square();
    assert_claims_hold(&solution, |p| {
        Some(root(p)).into_iter().filter(|x| (x.clone() - 1u32).abs() > 0.01).collect()
    });
    assert_eq!(solution.branches().len(), 2);
    let mut open = solution.roots().iter().filter_map(Root::reason);
    assert!(open.all(|reason| reason == Reason::Inequality));
}

#[test]
fn ranges_overshoot_by_no_more_than_the_resolution() {
    // The least x is inside the parameters' box, and the greatest at a corner.
    let problem =
        problem("x in [-9, 9]; parameter p in [-1, 2]; parameter q in [-1, 1]; x^3 = 1 + p*(p - q) + q*q");
    for resolution in [0.1, 0.01, 1e-4] {
        let branches = Solver::new().resolution(resolution).solve(&problem).unwrap().branches();
        let [branch] = &branches[..] else { panic!("{branches:?}") };
        let x = branch.bounds()[0];
        assert!(
            (1.0 - resolution..=1.0).contains(&x.inf()) && (2.0..=2.0 + resolution).contains(&x.sup()),
            "{x}"
        );
    }
}

#[test]
fn a_flat_branch_is_proved_up_to_its_jump_and_far_out() {
    let solution = solve(&problem("x in [-2, 2]; parameter p in [-1, 1]; x = if(p < 0.25, 1, -1)")).unwrap();
    assert_claims_hold(&solution, |p| vec![long(if *p < 0.25 { 1 } else { -1 })]);
    assert_eq!(solution.branches().len(), 2);
    let endless = solve(&problem("x in [-2, 2]; parameter p in [0, inf]; x = 1")).unwrap();
    assert!(endless.branches()[0].bounds()[1].sup() > 1e9);
}

#[test]
fn a_closed_curve_is_proved_all_round() {
    let solution = solve(&problem("x in [-2, 2]; y in [-2, 2]; x^2 + y^2 = 1")).unwrap();
    assert_eq!((solution.missing_equations(), solution.branches().len()), (1, 1));
    for found in solution.roots() {
        let (&[free], Status::Branch) = (found.free(), found.status()) else { panic!("{found:?}") };
        for t in [found.bounds()[free].inf(), found.bounds()[free].sup()] {
            let other = (1u32 - long(t).square()).sqrt();
            assert_ne!(holds(found, 1 - free, &other), holds(found, 1 - free, &-other));
        }
    }
}

#[test]
fn what_is_for_isolated_roots_is_refused_by_name() {
    let family = problem("x in [0, 2]; parameter p in [1, 2]; x^2 = p");
    assert!(Solver::new().digits(20).solve(&family).unwrap_err().to_string().contains("`digits`"));
    assert!(crate::polish(&family, &[1.0, 1.0], 20).unwrap_err().to_string().contains("parameters"));
    assert!(
        Solver::new().resolution(f64::NAN).solve(&family).unwrap_err().to_string().contains("resolution")
    );
}

#[test]
fn joined_pieces_of_a_curve_meet_the_inequalities_all_over() {
    for limit in [1.2, 1.3, 1.45, 1.6] {
        let text = format!("x in [-2, 2]; y in [-2, 2]; x^2 + y^2 = 1; x + y < {limit}");
        let solution = Solver::new().resolution(1.0).solve(&problem(&text)).unwrap();
        let branches = solution.roots().iter().filter(|root| root.status() == Status::Branch);
        let highest = branches.map(|root| root.bounds()[0].sup() + root.bounds()[1].sup()).reduce(f64::max);
        assert!(highest.is_some_and(|sum| sum <= limit), "{text}");
    }
}
