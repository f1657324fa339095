use std::time::Duration;

use inari::Interval;
use rug::Float;

use super::planted;
use super::rules::steps;
use crate::check::Step;
use crate::check::number::{between, point};
use crate::testing::{for_all, problem};
use crate::{Check, Checker, Problem, Root, Solution, Solver, Status, solve};

const CIRCLE: &str = "x in [-2, 2]; y in [-2, 2]; x^2 + y^2 = 1; y = sin(5*x)";

/// As users write them. Each needs some rule that the others may not.
const PROBLEMS: [&str; 16] = [
    CIRCLE,
    "x in [0, 20]; tan(x) = x/3 + 1",
    "x in [-inf, inf]; x^3 - 2*x = 0.5",
    "x in [-3, 3]; (x^2 - 2)^3*(x - 1)",
    "x in [-2, 2]; y in [-2, 2]; x^2 + y^2 = 1; y = 1 + x^2",
    "x in [0, 2]; (x - 1)^2*(x - 1.01)",
    "x in [0, 4]; cos(x) = 0.5; x > 1",
    "x in [-1, 3]; abs(x - 1) = 0.5*x",
    "x in [-2, 2]; floor(2*x) + x = 1.7",
    "x in [0, 2]; x^2 - 2*x + 1 = 1e-24",
    "x in [-1, 1]; sin(x)^2 + 1e-30",
    "x in [-2, 2]; y in [-2, 2]; let r = (x^2 + (y - 0.1)^2)^(3/2); x/r = 1 + x; (y - 0.1)/r = y + 2",
    "x in [-99, 7]; y in [-99, 99]; sin(x*y)*exp(x) + x = 1; 2*exp(x)*sin(x*y) + 2*x + y = 3",
    "x in [0, 1000]; exp(x) = 1e400",
    "z in [-2, 2] + i*[-2, 2]; z^3 = 1 + i",
    "x in [-1, 1]; y in [-1, 1]; z in [-1, 1]; x + y*z = 0.2; y + x*z = 0.1; z^2 + x*y = 0.3",
];

fn check(problem: &Problem, solution: &Solution) -> Check {
    Checker::new().check(problem, solution).unwrap()
}

fn certified(problem: &Problem) -> Solution {
    let solution = solve(problem).unwrap();
    let check = check(problem, &solution);
    assert!(check.is_confirmed(), "{solution}\n{check}");
    solution.with_certificate(&check)
}

#[track_caller]
fn assert_refuted(problem: &Problem, solution: &Solution, words: &str, change: impl FnOnce(&mut Vec<Root>)) {
    let mut changed = solution.clone();
    change(&mut changed.roots);
    let check = check(problem, &changed);
    assert!(check.has_faults() && check.to_string().contains(words), "{changed}\n{check}");
}

#[test]
fn true_answers_are_confirmed_by_their_own_steps_and_without_any_one_root_are_not() {
    for text in PROBLEMS {
        let problem = problem(text);
        let solution = Solution::from_json(certified(&problem).to_json()).unwrap();
        let again = solution.clone().with_certificate(&check(&problem, &solution));
        assert_eq!(again.certificate, solution.certificate, "{text}");
        for place in (0..solution.roots.len()).filter(|&i| solution.roots[i].status.is_proved()) {
            assert_refuted(&problem, &solution, "in no box", |roots| drop(roots.remove(place)));
        }
    }
}

#[test]
fn moved_doubled_shrunk_and_joined_boxes_are_refuted() {
    let problem = problem(CIRCLE);
    let solution = certified(&problem);
    for i in 0..solution.roots.len() {
        let side = solution.roots[i].bounds[0];
        let sides = [side + point(1e-3), between(side.sup(), side.sup() + 1e-9), point(side.inf())];
        for moved in sides {
            assert_refuted(&problem, &solution, &format!("box {}", i + 1), |roots| {
                roots[i].bounds[0] = moved
            });
        }
        assert_refuted(&problem, &solution, "no other proved box", |roots| roots.push(roots[i].clone()));
        assert_refuted(&problem, &solution, "multiplicity 2", |roots| roots[i].multiplicity = Some(2));
    }
    assert_refuted(&problem, &solution, "several roots", |roots| {
        roots.truncate(1);
        roots[0].bounds.fill(between(-2.0, 2.0));
    });
}

#[test]
fn promoted_boxes_and_false_counts_are_not_confirmed() {
    for text in [
        "x in [0, 2]; x^2 - 2*x + 1 = 1e-40",
        "x in [1, 2]; cos(x^2 - 2) = 1 + 1e-2000",
        "x in [0, 1]; x - x",
    ] {
        let problem = problem(text);
        let mut solution = solve(&problem).unwrap();
        assert_eq!(solution.roots[0].status, Status::Undecided);
        (solution.roots[0].status, solution.roots[0].contents) = (Status::Unique, None);
        assert!(!check(&problem, &solution).is_confirmed(), "{text}");
    }
    let close = problem("x in [0, 2]; x^2 - 2*x + 1 = 1e-40");
    let solution = Solver::new().digits(30).solve(&close).unwrap();
    assert!(check(&close, &solution).is_confirmed());
    assert_refuted(&close, &solution, "at least 3", |roots| roots[0].contents.as_mut().unwrap().at_least = 3);
    assert_refuted(&close, &solution, "at most 1", |roots| {
        roots[0].contents.as_mut().unwrap().at_most = Some(1)
    });
    assert_refuted(&close, &solution, "members differ", |roots| {
        let members = &mut roots[0].contents.as_mut().unwrap().members;
        members[1] = members[0].clone();
    });
    let triple = problem(PROBLEMS[3]);
    assert_refuted(&triple, &certified(&triple), "multiplicity 2", |roots| roots[0].multiplicity = Some(2));
    let tangent = problem(PROBLEMS[4]);
    assert_refuted(&tangent, &certified(&tangent), "multiplicity 4", |roots| roots[0].multiplicity = Some(4));
}

