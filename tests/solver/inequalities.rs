use vroots::Status::{Boundary, Unique};

use crate::support::solve;

#[test]
fn a_side_condition_drops_keeps_or_marks_each_root() {
    let cases = [
        ("x > 0", vec![Unique]),
        ("x^2 <= 1", vec![]),
        ("x <= sqrt(2)", vec![Unique, Boundary]),
        ("x <= sqrt(2) + 1e-30", vec![Unique, Unique]),
        ("x <= sqrt(2) - 1e-30", vec![Unique]),
        ("log(x) <= 5", vec![Unique]),
    ];
    for (condition, expected) in cases {
        let solution = solve(&format!("x in [-2, 2]; x^2 = 2; {condition}"));
        assert_eq!(
            solution.roots().iter().map(|root| root.status()).collect::<Vec<_>>(),
            expected,
            "{condition}"
        );
    }
}

#[test]
fn a_condition_removes_singular_roots_and_curves_that_break_it() {
    assert!(solve("x in [-1, 1]; (x - 0.3)^2; x < 0.2").roots().is_empty());
    let solution = solve("x in [-1, 1]; y in [-1, 1]; x*(x - 0.5); x*(y - 0.5); x >= 0.1");
    assert!(matches!(solution.roots(), [root] if root.status() == Unique && root.point() == [0.5, 0.5]));
}
