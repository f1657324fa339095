//! Any answer that opens can be written in each form, and opens again. Its certificate never confirms a lost root.

#![no_main]

use std::time::Duration;

use vroots::{Checker, Problem, Solution};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(solution) = Solution::from_json(bytes) else { return };
    let _ = (solution.to_string(), solution.to_csv());
    let again = Solution::from_json(solution.to_json()).expect("a written answer opens");
    for (root, same) in solution.roots().iter().zip(again.roots()) {
        assert_eq!((root.point(), root.bounds()), (same.point(), same.bounds()));
    }
    let problem: Problem = "x in [0, 2]\nx^3 = x".parse().expect("it is well-formed");
    let check = Checker::new().timeout(Duration::from_millis(100)).check(&problem, &solution);
    if check.is_ok_and(|check| check.is_confirmed()) {
        assert!([0.0, 1.0].iter().all(|&x| solution.roots().iter().any(|root| root.bounds()[0].contains(x))));
    }
});