#[test]
fn a_changed_problem_is_noticed() {
    let solution = certified(&problem(CIRCLE));
    let changes = [
        ("= 1;", "= 1 + 1e-14;"),
        ("5*x", "5.001*x"),
        ("x in [-2, 2]", "x in [0, 2]"),
        ("; y =", "; x > 0; y ="),
    ];
    for (old, new) in changes {
        assert!(check(&problem(&CIRCLE.replace(old, new)), &solution).has_faults(), "{new}");
    }
    let solution = certified(&problem("x in [0, 1]; x = 0.5"));
    for text in
        ["x = 0.5; x < 0.5", "x + 0/(x - 0.5) = 0.5", "(x - 0.5)*(x - 0.5 - 1e-9)", "(x - 0.5)^2 + 1e-300"]
    {
        assert!(!check(&problem(&format!("x in [0, 1]; {text}")), &solution).is_confirmed(), "{text}");
    }
    let mut covered = solution.clone();
    (covered.roots[0].status, covered.certificate) = (Status::Undecided, Some(vec![Step::Isolate]));
    assert!(check(&problem("x in [0.3, 0.7]; (x - 0.5)*(x - 0.6)"), &covered).has_faults());
    assert!(Checker::new().check(&problem("t in [0, 1]; t = 0.5"), &solution).is_err());
}

#[test]
fn false_digits_are_refuted() {
    let problem = problem(CIRCLE);
    let solution = Solution::from_json(Solver::new().digits(100).solve(&problem).unwrap().to_json()).unwrap();
    assert!(check(&problem, &solution).is_confirmed());
    assert_refuted(&problem, &solution, "precise box", |roots| {
        roots[0].precise.as_mut().unwrap().bounds[0]
            .iter_mut()
            .for_each(|end| *end += Float::with_val(53, 1e-98));
    });
    assert_refuted(&problem, &solution, "the root of", |roots| roots[0].precise = roots[1].precise.clone());
    assert_refuted(&problem, &solution, "those digits", |roots| {
        roots[0].precise.as_mut().unwrap().point[1] += 1e-97
    });
    assert_refuted(&problem, &solution, "those digits", |roots| {
        roots[0].precise.as_mut().unwrap().digits = 300
    });
}

#[test]
fn decimals_are_taken_as_written_and_only_from_a_proved_box() {
    let is_confirmed = |status: &str, [lo, hi]: [&str; 2]| {
        let precise = format!(r#"{{"digits":1,"point":["0.1"],"box":[["{lo}","{hi}"]]}}"#);
        let root =
            format!(r#"{{"status":"{status}","point":[0.1],"box":[[0.09,0.11]],"precise":{precise}}}"#);
        let answer =
            format!(r#"{{"format":1,"variables":["x"],"complete":true,"seconds":0,"roots":[{root}]}}"#);
        check(&problem("x in [0, 1]; x = 0.1 + 1e-40"), &Solution::from_json(answer).unwrap()).is_confirmed()
    };
    assert!(is_confirmed("unique", ["0.099", "0.101"]));
    assert!(!is_confirmed("unique", ["0.099", "0.1"]) && !is_confirmed("undecided", ["0.099", "0.101"]));
}

#[test]
fn hints_never_confirm_a_false_answer() {
    let problem = problem(CIRCLE);
    let solution = certified(&problem);
    for_all(60, (steps(), 0..200usize, 0..solution.roots.len()), |(steps, at, place)| {
        let mut changed = solution.clone();
        let hints = changed.certificate.as_mut().unwrap();
        let at = at % hints.len();
        hints.splice(at..=at, steps);
        assert!(check(&problem, &changed).is_confirmed());
        changed.roots.remove(place);
        assert!(check(&problem, &changed).has_faults());
    });
}

#[test]
fn what_has_no_rule_or_no_time_is_listed_as_not_checked() {
    for (text, words) in
        [("x in [1, 9]; besselj(0, x)", "`besselj`"), ("x in [0, 1]; y in [0, 1]; x = y", "checker")]
    {
        let check = check(&problem(text), &solve(&problem(text)).unwrap());
        assert!(!check.is_confirmed() && !check.has_faults() && check.to_string().contains(words), "{check}");
    }
    let problem = problem(CIRCLE);
    let check = Checker::new().timeout(Duration::ZERO).check(&problem, &certified(&problem)).unwrap();
    assert!(!check.is_confirmed() && !check.has_faults());
}

/// `tests/mutation/run.py --checker` runs this with each mutant of the solver, and reads what it prints.
#[test]
fn an_answer_that_lacks_a_planted_root_is_never_confirmed() {
    for_all(60, planted(), |(text, root)| {
        let problem = problem(&text);
        let solution = Solver::new().threads(1).max_boxes(300).solve(&problem).unwrap();
        let holds = |sides: &[Interval]| sides.iter().zip(root).all(|(side, x)| side.contains(x));
        let is_lost = !solution.roots.iter().any(|found| holds(found.bounds()));
        if is_lost {
            println!(
                "lost a root: {}",
                if check(&problem, &solution).is_confirmed() { "confirmed" } else { "caught" }
            );
        }
        assert!(!is_lost, "{text}");
    });
}
